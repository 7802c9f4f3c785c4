"""Weighted means of piecewise-linear distribution functions, for many items and weightings at once."""

import numpy as np

from calculations._checks import ROUNDING, Floats

_CELLS_AT_ONCE = 60_000  # Few enough to stay in the processor's cache.


def quantiles(edges: Floats, chances: Floats, shares: Floats) -> Floats:
    """Each mixture's quantiles between the bins, by item, weighting and level.

    `edges` is by item, expert and edge; `chances` by bin; `shares` by item, weighting and expert.
    """
    step = max(_CELLS_AT_ONCE // (shares[0].size * len(chances) ** 2), 1)
    return np.concatenate(
        [_quantiles(edges[at : at + step], chances, shares[at : at + step]) for at in range(0, len(edges), step)]
    )


def chances_below(edges: Floats, chances: Floats, shares: Floats, values: Floats) -> Floats:
    """Each mixture's distribution function at one value an item, by item and weighting."""
    by_expert = ((values[:, None, None] - edges[..., :-1]) / np.diff(edges)).clip(0, 1) @ chances
    return (shares @ by_expert[..., None])[..., 0]


def _quantiles(edges: Floats, chances: Floats, shares: Floats) -> Floats:
    """Bisects the sorted edges, between which a mixture is linear.

    A running sum of the slopes would be quicker, but one very narrow bin would swamp the digits of all the rest.
    """
    items, weightings, _ = shares.shape
    levels = chances.cumsum()[:-1]
    starts, widths = (each.reshape(items, 1, 1, -1) for each in (edges[..., :-1], np.diff(edges)))
    masses = (shares[..., None] * chances).reshape(items, weightings, -1, 1)
    knots = np.sort(np.hstack([edges[..., 1:-1].reshape(items, -1), edges[:, 0, [0, -1]]]))
    rows = np.arange(items)[:, None, None]

    shape = (items, weightings, len(levels))
    low, high = np.zeros(shape, dtype=np.intp), np.full(shape, knots.shape[1] - 1)
    at_low, at_high = np.zeros(shape), np.ones(shape)
    for _ in range((knots.shape[1] - 2).bit_length()):
        middle = (low + high) >> 1
        covered = knots[rows, middle][..., None] - starts
        covered /= widths
        at_middle = (covered.clip(0, 1, out=covered) @ masses)[..., 0]
        short = at_middle < levels - ROUNDING
        low, at_low = np.where(short, middle, low), np.where(short, at_middle, at_low)
        high, at_high = np.where(short, high, middle), np.where(short, at_high, at_middle)

    left, right = knots[rows, low], knots[rows, high]
    between = left + (right - left) * (levels - at_low) / (at_high - at_low)
    return np.where(at_high <= levels + ROUNDING, right, between)
