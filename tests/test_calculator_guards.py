"""Every calculator refuses oversized, deeply nested and non-finite input."""

import json

import pytest

from tests.test_access import ROUTES

CPCS = (
    "organisation, working conditions, interface, procedures, simultaneous goals, available time, time of day, training"
)
# Each is valid with 1 for X.
BODIES = {
    "heart": '{"gtt": "F", "conditions": [{"epc": 15, "apoa": X}]}',
    "bwm": '{"best_to_others": [X, 3], "others_to_worst": [3, 1]}',
    "concordance": '{"scores": [[X, 2], [3, 4]]}',
    "factor-weights": '{"marks": [[X, 2], [3, 4]]}',
    "scenario": '{"tree": {"gate": "or", "children": [{"id": "a", "probability": X}]}}',
    "cream": json.dumps({"cpcs": dict.fromkeys(CPCS.split(", "), 50) | {"crew collaboration": "X"}}).replace(
        '"X"', "X"
    ),
    "ahp": '{"matrix": [[X, 2], [0.5, 1]]}',
    "counts": '{"median": 0.01, "errors": X, "demands": 20}',
    "classical-model": '{"items": [{"scale": "log", "truth": 2}], "assessments": [[[X, 2, 3]]]}',
}
LEAVES = [{"id": str(number), "probability": 0.1} for number in range(6000)]
OVERSIZED = {
    "heart": {"gtt": "F", "conditions": [{"epc": 15, "apoa": 0.1}] * 5000},
    "bwm": {"best_to_others": [1] * 5000, "others_to_worst": [1] * 5000},
    "concordance": {"scores": [[1] * 300] * 300},
    "factor-weights": {"marks": [[1] * 300] * 300},
    "scenario": {"tree": {"gate": "or", "children": LEAVES}},
    "cream": {"cpcs": {str(number): 50 for number in range(5000)}},
    "ahp": {"matrix": [[1] * 300] * 300},
    "counts": {"median": 0.01, "errors": 1, "demands": 10**13},
    "classical-model": {"items": [{"scale": "log"}] * 501, "assessments": [[[1, 2, 3]] * 501]},
}
CALCULATORS = [route.split("/")[-2] for route in ROUTES if "calculators/" in route]


def status(api, name, body):
    return api.client.post(f"/api/v1/calculators/{name}/", body, content_type="application/json").status_code


@pytest.mark.parametrize("name", CALCULATORS)
def test_refusals(api, name):
    assert status(api, name, BODIES[name].replace("X", "1")) == 200
    nested = ("[" * depth + "1" + "]" * depth for depth in (50, 900, 100_000))
    for bad in ("NaN", "Infinity", "1e999", '"nan"', '"inf"', "9" * 400, *nested):
        assert status(api, name, BODIES[name].replace("X", bad)) == 400, bad[:20]
    assert status(api, name, BODIES[name].replace("X", "1" + " " * 5_000_000)) in (400, 413)
    assert status(api, name, json.dumps(OVERSIZED[name])) == 400


def test_gates_nested_too_deeply(api):
    for depth in (150, 450, 50_000):
        tree = '{"gate": "or", "children": [' * depth + '{"id": "a", "probability": 0.1}' + "]}" * depth
        assert status(api, "scenario", f'{{"tree": {tree}}}') == 400
