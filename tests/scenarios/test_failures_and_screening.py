"""A leaf names what goes wrong, and a scenario says when it needs a task that is screened out."""

import io
import re
from xml.etree import ElementTree

import openpyxl
import pytest

from elicitation.projects import lifecycle
from tests.cream.studies import add_position
from tests.scenarios.studies import WORKSHEET, add, both, either, evaluated, event, task
from tests.support import flagged, screen, words_in, words_on


@pytest.fixture
def ids(api, project, analyst):
    for method in ("scenarios", "risk", "cream"):
        lifecycle.use_method(project, analyst, method)
    api.upload(WORKSHEET)
    return api.task_ids()


def page(pages, api, path):
    return words_on(pages.get(f"/projects/{api.project.pk}/{path}"))


@pytest.fixture
def named(api, ids):
    for code, words, severity in (("1.1", "Left open", 4), ("1.2", "Skipped", None), ("1.2", "Misread.", 3)):
        api.post("failures/", {"task": ids[code], "description": words, "severity": severity})
    return ["1.1 Left open", "1.2 Any of 2 failures: Misread; Skipped", "2 Failure of “Drain”"]


def test_leaves_name_their_failures(api, pages, ids, named):
    scenario = evaluated(api, both(*(task(ids[code]) for code in ("1.1", "1.2", "2"))))
    [by] = scenario["methods"]
    assert [node["failure"] for node in scenario["nodes"][1:]] == named
    assert [node["name"] for node in scenario["nodes"][1:]] == ["1.1 Close", "1.2 Check", "2 Drain"]
    assert [step["failure"] for step in by["event_trees"][0]["steps"]] == named
    assert sorted(by["most_credit"]["leaves"]) == named
    assert scenario["probability"] == pytest.approx(0.08 * 0.018 * 0.135)
    for text in (page(pages, api, "scenarios/1/"), words_in(api.get("exports/report.docx"))):
        assert all(each in text for each in named) and "Task 1.1 Close" in text
    drawings = re.findall(r"<svg.*?</svg>", pages.get(f"/projects/{api.project.pk}/scenarios/1/").text, re.DOTALL)
    assert sum("1.1 Left open" in each for each in drawings) == 2  # the fault tree and the event tree
    exported = ElementTree.fromstring(api.get("scenarios/1/open-psa.xml"))
    assert sorted(each.text for each in exported.iterfind(".//define-basic-event/label")) == named
    book = openpyxl.load_workbook(io.BytesIO(api.get("exports/results.xlsx")))
    assert [row[-1] for row in book["Scenario trees"].values][2:] == named


def test_a_scenario_that_needs_a_screened_out_task_has_no_result_and_says_why(api, pages, ids):
    add(api, either(task(ids["1.1"]), task(ids["2"])), target=0.15)
    add(api, both({"scenario": 1}, event("Pump runs", 0.1)))
    screen(api, "1", "Done by the interlock.")
    for scenario in api.results()["scenarios"]:
        assert (scenario["probability"], scenario["target_met"], scenario["verdict"]) == (None, None, None)
        assert "is screened out (Done by the interlock), but the scenario needs it" in scenario["problems"][0]
    said = "“1.1 Close” is screened out (Done by the interlock)"
    for path in ("scenarios/", "scenarios/1/", "scenarios/1/tree/"):
        assert said in page(pages, api, path)
    assert said in words_in(api.get("exports/report.docx"))
    assert "screened out" in str(api.get("scenarios/1/open-psa.xml", 409))
    screen(api, "1", "")
    assert api.results()["scenarios"][0]["probability"] == pytest.approx(1 - 0.92 * 0.865)


@pytest.mark.parametrize("key", ["position-1", "position-1-basic"])
def test_so_does_one_that_needs_its_cream_figure(api, ids, key):
    add_position(api, "Drainer", task=ids["2"])
    api.results()
    add(api, either({"method": "cream", "key": key}))
    screen(api, "2", "Drains itself")
    [scenario] = api.results()["scenarios"]
    assert scenario["probability"] is None and "is screened out (Drains itself)" in scenario["problems"][0]


def test_a_scenario_from_a_branch_flags_what_screening_leaves_out(api, ids):
    screen(api, "1.1", "Locked shut")
    api.post("scenarios/", {"name": "Not isolated", "branch": ids["1"], "target": 0.9})
    [scenario] = api.results()["scenarios"]
    assert scenario["probability"] == pytest.approx(0.018) and scenario["verdict"] == "met_with_reservations"
    assert "“1.1 Close (Locked shut)”" in flagged(scenario, "screened") and not flagged(scenario, "missing")
    screen(api, "1.1", "")
    assert "1.1 Close" in flagged(api.results()["scenarios"][0], "missing")


def test_one_from_a_branch_that_is_all_screened_out_says_so(api, ids):
    screen(api, "1")
    api.post("scenarios/", {"name": "Not isolated", "branch": ids["1"]})
    assert ["screened out" in each for each in api.results()["scenarios"][0]["problems"]] == [True, True]
