"""HEART, the Human Error Assessment and Reduction Technique (Williams 1986).

    HEP = nominal × Π ((multiplier − 1) × APOA + 1)

over a task's error-producing conditions (EPCs), where APOA is the assessed proportion of affect.

The figures are those of Mirzaei Aliabadi, Mohammadfam, Soltanian and Najafi 2022, Safety and Health at
Work 13(3), doi 10.1016/j.shaw.2022.03.010, Tables 1 and 2. The percentiles are from Table 1.2 of
"Appendix 12.10", a HEART assessment of chlorine transport, which gives EPC 14 as ×3 where we use ×4.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from types import MappingProxyType

from numpy.typing import ArrayLike

from calculations import _checks
from calculations._checks import ROUNDING, InputError

__all__ = [
    "MULTIPLIERS",
    "TASK_TYPES",
    "Assessment",
    "TaskType",
    "assess",
    "inactivity_multiplier",
    "team_multiplier",
]


@dataclass(frozen=True)
class TaskType:
    """A generic task type (GTT): its nominal error probability and that value's 5th and 95th percentiles."""

    code: str
    nominal: float
    p05: float
    p95: float


@dataclass(frozen=True)
class Assessment:
    hep: float  # At most 1.
    uncapped_hep: float  # Rank by this one.
    capped: bool
    effects: tuple[float, ...]  # (multiplier − 1) × APOA + 1 for each condition.


TASK_TYPES: Mapping[str, TaskType] = MappingProxyType(
    {
        "A": TaskType("A", 0.55, 0.35, 0.97),
        "B": TaskType("B", 0.26, 0.14, 0.42),
        "C": TaskType("C", 0.16, 0.12, 0.28),
        "D": TaskType("D", 0.09, 0.06, 0.13),
        "E": TaskType("E", 0.02, 0.007, 0.045),
        "F": TaskType("F", 0.003, 0.0008, 0.007),
        "G": TaskType("G", 0.0004, 0.00008, 0.009),
        "H": TaskType("H", 0.00002, 0.000006, 0.00009),
        "M": TaskType("M", 0.03, 0.008, 0.11),
    }
)

MULTIPLIERS: Mapping[int, float] = MappingProxyType(
    {
        1: 17.0,   2: 11.0,  3: 10.0,   4: 9.0,   5: 8.0,   6: 8.0,    7: 8.0,    8: 6.0,
        9: 6.0,   10: 5.5,  11: 5.0,   12: 4.0,  13: 4.0,  14: 4.0,   15: 3.0,   16: 3.0,
        17: 3.0,  18: 2.5,  19: 2.5,   20: 2.0,  21: 2.0,  22: 1.8,   23: 1.6,   24: 1.6,
        25: 1.6,  26: 1.4,  27: 1.4,   28: 1.4,  29: 1.3,  30: 1.2,   31: 1.2,   32: 1.2,
        33: 1.15, 34: 1.1,  35: 1.1,   36: 1.06, 37: 1.03, 38: 1.02,
    }
)  # fmt: skip


def assess(nominal: float, multipliers: ArrayLike, apoas: ArrayLike) -> Assessment:
    """The HEP of one task, from one multiplier and one APOA a condition. With none it is `nominal`."""
    nominal = _checks.probability(nominal, "nominal")
    maxima = _checks.multipliers(multipliers, "multipliers").tolist()
    proportions = _checks.array(apoas, "apoas", 0, 1).tolist()
    _checks.same_length(proportions, "apoas", maxima, "multipliers")
    hep, uncapped, capped, effects = _assess(nominal, maxima, proportions)
    return Assessment(hep, uncapped, capped, tuple(effects))


def _assess(
    nominal: float, multipliers: Iterable[float], apoas: Iterable[float]
) -> tuple[float, float, bool, list[float]]:
    """The fields of an `Assessment`, from numbers that have been checked."""
    effects = [(multiplier - 1) * apoa + 1 for multiplier, apoa in zip(multipliers, apoas, strict=True)]
    uncapped = nominal * math.prod(effects)
    return min(uncapped, 1.0), uncapped, uncapped > 1 + ROUNDING, effects


def inactivity_multiplier(hours: float, first_half_hour: float = 1.1, each_further_hour: float = 1.05) -> float:
    """EPC 34's multiplier for `hours` of inactivity in all.

    The sources are silent on part hours. Our reading is the cautious one: a period that has begun counts
    in full, and the factors compound. So up to 0.5 h gives 1.1, up to 1.5 h 1.1 × 1.05, and 0 h gives 1.
    """
    hours = _checks.number(hours, "hours", 0)
    first = _checks.number(first_half_hour, "first_half_hour", 1)
    further = _checks.number(each_further_hour, "each_further_hour", 1)
    if hours == 0:
        return 1.0
    return _compound(first, further, math.ceil(round(hours - 0.5, 9)), "hours")


def team_multiplier(extra_people: int, each: float = 1.03) -> float:
    """EPC 37's multiplier: `each`, compounded for every person more than the task needs."""
    people = _checks.whole(extra_people, "extra_people", 0)
    return _compound(1.0, _checks.number(each, "each", 1), people, "extra_people")


def _compound(start: float, factor: float, times: int, field: str) -> float:
    try:
        result = start * factor**times
    except OverflowError:
        result = math.inf
    if math.isinf(result):
        raise InputError(field, "The number is too large to give a multiplier.")
    return result
