"""The failure table over REST, and what becomes of it when its tasks and its project change."""

import json

import pytest

from elicitation.projects import lifecycle
from elicitation.projects.models import Activity, Project
from tests.reports.simulated import resealed
from tests.support import Api

WORDS = ["None", "First aid", "Lost time", "One death", "Several deaths"]


@pytest.fixture
def tasks(api):
    api.post("outline/", {"text": "1 Unload\n1.1 Earth the tanker\n1.2 Open the valve\n2 Sign the form"})
    return api.task_ids()


@pytest.fixture
def failure(api, tasks):
    values = {"guideword": "a9", "description": " Clamp left off ", "consequence": "Fire", "severity": 5}
    return api.post("failures/", {"task": tasks["1.1"], **values}, 201)


def at(failure, rest=""):
    return f"failures/{failure['id']}/{rest}"


def archive_of(api):
    return api.client.get(api.url("exports/archive.json")).getvalue()


def listed(api, query=""):
    return [each["number"] for each in api.get(f"failures/{query}")["results"]]


def test_the_first_failure_switches_the_method_on(api, tasks, failure):
    assert api.get("")["methods"] == ["heart", "risk"]
    assert (failure["number"], failure["description"]) == (1, "Clamp left off")
    assert failure["guideword_in_words"] == "A9 Action left out (HSE)"
    bare = api.post("failures/", {"task": tasks["2"], "description": "Misdated"})
    assert (bare["number"], bare["severity"], bare["guideword"]) == (2, None, "")
    assert listed(api) == [1, 2] and listed(api, f"?task={tasks['2']}") == [2]


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"severity": 0}, "from 1 to 5"),
        ({"severity": 6}, "from 1 to 5"),
        ({"severity": 2.5}, "integer"),
        ({"severity": True}, "integer"),
        ({"guideword": "C6"}, "The HSE list has no guideword “C6”"),
        ({"guideword": "V1", "guideword_list": "sherpa"}, "The SHERPA list has no guideword “V1”"),
        ({"guideword_list": "hazop"}, "not a valid choice"),
        ({"description": "\u200b"}, "Say what goes wrong"),
        ({"controls": "x" * 2001}, "2000 characters"),
        ({"task": 10**30}, "no task with the id"),
        ({"severty": 3}, "no such field"),
    ],
)
def test_bad_values_are_refused_with_their_cause(api, tasks, failure, values, cause):
    new = {"task": tasks["2"], "description": "Misdated"} | values
    for reply in (api.post("failures/", new, 400), api.patch(at(failure), values, 400), api.put(at(failure), new, 400)):
        assert cause in reply[next(iter(values))][0]
    assert api.get("failures/")["results"] == [failure]


def test_only_a_lowest_level_task_of_the_project_takes_one(api, analyst, tasks, failure):
    theirs = Api(analyst, lifecycle.create(analyst, name="Theirs")).post("tasks/", {"title": "Theirs"})["id"]
    for task, cause in ((tasks["1"], "“1 Unload” is a branch"), (theirs, "This project has no task")):
        assert cause in api.post("failures/", {"task": task, "description": "x"}, 400)["task"][0]
        assert cause in api.patch(at(failure), {"task": task}, 400)["task"][0]


def test_a_stored_code_keeps_its_meaning_when_the_list_changes(api, tasks, failure):
    bare = api.post("failures/", {"task": tasks["2"], "description": "Unsigned"})
    api.patch("risk-options/", {"guideword_list": "sherpa"})
    same = {"task": tasks["1.1"], "description": "Clamp off", "guideword": "A9"}
    assert api.put(at(failure), same)["guideword_in_words"] == "A9 Action left out (HSE)"
    assert api.post("failures/", same)["guideword_in_words"] == "A9 Action not finished (SHERPA)"
    assert api.patch(at(bare), {"guideword": "A8"})["guideword_in_words"] == "A8 Action left out (SHERPA)"


