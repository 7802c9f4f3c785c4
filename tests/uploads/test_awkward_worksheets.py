"""Sheets that withdraw, revise, subtotal or split what they judge. HEPs are nominal × Π ((multiplier − 1) APOA + 1)."""

import pytest

from tests.tables.making import saved, workbook

REMARKED = "Task,GTT,EPC,APOA,Comment\n1,F,2,0.2,\n,,1,0.4,{}"


@pytest.mark.parametrize(
    "remark",
    [
        "Not applicable",
        "Not applicable since the crew was trained",
        "Removed at Rev B - double counts",
        "Considered but not claimed",
        "Withdrawn (see minutes)",
    ],
)
@pytest.mark.parametrize("heading", ["Comment", "Review"])
def test_a_remark_that_withdraws_a_condition_is_asked_about(api, remark, heading):
    api.answer(REMARKED.format(remark).replace("Comment", heading), "no")
    assert api.heps() == pytest.approx({"1": 0.003 * 3})


@pytest.mark.parametrize("remark", ["APOA now 0.8", "GTT changed to E", "APOA raised from 0.4 to 60%"])
def test_a_remark_that_revises_its_row_is_asked_about(api, remark):
    (question,) = api.upload(REMARKED.format(remark), status=400)["questions"]
    assert "seems to revise the row" in question["text"]


@pytest.mark.parametrize("remark", ["APOA now 0.4", "GTT changed to F", "APOA reduced from 0.8 to 40%"])
def test_a_revision_that_was_carried_out_passes(api, remark):
    api.upload(REMARKED.format(remark))
    assert api.heps() == pytest.approx({"1": 0.003 * 3 * 7.4})


def test_a_sheet_that_was_passed_over_is_asked_about_once_it_has_tasks_of_its_own(api):
    def study(drafted):
        top = ("Task", "GTT", "EPC", "APOA")
        return saved(workbook(Final=[top, ("1", "F", 2, 0.2)], Workshop=[top, (drafted, "E", 15, 0.4)]))

    api.answer(study("1"), "Final")
    assert api.upload(study("1"))["changes"] == []
    (question,) = api.upload(study("2"), status=400)["questions"]
    assert "“Workshop”, which would not be read" in question["text"]


@pytest.mark.parametrize("remark", ["Not used since the refit", "Removed guards hide the mark", "Drills were excluded"])
def test_a_reason_for_a_condition_passes(api, remark):
    api.upload(REMARKED.format(remark))
    assert api.heps() == pytest.approx({"1": 0.003 * 3 * 7.4})


MATRIX = "ID,Task,GTT,Shortage of time,Operator inexperience\n{}\nA1,Close the valve,F,0.2,0.4"
NUMBERS, MULTIPLIERS = ",EPC no.,,2,15", ",Max. multiplier,,11,3"


@pytest.mark.parametrize("rows", [[NUMBERS], [NUMBERS, MULTIPLIERS], [MULTIPLIERS, NUMBERS]])
def test_conditions_numbers_may_stand_below_their_names(api, rows):
    api.upload(MATRIX.format("\n".join(rows)))
    assert api.heps() == pytest.approx({"A1": 0.003 * 3 * 1.8})


def test_a_number_that_contradicts_the_name_above_it_is_refused(api):
    (message,) = api.upload(MATRIX.format(",EPC no.,,2,16"), status=400)["file"]
    assert "these headings do not name: E (“Operator inexperience”)" in message


def test_an_unknown_heading_over_titles_is_asked_about(api):
    api.answer("Human failure event,GTT,EPC,APOA\nFail to close the valve,F,2,0.2", "title")
    assert api.titles() == {"1": "Fail to close the valve"}
    assert api.heps() == pytest.approx({"1": 0.003 * 3})


def test_types_on_a_skipped_sheet_are_found_under_the_heading_that_was_chosen(api):
    types, conditions = [("Event ID", "GTT"), ("HFE-01", "F")], [("Event ID", "EPC", "APOA"), ("HFE-01", 2, 0.2)]
    reply = api.upload(saved(workbook(Events=types, EPCs=conditions)), status=400, choices={"column:A": "task"})
    assert "“Events”, which would not be read" in reply["questions"][0]["text"]


@pytest.mark.parametrize(
    ("path", "text", "column"),
    [
        ("worksheet/", "Task,GTT,EPC,Expert 1,Expert 2,Expert 3\n1,F,2,0.2,0.4,0.9", "F"),
        ("factors/marks/", "Factor,Expert 1,Expert 2,Expert 3\nNoise,8,6,7\nLight,4,5,3", "D"),
    ],
)
def test_an_ignored_expert_is_named_if_their_earlier_answers_count(api, path, text, column):
    ignoring = {f"column:{column}": "ignore"}
    api.expert("Expert 3", "traditional")
    assert "still count" not in str(api.upload(text, f"{path}?dry_run=true", choices=ignoring)["notes"])
    api.upload(text, path)
    assert "of whom nothing was read: Expert 3." in str(api.upload(text, path, choices=ignoring)["notes"])


def test_an_expert_whom_a_revision_leaves_out_is_named(api):
    api.upload("task,expert,gtt,epc,apoa\n1,Expert A,F,2,0.2\n2,Expert B,F,2,0.4")
    reply = api.upload("task,expert,gtt,epc,apoa\n1,Expert C,F,2,0.3")
    assert "of whom nothing was read: Expert A." in str(reply["notes"])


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
