"""What a plan does to the actions that are its measures. The plan logs its own changes, and holds the lock."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from elicitation.methods.risk.edits import actions
from elicitation.methods.risk.models import Action
from elicitation.projects.models import Project


def propose(project: Project, measures: Sequence[Mapping[str, Any]]) -> list[Action]:
    """Each has a `description`, an `owner`'s name, its `conditions` and a `task_id`."""
    actions.require_room(project, len(measures))
    owners = actions.owners_named(project, (each["owner"] for each in measures))
    return Action.objects.bulk_create(
        Action(project=project, number=number, status="proposed", **{**each, "owner": owners.get(each["owner"])})
        for number, each in enumerate(measures, actions.next_number(project))
    )


def withdraw(action_ids: Collection[int]) -> None:
    """One that has been taken on, or added to, outlasts its plan."""
    bare = Action.objects.filter(status="proposed", due=None, level="", outcome="", failures=None)
    bare.filter(pk__in=action_ids).update(removed=True)


def bring_back(project: Project, action_ids: Collection[int]) -> None:
    withdrawn = Action.objects.filter(pk__in=action_ids, removed=True)
    actions.require_room(project, withdrawn.count())
    withdrawn.update(removed=False)
