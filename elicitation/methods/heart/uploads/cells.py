"""Cells that say more than one thing: “E (0.02)”, “2 - Shortage of time”, “×3”, and lists. Only their syntax."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from elicitation.tables import normalise_code
from elicitation.tables.numerals import readings

_NUMBER = r"(?:\d+(?:[.,]\d+)?|\.\d+)(?: ?(?:e|[x×] ?10\^)[+-]?\d+)?"
_PLAIN_EPC = re.compile(r"(?:epc|a)?[\s#:.-]*0*(\d{1,3})(?:\.0)?", re.I)
_NAMED_EPC = re.compile(r"\bepc[\s#:.-]*(?:no\.? ?)?0*(\d{1,3})(?![.,]?\d)", re.I)
_LEADING_EPC = re.compile(r"[(#a]?0*(\d{1,3})(?![.,]?\d)\s*([-:.)=])?", re.I)
_TIMES = re.compile(rf"(?<![^\W\d])[x×*] ?({_NUMBER})|(?<![\w.,])({_NUMBER})[x×](?!\w)", re.I)
_ASIDE = re.compile(
    rf"[(\[] ?(?:apoa[ :=]*)?({_NUMBER} ?%?) ?[)\]]|(?<=\S) ?(?:[:=@]|\bapoa[ :=]*) ?({_NUMBER} ?%?)$", re.I
)
_TYPE_PREFIX = re.compile(r"^(?:gtt|(?:generic )?task type|generic task|type|category)[\s:-]+", re.I)
_LEADING_TYPE = re.compile(r"\(?([A-Za-z]|[A-Z][A-Z0-9]{1,3})(?:\s*([-:.,=()\[])|\s|$)")
_TRAILING_TYPE = re.compile(r"\((?:(?i:gtt|type) )?([A-Z])\)")
_TYPE_VALUE = re.compile(rf"(?<![\w.,])(?=0[.,]|\.\d|\d[\d.,]* ?[ex×%])({_NUMBER} ?%?)(?!\w)", re.I)
_BULLET = re.compile(r"^[•▪◦*-]\s+")
_NUMBERED_NAME = re.compile(r"\d[.):]? +(?!and\b|epc)[^\W\d]{3}", re.I)  # “2. Inexperience” is one condition
_OUTSIDE_BRACKETS = r"(?![^(]*\))"
# The finest first.
_BETWEEN_CONDITIONS = [
    re.compile(rf"(?:{each}){_OUTSIDE_BRACKETS}")
    for each in (r"[\s;|,/&+]+(?:and )?", r"[\n;|,/&+]| and ", r"[\n;|]|, ", r"[\n;|]", r"\n")
]
_BETWEEN_VALUES = [re.compile(each) for each in (r"[\n;|]", r"[\n;|/&]|, | and ", r"[\s;|]+")]
_ENDS = " -:.,=()[]"


@dataclass(frozen=True)
class ConditionCell:
    number: int | None = None
    words: str = ""
    times: str = ""  # what follows a multiplication sign
    aside: str = ""  # a number in brackets, which may be an APOA, a multiplier or the condition's own
    is_marked: bool = True  # the number is set off from the words, unlike that of “3 people short”


@dataclass(frozen=True)
class TypeCell:
    code: str = ""
    words: str = ""
    value: str = ""
    is_marked: bool = True  # the code is set off from the words, unlike that of “A complex task”


def number(text: str) -> float | None:
    return min(readings(text).values(), key=abs, default=None)


def without_times_sign(text: str) -> str:
    found = _TIMES.fullmatch(normalise_code(text))
    return found[1] or found[2] if found else text


@lru_cache(maxsize=4096)
def condition(text: str) -> ConditionCell:
    text = " ".join(normalise_code(text).split())
    if plain := _PLAIN_EPC.fullmatch(text):
        return ConditionCell(int(plain[1]))
    times = aside = ""
    if found := _TIMES.search(text):
        times, text = found[1] or found[2], _without(found).strip(" =")
    if (found := _ASIDE.search(text)) and found.start():
        aside, text = found[1] or found[2], _without(found)
    if found := _NAMED_EPC.search(text):
        return ConditionCell(int(found[1]), _without(found).strip(_ENDS), times, aside)
    if found := _LEADING_EPC.match(text):
        words = _without(found).strip(_ENDS)
        return ConditionCell(int(found[1]), words, times, aside, is_marked=bool(found[2] or not words))
    return ConditionCell(None, text.strip(_ENDS), times, aside)


@lru_cache(maxsize=4096)
def task_type(text: str) -> TypeCell:
    text, value = _TYPE_PREFIX.sub("", " ".join(normalise_code(text).split())), ""
    if len(text) <= 4 and text.isalnum():
        return TypeCell(text.upper())
    if found := _TYPE_VALUE.search(text):
        value, text = found[1], _without(found)
    if found := _TRAILING_TYPE.search(text):
        return TypeCell(found[1], _without(found).strip(_ENDS), value)
    if found := _LEADING_TYPE.match(text):
        words = _without(found).strip(_ENDS)
        return TypeCell(found[1].upper(), words, value, is_marked=bool(found[2] or not words))
    return TypeCell("", text.strip(_ENDS), value)


def _without(found: re.Match[str]) -> str:
    return f"{found.string[: found.start()].rstrip()} {found.string[found.end() :].lstrip()}".strip()


def numbers_of_epcs(text: str) -> list[int]:
    """Of each “EPC 15” in a longer text."""
    return [int(each) for each in _NAMED_EPC.findall(text)]


def ways_to_list_conditions(text: str) -> Iterator[list[str]]:
    for pattern in _BETWEEN_CONDITIONS:
        pieces = _pieces(pattern, text)
        has_aside = any(each[0] in "([" for each in pieces) and pieces[0][0] not in "(["  # as “2 (11)” has
        splits_a_name = pattern is _BETWEEN_CONDITIONS[0] and _NUMBERED_NAME.search(text)
        if len(pieces) > 1 and not (has_aside or splits_a_name):
            yield pieces


def values_in(text: str, count: int, has_decimals: bool) -> list[str] | None:
    """A list of that many values. “0,1” is one APOA, never two."""
    by_comma = [re.compile(r"[\s;,]+")] * (not has_decimals or "." in text or "%" in text)
    return next((own for each in _BETWEEN_VALUES + by_comma if len(own := _pieces(each, text)) == count), None)


def _pieces(pattern: re.Pattern[str], text: str) -> list[str]:
    pieces = (_BULLET.sub("", each.strip()).strip(" ,") for each in pattern.split(normalise_code(text)))
    return [each for each in pieces if each]
