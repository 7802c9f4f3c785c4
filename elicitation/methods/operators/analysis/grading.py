"""The fuzzy comprehensive evaluation of one operator."""

import numpy as np

from calculations import fuzzy_evaluation
from elicitation.methods.operators.analysis import system
from elicitation.typed import Json

DISPUTED_FROM = 2  # grades between two assessors


def local_weights(groups: list[Json]) -> dict[int, float]:
    return {item: weight for group in groups for item, weight in zip(group["items"], group["weights"], strict=True)}


def counts(ratings: list[Json], number: int) -> list[int]:
    """How many rated one sub-index at each grade. An assessor's 0 means that they could not judge it."""
    given = [rating["grades"].get(str(number)) for rating in ratings]
    return [given.count(grade) for grade in range(1, 6)]


def weighed(index: Json, local: dict[int, float]) -> Json:
    weight = local.get(index["number"], 1.0)
    below = [
        {"number": each["number"], "name": each["name"], "weight": (own := local.get(each["number"], 1.0))}
        | {"overall": weight * own}
        for each in index["sub_indices"]
    ]
    return {"number": index["number"], "name": index["name"], "weight": weight, "sub_indices": below}


def evaluated(operator: Json, indices: list[Json]) -> Json:
    rated = {each["number"]: counts(operator["ratings"], each["number"]) for each in system.graded(indices)}
    found = fuzzy_evaluation.evaluate(
        np.array([index["weight"] for index in indices]),
        [np.array([each["weight"] for each in index["sub_indices"]] or [1.0]) for index in indices],
        [np.array([rated[each["number"]] for each in system.graded_under(index)]) for index in indices],
    )
    is_enough = round(found.coverage, 9) >= system.LEAST_COVERAGE
    overall = {name: getattr(found, name) for name in ("grade", "nearest_grade", "reliability", "distribution")}
    return {
        "number": operator["number"],
        **(overall if is_enough else dict.fromkeys(overall)),
        "coverage": found.coverage,
        "bounds": found.bounds,
        "ratings": [
            {"expert": rating["expert"], "grades": grades}
            for rating in operator["ratings"]
            if (grades := {str(n): grade for n in rated if (grade := rating["grades"].get(str(n)))})
        ],
        "indices": [
            {"number": index["number"], **vars(own)} for index, own in zip(indices, found.indices, strict=True)
        ],
        "weakest": [indices[at]["number"] for at in found.weakest[:3]],
        "disputed": [number for number, row in rated.items() if _spread(row) >= DISPUTED_FROM],
    }


def _spread(row: list[int]) -> int:
    given = [grade for grade, count in enumerate(row) if count]
    return given[-1] - given[0] if given else 0
