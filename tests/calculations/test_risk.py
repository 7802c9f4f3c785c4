import pytest

from calculations import risk


def test_severity_comes_before_any_likelihood():
    assert risk.rank([1, 5, 4], [1.0, 1e-6, 0.5], [1e6, 1, 1000]).ranks == [3, 1, 2]


def test_errors_a_year_rank_within_a_severity():
    ranking = risk.rank([3, 3], [0.1, 0.001], [2, 1000])
    assert (ranking.ranks, ranking.by_errors_per_year) == ([2, 1], True)
    assert ranking.errors_per_year == pytest.approx([0.2, 1])


def test_one_ranked_task_without_demands_has_all_ranked_by_hep():
    ranking = risk.rank([3, 3, 1], [0.1, 0.001, 0.5], [2, 1000, None])
    assert (ranking.ranks, ranking.by_errors_per_year) == ([1, 2, 3], False)
    assert ranking.errors_per_year == [pytest.approx(0.2), pytest.approx(1), None]


def test_a_task_with_no_severity_is_unranked_and_moves_no_other():
    assert risk.rank([3, None, 3], [0.1, 0.9, 0.001], [2, None, 1000]).ranks == [2, None, 1]


def test_a_task_with_no_hep_heads_its_severity():
    assert risk.rank([4, 4, 5], [1.0, None, 1e-5], [None] * 3).ranks == [3, 2, 1]


def test_ties_share_a_rank_whatever_the_rounding():
    assert risk.rank([2, 2, 2], [0.1, 0.3, 0.01], [3, 1, 1]).ranks == [1, 1, 3]


def test_there_are_never_more_errors_than_demands():
    assert risk.rank([2, 2], [1.5, 4.0], [10, 10]) == risk.Ranking([1, 1], [10, 10], True)
    assert risk.rank([2, 2], [1.5, 4.0], [None, None]).ranks == [2, 1]


def test_no_tasks():
    assert risk.rank([], [], []) == risk.Ranking([], [], False)
