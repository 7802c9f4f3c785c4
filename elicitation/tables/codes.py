"""Reads a column of codes such as 1-2 and 1.10, which spreadsheets like to turn into dates and numbers."""

import re
from collections.abc import Callable, Container
from itertools import groupby

from .cells import Cell, Kind
from .characters import normalise_code
from .faults import quoted
from .source import Source

_CURE = "Format the column as text, then type the code again."
_ENGLISH_MONTH = (
    r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?"
    r"|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)"
)
_MONTH = (
    rf"(?:{_ENGLISH_MONTH}|januar|janv|februar|febr|mars|ma[ij]|mei|ju[nl]i|okt(?:ober)?|de[zs](?:ember)?"
    r"|jän|mär|märz|mrz|mrt|f[eé]vr?|avr|juin|juil|août|déc|ene|abr|ago|dic|gen|mag|giu|lug|set|ott|out"
    r"|sty|lut|kwi|cze|lip|sie|wrz|paź|lis|gru|янв|фев|мар|апр|май|июн|июл|авг|сен|окт|ноя|дек)\.?"
)
_DAY, _YEAR = r"(?:0?[1-9]|[12]\d|3[01])", r"(?:19|20)\d\d"
_DATE = re.compile(
    rf"(?:\d{{1,4}}[-./ ]*{_MONTH}(?:[-./ ]+\d{{2,4}})?"  # 01-Jan, 1. Feb 2024
    # Month first in English only, since GEN-01 and SET-02 are likelier to be real codes.
    rf"|{_ENGLISH_MONTH}(?:[-./ ]\d\d| \d\d?,? {_YEAR})"  # Jan-01, Jan 2, 2024
    rf"|{_YEAR}[-./] ?{_DAY}[-./] ?{_DAY}\.?"
    rf"|{_DAY}[-./] ?{_DAY}[-./] ?{_YEAR}"
    rf"|{_DAY}/{_DAY}(?:/\d\d)?"
    r"|(?:\d+[年년] ?)?\d+[月월] ?\d+[日일])"
    r"(?:[ T]\d\d?:\d\d.*)?",
    re.I,
)
_DAY_COUNTS = range(36_526, 51_136)  # the years 2000 to 2039, as a date shows once its format is removed
_WHOLE = re.compile(r"\d+\.0+")
_DECIMAL_COMMA = re.compile(r"\d+,\d+")
_EXPONENT = re.compile(r"\d(?:[.,]\d+)?[eE]\+0\d")
_SMALL = re.compile(r"\d\d?(?!\d)")


class CodeColumn:
    def __init__(self, cells: dict[int, Cell], mark_of_file: Callable[[], str | None], source: Source) -> None:
        self._mark_of_file, self._source = mark_of_file, source
        plain = {cell: self._plain(cell) for cell in set(cells.values()) if cell.kind is not Kind.BROKEN}
        codes = {row: plain[cell] for row, cell in cells.items() if cell in plain}
        distinct = set(codes.values())
        # Programs that take the column for numbers write 1.0, 2.0. Beside 1.1, a 1.0 may be meant.
        self._all_whole = all(_WHOLE.fullmatch(code) for code in distinct)
        self._has_small_codes = any(_SMALL.match(code) for code in distinct)
        self._lost_zero: set[int] = set()
        # By row: the first row of its run, and whether the order of the rows casts doubt on it.
        self._unsure: dict[int, tuple[int, bool]] = {}

        # A spreadsheet stores 1.10 as 1.1. Only the order of the rows still tells: 1.9, 1.1, 1.11.
        runs = [(code, list(rows)) for code, rows in groupby(codes, key=codes.__getitem__)]
        for index, (code, rows) in enumerate(runs):
            stem, _, last = code.partition(".")
            if not (len(last) == 1 and last.isdecimal() and stem.isdecimal()) or f"{code}0" in distinct:
                continue
            before = runs[index - 1][0] if index else ""
            following = runs[index + 1][0] if index + 1 < len(runs) else ""
            is_next = before.split(".")[:2] == [stem, str(int(last) * 10 - 1)]
            if is_next and (following == f"{code}1" or following.startswith(f"{code}0.")):
                self._lost_zero.update(rows)
            elif following == f"{stem}.{int(last) + 1}" or following.startswith(f"{code}."):
                continue
            elif is_next or (cells[rows[0]].kind is Kind.NUMBER and before != f"{stem}.{int(last) - 1}"):
                self._unsure |= dict.fromkeys(rows, (rows[0], is_next))

    def code(self, cell: Cell, row: int, known: Container[str] = ()) -> str:
        """Raises ValueError with the cause and the cure."""
        code = self._plain(cell)
        if cell.kind is Kind.DATE or _DATE.fullmatch(code):
            raise ValueError(f"The spreadsheet turned this code into a date, {quoted(cell.text)}. {_CURE}")
        if self._has_small_codes and len(code) == 5 and code.isdecimal() and int(code) in _DAY_COUNTS:
            raise ValueError(f"{quoted(code)} looks like a code that became a date, then a number. {_CURE}")
        if _EXPONENT.fullmatch(code):
            value = float(code.replace(",", "."))
            if not value.is_integer():  # 1.10E+00 may have been 1.1 or 1.10
                raise ValueError(f"The spreadsheet turned this code into a number, {quoted(code)}. {_CURE}")
            return str(int(value))
        if row in self._lost_zero:
            raise ValueError(f"{quoted(code)} stands where {code}0 belongs: it has lost its zero. {_CURE}")
        first, is_next = self._unsure.get(row, (0, False))
        if is_next or (first and f"{code}0" in known):
            clue = "it stands where that belongs" if is_next else "the project has that code"
            text = f"A spreadsheet saves {code}0 as {code}, and {clue}. Which is this?"
            options = {each: each for each in (f"{code}0", code)}
            return self._source.ask(f"code_{first}", text, options, row=first) or f"{code}0"
        return code.partition(".")[0] if self._all_whole else code

    def _plain(self, cell: Cell) -> str:
        code = normalise_code(cell.text).removeprefix("'")
        if _DECIMAL_COMMA.fullmatch(code) and self._mark_of_file() == ",":
            return code.replace(",", ".")
        return code
