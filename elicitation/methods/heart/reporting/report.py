"""HEART's sections of the report."""

from collections.abc import Iterator

from elicitation.formatting import count_of, figure, fixed, likely, percent, rounded, scientific
from elicitation.methods.heart import wording
from elicitation.methods.heart.analysis import offered
from elicitation.methods.heart.catalogue import STANDARD, Catalogue, descriptions
from elicitation.methods.heart.inputs import Inputs
from elicitation.methods.heart.reporting import asking, figures, overview, screened
from elicitation.methods.heart.reporting.working import condensed
from elicitation.methods.heart.reporting.working.reading import TaskReading
from elicitation.methods.heart.results import Expert, Results
from elicitation.methods.heart.results.heps import Hep
from elicitation.projects import progress
from elicitation.runs import flags
from elicitation.runs.documents import Picture, Reading, Section, Table

_PANEL_FOR_A_PAGE = 6
_LIMITS = (
    "HEART's nominal values and multipliers come from the human performance literature, not from this workplace. "
    "Read a HEP as an order of magnitude, and trust the ranking more than the figure.",
    "The conditions are multiplied as if they acted independently. Where two describe one cause, it counts twice.",
    "Each task is assessed alone: dependence between errors, and recovery from them, are not in its HEP.",
    "BWM weights say how the conditions compare, not how bad they are. They sum to 1, so a task's only condition "
    "always counts in full.",
    "With few experts the intervals understate the doubt, and agreement among experts does not show that they are "
    "correct.",
)


def sections(reading: Reading[Inputs, Results]) -> Iterator[Section]:
    results = reading.results
    if not results.tasks and not results.screened_out:
        return
    catalogue = results.catalogue.indexed()
    limits = Section("Limits of the method")
    for text in _LIMITS:
        if "BWM" not in text or results.summary.heart_bwm:
            limits.say(text)
    found = [
        _summary(results, catalogue),
        *_attention(results),
        *screened.sections(results),
        _method(reading, catalogue),
        _all_tasks(results),
        _comparison(results),
        _agreement(reading),
        limits,
    ]
    yield from (section for section in found if section.blocks)
    yield from _workings(reading, catalogue)


def _summary(results: Results, catalogue: Catalogue) -> Section:
    summary, section = results.summary, Section("HEART: the most error-prone tasks")
    if left_out := screened.in_short(results):
        section.say(left_out)
    if not (highest := overview.most_error_prone(results)):
        return section
    rows = [
        [
            each.task.name,
            "; ".join(condition.full_name for condition, _ in each.causes),
            each.method_name + ", recorded from elsewhere" * (each.result.source == "recorded"),
            flags.headings(each.task.flags) or "None",
            rounded(each.result.hep),
            likely(each.result.interval).removeprefix("Likely ") or "–",
        ]
        for each in highest
    ]
    header = ["Task", "Main conditions", "Higher by", "Flags", "HEP", "5th to 95th percentile"]
    section.blocks.append(Table("", header, rows, text_columns=4))
    section.say(wording.ABOUT_INTERVALS, "note")
    if rows := [[each.name, each.remedy] for each in overview.capped(summary.capped, catalogue.conditions)]:
        caption = "What to fix first: the tasks that are capped at 1"
        section.blocks.append(Table(caption, ["Task", "What it takes"], rows, text_columns=2))
    if drivers := overview.drivers(results, 8):
        rows = [
            [
                f"{each.epc} {condition.full_name}",
                condition.remedy,
                str(each.tasks),
                percent(each.share) if each.share else "Hidden by the cap",
            ]
            for condition, each in drivers
        ]
        section.blocks.append(
            Table(
                "What to fix first: the conditions that drive the study",
                ["Condition (EPC)", "A remedy to try", "Tasks", "Fall in the sum of HEPs without it"],
                rows,
                text_columns=2,
            )
        )
        if doubts := offered.flags_of_sum(results.tasks, results.screened_out):
            section.say(f"This ranking inherits the flags of its tasks: {flags.headings(doubts)}.", "note")
    return section


