"""What a file holds that its author may have meant to withdraw: hidden columns, and cells that are struck through."""

from elicitation.formatting import listed

from .columns import IGNORE
from .grid import Grid

LEAVE_OR_READ = {"leave_out": "Leave it out", "read": "Read it like the rest"}


def settle_hidden_columns(grid: Grid) -> None:
    sheet = grid.header.sheet
    for column in grid.columns:
        role, heading = grid.roles[column.role], sheet.rows[grid.header.row].get(column.at)
        how = "hidden" if column.at in sheet.hidden_columns else "struck through" if heading and heading.struck else ""
        if not how or column.role == IGNORE or not column.texts:
            continue
        if role.required or not role.moves_figures or column.at in grid.chosen_now:
            grid.notes.append(f"Column {column} is {how}, and was read like the rest.")
        elif grid.source.ask(f"hidden_{column.letter}", f"Column {column} is {how}.", LEAVE_OR_READ) != "read":
            column.role = IGNORE


def settle_struck_cells(grid: Grid) -> None:
    """Takes what is left out from the sheet. A row goes whole with its key, and so do the rows that continue it."""
    rows = grid.header.sheet.rows
    read = {column.at for column in grid.columns if column.role != IGNORE}
    keys = {column.at for column in grid.having(*grid.header.vocabulary.required[:1])}
    struck = sorted({n for n in grid.body for at, cell in rows[n].items() if cell.struck and at in read})
    if not struck:
        return
    where = f"row{'s' * (len(struck) > 1)} {listed(struck)}"
    if grid.source.ask("struck", f"Text is struck through in {where}.", LEAVE_OR_READ) == "read":
        return
    kept, is_withdrawn = [], False
    for number in grid.body:
        if own_keys := keys & rows[number].keys():
            is_withdrawn = all(rows[number][at].struck for at in own_keys)
        rows[number] = {at: cell for at, cell in rows[number].items() if not cell.struck}
        if rows[number] and not is_withdrawn:
            kept.append(number)
    whole = sorted(set(grid.body) - set(kept))
    grid.notes.append(
        f"Left out what is struck through in {where}." + f" Left out whole: {listed(whole)}." * bool(whole)
    )
    grid.keep_rows(kept)
