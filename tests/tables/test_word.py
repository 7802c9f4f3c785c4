import pytest

from elicitation.tables import TableError, limits
from elicitation.tables.columns import Vocabulary
from elicitation.tables.formats import read_document, read_sheets
from tests.tables.documents import (
    HIDDEN,
    LEGAL,
    LETTERED,
    RAISED,
    STRUCK,
    cell,
    definition,
    document,
    field,
    item,
    para,
    row,
    run,
    table,
    use,
)
from tests.tables.making import refusal, values, zipped

HEADER = ("Task", "Title", "APOA")
ACROSS, DOWN, ON_DOWN = '<w:gridSpan w:val="2"/>', '<w:vMerge w:val="restart"/>', "<w:vMerge/>"


def sheets(data):
    return read_sheets(data, "", Vocabulary([]), [])


def texts(sheet):
    return {number: {at: each.text for at, each in cells.items()} for number, cells in sheet.rows.items()}


def labels(*body, **parts):
    return [each.number and each.number.label for each in read_document(document(*body, **parts)).paragraphs]


def test_each_table_is_a_sheet_and_the_one_that_fits_is_read():
    data = document(
        para("Report"), table(("Issue", "Date"), ("A", "May")), para(), table(HEADER, ("1.10", "Shut", ".4"))
    )
    assert [sheet.name for sheet in sheets(data)] == ["Table 1", "Table 2"]
    assert values(data) == [("1.10", "Shut", 0.4)]


def test_merged_cells():
    data = document(
        table(
            HEADER,
            (cell("1", DOWN), cell("Shut", DOWN), "0.4"),
            (cell("", ON_DOWN), cell("unseen", ON_DOWN), "0.2"),
            ("2", cell("Drain", ACROSS)),
            row("Vent", "0.1", frame='<w:gridBefore w:val="1"/>'),
            (cell("3", ON_DOWN), cell("Lock", '<w:hMerge w:val="restart"/>'), cell("0.9", "<w:hMerge/>")),
        )
    )
    wanted = [("1", "Shut", 0.4), ("1", "Shut", 0.2), ("2", "Drain", None), (None, "Vent", 0.1), ("3", "Lock", None)]
    assert values(data) == wanted
    assert [sheets(data)[0].rows[number][1].filled for number in (2, 3)] == [False, True]


def test_a_number_across_two_columns_is_refused():
    assert "merged with a number" in refusal(document(table(HEADER, ("1", cell("0.4", ACROSS)))))


def test_a_border_dragged_in_one_row_leaves_its_values_under_their_headings():
    rows = (("Task", "Title", cell("APOA", ACROSS)), ("1", cell("Shut", ACROSS), "0.4"))
    assert values(document(table(*rows, widths=(900, 3000, 40, 900)))) == [("1", "Shut", 0.4)]


BOX = f"<w:txbxContent>{para('2')}</w:txbxContent>"
FORM = '<w:r><w:fldChar w:fldCharType="begin"><w:ffData>{}</w:ffData></w:fldChar></w:r>'
FORM += '<w:r><w:fldChar w:fldCharType="end"/></w:r>'
HALF = "<m:f><m:num><m:r><m:t>1</m:t></m:r></m:num><m:den><m:r><m:t>2</m:t></m:r></m:den></m:f>"


