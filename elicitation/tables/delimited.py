"""Splits CSV, TSV and pasted text into cells.

The csv module either refuses a space after a closing quote or lets an unclosed quote swallow the
rows below it in silence. People's files need the first forgiven and the second refused.
"""

import contextlib
import re
from collections.abc import Iterator
from functools import lru_cache

from . import limits
from .cells import text_cell
from .columns import Vocabulary
from .faults import Fault, TableError
from .header import find_header
from .sheets import Sheet

# The tab comes first and so wins a tie: a one-column file keeps the commas in its cells.
_SEPARATORS = "\t;,|，；،؛"
_DECLARED = re.compile(r"""["']?sep=([^\r\n])["']?[,;\t ]*(?:\r\n|\r|\n)""", re.I)
_LINE = re.compile(r"([^\r\n]*+)(?:\r\n|\r|\n|\Z)")
_WIDEST_LINE = 16_384  # blank cells too; the width of a sheet in Excel
_UNCLOSED = (
    'A cell opens with a quotation mark (") that is not closed at its end. '
    "Close it or remove it; inside quotation marks, write each one twice."
)


def read_delimited(text: str, vocabulary: Vocabulary) -> Sheet:
    text = text.lstrip("\ufeff")
    if text.startswith("```"):  # pasted with its Markdown fence, whose first line is skipped as a title
        text = text.rstrip().removesuffix("```")
    if not text.strip(f"{_SEPARATORS} \r\n"):
        return Sheet()
    if declared := _DECLARED.match(text):
        # A spreadsheet does not show this line, so it has no row number.
        separator, text = declared[1], text[declared.end() :]
    else:
        present = [each for each in _SEPARATORS if each == "\t" or each in text]
        separator = max(present, key=lambda each: _fit(text, each, vocabulary))
    sheet = Sheet(separator=separator)
    cell_of = lru_cache(limits.MAX_REMEMBERED)(text_cell)  # most texts come many times, and can share one cell
    for row, fields in _records(text, separator):
        if not sheet.has_room_for(len(fields)):
            _add(sheet, row, fields)
        elif cells := {at: cell for at, cell in enumerate(map(cell_of, fields), 1) if cell.text}:
            sheet.budget.spend(len(cells))
            sheet.rows[row], sheet.widths[row] = cells, len(fields)
    return sheet


def _fit(text: str, separator: str, vocabulary: Vocabulary) -> tuple[int, int]:
    """How good a header this separator gives. Counting separators would be fooled by decimal commas."""
    top = Sheet()
    with contextlib.suppress(TableError):  # the full reading reports it, if this separator wins
        for row, fields in _records(text, separator, forgiving=True):
            _add(top, row, fields)
            if len(top.rows) > limits.MAX_TITLE_ROWS:
                break
    header = find_header(top, vocabulary)
    if header is None:
        return 0, 0
    return header.fit[1], top.widths[header.row if header.names else min(top.rows)]


def _add(sheet: Sheet, row: int, fields: list[str]) -> None:
    try:
        for column, raw in enumerate(fields, 1):
            if raw:
                sheet.put(row, column, text_cell(raw))
    finally:  # a row that breaks a limit may still be the header that decides the separator
        if row in sheet.rows:
            sheet.widths[row] = len(fields)


def _records(text: str, separator: str, forgiving: bool = False) -> Iterator[tuple[int, list[str]]]:
    mark = re.escape(separator)
    space = rf"[^\S{mark}\r\n]*+"
    field = re.compile(rf'(?:{space}"((?:[^"]++|"")*+)"{space}|([^{mark}\r\n]*+))({mark}|\r\n|\r|\n|\Z)')
    position = row = 0
    while position < len(text):
        row += 1
        if row > limits.MAX_LINES:
            raise limits.too_many_rows()
        line = _LINE.match(text, position)
        assert line
        if '"' not in line[1]:
            fields, position = line[1].split(separator, _WIDEST_LINE), line.end()
        else:
            fields, end = [], separator
            while end == separator and len(fields) <= _WIDEST_LINE:
                match = field.match(text, position)
                assert match
                inside, bare, end = match.groups()
                # Paired marks, as in «"Open" valve», are part of the text.
                if bare and bare.lstrip().startswith('"') and bare.count('"') % 2 and not forgiving:
                    raise TableError(Fault(_UNCLOSED, row))
                fields.append(bare if inside is None else inside.replace('""', '"'))
                position = match.end()
        if len(fields) > _WIDEST_LINE:
            raise limits.too_many_columns()
        yield row, fields
