"""The paragraphs around a Word table may change what its numbers mean."""

import pytest

from tests.tables.documents import document, para, run, table

JUDGED = table(("task", "gtt", "epc", "apoa"), ("1", "E", "2", "0.4"))
APPROVALS = table(("Prepared", "Checked"), ("May", "June"))
OWN_VALUE = "A nominal HEP of 0.045 was taken for type E."


@pytest.mark.parametrize(
    "body", [(para(OWN_VALUE), JUDGED), (APPROVALS, JUDGED, para("The crew met in May. " * 30 + OWN_VALUE))]
)
def test_a_value_beside_the_table_is_asked_about(api, body):
    (question,) = api.upload(document(*body), status=400)["questions"]
    assert OWN_VALUE in question["text"]
    api.answer(document(*body), "go_on")
    assert api.heps() == pytest.approx({"1": 0.1})


@pytest.mark.parametrize("prose", [para("Assessed in May, for 2 shifts."), para(run(OWN_VALUE, "<w:strike/>"))])
def test_other_prose_passes(api, prose):
    api.upload(document(prose, JUDGED))
    assert api.heps() == pytest.approx({"1": 0.1})


def test_a_type_beside_the_table_is_offered(api):
    api.answer(document(para("Generic task type: E"), table(("task", "epc", "apoa"), ("1", "2", "0.4"))), "E")
    assert api.heps() == pytest.approx({"1": 0.1})


def test_a_list_of_tasks_needs_no_type(api):
    api.upload(document(para("Task types will be chosen later."), table(("task", "title"), ("1", "Drain"))))
    assert api.titles() == {"1": "Drain"}


def test_a_legend_below_the_table_is_asked_about(api):
    api.patch("", {"methods": ["factors"]})
    marks = table(("factor", "Expert A"), ("Noise", "3"), ("Light", "7"))
    api.answer(document(marks, para("1 = most important")), "reversed", path="factors/marks/")
    assert {each["name"]: each["marks"] for each in api.results()["factors"]["factors"]} == {"Noise": [8], "Light": [4]}
