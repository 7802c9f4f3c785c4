"""The little that an OpenDocument spreadsheet's styles say about its values."""

import re
from dataclasses import dataclass

from .rich_text import Font
from .xml_stream import Attributes

_LEADING_NUMBER = re.compile(r"-?[0-9]*\.?[0-9]+")
_DEEPEST = 20  # parents may form a loop


@dataclass
class _Style:
    parent: str = ""
    struck: bool | None = None  # None leaves it to the parent, or to the text around
    shift: int | None = None
    hidden: bool = False


class Styles:
    def __init__(self) -> None:
        self._styles: dict[tuple[str, str], _Style] = {}
        self._current = _Style()
        self._fonts: dict[tuple[str, str, Font], Font] = {}

    def start(self, name: str, attributes: Attributes) -> None:
        if name == "style":
            self._current = _Style(attributes.get("style:parent-style-name", ""))
            self._styles[attributes.get("style:family", ""), attributes.get("style:name", "")] = self._current
            if len(self._styles) > 200_000:
                raise ValueError("too many styles")
        elif name.endswith("-style"):  # number formats and lists have text properties of their own
            self._current = _Style()
        elif name == "text-properties":
            line = [attributes.get(f"style:text-line-through-{part}") for part in ("style", "type")]
            if any(line):
                self._current.struck = "none" not in line
            if position := attributes.get("style:text-position"):
                self._current.shift = _shift(position)
        elif name == "table-properties":
            self._current.hidden = attributes.get("table:display") == "false"
        elif name == "table-column-properties":
            width = _LEADING_NUMBER.match(attributes.get("style:column-width", ""))
            self._current.hidden = width is not None and float(width[0]) == 0

    def hides(self, family: str, name: str) -> bool:
        return (family, name) in self._styles and self._styles[family, name].hidden

    def font(self, family: str, name: str, around: Font) -> Font:
        key = (family, name, around)
        if key not in self._fonts:
            struck = shift = None
            for _ in range(_DEEPEST):
                if not (style := self._styles.get((family, name))):
                    break
                struck = style.struck if struck is None else struck
                shift = style.shift if shift is None else shift
                name = style.parent
            self._fonts[key] = Font(
                around.struck if struck is None else struck, around.shift if shift is None else shift
            )
        return self._fonts[key]


def _shift(position: str) -> int:
    """From “super 58%”, “sub” or “-33% 58%”."""
    if height := _LEADING_NUMBER.match(position):
        return (float(height[0]) > 0) - (float(height[0]) < 0)
    return 1 if position.startswith("super") else -1 if position.startswith("sub") else 0
