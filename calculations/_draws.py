"""The draws that `calculations.uncertainty` states, and what is read from them. Nothing is checked here."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

from calculations._checks import ROUNDING, Floats
from calculations.heart import TaskType

# Ranking needs a task's draws again. Beyond this many numbers they are recomputed, not kept.
_MOST_KEPT = 2_000_000
# BLAS gives a larger product to its threads, which are far slower than one at this size on a busy machine.
_MOST_PRODUCTS = 250_000


@dataclass(eq=False)
class Case:
    """One task by one method: HEP = `fixed` × the type's draw over its median × the resampled effects."""

    gtt: str | None  # None: the HEP is held.
    fixed: float
    multipliers: Sequence[float] = ()
    # By expert, with None for a gap. Each has an APOA for some condition, and each condition one from somebody.
    apoas: Mapping[str, Sequence[Any]] = field(default_factory=dict)

    @classmethod
    def of_one_row(cls, gtt: str | None, nominal: float, multipliers: Iterable[float], row: Iterable[float]) -> "Case":
        return cls(gtt, nominal * math.prod((m - 1) * apoa + 1 for m, apoa in zip(multipliers, row, strict=True)))

    @property
    def varies(self) -> bool:
        return self.gtt is not None

    @cached_property
    def greatest(self) -> float:
        """No resampling gives more at the type's median: each condition has the highest APOA that anyone gave."""
        highest = (max(filter(None, column), default=0) for column in zip(*self.apoas.values(), strict=True))
        return self.of_one_row(self.gtt, self.fixed, self.multipliers, highest).fixed

    def effects(self) -> dict[tuple[str, ...], Floats]:
        """Under each set of experts, their effects for the conditions that just they weighed, a row a condition."""
        experts = tuple(sorted(self.apoas))
        columns = zip(*(self.apoas[expert] for expert in experts), strict=True)
        effects: dict[tuple[str, ...], list[list[float]]] = {}
        for multiplier, column in zip(self.multipliers, columns, strict=True):
            givers = experts
            if None in column:
                givers = tuple(expert for expert, apoa in zip(experts, column, strict=True) if apoa is not None)
            effects.setdefault(givers, []).append([(multiplier - 1) * apoa + 1 for apoa in column if apoa is not None])
        return {givers: np.array(rows) for givers, rows in effects.items()}


class Spread(NamedTuple):
    """Of the capped draws."""

    p05: float
    p50: float
    p95: float
    mean: float


