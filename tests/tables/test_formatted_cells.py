"""Struck-through text, superscripts, hidden columns and empty formulas, in each format of workbook."""

import io
import zipfile

import openpyxl
import pytest
import xlsxwriter
import xlwt
from odf import style, table, text
from odf.opendocument import OpenDocumentSpreadsheet
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from elicitation.tables.cells import UNCALCULATED
from elicitation.tables.numerals import parse_number, readings
from elicitation.tables.ods import read_ods
from elicitation.tables.xls import read_xls
from elicitation.tables.xlsx import read_xlsx

from .making import INPUTS, saved

SHIFTS = {"^": "superscript", "_": "subscript"}


def sheet_of(data):
    if not data.startswith(b"PK"):
        return read_xls(data)[0]
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return (read_ods if "mimetype" in archive.namelist() else read_xlsx)(archive)[0]


def runs(pattern):
    """Runs are parted by |. A run starts with ~ if struck, ^ if raised, _ if lowered, = if expressly plain."""
    return [(run[0], run[1:]) if run[0] in "~^_=" else ("", run) for run in pattern.split("|")]


def inline_xlsx(pattern, struck=False):
    book = openpyxl.Workbook()
    book.active["A1"] = CellRichText(
        [
            TextBlock(InlineFont(strike=look == "~", vertAlign=SHIFTS.get(look)), words) if look else words
            for look, words in runs(pattern)
        ]
    )
    book.active["A1"].font = Font(strike=struck)
    return sheet_of(saved(book))


def shared_xlsx(pattern, struck=False):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        looks = {"~": {"font_strikeout": True}, "^": {"font_script": 1}, "_": {"font_script": 2}, "=": {}}
        parts = []
        for look, words in runs(pattern):
            parts += [book.add_format(looks[look]), words] if look else [words]
        book.add_worksheet().write_rich_string(0, 0, *parts, book.add_format({"font_strikeout": struck}))
    return sheet_of(out.getvalue())


def xls(pattern, struck=False):
    looks = {"~": "struck_out on", "^": "escapement superscript", "_": "escapement subscript", "=": "bold on"}
    book = xlwt.Workbook()
    parts = [(words, xlwt.easyfont(looks[look])) if look else words for look, words in runs(pattern)]
    book.add_sheet("S").write_rich_text(0, 0, parts, xlwt.easyxf("font: struck_out on" if struck else ""))
    return sheet_of(saved(book))


def ods_book():
    book, sheet = OpenDocumentSpreadsheet(), table.Table(name="S")
    book.spreadsheet.addElement(sheet)
    withdrawn = style.Style(name="Withdrawn", family="table-cell")
    withdrawn.addElement(style.TextProperties(textlinethroughstyle="solid"))
    book.styles.addElement(withdrawn)
    book.automaticstyles.addElement(style.Style(name="ce1", family="table-cell", parentstylename="Withdrawn"))
    return book, sheet


def ods_row(sheet, *styles, **attributes):
    row = table.TableRow(**attributes)
    for name in styles:
        cell = table.TableCell(valuetype="float", value=2, **({"stylename": name} if name else {}))
        cell.addElement(text.P(text="2"))
        row.addElement(cell)
    sheet.addElement(row)


def ods(pattern, struck=False):
    looks = {
        "~": {"textlinethroughstyle": "solid"},
        "^": {"textposition": "super 58%"},
        "_": {"textposition": "-33% 58%"},
        "=": {"textlinethroughstyle": "none", "textposition": "0% 100%"},
    }
    (book, sheet), paragraph = ods_book(), text.P()
    for number, (look, words) in enumerate(runs(pattern)):
        if look:
            own = style.Style(name=f"T{number}", family="text")
            own.addElement(style.TextProperties(**looks[look]))
            book.automaticstyles.addElement(own)
            paragraph.addElement(text.Span(stylename=own, text=words))
        else:
            paragraph.addText(words)
    row, cell = table.TableRow(), table.TableCell(valuetype="string", stylename="ce1" if struck else "Default")
    cell.addElement(paragraph)
    row.addElement(cell)
    sheet.addElement(row)
    return sheet_of(saved(book))


def struck_cells(sheet):
    return {(row, column) for row, cells in sheet.rows.items() for column, cell in cells.items() if cell.struck}


