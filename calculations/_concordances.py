"""Kendall's W, as `calculations.concordance` states it, for many small tables at once. Nothing is checked here."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from calculations import _permutations
from calculations._checks import ROUNDING, Floats, Integers
from calculations.concordance import _why_not

_ALPHA = 0.05


class Verdict(NamedTuple):
    """The fields of these names in a `Concordance`."""

    w: float | None = None
    chi_square: float | None = None
    df: int | None = None
    p_value: float | None = None
    permutation_p: float | None = None
    permutation_exact: bool = False
    satisfactory: bool | None = None
    significant: bool | None = None
    reason: str | None = None


def kendall_ws(tables: Sequence[Sequence[Sequence[float]]], n: int, seed: int, permutations: int) -> list[Verdict]:
    """Each table has a row for each expert who scored all the n items."""
    m = np.array([len(table) for table in tables])
    ranks, ties = _ranks(np.array([row for table in tables for row in table], dtype=np.float64).reshape(-1, n))
    ends = m.cumsum()

    def by_table(rows: Integers) -> Integers:
        running = np.concatenate([np.zeros((1, *rows.shape[1:]), np.int64), rows.cumsum(axis=0)])
        return running[ends] - running[ends - m]

    denominator = m**2 * (n**3 - n) - m * by_table(ties)
    defined = (m > 1) & (denominator > 0)
    w = 3 * (by_table(ranks) ** 2).sum(axis=1) / np.where(defined, denominator, 1)  # Doubled ranks give 4 S.
    chi_square = m * (n - 1) * w
    verdicts = []
    columns = (each.tolist() for each in (defined, m, ends, w, chi_square, chdtrc(n - 1, chi_square)))
    for is_defined, experts, end, own_w, own_chi_square, p in zip(*columns, strict=True):
        if not is_defined:
            verdicts.append(Verdict(reason=_why_not(n, experts)))
            continue
        own_ranks = ranks[end - experts : end]
        permutation_p, exact = _permutations.p_value(own_ranks, permutations, seed) if permutations else (None, False)
        verdicts.append(Verdict(own_w, own_chi_square, n - 1, p, permutation_p, exact, own_w > 0.5, p < _ALPHA))
    return verdicts


def _ranks(scores: Floats) -> tuple[Integers, Integers]:
    """Each row's ranks, highest first, centred and doubled, and its Σ (t³ − t) over the groups of ties."""
    n = scores.shape[1]
    order = (-scores).argsort(axis=1)
    falling = np.take_along_axis(scores, order, axis=1).T
    # For each place in the order, the first and the last place of its group of ties.
    first, last = np.zeros(falling.shape, np.int64), np.full(falling.shape, n - 1, np.int64)
    top = falling[0]
    for place in range(1, n):
        tied = top - falling[place] <= ROUNDING * np.abs(top)
        first[place], top = np.where(tied, first[place - 1], place), np.where(tied, top, falling[place])
    for place in range(n - 2, -1, -1):
        last[place] = np.where(first[place + 1] == first[place], last[place + 1], place)
    ranks = np.empty(scores.shape, np.int64)
    np.put_along_axis(ranks, order, (first + last - (n - 1)).T, axis=1)
    return ranks, ((last - first + 1) ** 2 - 1).sum(axis=0)
