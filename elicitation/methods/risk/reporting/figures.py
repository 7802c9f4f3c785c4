"""The risk matrix, as a figure."""

import math
from functools import partial
from typing import TYPE_CHECKING, Any

from elicitation.methods.risk.reporting import matrix
from elicitation.methods.risk.results import Results
from elicitation.runs import drawing, lettering

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MATRIX = "risk-matrix"
_MOST_LINES = 5  # in a cell
_WIDTH, _LINE, _MARK, _LETTER = 5.2, 0.15, 0.085, 0.07  # in inches; the first is that of all the cells


def on_request(results: Results) -> dict[str, drawing.Draw]:
    return {MATRIX: partial(_draw, results)} if results.ranked else {}


def _draw(results: Results, figure: "Figure") -> None:
    """The axes count in inches, from the top left."""
    laid_out = matrix.of(results)
    width = _WIDTH / len(laid_out.bands)
    entries = [entry for row in laid_out.rows for cell in row.cells for entry in cell.entries]
    widest = max(_MARK * len(each.methods) + _LETTER * len(_label(each)) + 0.04 for each in entries)
    across = max(int((width - 0.05) // widest), 1)
    axes, top, middles = figure.add_subplot(xlim=(0, _WIDTH)), 0.0, []
    for row in laid_out.rows:
        lines = min(max(2, *(math.ceil(len(cell.entries) / across) for cell in row.cells)), _MOST_LINES)
        height = lines * _LINE + 0.1
        for cell in row.cells:
            _shade(axes, cell, (cell.band * width, top, width, height), len(row.cells))
            _fill(axes, cell, (cell.band * width, top, width), across, lines)
        middles.append(top + height / 2)
        top += height
    figure.set_size_inches(6.3, top + 0.85)
    figure.set_layout_engine("constrained")
    axes.set(ylim=(top, 0), frame_on=False)
    axes.set_xlabel(laid_out.title, fontsize=9, fontweight="bold")
    axes.set_ylabel("Severity", fontsize=9, fontweight="bold")
    axes.set_xticks([(band + 0.5) * width for band in range(len(laid_out.bands))], laid_out.bands, fontsize=7.5)
    words = (f"{row.severity} {row.words}" for row in laid_out.rows)
    axes.set_yticks(middles, ["\n".join(lettering.wrapped(each, 72, 8, 2)) for each in words])
    axes.tick_params(length=0, labelcolor=drawing.INK)
    axes.tick_params("y", labelsize=8)
    for method, name in results.methods.items():
        axes.plot([], [], label=name, **_mark(method))
    if any(each.task.flags for each in entries):
        axes.plot([], [], " ", label="* has flags")
    if not all(each.is_ranked_here for each in entries):
        axes.plot([], [], " ", label="Bold: ranked here")
    if axes.get_legend_handles_labels()[0]:
        figure.legend(loc="outside upper center", ncols=5, fontsize=8, handletextpad=0, columnspacing=0.8)


def _shade(axes: "Axes", cell: matrix.Cell, box: tuple[float, float, float, float], bands: int) -> None:
    left, top, width, height = box
    colour = drawing.SEVERITIES[cell.severity][0]
    strength = (0.16 + 0.24 * cell.band / (bands - 1)) * (1 if cell.severity > 3 else 2.2)
    hatch = "////" * cell.is_unknown
    axes.bar(left, height, width, top, align="edge", facecolor=(colour, strength), edgecolor="white", hatch=hatch)


def _fill(axes: "Axes", cell: matrix.Cell, at: tuple[float, float, float], across: int, lines: int) -> None:
    left, top, width = at
    shown = cell.entries if len(cell.entries) <= across * lines else cell.entries[: across * (lines - 1)]
    fitting = int((width - 0.05) / _LETTER)
    for place, entry in enumerate(shown):
        x, y = left + 0.05 + place % across * (width - 0.05) / across, top + 0.05 + (place // across + 0.5) * _LINE
        for method in entry.methods:
            axes.plot(x + _MARK / 2, y, **_mark(method))
            x += _MARK
        label = _label(entry)
        size = 7.5 * min(1, (fitting - 1.2 * len(entry.methods)) / len(label))  # a code is never cut short
        weight = "bold" if entry.is_ranked_here else "normal"
        axes.text(x + 0.015, y, label, fontsize=size, fontweight=weight, va="center_baseline")
    if rest := len(cell.entries) - len(shown):
        axes.text(left + 0.05, top + 0.05 + (lines - 0.5) * _LINE, f"and {rest:,} more", fontsize=7.5, va="center")


def _label(entry: matrix.Entry) -> str:
    return entry.task.code + "*" * bool(entry.task.flags)


def _mark(method: str) -> dict[str, Any]:
    colour = drawing.SERIES.get(method, drawing.INK)
    return {
        "linestyle": "",
        "marker": "o" if method in ("heart", "heart_bwm") else "s",
        "markersize": 4,
        "markeredgecolor": colour,
        "markerfacecolor": "white" if method == "heart" else colour,
    }
