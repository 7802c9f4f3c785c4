"""A plan's measure is an action."""

import io
import json
from copy import deepcopy

import openpyxl
import pytest

from elicitation.projects.models import Project
from tests.reports.simulated import resealed
from tests.risk.test_actions import STUDY, at
from tests.support import Api, flagged, words_on


@pytest.fixture
def measures(api):
    api.upload(STUDY)
    given = [
        {
            "epc": 2,
            "reduction": 1.0,
            "task": api.task_ids()["1"],
            "action": "More time",
            "owner": "Planning",
            "cost": 9.0,
        },
        {"epc": 15, "reduction": 0.5, "task": None, "action": "", "owner": "", "cost": None},
    ]
    api.post("plans/", {"name": "Time", "measures": given})
    return given


def actions(api):
    return api.get("actions/")["results"]


def in_short(api):
    return [(each["number"], each["description"], each["status"], each["plan"]) for each in actions(api)]


def test_it_is_proposed_until_it_is_taken_on_and_both_sides_show_an_edit(api, measures):
    assert in_short(api) == [(1, "More time", "proposed", 1), (2, "Reduce EPC 15", "proposed", 1)]
    first, second = actions(api)
    assert (first["owner"], first["conditions"], first["task"]) == ("Planning", [2], measures[0]["task"])
    assert api.get("plans/1/")["actions"] == [first["id"], second["id"]] and "risk" not in api.get("")["methods"]
    api.patch(at(first), {"status": "open", "owner": "Depot", "due": "2031-01-01"})
    assert api.get("plans/1/")["measures"][0]["owner"] == "Depot" and "risk" in api.get("")["methods"]
    api.patch("plans/1/", {"measures": measures, "version": 1}, 409)
    api.patch("plans/1/", {"measures": [measures[1] | {"action": "Coach"}, measures[0] | {"reduction": 0.2}]})
    assert in_short(api) == [(1, "More time", "open", 1), (2, "Coach", "proposed", 1)]
    assert (actions(api)[0]["owner"], actions(api)[0]["due"]) == ("Planning", "2031-01-01")


def test_work_that_was_taken_on_outlasts_its_plan(api, measures):
    api.patch(at(actions(api)[0]), {"status": "closed"})
    api.delete("plans/1/")
    assert in_short(api) == [(1, "More time", "closed", None)]
    api.post("plans/1/restore/")
    assert len(actions(api)) == 2
    api.patch("plans/1/", {"measures": [measures[0] | {"action": "A second driver"}]})
    assert in_short(api) == [(1, "More time", "closed", None), (3, "A second driver", "proposed", 1)]


def test_an_action_cannot_part_from_its_plans_figures(api, measures):
    first = actions(api)[0]
    assert "Keep EPC 2" in api.patch(at(first), {"conditions": [15]}, 400)["conditions"][0]
    assert "plan 1" in api.patch(at(first), {"task": None}, 400)["task"][0]
    assert "Take it out of the plan" in str(api.delete(at(first), 400))


@pytest.mark.parametrize(("status", "doubt"), [("closed", "a second time"), ("dropped", "still counts")])
def test_a_plan_says_when_it_counts_a_gain_that_will_not_come(api, measures, status, doubt):
    api.post("scenarios/", {"name": "Fire", "tree": {"gate": "or", "children": [{"task": api.task_ids()["1.1"]}]}})
    assert "Action" not in flagged(api.results()["plans"][0], "decide")
    api.patch(at(actions(api)[0]), {"status": status})
    [plan] = api.results()["plans"]
    assert doubt in flagged(plan, "decide") and doubt in flagged(plan["scenarios"][0], "decide")


def test_the_pages_lead_from_a_measure_to_its_action_and_keep_it(api, pages, measures):
    home, first = f"/projects/{api.project.pk}/", actions(api)[0]
    api.results()
    assert "Action 1: More time Proposed Take on" in words_on(pages.get(f"{home}plans/"))
    assert b"actions/new/?condition=2" in pages.get(f"{home}fix-first/").content
    assert pages.get(f"{home}{at(first)}?take-on").context["form"].initial["status"] == "open"
    api.patch(at(first), {"status": "open", "conditions": [2, 3]})
    shown = pages.get(f"{home}plans/1/").context
    fields = (field for form in (shown["form"], shown["rows"].management_form, *shown["rows"]) for field in form)
    filled = {field.html_name: field.value() for field in fields if field.value() is not None}
    pages.post(f"{home}plans/1/", filled | {"form-0-action": "Rota", "form-0-epc": "15"})
    assert in_short(api)[0] == (1, "Rota", "open", 1) and actions(api)[0]["conditions"] == [3, 15]


def test_an_archive_from_before_actions_loses_nothing(api, analyst, measures):
    api.post("plans/", {"name": "Old", "measures": [measures[1] | {"owner": "Depot"}]})
    api.results()
    api.post("revisions/", {"name": "A"})
    api.delete("plans/2/")
    archive = api.get("exports/archive.json")
    tables = {label: deepcopy(rows) for label, rows in archive["tables"].items() if not label.startswith("risk.")}
    for row in tables["scenarios.measure"]:
        del row["as_action"]
    for given in (archive, archive | {"tables": tables}):
        copy = Api(analyst, Project.objects.get(pk=api.upload(resealed(given), "/projects/import/")["id"]))
        assert copy.get("plans/1/")["measures"] == [measures[0] | {"task": copy.task_ids()["1"]}, measures[1]]
        assert in_short(copy) == in_short(api)
        assert copy.post("plans/2/restore/")["measures"][0]["owner"] == "Depot"
        issued = copy.get(f"revisions/{copy.get('revisions/')['results'][0]['id']}/exports/results.xlsx")
        assert "Depot" in json.dumps(list(openpyxl.load_workbook(io.BytesIO(issued))["Plan measures"].values))
