"""Shares a branch out among sheets that can be read.

A sheet has one task at its top and those under it side by side, each at the head of a column that holds its own
branch. A branch that would not fit in a column is folded, and gets a sheet of its own. Where the rows of columns
outgrow a sheet, they go on to the next.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from elicitation.reports.diagram.boxes import Box, Plan
from elicitation.reports.diagram.nodes import Node

GAP, INDENT = 9, 10
BETWEEN_ROWS = 26
_LONG = 400
_DEEPEST = 3  # levels under the head of a column
_MOST_OF_A_PLAN = 8  # lines, in a column


class Size(NamedTuple):
    across: int  # columns
    column: int  # the width of each
    tallest_column: int
    tallest: int  # of all its rows together


PAPER = Size(4, 180, 720, 720)  # A4 upright, at which its print is about 7 points
SCREEN = Size(6, 176, 1800, 2400)


class Placed(NamedTuple):
    box: Box
    plan: Plan | None
    level: int
    top: float


class Column:
    def __init__(self, head: Node, width: float, is_folded: bool) -> None:
        self.head, self.is_folded = head, is_folded
        self.placed: list[Placed] = []
        self.height = 0.0
        self._place(head, width, 0)

    def _place(self, node: Node, width: float, level: int) -> None:
        box = Box(node, width - level * INDENT, self.is_folded)
        is_open = bool(node.children) and not self.is_folded
        plan = Plan(node, box.width - INDENT, _MOST_OF_A_PLAN) if node.plan and not self.is_folded else None
        self.placed.append(Placed(box, plan, level, self.height))
        self.height += box.room_taken + (plan.height if plan else 0) + GAP
        for child in node.children * is_open:
            self._place(child, width, level + 1)


@dataclass(frozen=True)
class Sheet:
    number: int
    top: Node
    columns: list[Column]
    part: int  # of those with the same top
    parts: int
    comes_from: int | None  # the sheet on which its top is folded


def of(top: Node, size: Size) -> list[Sheet]:
    """Each is followed by the rest of its parts, and then by its branches."""
    found: list[Sheet] = []

    def add(node: Node, comes_from: int | None) -> None:
        parts = list(_parts(_columns(node, size), size))
        own = [Sheet(len(found) + at, node, part, at, len(parts), comes_from) for at, part in enumerate(parts, 1)]
        found.extend(own)
        for sheet in own:
            for column in sheet.columns:
                if column.is_folded:
                    add(column.head, sheet.number)

    add(top, None)
    return found


def _columns(top: Node, size: Size) -> list[Column]:
    """Where most branches are folded, so are the long ones of the rest, which leaves an overview."""
    columns = [_column(child, size) for child in top.children]
    if 2 * sum(each.is_folded for each in columns) <= sum(bool(child.children) for child in top.children):
        return columns
    return [
        Column(each.head, size.column, is_folded=True) if each.head.children and each.height > _LONG else each
        for each in columns
    ]


def _column(head: Node, size: Size) -> Column:
    # No box is lower than 40, which spares laying out what cannot fit.
    if head.depth <= _DEEPEST and len(head.leaves) * 40 <= size.tallest_column:
        column = Column(head, size.column, is_folded=False)
        has_whole_plans = all(each.plan.is_whole for each in column.placed if each.plan and each.box.node.children)
        if not head.children or (column.height <= size.tallest_column and has_whole_plans):
            return column
    return Column(head, size.column, is_folded=True)


def _parts(columns: list[Column], size: Size) -> Iterator[list[Column]]:
    part: list[Column] = []
    taken = 0.0
    for start in range(0, len(columns), size.across):
        row = columns[start : start + size.across]
        height = max(column.height for column in row)
        if part and taken + height > size.tallest:
            yield part
            part, taken = [], 0
        part, taken = part + row, taken + height + BETWEEN_ROWS
    yield part
