"""Sheets that withdraw, revise, subtotal or split what they judge. HEPs are nominal × Π ((multiplier − 1) APOA + 1)."""

import pytest

from tests.tables.making import saved, workbook

REMARKED = "Task,GTT,EPC,APOA,Comment\n1,F,2,0.2,\n,,1,0.4,{}"


@pytest.mark.parametrize(
    "remark",
    ["Not applicable", "Removed at Rev B - double counts", "Considered but not claimed", "Withdrawn (see minutes)"],
)
def test_a_remark_that_withdraws_a_condition_is_asked_about(api, remark):
    api.answer(REMARKED.format(remark), "no")
    assert api.heps() == pytest.approx({"1": 0.003 * 3})


@pytest.mark.parametrize("remark", ["Not used since the refit", "Removed guards hide the mark", "Drills were excluded"])
def test_a_reason_for_a_condition_passes(api, remark):
    api.upload(REMARKED.format(remark))
    assert api.heps() == pytest.approx({"1": 0.003 * 3 * 7.4})


@pytest.mark.parametrize(
    "headings", ["EPC 2 (x11),EPC 15 (x3)", "EPC2 (×11),EPC15 (×3)", "EPC 2 x11,EPC 15 x3", "EPC 2 (11),EPC 15 (3)"]
)
def test_a_conditions_heading_may_hold_its_multiplier(api, headings):
    api.upload(f"Task,Description,GTT,{headings}\n1,Close valve,F,0.2,0.4")
    assert api.heps() == pytest.approx({"1": 0.003 * 3 * 1.8})


def test_another_multiplier_in_such_a_heading_is_asked_about(api):
    api.answer("Task,GTT,EPC 2 (x6),EPC 15 (x3)\n1,F,0.2,0.4", "sheet")
    assert api.heps() == pytest.approx({"1": 0.003 * 2 * 1.8})


def halves(code_heading):
    tasks = [("Task no", "Task", "GTT"), ("1", "Close the valve", "F"), ("2", "Vent the line", "E")]
    return saved(workbook(Tasks=tasks, EPCs=[(code_heading, "EPC", "APOA"), ("1", 2, 0.2), ("2", 15, 0.4)]))


@pytest.mark.parametrize("code_heading", ["Task no", "Task", "Task ref"])
def test_two_sheets_are_joined_by_their_codes(api, code_heading):
    api.answer(halves(code_heading), "*")
    assert api.heps() == pytest.approx({"1": 0.003 * 3, "2": 0.02 * 1.8})
    assert api.titles() == {"1": "Close the valve", "2": "Vent the line"}


def test_choosing_the_sheet_of_types_alone_asks_about_the_conditions(api):
    (question,) = api.upload(halves("Task no"), status=400, choices={"sheet": "Tasks"})["questions"]
    assert "conditions or APOAs in “EPCs”" in question["text"]


def test_a_column_that_is_filled_only_where_revised_is_asked_about(api):
    sheet = "Task,GTT,EPC,APOA,APOA revised\n1,F,2,0.4,0.2\n,,15,0.5,{}"
    api.upload(sheet.format(0.4), choices={"column:D": "ignore", "column:E": "apoa"})
    (question,) = api.upload(sheet.format(""), status=400)["questions"]
    assert "rows: 3" in question["text"] and api.heps() == pytest.approx({"1": 0.003 * 3 * 1.8})
    assert "no APOA for EPC 15" in api.answer(sheet.format(""), "go_on")["warnings"][0]


def test_what_some_tasks_lack_is_warned_of(api):
    assert api.upload("Task,GTT,EPC\n1,F,2\n2,E,15")["warnings"] == []
    warnings = api.upload("Task,GTT,EPC,APOA\n1,F,2,0.2\n2,,15,0.4")["warnings"]
    assert "task 2 has conditions but no type" in warnings[0] and "will be removed" in warnings[1]


def test_a_type_written_once_holds_for_each_error_mode(api):
    api.answer("Step,Error,GTT,EPC,APOA\n1,Left open,F,2,0.2\n,Wrong valve,,13,0.5", "separate_cases")
    assert api.heps() == pytest.approx({"1.1": 0.003 * 3, "1.2": 0.003 * 2.5})


@pytest.mark.parametrize("cell", ["2. Inexperience", "2) Inexperience", "2 Inexperience"])
def test_a_numbered_name_is_one_condition(api, cell):
    api.answer(f"Task,GTT,EPC,APOA\n1,F,{cell},0.4", "15")
    assert api.heps() == pytest.approx({"1": 0.003 * 1.8})


def test_numbers_that_may_only_count_unknown_words_are_asked_about(api):
    (question,) = api.upload("Task,GTT,EPC,APOA\n1,F,1. Wet floor,0.4\n,,2. New lad,0.1", status=400)["questions"]
    assert "may only count" in question["text"]


def test_a_row_with_the_sheets_hep_is_a_check(api):
    sheet = "Task,GTT,EPC,APOA,Result\n1,F,2,0.2,3\n,,,Task HEP,0.009\n2,E,15,0.4,1.8\n,,,Task HEP,0.05"
    assert api.upload(sheet)["warnings"] == ["Row 5: the sheet's HEP of task 2 is 0.05, and ours is 0.036."]
    assert api.heps() == pytest.approx({"1": 0.003 * 3, "2": 0.02 * 1.8})