@pytest.mark.parametrize(
    ("content", "wanted", "note"),
    [
        (para("2") + para() + para("15"), "2\n15", ""),
        (para("2", "<w:r><w:br/></w:r>", "15"), "2\n15", ""),
        (para("1", "<w:r><w:noBreakHyphen/></w:r>", "2", "<w:r><w:softHyphen/></w:r>"), "1-2", ""),
        (para("2", place='<w:tabs><w:tab w:val="left" w:pos="9"/></w:tabs>'), "2", ""),
        (para(field("REF _Ref1", "1.2")), "1.2", ""),
        (para(field(field("REF a", "7"), "2")), "2", ""),
        (para(f'<w:fldSimple w:instr="SEQ 1">{run("2")}</w:fldSimple>'), "2", ""),
        (para(field("LISTNUM")), "\ufffd", "LISTNUM"),
        (para(f"<w:sdt><w:sdtPr/><w:sdtContent>{run('E')}</w:sdtContent></w:sdt>"), "E", ""),
        (f"<w:sdt><w:sdtContent>{cell('E')}</w:sdtContent></w:sdt>", "E", ""),
        (
            para(f"<w:sdt><w:sdtPr><w:showingPlcHdr/></w:sdtPr><w:sdtContent>{run('Pick')}</w:sdtContent></w:sdt>"),
            "",
            "",
        ),
        (para(FORM.format('<w:checkBox><w:default w:val="0"/><w:checked/></w:checkBox>')), "☑", ""),
        (para(FORM.format('<w:checkBox><w:default w:val="0"/></w:checkBox>')), "☐", ""),
        (
            para(
                FORM.format(
                    '<w:ddList><w:result w:val="1"/><w:listEntry w:val="D"/><w:listEntry w:val="E"/></w:ddList>'
                )
            ),
            "E",
            "",
        ),
        (para("<w:del><w:r><w:delText>1</w:delText></w:r></w:del>", f"<w:ins>{run('2')}</w:ins>"), "2", "Tracked"),
        (para(f"<w:moveFrom>{run('1')}</w:moveFrom><w:moveTo>{run('2')}</w:moveTo>"), "2", "Tracked"),
        (para("0.", place="<w:rPr><w:del/></w:rPr>") + para("4"), "0.4", "Tracked"),
        (para(run("1", f"<w:rPrChange><w:rPr>{STRUCK}</w:rPr></w:rPrChange>"), "2"), "12", ""),
        (para(run("1", HIDDEN), "2"), "2", "Hidden"),
        (para(run("1", '<w:vanish w:val="0"/>'), "2"), "12", ""),
        (para(run("1", STRUCK), "2"), "2", "“1” in B1"),
        (para(run("1", "<w:dstrike/>"), "2"), "2", "“1” in B1"),
        (para(run("1", '<w:rStyle w:val="Gone"/>'), "2"), "2", "“1” in B1"),
        (para("2", run("1", RAISED)), "2", "footnote"),
        (para("2", '<w:r><w:footnoteReference w:id="1"/></w:r>'), "2", "footnote"),
        (para("3×10", run("-3", RAISED)), "3×10^-3", ""),
        (para("3", '<w:r><w:sym w:font="Symbol" w:char="F0B4"/></w:r>', "10", run("-3", RAISED)), "3×10^-3", ""),
        (para(run("ü", '<w:rFonts w:ascii="Wingdings"/>')), "✓", ""),
        (para(f"<m:oMath>{HALF}</m:oMath>"), "1/2", ""),
        (
            para(
                f"<w:r><mc:AlternateContent><mc:Choice>{BOX}</mc:Choice><mc:Fallback>{BOX}</mc:Fallback>"
                "</mc:AlternateContent></w:r>"
            ),
            "2",
            "text box",
        ),
        (item("2") + item("15") + item(""), "2\n15", ""),
        (table(("2",), ("15",)) + para(), "2\n15", ""),
    ],
)
def test_a_cell_gives_what_word_shows(content, wanted, note):
    styles = (
        f'<w:style w:styleId="Old"><w:rPr>{STRUCK}</w:rPr></w:style>'
        '<w:style w:styleId="Gone"><w:basedOn w:val="Old"/></w:style>'
    )
    sheet = sheets(document(table(("EPC", content)), numbering=LEGAL, styles=styles))[0]
    assert texts(sheet)[1].get(2, "") == wanted
    assert note in " ".join(sheet.notes) and bool(note) == bool(sheet.notes)


def test_a_wholly_struck_cell_keeps_its_text():
    cells = sheets(document(table((para(run("2", STRUCK)) + para(run("15", STRUCK)), "3"))))[0].rows[1]
    assert [(each.text, each.struck) for each in cells.values()] == [("2\n15", True), ("3", False)]


def test_automatic_numbers_in_a_column_pass_over_deleted_rows_and_merged_cells():
    rows = (
        HEADER,
        (item(""), "Isolate", ""),
        row(item("", 1), "Gone", "0.9", frame="<w:del/>"),
        row(cell(item("", 1), DOWN), "Shut", "0.4", frame="<w:ins/>"),
        (cell(item("", 1), ON_DOWN), "Shut", "0.2"),
        (item("", 1), "Lock", ""),
    )
    data = document(table(*rows), numbering=LEGAL)
    assert values(data) == [("1", "Isolate", None), ("1.1", "Shut", 0.4), ("1.1", "Shut", 0.2), ("1.2", "Lock", None)]
    assert "deleted rows do not" in sheets(data)[0].notes[0]


def test_an_empty_item_in_a_column_of_lists_is_no_value():
    sheet = sheets(document(table(("a", item("17")), ("b", item(""))), numbering=LEGAL))[0]
    assert texts(sheet) == {1: {1: "a", 2: "17"}, 2: {1: "b"}}


def test_a_table_in_a_cell_is_a_sheet_and_never_the_cell_s_value():
    inner = table(HEADER, ("1", "Shut", "0.4")) + para()
    assert values(document(table((inner,)))) == [("1", "Shut", 0.4)]
    data = document(table(HEADER, ("1", "Shut", table(("0.4", "0.2")) + para())))
    assert "holds a table of its own, “Table 2”" in refusal(data)


def test_levels_start_again_under_each_item():
    body = [item("x", level) for level in (0, 1, 2, 2, 1, 0, 1, 2)]
    assert labels(*body, numbering=LETTERED) == ["1.", "a.", "i.", "ii.", "b.", "2.", "a.", "i."]
    assert labels(*body, numbering=LEGAL) == ["1.", "1.1", "1.1.1", "1.1.2", "1.2", "2.", "2.1", "2.1.1"]


