"""Outlines in Word documents."""

import pytest

from elicitation.projects import outline
from elicitation.tables import TableError
from tests.projects.test_outline_files import NESTED, send, shape, stored
from tests.tables.documents import (
    LEGAL,
    LETTERED,
    RAISED,
    STRUCK,
    definition,
    document,
    field,
    item,
    para,
    run,
    table,
    use,
)

STEPS = (("Isolate", 0), ("Close valve", 1), ("Lock valve", 1), ("Drain", 0))
ITEMS = "".join(item(*step) for step in STEPS)
TYPED = ("1 Isolate", "1.1 Close valve", "1.2 Lock valve", "2 Drain")
TABLE = table(("No.", "Task"), ("7", "Vent the line"), ("7.1", "Open the vent"))


def styled(*styles):
    return "".join(para(text, style=styles[level]) for text, level in STEPS)


def lists(*levels):
    return definition(50, *levels) + use(50)


@pytest.mark.parametrize(
    ("body", "numbering"),
    [
        (ITEMS, LEGAL),
        (ITEMS, LETTERED),
        (ITEMS, lists(("bullet", "\uf0b7"), ("bullet", "o"))),
        (ITEMS, lists(("upperRoman", "%1."), ("decimal", "%1.%2"))),
        (ITEMS, lists(("decimal", "Step %1:"), ("lowerLetter", "%1(%2)"))),
        (ITEMS, lists(("decimal", "%1.0"), ("decimal", "%1.%2"))),
        (styled("Heading1", "Heading2"), ""),
        (styled("Heading1", "Heading3"), ""),
        (styled("Heading2", "ListBullet"), ""),
        (styled("Heading1", "ListNumber"), ""),
        (styled("ListBullet", "ListBullet2"), ""),
        (styled("ListNumber", "ListBullet"), ""),
        (styled("ListNumber", "ListNumber2"), ""),
        (para("Make safe", style="Heading1") + ITEMS, LETTERED),
        (para("Scope", style="Heading1") + para("Prose") + para("Tasks", style="Heading1") + ITEMS, LEGAL),
        ("".join(map(para, ("The tasks follow.", *TYPED, "2.5 bar is the limit."))), ""),
        ("".join(para(text, place=f'<w:ind w:left="{720 * level}"/>') for text, level in STEPS), ""),
        ("".join(para("\t" * level + text) for text, level in STEPS), ""),
        (table(("Rev", "Date"), ("first", "May")) + ITEMS, LEGAL),
        (table(("No.", "Task"), *((item("", level), text) for text, level in STEPS)), LEGAL),
        (table(("No.", "Task"), *((item("", level), text) for text, level in STEPS)), LETTERED),
        (table(("Task", "Who"), *((item(*step), "Fitter") for step in STEPS)), LETTERED),
        (table(*(each.split(" ", 1) for each in TYPED)), ""),
        (table(("Task", "Who"), (ITEMS, "Fitter")), LETTERED),
        (table((ITEMS,)), LEGAL),
    ],
    ids=range(25),
)
def test_one_tree_in_many_documents(body, numbering):
    assert shape(document(body, numbering=numbering)) == NESTED


def test_the_numbers_are_those_that_word_shows():
    body = item("Isolate", of=51) + item("Close", 1, of=51) + item("") + item("Drain")
    assert shape(document(body, numbering=LEGAL + use(51, 50, start=4))) == "4 Isolate|4.1 Close|6 Drain"
    lettered = lists(("upperLetter", "%1."), ("decimal", "%1.%2"))
    assert shape(document(ITEMS, numbering=lettered)) == "A Isolate|A.1 Close valve|A.2 Lock valve|B Drain"


def test_a_list_that_starts_again_stays_under_its_heading_or_is_to_be_confirmed():
    numbering, again = LEGAL + use(51, 50, start=1), item("Open", of=51) + item("Turn", 1, of=51)
    body = para("Isolate", style="Heading1") + item("Close") + para("Drain", style="Heading1") + again
    assert shape(document(body, numbering=numbering)) == "1 Isolate|1.1 Close|2 Drain|2.1 Open|2.1.1 Turn"
    assert outline.read(document(item("Close") + again, numbering=numbering)).problems == [
        "The paragraph “Open” repeats 1 from the paragraph “Close”; its place suggests 2."
    ]


def test_contents_and_prose_are_left_out_and_named_but_plans_are_kept():
    contents = para(field("TOC \\o", "1\tIsolate\t2")) + para("2\tDrain\t3", style="T1")
    body = item("Isolate") + para("Plan 1: in order") + para("Wear gloves.") + item(run("Close") + run("2", RAISED), 1)
    styles = '<w:style w:styleId="T1"><w:name w:val="toc 1"/></w:style>'
    data = document(contents, body, numbering=LEGAL, styles=styles)
    assert shape(data) == "1 Isolate [in order]|1.1 Close"
    notes = " ".join(outline.read(data).notes)
    assert all(words in notes for words in ("table of contents", "body text: “Wear gloves.”", "“2” in “Close”"))


def test_a_struck_item_is_asked_about():
    data = document(item("Isolate"), item(run("Vent", STRUCK)), item("Drain"), numbering=LEGAL)
    with pytest.raises(TableError, match="struck through: “Vent”"):
        shape(data)
    assert shape(data, **{"answer:struck": "leave_out"}) == "1 Isolate|3 Drain"
    assert shape(data, **{"answer:struck": "read"}) == "1 Isolate|2 Vent|3 Drain"


def test_a_document_with_a_table_and_lists_asks_which(api):
    data = document(ITEMS, TABLE, numbering=LEGAL)
    [question] = send(api, data, "?confirm=true", 400)["questions"]
    assert (question["choice"], stored(api)) == ("sheet", "")
    assert [each["value"] for each in question["options"]] == ["Table 1", "lists", "paragraphs"]
    assert "no “Table 9”" in send(api, data, status=400, sheet="Table 9")["file"][0]
    assert len(send(api, data, sheet="Table 1")["layout"]["sheets"]) == 3
    assert "skipped “Table 1”" in send(api, data, sheet="lists")["notes"][0]
    assert stored(api) == f"{NESTED}|7 Vent the line|7.1 Open the vent"


def test_headings_alone_can_be_chosen():
    assert shape(document(styled("Heading1", "ListBullet")), sheet="headings") == "1 Isolate|2 Drain"
