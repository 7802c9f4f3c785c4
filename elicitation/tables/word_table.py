"""Makes a sheet of one table in a .docx."""

from dataclasses import dataclass, field

from . import limits
from .cells import BLANK, text_cell
from .rich_text import PLAIN, Dropped, Run, read_runs
from .sheets import Sheet
from .spans import Span, holder_of, place
from .word_grid import columns_of_borders
from .word_numbering import Number
from .word_text import TRACKED
from .word_xml import is_on, whole
from .xml_stream import Attributes


@dataclass
class WordSheet(Sheet):
    # By row and column, the paragraphs of a cell that holds a list, with the numbers that are no part of its value.
    lists: dict[tuple[int, int], list[tuple[Number | None, str]]] = field(default_factory=dict)
    is_nested: bool = False  # it stands in another table's cell

    def extend(self, other: Sheet) -> None:
        super().extend(other)
        if isinstance(other, WordSheet):
            shift = max(self.rows) - max(other.rows)
            self.lists |= {(row + shift, at): each for (row, at), each in other.lists.items()}


@dataclass(slots=True)
class _Box:
    """A cell as the file has it."""

    start: int = 0  # its left grid line
    width: int = 1
    merged_down: bool = False  # it starts or continues a merge
    continues_down: bool = False
    continues_across: bool = False
    deleted: bool = False
    runs: list[Run] = field(default_factory=list)
    length: int = 0
    number: Number | None = None  # of its first paragraph that has one
    starts: list[tuple[Number | None, int]] = field(default_factory=list)  # each paragraph's number and first run
    inner_table: str = ""


class TableReader:
    def __init__(self, sheet: WordSheet) -> None:
        self.sheet = sheet
        self.remarks: dict[str, None] = {}
        self._widths: list[int] = []
        self._rows: list[list[_Box]] = []
        self._row: list[_Box] = []
        self._box = _Box()
        self._next_line = 0
        self._row_deleted = False
        self._merging: set[int] = set()  # the left grid lines of the merges in the row above

    @property
    def is_shown(self) -> bool:
        """Of the open cell. Word does not number what it does not show."""
        box = self._box
        return not (self._row_deleted or box.deleted or box.continues_down or box.continues_across)

    def start(self, path: list[str], attributes: Attributes) -> bool:
        """Whether the element belongs to the table's frame, and not to its text."""
        name, box = path[-1], self._box
        if name == "tr":
            self._row, self._next_line, self._row_deleted = [], 0, False
        elif name == "tc":
            self.sheet.budget.spend(1)
            self._box = _Box()
        elif name == "gridCol":
            self._widths.append(whole(attributes, "w"))
            self._check_width(len(self._widths))
        elif name == "gridBefore":
            self._next_line = max(0, whole(attributes))
        elif name == "gridSpan":
            box.width = max(1, whole(attributes))
        elif name == "vMerge":
            box.merged_down = True
            # With no merge open above it, a cell that claims to continue one stands alone.
            box.continues_down = attributes.get("val") != "restart" and self._next_line in self._merging
        elif name == "hMerge":
            box.continues_across = attributes.get("val") != "restart" and bool(self._row)
        elif name in ("cellIns", "cellDel") or (path[-2] == "trPr" and name in ("ins", "del")):
            self.remarks[TRACKED] = None
            box.deleted |= name == "cellDel"
            self._row_deleted |= name == "del"
        elif name == "hidden" and path[-2] == "trPr" and is_on(attributes):
            self.sheet.hidden_rows.add(len(self._rows) + 1)
        else:
            return False
        return True

    def end(self, path: list[str]) -> bool:
        name, box = path[-1], self._box
        if name == "tc":
            box.start = self._next_line
            self._next_line += box.width
            self._check_width(self._next_line)
            if box.continues_across:
                self._row[-1].width += box.width
            else:
                self._row.append(box)
        elif name == "tr" and not self._row_deleted:
            self._rows.append(self._row)
            self._merging = {each.start for each in self._row if each.merged_down}
            if len(self._rows) > limits.MAX_ROWS + limits.MAX_TITLE_ROWS + 1:
                raise limits.too_many_rows()
        return name in ("tc", "tr") or path[-2] == "trPr"

    def add(self, runs: list[Run], number: Number | None) -> None:
        box = self._box
        if not self.is_shown or box.length > limits.MAX_CELL_LENGTH:
            return
        has_text = any(run.text.strip() for run in runs)
        box.number = box.number or number
        if has_text:
            box.starts.append((number, len(box.runs)))
            box.runs += [Run("\n"), *runs] if box.runs else runs
            box.length += sum(len(run.text) for run in runs)

    def add_table(self, inner: "TableReader") -> None:
        """A table of one column is a list of values. Any other cannot be told as one cell's text."""
        if any(len(row) > 1 or (row and row[0].inner_table) for row in inner._rows):
            self._box.inner_table = inner.sheet.name if inner.sheet.rows else self._box.inner_table
        else:
            self.remarks |= inner.remarks
            for row in filter(None, inner._rows):
                self.add(row[0].runs, None)

    def finish(self) -> None:
        shapes = {(*(box.start for box in row), row[-1].start + row[-1].width) for row in self._rows if row}
        column_at = columns_of_borders(shapes, self._widths)
        # In a column of lists, an item with no text is a leftover, and its number is no value.
        listing = {column_at[box.start] for row in self._rows for box in row if box.number and box.runs}
        spans: list[Span] = []
        latest: dict[int, Span] = {}
        dropped = Dropped()
        for number, row in enumerate(self._rows, 1):
            for box in row:
                if box.continues_down:
                    latest[box.start].bottom = number
                    continue
                left, right = column_at[box.start], column_at[box.start + box.width] - 1
                cell = BLANK
                if box.inner_table:
                    cell = holder_of(box.inner_table)
                elif box.runs:
                    reading = read_runs(box.runs, PLAIN)
                    dropped.add(number, left, reading)
                    cell = reading.cell
                    if box.number:
                        self.sheet.lists[number, left] = _paragraphs(box, cell.struck)
                elif box.number and left not in listing:
                    cell = text_cell(box.number.label.strip("()[].:"))
                spans.append(Span(number, left, number, right, cell))
                latest[box.start] = spans[-1]
        place(self.sheet, spans)
        self.sheet.notes += [*self.remarks, *dropped.notes()]

    @staticmethod
    def _check_width(columns: int) -> None:
        if columns > limits.MAX_COLUMNS:
            raise limits.too_many_columns()


def _paragraphs(box: _Box, all_struck: bool) -> list[tuple[Number | None, str]]:
    ends = [start for _, start in box.starts[1:]] + [len(box.runs)]
    cells = [read_runs(box.runs[start:end], PLAIN).cell for (_, start), end in zip(box.starts, ends, strict=True)]
    return [
        (number, cell.text)
        for (number, _), cell in zip(box.starts, cells, strict=True)
        if all_struck or not cell.struck
    ]
