"""A fault tree, top down. What does not fit on one sheet continues on another, behind a transfer triangle."""

import math
from collections import Counter
from itertools import groupby

from elicitation.formatting import rounded
from elicitation.methods.scenarios.inputs import outline
from elicitation.methods.scenarios.inputs.outline import Outline
from elicitation.methods.scenarios.results import ByMethod, Gate, Leaf
from elicitation.runs.drawing import MUTED
from elicitation.runs.lettering import wrapped
from elicitation.runs.shapes import FONT_SIZE, LINE_HEIGHT, WASH, WHITE, Drawing, arc

_COLUMNS, _LEVELS, _STACK = 5, 4, 6  # the most on a sheet; a stack is a column of leaves
_COLUMN, _BOX, _MARGIN = 182, 158, 4
_UNDER_A_GATE, _UNDER_A_LEAF = 70, 42


def sheets(nodes: Outline, by: ByMethod | None) -> list[Drawing]:
    """With the figures of one method, if the scenario has any."""
    figures = by.of_nodes if by else {}
    inputs = {at: outline.inputs_of(nodes, at) for at, node in enumerate(nodes) if node.is_gate}
    stands = Counter(node.id for node in nodes)
    tops, found = [0], []
    for top in tops:  # each sheet may add further ones
        found.append(_Sheet(nodes, inputs, figures, stands, tops, top).drawing)
    for number, (sheet, top) in enumerate(zip(found, tops, strict=True), 1):
        sheet.caption = "Fault tree" if len(found) == 1 else f"Fault tree, sheet {number}: {nodes[top].name}"
    return found


class _Sheet:
    def __init__(
        self,
        nodes: Outline,
        inputs: dict[int, list[int]],
        figures: dict[str, Gate | Leaf],
        stands: Counter[str],
        tops: list[int],
        top: int,
    ) -> None:
        self._nodes, self._inputs, self._figures, self._stands, self._tops = nodes, inputs, figures, stands, tops
        self._opened = [top]
        self._choose_gates(top)
        shown = [top, *(each for gate in self._opened for each in inputs[gate])]
        self._texts = {at: wrapped(nodes[at].caption, _BOX - 8, FONT_SIZE, 4) for at in shown}
        self._box_height = (max(map(len, self._texts.values())) + bool(figures)) * LINE_HEIGHT + 12
        self.drawing = Drawing("", self._width(top) * _COLUMN + 2 * _MARGIN)
        self._draw_gate(top, _MARGIN, _MARGIN)

    def _choose_gates(self, top: int) -> None:
        """Opens as many gates as fit, the highest first, then stacks the leaves no deeper than it must."""
        self._stack = max(_STACK, math.ceil(len(self._inputs[top]) / _COLUMNS))
        for gate in self._opened:
            for each in self._inputs[gate]:
                if each in self._inputs and self._nodes[each].depth - self._nodes[top].depth < _LEVELS:
                    self._opened.append(each)
                    if self._width(top) > _COLUMNS:
                        self._opened.pop()
        self._stack = 1
        while self._width(top) > _COLUMNS:
            self._stack += 1

    def _groups(self, gate: int) -> list[list[int]]:
        """A gate's inputs in order: each opened gate alone, and the rest in stacks."""
        groups = []
        for is_opened, run in groupby(self._inputs[gate], self._opened.__contains__):
            members, size = list(run), 1 if is_opened else self._stack
            groups += [members[start : start + size] for start in range(0, len(members), size)]
        return groups

    def _width(self, at: int) -> int:
        return max(sum(self._width(group[0]) for group in self._groups(at)), 1) if at in self._opened else 1

    def _draw_gate(self, gate: int, left: float, y: float) -> float:
        """Draws it with all below it, and gives its middle."""
        drawing, below, drops = self.drawing, y + self._box_height + _UNDER_A_GATE, []
        middle = left + _COLUMN / 2
        for group in self._groups(gate):
            is_opened = group[0] in self._opened
            x = self._draw_gate(group[0], left, below) if is_opened else self._draw_stack(group, left, below)
            drawing.line((x, below - 14), (x, below))
            drops.append(x)
            left += self._width(group[0]) * _COLUMN
        if len(drops) > 1:
            middle = (drops[0] + drops[-1]) / 2
        elif drops and self._inputs[gate][0] in self._opened:
            middle = drops[0]
        foot = self._draw_box(gate, middle, y)
        if drops:
            drawing.line((middle, foot), (middle, below - 14))
            drawing.line((min(drops[0], middle), below - 14), (max(drops[-1], middle), below - 14))
        kind, base = self._nodes[gate].kind, foot + 43
        if kind == "and":
            shape = [(middle + 19, base), *arc((middle, base - 16), (19, 19), 0, 180), (middle - 19, base)]
        else:
            sides = arc((middle - 19, base), (38, 40.4), 0, 60) + arc((middle + 19, base), (38, 40.4), 120, 180)
            shape = sides + arc((middle, base), (19, 6), 180, 0)
        drawing.line(*shape, fill=WASH)
        drawing.write(middle, base - 11, kind.upper(), is_bold=True, size=11)
        return middle

    def _draw_stack(self, group: list[int], left: float, y: float) -> float:
        """Gives where the line from the gate meets it."""
        middle, rail, pitch = left + _COLUMN / 2, left + 3, self._box_height + _UNDER_A_LEAF
        for row, at in enumerate(group):
            self._draw_leaf(at, middle, y + row * pitch)
        if len(group) == 1:
            return middle
        for row in range(len(group)):
            level = y + row * pitch + self._box_height / 2
            self.drawing.line((rail, max(level - pitch, y)), (rail, level), (middle - _BOX / 2, level))
        return rail

    def _draw_leaf(self, at: int, x: float, y: float) -> None:
        drawing, node = self.drawing, self._nodes[at]
        foot = self._draw_box(at, x, y)
        drawing.line((x, foot), (x, foot + 7))
        note = ["repeated"] if self._stands[node.id] > 1 else []
        if node.is_gate:
            self._tops.append(at)
            note = [f"sheet {len(self._tops)}"]
        if node.is_gate or node.kind == "scenario":
            drawing.line((x, foot + 7), (x + 13, foot + 29), (x - 13, foot + 29), fill=WASH)
        else:
            drawing.line(*arc((x, foot + 18), (11, 11), 0, 360), fill=WHITE)
        if node.dependence != "zero":
            note = [node.dependence, "dependence"]
        for row, text in enumerate(note):
            drawing.write(x + 16, foot + 28 - 6 * len(note) + 12 * row, text, anchor="start", size=11, colour=MUTED)

    def _draw_box(self, at: int, x: float, y: float) -> float:
        """Gives its foot."""
        drawing, node, foot = self.drawing, self._nodes[at], y + self._box_height
        left, right = x - _BOX / 2, x + _BOX / 2
        drawing.line((left, y), (right, y), (right, foot), (left, foot), fill=WASH if node.is_gate else WHITE)
        for row, text in enumerate(self._texts[at], 1):
            drawing.write(x, y + 2 + row * LINE_HEIGHT, text)
        if self._figures:
            own = self._figures[node.id]
            drawing.write(
                x,
                foot - 8,
                rounded(own.probability) + " (flagged)" * (isinstance(own, Leaf) and bool(own.flags)),
                is_bold=True,
            )
        drawing.height = max(drawing.height, round(foot) + (48 if at in self._opened else 34))
        return foot