def _attention(results: Results) -> list[Section]:
    rows = [[group.heading, ", ".join(task.code for task, _ in group.tasks)] for group in overview.attention(results)]
    table = Table("Each task's working gives the details", ["Flag", "Tasks"], rows, text_columns=2)
    return [Section("What needs attention", [table], level=2)] if rows else []


def _method(reading: Reading[Inputs, Results], catalogue: Catalogue) -> Section:
    results, section = reading.results, Section("Method and options")
    section.say(
        "HEART (Williams 1986) starts from the nominal error probability of a generic task type. Each error-producing "
        "condition (EPC) multiplies it, to the extent of its assessed proportion of affect (APOA). A result "
        "above 1 is reported as 1."
    )
    section.say("HEP = nominal × Π ((multiplier − 1) × APOA + 1)", "formula")
    if results.summary.heart_bwm:
        anchors = (
            "Each expert picked their own"
            if reading.inputs.own_anchors
            else "Unless the working says otherwise, mean ratings fixed the"
        )
        section.say(
            "HEART-BWM (Mirzaei Aliabadi et al. 2022) takes the APOAs from best-worst comparisons, here by the "
            f"{results.model} model of Rezaei (2016). {anchors} best and worst condition. Consistency is judged by "
            "the input-based ratio of Liang, Brunelli and Rezaei (2020); inconsistent answers are flagged and kept."
        )
    if results.summary.experts:
        section.say(
            "The panel's type is the most voted, and its conditions are those chosen by more than half of those who "
            "judged the task. APOAs and weights are the experts' mean. Agreement is Kendall's W with ties."
        )
    for text in asking.sentences(reading.inputs):
        section.say(text)
    section.say(
        f"Intervals come from {results.summary.draws:,} seeded draws of each type's value between its published "
        "percentiles, with the experts resampled."
    )
    section.say(descriptions.EDITION)
    disputed = [list(each) for each in descriptions.DISPUTED_VALUES.items()]
    section.blocks.append(Table("Disputed values of the catalogue", ["Entry", "Dispute"], disputed, text_columns=2))
    changed = [
        [
            f"Type {code}: {each.full_name}",
            each.reason,
            figure(STANDARD.types[code].nominal if code in STANDARD.types else None),
            figure(each.nominal),
        ]
        for code, each in catalogue.types.items()
        if each.reason
    ] + [
        [
            f"EPC {epc}: {each.full_name}",
            each.reason,
            figure(STANDARD.conditions[epc].multiplier if epc in STANDARD.conditions else None),
            figure(each.multiplier),
        ]
        for epc, each in catalogue.conditions.items()
        if each.reason
    ]
    if changed:
        section.blocks.append(
            Table("Changes to the catalogue", ["Entry", "Reason", "Standard", "Used"], changed, text_columns=2)
        )
    return section


def _all_tasks(results: Results) -> Section:
    methods, section = overview.methods_in(results), Section("All tasks")
    if not methods:
        return section
    section.blocks.append(Picture("ranking", "The tasks from the most error-prone down, on a log scale (at most 60)."))
    rows = [
        [
            task.name + f"\nFlags: {flags.headings(task.flags)}" * bool(task.flags),
            str(task.rank or "–"),
            *(cell for method, _ in methods for cell in _figures(task.heps.get(method))),
        ]
        for task in overview.in_order(results.tasks)
    ]
    header = ["Task", "Rank", *(cell for _, name in methods for cell in (name, "5th to 95th", "Top five"))]
    section.blocks.append(
        Table("HEPs, with each task's chance of being among the five worst by each method", header, rows)
    )
    section.say(wording.ABOUT_TOP_FIVE, "note")
    if any(each and each.recorded for each in (results.summary.heart, results.summary.heart_bwm)):
        section.say("* Recorded from elsewhere, not calculated here.", "note")
    return section


