"""Closing an action calls for new judgements, and changes no HEP."""

import pytest

from tests.risk.test_actions import STUDY, at
from tests.support import flagged, screen


@pytest.fixture
def tasks(api):
    api.upload(STUDY)
    return api.task_ids()


def closed(api, **aim):
    return api.patch(at(api.post("actions/", {"description": "Mend it", **aim})), {"status": "closed"})


def states(api, action):
    codes = {task_id: code for code, task_id in api.task_ids().items()}
    return {codes[each["task"]]: each["state"] for each in api.get(at(action))["reviews"]}


def test_it_reaches_the_tasks_that_it_answers_and_moves_no_hep(api, tasks):
    failure = api.post("failures/", {"task": tasks["1.2"], "description": "Wrong valve"})["id"]
    for aim, reached in (
        ({"failures": [failure]}, ["1.2"]),
        ({"conditions": [2]}, ["1.1", "2"]),
        ({"conditions": [2], "task": tasks["1"]}, ["1.1"]),
        ({"conditions": [2], "task": tasks["2"], "failures": [failure]}, ["1.2", "2"]),
        ({"task": tasks["1"]}, ["1.1", "1.2"]),
        ({}, []),
    ):
        assert states(api, closed(api, **aim)) == dict.fromkeys(reached, "awaited")
    # By hand: type E is 0.02, EPC 2 multiplies by 11 and EPC 15 by 3.
    assert api.heps() == pytest.approx({"1.1": 0.02 * 2, "1.2": 0.02 * 2, "2": 0.02 * 6})
    assert api.results()["risk"]["actions"][0]["to_judge_again"] == [tasks["1.2"]]
    assert "Action 1 has closed" in flagged(api.results()["risk"]["tasks"][1], "decide")


def test_new_figures_meet_it_and_new_words_do_not(api, tasks):
    action, judgement = closed(api, conditions=[2]), f"tasks/{tasks['2']}/judgement/"
    entry = {"gtt": "E", "epcs": [2], "apoa": {"2": 0.5}}
    api.put(judgement, entry | {"reason": "Tidied"})
    api.patch(at(action), {"outcome": "Done"})
    assert states(api, action) == {"1.1": "awaited", "2": "awaited"}
    api.put(judgement, entry | {"apoa": {"2": 0.2}})
    assert states(api, action) == {"1.1": "awaited", "2": "judged_again"}
    api.put(judgement, {})
    assert states(api, action)["2"] == "awaited"


def test_a_panel_meets_it_once_every_expert_has_answered_anew(api):
    api.post("outline/", {"text": "1 Earth the tanker"})
    panel = [api.expert(name, "traditional") for name in "AB"]

    def answer(expert):
        expert.answer("1", {"gtt": "E", "epcs": [2]})
        expert.submit()

    first = api.open("identify")
    for expert in panel:
        answer(expert)
    api.post(f"rounds/{first}/close/?confirm=true")
    action = closed(api, conditions=[2])
    api.open("identify")
    for expert in panel:
        assert states(api, action) == {"1": "awaited"}
        answer(expert)
    assert states(api, action) == {"1": "judged_again"}


def test_the_analyst_may_say_that_a_judgement_stands(api, tasks):
    action = closed(api, conditions=[2])
    assert (
        "no judgement of the task"
        in api.post(at(action, "judgements-stand/"), {"tasks": [tasks["1.2"]], "reason": "No effect"}, 400)["tasks"][0]
    )
    api.post(at(action, "judgements-stand/"), {"tasks": [tasks["2"]], "reason": "No more time here"})
    assert states(api, action) == {"1.1": "awaited", "2": "stands"}
    assert api.get("activity/")["results"][0]["after"] == {"tasks": "2 Sign", "reason": "No more time here"}
    api.patch(at(action), {"conditions": [2, 15]})
    assert states(api, action) == {"1.1": "awaited", "1.2": "awaited", "2": "stands"}
    assert api.get("steps/")["results"][-1]["detail"] == "Closed actions leave 2 tasks to judge again."
    api.post(at(action, "judgements-stand/"), {"reason": "No effect"})
    assert api.get("steps/")["results"][-1]["done"]
    assert set(states(api, action).values()) == {"stands"}


def test_reopening_withdraws_the_call_and_closing_renews_it(api, tasks):
    action = closed(api, task=tasks["2"])
    api.post(at(action, "judgements-stand/"), {"reason": "No effect"})
    for status in ("open", "dropped"):
        assert api.patch(at(action), {"status": status})["reviews"] == []
        assert "not closed" in str(api.post(at(action, "judgements-stand/"), {"reason": "No effect"}, 400))
    api.patch(at(action), {"status": "closed"})
    assert states(api, action) == {"2": "awaited"}


def test_a_task_that_is_not_assessed_awaits_nothing(api, tasks):
    screen(api, "1.1")
    action = closed(api, conditions=[2, 15])
    api.delete(f"tasks/{tasks['2']}/?confirm=true")
    assert states(api, action) == {"1.2": "awaited"}
    assert api.results()["risk"]["actions"][0]["to_judge_again"] == [tasks["1.2"]]
