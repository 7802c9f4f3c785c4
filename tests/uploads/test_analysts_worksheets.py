"""Expected values are worked by hand from HEART's formula."""

import pytest

from tests.support import ANALYSTS
from tests.tables.making import saved, workbook

TWO_TASKS = {"1": 0.2, "2": 0.0054}


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("ws_epc_multiplier_heading.csv", {"1": 0.1332}),
        ("ws_wide.csv", TWO_TASKS),
        ("ws_matrix.csv", TWO_TASKS),
        ("ws_wide_first_unnumbered.csv", {"1": 0.2}),
        ("ws_two_header_rows_unmerged.csv", {"1": 0.1}),
        ("ws_assessed_proportion.csv", {"1": 0.0054}),
        ("ws_per_expert_cols.csv", {"1": 0.1}),
        ("ws_struck_part.xlsx", {"1": 0.1}),
        ("ws_footnote.xlsx", {"1": 0.1}),
        ("ws_inline_with_value.xlsx", {"1": 0.1}),
        ("ws_zero_goal.csv", {"1.1": 0.1, "2": 0.0054}),
        ("ws_scta.csv", {"1.1": None, "1.2": None}),
        ("ws_list_in_cell.csv", {"1": 0.28}),
        ("ws_gtt_with_value.csv", dict.fromkeys("123", 0.1)),
        ("ws_epc_text.csv", {"1": 0.4}),
        ("ws_mult_x.csv", {"1": 0.0324}),
        ("ws_no_and_task.csv", {"1": 0.1}),
        ("ws_epc_no_and_mult.csv", {"1": 0.1}),
        ("ws_task_step.csv", {"1.1": 0.1}),
        ("ws_ref.csv", {"1.1": 0.1}),
        ("ws_dash_blank.csv", {"1.1": 0.02}),
    ],
)
def test_read_without_help(api, name, wanted):
    assert api.upload(ANALYSTS / name)["warnings"] == []
    assert api.heps() == pytest.approx(wanted)
    assert "Close valve" in api.titles().values()


@pytest.mark.parametrize(
    ("name", "answer", "wanted"),
    [
        ("ws_epc_is_multiplier.csv", "multiplier", {"1": 0.888}),
        ("ws_struck_row.xlsx", "leave_out", {"1": 0.04}),
        ("ws_struck_row.xlsx", "read", {"1": 0.2}),
        ("ws_hidden_column2.xlsx", "leave_out", {"1": 0.04}),
        ("ws_hidden_column2.xlsx", "read", {"1": 0.0002}),
        ("ws_expert_first_row_only.csv", "above", {"1": 0.08, "2": 0.0054}),
        ("ws_footer.csv", "leave_out", {"1": 0.1}),
        ("ws_lost_zero.csv", "1.10", {f"1.{n}": 0.1 for n in range(1, 10)} | {"1.10": 0.036}),
    ],
)
def test_asked_first(api, name, answer, wanted):
    api.answer(ANALYSTS / name, answer)
    assert api.heps() == pytest.approx(wanted)


def test_unnamed_rows_go_to_the_expert_above_if_the_user_says_so(api):
    api.answer(ANALYSTS / "ws_expert_first_row_code_repeated.csv", "above")
    task = api.by_code()["1"]
    assert sorted(task["panel"]["condition_votes"].values()) == [[2, 15], [2, 17]] and not task["by_analyst"]["epcs"]


def test_a_column_an_expert_gives_their_apoas_and_invents_no_votes(api):
    api.upload(ANALYSTS / "ws_per_expert_cols.csv")
    assert [each["name"] for each in api.get("experts/")["results"]] == ["Expert 1", "Expert 2", "Expert 3"]
    panel = api.by_code()["1"]["panel"]
    assert [own["2"] for own in panel["apoas"].values()] == [0.4, 0.5, 0.3] and not panel["type_votes"]


def test_both_notes_are_kept(api):
    api.upload(ANALYSTS / "ws_two_notes.csv")
    assert api.get(f"tasks/{api.task_ids()['1']}/judgement/")["reason"] == "Short shift\nChecked"


