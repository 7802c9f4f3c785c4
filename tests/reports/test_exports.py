import csv
import io
import math
import re
import zipfile

import docx
import openpyxl
import pytest
from django.core.management import CommandError, call_command

from elicitation.projects.models import Project
from elicitation.runs.models import Run
from tests.support import CASES, INPUTS, Api, expected, new_member

PANEL = """task,title,expert,gtt,epc,apoa,best_to_other,other_to_worst
1-1,Close,Name A,E,2,0.1,1,3
,,,,15,0.5,3,1
1-1,,Name B,E,2,0.3,1,4
,,,,15,0.1,4,1
1-2,Open,,F,17,0.3,,
"""


def workbook(api, name="results.xlsx", **options):
    return openpyxl.load_workbook(io.BytesIO(api.get(f"exports/{name}")), **options)


def text_in(package):
    with zipfile.ZipFile(io.BytesIO(package)) as files:
        return " ".join(files.read(name).decode() for name in files.namelist() if name.endswith(".xml"))


def test_the_formulas_of_the_workbook_give_the_published_heps(api):
    api.upload(CASES / "chlorine.csv")
    api.results()
    sheet = workbook(api)["HEART"]

    def worked_out(cell):
        """Evaluates the few forms that the sheet uses, from the formulas alone."""
        value = sheet[cell].value
        if not isinstance(value, str):
            return value

        formula = re.sub(
            r"PRODUCT\(J(\d+):J(\d+)\)",
            lambda m: str(math.prod(worked_out(f"J{n}") for n in range(int(m[1]), int(m[2]) + 1))),
            value[1:],
        )
        return eval(re.sub(r"[A-Z]\d+", lambda m: repr(worked_out(m[0])), formula), {"MIN": min})

    heps = {
        row[0].value: worked_out(row[11].coordinate) for row in sheet.iter_rows(min_row=2) if row[11].data_type == "f"
    }
    assert heps == pytest.approx(
        {row["event"]: float(row["exact"]) for row in expected("chlorine-expected.csv") if not row["logic"]}
    )


def test_users_text_stays_text(api):
    api.upload(INPUTS / "formula-titles.csv")
    api.upload("task,title,gtt\n5.10,x,E\n6-1,y,E")
    api.patch("", {"name": '=cmd|" /C\r\nSet-Cookie: a=b'})
    titles = [task["title"] for task in api.results()["tasks"]]
    cells = [(row[0], row[1]) for row in workbook(api)["Results"].iter_rows(min_row=2)]
    assert [title.value for _, title in cells] == titles and [code.value for code, _ in cells][-2:] == ["5.10", "6-1"]
    assert {cell.data_type for pair in cells for cell in pair} == {"s"} and workbook(api)["About"][
        "B2"
    ].data_type == "s"
    rows = list(csv.DictReader(io.StringIO(api.get("exports/results.csv").decode("utf-8-sig"))))
    assert not any(row["title"].startswith(("=", "-")) for row in rows) and float(rows[0]["heart_hep"]) == 0.02
    headings = [
        each.text
        for each in docx.Document(io.BytesIO(api.get("exports/report.docx"))).paragraphs
        if each.style.name == "Heading 2"
    ]
    assert all(any(heading.endswith(title) for heading in headings) for title in titles)
    assert (
        api.client.get(api.url("exports/results.csv"))["Content-Disposition"]
        == 'attachment; filename="cmd-C-Set-Cookie-a-b-results.csv"'
    )


@pytest.mark.painted
def test_the_report_has_its_parts_real_headings_and_repeating_table_headers(api):
    api.upload(PANEL)
    api.put(f"tasks/{api.task_ids()['1-1']}/judgement/", {"apoa": {"2": 0.5}, "reason": "Timed on site"})
    api.results()
    report = docx.Document(io.BytesIO(api.get("exports/report.docx")))
    assert [each.text for each in report.paragraphs if each.style.name == "Heading 1"] == [
        "Summary",
        "HEART: the most error-prone tasks",
        "Method and options",
        "All tasks",
        "Traditional HEART against HEART-BWM",
        "Agreement and consistency",
        "Limits of the method",
        "The panel",
        "Task analysis",
        "The run behind this report",
        "The working of each task",
    ]
    text = "\n".join(each.text for each in report.paragraphs)
    assert all(part in text for part in ("HEP = 0.02 × 6 × 1.6 = 1.92E-01", "Timed on site", "overrode the APOAs"))
    assert (
        all(table.rows[0]._tr.xpath("w:trPr/w:tblHeader") for table in report.tables) and len(report.inline_shapes) >= 4
    )


@pytest.mark.painted
def test_figures(api):
    api.upload(PANEL)
    task = api.by_code()["1-1"]["id"]
    for name in ("scatter", "ranking", f"tornado-{task}-heart_bwm"):
        assert api.get(f"exports/{name}.png").startswith(b"\x89PNG") and b"<svg" in api.get(f"exports/{name}.svg")
    api.get("exports/nothing.svg", 404)


def test_out_of_date_results_are_not_exported(api):
    api.upload(PANEL)
    assert "recalculated" in api.get("exports/results.csv", 409)["detail"]
    assert b"Close" in api.get("exports/worksheet.csv")


