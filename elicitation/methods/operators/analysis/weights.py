"""The panel's weights for each group of indices."""

from collections.abc import Sequence

import numpy as np

from calculations import ahp, bwm
from elicitation.methods.operators.analysis import pairs, system
from elicitation.methods.operators.inputs import ByAhp, Judgements, Weighing
from elicitation.methods.operators.results import Basis, Expert, Group

_FAR = 0.25  # the share of the weight that would have to move


def by_group(inputs: Judgements) -> list[Group]:
    return [_group(group, items, inputs) for group, items in system.groups(inputs.indices).items()]


def is_usable(weighing: Weighing, items: list[int]) -> bool:
    """Pairs stand on their own, so they outlast the removal of an index. Best-worst comparisons do not."""
    if isinstance(weighing, ByAhp):
        return pairs.covers(weighing.value.pairs, items)
    return weighing.value.comparisons.covers(items)


def is_divided(weights: Sequence[float], experts: list[Expert]) -> bool:
    """Opposite views average to weights that nobody holds, and whose matrix fits together well."""
    apart = [np.abs(np.subtract(each.weights, weights)).sum() / 2 for each in experts if each.counted]
    return 3 * sum(bool(round(each, 9) >= _FAR) for each in apart) >= len(apart) > 1


def _group(group: int, items: list[int], inputs: Judgements) -> Group:
    weighings = [each for each in inputs.weighings if each.group == group]
    experts, matrices = [], []
    for expert, own in (_of_expert(each, items) for each in weighings if is_usable(each, items)):
        expert.counted = expert.consistent or not inputs.only_consistent
        experts.append(expert)
        matrices += [own] * expert.counted
    methods: set[Basis] = {each.method for each in experts if each.counted}
    matrix = ahp.group_matrix(matrices) if matrices else None
    found = ahp.weigh(matrix) if matrix else None
    # Ratios of BWM weights always fit together, so with them the group's ratio would flatter the panel.
    checked = found if methods == {"ahp"} else None
    weights = found.weights if found else (1 / len(items),) * len(items)
    is_inconsistent = not all(each.consistent for each in experts) or bool(checked and not checked.consistent)
    return Group(
        index=group or None,
        items=items,
        basis="mixed" if len(methods) > 1 else methods.pop() if methods else "equal",
        weights=weights,
        matrix=matrix,
        eigenvalue=checked.eigenvalue if checked else None,
        cr=checked.cr if checked else None,
        consistent=checked.consistent if checked else None,
        experts=experts,
        outdated=[each.expert for each in weighings if not is_usable(each, items)],
        disputed=is_inconsistent or is_divided(weights, experts),
    )


def _of_expert(weighing: Weighing, items: list[int]) -> tuple[Expert, list[list[float]]]:
    """With the matrix that goes into the panel's."""
    if isinstance(weighing, ByAhp):
        matrix = pairs.matrix(weighing.value.pairs, items)
        found = ahp.weigh(matrix)
        return Expert(weighing.expert, "ahp", True, found.weights, found.cr, 0.1, found.consistent), matrix
    comparisons = weighing.value.comparisons
    weights, check = tuple(bwm.linear_weights(*comparisons.problem()).weights.tolist()), comparisons.check()
    expert = Expert(weighing.expert, "bwm", True, weights, check.input_cr, check.threshold, check.consistent)
    return expert, np.divide.outer(weights, weights).tolist()
