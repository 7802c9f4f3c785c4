"""Other methods' figures for the same tasks, to show beside HEART's."""

from typing import NamedTuple

from elicitation.methods.heart.results import Results
from elicitation.methods.heart.results.task import Task
from elicitation.projects import registry as methods
from elicitation.projects.models import Member
from elicitation.runs import registry
from elicitation.runs.status import Standing

_FAR = 10


class Other(NamedTuple):
    method: methods.Method
    by_task: dict[int, registry.Probability]
    far_higher: list[tuple[Task, float, float]]  # a task, this method's figure, and HEART's higher one


def beside(results: Results, standing: Standing, member: Member) -> list[Other]:
    """From the same run, so that the figures side by side are of one moment."""
    found = []
    for analysis in registry.analyses_for(member):
        theirs = standing.read_by(member, analysis) if analysis.offers_probabilities else None
        offered = analysis.probabilities(theirs) if theirs else []
        if by_task := {each.task_id: each for each in offered if each.task_id and each.value is not None}:
            far_higher = [
                (task, other.value, ours.hep)
                for task in results.tasks
                if (ours := task.highest) and (other := by_task.get(task.id))
                if other.value is not None and other.value >= _FAR * ours.hep
            ]
            found.append(Other(methods.METHODS[analysis.method], by_task, far_higher))
    return found
