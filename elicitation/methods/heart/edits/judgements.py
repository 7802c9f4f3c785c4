"""Storing the analyst's own judgements."""

from collections import Counter
from collections.abc import Container

from django.core.exceptions import ValidationError
from django.db.models import QuerySet

from elicitation.methods.heart.inputs.entry import Entry
from elicitation.methods.heart.models import Judgement
from elicitation.projects import changes
from elicitation.projects.models import Project, Task, User
from elicitation.typed import dump, load, replace


def of_task(task: Task) -> tuple[Entry, int]:
    """The entry, and its version."""
    stored = Judgement.objects.filter(task=task).first() or Judgement()
    return load(Entry, stored.entry), stored.version


def of_project(project: Project) -> dict[int, Judgement]:
    return {each.pk: each for each in Judgement.objects.filter(task__project=project)}


def count_by_task(project: Project) -> Counter[int]:
    return Counter(_given(project).values_list("task_id", flat=True))


def any_among(project: Project, task_ids: Container[int]) -> bool:
    given = _given(project).values_list("task_id", "entry")
    return any(task_id in task_ids and load(Entry, entry) != Entry() for task_id, entry in given)


def has_panel(task: Task) -> bool:
    return task.answers.filter(counted__isnull=False, replaced=False).exists()


def save(task: Task, user: User, entry: Entry, version: int | None = None) -> None:
    """Replaces the entry; a blank one takes it back."""
    with changes.changing(task.project):
        if task.children.filter(deleted_at=None).exists():
            raise ValidationError("Only lowest-level tasks are assessed, and this one has subtasks.")
        before, stored_version = of_task(task)
        if entry == before:
            return
        if version not in (None, stored_version):
            raise changes.Outdated("Someone else changed this judgement after you opened it.")
        if has_panel(task) and _overrides(entry) and not (entry.reason or entry.notes):
            raise ValidationError({"reason": "The panel has answered on this task. Say why you override it."})
        Judgement.objects.update_or_create(task=task, defaults={"entry": dump(entry), "version": stored_version + 1})
        changes.log(task.project, user, "judged the task", task, before=dump(before), after=dump(entry))


def _given(project: Project) -> QuerySet[Judgement]:
    return Judgement.objects.filter(task__project=project).exclude(entry={})


def _overrides(entry: Entry) -> bool:
    return replace(entry, hours=None, extra_people=None) != Entry()
