"""Which answers count. For each expert and topic it is the one submitted or uploaded last."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import Any

import msgspec
from django.db.models import Count, Exists, OuterRef, Q, QuerySet, TextField
from django.db.models.functions import Cast

from elicitation.projects import asked_failures, rewordings
from elicitation.projects.listed import Numbered, key
from elicitation.projects.models import Project, Task
from elicitation.projects.tree import Tree
from elicitation.questionnaires.models import Answer, Vote
from elicitation.questionnaires.registry import KINDS
from elicitation.typed import Json

Topic = tuple[int, int | None, str, str]  # the expert, task, subject and kind
_TIMES = ("counted_read_at", "saved_at", "counted_at")  # an answer was made on the words of the earliest
_GIVEN = Q(version__gt=0) | Q(counted__isnull=False)


@dataclass
class Counted:
    id: int
    expert_id: int
    task_id: int | None
    subject: str
    kind: str
    round_id: int | None  # None: uploaded
    value: Json
    abstained: bool
    comment: str

    @property
    def topic(self) -> Topic:
        return self.expert_id, self.task_id, self.subject, self.kind


class Copy(msgspec.Struct, gc=False):
    """An answer's `counted`, with the value left for its method to decode."""

    value: msgspec.Raw
    abstained: bool
    comment: str


read_copy = msgspec.json.Decoder(Copy).decode


def history(project: Project, *, with_replaced: bool = False, **filters: Any) -> list[Counted]:
    """Every answer that counts or once did, oldest first. Excluded experts' answers are among them."""
    rows = history_rows(project, with_replaced=with_replaced, **filters)
    return [Counted(*row[:6], **msgspec.json.decode(row[6])) for row in rows]


def history_rows(project: Project, *, with_replaced: bool = False, **filters: Any) -> Iterable[tuple[Any, ...]]:
    """The first six fields of each `Counted`, and then the text of its `Copy`."""
    filters |= {} if with_replaced else {"replaced": False}
    answers = _of(project).filter(counted__isnull=False, **filters).order_by("counted_at", "pk")
    columns = ("pk", "expert_id", "task_id", "subject", "kind", "questionnaire__round_id")
    return answers.values_list(*columns, Cast("counted", TextField()))


def latest(answers: Iterable[Counted]) -> list[Counted]:
    return list({answer.topic: answer for answer in answers}.values())


def in_force(project: Project, **filters: Any) -> list[Counted]:
    return latest(history(project, expert__excluded_because="", **filters))


def never_given(project: Project, given: Iterable[Counted], **filters: Any) -> set[Topic]:
    """The topics that an included expert was asked about in a round that has closed, and has never answered."""
    topics = left_unanswered(project, **filters)
    return topics and topics - {each.topic for each in given}


def left_unanswered(project: Project, **filters: Any) -> set[Topic]:
    """By an included expert, in a closed round or a revealed vote. They may have answered in another."""
    asked = Answer.objects.filter(
        expert__excluded_because="",
        withdrawn=False,
        questionnaire__round__project=project,
        counted__isnull=True,
        **filters,
    )
    topics = asked.order_by().values_list("expert_id", "task_id", "subject", "kind")
    found: set[Topic] = set(topics.filter(questionnaire__round__closed_at__isnull=False))
    revealed = Vote.objects.filter(round__project=project, round__in_room=True, revealed_at__isnull=False)
    if revealed.exists():
        same = {"round": OuterRef("questionnaire__round"), "task": OuterRef("task")}
        found.update(topics.filter(Exists(revealed.filter(**same))))
    return found


def on_other_wording(project: Project, items: Iterable[Numbered], **filters: Any) -> set[int]:
    """The ids of the answers that were given on another name or description than their item has now."""
    now = {str(each.number): (key(each.name), key(each.description)) for each in items}
    given = _of(project).filter(counted__isnull=False, **filters).values_list("pk", "subject", "question")
    return {
        pk
        for pk, subject, question in given
        if question and subject in now and now[subject] != (key(question["title"]), key(question["description"]))
    }


def times_given(project: Project, **filters: Any) -> dict[int, datetime]:
    """By id."""
    rows = _of(project).filter(counted_at__isnull=False, **filters).order_by().values_list("pk", *_TIMES)
    return {pk: min(filter(None, times)) for pk, *times in rows}


def on_reworded_tasks(project: Project, answers: Iterable[Counted]) -> set[int]:
    """The ids of those answers whose task has other words now than when they were given."""
    found = all_on_reworded_tasks(project)
    return found and found & {each.id for each in answers}


def all_on_reworded_tasks(project: Project, **filters: Any) -> set[int]:
    """Likewise, of all the answers that ever counted."""
    if not (wordings := rewordings.History(project, Task)):
        return set()
    tree = Tree(project)
    touched = {each.pk for task in tree.tasks if wordings.has(task) for each in tree.branch(task)}
    given = _of(project).filter(counted_at__isnull=False, task__in=touched).filter(**filters).order_by()
    differs = cache(lambda task_id, time: wordings.task_differs(tree, tree.by_id[task_id], time))
    return {
        pk
        for pk, task_id, *times in given.values_list("pk", "task_id", *_TIMES)
        if differs(task_id, min(filter(None, times)))
    }


def on_other_failures(project: Project, **filters: Any) -> set[int]:
    """The ids of the answers whose task has other failures now than when they were given."""
    if not (history := asked_failures.History(project)).task_ids:
        return set()
    given = _on_failures(project, history.task_ids).filter(counted_at__isnull=False, **filters)
    return {
        pk
        for pk, task_id, *times in given.values_list("pk", "task_id", *_TIMES)
        if history.differs(task_id, min(filter(None, times)))
    }


def given_on_failures(project: Project, task_ids: Collection[int]) -> Counter[int]:
    return Counter(dict(_on_failures(project, task_ids).filter(_GIVEN).values_list("task_id").annotate(Count("pk"))))


def _on_failures(project: Project, task_ids: Collection[int]) -> QuerySet[Answer]:
    kinds = [name for name, kind in KINDS.items() if kind.judges_failures]
    return _of(project).filter(task__in=task_ids, kind__in=kinds).order_by()


def given_by_task(project: Project) -> Counter[int]:
    counts = _of(project).filter(_GIVEN).order_by().values_list("task_id").annotate(Count("pk"))
    return Counter(dict(counts))


def any_given(project: Project) -> bool:
    return _of(project).filter(_GIVEN).exists()


def _of(project: Project) -> QuerySet[Answer]:
    return Answer.objects.filter(expert__project=project)
