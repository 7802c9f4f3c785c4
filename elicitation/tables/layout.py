"""Checks that the header and the rows below it form one unambiguous table."""

import re
from collections import defaultdict

from elicitation.formatting import listed

from . import limits
from .cells import Cells, Kind
from .columns import IGNORE, OTHER
from .faults import Fault, quoted
from .grid import Grid
from .header import Header, looks_like_header
from .sheets import is_merge_filler, letter
from .source import Source

_WHOLE_PART = re.compile(r"[+-]?\d+")
_DECIMAL_PART = re.compile(r"\d+(?:[eE][+-]?\d+)? ?%?")
_RULE = re.compile(r":?[-–—]+:?")  # a row of these is a ruled line, as empty as a blank row
_SECOND_HEADER = "This row is the header of a second table. Put all the rows under one header."


def role_faults(grid: Grid) -> list[Fault]:
    header, vocabulary = grid.header, grid.header.vocabulary
    where = f" on the sheet {quoted(header.sheet.name)}" if header.sheet.name else ""
    found = f"The headings found{where} are {listed(map(quoted, header.headings.values())) or 'none'}."
    faults = [
        Fault(f"The column “{name}” is missing. {found} Add it, give a column that role, or turn the table.")
        for name in vocabulary.required
        if not grid.having(name, *grid.roles[name].or_else)
    ]
    is_unknown = len(grid.having(IGNORE, OTHER)) == len(grid.columns)
    if is_unknown and not faults and OTHER not in grid.roles:
        expected = listed(column.name for column in vocabulary.columns)
        faults.append(Fault(f"No column was recognised. {found} Add a header row that uses: {expected}."))
    if faults and is_unknown:
        return faults

    alike = defaultdict(list)
    for column in grid.columns:
        if column.role == OTHER and column.heading:
            alike[column.name].append(column)
        elif column.role != OTHER and not grid.roles[column.role].repeats:
            alike[column.role].append(column)
    for name, same in alike.items():
        if len(same) > 1:
            message = f"The columns {listed(same)} mean the same. Keep one, and ignore, delete or rename the rest."
            message += " If two tables stand side by side, put one below the other." * (name in vocabulary.required)
            faults.append(Fault(message, header.row, name))
    for at, cell in header.sheet.rows[header.row].items():
        if cell.kind is Kind.BROKEN and not is_merge_filler(cell):
            faults.append(Fault(cell.text, header.row, letter(at)))
    return faults


def unheaded_faults(grid: Grid) -> list[Fault]:
    message = "The column holds values but has no heading. Give it one, or ignore it."
    return [
        Fault(message, min(each.cells), each.letter) for each in grid.having(OTHER) if each.cells and not each.heading
    ]


def body_rows(header: Header, source: Source, faults: list[Fault], notes: list[str]) -> list[int]:
    """The numbers of the rows that hold data: not titles, and not the header again."""
    rows, vocabulary = header.sheet.rows, header.vocabulary
    numbers = sorted(rows)
    above = [number for number in numbers if number < header.top]
    # Rows under an earlier header are data, and must not be skipped as titles.
    if not source.chosen("heading_row") and any(looks_like_header(rows[number], vocabulary) for number in above[:-1]):
        faults.append(Fault(_SECOND_HEADER, header.row))
    elif above:
        notes.append(f"Row {header.top} is the header; what stands above it was skipped.")
    if header.depth > 1:
        notes.append(f"Rows {header.top} and {header.row} were read together as the headings.")

    body, repeats = [], []
    headings = {cell.text for number in (header.top, header.row) for cell in rows[number].values()}
    for number in numbers[len(above) + header.depth :]:
        cells = rows[number]
        if _is_plainly_data(cells, header, headings):
            body.append(number)
            continue
        if all(_RULE.fullmatch(cell.text) for cell in cells.values()):
            continue
        if _repeats_header(cells, header):
            repeats.append(number)
        elif looks_like_header(cells, vocabulary):
            faults.append(Fault(_SECOND_HEADER, number))
        else:
            body.append(number)
    if repeats:
        notes.append(f"Skipped rows that repeat the header: {listed(repeats)}.")
    if len(body) > limits.MAX_ROWS:
        raise limits.too_many_rows()
    return body


def _is_plainly_data(cells: Cells, header: Header, headings: set[str]) -> bool:
    """True of nearly every row, and far quicker than the tests that it spares."""
    return any((cell := cells.get(at)) and cell.text[0].isdigit() and cell.text not in headings for at in header.names)


def _repeats_header(cells: Cells, header: Header) -> bool:
    for original in (header.sheet.rows[number] for number in {header.top, header.row}):
        if all(at in original and cell.text == original[at].text for at, cell in cells.items()):
            return len(cells) == len(original) or all(cell.filled for cell in cells.values())
    # Spelt another way. One synonym alone proves nothing: an expert may be called “Expert”.
    return (
        len(header.names) > 1
        and all(at in cells and not cells[at].text[0].isdigit() for at in header.names)
        and header.vocabulary.match(cells) == header.names
    )


def overlong_rows(header: Header, body: list[int]) -> list[Fault]:
    """Rows of text in which a stray separator has pushed cells into the wrong columns."""
    sheet = header.sheet
    if not sheet.widths or not body:
        return []
    width = max(sheet.widths[header.top], sheet.widths[header.row])
    last_heading = max(*sheet.rows[header.top], *sheet.rows[header.row])

    def may_split_a_number(number: int) -> bool:
        return sheet.separator == "," and _has_split_number(sheet.rows[number])

    # Even a blank extra cell shows a shift, unless the program that wrote the file ends every row so.
    allowed = width
    narrowest = min(sheet.widths[number] for number in body)
    if narrowest > width and any(sheet.widths[n] == narrowest and not may_split_a_number(n) for n in body):
        allowed = narrowest

    if sheet.separator == ",":
        cure = 'Write decimals with a point (0.3), and put quotation marks round a cell with a comma ("a, b").'
    else:
        name = "tab" if sheet.separator == "\t" else f"“{sheet.separator}”"
        cure = f"Give every column a heading, and put quotation marks round a cell that holds a {name}."
    faults = []
    for number in body:
        last = max(sheet.rows[number])
        if sheet.widths[number] > allowed or last > width or (last > last_heading and may_split_a_number(number)):
            cause = f"The row has {sheet.widths[number]} cells, but the header ends at cell {last_heading}."
            faults.append(Fault(f"{cause} {cure}", number))
    return faults


def _has_split_number(cells: Cells) -> bool:
    return any(
        at + 1 in cells and _WHOLE_PART.fullmatch(cell.text) and _DECIMAL_PART.fullmatch(cells[at + 1].text)
        for at, cell in cells.items()
    )
