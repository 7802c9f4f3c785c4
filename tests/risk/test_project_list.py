"""The list of projects shows how each one stands."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from elicitation.projects import lifecycle
from elicitation.runs import scheduling
from elicitation.runs.models import Schedule
from tests.risk.test_actions import STUDY, YESTERDAY, at
from tests.support import Api, new_member, words_on


def summary(api):
    return next(each["summary"] for each in api.get("/projects/")["results"] if each["id"] == api.project.pk)


def furnish(api):
    api.upload(STUDY)
    tasks = api.task_ids()
    api.patch(f"tasks/{tasks['1']}/", {"demands_per_year": 50})
    api.post("failures/", {"task": tasks["1.1"], "description": "Clamp left off", "severity": 5})
    api.post("failures/", {"task": tasks["1.2"], "description": "Opened late", "severity": 2})
    for status in ("open", "proposed", "closed"):
        action = api.post("actions/", {"description": "Mend", "due": YESTERDAY, "status": status, "conditions": [2]})
    api.results()
    return action


def test_a_study_that_uses_none_of_it_shows_only_its_state(api, pages):
    state = {"status": "empty", "provisional": False, "revision": None, "issued": False}
    assert summary(api) == {"state": state, "risk": None, "actions": None}
    api.upload(STUDY)
    api.results()
    assert "Draft" in words_on(pages.get("/")) and "Worst risk" not in words_on(pages.get("/"))
    api.post("revisions/", {"name": "A"})
    api.results()
    assert summary(api)["state"] == state | {"status": "current", "revision": "A", "issued": True}
    api.upload(STUDY.replace("0.1", "0.2"))
    assert summary(api)["state"] == state | {"status": "pending", "revision": "A"}
    api.expert("A", "traditional")
    api.open("identify")
    api.results()
    assert summary(api)["state"] == {"status": "current", "provisional": True, "revision": "A", "issued": False}
    api.patch("", api.get("/projects/")["results"][0])


def test_the_worst_risk_and_the_overdue_actions(api, pages):
    closed = furnish(api)
    found = summary(api)
    worst = found["risk"]["worst"]
    # By hand: 0.02 × (10 × 0.1 + 1), and 50 demands a year. Task 2 has three times the HEP, and no severity.
    assert (worst["task"], worst["severity"]) == ("1.1 Earth the tanker", 5)
    assert (worst["hep"], worst["errors_per_year"]) == pytest.approx((0.04, 2))
    assert (found["risk"]["unranked_tasks"], found["risk"]["weakly_guarded"]) == (1, 1)
    assert found["actions"] == {"open": 1, "overdue": 1, "closed": 1, "tasks_to_judge_again": 2}
    words = words_on(pages.get("/"))
    for said in ("5 Catastrophic F1 Clamp left off", "1 unranked task, which could be worse", "1 overdue"):
        assert said in words
    api.post(at(closed, "judgements-stand/"), {"reason": "No effect"})
    api.patch("", {"methods": ["heart"]})
    assert summary(api)["risk"] is None
    assert summary(api)["actions"] == found["actions"] | {"tasks_to_judge_again": 0}


def test_an_old_figure_does_not_pass_for_current(api, pages):
    furnish(api)
    assert "Out of date" not in words_on(pages.get("/"))
    api.post("failures/", {"task": api.task_ids()["2"], "description": "Misdated", "severity": 5})
    assert summary(api)["risk"]["status"] == "pending" and "Out of date" in words_on(pages.get("/"))
    Schedule.objects.update(attempts=scheduling.MAX_ATTEMPTS)
    assert "Calculation failed 5 Catastrophic Out of date" in words_on(pages.get("/"))
    scheduling.recalculate(api.project)
    api.results()
    assert summary(api)["risk"]["worst"]["failure"] == "F3 Misdated"


def test_a_viewer_learns_nothing_of_a_method_that_is_for_analysts(api):
    api.patch("", {"methods": ["operators"]})
    api.upload("operator,Test\nW1,1\nW2,2", "operators/record/")
    api.results()
    api.post("revisions/", {"name": "A"})
    assert summary(api)["state"]["revision"] == "A"
    state = summary(Api(new_member(api.project, "viewer"), api.project))["state"]
    assert (state["status"], state["revision"]) == ("empty", None)


def test_more_projects_take_no_more_queries_and_no_run_is_read(api, analyst, pages):
    def queries():
        with CaptureQueriesContext(connection) as made:
            pages.get("/")
            api.get("/projects/")
        return [each["sql"] for each in made if each["sql"].startswith("SELECT")]

    furnish(api)
    queries()
    for_one = queries()
    for name in "AB":
        furnish(Api(analyst, lifecycle.create(analyst, name=name, methods=["heart"])))
    assert len(queries()) == len(for_one)
    assert not any('"results"' in sql or '"inputs"' in sql for sql in for_one)
