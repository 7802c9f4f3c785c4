"""Finds the header of a sheet among its title rows. A header takes one row or two."""

import hashlib
import heapq
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from .cells import BLANK, Cells, Kind
from .columns import Vocabulary, heading_key
from .limits import MAX_TITLE_ROWS
from .numerals import readings
from .sheets import Sheet


@dataclass(frozen=True)
class Header:
    sheet: Sheet
    vocabulary: Vocabulary
    top: int
    row: int  # its last

    @property
    def depth(self) -> int:
        return 1 + (self.top < self.row)

    @cached_property
    def parts(self) -> dict[int, tuple[str, str]]:
        """By position: the heading of the column's group, if any, and its own."""
        lower = _texts(self.sheet.rows[self.row])
        upper = _texts(self.sheet.rows[self.top]) if self.depth > 1 else {}
        parts, group = {}, ""
        for at in sorted(upper | lower):
            own = lower.get(at) or upper[at]
            if at in upper:
                group = upper[at] if upper[at] != own else ""
            parts[at] = group, own
        return parts

    @cached_property
    def headings(self) -> dict[int, str]:
        return {at: f"{group} {own}".strip() for at, (group, own) in self.parts.items()}

    @cached_property
    def names(self) -> dict[int, str]:
        """Of the recognised columns, by position."""
        name_of = self.vocabulary.name_of
        found = {
            at: name_of(self.headings[at]) or (name_of(own) if group else None)
            for at, (group, own) in self.parts.items()
        }
        return {at: name for at, name in found.items() if name}

    @property
    def complete(self) -> bool:
        return set(self.vocabulary.required) <= set(self.names.values())

    @property
    def fit(self) -> tuple[bool, int]:
        return self.complete, len(set(self.names.values()))

    @property
    def has_rows(self) -> bool:
        return max(self.sheet.rows) > self.row

    @property
    def digest(self) -> str:
        keys = [(at, heading_key(heading)) for at, heading in self.headings.items()]
        return hashlib.sha256(repr(keys).encode()).hexdigest()


def _texts(cells: Cells) -> dict[int, str]:
    return {at: cell.text for at, cell in cells.items() if cell.kind is not Kind.BROKEN}


def top_rows(sheet: Sheet) -> list[int]:
    return heapq.nsmallest(MAX_TITLE_ROWS + 1, sheet.rows)


def find_header(sheet: Sheet, vocabulary: Vocabulary) -> Header | None:
    """The row near the top that names the most columns; of equals, the widest and then the first."""
    candidates = [Header(sheet, vocabulary, row, row) for row in top_rows(sheet)]
    # The count leads, so that a title such as “Task” cannot stand in for a header that lacks that column.
    best = max(candidates, key=lambda each: (each.fit[::-1], _width(sheet, each.row)), default=None)
    if best and best.names and _has_row_above(best):
        return Header(sheet, vocabulary, best.row - 1, best.row)
    return best and with_row_below(best)


def _width(sheet: Sheet, row: int) -> int:
    """A blank corner counts."""
    own, below = sheet.rows[row].keys(), sheet.rows.get(row + 1, {}).keys()
    return len(own) + (len(own) > 1 and below - own == {1})


def with_row_below(header: Header) -> Header:
    """The header and the next row, if that is plainly no data: it lacks what every first row needs."""
    rows, vocabulary = header.sheet.rows, header.vocabulary
    upper, lower = rows[header.row], rows.get(header.row + 1, {})
    own = {at: cell for at, cell in lower.items() if not cell.filled}
    both = Header(header.sheet, vocabulary, header.row, header.row + 1)
    needed = [at for at, name in header.names.items() if name in vocabulary.required]
    if not (own and needed and both.has_rows):
        return header
    if any(at in own and at not in vocabulary.match({at: own[at]}) for at in needed):
        return header
    fills_a_gap = bool(own.keys() - upper.keys())
    if any(at in own for at in needed):  # such as “Task” over “No.” and “Name”
        return both if fills_a_gap and len(vocabulary.match(own)) > 1 else header
    are_words = not any(readings(cell.text) for cell in own.values())
    are_units = all(cell.text[0] in "([" for cell in own.values())
    is_merged = any(lower.get(at, BLANK).filled for at in needed)
    return both if fills_a_gap or is_merged or are_units or (are_words and vocabulary.match(own)) else header


def _has_row_above(header: Header) -> bool:
    """Whether the row above heads groups of columns, or columns that this row leaves blank. A title does neither."""
    rows, vocabulary = header.sheet.rows, header.vocabulary
    upper, lower = rows.get(header.row - 1, {}), rows[header.row]
    if not upper or looks_like_header(rows.get(header.row - 2, {}), vocabulary):
        return False
    if any(cell.filled for cell in lower.values()):
        return True
    only_above = vocabulary.match({at: cell for at, cell in upper.items() if at not in lower})
    if only_above and len(upper) > 1:
        return True
    counts = Counter(heading_key(cell.text) for cell in lower.values())
    repeated = {at for at, cell in lower.items() if counts[heading_key(cell.text)] > 1}
    return len(repeated & upper.keys()) > 1


def looks_like_header(cells: Cells, vocabulary: Vocabulary) -> bool:
    if any(cell.text[0].isdigit() for cell in cells.values()):
        return False  # true of nearly every row, and far quicker than matching
    names = set(vocabulary.match(cells).values())
    return len(names) >= 2 and len(names) > len(cells) / 2 and set(vocabulary.required) <= names