def _comparison(results: Results) -> Section:
    section = Section("Traditional HEART against HEART-BWM")
    if not (compared := results.summary.comparison):
        return section
    section.say(
        f"Of {count_of(compared.tasks, 'task')} with both, HEART-BWM is higher in "
        f"{compared.bwm_higher}, lower in "
        f"{compared.bwm_lower} and equal in {compared.equal}. The mean HEPs are "
        f"{rounded(compared.means['heart'])} "
        f"(traditional) and {rounded(compared.means['heart_bwm'])}; the geometric mean of the ratio is "
        f"{fixed(compared.typical_ratio, 2)}, and Spearman's rank correlation is "
        f"{fixed(compared.rank_correlation)}."
    )
    sums = "are not available" if compared.mean_apoa_sum is None else f"average {fixed(compared.mean_apoa_sum, 2)}"
    section.say(
        f"BWM weights sum to 1, which alone often makes HEART-BWM the higher. The sums of the traditional APOAs {sums}."
    )
    section.blocks.append(Picture("scatter", "One dot a task, flagged or not. On the dashed line the methods agree."))
    if rows := [
        [
            task.name,
            _hep(task.heart),
            _hep(task.heart_bwm),
            fixed(task.ratio, 2),
            fixed(task.heart.apoa_sum if task.heart else None, 2),
        ]
        for task in overview.most_different(results)
    ]:
        section.blocks.append(
            Table("Where they differ most", ["Task", "Traditional", "HEART-BWM", "Ratio", "APOA sum"], rows)
        )
    return section


def _agreement(reading: Reading[Inputs, Results]) -> Section:
    results, section = reading.results, Section("Agreement and consistency")
    codes = {task.id: task.code for task in results.tasks}
    if rows := [
        [
            reading.names[each.id],
            str(each.answers),
            str(each.abstained),
            f"{each.compared - len(each.inconsistent)} of {each.compared}" if each.compared else "–",
            _influence(each, codes),
        ]
        for each in results.panel
        if each.answers
    ]:
        section.blocks.append(
            Table(
                "Each expert",
                ["Expert", "Answers", "Could not judge", "Consistent", "If excluded"],
                rows,
            )
        )
    if points := results.agreement_by_round:
        rows = [
            [
                f"{each.stage.title()} {each.number}",
                wording.AGREEMENT_MEASURES[each.measure],
                str(each.tasks),
                fixed(each.mean, 2),
            ]
            for each in points
        ]
        section.blocks.append(
            Table(
                "Agreement by round; a W above 0.5 is satisfactory",
                ["Round", "Measure", "Tasks", "Mean"],
                rows,
                text_columns=2,
            )
        )
    if "agreement" in figures.of_results(results):
        section.blocks.append(Picture("agreement", "Agreement from round to round."))
    return section


def _influence(expert: Expert, codes: dict[int, str]) -> str:
    largest = expert.influence
    parts = (
        f"At most ×{rounded(largest.factor)}, in {codes[largest.task]}" if largest else "",
        f"Their vote decides {', '.join(map(codes.__getitem__, expert.decides))}" if expert.decides else "",
        f"{count_of(len(expert.would_lose), 'task')} would lose a HEP" if expert.would_lose else "",
    )
    return "\n".join(filter(None, parts)) or "–"


def _workings(reading: Reading[Inputs, Results], catalogue: Catalogue) -> Iterator[Section]:
    opening = Section("The working of each task", appendix=True)
    opening.say("Sensitivity is charted for the five most error-prone tasks, and stated for every task.")
    opening.say(condensed.KEY)
    yield opening
    charted = {each.task.id for each in overview.most_error_prone(reading.results)}
    for done, task in enumerate(reading.results.tasks):
        progress.report("Writing the working of each task", done, len(reading.results.tasks))
        blocks = condensed.blocks(TaskReading(task, catalogue, reading.names), with_charts=task.id in charted)
        fills_a_page = len(task.panel.type_votes) >= _PANEL_FOR_A_PAGE
        yield Section(task.name, blocks, level=2, appendix=True, on_new_page=fills_a_page and done > 0)


def _figures(result: Hep | None) -> list[str]:
    return [_hep(result), _interval(result), percent(result.top_chance if result else None)]


def _hep(result: Hep | None) -> str:
    return scientific(result.hep) + "*" * (result.source == "recorded") if result else "–"


def _interval(result: Hep | None) -> str:
    if not (interval := result.interval if result else None):
        return "–"
    low, high = scientific(interval.p05), scientific(interval.p95)
    return "No range" if low == high else f"{low} to {high}"
