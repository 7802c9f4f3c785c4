"""The sweeps that `calculations.sensitivity` states, for many tasks of one size at once.

Nothing is checked here, and no HEP is capped. Answers are by [task, expert, condition], multipliers by
[task, condition]. A task's figures are the same, to the last bit, whichever others are swept with it.
"""

from dataclasses import dataclass
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from calculations import _solvers, _tables
from calculations._checks import ROUNDING, Floats, Integers

SOLVERS = {"linear": _solvers.linear, "ratio": _solvers.ratio}
_COMPARISON_SCALE = np.arange(1.0, 10.0)
_APOA_SCALE = np.arange(11) / 10


class Bar(NamedTuple):
    """The least and the greatest HEP that any one expert's answer to a question can give."""

    condition: int
    over: int | None
    step_low: float
    step_high: float
    sweep_low: float
    sweep_high: float


@dataclass(frozen=True, eq=False)
class Sweeps:
    """By [task, answer], the answers of one expert after another."""

    hep: Floats  # By task, with nothing moved.
    condition: Integers
    over: Integers  # −1 for an APOA.
    values: Floats  # As given. NaN for a gap.
    down: Floats  # NaN for a step off the scale, as is `up`.
    up: Floats
    curves: Floats  # By [task, answer, point of the scale].

    @cached_property
    def ends(self) -> Floats:
        """By [task, answer, end]: the least and the greatest HEP of a step, then of the sweep."""
        hep, points = self.hep[:, None], np.moveaxis(self.curves, 2, 0)
        low, high = np.fmin(np.fmin(self.down, self.up), hep), np.fmax(np.fmax(self.down, self.up), hep)
        return np.stack([low, high, reduce(np.fmin, points, low), reduce(np.fmax, points, high)], axis=2)

    def overall(self) -> Floats:
        """By [task, end], over all the answers."""
        ends = self.ends.min(axis=1)
        ends[:, 1::2] = self.ends[..., 1::2].max(axis=1)
        return ends

    def widest_steps(self) -> list[int | None]:
        return largest(self.ends[..., 1] - self.ends[..., 0], self.hep)

    def widest_sweeps(self) -> list[int | None]:
        return largest(self.ends[..., 3] - self.ends[..., 2], self.hep)

    def bars(self) -> list[list[Bar]]:
        """For each task, the widest sweep first, and of equals the first to be answered."""
        given = ~np.isnan(self.values)
        task, condition, over = np.nonzero(given)[0], self.condition[given], self.over[given]
        size = max(condition.max(), over.max()) + 2
        question = (task * size + condition) * size + over + 1
        order = question.argsort(kind="stable")
        starts = np.flatnonzero(np.diff(question[order], prepend=-1))
        ends = self.ends[given][order]
        pooled = np.minimum.reduceat(ends, starts)
        pooled[:, 1::2] = np.maximum.reduceat(ends[:, 1::2], starts)
        first = order[starts]
        widths = [round(each, 12) for each in ((pooled[:, 2] - pooled[:, 3]) / self.hep[task[first]]).tolist()]
        ranked = np.lexsort((first, widths))
        bars: list[list[Bar]] = [[] for _ in self.hep]
        columns = (each[first[ranked]].tolist() for each in (task, condition, over))
        for own, more, less, figures in zip(*columns, pooled[ranked].tolist(), strict=True):
            bars[own].append(Bar(more, None if less < 0 else less, *figures))
        return bars


def of_comparisons(
    nominals: Floats, multipliers: Floats, a_b: Floats, a_w: Floats, best: Integers, worst: Integers, model: str
) -> Sweeps:
    """Of two conditions or more. The anchors are by [task, expert]."""
    tasks, m, n = a_b.shape
    a_b, a_w, best, worst = a_b.reshape(-1, n).T, a_w.reshape(-1, n).T, best.ravel(), worst.ravel()
    condition, over = _questions(n, best[:, None], worst[:, None])
    expert = np.repeat(np.arange(tasks * m), 2 * n - 3)
    from_best, to_worst = condition == best[expert], over == worst[expert]
    values = np.where(from_best, a_b[over, expert], a_w[condition, expert])

    # One problem for each question and each point of the scale, by [condition, question, point].
    a_b, a_w = (np.repeat(each[:, expert, None], 9, axis=2) for each in (a_b, a_w))
    a_b[over[from_best], np.flatnonzero(from_best)] = _COMPARISON_SCALE
    a_w[condition[to_worst], np.flatnonzero(to_worst)] = _COMPARISON_SCALE
    owner = np.repeat(expert, 9)
    moved = SOLVERS[model](a_b.reshape(n, -1), a_w.reshape(n, -1), best[owner], worst[owner])[0]

    # An expert's own weights are among these: their first question, at the value that they gave.
    at, each = values.astype(np.intp) - 1, np.arange(len(values))
    weights = moved[:, (9 * each + at)[:: 2 * n - 3]]
    mean = means(weights.T.reshape(tasks, m, n)).T[:, :, None]
    shifts = (moved.reshape(n, tasks * m, -1) - weights[:, :, None]).reshape(n, tasks, -1) / m
    curves = heps(nominals, multipliers, mean + shifts).reshape(-1, 9)
    down = np.where(at > 0, curves[each, np.maximum(at - 1, 0)], np.nan)
    up = np.where(at < 8, curves[each, np.minimum(at + 1, 8)], np.nan)
    return Sweeps(
        heps(nominals, multipliers, mean)[:, 0],
        condition.reshape(tasks, -1),
        over.reshape(tasks, -1),
        values.reshape(tasks, -1),
        down.reshape(tasks, -1),
        up.reshape(tasks, -1),
        curves.reshape(tasks, -1, 9),
    )


