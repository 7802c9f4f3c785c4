"""The bullet, letter or number that a line starts with."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from elicitation.projects import codes
from elicitation.tables import normalise_code

# Word pastes its bullets as private-use characters, and its second level as the letter o and a tab.
_BULLET = re.compile(r"[•◦▪▫■□●○‣⁃·§➢►\uf000-\uf8ff]\s*|[-–—*+]\s+|o\t\s*|[Øüv]\t\s*")
DISC, RING, SQUARE = "•", "o", "▪"
_ALIKE = {
    sign: kind
    for kind, signs in ((DISC, "●·\uf0b7"), (RING, "◦○"), (SQUARE, "■§\uf0a7"), ("-", "–—*+⁃"))
    for sign in signs
}
_DIGITS = r"\d+(?:[.\-‐‑–]\d+)*"
# The dash in “1 -20 °C check” is the title's.
_NUMBER = re.compile(rf"({_DIGITS})(?:(?!\s+[-–]\d)\s*[-–—:)]\s*|\.\s*(?!\d)|\.?\s+)(?=\S)")
_TABBED = re.compile(rf"(?:(?:step|task) )?({_DIGITS})[.:)]?\t\s*(?=\S)", re.I)
_BRACKETED = re.compile(r"\((\d{1,3})\)\s+(?=\S)")
_SUFFIXED = re.compile(r"(\d+(?:[.-]\d+)*)([a-h](?:[.-]\d+)*)[.:)]?\s+(?=\S)")
_LETTERED = re.compile(r"([A-Z]{1,3}\d*(?:[.-]\d+)*)[.:)]?\s+(?:[-–—]\s+)?(?=\S)")
_LETTER = re.compile(r"(\(?)([a-zA-Z]|[ivx]{2,5}|[IVX]{2,5})([.)])(\s+)(?=\S)")
_ROMAN = {
    "x" * (value // 10) + ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")[value % 10]: value
    for value in range(1, 40)
}


@dataclass(frozen=True)
class Mark:
    shown: str
    rest: str
    code: str | None = None
    # Each kind of list that it could belong to, with its count there: “i.” is 1, or the ninth letter.
    readings: tuple[tuple[str, int], ...] = ()
    certain: bool = False  # it cannot be the start of a title


def bullet_of(text: str) -> tuple[str, str]:
    """Its kind, if any, and the rest."""
    found = _BULLET.match(text)
    return (_ALIKE.get(text[0], text[0]), text[found.end() :]) if found else ("", text)


def marks_of(texts: Sequence[str]) -> list[Mark | None]:
    """Together, since “A.1” and “1.1a” are codes only among their kin."""
    marks = [_number(text) or _letter(text) for text in texts]
    lettered = [_LETTERED.match(text) for text in texts]
    keys = {codes.key(found[1]) for found in lettered if found}
    if 2 * len(keys) > len(texts) and any(codes.parent(key) in keys for key in keys):
        return [_coded(found[1], found) if found else mark for mark, found in zip(marks, lettered, strict=True)]
    known = {codes.key(mark.code) for mark in marks if mark and mark.code}
    for at, text in enumerate(texts):
        if (found := _SUFFIXED.match(text)) and {codes.key(found[1]), codes.parent(codes.key(found[1]))} & known:
            marks[at] = _coded(found[1] + found[2], found)
    return marks


def _coded(code: str, found: re.Match[str], certain: bool = False, kind: str = "") -> Mark:
    code = normalise_code(code)
    readings = ((kind, int(code)),) if kind and code.isdecimal() and len(code) < 5 else ()
    return Mark(found[0].strip(), found.string[found.end() :], code, readings, certain)


def _number(text: str) -> Mark | None:
    if found := _BRACKETED.match(text):
        return _coded(found[1], found, "\t" in found[0], "(1)")
    if found := _TABBED.match(text) or _NUMBER.match(text):
        closing = text[found.end(1)]
        return _coded(found[1], found, found.re is _TABBED, f"1{closing}" if closing in ".)" else "")
    return None


def _letter(text: str) -> Mark | None:
    found = _LETTER.match(text)
    if found is None:
        return None
    bracket, letters, closing, space = found.groups()
    values = {"i": _ROMAN.get(letters.lower()), "a": ord(letters.lower()) - ord("a") + 1 if len(letters) == 1 else None}
    readings = tuple(
        (f"{bracket}{first.upper() if letters.isupper() else first}{closing}", value)
        for first, value in values.items()
        if value
    )
    certain = "\t" in space or closing == ")"
    return Mark(found[0].strip(), text[found.end() :], None, readings, certain) if readings else None
