import math
from contextlib import suppress

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from scipy.optimize import brentq

from calculations import InputError
from calculations.classical_model import Item, Score, leave_one_out, pool

TRUTHS = [3, 8, 5, None]
ITEMS = [Item("linear", truth) for truth in TRUTHS]
ASSESSMENTS = [
    [[1, 4, 6], [5, 7, 10], [2, 6, 9], [10, 20, 30]],
    [[4, 5, 6], [6, 7, 7.5], [4, 4.5, 6], [22, 25, 28]],
]
OPTIONS = [("equal", 0), ("global", 0), ("global", 0.05), ("global", "best"), ("item", 0), ("item", "best")]
UNSCORED = Score(None, None, 0, (0, 0, 0, 0), 0)


@pytest.mark.parametrize(
    ("weights", "target"), [("equal", (10.882, 23.846, 29.565)), ("global", (12.027, 24.476, 29.169))]
)
def test_the_worked_example(weights, target):
    found = pool(ITEMS, ASSESSMENTS, weights=weights)
    assert [each.calibration for each in found.experts] == approx([0.80804, 0.072273], rel=1e-5)
    assert [each.information for each in found.experts] == approx([0.033522, 0.96006], rel=1e-5)
    assert [each.bins for each in found.experts] == [(0, 2, 1, 0), (1, 0, 1, 1)]
    assert found.quantiles[3] == approx(target, abs=5e-4)
    first = 0.5 if weights == "equal" else 0.80804 * 0.033522 / (0.80804 * 0.033522 + 0.072273 * 0.96006)
    assert [each.weight for each in found.experts] == approx([first, 1 - first], rel=1e-4)
    assert found.shares[3] == approx([first, 1 - first], rel=1e-4)


def simulated(seed, levels=(0.05, 0.5, 0.95)):
    """Five experts on eight seeds and three targets, with gaps and both scales."""
    random = np.random.default_rng(seed)
    truths = random.normal(-5, 1, 11)
    centres, spreads = truths + random.normal(0, 1, (5, 11)), random.uniform(0.3, 1.5, (5, 11))
    values = np.exp(centres[..., None] + spreads[..., None] * stats.norm.ppf(levels)).tolist()
    items = [Item("log" if at % 3 else "linear", math.exp(x) if at < 8 else None) for at, x in enumerate(truths)]
    return items, [[None if random.random() < 0.15 else answer for answer in expert] for expert in values]


def by_the_book(items, assessments, levels, weights, cutoff):
    """One item and expert at a time, with a root finder. Gives the experts' scores, the pool's, and its quantiles."""
    reached = [0, *levels, 1]
    chances = np.diff(reached)
    scales = [np.log if item.scale == "log" else np.asarray for item in items]
    truths = {at: scales[at](item.truth) for at, item in enumerate(items) if item.truth is not None}
    experts = [{at: scales[at](answer) for at, answer in enumerate(each) if answer} for each in assessments]
    fewest = min(len(each.keys() & truths) for each in experts)

    def edges(at, quantiles):
        values = np.hstack([each[at] for each in [*experts, truths] if at in each])
        return [values.min() - np.ptp(values) / 10, *quantiles, values.max() + np.ptp(values) / 10]

    def information(at, quantiles):
        return stats.entropy(chances, np.diff(edges(at, quantiles)))

    def scores(answers):
        seeds = answers.keys() & truths
        bins = np.bincount([np.searchsorted(answers[at], truths[at]) for at in seeds], minlength=len(chances))
        calibration = stats.chi2.sf(2 * fewest * stats.entropy(bins, chances), len(levels))
        return calibration, np.mean([information(at, answers[at]) for at in seeds])

    def mixed(at, parts):
        curves, (low, high) = [edges(at, quantiles) for quantiles, _ in parts], edges(at, [])

        def excess(x, level):
            return np.average([np.interp(x, each, reached) for each in curves], weights=[w for _, w in parts]) - level

        return np.array([brentq(excess, low, high, (level,), xtol=1e-15) for level in levels])

    scored, pooled = [scores(each) for each in experts], {}
    for at in range(len(items)):
        parts = [
            (each[at], {"equal": 1, "global": c * i, "item": c * information(at, each[at])}[weights])
            for each, (c, i) in zip(experts, scored, strict=True)
            if at in each and c >= cutoff - 1e-13
        ]
        if parts:
            pooled[at] = mixed(at, parts)
    unscaled = {at: np.exp(each) if items[at].scale == "log" else each for at, each in pooled.items()}
    return scored, scores(pooled), [unscaled.get(at) for at in range(len(items))]


