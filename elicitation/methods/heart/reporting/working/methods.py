"""The working of each method: from the experts' numbers to the HEP."""

from elicitation.formatting import figure, fixed, scientific
from elicitation.methods.heart import wording
from elicitation.methods.heart.wording import listed_epcs
from elicitation.methods.heart.reporting.working.sheet import Sheet
from elicitation.runs.documents import Section, Table
from elicitation.typed import Json


def traditional(sheet: Sheet) -> Section:
    result, section = sheet.task["heart"], Section(wording.METHOD_NAMES["heart"], series="heart")
    given = sheet.task["panel"]["apoas"]
    if given and sheet.epcs:
        own_heps = {str(each["id"]): each["hep"] for each in result["experts"]} if result else {}
        rows = [
            [sheet.person(e), *sheet.across(given[e], figure), scientific(own_heps.get(e))]
            for e in sheet.in_order(given)
        ]
        mean = (
            [["Panel mean", *sheet.across(result["panel_apoas"], figure), scientific(result["panel_hep"])]]
            if result
            else []
        )
        header = ["Expert", *sheet.epc_headings, "Own HEP"]
        section.blocks.append(Table("Assessed proportions of affect (APOA)", header, rows, mean))
    if not result:
        return section
    if result["source"] == "recorded":
        section.say(
            f"Recorded from elsewhere as {scientific(result['hep'])}. Its APOAs, their sum and its formula "
            "are not available."
        )
        return section
    if result["analyst_apoas"]:
        override = ", as an override of the panel's" if result["overridden"] else ""
        section.say(
            f"The analyst gave the APOA of {listed_epcs(sorted(map(int, result['analyst_apoas'])))}{override}.",
            "note",
        )
    _product(sheet, section, result, "APOA", result["apoas"], result["apoa_sum"])
    return section


def best_worst(sheet: Sheet) -> Section:
    result, section = sheet.task["heart_bwm"], Section(wording.METHOD_NAMES["heart_bwm"], series="heart_bwm")
    _ratings(sheet, section)
    if not result:
        return section
    workings = [
        *sheet.in_order(result["experts"], lambda each: each["id"]),
        *filter(None, [result["analyst"]]),
    ]
    if workings:
        _comparisons(sheet, section, workings)
        _weights(sheet, section, result, workings)
        _consistency(sheet, section, workings)
    elif sheet.epcs:
        section.say("A single condition has the weight 1 and needs no comparison.", "note")
    _product(sheet, section, result, "Weight", result["weights"], 1.0)
    return section


def _ratings(sheet: Sheet, section: Section) -> None:
    task = sheet.task
    ratings, by_panel = task["panel"]["importance"], task["panel"]["anchors"]
    if not by_panel:
        return
    rows = [[sheet.person(expert), *sheet.across(ratings[expert])] for expert in sheet.in_order(ratings)]
    mean = ["Panel mean", *sheet.across(by_panel["means"], lambda number: fixed(number, 2))]
    section.blocks.append(Table("Importance, 1 to 5", ["Expert", *sheet.epc_headings], rows, [mean]))
    if by_panel["best"] and by_panel["worst"]:
        section.say(
            f"The ratings make EPC {by_panel['best']} the best (most important) and EPC {by_panel['worst']} the worst."
        )
    if task["by_analyst"]["anchors"] and task["best"] and task["worst"]:
        section.say(
            f"As an override, the analyst made EPC {task['best']} the best and EPC {task['worst']} the worst.",
            "note",
        )


def _comparisons(sheet: Sheet, section: Section, workings: list[Json]) -> None:
    for caption, anchor, vector in (
        ("Best to others", "best", "best_to_others"),
        ("Others to worst", "worst", "others_to_worst"),
    ):
        rows = [[sheet.person(each["id"]), f"EPC {each[anchor]}", *sheet.across(each[vector])] for each in workings]
        section.blocks.append(
            Table(f"{caption}, 1 to 9", ["Given by", anchor.title(), *sheet.epc_headings], rows, text_columns=2)
        )


def _weights(sheet: Sheet, section: Section, result: Json, workings: list[Json]) -> None:
    rows = [
        [sheet.person(each["id"]), *sheet.across(each["weights"], fixed), scientific(each["hep"])] for each in workings
    ]
    mean = [["Panel mean", *sheet.across(result["panel_weights"], fixed), scientific(result["panel_hep"])]]
    header = ["Given by", *sheet.epc_headings, "Own HEP"]
    section.blocks.append(
        Table(f"Weights, by the {result['model']} model", header, rows, mean if result["experts"] else [])
    )
    if result["weight_intervals"]:
        ranges = [
            [
                sheet.person(each["id"]),
                *map("{}–{}".format, sheet.across(each["lower"], fixed), sheet.across(each["upper"], fixed)),
            ]
            for each in workings
        ]
        section.blocks.append(Table("Range of each weight", ["Given by", *sheet.epc_headings], ranges))
        section.say(
            "The ratio model often has many best solutions. The weights are these ranges' midpoints, scaled "
            "to sum to 1.",
            "note",
        )
    if result["overridden"]:
        section.say("The analyst's comparisons override the panel's.", "note")


def _consistency(sheet: Sheet, section: Section, workings: list[Json]) -> None:
    def verdict(working: Json) -> str:
        parts = ["Consistent" if working["consistent"] else f"Inconsistent: see {listed_epcs(working['to_reconsider'])}"]
        if working["above_best_to_worst"]:
            parts.append(f"{listed_epcs(working['above_best_to_worst'])} above best over worst")
        parts += [f"EPCs {first} and {second} in opposite order" for first, second in working["reversed_pairs"]]
        return "; ".join(parts)

    rows = [
        [
            sheet.person(each["id"]),
            verdict(each),
            *(fixed(each[name], 4) for name in ("input_cr", "threshold", "xi", "output_cr")),
        ]
        for each in workings
    ]
    header = ["Given by", "Verdict", "Input CR", "Threshold", "ξ", "ξ / CI"]
    section.blocks.append(Table("Consistency", header, rows, text_columns=2))
    section.say(
        "The verdict holds the input-based ratio to its threshold. ξ / CI is shown for comparison with "
        "published studies.",
        "note",
    )
    if not workings[0]["threshold_published"]:
        section.say("No threshold is published for more than nine conditions, so the one for nine is used.", "note")


def _product(sheet: Sheet, section: Section, result: Json, heading: str, apoas: Json, total: float) -> None:
    task = sheet.task
    if sheet.epcs:
        columns = (
            sheet.across(task["multipliers"], figure),
            sheet.across(apoas, lambda n: fixed(n, 4)),
            sheet.across(result["effects"], lambda n: fixed(n, 4)),
        )
        rows = [[sheet.condition(epc), *cells] for epc, *cells in zip(sheet.epcs, *columns, strict=True)]
        caption = f"Effect = (multiplier − 1) × {heading if heading == 'APOA' else heading.lower()} + 1"
        section.blocks.append(
            Table(
                caption,
                ["Condition (EPC)", "Multiplier", heading, "Effect"],
                rows,
                [["Sum", "", fixed(total, 4), ""]],
            )
        )
    factors = " × ".join([figure(task["nominal"]), *sheet.across(result["effects"], lambda n: figure(n, 5))])
    capped = ", reported as 1" if result["capped"] else ""
    section.say(f"HEP = {factors} = {scientific(result['uncapped_hep'])}{capped}", "formula")