class Sampler:
    """One method's draws, which all its tasks share."""

    def __init__(self, method: str, cases: Iterable[Case], factors: dict[str, Floats], draws: int, seed: int) -> None:
        self.draws = draws
        self.factors = factors
        experts = sorted(set[str]().union(*(case.apoas for case in cases)))
        rows = {expert: row for row, expert in enumerate(experts)}
        m, generator = len(experts), _generator(seed, f"method {method}")
        drawn = generator.integers(max(m, 1), size=(m, draws))
        all_counts = np.bincount((drawn * draws + np.arange(draws)).ravel(), minlength=m * draws).reshape(m, draws)
        queue = generator.random((m, draws))  # Who would turn up first if the draw went on.

        @lru_cache(maxsize=min(60, 2000 // (m + 1) + 1))  # Fewer for a large panel, to bound the memory.
        def shares(experts: tuple[str, ...]) -> Floats:
            """The share that each of these experts has in their mean, a column a draw."""
            own = np.array([rows[expert] for expert in experts])
            counts = all_counts[own]
            missed = np.flatnonzero(~counts.any(axis=0))
            counts[queue[np.ix_(own, missed)].argmin(axis=0), missed] = 1
            return counts / counts.sum(axis=0)

        self._shares = shares

    def heps(self, case: Case) -> Floats:
        """The uncapped HEP in every draw."""
        heps = np.full(self.draws, case.fixed) if case.gtt is None else case.fixed * self.factors[case.gtt]
        for experts, effects in case.effects().items():
            # An effect is linear in the APOA, so the mean effect is the effect of the mean APOA.
            shares, step = self._shares(experts), max(_MOST_PRODUCTS // effects.size, 1)
            for start in range(0, self.draws, step):
                heps[start : start + step] *= (effects @ shares[:, start : start + step]).prod(axis=0)
        return heps


def type_factors(task_types: Mapping[str, TaskType], cases: Iterable[Case], draws: int, seed: int) -> dict[str, Floats]:
    """For each type that the cases have, its value over its median in every draw."""
    z = ndtri((np.arange(draws) + 0.5) / draws)
    return {
        gtt: _generator(seed, f"type {gtt}").permutation(_two_piece_lognormal(task_types[gtt], z))
        for gtt in {case.gtt for case in cases if case.gtt is not None}
    }


def spreads_and_chances(
    cases: Mapping[int, Case],
    sampler: Sampler,
    top: int,
    wanted: Collection[int],
    tell: Callable[[int], None] = lambda _: None,
) -> tuple[dict[int, Spread], dict[int, float]]:
    """The spread of each `wanted` case, and every case's chance of being in the `top`. `tell` hears how many are done.

    One task at a time, so that memory does not grow with tasks × draws. The highest go first, so that most of the
    others can be seen to have no chance without being drawn.
    """
    if not cases:
        return {}, {}
    spreads, leaders = {}, _Leaders(sampler, min(top, len(cases)))
    for done, position in enumerate(sorted(cases, key=lambda each: -cases[each].greatest)):
        tell(done)
        case = cases[position]
        if position in wanted:
            heps = sampler.heps(case)
            leaders.enter(position, heps)
            spreads[position] = _spread(heps)
        elif leaders.is_within_reach(case):
            leaders.enter(position, sampler.heps(case))
    return spreads, dict.fromkeys(cases, 0.0) | leaders.chances(cases)


class _Leaders:
    """The highest HEPs of each draw, and the tasks that were among them when they were entered."""

    def __init__(self, sampler: Sampler, top: int) -> None:
        self._sampler = sampler
        self._highest = np.zeros((top, sampler.draws))  # In falling order.
        self._floor = np.zeros(sampler.draws)  # What is level with the last place.
        self._contenders: dict[int, tuple[NDArray[np.intp], Floats] | None] = {}
        self._kept = 0

    def is_within_reach(self, case: Case) -> bool:
        factors = 1.0 if case.gtt is None else self._sampler.factors[case.gtt]
        return bool((case.greatest * (1 + 1e-9) * factors >= self._floor).any())

    def enter(self, position: int, every_hep: Floats) -> None:
        draws, heps = self._at_or_above_floor(every_hep)
        if not len(draws):
            return
        self._kept += 2 * len(draws)
        self._contenders[position] = (draws, heps) if self._kept <= _MOST_KEPT else None
        # Where few draws are touched, it is quicker to pick them out.
        touched, lower = (draws, heps) if 8 * len(draws) < len(every_hep) else (slice(None), every_hep)
        for place in self._highest:
            held = place[touched]
            place[touched], lower = np.maximum(held, lower), np.minimum(held, lower)
        self._floor = self._highest[-1] * (1 - ROUNDING)

    def chances(self, cases: Mapping[int, Case]) -> dict[int, float]:
        """Tasks above the last place have theirs. Those level with it share the places that are left."""
        ceiling = self._highest[-1] * (1 + ROUNDING)

        def standing(position: int) -> tuple[int, NDArray[np.intp]]:
            draws, heps = self._contenders[position] or self._at_or_above_floor(self._sampler.heps(cases[position]))
            above = heps > ceiling[draws]
            return int(np.count_nonzero(above)), draws[(heps >= self._floor[draws]) & ~above]

        level = np.zeros(self._sampler.draws)
        for position in self._contenders:
            level[standing(position)[1]] += 1
        share = (len(self._highest) - (self._highest > ceiling).sum(axis=0)) / level
        return {
            position: (above + float(share[tied].sum())) / self._sampler.draws
            for position in self._contenders
            for above, tied in [standing(position)]
        }

    def _at_or_above_floor(self, heps: Floats) -> tuple[NDArray[np.intp], Floats]:
        draws = np.flatnonzero(heps >= self._floor)
        return draws, heps[draws]


def _spread(heps: Floats) -> Spread:
    """The i-th smallest of N draws stands at (i − ½)/N, which is where the type's quantiles were taken."""
    ordered = np.minimum(heps, 1)
    mean = float(ordered.sum()) / len(ordered)
    ordered.sort()

    def at(share: float) -> float:
        index, part = divmod(share * len(ordered) - 0.5, 1)
        low, high = ordered[int(index) : int(index) + 2].tolist()
        return float(low + part * (high - low))

    return Spread(at(0.05), at(0.5), at(0.95), mean)


def _two_piece_lognormal(task_type: TaskType, z: Floats) -> Floats:
    """The type's value over its median, at each standard normal `z`."""
    median = float(task_type.nominal)
    below, above = math.log(median / float(task_type.p05)), math.log(float(task_type.p95) / median)
    return np.exp(np.where(z < 0, below, above) * z / ndtri(0.95))


def _generator(seed: int, name: str) -> np.random.Generator:
    """A stream of its own for each type and method, so that adding one does not move the others."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=tuple(map(ord, name))))
