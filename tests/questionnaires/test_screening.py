"""The panel is not asked about a screened-out task, and what it said before is kept."""

import io

import openpyxl
import pytest

from elicitation.projects import lifecycle
from tests.cream.studies import add_position
from tests.questionnaires.test_offline import filled
from tests.support import screen, words_on


@pytest.fixture
def panel(api):
    api.upload("task,title,gtt,epc,anchor\n1,Job\n1.1,Earth,E,2,best\n,,,15,worst\n2,Sign,E,2,best\n,,,15,worst")
    return [api.expert(name, "traditional", "bwm") for name in "AB"]


def tasks_put_to(expert):
    return {code for code, _ in expert.asked()}


@pytest.mark.parametrize("stage", ["identify", "rate", "compare", "conditions"])
def test_no_stage_asks_about_a_screened_out_branch(api, analyst, project, panel, stage):
    lifecycle.use_method(project, analyst, "cream")
    for code in ("1.1", "2"):
        add_position(api, code, task=api.task_ids()[code])
    screen(api, "1")
    api.open(stage)
    assert tasks_put_to(panel[0]) == {"2"}
    screen(api, "1", "")
    assert tasks_put_to(panel[0]) == {"1.1", "2"}
    screen(api, "2")
    assert tasks_put_to(panel[0]) == {"1.1"}


def test_a_page_and_a_workbook_from_before_take_no_answer(api, panel):
    expert, round = panel[0], api.open("identify")
    stale, workbook = expert.question("1.1"), filled(api, round, expert, 5)
    screen(api, "1.1")
    assert expert.autosave(stale, {"version": 0, "gtt": "C"}).status_code == 410
    assert "no longer asked" in api.upload(workbook, "workbooks/")["notes"][0]
    stale.refresh_from_db()
    assert stale.version == 0
    fresh = openpyxl.load_workbook(io.BytesIO(api.get(f"rounds/{round}/experts/{expert.id}/workbook.xlsx")))
    assert [row[0] for row in fresh["Questions"].values if row[0]] == ["Task", "2 Sign"]
    assert "Earth" not in words_on(expert.client.get(expert.review_url()))


def test_answers_and_drafts_are_kept_and_count_again(api, panel):
    api.open("rate")
    panel[0].answer("1.1", {"apoa-2": "0.5", "apoa-15": "0"}, "apoa")
    panel[0].submit(leave_unanswered="on")
    panel[1].answer("1.1", {"apoa-2": "0.1"}, "apoa")
    screen(api, "1")
    assert api.heps() == {"2": None}
    screen(api, "1", "")
    assert api.heps()["1.1"] == pytest.approx(0.02 * (10 * 0.5 + 1))
    assert panel[1].question("1.1", "apoa").value == {"apoa": {"2": 0.1}}


def test_the_checklist_does_not_wait_for_it(api):
    api.upload("task,title,gtt,epc,apoa\n1,Earth,E,2,0.5\n2,Sign")
    screen(api, "2")
    steps = {step["name"]: step for step in api.get("steps/")["results"]}
    assert steps["Judgements"]["done"] and steps["Task analysis"]["detail"] == "1 task to assess, and 1 screened out."


def test_with_all_screened_out_the_checklist_asks_for_no_outline(api):
    api.upload("task,title\n1,Earth")
    screen(api, "1")
    assert "Every task is screened out" in api.get("steps/")["results"][0]["detail"]
