"""Works out automatic numbers. A .docx stores only the rules, and Word counts as it lays the page out."""

import re
import zipfile
from dataclasses import dataclass, field

from .word_styles import Place, Styles, read_place
from .word_xml import is_on, stream, whole
from .xml_stream import Attributes

_LEVELS = range(9)
_MOST_LISTS = 70_000  # Word allows 32,767 lists, each with its definition
_LONGEST_PATTERN = 100
_PLACEHOLDER = re.compile(r"%([1-9])")
_ROMAN = tuple(
    zip(
        (1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1),
        ("m", "cm", "d", "cd", "c", "xc", "l", "xl", "x", "ix", "v", "iv", "i"),
        strict=True,
    )
)
_ALPHABETS = {"Letter": "abcdefghijklmnopqrstuvwxyz", "russian": "абвгдежзиклмнопрстуфхцчшщыэюя"}


@dataclass(frozen=True)
class Number:
    label: str  # as Word shows it: “1.2”, “(a)”, “Step 3:”
    value: int | None  # its count at its own level; a bullet has none
    roman: bool  # some part of the label is a Roman numeral
    series: int  # the same for paragraphs that Word counts together
    level: int  # from 0
    indent: int | None


@dataclass
class _Level:
    start: int = 0
    format: str = "decimal"
    pattern: str = ""
    restart_after: int = len(_LEVELS)  # the deepest level, from 1, that starts this one again
    legal: bool = False  # every part is shown in figures
    place: Place = field(default_factory=Place)


@dataclass
class _List:
    """A definition, or a list that uses one and may override its levels."""

    levels: dict[int, _Level] = field(default_factory=dict)
    definition: int = -1
    style_link: str = ""
    restarts: dict[int, int] = field(default_factory=dict)


class Numbering:
    def __init__(self, archive: zipfile.ZipFile, part: str | None, styles: Styles) -> None:
        self._styles = styles
        self._definitions: dict[int, _List] = {}
        self._lists: dict[int, _List] = {}
        self._counts: dict[tuple[bool, int], dict[int, int]] = {}
        self._list, self._level, self._overridden = _List(), _Level(), 0
        if part:
            stream(archive, part, self._start, skip=("rPr", "numPicBullet"))

    def next(self, direct: Place, in_text_box: bool) -> Number | None:
        """Counts a paragraph, so call it once for each, in order. Text boxes are counted apart from the body."""
        style = self._styles[direct.get("style", "")]
        place = style.place | direct
        used = self._lists.get(place.get("list_id", 0) or -1)
        if used is None:
            return None
        series = self._series(used)
        levels = self._definitions.get(series, _List()).levels | used.levels
        linked = (at for each in style.lineage for at in levels if levels[at].place.get("style") == each)
        at = direct["level"] if "level" in direct else next(linked, place.get("level", 0))
        if at not in levels:
            return None
        level, counts = levels[at], self._counts.setdefault((in_text_box, series), {})
        self._count(counts, levels, at, used)
        placed = (level.place | style.place) if "list_id" not in direct else (style.place | level.place)
        indent = (placed | direct).get("indent")
        if level.format == "bullet":
            return Number("•", None, False, series, at, indent)

        formats = set()

        def shown(placeholder: re.Match[str]) -> str:
            part = int(placeholder[1]) - 1
            if part > at or part not in levels:
                return ""
            form = "decimal" if level.legal and levels[part].format != "decimalZero" else levels[part].format
            formats.add(form)
            return _numeral(counts[part], form)

        label = _PLACEHOLDER.sub(shown, level.pattern).strip()
        value = counts[at] if formats - {"none"} else None
        return Number(label, value, any("Roman" in form for form in formats), series, at, indent) if label else None

    def _series(self, used: _List) -> int:
        """A list style keeps its levels in another definition."""
        if link := self._definitions.get(used.definition, _List()).style_link:
            return self._lists.get(self._styles[link].place.get("list_id", 0), used).definition
        return used.definition

    @staticmethod
    def _count(counts: dict[int, int], levels: dict[int, _Level], at: int, used: _List) -> None:
        for other, level in levels.items():
            if other < at:
                counts.setdefault(other, level.start)  # a skipped level counts as begun
            elif other > at and at < level.restart_after:
                counts.pop(other, None)
        if at in used.restarts:  # “Restart at 1” acts on the first paragraph only
            counts[at] = used.restarts.pop(at)
        else:
            counts[at] = counts[at] + 1 if at in counts else levels[at].start

    def _start(self, path: list[str], attributes: Attributes) -> None:
        name, level = path[-1], self._level
        if name == "abstractNum":
            self._list = self._definitions[whole(attributes, "abstractNumId")] = _List()
        elif name == "num":
            self._list = self._lists[whole(attributes, "numId")] = _List()
        elif name == "abstractNumId":
            self._list.definition = whole(attributes)
        elif name == "numStyleLink":
            self._list.style_link = attributes.get("val", "")
        elif name == "lvlOverride":
            self._overridden = whole(attributes, "ilvl")
        elif name == "startOverride" and self._overridden in _LEVELS:
            self._list.restarts[self._overridden] = whole(attributes)
        elif name == "lvl":
            self._level = _Level()
            if (at := whole(attributes, "ilvl")) in _LEVELS:
                self._list.levels[at] = self._level
        elif name == "start":
            level.start = whole(attributes)
        elif name == "numFmt":
            level.format = attributes.get("val", "")
        elif name == "lvlText":
            level.pattern = attributes.get("val", "")[:_LONGEST_PATTERN]
        elif name == "lvlRestart":
            level.restart_after = whole(attributes)
        elif name == "isLgl":
            level.legal = is_on(attributes)
        else:
            read_place(level.place, name, attributes)
        if len(self._lists) + len(self._definitions) > _MOST_LISTS:
            raise ValueError("too many lists")


def _numeral(value: int, form: str) -> str:
    """In figures where the format is not one of these, which keeps the value if not the look."""
    if form == "none":
        return ""
    if form == "decimalZero":
        return f"{value:02}"
    text = str(value)
    alphabet = next((letters for name, letters in _ALPHABETS.items() if name in form), "")
    if alphabet and 0 < value <= 780:  # Word goes on from z to aa, bb, as far as thirty letters
        text = alphabet[(value - 1) % len(alphabet)] * ((value - 1) // len(alphabet) + 1)
    elif "Roman" in form and 0 < value < 4000:
        text = ""
        for size, letters in _ROMAN:
            times, value = divmod(value, size)
            text += letters * times
    return text.upper() if "upper" in form.lower() else text
