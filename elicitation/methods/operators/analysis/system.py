"""Ways to read an index system, weighed or not."""

from collections.abc import Sequence

from elicitation.methods.operators import inputs, results
from elicitation.methods.operators.inputs import Named

Index = inputs.Index | results.Index

TOP = 0  # stands for the group of the indices themselves, where an index's number stands for its sub-indices
# Below this share of the weight, a figure would describe too little of the person to be given under their name.
LEAST_COVERAGE = 0.8


def graded_under(index: Index) -> Sequence[Named]:
    """An index with no sub-indices is graded as a whole."""
    return index.sub_indices or [index]


def weights_under(index: results.Index) -> list[float]:
    return [each.weight for each in index.sub_indices] or [1.0]


def graded(indices: Sequence[Index]) -> list[Named]:
    return [each for index in indices for each in graded_under(index)]


def groups(indices: Sequence[Index]) -> dict[int, list[int]]:
    """The numbers that are compared with each other, in each group of two or more."""
    members: dict[int, Sequence[Named]] = {TOP: indices, **{index.number: index.sub_indices for index in indices}}
    return {group: [each.number for each in items] for group, items in members.items() if len(items) > 1}


def names(indices: Sequence[Index]) -> dict[int, str]:
    return {each.number: each.name for index in indices for each in (index, *index.sub_indices)}


def both_levels(indices: Sequence[results.Index]) -> list[results.Index | results.SubIndex]:
    found: list[results.Index | results.SubIndex] = []
    for index in indices:
        found += [index, *index.sub_indices]
    return found
