"""The fuzzy comprehensive evaluation of one operator."""

import numpy as np

from calculations import fuzzy_evaluation
from elicitation.methods.operators import inputs
from elicitation.methods.operators.analysis import system
from elicitation.methods.operators.inputs import Rating
from elicitation.methods.operators.results import Group, Index, OnIndex, Operator, SubIndex

DISPUTED_FROM = 2  # grades between two assessors


def local_weights(groups: list[Group]) -> dict[int, float]:
    return {item: weight for group in groups for item, weight in zip(group.items, group.weights, strict=True)}


def counts(ratings: list[Rating], number: int) -> list[int]:
    """How many rated one sub-index at each grade. An assessor's 0 means that they could not judge it."""
    given = [rating.grades.get(number) for rating in ratings]
    return [given.count(grade) for grade in range(1, 6)]


def weighed(index: inputs.Index, local: dict[int, float]) -> Index:
    """What is alone in its group was compared with nothing, and has the whole weight."""
    weight = local.get(index.number, 1.0)
    below = [
        SubIndex(each.number, each.name, own := local.get(each.number, 1.0), weight * own) for each in index.sub_indices
    ]
    return Index(index.number, index.name, weight, below)


def evaluated(operator: inputs.Operator, indices: list[Index]) -> Operator:
    rated = {each.number: counts(operator.ratings, each.number) for each in system.graded(indices)}
    found = fuzzy_evaluation.evaluate(
        np.array([index.weight for index in indices]),
        [np.array(system.weights_under(index)) for index in indices],
        [np.array([rated[each.number] for each in system.graded_under(index)]) for index in indices],
    )
    is_enough = round(found.coverage, 9) >= system.LEAST_COVERAGE
    return Operator(
        number=operator.number,
        grade=found.grade if is_enough else None,
        nearest_grade=found.nearest_grade if is_enough else None,
        reliability=found.reliability if is_enough else None,
        distribution=found.distribution if is_enough else None,
        coverage=found.coverage,
        bounds=found.bounds,
        ratings=[
            Rating(rating.expert, grades)
            for rating in operator.ratings
            if (grades := {number: grade for number in rated if (grade := rating.grades.get(number))})
        ],
        indices=[
            OnIndex(index.number, own.distribution, own.reliability, own.shortfall, own.sub_indices)
            for index, own in zip(indices, found.indices, strict=True)
        ],
        weakest=[indices[at].number for at in found.weakest[:3]],
        disputed=[number for number, row in rated.items() if _spread(row) >= DISPUTED_FROM],
    )


def _spread(row: list[int]) -> int:
    given = [grade for grade, count in enumerate(row) if count]
    return given[-1] - given[0] if given else 0