def assert_same_rows(found, expected):
    for ours, theirs in zip(found, expected, strict=True):
        assert ours is None if theirs is None else ours == approx(theirs, rel=1e-9)


@pytest.mark.parametrize(("weights", "cutoff"), OPTIONS)
@pytest.mark.parametrize("levels", [(0.05, 0.5, 0.95), (0.1, 0.25, 0.5, 0.75, 0.95)])
def test_against_a_plain_calculation(weights, cutoff, levels):
    study = simulated(len(levels), levels)
    found = pool(*study, quantiles=levels, weights=weights, cutoff=cutoff)
    if cutoff == "best":
        cutoffs = sorted(calibration for calibration, _ in by_the_book(*study, levels, "equal", 0)[0])
        cutoff = max(cutoffs, key=lambda each: math.prod(by_the_book(*study, levels, weights, each)[1]))
    experts, own, quantiles = by_the_book(*study, levels, weights, cutoff)
    assert found.cutoff == approx(cutoff)
    assert_same_rows([(each.calibration, each.information) for each in (*found.experts, found)], [*experts, own])
    assert_same_rows(found.quantiles, quantiles)


def without(rows, place):
    return [*rows[:place], *rows[place + 1 :]]


def assert_same_pool(found, items, assessments, options, *, expert=99, item=99):
    expected = None
    with suppress(InputError):
        expected = pool(without(items, item), [without(each, item) for each in without(assessments, expert)], **options)
    assert (found is None) == (expected is None)
    if found:
        assert_same_rows(without(found.quantiles, item), expected.quantiles)
        assert_same_rows([without(each, expert) for each in without(found.shares, item)], expected.shares)
        for ours, theirs in zip(without(found.experts, expert), expected.experts, strict=True):
            assert ours.bins == theirs.bins
            assert vars(ours) | {"bins": 0} == approx(vars(theirs) | {"bins": 0})
        for name in ("calibration", "information", "cutoff", "seeds_counted"):
            assert getattr(found, name) == approx(getattr(expected, name))


@pytest.mark.parametrize(("weights", "cutoff"), OPTIONS)
@pytest.mark.parametrize("study", [simulated(1), (ITEMS, ASSESSMENTS), (ITEMS[2:], [ASSESSMENTS[0][2:]])])
def test_leaving_one_out_is_pooling_the_rest(study, weights, cutoff):
    options = {"weights": weights, "cutoff": cutoff}
    found = leave_one_out(*study, **options)
    assert len(found.experts) == len(study[1])
    assert list(found.seeds) == [at for at, item in enumerate(study[0]) if item.truth is not None]
    for expert, each in enumerate(found.experts):
        assert_same_pool(each, *study, options, expert=expert)
        assert each is None or each.experts[expert] == UNSCORED
    for seed, each in found.seeds.items():
        assert_same_pool(each, *study, options, item=seed)
        assert each is None or each.quantiles[seed] is None


@pytest.mark.parametrize(("weights", "cutoff"), OPTIONS)
def test_one_expert_is_the_pool_and_a_truth_on_a_quantile_is_in_the_lower_bin(weights, cutoff):
    answers = [(0.1, 0.3, 0.7)] * 3
    found = pool([Item("linear", truth) for truth in answers[0]], [answers], weights=weights, cutoff=cutoff)
    [expert] = found.experts
    assert found.quantiles == tuple(answers) and expert.bins == (1, 1, 1, 0) and expert.weight == 1
    assert (found.calibration, found.information) == approx((expert.calibration, expert.information))


def test_an_expert_who_answered_no_seed_flatters_nobody():
    panel = [*ASSESSMENTS, [None, None, None, [11, 12, 13]]]
    found = pool(ITEMS, panel, weights="global")
    assert found.seeds_counted == 3 and found.experts[2] == UNSCORED
    assert found.experts[1].calibration == approx(0.072273, rel=1e-5)
    assert found.quantiles[3] == approx((12.027, 24.476, 29.169), abs=5e-4)
    assert pool(ITEMS, panel, weights="item", cutoff="best").shares[3][2] == 0
    assert pool(ITEMS, panel).shares[3] == approx([1 / 3] * 3)


def test_a_seed_that_nobody_answered_counts_for_nothing():
    found = pool([*ITEMS, Item("log", 5)], [[*each, None] for each in ASSESSMENTS], weights="global")
    assert (found.quantiles[4], found.shares[4], found.seeds_counted) == (None, (0, 0), 3)
    assert found.quantiles[3] == approx((12.027, 24.476, 29.169), abs=5e-4)


