"""A scenario's interval and mean. Every draw goes through the whole tree, so tasks of one type move together."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from calculations.fault_tree import Evaluation, FaultTree
from elicitation.methods.heart.analysis.trust import DRAWS
from elicitation.methods.scenarios import wording
from elicitation.methods.scenarios.analysis.sources import Draws
from elicitation.methods.scenarios.inputs.outline import Node
from elicitation.methods.scenarios.models import HUMAN
from elicitation.methods.scenarios.results import Interval

# A large tree gets fewer draws, so that its size times its draws stays near this.
_WORK, _FEWEST_DRAWS = 10_000_000, 500
_MOST = 0.5  # of a figure
_MARGIN = 100  # a target that is met with the held leaves this many times higher does not hang on them
_NARROW = 1.5  # the 95th percentile over the 5th; no task type's own is under 2


@dataclass(frozen=True)
class Spread:
    mean: float
    upper: float | None  # given even with no interval
    unranged: list[str]  # the leaves whose lack of an interval matters
    interval: Interval | None = None
    no_interval: str | None = None


def of(
    tree: FaultTree,
    leaves: list[Node],
    values: dict[str, float],
    result: Evaluation,
    draws: Callable[[Node], Draws | None],
    target: float | None,
) -> Spread:
    count = min(max(_WORK // tree.size, _FEWEST_DRAWS), DRAWS)
    drawn = {leaf.id: own[:count].copy() for leaf in leaves if (own := draws(leaf)) is not None}
    held = sorted(
        (leaf for leaf in leaves if leaf.id not in drawn),
        key=lambda leaf: -round(result.events[leaf.id].fussell_vesely or 0, 12),
    )
    estimates = [leaf for leaf in held if leaf.kind in HUMAN]

    def share_without(ids: list[str]) -> float:
        rest = float(tree.probabilities(values | dict.fromkeys(ids, 0.0))[0])
        return rest / result.probability if result.probability else 1.0

    def unranged(named: list[Node]) -> list[str]:
        if named and target is not None:
            raised = {leaf.id: min(_MARGIN * values[leaf.id], 1.0) for leaf in held}
            if np.quantile(tree.probabilities(values | drawn | raised), 0.95) <= target:
                return []
        return _names(named)

    if not drawn:
        return Spread(
            result.probability, None, unranged(estimates), no_interval="There is no range, as no leaf has one."
        )
    tops = tree.probabilities(values | drawn)
    p05, p50, p95 = np.quantile(tops, [0.05, 0.5, 0.95], method="hazen").tolist()
    mean = float(tops.mean())
    if held and p05 < 0.95 and (p95 < _NARROW * p05 or share_without(list(drawn)) >= _MOST):
        reason = "No range is given, as it would look far narrower than the doubt is."
        return Spread(mean, p95, unranged(held), no_interval=f"{reason} {wording.rests_on(_names(held))}")
    matter = bool(estimates) and share_without([leaf.id for leaf in estimates]) <= _MOST
    return Spread(mean, p95, unranged(estimates) if matter else [], Interval(p05, p50, p95, count, len(held), mean))


def _names(leaves: list[Node]) -> list[str]:
    return [leaf.name for leaf in leaves]
