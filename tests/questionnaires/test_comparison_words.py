"""One scale, in whole sentences, wherever a comparison is shown."""

import io

import openpyxl
import pytest

from tests.questionnaires.test_offline import filled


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
