"""Small tables for the tests."""

import io
import zipfile
from pathlib import Path

import openpyxl
import pytest

from elicitation.tables import Column, TableError, read_table

INPUTS = Path(__file__).parent.parent / "inputs"
COLUMNS = [
    Column("task", ("task no", "code"), required=True),
    Column("title", ("description", "task name"), takes_dittos=False),
    Column("gtt", ("generic task type",)),
    Column("epc", ("error producing condition",)),
    Column("apoa", ("assessed proportion of effect",)),
    Column("note"),
]


def read(data, **options):
    return read_table(data, COLUMNS, **options)


def values(data):
    """Each row's code, title and APOA, from a table that must have no fault."""
    table = read(data)
    rows = [(row.code("task"), row.text("title"), row.number_in("apoa", 0, 1)) for row in table.rows]
    table.raise_faults()
    return rows


def refusal(data):
    with pytest.raises(TableError) as caught:
        values(data)
    return str(caught.value)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def saved(book):
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def zipped(parts):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return out.getvalue()


def xlsx_of(rows_xml, strings_xml="", settings_xml="", prolog=""):
    """A workbook with cells that openpyxl cannot write, under the header task, title, apoa."""
    header = "".join(f'<c t="inlineStr"><is><t>{name}</t></is></c>' for name in ("task", "title", "apoa"))
    return zipped(
        {
            "xl/workbook.xml": f'<workbook xmlns:r="r"><sheets><sheet name="S" r:id="a"/></sheets>'
            f"{settings_xml}</workbook>",
            "xl/_rels/workbook.xml.rels": '<Relationships><Relationship Id="a" Type="/worksheet" '
            'Target="s.xml"/><Relationship Id="b" Type="/sharedStrings" Target="/xl/t.xml"/></Relationships>',
            "xl/s.xml": f"{prolog}<worksheet><sheetData><row>{header}</row>{rows_xml}</sheetData></worksheet>",
            "xl/t.xml": f"<sst>{strings_xml}</sst>",
        }
    )
