"""The chart of improved against reduced conditions, laid out for a table."""

from collections import defaultdict
from dataclasses import dataclass

from calculations import cream
from elicitation.typed import Json

COLUMNS = range(len(cream.CHART[0]))


@dataclass(frozen=True)
class Cell:
    improved: int
    reduced: int
    mode: str
    positions: list[Json]

    @property
    def letter(self) -> str:
        return letter(self.mode)

    @property
    def label(self) -> str:
        """A cell has room for one position's number, or else for a count."""
        return f"P{self.positions[0]['number']}" if len(self.positions) == 1 else f"×{len(self.positions)}"


def letter(mode: str) -> str:
    return "X" if mode == "scrambled" else mode[0].upper()


def rows(positions: list[Json]) -> list[list[Cell]]:
    """From the most improved down, as the chart is drawn."""
    placed = defaultdict(list)
    for each in positions:
        if each["basic"]:
            placed[each["basic"]["improved"], each["basic"]["reduced"]].append(each)
    return [
        [Cell(improved, reduced, mode, placed[improved, reduced]) for reduced, mode in enumerate(modes)]
        for improved, modes in reversed(list(enumerate(cream.CHART)))
    ]


def context(positions: list[Json]) -> Json:
    """What `cream/chart.html` shows."""
    return {"rows": rows(positions), "columns": COLUMNS, "key": [(mode, letter(mode)) for mode in cream.MODES]}
