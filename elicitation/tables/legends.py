"""What stands around a table or in its headings, and would change the meaning of its numbers."""

import re
from collections.abc import Iterator
from itertools import islice

from elicitation.formatting import listed

from .cells import Cells
from .columns import IGNORE, OTHER
from .faults import quoted
from .grid import Grid
from .numerals import readings

_GOOD = r"best|excellent|good|most|(?:very|highly|strongly) (?:important|reliable)"
_BAD = r"worst|poor|bad|least|not |unimportant|(?:strongly |very )?unreliable"
_BETWEEN_SENTENCES = re.compile(r"(?<=\w{3}[.!?]) +(?=[A-Z])")
_END = re.compile(rf"(\d+) ?(?:=|:|-|–|is|means) ?(?:very )?(?:({_GOOD})|{_BAD})", re.I)
_A_KEY = re.compile(r"(?:key|legend|notes?|source) ?:.*\w|(?:[^:=]{0,30}: ?|\()?\d+ ?= ?[^\W\d]", re.I)
_MOST_ROWS = 100  # of a sheet that was not read, to look for a key in


def titles(grid: Grid) -> list[str]:
    """The rows above the headings, then the sentences around a document's table."""
    sheet = grid.header.sheet
    above = (cells for number, cells in sorted(sheet.rows.items()) if number < grid.header.top)
    sentences = (each for paragraph in sheet.prose for each in _BETWEEN_SENTENCES.split(paragraph))
    return [*(" ".join(cell.text for cell in cells.values()) for cells in above), *sentences]


def cited(text: str) -> str:
    """At more length than a cell is quoted, as the user must judge by its words."""
    return quoted(text, 200)


def settle_key_rows(grid: Grid) -> None:
    """Where any name may head a row, a key under the table would pass for one more."""
    rows = grid.header.sheet.rows
    keys = [number for number in grid.body if _is_key(rows[number])]
    if keys:
        grid.keep_rows([number for number in grid.body if number not in keys])
        grid.notes.append(f"Left out rows that are a key or a note: {listed(keys)}.")


def _is_key(cells: Cells) -> bool:
    if any(readings(cell.text) for cell in cells.values()):
        return False
    texts = [cell.text for _, cell in sorted(cells.items())]
    return bool(_A_KEY.match(" ".join(texts))) and (len(texts) == 1 or "=" in texts[-1])


def _beside(grid: Grid) -> Iterator[str]:
    """Wherever else a key may stand: below the table, beside it, or on another sheet."""
    sheet, body = grid.header.sheet, set(grid.body)
    rows = [cells for number, cells in sheet.rows.items() if number > grid.header.row and number not in body]
    rows += [cells for other in grid.source.skipped for cells in islice(other.rows.values(), _MOST_ROWS)]
    for cells in rows:
        texts = [cell.text for _, cell in sorted(cells.items())]
        yield (" = " if len(texts) == 2 and texts[0].isdecimal() else " ").join(texts)
    for column in grid.having(IGNORE):
        yield from (text for text in column.texts.values() if "=" in text)


def runs_backwards(
    grid: Grid, low: int, high: int, ours: str, high_is_good: bool = True, ends: re.Pattern[str] = _END
) -> bool:
    """Asks if a legend puts the good end of the scale where we have the bad one. `ours` says ours in words.

    `ends` finds an end's number, and as its second group the words that call it good.
    """
    for text in (*titles(grid), *grid.header.headings.values(), *_beside(grid)):
        for number, is_good in ends.findall(text[:500]):
            if ((int(number) > low + 1) == bool(is_good)) != high_is_good:
                options = {"reversed": f"Turn them round: {low} becomes {high}", "as_ours": "Take them as they are"}
                question = f"The file says {cited(text)}, but here {ours}. Which way do its numbers run?"
                return grid.source.ask("direction", question, options) == "reversed"
    return False


def doubt_headings(grid: Grid, pattern: re.Pattern[str], noun: str) -> None:
    """Asks about each kept column whose heading suggests that it is something else."""
    for column in grid.having(OTHER):
        if column.texts and pattern.search(column.heading):
            column.ask(f"It would become {noun}, which its heading does not suggest.", [IGNORE, OTHER])
