"""Analysts and report readers see the customary terms. Experts and stored runs do not."""

import io

import docx
import openpyxl
import pytest

from elicitation.methods.heart import catalogue
from elicitation.typed import dump, load
from tests.support import words_on

TERM = "Low signal-to-noise ratio"
BOTH = f"A hard-to-spot sign ({TERM})"
TYPE = "(Routine, highly practised, rapid)"


@pytest.fixture
def study(api):
    api.upload("task,title,gtt,epc,apoa\n1,Inspect,E,3,0.5\n,,,30,0.5")
    task = api.task_ids()["1"]
    api.post("scenarios/", {"name": "A fall", "branch": task})
    api.post("plans/", {"name": "Lamps", "measures": [{"epc": 3, "reduction": 1}]})
    api.results()
    return task


def cells(content, name):
    return [cell for row in openpyxl.load_workbook(io.BytesIO(content))[name].values for cell in row]


def test_the_analysts_pages(api, pages, study):
    typed = ("catalogue/", f"judgements/{study}/", f"results/tasks/{study}/")
    others = ("judgements/", "results/", "fix-first/", "fix-first/?scenario=1", "scenarios/1/", "plans/", "plans/1/")
    for path in (*typed, *others):
        words = words_on(pages.get(f"/projects/{api.project.pk}/{path}"))
        assert BOTH in words and "(Ill health)" not in words, path
        assert path not in typed or TYPE in words, path
    assert f"EPC 3 ({TERM})" in words_on(pages.get(f"/projects/{api.project.pk}/what-if/"))


def test_a_dispute(api, pages):
    api.upload("task,expert,gtt,epc,apoa\n1,A,F,1,0.5\n1,B,F,2,0.5\n1,C,F,3,0.5")
    link = f"/projects/{api.project.pk}/judgements/{api.task_ids()['1']}/disputes/"
    assert BOTH in words_on(pages.get(link))


def test_the_files(api, study):
    report = docx.Document(io.BytesIO(api.get("exports/report.docx")))
    assert f"3 {BOTH}" in [cell.text for table in report.tables for row in table.rows for cell in row.cells]
    assert any(TYPE in each.text for each in report.paragraphs)
    results = api.get("exports/results.xlsx")
    assert BOTH in cells(results, "HEART")
    assert TERM in cells(results, "Scenario conditions") and TERM in cells(results, "Plan measures")
    legend = cells(api.get("worksheet/template.xlsx"), "Catalogue")
    assert TERM in legend and legend.count("Ill health") == 1


def test_the_catalogue_over_rest(api):
    own = api.put("catalogue/conditions/39/", {"name": "Gloves", "multiplier": 2, "reason": "Trials"})
    listed = api.get("catalogue/")
    terms = {each["number"]: each["term"] for each in listed["conditions"]}
    assert (terms[3], terms[30], terms[39], own["term"]) == (TERM, "Ill health", "", "")
    assert next(each["term"] for each in listed["types"] if each["code"] == "C") == "Complex task"


def test_a_stored_catalogue_holds_no_terms_yet_shows_them():
    stored = dump(catalogue.STANDARD.listing())
    assert TERM not in str(stored)
    assert load(catalogue.Listing, stored).indexed().conditions[3].full_name == BOTH


def test_experts_are_asked_in_plain_words_only(api, client):
    api.upload("task,title\n1,Inspect")
    expert = api.post("experts/", {"name": "Simulated expert", "groups": ["traditional"]})
    answer = api.get(f"answers/?round={api.open('identify')}")["results"][0]
    words = words_on(client.get(f"{expert['link']}{answer['id']}/"))
    assert "A hard-to-spot sign" in words and TERM not in words and TYPE not in words
