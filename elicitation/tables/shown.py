"""How a file was read, and what is still to be chosen, as plain values for a page, a reply or a terminal."""

from dataclasses import dataclass, field

from .cells import Cell, Kind
from .faults import Question
from .grid import Grid
from .source import Source

_ROWS_ABOVE, _ROWS_BELOW, _LONGEST = 8, 6, 80


@dataclass(frozen=True)
class Option:
    value: str
    label: str


@dataclass(frozen=True)
class ShownQuestion:
    choice: str
    text: str
    options: list[Option]
    answer: str | None


@dataclass(frozen=True)
class ShownColumn:
    letter: str
    heading: str
    role: str
    label: str


@dataclass(frozen=True)
class ShownRow:
    number: int
    kind: str  # title, heading or data
    cells: list[str]  # one for each column; a title's are just those that it has


@dataclass
class Layout:
    choices: dict[str, str]  # those in force, whether given now or remembered
    remembered: bool
    sheets: list[Option]
    code_page: str
    sheet: str = ""
    heading_row: int | None = None
    heading_rows: int | None = None
    turned: bool = False
    columns: list[ShownColumn] = field(default_factory=list)
    rows: list[ShownRow] = field(default_factory=list)
    roles: list[Option] = field(default_factory=list)


def questions_of(source: Source) -> list[ShownQuestion]:
    """The open ones first."""

    def shown(question: Question) -> ShownQuestion:
        options = [Option(*each) for each in question.options]
        return ShownQuestion(question.choice, str(question), options, source.answer_to(question))

    return sorted(map(shown, source.questions.values()), key=lambda each: each.answer is not None)


def layout_of(source: Source) -> Layout:
    sheets = [Option(*each) for each in source.sheets.items()]
    layout = Layout(source.in_force, bool(source.recalled), sheets, source.code_page)
    layout.turned = source.chosen("turned") == "yes"
    if grid := source.grid:
        header = grid.header
        layout.sheet, layout.heading_row, layout.heading_rows = header.sheet.name, header.top, header.depth
        layout.columns = [
            ShownColumn(each.letter, each.heading, each.role, str(grid.roles[each.role])) for each in grid.columns
        ]
        layout.rows = _first_rows(grid)
        layout.roles = [Option(name, str(role)) for name, role in grid.roles.items()]
    return layout


def _first_rows(grid: Grid) -> list[ShownRow]:
    header, rows = grid.header, grid.header.sheet.rows

    def across(number: int, kind: str) -> ShownRow:
        return ShownRow(number, kind, [_short(rows[number].get(column.at)) for column in grid.columns])

    above = sorted(number for number in rows if number < header.top)[-_ROWS_ABOVE:]
    return [
        *(ShownRow(number, "title", [_short(cell) for _, cell in sorted(rows[number].items())]) for number in above),
        *(across(number, "heading") for number in range(header.top, header.row + 1)),
        *(across(number, "data") for number in grid.body[:_ROWS_BELOW]),
    ]


def _short(cell: Cell | None) -> str:
    text = "" if cell is None else "(cannot be read)" if cell.kind is Kind.BROKEN else cell.text
    return text if len(text) <= _LONGEST else f"{text[: _LONGEST - 1]}…"
