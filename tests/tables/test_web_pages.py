import pytest

from elicitation.tables import limits
from elicitation.tables.columns import Vocabulary
from elicitation.tables.formats import read_sheets
from tests.tables.making import refusal, values

HEADER = "<tr><th>Task<th>Title<th>APOA"


def test_spans_and_missing_end_tags():
    page = f"""<html><head><title>x</title></head><body><p>Export<table>{HEADER}
        <tr><td rowspan=2>1.10<td rowspan="2">Shut  &amp;
            lock<td>0.4
        <tr><td>0.2</td></tr>
        <tr><td>2<td colspan=2 rowspan=99>Drain<script>var a = "<td>9"</script></table>"""
    assert values(page.encode()) == [("1.10", "Shut & lock", 0.4), ("1.10", "Shut & lock", 0.2), ("2", "Drain", None)]


@pytest.mark.parametrize(
    ("content", "wanted", "struck", "note"),
    [
        ("2 <br> 15", "2\n15", False, ""),
        ("<p>2</p>\n<p>15</p>", "2\n15", False, ""),
        ("<s>1</s>2", "2", False, "“1” in A1"),
        ("<del>1</del><ins>2</ins>", "2", False, "“1” in A1"),
        ('<span class="old">2</span>', "2", True, ""),
        ("2<sup>1</sup>", "2", False, "footnote"),
        ("3&times;10<sup>-3</sup>", "3×10^-3", False, ""),
        ('<span style="display: none">1</span>2', "2", False, "Hidden"),
    ],
)
def test_a_cell_gives_what_a_browser_shows(content, wanted, struck, note):
    page = f"<style><!-- .old {{text-decoration:line-through}} --></style><table><tr><td>{content}<td>next"
    [sheet] = read_sheets(page.encode(), "", Vocabulary([]), [])
    assert [(cell.text, cell.struck) for cell in sheet.rows[1].values()] == [(wanted, struck), ("next", False)]
    assert note in " ".join(sheet.notes) and bool(note) == bool(sheet.notes)


def test_a_table_inside_one_that_lays_the_page_out():
    page = f"<table><tr><td>Menu<td><table>{HEADER}<tr><td>1<td>Shut<td>0.4</table><tr><td>Foot</table>"
    assert values(page) == [("1", "Shut", 0.4)]


@pytest.mark.parametrize(
    ("page", "cause"),
    [
        ("<div>1 Isolate</div>", "no table"),
        ('<?xml version="1.0"?><Workbook><Table><Row><Cell>task</Cell></Row></Table></Workbook>', "no table"),
        ("MIME-Version: 1.0\n\n<table><tr><td>task", "web page archive"),
        ("<table><tr><td colspan=5000>x", "1,000 columns"),
        ("<table><tr><td>x</table>" * (limits.MAX_SHEETS + 1), "200 tables"),
        ("<table><tr><td>" * 100, "damaged"),
    ],
    ids=range(6),
)
def test_what_cannot_be_read_says_why(page, cause):
    assert cause in refusal(page.encode())
