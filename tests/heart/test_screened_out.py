"""A screened-out task is listed with its reason, keeps what was given, and makes no figure quietly better."""

import io

import openpyxl
import pytest

from tests.scenarios.studies import WORKSHEET
from tests.support import new_member, rows_in, screen, signed_in, words_in, words_on


@pytest.fixture
def ids(api):
    api.upload(WORKSHEET)
    return api.task_ids()


def page(pages, api, path):
    return words_on(pages.get(f"/projects/{api.project.pk}/{path}"))


def test_the_results_say_what_is_left_out_and_how_high_it_was(api, pages, project, ids):
    screen(api, "2", "Drains itself")
    results = api.results()
    assert [task["code"] for task in results["tasks"]] == ["1.1", "1.2"]
    assert results["screened_out"] == [
        {"id": ids["2"], "code": "2", "title": "Drain", "because": "Drains itself", "hep": pytest.approx(0.135)}
    ]
    viewer = signed_in(new_member(project, "viewer"))
    for text in (page(viewer, api, "results/"), words_in(api.get("exports/report.docx"))):
        assert "2 would have a HEP of 0.14, the highest of the study" in text and "Drains itself" in text
    assert "tasks have a result" not in page(pages, api, "results/")
    for path in ("judgements/", f"judgements/{ids['2']}/", f"results/tasks/{ids['2']}/"):
        assert "creened out" in (text := page(pages, api, path)) and "Drains itself" in text


def test_a_branch_passes_its_reason_to_the_files(api, ids):
    screen(api, "1", "=Never done")
    api.results()
    assert {row["task"]: row["flags"] for row in rows_in(api.get("exports/results.csv"))} == {
        "2": "",
        "1.1": "Screened out: =Never done",
        "1.2": "Screened out: =Never done",
    }
    sheet = openpyxl.load_workbook(io.BytesIO(api.get("exports/results.xlsx")))["Screened out"]
    assert [(row[0], row[3]) for row in list(sheet.values)[1:]] == [
        ("1.1", pytest.approx(0.08)),
        ("1.2", pytest.approx(0.018)),
    ]
    assert sheet["C2"].data_type == "s"


def test_the_worksheet_keeps_its_judgements_and_they_count_again(api, ids):
    before, worksheet = api.heps(), api.get("exports/worksheet.csv")
    screen(api, "1")
    assert list(api.heps()) == ["2"]
    assert api.get("exports/worksheet.csv") == worksheet
    api.upload(worksheet, "worksheet/?confirm=true")
    assert list(api.heps()) == ["2"]
    screen(api, "1", "")
    assert api.heps() == before


def test_its_judgement_can_still_be_changed(api, pages, ids):
    screen(api, "1.1")
    api.results()
    fields = {"version": 1, "gtt": "E", "epcs": 2, "apoa-2": 0.5, "next": ""}
    reply = pages.post(f"/projects/{api.project.pk}/judgements/{ids['1.1']}/", fields)
    assert reply.url.endswith(f"/judgements/{ids['1.2']}/")
    assert api.results()["screened_out"][0]["hep"] == pytest.approx(0.02 * 6)


def test_a_sum_says_what_it_leaves_out(api, pages, ids):
    screen(api, "1")
    api.results()
    said = "The sum leaves out 2 screened-out tasks: 1.1, 1.2. The HEPs that are kept for these come to 0.098."
    api.post("plans/", {"name": "Train", "measures": [{"epc": 15, "reduction": 0.5}]})
    assert {"kind": "screened", "text": said} in api.results()["plans"][0]["flags"]
    assert said in page(pages, api, "fix-first/")


def test_with_everything_screened_out_each_page_and_file_still_says_why(api, pages, ids):
    for code in "12":
        screen(api, code, "Automated")
    api.results()
    assert "Every task is screened out" in page(pages, api, "results/")
    assert "Automated" in page(pages, api, "judgements/")
    assert "Screened-out tasks that had been judged" in words_in(api.get("exports/report.docx"))
    assert "Screened out" in openpyxl.load_workbook(io.BytesIO(api.get("exports/results.xlsx")))


def test_revisions_tell_screening_from_deleting(api, pages, ids):
    def issue(name):
        api.results()
        return api.post("revisions/", {"name": name})["id"]

    first = issue("A")
    screen(api, "2", "Drains itself")
    second = issue("B")
    screen(api, "2", "")
    third = issue("C")
    assert "The task is screened out: Drains itself" in page(
        pages, api, f"revisions/compare/?earlier={first}&later={second}"
    )
    back = page(pages, api, f"revisions/compare/?earlier={second}&later={third}")
    assert "has been brought back" in back and "is new" not in back
