"""The chart of a run."""

from functools import partial
from typing import TYPE_CHECKING

from elicitation.methods.operators.results import Components, Results
from elicitation.runs import drawing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SCREE = "operator-variance"


def of_results(results: Results) -> dict[str, drawing.Draw]:
    study = results.operator_network
    return {SCREE: partial(_scree, study.pca)} if study and study.pca else {}


def _scree(found: Components, chart: "Figure") -> None:
    numbers = range(1, len(found.shares) + 1)
    chart.set_size_inches(5.6, 3.2)
    chart.set_layout_engine("constrained")
    axes = chart.add_subplot(xlabel="Component", ylabel="Share of the variance", ylim=(0, 1.04))
    axes.grid(axis="y", linewidth=0.6)
    axes.bar(numbers, found.shares, color="#22506e", label="Each")
    axes.plot(numbers, found.cumulative, color=drawing.INK, marker="o" * (len(numbers) < 30), label="Cumulative")
    axes.axvline(found.kept + 0.5, color=drawing.MUTED, linestyle="--", linewidth=1, label="Kept up to here")
    axes.locator_params(axis="x", integer=True)
    axes.yaxis.set_major_formatter("{x:.0%}")
    chart.legend(loc="outside upper right", ncols=3)
