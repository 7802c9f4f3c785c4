"""What stands around a table or in its headings, and would change the meaning of its numbers."""

import re

from .columns import IGNORE, OTHER
from .faults import quoted
from .grid import Grid

_GOOD = r"best|excellent|good|most|(?:very|highly|strongly) (?:important|reliable)"
_BAD = r"worst|poor|bad|least|not |unimportant|(?:strongly |very )?unreliable"
_BETWEEN_SENTENCES = re.compile(r"(?<=\w{3}[.!?]) +(?=[A-Z])")
_END = re.compile(rf"(\d+) ?(?:=|:|-|–|is|means) ?(?:very )?(?:({_GOOD})|{_BAD})", re.I)


def titles(grid: Grid) -> list[str]:
    """The rows above the headings, then the sentences around a document's table."""
    sheet = grid.header.sheet
    above = (cells for number, cells in sorted(sheet.rows.items()) if number < grid.header.top)
    sentences = (each for paragraph in sheet.prose for each in _BETWEEN_SENTENCES.split(paragraph))
    return [*(" ".join(cell.text for cell in cells.values()) for cells in above), *sentences]


def cited(text: str) -> str:
    """At more length than a cell is quoted, as the user must judge by its words."""
    return quoted(text, 200)


def runs_backwards(grid: Grid, low: int, high: int, ours: str, high_is_good: bool = True) -> bool:
    """Asks if a legend puts the good end of the scale where we have the bad one. `ours` says ours in words."""
    for text in (*titles(grid), *grid.header.headings.values()):
        for number, is_good in _END.findall(text[:500]):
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
