"""A whole project as one JSON file, with no secrets, and its way into any installation.

Tables and fields are those of the archived models. A later version may add either, with a default. To rename or
remove one, it must raise FORMAT_VERSION and convert the older form in `read`.
"""

import gzip
import hashlib
import json
import zlib
from collections.abc import Callable, Iterator
from datetime import date
from graphlib import TopologicalSorter
from typing import IO, Any

from django.core.exceptions import ObjectDoesNotExist, ValidationError
from django.db import DatabaseError, models, transaction

from elicitation import VERSION
from elicitation.projects import changes, codes, lifecycle, registry
from elicitation.projects.models import Project, User
from elicitation.questionnaires import screens
from elicitation.questionnaires.models import Answer
from elicitation.questionnaires.registry import Kinds
from elicitation.runs.registry import analyses_of, whole_snapshot
from elicitation.typed import Json

FORMAT, FORMAT_VERSION = "hra-panel-archive", 1
MAX_BYTES = 500 * 2**20  # of an upload, unpacked: reading takes several times as much memory
_GZIP = b"\x1f\x8b"
_PROJECT_FIELDS = ("name", "description", "caveat", "methods", "anonymous")
_DAMAGE = (
    ValueError,
    TypeError,
    LookupError,
    AttributeError,
    ArithmeticError,
    RecursionError,
    DatabaseError,
    ObjectDoesNotExist,
)


def write(project: Project) -> bytes:
    content = _content(project)
    head = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "program_version": VERSION,
        "checksum": _checksum(content),
    }
    return b"".join(piece.encode() for piece in _pieces(head | content, _as_written, depth=3))


def write_packed(project: Project) -> bytes:
    return gzip.compress(write(project), compresslevel=6)


def duplicate(project: Project, user: User) -> Project:
    return read(_content(project), user, f"{project.name[:190]} (copy)")


def _content(project: Project) -> Json:
    with changes.locked(project):
        project.refresh_from_db()
        return {
            "project": changes.values_of(project, _PROJECT_FIELDS),
            "tables": {each.model._meta.label_lower: list(_rows(each, project)) for each in registry.ARCHIVED},
        }


def read(archive: Json, user: User, name: str | None = None) -> Project:
    """Makes a new project, all or nothing, whose only member is the user and whose experts have new links."""
    try:
        with transaction.atomic():
            values = {field: archive["project"][field] for field in _PROJECT_FIELDS} | ({"name": name} if name else {})
            Project(**values).clean_fields(["deleted_at"])
            unknown = (set(values["methods"]) - set(registry.METHODS)) | (archive["tables"].keys() - _by_label().keys())
            if unknown or not values["methods"]:
                raise ValueError(f"this version does not know {', '.join(sorted(unknown)) or 'its method'}")
            project = lifecycle.create_bare(user, **values)
            project.activity.all().delete()  # the archive brings the project's own history
            with changes.changing(project):
                _load(project, archive["tables"])
                changes.log(project, user, "imported the project", project)
                _try_out(project)
    except (ValidationError, *_DAMAGE) as error:
        raise ValidationError({"file": f"The archive is damaged, or from a later version: {error!s:.300}"}) from error
    return project


def _by_label() -> dict[str, registry.Archived]:
    return {each.model._meta.label_lower: each for each in registry.ARCHIVED}


def _fields(archived: registry.Archived) -> list[Any]:
    meta = archived.model._meta
    return [field for field in (*meta.concrete_fields, *meta.many_to_many) if field.name not in archived.secret_fields]


def _rows(archived: registry.Archived, project: Project) -> Iterator[Json]:
    fields = [field for field in _fields(archived) if field.related_model is not Project]
    rows = archived.model._default_manager.filter(archived.only, **{archived.project_lookup: project}).order_by("pk")
    for row in rows.prefetch_related(*(field.name for field in fields if field.many_to_many)):
        yield {field.name: _plain(field.value_from_object(row), field) for field in fields}


def _plain(value: Any, field: Any) -> Any:
    if field.many_to_many:
        return sorted(each.pk for each in value)
    return value.isoformat() if isinstance(value, date) else value


def _checksum(content: Json) -> str:
    """Of the values, so that a tool may reformat the file, even writing 1.0 as 1."""
    digest = hashlib.sha256()
    for piece in _pieces([content["project"], content["tables"]], _as_summed, depth=3, order=sorted):
        digest.update(piece.encode())
    return digest.hexdigest()


def _as_written(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False)


def _as_summed(value: Any) -> str:
    return json.dumps(json.loads(json.dumps(value, allow_nan=False), parse_int=float), sort_keys=True)


def _pieces(value: Any, dump: Callable[[Any], str], depth: int, order: Callable[..., Any] = list) -> Iterator[str]:
    """What `dump` would give, a row at a time, which spares whole copies of a large archive."""
    if not depth or not isinstance(value, dict | list):
        yield dump(value)
        return
    is_list = isinstance(value, list)
    yield "[" if is_list else "{"
    for place, key in enumerate(range(len(value)) if is_list else order(value)):
        yield ", " * bool(place) + ("" if is_list else f"{dump(key)}: ")
        yield from _pieces(value[key], dump, depth - 1, order)
    yield "]" if is_list else "}"


