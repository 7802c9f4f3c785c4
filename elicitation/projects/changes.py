"""How every change to a project is made: one at a time, whole or not at all, and on the record."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models, transaction
from django.dispatch import Signal

from elicitation.projects import transactions
from elicitation.projects.models import Activity, Project, User

# Sent with `project` at the end of a change, inside its transaction.
project_changed = Signal()

_Side = Mapping[str, Any] | None
_under_way: ContextVar[int | None] = ContextVar("project_being_changed", default=None)
_warnings: ContextVar[list[str] | None] = ContextVar("warnings_of_request", default=None)


class NeedsConfirmation(Exception):
    """The change is allowed, but has consequences that the user must see first."""

    def __init__(self, consequences: Sequence[str]) -> None:
        super().__init__(" ".join(consequences))
        self.consequences = list(consequences)


class Outdated(ValidationError):
    """Somebody else changed the thing after the user loaded it."""


def confirm(consequences: Sequence[str], confirmed: bool) -> None:
    if consequences and not confirmed:
        raise NeedsConfirmation(consequences)


def warn(text: str) -> None:
    """For a REST reply, which has no page before it to carry the warning."""
    if (gathered := _warnings.get()) is not None:
        gathered.append(text)


@contextmanager
def gathering_warnings() -> Iterator[list[str]]:
    gathered: list[str] = []
    marker = _warnings.set(gathered)
    try:
        yield gathered
    finally:
        _warnings.reset(marker)


def confirm_rewording(consequences: Sequence[str], confirmed: bool) -> None:
    """A script that always confirms must still hear of it, in the first consequence."""
    confirm(consequences, confirmed)
    warn(consequences[0])


@contextmanager
def locked(project: Project, *, counts: bool = True) -> Iterator[None]:
    """A transaction during which nobody else changes the project, or on SQLite anything at all. So keep it short."""
    with transaction.atomic():
        Project.with_deleted.filter(pk=project.pk).update(change_count=models.F("change_count") + int(counts))
        yield


def count_so_far(project: Project) -> int:
    """What was read from the project still holds while this stays the same. Experts' unsubmitted saves do not count.

    It includes the change under way.
    """
    return Project.with_deleted.values_list("change_count", flat=True).get(pk=project.pk)


def has_changed_since(project: Project, count: int) -> bool:
    """Inside `changing`, which itself counts as one. A caller who held the lock all along has missed nothing."""
    return count_so_far(project) > count + 1


@contextmanager
def changing(project: Project, *, dry_run: bool = False) -> Iterator[None]:
    """Like `locked`, for a change that bears on questions or results. Nested changes count as one.

    A dry run makes the change and takes it back, so that a preview cannot differ from the real thing.
    """
    if _under_way.get() == project.pk:
        yield
        return
    marker = _under_way.set(project.pk)
    try:
        with transactions.rehearsing(project.pk) if dry_run else nullcontext(), locked(project):
            yield
            if not dry_run:
                project_changed.send(Project, project=project)
    finally:
        _under_way.reset(marker)


def log(
    project: Project,
    user: User | None,
    action: str,
    subject: models.Model | None = None,
    *,
    before: Mapping[str, Any] | None = None,
    after: Mapping[str, Any] | None = None,
) -> None:
    if not (sides := worth_logging(before, after)):
        return
    before, after = sides
    Activity.objects.create(
        project=project,
        username=user.username if user else "",
        action=action,
        subject=str(subject or ""),
        subject_key=key_of(subject) if subject else "",
        before=before,
        after=after,
    )


def worth_logging(before: _Side, after: _Side) -> tuple[_Side, _Side] | None:
    """Of two sides, only what differs; None if nothing does."""
    if before is None or after is None:
        return before, after
    changed = [name for name in {**before, **after} if before.get(name) != after.get(name)]
    was, now = ({name: side.get(name) for name in changed} for side in (before, after))
    return (was, now) if changed else None


def key_of(subject: models.Model, pk: int | None = None) -> str:
    return f"{subject._meta.label_lower}:{pk or subject.pk}"


def values_of(instance: models.Model, names: Iterable[str]) -> dict[str, Any]:
    return {name: getattr(instance, name) for name in names}


def update(project: Project, user: User | None, action: str, instance: models.Model, values: Mapping[str, Any]) -> None:
    """Sets fields and logs what they were. The caller holds the project's lock."""
    instance.refresh_from_db()
    before = values_of(instance, values)
    for name, value in values.items():
        setattr(instance, name, value)
    instance.save(update_fields=list(values))
    log(project, user, action, instance, before=before, after=values)


def relink_subject(entry: Activity, new_ids: Mapping[str, Mapping[int, int]]) -> None:
    label, _, old_id = entry.subject_key.partition(":")
    new_id = new_ids.get(label, {}).get(int(old_id)) if old_id.isdecimal() else None
    entry.subject_key = f"{label}:{new_id}" if new_id else ""