@pytest.mark.parametrize("written", [inline_xlsx, shared_xlsx, xls, ods])
class TestRuns:
    @pytest.mark.parametrize(
        ("pattern", "left", "dropped"),
        [
            ("~1|2", "2", "1"),
            ("0.|~3|4", "0.4", "3"),
            ("Close |~the| valve", "Close valve", "the"),
            ("2|~, 9, |5", "2 5", ", 9,"),
        ],
    )
    def test_a_struck_run_is_dropped_and_named(self, written, pattern, left, dropped):
        sheet = written(pattern)
        assert (sheet.rows[1][1].text, struck_cells(sheet)) == (left, set())
        assert sheet.notes == [f"Left out struck-through text: “{dropped}” in A1."]

    @pytest.mark.parametrize(("pattern", "by_style"), [("~1|~5", False), ("1|~5", True), ("~15|^a", False)])
    def test_a_wholly_struck_cell_keeps_its_text(self, written, pattern, by_style):
        cell = written(pattern, by_style).rows[1][1]
        assert (cell.text, cell.struck) == ("15", True)

    def test_a_run_overrides_the_cells_style(self, written):
        cell = written("1|=2", struck=True).rows[1][1]
        assert (cell.text, cell.struck) == ("2", False)

    @pytest.mark.parametrize(
        ("value", "mark", "rest"),
        [
            ("2", "1", ""),
            ("10", "1", ""),
            ("0.10", "2", ""),
            ("0.4", "a", ""),
            ("1.1", "(b)", ""),
            ("E", "1", ""),
            ("M", "2", ""),
            ("APOA", "1,2", ""),
            ("Ann Graham", "2", ""),
            ("王伟", "†", ""),
            ("2", "1", ", 15"),
        ],
    )
    def test_a_footnote_mark_is_dropped_and_named(self, written, value, mark, rest):
        sheet = written(f"{value}|^{mark}|{rest}".removesuffix("|"))
        assert sheet.rows[1][1].text == value + rest
        assert sheet.notes == [f"Left out superscripts, taken as footnote marks: “{mark}” in A1."]

    @pytest.mark.parametrize(
        ("pattern", "meant"),
        [
            ("3×10|^-3", "3×10^-3"),
            ("3 x 10|^−|^3", "3 x 10^-3"),
            ("1.5×10|^2", "1.5×10^2"),
            ("3E|^-3", "3E-3"),
            ("5 m|^2", "5 m²"),
            ("20 m|^3|/h", "20 m³/h"),
            ("H|_2|S", "H2S"),
            ("2|^nd| valve", "2nd valve"),
            ("20|^o|C", "20°C"),
            ("Move |^235|U", "Move ²³⁵U"),
        ],
    )
    def test_powers_and_prose_keep_their_meaning(self, written, pattern, meant):
        sheet = written(pattern)
        assert (sheet.rows[1][1].text, sheet.notes) == (meant, [])

    def test_a_power_of_ten_is_a_number(self, written):
        assert parse_number(written("3×10|^−3").rows[1][1].text) == 0.003

    @pytest.mark.parametrize("pattern", ["10|^2", "^1|2", "2|_1", "1|^1|5", "2|^1.5", "2|^1234", "3×10-|^3"])
    def test_a_doubtful_one_never_becomes_a_number(self, written, pattern):
        assert readings(written(pattern).rows[1][1].text) == {}


def test_xls_offsets_count_a_rare_character_twice():
    assert xls("𠮷田|^1").rows[1][1].text == "𠮷田"


def test_xlsx_cell_and_row_styles():
    book = openpyxl.Workbook()
    for _ in range(3):
        book.active.append([2, "a"])
    book.active["A1"].font = book.active.row_dimensions[2].font = Font(strike=True)
    book.active["B2"].font = Font(strike=False, bold=True)
    assert struck_cells(sheet_of(saved(book))) == {(1, 1), (2, 1)}


def test_xls_cell_styles_and_hidden_columns():
    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    sheet.write(0, 0, 2, xlwt.easyxf("font: struck_out on"))
    sheet.write(0, 3, 2)
    sheet.col(1).hidden, sheet.col(2).width, sheet.col(3).width = True, 0, 900
    found = sheet_of(saved(book))
    assert (struck_cells(found), found.hidden_columns) == ({(1, 1)}, {2, 3})


def test_ods_styles_of_cells_rows_and_columns():
    book, sheet = ods_book()
    narrow = style.Style(name="co1", family="table-column")
    narrow.addElement(style.TableColumnProperties(columnwidth="0cm"))
    book.automaticstyles.addElement(narrow)
    sheet.addElement(table.TableColumn(stylename=narrow))
    sheet.addElement(table.TableColumn(defaultcellstylename="ce1"))
    sheet.addElement(table.TableColumn(visibility="collapse", numbercolumnsrepeated=10**9))
    ods_row(sheet, "", "", "")
    ods_row(sheet, "ce1", "Default", "")
    ods_row(sheet, "", "Default", "", defaultcellstylename="Withdrawn")
    found = sheet_of(saved(book))
    assert (struck_cells(found), found.hidden_columns) == ({(1, 2), (2, 1), (3, 1), (3, 3)}, {1, 3})


def test_xlsx_columns_hidden_to_the_far_edge():
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, range(5))
        sheet.set_column("B:B", 0)
        sheet.set_column("D:XFD", None, None, {"hidden": True})
    assert sheet_of(out.getvalue()).hidden_columns == {2, 4, 5}


def sample(name):
    return sheet_of((INPUTS / "analysts" / name).read_bytes())


@pytest.mark.parametrize("name", ["ws_struck_part.xlsx", "ws_footnote.xlsx", "ws_inline_with_value.xlsx"])
def test_samples_that_mean_epc_2(name):
    assert [cell.text for cell in sample(name).rows[2].values()] == ["1", "Close valve", "E", "2", "0.4"]


def test_samples_with_a_struck_row_and_a_hidden_column():
    assert struck_cells(sample("ws_struck_row.xlsx")) == {(3, 4), (3, 5)}
    assert sample("ws_hidden_column2.xlsx").hidden_columns == {6}


def test_an_empty_result_in_a_calculated_xls_is_blank():
    sheet = sample("ws_blank_formula.xls")
    assert (5 in sheet.rows[2], sheet.rows[3][5].number, sheet.notes) == (False, 11, [])


def test_an_xls_that_may_never_have_been_calculated():
    book = xlwt.Workbook()
    book.add_sheet("S").write(0, 1, xlwt.Formula("1/4"))
    assert sheet_of(saved(book)).rows == {1: {2: UNCALCULATED}}
    book.owner, book.country_code = "Ann", 44
    sheet = sheet_of(saved(book))
    assert sheet.rows == {}
    assert sheet.notes[0].startswith("Formulas with an empty result were read as blank: B1.")
