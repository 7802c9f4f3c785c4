"""Principal components of the record, the network that learns from it, and its grades for new operators."""

from collections import Counter
from typing import TypedDict

from threadpoolctl import threadpool_limits

from calculations import fuzzy_evaluation, pca, rbf
from elicitation.formatting import count_of
from elicitation.methods.operators import wording
from elicitation.methods.operators.analysis import evaluation, record
from elicitation.methods.operators.analysis.flags import network as flags
from elicitation.methods.operators.analysis.flags.network import FEWEST_OPERATORS
from elicitation.methods.operators.analysis.record import Case
from elicitation.methods.operators.catalogue import GRADES
from elicitation.methods.operators.inputs import Indicator, Labels, Record
from elicitation.methods.operators.results import (
    Components,
    Evaluation,
    Model,
    Network,
    Prediction,
    UnusedIndicator,
    UsedIndicator,
    Validation,
)
from elicitation.runs.flags import Flag
from elicitation.typed import taken_from

FEWEST_TO_TRAIN = 6
_NO_LABELS = {
    "record": "No operator in the record has a grade or a count of unsafe acts to learn from. Upload either as a "
    "column, or choose the fuzzy evaluation's grades in the options.",
    "evaluation": "No operator in the record has a grade from the fuzzy evaluation to learn from. Grade some of them.",
    "both": "No operator in the record has a grade to learn from, recorded or from the fuzzy evaluation.",
}


class _Options(TypedDict):
    variance: float
    components: int | None
    clip: float | None
    reverse: list[int]


def calculate(inputs: Record, seed: int) -> Network:
    # Training is many small solves. On a busy machine, threads made it ten times slower.
    with threadpool_limits(1, "blas"):
        evaluated = evaluation.calculate(inputs.evaluation, seed) if inputs.evaluation else None
        study = _calculate(inputs, evaluated, seed)
        if study.predictions and (removed := record.removed(inputs)):
            fuller = _calculate(record.with_removed(inputs), evaluated, seed)
            others = {each.number: each for each in fuller.predictions}
            for each in study.predictions:
                each.flags += flags.of_removal(each, others.get(each.number), removed)
    study.warnings = [flag.text for flag in study.flags]
    for each in study.predictions:
        each.warnings = [flag.text for flag in each.flags]
    return study


def _calculate(inputs: Record, evaluated: Evaluation | None, seed: int) -> Network:
    recorded = record.recorded_grades(inputs)
    judged = {each.number: each.grade for each in evaluated.operators} if evaluated else {}
    every = record.cases(inputs, judged | recorded)
    graded = [case for case in every if case.grade and not case.is_blank]
    # With nothing to learn from, the components still describe the whole record.
    describes_all = bool(_why_untrainable(graded, inputs.labels))
    left_out = record.unusable(inputs.indicators, every if describes_all else graded)
    places = [at for at in range(len(inputs.indicators)) if at not in left_out]
    indicators = [inputs.indicators[at] for at in places]
    basis = [own for case in (every if describes_all else graded) if not (own := case.only(places)).is_blank]
    teachers = graded if describes_all else basis
    no_components = _why_no_components(len(basis), len(indicators), inputs.components)
    counts = Counter(case.grade for case in teachers)
    study = Network(
        labels=inputs.labels,
        variance=inputs.variance,
        components=inputs.components,
        clip=inputs.clip,
        operators=len(every),
        analysed=len(basis),
        grade_counts=[counts[grade] for grade in GRADES],
        indicators=[
            UsedIndicator(each.number, each.name, each.reverse, each.order, sum(c.values[at] is None for c in basis))
            for at, each in enumerate(indicators)
        ],
        left_out=[
            UnusedIndicator(inputs.indicators[at].number, inputs.indicators[at].name, cause)
            for at, cause in left_out.items()
        ],
        reason=no_components or _why_untrainable(teachers, inputs.labels),
        pca=None,
        model=None,
        validation=None,
        warnings=[],
        predictions=[],
    )
    rows, reverse = [case.values for case in basis], [at for at, each in enumerate(indicators) if each.reverse]
    options = _Options(variance=inputs.variance, components=inputs.components, clip=inputs.clip, reverse=reverse)
    if study.reason:
        study.pca = None if no_components else taken_from(Components, pca.fit(rows, **options))
        return study

    numbers, grades = [case.number for case in basis], [case.grade for case in basis if case.grade]
    training = rbf.train(rows, grades, seed=seed, **options)
    study.pca, study.model = taken_from(Components, training.network.components), taken_from(Model, training.network)
    study.validation = _validation(training.validation, numbers, grades)
    unordered = [each.name for each in inputs.indicators if each.words and not each.order]
    study.flags = flags.of_test(study) + flags.of_record(study, study.validation.twins, unordered)
    if evaluated:
        study.flags += flags.of_labels(evaluated, set(numbers) - set(recorded), len(basis))

    new = [case for case in every if not case.grade]
    predicted = rbf.predict(training.network, [case.only(places).values for case in new]) if new else ()
    constants = record.constants(inputs.indicators, graded, left_out)
    for case, found in zip(new, predicted, strict=True):
        unseen = [name for at, name, value in constants if case.values[at] not in (None, value)]
        prediction = _prediction(case.only(places), found, training.network, indicators, unseen)
        prediction.flags = study.flags + prediction.flags
        study.predictions.append(prediction)
    return study


def _why_untrainable(graded: list[Case], labels: Labels) -> str | None:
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


def _validation(found: rbf.Validation, operators: list[int], grades: list[int]) -> Validation:
    return Validation(
        accuracy=found.accuracy,
        interval=found.interval,
        baseline=found.baseline,
        commonest=found.commonest,
        p_value=found.p_value,
        beats_baseline=found.beats_baseline,
        confusion=found.confusion,
        folds=found.folds,
        operators=operators,
        actual=grades,
        predicted=found.predicted,
        twins=[[operators[at] for at in each] for each in found.twins],
    )


def _prediction(
    case: Case, found: rbf.Prediction, network: rbf.Network, indicators: list[Indicator], unseen: list[str]
) -> Prediction:
    filled = [indicators[at].number for at in found.filled]
    if case.is_blank:
        missing = Flag("missing", "No grade: every indicator is missing.")
        return Prediction(case.number, None, None, None, filled, unfamiliar=False, warnings=[], flags=[missing])
    return Prediction(
        number=case.number,
        grade=found.grade,
        reliability=fuzzy_evaluation.GRADE_VALUES[found.grade - 1],
        outputs=found.outputs,
        filled=filled,
        unfamiliar=found.unfamiliar or bool(unseen),
        warnings=[],
        flags=flags.of_grade(found, network, [each.name for each in indicators], unseen),
    )