def test_lists_of_one_definition_count_on_unless_restarted():
    body = [item("x", of=each) for each in (50, 50, 51, 52, 52, 0, 53)]
    numbering = LEGAL + use(51, 50) + use(52, 50, start=1) + use(53, 50, start=7)
    assert labels(*body, numbering=numbering) == ["1.", "2.", "3.", "1.", "2.", None, "7."]


def test_legal_numbers_a_level_that_never_restarts_and_a_skipped_level():
    levels = (("upperRoman", "%1"), ("lowerLetter", "%1.%2", "<w:isLgl/>", '<w:lvlRestart w:val="0"/>'))
    body = [item("x", level) for level in (0, 1, 0, 1)]
    assert labels(*body, numbering=definition(50, *levels) + use(50)) == ["I", "1.1", "II", "2.2"]
    assert labels(item("x"), item("x", 2), item("x", 1), numbering=LEGAL) == ["1.", "1.1.1", "1.2"]


def test_numbers_that_come_from_styles():
    levels = (("decimal", "%1", '<w:pStyle w:val="Op"/>'), ("decimal", "%1.%2", '<w:pStyle w:val="Sub"/>'))
    styles = (
        '<w:style w:styleId="Op"><w:pPr><w:numPr><w:numId w:val="50"/></w:numPr></w:pPr></w:style>'
        '<w:style w:styleId="Sub"><w:basedOn w:val="Op"/></w:style>'
        '<w:style w:styleId="Bold"><w:basedOn w:val="Sub"/></w:style>'
    )
    linked = '<w:abstractNum w:abstractNumId="51"><w:numStyleLink w:val="Op"/></w:abstractNum>'
    body = [*(para("x", style=style) for style in ("Op", "Sub", "Bold")), item("x", of=51)]
    numbering = linked + definition(50, *levels) + use(50) + use(51)
    assert labels(*body, numbering=numbering, styles=styles) == ["1", "1.1", "1.2", "2"]


def test_deleted_and_hidden_items_take_no_number_but_empty_ones_do():
    deleted = item("<w:del><w:r><w:delText>x</w:delText></w:r></w:del>", mark="<w:del/>")
    body = (item("x"), deleted, item(run("x", HIDDEN), mark=HIDDEN), item("x"), item(""), item("x"))
    assert labels(*body, numbering=LEGAL) == ["1.", "2.", "4."]


@pytest.mark.parametrize(
    ("limit", "value", "body", "cause"),
    [
        ("MAX_BYTES", 1000, table(HEADER), "MB"),
        ("MAX_UNPACKED_BYTES", 100_000, table(HEADER), "once unpacked"),
        ("MAX_SHEETS", 2, table(HEADER) * 3, "2 tables"),
        ("MAX_CELLS", 20, table(*[("", "", "")] * 7), "20 cells"),
        ("MAX_CELLS", 20, para("x") * 21, "20 cells"),
        ("MAX_ROWS", 5, table(*[("",)] * 110), "5 rows"),
        ("MAX_COLUMNS", 1000, table((cell("x", '<w:gridSpan w:val="99999999"/>'),)), "1,000 columns"),
        ("MAX_COLUMNS", 1000, table(HEADER, ("1", para("x" * 20_000) * 2)), "32,767 characters"),
    ],
    ids=range(8),
)
def test_the_limits_hold(monkeypatch, limit, value, body, cause):
    monkeypatch.setattr(limits, limit, value)
    assert cause in refusal(document(body))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (zipped({"word/document.xml": '<!DOCTYPE d [<!ENTITY a "b">]><d>&a;</d>'}), "damaged"),
        (zipped({"word/document.xml": "<tbl>" * 150 + "</tbl>" * 150}), "damaged"),
        (document(table(HEADER))[:-200], "save it as .docx"),
        (document(para('<w:r><w:fldChar w:fldCharType="begin"/></w:r>'), table(HEADER)), "damaged"),
        (document(para("Prose")), "no table in it"),
        (b"{\\rtf1\\ansi task}", "(.rtf). Open it in Word and save it as .docx"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + "WordDocument\0".encode("utf-16-le"), "(.doc). Open it in Word"),
    ],
    ids=range(7),
)
def test_what_cannot_be_read_says_why(data, cause):
    with pytest.raises(TableError) as caught:
        sheets(data)
    assert cause in str(caught.value)


def test_a_worksheet_in_a_document(api):
    rows = (
        ("Task", "Title", "GTT", "EPC", "APOA"),
        (cell(item(""), DOWN), cell("Shut", DOWN), cell("E", DOWN), para(run("1", STRUCK), "2"), "0.4"),
        (*[cell("", ON_DOWN)] * 3, para("15", run("a", RAISED)), "0.5"),
    )
    api.upload(document(para("Assessment"), table(*rows), numbering=LEGAL))
    [task] = api.results()["tasks"]
    assert (task["code"], task["heart"]["hep"]) == ("1", pytest.approx(0.02 * (10 * 0.4 + 1) * (2 * 0.5 + 1)))
