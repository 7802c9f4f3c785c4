"""How far one task's HEP depends on a single answer or a single expert.

Mirzaei Aliabadi et al. 2022, doi 10.1016/j.shaw.2022.03.010, section 3.3, add 1 to one comparison at a
time. Here each answer of each expert moves a step each way, and also over its whole scale. All the other
answers, the task type, the conditions and the anchors are held. The panel's APOAs are the experts' mean.

Tables of answers have a row an expert and a column a condition, and results name both by position.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from calculations import _checks, _comparisons, _sweeps, _tables
from calculations._checks import Floats, InputError

__all__ = [
    "LeaveOneOut",
    "PooledSwing",
    "Range",
    "Sensitivity",
    "Swing",
    "leave_one_out",
    "vary_apoas",
    "vary_comparisons",
]

_UNWEIGHED = "Every condition needs an APOA from at least one expert."


@dataclass(frozen=True)
class Range:
    """The least and the greatest HEP, the unchanged one included."""

    low: float
    high: float
    uncapped_low: float
    uncapped_high: float


@dataclass(frozen=True)
class Swing:
    """What one answer of one expert does to the panel's HEP."""

    expert: int
    condition: int
    over: int | None  # A comparison says how much more `condition` matters than `over`. None for an APOA.
    value: float  # The answer as given.
    down: float | None  # The HEP with the answer one step lower; None at the end of the scale.
    up: float | None
    curve: tuple[float, ...]  # The HEP with the answer at 1, 2, … 9, or an APOA at 0, 0.1, … 1.
    step: Range
    sweep: Range


@dataclass(frozen=True)
class PooledSwing:
    """One question's bar in a tornado chart: how far any one expert's answer to it can move the HEP."""

    condition: int
    over: int | None
    experts: tuple[int, ...]
    step: Range
    sweep: Range


@dataclass(frozen=True)
class Sensitivity:
    """Widths are compared before the cap. With nothing to vary, `reason` says why."""

    hep: float | None
    uncapped_hep: float | None
    swings: tuple[Swing, ...] = ()  # By expert.
    pooled: tuple[PooledSwing, ...] = ()  # The widest sweep first.
    step: Range | None = None  # Over all the swings.
    sweep: Range | None = None
    widest_step: Swing | None = None  # The first of equals; None where no answer moves the HEP.
    widest_sweep: Swing | None = None
    reason: str | None = None


@dataclass(frozen=True)
class LeaveOneOut:
    """`reason` says why a figure is None."""

    hep: float | None
    uncapped_hep: float | None
    heps: tuple[float | None, ...]  # Without each expert; None where that leaves a condition unweighed.
    uncapped_heps: tuple[float | None, ...]
    range: Range | None = None
    most_influential: int | None = None  # The first of equals; None where nobody moves the HEP.
    reason: str | None = None


def vary_comparisons(
    nominal: float,
    multipliers: ArrayLike,
    best_to_others: ArrayLike,
    others_to_worst: ArrayLike,
    best: ArrayLike | None = None,
    worst: ArrayLike | None = None,
    *,
    model: Literal["linear", "ratio"] = "linear",
) -> Sensitivity:
    """Move each of every expert's 2n − 3 comparisons by 1 and over 1 to 9; a_BW moves in both vectors.

    The comparisons and anchors are given as to `calculations.bwm`, in whole numbers. A sweep includes
    values that make the expert inconsistent.
    """
    nominal, maxima = _task(nominal, multipliers)
    if not isinstance(model, str) or model not in _sweeps.SOLVERS:
        raise InputError("model", 'The model must be "linear" or "ratio".')
    given = _comparisons.read(best_to_others, others_to_worst, best, worst, batches=True)
    _checks.whole_array(given.a_b, "best_to_others")
    _checks.whole_array(given.a_w, "others_to_worst")
    _checks.same_length(given.a_b, "best_to_others", maxima, "multipliers")
    n, m = given.a_b.shape
    if m == 0:
        raise InputError("best_to_others", "There must be at least one expert.")
    if n == 1:
        hep = _hep(nominal, maxima, np.ones((1, 1)))
        return Sensitivity(min(hep, 1.0), hep, reason="A single condition needs no comparison.")
    answers = given.a_b.T[None], given.a_w.T[None], given.best[None], given.worst[None]
    return _summary(_sweeps.of_comparisons(np.array([nominal]), maxima[None], *answers, model), m)


