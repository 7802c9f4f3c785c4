import io

import openpyxl
import pytest

from elicitation.projects import lifecycle
from tests.factors.studies import asked, screen
from tests.operators.studies import HEADER, answer_all, cut_down, evaluation, save, upload_grades, weigh
from tests.support import Api, signed_in


@pytest.fixture(autouse=True)
def small_system(api):
    cut_down(api)


def grades(*given):
    return dict(zip((10, 11, 12, 3), given, strict=True))


def in_force(api):
    return api.get("exports/operator-grades.csv").decode("utf-8-sig").splitlines()[1:]


def test_assessors_and_an_upload_give_the_figures_worked_by_hand(api, analyst):
    panel = [api.expert(name) for name in "AB"]
    weigh(api, panel[0], top={"1-2": "2", "1-3": "2", "2-3": "1"})  # .5 .25 .25, and .75 .25 within the first
    api.post("operators/", {"name": "W1"})
    api.open("grade")
    answer_all(panel[0], "grades", grades(1, 2, 3, 4))
    answer_all(panel[1], "grades", grades(2, 2, 5, 0))

    study = evaluation(api)
    (found,) = study["operators"]
    # B = .5 (.375 .625 0 0 0) + .25 (0 0 .5 0 .5) + .25 (0 0 0 1 0)
    assert found["distribution"] == pytest.approx([0.1875, 0.3125, 0.125, 0.25, 0.125])
    assert found["reliability"] == pytest.approx(0.159375 + 0.21875 + 0.075 + 0.125 + 0.05)
    assert (found["grade"], found["nearest_grade"], found["disputed"]) == (2, 3, [12])
    assert set(found["weakest"][:2]) == {2, 3}
    assert [each["operators"] for each in study["training_needs"]] == [[], [1], [1]]

    assert upload_grades(api, "w1,A,1,2,3,4\nW1,B,2,2,5,")["changes"] == []
    assert "in the browser" in upload_grades(api, "W1,B,2,2,3,", 409)["consequences"][0]
    upload_grades(api, "W1,B,2,2,3,", query="?confirm=true")
    assert evaluation(api)["operators"][0]["reliability"] == pytest.approx(0.628125 + 0.025)


def test_the_analysts_own_grades_count_as_one_more_assessor(api):
    upload_grades(api, "W1,,1,1,1,1\nW1,A,Neutral,3: Neutral,qualified,3")
    assert evaluation(api)["operators"][0]["distribution"] == pytest.approx([0.5, 0, 0.5, 0, 0])
    api.patch("operators/1/", {"grades": {"10": 3, "3": None}})
    assert in_force(api) == ["W1,A,3,3,3,3", "W1,,3,1,1,"]
    assert "grades-1" in api.patch("operators/1/", {"grades": {"1": 3}}, 400)


def test_too_few_grades_give_no_result_under_a_persons_name(api, pages):
    upload_grades(api, "Most,,2,,2,2\nSome,,5,5,,\nNone,,,,,")
    most, some, none = evaluation(api)["operators"]
    assert (most["grade"], most["coverage"]) == (2, pytest.approx(5 / 6))
    assert most["bounds"] == pytest.approx([0.65, 0.725])
    assert some["grade"] is some["reliability"] is none["grade"] is None
    page = pages.get(f"/projects/{api.project.pk}/operators/results/evaluation/").text
    assert all(text in page for text in ("Only 33% of the weight", "0.650 to 0.725", "Not graded yet", "are equal"))


def test_an_assessor_is_asked_only_about_their_own_operators(api, analyst):
    first, second = api.expert("A"), api.expert("B")
    for name, more in (("Both", {}), ("Own", {"assessors": [first.id]}), ("Past", {"assessed": False})):
        api.post("operators/", {"name": name, **more})
    api.open("grade")
    assert [[each.subject for each in asked(expert)] for expert in (first, second)] == [["1", "2"], ["1"]]
    assert "Own" not in second.client.get(second.review_url()).text and "no ground for dismissal" in screen(second).text
    stranger = Api(analyst, lifecycle.create(analyst, name="Other")).expert("C")
    assert "assessors" in api.patch("operators/1/", {"assessors": [stranger.id]}, 400)


def test_a_change_of_name_loses_no_answer_and_a_removal_can_be_undone(api):
    expert, _ = api.expert("A"), api.expert("B")
    api.post("operators/", {"name": "Wl"})
    api.open("grade")
    assert save(expert, 0, {"grades-10": 2}).json()["lacks"] == "3 grades still to give."
    assert save(expert, 0, {"grades-10": 6}).status_code == 400
    api.patch("operators/1/?confirm=true", {"name": "W1"})
    assert asked(expert)[0].value == {"grades": {"10": 2}} and screen(expert).context["title"] == "W1"
    answer_all(expert, "grades", grades(2, 2, 2, 2))
    api.post("operators/", {"name": "W2"})
    api.delete("operators/1/?confirm=true")
    assert [each["number"] for each in evaluation(api)["operators"]] == [2]
    api.post("operators/1/restore/")
    assert evaluation(api)["operators"][0]["reliability"] == pytest.approx(0.7)


