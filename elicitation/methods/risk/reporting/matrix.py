"""Severity against likelihood, laid out once for the page and the figure."""

from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass

from elicitation.methods.risk.results import Likelihood, Results, Task


@dataclass(frozen=True)
class Axis:
    title: str
    edges: tuple[float, ...]
    bands: tuple[str, ...]


_AXES = {
    "hep": Axis(
        "Chance of an error each time (HEP)",
        (1e-4, 1e-3, 1e-2, 1e-1),
        ("Under 1E-4", "1E-4 to 0.001", "0.001 to 0.01", "0.01 to 0.1", "0.1 or more"),
    ),
    "errors_per_year": Axis(
        "Errors a year",
        (1e-3, 1e-2, 1e-1, 1, 10),
        ("Under 0.001", "0.001 to 0.01", "0.01 to 0.1", "0.1 to 1", "1 to 10", "10 or more"),
    ),
}
_NO_HEP = "No HEP yet"
_ROUNDING = 1 + 1e-9  # a product that should be exactly on an edge belongs above it


@dataclass(frozen=True)
class Entry:
    task: Task
    methods: list[str]  # those that put it in this cell
    is_ranked_here: bool  # if not, another method puts it further right


@dataclass(frozen=True)
class Cell:
    severity: int
    band: int
    label: str
    is_unknown: bool
    entries: list[Entry]  # by rank, those that are ranked here first

    @property
    def ranked_here(self) -> int:
        return sum(each.is_ranked_here for each in self.entries)

    @property
    def ranked_elsewhere(self) -> int:
        return len(self.entries) - self.ranked_here


@dataclass(frozen=True)
class Row:
    severity: int
    words: str
    cells: list[Cell]


@dataclass(frozen=True)
class Matrix:
    title: str
    bands: list[str]
    rows: list[Row]  # the worst severity first

    def cell(self, severity: int | None, band: int | None) -> Cell | None:
        cells = (cell for row in self.rows for cell in row.cells)
        return next((cell for cell in cells if (cell.severity, cell.band) == (severity, band)), None)


def of(results: Results) -> Matrix:
    """Tasks with no HEP stand at the likeliest end, where the ranking puts them."""
    axis, placed = _AXES[results.ranked_by], defaultdict(list)
    unknown = len(axis.bands)
    for task in results.ranked:
        methods = defaultdict(list)
        for each in task.likelihoods:
            methods[_band(each, results)].append(each.method)
        for band in methods or [unknown]:
            placed[task.severity, band].append(Entry(task, methods.get(band, []), band == max(methods, default=band)))
    bands = [*axis.bands, *[_NO_HEP] * any(band == unknown for _, band in placed)]
    rows = [
        Row(
            severity,
            results.severities[severity - 1],
            [
                Cell(severity, band, label, band == unknown, sorted(placed[severity, band], key=_is_second))
                for band, label in enumerate(bands)
            ],
        )
        for severity in range(len(results.severities), 0, -1)
    ]
    return Matrix(axis.title, bands, rows)


def _band(likelihood: Likelihood, results: Results) -> int:
    value = likelihood.hep if results.ranked_by == "hep" else likelihood.errors_per_year or 0
    return bisect_right(_AXES[results.ranked_by].edges, value * _ROUNDING)


def _is_second(entry: Entry) -> bool:
    return not entry.is_ranked_here
