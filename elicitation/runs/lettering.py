"""Users' text in a figure: made safe, wrapped by its measured width, and in its own direction."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_OVERRIDES = re.compile("[\u202a-\u202e\u2066-\u2069]")  # a line break would part them from their ends
_RIGHT_TO_LEFT, _LEFT_TO_RIGHT, _END_OF_DIRECTION = "\u202b", "\u202a", "\u202c"
_CODE = re.compile(r"(?<![A-Za-z0-9.-])[0-9]+(?:-[0-9]+)+(?![A-Za-z0-9])")
# Chinese and Japanese may break after any character, but not inside their punctuation.
_UNSPACED = "\u2e80-\u9fff\uf900-\ufaff\uff00-\uff60\U00020000-\U0003ffff"
_WORD = re.compile(f" ?(?:[「『（【《]?[{_UNSPACED}][、。，．：；！？）」』】》ー]*|[^ {_UNSPACED}]+)")
_LEADS_ON = "\u200d\u0e40\u0e41\u0e42\u0e43\u0e44\u0e31"  # the joiner, and Thai vowels that a consonant must follow
_FOLLOWS = "\u200c\u200d\u0e30\u0e32\u0e33"
_VIRAMA = 9  # the combining class of the sign that joins Indic consonants
_BOLD = 1.15


def width(text: str, size: float, is_bold: bool = False) -> float:
    """In the unit of `size`. It is measured in the fonts of PNG figures, which are wider than most readers'."""
    return sum(map(_advance, text)) * size * (_BOLD if is_bold else 1)


def wrapped(text: str, room: float, size: float, most: int | None = None, is_bold: bool = False) -> list[str]:
    """Lines no wider than `room`. If there would be more than `most`, the last ends in an ellipsis."""
    ems = room / size / (_BOLD if is_bold else 1)
    every = (
        (line, direction)
        for paragraph in _UNPRINTABLE.sub(" ", _OVERRIDES.sub("", text)).splitlines()
        for direction in [_direction(paragraph)]
        for line in _lines(re.sub(" +", " ", paragraph.strip()), ems)
    )
    lines = list(islice(every, most))
    if next(every, None):
        line, direction = lines.pop()
        lines.append((_cut_short(line, ems), direction))
    return [_directed(line, direction) for line, direction in lines]


def shortened(text: str, room: float, size: float) -> str:
    """On one line."""
    return "".join(wrapped(" ".join(text.split()), room, size, 1))


def reads_leftwards(line: str) -> bool:
    """Of a line that `wrapped` gave."""
    return line.startswith(_RIGHT_TO_LEFT)


def _directed(line: str, direction: str) -> str:
    """After Arabic letters, the task 6-1 would otherwise be drawn as 1-6."""
    return direction + _CODE.sub("\u2066\\g<0>\u2069", line) + _END_OF_DIRECTION if direction else line


def _direction(text: str) -> str:
    """That of most of its words, since a Persian title may well begin with a tag such as V-101."""
    if text.isascii():
        return ""
    kinds = [set(map(unicodedata.bidirectional, word)) for word in text.split()]
    leftwards = sum(not each.isdisjoint(("R", "AL")) for each in kinds)
    if not leftwards:
        return ""
    return _RIGHT_TO_LEFT if leftwards >= sum("L" in each for each in kinds) else _LEFT_TO_RIGHT


def _lines(text: str, ems: float) -> Iterator[str]:
    line, taken = "", 0.0
    for word in _WORD.findall(text):
        for piece in [word] if width(word.lstrip(" "), 1) <= ems else _syllables(word):
            if line and taken + width(piece, 1) > ems:
                yield line
                line, taken = "", 0.0
            added = piece if line else piece.lstrip(" ")
            line, taken = line + added, taken + width(added, 1)
    if line:
        yield line


def _syllables(word: str) -> list[str]:
    """The least pieces between which a line may break: no letter is parted from its marks."""
    pieces: list[str] = []
    for before, char in zip(" " + word, word, strict=False):
        is_bound = unicodedata.category(char)[0] == "M" or char in _FOLLOWS
        holds_on = before == " " or before in _LEADS_ON or unicodedata.combining(before) == _VIRAMA
        if pieces and (is_bound or holds_on) and len(pieces[-1]) < 8:
            pieces[-1] += char
        else:
            pieces.append(char)
    return pieces


def _cut_short(line: str, ems: float) -> str:
    pieces = _syllables(line)
    while len(pieces) > 1 and width("".join(pieces) + "…", 1) > ems:
        pieces.pop()
    return "".join(pieces) + "…"


@lru_cache(maxsize=20_000)
def _advance(char: str) -> float:
    if unicodedata.category(char) in ("Mn", "Me", "Cf"):
        return 0
    from elicitation.runs import fonts  # noqa: PLC0415  (it imports matplotlib, which few requests need)

    return fonts.advance(char)
