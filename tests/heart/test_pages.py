import io

import docx
import pytest

from tests.support import INPUTS


@pytest.fixture
def judge_url(api, project):
    api.upload("task,title\n1,Close\n2,Open")
    return f"/projects/{project.pk}/judgements/{api.task_ids()['1']}/"


def test_a_judgement_with_its_reasons_reaches_the_working(api, pages, judge_url):
    fields = {
        "gtt": "E",
        "epcs": [2, 15],
        "apoa-2": "0,1",
        "apoa-15": "50%",
        "notes-2": "Ten minutes only",
        "reason": "Daily",
    }
    fields |= {"best": 2, "worst": 15, "best_to_others-15": 3}
    assert pages.post(judge_url, fields).status_code == 302
    task = api.by_code()["1"]
    assert (task["heart"]["hep"], task["heart_bwm"]["hep"]) == pytest.approx((0.08, 0.02 * 8.5 * 1.5))
    working = pages.get(judge_url.replace("judgements", "results/tasks")).text
    assert all(text in working for text in ("Ten minutes only", "Daily", "HEP = 0.02 × 2 × 2 = 8.00E-02"))


def test_a_bad_judgement_keeps_what_was_typed_and_saves_nothing(api, pages, judge_url):
    page = pages.post(judge_url, {"gtt": "E", "epcs": [2, 15], "apoa-2": "1.5", "apoa-15": "0.4", "reason": "Typed"})
    assert all(text in page.text for text in ('value="1.5"', 'value="0.4"', "Typed", "1.5 is not a number from 0 to 1"))
    assert api.by_code()["1"]["gtt"] is None


def test_two_analysts_cannot_overwrite_each_other_unawares(api, pages, judge_url):
    pages.post(judge_url, {"gtt": "E", "version": 0})
    assert "Someone else changed" in pages.post(judge_url, {"gtt": "D", "version": 0}).text
    assert api.by_code()["1"]["gtt"] == "E"


def test_ticks_that_equal_the_panels_are_no_override(api, pages, judge_url):
    api.upload("task,expert,gtt,epc\n1,A,E,2")
    pages.post(judge_url, {"gtt": "D", "epcs": 2, "panel_epcs": 2, "reason": "Hurried"})
    assert api.by_code()["1"]["by_analyst"] == {"gtt": True, "epcs": False, "anchors": False}


def test_an_own_nominal_value_does_not_pass_to_another_type(api, pages, judge_url):
    pages.post(judge_url, {"gtt": "E", "nominal": "0.01"})
    assert api.by_code()["1"]["nominal"] == 0.01
    pages.post(judge_url, {"gtt": "D", "nominal": "0.01", "nominal_of": "E", "version": 1})
    assert api.by_code()["1"]["nominal"] == 0.09


def test_the_dashboard_sorts(api, pages, project):
    api.upload("task,gtt\n1,E\n2,A\n3,\n4,H")
    api.results()

    def order(sort):
        return "".join(
            row.task.code for row in pages.get(f"/projects/{project.pk}/results/?sort={sort}").context["rows"]
        )

    assert [order(sort) for sort in ("", "task", "-heart", "nonsense")] == ["2143", "1234", "4123", "2143"]


def test_titles_stay_text(api, pages, project):
    api.upload(INPUTS / "formula-titles.csv")
    task_id = api.by_code()["2"]["id"]
    for path in (
        "results/",
        "tasks/",
        "judgements/",
        f"results/tasks/{task_id}/",
        "activity/",
        "stages/identify/preview/?screen=2",
    ):
        page = pages.get(f"/projects/{project.pk}/{path}").text
        assert "&lt;b&gt;Check&lt;/b&gt; P &lt; 5 bar &amp;" in page and "<b>Check" not in page


def test_the_catalogue_pages(api, pages, project):
    at = f"/projects/{project.pk}/catalogue/"
    fields = {"save": "", "code": "e", "name": "Ours", "nominal": "0,05", "reason": "Site data"}
    assert "already a type E" in pages.post(f"{at}types/new/", fields).text
    assert "is not a number from" in pages.post(f"{at}types/new/", fields | {"code": "x", "p95": "0.01"}).text
    pages.post(f"{at}types/new/", fields | {"code": "x"})
    pages.post(f"{at}conditions/new/", {"save": "", "name": "Ice", "multiplier": "2", "reason": "Winter"})
    catalogue = api.get("catalogue/")
    assert (catalogue["types"][-1]["nominal"], catalogue["conditions"][-1]["number"]) == (0.05, 39)
    pages.post(f"{at}conditions/39/", {"reset": ""})
    assert len(api.get("catalogue/")["conditions"]) == 38


def test_the_next_step_follows_the_study(api):
    def next_step():
        return next(step["name"] for step in api.get("steps/")["results"] if not step["done"])

    assert next_step() == "Task analysis"
    api.upload("task\n1")
    assert next_step() == "Panel"
    expert = api.expert("A", "bwm")
    for stage, fields in (
        ("identify", {"gtt": "E", "epcs": [2, 15]}),
        ("rate", {"importance-2": 5, "importance-15": 2}),
        ("compare", {"best_to_others-15": 3}),
    ):
        assert next_step() == stage.title()
        api.open(stage)
        assert next_step() == stage.title()
        expert.answer("1", fields)
        expert.submit()
    assert next_step() == "Results"
    api.upload("task\n2")
    assert next_step() == "Identify"


def test_the_chance_of_the_top_five_is_given_for_each_method(api, pages, project):
    # All are of one type, so every draw ranks them alike: 6 is last by APOA, and first by BWM with its full ×11.
    api.upload("task,gtt,epc,apoa,importance\n" + "".join(f"{n},E,15,0.{n},3\n" for n in range(1, 6)) + "6,E,2,0,3")
    api.results()
    page = pages.get(f"/projects/{project.pk}/results/")
    [row] = (each for each in page.context["rows"] if each.task.id == api.task_ids()["6"])
    assert {cell.method: cell.top_chance for cell in row.cells} == {"heart": 0, "heart_bwm": 1}
    report = docx.Document(io.BytesIO(api.get("exports/report.docx")))
    table = next(each for each in report.tables if each.cell(0, 1).text == "Rank")
    first = [cell.text for cell in table.rows[1].cells]
    assert [first[place] for place in (0, 2, 4, 5, 7)] == ["6", "2.00E-02", "0%", "2.20E-01", "100%"]
    assert "E-0" not in table._tbl.xml  # its hyphen is one that no line breaks at


def test_a_recorded_hep_is_not_said_to_be_free_of_conditions(api, pages, project):
    api.upload("task,gtt,recorded_hep\n1,E,0.4")
    api.results()
    page = pages.get(f"/projects/{project.pk}/results/").text
    assert "Recorded from elsewhere" in page and "No condition raises it" not in page


def test_rewording_a_condition_warns_that_answers_go_with_it(api, pages, project):
    api.upload("task,expert,gtt,epc\n1,A,E,2")
    warned = ["stay with it" in pages.get(f"/projects/{project.pk}/catalogue/conditions/{n}/").text for n in (2, 3)]
    assert warned == [True, False]


def test_a_nominal_value_with_no_type_is_refused_rather_than_dropped(pages, judge_url):
    page = pages.post(judge_url, {"nominal": "0.01"}).text
    assert "needs its task type" in page and 'value="0.01"' in page
