"""Inputs and unrounded results as tables, for the workbook and as files of their own."""

from elicitation.methods.operators import wording
from elicitation.methods.operators.analysis import system
from elicitation.methods.operators.catalogue import GRADES
from elicitation.methods.operators.inputs import Inputs, Judgements, Rating
from elicitation.methods.operators.reporting import evaluation, network
from elicitation.methods.operators.results import Evaluation, Results
from elicitation.runs import flags
from elicitation.runs.documents import InputReading, Reading, Sheet
from elicitation.runs.registry import TableExport

# A table can be asked for whichever path the project has taken, and then has its header alone.
_NOT_JUDGED = Judgements(indices=[], only_consistent=False, weighings=[], operators=[])
_NOT_EVALUATED = Evaluation(groups=[], indices=[], operators=[], training_needs=[])


def sheets(reading: Reading[Inputs, Results]) -> list[Sheet]:
    makers = (evaluated, weights, grades, predictions, validation, variance, loadings)
    found = [sheet for make in makers if (sheet := make(reading)).rows]
    return [Sheet("Operators", ["Read this first"], [[wording.PURPOSE], [wording.SCALE]]), *found] * bool(found)


def evaluated(reading: Reading[Inputs, Results]) -> Sheet:
    study = reading.results.operator_evaluation or _NOT_EVALUATED
    names = system.names(study.indices)
    header = ["operator", "grade", "reliability", *(f"share_{grade}" for grade in GRADES), "coverage"]
    header += ["weakest", "remarks", *(index.name for index in study.indices), "flags"]
    rows: list[list[str | float | None]] = [
        [
            reading.labels[each.number],
            each.grade,
            each.reliability,
            *(each.distribution or [None] * len(GRADES)),
            each.coverage,
            "; ".join(names[number] for number in each.weakest),
            evaluation.remarks(study, each),
            *(index.reliability for index in each.indices),
            flags.as_text(each.flags),
        ]
        for each in study.operators
    ]
    return Sheet("Operator evaluation", header, rows)


def weights(reading: Reading[Inputs, Results]) -> Sheet:
    study = reading.results.operator_evaluation or _NOT_EVALUATED
    rows: list[tuple[str, str | None, float, float]] = []
    for index in study.indices:
        rows.append((index.name, None, index.weight, index.weight))
        rows += [(index.name, each.name, each.weight, each.overall) for each in index.sub_indices]
    header = ["index", "sub_index", "weight", "overall", "flags"]
    return Sheet("Operator weights", header, [[*row, flags.as_text(study.flags)] for row in rows])


def grades(reading: InputReading[Inputs]) -> Sheet:
    study = reading.inputs.operator_evaluation or _NOT_JUDGED
    graded = system.graded(study.indices)
    rows: list[list[str | int | None]] = [
        [
            reading.labels[operator.number],
            reading.names.get(rating.expert) if rating.expert else None,
            *(rating.grades.get(each.number) or None for each in graded),
        ]
        for operator in study.operators
        for rating in operator.ratings or [Rating(None, {})]
    ]
    header = ["operator", "assessor", *(each.name for each in graded)]
    return Sheet("Operator grades", header, rows, text_columns=header[:2])


def record(reading: InputReading[Inputs]) -> Sheet:
    study = reading.inputs.operator_network
    indicators, given = (study.indicators, study.record) if study else ([], [])
    rows = [[reading.labels[row.number], row.grade, row.unsafe_acts, *row.values] for row in given]
    header = ["operator", "grade", "unsafe_acts", *(each.name for each in indicators)]
    return Sheet("Operator record", header, rows, text_columns=header[:1])


def predictions(reading: Reading[Inputs, Results]) -> Sheet:
    study = reading.results.operator_network
    outputs = [f"output_{grade}" for grade in study.model.grades] if study and study.model else []
    header = ["operator", "grade", "reliability", "warnings", "filled", *outputs, "flags"]
    if not study:
        return Sheet("Operator predictions", header, [])
    rows: list[list[str | float | None]] = [
        [
            reading.labels[each.number],
            each.grade,
            each.reliability,
            " ".join(each.warnings),
            network.filled(study, each, len(each.filled)),
            *(each.outputs or [None] * len(outputs)),
            flags.as_text(each.flags),
        ]
        for each in study.predictions
    ]
    return Sheet("Operator predictions", header, rows)


def validation(reading: Reading[Inputs, Results]) -> Sheet:
    study, rows = reading.results.operator_network, []
    if study and (found := study.validation):
        cases = zip(found.operators, found.actual, found.predicted, strict=True)
        sets = {number: at for at, each in enumerate(found.twins, 1) for number in each}
        rows = [(reading.labels[number], actual, given, sets.get(number)) for number, actual, given in cases]
    return Sheet("Operator validation", ["operator", "true_grade", "grade_when_unseen", "set_of_twins"], rows)


def variance(reading: Reading[Inputs, Results]) -> Sheet:
    study, rows = reading.results.operator_network, []
    if study and (found := study.pca):
        columns = zip(found.eigenvalues, found.shares, found.cumulative, strict=True)
        rows = [[number, *row, number <= found.kept] for number, row in enumerate(columns, 1)]
    return Sheet("Operator components", ["component", "eigenvalue", "share", "cumulative", "kept"], rows)


def loadings(reading: Reading[Inputs, Results]) -> Sheet:
    study = reading.results.operator_network
    if not study or not study.pca:
        return Sheet("Operator loadings", ["indicator"], [])
    rows: list[list[str | float]] = [
        [each.name, each.reverse, each.missing, *row]
        for each, row in zip(study.indicators, study.pca.loadings, strict=True)
    ]
    header = ["indicator", "reversed", "missing", *(f"PC{number}" for number in range(1, study.pca.kept + 1))]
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
