"""Entering counts, seeds and options."""

import pytest

from elicitation.methods.evidence.models import Count, SeedTask
from elicitation.projects.models import Activity
from tests.support import screen

COUNTS, SEEDS, SEED_TASKS = "evidence/counts/", "evidence/seeds/", "evidence/seed-tasks/"


@pytest.fixture
def ids(api):
    api.post("outline/", {"text": "1 Isolate\n1.1 Close the valve\n1.2 Lock it\n1.3 Tag it\n2 Drain"})
    return api.task_ids()


def count(api, task, errors=3, demands=200, status=None, **more):
    values = {"task": task, "errors": errors, "demands": demands, "period": "2024", "source": "records"}
    return api.post(COUNTS, values | more, status)


def numbers(api, query=""):
    return [each["number"] for each in api.get(COUNTS + query)["results"]]


def test_a_count_is_logged_and_switches_the_method_on(api, ids):
    assert count(api, ids["1.1"], period=" Spring\n2024 ", definition="Left open") == {
        **{"number": 1, "removed": False, "task": ids["1.1"], "errors": 3, "demands": 200, "version": 1},
        **{"period": "Spring 2024", "source": "records", "definition": "Left open"},
    }
    assert "evidence" in api.get("")["methods"]
    assert Activity.objects.get(action="added the count").after["task"] == "1.1 Close the valve"


@pytest.mark.parametrize(
    ("errors", "demands", "field", "cause"),
    [
        (201, 200, "errors", "more errors (201) than demands (200)"),
        (0, 0, "demands", "no demands"),
        (-1, 200, "errors", "negative"),
        (1, -200, "demands", "negative"),
        (0.5, 200, "errors", "whole number"),
        (True, 200, "errors", "whole number"),
        (1, 10**12 + 1, "demands", "at most 1,000,000,000,000"),
        (10**30, 10**30, "errors", "at most"),
    ],
)
def test_figures_that_are_no_count_get_a_reason(api, ids, errors, demands, field, cause):
    assert cause in count(api, ids["1.1"], errors, demands, 400)[field][0]
    assert not Count.objects.exists() and "evidence" not in api.get("")["methods"]


def test_a_count_needs_a_lowest_level_task_and_stays_with_it(api, ids):
    assert "is a branch" in count(api, ids["1"], status=400)["task"][0]
    assert "no task" in count(api, 10**30, status=400)["task"][0]
    stored = count(api, ids["1.1"])
    assert "stays with its task" in api.patch(COUNTS + "1/", {"task": ids["1.2"]}, 400)["task"][0]
    assert api.patch(COUNTS + "1/", stored | {"errors": 4})["version"] == 2


def test_a_stale_edit_is_refused(api, ids):
    count(api, ids["1.1"])
    api.patch(COUNTS + "1/", {"errors": 4, "version": 1})
    api.patch(COUNTS + "1/", {"errors": 4, "version": 1})  # sent twice
    api.patch(COUNTS + "1/", {"errors": 0, "version": 1}, 409)
    assert "more errors" in api.patch(COUNTS + "1/", {"demands": 3}, 400)["errors"][0]
    assert Count.objects.values_list("errors", "demands").get() == (4, 200)


def test_the_same_demands_cannot_count_twice(api, ids):
    count(api, ids["1.1"], period="2023–2024")
    for period in ("2023 - 2024", "2023 TO 2024", "۲۰۲۳-۲۰۲۴"):
        assert "C1 (3 in 200)" in count(api, ids["1.1"], period=period, status=400)["detail"]
    count(api, ids["1.1"], period="2023–2024", source="drill")
    count(api, ids["1.2"], period="2023–2024")
    assert "C1" in api.patch(COUNTS + "2/", {"source": "records"}, 400)["detail"]
    api.delete(COUNTS + "1/")
    assert count(api, ids["1.1"], period="2023-2024")["number"] == 4
    assert "C4" in api.post(COUNTS + "1/restore/", status=400)["detail"]
    api.delete(COUNTS + "4/")
    api.post(COUNTS + "1/restore/")
    assert (numbers(api), numbers(api, "?removed=true"), numbers(api, f"?task={ids['1.2']}")) == ([1, 2, 3], [4], [3])


def test_a_study_holds_only_so_many_counts(api, ids, monkeypatch):
    monkeypatch.setattr("elicitation.methods.evidence.edits.counts.MOST", 1)
    count(api, ids["1.1"])
    assert "at most" in count(api, ids["1.2"], status=400)["detail"]
    api.delete(COUNTS + "1/")
    count(api, ids["1.2"])
    assert "at most" in api.post(COUNTS + "1/restore/", status=400)["detail"]


@pytest.mark.parametrize("truth", [0, -0.1, 1.01, 1e-300, "NaN", None])
def test_a_true_value_is_a_probability(api, truth):
    assert "truth" in api.post(SEEDS, {"name": "Misreads a gauge", "truth": truth}, 400)


@pytest.mark.parametrize(
    ("words", "is_given_away"),
    [
        ("It was 1 in 200", True),
        ("about 0.5 % of the time", True),
        ("p = 5E-3", True),
        ("p = 0,0049", True),
        ("10 errors in 2,000 readings", True),
        ("of 2 000 readings, 10 were wrong", True),
        ("A 6 inch gauge, read 12 times a shift in 2024", False),
        ("", False),
    ],
)
def test_a_seed_that_gives_its_answer_away_is_warned_of(api, words, is_given_away):
    reply = api.post(SEEDS, {"name": "Misreads a gauge", "description": words, "truth": 0.005})
    assert ("Experts read both" in " ".join(reply.get("warnings", []))) == is_given_away


def test_seeds_from_counts(api, ids):
    count(api, ids["1.1"], 2)
    count(api, ids["1.1"], 3, period="2025")
    count(api, ids["1.2"], 4)
    count(api, ids["1.3"], 0)
    for task, cause in ((ids["1.3"], "No error was counted"), (ids["2"], "no counts"), (10**30, "no task")):
        assert cause in api.put(SEED_TASKS, {"tasks": [ids["1.1"], task]}, 400)["tasks"][0]
    both = [ids["1.1"], ids["1.2"]]
    assert api.get(SEED_TASKS) == {"tasks": [], "eligible": both}
    [warning] = api.put(SEED_TASKS, {"tasks": both})["warnings"]
    assert "noisy" in warning and warning.endswith(": 1.2.")
    assert api.put(SEED_TASKS, {"tasks": both[:1]})["tasks"] == both[:1]
    assert dict(SeedTask.objects.values_list("task", "removed")) == {ids["1.1"]: False, ids["1.2"]: True}
    screen(api, "1.2")
    assert "screened out" in api.put(SEED_TASKS, {"tasks": both}, 400)["tasks"][0]


def test_options(api):
    assert api.get("evidence/options/") == {"error_factor": 10, "weights": "auto", "cutoff": None}
    assert set(api.patch("evidence/options/", {"error_factor": 1, "cutoff": 2}, 400)) == {"error_factor", "cutoff"}
    wanted = {"error_factor": 3, "weights": "item", "cutoff": 0.05}
    assert api.patch("evidence/options/", wanted) == wanted
