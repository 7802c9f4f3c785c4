"""What stands around a table may continue it, or change what its numbers mean."""

import pytest

from tests.tables.documents import document, para, run, table
from tests.tables.making import saved, workbook

JUDGED = table(("task", "gtt", "epc", "apoa"), ("1", "E", "2", "0.4"))
APPROVALS = table(("Prepared", "Checked"), ("May", "June"))
METHOD = "Each EPC has a maximum multiplier, from x17 for unfamiliarity to x1.02 for age."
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


TYPED = [("Task", "Title", "GTT"), ("1.1", "Open the valve", "E")]
WHOLE = [("Task", "Title", "GTT", "EPC", "APOA"), ("1.1", "Open the valve", "E", 2, 0.4)]


def as_table(rows):
    return table(*(tuple(map(str, each)) for each in rows))


@pytest.mark.parametrize(
    ("rows", "other"),
    [
        (TYPED, [("Applies to", "EPC", "APOA"), ("1.1", 2, 0.4)]),
        (TYPED, [("Applies to", "EPC"), ("1.1", 2)]),
        (TYPED, [("Task", "PSF", "Weighting"), ("1.1", "Shortage of time", 0.4)]),
        (TYPED, [("Shortage of time", "40%")]),
        (WHOLE, [("Further EPCs",), ("Applies to", "EPC", "APOA"), ("1.1", 15, 0.5)]),
        (WHOLE, [("Task", "EPC", "APOA"), ("1.1", 15, 0.5)]),
        (WHOLE, [("Step", "GTT", "EPCs (APOA)"), ("1.1", "E", "3 (0.1), 29 (0.5)")]),
        (WHOLE, [("Step", "GTT", "EPCs (APOA)"), ("1.2", "D", "3 (0.1), 29 (0.5)")]),
        (WHOLE, [("Tasks with no EPCs",), ("Task", "GTT"), ("1.2", "C")]),
        (WHOLE, [("Ref", "Category", "Influences"), ("1.2", "G", "Shortage of time (0.4), Unfamiliarity (0.3)")]),
        (WHOLE, [("Task No", "Revised GTT"), ("1.1", "C")]),
        ([*WHOLE, ("1.2", "Close it", "E", 15, 0.5)], [("Task", "EPC", "APOA"), ("1.1", 15, 0.5)]),
    ],
)
def test_conditions_on_a_skipped_sheet_or_table_are_asked_about(api, rows, other):
    for file, name in (
        (saved(workbook(Tasks=rows, More=other)), "More"),
        (document(as_table(rows), para("For task 1.1:"), as_table(other)), "Table 2"),
    ):
        (question,) = api.upload(file, status=400)["questions"]
        assert f"conditions or APOAs in “{name}”" in question["text"]


def test_conditions_in_a_table_within_a_cell_are_asked_about(api):
    inner = table(("Shortage of time", "0.4")) + para()
    api.answer(document(table((*TYPED[0], "EPCs and APOA"), (*TYPED[1], inner))), "go_on")
    assert api.heps()["1.1"] == pytest.approx(0.02)


def test_the_cure_for_a_skipped_sheet_works(api):
    unnamed = saved(workbook(Tasks=TYPED, More=[("Applies to", "EPC", "APOA"), ("1.1", 2, 0.4)]))
    assert "“More” has no column “task”" in api.upload(unnamed, status=400, choices={"sheet": "*"})["file"][0]
    named = saved(workbook(Tasks=TYPED, More=[("Task", "EPC", "APOA"), ("1.1", 2, 0.4)]))
    api.upload(named, choices={"sheet": "*", "column:Sheet name": "ignore"})
    assert api.heps()["1.1"] == pytest.approx(0.1)


@pytest.mark.parametrize("other", [[("EPC", "Multiplier"), (2, "×15")], [("GTT", "Nominal HEP"), ("E", 0.045)]])
def test_own_values_on_a_skipped_sheet_are_asked_about(api, other):
    (question,) = api.upload(saved(workbook(Tasks=WHOLE, Site=other)), status=400)["questions"]
    assert "values in “Site” that are not the ones in use" in question["text"]


@pytest.mark.parametrize(
    "other",
    [
        [("", "Condition", "Multiplier"), (1, "Unfamiliarity", 17), (2, "Shortage of time", 11)],
        [("GTT", "Nominal", "EPC", "Multiplier"), ("D", 0.09, 1, 17), ("E", 0.02, 2, 11)],
        [("EPC", "APOA"), *((n, n / 10) for n in range(1, 11))],
        [("EPC", "APOA"), (2, 0.4)],
        [("Task", "GTT", "HEP"), (1, "D", 0.09), (2, "E", 0.1)],
        [("EPC", "Multiplier"), (15, 6)],
        [("Prepared", "Revision"), ("May", 0.2)],
    ],
    ids=["a look-up", "two look-ups", "drop-down lists", "a summary", "results", "an unused condition", "a cover"],
)
def test_a_skipped_sheet_that_adds_nothing_passes(api, other):
    rows = [WHOLE[0], (1, "Check it", "D"), (2, "Open the valve", "E", 2, 0.4)]
    api.upload(saved(workbook(Tasks=rows, Other=other)))
    assert api.heps() == pytest.approx({"1": 0.09, "2": 0.1})


@pytest.mark.parametrize(
    "said",
    [
        "Note: Operator inexperience (x3, APOA 0.5) additionally applies to every task in this table.",
        "EPC 15 applies throughout.",
        "Task 1 is to be taken as GTT C, not as tabulated.",
        "After review, the APOA of EPC 2 was raised to 0.6.",
        "Shortage of time has an APOA of 60%.",
    ],
)
def test_a_condition_in_a_sentence_is_asked_about(api, said):
    (question,) = api.upload(document(JUDGED, para(said)), status=400)["questions"]
    assert said in question["text"]


@pytest.mark.parametrize(
    "said",
    [
        "Shortage of time applies to every task, with an APOA of 0.4.",
        "Operator inexperience does not apply to all tasks.",
        "Operator inexperience was discussed.",
        METHOD,
        "Task 1 is of type E.",
        "If task 1 were GTT C, its HEP would be eight times as high.",
        "With shortage of time, HEP = 0.02 x 5 = 0.1.",
    ],
)
def test_a_sentence_that_agrees_with_the_table_passes(api, said):
    api.upload(document(JUDGED, para(said)))
    assert api.heps() == pytest.approx({"1": 0.1})


@pytest.mark.parametrize("said", ["We use x6 for EPC 2.", "The multiplier for shortage of time is taken as 6."])
def test_a_multiplier_in_a_sentence_is_asked_about(api, said):
    (question,) = api.upload(document(para(f"{METHOD} {said}"), JUDGED), status=400)["questions"]
    assert said in question["text"] and METHOD not in question["text"]


def test_a_task_given_anothers_conditions_in_a_sentence(api):
    rows = as_table([*WHOLE, ("1.2", "Close it", "E", "", "")])
    api.answer(document(rows, para("Task 1.2 takes the same conditions as task 1.1.")), "go_on")
    assert api.heps()["1.2"] == pytest.approx(0.02)


def test_apoas_of_a_task_in_rising_order_are_no_drop_down_list(api):
    rising = [("Applies to", "EPC", "APOA"), *(("1.1", 10 + n, n / 10) for n in range(1, 6))]
    (question,) = api.upload(saved(workbook(Tasks=TYPED, More=rising)), status=400)["questions"]
    assert "conditions or APOAs in “More”" in question["text"]
