"""Experts see the failures that they judge, and changing those changes what was asked."""

import io

import lxml.html
import openpyxl
import pytest

from elicitation.projects.models import Project
from tests.cream import studies as cream
from tests.support import Api, flagged, words_on

LEFT_OPEN = {"description": "Valve <b>left</b> open", "consequence": "Acid reaches the drain", "severity": 2}
NO_CONDITIONS = {"gtt": "E", "epcs": "none"}


@pytest.fixture
def add(api):
    api.post("outline/", {"text": "1 Drain\n2 Purge"})
    return lambda code, **values: api.post("failures/", {"task": api.task_ids()[code], **values})


def stale(api):
    return {code: text for code, task in api.by_code().items() if (text := flagged(task, "stale"))}


def identified(api):
    expert = api.expert("A", "traditional")
    api.open("identify")
    for code in "12":
        expert.answer(code, NO_CONDITIONS)
    expert.submit()
    return expert


@pytest.mark.parametrize("stage", ["identify", "conditions"])
def test_the_screen_the_review_and_the_workbook_name_them(api, add, pages, stage):
    api.patch("", {"methods": ["heart", "cream"]})
    api.post("cream/positions/", {"name": "Drainer", "task": api.task_ids()["1"]})
    add("1", **LEFT_OPEN, controls="Interlock")
    add("1", description="Wrong valve", severity=5)
    expert, round_id = api.expert("A"), api.open(stage)
    at = f"/projects/{api.project.pk}/rounds/"
    book = api.get(f"rounds/{round_id}/experts/{expert.id}/workbook.xlsx")
    cells = openpyxl.load_workbook(io.BytesIO(book))["Questions"].iter_rows(values_only=True)
    for text in (
        words_on(expert.page("1")),
        words_on(expert.client.get(expert.review_url())),
        words_on(pages.get(f"{at}{round_id}/experts/{expert.id}/")),
        " ".join(str(cell) for row in cells for cell in row),
    ):
        assert text.index("Valve <b>left</b> open") < text.index("Acid reaches the drain") < text.index("Wrong valve")
        assert "any one of these" in text and "Interlock" not in text and "Catastrophic" not in text


def test_a_task_with_none_shows_none(api, add):
    add("1", **LEFT_OPEN)
    expert = api.expert("A")
    api.open("identify")
    assert "with this failure in mind" in words_on(expert.page("1"))
    assert "go wrong" not in words_on(expert.page("2"))


def test_a_failure_from_before_the_answers_flags_nothing(api, add):
    add("1", **LEFT_OPEN)
    identified(api)
    assert stale(api) == {}


def test_a_later_one_flags_its_task_until_the_panel_answers_again(api, add, analyst):
    expert = identified(api)
    add("1", **LEFT_OPEN)
    flags = {"1": "What can go wrong in the task was changed after 1 expert answered on it. Ask again."}
    assert stale(api) == flags and api.heps() == {"1": 0.02, "2": 0.02}
    assert stale(Api(analyst, Project.objects.get(pk=api.post("duplicate/")["id"]))) == flags
    api.open("identify", scope="missing")
    assert expert.asked() == [("1", "identify")]
    add("2", description="Purged too briefly")
    assert expert.asked() == [("1", "identify"), ("2", "identify")]
    for code in "12":
        expert.answer(code, NO_CONDITIONS)
    expert.submit()
    assert stale(api) == {}


def test_rewording_moving_and_removing_flag_it_until_the_words_are_back(api, add):
    at, ids = f"failures/{add('1', **LEFT_OPEN)['id']}/", api.task_ids()
    identified(api)
    same = {"description": "valve  <b>LEFT</b> open", "severity": 5, "controls": "Interlock"}
    assert "warnings" not in api.patch(at, same) and stale(api) == {}
    assert "old wording (1 answer)" in api.patch(at, {"consequence": "Fire"})["warnings"][0]
    assert list(stale(api)) == ["1"]
    api.patch(at, LEFT_OPEN | {"task": ids["2"]})
    assert list(stale(api)) == ["1", "2"]
    api.patch(at, {"task": ids["1"]})
    assert stale(api) == {}
    api.delete(at)
    assert list(stale(api)) == ["1"]
    api.post(f"{at}restore/")
    assert stale(api) == {}


def test_an_answer_that_was_saved_before_and_submitted_after_is_flagged(api, add):
    expert = api.expert("A", "traditional")
    api.open("identify")
    expert.answer("1", NO_CONDITIONS)
    add("1", **LEFT_OPEN)
    add("2", **LEFT_OPEN)
    expert.answer("2", NO_CONDITIONS)
    expert.submit()
    assert list(stale(api)) == ["1"]


def test_so_is_one_given_while_the_failures_were_switched_off(api, add):
    add("1", **LEFT_OPEN)
    api.patch("", {"methods": ["heart"]})
    identified(api)
    assert "old wording" in api.patch("", {"methods": ["heart", "risk"]})["warnings"][0]
    assert list(stale(api)) == ["1"]


def test_cream_flags_the_position_and_asks_again(api, add):
    api.patch("", {"methods": ["cream"]})
    api.post("cream/positions/", {"name": "Drainer", "task": api.task_ids()["1"]})
    expert = api.expert("A")
    cream.hold(api, [expert], [[cream.NEUTRAL]])
    api.post("rounds/", {"stage": "conditions", "scope": "missing"}, 400)
    add("1", **LEFT_OPEN)
    assert "what can go wrong in its task" in flagged(api.results()["cream"]["positions"][0], "stale")
    api.open("conditions", scope="missing")
    assert expert.asked() == [("1", "conditions")]


def test_a_printed_page_names_the_study_and_the_expert(api, add, pages):
    page, name = (expert := identified(api)).client.get(expert.review_url()), api.project.name
    assert f"<title>Review · A · {name} · HRA Panel" in page.text
    assert lxml.html.fromstring(page.text).xpath("//p[contains(@class, 'only-print')]/*/text()") == [name, "A"]
    assert f"· {name} · HRA Panel</title>" in pages.get(f"/projects/{api.project.pk}/tasks/").text


@pytest.mark.parametrize("change", [None, "reworded", "removed", "added"])
def test_a_workbook_that_showed_other_failures_must_be_confirmed(api, add, change):
    at = f"failures/{add('1', **LEFT_OPEN)['id']}/"
    expert, round_id = api.expert("A"), api.open("identify")
    book = openpyxl.load_workbook(io.BytesIO(api.get(f"rounds/{round_id}/experts/{expert.id}/workbook.xlsx")))
    for _, _, answer, reference in book["Questions"].iter_rows():
        if (reference.value or "").endswith(" abstained"):
            answer.value = "yes"
    book.save(file := io.BytesIO())
    if change == "removed":
        api.delete(at)
    elif change == "added":
        add("2", description="Purged too briefly")
    else:
        api.patch(at, {"consequence": "Fire"} if change else {"severity": 5})
    if change:
        code = "2" if change == "added" else "1"
        assert f"go wrong in {code} has changed" in str(api.upload(file.getvalue(), "workbooks/", 409))
    api.upload(file.getvalue(), "workbooks/" + "?confirm=true" * bool(change))
    assert expert.question("1").counted["abstained"]
