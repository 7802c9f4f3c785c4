"""Ranking tasks by risk: by severity first, and then by how often they go wrong.

Severities are ordinal, so they are never added or multiplied.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from calculations import _checks

__all__ = ["Ranking", "rank"]


@dataclass(frozen=True)
class Ranking:
    """Both lists are in the order of the tasks as given."""

    ranks: list[int | None]  # 1 is the worst; None for a task with no severity
    errors_per_year: list[float | None]
    by_errors_per_year: bool  # if not, by HEP, as a ranked task lacks demands


def rank(
    severities: Sequence[float | None], heps: Sequence[float | None], demands_per_year: Sequence[float | None]
) -> Ranking:
    """None is unknown. A task with no HEP heads its severity, as it could be the worst. Ties share a rank.

    A HEP above 1 counts as 1 in the errors a year, and as it is when tasks are ranked by HEP.
    """
    severities, heps = _with_gaps(severities, "severities"), _with_gaps(heps, "heps")
    demands_per_year = _with_gaps(demands_per_year, "demands_per_year")
    _checks.same_length(heps, "heps", severities, "severities")
    _checks.same_length(demands_per_year, "demands_per_year", severities, "severities")
    errors = [
        None if hep is None or demands is None else min(hep, 1.0) * demands
        for hep, demands in zip(heps, demands_per_year, strict=True)
    ]
    rated = {place: severity for place, severity in enumerate(severities) if severity is not None}
    by_errors = bool(rated) and all(demands_per_year[place] is not None for place in rated)
    often = [math.inf if each is None else each for each in (errors if by_errors else heps)]
    ranks: list[int | None] = [None] * len(severities)
    leader = None
    for count, place in enumerate(sorted(rated, key=lambda place: (-rated[place], -often[place])), 1):
        if leader is None or rated[place] != rated[leader] or not math.isclose(often[place], often[leader]):
            leader, ranks[place] = place, count
        else:
            ranks[place] = ranks[leader]
    return Ranking(ranks, errors, by_errors)


def _with_gaps(values: object, field: str) -> list[float | None]:
    return [None if math.isnan(each) else each for each in _checks.array(values, field, 0, gaps=True).tolist()]
