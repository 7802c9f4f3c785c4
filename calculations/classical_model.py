"""Cooke's classical model (Cooke 1991): experts' quantiles, pooled with weights earned on seeds of known value.

Where the model is silent, our reading is:

- An expert who answered no seed has no scores, and no global or item weight. N, the fewest seeds that any expert
  answered, is taken over the others: at 0 it would make everybody look perfectly calibrated.
- An item that nobody answered counts for nothing, and neither does an expert who answered nothing.
- Where several cutoffs are the best, the lowest is used, as it keeps the most experts. Equal weights have no cutoff.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from scipy.special import chdtrc, rel_entr

from calculations import _assessments, _checks, _mixtures
from calculations._assessments import LARGEST, Mask
from calculations._checks import ROUNDING, Floats, InputError, Integers

__all__ = ["ENOUGH_SEEDS", "Item", "LeftOut", "Pool", "Score", "leave_one_out", "pool"]

ENOUGH_SEEDS = 8  # With fewer, the scores are too noisy to weigh experts by default (our reading).

_OVERSHOOT = 0.1
_Assessments = Sequence[Sequence[Sequence[float] | None]]
_Weights = Literal["equal", "global", "item"]
_Cutoff = float | Literal["best"]


@dataclass(frozen=True)
class Item:
    scale: Literal["log", "linear"]
    truth: float | None = None  # A seed has one.


@dataclass(frozen=True)
class Score:
    calibration: float | None  # None, like the information, for an expert who answered no seed.
    information: float | None
    seeds: int  # How many the expert answered.
    bins: tuple[int, ...]  # How many true values fell in each bin, from the lowest.
    weight: float  # Scaled to 1 over the experts. With item weights, it is the global one.


@dataclass(frozen=True)
class Pool:
    experts: tuple[Score, ...]
    calibration: float | None  # None, like the information, where no seed was answered.
    information: float | None
    quantiles: tuple[tuple[float, ...] | None, ...]  # By item; None where nobody with weight answered.
    cutoff: float  # The one used.
    seeds_counted: int  # N: the fewest seeds answered by an expert who answered any.
    shares: tuple[tuple[float, ...], ...]  # By item, then expert: the weight, scaled over those who answered.


@dataclass(frozen=True)
class LeftOut:
    """Experts and items keep their places, as if unanswered. A pool is None where the rest cannot make one."""

    experts: tuple[Pool | None, ...]
    seeds: dict[int, Pool | None]  # By the seed's position among the items.


def pool(
    items: Sequence[Item],
    assessments: _Assessments,
    *,
    quantiles: Sequence[float] = (0.05, 0.5, 0.95),
    weights: _Weights = "equal",
    cutoff: _Cutoff = 0.0,
) -> Pool:
    """Scores the experts and pools them. `assessments[expert][item]` is the quantiles, or None. Nothing is capped."""
    return _pool(_study(items, assessments, quantiles, weights, cutoff))


def leave_one_out(
    items: Sequence[Item],
    assessments: _Assessments,
    *,
    quantiles: Sequence[float] = (0.05, 0.5, 0.95),
    weights: _Weights = "equal",
    cutoff: _Cutoff = 0.0,
) -> LeftOut:
    """What `pool` gives without each expert, and without each seed. Ranges, scores and cutoff are all found anew."""
    study = _study(items, assessments, quantiles, weights, cutoff)

    def without(item: int | slice, expert: int | slice) -> Pool | None:
        values = study.values.copy()
        values[item, expert] = np.nan
        try:
            return _pool(replace(study, values=values))
        except InputError:
            return None

    return LeftOut(
        tuple(without(slice(None), expert) for expert in range(study.values.shape[1])),
        {seed: without(seed, slice(None)) for seed in np.flatnonzero(~np.isnan(study.truths)).tolist()},
    )


@dataclass(frozen=True)
class _Study:
    values: Floats  # By item, expert and level; NaN for a gap. Like the truths, they are logs where the scale is.
    truths: Floats  # NaN for a target.
    is_log: Mask
    chances: Floats  # By bin.
    weights: _Weights
    cutoff: _Cutoff


@dataclass(frozen=True)
class _Seeds:
    edges: Floats
    truths: Floats
    chances: Floats
    counted: int

    def scores(self, bins: Integers, information: Floats, answered: Mask) -> tuple[Floats, Floats, Integers]:
        """Calibration, information and the counts by bin, of experts or pools. Each argument has a row a seed."""
        counts = ((bins[..., None] == np.arange(len(self.chances))) & answered[..., None]).sum(axis=0)
        seeds = answered.sum(axis=0)
        surprise = rel_entr(counts / np.maximum(seeds, 1)[:, None], self.chances).sum(axis=1)
        calibration = chdtrc(len(self.chances) - 1, 2 * self.counted * np.maximum(surprise, 0)) * (seeds > 0)
        return calibration, (information * answered).sum(axis=0) / np.maximum(seeds, 1), counts

    def pool_scores(self, shares: Floats, quantiles: Floats) -> tuple[Floats, Floats]:
        """The calibration and information of each weighting's pool."""
        # By chance rather than by value, so that rounding cannot lift a truth that equals a quantile out of its bin.
        below = _mixtures.chances_below(self.edges, self.chances, shares, self.truths)
        bins = (below[..., None] > self.chances.cumsum()[:-1] + ROUNDING).sum(axis=2)
        edges = _between(self.edges[:, 0, 0], quantiles, self.edges[:, 0, -1])
        return self.scores(bins, _information(edges, self.chances), shares.sum(axis=2) > 0)[:2]

    def best_cutoff(self, calibration: Floats, merits: Floats) -> float:
        cutoffs = np.unique(calibration[merits.any(axis=0)])
        shares = _scaled(merits[:, None] * (calibration >= cutoffs[:, None] * (1 - ROUNDING)))
        products = np.multiply(*self.pool_scores(shares, _mixtures.quantiles(self.edges, self.chances, shares)))
        return float(cutoffs[np.argmax(products >= products.max() * (1 - ROUNDING))])


