"""From a panel's answers about one task to one judgement.

The majority for conditions and the anchors by mean rating follow Mirzaei Aliabadi et al. 2022, doi
10.1016/j.shaw.2022.03.010. The vote on the task type, the averaging and the ties are our reading.
Pass only the experts who answered: an abstention is not a "no".

Each function checks its arguments, and leaves the rule itself to a private one of the same name.
"""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from numpy.typing import ArrayLike

from calculations import _checks
from calculations._checks import InputError

__all__ = [
    "AnchorChoice",
    "ConditionChoice",
    "TaskTypeChoice",
    "choose_anchors",
    "choose_conditions",
    "choose_task_type",
    "mean_apoas",
    "mean_weights",
]


@dataclass(frozen=True)
class TaskTypeChoice:
    gtt: str
    counts: dict[str, int]  # The types that got a vote, the winner first.
    tied: bool


@dataclass(frozen=True)
class ConditionChoice:
    chosen: tuple[int, ...]  # By more than half.
    undecided: tuple[int, ...]  # By exactly half: for the analyst, since leaving one out lowers the HEP.
    counts: dict[int, int]
    voters: int


@dataclass(frozen=True)
class AnchorChoice:
    best: int | None
    worst: int | None
    means: dict[int, float | None]  # None for a condition that nobody rated.
    best_tied: bool
    worst_tied: bool
    reason: str | None  # Why an anchor is None.


def choose_task_type(votes: Sequence[str], nominals: Mapping[str, float]) -> TaskTypeChoice:
    """The most voted type. A tie goes to the higher nominal value, then to the first code."""
    nominals = _checks.mapping(nominals, "nominals")
    votes = _some_votes(votes)
    for vote in votes:
        if not isinstance(vote, str) or vote not in nominals:
            raise InputError("votes", f"{vote!r} is not a known task type.")
    return _choose_task_type(
        votes, {gtt: _checks.probability(nominals[gtt], "nominals") for gtt in dict.fromkeys(votes)}
    )


def _choose_task_type(votes: Iterable[str], nominals: Mapping[str, float]) -> TaskTypeChoice:
    counts = Counter(votes)
    order = sorted(counts, key=lambda gtt: (-counts[gtt], -nominals[gtt], gtt))
    tied = len(order) > 1 and counts[order[0]] == counts[order[1]]
    return TaskTypeChoice(order[0], {gtt: counts[gtt] for gtt in order}, tied)


def choose_conditions(votes: Sequence[Collection[int]]) -> ConditionChoice:
    """The conditions that most experts chose. An empty vote says that none applies, and counts."""
    return _choose_conditions([_epcs(vote, "votes") for vote in _some_votes(votes)])


def _choose_conditions(ballots: Collection[Collection[int]]) -> ConditionChoice:
    counts = dict(sorted(Counter(chain.from_iterable(map(set, ballots))).items()))
    return ConditionChoice(
        chosen=tuple(epc for epc, count in counts.items() if 2 * count > len(ballots)),
        undecided=tuple(epc for epc, count in counts.items() if 2 * count == len(ballots)),
        counts=counts,
        voters=len(ballots),
    )


def choose_anchors(
    ratings: Mapping[int, Sequence[int]],
    multipliers: Mapping[int, float],
    best: int | None = None,
    worst: int | None = None,
) -> AnchorChoice:
    """The conditions with the highest and the lowest mean rating (1 to 5): best first, worst from the rest.

    In a tie the larger multiplier is best and the smaller is worst, then the lower number. A given anchor
    is held. A lone condition is both. No anchor is picked while one of its rivals has no rating.
    """
    given = {_checks.whole(epc, "ratings"): _ratings(each) for epc, each in _checks.mapping(ratings, "ratings").items()}
    if not given:
        raise InputError("ratings", "There must be at least one condition.")
    for epc in given.keys() - _checks.mapping(multipliers, "multipliers").keys():
        raise InputError("multipliers", f"Condition {epc} has no multiplier.")
    sizes = {epc: _checks.number(multipliers[epc], "multipliers", 1) for epc in given}
    best, worst = _held(best, "best", given), _held(worst, "worst", given)
    if best is not None and best == worst and len(given) > 1:
        raise InputError("worst", "The best and the worst must be different conditions.")
    return _choose_anchors(given, sizes, best, worst)


