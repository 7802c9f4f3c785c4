import csv
import io
import json

import docx
import openpyxl
import pytest
from django.core.management import call_command

from elicitation.methods.cream import examples
from elicitation.projects.models import Project
from tests.cream.studies import (
    ACCIDENTS,
    NEUTRAL,
    POOR,
    RECORDS,
    add_position,
    add_step,
    hold,
    results,
    through_its_type,
)
from tests.cream.test_ratings_table import assert_steelmaking
from tests.support import Api


@pytest.fixture
def held(api):
    """A study with something in every model."""
    api.post("outline/", {"text": "1 Lift"})
    add_position(api, task=api.task_ids()["1"]), add_position(api, "=Ladle $1$ <b>")
    panel = [api.expert(name) for name in ("Annika", "Bogdan")]
    hold(api, panel, [[POOR, NEUTRAL], [NEUTRAL, None]])
    hold(api, panel, [[POOR, NEUTRAL], [POOR, None]])
    add_position(api, "Unrated")
    api.patch("cream/positions/2/", {"ratings": {"training": 70}, "reason": "New course"})
    api.upload(RECORDS, ACCIDENTS)
    api.post("cream/factors/", {"name": "Interface", "weight": 4, "reason": "Our worst"})
    api.patch("cream/options/", {"min_support": 0.4})
    add_step(api, position=1), add_step(api, "Wait", position=3)
    results(api)
    return api


def test_the_report(held):
    report = docx.Document(io.BytesIO(held.get("exports/report.docx")))
    text = "\n".join(paragraph.text for paragraph in report.paragraphs)
    for words in (
        "P1 Crane: 0.079, about 1 in 13",
        "P3 Unrated has no result",
        "Step 2: Wait has no result",
        "New course",
        "Our worst",
    ):
        assert words in text
    assert len(report.inline_shapes) == 4  # with the task diagram
    rows = [[cell.text for cell in row.cells] for table in report.tables for row in table.rows]
    assert ["Step 1: Lift", "0.10 (flagged)", "4.000", "0.01", "Execution"] in rows
    assert ["Step 1: Lift", "Interface (4.000, as in P1)", "none", "4.000", "1.00E-01"] in rows


def test_the_workbook_and_the_tables(held):
    book = openpyxl.load_workbook(io.BytesIO(held.get("exports/results.xlsx")))
    assert book["CREAM positions"]["E2"].value == pytest.approx(10**-1.1)
    assert book["CREAM positions"]["B3"].data_type == "s"
    assert [cell.value for cell in book["CREAM steps"][2][3:7]] == [0.01, 4, 0.25, "=MIN(1,D2*10^(F2*E2))"]
    steps = csv.DictReader(io.StringIO(held.get("exports/cream-steps.csv").decode("utf-8-sig")))
    assert [row["cfp"] and float(row["cfp"]) for row in steps] == [pytest.approx(0.1), ""]


def test_an_archive_carries_the_whole_study(held, analyst):
    imported = held.upload(json.dumps(held.get("exports/archive.json")), "/projects/import/")
    copy = Api(analyst, Project.objects.get(pk=imported["id"]))
    original, again = results(held), results(copy)
    assert again["context"] == original["context"]
    assert again["positions"][0]["task"]["id"] == copy.task_ids()["1"]
    for one, other in zip(original["positions"], again["positions"], strict=True):
        assert one | {"task": 0, "panel": 0} == other | {"task": 0, "panel": 0}


def test_two_revisions_say_what_moved_and_why(held, pages):
    first = held.post("revisions/", {"name": "A"})["id"]
    held.patch("cream/positions/1/", {"ratings": {"interface": "adequate"}})
    results(held)
    second = held.post("revisions/", {"name": "B"})["id"]
    page = pages.get(f"/projects/{held.project.pk}/revisions/compare/?earlier={first}&later={second}")
    moved, why = (table.rows for table in page.context["sections"][-1].blocks)
    assert ["HEP of P1 Crane", "7.94E-02", "1.00E-02"] in moved and [
        "CFP of Step 1: Lift",
        "1.00E-01",
        "1.00E-02",
    ] in moved
    assert ["Interface of P1, by the analyst", "–", "adequate"] in why
    call_command("verify_run", stdout=(said := io.StringIO()))
    assert said.getvalue().count("is reproduced") == 2


def test_the_schema_describes_every_key_of_the_results(held):
    found = results(held)
    assert through_its_type(found) == found


def test_users_text_stays_text(held, pages):
    for path in ("", "results/", "results/positions/2/", "positions/2/", "steps/1/"):
        page = pages.get(f"/projects/{held.project.pk}/cream/{path}").content.decode()
        assert "$1$ &lt;b&gt;" in page and "$1$ <b>" not in page


def test_the_examples(analyst):
    assert_steelmaking(Api(analyst, examples.steelmaking(analyst)))
    context = results(Api(analyst, examples.mine_alarm(analyst)))["context"]
    assert [each["basic_probability"] for each in context["steps"]] == [0.02, 0.008, 0.008, 0.01, 0.03, 0.005]
    assert context["patterns"]["rules"] and all(each["cfp"] for each in context["steps"])
