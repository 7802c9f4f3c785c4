"""What a method tells whoever signs, and how it keeps to the room that it is given."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from elicitation.formatting import listed, shortened
from elicitation.runs.documents import Block, Paragraph, Table
from elicitation.runs.flags import Flag, Flagged, headings

T = TypeVar("T")


@dataclass(frozen=True)
class Room:
    """The brief is made again in less room until it fits."""

    rows: int  # of a main table
    letters: int  # of one of the users' texts
    has_pictures: bool = True

    @property
    def few(self) -> int:
        """The rows of a lesser table."""
        return (self.rows + 1) // 2

    def cut(self, text: str, times: float = 1) -> str:
        return shortened(text, int(self.letters * times))

    def named(self, names: Iterable[str]) -> str:
        return listed(map(self.cut, names), 2 * self.rows)


def if_flagged(figure: Flagged) -> str:
    """To follow a sentence that gives it."""
    return f" Against that figure: {headings(figure.flags)}." * bool(figure.flags)


def head(
    table: Table, items: Sequence[T], most: int, row: Callable[[T], list[str]], rest: Callable[[Sequence[T]], str]
) -> list[Block]:
    """Fills an empty table with the first items. `rest` accounts for the others, so that none goes unmentioned."""
    if not items:
        return []
    filled = Table(table.caption, table.header, list(map(row, items[:most])), text_columns=table.text_columns)
    return [filled, Paragraph(rest(items[most:]), "detail")] if items[most:] else [filled]


@dataclass(kw_only=True)
class Brief:
    """One method's share. Its findings also make the summary of the full report."""

    name: str
    findings: list[str] = field(default_factory=list)  # none: the method is not in use
    failures: list[Block] = field(default_factory=list)  # what can go wrong
    likelihoods: list[Block] = field(default_factory=list)
    actions: list[Block] = field(default_factory=list)
    ranks_by_risk: bool = False
    unless_ranked: list[Block] = field(default_factory=list)  # likelihoods that a ranking by risk would repeat
    unless_actions: list[Block] = field(default_factory=list)  # what could be done, if no method has actions
    flags: Sequence[Flag] = ()  # of the whole
    flagged: Mapping[str, Sequence[Flag]] = field(default_factory=dict)  # by each figure's code, the worst first
    noun: str = "task"  # for one of those
    limits: str = ""  # of the method, whatever the study
