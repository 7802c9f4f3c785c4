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
        texts = [cell.text for _, cell in sorted(row.items()) if not cell.filled]
        if kept and len(texts) == 2 and _is_label(texts[0]) and cells.number(texts[1]) is not None:
            found[number] = kept[-1], texts[1]
        else:
            kept.append(number)
    if found:
        grid.keep_rows(kept)
        grid.notes.append(f"Read as the sheet's own HEPs, and only compared with ours, rows: {listed(found)}.")
    return found


def _is_label(text: str) -> bool:
    return headings.recognise(text.rstrip(" :=")) == "hep"
