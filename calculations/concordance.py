"""How far experts agree: Kendall's coefficient of concordance W, corrected for ties.

m experts score n items. Each expert's scores are ranked, highest first, ties sharing the mean rank.

    S = Σ_i (Σ_j r_ij − m(n + 1)/2)²,   T = Σ over experts and tie groups of (t³ − t)
    W = 12 S / (m²(n³ − n) − m T),      χ² = m(n − 1) W with n − 1 degrees of freedom

The use of W, and the bar of 0.5, follow Moraru, Băbuț and Cioca, "Development and application of a human
reliability assessment model for mine dispatchers in a Romanian hard coal basin". That paper prints another
tie correction and m − 1 degrees of freedom; these are the standard ones, as in Friedman's test.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc

from calculations import _checks, _permutations, _tables
from calculations._checks import ROUNDING, InputError

__all__ = ["Concordance", "kendall_w", "rank_correlation"]


@dataclass(frozen=True, kw_only=True)
class Concordance:
    """Where W is undefined, `reason` says why, the figures are None and the divergences are empty.

    Experts keep their positions in every table; one who was left out has None.
    """

    w: float | None = None
    s: float | None = None
    tie_correction: int | None = None  # T
    chi_square: float | None = None
    df: int | None = None
    p_value: float | None = None  # From χ².
    permutation_p: float | None = None
    permutation_exact: bool = False
    satisfactory: bool | None = None  # W > 0.5
    significant: bool | None = None  # p_value < alpha
    ranks: tuple[tuple[float | None, ...], ...]  # A row an item, a column an expert.
    rank_sums: tuple[float, ...]
    # How many places a rank lies from the other experts' mean rank, on average for each expert and item.
    expert_divergence: tuple[float | None, ...] = ()
    item_divergence: tuple[float, ...] = ()
    left_out: tuple[int, ...]  # The experts who did not score every item.
    reason: str | None = None


def kendall_w(
    scores: Sequence[Sequence[float | None]] | ArrayLike,
    *,
    alpha: float = 0.05,
    seed: int = 0,
    permutations: int = 9_999,
) -> Concordance:
    """W from a row of scores an item and a column an expert, with None for a missing score.

    The permutation p is exact where that is cheap, and otherwise comes from `permutations` seeded
    shuffles; 0 skips it. Scores that differ only by rounding, as computed weights do, are tied.
    """
    table = _checks.array(scores, "scores", ndim=(2,), gaps=True)
    alpha = _checks.number(alpha, "alpha", 0, 1)
    if alpha in (0, 1):
        raise InputError("alpha", "The significance level must be above 0 and below 1.")
    seed = _checks.whole(seed, "seed", 0)
    permutations = _checks.whole(permutations, "permutations", 0, 10**8)

    complete = ~np.isnan(table).any(axis=0)
    n, m = len(table), int(complete.sum())
    all_ranks = np.full(table.shape, np.nan)
    ranked = [_rank(column) for column in table.T[complete].tolist()]
    all_ranks.T[complete] = np.reshape([own for own, _ in ranked], (m, n))
    ties = sum(tied for _, tied in ranked)
    ranks = all_ranks[:, complete]
    sums = ranks.sum(axis=1)
    shown, left_out = _tables.table_with_gaps(all_ranks), tuple(np.flatnonzero(~complete).tolist())

    denominator = m**2 * (n**3 - n) - m * ties
    if m < 2 or denominator == 0:
        return Concordance(ranks=shown, rank_sums=_tables.row(sums), left_out=left_out, reason=_why_not(n, m))

    # Ranks are multiples of a half, so S is exact and so is the comparison with 0.5.
    s = float(((sums - m * (n + 1) / 2) ** 2).sum())
    w = 12 * s / denominator
    chi_square = m * (n - 1) * w
    p_value = float(chdtrc(n - 1, chi_square))
    permutation_p, exact = None, False
    if permutations:
        centred = (2 * ranks.T - (n + 1)).astype(np.int64)
        permutation_p, exact = _permutations.p_value(centred, permutations, seed)
    distances = np.abs(all_ranks - (sums[:, None] - all_ranks) / (m - 1))
    return Concordance(
        w=w,
        s=s,
        tie_correction=ties,
        chi_square=chi_square,
        df=n - 1,
        p_value=p_value,
        permutation_p=permutation_p,
        permutation_exact=exact,
        satisfactory=w > 0.5,
        significant=p_value < alpha,
        ranks=shown,
        rank_sums=_tables.row(sums),
        expert_divergence=_tables.row_with_gaps(distances.mean(axis=0)),
        item_divergence=_tables.row(distances[:, complete].mean(axis=1)),
        left_out=left_out,
    )


def rank_correlation(x: ArrayLike, y: ArrayLike) -> float | None:
    """Spearman's ρ, with ties. None with fewer than two pairs, or where one side is all ties."""
    first, second = _checks.array(x, "x").tolist(), _checks.array(y, "y").tolist()
    _checks.same_length(second, "y", first, "x")
    a, b = (np.array(_rank(values)[0]) - (len(values) + 1) / 2 for values in (first, second))
    spread = float((a * a).sum() * (b * b).sum())
    return float(np.clip((a * b).sum() / spread**0.5, -1, 1)) if spread else None


def _rank(scores: list[float]) -> tuple[list[float], int]:
    """Ranks, highest first, and Σ (t³ − t) over the groups of ties."""
    order = sorted(range(len(scores)), key=scores.__getitem__, reverse=True)
    ranks, ties, start = [0.0] * len(scores), 0, 0
    while start < len(order):
        top, end = scores[order[start]], start + 1
        while end < len(order) and top - scores[order[end]] <= ROUNDING * abs(top):
            end += 1
        for item in order[start:end]:
            ranks[item] = (start + 1 + end) / 2
        ties += (end - start) ** 3 - (end - start)
        start = end
    return ranks, ties


def _why_not(n: int, m: int) -> str:
    if n < 2:
        return "Agreement on an order needs at least two items."
    if m < 2:
        return "Agreement needs at least two experts who scored every item."
    return "Each expert gave every item the same score, so there is no order to agree on."