def of_apoas(nominals: Floats, multipliers: Floats, apoas: Floats, step: float = 0.1) -> Sweeps:
    """Of one condition or more, each with an APOA from somebody. NaN is a gap."""
    tasks, m, n = apoas.shape
    mean = means(apoas)
    hep = heps(nominals, multipliers, mean.T[:, :, None])[:, 0]
    points = np.empty((2 + len(_APOA_SCALE), *apoas.shape))
    points[0] = np.where(apoas > 0, np.maximum(apoas - step, 0), np.nan)
    points[1] = np.where(apoas < 1, np.minimum(apoas + step, 1), np.nan)
    points[2:] = _APOA_SCALE[:, None, None, None]
    # Only the moved condition's effect changes.
    slope, before = (multipliers - 1)[:, None], mean[:, None]
    after = np.clip(before + (points - apoas) / (~np.isnan(apoas)).sum(axis=1, keepdims=True), 0, 1)
    moved = (hep[:, None, None] * ((slope * after + 1) / (slope * before + 1))).reshape(-1, tasks, m * n)
    condition = np.tile(np.arange(n), (tasks, m))
    curves = np.moveaxis(moved[2:], 0, 2)
    return Sweeps(hep, condition, np.full_like(condition, -1), apoas.reshape(tasks, -1), moved[0], moved[1], curves)


def without_each(nominals: Floats, multipliers: Floats, apoas: Floats) -> Floats:
    """By [task, expert], the HEP without them. NaN where that leaves a condition unweighed."""
    answered = ~np.isnan(apoas)
    given = np.where(answered, apoas, 0)
    others = answered.sum(axis=1, keepdims=True) - answered
    rest = (_solvers.total(np.moveaxis(given, 1, 0))[:, None] - given) / np.where(others > 0, others, np.nan)
    return heps(nominals, multipliers, np.moveaxis(np.clip(rest, 0, 1), 2, 0))


def means(apoas: Floats) -> Floats:
    """By [task, condition], over the experts who gave one."""
    tasks, m, n = apoas.shape
    return _tables.column_means(np.moveaxis(apoas, 1, 0).reshape(m, tasks * n)).reshape(tasks, n)


def heps(nominals: Floats, multipliers: Floats, apoas: Floats) -> Floats:
    """HEART's formula by [task, variant], from APOAs by [condition, task, variant]."""
    effects = (multipliers.T[:, :, None] - 1) * apoas + 1
    return nominals[:, None] * reduce(np.multiply, effects, np.ones(effects.shape[1:]))


def largest(moves: Floats, hep: Floats) -> list[int | None]:
    """For each task, the position of its first largest move, or None if all are mere rounding."""
    most, noise = moves.max(axis=1), ROUNDING * hep
    firsts = (moves >= (most - noise)[:, None]).argmax(axis=1)
    return [first if matters else None for first, matters in zip(firsts.tolist(), (most > noise).tolist(), strict=True)]


def _questions(n: int, best: Integers, worst: Integers) -> tuple[Integers, Integers]:
    """What matters more and what less in each expert's 2n − 3 comparisons: first the best's, then the worst's."""
    every = np.tile(np.arange(n), (len(best), 1))
    others = every[every != best].reshape(len(best), n - 1)
    between = every[(every != best) & (every != worst)].reshape(len(best), n - 2)
    more, less = np.hstack([best.repeat(n - 1, axis=1), between]), np.hstack([others, worst.repeat(n - 2, axis=1)])
    return more.ravel(), less.ravel()
