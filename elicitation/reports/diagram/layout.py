"""A sheet as lines and labels."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from elicitation.reports.diagram import marks
from elicitation.reports.diagram.boxes import Box, Plan
from elicitation.reports.diagram.nodes import Node
from elicitation.reports.diagram.sheets import BETWEEN_ROWS, GAP, INDENT, Column, Sheet, Size
from elicitation.reports.diagram.subject import Subject
from elicitation.runs import lettering
from elicitation.runs.drawing import INK, MUTED, WARNING
from elicitation.runs.shapes import LINE_HEIGHT, Drawing

_MARGIN, _BETWEEN_COLUMNS = 6, 12
_TRUNK = 12  # the room at the left for the line to a later row
_TOP_WIDTH, _WIDEST_PLAN = 320, 420
_MOST_OF_A_PLAN = 16  # lines
_FEWEST_ACROSS = 4  # on a sheet with room for them, so that its key and its plan have that width


@dataclass(frozen=True)
class Setting:
    """What differs between a page and a file."""

    size: Size
    refer: Callable[[Node], str]  # to where a folded branch is drawn
    link: Callable[[Node], str] = lambda node: ""
    heading: Sequence[tuple[str, str]] = ()  # lines, each "title", "note" or "warning"
    continued: str = ""


def drawn(subject: Subject, sheet: Sheet, setting: Setting, caption: str) -> Drawing:
    size = setting.size
    across = min(size.across, max(len(sheet.columns), _FEWEST_ACROSS))
    inner = _TRUNK + across * (size.column + _BETWEEN_COLUMNS) - _BETWEEN_COLUMNS
    drawing = Drawing(caption, inner + 2 * _MARGIN + 4)
    y = _heading(drawing, setting.heading, inner)
    rows = [sheet.columns[start : start + across] for start in range(0, len(sheet.columns), across)]
    top = Box(sheet.top, min(_TOP_WIDTH, inner), is_top=True)
    stem, y = _top(drawing, subject, top, y, inner, is_narrow=across == 1)
    for place, row in enumerate(rows):
        goes_on = place < len(rows) - 1 or bool(setting.continued)
        spare = (across - len(row)) * (size.column + _BETWEEN_COLUMNS) / 2 * (len(rows) == 1)
        y = _row(drawing, subject, setting, row, (_MARGIN + _TRUNK + spare, y), stem, goes_on)
        stem = _MARGIN
    if setting.continued:
        drawing.line((_MARGIN, y), (_MARGIN + _TRUNK - 4, y))
        drawing.write(_MARGIN + _TRUNK, y + 4, setting.continued, anchor="start", is_bold=True, size=11)
        y += LINE_HEIGHT
    boxes = [top, *(each.box for column in sheet.columns for each in column.placed)]
    drawing.height = round(marks.key(drawing, _MARGIN, y, inner, subject, boxes) + _MARGIN)
    return drawing


def _heading(drawing: Drawing, lines: Sequence[tuple[str, str]], width: float) -> float:
    y = _MARGIN
    for text, kind in lines:
        size, colour = {"title": (13, INK), "note": (11, MUTED), "warning": (11, WARNING)}[kind]
        for line in lettering.wrapped(text, width, size, 4, kind == "title"):
            y += size + 4
            drawing.write(_MARGIN, y - 4, line, anchor="start", size=size, colour=colour, is_bold=kind == "title")
    return y + 10 * bool(lines)


def _top(drawing: Drawing, subject: Subject, box: Box, y: float, inner: float, is_narrow: bool) -> tuple[float, float]:
    """Its box, with its plan beside the line that leads down. Gives where that line ends."""
    left = _MARGIN if is_narrow else _MARGIN + (inner + _TRUNK - box.width) / 2
    stem = _MARGIN if is_narrow else left + box.width / 2
    plan = Plan(box.node, min(_MARGIN + inner - stem - _TRUNK, _WIDEST_PLAN), _MOST_OF_A_PLAN)
    end = y + box.height + plan.height + 14
    if box.node.children:
        drawing.line((stem, y + box.height), (stem, end))
    box.draw(drawing, left, y, subject)
    plan.draw(drawing, stem + _TRUNK, y + box.height + 2)
    return stem, end


def _row(
    drawing: Drawing,
    subject: Subject,
    setting: Setting,
    row: Sequence[Column],
    at: tuple[float, float],
    stem: float,
    goes_on: bool,
) -> float:
    """Columns that hang from one line. Gives the height of the next such line."""
    (x, y), width, is_narrow = at, setting.size.column, setting.size.across == 1
    lefts = [x + place * (width + _BETWEEN_COLUMNS) for place in range(len(row))]
    drop = 0 if is_narrow else 12
    end = y + max(column.height for column in row) + (0 if is_narrow else BETWEEN_ROWS - GAP)
    if is_narrow:
        drawing.line((stem, y), (stem, y + 12), (x, y + 12))
    else:
        ends = [stem, *(left + width / 2 for left in lefts), *[_MARGIN] * goes_on]
        drawing.line((min(ends), y), (max(ends), y))
        for left in lefts:
            drawing.line((left + width / 2, y), (left + width / 2, y + drop))
    if goes_on:
        drawing.line((_MARGIN, y), (_MARGIN, end))
    for left, column in zip(lefts, row, strict=True):
        _column(drawing, subject, setting, column, left, y + drop)
    return end


def _column(drawing: Drawing, subject: Subject, setting: Setting, column: Column, x: float, y: float) -> None:
    reached: dict[int, float] = {}  # by level, how far down the line to its boxes has come
    for box, plan, level, top in column.placed:
        left = x + level * INDENT
        if level:
            rail, joint = left - INDENT / 2, y + top + 11
            drawing.line((rail, reached[level]), (rail, joint), (left, joint))
            reached[level] = joint
        reached[level + 1] = y + top + box.height
        reference = setting.refer(box.node) if box.is_folded else ""
        box.draw(drawing, left, y + top, subject, reference, setting.link(box.node))
        if plan:
            plan.draw(drawing, left + INDENT, y + top + box.room_taken)
