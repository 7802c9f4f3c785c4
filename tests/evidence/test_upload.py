"""Tables of counts, in and out."""

import io
from datetime import date

import openpyxl
import pytest

from elicitation.methods.evidence.models import Count
from elicitation.projects.models import Activity
from tests.support import as_file, rows_in, words_on

UPLOAD = "evidence/counts/upload/"
HEAD = "task,errors,demands,period,source\n"
TWO = HEAD + "1.1,3,200,2024,records\n1.2,0,48,2024,drill\n"


@pytest.fixture(autouse=True)
def ids(api):
    api.post("outline/", {"text": "1 Isolate\n1.1 Close the valve\n1.2 Lock it\n1.10 Tag it\n2 Drain"})
    return api.task_ids()


def stored(*fields):
    fields = fields or ("task__code", "errors", "demands", "period", "source")
    return list(Count.objects.filter(removed=False).values_list(*fields))


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def test_a_preview_stores_nothing_and_a_second_upload_adds_nothing(api):
    preview = api.upload(TWO, UPLOAD + "?dry_run=true")
    assert preview["understood"][0]["facts"][:2] == ["3 errors in 200 demands", "Period: 2024"]
    assert stored() == [] and "evidence" not in api.get("")["methods"]
    api.upload(TWO, UPLOAD)
    logged = Activity.objects.count()
    assert api.upload(TWO, UPLOAD)["changes"] == [] and Activity.objects.count() == logged
    assert stored() == [("1.1", 3, 200, "2024", "records"), ("1.2", 0, 48, "2024", "drill")]
    assert "evidence" in api.get("")["methods"]


@pytest.mark.parametrize(
    ("table", "period", "source"),
    [
        ('Task,Failures,Opportunities,Year,Data source\n1.1,3,"1,200",2024,Shift logs', "2024", "records"),
        ("Step;No. of events;Trials;From;To;Source\n1.1;3;1.200;May;June;Audit", "May to June", "observation"),
        ("Task name\tErrors observed\tTotal attempts\tSource\nClose the valve\t3\t1 200\tSimulator", "", "drill"),
        ("task,errors/demands,year,quarter,source\n1.1,3/1200,2024,Q1,incident reports", "2024, Q1", "records"),
        ('task,errors,demands,source\n1.1,"3 in 1,200",1200,exercise', "", "drill"),
        ("task,errors,demands,from,to\n1.1,3,1200,45292,45473", "2024-01-01 to 2024-06-30", ""),
        ("task,number of errors,number of demands,since\n1.1,۳,1.2E3,2020", "from 2020", ""),
    ],
)
def test_as_people_write_it(api, table, period, source):
    api.upload(table, UPLOAD)
    assert stored() == [("1.1", 3, 1200, period, source)]


def test_a_workbook_with_dates_and_formats(api):
    book = openpyxl.Workbook()
    book.active.append(["Task", "Errors", "Demands", "Start date", "End date"])
    book.active.append(["1.10", 2, 12000, date(2024, 1, 1), date(2024, 6, 30)])
    book.active["B2"].number_format, book.active["C2"].number_format = "0.000", "#,##0"
    api.upload(saved(book), UPLOAD)
    assert stored() == [("1.10", 2, 12000, "2024-01-01 to 2024-06-30", "")]
    book.active["B2"], book.active["B2"].number_format = date(2024, 3, 20), "m/d"  # what Excel makes of 3/20
    assert "into a date" in api.upload(saved(book), UPLOAD, 400)["file"][0]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("1.1,,200", "A blank is not taken for 0"),
        ("1.1,-,200", "A blank is not taken for 0"),
        ("1.1,3,", "Give the number of demands"),
        ("1.1,201,200", "more errors (201) than demands (200)"),
        ("1.1,0,0", "no demands"),
        ("1.1,-1,200", "out of range"),
        ("1.1,1,1e13", "out of range"),
        ("1.1,0.5,200", "not a whole number"),
        ("1.1,100%,200", "not a whole number"),
        ("1.1,<3,200", "not a number"),
        ("1.1,3/200,300", "differs from the demands"),
        ("1,3,200", "is a branch"),
        ("9,3,200", "no task"),
        ("2,1,10", "Row 2 has the same task, period and source"),
        ("2,5,70", "Row 2 has the same task, period and source"),
    ],
)
def test_a_bad_row_stops_the_whole_file(api, row, cause):
    [fault] = api.upload(f"task,errors,demands\n2,1,10\n{row}", UPLOAD + "?confirm=true", 400)["faults"]
    assert cause in fault["message"] and fault["row"] == 3 and stored() == []


