import io
import re

import openpyxl
import pytest

from tests.support import flagged


@pytest.fixture
def expert(api):
    api.upload("task,title\n1,Close")
    return api.expert("A", "bwm", "traditional")


def filled(api, round, expert, *answers):
    """Fills the rows that ask something, in order. A number picks that option, from 1, of the row's drop-down."""
    book = openpyxl.load_workbook(io.BytesIO(api.get(f"rounds/{round}/experts/{expert.id}/workbook.xlsx")))
    sheet = book["Questions"]
    rows = [
        row
        for row in sheet.iter_rows(min_row=2)
        if row[3].value and not re.search(r" (abstained|comment|same_as|shown-\S+)$", row[3].value)
    ]
    for row, answer in zip(rows, answers, strict=False):
        rule = next((rule for rule in sheet.data_validations.dataValidation if row[2].coordinate in rule.sqref), None)
        if rule and isinstance(answer, int):
            answer = book["Lists"][rule.formula1.split("!")[1].replace("$", "")][answer - 1][0].value
        row[2].value = answer
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def test_a_whole_study_on_paper(api, expert):
    for stage, answers in (("identify", [5, 3, "15"]), ("rate", [0.1, "50%", 5, 2]), ("compare", [3])):
        content = filled(api, api.open(stage), expert, *answers)
        api.upload(content, "workbooks/")
        assert api.upload(content, "workbooks/")["changes"] == []
    task = api.by_code()["1"]
    assert (task["heart"]["hep"], task["heart_bwm"]["hep"]) == pytest.approx((0.08, 0.02 * 8.5 * 1.5))


@pytest.mark.parametrize(
    ("method", "path", "change"),
    [
        ("patch", "tasks/{task}/?confirm=true", {"title": "Open the outlet"}),
        ("post", "failures/?confirm=true", {"description": "Left open"}),
        ("put", "catalogue/conditions/2/?confirm=true", {"multiplier": 11, "name": "A rushed shift", "reason": "Site"}),
    ],
)
def test_only_a_workbook_from_before_a_rewording_is_flagged(api, expert, method, path, change):
    api.patch("", {"methods": ["heart", "risk"]})
    late, round, task = api.expert("B", "bwm"), api.open("identify"), api.task_ids()["1"]
    early = filled(api, round, expert, 5, "2")
    api.call(method, path.format(task=task), change | ({"task": task} if method == "post" else {}))
    assert "has changed" not in str(api.upload(filled(api, round, late, 5, "2"), "workbooks/"))
    assert not flagged(api.by_code()["1"], "stale")
    notes = api.upload(early, "workbooks/?confirm=true")["notes"]
    assert ("The wording of 1 has changed" in str(notes)) == ("title" in change)
    assert "after 1 expert" in flagged(api.by_code()["1"], "stale")


def test_a_workbook_that_does_not_say_when_it_was_made_is_read(api, expert):
    book = openpyxl.load_workbook(io.BytesIO(filled(api, api.open("identify"), expert, 5, "2")))
    for cell in filter(lambda cell: cell.value, book["Questions"]["D"][1:]):
        name, field = cell.value.split()
        cell.value = f"{name.partition('.')[0]} {field}"
    book.save(saved := io.BytesIO())
    api.upload(saved.getvalue(), "workbooks/")
    assert expert.question("1").counted["value"] == {"gtt": "E", "epcs": [2]}


def test_a_bad_cell_is_named_and_nothing_is_saved(api, expert):
    round = api.open("identify")
    faults = api.upload(filled(api, round, expert, "Routine-ish", 1, 3), "workbooks/", 400)["faults"]
    assert [fault["row"] for fault in faults] == [3, 4] and "drop-down" in faults[0]["message"]
    assert expert.question("1").version == 0


def test_replacing_a_saved_answer_needs_confirming_and_a_closed_round_refuses(api, expert):
    round = api.open("identify")
    content = filled(api, round, expert, 5, 1)
    expert.answer("1", {"gtt": "D"})
    assert "had saved" in api.upload(content, "workbooks/", 409)["consequences"][0]
    api.post(f"rounds/{round}/close/")
    assert "closed on" in api.upload(content, "workbooks/?confirm=true", 400)["file"][0]
    assert expert.question("1").value["gtt"] == "D"


def test_a_workbook_does_not_fit_a_copy_of_its_project(api, expert):
    content = filled(api, api.open("identify"), expert, 5, 1)
    copy = api.post("duplicate/")["id"]
    assert "not of this project" in api.upload(content, f"/projects/{copy}/workbooks/", 400)["file"][0]


def test_a_workbook_submits_what_was_only_saved_in_the_browser(api, expert):
    round = api.open("identify")
    expert.answer("1", {"gtt": "E", "epcs": "none"})
    api.upload(filled(api, round, expert), "workbooks/")
    assert api.by_code()["1"]["gtt"] == "E"


def test_a_blank_workbook_submits_nothing(api, expert):
    blank = filled(api, api.open("identify"), expert)
    expert.answer("1", {"gtt": "E", "epcs": "none"})
    assert api.upload(blank, "workbooks/")["changes"] == []


def test_a_task_deleted_meanwhile_does_not_block_the_other_answers(api, expert):
    api.upload("task,title\n2,Open")
    content = filled(api, api.open("identify"), expert, 5, 1, *[None] * 9, 4, 1)
    api.delete(f"tasks/{api.task_ids()['1']}/")
    assert "“1 Close” is left out" in api.upload(content, "workbooks/")["notes"][0]
    assert api.by_code()["2"]["gtt"] == "D"
