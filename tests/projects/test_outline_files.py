"""Outlines in text and in tables, as analysts keep them."""

import io
import json
import re

import openpyxl
import pytest
from django.core.exceptions import ValidationError

from elicitation.projects import outline
from elicitation.tables import Source, TableError
from tests.support import INPUTS, as_file, words_on

FILES = INPUTS / "analysts"
NESTED = "1 Isolate|1.1 Close valve|1.2 Lock valve|2 Drain"
RIGHT = {
    "outline_table_gap.csv": "1 Isolate|1.1 Close valve|1.2 Lock valve|1.3|2 Drain",
    "outline_table_plan.csv": "1 Isolate [Do in order]|1.1 Close valve",
    "outline_table_title_digit.csv": "1 Isolate|1.1 2 fitters close the valve|1.2 -20 C check",
    "outline_table_letters.csv": "A Isolate|A.1 Close valve|A.2 Lock valve|B Drain",
    "outline_decimal_comma.csv": NESTED,
    "outline_table_suffix.csv": "1 Isolate|1.1 Close valve|1.1a Check pointer|1.2 Lock valve|2 Drain",
    "outline_table_no_task.csv": "1 Isolate|1.1 Close valve|2 Drain",
    "outline_levels.csv": "1 Isolate|1.1 Close valve|1.1.1 Turn wheel|2 Drain",
    "outline_html.xls": "1 Isolate",
    "outline_hta_table.docx": "1 Isolate|1.1 Close valve",
    "outline_word_paste_1a_few.txt": "1 Isolate the line|1.1 Close valve|1.2 Lock valve|2 Drain|3 Restart",
    "outline_word_paste_1ai.txt": (
        "1 Isolate the line|1.1 Close valve|1.1.1 Turn wheel|1.2 Lock valve|2 Drain|2.1 Open drain"
    ),
    "outline_word_bullets3.txt": (
        "1 Isolate|1.1 Close valve|1.1.1 Turn wheel|1.1.2 Check pointer|1.2 Lock valve|2 Drain"
    ),
    "outline_plan_nocolon.txt": (
        "1 Isolate [Do 1.1 then 1.2]|1.1 Close valve|1.2 Lock valve|2 Drain [in any order]|2.1 Open drain"
    ),
    "outline_goal0_prefix.txt": "0 Make the line safe|0.1 Isolate|0.1.1 Close valve|0.2 Drain",
}


def brief(code, title, plan):
    return f"{code} {title}".strip() + f" [{plan}]" * bool(plan)


def shape(content, **choices):
    lines = outline.read(Source(content, choices=choices)).lines
    return "|".join(brief(line.code, line.title, line.plan) for line in lines)


def stored(api):
    return "|".join(brief(task["code"], task["title"], task["plan"]) for task in api.get("tasks/")["results"])


def send(api, content, query="", status=200, **choices):
    reply = api.client.post(api.url(f"outline/{query}"), {"file": as_file(content), "choices": json.dumps(choices)})
    assert reply.status_code == status, reply.text
    return reply.json()


@pytest.mark.parametrize("name", RIGHT)
def test_the_analysts_files(api, name):
    send(api, FILES / name, "?confirm=true" if "gap" in name else "")
    assert stored(api) == RIGHT[name]


def test_rows_with_no_code_or_no_title_are_named(api):
    reply = send(api, FILES / "outline_table_gap.csv", status=409)
    assert reply["consequences"] == ["Row 4 has no code; its place suggests 1.2."]
    assert "Kept without a title: 1.3 in row 5." in send(api, FILES / "outline_table_gap.csv", "?dry_run=true")["notes"]


def test_a_faulty_row_is_named(api):
    reply = send(api, FILES / "outline_table_comma.csv", status=400)
    assert [fault["row"] for fault in reply["faults"]] == [3] and reply["file"][0].startswith("Row 3")


