"""The chart of improved against reduced conditions, laid out for a table."""

from collections import defaultdict
from dataclasses import dataclass

from calculations import cream
from elicitation.methods.cream.results import Rated


@dataclass(frozen=True)
class Cell:
    improved: int
    reduced: int
    mode: str
    positions: list[Rated]

    @property
    def letter(self) -> str:
        return _letter(self.mode)

    @property
    def names(self) -> str:
        return "; ".join(each.name for each in self.positions[:20])

    @property
    def label(self) -> str:
        """A cell has room for one position's number, or else for a count."""
        return f"P{self.positions[0].number}" if len(self.positions) == 1 else f"×{len(self.positions)}"


@dataclass(frozen=True)
class Chart:
    rows: list[list[Cell]]  # from the most improved down, as it is drawn
    key: list[tuple[str, str]]  # each mode with its letter
    columns = range(len(cream.CHART[0]))


def _letter(mode: str) -> str:
    return "X" if mode == "scrambled" else mode[0].upper()


def of(positions: list[Rated]) -> Chart:
    placed = defaultdict(list)
    for each in positions:
        placed[each.basic.improved, each.basic.reduced].append(each)
    rows = [
        [Cell(improved, reduced, mode, placed[improved, reduced]) for reduced, mode in enumerate(modes)]
        for improved, modes in reversed(list(enumerate(cream.CHART)))
    ]
    return Chart(rows, [(mode, _letter(mode)) for mode in cream.MODES])
