"""The failure table in and out of files."""

import io

import openpyxl
import pytest

from elicitation.projects import lifecycle
from elicitation.projects.models import Activity
from tests.support import Api, as_file, rows_in, screen, words_on

UPLOAD = "failures/upload/"
OUTLINE = "1 Unload\n1.1 Earth the tanker\n1.2 Open the valve\n2 Sign the form"
FULL = {
    "guideword": "A9",
    "description": "=Clamp left off",
    "consequence": 'Spark, then "fire";\n-at the bay',
    "severity": 5,
    "recovery": "-",
    "influences": "تاریکی",
    "controls": "01.50",
    "control_level": "engineer",
}


@pytest.fixture
def tasks(api):
    api.post("outline/", {"text": OUTLINE})
    return api.task_ids()


@pytest.fixture
def filled(api, tasks):
    api.post("failures/", {"task": tasks["2"], "description": "None"})
    api.post("failures/", {"task": tasks["1.1"], **FULL})
    api.post("failures/", {"task": tasks["1.1"], "description": "Loose", "guideword": "A9", "guideword_list": "sherpa"})
    api.post("failures/", {"task": tasks["1.1"], "description": "Loose", "severity": 2})


def table(api, *fields):
    codes = {pk: code for code, pk in api.task_ids().items()}
    return [(codes[each["task"]], *map(each.get, fields)) for each in api.get("failures/")["results"]]


def sheet_in(content):
    return list(openpyxl.load_workbook(io.BytesIO(content))["Failures"].values)


@pytest.mark.parametrize("name", ["failures.csv", "failures.xlsx", "results.xlsx"])
def test_an_export_comes_back_unchanged_and_fills_another_project(api, analyst, filled, name):
    if name == "results.xlsx":
        api.results()
    file, logged = api.get(f"exports/{name}"), Activity.objects.count()
    reply = api.upload(file, UPLOAD)
    assert (reply["changes"], reply["consequences"], Activity.objects.count()) == ([], [], logged)

    other = Api(analyst, lifecycle.create(analyst, name="Other"))
    other.post("outline/", {"text": OUTLINE})
    other.upload(file, UPLOAD)
    fields = (*FULL, "guideword_in_words")
    assert sorted(map(repr, table(other, *fields))) == sorted(map(repr, table(api, *fields)))
    assert other.upload(file, UPLOAD)["changes"] == []  # although its numbers are now other failures'


def test_what_an_export_holds(api, filled):
    screen(api, "2", "Paperwork")
    rows = sheet_in(api.get("exports/failures.xlsx"))
    assert [row[2] for row in rows] == ["number", "F2", "F3", "F4", "F1"]
    assert rows[1][:5] == ("1.1", "Earth the tanker", "F2", "A9 Action left out (HSE)", "=Clamp left off")
    assert rows[1][6:12] == (5, "Catastrophic", "-", "تاریکی", "01.50", "Engineer it out")
    assert (rows[4][7], rows[4][13]) == ("Not rated", "Paperwork")
    assert rows_in(api.get("exports/failures.csv"))[0]["description"] == "'=Clamp left off"


def test_a_revision_keeps_its_table_and_can_bring_it_back(api, filled):
    api.results()
    revision, before = api.post("revisions/", {"name": "A"})["id"], table(api, *FULL)
    first, second, *_ = api.get("failures/")["results"]
    api.delete(f"failures/{first['id']}/")
    api.patch(f"failures/{second['id']}/", {"severity": 1})
    file = api.get(f"revisions/{revision}/exports/failures.xlsx")
    assert api.upload(file, UPLOAD, 409)["consequences"] == ["This restores what was removed: F1."]
    api.upload(file, f"{UPLOAD}?confirm=true")
    assert table(api, *FULL) == before


def test_the_template(api, tasks):
    screen(api, "2")
    book = openpyxl.load_workbook(io.BytesIO(api.get("failures/template.xlsx")))
    assert [row[0] for row in book["Failures"].values] == ["task", "1.1", "1.2"]
    for cell, text in (("C3", "C1 Check left out (HSE)"), ("D3", "Level unread"), ("F3", "4 Major")):
        book["Failures"][cell] = text
    book.save(file := io.BytesIO())
    assert api.upload(file.getvalue(), f"{UPLOAD}?dry_run=true")["changes"][1]["items"] == ["F1 Level unread"]
    assert table(api) == [] and api.get("")["methods"] == ["heart"]
    api.upload(file.getvalue(), UPLOAD)
    assert table(api, "guideword", "severity") == [("1.2", "C1", 4)] and "risk" in api.get("")["methods"]


def test_a_sherpa_sheet_on_the_page(api, pages, project, tasks):
    text = (
        "Task step;Error mode (SHERPA);Error description;Consequence;Severity;Remedial strategy\n"
        "1 Unload;;;;;\n"
        "1.1 Earth the tanker;a8;Not earthed;Fire;catastrophic;Fit an interlock\n"
        ';A9 - Incomplete;Clamp loose;";Major (4);\n'.replace('"', '""""')
        + "Open the valve;-;No credible error;;;\nSign the form;-;Misdated;;n/a;"
    )
    url = f"/projects/{project.pk}/{UPLOAD}"
    preview = pages.post(url, {"file": as_file(text)})
    assert "Severity: 4 Major" in words_on(preview) and "“Remedial strategy” was ignored" in words_on(preview)
    pages.post(url, {"held": preview.context["upload"].pk, "seen": preview.context["report"].fingerprint})
    assert table(api, "guideword_in_words", "consequence", "severity", "controls") == [
        ("1.1", "A8 Action left out (SHERPA)", "Fire", 5, ""),
        ("1.1", "A9 Action not finished (SHERPA)", "Fire", 4, ""),
        ("2", "", "", None, ""),
    ]


