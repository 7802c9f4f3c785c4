"""Marks, CREAM ratings, lists of experts and people's names."""

import io

import openpyxl
import pytest

from calculations import cream
from elicitation.methods.cream.models import Position
from elicitation.questionnaires.models import Answer
from elicitation.tables import Source
from elicitation.tables.names import match_names
from tests.support import ANALYSTS

MARKS, RATINGS, EXPERTS = "factors/marks/", "cream/ratings/", "experts/upload/"


def marks(api):
    names = {each["number"]: each["name"] for each in api.get("factors/")["results"]}
    return {(names[int(a.subject)], a.expert.name): a.counted["value"]["mark"] for a in Answer.objects.all()}


def table(**by_factor):
    return {
        (name, f"Expert {who}"): mark for name, own in by_factor.items() for who, mark in zip("AB", own, strict=True)
    }


def panel(api, *fields):
    return [tuple(each[name] for name in fields) for each in api.get("experts/")["results"]]


def test_a_serial_number_is_no_expert(api):
    assert "The column “S/N” was ignored." in api.upload(ANALYSTS / "marks_sn.csv", MARKS)["notes"]
    assert marks(api) == table(Noise=(8, 7), Training=(10, 9), Layout=(4, 5))


def test_statistics_are_no_experts(api):
    api.answer(ANALYSTS / "marks_stats.csv", "ignore", "ignore", "ignore", path=MARKS)
    assert marks(api) == table(Noise=(8, 6), Training=(10, 8))


def test_a_total_is_no_factor(api):
    api.answer(ANALYSTS / "marks_sumrow.csv", "leave_out", path=MARKS)
    assert marks(api) == table(Noise=(4, 3), Training=(5, 6))


def test_an_expert_may_be_called_max(api):
    api.upload("factor,Expert A,Expert B,Max\nNoise,8,6,3\nTraining,5,8,9", MARKS)
    assert marks(api)["Noise", "Max"] == 3


def test_people_in_rows_are_asked_about(api):
    api.answer(ANALYSTS / "marks_transposed.csv", "yes", path=MARKS)
    assert marks(api) == table(**{"Noise level": (8, 7), "Shift training": (10, 9), "Screen layout": (4, 5)})


@pytest.mark.parametrize(
    ("text", "turned"),
    [(",Expert A,Expert B\nNoise,8,7\nLight,4,5", "no"), ("Assessor,Noise,Light\nExpert A,8,4\nExpert B,7,5", "yes")],
)
def test_a_corner_that_names_no_factor_is_asked_about(api, text, turned):
    api.answer(text, turned, path=MARKS)
    assert marks(api) == table(Noise=(8, 7), Light=(4, 5))


def test_a_serial_number_is_no_position(api):
    (position,) = api.upload(ANALYSTS / "cream_sn.csv", RATINGS)["understood"]
    assert position["name"] == "Position “Crane driver”" and position["facts"][0] == "Organisation: 80 out of 100"


def test_scores_out_of_ten_are_asked_about(api):
    api.answer(ANALYSTS / "cream_1to10.csv", "10", path=RATINGS)
    rows = (f"{number},{score}" for number, score in enumerate((80, 90, 70, 80, 90, 100, 90, 80, 90), 1))
    assert api.upload("\n".join(["cpc,Crane driver", *rows]), RATINGS)["changes"] == []


def test_hollnagels_own_words(api):
    assert "Time of day: day" in api.upload(ANALYSTS / "cream_hollnagel.csv", RATINGS)["understood"][0]["facts"]


def test_positions_in_rows_are_asked_about(api):
    heading = (
        "Job,Organisation,Working conditions,MMI,Procedures,Goals,Available time,Time of day,Training,Collaboration"
    )
    api.answer(f"{heading}\nFitter,{','.join(['70'] * 9)}", "yes", path=RATINGS)
    assert Position.objects.get().name == "Fitter"


def test_a_papers_panel(api):
    api.upload(ANALYSTS / "experts_paper.csv", EXPERTS)
    assert panel(api, "name", "education", "experience_years") == [
        ("E1", "bachelor", 10),
        ("E2", "vocational", 12),
        ("E3", "master", 7),
        ("E4", "master", 5),
    ]


def test_unclear_education_is_asked_about(api):
    api.answer(ANALYSTS / "experts_edu.csv", "bachelor", "vocational", "blank", "master", path=EXPERTS)
    assert panel(api, "education") == [("bachelor",), ("vocational",), ("school",), ("",), ("master",)]


@pytest.mark.parametrize(
    "content",
    [
        ANALYSTS / "experts_first_last.csv",
        "Name,Surname,Email\nExpert,Alpha,a@example.org",
        "name\nExpert Alpha <a@example.org>",
        "name,email\nExpert Alpha (A@example.org),a@example.org",
    ],
)
def test_a_name_in_parts_or_with_its_address(api, content):
    api.upload(content, EXPERTS)
    assert panel(api, "name", "email") == [("Expert Alpha", "a@example.org")]


