"""Periods are free text. This tells when two are the same, and when they seem to overlap."""

import re
from collections.abc import Iterable
from typing import Protocol

from elicitation.tables import normalise_code
from elicitation.tables.names import name_key

_TO = re.compile(r" ?- ?| to ")
_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
_YEARS = re.compile(rf"({_YEAR.pattern})(?:-({_YEAR.pattern}))?")


class _Count(Protocol):
    """A stored one, or a snapshot's."""

    @property
    def number(self) -> int: ...
    @property
    def task_id(self) -> int: ...
    @property
    def source(self) -> str: ...
    @property
    def period(self) -> str: ...


def key(period: str) -> str:
    return _TO.sub("-", name_key(normalise_code(period)))


def overlapping(counts: Iterable[_Count]) -> dict[int, int]:
    """By number, another count of the same task and source, where one covers a whole year that the other names."""
    covering: dict[tuple[int, str, int], int] = {}
    found: dict[int, int] = {}
    spans = [(count, _whole_years(count.period)) for count in counts]
    for count, whole in sorted(spans, key=lambda span: not span[1]):
        for year in whole or map(int, _YEAR.findall(key(count.period))):
            if other := covering.get((count.task_id, count.source, year)):
                found.setdefault(count.number, other)
                found.setdefault(other, count.number)
            elif whole:
                covering[count.task_id, count.source, year] = count.number
    return found


def _whole_years(period: str) -> range:
    years = _YEARS.fullmatch(key(period))
    return range(int(years[1]), int(years[2] or years[1]) + 1) if years else range(0)
