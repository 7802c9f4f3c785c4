"""Counts of errors in so many demands."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Max

from elicitation.methods.evidence.analysis import periods
from elicitation.methods.evidence.models import MOST_DEMANDS, Count
from elicitation.projects import changes, lifecycle, listed
from elicitation.projects.models import Project, Task, User
from elicitation.tables import tidy

MOST = 20_000
TOO_MANY = f"A study holds at most {MOST:,} counts. Add short periods together, or remove some counts."
FIELDS = ("errors", "demands", "period", "source", "definition")
LONGEST = {"period": 200, "definition": 2000}
NOT_WHOLE = "Give a whole number: this is a count, not a rate."


class DoubleCount(ValidationError):
    def __init__(self, existing: Count) -> None:
        super().__init__(
            f"C{existing.number} ({existing.errors:,} in {existing.demands:,}) has the same task, period and source, "
            "so the same demands would count twice. Edit that count. If these are other demands, say so in the "
            "period, as in “2024, night shift”."
        )
        self.existing = existing


def add_count(project: Project, user: User, values: Mapping[str, Any]) -> Count:
    """`values` has the `task` itself."""
    with changes.changing(project):
        last = Count.objects.filter(project=project).aggregate(last=Max("number"))["last"] or 0
        count = Count(project=project, number=last + 1, **_tidied(values))
        count.task = _lowest_level(live_task(project, values["task"].pk))
        count.task_title = count.task.title
        _require_sound(count)
        _require_room(project)
        lifecycle.use_method(project, user, "evidence")
        count.save()
        changes.log(project, user, "added the count", count, after=as_logged(count))
        _warn_of_overlap(count)
    return count


def change_count(count: Count, user: User, values: Mapping[str, Any]) -> None:
    """With a `version` among the values, an edit of an older copy is refused, unless it would change nothing."""
    with changes.changing(count.project):
        count.refresh_from_db()
        _require_live_task(count)
        if count.removed:
            raise ValidationError(f"C{count.number} has been removed. Restore it first.")
        if values.get("task", count.task) != count.task:
            raise ValidationError({"task": "A count stays with its task. Remove it, and add one to the other task."})
        wanted, before = _tidied(values) | {"task_title": count.task.title}, as_logged(count)
        if wanted == changes.values_of(count, wanted):
            return
        if values.get("version") not in (None, count.version):
            raise changes.Outdated(
                f"Somebody changed C{count.number} after you opened it. Open it again to see their change."
            )
        vars(count).update(wanted, version=count.version + 1)
        _require_sound(count)
        count.save()
        changes.log(count.project, user, "edited the count", count, before=before, after=as_logged(count))
        _warn_of_overlap(count)


def remove_count(count: Count, user: User) -> None:
    _set_removed(count, user, True)


def restore_count(count: Count, user: User) -> None:
    _set_removed(count, user, False)


def faults(values: Mapping[str, Any]) -> dict[str, str]:
    """Why these will not do as a count, by field."""
    errors, demands, found = values["errors"], values["demands"], {}
    for name, number in (("errors", errors), ("demands", demands)):
        if number is None:
            found[name] = f"Give the number of {name}."
        elif type(number) is not int:
            found[name] = NOT_WHOLE
        elif number < 0:
            found[name] = f"The number of {name} cannot be negative."
        elif number > MOST_DEMANDS:
            found[name] = f"Give at most {MOST_DEMANDS:,} {name}."
    if demands == 0:
        found["demands"] = "With no demands there is nothing to learn. Give how many times the task was done."
    if not found and errors > demands:
        found["errors"] = (
            f"There are more errors ({errors:,}) than demands ({demands:,}). Count each demand once, as failed or not."
        )
    if values["source"] not in ("", *Count.Source.values):
        found["source"] = "Choose records, observation or drill."
    for name, most in LONGEST.items():
        if len(values[name]) > most:
            found[name] = f"Keep this to {most:,} characters. It has {len(values[name]):,}."
    return found


def identity(task_id: int, period: str, source: str) -> tuple[int, str, str]:
    """Two counts that share it are of the same demands."""
    return task_id, periods.key(period), source


def as_logged(count: Count) -> dict[str, Any]:
    return {"task": str(count.task), **changes.values_of(count, FIELDS)}


def counts_by_task(project: Project) -> Counter[int]:
    """So that an edit of the tree which would rename or strand them says so."""
    return Counter(Count.of(project).values_list("task", flat=True))


def live_task(project: Project, task_id: int) -> Task:
    if (task := project.tasks.filter(deleted_at=None, pk=task_id).first()) is None:
        raise ValidationError({"task": f"This project has no task with the id {task_id}, or it has been deleted."})
    return task


def on_a_branch(task: object) -> str:
    return f"“{task}” is a branch: it has subtasks. Give the lowest-level task in which the errors were counted."


def _set_removed(count: Count, user: User, removed: bool) -> None:
    with changes.changing(count.project):
        count.refresh_from_db()
        if count.removed == removed:
            return
        if not removed:
            _require_live_task(count)
            _require_sound(count)
            _require_room(count.project)
        count.removed = removed
        count.save(update_fields=["removed"])
        changes.log(count.project, user, f"{'removed' if removed else 'restored'} the count", count)


def _tidied(values: Mapping[str, Any]) -> dict[str, Any]:
    """Texts are stored as a file's cells are read, so that a table which comes back is found unchanged."""
    tidiers = {"period": listed.one_line, "definition": tidy}
    return {name: tidiers[name](values[name]) if name in tidiers else values[name] for name in FIELDS if name in values}


def _lowest_level(task: Task) -> Task:
    if Task.objects.filter(parent=task, deleted_at=None).exists():
        raise ValidationError({"task": on_a_branch(task)})
    return task


def _require_sound(count: Count) -> None:
    if found := faults(vars(count)):
        raise ValidationError(found)
    own = identity(count.task_id, count.period, count.source)
    for other in Count.objects.filter(task=count.task, source=count.source, removed=False).exclude(number=count.number):
        if identity(other.task_id, other.period, other.source) == own:
            raise DoubleCount(other)


def _warn_of_overlap(count: Count) -> None:
    alike = Count.objects.filter(task=count.task, source=count.source, removed=False).defer("definition")
    if other := periods.overlapping(alike).get(count.number):
        changes.warn(
            f"The periods of C{count.number} and C{other} seem to overlap. If they share demands, those count twice."
        )


def _require_live_task(count: Count) -> None:
    if count.task.deleted_at:
        raise ValidationError(f"The task of C{count.number}, “{count.task}”, has been deleted. Restore it first.")


def _require_room(project: Project) -> None:
    if Count.of(project).count() >= MOST:
        raise ValidationError(TOO_MANY)
