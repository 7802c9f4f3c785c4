"""Each method's HEPs against each kind of evidence."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from statistics import geometric_mean
from typing import Literal

from scipy.special import bdtr

from calculations import counts
from elicitation.methods.evidence.results import FEWEST_FOR_A_LEAN, Contest, Fit, Lean, Task, Updated
from elicitation.typed import known

_ROUNDING = 1e-9


def fits(methods: Iterable[str], tasks: Sequence[Task]) -> list[Fit]:
    found = [(_to_counts(method, tasks), _to_estimates(method, tasks)) for method in methods]
    return [fit for column in zip(*found, strict=True) for fit in column if fit.tasks]


def contests(methods: Iterable[str], tasks: Sequence[Task]) -> list[Contest]:
    found = []
    for first, second in combinations(methods, 2):
        ours, theirs = dict(_updates(first, tasks)), dict(_updates(second, tasks))
        logs = {key: ours[key].log_likelihood - theirs[key].log_likelihood for key in ours if key in theirs}
        if not logs:
            continue
        total = math.fsum(logs.values())
        side = counts.favoured(total)
        weightiest = max(logs, key=lambda key: logs[key] * total)
        rests_on = weightiest if side and counts.favoured(total - logs[weightiest]) != side else None
        favoured = {"first": first, "second": second, None: None}[side]
        found.append(Contest(first, second, len(logs), total / math.log(10), favoured, rests_on))
    return found


def _updates(method: str, tasks: Sequence[Task]) -> Iterator[tuple[int, Updated]]:
    return ((task.id, it.updated) for task in tasks if (it := task.judged.get(method)) and it.updated)


def _to_counts(method: str, tasks: Sequence[Task]) -> Fit:
    updates = [each for _, each in _updates(method, tasks)]
    counted = [(task.judged[method].hep, task.counted) for task in tasks if task.counted and method in task.judged]
    ratios = [hep / count.rate for hep, count in counted if count.errors]
    conflicts = [each.conflict for each in updates]
    lean = _lean_of_counts(updates)
    return _fit(method, "counts", len(updates), ratios, lean, (conflicts.count("more"), conflicts.count("fewer")))


def _to_estimates(method: str, tasks: Sequence[Task]) -> Fit:
    """A seed's counts have shaped the pool, so comparing with its pool too would count them twice."""
    pairs = [(it.judged[method].hep, known(it.pooled)) for it in tasks if it.checks_by_estimate and method in it.judged]
    ratios = [hep / pooled.p50 for hep, pooled in pairs]
    outside = sum(hep < pooled.p05 for hep, pooled in pairs), sum(hep > pooled.p95 for hep, pooled in pairs)
    return _fit(method, "estimates", len(pairs), ratios, _lean_of_signs(*_sides(ratios)), outside)


def _fit(
    method: str,
    against: Literal["counts", "estimates"],
    tasks: int,
    ratios: list[float],
    lean: Lean | None,
    outside: tuple[int, int],
) -> Fit:
    apart = [max(each, 1 / each) - _ROUNDING for each in ratios]
    within = sum(each <= 3 for each in apart), sum(each <= 10 for each in apart)
    typical = geometric_mean(ratios) if ratios else None
    return Fit(method, against, tasks, len(ratios), *within, *_sides(ratios), typical, lean, *outside)


def _sides(ratios: Sequence[float]) -> tuple[int, int]:
    return sum(each > 1 + _ROUNDING for each in ratios), sum(each < 1 - _ROUNDING for each in ratios)


def _lean_of_signs(higher: int, lower: int) -> Lean | None:
    """The sign test, at 5% on each side."""
    if not higher + lower or bdtr(min(higher, lower), higher + lower, 0.5) >= 0.05:
        return None
    return "high" if higher > lower else "low"


def _lean_of_counts(updates: Sequence[Updated]) -> Lean | None:
    """Ratios would leave out the counts with no error, and so make a right method seem to run low.

    Instead each count has a place from 0 to 1 among those that its prior foresaw. Were the priors right, the places
    would have a mean of 1/2 and a variance of at most 1/12.
    """
    if len(updates) < FEWEST_FOR_A_LEAN["counts"]:
        return None
    shift = math.fsum(each.chance_of_so_few - each.chance_of_so_many for each in updates) / 2
    if abs(shift) <= 1.645 * math.sqrt(len(updates) / 12):
        return None
    return "low" if shift > 0 else "high"