def test_a_formula_that_gives_nothing_is_blank(api):
    api.upload(ANALYSTS / "ws_blank_formula.xls")
    assert api.heps() == pytest.approx({"1.1": 0.1, "1.10": 0.0054})


def test_a_forms_export_is_refused_with_the_layout_that_is_needed(api):
    assert "a row for each task" in api.upload(ANALYSTS / "ws_online_form.csv", status=400)["file"][0]


@pytest.mark.parametrize(
    "sheet",
    [
        "Task,GTT,EPC,APOA,EPC,APOA\n1,E,2,0.4,15,0.5",
        "Task,GTT,EPC 1,EPC 2,APOA 1,APOA 2\n1,E,2,15,0.4,0.5",
        "Task,GTT,EPC 1,EPC 2,APOA 2,APOA 1\n1,E,2,15,0.5,0.4",
        "Task,GTT,EPC 1,,EPC 2,\n,,No.,APOA,No.,APOA\n1,E,2,0.4,15,0.5",
        "Task,GTT,EPC,\n,,2,15\n1,E,0.4,0.5",
        "Task,GTT,Shortage of time,Operator inexperience,Low morale\n1,E,0.4,0.5,0",
        "Task,GTT,EPC 2,APOA 2,EPC 15,APOA 15,EPC 17,APOA 17\n1,E,x,0.4,x,0.5,,",
        'Task;GTT;EPCs;APOA\n1;E;"2\n15";"0,4\n0,5"',
        'Task,GTT,EPCs\n1,E,"2 (0.4), 15 (50%)"',
        "Task,GTT,EPC,APOA\n1,0.02,Shortage of time (x11),0.4\n,,Operator inexperience (15),0.5",
        "Task,GTT,EPC,Description,APOA\n1 Close valve,Type E,2,Shortage of time,0.4\n,,15,Inexperience,0.5",
        "Task,GTT,EPC,APOA\nClose the valve,E,2,0.4\n,,15,0.5",
        'Task,GTT,EPC (APOA)\n1,E,"2 (0.4), 15 (0.5)"',
        "Task,GTT,EPC 1,,,EPC 2,,\n,,No.,Weight,POA,No.,Weight,POA\n1,E,2,11,0.4,15,3,0.5",
        "Task,D,E,F,EPC,APOA\n1,,x,,2,0.4\n,,,,15,0.5",
        "Task,GTT,EPC No,EPC,APOA\n1,E,2,11,0.4\n,,15,3,0.5",
        "Task,GTT,EPC,APOA,,\n,,,Expert 1,Expert 2,Mean\n1,E,2,0.3,0.5,0.4\n,,15,0.5,0.5,0.5",
        ",Expert A,,,Expert B,,\nTask,GTT,EPC,APOA,GTT,EPC,APOA\n1,E,2,0.3,E,2,0.5\n,,15,0.5,,15,0.5",
        "task,gtt,epc,apoa,Duration (min),Checked by,Severity,Ref\n1,E,2,0.4,5,QA,A,P-12\n,,15,0.5,,,,",
    ],
)
def test_other_layouts_of_one_judgement(api, sheet):
    assert api.upload(sheet)["warnings"] == []
    assert api.heps() == pytest.approx({"1": 0.02 * 5 * 2})


