"""Places the cells of a drawn table, from Word or a web page, which may each span rows and columns."""

from collections.abc import Sequence
from dataclasses import dataclass

from .cells import Cell, Kind
from .numerals import readings
from .sheets import Sheet


@dataclass(slots=True)
class Span:
    top: int
    left: int
    bottom: int
    right: int
    cell: Cell


def holder_of(inner_table: str) -> Cell:
    cure = "Type its values in the cell, or read that table in place of this one."
    return Cell(f"The cell holds a table of its own, “{inner_table}”. {cure}", Kind.BROKEN)


def place(sheet: Sheet, spans: Sequence[Span]) -> None:
    for span in spans:
        cell = span.cell
        # All is text here, but a number across two columns is as doubtful as it is in a workbook.
        across = span.right > span.left and cell.kind is Kind.TEXT and bool(readings(cell.text))
        sheet.put(span.top, span.left, cell._replace(kind=Kind.NUMBER) if across else cell)
        if (span.top, span.left) != (span.bottom, span.right):
            sheet.merge(span.top, span.left, span.bottom, span.right)
        if across:
            for row in range(span.top, span.bottom + 1):
                sheet.rows[row][span.left] = cell._replace(filled=row > span.top)
