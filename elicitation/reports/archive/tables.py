"""Which tables and fields an archive has, and a project's rows as its text."""

import json
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import Any

from django.db.models import QuerySet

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
        for place, (label, archived) in enumerate(by_label().items()):
            progress.report("Reading the project's tables", place, len(registry.ARCHIVED))
            yield f'{", " * bool(place)}"{label}": ['.encode()
            yield from _rows(archived, project)
            yield b"]"
        yield b"}}"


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
