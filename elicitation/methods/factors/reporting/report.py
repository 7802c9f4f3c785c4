"""The results as text and tables, for the page and the report alike."""

from collections.abc import Mapping

from elicitation.formatting import figure, fixed, natural, rounded
from elicitation.methods.factors import wording
from elicitation.methods.factors.inputs import Inputs
from elicitation.methods.factors.reporting import figures
from elicitation.methods.factors.results import Assessment, Results
from elicitation.runs import flags
from elicitation.runs.documents import Picture, Reading, Section, Table

Names = Mapping[int, str]


def sections(reading: Reading[Inputs, Results]) -> list[Section]:
    study = reading.results
    if not study.shortlist:
        return []
    found = [_comparison(study), *working(study, reading.names)]
    for section in found:
        section.level = 2
    return [_summary(study), *(section for section in found if section.blocks)]


def working(study: Results, names: Names) -> list[Section]:
    """How the weights came about."""
    found = [
        _agreement(study, names),
        _by_round(study),
        _iterations(study),
        _experts(study, names),
        _shortlist(study),
        _comments(study, names),
    ]
    return [section for section in found if section.blocks]


def columns(study: Results, names: Names) -> dict[int, str]:
    """The experts' names by their position in the run, sorted so that the order gives away no pseudonym."""
    named = {at: names[expert.id] for at, expert in enumerate(study.experts)}
    return dict(sorted(named.items(), key=lambda item: natural(item[1])))


def caveats(study: Results, names: Names) -> list[str]:
    found = []
    if left_out := study.concordance.left_out:
        found.append(
            f"Left out of W for not marking every factor: {wording.names(names[each] for each in left_out)}. "
            "The marks that they gave count towards the weights."
        )
    return found + [f"{names[each.id]} is excluded: {each.excluded_because}" for each in study.excluded]


def biggest_loss(study: Results, assessment: Assessment) -> str:
    """The factor whose score costs the most reliability."""
    loss = max(assessment.losses or [0])
    if not loss:
        return "–"
    worst = [each for each, own in zip(study.factors, assessment.losses or (), strict=True) if own > loss - 1e-12]
    return f"{'; '.join(map(wording.factor, worst))} (−{rounded(loss)})"


def ranked(study: Results) -> list[Assessment]:
    return sorted(study.assessments, key=lambda each: (each.rank is None, each.rank, each.number))


def _summary(study: Results) -> Section:
    section = Section("Factor study")
    section.say(f"{wording.VERDICTS[study.verdict]}. {wording.verdict(study)}")
    if study.reason:
        section.say(f"There are no weights. {study.reason}")
        return section
    rows = [[wording.factor(each), fixed(each.weight, 4)] for each in study.factors]
    section.blocks.append(Table(f"Weights ({wording.standing(study)})", ["Factor", "Weight γ"], rows))
    section.say(wording.model(study), "formula")
    section.say(f"Each score F is from 0 to 1. {wording.NORMAL_OPERATION}", "note")
    section.blocks += flags.as_table(wording.AGAINST_ALL, study.flags)
    return section


def _comparison(study: Results) -> Section:
    section = Section("Workplaces and operators")
    if study.assessments and study.weights:
        header = ["Name", "Largest loss", *(f"F{each.number}" for each in study.factors), "P", "Rank"]
        rows = [
            [
                each.name,
                biggest_loss(study, each),
                *map(figure, each.scores),
                wording.reliability(each.reliability, 3),
                figure(each.rank),
            ]
            for each in ranked(study)
        ]
        section.blocks.append(
            Table(f"Scores and reliability (weights: {wording.standing(study)})", header, rows, text_columns=2)
        )
        own = [found for each in ranked(study) for found in flags.inherited(each.name, flags.own(each, study))]
        section.blocks += flags.as_table("What else stands against a P", own)
        section.say(f"P needs a score on every factor. {wording.NORMAL_OPERATION}", "note")
    return section


