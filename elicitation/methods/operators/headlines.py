"""The figures that are previewed before a change. The network takes too long to train for that."""

from elicitation.methods.operators import snapshot
from elicitation.methods.operators.analysis import evaluation
from elicitation.projects.models import Project
from elicitation.projects.registry import Headline
from elicitation.typed import Json


def take(project: Project) -> Json | None:
    if not snapshot.has_evaluation(project):
        return None
    return snapshot.of_evaluation(project) | {"names": snapshot.labels(project)}


def of(inputs: Json | None) -> dict[tuple[str, int], Headline]:
    if inputs is None:
        return {}
    study = evaluation.figures(inputs)
    weighed = [each for index in study["indices"] for each in (index, *index["sub_indices"])]
    found = {("weight", each["number"]): Headline(f"Weight of {each['name']}", each["weight"]) for each in weighed}
    for each in study["operators"]:
        name = inputs["names"][str(each["number"])]
        found["operator", each["number"]] = Headline(f"Reliability of {name}", each["reliability"])
    return found
