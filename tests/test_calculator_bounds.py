"""The work of one call of a calculator is bounded, and the reply says where that shows."""

import pytest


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
