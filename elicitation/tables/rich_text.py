"""What a cell says once its struck-through and raised parts are read as a person reads them."""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from elicitation.formatting import listed

from . import superscripts
from .cells import Cell, text_cell
from .characters import tidy
from .faults import quoted
from .limits import MAX_CELL_LENGTH
from .sheets import letter

_SEPARATOR = re.compile(r"[\s,;/]")


class Font(NamedTuple):
    struck: bool = False
    shift: int = 0  # 1 for superscript, -1 for subscript


PLAIN = Font()
SHIFTS = {"superscript": 1, "subscript": -1}  # as Word and Excel name them


class Run(NamedTuple):
    text: str
    font: Font | None = None  # None takes the cell's


class Reading(NamedTuple):
    cell: Cell
    struck_out: str = ""
    marks: str = ""


def read_runs(runs: Sequence[Run], cell_font: Font) -> Reading:
    whole = "".join(run.text for run in runs)
    if len(whole) > MAX_CELL_LENGTH or not tidy(whole):
        return Reading(text_cell(whole))
    pieces = _joined([(run.text, run.font or cell_font) for run in runs if run.text])
    seen = [font for text, font in pieces if tidy(text)]
    # A footnote mark that was left standing does not keep a struck value alive.
    is_struck = all(font.struck for font in [each for each in seen if each.shift <= 0] or seen)
    struck_out = "" if is_struck else " ".join(text for text, font in pieces if font.struck).strip()
    if not is_struck:
        pieces = _without_struck(pieces)
    text, marks = superscripts.flattened(
        [(text, font.shift) for text, font in _joined([(text, Font(False, font.shift)) for text, font in pieces])]
    )
    return Reading(text_cell(text)._replace(struck=is_struck), struck_out, " ".join(marks))


def _joined(pieces: list[tuple[str, Font]]) -> list[tuple[str, Font]]:
    """Programs also split a run where only its colour or typeface changes."""
    return [("".join(text for text, _ in same), font) for font, same in groupby(pieces, lambda piece: piece[1])]


def _without_struck(pieces: list[tuple[str, Font]]) -> list[tuple[str, Font]]:
    kept: list[tuple[str, Font]] = []
    gap = ""
    for text, font in pieces:
        if font.struck:
            gap += text
            continue
        last = kept[-1][0][-1:] if kept and gap else ""
        if last.isalnum() and text[0].isalnum() and _SEPARATOR.search(gap):
            kept.append((" ", PLAIN))  # 2 and 5 must not close up into 25
        kept.append((text.removeprefix(" ") if last == " " else text, font))
        gap = ""
    return kept


def address(row: int, column: int) -> str:
    return f"{letter(column)}{row}"


class Dropped:
    """What was left out of one sheet's cells."""

    def __init__(self) -> None:
        self._struck: list[str] = []
        self._marks: list[str] = []

    def add(self, row: int, column: int, reading: Reading) -> None:
        for places, text in ((self._struck, reading.struck_out), (self._marks, reading.marks)):
            if text:
                places.append(f"{quoted(tidy(text[:100]))} in {address(row, column)}")

    def notes(self) -> list[str]:
        kinds = {"struck-through text": self._struck, "superscripts, taken as footnote marks": self._marks}
        return [f"Left out {kind}: {listed(places)}." for kind, places in kinds.items() if places]
