"""What holds for the whole package: its refusals, its imports and its documentation."""

import copy
import doctest
import importlib
import math
import pickle
import pkgutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import calculations
from calculations import (
    InputError,
    ahp,
    bwm,
    classical_model,
    concordance,
    consistency,
    counts,
    factor_weights,
    fuzzy_evaluation,
    heart,
    panel,
    pca,
    rbf,
    risk,
    sensitivity,
)
from calculations.uncertainty import Task, simulate

ROOT = Path(__file__).parent.parent.parent
COMPARISONS = {"best_to_others": [1, 2, 5], "others_to_worst": [5, 2, 1]}
ANCHORED = COMPARISONS | {"best": 0, "worst": 2}
TASK = {"nominal": 0.02, "multipliers": [3, 4, 5]}


def one_task(**fields):
    return simulate([Task("E", **fields)], draws=100)


TABLE = {"rows": [[1, 2], [2, None], [3, 1], [4, 4], [5, 3], [6, 7]]}
PREPARED = TABLE | {"variance": 0.8, "components": 1, "reverse": [1], "clip": 3}
POOLED = {
    "items": [classical_model.Item("log", 2)],
    "assessments": [[[1, 2, 3]]],
    "quantiles": [0.1, 0.5, 0.9],
    "weights": "item",
    "cutoff": 0.01,
}
GOOD = {
    classical_model.pool: POOLED,
    classical_model.leave_one_out: POOLED,
    counts.update: {"median": 0.003, "errors": 1, "demands": 20, "error_factor": 5},
    counts.demands_to_learn: {"median": 0.003, "error_factor": 5},
    counts.favoured: {"log_ratio": 2},
    ahp.weigh: {"matrix": [[1, 2], [0.5, 1]]},
    ahp.group_matrix: {"matrices": [[[1, 2], [0.5, 1]]]},
    fuzzy_evaluation.evaluate: {"weights": [1], "sub_weights": [[1]], "ratings": [[[1, 0, 0, 0, 0]]]},
    fuzzy_evaluation.grade_of_unsafe_acts: {"count": 3},
    pca.fit: PREPARED,
    pca.scores: TABLE | {"components": pca.fit(**TABLE)},
    pca.constant_columns: TABLE,
    rbf.train: PREPARED | {"grades": [1, 1, 1, 2, 2, 2], "seed": 1},
    rbf.predict: TABLE | {"network": rbf.train(grades=[1, 1, 1, 2, 2, 2], **TABLE).network},
    risk.rank: {"severities": [5, None], "heps": [0.1, None], "demands_per_year": [10, None]},
    heart.assess: TASK | {"apoas": [0.1, 0.2, 0.3]},
    heart.inactivity_multiplier: {"hours": 2, "first_half_hour": 1.1, "each_further_hour": 1.05},
    heart.team_multiplier: {"extra_people": 2, "each": 1.03},
    bwm.linear_weights: ANCHORED,
    bwm.ratio_weights: ANCHORED,
    bwm.fitting_anchors: COMPARISONS,
    consistency.check: ANCHORED,
    consistency.output_ratio: {"xi": 0.1, "best_to_worst": 5},
    panel.choose_task_type: {"votes": ["E"], "nominals": {"E": 0.02}},
    panel.choose_conditions: {"votes": [[2, 3]]},
    panel.choose_anchors: {"ratings": {2: [4], 3: [1]}, "multipliers": {2: 11, 3: 10}, "best": 2, "worst": 3},
    panel.mean_apoas: {"answers": [{2: 0.5}], "epcs": [2]},
    panel.mean_weights: {"weights": [[0.5, 0.5]]},
    concordance.kendall_w: {"scores": [[1, 2], [2, None]], "alpha": 0.05, "seed": 1, "permutations": 10},
    concordance.rank_correlation: {"x": [1, 2], "y": [2, 1]},
    factor_weights.from_marks: {"marks": [[1, 2], [2, None]], "tolerance": 0.01, "max_iterations": 5},
    factor_weights.reliability: {"weights": [0.5, 0.5], "scores": [1, 0]},
    sensitivity.vary_comparisons: TASK | ANCHORED | {"model": "ratio"},
    sensitivity.vary_apoas: TASK | {"apoas": [[0.1, 0.2, 0.3]], "step": 0.1},
    sensitivity.leave_one_out: TASK | {"apoas": [[0.1, 0.2, 0.3]]},
    simulate: {
        "tasks": [Task("E", [], {})],
        "task_types": {"E": heart.TASK_TYPES["E"]},
        "draws": 100,
        "seed": 1,
        "top": 1,
    },
    one_task: TASK | {"apoas": {"a": {1: [0.1, 0.2, 0.3]}}, "recorded_heps": {"b": 0.1}},
}


def spoiled(value, junk):
    """The value with `junk` in place of the whole, and of its first member at each depth."""
    yield junk
    if isinstance(value, list | dict):
        first = next(iter(value)) if isinstance(value, dict) else 0
        for member in spoiled(value[first], junk):
            changed = copy.copy(value)
            changed[first] = member
            yield changed


