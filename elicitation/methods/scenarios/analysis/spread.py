"""A scenario's interval and mean. Every draw goes through the whole tree, so tasks of one type move together."""

from collections.abc import Callable
from typing import Any

import numpy as np

from calculations.fault_tree import Evaluation, FaultTree
from elicitation.methods.heart.analysis.trust import DRAWS
from elicitation.methods.scenarios import wording
from elicitation.methods.scenarios.models import HUMAN
from elicitation.typed import Json

# A large tree gets fewer draws, so that its size times its draws stays near this.
_WORK, _FEWEST_DRAWS = 10_000_000, 500
_MOST = 0.5  # of a figure
_MARGIN = 100  # a target that is met with the held leaves this many times higher does not hang on them
_NARROW = 1.5  # the 95th percentile over the 5th; no task type's own is under 2


def of(
    tree: FaultTree,
    leaves: list[Json],
    values: Json,
    result: Evaluation,
    draws: Callable[[Json], Any],
    target: float | None,
) -> Json:
    """`unranged` names the leaves whose lack of an interval matters. `upper` is given even with no interval."""
    count = min(max(_WORK // tree.size, _FEWEST_DRAWS), DRAWS)
    drawn = {leaf["id"]: own[:count].copy() for leaf in leaves if (own := draws(leaf)) is not None}
    held = sorted(
        (leaf for leaf in leaves if leaf["id"] not in drawn),
        key=lambda leaf: -round(result.events[leaf["id"]].fussell_vesely or 0, 12),
    )
    estimates = [leaf for leaf in held if leaf["kind"] in HUMAN]

    def share_without(ids: list[str]) -> float:
        rest = float(tree.probabilities(values | dict.fromkeys(ids, 0.0))[0])
        return rest / result.probability if result.probability else 1.0

    def unranged(named: list[Json]) -> list[str]:
        if named and target is not None:
            raised = {leaf["id"]: min(_MARGIN * values[leaf["id"]], 1.0) for leaf in held}
            if np.quantile(tree.probabilities(values | drawn | raised), 0.95) <= target:
                return []
        return _names(named)

    if not drawn:
        reason = "There is no range, as no leaf has one."
        return {
            "interval": None,
            "no_interval": reason,
            "mean": result.probability,
            "upper": None,
            "unranged": unranged(estimates),
        }
    tops = tree.probabilities(values | drawn)
    p05, p50, p95 = np.quantile(tops, [0.05, 0.5, 0.95], method="hazen").tolist()
    found: Json = {"interval": None, "no_interval": None, "mean": float(tops.mean()), "upper": p95}
    if held and p05 < 0.95 and (p95 < _NARROW * p05 or share_without(list(drawn)) >= _MOST):
        reason = "No range is given, as it would look far narrower than the doubt is."
        return found | {"no_interval": f"{reason} {wording.rests_on(_names(held))}", "unranged": unranged(held)}
    interval = {"p05": p05, "p50": p50, "p95": p95, "mean": found["mean"], "draws": count, "held": len(held)}
    matter = bool(estimates) and share_without([leaf["id"] for leaf in estimates]) <= _MOST
    return found | {"interval": interval, "unranged": unranged(estimates) if matter else []}


def _names(leaves: list[Json]) -> list[str]:
    return [leaf["name"] for leaf in leaves]
