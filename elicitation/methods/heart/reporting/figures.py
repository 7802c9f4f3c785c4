"""The figures of a HEART run."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING

from elicitation.formatting import power_of_ten
from elicitation.methods.heart import wording
from elicitation.methods.heart.reporting import overview
from elicitation.methods.heart.reporting.working import trust
from elicitation.methods.heart.results import Results
from elicitation.runs import drawing, lettering

if TYPE_CHECKING:
    from matplotlib.figure import Figure

COLOURS = {method: drawing.SERIES[method] for method in wording.METHOD_NAMES}
_MOST_RANKED = 60
_SPOTS = 100  # along an axis of the scatter plot, each half as wide as a dot
_MOST_STACKED = 4  # dots on one spot, which is then as dark as it gets


def of_results(results: Results) -> dict[str, drawing.Draw]:
    figures: dict[str, drawing.Draw] = {}
    if results.summary.comparison:
        figures["scatter"] = partial(_scatter, results)
    if any(point.number > 1 for point in results.agreement_by_round):
        lines = {
            label: [(point.number, point.mean) for point in results.agreement_by_round if point.measure == name]
            for name, label in wording.AGREEMENT_MEASURES.items()
        }
        figures["agreement"] = partial(drawing.agreement_by_round, lines)
    return figures


def on_request(results: Results) -> dict[str, drawing.Draw]:
    ranking: dict[str, drawing.Draw] = {"ranking": partial(_ranking, results)} if results.summary.assessed else {}
    return trust.tornadoes(results.tasks) | ranking


def _ranking(results: Results, figure: "Figure") -> None:
    tasks = [task for task in overview.in_order(results.tasks) if task.higher][:_MOST_RANKED]
    scale, methods = overview.log_scale(results), overview.methods_in(results)
    figure.set_size_inches(6.3, 1.3 + 0.128 * len(tasks) + 0.1 * min(len(tasks), 10) * (len(tasks) < 40))
    figure.set_layout_engine("constrained")
    axes = figure.add_subplot(xlim=(math.log10(scale.ends[0]), 0.1), ylim=(len(tasks) - 0.3, -0.7))
    for number, (method, name) in enumerate(methods):
        shift, colour = 0.36 * (number - (len(methods) - 1) / 2), COLOURS[method]
        found = [(place + shift, task.heps[method]) for place, task in enumerate(tasks) if method in task.heps]
        if spans := [(y, math.log10(span.p05), math.log10(span.p95)) for y, each in found if (span := each.interval)]:
            axes.hlines(*zip(*spans, strict=True), color=colour, alpha=0.45, linewidth=1.3)
        x, y = [math.log10(each.hep) for _, each in found], [y for y, _ in found]
        axes.scatter(x, y, 12, "white" if method == "heart" else colour, edgecolors=colour, label=name, zorder=3)
    axes.set_xticks([math.log10(at) for at, _ in scale.ticks], [label for _, label in scale.ticks])
    labels = [lettering.shortened(task.code, 200, 7.5) + "*" * bool(task.flags) for task in tasks]
    axes.set_yticks(range(len(tasks)), labels, fontsize=7.5)
    axes.set_xlabel("HEP, with its 5th to 95th percentile" + ". * has flags" * any(task.flags for task in tasks))
    axes.grid(axis="x", linewidth=0.6)
    figure.legend(loc="outside upper center", ncols=2)


def _visible(points: Iterable[tuple[float, float]], spot: float) -> Iterator[tuple[float, float]]:
    """Without those that others hide, so that the file does not grow with the study. No point is moved."""
    stacked = Counter[tuple[float, float]]()
    for x, y in points:
        stacked[at := (x // spot, y // spot)] += 1
        if stacked[at] <= _MOST_STACKED:
            yield x, y


def _scatter(results: Results, figure: "Figure") -> None:
    paired = [task for task in results.tasks if task.ratio]
    # Logarithms on plain axes: matplotlib's log axes take several times as long to draw.
    x, y = ([math.log10(task.heps[method].hep) for task in paired] for method in COLOURS)
    low = min(math.floor(min(*x, *y)), -1)
    ends, decades = (low - 0.1, 0.15), list(range(0, low - 1, -math.ceil(-low / 6)))
    figure.set_size_inches(4.6, 4.4)
    axes = figure.add_axes(
        (0.17, 0.125, 0.8, 0.84), xlim=ends, ylim=ends, xlabel="Traditional HEART", ylabel="HEART-BWM"
    )
    for axis, colour in zip((axes.xaxis, axes.yaxis), COLOURS.values(), strict=True):
        axis.set_ticks(decades, list(map(power_of_ten, decades)))
        axis.label.set(color=colour, fontweight="bold")
    axes.grid(linewidth=0.6)
    axes.plot(ends, ends, color=drawing.MUTED, linewidth=1, linestyle="--")
    across, up = zip(*_visible(zip(x, y, strict=True), spot=(ends[1] - ends[0]) / _SPOTS), strict=True)
    axes.scatter(across, up, s=26, color=drawing.INK, alpha=0.6, linewidths=0, zorder=3)
    axes.text(0.03, 0.97, "HEART-BWM higher", transform=axes.transAxes, color=drawing.MUTED, va="top")
    axes.text(0.97, 0.03, "Traditional higher", transform=axes.transAxes, color=drawing.MUTED, ha="right")
    labelled: list[tuple[float, float]] = []
    by_id = {task.id: at for task, at in zip(paired, zip(x, y, strict=True), strict=True)}
    for task in overview.most_different(results):
        at = by_id[task.id]
        if all(abs(at[1] - other[1]) > -low / 22 or abs(at[0] - other[0]) > -low / 6 for other in labelled):
            side = -1 if task.ratio and task.ratio > 1 else 1
            is_at_edge = side > 0 and at[0] > low / 10  # where a label to its right would be cut off
            axes.annotate(
                task.code,
                at,
                (3, -9) if is_at_edge else (6 * side, 0),
                textcoords="offset points",
                ha="right" if side < 0 or is_at_edge else "left",
                va="center",
                fontsize=8.5,
            )
            labelled.append(at)
