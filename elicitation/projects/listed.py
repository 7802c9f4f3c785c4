"""A method's lists of named things, such as factors or positions. The method is the model's app."""

from collections.abc import Iterable
from typing import Any, ClassVar, Generic, Self, TypeVar

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Max

from elicitation.projects import changes, lifecycle
from elicitation.projects.models import Project, User
from elicitation.projects.writes import Writes
from elicitation.tables import tidy
from elicitation.tables.names import name_key

MAX_NAME = 200


class Numbered(models.Model):
    """Answers refer to it by its number. It is hidden rather than deleted, so no number is used twice."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    number = models.PositiveIntegerField()
    name = models.CharField(max_length=MAX_NAME)
    description = models.TextField(blank=True, max_length=2000)
    removed = models.BooleanField(default=False)
    version = models.PositiveIntegerField(default=1)

    most: ClassVar[int] = 1000

    class Meta:
        abstract = True
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_%(class)s_a_number")]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def of(cls, project: Project) -> models.QuerySet[Self]:
        return cls._default_manager.filter(project=project, removed=False)


Item = TypeVar("Item", bound=Numbered)


def one_line(text: str) -> str:
    return " ".join(tidy(text).split())


def key(name: str) -> str:
    return name_key(name)


def add(model: type[Item], project: Project, user: User, values: dict[str, Any]) -> Item:
    values = {name: value for name, value in values.items() if name != "version"}  # which only an edit has
    with changes.changing(project):
        lifecycle.use_method(project, user, model._meta.app_label)
        last = model._default_manager.filter(project=project).aggregate(last=Max("number"))["last"] or 0
        item = model(project=project, number=last + 1, **values)
        item.name = _free_name(item, item.name)
        _require_room(item)
        item.save()
        changes.log(project, user, f"added the {_noun(item)}", item, after=values)
    return item


class Additions(Generic[Item]):
    """As `add`, for many items, among prepared writes."""

    def __init__(self, model: type[Item], writes: Writes) -> None:
        self._model, self._writes = model, writes
        self.stored = list(model._default_manager.filter(project=writes.project))  # removed ones too
        self._names = [each.name for each in self.stored if not each.removed]
        self._last = max((each.number for each in self.stored), default=0)

    def add(self, values: dict[str, Any]) -> Item:
        self._last += 1
        item = self._model(project=self._writes.project, number=self._last, **values)
        item.name = _free_name(item, item.name, self._names)
        _require_room(item, len(self._names))
        self._names.append(item.name)
        self._writes.log(f"added the {_noun(item)}", self._writes.add(item), after=values)
        return item


def reload(item: Numbered, version: int | None) -> None:
    """Refuses an edit that was made from an older copy. The caller holds the project's lock."""
    item.refresh_from_db()
    if item.removed:
        raise ValidationError(f"“{item}” has been removed. Restore it first.")
    if version not in (None, item.version):
        raise changes.Outdated(f"Somebody changed “{item}” after you opened it. Open it again to see their change.")


def change(item: Numbered, user: User, values: dict[str, Any], verb: str = "edited") -> None:
    """The caller is inside `changes.changing`."""
    if "name" in values:
        values = values | {"name": _free_name(item, values["name"])}
    if values != changes.values_of(item, values):
        changes.update(item.project, user, f"{verb} the {_noun(item)}", item, values)
        item.version += 1
        item.save(update_fields=["version"])


def set_removed(item: Numbered, user: User, removed: bool) -> None:
    with changes.changing(item.project):
        item.refresh_from_db()
        if item.removed == removed:
            return
        if not removed:
            _free_name(item, item.name)
            _require_room(item)
        item.removed = removed
        item.save(update_fields=["removed"])
        changes.log(item.project, user, f"{'removed' if removed else 'restored'} the {_noun(item)}", item)


def _free_name(item: Numbered, wanted: str, others: Iterable[str] | None = None) -> str:
    name = one_line(wanted)
    if not 0 < len(name) <= MAX_NAME:
        raise ValidationError({"name": f"Give a name of 1 to {MAX_NAME} characters."})
    if others is None:
        others = item.of(item.project).exclude(pk=item.pk).values_list("name", flat=True)
    own = key(name)
    for other in others:
        if key(other) == own:
            raise ValidationError({"name": f"“{other}” is already on the list. Give each a name of its own."})
    return name


def _require_room(item: Numbered, count: int | None = None) -> None:
    if (item.of(item.project).count() if count is None else count) >= item.most:
        raise ValidationError(f"A study holds at most {item.most:,} {_noun(item)}s. Remove one first.")


def _noun(item: Numbered) -> str:
    return str(item._meta.verbose_name)
