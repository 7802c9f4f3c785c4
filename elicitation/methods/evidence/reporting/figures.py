"""The pictures of a report."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from elicitation.formatting import shortened
from elicitation.methods.evidence.reporting import marks, tables
from elicitation.methods.evidence.reporting.marks import Mark
from elicitation.methods.evidence.results import Panel, Results, Seed, Task
from elicitation.runs.drawing import INK, SERIES, Draw
from elicitation.runs.log_scale import Scale

_TASKS_A_PICTURE, _SEEDS_A_PICTURE, _MOST_PICTURES = 30, 6, 8
_SHAPES = {"counted": "s", "estimate": "D"}  # so that they also print in grey


def on_request(results: Results) -> dict[str, Draw]:
    return of_tasks(results) | of_seeds(results)


def drawn(results: Results) -> list[Task]:
    """Counted tasks first, should there be too many for the pictures."""
    tasks = [each for each in results.tasks if (each.counted or each.pooled) and not each.not_assessed_because]
    return sorted(tasks, key=lambda each: not each.counted)[: _TASKS_A_PICTURE * _MOST_PICTURES]


def of_tasks(results: Results) -> dict[str, Draw]:
    tasks = drawn(results)
    scale = marks.scale_of(mark for task in tasks for mark in marks.of_task(task, results.methods))
    return {
        f"evidence-tasks-{number}": partial(_tasks, results, tasks[start : start + _TASKS_A_PICTURE], scale)
        for number, start in enumerate(range(0, len(tasks), _TASKS_A_PICTURE), 1)
    }


def of_seeds(results: Results) -> dict[str, Draw]:
    if not (panel := results.panel):
        return {}
    return {
        f"evidence-seeds-{number}": partial(_seeds, panel, panel.seeds[start : start + _SEEDS_A_PICTURE])
        for number, start in enumerate(range(0, len(panel.seeds), _SEEDS_A_PICTURE), 1)
    }


def _tasks(results: Results, tasks: Sequence[Task], scale: Scale, figure: Any) -> None:
    series = marks.series_in(results)
    figure.set_size_inches(6.3, 1.3 + 0.23 * len(tasks))
    figure.set_layout_engine("constrained")
    axes = _axes(figure.add_subplot(xlabel="Probability of error, on a log scale"), scale)
    by_task = [marks.of_task(task, results.methods) for task in tasks]
    for at, (name, label) in enumerate(series.items()):
        shift = 0.6 * ((at + 0.5) / len(series) - 0.5)
        own = [(row + shift, mark) for row, found in enumerate(by_task) for mark in found if mark.series == name]
        _draw(axes, name, own, scale, label)
    for row in range(0, len(tasks), 2):
        axes.axhspan(row - 0.5, row + 0.5, color="#f0f2f5", zorder=0, linewidth=0)
    axes.set_yticks(range(len(tasks)), [shortened(task.code, 20) + " (seed)" * task.is_seed for task in tasks], size=8)
    axes.set_ylim(len(tasks) - 0.5, -0.5)
    figure.legend(loc="outside upper center", ncols=min(len(series), 4), fontsize=8.5)


def _seeds(panel: Panel, seeds: Sequence[Seed], figure: Any) -> None:
    rows, letters = (len(seeds) + 1) // 2, {letter: letter for letter in tables.by_letter(panel)}
    figure.set_size_inches(6.3, min(rows * (0.9 + 0.13 * (len(letters) + 1)), 8.2))
    figure.set_layout_engine("constrained")
    for place, seed in enumerate(seeds, 1):
        found = marks.of_seed(seed, panel, letters)
        scale = marks.scale_of(found, [seed.truth])
        axes = _axes(figure.add_subplot(rows, 2, place), scale)
        for name in _SHAPES:
            _draw(axes, name, [(row, mark) for row, mark in enumerate(found) if mark.series == name], scale)
        axes.axvline(seed.truth, color=SERIES["heart"], linewidth=1.4)
        axes.set_title(shortened(seed.name, 42), size=8.5, loc="left")
        axes.set_yticks(range(len(found)), [mark.label for mark in found], size=7)
        axes.set_ylim(len(found) - 0.4, -0.6)


def _axes(axes: Any, scale: Scale) -> Any:
    axes.set_xscale("log")
    axes.set_xlim(scale.ends[0], 1.15)
    axes.set_xticks(*zip(*scale.ticks, strict=True), size=8)
    axes.minorticks_off()
    axes.grid(axis="x", linewidth=0.6)
    return axes


def _draw(axes: Any, series: str, own: Sequence[tuple[float, Mark]], scale: Scale, label: str = "") -> None:
    colour = SERIES.get(series, INK)
    if ranges := [(y, mark.low or scale.ends[0], mark.high) for y, mark in own if mark.high]:
        axes.hlines(*zip(*ranges, strict=True), color=colour, alpha=0.55, linewidth=1.3)
    centres = [(mark.centre, y) for y, mark in own if mark.centre]
    fill = "white" if series == "heart" else colour
    style = {"color": colour, "markerfacecolor": fill, "markersize": 4, "label": label}
    axes.plot([x for x, _ in centres], [y for _, y in centres], _SHAPES.get(series, "o"), **style)
