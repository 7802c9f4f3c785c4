import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from scipy.integrate import quad

from calculations import InputError, counts


@pytest.mark.parametrize(
    ("errors", "expected"), [(0, (0.002143, 0.0001972, 0.006683)), (3, (0.01191, 0.003356, 0.02526))]
)
def test_the_worked_examples(errors, expected):
    found = counts.update(0.003, errors, 200)
    assert (found.mean, found.p05, found.p95) == approx(expected, rel=3e-4)
    assert found.conflict is None


def prior_of(median, error_factor):
    """Of ln p."""
    centre, width = math.log(median), math.log(error_factor) / 1.645
    return stats.truncnorm(-np.inf, -centre / width, centre, width)


@pytest.mark.parametrize(("median", "error_factor"), [(0.003, 10), (1, 10), (0.5, 3), (1e-9, 1000), (0.01, 1.001)])
def test_no_demands_give_the_prior(median, error_factor):
    found = counts.update(median, 0, 0, error_factor)
    expected = np.exp(prior_of(median, error_factor).ppf([0.05, 0.5, 0.95]))
    assert (found.p05, found.p50, found.p95) == approx(expected, rel=1e-8, abs=0)
    assert (found.log_likelihood, found.chance_of_so_few, found.chance_of_so_many, found.conflict) == (0, 1, 1, None)


def log_integral(log_function, up_to=0.0):
    """By adaptive quadrature, over the stretch where a search on ever finer grids finds anything to integrate."""
    low, high = -120.0, up_to
    for _ in range(8):
        grid = np.linspace(low, high, 401)
        values = log_function(grid)
        kept = np.flatnonzero(values > values.max() - 40)
        low, high = grid[max(kept[0] - 1, 0)], grid[min(kept[-1] + 1, 400)]
    top = values.max()
    area = quad(lambda x: math.exp(log_function(x) - top), low, high, epsabs=0, epsrel=1e-6, limit=200)[0]
    return top + math.log(area)


@pytest.mark.parametrize(
    ("median", "errors", "demands", "error_factor"),
    [
        (0.003, 3, 200, 10),
        (0.003, 0, 10**9, 10),
        (0.003, 3 * 10**6, 10**9, 10),
        (0.003, 1, 1, 10),
        (0.003, 200, 200, 10),
        (1e-9, 0, 10, 10),
        (1e-9, 1, 10**9, 10),
        (1e-9, 5 * 10**8, 10**9, 10),
        (1e-9, 10, 10, 3),
        (1e-9, 10**6, 10**6, 10),
        (1, 0, 10**9, 10),
        (1, 0, 10**9, 1.1),
        (1, 5, 5, 10),
        (1, 10**6 - 1, 10**6, 10),
        (0.01, 50, 100, 1.01),
        (1e-5, 0, 1000, 10**4),
    ],
)
def test_extremes_against_adaptive_quadrature(median, errors, demands, error_factor):
    centre, width = math.log(median), math.log(error_factor) / 1.645
    log_scale = prior_of(median, error_factor).logpdf(centre)

    def joint(x):
        return log_scale - ((x - centre) / width) ** 2 / 2 + stats.binom.logpmf(errors, demands, np.exp(x))

    found, total = counts.update(median, errors, demands, error_factor), log_integral(joint)
    assert found.log_likelihood == approx(total, abs=1e-5)
    assert found.mean == approx(math.exp(log_integral(lambda x: joint(x) + x) - total), rel=1e-5, abs=0)
    reached = [math.exp(log_integral(joint, math.log(each)) - total) for each in (found.p05, found.p50, found.p95)]
    assert reached == approx([0.05, 0.5, 0.95], abs=1e-5)


@pytest.mark.parametrize(
    ("median", "errors", "demands"), [(0.003, 3, 200), (0.3, 1, 5000), (1e-9, 4, 50), (1, 7, 9), (0.01, 300, 10**5)]
)
def test_the_tails_against_the_binomial_distribution(median, errors, demands):
    prior, found = prior_of(median, 10), counts.update(median, errors, demands)
    x = np.linspace(-40, 0, 80_001)
    for chance, tail in (
        (found.chance_of_so_few, stats.binom.cdf(errors, demands, np.exp(x))),
        (found.chance_of_so_many, stats.binom.sf(errors - 1, demands, np.exp(x))),
    ):
        assert chance == approx(np.trapezoid(prior.pdf(x) * tail, x), rel=1e-5, abs=0)


