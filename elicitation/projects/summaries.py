"""How each project stands, for the list of projects. The apps above give the parts."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from elicitation.projects import registry, transactions
from elicitation.projects.models import Member


@dataclass(frozen=True)
class Column:
    part: registry.Summary[Any]
    by_project: dict[int, Any]


def columns(members: Sequence[Member]) -> list[Column]:
    """The frame's parts first. `members` are one user's, with their projects."""
    with transactions.reading():
        return [Column(part, part.of(members)) for part in registry.SUMMARIES]
