"""The analyst's changes to the failure table."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Max

from elicitation.formatting import count_of, listed
from elicitation.methods.risk.models import Action, Failure, Options
from elicitation.methods.risk.models.failures import TEXTS
from elicitation.projects import asked_failures, changes, lifecycle
from elicitation.projects.models import Project, Task, User
from elicitation.tables import tidy

MOST = 10_000
TOO_MANY = f"A study holds at most {MOST:,} failures. Remove some first, or split the study."
FIELDS = ("guideword", "guideword_list", *TEXTS, "severity", "control_level")


def add(project: Project, user: User, values: dict[str, Any]) -> Failure:
    """`values` has the model's fields, with `task_id`."""
    with changes.changing(project):
        values = {"guideword_list": Options.of(project).guideword_list} | _tidied(values)
        last = Failure.objects.filter(project=project).aggregate(last=Max("number"))["last"] or 0
        failure = Failure(project=project, number=last + 1, **values)
        failure.task = _lowest_level_task(project, values.get("task_id"))
        failure.clean()
        _require_room(project)
        lifecycle.use_method(project, user, "risk")
        with asked_failures.changing(project, user, [failure.task_id]):
            failure.save()
        changes.log(project, user, "added the failure", failure, after=as_logged(failure))
    return failure


def add_once(project: Project, user: User, values: dict[str, Any]) -> Failure:
    """For a form, which may arrive twice: a failure that the task has already, word for word, is not added again."""
    with changes.changing(project):
        return Failure.of(project).filter(**_tidied(values)).first() or add(project, user, values)


def change(failure: Failure, user: User, values: dict[str, Any]) -> None:
    """With a `version` among the values, an edit of an older copy is refused, unless it would change nothing."""
    project = failure.project
    with changes.changing(project):
        failure.refresh_from_db()
        _require_live_task(failure)
        if failure.removed:
            raise ValidationError(f"F{failure.number} has been removed. Restore it first.")
        wanted = _tidied(values)
        if wanted.get("guideword") and not failure.guideword:
            wanted.setdefault("guideword_list", Options.of(project).guideword_list)
        if wanted == changes.values_of(failure, wanted):
            return
        if values.get("version") not in (None, failure.version):
            raise changes.Outdated(f"Somebody changed F{failure.number} after you opened it.")
        before, is_moved = as_logged(failure), wanted.get("task_id", failure.task_id) != failure.task_id
        task_ids = [failure.task_id, wanted.get("task_id", failure.task_id)]
        if is_moved:
            failure.task = _lowest_level_task(project, wanted["task_id"])
        vars(failure).update(wanted, version=failure.version + 1)
        failure.clean()
        with asked_failures.changing(project, user, task_ids):
            failure.save()
        action = "moved the failure" if is_moved else "edited the failure"
        changes.log(project, user, action, failure, before=before, after=as_logged(failure))


def set_removed(failure: Failure, user: User, removed: bool) -> None:
    with changes.changing(failure.project):
        failure.refresh_from_db()
        if not removed:
            _require_live_task(failure)
        if failure.removed == removed:
            return
        if not removed:
            _require_room(failure.project)
        failure.removed = removed
        with asked_failures.changing(failure.project, user, [failure.task_id]):
            failure.save(update_fields=["removed"])
        changes.log(failure.project, user, f"{'removed' if removed else 'restored'} the failure", failure)


def as_logged(failure: Failure) -> dict[str, Any]:
    """What is filled in, in words that still read well once ids and options have changed."""
    values = {
        "task": str(failure.task),
        "guideword": failure.guideword_in_words,
        **changes.values_of(failure, (*TEXTS, "severity")),
        "strongest control": failure.get_control_level_display(),
    }
    return {name: value for name, value in values.items() if value}


def if_tasks_are_deleted(task_ids: list[int]) -> list[str]:
    numbers = Failure.objects.filter(removed=False, task__in=task_ids).values_list("number", flat=True)
    if not numbers:
        return []
    answering = Action.objects.filter(removed=False, status="open", failures__task__in=task_ids).distinct()
    left = listed(f"action {each.number}" for each in answering)
    return [
        f"{count_of(len(numbers), 'failure')} ({listed(f'F{number}' for number in numbers)}) will leave the failure "
        "table and the ranking by risk, until you restore the task." + f" Still open for them: {left}." * bool(left)
    ]


def on_a_branch(task: object) -> str:
    return f"“{task}” is a branch: it has subtasks. Give the lowest-level task in which the failure happens."


def _tidied(values: Mapping[str, Any]) -> dict[str, Any]:
    """Texts are stored as a file's cells are read, so that a table which comes back is found unchanged."""
    kept = {name: tidy(value) if isinstance(value, str) else value for name, value in values.items()}
    kept.pop("version", None)
    return kept | ({"guideword": kept["guideword"].upper()} if "guideword" in kept else {})


def _lowest_level_task(project: Project, task_id: int | None) -> Task:
    tasks = project.tasks.filter(deleted_at=None)
    if (task := tasks.filter(pk=task_id or 0).first()) is None:
        raise ValidationError({"task": f"This project has no task with the id {task_id}, or it has been deleted."})
    if tasks.filter(parent=task).exists():
        raise ValidationError({"task": on_a_branch(task)})
    return task


def _require_live_task(failure: Failure) -> None:
    if failure.task.deleted_at:
        raise ValidationError(f"The task of F{failure.number}, “{failure.task}”, has been deleted. Restore it first.")


def _require_room(project: Project) -> None:
    if Failure.of(project).count() >= MOST:
        raise ValidationError(TOO_MANY)