def _pool(study: _Study) -> Pool:
    answered = ~np.isnan(study.values[..., 0])
    if not answered.any():
        raise InputError("assessments", "Nobody has answered any item.")
    edges = _edges(study, answered)
    information = _information(edges, study.chances)

    is_seed = ~np.isnan(study.truths) & answered.any(axis=1)
    seeds_answered = answered[is_seed].sum(axis=0)
    counted = min(filter(None, seeds_answered.tolist()), default=0)
    seeds = _Seeds(edges[is_seed], study.truths[is_seed], study.chances, counted)
    bins = (seeds.truths[:, None, None] > seeds.edges[..., 1:-1]).sum(axis=2)
    calibration, mean_information, counts = seeds.scores(bins, information[is_seed], answered[is_seed])

    if study.weights == "equal":
        cutoff, weights, merits = 0.0, answered.any(axis=0).astype(float), answered.astype(float)
    else:
        weights = calibration * mean_information
        _check_some_weight(weights, counted)
        merits = answered * (weights if study.weights == "global" else calibration * information)
        cutoff = seeds.best_cutoff(calibration, merits[is_seed]) if study.cutoff == "best" else study.cutoff
        passes = calibration >= cutoff * (1 - ROUNDING)
        weights, merits = weights * passes, merits * passes
        if not weights.any():
            cause = f"No expert reaches the cutoff of {cutoff:g}: the best calibration is {calibration.max():.3g}."
            raise InputError("cutoff", cause)

    shares = _scaled(merits)[:, None]
    pooled = _mixtures.quantiles(edges, study.chances, shares)
    own = [each.item() if counted else None for each in seeds.pool_scores(shares[is_seed], pooled[is_seed])]
    pooled[study.is_log] = np.exp(pooled[study.is_log])
    columns = (calibration, mean_information, seeds_answered, counts, _scaled(weights))
    experts = tuple(
        Score(calibrated if total else None, informed if total else None, total, tuple(by_bin), weight)
        for calibrated, informed, total, by_bin, weight in zip(*(each.tolist() for each in columns), strict=True)
    )
    rows = zip(pooled[:, 0].tolist(), merits.sum(axis=1).tolist(), strict=True)
    quantiles = tuple(tuple(row) if merit else None for row, merit in rows)
    return Pool(experts, own[0], own[1], quantiles, cutoff, counted, tuple(map(tuple, shares[:, 0].tolist())))