def _agreement(study: Results, names: Names) -> Section:
    section, found, panel = Section("Marks, ranks and agreement"), study.concordance, columns(study, names)
    if not panel:
        return section

    marks = [[wording.factor(each), *(figure(each.marks[at]) for at in panel)] for each in study.factors]
    ranks = [
        [wording.factor(each), *(figure(each.ranks[at]) for at in panel), figure(each.rank_sum, 6)]
        for each in study.factors
    ]
    section.blocks.append(Table("Marks, 1 to 10", ["Factor", *panel.values()], marks))
    section.blocks.append(Table("Ranks, highest mark first", ["Factor", *panel.values(), "Sum"], ranks))
    for caveat in caveats(study, names):
        section.say(caveat, "note")
    if found.w is None or found.p_value is None:
        section.say(f"W is undefined. {found.reason}")
        return section
    m, n = len(panel) - len(found.left_out), len(study.factors)
    section.say(
        f"W = 12 S / (m²(n³ − n) − m T) = 12 × {found.s:.12g} / ({m}² × ({n}³ − {n}) − {m} × "
        f"{found.tie_correction}) = {found.w:.6f}",
        "formula",
    )
    section.say(
        f"χ² = m(n − 1) W = {found.chi_square:.4f}, df = {found.df}, p = {wording.p_value(found.p_value)}",
        "formula",
    )
    how = "exact" if found.permutation_exact else "from seeded shuffles"
    section.say(
        "Ties share the mean rank. S is the sum of the squared deviations of the rank sums, and T corrects "
        "for ties. The permutation p "
        f"({how}) is {found.permutation_p:.4g}.",
        "note",
    )
    if found.satisfactory is False:
        apart = [
            [wording.factor(each), "Yes" if each.disputed else "No", fixed(each.divergence, 2)]
            for each in study.factors
        ]
        section.blocks.append(
            Table("Where the panel diverges", ["Factor", "Disputed", "Divergence"], apart, text_columns=2)
        )
        section.say(
            "Divergence is how many places a rank lies from the other experts' mean rank, on average. "
            "Factors at or above the average are disputed.",
            "note",
        )
    return section


def _by_round(study: Results) -> Section:
    section, drawn = Section("Agreement by round"), figures.of_results(study)
    for stage, measure in wording.MEASURES.items():
        if figures.name_of(stage) in drawn:
            section.blocks.append(
                Picture(figures.name_of(stage), f"{measure} after each round. The table has the figures.")
            )
        own = [point for point in study.agreement_by_round if point.stage == stage]
        if any(point.round for point in own) and any(point.agreement is not None for point in own):
            rows = [[wording.round_name(point), str(point.experts), fixed(point.agreement)] for point in own]
            section.blocks.append(Table(measure, ["After", "Experts", "Agreement"], rows))
    if section.blocks:
        section.say(
            "Each figure is for all the answers in force at that point, so it includes those that were not "
            "asked again.",
            "note",
        )
    return section


def _iterations(study: Results) -> Section:
    section, iterations = Section("Weights, iteration by iteration"), study.iterations
    if not iterations:
        return section
    section.say(
        "The first iteration takes the plain mean M of each factor's marks. Each later one gives more say to "
        "the marks that lie nearer the last mean. "
        f"They stop once no weight moves by more than φ = {figure(study.tolerance)}. The weights depend on "
        "φ: a smaller one may take more iterations."
    )
    codes = [f"F{each.number}" for each in study.factors]
    numbered = list(enumerate(iterations, 1))
    weights = [
        [str(number), *(fixed(weight, 4) for weight in each.weights), fixed(each.change, 4)]
        for number, each in numbered
    ]
    means = [[str(number), *(fixed(mean, 4) for mean in each.means)] for number, each in numbered]
    section.blocks.append(Table("Weights γ = M / ΣM", ["Iteration", *codes, "Largest move"], weights))
    section.blocks.append(Table("Means M", ["Iteration", *codes], means))
    return section


def _experts(study: Results, names: Names) -> Section:
    section, rows = Section("Experts"), []
    for at, name in columns(study, names).items():
        expert = study.experts[at]
        label = f"{name} (diverges)" if expert.diverges else name
        rows.append(
            [
                label,
                f"{expert.marked} of {len(study.factors)}",
                fixed(expert.competence),
                fixed(expert.divergence, 2),
            ]
        )
    if rows:
        section.blocks.append(Table("Each expert", ["Expert", "Marked", "Competence", "Divergence"], rows))
        section.say(
            f"{wording.COMPETENCE} Divergence is how many places their ranks lie from the others', on average.", "note"
        )
    return section


def _shortlist(study: Results) -> Section:
    section = Section("Shortlist")
    if any(each.votes_for or each.votes_against or each.decision != "panel" for each in study.shortlist):
        rows = [
            [
                wording.factor(each),
                "Yes" if each.shortlisted else "No",
                wording.decision(each),
                str(each.votes_for),
                str(each.votes_against),
            ]
            for each in study.shortlist
        ]
        section.blocks.append(
            Table(
                "A factor stays unless most votes are against it",
                ["Factor", "Kept", "Basis", "For", "Against"],
                rows,
                text_columns=3,
            )
        )
    return section


def _comments(study: Results, names: Names) -> Section:
    section, factors = Section("Experts' comments"), {each.number: each for each in study.shortlist}
    for each in sorted(study.comments, key=lambda each: (each.factor, natural(names[each.expert]))):
        about = "the mark for" if each.stage == "mark" else "shortlisting"
        section.say(f"{names[each.expert]}, on {about} {wording.factor(factors[each.factor])}: {each.comment}", "quote")
    return section
