"""CREAM's part of the report."""

from collections.abc import Mapping

from calculations import cream
from elicitation.formatting import count_of, figure, fixed, one_in, percent, rounded, scientific
from elicitation.methods.cream import wording
from elicitation.methods.cream.inputs import Inputs
from elicitation.methods.cream.reporting import context, figures, position
from elicitation.methods.cream.results import Rated, Results, rated_among
from elicitation.runs import flags
from elicitation.runs.documents import Paragraph, Picture, Reading, Section, Table


def sections(reading: Reading[Inputs, Results]) -> list[Section]:
    study, found = reading.results, []
    rated = rated_among(study.ranked)
    if study.positions:
        found += [_summary(study, rated), *_below([_control_modes(rated), agreement(study, reading.names)])]
    if rows := [[wording.position(each), each.task.code, each.because] for each in study.screened_out]:
        table = Table(
            "Positions whose task was not assessed, and why", ["Position", "Task", "Reason"], rows, text_columns=3
        )
        found.append(Section("CREAM: screened out", [table], level=2 if study.positions else 1))
    if indexed := context.sections(study.context):
        heading = Section("CREAM: the context index")
        for warning in context.warnings(study.context):
            heading.say(warning, "quote")
        found += [heading, *_below(indexed)]
    for each in rated:
        found += _appendix(each, reading.names)
    return found


def agreement(study: Results, names: Mapping[int, str]) -> Section:
    found, section = study.agreement, Section("The panel's agreement")
    if found.mean is not None:
        disputed = [
            f"{wording.position(each)} ({each.disagreement.status})" for each in study.positions if each.disagreement
        ]
        section.say(
            f"Two experts' ratings of a condition coincide by {percent(found.mean)} on average. "
            + (f"Disputed: {'; '.join(disputed)}." if disputed else "No position is disputed.")
        )
        section.say(
            "A position is disputed, and its HEP flagged, where the experts' own HEPs span a factor of 10 or a third "
            "of them are 3 times the panel's. It is also disputed where its ratings coincide by 50% or less, or one "
            "expert finds a condition a help and another a hindrance.",
            "note",
        )
    elif found.experts:
        section.say("No position has ratings from two experts, so there is no agreement to measure.")
    if found.w is not None and found.p_value is not None:
        left_out = ", ".join(sorted(names[each] for each in found.left_out))
        section.say(
            f"On the order of the positions, by the HEP from each expert's own ratings, Kendall's W is "
            f"{fixed(found.w)} (p {_p_value(found.p_value)})."
            + f" Left out of W for not rating every position: {left_out}."
            * bool(left_out)
        )
    if figures.of_results(study):
        rows = [[f"Round {each.round}", percent(each.agreement)] for each in found.by_round]
        caption = "Agreement after each round"
        section.blocks += [Picture(figures.AGREEMENT, caption), Table(caption, ["Round", "Agreement"], rows)]
    for each in found.excluded:
        section.say(f"{names[each.id]} is excluded: {each.excluded_because}", "note")
    return section


def _p_value(p: float) -> str:
    return "< 0.001" if p < 0.001 else f"= {figure(p, 2)}"


def _below(found: list[Section]) -> list[Section]:
    for section in found:
        section.level = 2
    return [section for section in found if section.blocks]


def _summary(study: Results, rated: list[Rated]) -> Section:
    section = Section("CREAM: working conditions")
    if rated:
        worst = rated[0]
        section.say(
            f"{count_of(len(rated), 'position')} rated on nine common performance conditions. The highest human error "
            f"probability (HEP) is that of {wording.position(worst)}: {rounded(worst.hep)}, "
            f"{one_in(worst.hep)}. {wording.what_helps(worst)}"
        )
        if flagged := sum(bool(each.flags) for each in rated):
            among = ", the highest among them" * bool(worst.flags)
            section.say(f"Flags stand against {count_of(flagged, 'figure')}{among}. They follow the table.")
        first = f"The {figures.MOST_DRAWN} worst positions" if len(rated) > figures.MOST_DRAWN else "The positions"
        section.blocks.append(Picture(figures.POSITIONS, f"{first}, by HEP."))
        rows = [
            [
                wording.position(each) + " (flagged)" * bool(each.flags),
                best.cpc if (best := wording.best_improvement(each)) else "–",
                *(fixed(each.modes[mode]) for mode in cream.MODES),
                rounded(each.hep),
            ]
            for each in rated
        ]
        header = ["Position", "Improve first", *(mode.capitalize() for mode in cream.MODES), "HEP"]
        section.blocks.append(Table("Fuzzy Bayesian CREAM", header, rows, text_columns=2))
        against = [own for each in rated for own in flags.inherited(f"P{each.number}", each.flags)]
        section.blocks += flags.as_table("What stands against these figures", against)
        section.say(
            "The modes' probabilities come from exact inference over all combinations of the conditions' levels. Each "
            "mode's fuzzy set on log10 HEP is clipped at its probability, and the centroid of their sum gives the HEP "
            "(after Wu, Xu, Wang and Xu 2021).",
            "note",
        )
    for line in wording.unranked(study):
        section.say(line)
    for each in study.ranked:
        if not each.hep:
            why = flags.as_text(each.flags).removeprefix("No result. ")
            section.say(f"{wording.position(each)} has no result. {why}", "quote")
    return section


def _control_modes(rated: list[Rated]) -> Section:
    rows = [
        [
            wording.position(each) + " (flagged)" * bool(each.flags),
            each.basic.mode.capitalize(),
            str(each.basic.improved),
            str(each.basic.reduced),
            wording.interval(each.basic.interval),
        ]
        for each in rated
    ]
    caption = "Where the positions lie after the adjustment. ×3 stands for three positions."
    table = Table("Control modes", ["Position", "Mode", "Improved", "Reduced", "HEP"], rows, text_columns=2)
    note = Paragraph(wording.INTERVAL, "note")
    return Section("Basic CREAM", [Picture(figures.CONTROL_MODES, caption), table, note] if rows else [])


def _appendix(each: Rated, names: Mapping[int, str]) -> list[Section]:
    heading = Section(f"CREAM: {wording.position(each)}")
    task = f"Task {each.task.code}. " if each.task else ""
    heading.say(f"{task}HEP {scientific(each.hep)}, most likely in the {each.dominant_mode} mode.")
    if each.overridden and each.panel:
        heading.say(f"The analyst overrode ratings. The panel's own HEP is {scientific(each.panel.hep)}.")
    if each.description:
        heading.say(each.description, "quote")
    heading.blocks += flags.as_table("What stands against this figure", each.flags)
    found = [heading, *_below([position.dispute(each), *position.working(each, names)])]
    for section in found:
        section.appendix = True
    return found