@pytest.mark.parametrize(
    ("heading", "cell", "answer", "field", "value"),
    [
        ("severity", "High", "4", "severity", 4),
        ("severity", "1 Catastrophic", "5", "severity", 5),
        ("Severity (1-3)", "3", "5", "severity", 5),
        ("Severity (1 = most severe)", "1", "reversed", "severity", 5),
        ("Harm", "3", "severity", "severity", 3),
        ("Consequence", "Major", "severity", "severity", 4),
        ("guideword", "A8 Operation omitted", "sherpa", "guideword_in_words", "A8 Action left out (SHERPA)"),
        ("guideword", "Forgot", "A9", "guideword", "A9"),
        ("control_level", "PPE", "procedures", "control_level", "procedures"),
    ],
)
def test_it_asks_rather_than_guess(api, tasks, heading, cell, answer, field, value):
    api.answer(f"task,description,{heading}\n2,Misdated,{cell}", answer, path=UPLOAD)
    assert table(api, field) == [("2", value)]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("9,x,,", "The project has no task “9”"),
        (",x,,", "Give the code of the task"),
        ("1,x,,", "“1 Unload” is a branch"),
        ("2,,4,", "Say what goes wrong"),
        ("2,x,6,", "from 1 to 5"),
        ("2,x,2.5,", "whole number"),
        ("2,x,,A12", "The HSE list has no guideword “A12”"),
        ("2,x,,A1/A2", "several guidewords"),
        (f"2,{'x' * 2001},,", "It has 2,001"),
    ],
)
def test_a_fault_stores_nothing(api, tasks, row, cause):
    assert cause in str(api.upload(f"task,description,severity,guideword\n{row}\n1.1,Fine,1,A1", UPLOAD, 400))
    assert table(api) == []


def test_merged_cells(api, tasks):
    book = openpyxl.Workbook()
    for row in (
        ["Step", "Error", "Consequences", "Severity"],
        ["1 Unload"],
        ["1.1", "Off", "Fire", 5],
        [None, "Loose"],
    ):
        book.active.append(row)
    for cells in ("A2:D2", "A3:A4", "C3:C4", "D3:D4"):
        book.active.merge_cells(cells)
    book.save(file := io.BytesIO())
    api.upload(file.getvalue(), UPLOAD)
    assert table(api, "description", "consequence", "severity") == [
        ("1.1", "Off", "Fire", 5),
        ("1.1", "Loose", "Fire", 5),
    ]


def test_codes_that_were_taken_for_numbers(api, tasks):
    api.upload("task;description;severity\n1,1;Loose;4,0\n2,0;Misdated;1,0", UPLOAD)
    assert table(api, "severity") == [("1.1", 4), ("2", 1)]


def test_what_is_lost_or_looks_safer_must_be_confirmed(api, filled):
    text = "number,task,description,severity,controls\nF2,1.1,Clamp off,3,\nF1,1.2,None,,\nF2,1.1,Copied row,,"
    assert api.upload(text, UPLOAD, 409)["consequences"] == [
        "This replaces what goes wrong: F2 =Clamp left off with “Clamp off”.",
        "This lowers severities: F2 from 5 to 3.",
        "This clears what the file leaves blank: F2 (controls in place).",
        "This moves failures to other tasks: F1 from 2 to 1.2.",
    ]
    api.upload(text, f"{UPLOAD}?confirm=true")
    rows = table(api, "description", "severity", "influences")
    assert rows[:2] == [("1.2", "None", None, ""), ("1.1", "Clamp off", 3, "تاریکی")] and len(rows) == 5
    assert Activity.objects.get(action="edited the failure").before["severity"] == 5


def test_words_that_disagree_with_their_number_are_pointed_out(api, filled):
    edited = api.get("exports/failures.csv").decode().replace("Minor", "Major")
    assert "disagree in these rows: 4." in api.upload(edited, UPLOAD, 409)["consequences"][0]


def test_failures_follow_their_tasks_when_codes_have_changed(api, tasks, filled):
    file = api.get("exports/failures.csv")
    api.project.tasks.filter(pk=tasks["1.1"]).update(code="1.3", key="1.3")
    api.project.tasks.filter(pk=tasks["1.2"]).update(code="1.1", key="1.1")
    api.post("tasks/?confirm=true", {"title": "Date it", "parent": tasks["2"]})
    assert api.upload(file, UPLOAD)["changes"] == []
    api.answer("task,title,description\n1.1,Earth the tanker,Rusty", "titles", path=UPLOAD)
    assert table(api, "description")[-1] == ("1.3", "Rusty")
    other = api.upload("task,title,description\n1.1,Vent,Shut", UPLOAD, 409)
    assert "1.1 Open the valve (in the file “Vent”)" in other["consequences"][0]


def test_it_warns_where_experts_have_judged_the_old_words(api, tasks):
    api.upload("task,expert,gtt,epc,apoa\n1.1,A,E,2,0.1")
    refusal = api.upload("task,description\n1.1,Not earthed", UPLOAD, 409)
    assert "This changes what experts are asked about 1.1" in refusal["consequences"][0]
