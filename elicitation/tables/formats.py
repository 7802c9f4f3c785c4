"""Tells a file's format from its content, since names lie, and hands it to the right reader.

The readers are not built on calamine or openpyxl's loader. Calamine gives an error cell as a blank, hides
number formats and aborts the process on a far-away cell; openpyxl streams no merges, and gives a formula
or its result but not both.
"""

import io
import re
import zipfile

from . import limits
from .characters import tidy
from .columns import Vocabulary
from .decoding import check_is_text, decode_with_note
from .delimited import read_delimited
from .faults import TableError, quoted
from .ods import read_ods
from .sheets import Sheet
from .xls import read_xls
from .xlsx import read_xlsx

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_MARKUP = re.compile(r"\s*<(?:\?xml|!doctype|html|table|meta|head)\b", re.I)
_CURE = "Copy the table into a spreadsheet and save it as .xlsx or CSV, or paste it."
_ENCRYPTED = "is protected by a password. Save a copy without one."


def read_sheets(
    data: bytes | str, filename: str, vocabulary: Vocabulary, notes: list[str], code_page: str = ""
) -> list[Sheet]:
    limits.check_size(len(data))
    subject = f"The file {quoted(tidy(filename))}" if filename else "The file"
    if isinstance(data, str):
        text = check_is_text(data)
    elif data.startswith((_ZIP, _COMPOUND_FILE)):
        return _read_workbook(data, subject)
    else:
        text, note = decode_with_note(data, code_page)
        if note:
            notes.append(note)
    if _MARKUP.match(text):
        raise TableError(f"{subject} is a web page or XML, not a table. {_CURE}")
    return [read_delimited(text, vocabulary)]


def _read_workbook(data: bytes, subject: str) -> list[Sheet]:
    try:
        return _read_zip(data, subject) if data.startswith(_ZIP) else _read_compound_file(data, subject)
    except TableError:
        raise
    except Exception as error:  # damage surfaces as almost any error of zipfile, zlib, expat or xlrd
        if "encrypted" in str(error):
            raise TableError(f"{subject} {_ENCRYPTED}") from error
        raise TableError(
            f"{subject} is damaged or incomplete. Open it in a spreadsheet and save a new copy as .xlsx."
        ) from error


def _read_zip(data: bytes, subject: str) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile stops at the size that a part declares, so the declared sizes are a true bound.
        if sum(part.file_size for part in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
            raise limits.over(f"{limits.MAX_UNPACKED_BYTES // limits.MEGABYTE} MB once unpacked")
        if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in archive.filelist):
            raise TableError(f"{subject} is an archive, not a workbook. Unpack it first.")
        names = set(archive.namelist())
        if "word/document.xml" in names:
            raise TableError(f"{subject} is a Word document, not a table. {_CURE}")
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
        raise TableError(f"{subject} is a Word document, not a table. {_CURE}")
    return read_xls(data)