@pytest.mark.parametrize(
    ("table", "answer", "figures"),
    [
        ("task;errors;demands\n2;1;2.000", "thousands", [(1, 2000)]),
        ("task,errors,demands\n2,1,2.000", "thousands", [(1, 2000)]),
        ("task;errors;demands\n2;1,000;20,000", "decimals", [(1, 20)]),
        ("task,errors,demands (per year)\n2,1,20", "demands", [(1, 20)]),
        (HEAD + "2,1,20,2024,simulator logs", "drill", [(1, 20)]),
        (HEAD + "1.1,1,20,2024,drill\n2,2,30,2024,drill\n,3,50,,", "leave_out", [(1, 20), (2, 30)]),
        (HEAD + "2,1,20,2024,drill\n2,1,20,Total,drill", "leave_out", [(1, 20)]),
        (HEAD + "2,0,10,May,drill\n2,0,10,June,drill\n2,0,20,July,drill", "read", [(0, 10), (0, 10), (0, 20)]),
    ],
)
def test_a_guess_that_could_move_a_figure_is_asked(api, table, answer, figures):
    api.answer(table, answer, path=UPLOAD)
    assert stored("errors", "demands") == figures


def test_a_changed_figure_must_be_confirmed(api):
    api.upload(TWO, UPLOAD)
    changed = TWO.replace("3,200", "1,200")
    assert "C1 of task 1.1 (3 in 200 → 1 in 200)" in api.upload(changed, UPLOAD, 409)["consequences"][0]
    assert stored("errors") == [(3,), (0,)]
    api.upload(changed, UPLOAD + "?confirm=true")
    assert stored("number", "errors", "version") == [(1, 1, 2), (2, 0, 1)]


@pytest.mark.parametrize(
    ("row", "is_doubted"),
    [
        ("1.1,3,200,FY24,records", True),
        ("1.1,4,210,2024,", True),
        ("1.1,4,210,,records", True),
        ("1.1,4,210,,", True),
        ("1.1,1,50,Q1 2024,records", True),
        ("1.1,9,700,2022-2025,records", True),
        ("1.1,4,210,2025,records", False),
        ("1.1,4,210,2024,drill", False),
        ("2,3,200,2024,records", False),
    ],
)
def test_what_may_be_a_stored_count_in_other_words_must_be_confirmed(api, row, is_doubted):
    api.upload(TWO, UPLOAD)
    reply = api.upload(HEAD + row, UPLOAD, 409 if is_doubted else 200)
    assert ("count twice" in " ".join(reply["consequences"])) == is_doubted


def test_a_removed_count_comes_back_only_if_asked_for(api):
    api.upload(TWO, UPLOAD)
    api.delete("evidence/counts/1/")
    assert api.answer(TWO, "leave_out", path=UPLOAD)["changes"] == []
    [question] = api.upload(TWO, UPLOAD, 400)["questions"]
    api.upload(TWO, UPLOAD + "?confirm=true", choices={question["choice"]: "restore"})
    assert stored("number") == [(1,), (2,)]


def test_the_limit_holds_for_files(api, monkeypatch):
    monkeypatch.setattr("elicitation.methods.evidence.edits.counts.MOST", 1)
    assert "at most" in api.upload(TWO, UPLOAD, 400)["file"][0]


def test_the_template_lists_the_tasks(api):
    template = api.get("evidence/counts/template.xlsx")
    assert "has no counts" in api.upload(template, UPLOAD, 400)["file"][0]
    book = openpyxl.load_workbook(io.BytesIO(template))
    assert [cell.value for cell in book.active["A"]] == ["task", "1.1", "1.2", "1.10", "2"]
    book.active["C4"], book.active["D4"] = 0, 90
    assert "Skipped 3 rows" in " ".join(api.upload(saved(book), UPLOAD)["notes"])
    assert stored() == [("1.10", 0, 90, "", "")]


def test_the_download_keeps_text_as_text_and_uploads_unchanged(api, ids):
    texts = ["=1+1", "+2 shifts", "@night", 'a, "b"; c', "۱۴۰۳", "Total", "-", "2024-01", "#N/A", ""]
    for number, text in enumerate(texts):
        values = {"errors": number, "demands": 10**12, "period": text, "definition": f"{text}\nand more".strip()}
        api.post("evidence/counts/", {"task": ids["1.10"], **values})
    api.post("tasks/?confirm=true", {"title": "Write the tag", "parent": ids["1.10"]})
    table = api.get("evidence/counts.csv")
    assert [row["period"] for row in rows_in(table)][:3] == ["'=1+1", "'+2 shifts", "'@night"]
    assert api.upload(table, UPLOAD)["changes"] == []


def test_on_the_page(pages, project):
    url = f"/projects/{project.pk}/{UPLOAD}"
    preview = pages.post(url, {"file": as_file(TWO.replace("drill", "simulator"))})
    assert "Took “simulator” for “drill”" in words_on(preview) and stored() == []
    seen = {"held": preview.context["upload"].pk, "seen": preview.context["report"].fingerprint}
    assert "C2: 0 in 48" in words_on(pages.post(url, seen, follow=True))
