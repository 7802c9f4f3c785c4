"""HEART's sheets of the results workbook. One has live formulas, so that a reviewer can check it without us."""

from elicitation.methods.heart import wording
from elicitation.methods.heart.inputs import Inputs
from elicitation.methods.heart.reporting import results_table, screened
from elicitation.methods.heart.results import Results
from elicitation.methods.heart.results.heps import BestWorst
from elicitation.methods.heart.uploads import writing
from elicitation.runs import flags
from elicitation.runs.documents import Formula, Reading, Sheet

_HEADER = [
    *("Task", "Title", "Method", "Type", "Nominal"),
    *("EPC", "Condition", "Multiplier", "APOA", "Effect"),
    *("Uncapped HEP", "HEP", "Note", "Flags"),
]
_WEIGHTS_HEADER = [
    *("Task", "Given by", "EPC"),
    *("Best to other", "Other to worst", "Weight"),
    *("ξ", "Input CR", "Threshold", "ξ / CI", "Consistent"),
]


def sheets(reading: Reading[Inputs, Results]) -> list[Sheet]:
    results = reading.results
    if not results.tasks and not results.screened_out:
        return []
    figures = [results_table.sheet(reading), _formulas(results), *_weights(reading)]
    return [*figures, *screened.sheets(results), writing.sheet(reading)]


def _formulas(results: Results) -> Sheet:
    """A row for each task and method, and below it a row for each condition."""
    conditions = results.catalogue.indexed().conditions
    rows: list[list[str | float | Formula | None]] = []
    for task in results.tasks:
        for method, result in task.heps.items():
            name = wording.METHOD_NAMES[method]
            start = [task.code, task.title, name, task.gtt]
            doubts = flags.as_text(task.flags) or None
            if result.effects is None:
                recorded = "Recorded from elsewhere; a formula is not available."
                rows.append([*start, *[None] * 7, result.hep, recorded, doubts])
                continue
            top, epcs = len(rows) + 2, task.epcs or []
            product = f"=E{top}*PRODUCT(J{top + 1}:J{top + len(epcs)})" if epcs else f"=E{top}"
            heps = [Formula(product, result.uncapped_hep), Formula(f"=MIN(1,K{top})", result.hep)]
            note = f"The APOAs are the {result.model} model's weights." if isinstance(result, BestWorst) else None
            rows.append([*start, task.nominal, *[None] * 5, *heps, note, doubts])
            for at, epc in enumerate(epcs, top + 1):
                effect = Formula(f"=(H{at}-1)*I{at}+1", result.effects[epc])
                numbers = (task.multipliers[epc], result.numbers[epc], effect)
                rows.append([task.code, None, name, None, None, epc, conditions[epc].full_name, *numbers])
    return Sheet("HEART", _HEADER, rows, ["Uncapped HEP", "HEP"])


def _weights(reading: Reading[Inputs, Results]) -> list[Sheet]:
    rows = [
        [
            *(task.code, "Analyst" if each.id is None else reading.names.get(each.id, "Analyst"), epc),
            *(each.best_to_others[epc], each.others_to_worst[epc], each.weights[epc]),
            *(each.xi, each.input_cr, each.threshold, each.output_cr, each.consistent),
        ]
        for task in reading.results.tasks
        if task.heart_bwm
        for each in filter(None, (*task.heart_bwm.experts, task.heart_bwm.analyst))
        for epc in task.epcs or ()
    ]
    return [Sheet("BWM weights", _WEIGHTS_HEADER, rows)] if rows else []