def _choose_anchors(
    ratings: Mapping[int, Sequence[int]], sizes: Mapping[int, float], best: int | None = None, worst: int | None = None
) -> AnchorChoice:
    # A quotient of whole numbers is rounded once, so equal means are always seen as a tie.
    means = {epc: sum(given) / len(given) if given else None for epc, given in ratings.items()}

    def pick(sign: int, taken: int | None) -> tuple[int | None, bool]:
        rivals = [epc for epc in means if epc != taken] or list(means)
        if len(rivals) == 1:
            return rivals[0], False
        rated = {epc: sign * mean for epc in rivals if (mean := means[epc]) is not None}
        if len(rated) < len(rivals):
            return None, False
        first, second, *_ = sorted(rated, key=lambda epc: (-rated[epc], -sign * sizes[epc], epc))
        return first, rated[first] == rated[second]

    best, best_tied = pick(+1, worst) if best is None else (best, False)
    worst, worst_tied = pick(-1, best) if worst is None else (worst, False)
    unrated = ", ".join(str(epc) for epc, mean in means.items() if mean is None)
    return AnchorChoice(
        best=best,
        worst=worst,
        means=means,
        best_tied=best_tied,
        worst_tied=worst_tied,
        reason=f"Nobody rated these conditions: {unrated}." if best is None or worst is None else None,
    )


def mean_apoas(answers: Sequence[Mapping[int, float]], epcs: Collection[int]) -> dict[int, float | None]:
    """Each of `epcs` with its mean APOA over the experts who gave one, or None where nobody did."""
    wanted, checked = _epcs(epcs, "epcs"), []
    for answer in _checks.items(answers, "answers"):
        pairs = [(_checks.whole(epc, "answers"), apoa) for epc, apoa in _checks.mapping(answer, "answers").items()]
        checked.append({epc: _checks.number(apoa, "answers", 0, 1) for epc, apoa in pairs if apoa is not None})
    return dict.fromkeys(wanted) | _mean_apoas(checked, wanted)


def _mean_apoas(answers: Collection[Mapping[int, float]], epcs: Iterable[int]) -> dict[int, float]:
    """Without the conditions that nobody weighed."""
    given = ((epc, [answer[epc] for answer in answers if epc in answer]) for epc in epcs)
    return {epc: math.fsum(apoas) / len(apoas) for epc, apoas in given if apoas}


def mean_weights(weights: ArrayLike) -> tuple[float, ...]:
    """The mean of the experts' BWM weights, a row an expert. Each row must be complete and sum to 1."""
    table = _checks.array(weights, "weights", 0, 1, ndim=(2,))
    if not table.size:
        raise InputError("weights", "There must be at least one expert and one weight.")
    _checks.shares(table, "weights")
    return tuple(math.fsum(column) / len(column) for column in table.T.tolist())


def _some_votes(votes: Any) -> list[Any]:
    result = _checks.items(votes, "votes")
    if not result:
        raise InputError("votes", "Nobody has voted.")
    return result


def _epcs(values: Any, field: str) -> list[int]:
    return [_checks.whole(epc, field) for epc in _checks.items(values, field)]


def _ratings(ratings: Any) -> list[int]:
    return [_checks.whole(rating, "ratings", 1, 5) for rating in _checks.items(ratings, "ratings")]


def _held(anchor: Any, field: str, epcs: Collection[int]) -> int | None:
    if anchor is None:
        return None
    epc = _checks.whole(anchor, field)
    if epc not in epcs:
        raise InputError(field, f"Condition {epc} is not one of the task's conditions.")
    return epc
