"""Streams a part of a .docx as it stands with every tracked change accepted."""

import posixpath
import zipfile
from collections.abc import Callable, Collection

from .xml_stream import Attributes, parse_part

# The formatting before a tracked change, and the copy of a drawing that is kept for older programs.
_PROPERTIES = ("rPr", "pPr", "tcPr", "trPr", "tblPr", "tblPrEx", "tblGrid", "sectPr", "numbering")
_SUPERSEDED = {*(f"{name}Change" for name in _PROPERTIES), "Fallback"}


def stream(
    archive: zipfile.ZipFile,
    part: str,
    start: Callable[[list[str], Attributes], None],
    end: Callable[[list[str]], None] | None = None,
    text: Callable[[list[str], str], None] | None = None,
    skip: Collection[str] = (),
) -> None:
    """Each handler is given the names of the open elements, its own last. Attributes lose their prefix."""
    path = ["", "", ""]  # so that a handler can always look three elements up
    skipping = 0

    def on_start(name: str, attributes: Attributes) -> None:
        nonlocal skipping
        if skipping or name in _SUPERSEDED or name in skip:
            skipping += 1
        else:
            path.append(name)
            start(path, {key.rpartition(":")[2]: value for key, value in attributes.items()} if attributes else {})

    def on_end(_: str) -> None:
        nonlocal skipping
        if skipping:
            skipping -= 1
            return
        if end:
            end(path)
        path.pop()

    def on_text(characters: str) -> None:
        if text and not skipping:
            text(path, characters)

    parse_part(archive, part, on_start, on_end, on_text)


def is_on(attributes: Attributes) -> bool:
    return attributes.get("val") not in ("0", "false", "off")


def whole(attributes: Attributes, name: str = "val", default: int = 0) -> int:
    """Strict documents give lengths with a unit, which counts here as no value."""
    value = attributes.get(name, "")
    return int(value) if len(value) < 10 and value.removeprefix("-").isdecimal() else default


def main_part(names: Collection[str]) -> str | None:
    """Word for the web calls it document2.xml."""
    return next((name for name in ("word/document.xml", "word/document2.xml") if name in names), None)


def linked_parts(archive: zipfile.ZipFile, main: str) -> dict[str, str]:
    """The paths of the styles and the numbering, where the document has them."""
    names = set(archive.namelist())
    parts = {kind: f"word/{kind}.xml" for kind in ("styles", "numbering")}

    def start(_: list[str], attributes: Attributes) -> None:
        if (kind := attributes.get("Type", "").rpartition("/")[2]) in parts:
            parts[kind] = posixpath.normpath(posixpath.join("/word", attributes["Target"])).lstrip("/")

    if (links := f"word/_rels/{posixpath.basename(main)}.rels") in names:
        stream(archive, links, start)
    return {kind: path for kind, path in parts.items() if path in names}