@pytest.mark.parametrize(
    ("sheet", "answers"),
    [
        ("task,gtt,Bedingung,Anteil\n1,E,2,0.4\n,,15,0.5", ["epc", "apoa"]),
        ("task,gtt,epc,apoa,PSF,Weight\n1,E,2,0.4,15,0.5", ["epc", "apoa"]),
        ("task,gtt,epc,apoa,EPC2,Prop.\n1,E,2,0.4,15,0.5", ["apoa"]),
        ("task,gtt,epc,Assessed effect\n1,E,2,5\n,,15,2", ["work_out"]),
        ("Generic task type: E,,\ntask,epc,apoa\n1,2,0.4\n,15,0.5", ["E"]),
        ("task,gtt,epc,apoa\n1,E,2,0.4\n,,15,0.5\n,,1 - Unfamiliarity (not applicable),0.5", ["leave_out"]),
        ("task,gtt,epc,Rating,apoa\n1,E,2,4,0.4\n,,15,5,0.5", ["ignore"]),
        ("task,gtt,Nominal HEP,Value used,epc,apoa,HEP\n1,F,0.003,0.02,2,0.4,0.2\n,,,,15,0.5,", ["nominal"]),
        ("task,gtt,epc,apoa,Recovery,HEP\n1,E,2,0.4,0.1,0.02\n,,15,0.5,,", ["ignore"]),
        ("task,Kategorie,epc,apoa\n1,E,2,0.4\n,,15,0.5", ["gtt"]),
        ("task,gtt,epc,North,South\n1,E,2,0.3,0.5\n,,15,0.5,0.5", ["apoa_of_expert"] * 2),
        ("task,gtt,epc,APOA (before),APOA (after)\n1,E,2,0.4,0.1\n,,15,0.5,0.1", ["apoa", "ignore"]),
        ("task,gtt,epc,apoa,Revised APOA\n1,E,2,0.4,0.1\n,,15,0.5,", ["ignore"]),
        ("task,gtt,epc,apoa,Applies?\n1,E,2,0.4,yes\n,,15,0.5,yes\n,,1,0.5,no", ["chosen"]),
        ("task,gtt,epc,apoa\n1,E,Rushed,0.4\n,,15,0.5\n,,See note,0.9", ["2", "leave_out"]),
        ("task,gtt,epc,apoa\n1,E,11 - Shortage of time,0.4\n,,15,0.5", ["2"]),
        ("task,gtt,epc,apoa\n1,E (0.003),2,0.4\n,,15,0.5", ["catalogue"]),
        ("task,gtt,epc,apoa\n1,E/F,2,0.4\n,,15,0.5", ["E"]),
        ("task,gtt,epc,apoa\n1,E,2,0.4\n,,Fatigue (x3),0.5", ["own"]),
        ("task,gtt,epc,Max effect,apoa\n1,E,2,5,0.4\n,,15,2,0.5", ["effect"]),
        ("No.,Task,GTT,EPC,APOA\n1,Close the valve,E,2,0.4\n2,Close the valve,E,15,0.5", ["ignore"]),
        ("task,gtt,No. (EPC),EPC description,apoa\n1,E,1,Shortage of time,0.4\n,,2,Inexperience,0.5", ["ignore"]),
        ("Task,1\nGTT,E\nEPC 1,2\nAPOA 1,0.4\nEPC 2,15\nAPOA 2,0.5", ["yes"]),
    ],
)
def test_a_guess_that_could_move_the_figure_is_asked(api, sheet, answers):
    api.answer(sheet, *answers)
    assert api.heps() == pytest.approx({"1": 0.02 * 5 * 2})


@pytest.mark.parametrize("check", ["HEP\n1,F,17,0.4,0.13\n,,11,0.5,", "Assessed effect\n1,F,17,0.4,7.4\n,,11,0.5,6"])
def test_the_sheets_own_figures_show_that_its_epcs_are_multipliers(api, check):
    api.answer(f"task,gtt,epc,apoa,{check}", "multiplier")
    assert api.by_code()["1"]["epcs"] == [1, 2] and api.heps() == pytest.approx({"1": 0.1332})


@pytest.mark.parametrize(
    ("column", "cell", "warning"),
    [
        ("HEP", "0.0054", ""),
        ("HEP", "5E-03", ""),
        ("HEP", "0.01", ""),
        ("HEP", "#REF!", ""),
        ("HEP (%)", "0.54", ""),
        ("HEP", "0.0045", "the sheet's HEP of task 1 is 0.0045, and ours is 0.0054"),
        ("Assessed effect", "1.8", ""),
        ("Assessed effect", "2.2", "assessed effect is 2.2, and ours is 1.8"),
    ],
)
def test_a_bare_difference_beyond_rounding_is_only_a_warning(api, column, cell, warning):
    reply = api.upload(f"task,gtt,epc,apoa,{column}\n1,F,15,0.4,{cell}")
    assert [warning in each for each in reply["warnings"]] == [True] * bool(warning)
    assert set(reply["warnings"]) <= set(reply["notes"]) and api.heps() == pytest.approx({"1": 0.0054})


