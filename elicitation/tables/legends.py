"""What stands above a table or in its headings, and would change the meaning of its numbers."""

import re

from .columns import IGNORE, OTHER
from .faults import quoted
from .grid import Grid

_GOOD = r"best|excellent|good|most|(?:very|highly|strongly) (?:important|reliable)"
_BAD = r"worst|poor|bad|least|not |unimportant|(?:strongly |very )?unreliable"
_END = re.compile(rf"(\d+) ?(?:=|:|-|–|is|means) ?(?:very )?(?:({_GOOD})|{_BAD})", re.I)


def titles(grid: Grid) -> list[str]:
    rows = grid.header.sheet.rows
    return [" ".join(cell.text for cell in rows[n].values()) for n in sorted(rows) if n < grid.header.top]


def runs_backwards(grid: Grid, low: int, high: int, ours: str, high_is_good: bool = True) -> bool:
    """Asks if a legend puts the good end of the scale where we have the bad one. `ours` says ours in words."""
    for text in (*titles(grid), *grid.header.headings.values()):
        for number, is_good in _END.findall(text[:500]):
            if ((int(number) > low + 1) == bool(is_good)) != high_is_good:
                options = {"reversed": f"Turn them round: {low} becomes {high}", "as_ours": "Take them as they are"}
                question = f"The file says {quoted(text)}, but here {ours}. Which way do its numbers run?"
                return grid.source.ask("direction", question, options) == "reversed"
    return False


def doubt_headings(grid: Grid, pattern: re.Pattern[str], noun: str) -> None:
    """Asks about each kept column whose heading suggests that it is something else."""
    for column in grid.having(OTHER):
        if column.texts and pattern.search(column.heading):
            column.ask(f"It would become {noun}, which its heading does not suggest.", [IGNORE, OTHER])
