"""One scale, in whole sentences, wherever a comparison is shown."""

import io

import openpyxl
import pytest

from tests.questionnaires.test_offline import filled
from tests.support import words_on


@pytest.fixture
def expert(api):
    api.upload("task,gtt,epc,anchor\n1,E,12,best\n,,21,worst")
    return api.expert("A", "bwm")


def test_the_workbook_asks_a_whole_question(api, expert):
    book = openpyxl.load_workbook(io.BytesIO(filled(api, api.open("compare"), expert, 2)))
    question = "How much more does “A misjudged risk” matter than “A tempting, dangerous shortcut”?"
    assert (question, "2: twice as much") in [row[1:3] for row in book["Questions"].values]


@pytest.mark.parametrize("cell", ["3: three times as much", "3: somewhat more", "3"])
def test_a_workbook_with_the_present_or_the_released_words_gives_that_ratio(api, expert, cell):
    api.upload(filled(api, api.open("compare"), expert, cell), "workbooks/")
    assert api.by_code()["1"]["heart_bwm"]["weights"] == pytest.approx({"12": 0.75, "21": 0.25})


@pytest.mark.parametrize("cell", ["3: twice as much", "3: barely more"])
def test_a_number_with_the_words_of_another_is_refused(api, expert, cell):
    faults = api.upload(filled(api, api.open("compare"), expert, cell), "workbooks/", 400)["faults"]
    assert "not one of the choices" in faults[0]["message"]


def test_a_released_workbook_of_pairs_still_uploads(api):
    api.patch("", {"methods": ["operators"]})
    expert = api.expert("A")
    cells = ("3: The first matters somewhat more", "1/9: The second matters vastly more", "1: They matter equally")
    api.upload(filled(api, api.open("weigh-ahp"), expert, *cells), "workbooks/")
    assert api.get("answers/")["results"][0]["value"] == {"pairs": {"1-2": "3", "1-3": "1/9", "2-3": "1"}}


def test_names_stay_text_in_a_sentence(api, expert):
    name = "<i>{less}</i> at 100%s"
    api.put("catalogue/conditions/12/", {"name": name, "multiplier": 4, "reason": "Our own words"})
    api.open("compare")
    page = expert.page("1")
    assert "<i>" not in page.text
    assert f"How much more does “ {name} ” matter than" in words_on(page)
    expert.answer("1", {"best_to_others-21": 3})
    said = f"“{name}” matters 3 times as much as “A tempting, dangerous shortcut”."
    assert said in words_on(expert.client.get(expert.review_url()))
