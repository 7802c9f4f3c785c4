"""Writes xlsx workbooks in which text stays text: only a `Formula` is ever calculated."""

import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

import xlsxwriter
from xlsxwriter.utility import xl_range, xl_range_abs

from .workbook_rows import Cell, rows_as_xml

_BLANK_ROWS = 2000  # that a drop-down for a whole column reaches past the last row
_MOST_ROWS = 2**20 - 1  # below the header
_CUT_SHORT = "The rest is left out, as a sheet holds no more rows."
_ROWS_AT_ONCE = 2000
_LISTS = "Lists"
_STYLES = {
    "header": {"bold": True, "bg_color": "#E8F0F6", "bottom": 1},
    "text": {"num_format": "@", "text_wrap": True, "valign": "top"},
    "probability": {"num_format": "0.00E+00", "valign": "top"},
    "plain": {"valign": "top", "text_wrap": True},
}
Report = Callable[[str, int, int], None]  # hears of a step, and how many of how many rows are written


@dataclass(frozen=True)
class Choice:
    """A drop-down in one cell, or with no row in a whole column. Both count from 0, below the header."""

    column: int
    options: Sequence[str]
    row: int | None = None


@dataclass(frozen=True)
class Sheet:
    """Its header is row 1."""

    name: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    probabilities: Sequence[str] = ()  # the columns to show in scientific notation
    text_columns: Sequence[str] = ()  # where what people type later must not become a date or a number
    choices: Sequence[Choice] = ()
    right_to_left: bool = False


def write_workbook(sheets: Sequence[Sheet], report: Report = lambda step, done, of: None) -> bytes:
    """XlsxWriter makes all but the rows, which are streamed into its file."""
    empty, output = io.BytesIO(), io.BytesIO()
    with xlsxwriter.Workbook(empty, {"in_memory": True}) as book:
        formats = {name: book.add_format(style) for name, style in _STYLES.items()}
        places = {name: each._get_xf_index() for name, each in formats.items()}
        pages = [book.add_worksheet(sheet.name) for sheet in sheets]
        sources = _write_lists(book, [choice for sheet in sheets for choice in sheet.choices])
        for sheet, page in zip(sheets, pages, strict=True):
            _lay_out(sheet, page, formats)
            for choice in sheet.choices:
                first, last = (1, len(sheet.rows) + _BLANK_ROWS) if choice.row is None else (choice.row + 1,) * 2
                rule = {"validate": "list", "source": sources[tuple(choice.options)], "error_type": "warning"}
                page.data_validation(first, choice.column, last, choice.column, rule)
    by_part = {f"xl/worksheets/sheet{number}.xml": sheet for number, sheet in enumerate(sheets, 1)}
    with ZipFile(empty) as parts, ZipFile(output, "w", ZIP_DEFLATED) as package:
        for name in parts.namelist():
            with package.open(name, "w") as part:
                content = parts.read(name)
                part.writelines(_with_rows(content, by_part[name], places, report) if name in by_part else [content])
    return output.getvalue()


def _with_rows(empty: bytes, sheet: Sheet, places: dict[str, int], report: Report) -> Iterator[bytes]:
    rows = sheet.rows if len(sheet.rows) <= _MOST_ROWS else [*sheet.rows[: _MOST_ROWS - 1], [_CUT_SHORT]]
    start, closing, end = empty.partition(b"</sheetData>")
    extent = f'<dimension ref="{xl_range(0, 0, len(rows), len(sheet.header) - 1)}"/>'
    yield re.sub(b"<dimension [^>]*>", extent.encode(), start, count=1)
    styles = [places[_kind(sheet, heading)] for heading in sheet.header]
    for done in range(0, len(rows), _ROWS_AT_ONCE):
        report(f"Writing the rows of “{sheet.name}”", done, len(rows))
        yield rows_as_xml(rows[done : done + _ROWS_AT_ONCE], done + 2, styles, places["text"]).encode()
    yield closing + end


def _kind(sheet: Sheet, heading: str) -> str:
    return "text" if heading in sheet.text_columns else "probability" if heading in sheet.probabilities else "plain"


def _lay_out(sheet: Sheet, page: Any, formats: dict[str, Any]) -> None:
    for column, heading in enumerate(sheet.header):
        lengths = [len(cell) for row in sheet.rows if column < len(row) and isinstance(cell := row[column], str)]
        lengths += [len(option) for choice in sheet.choices if choice.column == column for option in choice.options]
        page.set_column(column, column, min(max(*lengths, len(heading), 9) + 3, 62), formats[_kind(sheet, heading)])
        _write_text(page, 0, column, heading, formats["header"])
    if sheet.right_to_left:
        page.right_to_left()
    page.freeze_panes(1, 0)
    page.repeat_rows(0)
    page.set_landscape()
    page.fit_to_pages(1, 0)


def _write_text(page: Any, row: int, column: int, text: str, style: Any = None) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own markup and write it unescaped.
        page.write_rich_string(row, column, *text[:2], text[2:], *filter(None, [style]))
    else:
        page.write_string(row, column, text, style)


def _write_lists(book: Any, choices: list[Choice]) -> dict[tuple[str, ...], str]:
    """A list typed into a drop-down holds only 255 characters, so the options live on a hidden sheet."""
    sources: dict[tuple[str, ...], str] = {}
    if choices:
        page, row = book.add_worksheet(_LISTS), 0
        page.hide()
        for options in dict.fromkeys(tuple(choice.options) for choice in choices):
            sources[options] = f"={_LISTS}!{xl_range_abs(row, 0, row + len(options) - 1, 0)}"
            for option in options:
                _write_text(page, row, 0, option)
                row += 1
    return sources