def test_a_guessed_code_page_is_named_and_can_be_changed(api):
    seen = send(api, FILES / "outline_cp1251.txt", "?dry_run=true")
    assert seen["layout"]["code_page"] in seen["notes"][0] and "does not name its encoding" in seen["notes"][0]
    send(api, FILES / "outline_cp1251.txt", code_page="cp1251")
    assert stored(api) == "1 Isolate the line|1.1 Close the inlet valve Бесу Гурима"


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("1. Isolate\na. Close valve\nb. Lock valve\n2. Drain", NESTED),
        ("1)\tIsolate\n(a)\tClose valve\n(b)\tLock valve\n2)\tDrain", NESTED),
        ("I.\tIsolate\nA.\tClose valve\nB.\tLock valve\nII.\tDrain", NESTED),
        ("A.\tIsolate\n1.\tClose valve\n2.\tLock valve\nB.\tDrain", NESTED),
        ("•\tIsolate\n1.\tClose valve\n2.\tLock valve\n•\tDrain", NESTED),
        ("1. Isolate\n• Close valve\n• Lock valve\n2. Drain", NESTED),
        ("Isolate\n- Close valve\n* Lock valve\nDrain", NESTED),
        ("Step 1:\tIsolate\nStep 1.1:\tClose valve\nStep 1.2:\tLock valve\nStep 2:\tDrain", NESTED),
        ("1.\tx\n1.1.\ty\na)\tz\n1.2.\tw\na)\tv", "1 x|1.1 y|1.1.1 z|1.2 w|1.2.1 v"),
        ("A Isolate\nA.1 Close\nPlan A: once\nB Drain", "A Isolate [once]|A.1 Close|B Drain"),
        ("1 Isolate\n1.1 Close\n1.1a Check\n2 Drain", "1 Isolate|1.1 Close|1.1a Check|2 Drain"),
        ("E. coli is sampled\nA. Smith signs\nV-101 opens", "1 E. coli is sampled|2 A. Smith signs|3 V-101 opens"),
        ("Plan the lift\nPlan 2 lifts\nPlan 2.5 m of slack", "1 Plan the lift|2 Plan 2 lifts|3 Plan 2.5 m of slack"),
        ("1 x\nPlan 1 Do 1.1 twice\n1.1 y\nPlan - at will", "1 x [Do 1.1 twice]|1.1 y [at will]"),
        ("1\tAction\n1.1\tClose, then lock\n2\tDrain", "1 Action|1.1 Close, then lock|2 Drain"),
        ("•\tAction\no\tName", "1 Action|1.1 Name"),
        ("1 Chill\n1.1 -20 C check\n2 - Drain", "1 Chill|1.1 -20 C check|2 Drain"),
        ("1 Load\n- 20 drums go on\n- Sign\n2 Drive", "1 Load|1.1 20 drums go on|1.2 Sign|2 Drive"),
        ("Stop, look\nClose, lock\nDrain, vent", "1 Stop, look|2 Close, lock|3 Drain, vent"),
    ],
)
def test_text(text, wanted):
    assert shape(text) == wanted


@pytest.mark.parametrize(("after", "wanted"), [("j", ["1.9", "1.10"]), ("ii", ["1.8.1", "1.8.2"])])
def test_i_after_h_is_told_by_the_line_below(after, wanted):
    text = "".join(f"{mark}.\tx\n" for mark in (*"1abcdefghi", after))
    assert [line.code for line in outline.read(text).lines[-2:]] == wanted


def test_a_number_that_fits_two_levels_is_to_be_confirmed():
    problems = outline.read("1.\tx\na.\tx\ni.\tx\n1.\tx\n2.\tx").problems
    assert problems[-1] == "Line 5 could belong to either of two levels; its place suggests 1.1.1.2."


@pytest.mark.parametrize(
    "text",
    [
        "Step\tAction\n1\tIsolate\n1.1\tClose valve\n1.2\tLock valve\n2\tDrain",
        "1,Isolate\n1.1,Close valve\n1.2,Lock valve\n2,Drain",
        "Nummer;Tätigkeit\n1;Isolate\n1.1;Close valve\n1.2;Lock valve\n2;Drain",
        "No.,Task,Description\n1,Isolate,x\n1.1,Close valve,y\n1.2,Lock valve,\n2,Drain,",
        "ID,Task no,Name\n1,1,Isolate\n2,1.1,Close valve\n3,1.2,Lock valve\n4,2,Drain",
        "task,title,action\n1.,Isolate,x\n(a),Close valve,x\n(b),Lock valve,x\n2.,Drain,x",
        "task,title,epc\n1.0,Isolate,\n1.1,Close valve,2\n1.1,,3\n,,4\n1.2,Lock valve,2\n1.2,Lock valve,3\n2.0,Drain,",
        "task,title\n0,Make safe\n1,Isolate\n1.1,Close valve\n1.2,Lock valve\n2,Drain",
        "task,title\n1,Isolate\n,Close valve\n1.2,Lock valve\n2,Drain",
        "Task,Subtask\nIsolate,Close valve\nIsolate,Lock valve\nDrain,",
        "No,Level 1,Level 2\n1,Isolate,\n2,,Close valve\n3,,Lock valve\n4,Drain,",
        "No,Level 1,Level 2\n1.1,Isolate,Close valve\n1.2,Isolate,Lock valve\n2,Drain,",
        "L1,L2,Title\n1,,Isolate\n,1,Close valve\n1,2,Lock valve\n2,,Drain",
        "Level,Task\n1,Isolate\n2,Close valve\n2,Lock valve\n1,Drain",
        "Task,Who\n1 Isolate,x\n1.1 Close valve,x\n1.2 Lock valve,x\n2 Drain,x",
        "Isolate,\n,Close valve\n,Lock valve\nDrain,",
    ],
)
def test_one_tree_in_many_tables(text):
    assert shape(text) == NESTED


