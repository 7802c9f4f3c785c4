import csv
import io
import random
import zipfile

import numpy as np
import openpyxl
import pytest

from elicitation.tables import Column, Formula, Sheet, read_table, tidy, workbook_writer, write_csv, write_workbook

from .making import values


def test_the_bytes():
    data = write_csv(["task", "=x"], [["1.10", -0.5], ["é, b", None], [True, np.float64(0.1) + 0.2]])
    assert data == '\ufefftask,\'=x\r\n1.10,-0.5\r\n"é, b",\r\nyes,0.30000000000000004\r\n'.encode()


@pytest.mark.parametrize(
    "text", ["=1+1", "+1", "-20 °C", "@SUM(A1)", "\t=1", "\r=1", " =1 ", "＝1", "'=1", "''-", '="1"', "#N/A"]
)
def test_formulas_are_neutralised_and_come_back(text):
    data = write_csv(["task", "title"], [["1", text]])
    assert list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))[1][1].startswith("'")
    assert values(data) == [("1", text, None)]


def test_no_formula_appears_where_semicolons_separate():
    assert write_csv(["title"], [["a;=1+1"]]).endswith(b"a;'=1+1\r\n")


def test_any_tidy_text_and_any_number_come_back():
    chance = random.Random(4)
    texts = [tidy("".join(chance.choices("''\"\"=+-@,;|\t\n #a1é关", k=chance.randint(1, 8)))) for _ in range(5000)]
    rows = [["1", text, chance.choice([chance.random(), chance.random() ** 50])] for text in texts]
    assert values(write_csv(["task", "title", "apoa"], rows)) == [tuple(row) for row in rows]


def test_three_decimals_come_back():
    table = read_table(write_csv(["a", "b"], [[1.125, "2,5"]]), [Column("a"), Column("b")])
    assert table.rows[0].number_in("a", 0, 10_000) == 1.125


def test_a_workbook_gives_back_every_kind_of_cell(monkeypatch):
    monkeypatch.setattr(workbook_writer, "_ROWS_AT_ONCE", 2)
    texts = [" <r>a & b</r> ", "<r>x</r>", "=1+1", "two\nlines", "关闭", "007"]
    rows = [*([text, 0.1 * number] for number, text in enumerate(texts)), [True, Formula("=B3*2", 0.2)], [None, 3]]
    data = write_workbook([Sheet("One", ["Text", "HEP"], rows, ["HEP"]), Sheet("Two", ["Empty"], [])])
    for shows_values, calculated in ((True, 0.2), (False, "=B3*2")):
        page, empty = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=shows_values)
        found = list(page.values)
        assert [row[0] for row in found] == ["Text", *texts, "yes", None] and list(empty.values) == [("Empty",)]
        assert [row[1] for row in found[1:]] == pytest.approx([0, 0.1, 0.2, 0.3, 0.4, 0.5, calculated, 3])
        assert (page["A4"].data_type, page["A4"].number_format, page["B4"].number_format) == ("s", "@", "0.00E+00")


def test_a_workbook_codes_what_xml_cannot_carry_and_says_where_it_ends(monkeypatch):
    monkeypatch.setattr(workbook_writer, "_MOST_ROWS", 2)
    data = write_workbook([Sheet("One", ["Text"], [["a\x0bb _x0041_"], ["second"], ["third"]])])
    xml = zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml").decode()
    assert "a_x000B_b _x005F_x0041_" in xml and "The rest is left out" in xml and "third" not in xml
    with pytest.raises(ValueError, match="nan"):
        write_workbook([Sheet("One", ["HEP"], [[float("nan")]])])
