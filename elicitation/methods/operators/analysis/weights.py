"""The panel's weights for each group of indices."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from calculations import ahp, bwm
from elicitation.methods.operators.analysis import pairs, system
from elicitation.questionnaires.best_worst.comparisons import Comparisons
from elicitation.typed import Json

_FAR = 0.25  # the share of the weight that would have to move


def by_group(snapshot: Json) -> list[Json]:
    return [
        _group(group, items, [each for each in snapshot["weighings"] if each["group"] == group], snapshot)
        for group, items in system.groups(snapshot["indices"]).items()
    ]


def is_usable(weighing: Json, items: list[int]) -> bool:
    """Pairs stand on their own, so they outlast the removal of an index. Best-worst comparisons do not."""
    if weighing["method"] == "ahp":
        return pairs.covers(weighing["value"]["pairs"], items)
    return Comparisons.from_json(weighing["value"]).covers(items)


def is_divided(weights: Sequence[float], experts: list[Json]) -> bool:
    """Opposite views average to weights that nobody holds, and whose matrix fits together well."""
    apart = [np.abs(np.subtract(each["weights"], weights)).sum() / 2 for each in experts if each["counted"]]
    return 3 * sum(bool(round(each, 9) >= _FAR) for each in apart) >= len(apart) > 1


def _group(group: int, items: list[int], weighings: list[Json], snapshot: Json) -> Json:
    experts, matrices = [], []
    for weighing in (each for each in weighings if is_usable(each, items)):
        working, matrix = (_by_ahp if weighing["method"] == "ahp" else _by_bwm)(weighing["value"], items)
        counts = working["consistent"] or not snapshot["only_consistent"]
        experts.append({"id": weighing["expert"], "method": weighing["method"], "counted": counts} | working)
        matrices += [matrix] * counts
    methods = {each["method"] for each in experts if each["counted"]}
    matrix = ahp.group_matrix(matrices) if matrices else None
    found = ahp.weigh(matrix) if matrix else None
    # Ratios of BWM weights always fit together, so with them the group's ratio would flatter the panel.
    checked = found if methods == {"ahp"} else None
    weights = found.weights if found else [1 / len(items)] * len(items)
    is_inconsistent = not all(each["consistent"] for each in experts) or bool(checked and not checked.consistent)
    return {
        "index": group or None,
        "items": items,
        "basis": "mixed" if len(methods) > 1 else next(iter(methods), "equal"),
        "weights": weights,
        "matrix": matrix,
        "eigenvalue": checked and checked.eigenvalue,
        "cr": checked and checked.cr,
        "consistent": checked and checked.consistent,
        "experts": experts,
        "outdated": [each["expert"] for each in weighings if not is_usable(each, items)],
        "disputed": is_inconsistent or is_divided(weights, experts),
    }


def _by_ahp(value: Json, items: list[int]) -> tuple[Json, Any]:
    matrix = pairs.matrix(value["pairs"], items)
    found = ahp.weigh(matrix)
    return {"weights": found.weights, "cr": found.cr, "threshold": 0.1, "consistent": found.consistent}, matrix


def _by_bwm(value: Json, items: list[int]) -> tuple[Json, Any]:
    comparisons = Comparisons.from_json(value)
    weights, check = bwm.linear_weights(*comparisons.problem()).weights, comparisons.check()
    working = {"cr": check.input_cr, "threshold": check.threshold, "consistent": check.consistent}
    return {"weights": weights.tolist(), **working}, np.divide.outer(weights, weights)
