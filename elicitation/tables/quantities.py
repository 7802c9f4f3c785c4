"""Reads a column of numbers, settling what one cell leaves open by its heading, its file and its range."""

import math
import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import cached_property

from .cells import Cell, Kind
from .characters import normalise_code
from .faults import quoted
from .numerals import ambiguous, not_a_number, readings
from .sheets import Sheet

_PERCENT = re.compile(r"%|(?<![a-z])(?:per ?cent(?:age)?|pct)(?![a-z])", re.I)
_FACTOR = re.compile(
    r"[(\[][^()\[\]]*(?:[x×*/] ?10|10 ?[\^⁻]|\de[+-]?\d|per (?:\d|thousand|million|mille)|‰|\bppm\b|\blog)",
    re.I,
)
_SCALE = re.compile(r"[(\[ ]\s*[01] ?(?:-|to|\.\.) ?(\d+)\s*(?:[)\]]|$)")
# Unlike 1.2, which may be a code, and 3,15, which may be a list.
_SURELY_A_NUMBER = re.compile(r"-?0[.,]\d|.*\d(?: ?%|[eE][+-]?\d+)$")


def decimal_mark_of_file(sheet: Sheet) -> str | None:
    texts = {cell.text for cells in sheet.rows.values() for cell in cells.values() if cell.kind is Kind.TEXT}
    marks = _marks(text for text in texts if len(text) < 30 and _SURELY_A_NUMBER.match(text))
    if marks and sheet.separator == ",":
        marks.add(".")  # so that one “0,5” in a note cannot turn 1.125 into a thousand
    return marks.pop() if len(marks) == 1 else None


def _marks(texts: Iterable[str]) -> set[str]:
    """The decimal marks of the texts that can be read in only one way."""
    return {mark for values in map(readings, texts) if len(values) == 1 for mark in values}


class NumberColumn:
    """Its methods raise ValueError with the cause and the cure."""

    def __init__(
        self,
        heading: str,
        cells: list[Cell],
        separator: str,
        mark_of_file: Callable[[], str | None],
        notes: list[str],
        may_have_factor: bool = True,
    ) -> None:
        self._separator = separator
        self._heading, self._cells, self._mark_of_file, self._notes = heading, cells, mark_of_file, notes
        plain = normalise_code(heading)
        self._in_percent = bool(_PERCENT.search(plain))
        self._has_factor = may_have_factor and bool(_FACTOR.search(plain))
        self._top_of_scale = int(scale[1]) if (scale := _SCALE.search(plain)) else -math.inf

    def number(self, cell: Cell, low: float, high: float) -> float:
        value = self._value(cell, low, high)
        if not low <= value <= high:
            raise ValueError(f"{quoted(cell.text)} is out of range. Give a number {_span(low, high)}.")
        return value

    def whole_number(self, cell: Cell, low: float, high: float) -> int:
        if cell.kind is Kind.TEXT and not readings(cell.text):
            raise ValueError(f"{quoted(cell.text)} is not a number. Give a whole number {_span(low, high)}.")
        value = self._value(cell, low, high)
        if not value.is_integer() or _has_percent_sign(cell):
            raise ValueError(f"{quoted(cell.text)} is not a whole number. Give one {_span(low, high)}.")
        if not low <= value <= high:
            raise ValueError(f"{quoted(cell.text)} is out of range. Give a whole number {_span(low, high)}.")
        return int(value)

    def _value(self, cell: Cell, low: float, high: float) -> float:
        if cell.kind is Kind.DATE:
            raise ValueError(
                f"The spreadsheet turned this cell into a date or time ({cell.text}). "
                "Format the column as numbers, then type the value again."
            )
        any_scale = math.isinf(low) and math.isinf(high)  # so “Dust (ppm)” can be read as it stands
        if (self._has_factor and not any_scale) or (self._top_of_scale > high and not self._in_percent):
            raise ValueError(
                f"The heading {quoted(self._heading)} gives another scale. "
                f"Give plain numbers {_span(low, high)}, and correct the heading."
            )
        if self._in_percent and high <= 1 and not _has_percent_sign(cell):
            return self._percentage(cell, low, high)
        return self._as_written(cell, low, high)

    def _as_written(self, cell: Cell, low: float, high: float) -> float:
        if cell.number is not None:
            # A formula may leave 3.0000000000000004 where the user sees 3.
            shown = float(f"{cell.number:.15g}")
            return shown if shown.is_integer() else cell.number
        by_mark = readings(cell.text)
        values = set(by_mark.values())
        if not values:
            raise ValueError(not_a_number(cell.text))
        if len(values) == 1:
            return values.pop()
        if self._mark:
            return by_mark[self._mark]
        if self._separator == "," and "." in cell.text:
            return by_mark["."]  # where the decimal mark is a comma, spreadsheets separate with semicolons
        possible = [value for value in values if low <= value <= high]
        if len(possible) > 1:
            raise ValueError(ambiguous(cell.text))
        return possible[0] if possible else by_mark["."]

    def _percentage(self, cell: Cell, low: float, high: float) -> float:
        """A bare number under a heading such as “Share (%)”, where a proportion is wanted."""
        value = self._as_written(cell, low * 100, high * 100)
        if 0 < abs(value) <= 1 and not self._plainly_percentages:
            raise ValueError(
                f"Under the heading {quoted(self._heading)}, {quoted(cell.text)} could mean {value:g}% or "
                f"{value * 100:g}%. Write the % sign in the cell, or take the unit out of the heading."
            )
        note = f"Read the numbers under {quoted(self._heading)} as percentages."
        if note not in self._notes:
            self._notes.append(note)
        return float(Decimal(repr(value)).scaleb(-2))

    @cached_property
    def _plainly_percentages(self) -> bool:
        """Some bare numbers are too large for proportions, and none looks like one."""
        bare = [readings(cell.text) for cell in set(self._cells) if not _has_percent_sign(cell)]
        sizes = [min(map(abs, values.values())) for values in bare if values]
        return any(size > 1 for size in sizes) and not any(0 < size < 1 for size in sizes)

    @cached_property
    def _mark(self) -> str | None:
        marks = _marks({cell.text for cell in self._cells if cell.kind is Kind.TEXT})
        if not marks:
            return self._mark_of_file()
        return marks.pop() if len(marks) == 1 else None


def _has_percent_sign(cell: Cell) -> bool:
    return "%" in normalise_code(cell.text)


def _span(low: float, high: float) -> str:
    if math.isinf(high):
        return "of any size" if math.isinf(low) else f"of {low:.15g} or more"
    return f"of {high:.15g} or less" if math.isinf(low) else f"from {low:.15g} to {high:.15g}"
