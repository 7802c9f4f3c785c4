"""How a method that builds on this one, as plans do, says which actions it rests on."""

from collections.abc import Callable
from typing import NamedTuple

from django.dispatch import Signal

from elicitation.projects.models import Project


class Place(NamedTuple):
    """An action's place in a plan, whose figures take it to answer that condition in that task."""

    plan: int
    url: str
    epc: int
    task_id: int | None


PLACES: list[Callable[[Project], dict[int, Place]]] = []  # each gives them by the action's id
# Sent with `action`, inside the change, when its description or owner is edited other than through its plan.
action_reworded = Signal()


def places(project: Project) -> dict[int, Place]:
    return {action_id: place for each in PLACES for action_id, place in each(project).items()}
