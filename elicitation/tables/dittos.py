"""Cells that say “as above”, which are read as a merged cell is."""

from elicitation.formatting import listed

from .cells import is_ditto, is_ditto_mark
from .grid import FileColumn, Grid

_OPTIONS = {"above": "Each stands for the nearest filled cell above it, and no more", "typed": "Read them as typed"}


def settle(grid: Grid) -> None:
    if grid.source.chosen("turned") == "yes":
        return  # what stood above them in the file now stands to their left
    roles = {name for name, role in grid.roles.items() if role.moves_figures and role.takes_dittos}
    found = {column: origins for column in grid.having(*roles) if (origins := _origins(column))}
    if not found:
        return
    rows, previous = grid.header.sheet.rows, dict(zip(grid.body[1:], grid.body, strict=False))

    def is_plain(column: FileColumn, row: int) -> bool:
        """Words, or a mark where a thing has several such values, may stand for all of them."""
        is_a_mark = is_ditto_mark(rows[row][column.at].text)
        return is_a_mark and column.at in rows[previous[row]] and not grid.roles[column.role].repeats

    cells = {(column, row): origin for column, origins in found.items() for row, origin in origins.items()}
    if doubtful := [cell for cell in cells if not is_plain(*cell)]:
        where = listed(f"{column.letter}{row}" for column, row in doubtful)
        text = f"These cells point to what is above them: {where}. If one stands for more than a cell, write that out."
        if grid.source.ask("dittos", text, _OPTIONS) != "above":
            for cell in doubtful:
                del cells[cell]
    for (column, row), origin in cells.items():
        rows[row][column.at] = rows[origin][column.at]._replace(filled=True)
    if cells:
        grid.keep_rows(grid.body)
        where = listed(f"{column.letter}{row}" for column, row in cells)
        grid.notes.append(f"Ditto marks were read as the cell above: {where}.")


def _origins(column: FileColumn) -> dict[int, int]:
    """For each row with a ditto, the row that it points to."""
    origins, last = {}, None
    for row, cell in column.cells.items() if any(map(is_ditto, column.distinct)) else ():
        if not is_ditto(cell.text):
            last = row
        elif last:
            origins[row] = last
    return origins
