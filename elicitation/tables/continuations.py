"""A table that goes on after a page break, as another table or sheet with no headings of its own."""

from collections.abc import Iterable

from .cells import Cell
from .faults import quoted
from .header import Header
from .source import Source, short_digest
from .word_table import WordSheet

_SAMPLE = 200
_OPTIONS = {"continues": "It goes on from there: read its rows too", "apart": "It is another table: skip it"}


def attach(header: Header, following: Iterable[Header], source: Source, notes: list[str]) -> list[Header]:
    """Adds to the header's sheet the rows of those that the user says continue it, and returns them."""
    attached = []
    for other in following:
        if isinstance(other.sheet, WordSheet) and other.sheet.is_nested:
            continue
        if not _could_continue(other, header):
            break
        name, own = quoted(header.sheet.name), quoted(other.sheet.name)
        text = f"{own} has no headings that are known, and its columns fit those of {name}. Is it the same table?"
        if source.ask(f"continues_{short_digest(other.sheet.name)}", text, _OPTIONS) == "apart":
            break
        notes.append(f"Read {own} as the rest of {name}, from row {max(header.sheet.rows) + 1}.")
        header.sheet.extend(other.sheet)
        attached.append(other)
    return attached


def _could_continue(other: Header, header: Header) -> bool:
    has_headings = other.complete and (other.fit[1] > 1 or other.names.items() & header.names.items())
    if has_headings or not (header.complete and header.has_rows):
        return False
    used, last = {at for cells in other.sheet.rows.values() for at in cells}, max(header.headings, default=0)
    if len(used) < 2 or max(used) > last:
        return False
    body = [cells for number, cells in header.sheet.rows.items() if number > header.row][:_SAMPLE]
    of_figures = {at for cells in body for at, cell in cells.items() if _is_figure(cell)}
    of_words = {at for cells in body for at, cell in cells.items() if not _is_figure(cell)}
    first = next((cells for _, cells in sorted(other.sheet.rows.items()) if len(cells) > 1), {})
    has_figure = any(_is_figure(cell) for at, cell in first.items() if at in of_figures)
    is_as_wide = max(used) == last
    if not isinstance(other.sheet, WordSheet):  # a workbook often has a sheet of look-up values
        return has_figure and is_as_wide
    return has_figure or (is_as_wide and first.keys().isdisjoint(of_figures - of_words))


def _is_figure(cell: Cell) -> bool:
    return cell.text.lstrip("-.,")[:1].isdigit()
