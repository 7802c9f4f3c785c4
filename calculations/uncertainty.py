"""Seeded uncertainty intervals for all the tasks and methods of a study.

The percentiles of the generic task types (GTTs) are HEART's (Williams 1986); the scheme is our reading.
In each draw:

1. Each GTT gets one nominal value, for all its tasks and methods, from a two-piece lognormal whose median
   and 5th and 95th percentiles are the GTT's. The draws are evenly spaced quantiles in a random order, so
   these percentiles carry no sampling noise.
2. Each method's experts are resampled with replacement, once for all tasks.
3. A condition's APOA is the mean over the drawn experts who gave one. If none of them did, the draw goes on
   until it meets one who did, so a thinly answered task is not made to look certain.
4. HEART's formula gives the HEP. It is ranked as it is, then capped at 1.

The task type, the conditions and the multipliers are held, so an interval says nothing of doubt about them.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from calculations import _checks, _draws, _tables
from calculations._checks import Floats, InputError
from calculations._draws import Case, Sampler
from calculations.heart import TASK_TYPES, TaskType

__all__ = ["Interval", "Task", "Uncertainty", "draw", "simulate"]

_Row = Sequence[float | None]


@dataclass(frozen=True)
class Task:
    """One task. `apoas` holds, under each method's name, one of:

    - a mapping from each expert's id (a whole number or text) to their APOAs or BWM weights, one for each
      multiplier, with None for a gap;
    - one row of fixed numbers, such as an analyst's.

    A HEP recorded from elsewhere goes under the method's name in `recorded_heps`, and varies with the task
    type alone. A `nominal` that differs from the type's scales the type's whole distribution. A task with only
    recorded HEPs may have None as its type: it has no interval, and is ranked at its value.
    """

    gtt: str | None
    multipliers: Sequence[float]
    apoas: Mapping[str, Mapping[int, _Row] | Mapping[str, _Row] | _Row]
    nominal: float | None = None
    recorded_heps: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Interval:
    p05: float
    p50: float
    p95: float
    top_chance: float  # Of being among the `top` highest of this method's tasks; tied tasks share a place.
    experts: int  # With fewer than two, the interval reflects the task type alone.
    mean: float = math.nan  # Of the capped draws. For a count of failures to expect, use this and not the median.


@dataclass(frozen=True)
class Uncertainty:
    intervals: tuple[dict[str, Interval | None], ...]  # For each task, under the methods that it has.
    reasons: tuple[dict[str, str], ...]  # For each task, why an interval is None.
    draws: int
    seed: int
    top: int
    top_chances: tuple[dict[str, float], ...] = ()  # For each task by method, with or without an interval.


def simulate(
    tasks: Sequence[Task],
    task_types: Mapping[str, TaskType] = TASK_TYPES,
    *,
    draws: int = 10_000,
    seed: int = 0,
    top: int = 5,
) -> Uncertainty:
    """Each task's 5th, 50th and 95th percentile HEP by each method, and its chance of being in the `top`.

    A method's group is everyone who answered under it. The order of tasks and experts changes nothing.
    """
    draws = _checks.whole(draws, "draws", 100, 1_000_000)
    seed = _checks.whole(seed, "seed", 0)
    top = _checks.whole(top, "top", 1)
    study, methods = _prepared(tasks, task_types, draws, seed)
    intervals: list[dict[str, Interval | None]] = [dict.fromkeys(task) for task in study]
    chances: list[dict[str, float]] = [{} for _ in study]
    for method, (cases, sampler) in methods.items():
        spreads, top_chances = _draws.spreads_and_chances(cases, sampler, top, wanted=cases)
        for position, case in cases.items():
            p05, p50, p95, mean = spreads[position]
            chance = chances[position][method] = top_chances[position]
            if case.varies:
                intervals[position][method] = Interval(p05, p50, p95, chance, len(case.apoas), mean)

    unweighed, untyped = "Every condition needs an APOA from at least one expert.", "An interval needs a task type."
    reasons = tuple(
        {method: untyped if case else unweighed for method, case in task.items() if not (case and case.varies)}
        for task in study
    )
    return Uncertainty(tuple(intervals), reasons, draws, seed, top, tuple(chances))


def draw(
    tasks: Sequence[Task],
    task_types: Mapping[str, TaskType] = TASK_TYPES,
    *,
    draws: int = 10_000,
    seed: int = 0,
) -> Callable[[int, str], Floats | None]:
    """The draws behind `simulate`, to carry through a model that combines tasks.

    Gives a function of a task's position and a method's name. That returns the task's HEP in every draw, capped at 1,
    or None where `simulate` gives no interval.
    """
    draws = _checks.whole(draws, "draws", 100, 1_000_000)
    _, methods = _prepared(tasks, task_types, draws, _checks.whole(seed, "seed", 0))

    def heps(position: int, method: str) -> Floats | None:
        if method not in methods or position not in methods[method][0]:
            return None
        cases, sampler = methods[method]
        return np.minimum(sampler.heps(cases[position]), 1) if cases[position].varies else None

    return heps


def _prepared(
    tasks: Sequence[Task], task_types: Mapping[str, TaskType], draws: int, seed: int
) -> tuple[list[dict[str, Case | None]], dict[str, tuple[dict[int, Case], Sampler]]]:
    """Each task's cases by method, and each method's cases by position, with its sampler."""
    task_types = _checks.mapping(task_types, "task_types")
    study = []
    for position, task in enumerate(_checks.items(tasks, "tasks")):
        try:
            study.append(_read(task, task_types))
        except InputError as error:
            if error.field == "task_types":
                raise
            raise InputError("tasks", f"Task {position} (counting from 0), {error.field}: {error}") from None

    factors = _draws.type_factors(task_types, (case for task in study for case in task.values() if case), draws, seed)
    methods = {}
    for method in {method for task in study for method in task}:
        cases = {position: case for position, task in enumerate(study) if (case := task.get(method))}
        methods[method] = cases, Sampler(method, cases.values(), factors, draws, seed)
    return study, methods


def _read(task: Any, task_types: Mapping[str, TaskType]) -> dict[str, Case | None]:
    if not isinstance(task, Task):
        raise InputError("its class", "Expected a calculations.uncertainty.Task.")
    is_held = task.gtt is None and not _checks.mapping(task.apoas, "apoas")
    if not is_held and (not isinstance(task.gtt, str) or task.gtt not in task_types):
        raise InputError("gtt", f"{task.gtt!r} is not a known task type.")
    nominal = 1.0 if task.gtt is None else _median(task.gtt, task_types[task.gtt])
    if task.nominal is not None:
        nominal = _checks.probability(task.nominal, "nominal")
    multipliers = _checks.multipliers(task.multipliers, "multipliers")

    cases = {
        method: _case(task.gtt, nominal, multipliers, answers)
        for method, answers in _checks.mapping(task.apoas, "apoas").items()
    }
    for method, hep in _checks.mapping(task.recorded_heps, "recorded_heps").items():
        if method in cases:
            raise InputError("recorded_heps", f"The method {method!r} has APOAs as well as a recorded HEP.")
        cases[method] = Case(task.gtt, _checks.probability(hep, "recorded_heps"))
    if not all(isinstance(method, str) for method in cases):
        raise InputError("apoas", "A method's name must be text.")
    return cases


def _median(code: str, task_type: Any) -> float:
    if not isinstance(task_type, TaskType):
        raise InputError("task_types", f"Type {code} must be a calculations.heart.TaskType.")
    nominal = _checks.probability(task_type.nominal, "task_types")
    p05, p95 = (_checks.number(each, "task_types") for each in (task_type.p05, task_type.p95))
    if not 0 < p05 <= nominal <= p95:
        raise InputError("task_types", f"Type {code} needs 0 < 5th percentile ≤ nominal ≤ 95th percentile.")
    if p95 / p05 > 1e12:
        raise InputError("task_types", f"The percentiles of type {code} are too far apart.")
    return nominal


def _case(gtt: str | None, nominal: float, multipliers: Floats, answers: Any) -> Case | None:
    """None where a condition has no APOA."""
    if not isinstance(answers, Mapping):
        row = _checks.array(answers, "apoas", 0, 1, gaps=True)
        _checks.same_length(row, "apoas", multipliers, "multipliers")
        return None if np.isnan(row).any() else Case.of_one_row(gtt, nominal, multipliers.tolist(), row.tolist())
    if not answers:
        return None if len(multipliers) else Case(gtt, nominal)

    # As text, so that ids of either kind can be sorted, and draw the same after a trip through JSON.
    rows = {key if isinstance(key, str) else str(_checks.whole(key, "apoas")): row for key, row in answers.items()}
    if len(rows) < len(answers):
        raise InputError("apoas", "An expert is there twice, as a number and as text.")
    experts = sorted(rows)
    table = _checks.array([rows[expert] for expert in experts], "apoas", 0, 1, ndim=(2,), gaps=True)
    _checks.same_length(table[0], "apoas", multipliers, "multipliers")
    gaps = np.isnan(table)
    if gaps.all(axis=0).any():
        return None
    given = {expert: _tables.row_with_gaps(table[row]) for row, expert in enumerate(experts) if not gaps[row].all()}
    return Case(gtt, nominal, multipliers.tolist(), given)
