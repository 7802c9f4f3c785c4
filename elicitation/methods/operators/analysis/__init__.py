"""From a snapshot to the results. Touches no database."""

from collections.abc import Mapping

from elicitation.methods.operators import wording
from elicitation.methods.operators.analysis import evaluation, system
from elicitation.methods.operators.inputs import Inputs, Judgements
from elicitation.methods.operators.results import Results
from elicitation.projects.models import Project
from elicitation.projects.registry import Headline


def calculate(inputs: Inputs, seed: int) -> Results:
    """The figures are in the bulky parts, which `evaluation` and `network` calculate."""
    return Results(wording.PURPOSE)


def blank(project: Project) -> Results:
    return Results(wording.PURPOSE)


def headlines(labelled: tuple[Judgements, Mapping[int, str]] | None) -> dict[tuple[str, int], Headline]:
    """The figures that are previewed before a change. The network takes too long to train for that."""
    if labelled is None:
        return {}
    judgements, labels = labelled
    study = evaluation.figures(judgements)
    return {
        ("weight", each.number): Headline(f"Weight of {each.name}", each.weight)
        for each in system.both_levels(study.indices)
    } | {
        ("operator", each.number): Headline(f"Reliability of {labels[each.number]}", each.reliability)
        for each in study.operators
    }