def vary_apoas(
    nominal: float,
    multipliers: ArrayLike,
    apoas: Sequence[Sequence[float | None]] | ArrayLike,
    *,
    step: float = 0.1,
) -> Sensitivity:
    """Move each direct APOA by `step`, stopping at 0 and 1, and over 0 to 1. None is a missing APOA."""
    nominal, maxima = _task(nominal, multipliers)
    table = _apoas(apoas, maxima)
    step = _checks.number(step, "step", 0, 1)
    if step == 0:
        raise InputError("step", "The step must be above 0.")
    hep = _hep(nominal, maxima, table)
    if math.isnan(hep):
        return Sensitivity(None, None, reason=_UNWEIGHED)
    if not len(maxima):
        return Sensitivity(hep, hep, reason="The task has no conditions.")
    return _summary(_sweeps.of_apoas(np.array([nominal]), maxima[None], table[None], step), len(table))


def leave_one_out(
    nominal: float, multipliers: ArrayLike, apoas: Sequence[Sequence[float | None]] | ArrayLike
) -> LeaveOneOut:
    """The HEP without each expert in turn. A row is their BWM weights, or their APOAs with None for a gap."""
    nominal, maxima = _task(nominal, multipliers)
    table = _apoas(apoas, maxima)
    nothing = (None,) * len(table)
    hep = _hep(nominal, maxima, table)
    if math.isnan(hep):
        return LeaveOneOut(None, None, nothing, nothing, reason=_UNWEIGHED)
    if len(table) == 1:
        return LeaveOneOut(min(hep, 1.0), hep, nothing, nothing, reason="There is only one expert.")

    [heps] = _sweeps.without_each(np.array([nominal]), maxima[None], table[None])
    defined = heps[~np.isnan(heps)].tolist()
    return LeaveOneOut(
        hep=min(hep, 1.0),
        uncapped_hep=hep,
        heps=_tables.row_with_gaps(np.minimum(heps, 1)),
        uncapped_heps=_tables.row_with_gaps(heps),
        range=_range(min(hep, *defined), max(hep, *defined)) if defined else None,
        most_influential=_sweeps.largest(np.fmax(np.abs(heps - hep), 0)[None], np.array([hep]))[0],
        reason=None if len(defined) == len(heps) else "An expert who alone weighed a condition cannot be left out.",
    )


def _task(nominal: Any, multipliers: Any) -> tuple[float, Floats]:
    return _checks.probability(nominal, "nominal"), _checks.multipliers(multipliers, "multipliers")


def _apoas(apoas: Any, multipliers: Floats) -> Floats:
    table = _checks.array(apoas, "apoas", 0, 1, ndim=(2,), gaps=True)
    if not len(table):
        raise InputError("apoas", "There must be at least one expert.")
    _checks.same_length(table[0], "apoas", multipliers, "multipliers")
    return table


def _hep(nominal: float, multipliers: Floats, apoas: Floats) -> float:
    """Uncapped, from the experts' mean. NaN if a condition has no APOA."""
    return float(_sweeps.heps(np.array([nominal]), multipliers[None], _sweeps.means(apoas[None]).T[:, :, None]).item())


def _summary(swept: _sweeps.Sweeps, experts: int) -> Sensitivity:
    """Of a batch of one task."""
    hep, answers = swept.hep.item(), swept.values.shape[1]
    rows = zip(
        swept.condition[0].tolist(),
        swept.over[0].tolist(),
        swept.values[0].tolist(),
        _tables.row_with_gaps(np.minimum(swept.down[0], 1)),
        _tables.row_with_gaps(np.minimum(swept.up[0], 1)),
        np.minimum(swept.curves[0], 1).tolist(),
        swept.ends[0].tolist(),
        strict=True,
    )
    swings = {
        place: Swing(
            place * experts // answers,
            condition,
            None if over < 0 else over,
            value,
            down,
            up,
            tuple(curve),
            *_ranges(ends),
        )
        for place, (condition, over, value, down, up, curve, ends) in enumerate(rows)
        if not math.isnan(value)
    }
    asked: dict[tuple[int, int | None], list[int]] = {}
    for swing in swings.values():
        asked.setdefault((swing.condition, swing.over), []).append(swing.expert)
    [bars], [by_step], [by_sweep] = swept.bars(), swept.widest_steps(), swept.widest_sweeps()
    step, sweep = _ranges(swept.overall()[0].tolist())
    return Sensitivity(
        hep=min(hep, 1.0),
        uncapped_hep=hep,
        swings=tuple(swings.values()),
        pooled=tuple(PooledSwing(bar.condition, bar.over, tuple(asked[bar[:2]]), *_ranges(bar[2:])) for bar in bars),
        step=step,
        sweep=sweep,
        widest_step=None if by_step is None else swings[by_step],
        widest_sweep=None if by_sweep is None else swings[by_sweep],
    )


def _range(low: float, high: float) -> Range:
    return Range(min(low, 1.0), min(high, 1.0), low, high)


def _ranges(ends: Sequence[float]) -> tuple[Range, Range]:
    """Of a step and of a sweep."""
    return _range(*ends[:2]), _range(*ends[2:])
