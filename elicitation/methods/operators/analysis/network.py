"""Principal components of the record, the network that learns from it, and its grades for new operators."""

from collections import Counter

from threadpoolctl import threadpool_limits

from calculations import fuzzy_evaluation, pca, rbf
from elicitation.formatting import count_of
from elicitation.methods.operators import wording
from elicitation.methods.operators.analysis import evaluation, network_flags, record
from elicitation.methods.operators.analysis.network_flags import FEWEST_OPERATORS
from elicitation.methods.operators.analysis.record import Case
from elicitation.runs.flags import Flag, flag
from elicitation.typed import Json

FEWEST_TO_TRAIN = 6
_NO_LABELS = {
    "record": "No operator in the record has a grade or a count of unsafe acts to learn from. Upload either as a "
    "column, or choose the fuzzy evaluation's grades in the options.",
    "evaluation": "No operator in the record has a grade from the fuzzy evaluation to learn from. Grade some of them.",
    "both": "No operator in the record has a grade to learn from, recorded or from the fuzzy evaluation.",
}


def calculate(snapshot: Json, seed: int) -> Json:
    # Training is many small solves. On a busy machine, threads made it ten times slower.
    with threadpool_limits(1, "blas"):
        evaluated = evaluation.calculate(snapshot["evaluation"], seed) if snapshot["evaluation"] else {"operators": []}
        results = _calculate(snapshot, evaluated, seed)
        if results["predictions"] and (removed := record.removed(snapshot)):
            fuller = _calculate(record.with_removed(snapshot), evaluated, seed)
            others = {each["number"]: each for each in fuller["predictions"]}
            for each in results["predictions"]:
                each |= _flagged(each["flags"] + network_flags.of_removal(each, others.get(each["number"]), removed))
        return results


def _calculate(snapshot: Json, evaluated: Json, seed: int) -> Json:
    recorded = record.recorded_grades(snapshot)
    every = record.cases(snapshot, {each["number"]: each["grade"] for each in evaluated["operators"]} | recorded)
    graded = [case for case in every if case.grade and not case.is_blank]
    # With nothing to learn from, the components still describe the whole record.
    describes_all = bool(_why_untrainable(graded, snapshot["labels"]))
    left_out = record.unusable(snapshot["indicators"], every if describes_all else graded)
    places = [at for at in range(len(snapshot["indicators"])) if at not in left_out]
    indicators = [snapshot["indicators"][at] for at in places]
    basis = [own for case in (every if describes_all else graded) if not (own := case.only(places)).is_blank]
    options = {name: snapshot[name] for name in ("variance", "components", "clip")}
    options["reverse"] = [at for at, each in enumerate(indicators) if each["reverse"]]
    no_components = _why_no_components(len(basis), len(indicators), snapshot["components"])
    reason = no_components or _why_untrainable(graded if describes_all else basis, snapshot["labels"])
    counts = Counter(case.grade for case in (graded if describes_all else basis))
    results: Json = {
        **{name: snapshot[name] for name in ("labels", "variance", "components", "clip")},
        "operators": len(every),
        "analysed": len(basis),
        "grade_counts": [counts[grade] for grade in wording.GRADES],
        "indicators": [
            {name: each[name] for name in ("number", "name", "reverse", "order")}
            | {"missing": sum(case.values[at] is None for case in basis)}
            for at, each in enumerate(indicators)
        ],
        "left_out": [
            {name: snapshot["indicators"][at][name] for name in ("number", "name")} | {"reason": cause}
            for at, cause in left_out.items()
        ],
        "reason": reason,
        **dict.fromkeys(("pca", "model", "validation")),
        "warnings": [],
        "flags": [],
        "predictions": [],
    }
    rows = [case.values for case in basis]
    if reason:
        return results | {"pca": None if no_components else vars(pca.fit(rows, **options))}
    numbers, grades = [case.number for case in basis], [case.grade or 0 for case in basis]
    training = rbf.train(rows, grades, seed=seed, **options)
    twins = [[numbers[at] for at in each] for each in training.validation.twins]
    results |= {
        "pca": vars(training.network.components),
        "model": {name: value for name, value in vars(training.network).items() if name != "components"},
        "validation": vars(training.validation) | {"operators": numbers, "actual": grades, "twins": twins},
    }
    unordered = [each["name"] for each in snapshot["indicators"] if each["words"] and not each["order"]]
    general = [
        *network_flags.of_test(training, grades),
        *network_flags.of_record(results, unordered),
        *network_flags.of_labels(evaluated, set(numbers) - set(recorded), len(basis)),
    ]
    new = [case for case in every if not case.grade]
    predicted = rbf.predict(training.network, [case.only(places).values for case in new]) if new else ()
    constants = record.constants(snapshot["indicators"], graded, left_out)
    for case, found in zip(new, predicted, strict=True):
        unseen = [name for at, name, value in constants if case.values[at] not in (None, value)]
        prediction = _prediction(case.only(places), found, training.network, indicators, unseen)
        results["predictions"].append(prediction | _flagged(general + prediction["flags"]))
    return results | _flagged(general)


def _why_untrainable(graded: list[Case], labels: str) -> str | None:
    grades = {case.grade for case in graded}
    if not graded:
        return _NO_LABELS[labels]
    if len(grades) == 1:
        return (
            f"Every graded operator has the same grade ({wording.grade(grades.pop())}). A network needs at least two "
            "grades to tell apart."
        )
    if len(graded) < FEWEST_TO_TRAIN:
        return (
            f"Only {len(graded)} operators have a grade and indicators. A network needs {FEWEST_TO_TRAIN} to be "
            f"trained and tested at all, and at least {FEWEST_OPERATORS} to be of use."
        )
    return None


def _why_no_components(rows: int, columns: int, wanted: int | None) -> str | None:
    if not columns:
        return "No indicator can be used. That needs at least two operators who differ in a number or an ordered word."
    if wanted and wanted >= rows:
        return (
            f"There are too few operators for the components: {count_of(rows, 'row')} can give at most {rows - 1}, "
            f"and the options ask for {wanted}. Add operators, or ask for fewer components."
        )
    if wanted and wanted > columns:
        return f"The options ask for {wanted} components, but only {count_of(columns, 'indicator')} can be used."
    return None


def _prediction(
    case: Case, found: rbf.Prediction, network: rbf.Network, indicators: list[Json], unseen: list[str]
) -> Json:
    own = {"number": case.number, "filled": [indicators[at]["number"] for at in found.filled]}
    if case.is_blank:
        missing = flag("missing", "No grade: every indicator is missing.")
        return own | dict.fromkeys(("grade", "reliability", "outputs")) | {"unfamiliar": False, "flags": [missing]}
    return own | {
        "grade": found.grade,
        "reliability": fuzzy_evaluation.GRADE_VALUES[found.grade - 1],
        "outputs": found.outputs,
        "unfamiliar": found.unfamiliar or bool(unseen),
        "flags": network_flags.of_grade(found, network, [each["name"] for each in indicators], unseen),
    }


def _flagged(flags: list[Flag]) -> Json:
    return {"flags": flags, "warnings": [each["text"] for each in flags]}
