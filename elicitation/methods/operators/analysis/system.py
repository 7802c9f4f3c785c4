"""Ways to read an index system, as `index_system.of` gives it."""

from elicitation.typed import Json

TOP = 0  # stands for the group of the indices themselves, where an index's number stands for its sub-indices
# Below this share of the weight, a figure would describe too little of the person to be given under their name.
LEAST_COVERAGE = 0.8


def graded_under(index: Json) -> list[Json]:
    """An index with no sub-indices is graded as a whole."""
    return list(index["sub_indices"]) or [index]


def graded(indices: list[Json]) -> list[Json]:
    return [each for index in indices for each in graded_under(index)]


def groups(indices: list[Json]) -> dict[int, list[int]]:
    """The numbers that are compared with each other, in each group of two or more."""
    members = {TOP: indices} | {index["number"]: index["sub_indices"] for index in indices}
    return {group: [each["number"] for each in items] for group, items in members.items() if len(items) > 1}


def names(indices: list[Json]) -> dict[int, str]:
    return {each["number"]: each["name"] for index in indices for each in (index, *index["sub_indices"])}