def test_edits_moves_and_the_log(api, tasks, failure):
    assert api.put(at(failure), failure) == failure
    assert api.patch(at(failure), {"severity": 4, "version": 1})["version"] == 2
    assert "Somebody changed F1" in api.patch(at(failure), {"severity": 3, "version": 1}, 409)["detail"]
    api.patch(at(failure), {"task": tasks["2"]})
    assert api.put(at(failure), {"task": tasks["2"], "description": "Clamp left off"})["consequence"] == ""
    log = Activity.objects.filter(subject="F1 Clamp left off").order_by("pk").values_list("action", "before", "after")
    assert list(log)[1:3] == [
        ("edited the failure", {"severity": 5}, {"severity": 4}),
        ("moved the failure", {"task": "1.1 Earth the tanker"}, {"task": "2 Sign the form"}),
    ]


def test_a_removed_one_keeps_its_number_and_comes_back(api, tasks, failure):
    api.delete(at(failure), 204)
    assert listed(api) == [] and listed(api, "?removed=true") == [1]
    assert "Restore it first" in api.patch(at(failure), {"severity": 1}, 400)["detail"]
    assert api.post("failures/", {"task": tasks["2"], "description": "Misdated"})["number"] == 2
    assert api.post(at(failure, "restore/")) == failure


@pytest.mark.parametrize(
    "values",
    [{"severities": WORDS[:4]}, {"severities": [*WORDS[:4], "none"]}, {"severe_from": 6}, {"guideword_list": "x"}],
)
def test_options(api, values):
    assert list(api.patch("risk-options/", values, 400)) == list(values)
    api.patch("risk-options/", {"severities": WORDS, "severe_from": 3})
    assert api.get("risk-options/") == {"guideword_list": "hse", "severities": WORDS, "severe_from": 3}


def test_they_go_and_come_back_with_their_task(api, tasks, failure):
    task = f"tasks/{tasks['1.1']}/"
    assert "1 failure (F1) will leave" in api.delete(task, 409)["consequences"][0]
    api.delete(task + "?confirm=true")
    assert listed(api) == []
    api.get(at(failure), 404)
    api.post(task + "restore/")
    assert api.get("failures/")["results"] == [failure]


def test_a_task_that_gains_subtasks_or_another_name_warns_of_them(api, tasks, failure):
    subtask = {"title": "Clamp", "parent": tasks["1.1"]}
    assert "“1.1 Earth the tanker” has 1 failure" in api.post("tasks/", subtask, 409)["consequences"][0]
    outline = {"text": "1 Unload\n1.1 Bond the tanker\n1.1.1 Clamp"}
    renamed, branched = api.post("outline/", outline, 409)["consequences"]
    assert "its 1 failure would go with the new name" in renamed and "has 1 failure" in branched
    api.post("outline/?confirm=true", outline)
    assert api.patch(at(failure), {"severity": 4})["task"] == tasks["1.1"]
    api.patch(at(failure), {"task": api.task_ids()["1.1.1"]})


def test_an_archive_and_a_copy_hold_them(api, analyst, failure):
    options = api.patch("risk-options/", {"severities": WORDS, "guideword_list": "sherpa"})
    for made in (api.upload(archive_of(api), "/projects/import/"), api.post("duplicate/")):
        copy = Api(analyst, Project.objects.get(pk=made["id"]))
        [copied] = copy.get("failures/")["results"]
        assert copied == failure | {"id": copied["id"], "task": copy.task_ids()["1.1"]}
        assert copy.get("risk-options/") == options


@pytest.mark.parametrize(
    ("table", "damage", "cause"),
    [
        ("failure", {"severity": 9}, "failure severity: Ensure this value is less than or equal to 5"),
        ("failure", {"guideword_list": "hazop"}, "no list of guidewords called “hazop”"),
        ("failure", {"guideword": "C6"}, "The HSE list has no guideword “C6”"),
        ("failure", {"control_level": "hope"}, "no such level of control"),
        ("options", {"severities": WORDS[:3]}, "Give five words"),
        ("options", {"severities": [1, 2, 3, 4, 5]}, "Word each severity"),
        ("options", {"guideword_list": "hazop"}, "no list of guidewords called “hazop”"),
    ],
)
def test_a_damaged_archive_is_refused_even_with_the_method_off(api, failure, table, damage, cause):
    api.patch("risk-options/", {"severe_from": 3})
    api.patch("", {"methods": ["heart"]})
    archive = json.loads(archive_of(api))
    archive["tables"][f"risk.{table}"][0] |= damage
    assert cause in api.upload(resealed(archive), "/projects/import/", 400)["file"][0]
    assert Project.objects.count() == 1
