"""Writes that are prepared outside the lock, so that making them takes little more than the database's own time."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

from django.core.serializers.json import DjangoJSONEncoder
from django.db import connection, models
from django.utils import timezone

from elicitation.projects import bulk, changes
from elicitation.projects.models import Activity, Project, User

Stored = TypeVar("Stored", bound=models.Model)
Values = Mapping[str, Any]


@dataclass
class _Batch:
    """New rows of one model, of which none points to another."""

    model: Any
    instances: dict[int, models.Model] = field(default_factory=dict)  # by id
    rows: list[list[Any]] = field(default_factory=list)

    @property
    def fields(self) -> list[Any]:
        return [each for each in self.model._meta.concrete_fields if each is not self.model._meta.auto_field]


class Writes:
    """Gather them, `prepare` them, and `make` them inside `changes.changing`.

    Until then a new row has a negative id, by which others may point to it.
    """

    def __init__(self, project: Project, user: User) -> None:
        self.project, self.user = project, user
        self.conditions: list[Callable[[], bool]] = []  # for what can change without counting, as experts' saves do
        self._last_id = 0
        self.real_ids: dict[Any, int] = {}  # of the new rows, once they are made
        self._batches: list[_Batch] = []
        self._changed: dict[models.Model, set[str]] = defaultdict(set)
        self._updates: dict[tuple[Any, tuple[str, ...]], list[list[Any]]] = defaultdict(list)
        self._log: list[tuple[str, str, models.Model | None, str | None, str | None]] = []
        self._first: list[Callable[[], object]] = []
        self._last: list[Callable[[], object]] = []

    def add(self, instance: Stored) -> Stored:
        """It is stored as it stands when the writes are prepared. Unless it has an id, it has a `project`."""
        if instance._meta.auto_field:
            self._last_id = instance.pk = self._last_id - 1
        batch = self._batches[-1] if self._batches else None
        if not batch or batch.model is not type(instance) or getattr(instance, "parent_id", None) in batch.instances:
            self._batches.append(batch := _Batch(type(instance)))
        batch.instances[instance.pk] = instance
        return instance

    def update(self, instance: models.Model, **values: Any) -> None:
        for name, value in values.items():
            setattr(instance, name, value)
        if not instance._state.adding:
            self._changed[instance] |= values.keys()

    def edit(self, action: str, instance: models.Model, values: Values) -> None:
        """As `changes.update`."""
        before = changes.values_of(instance, values)
        self.update(instance, **values)
        self.log(action, instance, before=before, after=values)

    def log(
        self,
        action: str,
        subject: models.Model | None = None,
        *,
        before: Values | None = None,
        after: Values | None = None,
    ) -> None:
        if sides := changes.worth_logging(before, after):
            was, now = (side if side is None else json.dumps(side, cls=DjangoJSONEncoder) for side in sides)
            self._log.append((action, str(subject or ""), subject, was, now))

    def first(self, step: Callable[..., object], *arguments: Any) -> None:
        self._first.append(partial(step, *arguments))

    def then(self, step: Callable[..., object], *arguments: Any) -> None:
        """After the rows and the log."""
        self._last.append(partial(step, *arguments))

    def real_id(self, given: Any) -> Any:
        return self.real_ids.get(given, given)

    def prepare(self) -> None:
        for batch in self._batches:
            fields = batch.fields
            batch.rows = [_row(each, fields) for each in batch.instances.values()]
        for instance, changed in self._changed.items():
            names = tuple(sorted(changed))
            row = _row(instance, map(instance._meta.get_field, names))
            self._updates[type(instance), names].append([*row, instance.pk])

    def make(self) -> None:
        for step in self._first:
            step()
        for batch in self._batches:
            self._insert(batch)
        for (model, names), rows in self._updates.items():
            bulk.update(model, names, rows)
        if self._log:
            columns = "action", "subject", "subject_key", "before", "after"
            shared = {"project": self.project, "username": self.user.username, "at": timezone.now()}
            bulk.insert(Activity, columns, self._entries(), **shared)
        for step in self._last:
            step()

    def drop(self) -> None:
        """Frees the rows at once. Steps point back here, so they would wait for the garbage collector."""
        for held in (self._batches, self._changed, self._updates, self._log, self._last, self.conditions):
            held.clear()

    def _insert(self, batch: _Batch) -> None:
        fields = batch.fields
        for at in (at for at, each in enumerate(fields) if each.is_relation):
            for row in batch.rows:
                row[at] = self.real_id(row[at])
        bulk.insert(batch.model, [each.name for each in fields], batch.rows)
        if batch.model._meta.auto_field:
            # Ids only rise, and nobody else adds to the project while it is locked.
            latest = batch.model._base_manager.filter(project=self.project).order_by("-pk").values_list("pk", flat=True)
            self.real_ids.update(zip(reversed(batch.instances), latest[: len(batch.rows)], strict=True))

    def _entries(self) -> Iterator[Sequence[Any]]:
        for action, name, subject, before, after in self._log:
            key = changes.key_of(subject, self.real_id(subject.pk)) if subject else ""
            yield action, name, key, before, after


def _row(instance: models.Model, fields: Iterable[Any]) -> list[Any]:
    row = []
    for each in fields:
        value = getattr(instance, each.attname)
        if isinstance(each, models.JSONField):
            value = value if value is None else bulk.as_json(value)
        elif not isinstance(value, int | str | None):
            value = each.get_db_prep_save(value, connection)
        row.append(value)
    return row
