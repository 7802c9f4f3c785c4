"""Weighted means of piecewise-linear distribution functions, for many items and weightings at once."""

import numpy as np

from calculations._checks import ROUNDING, Floats, Integers

_CELLS_AT_ONCE = 60_000  # Few enough to stay in the processor's cache.
_SAFE_TO_SUM = 200  # Densities on a range of length 1. Rounding then stays well below `ROUNDING`.


def widths(edges: Floats) -> Floats:
    return edges[..., 1:] - edges[..., :-1]


def quantiles(edges: Floats, chances: Floats, shares: Floats) -> Floats:
    """Each mixture's quantiles between the bins, by item, weighting and level.

    `edges` is by item, expert and edge; `chances` by bin; `shares` by item, weighting and expert.
    """
    step = max(_CELLS_AT_ONCE // (shares[0].size * len(chances)), 1)
    return np.concatenate(
        [_quantiles(edges[at : at + step], chances, shares[at : at + step]) for at in range(0, len(edges), step)]
    )


def chances_below(edges: Floats, chances: Floats, shares: Floats, values: Floats) -> Floats:
    """Each mixture's distribution function at one value an item, by item and weighting."""
    by_expert = ((values[:, None, None] - edges[..., :-1]) / widths(edges)).clip(0, 1) @ chances
    return (shares @ by_expert[..., None])[..., 0]


def _quantiles(edges: Floats, chances: Floats, shares: Floats) -> Floats:
    """A mixture is linear between its experts' quantiles, which are its knots."""
    items, weightings, _ = shares.shape
    rows, columns = np.arange(items)[:, None, None], np.arange(weightings)[:, None]
    inner = edges[..., 1:-1].reshape(items, -1)
    order = inner.argsort(axis=1)
    knots = np.concatenate([edges[:, 0, :1], inner[rows[:, 0], order], edges[:, 0, -1:]], axis=1)
    lengths = knots[:, -1:] - knots[:, :1]
    densities = _summed(shares[..., None] * (chances * lengths[..., None] / widths(edges))[:, None], order)
    reached = np.zeros((items, weightings, knots.shape[1]))
    np.cumsum(densities * (widths(knots) / lengths)[:, None], axis=2, out=reached[..., 1:])
    reached[..., -1] = 1  # Even where nobody has a share.

    levels = chances.cumsum()[:-1]
    high = (reached[:, :, None] >= levels[:, None] - ROUNDING).argmax(axis=3)
    low = high - 1
    left, right = knots[rows, low], knots[rows, high]
    at_left, at_right = reached[rows, columns, low], reached[rows, columns, high]
    between = left + (right - left) * (levels - at_left) / (at_right - at_left)
    return np.where(at_right <= levels + ROUNDING, right, between)


def _summed(densities: Floats, order: Integers) -> Floats:
    """The experts' total density between each two knots, from theirs by item, weighting, expert and bin.

    In a running sum, one very narrow bin would swamp the digits of the rest. So large densities are taken first,
    rounded to a grid on which their sums are exact.
    """
    total = np.zeros(())
    while (sums := densities.sum(axis=(2, 3), keepdims=True)).max() > _SAFE_TO_SUM:
        grid = np.ldexp(1.0, np.frexp(np.maximum(sums, 1))[1] - 50)
        coarse = np.floor(densities / grid) * grid
        total, densities = total + _running_sum(coarse, order), densities - coarse
    return total + _running_sum(densities, order)


def _running_sum(densities: Floats, order: Integers) -> Floats:
    items, weightings = densities.shape[:2]
    changes = widths(densities).reshape(items, weightings, -1)
    in_order = changes[np.arange(items)[:, None], :, order].transpose(0, 2, 1)
    return np.concatenate([densities[..., 0].sum(axis=2, keepdims=True), in_order], axis=2).cumsum(axis=2)
