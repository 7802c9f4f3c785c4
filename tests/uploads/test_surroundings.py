"""What stands around a table may continue it, or change what its numbers mean."""

import pytest

from tests.tables.documents import document, para, run, table
from tests.tables.making import saved, workbook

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


MARKED = [("factor", "Expert A"), ("Noise", 3), ("Light", 7)]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Marks": [*MARKED, (), ("Key: 1 = most important, 10 = least important",)]},
        {"Marks": [*MARKED, ("1 = most important",), ("10 = least important",)]},
        {"Marks": [*MARKED, ("Key:", "1 = most important")]},
        {"Marks": [(*MARKED[0], "Notes"), (*MARKED[1], "1 = most important"), MARKED[2]]},
        {"Marks": MARKED, "Key": [(1, "Most important"), (10, "Least important")]},
    ],
)
def test_a_key_is_found_wherever_it_stands(api, sheets):
    api.answer(saved(workbook(**sheets)), "reversed", path="factors/marks/")
    assert {each["name"]: each["marks"] for each in api.results()["factors"]["factors"]} == {"Noise": [8], "Light": [4]}


def test_a_key_is_no_operator_and_no_factor(api):
    api.answer('operator,Carefulness\nJan,5\n"Key: 5 = excellent, 1 = poor"', "reversed", path="operators/grades/")
    assert [each["name"] for each in api.get("operators/")["results"]] == ["Jan"]
    api.upload("factor,A\nKey skills: welding,\nNoise,7\nKey: 10 = most important,", "factors/marks/")
    assert [each["name"] for each in api.get("factors/")["results"]] == ["Key skills: welding", "Noise"]


START = [("task", "gtt", "epc", "apoa"), ("1", "F", "13", "0.4")]
REST = [("", "", "17", "0.5"), ("2", "D", "8", "0.3")]


@pytest.mark.parametrize(
    "content",
    [document(table(*START), para("Table 3 (continued)"), table(*REST)), saved(workbook(One=START, Two=REST))],
    ids=["docx", "xlsx"],
)
@pytest.mark.parametrize(("answer", "heps"), [("continues", {"1": 0.0132, "2": 0.225}), ("apart", {"1": 0.0066})])
def test_a_table_may_go_on_without_its_headings(api, content, answer, heps):
    api.answer(content, answer)
    assert api.heps() == pytest.approx(heps)


def test_it_may_go_on_twice(api):
    api.answer(document(*(table(*rows) + para("") for rows in (START, REST[:1], REST[1:]))), "continues", "continues")
    assert api.heps() == pytest.approx({"1": 0.0132, "2": 0.225})


@pytest.mark.parametrize(
    "content",
    [
        document(table(*START), para(""), table(("Rev", "Date", "By", "Checked"), ("1", "May", "A", "B"))),
        saved(workbook(One=START, Values=[(2, 11), (15, 3)])),
    ],
    ids=["revisions", "look-up values"],
)
def test_other_tables_are_skipped_unasked(api, content):
    api.upload(content)
    assert api.heps() == pytest.approx({"1": 0.0066})
