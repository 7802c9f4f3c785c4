"""Actions over REST, on their pages and in files."""

import io
import json
from datetime import date, timedelta

import openpyxl
import pytest

from elicitation.methods.risk.forms import actions as action_forms
from elicitation.projects import lifecycle
from elicitation.projects.models import Project
from tests.reports.simulated import resealed
from tests.support import Api, new_member, rows_in, signed_in, words_on

YESTERDAY, TODAY = str(date.today() - timedelta(days=1)), str(date.today())
STUDY = (
    "task,title,gtt,epc,apoa\n1,Unload,,,\n1.1,Earth the tanker,E,2,0.1\n1.2,Open the valve,E,15,0.5\n2,Sign,E,2,0.5"
)


@pytest.fixture
def tasks(api):
    api.upload(STUDY)
    return api.task_ids()


@pytest.fixture
def failure(api, tasks):
    return api.post("failures/", {"task": tasks["1.1"], "description": "Clamp left off", "severity": 5})


@pytest.fixture
def action(api, failure):
    values = {"owner": " Depot  manager", "due": YESTERDAY, "level": "engineer", "failures": [failure["id"]]}
    return api.post("actions/", {"description": "Fit an interlock", **values}, 201)


def at(action, rest=""):
    return f"actions/{action['id']}/{rest}"


def numbers(api, query=""):
    return [each["number"] for each in api.get(f"actions/{query}")["results"]]


def test_only_the_description_is_required(api):
    made = api.post("actions/", {"description": "Walk the line"}, 201)
    assert (made["number"], made["status"], made["owner"], made["due"], made["overdue"]) == (1, "open", "", None, False)
    assert api.get("")["methods"] == ["heart", "risk"]
    assert api.results()["risk"]["actions"][0]["description"] == "Walk the line"


def test_an_action_is_overdue_from_the_day_after_while_it_is_open(api, action):
    assert (action["owner"], action["overdue"]) == ("Depot manager", True)
    api.post("actions/", {"description": "Due today", "due": TODAY})
    api.post("actions/", {"description": "An idea", "due": YESTERDAY, "status": "proposed"})
    assert numbers(api, "?overdue=true") == [1] and numbers(api, "?status=proposed") == [3]
    closed = api.patch(at(action), {"status": "closed"})
    assert (closed["overdue"], closed["closed_on"]) == (False, TODAY)
    assert api.patch(at(action), {"status": "open"})["closed_on"] is None
    assert [each["action"] for each in api.get("activity/")["results"][:2]] == [
        "reopened the action",
        "closed the action",
    ]
    assert "Depot" not in json.dumps(api.get(f"runs/{api.results()['run']['id']}/"))


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"description": " "}, "blank"),
        ({"due": "2027-02-30"}, "YYYY-MM-DD"),
        ({"status": "finished"}, "not a valid choice"),
        ({"level": "hope"}, "not a valid choice"),
        ({"failures": [10**30]}, "no failure with the id"),
        ({"conditions": [2, 77]}, "no EPC 77"),
        ({"task": 10**30}, "no task with the id"),
        ({"owners": "Depot"}, "no such field"),
    ],
)
def test_bad_input_is_refused_and_changes_nothing(api, action, values, cause):
    [name] = values
    assert cause in api.post("actions/", {"description": "A", **values}, 400)[name][0]
    assert cause in api.patch(at(action), values, 400)[name][0]
    assert api.get("actions/")["results"] == [action]


def test_it_cannot_point_into_another_project(api, analyst, action, failure):
    other = Api(analyst, lifecycle.create(analyst, name="Other", methods=["heart"]))
    other.post("actions/", {"description": "A", "failures": [failure["id"]]}, 400)
    other.post("actions/", {"description": "A", "task": failure["task"]}, 400)
    other.get(at(action), 404)
    assert other.get("")["methods"] == ["heart"]


def test_a_reply_can_be_sent_back_and_an_older_copy_cannot(api, action):
    assert api.patch(at(action), action) == action
    assert api.patch(at(action), action | {"owner": None})["version"] == 2
    api.patch(at(action), action | {"due": None}, 409)


def test_removing_and_restoring_keep_its_failures(api, action, failure):
    api.delete(f"failures/{failure['id']}/")
    assert api.patch(at(action), {"failures": [], "conditions": [2]})["failures"] == []
    api.post(f"failures/{failure['id']}/restore/")
    api.delete(at(action))
    assert numbers(api) == [] and numbers(api, "?removed=true") == [1]
    assert api.results()["risk"]["failures"][0]["guard"] == "none"
    assert "Restore it first" in str(api.patch(at(action), {"due": None}, 400))
    assert api.post(at(action, "restore/"))["failures"] == [failure["id"]]
    assert api.results()["risk"]["failures"][0]["guard"] == "planned"


