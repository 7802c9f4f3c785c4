"""Inputs and unrounded results as tables, for the workbook and as files of their own."""

from typing import Any

from elicitation.methods.operators import wording
from elicitation.methods.operators.analysis import system
from elicitation.methods.operators.reporting import evaluation, network
from elicitation.methods.operators.snapshot import EVALUATION, NETWORK
from elicitation.runs import flags
from elicitation.runs.documents import Reading, Sheet
from elicitation.runs.registry import TableExport


def workbook(reading: Reading) -> list[Sheet]:
    makers = (evaluated, weights, grades, predictions, validation, variance, loadings)
    sheets = [sheet for make in makers if (sheet := make(reading)).rows]
    return [Sheet("Operators", ["Read this first"], [[wording.PURPOSE], [wording.SCALE]]), *sheets] * bool(sheets)


def evaluated(reading: Reading) -> Sheet:
    study = reading.results.get(EVALUATION) or {"indices": [], "operators": []}
    names = system.names(study["indices"])
    header = ["operator", "grade", "reliability", *(f"share_{grade}" for grade in wording.GRADES), "coverage"]
    header += ["weakest", "remarks", *(index["name"] for index in study["indices"]), "flags"]
    rows = [
        [
            reading.labels[str(each["number"])],
            each["grade"],
            each["reliability"],
            *(each["distribution"] or [None] * len(wording.GRADES)),
            each["coverage"],
            "; ".join(names[number] for number in each["weakest"]),
            evaluation.remarks(study, each),
            *(index["reliability"] for index in each["indices"]),
            flags.as_text(each["flags"]),
        ]
        for each in study["operators"]
    ]
    return Sheet("Operator evaluation", header, rows)


def weights(reading: Reading) -> Sheet:
    rows: list[list[Any]] = []
    study = reading.results.get(EVALUATION) or {"indices": [], "flags": []}
    for index in study["indices"]:
        rows.append([index["name"], None, index["weight"], index["weight"]])
        rows += [[index["name"], each["name"], each["weight"], each["overall"]] for each in index["sub_indices"]]
    header = ["index", "sub_index", "weight", "overall", "flags"]
    return Sheet("Operator weights", header, [[*row, flags.as_text(study["flags"])] for row in rows])


def grades(reading: Reading) -> Sheet:
    study = reading.inputs.get(EVALUATION) or {"indices": [], "operators": []}
    graded = system.graded(study["indices"])
    rows = [
        [reading.labels[str(operator["number"])], reading.names.get(rating["expert"])]
        + [rating["grades"].get(str(each["number"])) or None for each in graded]
        for operator in study["operators"]
        for rating in operator["ratings"] or [{"expert": None, "grades": {}}]
    ]
    header = ["operator", "assessor", *(each["name"] for each in graded)]
    return Sheet("Operator grades", header, rows, text_columns=header[:2])


def record(reading: Reading) -> Sheet:
    study = reading.inputs.get(NETWORK) or {"indicators": [], "record": []}
    rows = [
        [reading.labels[str(row["number"])], row["grade"], row["unsafe_acts"], *row["values"]]
        for row in study["record"]
    ]
    header = ["operator", "grade", "unsafe_acts", *(each["name"] for each in study["indicators"])]
    return Sheet("Operator record", header, rows, text_columns=header[:1])


def predictions(reading: Reading) -> Sheet:
    study = reading.results.get(NETWORK) or {"model": None, "predictions": []}
    outputs = [f"output_{grade}" for grade in study["model"]["grades"]] if study["model"] else []
    rows = [
        [
            reading.labels[str(each["number"])],
            each["grade"],
            each["reliability"],
            " ".join(each["warnings"]),
            network.filled(study, each, len(each["filled"])),
            *(each["outputs"] or [None] * len(outputs)),
            flags.as_text(each["flags"]),
        ]
        for each in study["predictions"]
    ]
    header = ["operator", "grade", "reliability", "warnings", "filled", *outputs, "flags"]
    return Sheet("Operator predictions", header, rows)


def validation(reading: Reading) -> Sheet:
    found = (reading.results.get(NETWORK) or {}).get("validation")
    cases = zip(found["operators"], found["actual"], found["predicted"], strict=True) if found else ()
    sets = {number: at for at, each in enumerate(found["twins"] if found else (), 1) for number in each}
    rows = [[reading.labels[str(number)], actual, predicted, sets.get(number)] for number, actual, predicted in cases]
    return Sheet("Operator validation", ["operator", "true_grade", "grade_when_unseen", "set_of_twins"], rows)


def variance(reading: Reading) -> Sheet:
    found = (reading.results.get(NETWORK) or {}).get("pca")
    columns = zip(found["eigenvalues"], found["shares"], found["cumulative"], strict=True) if found else ()
    rows = [[number, *row, bool(found and number <= found["kept"])] for number, row in enumerate(columns, 1)]
    return Sheet("Operator components", ["component", "eigenvalue", "share", "cumulative", "kept"], rows)


def loadings(reading: Reading) -> Sheet:
    study = reading.results.get(NETWORK) or {}
    if not (found := study.get("pca")):
        return Sheet("Operator loadings", ["indicator"], [])
    rows = [
        [each["name"], each["reverse"], each["missing"], *row]
        for each, row in zip(study["indicators"], found["loadings"], strict=True)
    ]
    header = ["indicator", "reversed", "missing", *(f"PC{number}" for number in range(1, found["kept"] + 1))]
    return Sheet("Operator loadings", header, rows)


TABLES = (
    TableExport("operator-evaluation", "Each operator's grade distribution, reliability and indices", evaluated),
    TableExport("operator-predictions", "The network's grades for new operators, with their warnings", predictions),
    TableExport("operator-loadings", "Every indicator's loading on the kept components", loadings),
)
INPUT_TABLES = (
    TableExport("operator-grades", "The grades in force, as they can be uploaded", grades),
    TableExport("operator-record", "The record of indicators, as it can be uploaded", record),
)