def test_a_resubmitted_grade_moves_the_result(api):
    expert, _ = api.expert("A"), api.expert("B")
    api.post("operators/", {"name": "W1"})
    api.open("grade")
    for grade in (1, 5):
        answer_all(expert, "grades", grades(*[grade] * 4))
        assert evaluation(api)["operators"][0]["grade"] == grade


def test_a_repeat_round_asks_where_assessors_differ_and_shows_the_tally(api):
    upload_grades(api, "W1,A,1,1,1,1\nW1,B,3,1,1,1\nW1,C,3,1,1,1\nW2,A,1,1,1,1\nW2,B,2,2,2,2")
    expert = api.expert("D")
    api.results()
    api.open("grade", scope="disputed", share_earlier_answers=True)
    assert [each.subject for each in asked(expert)] == ["1"]
    assert screen(expert).context["earlier"]["tallies"][0].counts == [("Strongly reliable", 1), ("Neutral", 2)]


def test_every_fault_is_listed_and_nothing_is_stored(api):
    table = "operator,Carefulnes,Personal characteristics,Schooling for the job\nW1,1,1,6\nW1,1,1,bad\n,1,1,2: Neutral"
    faults = "\n".join(api.upload(table, "operators/grades/", 400)["file"])
    for text in (
        "Column Carefulnes: There is no such sub-index. Is it “Carefulness”?",
        "graded by its sub-indices",
        "Row 2, column Schooling for the job: “6” is out of range",
        "Row 3, column operator: “W1” is in row 2 too",
        "“bad” is not a grade",
        "Row 4, column operator: The row has no operator",
        "“2: Neutral” is not a grade",
    ):
        assert text in faults
    assert api.get("operators/")["count"] == 0


def test_a_later_upload_touches_only_its_columns_and_asks_before_clearing(api):
    upload_grades(api, "W1,A,1,2,3,4")
    assert upload_grades(api, "W2,,1,1,1,1", query="?dry_run=true")["changes"] and api.get("operators/")["count"] == 1
    api.upload("Name;Expert;carefulness (1-5)\nW1;a;5", "operators/grades/")
    assert in_force(api) == ["W1,A,1,2,5,4"]
    assert upload_grades(api, "W1,A,1,,,4", 409)["consequences"] == ["Blank cells will clear 2 earlier grades."]


def test_a_name_spelt_another_way_makes_no_second_person_unasked(api):
    upload_grades(api, "Müller,Foreman,1,1,1,1")
    assert "“Muller” beside “Müller”" in upload_grades(api, "Muller,Foreman,1,1,1,1", 409)["consequences"][0]
    asked = upload_grades(api, "Müller,Foreman.,1,1,1,1", 400)["questions"]
    assert "“Foreman.” is very like “Foreman”" in asked[0]["text"]


def test_the_template_and_the_export_can_be_uploaded(api):
    api.upload("operator\nW1\n=W2", "operators/grades/")
    book = openpyxl.load_workbook(io.BytesIO(api.get("operators/grades/template.xlsx")))
    assert ",".join(cell.value for cell in book["Grades"][1]) == HEADER
    book["Grades"]["C3"] = "4: Slightly unreliable"
    book.save(filled := io.BytesIO())
    api.upload(filled.getvalue(), "operators/grades/")
    assert [(each["name"], each["grades"]) for each in api.get("operators/")["results"]] == [
        ("W1", {}),
        ("=W2", {"10": 4}),
    ]
    for ending in ("csv", "xlsx"):
        assert api.upload(api.get(f"exports/operator-grades.{ending}"), "operators/grades/")["changes"] == []


def test_the_analyst_grades_on_the_operators_page(api, pages):
    api.post("operators/", {"name": "W1"})
    url = f"/projects/{api.project.pk}/operators/1/"
    fields = {"save": "", "name": "W1", "version": 1} | {f"grades-{n}": 4 for n in (10, 11, 12, 3)}
    assert pages.post(url, fields).status_code == 302
    assert evaluation(api)["operators"][0]["reliability"] == pytest.approx(0.5)
    assert "Somebody changed" in pages.post(url, fields).text


def test_grades_pass_to_another_name_only_once_that_is_confirmed(api, analyst):
    upload_grades(api, "W1,A,1,2,3,4\nW2,,1,1,1,1")
    assert "will count for “W9”" in api.patch("operators/1/", {"name": "W9"}, 409)["consequences"][0]
    pages, address = signed_in(analyst), f"/projects/{api.project.pk}/operators/1/"
    assert "another person" in pages.post(address, {"save": "", "name": "W9", "assessed": "on"}).text
    assert "1 set of grades" in pages.post(address, {"remove": ""}).text
    api.delete("operators/1/", 409)
    assert api.patch("operators/1/", {"description": "Nights"})["name"] == "W1"
    assert api.patch("operators/1/?confirm=true", {"name": "W9"})["name"] == "W9"
    api.patch("operators/2/", {"name": "W8"})  # no assessor has graded them
    api.delete("operators/1/?confirm=true")
    assert [each["number"] for each in evaluation(api)["operators"]] == [2]