def test_plans_in_rows_of_their_own():
    text = 'task,title\n1,Isolate\nPlan 1,In order\n1.1,"Close\nPlan: twice"\n2,Drain\n,Plan 2: at will'
    assert shape(text) == "1 Isolate [In order]|1.1 Close [twice]|2 Drain [at will]"


def test_a_workbook_with_merged_levels():
    book = openpyxl.Workbook()
    for row in (("Level 1", "Level 2"), ("Isolate", "Close valve"), (None, "Lock valve"), ("Drain",)):
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.save(saved := io.BytesIO())
    assert shape(saved.getvalue()) == NESTED


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("task,title\n1,Isolate\n01-Jan,Close\n2,Drain", "Row 3, column task: The spreadsheet turned"),
        ("task,title\n1,Isolate\nNote,Mind the step\n2,Drain", "Row 3, column task: “Note” is not a task code"),
        ("task,title\n1.00E+00,Isolate\n1.10E+00,Close", "Row 3, column task: The spreadsheet turned"),
        ("1,Isolate\n1.1,Close, then lock\n2,Drain", "Row 2: The row has more cells"),
        ("id,parent,title\n1,,Isolate\n2,1,Close", "Row 3, column parent: The code 2 does not put it under 1"),
        ('task,title\n1,"Isolate\n2,Drain', "Row 2: A cell opens with a quotation mark"),
        ("<html><p>1 Isolate</p></html>", "no table"),
    ],
)
def test_a_table_never_falls_back_to_raw_lines(text, cause):
    with pytest.raises(TableError, match=re.escape(cause)):
        shape(text)


def test_text_that_looks_like_a_table_can_be_read_as_lines():
    assert shape("Name, code\nSign, date", sheet="lines") == "1 Name, code|2 Sign, date"


def test_too_many_tasks():
    with pytest.raises(ValidationError, match="at most 5,000 tasks"):
        shape("x\n" * 5001)


def test_a_dry_run_stores_nothing_and_says_what_was_understood(api):
    reply = api.post("outline/?dry_run=true", {"text": "task,title,plan\n1,Isolate,In order\n1.1,Close,"})
    assert (reply["applied"], reply["added"], reply["edited"], stored(api)) == (False, 2, 0, "")
    assert reply["changes"] == [{"what": "Add 2 tasks", "items": ["1 Isolate", "1.1 Close"]}]
    assert [each["facts"] for each in reply["understood"]] == [["At the top level", "Plan: In order"], ["Part of 1"]]
    assert [column["role"] for column in reply["layout"]["columns"]] == ["task", "title", "plan"]
    assert "no task" in api.post("outline/", {"text": " "}, 400)["text"][0]


def test_a_chosen_role_is_remembered(api):
    text = "Step,Who,What\n{},Fitter,Close valve"
    assert api.post("outline/", {"text": text.format(1)}, 400)["questions"][0]["choice"] == "column:B"
    api.post("outline/", {"text": text.format(1), "choices": {"column:C": "title"}})
    api.post("outline/", {"text": text.format(2)})
    assert stored(api) == "1 Close valve|2 Close valve"


def hidden(page):
    return dict(re.findall(r'<input type="hidden" name="(held|previewed|seen|placed)" value="([^"&]*)"', page.text))


def test_the_page_holds_a_file_while_its_code_page_is_chosen(api, pages, project):
    url, choice = f"/projects/{project.pk}/tasks/outline/", {"choice:code_page": "cp1251"}
    first = pages.post(url, {"file": as_file(FILES / "outline_cp1251.txt", "hta.txt"), "text": "Earlier text"})
    assert "How hta.txt was read" in words_on(first) and "Earlier text" not in first.text
    second = pages.post(url, hidden(first) | choice | {"apply": ""})
    assert "Бесу Гурима" in words_on(second) and "Nothing was stored" in words_on(second) and stored(api) == ""
    assert pages.post(url, hidden(second) | choice | {"apply": ""}).status_code == 302
    assert stored(api).endswith("Бесу Гурима") and not project.uploads.exists()
    assert "already been applied" in words_on(pages.post(url, hidden(second) | choice | {"apply": ""}))


def test_the_page_adds_only_the_text_that_it_showed(api, pages, project):
    url = f"/projects/{project.pk}/tasks/outline/"
    first = pages.post(url, {"text": "Isolate"})
    second = pages.post(url, hidden(first) | {"text": "Drain", "apply": ""})
    assert "Drain</textarea>" in second.text and stored(api) == ""
    pages.post(url, hidden(second) | {"text": "Drain", "apply": ""})
    assert stored(api) == "1 Drain"


def test_a_wrapped_line_that_starts_with_a_number_is_doubted(api):
    reply = send(api, "1. Prepare\n  1.1 Wait for at least\n      10 minutes before sampling\n2. Transfer", status=409)
    assert reply["consequences"] == ["Line 3 may be the rest of the line above; its place suggests 1.1.1."]
