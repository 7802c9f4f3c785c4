import pytest

from elicitation.tables import Source, normalise_code

from .making import refusal, saved, values, workbook


def codes(*texts):
    return [code for code, *_ in values("\n".join(["task", *texts]))]


def test_normalise_code():
    assert normalise_code("\u200f ١–٢‑３−4\xa0") == "1-2-3-4"


@pytest.mark.parametrize("code", ["1-1", "1-1-1", "1.10", "1.2.10", "10-11-12", "007", "A-1", "GEN-01", "45292"])
def test_codes_stay_as_typed(code):
    assert codes(code) == [code]


@pytest.mark.parametrize(
    "text",
    [
        "1-Jan",
        "Jan-01",
        "01. Mär",
        "02.янв",
        "2024-01-02",
        "2024-01-02 00:00:00",
        "1/2/2024",
        "1/1/01",
        "01.02.2001",
        "1月2日",
    ],
)
def test_dates_are_refused(text):
    assert "Format the column as text" in refusal(f"task\n{text}")


def test_a_date_that_lost_its_format():
    assert refusal("task\n1\n45292").startswith("Row 3, column task: “45292” looks like a code that became a date")


def test_codes_written_as_numbers():
    assert codes("1.0", "2.0") == ["1", "2"]
    assert codes("1.0E+00", "1.2E+01", "1E2") == ["1", "12", "1E2"]
    assert "into a number" in refusal("task\n1.10E+00")
    assert codes("1.0", "1.1") == ["1.0", "1.1"]
    assert values("task;apoa\n1,2;0,5") == [("1.2", "", 0.5)]


def test_a_lost_zero_shows_in_the_order():
    assert refusal("task\n1.1\n1.9\n1.1\n1.11").startswith("Row 4, column task: “1.1” stands where 1.10 belongs")
    assert codes("1.9", "1.1", "1.2") == ["1.9", "1.1", "1.2"]  # the next expert starts again
    book = saved(workbook(S=[["task"], [1.9], [1.1]]))
    assert refusal(book).startswith("Row 3: A spreadsheet saves 1.10 as 1.1")
    for code in ("1.1", "1.10"):
        assert [each for each, *_ in values(Source(book, choices={"answer:code_3": code}))] == ["1.9", code]