def test_a_sheets_own_multiplier_counts_with_a_warning(api):
    (warning,) = api.upload("task,gtt,epc,multiplier,apoa\n1,E,15,2,0.5")["warnings"]
    assert "multiplier 2, where the catalogue has 3" in warning and api.heps() == pytest.approx({"1": 0.03})


def test_a_number_that_may_have_been_another_tasks_code_is_asked(api):
    api.upload("task,gtt\n1.1,F\n1.10,F")
    book = saved(workbook(S=[["task", "gtt"], [1.1, "D"]]))
    api.answer(book, "1.10")
    assert api.heps() == {"1.1": 0.003, "1.10": 0.09}


@pytest.mark.parametrize(
    "rows",
    [
        "1,A,E,2,0.2\n1,B,E,2,0.2\n1,,,2,0.4",
        "1,,E,2,0.4\n1,A,E,2,0.2\n1,A,,15,0.2\n2,,F,,",
        "2,A,F,none,\n3,A,F,none,\n1,,E,2,0.4",
    ],
)
def test_rows_that_can_only_be_the_analysts_are_not_asked_about(api, rows):
    api.upload(f"task,expert,gtt,epc,apoa\n{rows}")
    assert api.heps()["1"] == pytest.approx(0.1)


def test_conditions_on_another_sheet_are_not_skipped_unasked(api):
    tasks, conditions = (
        [["task", "title", "gtt", "note"], ["1", "Close", "E"]],
        [["task", "epc", "apoa"], ["1", 2, 0.4]],
    )
    (question,) = api.upload(saved(workbook(Tasks=tasks, EPCs=conditions)), status=400)["questions"]
    assert [each["value"] for each in question["options"]] == ["Tasks", "EPCs", "*"]
    api.upload(saved(workbook(Tasks=tasks, EPCs=conditions)), choices={"sheet": "*", "column:Sheet name": "ignore"})
    assert api.heps() == pytest.approx({"1": 0.1})


@pytest.mark.parametrize("heading", ["Error mode", "Area"])
def test_separate_assessments_of_one_task_become_subtasks(api, heading):
    sheet = f"Step,{heading},GTT,EPC,APOA\n1,Omitted,E,2,0.4\n1,Wrong valve,E,15,0.5\n2,Omitted,F,,"
    api.answer(sheet, "separate_cases")
    assert api.heps() == pytest.approx({"1.1": 0.1, "1.2": 0.04, "2": 0.003})
    api.upload(f"Step,{heading},GTT,EPC,APOA\n1,Wrong valve,D,,")
    assert api.heps()["1.2"] == 0.09 and api.titles()["1.2"] == "Wrong valve"


def test_a_remembered_choice_does_not_hide_a_new_doubt(api):
    sheet = "task,Assessed by,gtt,epc,apoa\n1,North,E,2,0.4\n"
    api.upload(sheet, choices={"column:B": "ignore"})
    (question,) = api.upload(sheet + "1,South,E,15,0.5", status=400)["questions"]
    assert "would be merged" in question["text"]


def test_a_sheet_an_expert(api):
    north = [["task", "gtt", "epc", "apoa"], ["1", "E", 2, 0.3]]
    south = [["Task no", "Checked", "gtt", "apoa", "epc"], ["1", "June", "E", 0.5, 2]]
    book = saved(workbook(North=north, South=south))
    (question,) = api.upload(book, status=400, choices={"sheet": "*"})["questions"]
    api.upload(book, choices={"sheet": "*", question["choice"]: "expert"})
    assert api.heps() == pytest.approx({"1": 0.1})
    assert [each["name"] for each in api.get("experts/")["results"]] == ["North", "South"]


