"""Comparing two runs fact by fact."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from elicitation.runs.documents import Block, Section, Table

# What to call each thing and what it was, under a key that outlasts a change of name.
Facts = dict[tuple[object, ...], tuple[str, str]]
Side = TypeVar("Side")


def what_moved(
    title: str,
    earlier: Side,
    later: Side,
    results: Callable[[Side], Facts],
    inputs: Callable[[Side], Facts],
    standing: Iterable[Block] = (),
) -> list[Section]:
    """No section if nothing moved. `standing` ends it, with what must be said beside the later figures."""
    tables = []
    for caption, facts in (("Results that moved", results), ("Inputs that changed", inputs)):
        before, after = facts(earlier), facts(later)
        rows = [
            [label, *(side[key][1] if key in side else "–" for side in (before, after))]
            for key, (label, _) in (before | after).items()
        ]
        if changed := [row for row in rows if row[1] != row[2]]:
            tables.append(Table(caption, ["What", "Before", "After"], changed, text_columns=3))
    return [Section(title, [*tables, *standing])] if tables else []
