"""HEART-BWM: each person's comparisons give weights, whose mean serves as the APOAs."""

from collections import defaultdict
from collections.abc import Callable
from statistics import fmean

import numpy as np
from numpy.typing import NDArray

from calculations import bwm, consistency, panel
from elicitation.methods.heart.analysis.choices import Choices
from elicitation.methods.heart.inputs import Model
from elicitation.methods.heart.inputs.comparisons import Comparisons
from elicitation.methods.heart.results.heps import BestWorst, Weighing

Solved = bwm.LinearWeights | bwm.RatioWeights
SOLVERS: dict[Model, Callable[..., Solved]] = {"linear": bwm.linear_weights, "ratio": bwm.ratio_weights}


def solve_all(decided: list[Choices], model: Model) -> list[list[Weighing]]:
    """For each task, the working for each usable set of comparisons. The analyst's has the id None."""
    by_size: dict[int, list[tuple[int, int | None, Comparisons]]] = defaultdict(list)
    for place, choices in enumerate(decided):
        if len(choices.epcs or ()) > 1:
            for person, comparisons in (
                *choices.usable_comparisons.items(),
                (None, choices.analyst_comparisons),
            ):
                if comparisons:
                    by_size[len(comparisons.epcs)].append((place, person, comparisons))
    weighed: list[list[Weighing]] = [[] for _ in decided]
    for batch in by_size.values():
        solved = SOLVERS[model](*map(np.array, zip(*(each.problem() for _, _, each in batch), strict=True)))
        for row, (place, person, comparisons) in enumerate(batch):
            weighed[place].append(_weighing(decided[place], person, comparisons, solved, row))
    return weighed


def assess(choices: Choices, weighed: list[Weighing], model: Model) -> BestWorst | None:
    epcs = choices.epcs or []
    experts = [each for each in weighed if each.id is not None]
    analyst = next((each for each in weighed if each.id is None), None)
    used = [analyst] if analyst else experts
    if not choices.is_settled or (len(epcs) > 1 and not used):
        return None
    weights = _mean(used, epcs) if used else dict.fromkeys(epcs, 1.0)
    panel_weights = _mean(experts, epcs) if experts else None
    output_crs = [each.output_cr for each in used if each.output_cr is not None]
    return BestWorst(
        *choices.assess(weights),
        source="analyst" if analyst else "panel" if experts else "single" if epcs else "nominal",
        model=model,
        weights=weights,
        weight_intervals=_mean_intervals(used, epcs) if model == "ratio" and used else None,
        # Of a panel, the least consistent member's figures.
        xi=max((each.xi for each in used), default=0.0),
        input_cr=max((each.input_cr for each in used), default=0.0),
        output_cr=max(output_crs, default=0.0) if len(output_crs) == len(used) else None,
        consistent=all(each.consistent for each in used),
        analyst=analyst,
        experts=experts,
        panel_weights=panel_weights,
        panel_hep=choices.assess(panel_weights).hep if panel_weights else None,
        overridden=bool(analyst and experts),
    )


def _mean(weighed: list[Weighing], epcs: list[int]) -> dict[int, float]:
    return dict(zip(epcs, panel.mean_weights([[each.weights[epc] for epc in epcs] for each in weighed]), strict=True))


def _mean_intervals(weighed: list[Weighing], epcs: list[int]) -> dict[int, tuple[float, float]]:
    return {
        epc: (fmean(each.lower[epc] for each in weighed), fmean(each.upper[epc] for each in weighed)) for epc in epcs
    }


def _weighing(choices: Choices, person: int | None, comparisons: Comparisons, solved: Solved, row: int) -> Weighing:
    check, epcs, xi = comparisons.check(), comparisons.epcs, float(np.asarray(solved.xi)[row])

    def by_epc(batch: NDArray[np.float64]) -> dict[int, float]:
        return dict(zip(epcs, batch[row].tolist(), strict=True))

    weights = by_epc(solved.weights)
    own = choices.assess(weights) if choices.is_settled else None
    return Weighing(
        best=comparisons.best,
        worst=comparisons.worst,
        best_to_others=dict(sorted(comparisons.best_to_others.items())),
        others_to_worst=dict(sorted(comparisons.others_to_worst.items())),
        guessed=comparisons.guessed,
        xi=xi,
        input_cr=check.input_cr,
        threshold=check.threshold,
        threshold_published=check.threshold_published,
        output_cr=consistency.output_ratio(xi, check.best_to_worst),
        consistent=check.consistent,
        to_reconsider=[epcs[each.index] for each in check.to_reconsider],
        above_best_to_worst=[epcs[index] for index in check.above_best_to_worst],
        reversed_pairs=[(epcs[first], epcs[second]) for first, second in check.reversed_pairs],
        id=person,
        weights=weights,
        lower=by_epc(solved.lower) if isinstance(solved, bwm.RatioWeights) else {},
        upper=by_epc(solved.upper) if isinstance(solved, bwm.RatioWeights) else {},
        hep=own.hep if own else None,
        uncapped_hep=own.uncapped_hep if own else None,
    )