def test_hidden_names_stay_out_of_a_viewers_files_even_of_earlier_revisions(api, project):
    api.upload(PANEL)
    api.results()
    revision = api.post("revisions/", {"name": "A"})["id"]
    api.patch("", {"anonymous": True})
    api.results()
    viewer = Api(new_member(project, "viewer"), project)
    for at in ("exports/", f"revisions/{revision}/exports/"):
        texts = [text_in(viewer.get(at + name)) for name in ("report.docx", "results.xlsx", "worksheet.xlsx")]
        assert all(
            "Name A" not in text and "Expert 1" in text for text in (*texts, viewer.get(f"{at}worksheet.csv").decode())
        )
    assert "Name A" in text_in(api.get("exports/report.docx"))


class TestRevisions:
    @pytest.fixture
    def revision(self, api):
        api.upload(PANEL)
        api.results()
        return api.post("revisions/", {"name": "A"})

    def test_it_never_changes(self, api, revision):
        def files():
            at = f"revisions/{revision['id']}/exports/"
            return (
                api.get(f"{at}worksheet.csv"),
                api.get(f"{at}results.csv"),
                docx.Document(io.BytesIO(api.get(f"{at}report.docx"))).element.xml,
            )

        before = files()
        api.patch("", {"name": "Renamed", "caveat": "New"})
        api.patch(f"experts/{api.get('experts/')['results'][0]['id']}/", {"name": "Other"})
        api.delete(f"tasks/{api.task_ids()['1-2']}/?confirm=true")
        for gtt in "ABCDEFG":
            api.upload(f"task,gtt\n3,{gtt}")
            api.results()
        assert files() == before
        assert "already" in api.post("revisions/", {"name": "a"}, 400)["name"][0]
        api.post("revisions/", {"name": "B", "run": revision["run"]}, 409)

    def test_a_comparison_says_what_moved_and_why(self, api, revision, pages, project):
        api.upload(
            "task,expert,gtt,epc,apoa,best_to_other,other_to_worst\n1-1,Name B,E,2,0.5,1,4\n,,,15,0.1,4,1\n2,,D,,,,"
        )
        api.patch(f"tasks/{api.task_ids()['1-2']}/", {"position": 0})
        api.results()
        rows = api.get(f"revisions/{revision['id']}/comparison/")["sections"][0]["blocks"][1]["rows"]
        assert rows[0] == [
            "1-2 Close",
            "Traditional HEART",
            "APOA of EPC 2 0.2 → 0.3. Changed: the numbers of Name B.",
            "9.60E-02",
            "1.28E-01",
            "×1.33",
        ]
        assert [row[2] for row in rows[1:]] == ["The task is new."] * 2
        assert (
            "Changed: the numbers of Name B"
            in pages.get(f"/projects/{project.pk}/revisions/compare/?earlier={revision['id']}").text
        )

    def test_dropping_a_condition_is_not_laid_at_the_experts_door(self, api, revision):
        api.upload("task,gtt,epc,note\n1-1,A,2,Workshop")
        api.results()
        rows = api.get(f"revisions/{revision['id']}/comparison/")["sections"][0]["blocks"][1]["rows"]
        assert rows[0][2] == "Type E → A, by the analyst. EPC 15 removed, by the analyst."
        assert rows[0][4] == "1.00E+00 (1.65 uncapped)"  # 0.55 × (10 × 0.2 + 1)

    def test_a_run_can_be_verified(self, revision):
        output = io.StringIO()
        call_command("verify_run", stdout=output)
        assert "is reproduced" in output.getvalue()
        run = Run.objects.get(pk=revision["run"])
        run.results["heart"]["tasks"][1]["heart"]["hep"] = 0.5
        run.save()
        with pytest.raises(CommandError):
            call_command("verify_run", run.pk, stdout=output)
        assert "tasks[1-2].heart.hep: stored 0.5, now 0.0048" in output.getvalue()

    def test_only_a_deleted_project_can_be_purged(self, api, revision):
        api.post("purge/?confirm=true", status=404)
        api.delete("")
        api.post("purge/", status=409)
        api.post("purge/?confirm=true")
        assert not Project.with_deleted.exists() and not Run.objects.exists()


def test_the_templates_upload_as_they_are_and_keep_codes_as_text(api):
    api.upload("task,title\n1.10,Close")
    template = api.get("worksheet/template.xlsx")
    assert api.upload(template)["changes"] == []
    assert openpyxl.load_workbook(io.BytesIO(template))["Worksheet"].column_dimensions["A"].number_format == "@"
    assert api.upload(api.get("experts/template.xlsx"), "experts/upload/")["changes"] == []


def test_an_outline_from_a_table_or_a_text_file(api):
    api.upload(INPUTS / "titled-utf16.txt", "outline/")
    api.upload("2 Öffnen\r\n  Prüfen".encode("utf-16"), "outline/")
    assert api.titles() == {"1": "", "1.1": "关闭阀门", "1.10": "فحص الصمام", "2": "Öffnen", "2.1": "Prüfen"}
