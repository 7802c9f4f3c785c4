"""Sheets held sparsely, so that a stray far-away cell costs no more than any other."""

from dataclasses import dataclass, field
from itertools import dropwhile

from openpyxl.utils import get_column_letter

from . import limits
from .cells import Cell, Cells, Kind

_TOP_OF_TURNED = 5
_MERGED_ACROSS = Cell(
    "The cell is merged with a number to its left. Unmerge them and give each column its own value.",
    Kind.BROKEN,
)


@dataclass
class Budget:
    """Counts the cells of a whole file, because merges and repeats let a small file describe a vast one."""

    spent: int = 0

    def spend(self, cells: int) -> None:
        self.spent += cells
        if self.spent > limits.MAX_CELLS:
            raise limits.over(f"{limits.MAX_CELLS:,} cells")


@dataclass
class Sheet:
    name: str = ""
    hidden: bool = False
    budget: Budget = field(default_factory=Budget)
    rows: dict[int, Cells] = field(default_factory=dict)  # by the number that a spreadsheet shows
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)  # what its format's reader left out, shown if this sheet is read
    prose: list[str] = field(default_factory=list)  # in a document, the paragraphs between it and the next tables
    # Only text has these: its separator, and each row's count of cells, blank ones too.
    separator: str = ""
    widths: dict[int, int] = field(default_factory=dict)

    def put(self, row: int, column: int, cell: Cell) -> None:
        if not cell.text:
            return
        self.budget.spend(1)
        if row not in self.rows:
            if len(self.rows) > limits.MAX_ROWS + limits.MAX_TITLE_ROWS:
                raise limits.too_many_rows()
            self.rows[row] = {}
        cells = self.rows[row]
        cells[column] = cell
        if len(cells) > limits.MAX_COLUMNS:
            raise limits.too_many_columns()

    def has_room_for(self, cells: int) -> bool:
        """Whether one more row of that many stays within the limits of a sheet."""
        return cells <= limits.MAX_COLUMNS and len(self.rows) <= limits.MAX_ROWS

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        """Fills a merged range down from its first cell. Call it once every cell has been put."""
        first = self.rows.get(top, {}).get(left)
        if first is None:
            return
        right = min(right, left + limits.MAX_COLUMNS)
        self.budget.spend(max(0, bottom - top) * max(1, right - left) + max(0, right - left))
        filled = first._replace(filled=True)
        for row in range(top, bottom + 1):
            if row > top:
                self.put(row, left, filled)
            for column in range(left + 1, right + 1):
                # LibreOffice keeps the values that a merge hides; the user no longer sees them.
                self.rows[row].pop(column, None)
                if first.kind is Kind.NUMBER:
                    self.put(row, column, _MERGED_ACROSS._replace(filled=row > top))

    def extend(self, other: "Sheet") -> None:
        """Puts the other's rows below its own."""
        shift = max(self.rows) + 1 - min(other.rows)
        self.rows |= {number + shift: cells for number, cells in other.rows.items()}
        self.hidden_rows |= {number + shift for number in other.hidden_rows if number in other.rows}
        self.hidden_columns |= other.hidden_columns
        self.notes += [f"{other.name}: {note}" for note in other.notes]
        self.prose += other.prose

    def turned(self, top_only: bool = False) -> "Sheet":
        """Its columns as rows, without its titles. `top_only` gives just enough to look for headings in."""
        numbers = list(dropwhile(lambda number: len(self.rows[number]) < 2, sorted(self.rows))) or sorted(self.rows)
        turned = Sheet(self.name, notes=self.notes, separator=self.separator, hidden_rows=self.hidden_columns)
        turned.prose = self.prose
        for place, number in enumerate(numbers[: limits.MAX_COLUMNS] if top_only else numbers, 1):
            if number in self.hidden_rows:
                turned.hidden_columns.add(place)
            for at, cell in self.rows[number].items():
                if not (top_only and at > _TOP_OF_TURNED):
                    turned.put(at, place, cell._replace(filled=False) if cell.filled else cell)
        return turned


def letter(position: int) -> str:
    return get_column_letter(position) if 1 <= position <= 16_384 else str(position)


def is_merge_filler(cell: Cell) -> bool:
    return cell.text is _MERGED_ACROSS.text
