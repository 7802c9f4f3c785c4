import math
import tracemalloc

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from calculations import _draws
from calculations.heart import TASK_TYPES, TaskType
from calculations.uncertainty import Task, simulate

CERTAIN = {"X": TaskType("X", 0.01, 0.01, 0.01)}


def percentiles(interval):
    return interval.p05, interval.p50, interval.p95


def chances(result):
    return [task["heart"].top_chance for task in result.intervals]


def simulated_study(count):
    generator = np.random.default_rng(1)
    return [
        Task("CDEFG"[k % 5], [11, 3], {"heart": dict(enumerate(generator.random((4, 2)).tolist()))})
        for k in range(count)
    ]


@pytest.mark.parametrize("gtt", TASK_TYPES.values(), ids=TASK_TYPES)
def test_without_conditions_the_interval_is_the_types(gtt):
    interval = simulate([Task(gtt.code, [], {"heart": []})]).intervals[0]["heart"]
    assert percentiles(interval) == approx((gtt.p05, gtt.nominal, gtt.p95), rel=1e-4)


def test_fixed_numbers_an_own_nominal_and_a_recorded_hep_scale_the_type():
    task = Task("E", [3], {"fixed": [0.5], "one": {7: [1]}}, nominal=0.04, recorded_heps={"recorded": 0.5})
    intervals = simulate([task]).intervals[0]
    assert percentiles(intervals["fixed"]) == approx((0.028, 0.08, 0.18), rel=1e-4)
    assert percentiles(intervals["one"]) == approx((0.042, 0.12, 0.27), rel=1e-4)
    assert percentiles(intervals["recorded"]) == approx((0.175, 0.5, 1), rel=1e-4)
    assert [interval.experts for interval in intervals.values()] == [0, 1, 0]


def test_resampling_follows_the_binomial():
    # Of ten experts, five say 1 and five say 0: the percentiles of B(10, ½) are 2, 5 and 8.
    task = Task("X", [11], {"heart": {expert: [expert % 2] for expert in range(10)}})
    interval = simulate([task], CERTAIN, draws=100_000).intervals[0]["heart"]
    assert percentiles(interval) == approx((0.03, 0.06, 0.09))


def test_one_resample_serves_all_tasks():
    # The first is higher just where expert 0 is drawn twice: a quarter. Separate resamples would give 3/16.
    tasks = [Task("X", [3], {"heart": answers}) for answers in ({0: [0.9], 1: [0]}, {0: [0.1], 1: [0.95]})]
    assert chances(simulate(tasks, CERTAIN, top=1)) == approx([0.25, 0.75], abs=0.015)


def test_one_draw_of_a_type_serves_all_tasks_and_ranking_ignores_the_cap():
    tasks = [Task("A", [17], {"heart": [apoa]}) for apoa in (0.9, 0.91)]
    result = simulate(tasks, top=1)
    assert chances(result) == [0, 1]
    assert percentiles(result.intervals[0]["heart"]) == (1, 1, 1)


def test_types_are_drawn_independently():
    types = {"X": TaskType("X", 0.01, 0.001, 0.1), "Y": TaskType("Y", 0.02, 0.002, 0.2)}
    sigma = math.log(10) / stats.norm.ppf(0.95)
    result = simulate([Task(gtt, [], {"heart": []}) for gtt in types], types, top=1)
    assert chances(result)[1] == approx(stats.norm.cdf(math.log(2) / sigma / math.sqrt(2)), abs=0.015)


def test_ties_share_the_places_left():
    rows = [[1, 1], [0.1 + 0.2, 0.7], [0.7, 0.3], [0.3, 0.7], [0, 0]]
    result = simulate([Task("E", [3, 3], {"heart": row}) for row in rows], top=3)
    assert chances(result) == approx([1, 2 / 3, 2 / 3, 2 / 3, 0])


def test_chances_sum_to_the_number_of_places():
    assert chances(simulate(simulated_study(3))) == [1, 1, 1]
    assert sum(chances(simulate(simulated_study(30)))) == approx(5)


def test_gaps_equal_a_plain_simulation():
    answers = [
        {0: [0.1, 0.9], 1: [0.8, None], 2: [0.4, 0.2]},
        {3: [0.1, 0.1], 4: [0.9, 0.9]},
        {0: [0.3, 0.5], 1: [0.6, 0.1], 4: [None, 1], 5: [0.2, 0.4]},
    ]
    generator, heps = np.random.default_rng(2), []
    for z, drawn in zip(generator.normal(size=20_000), generator.integers(6, size=(20_000, 60)), strict=True):
        nominal, drawn = 0.09 * (0.09 / 0.06 if z < 0 else 0.13 / 0.09) ** (z / 1.644854), drawn.tolist()
        for task in answers:
            heps.append(nominal)
            for k, multiplier in enumerate([4, 2]):
                given = {expert: row[k] for expert, row in task.items() if row[k] is not None}
                apoas = [given[e] for e in drawn[:6] if e in given] or [given[e] for e in drawn if e in given][:1]
                heps[-1] *= (multiplier - 1) * sum(apoas) / len(apoas) + 1
    heps = np.reshape(heps, (-1, 3))

    result = simulate([Task("D", [4, 2], {"heart": task}) for task in answers], draws=50_000, top=1)
    for k, task in enumerate(result.intervals):
        assert percentiles(task["heart"]) == approx(np.percentile(heps[:, k], [5, 50, 95]), rel=0.02)
    assert chances(result) == approx(np.bincount(heps.argmax(axis=1)) / len(heps), abs=0.015)


@pytest.mark.parametrize("answers", [{}, {1: [0.5, None]}, [0.5, None]])
def test_an_unweighed_condition_leaves_no_interval(answers):
    result = simulate([Task("E", [3, 3], {"heart": answers, "heart_bwm": [0.5, 0.5]})])
    assert result.intervals[0]["heart"] is None
    assert result.intervals[0]["heart_bwm"].top_chance == 1
    assert list(result.reasons[0]) == ["heart"]


def test_no_tasks():
    assert simulate([]).intervals == ()


def test_only_the_seed_changes_the_draws():
    tasks = simulated_study(12)
    result = simulate(tasks)
    turned = [
        Task(task.gtt, task.multipliers, {"heart": {str(e): task.apoas["heart"][e] for e in (3, 1, 0, 2)}})
        for task in reversed(tasks)
    ]
    assert simulate(turned).intervals[::-1] == result.intervals
    assert simulate(tasks, seed=1).intervals != result.intervals


def test_recomputed_draws_equal_kept_ones(monkeypatch):
    expected = simulate(simulated_study(20))
    monkeypatch.setattr(_draws, "_MOST_KEPT", 0)
    assert simulate(simulated_study(20)) == expected


def test_memory_does_not_grow_with_tasks_times_draws():
    tasks = [Task("E", [], {"heart": []})] * 1_000  # All tied; their draws would take 80 MB.
    tracemalloc.start()
    try:
        result = simulate(tasks)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 30e6
    assert chances(result) == approx([0.005] * 1_000)
