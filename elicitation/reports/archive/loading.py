"""An archive's rows into a project that nobody has yet. They are checked outside any lock, and written in between."""

import json
from collections.abc import Callable, Iterator, Mapping
from graphlib import TopologicalSorter
from typing import Any

from django.core.exceptions import ValidationError
from django.db import DEFAULT_DB_ALIAS, connections, models
from msgspec import Raw

from elicitation import typed
from elicitation.projects import bulk, codes, progress, registry
from elicitation.projects.backstage import Draft
from elicitation.projects.models import Project
from elicitation.questionnaires import screens
from elicitation.questionnaires.models import Answer
from elicitation.questionnaires.registry import Kinds
from elicitation.reports.archive import tables, text
from elicitation.runs import packed
from elicitation.runs.registry import analyses_of, whole_snapshot
from elicitation.typed import Json

_AT_ONCE = 5000  # of the rows that hold only keys


def load(draft: Draft, by_label: Mapping[str, Raw], after_stretch: Callable[[], None]) -> None:
    known = tables.by_label()
    new_ids: registry.NewIds = {label: {} for label in known}
    order = TopologicalSorter[str]()
    for label, each in known.items():
        keys = {field.related_model._meta.label_lower for field in tables.fields_of(each) if field.is_relation}
        needed = known.keys() if each.after == ("*",) else keys | set(each.after)
        order.add(label, *(other for other in known if other in needed and other != label))
    done, whole = 0, sum(map(len, by_label.values()))
    for label in filter(by_label.__contains__, order.static_order()):
        table = _Table(draft, known[label], new_ids)
        for stretch in text.stretches(typed.decoded(list[Raw], by_label[label])):
            progress.report("Storing the project, in per cent", 100 * done // whole, 100)
            table.add(stretch)
            done += sum(map(len, stretch))
            after_stretch()
        table.finish()


class _Table:
    def __init__(self, draft: Draft, archived: registry.Archived, new_ids: registry.NewIds) -> None:
        self._draft, self._archived, self._new_ids, self._model = draft, archived, new_ids, archived.model
        self._fields = {field.name: field for field in tables.fields_of(archived)}
        meta = self._model._meta
        self._columns: list[Any] = [field for field in meta.concrete_fields if field is not meta.auto_field]
        self._unparsed = {field.name for field in self._columns if isinstance(field, packed.PackedField)}
        # What can be set only once the table's own new ids are known: each row's old ids, by field.
        self._later: dict[str, list[Any]] = {
            name: [] for name, field in self._fields.items() if field.many_to_many or field.related_model is self._model
        }
        self._own = {field.attname: draft.project.pk for field in self._columns if field.related_model is Project}
        self._old_ids: list[int | None] = []

    def add(self, stretch: list[Raw]) -> None:
        database = connections[DEFAULT_DB_ALIAS]
        rows = [
            [field.get_db_prep_save(values[field.attname], database) for field in self._columns]
            for values in map(self._values, map(self._parsed, stretch))
        ]
        with self._draft.writing():  # in order, so that the new ids keep the order of the old
            bulk.insert(self._model, [field.name for field in self._columns], rows)

    def finish(self) -> None:
        own = self._model._default_manager.filter(**{self._archived.project_lookup: self._draft.project})
        made = list(own.order_by("pk").values_list("pk", flat=True))
        pairs = zip(self._old_ids, made, strict=True)
        self._new_ids[self._model._meta.label_lower] |= {old: new for old, new in pairs if old is not None}
        for name, old_ids in self._later.items():
            field, of_rows = self._fields[name], zip(made, old_ids, strict=True)
            if field.many_to_many:
                links = [(pk, self._new_id(field, old)) for pk, olds in of_rows for old in dict.fromkeys(olds or ())]
                names = [field.m2m_field_name(), field.m2m_reverse_field_name()]
                for some in _portions(links):
                    with self._draft.writing():
                        bulk.insert(field.remote_field.through, names, some)
            else:
                for some in _portions([(self._new_id(field, old), pk) for pk, old in of_rows if old is not None]):
                    with self._draft.writing():
                        bulk.update(self._model, [name], some)

    def _parsed(self, row: Raw) -> Json:
        if not self._unparsed:
            return dict(json.loads(bytes(row)).items())
        members = typed.members_of(row)
        for name in self._unparsed:
            typed.members_of(members[name])  # refuses anything but an object
        return {name: each if name in self._unparsed else json.loads(bytes(each)) for name, each in members.items()}

    def _values(self, row: Json) -> Json:
        self._old_ids.append(row.get("id"))
        for name, old_ids in self._later.items():
            old_ids.append(row.get(name))
        values: Json = dict(self._own)
        for name, value in row.items():
            field = self._fields[name]
            if name in self._unparsed:
                values[name] = value
            elif name not in self._later and not isinstance(field, models.AutoField):
                values[field.attname] = self._new_id(field, value) if field.is_relation else _checked(field, value)
        if self._model.clean is not models.Model.clean:
            self._model(**values).clean()
        if self._archived.relink:
            instance = self._model(**values)
            self._archived.relink(instance, self._new_ids)
            return vars(instance)
        return values | {field.attname: field.get_default() for field in self._columns if field.attname not in values}

    def _new_id(self, field: Any, old_id: int | None) -> int | None:
        """Only ever an id made by this import, so that an archive cannot point into another project."""
        return None if old_id is None else self._new_ids[field.related_model._meta.label_lower][old_id]


def _portions(rows: list[Any]) -> Iterator[list[Any]]:
    return (rows[start : start + _AT_ONCE] for start in range(0, len(rows), _AT_ONCE))


def _checked(field: Any, value: Any) -> Any:
    try:
        value = field.to_python(value)
        field.run_validators(value)
    except ValidationError as error:
        raise ValidationError({f"{field.model._meta.verbose_name} {field.verbose_name}": error.messages}) from error
    return value


def try_out(project: Project) -> None:
    """Reads what was loaded as the pages will, so that a bad archive is refused now and breaks no page later."""
    progress.report("Checking the project")
    for task in project.tasks.filter(deleted_at=None).select_related("parent"):
        above = task.parent.key if task.parent and task.parent.deleted_at is None else None
        if codes.key(codes.cleaned(task.code)) != task.key or codes.parent(task.key) != above:
            raise ValueError(f"task {task.code} is out of place")
    kinds = Kinds(project)
    for answer in Answer.objects.filter(expert__project=project).order_by().iterator(500):
        screens.in_words(kinds[answer.kind], answer)
    for analysis in analyses_of(project):
        whole_snapshot(analysis, project)
    for method in registry.methods_of(project):
        method.checklist(project)
