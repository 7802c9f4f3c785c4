"""One row of a table, read a cell at a time."""

from collections.abc import Callable, Container, Mapping
from functools import cached_property
from typing import Any, TypeVar

from . import limits
from .cells import BLANK, Cell, Cells, Kind, is_dash
from .characters import normalise_code
from .codes import CodeColumn
from .faults import Fault, quoted
from .grid import Grid
from .quantities import NumberColumn, decimal_mark_of_file

T = TypeVar("T")
_BROKEN = Kind.BROKEN  # looking a member up takes longer than reading a cell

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
        self._scaled = {each.at for each in grid.columns if grid.roles[each.role].heading_gives_scale}
        self._numbers: dict[int, NumberColumn] = {}
        self._codes: dict[int, CodeColumn] = {}
        self.numbers_read: dict[tuple[object, ...], Any] = {}  # a column repeats the same few texts
        self.rows = self._without_dashes({each.at for each in grid.columns if grid.roles[each.role].dash_is_blank})

    def _without_dashes(self, columns: set[int]) -> Mapping[int, Cells]:
        rows = dict(self.sheet.rows)
        for column in (each for each in self.grid.columns if each.at in columns):
            dashes = {text for text in column.distinct if is_dash(Cell(text))}
            for number, cell in column.cells.items() if dashes else ():
                if cell.text in dashes:
                    rows[number] = {at: own for at, own in rows[number].items() if at != column.at}
        return rows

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

    __slots__ = ("_cells", "_context", "_given", "_positions", "number")

    def __init__(
        self, number: int, context: Context, positions: Mapping[str, int], given: Mapping[str, Cell] | None = None
    ) -> None:
        self.number = number
        self._context, self._positions, self._given = context, positions, given
        self._cells = context.rows[number]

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
        # The commonest call of all, which is why it takes the short way.
        cell = self._cell(name) if self._given else self._cells.get(self._positions.get(name, 0), BLANK)
        if cell.kind is not _BROKEN:
            return cell.text
        self.fault(name, cell.text)
        return ""

    def loose_text(self, name: str) -> str:
        """For a cell that is only a hint: a broken one gives "" and no fault."""
        cell = self._cell(name)
        return "" if cell.kind is _BROKEN else cell.text

    def number_in(self, name: str, low: float, high: float) -> float | None:
        return self._number(name, NumberColumn.number, low, high)

    def whole_number_in(self, name: str, low: float, high: float) -> int | None:
        return self._number(name, NumberColumn.whole_number, low, high)

    def yes_no(self, name: str) -> bool | None:
        if self._cell(name).text in _CROSSES and self._context.crosses_say_no:
            return False
        return self._read(name, _yes_no)

    def code(self, name: str, known: Container[str] = ()) -> str | None:
        """`known` has the codes that exist already, with dots, one of which a number may have been."""
        return self._read(name, lambda cell: self._context.codes(self._positions[name]).code(cell, self.number, known))

    def blank(self, name: str) -> bool:
        return not self._cell(name).text if self._given else self._positions.get(name) not in self._cells

    def not_blank(self) -> set[str]:
        """The names of the cells that hold anything."""
        cells = self._cells
        names = {name for name, at in self._positions.items() if at in cells}
        if given := self._given:
            return {name for name in (*names, *given) if name not in given or given[name].text}
        return names

    def repeats(self, above: "Row", name: str) -> bool:
        """Whether that is the row just above, and has the same cell."""
        return above.number + 1 == self.number and above._cell(name) == self._cell(name)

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

    def _number(
        self, name: str, convert: Callable[[NumberColumn, Cell, float, float], T], low: float, high: float
    ) -> T | None:
        at, read = self._positions.get(name, 0), self._context.numbers_read
        cell = self._cell(name) if self._given else self._cells.get(at, BLANK)
        if not cell.text:
            return None
        value: T | None = read.get(key := (at, cell, convert, low, high))
        if value is None:
            if len(read) > limits.MAX_REMEMBERED:
                read.clear()
            value = read[key] = self._read(name, lambda cell: convert(self._context.numbers(at), cell, low, high))
        return value

    def _cell(self, name: str) -> Cell:
        if self._given and name in self._given:
            return self._given[name]
        return self._cells.get(self._positions.get(name, 0), BLANK)

    def _read(self, name: str, convert: Callable[[Cell], T]) -> T | None:
        cell = self._cell(name)
        if cell.kind is _BROKEN:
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
