"""A whole project as one JSON file, with no secrets, and its way into any installation.

Tables and fields are those of the archived models. A later version may add either, with a default. To rename or
remove one, it must keep the released form by a `registry.Reshaped`, or raise FORMAT_VERSION.
"""

import gzip
import hashlib
import io
import json
import zlib
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from functools import partial
from typing import IO, Any

import msgspec
from django.core.exceptions import ObjectDoesNotExist, ValidationError
from django.db import DatabaseError

from elicitation import VERSION, typed
from elicitation.projects import backstage, changes, progress, registry, transactions
from elicitation.projects.models import Project, User
from elicitation.questionnaires import rounds
from elicitation.reports.archive import loading, tables, text
from elicitation.reports.archive.text import Mapped

FORMAT, FORMAT_VERSION = "hra-panel-archive", 1
MAX_BYTES = 500 * 2**20  # of an upload, unpacked
_GZIP = b"\x1f\x8b"
_GZIP_FRAME = 16 + zlib.MAX_WBITS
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


def pieces(project: Project) -> Iterator[bytes]:
    """`archive.json`. The database has been read by the time of the first piece."""
    content = Mapped(tables.of_project(project))
    head = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "program_version": VERSION,
        "checksum": _checksum(content),
    }
    yield f"{json.dumps(head)[:-1]}, ".encode()
    yield from content.pieces(start=len("{"))


def packed_pieces(project: Project) -> Iterator[bytes]:
    """`archive.json.gz`."""
    packer = zlib.compressobj(6, wbits=_GZIP_FRAME)
    yield from map(packer.compress, pieces(project))
    yield packer.flush()


def write(project: Project) -> bytes:
    return _joined(pieces(project))


def write_packed(project: Project) -> bytes:
    return _joined(packed_pieces(project))


def _joined(parts: Iterator[bytes]) -> bytes:
    whole = io.BytesIO()  # `join` would hold everything twice
    whole.writelines(parts)
    return whole.getvalue()


def duplicate(project: Project, user: User) -> Project:
    return read(Mapped(tables.of_project(project)), user, f"{project.name[:190]} (copy)")


def made_apart(create: Callable[[User], Project], user: User) -> Project:
    """What `create` would make in one long transaction. It is rehearsed, and then copied in short ones."""
    with transactions.rehearsing(None):
        content = Mapped(tables.of_project(create(user)))
    with backstage.drafting(_value(content, "project")) as draft:
        loading.load(draft, _tables(content), content.forget)
        with changes.changing(draft.project):
            draft.hand_to(user)
    return draft.project


def read(archive: Mapped, user: User, name: str | None = None, *, dry_run: bool = False) -> Project:
    """Makes a new project, all or nothing, whose only member is the user and whose experts have new links."""
    try:
        given, by_label = _value(archive, "project"), _tables(archive)
        values = {field: given[field] for field in tables.PROJECT_FIELDS} | ({"name": name} if name else {})
        values |= {field: given[field] for field in Project.TEXTS if field in given}  # an older archive lacks them
        Project(**values).clean_fields(["deleted_at"])
        unknown = (set(values["methods"]) - set(registry.METHODS)) | (by_label.keys() - tables.by_label().keys())
        if unknown or not values["methods"]:
            raise ValueError(f"this version does not know {', '.join(sorted(unknown)) or 'its method'}")
        with transactions.rehearsing(None) if dry_run else nullcontext(), backstage.drafting(values) as draft:
            loading.load(draft, by_label, archive.forget)
            loading.try_out(draft.project)
            with changes.changing(draft.project, dry_run=dry_run):
                draft.hand_to(user)
                changes.log(draft.project, user, "imported the project", draft.project)
                if dry_run:
                    rounds.follow_change(draft.project)  # as a real change would, for it can come upon damage
    except (ValidationError, *_DAMAGE) as error:
        raise _refusal(f"The archive is damaged, or from a later version: {_in_words(error):.300}") from error
    return draft.project


def opened(file: IO[bytes], any_size: bool = False) -> Mapped:
    """Takes `archive.json`, or the same packed by gzip."""
    progress.report("Opening the archive")
    try:
        archive = Mapped(text.as_utf_8(_unpacked(file, any_size)))
        name, version = _value(archive, "format"), _value(archive, "format_version")
    except msgspec.ValidationError:  # not an object
        name = version = None
    except (ValueError, RecursionError, EOFError, gzip.BadGzipFile, zlib.error):
        cause = "This file is not JSON, or is cut short. Choose the archive.json that a project exported."
        raise _refusal(cause) from None
    if name != FORMAT:
        raise _refusal("This is not an HRA Panel archive. Choose the archive.json that a project exported.")
    if version != FORMAT_VERSION:
        raise _refusal(
            f"The archive has format version {version!s:.20}, and this site reads {FORMAT_VERSION}. Upgrade the site."
        )
    try:
        is_intact = _value(archive, "checksum") == _checksum(archive)
    except _DAMAGE:
        is_intact = False
    if not is_intact:
        raise _refusal("The archive was changed or damaged after it was exported. Export it again.")
    return archive


def _unpacked(file: IO[bytes], any_size: bool) -> Iterator[bytes]:
    is_packed = file.read(len(_GZIP)) == _GZIP
    file.seek(0)
    source, size = gzip.GzipFile(fileobj=file, mode="rb") if is_packed else file, 0
    for piece in iter(partial(source.read, 2**20), b""):
        size += len(piece)
        if size > MAX_BYTES and not any_size:
            raise _refusal(
                f"The archive holds more than the {MAX_BYTES // 2**20} MB that an upload may. Whoever runs this site "
                "can import it on the server, with `hra import_archive`."
            )
        yield piece


def _tables(archive: Mapped) -> dict[str, msgspec.Raw]:
    return tables.as_stored_today(typed.members_of(archive.members["tables"]))


def _value(archive: Mapped, name: str) -> Any:
    return json.loads(bytes(archive.members[name])) if name in archive.members else None


def _checksum(content: Mapped) -> str:
    """Of the list of its `project` and its `tables`."""
    digest = hashlib.sha256(b"[")
    for name, ending in (("project", b", "), ("tables", b"]")):
        for piece in text.as_summed(content.members[name]):
            progress.report("Working out the checksum")
            digest.update(piece)
            content.forget()
        digest.update(ending)
    return digest.hexdigest()


def _in_words(error: Exception) -> str:
    if isinstance(error, ValidationError) and hasattr(error, "error_dict"):
        return " ".join(f"{name}: {' '.join(causes)}" for name, causes in error.message_dict.items())
    return str(error)


def _refusal(cause: str) -> ValidationError:
    return ValidationError({"file": cause})