def test_the_table_needs_no_calculation_and_a_revision_keeps_its_own(api, action, tasks):
    api.post("actions/", {"description": "=1+1", "conditions": [15, 2], "task": tasks["1"]})
    first, second = rows_in(api.get("exports/actions.csv"))
    assert [first[name] for name in ("owner", "due", "overdue", "failures")] == [
        "Depot manager",
        YESTERDAY,
        "yes",
        "F1",
    ]
    assert (second["description"], second["conditions"], second["task"]) == ("'=1+1", "EPC 2, EPC 15", "1")
    api.results()
    issued = api.post("revisions/", {"name": "A"})["id"]
    api.patch(at(action), {"status": "closed", "owner": "Fitter"})
    kept = rows_in(api.get(f"revisions/{issued}/exports/actions.csv"))[0]
    assert (kept["status"], kept["owner"]) == ("open", "Depot manager")
    api.results()
    rows = list(openpyxl.load_workbook(io.BytesIO(api.get("exports/results.xlsx")))["Actions"].values)
    assert (rows[1][2], rows[1][4], rows[1][-1]) == ("Fitter", "closed", "1.1")


def test_the_archive_keeps_it_and_refuses_a_damaged_one(api, analyst, action):
    api.patch(at(action), {"status": "closed", "outcome": "Fitted"})
    archive = api.get("exports/archive.json")
    copy = Api(analyst, Project.objects.get(pk=api.upload(json.dumps(archive), "/projects/import/")["id"]))
    assert copy.get("exports/actions.csv") == api.get("exports/actions.csv")
    archive["tables"]["risk.action"][0]["conditions"] = ["two"]
    assert "EPC numbers" in api.upload(resealed(archive), "/projects/import/", 400)["file"][0]


class TestPages:
    @pytest.fixture
    def home(self, project):
        return f"/projects/{project.pk}/actions/"

    def test_a_new_one_starts_from_a_failure_or_a_condition(self, pages, home, failure, tasks):
        assert pages.get(f"{home}new/?failure={failure['id']}").context["form"].initial["failures"] == [failure["id"]]
        initial = pages.get(f"{home}new/?condition=2&task={tasks['1']}").context["form"].initial
        assert (initial["conditions"], initial["task"]) == ([2], tasks["1"]) and "time" in initial["description"]
        assert not any(pages.get(f"{home}new/?condition=99&task=x&failure=0").context["form"].initial.values())

    def test_a_form_sent_twice_adds_one(self, api, pages, home, failure):
        data = {"description": "Fit <b>one</b>", "status": "open", "failures": [failure["id"]], "due": YESTERDAY}
        assert [pages.post(f"{home}new/", data).url for _ in "ab"] == [f"{home}#action-1"] * 2
        shown = signed_in(new_member(api.project, "viewer")).get(home)
        assert "1 open (1 overdue)" in words_on(shown) and "Edit" not in words_on(shown)
        assert b"Fit &lt;b&gt;one" in shown.content

    def test_an_edit_of_an_older_copy_keeps_what_was_typed(self, api, pages, home, action):
        api.patch(at(action), {"owner": "Fitter"})
        data = {"description": "Fit two", "status": "open", "version": 1}
        refused = pages.post(f"{home}{action['id']}/", data)
        assert "Somebody changed action 1" in words_on(refused) and "Fit two" in words_on(refused)
        assert api.get(at(action))["owner"] == "Fitter" and refused.context["form"]["version"].value() == 2

    def test_many_failures_are_named_by_number(self, api, pages, home, action, tasks, monkeypatch):
        monkeypatch.setattr(action_forms, "MOST_TICKS", 1)
        second = api.post("failures/", {"task": tasks["2"], "description": "Misdated"})
        assert pages.get(f"{home}{action['id']}/").context["form"]["failures"].value() == "F1"
        data = {"description": "Fit", "status": "open"}
        assert "no failure F9" in words_on(pages.post(f"{home}{action['id']}/", data | {"failures": "2, F9"}))
        pages.post(f"{home}{action['id']}/", data | {"failures": "f2"})
        assert api.get(at(action))["failures"] == [second["id"]]

    def test_closing_leads_to_the_tasks_to_judge(self, api, pages, home, action, tasks):
        prompt = pages.post(f"{home}{action['id']}/close/", {"outcome": "Fitted"}).url
        assert "1.1 Earth the tanker" in words_on(pages.get(prompt))
        assert "1 task to judge again" in words_on(pages.get(home))
        assert "Tick the tasks" in words_on(pages.post(prompt, {"reason": "Same job"}))
        pages.post(prompt, {"shown": f"{tasks['1.1']} ", "reason": "Same job"})
        assert "Stands Same job" in words_on(pages.get(prompt)) and "task to judge" not in words_on(pages.get(home))