@pytest.mark.parametrize(
    ("stored", "typed"),
    [("Expert\u200e A\u200e", "Expert A"), ("Rene\u0301", "René"), ("علي", "علی"), ("O’Expert", "o'expert")],
)
def test_one_name_encoded_in_two_ways_is_one_expert(api, stored, typed):
    api.expert(stored)
    api.upload(f"task,expert,gtt,epc,apoa\n1,{typed},E,2,0.5")
    api.upload(f"factor,{typed}\nNoise,5", MARKS)
    api.upload(f"name,field\n{typed},Mining", EXPERTS)
    api.results()
    assert api.upload(api.get("exports/worksheet.csv"))["changes"] == []
    assert len(panel(api, "name")) == 1 and api.heps() == pytest.approx({"1": 0.12})
    assert "already has" in api.post("experts/", {"name": typed}, 400)["name"][0]


@pytest.mark.parametrize(("answer", "wanted"), [("same", 0.04), ("other", 0.08)])
def test_a_near_name_is_asked_about(api, answer, wanted):
    api.upload("task,expert,gtt,epc,apoa\n1,René Alpha,E,2,0.5")
    api.answer("task,expert,gtt,epc,apoa\n1,Rene Alpha,E,2,0.1", answer)
    assert api.heps() == pytest.approx({"1": wanted})


@pytest.mark.parametrize(
    ("typed", "known", "is_near"),
    [
        ("Alpha, Expert", "Expert Alpha", True),
        ("Dr E. Alpha", "Expert Alpha", True),
        ("Expert Alhpa", "Expert Alpha", True),
        ("Expert01", "Expert 1", True),
        ("Expert B", "Expert A", False),
        ("Expert 11", "Expert 1", False),
        ("Expert Gamma", "Expert Alpha", False),
    ],
)
def test_what_is_near(typed, known, is_near):
    match_names(source := Source(b""), [typed], [known])
    assert bool(source.unanswered) == is_near


def facts(reply):
    return {each["name"]: each["facts"] for each in reply["understood"]}


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        ("Accident,Factor,Was it?\nA1,Noise,yes\nA1,Fatigue,no", ["present"]),
        ("Accident,Noise,Fatigue\nA1,✓,X", ["no"]),
        ("Accident,Noise,Fatal\nA1,yes,yes", ["ignore"]),
    ],
)
def test_what_is_no_factor_of_an_accident_is_asked_about(api, text, answers):
    assert facts(api.answer(text, *answers, path="cream/accidents/upload/")) == {"Accident A1": ["Noise"]}


def test_lists_of_factors_in_several_columns(api):
    text = 'Ref,Cause 1,Cause 2\nA1,"Tools (worn, missing)",Noise\nA2,None identified,'
    wanted = {"Accident A1": ["Noise", "Tools (worn, missing)"], "Accident A2": ["No factor"]}
    assert facts(api.upload(text, "cream/accidents/upload/")) == wanted


def test_a_legend_that_runs_the_other_way_is_asked_about(api):
    api.answer("1 = most important,,\nfactor,Expert A,Expert B\nNoise,3,4\nLight,7,6", "reversed", path=MARKS)
    assert marks(api) == table(Noise=(8, 7), Light=(4, 5))
    scores = "\n".join(f"{number},20" for number in range(1, 10))
    reply = api.answer(f"0 = best,\ncpc,Fitter\n{scores}", "reversed", path=RATINGS)
    assert facts(reply)["Position “Fitter”"][0] == "Organisation: 80 out of 100"
    api.upload(f"0 = worst and 100 = best,\ncpc,Driver\n{scores}", RATINGS)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("factor,Expert A,Expert B\nNoise,1,2\nLight,2,1\nHeat,3,3", "look like ranks"),
        ("factor,Expert A,Agreed\nNoise,4,5", "would become an expert"),
        ("Expert,Factor,Mark\nA,Noise,5", "a row for each mark"),
    ],
)
def test_what_are_no_marks(api, text, cause):
    assert cause in api.upload(text, MARKS, 400)["file"][0]


def test_grades_under_a_name_and_a_scale_of_their_own(api):
    api.upload("operator\nW1", "operators/grades/")
    index = openpyxl.load_workbook(io.BytesIO(api.get("operators/grades/template.xlsx")))["Grades"]["C1"].value
    text = f"Assessor: Foreman,\n1 = poor and 5 = excellent,\noperator,{index}\nW1,5"
    reply = api.answer(text, "above", "reversed", path="operators/grades/")
    assert facts(reply) == {"W1, by Foreman": [f"{index}: 1: Strongly reliable"]}


def test_months_of_experience(api):
    api.upload("name,Experience (months)\nA,18", EXPERTS)
    assert panel(api, "experience_years") == [(1,)]


def test_a_row_of_yes_and_no_is_no_header(api):
    assert (
        "“accident” is missing" in api.upload("Light,Heat\nno,yes\nyes,no", "cream/accidents/upload/", 400)["file"][0]
    )


def test_creams_own_form_rates_one_position(api):
    worst = {cpc: list(levels)[-1] for cpc, levels in cream.CPCS.items()}
    rows = "".join(f'\n{cpc},"{level}",Reduced' for cpc, level in worst.items())
    api.upload(f"CPC name,Level,Expected effect on reliability{rows}", RATINGS)
    assert Position.objects.get().ratings == worst
