"""What stands against a figure. Whatever is built on a figure inherits its flags.

A flag's text names no expert, because it travels to readers who may not know them.
"""

from collections.abc import Iterable, Sequence
from typing import Annotated, Protocol, TypeVar

from elicitation.runs.documents import Table
from elicitation.typed import Typed, about

# In the order in which a reader should look at them.
KINDS = {
    "missing": "Missing data",
    "capped": "Capped at 1",
    "conflict": "Conflicts with the evidence",
    "decide": "For the analyst to decide",
    "stale": "Out-of-date answers",
    "inconsistent": "Inconsistent comparisons",
    "agreement": "The experts disagree",
    "range": "Could be higher",
    "credit": "Too much credit for people",
    "dependence": "Independence not justified",
    "unreliable": "Weak basis",
    "unused": "Answers that could not be used",
    "screened": "Screened out",
    "excluded": "Affected by an exclusion",
    "dismissed": "Disagreement dismissed",
    "override": "Overridden by the analyst",
    "provisional": "Provisional",
    "unchecked": "From an earlier version",
}
_PLACES = {kind: place for place, kind in enumerate(KINDS)}


class Flag(Typed):
    kind: Annotated[str, about(f"One of {', '.join(KINDS)}. A later version may add more.")]
    text: str


F = TypeVar("F", bound=Flag)


class Flagged(Protocol):
    @property
    def flags(self) -> Sequence[Flag]: ...


def inherited(source: str, flags: Iterable[Flag]) -> list[Flag]:
    """The flags of a part, as those of the whole that it stands in."""
    return [Flag(each.kind, f"{source}: {each.text}") for each in flags]


def own(part: Flagged, study: Flagged) -> list[Flag]:
    """A part's flags without those of its whole study, for where these are said once."""
    return [each for each in part.flags if each not in study.flags]


def in_order(flags: Iterable[F]) -> list[F]:
    """Each once."""
    return sorted({(each.kind, each.text): each for each in flags}.values(), key=lambda each: _PLACES[each.kind])


def grouped(flags: Iterable[Flag]) -> list[tuple[str, list[str]]]:
    """The texts under each heading."""
    groups: dict[str, list[str]] = {}
    for each in in_order(flags):
        groups.setdefault(KINDS[each.kind], []).append(each.text)
    return list(groups.items())


def headings(flags: Iterable[Flag]) -> str:
    """For where the texts would not fit."""
    return "; ".join(heading for heading, _ in grouped(flags))


def as_text(flags: Iterable[Flag]) -> str:
    """For one cell."""
    return " ".join(each.text for each in flags)


def as_compared(flags: Iterable[Flag]) -> str:
    """For a comparison of revisions, in which an upgrade alone moves nothing."""
    return as_text(each for each in flags if each.kind != "unchecked") or "None"


def as_table(caption: str, flags: Sequence[Flag]) -> list[Table]:
    """No table if there are none."""
    rows = [[heading, text] for heading, texts in grouped(flags) for text in texts]
    return [Table(caption, ["Flag", "Why"], rows, text_columns=2)] if rows else []
