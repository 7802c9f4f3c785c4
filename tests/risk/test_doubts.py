"""What stands against a risk reaches whatever shows it, or is built on its task."""

import pytest

from tests.risk.test_ranking import WORKSHEET, page
from tests.support import flagged, words_in, words_on

AGAIN = "Action 1 has closed. Judge the task again"


@pytest.fixture
def ids(api):
    api.upload(WORKSHEET)
    return api.task_ids()


@pytest.fixture
def failure(api, ids):
    return api.post("failures/", {"task": ids["1.1"], "description": "Left unearthed", "severity": 5})["id"]


def scenario(api, ids):
    """Its HEP is 0.006, and its 95th percentile is far below the target."""
    api.post("scenarios/", {"name": "Fire", "target": 0.5, "tree": {"gate": "or", "children": [{"task": ids["1.1"]}]}})


def test_an_awaited_judgement_reaches_scenarios_the_diagram_and_both_word_files(api, ids, failure):
    scenario(api, ids)
    assert api.results()["scenarios"][0]["verdict"] == "met"
    assert "S5*" not in api.get("exports/hta.svg").decode()
    action = api.post("actions/", {"description": "Interlock", "failures": [failure], "status": "closed"})["id"]
    [fire] = api.results()["scenarios"]
    assert fire["verdict"] == "met_with_reservations" and AGAIN in flagged(fire, "decide")
    assert "S5*" in api.get("exports/hta.svg").decode()
    assert f"Risk, 1.1: {AGAIN}" in words_in(api.get("exports/brief.docx"))
    assert f"1.1 Earth the tanker For the analyst to decide {AGAIN}" in words_in(api.get("exports/report.docx"))

    assert "reason" in api.post(f"actions/{action}/judgements-stand/", {}, 400)
    api.post(f"actions/{action}/judgements-stand/", {"reason": "It does not bear on the task"})
    assert api.results()["scenarios"][0]["verdict"] == "met"


def test_a_plan_that_counts_a_dropped_action_does_not_plainly_meet_a_target(api, ids):
    scenario(api, ids)
    [action] = api.post("plans/", {"name": "Check", "measures": [{"epc": 17, "reduction": 1}]})["actions"]
    assert api.results()["plans"][0]["scenarios"][0]["verdict"] == "met"
    api.patch(f"actions/{action}/", {"status": "dropped"})
    assert api.results()["plans"][0]["scenarios"][0]["verdict"] == "met_with_reservations"


@pytest.mark.parametrize(
    ("dues", "is_weak"), [(["2020-01-31"], True), (["2020-01-31", None], True), (["2020-01-31", "2999-01-31"], False)]
)
def test_an_overdue_action_guards_nothing(api, pages, failure, dues, is_weak):
    for due in dues:
        api.post("actions/", {"description": "Interlock", "failures": [failure], "level": "engineer", "due": due})
    assert len(page(pages, api).context["guards"]["first"]) == is_weak
    for name in ("brief.docx", "report.docx"):
        assert ("No strong control yet: the action is overdue" in words_in(api.get(f"exports/{name}"))) == is_weak
    assert api.get("/projects/")["results"][0]["summary"]["risk"]["weakly_guarded"] == is_weak


def test_no_demands_at_all_are_flagged(api, ids, failure):
    api.patch(f"tasks/{ids['1']}/", {"demands_per_year": 0})
    assert "demands a year are 0" in flagged(api.results()["risk"]["tasks"][0], "decide")


def test_demands_can_be_traced(api, pages, ids, failure):
    revisions = []
    for demands in (365, 2):
        api.patch(f"tasks/{ids['1']}/", {"demands_per_year": demands})
        api.results()
        revisions.append(api.post("revisions/", {"name": f"At {demands}"})["id"])
    for name in ("brief.docx", "report.docx"):
        assert "Demands a year: 365" in words_in(api.get(f"revisions/{revisions[0]}/exports/{name}"))
    compared = pages.get(f"/projects/{api.project.pk}/revisions/compare/?earlier={revisions[0]}&later={revisions[1]}")
    assert "Demands a year of 1.1 Earth the tanker 365 2" in words_on(compared)


def test_an_old_workbook_does_not_bring_a_control_back_unasked(api, failure):
    api.patch(f"failures/{failure}/", {"controls": "An interlock", "control_level": "engineer"})
    old = api.get("exports/failures.xlsx")
    api.patch(f"failures/{failure}/", {"controls": "A check by hand", "control_level": "procedures"})
    assert "F1 (controls, strongest control)" in str(api.upload(old, "failures/upload/", 409))
    assert api.get(f"failures/{failure}/")["controls"] == "A check by hand"


def test_deleting_a_task_names_the_actions_that_are_open_for_it(api, ids, failure):
    api.post("actions/", {"description": "Interlock", "failures": [failure]})
    assert "Still open for them: action 1." in str(api.delete(f"tasks/{ids['1.1']}/", 409))


def test_the_brief_credits_the_panel_with_its_own_tasks_alone(api):
    api.upload(
        "task,title,expert,gtt,epc,apoa\n1,Earth,Simulated A,E,17,0.5\n1,Earth,Simulated B,E,17,0.3\n"
        "2,Couple,,E,17,0.5\n3,Sign,,D,17,0.5\n"
    )
    api.results()
    assert "the answers of 2 experts (1), the analyst's judgements (2)" in words_in(api.get("exports/brief.docx"))