def _check_some_weight(weights: Floats, seeds_counted: int) -> None:
    if not seeds_counted:
        raise InputError("weights", "No seed has been answered, so the experts cannot be scored. Use equal weights.")
    if not weights.any():
        raise InputError("weights", "No expert earns any weight: each has a calibration or an information of 0.")


def _edges(study: _Study, answered: Mask) -> Floats:
    """The bins' edges by item and expert. A gap is filled with bins that never get any weight."""
    is_answered = answered.any(axis=1)
    low = np.where(is_answered, np.fmin(np.fmin.reduce(study.values[..., 0], axis=1), study.truths), 0)
    high = np.where(is_answered, np.fmax(np.fmax.reduce(study.values[..., -1], axis=1), study.truths), 1)
    length, levels = high - low, study.values.shape[2]
    filler = low[:, None, None] + length[:, None, None] * np.arange(levels) / (levels - 1)
    filled = np.where(answered[..., None], study.values, filler)
    return _between(low - _OVERSHOOT * length, filled, high + _OVERSHOOT * length)


def _between(low: Floats, quantiles: Floats, high: Floats) -> Floats:
    edges = np.empty((*quantiles.shape[:2], quantiles.shape[2] + 2))
    edges[..., 0], edges[..., 1:-1], edges[..., -1] = low[:, None], quantiles, high[:, None]
    return edges


def _information(edges: Floats, chances: Floats) -> Floats:
    log_widths = np.log(np.maximum(_mixtures.widths(edges), np.finfo(float).tiny))
    return np.maximum(np.log(edges[..., -1] - edges[..., 0]) + (np.log(chances) - log_widths) @ chances, 0)


def _scaled(weights: Floats) -> Floats:
    totals = weights.sum(axis=-1, keepdims=True)
    return weights / np.where(totals > 0, totals, 1)


def _study(items: Any, assessments: Any, quantiles: Any, weights: Any, cutoff: Any) -> _Study:
    if not isinstance(weights, str) or weights not in ("equal", "global", "item"):
        raise InputError("weights", "The weights must be equal, global or item.")
    if not isinstance(cutoff, str):
        cutoff = _checks.number(cutoff, "cutoff", 0, 1)
    elif cutoff != "best":
        raise InputError("cutoff", 'The cutoff must be a number from 0 to 1, or "best".')
    chances = _assessments.bin_chances(quantiles)
    items = _checks.items(items, "items")
    if not items:
        raise InputError("items", "There are no items.")
    truths = np.empty(len(items))
    for position, item in enumerate(items):
        try:
            truths[position] = _truth(item)
        except InputError as error:
            raise InputError("items", f"Item {position} (counting from 0), {error.field}: {error}") from None
    is_log = np.array([item.scale == "log" for item in items])
    truths[is_log] = np.log(truths[is_log])
    values = _assessments.read(assessments, is_log, len(chances) - 1)
    return _Study(values, truths, is_log, chances, weights, cutoff)  # type: ignore[arg-type]


def _truth(item: Any) -> float:
    if not isinstance(item, Item):
        raise InputError("its class", "Expected a calculations.classical_model.Item.")
    if not isinstance(item.scale, str) or item.scale not in ("log", "linear"):
        raise InputError("scale", "It must be log or linear.")
    if item.truth is None:
        return np.nan
    truth = _checks.number(item.truth, "truth", -LARGEST, LARGEST)
    if item.scale == "log" and truth < 1 / LARGEST:
        raise InputError("truth", _assessments.NOT_POSITIVE)
    return truth
