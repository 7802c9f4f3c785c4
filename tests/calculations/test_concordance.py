import itertools

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from calculations.concordance import kendall_w, rank_correlation
from tests.calculations import cases


def test_dispatchers():
    result = kendall_w(cases.dispatcher_marks())
    assert (result.s, result.tie_correction, result.df) == (131.5, 24, 3)
    assert result.w == approx(0.569264, abs=5e-7)
    assert result.chi_square == approx(11.9545, abs=5e-5)
    assert result.p_value == approx(0.00754, abs=5e-6)
    assert result.permutation_p == approx(0.002972, abs=5e-7)
    assert result.permutation_exact and result.satisfactory and result.significant
    assert result.ranks == (  # Moraru's Table 2
        (2.5, 1, 2.5, 2, 2.5, 1, 1),
        (1, 2, 2.5, 1, 2.5, 2, 2.5),
        (2.5, 3, 1, 3, 1, 4, 2.5),
        (4, 4, 4, 4, 4, 3, 4),
    )
    assert result.rank_sums == (12.5, 13.5, 17, 27)
    assert not kendall_w(cases.dispatcher_marks(), alpha=0.005).significant


def test_equals_friedmans_test():
    generator = np.random.default_rng(1)
    for _ in range(200):
        n, m = generator.integers(3, 12, 2)
        scores = generator.integers(1, 6, (n, m))
        result, expected = kendall_w(scores, permutations=0), stats.friedmanchisquare(*scores)
        assert result.w == approx(expected.statistic / (m * (n - 1)), abs=1e-12)
        assert (result.chi_square, result.p_value) == approx(tuple(expected), abs=1e-7)
        assert result.permutation_p is None


def share_of_all_shuffles(scores):
    ranks = stats.rankdata(scores, axis=0).T
    sums = ranks[:1]
    for expert in ranks[1:]:
        sums = (sums[:, None] + np.array(list(itertools.permutations(expert)))).reshape(-1, len(expert))
    return np.mean((sums**2).sum(axis=1) >= (ranks.sum(axis=0) ** 2).sum())


@pytest.mark.parametrize("shape", [(2, 2), (2, 9), (3, 6), (4, 4), (5, 3), (7, 2)])
def test_the_exact_p_equals_a_count_of_all_shuffles(shape):
    generator = np.random.default_rng(2)
    for _ in range(15):
        scores = generator.integers(1, 5, shape)
        scores[:2, 0] = 1, 2
        result = kendall_w(scores)
        assert result.permutation_exact
        assert result.permutation_p == approx(share_of_all_shuffles(scores), rel=1e-12)


def test_the_sampled_p_is_near_the_count_and_is_seeded():
    scores = np.array([[1, 2, 2, 3, 4, 5, 5, 3], [2, 1, 4, 3, 3, 5, 2, 4]]).T
    result = kendall_w(scores, permutations=50_000)
    assert not result.permutation_exact
    assert result.permutation_p == approx(share_of_all_shuffles(scores), abs=0.006)
    assert kendall_w(scores[::-1, ::-1], permutations=50_000).permutation_p == result.permutation_p
    assert kendall_w(scores, permutations=50_000, seed=1).permutation_p != result.permutation_p


@pytest.mark.parametrize("shape", [(8, 16), (9, 15), (64, 2), (128, 3), (129, 3), (2049, 2)])
@pytest.mark.parametrize("levels", [3, 30, 10**9])
def test_a_seed_always_draws_the_same_orders(shape, levels):
    """Stored runs rest on them. Here they are drawn the plain way."""
    (n, m), count = shape, min(299, 100_000 // shape[0])
    scores = np.random.default_rng(5).integers(0, levels, shape)
    ranks = stats.rankdata(-scores, axis=0).T
    first, *others = sorted(np.sort(ranks).tolist(), key=lambda own: (-len(set(own)), own))
    orders = (np.random.default_rng((7, 0, expert)).random((count, n)).argsort() for expert in range(1, m))
    sums = first + sum(np.take(own, order) for own, order in zip(others, orders, strict=True))
    reached = np.sum((sums**2).sum(axis=1) >= (ranks.sum(axis=0) ** 2).sum())
    assert kendall_w(scores, seed=7, permutations=count).permutation_p == (reached + 1) / (count + 1)


def test_the_sampled_p_of_a_large_panel_is_near_the_chi_square_p():
    result = kendall_w(np.random.default_rng(3).integers(1, 6, (8, 40)))
    assert result.permutation_p == approx(result.p_value, abs=0.025)


def test_a_sampled_p_is_never_zero():
    result = kendall_w([[item] * 6 for item in range(9)], permutations=999)
    assert (result.w, result.permutation_p) == (1, 0.001)


def test_a_half_is_not_satisfactory():
    result = kendall_w([[3, 1], [2, 1], [1, 1]])
    assert (result.w, result.satisfactory, result.permutation_p) == (0.5, False, 1)


def test_rounding_does_not_break_a_tie():
    assert kendall_w([[0.1 + 0.2, 1], [0.3, 2], [0.2999999, 3]]).ranks == ((1.5, 3), (1.5, 2), (3, 1))


def test_an_expert_with_a_gap_is_left_out_and_the_others_keep_their_places():
    result = kendall_w([[3, None, 3, 1], [2, 1, 2, 2], [1, 2, 1, 3]])
    assert (result.left_out, result.ranks[0], result.w) == ((1,), (1, None, 1, 3), approx(1 / 9))
    assert result.expert_divergence == approx((2 / 3, None, 2 / 3, 4 / 3))
    assert result.item_divergence == approx((4 / 3, 0, 4 / 3))


@pytest.mark.parametrize(
    ("scores", "cause"),
    [
        ([[1], [2]], "two experts"),
        ([[], []], "two experts"),
        ([[1, None], [None, 2]], "two experts"),
        ([[1, 2, 3]], "two items"),
        ([[4, 2], [4, 2]], "same score"),
    ],
)
def test_undefined(scores, cause):
    result = kendall_w(scores)
    assert (result.w, result.p_value, result.permutation_p, result.satisfactory) == (None,) * 4
    assert cause in result.reason


def test_rank_correlation_equals_scipy():
    for x, y in np.random.default_rng(4).integers(1, 8, (50, 2, 12)):
        assert rank_correlation(x, y) == approx(stats.spearmanr(x, y).statistic, abs=1e-12)


@pytest.mark.parametrize(("x", "y"), [([], []), ([1], [2]), ([1, 1], [1, 2])])
def test_rank_correlation_undefined(x, y):
    assert rank_correlation(x, y) is None
