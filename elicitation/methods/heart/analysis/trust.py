"""How far each HEP can be trusted: its sensitivity to one answer or one expert, and its interval."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import asdict, replace
from typing import Any

from calculations import heart, sensitivity, uncertainty
from elicitation.methods.heart.analysis.choices import Choices
from elicitation.methods.heart.catalogue import Catalogue
from elicitation.methods.heart.inputs.comparisons import Comparisons
from elicitation.typed import Json

METHODS = ("heart", "heart_bwm")
DRAWS = 10_000


def add_sensitivity(choices: Choices, task: Json, model: Any) -> None:
    epcs, nominal = choices.epcs or [], choices.nominal or 0
    multipliers = [choices.multipliers[epc] for epc in epcs]
    for method in METHODS:
        if not (result := task[method]):
            continue
        rows = _numbers_by_person(method, result, epcs)
        own_heps = [expert["hep"] for expert in result["experts"] if expert["hep"] is not None]
        result["expert_range"] = [min(own_heps), max(own_heps)] if len(own_heps) > 1 else None
        result["sensitivity"] = result["leave_one_out"] = None
        if not rows:
            continue
        if method == "heart":
            varied = sensitivity.vary_apoas(nominal, multipliers, list(rows.values()))
        else:
            problems = (Comparisons.from_json(each).problem() for each in _workings(result))
            varied = sensitivity.vary_comparisons(nominal, multipliers, *zip(*problems, strict=True), model=model)
        result["sensitivity"] = _swings(varied, epcs, list(rows))
        if len(rows.keys() - {None}) > 1:
            without = sensitivity.leave_one_out(nominal, multipliers, list(rows.values()))
            result["leave_one_out"] = {
                person: hep for person, hep in zip(rows, without.heps, strict=True) if person is not None
            }


def add_intervals(snapshot: Json, tasks: list[Json], seed: int) -> None:
    places = _places(snapshot["experts"])
    cases = [_as_simulated(task, places) for task in tasks]
    simulated = uncertainty.simulate(cases, _types(snapshot["catalogue"]), draws=DRAWS, seed=seed)
    for task, intervals, chances in zip(tasks, simulated.intervals, simulated.top_chances, strict=True):
        for method in (method for method in METHODS if task[method]):
            interval = intervals[method]
            task[method] |= {"interval": interval and asdict(interval), "top_chance": chances[method]}


class Draws:
    """The HEPs that a stored run's intervals were taken from, for some of its tasks."""

    def __init__(self, results: Json, task_ids: Collection[int], seed: int) -> None:
        self._types, self._seed = _types(results["catalogue"]), seed
        places = _places(results["panel"])
        self._cases: dict[int, uncertainty.Task] = {}
        met: set[tuple[str, int | None]] = set()
        for task in results["tasks"]:
            # A draw depends on who is in each group, so a task that brings in another expert must take part too.
            people = {(method, person) for method in METHODS for person in _people(task, method)}
            if task["id"] in task_ids or people - met:
                self._cases[task["id"]] = _as_simulated(_with_whole_keys(task), places)
                met |= people
        self._epcs = {task["id"]: task["epcs"] or [] for task in results["tasks"]}

    def after(self, cuts: Mapping[int, Mapping[int, float]]) -> Callable[[int, str], Any]:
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


def _people(task: Json, method: str) -> list[int | None]:
    """Those whose numbers are resampled."""
    if not (result := task[method]) or result["source"] in ("recorded", "nominal", "analyst"):
        return []
    if method == "heart_bwm":
        return [each["id"] for each in result["experts"]]
    return [each["id"] for each in result["experts"] if each["apoas"].keys() - result["analyst_apoas"].keys()]


def _with_whole_keys(stored: Any) -> Any:
    """As it was before storing turned the numbers of conditions into text."""
    if isinstance(stored, dict):
        return {int(key) if key.isdecimal() else key: _with_whole_keys(value) for key, value in stored.items()}
    return list(map(_with_whole_keys, stored)) if isinstance(stored, list) else stored


def _types(catalogue: Json) -> dict[str, heart.TaskType]:
    types = Catalogue.from_json(catalogue).types
    return {code: heart.TaskType(code, each.nominal, each.p05, each.p95) for code, each in types.items()}


def _places(experts: list[Json]) -> dict[int | None, int]:
    """By their place on the panel, so that a copy of the project, with other ids, draws the same."""
    return {expert["id"]: place for place, expert in enumerate(experts)}


def _workings(result: Json) -> list[Json]:
    return [result["analyst"]] if result["analyst"] else result["experts"]


def _numbers_by_person(method: str, result: Json, epcs: list[int]) -> dict[int | None, list[float | None]]:
    """The APOAs or weights that make the HEP. The analyst's, under None, displace the experts'."""
    if method == "heart_bwm":
        return {each["id"]: [each["weights"][epc] for epc in epcs] for each in _workings(result)}
    if result["source"] in ("recorded", "nominal"):
        return {}
    own = result["analyst_apoas"]
    rows = {each["id"]: [None if epc in own else each["apoas"].get(epc) for epc in epcs] for each in result["experts"]}
    rows[None] = [own.get(epc) for epc in epcs]
    return {person: row for person, row in rows.items() if any(number is not None for number in row)}


def _as_simulated(task: Json, places: dict[int | None, int]) -> uncertainty.Task:
    epcs = task["epcs"] or []
    apoas: Json = {}
    recorded = {}
    for method in METHODS:
        if not (result := task[method]):
            continue
        if result["source"] == "recorded":
            recorded[method] = result["hep"]
            continue
        rows = _numbers_by_person(method, result, epcs)
        fixed = rows.pop(None, [None] * len(epcs))
        # The analyst's number stands in every expert's row, so that no resampling can move it.
        apoas[method] = {
            places[expert]: [number if own is None else own for number, own in zip(row, fixed, strict=True)]
            for expert, row in rows.items()
        } or [result["apoas" if method == "heart" else "weights"][epc] for epc in epcs]
    return uncertainty.Task(task["gtt"], [task["multipliers"][epc] for epc in epcs], apoas, task["nominal"], recorded)


def _swings(varied: sensitivity.Sensitivity, epcs: list[int], people: list[int | None]) -> Json | None:
    if varied.step is None or varied.sweep is None:
        return None

    def described(swing: sensitivity.Swing | sensitivity.PooledSwing) -> Json:
        over = None if swing.over is None else epcs[swing.over]
        ranges = {"step": [swing.step.low, swing.step.high], "sweep": [swing.sweep.low, swing.sweep.high]}
        return {"epc": epcs[swing.condition], "over": over} | ranges

    widest = varied.widest_step
    return {
        "step": [varied.step.low, varied.step.high],
        "sweep": [varied.sweep.low, varied.sweep.high],
        "widest": widest and described(widest) | {"expert": people[widest.expert], "value": widest.value},
        "bars": [described(bar) for bar in varied.pooled],
    }
