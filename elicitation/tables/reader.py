"""From an upload to a table: the one way in."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from elicitation.formatting import listed

from . import dittos, layout, legends, summaries, unseen
from .columns import IGNORE, OTHER, Column, Vocabulary
from .faults import Fault, TableError, quoted
from .grid import Grid
from .placing import place
from .row import Context, Row
from .source import Source


@dataclass
class Table:
    grid: Grid
    rows: list[Row]
    columns: list[str]  # the roles that were found, in the file's order
    other_columns: list[str]  # the headings, as typed, of the columns that were kept or else of those ignored
    notes: list[str]  # reading a cell may add to these, so show them last
    faults: list[Fault]

    @property
    def source(self) -> Source:
        return self.grid.source

    @property
    def remarks(self) -> list[str]:
        """The notes, and the columns that were ignored."""
        ignored = (column.heading for column in self.grid.having(IGNORE) if column.heading)
        return [*self.notes, *(f"The column {quoted(heading)} was ignored." for heading in ignored)]

    def raise_faults(self) -> None:
        """A question that is still open counts as one."""
        if found := [*self.faults, *self.source.unanswered]:
            raise TableError(sorted(dict.fromkeys(found), key=lambda fault: fault.row or 0))


def read_table(
    data: Source | bytes | str,
    columns: Sequence[Column],
    *,
    filename: str = "",
    keep_other_columns: bool = False,
    recognise: Callable[[str], str | None] | None = None,
    assign: Callable[[Grid], None] | None = None,
) -> Table:
    """Reads a file, or text pasted from a spreadsheet.

    A column's role is what the user chose, or what its heading names among `columns` or to `recognise`. `assign` may
    then change the guesses, or ask, by what the columns hold.

    Raises TableError if the file or its layout cannot be trusted, or needs a choice. Faults in single cells come to
    light as the rows are read, so call `raise_faults` before using what they gave.
    """
    source = Source.of(data)
    source.name = filename or source.name
    vocabulary = Vocabulary([Column(OTHER), *columns] if keep_other_columns else columns, recognise)
    notes: list[str] = []
    faults: list[Fault] = []
    header = place(source, vocabulary, notes)
    source.grid = grid = Grid(source, header, layout.body_rows(header, source, faults, notes), notes)
    source.require_answers()
    grid.take_choices()
    grid.check_which_way()
    if OTHER in grid.roles:
        legends.settle_key_rows(grid)
    faults += layout.overlong_rows(header, grid.body)
    if not faults:  # cells in the wrong columns would only bring needless questions
        _settle(grid, assign)
    source.require_answers()
    if faults := layout.role_faults(grid) or faults or layout.unheaded_faults(grid):
        raise TableError(faults)
    return _table(grid)


def _settle(grid: Grid, assign: Callable[[Grid], None] | None) -> None:
    if OTHER in grid.roles:
        summaries.settle_serial_columns(grid)
    if assign:
        assign(grid)
    if layout.role_faults(grid):
        return
    dittos.settle(grid)
    summaries.settle_summary_columns(grid)
    unseen.settle_hidden_columns(grid)
    unseen.settle_struck_cells(grid)
    summaries.settle_summary_rows(grid)


def _table(grid: Grid) -> Table:
    sheet, notes = grid.header.sheet, grid.notes
    if unheaded := [column.letter for column in grid.having(IGNORE) if not column.heading]:
        notes.append(f"Ignored columns that have no heading: {listed(unheaded)}.")
    read = [column for column in grid.columns if column.role != IGNORE]
    positions = {column.at for column in read}
    body = [number for number in grid.body if not positions.isdisjoint(sheet.rows[number])]
    if hidden := [number for number in body if number in sheet.hidden_rows]:
        notes.append(f"Hidden or filtered rows were read like the rest: {listed(hidden)}.")
    context = Context(grid, body)
    by_name = {column.name if column.role == OTHER else column.role: column.at for column in reversed(read)}
    others = grid.having(OTHER if OTHER in grid.roles else IGNORE)
    return Table(
        grid,
        [Row(number, context, by_name) for number in body],
        list(dict.fromkeys(column.role for column in read if column.role != OTHER)),
        [column.name for column in others if column.heading],
        notes,
        context.faults,
    )
