"""The levels and codes of the headings and list items that Word numbers by itself."""

import re
from dataclasses import dataclass

from elicitation.tables.word_numbering import Number

_WORDS_AROUND = re.compile(r"^(?:[^\W\d]{2,}\s+)?[(\[]?|[\s.:)\]–—-]+$")
_FULL_CODE = re.compile(r"(?:[A-Z]{1,3}[.-]?)?\d+(?:[.-]\d+)*")


def code_of(number: Number, depth: int) -> str | None:
    """A small letter or a Roman numeral gives its count, as these would neither sort nor stand alone as codes."""
    if number.value is None:
        return None
    label = _WORDS_AROUND.sub("", number.label)
    is_code = _FULL_CODE.fullmatch(label) or (depth == 0 and re.fullmatch("[A-Z]", label))
    return label if is_code and not number.roman else str(number.value)


@dataclass(frozen=True)
class _Open:
    heading: int | None
    number: Number | None
    indent: int


class Depths:
    """Headings nest by their level. Lists stand under the heading before them, by their level or indentation."""

    def __init__(self) -> None:
        self._open: list[_Open] = []

    def of(self, heading: int | None, number: Number | None, indent: int) -> int:
        new = _Open(heading, number, indent)
        at = next((at for at, each in enumerate(self._open) if _ends(each, new)), len(self._open))
        self._open[at:] = [new]
        return at


def _ends(old: _Open, new: _Open) -> bool:
    """Whether the new paragraph stands beside or above the old one."""
    if old.heading is not None and new.heading is not None:
        return new.heading <= old.heading
    above, below = old.number, new.number
    # Bullets of one list and level may still be indented by hand.
    if above and below and above.series == below.series and (below.level != above.level or above.value is not None):
        return below.level <= above.level
    if new.heading is not None or old.heading is not None:
        return old.heading is None
    if new.indent != old.indent:
        return new.indent < old.indent
    return not (above and below and _kind(below) > _kind(above))


def _kind(number: Number) -> tuple[int, int]:
    """At the same indentation, bullets go under letters, and letters under figures."""
    return (2 if number.value is None else 0 if re.search(r"\d", number.label) else 1), number.level
