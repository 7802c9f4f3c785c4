"""The working of each method: from the experts' numbers to the HEP."""

from elicitation.formatting import figure, fixed, scientific
from elicitation.methods.heart import wording
from elicitation.methods.heart.reporting.working.reading import TaskReading
from elicitation.methods.heart.results.heps import BestWorst, Hep, Weighing
from elicitation.methods.heart.wording import listed_epcs
from elicitation.runs.documents import Section, Table

ABOUT_VERDICT = (
    "The verdict holds the input-based ratio to its threshold. ξ / CI is shown for comparison with published studies."
)


def traditional(read: TaskReading) -> Section:
    result, section = read.task.heart, Section(wording.METHOD_NAMES["heart"], series="heart")
    given = read.task.panel.apoas
    if given and read.epcs:
        own_heps = {each.id: each.hep for each in result.experts} if result else {}
        rows = [
            [read.person(e), *read.across(given[e], figure), scientific(own_heps.get(e))]
            for e in sorted(given, key=read.by_name)
        ]
        mean = (
            [["Panel mean", *read.across(result.panel_apoas, figure), scientific(result.panel_hep)]] if result else []
        )
        header = ["Expert", *read.epc_headings, "Own HEP"]
        section.blocks.append(Table("Assessed proportions of affect (APOA)", header, rows, mean))
    if not result:
        return section
    if result.source == "recorded":
        section.say(
            f"Recorded from elsewhere as {scientific(result.hep)}. Its APOAs, their sum and its formula "
            "are not available."
        )
        return section
    if result.analyst_apoas:
        override = ", as an override of the panel's" if result.overridden else ""
        section.say(
            f"The analyst gave the APOA of {listed_epcs(sorted(result.analyst_apoas))}{override}.",
            "note",
        )
    _product(read, section, result, "APOA", result.apoa_sum)
    return section


def best_worst(read: TaskReading) -> Section:
    result, section = read.task.heart_bwm, Section(wording.METHOD_NAMES["heart_bwm"], series="heart_bwm")
    _ratings(read, section)
    if not result:
        return section
    workings = [
        *sorted(result.experts, key=lambda each: read.by_name(each.id)),
        *filter(None, [result.analyst]),
    ]
    if workings:
        _comparisons(read, section, workings)
        _weights(read, section, result, workings)
        _consistency(read, section, workings)
    elif read.epcs:
        section.say("A single condition has the weight 1 and needs no comparison.", "note")
    _product(read, section, result, "Weight", 1.0)
    return section


def _ratings(read: TaskReading, section: Section) -> None:
    task = read.task
    ratings, by_panel = task.panel.importance, task.panel.anchors
    if not by_panel:
        return
    rows = [[read.person(expert), *read.across(ratings[expert])] for expert in sorted(ratings, key=read.by_name)]
    mean = ["Panel mean", *read.across(by_panel.means, lambda number: fixed(number, 2))]
    section.blocks.append(Table("Importance, 1 to 5", ["Expert", *read.epc_headings], rows, [mean]))
    if by_panel.best and by_panel.worst:
        section.say(
            f"The ratings make EPC {by_panel.best} the best (most important) and EPC {by_panel.worst} the worst."
        )
    if task.by_analyst.anchors and task.best and task.worst:
        section.say(
            f"As an override, the analyst made EPC {task.best} the best and EPC {task.worst} the worst.",
            "note",
        )


def _comparisons(read: TaskReading, section: Section, workings: list[Weighing]) -> None:
    for caption, anchor, given in (
        ("Best to others", "Best", [(each.id, each.best, each.best_to_others) for each in workings]),
        ("Others to worst", "Worst", [(each.id, each.worst, each.others_to_worst) for each in workings]),
    ):
        rows = [[read.person(person), f"EPC {epc}", *read.across(numbers)] for person, epc, numbers in given]
        section.blocks.append(
            Table(f"{caption}, 1 to 9 times as much", ["Given by", anchor, *read.epc_headings], rows, text_columns=2)
        )


def _weights(read: TaskReading, section: Section, result: BestWorst, workings: list[Weighing]) -> None:
    rows = [[read.person(each.id), *read.across(each.weights, fixed), scientific(each.hep)] for each in workings]
    mean = [["Panel mean", *read.across(result.panel_weights, fixed), scientific(result.panel_hep)]]
    header = ["Given by", *read.epc_headings, "Own HEP"]
    section.blocks.append(Table(f"Weights, by the {result.model} model", header, rows, mean if result.experts else []))
    if result.weight_intervals:
        ranges = [
            [
                read.person(each.id),
                *map("{}–{}".format, read.across(each.lower, fixed), read.across(each.upper, fixed)),
            ]
            for each in workings
        ]
        section.blocks.append(Table("Range of each weight", ["Given by", *read.epc_headings], ranges))
        section.say(
            "The ratio model often has many best solutions. The weights are these ranges' midpoints, scaled "
            "to sum to 1.",
            "note",
        )
    if result.overridden:
        section.say("The analyst's comparisons override the panel's.", "note")


def verdict(working: Weighing) -> str:
    parts = ["Consistent" if working.consistent else f"Inconsistent: see {listed_epcs(working.to_reconsider)}"]
    if working.above_best_to_worst:
        parts.append(f"{listed_epcs(working.above_best_to_worst)} above best over worst")
    parts += [f"EPCs {first} and {second} in opposite order" for first, second in working.reversed_pairs]
    return "; ".join(parts)


def _consistency(read: TaskReading, section: Section, workings: list[Weighing]) -> None:
    rows = [
        [
            read.person(each.id),
            verdict(each),
            *(fixed(number, 4) for number in (each.input_cr, each.threshold, each.xi, each.output_cr)),
        ]
        for each in workings
    ]
    header = ["Given by", "Verdict", "Input CR", "Threshold", "ξ", "ξ / CI"]
    section.blocks.append(Table("Consistency", header, rows, text_columns=2))
    section.say(ABOUT_VERDICT, "note")
    if not workings[0].threshold_published:
        section.say("No threshold is published for more than nine conditions, so the one for nine is used.", "note")


def _product(read: TaskReading, section: Section, result: Hep, heading: str, total: float | None) -> None:
    task = read.task
    if read.epcs:
        columns = (
            read.across(task.multipliers, figure),
            read.across(result.numbers, lambda n: fixed(n, 4)),
            read.across(result.effects, lambda n: fixed(n, 4)),
        )
        rows = [[read.condition(epc), *cells] for epc, *cells in zip(read.epcs, *columns, strict=True)]
        caption = f"Effect = (multiplier − 1) × {heading if heading == 'APOA' else heading.lower()} + 1"
        section.blocks.append(
            Table(
                caption,
                ["Condition (EPC)", "Multiplier", heading, "Effect"],
                rows,
                [["Sum", "", fixed(total, 4), ""]],
            )
        )
    factors = " × ".join([figure(task.nominal), *read.across(result.effects, lambda n: figure(n, 5))])
    capped = ", reported as 1" if result.capped else ""
    section.say(f"HEP = {factors} = {scientific(result.uncapped_hep)}{capped}", "formula")
