"""Rows such as “Task HEP, 0.018” below a task's conditions. They judge nothing, and serve as a check."""

from elicitation.formatting import listed
from elicitation.methods.heart.uploads import cells, headings
from elicitation.tables import Grid

ResultRows = dict[int, tuple[int, str]]  # by number, the row above it and the HEP as typed


def take_out(grid: Grid) -> ResultRows:
    found: ResultRows = {}
    kept: list[int] = []
    for number in grid.body:
        row = grid.header.sheet.rows[number]
        own = [at for at, cell in row.items() if not cell.filled]
        if kept and len(own) == 2 and _is_result(row[min(own)].text, row[max(own)].text):
            found[number] = kept[-1], row[max(own)].text
        else:
            kept.append(number)
    if found:
        grid.keep_rows(kept)
        grid.notes.append(f"Read as the sheet's own HEPs, and only compared with ours, rows: {listed(found)}.")
    return found


def _is_result(label: str, value: str) -> bool:
    return headings.recognise(label.rstrip(" :=")) == "hep" and cells.number(value) is not None
