"""Gathers an .xlsx string from its runs, leaving out Japanese pronunciation guides."""

import re

from .rich_text import PLAIN, SHIFTS, Font, Run
from .xml_stream import Attributes

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
FONT_PROPERTIES = ("strike", "vertAlign")


def with_property(font: Font, name: str, attributes: Attributes) -> Font:
    if name == "strike":
        return font._replace(struck=attributes.get("val") not in ("0", "false"))
    return font._replace(shift=SHIFTS.get(attributes.get("val", ""), 0))


def unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


class RichText:
    def __init__(self) -> None:
        self._parts: list[str] = []
        self._runs: list[Run] = []
        self._font: Font | None = None
        self._open = self._in_guide = False

    def start(self, name: str, attributes: Attributes) -> None:
        if name == "t":
            self._open = not self._in_guide
        elif name == "r":
            self._close_run()
        elif name == "rPr":
            self._font = PLAIN  # a run's font replaces the cell's, whatever it leaves unsaid
        elif name in FONT_PROPERTIES and self._font:
            self._font = with_property(self._font, name, attributes)
        elif name == "rPh":
            self._in_guide = True

    def end(self, name: str) -> None:
        self._open = False
        if name == "r":
            self._close_run()
        elif name == "rPh":
            self._in_guide = False

    def add(self, text: str) -> None:
        if self._open:
            self._parts.append(text)

    def take(self) -> str | list[Run]:
        """Plain text, unless it came in runs."""
        if not self._runs:
            return self._take_text() if self._parts else ""
        self._close_run()
        runs, self._runs = self._runs, []
        return runs

    def _take_text(self) -> str:
        text = "".join(self._parts)
        self._parts.clear()
        return unescaped(text)

    def _close_run(self) -> None:
        if self._parts:
            self._runs.append(Run(self._take_text(), self._font))
        self._font = None
