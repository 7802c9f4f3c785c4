"""Which tables and fields an archive has, and a project's rows as its text."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any

from django.db.models import QuerySet
from msgspec import Raw

from elicitation.projects import changes, progress, registry, transactions
from elicitation.projects.models import Project
from elicitation.runs import packed

PROJECT_FIELDS = ("name", "description", "caveat", "methods", "anonymous")


def by_label() -> dict[str, registry.Archived]:
    return {each.model._meta.label_lower: each for each in registry.ARCHIVED}


def fields_of(archived: registry.Archived) -> list[Any]:
    meta = archived.model._meta
    return [field for field in (*meta.concrete_fields, *meta.many_to_many) if field.name not in archived.secret_fields]


def of_project(project: Project) -> Iterator[bytes]:
    """An object with its `project` and `tables`, as they all stood at one moment. Use it up before any write."""
    with transactions.reading():
        project.refresh_from_db()
        own = changes.values_of(project, (*PROJECT_FIELDS, *Project.TEXTS))
        yield f'{{"project": {_as_written(own)}, "tables": {{'.encode()
        known, reshaped = by_label(), _reshaped(project)
        for place, label in enumerate(labels := known | reshaped):
            progress.report("Reading the project's tables", place, len(labels))
            yield f'{", " * bool(place)}"{label}": ['.encode()
            if label in reshaped:
                yield ", ".join(map(_as_written, reshaped[label])).encode()
            else:
                yield from _rows(known[label], project)
            yield b"]"
        yield b"}}"


def as_stored_today(given: Mapping[str, Raw]) -> dict[str, Raw]:
    """An archive's tables, in the form of today's models."""
    found = dict(given)
    for each in registry.RESHAPED:
        taken = {label: json.loads(bytes(found.pop(label, b"[]"))) for label in each.labels}
        found |= {label: Raw(_as_written(rows).encode()) for label, rows in each.on_import(taken).items()}
    return found


def _reshaped(project: Project) -> registry.Tables:
    def rows(label: str) -> Any:
        archived = by_label().get(label)
        return json.loads(b"".join([b"[", *_rows(archived, project), b"]"])) if archived else []

    exported = (each.on_export({label: rows(label) for label in each.labels}) for each in registry.RESHAPED)
    return {label: own for tables in exported for label, own in tables.items()}


def _rows(archived: registry.Archived, project: Project) -> Iterator[bytes]:
    fields = [field for field in fields_of(archived) if field.related_model is not Project]
    rows = archived.model._default_manager.filter(archived.only, **{archived.project_lookup: project}).order_by("pk")
    unparsed = [field.name for field in fields if isinstance(field, packed.PackedField)]
    plain = [field.name for field in fields if not field.many_to_many and field.name not in unparsed]
    linked = {field.name: _links(rows, field.name) for field in fields if field.many_to_many}
    for place, (*values, pk) in enumerate(rows.values_list(*plain, "pk").iterator(100)):
        row = dict(zip(plain, values, strict=True)) | {name: links[pk] for name, links in linked.items()}
        yield (", " * bool(place) + _as_written(row)[:-1]).encode()
        for name in unparsed:
            yield f', "{name}": '.encode()
            yield packed.json_of(rows.filter(pk=pk), name)
        yield b"}"


def _links(rows: QuerySet[Any], name: str) -> dict[int, list[int]]:
    links = defaultdict(list)
    for pk, other in sorted(rows.filter(**{f"{name}__isnull": False}).values_list("pk", name)):
        links[pk].append(other)
    return links


def _as_date(value: object) -> str:
    if not isinstance(value, date):
        raise TypeError(f"An archive cannot hold {type(value).__name__}.")
    return value.isoformat()


_as_written = json.JSONEncoder(ensure_ascii=False, allow_nan=False, default=_as_date).encode
