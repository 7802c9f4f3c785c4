"""The HEP that is shown while a judgement is typed."""

import pytest

from elicitation.formatting import rounded
from elicitation.projects import lifecycle
from elicitation.projects.models import Activity
from tests.support import screen, words_on

# 0.02 × (10 × 0.5 + 1) × (2 × 0.25 + 1) = 0.18
WHOLE = {"gtt": "E", "epcs": [2, 15], "apoa-2": "0.5", "apoa-15": "0.25"}
COMPARED = {"best": 2, "worst": 15, "best_to_others-15": 3}


@pytest.fixture
def at(api):
    api.upload("task,title\n1,Earth the tanker")
    return f"/projects/{api.project.pk}/judgements/{api.task_ids()['1']}/"


def figures(pages, at, fields):
    reply = pages.get(f"{at}estimate/", fields)
    return {method: result and result.hep for method, _, result in reply.context["estimate"].figures}, words_on(reply)


def test_it_is_what_saving_gives_and_stores_nothing(api, pages, at):
    logged = Activity.objects.count()
    found, text = figures(pages, at, WHOLE | COMPARED)
    # The weights are 3/4 and 1/4.
    assert found == {"heart": pytest.approx(0.18), "heart_bwm": pytest.approx(0.02 * 8.5 * 1.5)}
    assert "0.18" in text and Activity.objects.count() == logged
    assert pages.post(at, WHOLE | COMPARED).status_code == 302
    assert found == {method: api.heps(method)["1"] for method in found}
    assert rounded(found["heart_bwm"]) in words_on(pages.get(at))


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({}, "task type"),
        ({"gtt": "E"}, "conditions"),
        (WHOLE | {"apoa-2": ""}, "EPC 2"),
        (WHOLE | {"apoa-2": "half"}, "APOA (EPC 2)"),
        (WHOLE | {"apoa-2": "-1"}, "APOA (EPC 2)"),
        (WHOLE | {"apoa-2": "nan"}, "APOA (EPC 2)"),
        (WHOLE | {"epcs": [2, 15, 17]}, "EPC 17"),
        (WHOLE | {"epcs": [2, 15, 34], "apoa-34": "1"}, "duration for EPC 34"),
        (WHOLE | {"nominal": "0"}, "nominal"),
        (WHOLE | {"epcs": ["x"]}, "Conditions"),
    ],
)
def test_incomplete_input_gives_a_cause_and_no_figure(pages, at, fields, cause):
    found, text = figures(pages, at, fields)
    assert not any(found.values()) and cause in text


def test_a_fault_in_one_method_leaves_the_other_and_says_so(pages, at):
    found, text = figures(pages, at, WHOLE | COMPARED | {"best_to_others-15": "12"})
    assert found == {"heart": pytest.approx(0.18), "heart_bwm": None} and "no figure" in text and "EPC 15" in text


def test_no_conditions_is_a_judgement_once_it_is_said(pages, at):
    assert figures(pages, at, {"gtt": "E", "decided": "yes"})[0] == {"heart": 0.02}


def test_a_capped_figure_says_so(pages, at):
    found, text = figures(pages, at, WHOLE | {"gtt": "A"})
    assert found == {"heart": 1} and "4.95, which is reported as 1" in text


def test_a_task_that_has_gained_subtasks_says_so(api, pages, at):
    api.upload("task,title\n1.1,Clamp", "worksheet/?confirm=true")
    assert "has subtasks" in figures(pages, at, WHOLE)[1]


def test_the_page_names_the_failure_even_of_a_screened_out_task(api, pages, analyst, project, at):
    lifecycle.use_method(project, analyst, "risk")
    api.post("failures/", {"task": api.task_ids()["1"], "description": "Clamp <b> left off", "severity": 5})
    screen(api, "1")
    assert "Severity 5 Clamp <b> left off" in words_on(pages.get(at))
    assert figures(pages, at, WHOLE)[0] == {"heart": pytest.approx(0.18)}
