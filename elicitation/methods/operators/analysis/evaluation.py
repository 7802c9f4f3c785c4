"""The fuzzy comprehensive evaluation of every operator who is graded."""

from calculations import fuzzy_evaluation
from elicitation.methods.operators.analysis import evaluation_flags, grading, system, weights
from elicitation.methods.operators.analysis.set_aside import SetAside
from elicitation.typed import Json

# The paper's scale calls the neutral grade "qualified", and sends the one below it to retraining.
QUALIFIED = fuzzy_evaluation.GRADE_VALUES[2]


def calculate(snapshot: Json, seed: int) -> Json:
    study = figures(snapshot)
    names, most = system.names(study["indices"]), evaluation_flags.most_assessors(study)
    set_aside = SetAside(snapshot, study["groups"])
    study["flags"] = evaluation_flags.of_weights(study) + set_aside.of_weights()
    reworded = snapshot.get("reworded", {})
    study["flags"] += evaluation_flags.of_rewording("comparisons", reworded.get("weights", []), names)
    for given, each in zip(snapshot["operators"], study["operators"], strict=True):
        own = evaluation_flags.of_grades(each, names, most) + set_aside.of_operator(given, each)
        own += evaluation_flags.of_rewording("grades", reworded.get(str(each["number"]), []), names)
        each["flags"] = study["flags"] + own
    return study


def figures(snapshot: Json) -> Json:
    groups = weights.by_group(snapshot)
    local = grading.local_weights(groups)
    indices = [grading.weighed(index, local) for index in snapshot["indices"]]
    operators = [grading.evaluated(operator, indices) for operator in snapshot["operators"]]
    return {
        "groups": groups,
        "indices": indices,
        "operators": operators,
        "training_needs": [_need(at, index, operators) for at, index in enumerate(indices)],
    }


def _need(at: int, index: Json, operators: list[Json]) -> Json:
    values = [(each["indices"][at]["reliability"], each["number"]) for each in operators]
    known = sorted((round(value, 12), number) for value, number in values if value is not None)
    return {
        "index": index["number"],
        "mean": sum(value for value, _ in known) / len(known) if known else None,
        "operators": [number for value, number in known if value < QUALIFIED],
    }
