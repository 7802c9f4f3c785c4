"""Which tasks a closed action bears on, and which of them still await a new judgement."""

from collections import defaultdict
from collections.abc import Collection
from datetime import datetime
from typing import NamedTuple

from django.db.models import Max, OuterRef, QuerySet, Subquery

from elicitation.methods.heart.inputs.answers import KINDS
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.methods.heart.models import Judgement
from elicitation.methods.risk.models import Action, Failure, Review
from elicitation.projects import tree
from elicitation.projects.models import Project, Task
from elicitation.questionnaires.models import Answer
from elicitation.typed import Json, load

_ONLY_WORDS = ("reason", "notes")


class Awaited(NamedTuple):
    id: int
    project: int
    action: int
    task: int


def figures_of(entry: Json | None) -> Json:
    """A reworded note is no new judgement."""
    return {name: value for name, value in (entry or {}).items() if name not in _ONLY_WORDS}


def tasks_answered(action: Action) -> set[int]:
    """The lowest-level tasks of its failures, and those in its reach that have one of its conditions."""
    whole = tree.Tree(action.project)

    def under(task_id: int) -> set[int]:
        top = whole.by_id.get(task_id)
        return {each.pk for each in whole.branch(top) if whole.is_leaf(each)} if top else set()

    failing = set(Failure.of(action.project).filter(actions=action).values_list("task", flat=True))
    reached = under(action.task_id) if action.task_id else set()
    if action.conditions:
        having = _tasks_with(action.project, set(action.conditions)) & {each.pk for each in whole.leaves}
        reached = reached & having if action.task_id else having
    return reached.union(*map(under, failing))


def awaited(project_ids: Collection[int]) -> list[Awaited]:
    """In two queries at most. A task is judged again once the analyst's figures differ, or its whole panel has
    answered anew. One that has been deleted or split has no judgement left to renew.
    """
    reviews = Review.objects.filter(
        action__project__in=project_ids, action__removed=False, stands=False, task__deleted_at=None
    ).exclude(
        task__in=Task.objects.filter(project__in=project_ids, deleted_at=None, parent__isnull=False).values("parent")
    )
    entry = Subquery(Judgement.objects.filter(task=OuterRef("task")).values("entry"))
    rows = reviews.annotate(entry=entry).order_by("pk")
    unchanged = [
        (Awaited(*ids), since)
        for *ids, since, then, now in rows.values_list(
            "pk", "action__project", "action", "task", "since", "judgement", "entry"
        )
        if figures_of(now) in (then, {})  # taking a judgement back is not making one
    ]
    if not unchanged:
        return []
    last_heard: dict[int, list[datetime]] = defaultdict(list)
    answers = _answers().filter(task__in=reviews.values("task"))
    for task_id, _, at in answers.values_list("task", "expert").annotate(at=Max("counted_at")):
        last_heard[task_id].append(at)
    return [each for each, since in unchanged if min(last_heard[each.task], default=since) <= since]


def calling_for_judgement(project: Project) -> dict[int, list[int]]:
    """The numbers of the actions, by the id of the task that awaits it."""
    found = defaultdict(list)
    if waiting := awaited([project.pk]):
        numbers = dict(Action.of(project).values_list("pk", "number"))
        for each in waiting:
            found[each.task].append(numbers[each.action])
    return found


def _answers() -> QuerySet[Answer]:
    counting = Answer.objects.filter(kind__in=KINDS, counted__isnull=False, counted_at__isnull=False, replaced=False)
    return counting.filter(expert__excluded_because="").order_by()


def _tasks_with(project: Project, epcs: set[int]) -> set[int]:
    """Where the analyst or any expert names one. The results would be stricter, but may be out of date."""
    entries = Judgement.objects.filter(task__project=project).values_list("task", "entry")
    found = {task_id for task_id, entry in entries if epcs.intersection(load(Entry, entry).mentioned)}
    votes = _answers().filter(expert__project=project, kind="identify").values_list("task", "counted__value__epcs")
    return found | {task_id for task_id, named in votes if epcs.intersection(named or ())}