def _unpacked(file: IO[bytes], any_size: bool) -> bytes:
    is_packed = file.read(len(_GZIP)) == _GZIP
    file.seek(0)
    content = (gzip.GzipFile(fileobj=file, mode="rb") if is_packed else file).read(-1 if any_size else MAX_BYTES + 1)
    if len(content) > MAX_BYTES and not any_size:
        cause = (
            f"The archive holds more than the {MAX_BYTES // 2**20} MB that an upload may. Whoever runs this site can "
            "import it on the server, with `hra import_archive`."
        )
        raise ValidationError({"file": cause})
    return content


def opened(file: IO[bytes], any_size: bool = False) -> Json:
    """Takes `archive.json`, or the same packed by gzip."""

    def refusal(cause: str) -> ValidationError:
        return ValidationError({"file": cause})

    try:
        archive = json.loads(_unpacked(file, any_size))
    except (ValueError, RecursionError, EOFError, gzip.BadGzipFile, zlib.error):
        raise refusal(
            "This file is not JSON, or is cut short. Choose the archive.json that a project exported."
        ) from None
    if not isinstance(archive, dict) or archive.get("format") != FORMAT:
        raise refusal("This is not an HRA Panel archive. Choose the archive.json that a project exported.")
    if archive.get("format_version") != FORMAT_VERSION:
        found = f"{archive.get('format_version')!s:.20}"
        raise refusal(
            f"The archive has format version {found}, and this site reads {FORMAT_VERSION}. Upgrade the site."
        )
    try:
        is_intact = archive.get("checksum") == _checksum(archive)
    except _DAMAGE:
        is_intact = False
    if not is_intact:
        raise refusal("The archive was changed or damaged after it was exported. Export it again.")
    return archive


def _load(project: Project, tables: Json) -> None:
    by_label = _by_label()
    new_ids: registry.NewIds = {label: {} for label in by_label}
    order = TopologicalSorter[str]()
    for label, each in by_label.items():
        keys = {field.related_model._meta.label_lower for field in _fields(each) if field.is_relation}
        needed = by_label.keys() if each.after == ("*",) else keys | set(each.after)
        order.add(label, *(other for other in by_label if other in needed and other != label))
    for label in order.static_order():
        _load_table(project, by_label[label], tables.get(label, []), new_ids)


def _load_table(project: Project, archived: registry.Archived, rows: list[Json], new_ids: registry.NewIds) -> None:
    model, fields = archived.model, {field.name: field for field in _fields(archived)}
    manager, own_ids = model._default_manager, new_ids[model._meta.label_lower]
    later = {name: field for name, field in fields.items() if field.many_to_many or field.related_model is model}
    made = []
    for row in rows:
        instance = model(**{name: project for name, field in fields.items() if field.related_model is Project})
        for name, value in row.items():
            field = fields[name]
            if name not in later and not isinstance(field, models.AutoField):
                setattr(
                    instance,
                    field.attname,
                    _new_id(field, value, new_ids) if field.is_relation else _checked(field, value),
                )
        if archived.relink:
            archived.relink(instance, new_ids)
        made.append(instance)
    manager.bulk_create(made, batch_size=200)  # in order, so that the new ids keep the order of the old
    own_ids |= {row["id"]: instance.pk for row, instance in zip(rows, made, strict=True) if "id" in row}
    for name, field in later.items():
        for row, instance in zip(rows, made, strict=True):
            if not field.many_to_many:
                setattr(instance, field.attname, _new_id(field, row.get(name), new_ids))
            elif row.get(name):
                getattr(instance, name).set([_new_id(field, old, new_ids) for old in row[name]])
        if not field.many_to_many:
            manager.bulk_update(made, [name], batch_size=200)


def _new_id(field: Any, old_id: int | None, new_ids: registry.NewIds) -> int | None:
    """Only ever an id made by this import, so that an archive cannot point into another project."""
    return None if old_id is None else new_ids[field.related_model._meta.label_lower][old_id]


def _checked(field: Any, value: Any) -> Any:
    value = field.to_python(value)
    field.run_validators(value)
    return value


def _try_out(project: Project) -> None:
    """Reads what was loaded as the pages will, so that a bad archive is refused now and breaks no page later."""
    for task in project.tasks.filter(deleted_at=None).select_related("parent"):
        above = task.parent.key if task.parent and task.parent.deleted_at is None else None
        if codes.key(codes.cleaned(task.code)) != task.key or codes.parent(task.key) != above:
            raise ValueError(f"task {task.code} is out of place")
    kinds = Kinds(project)
    for answer in Answer.objects.filter(expert__project=project):
        screens.in_words(kinds[answer.kind], answer)
    for analysis in analyses_of(project):
        whole_snapshot(analysis, project)
    for method in registry.methods_of(project):
        method.checklist(project)
