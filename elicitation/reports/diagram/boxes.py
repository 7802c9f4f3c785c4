"""One task's box, and a plan."""

from collections.abc import Sequence

from elicitation.formatting import count_of
from elicitation.reports.diagram import marks
from elicitation.reports.diagram.marks import ROW, SMALL
from elicitation.reports.diagram.nodes import NO_METHOD, Node
from elicitation.reports.diagram.subject import Subject
from elicitation.runs import flags, lettering
from elicitation.runs.drawing import INK, MUTED
from elicitation.runs.shapes import FONT_SIZE, LINE_HEIGHT, WASH, WHITE, Area, Drawing

_PAD, _HEAD = 6, 19
_UNDER = 5  # for the bar, or the edge of the box behind
_MOST_LINES, _MOST_OF_A_REASON = 6, 3
_PLAN_SIZE, _PLAN_LINE = 11, 14
_ACCENT = "#22506e"


class Box:
    """A folded branch stands for all that is in it, and shows the worst of that."""

    def __init__(self, node: Node, width: float, is_folded: bool = False, is_top: bool = False) -> None:
        self.node, self.width, self.is_folded, self._is_top = node, width, is_folded, is_top
        room = width - 2 * _PAD
        self.heps = node.highest_heps if is_folded else node.heps
        self.severity = node.worst_severity if is_folded else node.severity
        code_room = room - (marks.CHIP + 2) * bool(self.severity)
        self._code = lettering.wrapped(node.code or "Goal", code_room, _PLAN_SIZE, is_bold=True)
        self._title = lettering.wrapped(node.title or "Untitled", room, FONT_SIZE, _MOST_LINES, is_top)
        self._notes = lettering.wrapped(self._screening(), room, SMALL, _MOST_OF_A_REASON)
        self.height = (
            _HEAD
            + (len(self._code) - 1) * ROW
            + len(self._title) * LINE_HEIGHT
            + (len(self._notes) + len(self.heps) + 2 * is_folded) * ROW
            + _PAD
        )
        self.room_taken = self.height + _UNDER * (is_folded or not node.children)

    def draw(self, drawing: Drawing, x: float, y: float, subject: Subject, reference: str = "", link: str = "") -> None:
        node, left, room = self.node, x + _PAD, self.width - 2 * _PAD
        if self.is_folded:
            drawing.rectangle(x + 4, y + 4, self.width - 1, self.height, fill=WHITE)
        elif not node.children:
            marks.bar(drawing, x, y + self.height + 3, self.width)
        fill = marks.SCREENED_WASH if node.is_screened_out else WASH if node.children else WHITE
        outline = {"width": 1.6, "colour": INK} if self._is_top else {}
        drawing.rectangle(x, y, self.width, self.height, fill=fill, is_dashed=node.is_screened_out, **outline)
        drawing.areas.append(Area(x, y, self.width, self.height, self._in_words(subject), link))
        if self.severity:
            marks.severity(drawing, x + self.width - marks.CHIP - 3, y + 3, self.severity)
        y = _write(drawing, left, y + 3, room, self._code, ROW, size=_PLAN_SIZE, is_bold=True) + _HEAD - ROW - 3
        ink = MUTED if node.is_screened_out else INK
        y = _write(drawing, left, y, room, self._title, LINE_HEIGHT, is_bold=self._is_top, colour=ink) + 2
        y = _write(drawing, left, y, room, self._notes, ROW, size=SMALL, colour=MUTED)
        if self.is_folded:
            count = count_of(len(node.leaves), "task")
            summary = f"Worst of {count}" if self.heps or self.severity else count
            y = _write(drawing, left, y, room, [summary], ROW, size=SMALL, colour=MUTED)
        labels = {each.name: each.label for each in subject.methods}
        for method in [each for each in (*labels, NO_METHOD) if each in self.heps]:
            marks.hep(drawing, left, y, room, method, labels.get(method, "HEP"), self.heps[method])
            y += ROW
        if self.is_folded:
            _write(drawing, left, y, room, [reference], ROW, size=SMALL, is_bold=True, colour=_ACCENT)

    def _screening(self) -> str:
        node = self.node
        if node.is_screened_out:
            return "Screened out" + f": {node.screened_out_because}" * bool(node.screened_out_because)
        screened = sum(each.is_screened_out for each in node.leaves) if self.is_folded else 0
        return f"{screened:,} screened out" * bool(screened)

    def _in_words(self, subject: Subject) -> str:
        """All of it, for a pointer that rests on it and for a screen reader."""
        parts, labels = [str(self.node), self._screening()], {each.name: each.long_label for each in subject.methods}
        if self.is_folded:
            parts.append(f"A branch of {count_of(len(self.node.leaves), 'task')}")
            parts.append("The worst in it" * bool(self.heps or self.severity))
        if severity := self.severity:
            rated = f"{severity.worst} {subject.severity_words[severity.worst - 1]}" if severity.worst else "not rated"
            parts.append(f"Severity: {rated}" + ", not all rated" * bool(severity.worst and severity.has_gaps))
            parts.append(f"Its risk is flagged ({flags.headings(severity.flags)})" * bool(severity.flags))
        for method, mark in self.heps.items():
            doubts = f", flagged ({flags.headings(mark.flags)})" * bool(mark.flags)
            gaps = ", with some missing" * (mark.has_gaps and mark.value is not None)
            parts.append(f"{labels.get(method, 'Any method')}: {marks.hep_in_short(mark).rstrip('*?')}{doubts}{gaps}")
        return "\n".join(filter(None, parts))


class Plan:
    """In what order, and when, the tasks under one are done."""

    def __init__(self, node: Node, width: float, most_lines: int) -> None:
        self._node, self._width = node, width
        self._heading = lettering.wrapped(f"Plan {node.code}", width, _PLAN_SIZE, is_bold=True)
        self._lines = lettering.wrapped(node.plan, width, _PLAN_SIZE, most_lines)
        self.is_whole = len(lettering.wrapped(node.plan, width, _PLAN_SIZE, most_lines + 1)) <= most_lines
        self.height = (len(self._heading) + len(self._lines)) * _PLAN_LINE + 6 if self._lines else 0

    def draw(self, drawing: Drawing, x: float, y: float) -> None:
        if self._lines:
            drawing.areas.append(Area(x, y, self._width, self.height, f"Plan {self._node.code}: {self._node.plan}"))
            style = {"size": _PLAN_SIZE, "colour": _ACCENT}
            room = max(lettering.width(line, _PLAN_SIZE) for line in self._lines)
            y = _write(drawing, x, y + 4, room, self._heading, _PLAN_LINE, is_bold=True, **style)
            _write(drawing, x, y, room, self._lines, _PLAN_LINE, **style)


def _write(
    drawing: Drawing, x: float, y: float, room: float, lines: Sequence[str], height: int, **style: object
) -> float:
    """Gives where the lines end."""
    for line in lines:
        y += height
        if lettering.reads_leftwards(line):
            drawing.write(x + room, y - 3, line, anchor="end", **style)
        else:
            drawing.write(x, y - 3, line, anchor="start", **style)
    return y