@pytest.mark.parametrize(("kept", "dropped", "answers"), [("Agreed", "Rejected", ["yes", "no"]), ("x", "", ["no"])])
def test_a_status_or_a_missing_tick_can_leave_a_condition_out(api, kept, dropped, answers):
    sheet, role = f"task,gtt,epc,apoa,Status\n1,E,2,0.4,{kept}\n,,15,0.5,{dropped}", {"column:E": "chosen"}
    assert api.upload(sheet, status=400)["questions"][0]["choice"] == "column:E"
    asked = [each["choice"] for each in api.upload(sheet, status=400, choices=role)["questions"]]
    api.upload(sheet, choices=role | dict(zip(asked, answers, strict=True)))
    assert api.heps() == pytest.approx({"1": 0.1})


def test_one_task_in_two_sections_is_not_merged(api):
    sheet = "task,gtt,epc,apoa\nDay shift,,,\n1,E,2,0.4\nNight shift,,,\n1,E,15,0.5"
    refused = api.upload(sheet, status=400, choices={"answer:stray_rows": "leave_out"})
    assert "both above and below “Night shift”" in refused["file"][0]


def test_rows_with_heps_of_their_own_are_not_merged_unasked(api):
    (question,) = api.upload("task,gtt,epc,apoa,HEP\n1,E,2,0.4,0.10\n1,E,15,0.5,0.04", status=400)["questions"]
    assert "an HEP of its own" in question["text"]


def test_a_task_named_in_the_middle_of_its_block(api):
    api.answer("task,gtt,epc,apoa\n1,F,17,0.2\n\n,,2,0.4\n2,E,15,0.5", "below")
    assert api.heps() == pytest.approx({"1": 0.0042, "2": 0.2})


@pytest.mark.parametrize(
    ("sheet", "cause"),
    [
        ("task,gtt,EPC No.,EPC description,apoa\n1,E,1,Rushed,0.4\n,,2,New starter,0.5", "only count the rows"),
        ("task,gtt,epc,apoa,Comment\n1,E,2,0.4,\n2,E,,,EPCs as for task 1", "points to another task"),
        ("task,gtt,epc,apoa,Comment\n1.1,E,2,0.4,\n1.2,E,,,EPCs as for 1.1.", "points to another task"),
        ("task,gtt,epc,apoa,Comment\n1,E,2,0.4,\n2,E,,,Ditto", "points to another task"),
        ("task,gtt,epc,apoa,Comment\n1,E,2,0.4,Add EPC 15 with APOA 0.3", "a condition and an APOA"),
        ("task,gtt,epc,apoa,Comment\n1,E,15,0.4,Shortage of time also applies (0.3)", "a condition and an APOA"),
        ("task,gtt,epc,apoa\n1,E (upper bound),2,0.4", "picks a bound"),
        ("task,gtt,epc,apoa\n1,E (95th percentile),2,0.4", "picks a bound"),
        ("task,gtt,epc,apoa,Comment\n1,E,2,0.4,Upper bound used", "picks a bound"),
        ("Nominal HEP for type F taken as 0.007,,,\ntask,gtt,epc,apoa\n1,F,17,0.2", "no value is read"),
        ("task,gtt,epc,apoa,HEP\n1,F,17,0.2,0.0042\n,,2,0.4,\n2,E,15,0.5,0.2", "belongs to the other"),
        ("task,gtt,epc,apoa,Bound\n1,E,2,0.4,Upper", "picks a bound"),
        ("task,gtt,epc,apoa,Comment\n1,E,2,0.4,Not applied", "Does a condition count"),
        ("task,gtt,epc,apoa,Recovery factor\n1,E,2,0.4,0.1", "before any recovery"),
        ("task,gtt,epc,apoa,Weight\n1,E,2,0.4,6", "own values for “Multiplier”"),
        ("task,gtt,epc,Max,apoa\n1,E,2,8,0.4", "own values for “Multiplier”"),
        ("task,gtt,epc,apoa,Value used\n1,E,2,0.4,0.045", "own values for “Nominal HEP”"),
        ("task,gtt,epc,apoa,Remarks\n1,E,2,0.4,Upper bound nominal 0.045 used", "remarks are not read"),
        ("Task,gtt,epc,apoa\nClose the valve,E,2,0.4\nAll tasks,,15,0.5", "for no other task"),
    ],
)
def test_what_cannot_be_read_is_not_passed_over(api, sheet, cause):
    assert cause in " ".join(each["text"] for each in api.upload(sheet, status=400)["questions"])