def test_an_item_answered_only_below_the_cutoff_has_no_pool():
    found = pool(ITEMS, [[*ASSESSMENTS[0][:3], None], ASSESSMENTS[1]], weights="global", cutoff=0.5)
    assert found.quantiles == ((1, 4, 6), (5, 7, 10), (2, 6, 9), None)


def test_no_seeds_allow_only_equal_weights():
    study = ITEMS[3:], [each[3:] for each in ASSESSMENTS]
    found = pool(*study, cutoff="best")
    assert (found.calibration, found.information, found.seeds_counted, found.cutoff) == (None, None, 0, 0)
    assert found.quantiles[0] == approx((10.882, 23.846, 29.565), abs=5e-4)
    for weights in ("global", "item"):
        with pytest.raises(InputError, match="No seed has been answered"):
            pool(*study, weights=weights)


@pytest.mark.parametrize("cutoff", [0, "best"])
def test_calibrations_that_all_underflow(cutoff):
    with pytest.raises(InputError, match="No expert earns any weight"):
        pool([Item("linear", 9)] * 300, [[[1, 2, 3]] * 300], weights="global", cutoff=cutoff)


def test_experts_whose_calibrations_differ_only_by_rounding_pass_a_cutoff_together():
    """Their bins mirror each other."""
    items = [Item("linear", truth) for truth in (-3, -1, -1, -1, 1, 1, 3, 3)]
    panel = [[[-2, 0, 2]] * 8, [[2 * item.truth + step for step in (-2, 0, 2)] for item in items]]
    for cutoff in [each.calibration for each in pool(items, panel).experts]:
        assert all(each.weight for each in pool(items, panel, weights="global", cutoff=cutoff).experts)


@pytest.mark.parametrize("narrow", [1e-9, 1e-90])
def test_a_very_narrow_answer_does_not_blur_the_rest(narrow):
    """Above 0 the first expert has only an even 0.05 left, up to 33. The second has 0.45 from 20 to 30."""
    found = pool([Item("linear")], [[[0, narrow, 2 * narrow]], [[10, 20, 30]]])
    upper = (1.9 - 0.95 - 0.5 + 0.045 * 20) / (0.05 / 33 + 0.045)
    assert found.quantiles[0][2] == approx(upper, rel=1e-10)


def test_a_log_scale_is_not_capped():
    assert pool([Item("log")], [[[0.1, 1, 10]]]).quantiles[0] == approx((0.1, 1, 10))


def answered(answer):
    return {"assessments": [ASSESSMENTS[0], [None, None, answer, None]]}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (answered([1, 3, 2]), "Expert 1, item 2 .* out of order"),
        (answered([1, 2, 2]), "Expert 1, item 2 .* are equal"),
        (answered([0, 0, 2]), "Expert 1, item 2 .* are equal"),
        (answered([1, 2]), r"Expert 1, item 2 .* as many values as quantiles \(3\), not 2"),
        (answered([1, None, 3]), "Expert 1, item 2 .* None is not a number"),
        (answered([1, 2, 1e300]), "Expert 1, item 2 .* out of range"),
        (answered([0, 1, 2]) | {"items": [Item("log")] * 4}, "Expert 1, item 2 .* above 0"),
        ({"assessments": [ASSESSMENTS[0], ASSESSMENTS[1][:3]]}, r"Expert 1 .* each item \(4\), not 3"),
        ({"assessments": []}, "no experts"),
        ({"assessments": [[None] * 4]}, "Nobody has answered"),
        ({"items": []}, "no items"),
        ({"items": [Item("log", -1)] * 4}, "Item 0 .* above 0"),
        ({"items": [Item("linear", math.nan)] * 4}, "Item 0 .* not a finite number"),
        ({"items": [Item("logit")] * 4}, "log or linear"),
        ({"quantiles": [0.5, 0.05, 0.95]}, "must rise"),
        ({"quantiles": [0, 0.5, 1]}, "above 0 to below 1"),
        ({"quantiles": [0.5]}, "at least two"),
        ({"weights": "best"}, "equal, global or item"),
        ({"cutoff": 0.9, "weights": "item"}, "No expert reaches the cutoff of 0.9: the best calibration is 0.808"),
        ({"cutoff": -0.1}, "from 0 to 1"),
    ],
)
def test_refusals(change, cause):
    with pytest.raises(InputError, match=cause) as caught:
        pool(**{"items": ITEMS, "assessments": ASSESSMENTS} | change)
    assert caught.value.field == next(iter(change))
