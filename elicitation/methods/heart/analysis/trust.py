"""How far each HEP can be trusted: its sensitivity to one answer or one expert, and its interval."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from calculations import heart, sensitivity, uncertainty
from elicitation.methods.heart.analysis.choices import Choices
from elicitation.methods.heart.catalogue import Listing
from elicitation.methods.heart.inputs import Inputs
from elicitation.methods.heart.results import Results
from elicitation.methods.heart.results.heps import (
    BestWorst,
    Hep,
    Interval,
    Sensitivity,
    Span,
    Swing,
    Traditional,
    WidestSwing,
)
from elicitation.methods.heart.results.task import Task
from elicitation.methods.heart.wording import Method
from elicitation.typed import taken_from

DRAWS = 10_000


def add_sensitivity(choices: Choices, result: Hep) -> None:
    epcs, nominal = choices.epcs or [], choices.nominal
    own_heps = [expert.hep for expert in result.experts if expert.hep is not None]
    result.expert_range = (min(own_heps), max(own_heps)) if len(own_heps) > 1 else None
    if nominal is None or not (rows := _numbers_by_person(result, epcs)):
        return
    multipliers = [choices.multipliers[epc] for epc in epcs]
    if isinstance(result, Traditional):
        varied = sensitivity.vary_apoas(nominal, multipliers, list(rows.values()))
    else:
        problems = zip(*(each.comparisons.problem() for each in result.in_force), strict=True)
        varied = sensitivity.vary_comparisons(nominal, multipliers, *problems, model=result.model)
    result.sensitivity = _swings(varied, epcs, list(rows))
    if len(rows.keys() - {None}) > 1:
        without = sensitivity.leave_one_out(nominal, multipliers, list(rows.values()))
        result.leave_one_out = {who: hep for who, hep in zip(rows, without.heps, strict=True) if who is not None}


def add_intervals(inputs: Inputs, tasks: list[Task], seed: int) -> None:
    places = _places(each.id for each in inputs.experts)
    cases = [_as_simulated(task, places) for task in tasks]
    simulated = uncertainty.simulate(cases, _types(inputs.catalogue), draws=DRAWS, seed=seed)
    for task, intervals, chances in zip(tasks, simulated.intervals, simulated.top_chances, strict=True):
        for method, result in task.heps.items():
            result.interval = taken_from(Interval, intervals[method]) if intervals[method] else None
            result.top_chance = chances[method]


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


def _people(result: Hep) -> list[int]:
    """Those whose numbers are resampled."""
    if result.source in ("recorded", "nominal", "analyst"):
        return []
    if isinstance(result, BestWorst):
        return list(result.by_expert)
    return [each.id for each in result.experts if each.apoas.keys() - result.analyst_apoas.keys()]


def _types(catalogue: Listing) -> dict[str, heart.TaskType]:
    return {each.code: heart.TaskType(each.code, each.nominal, each.p05, each.p95) for each in catalogue.types}


def _places(expert_ids: Iterable[int]) -> dict[int | None, int]:
    """By their place on the panel, so that a copy of the project, with other ids, draws the same."""
    return {expert: place for place, expert in enumerate(expert_ids)}


def _numbers_by_person(result: Hep, epcs: list[int]) -> dict[int | None, list[float | None]]:
    """The APOAs or weights that make the HEP. The analyst's, under None, displace the experts'."""
    if isinstance(result, BestWorst):
        return {each.id: [each.weights[epc] for epc in epcs] for each in result.in_force}
    if result.source in ("recorded", "nominal"):
        return {}
    own = result.analyst_apoas
    rows: dict[int | None, list[float | None]]
    rows = {each.id: [None if epc in own else each.apoas.get(epc) for epc in epcs] for each in result.experts}
    rows[None] = [own.get(epc) for epc in epcs]
    return {person: row for person, row in rows.items() if any(number is not None for number in row)}


def _as_simulated(task: Task, places: dict[int | None, int]) -> uncertainty.Task:
    epcs = task.epcs or []
    apoas: dict[str, dict[int, list[float | None]] | list[float]] = {}
    recorded: dict[str, float] = {}
    for method, result in task.heps.items():
        if result.source == "recorded":
            recorded[method] = result.hep
            continue
        rows = _numbers_by_person(result, epcs)
        fixed = rows.pop(None, [None] * len(epcs))
        # The analyst's number stands in every expert's row, so that no resampling can move it.
        apoas[method] = {
            places[expert]: [number if own is None else own for number, own in zip(row, fixed, strict=True)]
            for expert, row in rows.items()
        } or [result.numbers[epc] for epc in epcs]
    return uncertainty.Task(task.gtt, [task.multipliers[epc] for epc in epcs], apoas, task.nominal, recorded)


def _swings(varied: sensitivity.Sensitivity, epcs: list[int], people: list[int | None]) -> Sensitivity | None:
    if varied.step is None or varied.sweep is None:
        return None

    def described(swing: sensitivity.Swing | sensitivity.PooledSwing) -> tuple[int, int | None, Span, Span]:
        over = None if swing.over is None else epcs[swing.over]
        return epcs[swing.condition], over, _span(swing.step), _span(swing.sweep)

    widest = varied.widest_step
    return Sensitivity(
        step=_span(varied.step),
        sweep=_span(varied.sweep),
        widest=WidestSwing(*described(widest), people[widest.expert], widest.value) if widest else None,
        bars=[Swing(*described(bar)) for bar in varied.pooled],
    )


def _span(heps: sensitivity.Range) -> Span:
    return heps.low, heps.high
