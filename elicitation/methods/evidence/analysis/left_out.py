"""How far the pool rests on one expert, or on one seed."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from calculations import classical_model
from calculations.classical_model import Pool
from elicitation.methods.evidence.analysis.table import Chosen, Table
from elicitation.methods.evidence.results import Swing, Without

_AT_ONCE = 250  # tasks; every pool holds a weight for each task and expert


class LeftOut:
    def __init__(self, table: Table, chosen: Chosen) -> None:
        self._experts, self._has_scores = len(table.experts), chosen.weights != "equal"
        self._is_task = np.array([topic.task is not None for topic in table.topics])
        self._whole = _bests(chosen.pool, len(table.topics))
        # A row for each expert and then each seed, and a column an item. NaN: there is no estimate.
        self._bests = np.empty((self._experts + table.seeds, len(table.topics)))
        self._scores: list[tuple[float | None, float | None]] = []
        for start in range(table.seeds, max(len(table.topics), table.seeds + 1), _AT_ONCE):
            places = [*range(table.seeds), *range(start, min(start + _AT_ONCE, len(table.topics)))]
            found = classical_model.leave_one_out(
                [table.items[at] for at in places],
                [[row[at] for at in places] for row in table.rows],
                **table.options(chosen.weights),
            )
            pools = [*found.experts, *found.seeds.values()]
            self._bests[:, places] = [_bests(each, len(places)) for each in pools]
            self._scores = [(each.calibration, each.information) if each else (None, None) for each in pools]
        seeds = np.arange(table.seeds)
        self._bests[self._experts + seeds, seeds] = self._whole[seeds]  # a task that is left out has not lost its pool

    def without_an_expert(self, place: int) -> Swing | None:
        return self._swing(self._bests[: self._experts, place])

    def without_a_seed(self, place: int) -> Swing | None:
        return self._swing(self._bests[self._experts :, place]) if self._has_scores else None

    def listing(self, order: Sequence[int], letters: Sequence[str]) -> list[Without]:
        """Of the experts in this order of rows, and of the seeds if they bear on the weights."""
        found = [self._without(row, letter, None) for row, letter in zip(order, letters, strict=True)]
        seeds = range(len(self._bests) - self._experts) if self._has_scores else ()
        return found + [self._without(self._experts + seed, None, seed) for seed in seeds]

    def _without(self, row: int, letter: str | None, seed: int | None) -> Without:
        counts = self._is_task & ~np.isnan(self._whole)
        moves = self._bests[row, counts] / self._whole[counts]
        kept = moves[~np.isnan(moves)]
        up, down = (max(float(kept.max()), 1.0), max(1 / float(kept.min()), 1.0)) if kept.size else (None, None)
        return Without(*self._scores[row], letter, seed, up, down, len(moves) - len(kept))

    @staticmethod
    def _swing(bests: NDArray[np.float64]) -> Swing | None:
        kept = [each for each in bests.tolist() if not math.isnan(each)]
        return Swing(min(kept), max(kept), len(kept) < len(bests)) if kept else None


def _bests(pool: Pool | None, items: int) -> NDArray[np.float64]:
    quantiles = pool.quantiles if pool else [None] * items
    return np.array([min(each[1], 1) if each else np.nan for each in quantiles])
