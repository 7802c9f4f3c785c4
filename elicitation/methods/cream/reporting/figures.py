"""The charts of a run."""

import math
from functools import partial
from typing import TYPE_CHECKING

from calculations import cream
from elicitation.formatting import power_of_ten
from elicitation.methods.cream import wording
from elicitation.methods.cream.reporting import chart
from elicitation.methods.cream.results import Rated, Results, rated_among
from elicitation.runs import drawing, lettering

if TYPE_CHECKING:
    from matplotlib.figure import Figure

AGREEMENT, POSITIONS, CONTROL_MODES = "cream-agreement", "cream-positions", "cream-control-modes"
MOST_DRAWN = 30
_SHADES = dict(zip(cream.MODES, ("#e3f1ec", "#b5d8cb", "#f3cd8a", "#e28f80"), strict=True))  # as in the stylesheet


def of_results(results: Results) -> dict[str, drawing.Draw]:
    rounds = results.agreement.by_round
    points = [(each.round, each.agreement) for each in rounds if each.agreement is not None]
    return {AGREEMENT: partial(drawing.agreement_by_round, {"Working conditions": points})} if len(points) > 1 else {}


def on_request(results: Results) -> dict[str, drawing.Draw]:
    rated = rated_among(results.ranked)
    if not rated:
        return {}
    return {POSITIONS: partial(_positions, rated[:MOST_DRAWN]), CONTROL_MODES: partial(_control_modes, rated)}


def _positions(positions: list[Rated], figure: "Figure") -> None:
    places, colour = range(len(positions)), drawing.SERIES["cream"]
    figure.set_size_inches(7.4, 1.5 + 0.27 * len(positions))
    figure.set_layout_engine("constrained")
    heps, modes = figure.subplots(1, 2, sharey=True, width_ratios=(3, 2))
    ends = ([math.log10(each.basic.interval[end]) for each in positions] for end in (0, 1))
    heps.hlines(places, *ends, color=colour, alpha=0.35, linewidth=4, label="Basic interval")
    heps.plot([each.log_hep for each in positions], places, "o", color=colour, label="Fuzzy Bayesian HEP")
    decades = range(math.floor(heps.get_xlim()[0] + 0.3), 1)
    heps.set_xticks(decades, list(map(power_of_ten, decades)))
    names = (lettering.shortened(wording.position(each), 185, 10) for each in positions)
    heps.set_yticks(places, [name + " *" * bool(each.flags) for name, each in zip(names, positions, strict=True)])
    key = " (* flagged)" * any(each.flags for each in positions)
    heps.set(xlabel=f"HEP, on a log scale{key}", ylim=(len(positions) - 0.4, -0.6))
    heps.grid(axis="x", linewidth=0.6)
    left = [0.0] * len(positions)
    for (mode, shade), hatch in zip(_SHADES.items(), ("...", "", "///", "xxx"), strict=True):
        shares = [each.modes[mode] for each in positions]
        style = {"color": shade, "hatch": hatch, "edgecolor": drawing.MUTED, "linewidth": 0.4}
        modes.barh(places, shares, 0.7, left, label=mode.capitalize(), **style)
        left = [start + share for start, share in zip(left, shares, strict=True)]
    modes.set(xlabel="Probability of each mode", xlim=(0, 1))
    figure.legend(loc="outside upper right", ncols=3)


def _control_modes(positions: list[Rated], figure: "Figure") -> None:
    figure.set_size_inches(6, 4.2)
    figure.set_layout_engine("constrained")
    axes = figure.add_subplot(xlabel="Conditions that reduce reliability", ylabel="Conditions that improve it")
    keys, laid_out = {}, chart.of(positions)
    for cell in (cell for row in laid_out.rows for cell in row):
        x, y = cell.reduced, cell.improved
        keys[cell.mode] = axes.bar(x, 0.94, 0.94, y - 0.47, color=_SHADES[cell.mode])
        if cell.positions:
            box = {"boxstyle": "round,pad=0.25", "color": drawing.INK}
            axes.text(x, y, cell.label, ha="center", va="center", color="white", weight="bold", size=9, bbox=box)
        else:
            axes.text(x, y, cell.letter, ha="center", va="center", color=drawing.MUTED, size=8)
    axes.set(xticks=laid_out.columns, yticks=range(len(cream.CHART)), xlim=(-0.55, 9.5), ylim=(-0.55, 7.5))
    axes.legend([keys[mode] for mode in cream.MODES], [f"{letter}: {mode}" for mode, letter in laid_out.key])
