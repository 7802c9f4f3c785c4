"""The marks in a box, and the key to them."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Protocol

from elicitation.formatting import rounded
from elicitation.reports.diagram.nodes import NO_METHOD, Hep, Node, Severity
from elicitation.reports.diagram.subject import Subject
from elicitation.runs import lettering
from elicitation.runs.drawing import INK, MUTED, RULE, SERIES, SEVERITIES, WARNING
from elicitation.runs.shapes import WASH, WHITE, Drawing

SMALL, ROW = 10, 13  # the size of small print, and the height of its lines
CHIP = 30  # the width of a severity's mark
DOUBT_WASH, SCREENED_WASH = "#fdf4dc", "#f1f2f4"
_DECADES = 5  # that a HEP's bar spans
_NAME, _BAR = 42, 46  # the bar is as long in every box, so that they can be compared
_KEY_ROW = 17

Sample = Callable[[Drawing, float, float], None]


class Shown(Protocol):
    node: Node
    is_folded: bool
    heps: dict[str, Hep]
    severity: Severity | None


def severity(drawing: Drawing, x: float, y: float, mark: Severity) -> None:
    fill, ink = SEVERITIES[mark.worst] if mark.worst else (WHITE, WARNING)
    drawing.rectangle(x, y, CHIP, 14, fill=fill, colour=MUTED if mark.worst else WARNING, is_dashed=not mark.worst)
    text = f"S{mark.worst or ''}" + "?" * mark.has_gaps + "*" * bool(mark.flags)
    drawing.write(x + CHIP / 2, y + 11, text, is_bold=True, size=SMALL, colour=ink)


def hep(drawing: Drawing, x: float, y: float, width: float, method: str, label: str, mark: Hep) -> None:
    """The method, a bar on a log scale, and the figure. A missing one fills its bar, so as not to look low."""
    colour = SERIES.get(method, INK)
    drawing.write(x, y + 10, lettering.shortened(label, _NAME, SMALL), anchor="start", size=SMALL, colour=MUTED)
    if mark.value is None:
        _unknown(drawing, x + _NAME, y + 3, _BAR)
    else:
        share = min(max(1 + math.log10(mark.value or 1e-99) / _DECADES, 0.03), 1)
        if mark.has_gaps:
            _unknown(drawing, x + _NAME, y + 3, _BAR)
        else:
            drawing.rectangle(x + _NAME, y + 3, _BAR, 6, fill=WHITE, colour=RULE)
        drawing.rectangle(x + _NAME, y + 3, _BAR * share, 6, fill=colour, colour=colour)
    is_doubted = bool(mark.flags) or mark.has_gaps
    text = hep_in_short(mark)
    drawing.write(x + width, y + 10, text, anchor="end", size=SMALL, colour=WARNING if is_doubted else INK)


def hep_in_short(mark: Hep) -> str:
    return "no HEP" if mark.value is None else rounded(mark.value) + "*" * bool(mark.flags) + "?" * mark.has_gaps


def bar(drawing: Drawing, x: float, y: float, width: float) -> None:
    """Under a task that is broken down no further."""
    drawing.rectangle(x, y, width, 2, fill=INK, colour=INK)


def _unknown(drawing: Drawing, x: float, y: float, length: float) -> None:
    drawing.rectangle(x, y, length, 6, fill=DOUBT_WASH, colour=WARNING, width=0.6)
    for at in range(0, int(length) - 5, 5):
        drawing.line((x + at, y + 6), (x + at + 5, y), colour=WARNING, width=0.6)


def key(drawing: Drawing, x: float, y: float, width: float, subject: Subject, boxes: Sequence[Shown]) -> float:
    """Of the marks in these boxes. Gives where it ends."""
    is_cut = any(label.text.rstrip("\u202c").endswith("…") for label in drawing.labels)
    drawing.line((x, y), (x + width, y), colour=RULE)
    drawing.write(x, y + 18, "Key", anchor="start", is_bold=True, size=SMALL)
    x, y, width = x + 30, y + 7, width - 30
    for group in _entries(subject, boxes, is_cut):
        taken = 0.0
        for sample, text in group:
            indent = CHIP + 5 if sample else 0
            lines = lettering.wrapped(text, width - indent, SMALL)
            needed = indent + max(lettering.width(line, SMALL) for line in lines) if lines else indent
            if taken and taken + needed > width:
                y, taken = y + _KEY_ROW, 0
            if sample:
                sample(drawing, x + taken, y)
            for place, line in enumerate(lines):
                y += ROW * bool(place)
                drawing.write(x + taken + indent, y + 11, line, anchor="start", size=SMALL, colour=MUTED)
            taken = width if len(lines) > 1 else taken + needed + 14
        y += _KEY_ROW * bool(group)
    return y


def _entries(subject: Subject, boxes: Sequence[Shown], is_cut: bool) -> Iterator[list[tuple[Sample | None, str]]]:
    kinds: list[tuple[bool, Sample | None, str]] = [
        (any(not box.node.children for box in boxes), _lowest, "Lowest-level task"),
        (any(box.is_folded for box in boxes), _folded, "Branch drawn apart, with the worst marks in it"),
        (any(box.node.is_screened_out for box in boxes), _screened, "Screened out: not assessed"),
        (is_cut, None, "… Cut short: the list of tasks has it whole"),
    ]
    yield [(sample, text) for is_used, sample, text in kinds if is_used]
    if severities := [box.severity for box in boxes if box.severity]:
        rated: list[tuple[Sample | None, str]] = [
            (partial(severity, mark=Severity(level, False)), words)
            for level, words in enumerate(subject.severity_words, 1)
        ]
        if any(each.has_gaps for each in severities):
            rated.append((partial(severity, mark=Severity(None, True)), "Not rated, or not all: it may be worse"))
        if any(each.flags for each in severities):
            rated.append((None, "* Its risk is flagged"))
        yield [(None, "Worst severity:"), *rated]
    if heps := [(method, mark) for box in boxes for method, mark in box.heps.items()]:
        used = {method for method, _ in heps} - {NO_METHOD}
        figures: list[tuple[Sample | None, str]] = [
            (partial(_swatch, each.name), f"{each.label}: {each.long_label}")
            for each in subject.methods
            if each.name in used
        ]
        if any(mark.flags for _, mark in heps):
            figures.append((None, "* Flagged: read its flags before relying on it"))
        if any(mark.has_gaps for _, mark in heps):
            figures.append((_missing, "No HEP, or (?) not for all: unknown, not low"))
        yield [(None, f"Human error probability (HEP), with a log bar from 1E-{_DECADES} to 1:"), *figures]


def _lowest(drawing: Drawing, x: float, y: float) -> None:
    drawing.rectangle(x, y, CHIP, 9, fill=WHITE)
    bar(drawing, x, y + 12, CHIP)


def _folded(drawing: Drawing, x: float, y: float) -> None:
    drawing.rectangle(x + 3, y + 3, CHIP - 3, 11, fill=WHITE)
    drawing.rectangle(x, y, CHIP - 3, 11, fill=WASH)


def _screened(drawing: Drawing, x: float, y: float) -> None:
    drawing.rectangle(x, y, CHIP, 13, fill=SCREENED_WASH, is_dashed=True)


def _swatch(method: str, drawing: Drawing, x: float, y: float) -> None:
    colour = SERIES.get(method, INK)
    drawing.rectangle(x, y + 4, CHIP, 6, fill=colour, colour=colour)


def _missing(drawing: Drawing, x: float, y: float) -> None:
    _unknown(drawing, x, y + 4, CHIP)
