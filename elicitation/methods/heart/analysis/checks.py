"""The one check of the numbers that go into a calculation, for many tasks at once.

Forms and uploads refuse all of this in their own words. Here it keeps damaged data from giving a figure.
"""

import math
from collections.abc import Iterable, Mapping

from calculations import _checks
from elicitation.methods.heart.analysis.choices import Choices


def refuse_impossible(decided: list[Choices]) -> None:
    """Raises an InputError. Comparisons are checked as they are solved."""
    tasks = [each.task for each in decided]
    for nominal in {each.nominal for each in decided} - {None}:
        _checks.probability(nominal, "nominal")
    for recorded in {task.entry.recorded_hep for task in tasks} - {None}:
        _checks.probability(recorded, "recorded_heps")
    multipliers = [each.multipliers for each in decided]
    _checks.array(_distinct(multipliers), "multipliers", 1)
    _checks.multipliers(max((list(each.values()) for each in multipliers), key=math.prod, default=[]), "multipliers")
    _checks.array(_distinct(own for task in tasks for own in (task.entry.apoa, *task.apoas.values())), "apoas", 0, 1)
    ratings = _distinct(own for task in tasks for own in (task.entry.importance, *task.importance.values()))
    _checks.array(ratings, "ratings", 1, 5)


def _distinct(mappings: Iterable[Mapping[int, float]]) -> list[float]:
    return list(set[float]().union(*(each.values() for each in mappings)))
