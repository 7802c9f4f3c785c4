import pytest
from pytest import approx

from tests.calculations.test_classical_model import ASSESSMENTS, TRUTHS

COUNT = {"median": 0.003, "errors": 3, "demands": 200}
STUDY = {"items": [{"scale": "linear", "truth": truth} for truth in TRUTHS], "assessments": ASSESSMENTS}


def counted(api, status=200, **changes):
    return api.post("/calculators/counts/", COUNT | changes, status)


def pooled(api, status=200, **changes):
    return api.post("/calculators/classical-model/", STUDY | changes, status)


def test_counts_with_the_default_error_factor(api):
    reply = counted(api)
    assert [reply[name] for name in ("mean", "p05", "p95")] == approx([0.01191, 0.003356, 0.02526], rel=5e-4)
    assert reply["conflict"] is None and reply == counted(api, error_factor=10)


def test_counts_name_a_conflict_and_the_demands_that_would_teach(api):
    assert counted(api, errors=50)["conflict"] == "more"
    prior = counted(api, errors=0, demands=0, error_factor=3)
    assert prior["p95"] == approx(0.009, rel=1e-3)
    after = counted(api, errors=0, demands=prior["demands_to_learn"], error_factor=3)
    assert after["p95"] == approx(0.0045, rel=5e-3)


@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [
        ("errors", 201, "more errors (201) than demands (200)"),
        ("errors", 1.5, "integer"),
        ("errors", True, "integer"),
        ("demands", -1, "greater than or equal to 0"),
        ("median", 0, "above 0"),
        ("error_factor", 1, "above 1"),
        ("ef", 3, "no such field"),
    ],
)
def test_counts_refuse_with_the_cause(api, field, value, cause):
    assert cause in counted(api, 400, **{field: value})[field][0]


def test_few_seeds_get_equal_weights_by_default_and_the_reason(api):
    reply = pooled(api)
    assert [each["calibration"] for each in reply["experts"]] == approx([0.80804, 0.072273], rel=1e-5)
    assert [each["information"] for each in reply["experts"]] == approx([0.033522, 0.96006], rel=1e-5)
    assert reply["pooled"]["quantiles"][3] == approx([10.882, 23.846, 29.565], abs=5e-4)
    assert reply["weights"] == "equal" and "3 of the 8 seeds" in reply["notes"][0]
    assert pooled(api, weights="equal") == reply | {"notes": []}
    assert "cutoff was not used" in pooled(api, weights="equal", cutoff="best")["notes"][0]


def test_weights_that_are_asked_for_are_used_with_a_doubt(api):
    reply = pooled(api, weights="global", cutoff=0)
    assert reply["pooled"]["quantiles"][3] == approx([12.027, 24.476, 29.169], abs=5e-4)
    assert "down to chance" in reply["notes"][0]


@pytest.mark.parametrize(("seeds", "weights"), [(7, "equal"), (8, "global")])
def test_eight_seeds_get_global_weights_by_default(api, seeds, weights):
    study = {"items": STUDY["items"][:1] * seeds, "assessments": [each[:1] * seeds for each in ASSESSMENTS]}
    reply = pooled(api, **study)
    assert reply["weights"] == weights and reply["pooled"] == pooled(api, **study, weights=weights)["pooled"]


def test_gaps_are_null(api):
    assessments = [[*ASSESSMENTS[0][:3], None], [None, None, None, [22, 25, 28]]]
    reply = pooled(api, assessments=assessments, weights="item", cutoff="best")
    assert reply["pooled"]["quantiles"] == [[1, 4, 6], [5, 7, 10], [2, 6, 9], None]
    assert reply["experts"][1] == {"calibration": None, "information": None, "seeds": 0, "bins": [0] * 4, "weight": 0}
    assert "no seed have no weight: 1 " in reply["notes"][1]


@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [
        ("assessments", [[[1, 2, 3], [3, 2, 1], None, None]], "Expert 0, item 1 (counting from 0): The quantiles are"),
        ("assessments", [], "no experts"),
        ("assessments", [[None] * 4] * 101, "no more than 100"),
        ("items", [{"scale": "log", "truth": 0}] * 4, "above 0"),
        ("items", [{"scale": "log", "true": 1}] * 4, "no such field"),
        ("quantiles", [5, 50, 95], "from 0 to 1"),
        ("cutoff", "optimal", "best"),
        ("cutoff", 2, "from 0 to 1"),
        ("weights", "best", "not a valid choice"),
    ],
)
def test_the_classical_model_refuses_with_the_cause(api, field, value, cause):
    assert cause in str(pooled(api, 400, **{field: value})[field])
