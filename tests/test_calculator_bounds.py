"""The work of one call of a calculator is bounded, and the reply says where that shows."""

import pytest

from elicitation.methods.factors.api import calculator as factors_calculator
from elicitation.projects.work import replies
from tests.calculations import cases
from tests.scenarios.studies import both, either


@pytest.mark.parametrize(
    ("items", "experts", "gaps", "used"),
    [(3, 3, 0, None), (9, 1, 0, None), (12, 10, 0, 9999), (50, 4, 196, 9999), (100, 60, 0, 1999), (200, 200, 0, 499)],
)
def test_concordance_says_how_many_permutations_it_used(api, items, experts, gaps, used):
    scores = [[item] * experts + [None] * gaps for item in range(items)]
    reply = api.post("/calculators/concordance/", {"scores": scores}, 200)
    assert reply["permutations"] == used
    if used:  # No random order agrees as well as these experts do, yet the p claims only what so many can show.
        assert reply["permutation_p"] == 1 / (used + 1)
    if used in (None, 9999):
        assert reply["permutation_note"] is None
    else:
        assert f"{used:,} random orders, not 9,999" in reply["permutation_note"]


@pytest.fixture
def jobs(monkeypatch):
    """One entry for each request that a worker answered."""
    answered, store = [], replies.store
    monkeypatch.setattr(replies, "store", lambda *given: answered.append(1) or store(*given))
    return answered


@pytest.mark.parametrize(("pairs", "is_costly"), [(4, False), (14, True)])
def test_a_short_tree_goes_to_a_worker_only_if_it_proves_costly(api, jobs, pairs, is_costly):
    """The first gate puts every a before every b, so that each pair doubles the diagram."""
    a, b = ([{"id": f"{side}{number}", "probability": 0.5} for number in range(pairs)] for side in "ab")
    tree = both(either(*a), either(*map(both, a, b)), either(*b))
    assert api.post("/calculators/scenario/", {"tree": tree}, 200)["probability"] == pytest.approx(1 - 0.75**pairs)
    assert len(jobs) == is_costly


def test_factor_weights_that_need_many_iterations_get_them_all_from_a_worker(api, jobs, monkeypatch):
    body = {"marks": cases.dispatcher_marks(), "tolerance": 0.0025}
    at_once = api.post("/calculators/factor-weights/", body, 200)
    assert at_once["converged"] and not jobs
    monkeypatch.setattr(factors_calculator, "_LIGHT_COEFFICIENTS", 28)
    assert api.post("/calculators/factor-weights/", body, 200) == at_once and jobs


def test_only_the_first_faults_are_named(api):
    refusal = api.post("/calculators/concordance/", {"scores": [["x"] * 50] * 50}, 400)["scores"]
    assert list(refusal) == list(refusal["0"]) == [str(place) for place in range(20)]
    assert len(api.post("/calculators/heart/", {f"field {number}": 0 for number in range(99)}, 400)) == 20


def test_a_list_that_is_too_long_is_not_read(api):
    refusal = api.post("/calculators/bwm/", {"best_to_others": [0] * 101, "others_to_worst": [1]}, 400)
    assert refusal == {"best_to_others": ["Ensure this field has no more than 100 elements."]}
