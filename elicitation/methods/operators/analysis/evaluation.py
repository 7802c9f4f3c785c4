"""The fuzzy comprehensive evaluation of every operator who is graded."""

from calculations import fuzzy_evaluation
from elicitation.methods.operators.analysis import grading, system, weights
from elicitation.methods.operators.analysis.flags import evaluation as flags
from elicitation.methods.operators.analysis.set_aside import SetAside
from elicitation.methods.operators.inputs import WEIGHTS, Judgements
from elicitation.methods.operators.results import Evaluation, Index, Operator, TrainingNeed

# The paper's scale calls the neutral grade "qualified", and sends the one below it to retraining.
QUALIFIED = fuzzy_evaluation.GRADE_VALUES[2]


def calculate(inputs: Judgements, seed: int) -> Evaluation:
    study = figures(inputs)
    names, most = system.names(study.indices), flags.most_assessors(study)
    set_aside = SetAside(inputs, study.groups)
    study.flags = flags.of_weights(study) + set_aside.of_weights()
    reworded = inputs.reworded or {}
    study.flags += flags.of_rewording("comparisons", reworded.get(WEIGHTS, []), names)
    for given, each in zip(inputs.operators, study.operators, strict=True):
        own = flags.of_grades(each, names, most) + set_aside.of_operator(given, each)
        own += flags.of_rewording("grades", reworded.get(str(each.number), []), names)
        each.flags = study.flags + own
    return study


def figures(inputs: Judgements) -> Evaluation:
    groups = weights.by_group(inputs)
    local = grading.local_weights(groups)
    indices = [grading.weighed(index, local) for index in inputs.indices]
    operators = [grading.evaluated(operator, indices) for operator in inputs.operators]
    return Evaluation(groups, indices, operators, [_need(at, index, operators) for at, index in enumerate(indices)])


def _need(at: int, index: Index, operators: list[Operator]) -> TrainingNeed:
    values = [(each.indices[at].reliability, each.number) for each in operators]
    known = sorted((round(value, 12), number) for value, number in values if value is not None)
    mean = sum(value for value, _ in known) / len(known) if known else None
    return TrainingNeed(index.number, mean, [number for value, number in known if value < QUALIFIED])
