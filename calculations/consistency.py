"""Whether one expert's best-worst comparisons agree with each other.

The verdict uses the input-based ratio and thresholds of Liang, Brunelli and Rezaei 2020, "Consistency
issues in the best worst method: measurements and thresholds", Omega 96:

    CR_j = |a_Bj a_jW − a_BW| / (a_BW² − a_BW),   CR = max CR_j,   0 where a_BW = 1

The thresholds were taken from several matching second-hand copies of that paper's table. `output_ratio`
is the figure of Mirzaei Aliabadi et al. 2022, doi 10.1016/j.shaw.2022.03.010, with the index of its Table 3.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, product

from numpy.typing import ArrayLike

from calculations import _checks, _comparisons
from calculations._checks import ROUNDING

__all__ = ["Consistency", "Suggestion", "check", "output_ratio"]

# By a_BW, for 3 to 9 criteria. In ten-thousandths, so that the verdict needs only whole numbers.
_THRESHOLDS = {
    3: (1667, 1667, 1667, 1667, 1667, 1667, 1667),
    4: (1121, 1529, 1898, 2206, 2527, 2577, 2683),
    5: (1354, 1994, 2306, 2546, 2716, 2844, 2960),
    6: (1330, 1990, 2643, 3044, 3144, 3221, 3262),
    7: (1294, 2457, 2819, 3029, 3144, 3251, 3403),
    8: (1309, 2521, 2958, 3154, 3408, 3620, 3657),
    9: (1359, 2681, 3062, 3337, 3517, 3620, 3662),
}
_CONSISTENCY_INDEX = {1: 0.0, 2: 0.44, 3: 1.00, 4: 1.63, 5: 2.30, 6: 3.00, 7: 3.73, 8: 4.47, 9: 5.23}


@dataclass(frozen=True)
class Suggestion:
    """What would make one criterion's two answers fit, with a_BW as it is."""

    index: int
    best_to_other: tuple[int, ...]  # The values of a_Bj that fit its a_jW; may be empty.
    other_to_worst: tuple[int, ...]  # The values of a_jW that fit its a_Bj; may be empty.
    pair: tuple[int, int] | None  # Only where both are empty: the nearest (a_Bj, a_jW) that fits.


@dataclass(frozen=True)
class Consistency:
    input_cr: float
    ratios: tuple[float, ...]  # CR_j
    threshold: float  # 0 where a_BW < 3 or there are fewer than three criteria.
    threshold_published: bool  # False above nine criteria, where the threshold for nine is used.
    consistent: bool  # CR is at most the threshold and no answer is above a_BW.
    above_best_to_worst: tuple[int, ...]
    reversed_pairs: tuple[tuple[int, int], ...]  # In opposite order in the two vectors; not in the verdict.
    to_reconsider: tuple[Suggestion, ...]  # Empty just where `consistent`.
    best: int
    worst: int
    best_to_worst: int


def check(
    best_to_others: ArrayLike, others_to_worst: ArrayLike, best: int | None = None, worst: int | None = None
) -> Consistency:
    """Check one problem, given as to `calculations.bwm` but in whole numbers, as the thresholds assume."""
    given = _comparisons.read(best_to_others, others_to_worst, best, worst, batches=False)
    a_b = _checks.whole_array(given.a_b[:, 0], "best_to_others").tolist()
    a_w = _checks.whole_array(given.a_w[:, 0], "others_to_worst").tolist()
    return _check(a_b, a_w, given.best.item(), given.worst.item())


def _check(a_b: Sequence[int], a_w: Sequence[int], best: int, worst: int) -> Consistency:
    """Of a problem that `calculations.bwm` would accept."""
    n, a_bw = len(a_b), a_b[worst]
    answers = list(zip(a_b, a_w, strict=True))

    threshold = _THRESHOLDS[a_bw][min(n, 9) - 3] if a_bw >= 3 and n >= 3 else 0
    ratios = tuple(abs(b * w - a_bw) / (a_bw**2 - a_bw) if a_bw > 1 else 0.0 for b, w in answers)
    to_reconsider = tuple(
        _suggest(j, b, w, a_bw, threshold) for j, (b, w) in enumerate(answers) if not _fits(b, w, a_bw, threshold)
    )
    return Consistency(
        input_cr=max(ratios),
        ratios=ratios,
        threshold=threshold / 10_000,
        threshold_published=n <= 9,
        consistent=not to_reconsider,
        above_best_to_worst=tuple(j for j, pair in enumerate(answers) if max(pair) > a_bw),
        reversed_pairs=tuple((i, j) for i, j in combinations(range(n), 2) if (a_b[i] - a_b[j]) * (a_w[i] - a_w[j]) > 0),
        to_reconsider=to_reconsider,
        best=best,
        worst=worst,
        best_to_worst=a_bw,
    )


def output_ratio(xi: float, best_to_worst: int) -> float | None:
    """ξ over the consistency index; None where a_BW = 1, whose index is 0, unless ξ is 0 too.

    Aliabadi accepts below 0.1. The index belongs to the ratio model, so with a linear ξ that test rarely
    fails: show the figure for comparison with the paper, and take the verdict from `check`.
    """
    return _output_ratio(_checks.number(xi, "xi", 0), _checks.whole(best_to_worst, "best_to_worst", 1, 9))


def _output_ratio(xi: float, best_to_worst: int) -> float | None:
    index = _CONSISTENCY_INDEX[best_to_worst]
    if index == 0:
        return 0.0 if xi <= ROUNDING else None
    return xi / index


def _fits(a_bj: int, a_jw: int, a_bw: int, threshold: int) -> bool:
    return max(a_bj, a_jw) <= a_bw and 10_000 * abs(a_bj * a_jw - a_bw) <= threshold * (a_bw**2 - a_bw)


@lru_cache(maxsize=4096)
def _suggest(index: int, a_bj: int, a_jw: int, a_bw: int, threshold: int) -> Suggestion:
    fitting = [(b, w) for b, w in product(range(1, a_bw + 1), repeat=2) if _fits(b, w, a_bw, threshold)]
    best_to_other = tuple(b for b, w in fitting if w == a_jw)
    other_to_worst = tuple(w for b, w in fitting if b == a_bj)
    if best_to_other or other_to_worst:
        return Suggestion(index, best_to_other, other_to_worst, None)
    nearest = min(fitting, key=lambda pair: (pair[0] - a_bj) ** 2 + (pair[1] - a_jw) ** 2)
    return Suggestion(index, (), (), nearest)