@pytest.mark.parametrize("function", GOOD, ids=lambda function: function.__name__)
def test_junk_anywhere_is_refused_under_its_arguments_name(function):
    function(**GOOD[function])
    for name, good in GOOD[function].items():
        for junk in (math.nan, math.inf, -math.inf, True, np.True_, "1", b"1", 1j, 10**400, [[1], [[1], 2]]):
            for value in spoiled(good, junk):
                with pytest.raises(InputError) as caught:
                    function(**GOOD[function] | {name: value})
                assert caught.value.field == ("tasks" if function is one_task else name), value


@pytest.mark.parametrize(
    ("function", "change", "cause"),
    [
        (heart.assess, {"nominal": 0}, "above 0"),
        (heart.assess, {"nominal": 1.5}, "from 0 to 1"),
        (heart.assess, {"multipliers": [0.5, 2, 2]}, "at least 1"),
        (heart.assess, {"multipliers": [1e200] * 3}, "too large"),
        (heart.assess, {"apoas": [0.1, None, 0.1]}, "None is not a number"),
        (heart.assess, {"apoas": [0.1, 30, 0.1]}, "30 is out of range"),
        (heart.assess, {"apoas": np.array([True] * 3)}, "not a number"),
        (heart.assess, {"apoas": np.ma.array([0.1] * 3, mask=[0, 1, 0])}, "not a number"),
        (heart.assess, {"apoas": [0.1]}, "as many"),
        (heart.inactivity_multiplier, {"hours": 1e9}, "too large"),
        (heart.team_multiplier, {"extra_people": 1.5}, "whole"),
        (bwm.linear_weights, {"best_to_others": []}, "at least one"),
        (bwm.linear_weights, {"best_to_others": [1, 10, 5]}, "from 1 to 9"),
        (bwm.linear_weights, {"best_to_others": [[1, 2, 5], [1, 2]]}, "equal length"),
        (bwm.linear_weights, {"best_to_others": [2, 2, 5], "best": None}, "no 1"),
        (bwm.linear_weights, {"others_to_worst": [5, 1]}, "as many"),
        (bwm.linear_weights, {"others_to_worst": [4, 2, 1]}, "has 5 and others-to-worst has 4"),
        (bwm.linear_weights, {"best": 1}, "must be 1"),
        (bwm.linear_weights, {"best": -1}, "from 0 to 2"),
        (bwm.linear_weights, {"worst": 0, "others_to_worst": [1, 2, 1]}, "different"),
        (
            bwm.linear_weights,
            {"others_to_worst": [[5, 1, 1], [4, 1, 1]], "best_to_others": [[1, 2, 5]] * 2},
            "Problem 1",
        ),
        (consistency.check, {"best_to_others": [1, 2.5, 5]}, "whole"),
        (panel.choose_task_type, {"votes": []}, "Nobody"),
        (panel.choose_conditions, {"votes": []}, "Nobody"),
        (panel.choose_anchors, {"ratings": {2: [6], 3: [1]}}, "from 1 to 5"),
        (panel.choose_anchors, {"multipliers": {2: 11}}, "no multiplier"),
        (panel.choose_anchors, {"best": 9}, "not one of"),
        (panel.choose_anchors, {"worst": 2}, "different"),
        (panel.mean_weights, {"weights": [[0.5, 0.4]]}, "sum to 1"),
        (concordance.kendall_w, {"alpha": 0}, "above 0"),
        (concordance.rank_correlation, {"y": [1]}, "as many"),
        (factor_weights.from_marks, {"marks": [[0, 5]]}, "from 1 to 10"),
        (factor_weights.from_marks, {"tolerance": 0.1}, "0.005 to 0.05"),
        (factor_weights.reliability, {"weights": [0.5, 0.6]}, "sum to 1"),
        (sensitivity.vary_comparisons, {"best_to_others": [1, 2, 5], "multipliers": [2, 2]}, "as many"),
        (risk.rank, {"heps": [0.1]}, "as many"),
        (risk.rank, {"demands_per_year": [-1, 1]}, "at least 0"),
        (sensitivity.leave_one_out, {"apoas": [[0.1]]}, "as many"),
        (simulate, {"tasks": [Task("Q", [], {})]}, "not a known task type"),
        (simulate, {"tasks": [Task("E", [], {"a": []}, recorded_heps={"a": 0.1})]}, "as well as"),
        (simulate, {"task_types": {"E": heart.TaskType("E", 0.1, 0.007, 0.045)}}, "95th percentile"),
    ],
)
def test_a_refusal_names_the_cause(function, change, cause):
    with pytest.raises(InputError, match=cause) as caught:
        function(**GOOD[function] | change)
    assert caught.value.field == next(iter(change))


def test_a_refusal_is_a_value_error_that_can_cross_processes():
    error = pickle.loads(pickle.dumps(InputError("apoas", "Too high.")))
    assert isinstance(error, ValueError)
    assert (error.field, str(error)) == ("apoas", "Too high.")


def public_modules():
    names = [each.name for each in pkgutil.iter_modules(calculations.__path__) if each.name[0] != "_"]
    return [importlib.import_module(f"calculations.{name}") for name in names]


def test_imports_stay_light():
    imports = ", ".join(module.__name__ for module in public_modules())
    script = f"import sys, {imports}; assert not {{'django', 'scipy.stats'}} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True, cwd=ROOT)


def test_every_public_name_is_documented():
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    for module in public_modules():
        for name in module.__all__:
            assert hasattr(module, name)
            assert f"`{name}" in page


def test_the_documented_examples_run():
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8").replace("```", "\n")
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0))
    assert outcome.attempted and not outcome.failed
