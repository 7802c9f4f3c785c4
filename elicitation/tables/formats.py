"""Tells a file's format from its content, since names lie, and hands it to the right reader.

The readers are not built on calamine or openpyxl's loader. Calamine gives an error cell as a blank, hides
number formats and aborts the process on a far-away cell; openpyxl streams no merges, and gives a formula
or its result but not both.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from . import limits
from .characters import tidy
from .columns import Vocabulary
from .decoding import check_is_text, decode_with_note
from .delimited import read_delimited
from .faults import TableError, quoted
from .ods import read_ods
from .sheets import Sheet
from .web_page import read_web_page
from .word import Document, read_docx
from .word_xml import main_part
from .xls import read_xls
from .xlsx import read_xlsx

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_RICH_TEXT = b"{\\rtf"
_MARKUP = re.compile(
    r"\s*<(?:!--|(?:\?xml|!doctype)\b|(?:html|table|meta|head|body|style|div|span|p|br|h[1-6]|ul|ol|font|center|link"
    r"|script|title|form)(?:\s[^<>]*)?/?>)|MIME-Version:",
    re.I,
)
_TABLE_TAG = re.compile(r"<t[dh][\s>]", re.I)
_CURE = "Copy the table into a spreadsheet and save it as .xlsx or CSV, or paste it."
_ENCRYPTED = "is protected by a password. Save a copy without one."
_TO_TABLE = "Put the rows in a Word table, or upload the workbook if the table is a picture or an embedded sheet."
_SAVE_A_COPY = "Open it in a spreadsheet and save a new copy as .xlsx."
_SAVE_AS_DOCX = "Open it in Word and save it as .docx."


def read_sheets(
    data: bytes | str, filename: str, vocabulary: Vocabulary, notes: list[str], code_page: str = ""
) -> list[Sheet]:
    limits.check_size(len(data))
    subject = _subject(filename)
    if isinstance(data, bytes) and data.startswith((_ZIP, _COMPOUND_FILE)):
        return _read_workbook(data, subject)
    if isinstance(data, bytes) and data.startswith(_RICH_TEXT):
        raise TableError(f"{subject} is in Rich Text Format (.rtf). {_SAVE_AS_DOCX}")
    text = _decoded(data, notes, code_page)
    return _read_markup(text, subject) if _MARKUP.match(text) else [read_delimited(text, vocabulary)]


def read_document(data: bytes | str, filename: str = "") -> Document | None:
    """A .docx with its paragraphs as well as its tables, or None for anything else."""
    limits.check_size(len(data))
    if isinstance(data, str) or not data.startswith(_ZIP):
        return None
    subject = _subject(filename)
    with _archive(data, subject) as archive:
        return _read_word(archive)


def plain_text(data: bytes | str, notes: list[str], code_page: str = "") -> str | None:
    """The text of what is only text, or None for a workbook, a document or a web page."""
    limits.check_size(len(data))
    if isinstance(data, bytes) and data.startswith((_ZIP, _COMPOUND_FILE, _RICH_TEXT)):
        return None
    text = _decoded(data, notes, code_page)
    return None if _MARKUP.match(text) else text


def _decoded(data: bytes | str, notes: list[str], code_page: str) -> str:
    if isinstance(data, str):
        return check_is_text(data)
    text, note = decode_with_note(data, code_page)
    if note:
        notes.append(note)
    return text


def _subject(filename: str) -> str:
    return f"The file {quoted(tidy(filename))}" if filename else "The file"


def _read_markup(text: str, subject: str) -> list[Sheet]:
    if text.startswith("MIME-Version:"):
        raise TableError(f"{subject} is a web page archive or an email. {_CURE}")
    with _refusing_damage(subject, _CURE):
        sheets = read_web_page(text) if _TABLE_TAG.search(text) else []
    if not any(sheet.rows for sheet in sheets):
        raise TableError(f"{subject} is a web page or XML with no table that can be read. {_CURE}")
    return sheets


def _read_workbook(data: bytes, subject: str) -> list[Sheet]:
    if data.startswith(_ZIP):
        return _read_zip(data, subject)
    with _refusing_damage(subject, _SAVE_A_COPY):
        return _read_compound_file(data, subject)


@contextmanager
def _refusing_damage(subject: str, cure: str) -> Iterator[None]:
    try:
        yield
    except TableError:
        raise
    except Exception as error:  # damage surfaces as almost any error of zipfile, zlib, expat or xlrd
        if "encrypted" in str(error):
            raise TableError(f"{subject} {_ENCRYPTED}") from error
        raise TableError(f"{subject} is damaged or incomplete. {cure}") from error


@contextmanager
def _archive(data: bytes, subject: str) -> Iterator[zipfile.ZipFile]:
    cure = _SAVE_AS_DOCX if b"word/document" in data else _SAVE_A_COPY
    with _refusing_damage(subject, cure), zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile stops at the size that a part declares, so the declared sizes are a true bound.
        if sum(part.file_size for part in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
            raise limits.over(f"{limits.MAX_UNPACKED_BYTES // limits.MEGABYTE} MB once unpacked")
        if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in archive.filelist):
            raise TableError(f"{subject} is an archive, not a workbook. Unpack it first.")
        yield archive


def _read_word(archive: zipfile.ZipFile) -> Document | None:
    main = main_part(archive.namelist())
    return read_docx(archive, main) if main else None


def _read_zip(data: bytes, subject: str) -> list[Sheet]:
    with _archive(data, subject) as archive:
        names = set(archive.namelist())
        if document := _read_word(archive):
            if not any(table.rows for table in document.tables):
                raise TableError(f"{subject} is a Word document with no table in it. {_TO_TABLE}")
            return [*document.tables]
        if "xl/workbook.bin" in names:
            raise TableError(f"{subject} is a binary workbook (.xlsb). Save it as .xlsx.")
        if "xl/workbook.xml" in names:
            return read_xlsx(archive)
        if "mimetype" in names and b"opendocument.spreadsheet" in archive.read("mimetype"):
            if "META-INF/manifest.xml" in names and b"encryption-data" in archive.read("META-INF/manifest.xml"):
                raise TableError(f"{subject} {_ENCRYPTED}")
            return read_ods(archive)
    raise TableError(f"{subject} is an archive or a document, not a workbook. {_CURE}")


def _read_compound_file(data: bytes, subject: str) -> list[Sheet]:
    def has_stream(name: str) -> bool:
        return f"{name}\0".encode("utf-16-le") in data

    if has_stream("EncryptedPackage"):
        raise TableError(f"{subject} {_ENCRYPTED}")
    if has_stream("WordDocument") and not has_stream("Workbook"):
        raise TableError(f"{subject} is an old Word document (.doc). {_SAVE_AS_DOCX}")
    return read_xls(data)
