"""One cell, whatever format it came from."""

import math
import re
from enum import IntEnum, auto
from functools import lru_cache
from typing import NamedTuple

from .characters import storable, tidy
from .faults import quoted
from .guard import ERROR_VALUE, unguard
from .limits import MAX_CELL_LENGTH


class Kind(IntEnum):
    TEXT = auto()
    NUMBER = auto()
    DATE = auto()
    BROKEN = auto()


class Cell(NamedTuple):
    text: str  # for a broken cell, the cause and the cure
    kind: Kind = Kind.TEXT
    number: float | None = None
    filled: bool = False  # copied down from the top of a merged range
    struck: bool = False  # all of it is struck through


Cells = dict[int, Cell]  # one row, by column from 1

BLANK = Cell("")
UNCALCULATED = Cell(
    "The cell holds a formula whose result was not saved. Open the file in a spreadsheet, "
    "recalculate it and save it as .xlsx, or type the value.",
    Kind.BROKEN,
)
_TOO_LONG = Cell(f"The cell has more than {MAX_CELL_LENGTH:,} characters. Shorten it.", Kind.BROKEN)
_DASHES = {"-", "--", "---", "–", "—", "−", "‒", "－", "n/a", "n.a.", "n.a", "not applicable"}
_DITTOS = {*'"“”„〃″»↑', "''", "’’", ",,", '-"-', "-”-", "-//-", "do.", "-do-", "- do -", "(do)"}
_DITTOS |= {
    form.format(words) for words in ("ditto", "idem", "as above", "same as above") for form in ("{}", "{}.", "({})")
}
# How other programs keep a spreadsheet from reading a code as a number.
_TEXT_FORMULA = re.compile(r'="([^"]*)"')


def error_cell(shown: str) -> Cell:
    message = f"The cell shows the error {quoted(tidy(shown))}. Correct its formula, or type the value."
    return Cell(message, Kind.BROKEN)


def text_cell(raw: str) -> Cell:
    if len(raw) > MAX_CELL_LENGTH:
        return _TOO_LONG
    return _short_text_cell(raw) if len(raw) < 50 else _text_cell(raw)


def _text_cell(raw: str) -> Cell:
    if (original := unguard(raw)) != raw:
        return Cell(storable(original))
    text = tidy(raw)
    if ERROR_VALUE.fullmatch(text):
        return error_cell(text)
    if wrapped := _TEXT_FORMULA.fullmatch(text):
        return Cell(wrapped[1].strip())
    return Cell(unguard(text))


# Most cells repeat a few short values; sharing them saves both time and memory.
_short_text_cell = lru_cache(maxsize=4096)(_text_cell)


@lru_cache(maxsize=4096)
def number_cell(value: float, decimals: int = 0, digits: int = 1, percent: bool = False) -> Cell:
    """A number, whose text keeps the zeros that its format adds (1.10, 007) but is never rounded."""
    if not math.isfinite(value):
        return error_cell("#NUM!")
    if percent:
        return Cell(f"{value * 100:.15g}%", Kind.NUMBER, value)
    text = f"{value:.15g}"  # all the digits that a spreadsheet shows
    if "e" not in text:
        whole, _, fraction = text.partition(".")
        text = whole.zfill(digits) + (f".{fraction.ljust(decimals, '0')}" if fraction else "")
    return Cell(text, Kind.NUMBER, value)


def is_dash(cell: Cell) -> bool:
    """What people write to show that they left a cell blank on purpose."""
    return cell.text.casefold() in _DASHES


def is_ditto(text: str) -> bool:
    return text.casefold() in _DITTOS


def is_ditto_mark(text: str) -> bool:
    """Unlike a word, it cannot be a name."""
    return is_ditto(text) and not any(map(str.isalpha, text))


def truth_cell(value: bool) -> Cell:
    return Cell("TRUE" if value else "FALSE")
