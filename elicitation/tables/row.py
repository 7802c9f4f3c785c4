"""One row of a table, read a cell at a time."""

from collections.abc import Callable, Container, Iterable, Mapping
from functools import cached_property
from typing import TypeVar

from .cells import BLANK, Cell, Kind, is_dash
from .characters import normalise_code
from .codes import CodeColumn
from .faults import Fault, quoted
from .grid import Grid
from .quantities import NumberColumn, decimal_mark_of_file

T = TypeVar("T")

_YES = "yes y true t 1 x ✓ ✔ ☑ ☒ √ • ja oui si sí sim wahr vrai verdadero да 是"
_NO = "no n false f 0 ☐ ✗ ✘ nein nee nej non não falsch faux falso нет 否"
_TICKS, _CROSSES = frozenset("✓✔☑√"), frozenset("xX☒")
_ANSWERS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)


class Context:
    """What the rows of a table share: a doubtful cell is decided by the cells around it."""

    def __init__(self, grid: Grid, body: list[int]) -> None:
        self.grid, self.sheet, self.body = grid, grid.header.sheet, body
        self.faults: list[Fault] = []
        self.recorded: set[Fault] = set()
        self.dash_is_blank = {each.at for each in grid.columns if grid.roles[each.role].dash_is_blank}
        self._scaled = {each.at for each in grid.columns if grid.roles[each.role].heading_gives_scale}
        self._numbers: dict[int, NumberColumn] = {}
        self._codes: dict[int, CodeColumn] = {}

    def numbers(self, at: int) -> NumberColumn:
        if at not in self._numbers:
            heading, cells = self.grid.header.headings.get(at, ""), list(self._cells(at).values())
            self._numbers[at] = NumberColumn(
                heading, cells, self.sheet.separator, lambda: self._decimal_mark, self.grid.notes, at in self._scaled
            )
        return self._numbers[at]

    def codes(self, at: int) -> CodeColumn:
        if at not in self._codes:
            self._codes[at] = CodeColumn(self._cells(at), lambda: self._decimal_mark, self.grid.source)
        return self._codes[at]

    def _cells(self, at: int) -> dict[int, Cell]:
        rows = self.sheet.rows
        return {number: rows[number][at] for number in self.body if at in rows[number]}

    @cached_property
    def crosses_say_no(self) -> bool:
        """Alone, a cross marks what applies. Beside ticks it may mark what does not."""
        if not any(cell.text in _TICKS for number in self.body for cell in self.sheet.rows[number].values()):
            return False
        question, options = "The table has both ticks and crosses. What does a cross mean?", {"no": "No", "yes": "Yes"}
        return self.grid.source.ask("cross", question, options, lasting=True) != "yes"

    @cached_property
    def _decimal_mark(self) -> str | None:
        return decimal_mark_of_file(self.sheet)


class Row:
    """A blank cell or an absent column gives None. So does a bad cell, which also records a fault."""

    __slots__ = ("_context", "_given", "_positions", "number")

    def __init__(
        self, number: int, context: Context, positions: Mapping[str, int], given: Mapping[str, Cell] | None = None
    ) -> None:
        self.number = number
        self._context, self._positions, self._given = context, positions, given

    def part(self, positions: Mapping[str, int]) -> "Row":
        """The row as seen through other columns, where it holds several things side by side."""
        return Row(self.number, self._context, positions)

    def holding(self, **texts: str) -> "Row":
        """The row with these texts in place of its own, where a cell holds several things."""
        given = {**(self._given or {}), **{name: Cell(text) for name, text in texts.items()}}
        return Row(self.number, self._context, self._positions, given)

    def __repr__(self) -> str:
        return f"<Row {self.number}>"

    def text(self, name: str) -> str:
        """The cell's text, with "" in place of None."""
        return self._read(name, lambda cell: cell.text) or ""

    def loose_text(self, name: str) -> str:
        """For a cell that is only a hint: a broken one gives "" and no fault."""
        cell = self._cell(name)
        return "" if cell.kind is Kind.BROKEN else cell.text

    def number_in(self, name: str, low: float, high: float) -> float | None:
        return self._read(name, lambda cell: self._numbers(name).number(cell, low, high))

    def whole_number_in(self, name: str, low: float, high: float) -> int | None:
        return self._read(name, lambda cell: self._numbers(name).whole_number(cell, low, high))

    def yes_no(self, name: str) -> bool | None:
        if self._cell(name).text in _CROSSES and self._context.crosses_say_no:
            return False
        return self._read(name, _yes_no)

    def code(self, name: str, known: Container[str] = ()) -> str | None:
        """`known` has the codes that exist already, with dots, one of which a number may have been."""
        return self._read(name, lambda cell: self._context.codes(self._positions[name]).code(cell, self.number, known))

    def blank(self, name: str) -> bool:
        return not self._cell(name).text

    def has_any(self, names: Iterable[str]) -> bool:
        given = self._given or ()
        return any((name in self._positions or name in given) and not self.blank(name) for name in names)

    def place(self, name: str) -> int:
        """The column's position, or 0 if there is none."""
        return self._positions.get(name, 0)

    def merged_from_above(self, name: str) -> bool:
        return self._cell(name).filled

    def fault(self, name: str | None, message: str) -> None:
        """Records a fault of one cell, or with no name of the whole row, once however often it is found."""
        fault = Fault(message, self.number, name)
        if fault not in self._context.recorded:
            self._context.recorded.add(fault)
            self._context.faults.append(fault)

    def _numbers(self, name: str) -> NumberColumn:
        return self._context.numbers(self.place(name))

    def _cell(self, name: str) -> Cell:
        if self._given and name in self._given:
            return self._given[name]
        if (at := self._positions.get(name)) is None:
            return BLANK
        cell = self._context.sheet.rows[self.number].get(at, BLANK)
        return BLANK if cell.text and at in self._context.dash_is_blank and is_dash(cell) else cell

    def _read(self, name: str, convert: Callable[[Cell], T]) -> T | None:
        cell = self._cell(name)
        if cell.kind is Kind.BROKEN:
            self.fault(name, cell.text)
        elif cell.text:
            try:
                return convert(cell)
            except ValueError as error:
                self.fault(name, str(error))
        return None


def yes_or_no(text: str) -> bool | None:
    return _ANSWERS.get(normalise_code(text).casefold().removesuffix(".0"))


def _yes_no(cell: Cell) -> bool:
    answer = yes_or_no(cell.text)
    if answer is None:
        raise ValueError(f"{quoted(cell.text)} is neither yes nor no. Write yes or no.")
    return answer
