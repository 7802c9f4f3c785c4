"""How far each HEP can be trusted: its interval, and its chance of being among the highest."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from calculations import _draws, heart, uncertainty
from elicitation.methods.heart.catalogue import Listing
from elicitation.methods.heart.inputs import Inputs
from elicitation.methods.heart.results import Results
from elicitation.methods.heart.results.heps import BestWorst, Hep, Interval
from elicitation.methods.heart.results.task import Task
from elicitation.methods.heart.wording import METHOD_NAMES, Method
from elicitation.projects import progress
from elicitation.typed import known

DRAWS = 10_000
_TOP = 5
Rows = dict[int | None, list[float | None]]  # by expert, with None for the analyst and for a gap


def add_intervals(inputs: Inputs, tasks: list[Task], seed: int, earlier: Results | None = None) -> None:
    """A task that was taken over from `earlier` keeps its interval, if the same experts are drawn as were then."""
    names = {expert: str(place) for expert, place in _places(each.id for each in inputs.experts).items()}
    results = {method: _by_place(tasks, method) for method in METHOD_NAMES}
    cases = {
        method: {place: _case(tasks[place], result, names) for place, result in own.items()}
        for method, own in results.items()
    }
    every = [case for own in cases.values() for case in own.values()]
    types = _types(inputs.catalogue)
    for gtt in {case.gtt for case in every if case.gtt}:
        uncertainty._median(gtt, types[gtt])  # refuses impossible percentiles
    factors = _draws.type_factors(types, every, DRAWS, seed)
    for method, own in cases.items():
        is_same = earlier and _drawn(earlier.tasks, method, (each.id for each in earlier.panel)) == _drawn(
            tasks, method, (each.id for each in inputs.experts)
        )
        wanted = {
            place for place, case in own.items() if case.varies and not (is_same and results[method][place].interval)
        }
        sampler = _draws.Sampler(method, own.values(), factors, DRAWS, seed)
        tell = partial(progress.report, f"Drawing the intervals of {METHOD_NAMES[method]}", of=len(own))
        spreads, chances = _draws.spreads_and_chances(own, sampler, _TOP, wanted, tell)
        for place, result in results[method].items():
            result.top_chance = chance = chances[place]
            if spread := spreads.get(place):
                result.interval = Interval(*spread[:3], chance, len(own[place].apoas), spread.mean)
            elif result.interval:
                result.interval.top_chance = chance


class Draws:
    """The HEPs that a stored run's intervals were taken from, for some of its tasks."""

    def __init__(self, results: Results, task_ids: Collection[int], seed: int) -> None:
        self._types, self._seed = _types(results.catalogue), seed
        places = _places(each.id for each in results.panel)
        self._cases: dict[int, uncertainty.Task] = {}
        met: set[tuple[Method, int]] = set()
        for task in results.tasks:
            # A draw depends on who is in each group, so a task that brings in another expert must take part too.
            people = {(method, person) for method, result in task.heps.items() for person in _people(result)}
            if task.id in task_ids or people - met:
                self._cases[task.id] = _as_simulated(task, places)
                met |= people
        self._epcs = {task.id: task.epcs or [] for task in results.tasks}

    def after(self, cuts: Mapping[int, Mapping[int, float]]) -> Callable[[int, str], NDArray[np.float64] | None]:
        """By a task's id and a method, its HEPs or None. `cuts` is the share taken off APOAs, by task id and EPC."""
        cases = [self._lowered(task_id, cuts.get(task_id, {})) for task_id in self._cases]
        heps = uncertainty.draw(cases, self._types, draws=DRAWS, seed=self._seed)
        positions = {task_id: position for position, task_id in enumerate(self._cases)}
        return lambda task_id, method: heps(positions[task_id], method) if task_id in positions else None

    def _lowered(self, task_id: int, shares: Mapping[int, float]) -> uncertainty.Task:
        """To lower everyone's APOA by a share is to lower the multiplier's excess over 1 by it."""
        case = self._cases[task_id]
        pairs = zip(self._epcs[task_id], case.multipliers, strict=True)
        return replace(case, multipliers=[m - (m - 1) * shares.get(epc, 0) for epc, m in pairs])


def _by_place(tasks: list[Task], method: Method) -> dict[int, Hep]:
    return {place: result for place, task in enumerate(tasks) if (result := task.heps.get(method))}


def _drawn(tasks: list[Task], method: Method, panel: Iterable[int]) -> list[int]:
    """Those who are resampled, in the order in which the draws know them."""
    places = _places(panel)
    people = set[int]().union(*map(_people, _by_place(tasks, method).values()))
    return sorted(people, key=lambda expert: str(places[expert]))


def _people(result: Hep) -> list[int]:
    """Those whose numbers are resampled."""
    if result.source in ("recorded", "nominal", "analyst"):
        return []
    if isinstance(result, BestWorst):
        return list(result.by_expert)
    return [each.id for each in result.experts if not each.apoas.keys() <= result.analyst_apoas.keys()]


def _types(catalogue: Listing) -> dict[str, heart.TaskType]:
    return {each.code: heart.TaskType(each.code, each.nominal, each.p05, each.p95) for each in catalogue.types}


def _places(expert_ids: Iterable[int]) -> dict[int | None, int]:
    """By their place on the panel, so that a copy of the project, with other ids, draws the same."""
    return {expert: place for place, expert in enumerate(expert_ids)}


def numbers_by_person(result: Hep, epcs: list[int]) -> Rows:
    """The APOAs or weights that make the HEP. The analyst's, under None, displace the experts'."""
    if isinstance(result, BestWorst):
        return {each.id: list(map(each.weights.get, epcs)) for each in result.in_force}
    if result.source in ("recorded", "nominal"):
        return {}
    if not (own := result.analyst_apoas):
        return {each.id: list(map(each.apoas.get, epcs)) for each in result.experts}
    rows: Rows = {each.id: [None if epc in own else each.apoas.get(epc) for epc in epcs] for each in result.experts}
    rows[None] = [own.get(epc) for epc in epcs]
    return {person: row for person, row in rows.items() if any(number is not None for number in row)}


def _resampled(result: Hep, epcs: list[int]) -> Rows:
    """The analyst's number stands in every expert's row, so that no resampling can move it."""
    rows = numbers_by_person(result, epcs)
    if (fixed := rows.pop(None, None)) is None:
        return rows
    return {
        expert: [number if own is None else own for number, own in zip(row, fixed, strict=True)]
        for expert, row in rows.items()
    }


def _case(task: Task, result: Hep, names: dict[int | None, str]) -> _draws.Case:
    if result.source == "recorded":
        return _draws.Case(task.gtt, result.hep)
    epcs = task.epcs or []
    if not (rows := _resampled(result, epcs)):
        return _draws.Case(task.gtt, result.uncapped_hep)
    multipliers = [task.multipliers[epc] for epc in epcs]
    return _draws.Case(task.gtt, known(task.nominal), multipliers, {names[each]: row for each, row in rows.items()})


def _as_simulated(task: Task, places: dict[int | None, int]) -> uncertainty.Task:
    epcs = task.epcs or []
    apoas: dict[str, dict[int, list[float | None]] | list[float]] = {}
    recorded: dict[str, float] = {}
    for method, result in task.heps.items():
        if result.source == "recorded":
            recorded[method] = result.hep
            continue
        rows = {places[expert]: row for expert, row in _resampled(result, epcs).items()}
        apoas[method] = rows or [result.numbers[epc] for epc in epcs]
    return uncertainty.Task(task.gtt, [task.multipliers[epc] for epc in epcs], apoas, task.nominal, recorded)
