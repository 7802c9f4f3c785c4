"""HEART's sheets of the results workbook. One has live formulas, so that a reviewer can check it without us."""

from typing import Any

from elicitation.methods.heart import wording
from elicitation.methods.heart.catalogue import Catalogue
from elicitation.methods.heart.reporting import results_table
from elicitation.methods.heart.uploads import writing
from elicitation.runs import flags
from elicitation.runs.documents import Formula, Reading, Sheet
from elicitation.typed import Json

_HEADER = [
    "Task",
    "Title",
    "Method",
    "Type",
    "Nominal",
    "EPC",
    "Condition",
    "Multiplier",
    "APOA",
    "Effect",
    "Uncapped HEP",
    "HEP",
    "Note",
    "Flags",
]


def sheets(reading: Reading) -> list[Sheet]:
    if not reading.results["tasks"]:
        return []
    return [results_table.sheet(reading), _formulas(reading.results), *_weights(reading), writing.sheet(reading)]


def _formulas(results: Json) -> Sheet:
    """A row for each task and method, and below it a row for each condition."""
    conditions = Catalogue.from_json(results["catalogue"]).conditions
    rows: list[list[Any]] = []
    for task in results["tasks"]:
        for method, name in wording.METHOD_NAMES.items():
            if not (result := task[method]):
                continue
            start = [task["code"], task["title"], name, task["gtt"]]
            doubts = flags.as_text(task["flags"]) or None
            if result["source"] == "recorded":
                recorded = "Recorded from elsewhere; a formula is not available."
                rows.append([*start, *[None] * 7, result["hep"], recorded, doubts])
                continue
            top, epcs = len(rows) + 2, task["epcs"]
            product = f"=E{top}*PRODUCT(J{top + 1}:J{top + len(epcs)})" if epcs else f"=E{top}"
            heps = [Formula(product, result["uncapped_hep"]), Formula(f"=MIN(1,K{top})", result["hep"])]
            note = f"The APOAs are the {result['model']} model's weights." if method == "heart_bwm" else None
            rows.append([*start, task["nominal"], *[None] * 5, *heps, note, doubts])
            apoas = result["apoas" if method == "heart" else "weights"]
            for at, epc in enumerate(epcs, top + 1):
                effect = Formula(f"=(H{at}-1)*I{at}+1", result["effects"][str(epc)])
                numbers = [task["multipliers"][str(epc)], apoas[str(epc)], effect]
                rows.append([task["code"], None, name, None, None, epc, conditions[epc].full_name, *numbers])
    return Sheet("HEART", _HEADER, rows, ["Uncapped HEP", "HEP"])


def _weights(reading: Reading) -> list[Sheet]:
    vectors, figures = (
        ("best_to_others", "others_to_worst", "weights"),
        ("xi", "input_cr", "threshold", "output_cr", "consistent"),
    )
    rows = [
        [
            task["code"],
            reading.names.get(each["id"], "Analyst"),
            epc,
            *(each[name][str(epc)] for name in vectors),
            *map(each.get, figures),
        ]
        for task in reading.results["tasks"]
        if task["heart_bwm"]
        for each in (*task["heart_bwm"]["experts"], *filter(None, [task["heart_bwm"]["analyst"]]))
        for epc in task["epcs"]
    ]
    header = [
        "Task",
        "Given by",
        "EPC",
        "Best to other",
        "Other to worst",
        "Weight",
        "ξ",
        "Input CR",
        "Threshold",
        "ξ / CI",
        "Consistent",
    ]
    return [Sheet("BWM weights", header, rows)] if rows else []