def test_a_huge_count_is_as_likely_as_its_rate_is_under_the_prior():
    found = counts.update(0.003, 3 * 10**10, 10**12)
    assert found.chance_of_so_many == approx(prior_of(0.003, 10).sf(math.log(0.03)), rel=1e-6)
    assert found.p50 == approx(0.03, rel=1e-9)


def test_errors_on_every_one_of_very_many_demands():
    """The prior is flat across so narrow a likelihood, which leaves Beta(n, 1)."""
    found = counts.update(0.003, 10**9, 10**9)
    assert (1 - found.p05, 1 - found.mean) == approx((-math.log(0.05) / 1e9, 1e-9), rel=1e-5, abs=0)
    assert (found.chance_of_so_few, found.conflict) == (1, "more")


def test_the_chances_of_all_counts_sum_to_one():
    found = [counts.update(0.2, errors, 12) for errors in range(13)]
    reached = np.cumsum([math.exp(each.log_likelihood) for each in found])
    assert reached[-1] == approx(1, abs=1e-9)
    assert [each.chance_of_so_few for each in found] == approx(reached, abs=1e-9)


@pytest.mark.parametrize(
    ("median", "errors", "demands", "conflict"),
    [(0.003, 20, 200, "more"), (0.003, 0, 10**5, "fewer"), (0.003, 0, 5, None), (1e-9, 1, 1, "more")],
)
def test_conflict(median, errors, demands, conflict):
    assert counts.update(median, errors, demands).conflict == conflict


def simulated_coverage(trials, seed=19):
    random, covered = np.random.default_rng(seed), 0
    for _ in range(trials):
        median, demands, truth = 10 ** random.uniform(-5, 0), round(10 ** random.uniform(1, 5)), 2
        while truth > 1:
            truth = random.lognormal(math.log(median), math.log(10) / 1.645)
        found = counts.update(median, random.binomial(demands, truth), demands)
        covered += found.p05 <= truth <= found.p95
    return covered / trials


def test_the_interval_covers_the_truth_nine_times_in_ten_when_the_prior_is_right():
    assert simulated_coverage(2000) == approx(0.9, abs=0.02)  # three standard errors


@pytest.mark.parametrize("median", [1, 0.3, 0.003, 1e-6])
@pytest.mark.parametrize("error_factor", [1.5, 10, 10**6])
def test_the_demands_to_learn_are_the_fewest_that_halve_the_bound(median, error_factor):
    needed = counts.demands_to_learn(median, error_factor)
    goal = math.exp(prior_of(median, error_factor).ppf(0.95)) / 2
    enough, one_fewer = (counts.update(median, 0, each, error_factor).p95 for each in (needed, needed - 1))
    assert enough <= goal < one_fewer


@pytest.mark.parametrize(
    ("ratio", "which"), [(3.01, "first"), (3, None), (1, None), (1 / 3, None), (0.33, "second"), (1e-300, "second")]
)
def test_favoured(ratio, which):
    assert counts.favoured(math.log(ratio)) == which


@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [
        ("errors", 201, r"more errors \(201\) than demands \(200\)"),
        ("errors", -1, "at least 0"),
        ("errors", 0.5, "whole"),
        ("demands", -1, "out of range"),
        ("demands", 200.5, "whole"),
        ("demands", 10**13, "out of range"),
        ("median", 0, "above 0"),
        ("median", 1e-200, "too small"),
        ("median", 1.1, "from 0 to 1"),
        ("error_factor", 0.5, "above 1"),
        ("error_factor", 1, "no count could change"),
        ("error_factor", 1e7, "at most"),
    ],
)
def test_refusals(field, value, cause):
    with pytest.raises(InputError, match=cause) as caught:
        counts.update(**{"median": 0.003, "errors": 3, "demands": 200} | {field: value})
    assert caught.value.field == field
