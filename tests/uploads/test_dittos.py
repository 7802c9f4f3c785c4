"""Cells whose meaning depends on where they stand. HEPs are nominal × Π ((multiplier − 1) APOA + 1)."""

import pytest

from tests.uploads.test_analysts_lists import EXPERTS, MARKS, marks, panel, table

TYPED = "Task,GTT,EPC,APOA\n1,E,15,0.5\n2,{0},15,0.25\n3,F,2,0.3\n4,{0},17,0.5"
TYPED_HEPS = {"1": 0.02 * 2, "2": 0.02 * 1.5, "3": 0.003 * 4, "4": 0.003 * 2}


def asked(api, text, **options):
    return api.upload(text, status=400, **options)["questions"]


@pytest.mark.parametrize("mark", ['""""', "”", "〃", "''", "-//-"])
def test_each_mark_takes_the_type_above_it(api, mark):
    assert "Ditto marks were read as the cell above: B3, B5." in api.upload(TYPED.format(mark))["notes"]
    assert api.heps() == pytest.approx(TYPED_HEPS)


@pytest.mark.parametrize("words", ["Ditto", "do.", "-do-", "As above"])
def test_words_are_asked_about_in_every_file(api, words):
    api.answer(TYPED.format(words), "above")
    assert api.heps() == pytest.approx(TYPED_HEPS)
    assert [each["choice"] for each in asked(api, TYPED.format(words))] == ["answer:dittos"]


def test_a_cell_that_is_asked_about_is_shown_as_typed(api):
    rows = api.upload(TYPED.format("As above"), status=400)["layout"]["rows"]
    assert rows[2]["cells"][:2] == ["2", "As above"]


def test_a_mark_for_the_code_continues_the_task(api):
    api.upload("Task,Title,GTT,EPC,APOA\n1,Close the valve,E,15,0.5\n〃,〃,〃,2,0.1")
    assert api.heps() == pytest.approx({"1": 0.02 * 2 * 2})
    assert api.titles() == {"1": "Close the valve"}


def test_a_mark_for_a_condition_may_mean_all_of_them(api):
    (question,) = asked(api, "Task,GTT,EPC,APOA\n1,E,15,0.5\n,,2,0.1\n2,F,〃,〃")
    assert "C4, D4" in question["text"]


def test_a_mark_under_a_blank_is_asked_about(api):
    api.answer("Task,GTT,EPC,APOA\n1,E,15,0.5\n,,2,0.1\n2,〃,17,0.5", "above")
    assert api.heps() == pytest.approx({"1": 0.02 * 2 * 2, "2": 0.02 * 2})


def test_a_turned_tables_mark_does_not_take_the_cell_to_its_left(api):
    (question,) = asked(api, "Task,1,2\nGTT,E,〃\nEPC,15,2\nAPOA,0.5,0.1", choices={"turned": "yes"})
    assert "Which task type is “〃”?" in question["text"]


def test_a_mark_under_a_withdrawal_withdraws_too(api):
    api.answer("Task,GTT,EPC,APOA,Comment\n1,F,2,0.2,\n,,1,0.4,Not applicable\n,,15,0.5,〃", "no")
    assert api.heps() == pytest.approx({"1": 0.003 * 3})


def test_a_note_keeps_its_words(api):
    api.upload("Task,GTT,EPC,APOA,Note\n1,E,15,0.5,New crew\n2,F,2,0.1,As above")
    assert "As above" in api.client.get(api.url("exports/worksheet.csv")).content.decode()


@pytest.mark.parametrize("words", ["see above", "Same as previous", "to be confirmed", "as for 1"])
def test_words_that_vary_by_row_are_asked_in_each_and_not_remembered(api, words):
    api.answer(TYPED.format(words), "E", "F")
    assert api.heps() == pytest.approx(TYPED_HEPS)
    assert [each["text"][:5] for each in asked(api, TYPED.format(words))] == ["Row 3", "Row 5"]


@pytest.mark.parametrize("word", ["s.o.", "wie oben"])
def test_an_unknown_word_that_repeats_the_cell_above_is_asked_again_under_another(api, word):
    text = TYPED.format(word)
    (first,) = asked(api, text)
    choices = {first["choice"]: "E"}
    (second,) = asked(api, text, choices=choices)
    api.upload(text, choices=choices | {second["choice"]: "F"})
    assert api.heps() == pytest.approx(TYPED_HEPS)
    assert asked(api, text) == [first]


def test_a_sites_own_word_is_asked_once_and_remembered(api):
    text = "Task,GTT,EPC,APOA\n1,E,15,0.5\n,,Eile,0.1\n2,F,Eile,0.2\n3,F,17,0.5\n,,Eile,0.1"
    api.answer(text, "2")
    assert api.heps() == pytest.approx({"1": 0.02 * 2 * 2, "2": 0.003 * 3, "3": 0.003 * 2 * 2})
    assert api.upload(text)["changes"] == []


def test_other_uploads_read_marks_too(api):
    api.upload("factor,Expert A,Expert B\nNoise,8,6\nLight,〃,5\nHeat,〃,〃", MARKS)
    assert marks(api) == table(Noise=(8, 6), Light=(8, 5), Heat=(8, 5))


def test_a_surname_that_looks_like_a_ditto_can_be_kept(api):
    api.answer("first name,last name\nExpert,A\nExpert,Ditto", "typed", path=EXPERTS)
    assert panel(api, "name") == [("Expert A",), ("Expert Ditto",)]


def test_an_export_whose_title_and_note_are_marks_imports_unchanged(api):
    api.upload("Task,Title,GTT,EPC,APOA,Note\n1,Close the valve,E,15,0.5,New crew\n2,〃,F,2,0.1,〃")
    exported = api.client.get(api.url("exports/worksheet.csv")).content
    assert api.upload(exported)["changes"] == []
