"""How far each HEP depends on one answer or one expert. Tasks of one size are swept together."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from calculations import _sweeps, _tables
from elicitation.methods.heart.analysis.best_worst import problem_of
from elicitation.methods.heart.analysis.points import Assessed
from elicitation.methods.heart.analysis.trust import Rows, numbers_by_person
from elicitation.methods.heart.inputs import Model
from elicitation.methods.heart.results.heps import BestWorst, Hep, Sensitivity, Span, Swing, WidestSwing

_MOST_NUMBERS = 40_000  # in one array of a batch, so that it stays in the processor's cache


class _Swept(NamedTuple):
    result: Hep
    nominal: float
    multipliers: dict[int, float]
    rows: Rows


def add_sensitivity(assessed: list[Assessed], model: Model) -> None:
    by_size: dict[tuple[str, int, int], list[_Swept]] = defaultdict(list)
    for each in assessed:
        choices = each.choices
        for method, result in each.heps.items():
            own_heps = [expert.hep for expert in result.experts if expert.hep is not None]
            result.expert_range = (min(own_heps), max(own_heps)) if len(own_heps) > 1 else None
            if choices.nominal is not None and (rows := numbers_by_person(result, choices.epcs or [])):
                size = method, len(rows), len(choices.multipliers)
                by_size[size].append(_Swept(result, choices.nominal, choices.multipliers, rows))
    for (name, people, n), alike in by_size.items():
        numbers_a_task = people * n * (13 if name == "heart" else 9 * (2 * n - 3))
        most = max(_MOST_NUMBERS // numbers_a_task, 1)
        for start in range(0, len(alike), most):
            _sweep(alike[start : start + most], model)


def _sweep(batch: list[_Swept], model: Model) -> None:
    nominals = np.array([each.nominal for each in batch])
    multipliers = np.array([list(each.multipliers.values()) for each in batch])
    numbers = np.array([list(each.rows.values()) for each in batch], dtype=np.float64)
    if weighed := [each.result.in_force for each in batch if isinstance(each.result, BestWorst)]:
        problems = zip(*(problem_of(each) for people in weighed for each in people), strict=True)
        a_b, a_w, best, worst = map(np.array, problems)
        a_b, a_w = (each.astype(np.float64).reshape(numbers.shape) for each in (a_b, a_w))
        swept = _sweeps.of_comparisons(nominals, multipliers, a_b, a_w, best, worst, model)
    else:
        swept = _sweeps.of_apoas(nominals, multipliers, numbers)
    without = np.minimum(_sweeps.without_each(nominals, multipliers, numbers), 1)
    found = zip(batch, swept.overall().tolist(), swept.widest_steps(), swept.bars(), strict=True)
    for place, ((result, _, by_epc, rows), overall, widest, bars) in enumerate(found):
        epcs = list(by_epc)
        result.sensitivity = Sensitivity(
            *_spans(*overall),
            widest=None if widest is None else _widest(swept, place, widest, epcs, list(rows)),
            bars=[
                Swing(epcs[more], None if less is None else epcs[less], *_spans(*ends)) for more, less, *ends in bars
            ],
        )
        if len(rows) - (None in rows) > 1:
            heps = zip(rows, _tables.row_with_gaps(without[place]), strict=True)
            result.leave_one_out = {who: hep for who, hep in heps if who is not None}


def _widest(swept: _sweeps.Sweeps, task: int, answer: int, epcs: list[int], people: list[int | None]) -> WidestSwing:
    over = swept.over.item(task, answer)
    return WidestSwing(
        epcs[swept.condition.item(task, answer)],
        None if over < 0 else epcs[over],
        *_spans(*swept.ends[task, answer].tolist()),
        expert=people[answer * len(people) // swept.values.shape[1]],
        value=swept.values.item(task, answer),
    )


def _spans(step_low: float, step_high: float, sweep_low: float, sweep_high: float) -> tuple[Span, Span]:
    return (min(step_low, 1.0), min(step_high, 1.0)), (min(sweep_low, 1.0), min(sweep_high, 1.0))