@pytest.mark.parametrize("remark", ["See 4.2 of the procedure", "The upper valve is used"])
def test_a_remark_that_moves_nothing_passes(api, remark):
    api.upload(f"task,gtt,epc,apoa,Comment\n1,E,,,{remark}")
    assert api.heps() == pytest.approx({"1": 0.02})


def test_further_conditions_under_another_heading(api):
    api.answer("task,gtt,epc,apoa,Other factors\n1,E,2,0.2,Operator inexperience (0.4)", "epc")
    assert api.heps() == pytest.approx({"1": 0.108})


def test_multipliers_under_a_shortened_heading(api):
    api.upload("task,gtt,EPC 1 No.,EPC 1 Mult.,EPC 1 APOA,EPC 2 No.,EPC 2 Mult.,EPC 2 APOA\n1,E,2,11,0.2,15,3,0.4")
    assert api.heps() == pytest.approx({"1": 0.108})


def test_a_multiplier_of_ten_in_a_heading_is_no_scale(api):
    api.upload("Task,GTT,Low signal-to-noise ratio (x10)\n1,D,0.1")
    assert api.heps() == pytest.approx({"1": 0.171})


def test_a_multiplier_and_an_apoa_in_the_conditions_cell(api):
    api.upload("task,gtt,epc\n1,E,Shortage of time x11 @ 0.2; Operator inexperience x3 @ 0.4")
    assert api.heps() == pytest.approx({"1": 0.108})


def test_weights_in_percent_are_offered_as_apoas(api):
    sheet = "task,gtt,epc,Weighting (%)\n1,E,2,40"
    assert api.upload(sheet, status=400)["questions"][0]["options"][0]["value"] == "apoa"
    api.answer(sheet, "apoa")
    assert api.heps() == pytest.approx({"1": 0.1})


NAMED = ("task", "title", "gtt", "Shortage of time", "Operator inexperience")


def under_two_headings(upper, lower):
    book = workbook(HEART=[(*NAMED[:3], *upper), (None, None, None, *lower), (1, "Earth it", "E", 0.1, 0.5)])
    for column in "ABC":
        book["HEART"].merge_cells(f"{column}1:{column}2")
    return saved(book)


@pytest.mark.parametrize(
    "content",
    [
        under_two_headings(NAMED[3:], (11, 3)),
        under_two_headings(NAMED[3:], ("x11", "×3")),
        under_two_headings(NAMED[3:], (2, 15)),
        under_two_headings(("EPC 2", "EPC 15"), (11, 3)),
        under_two_headings(("Conditions", None), (2, 15)),
        under_two_headings((11, 3), NAMED[3:]),
        f"{','.join(NAMED)}\n,Max multiplier,,11,3\n1,Earth it,E,0.1,0.5",
        f"{','.join(NAMED)}\n1,Earth it,E,0.1,0.5\nMultiplier,,,x11,x3",
        "Ref,Operator action,GTT (nominal),EPC (multiplier),APOA\n1,Earth it,E (0.02),2 (11),0.1\n,,,15 (×3),0.5",
    ],
    ids=range(9),
)
def test_a_multiplier_beside_a_condition_is_not_its_number(api, content):
    api.upload(content)
    assert api.heps() == pytest.approx({"1": 0.02 * 2 * 2}) and api.titles() == {"1": "Earth it"}


@pytest.mark.parametrize(
    "content",
    [under_two_headings(NAMED[3:], (6, 3)), f"{','.join(NAMED)}\n,Multiplier,,6,3\n1,Earth it,E,0.1,0.5"],
    ids=["headings", "row"],
)
def test_the_sheets_own_multiplier_there_is_asked_about(api, content):
    api.answer(content, "sheet")
    assert api.heps() == pytest.approx({"1": 0.02 * 1.5 * 2})


def test_half_a_digit_is_rounding(api):
    assert api.upload("task,gtt,epc,apoa,HEP\n1,D,8,0.3,2.3E-01")["warnings"] == []  # 0.225
