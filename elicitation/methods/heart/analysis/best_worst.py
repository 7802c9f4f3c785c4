"""HEART-BWM: each person's comparisons give weights, whose mean serves as the APOAs."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from calculations import bwm, consistency
from elicitation.methods.heart.analysis.choices import Choices
from elicitation.methods.heart.inputs import Model
from elicitation.methods.heart.inputs.answers import Compared
from elicitation.methods.heart.inputs.comparisons import Comparisons
from elicitation.methods.heart.results.heps import BestWorst, Weighing

Problem = tuple[tuple[int, ...], tuple[int, ...], int, int]
Solved = bwm.LinearWeights | bwm.RatioWeights
SOLVERS: dict[Model, Callable[..., Solved]] = {"linear": bwm.linear_weights, "ratio": bwm.ratio_weights}


class Solution(NamedTuple):
    """Of one set of comparisons, in the order of the conditions' numbers."""

    weights: list[float]
    xi: float
    lower: list[float]  # ratio model only, as is `upper`
    upper: list[float]
    check: consistency.Consistency


def solve(sets: Sequence[Comparisons], model: Model) -> list[Solution]:
    """Whole sets. Those of one size are checked and solved together, and equal ones once."""
    problems = [problem_of(each) for each in sets]
    by_size = defaultdict(list)
    for problem in dict.fromkeys(problems):
        by_size[len(problem[0])].append(problem)
    solutions: dict[Problem, Solution] = {}
    for batch in by_size.values():
        solved = SOLVERS[model](*map(np.array, zip(*batch, strict=True)))
        lower = upper = [list[float]()] * len(batch)
        if isinstance(solved, bwm.RatioWeights):
            lower, upper = solved.lower.tolist(), solved.upper.tolist()
        checks = (consistency._check(*problem) for problem in batch)
        found = map(Solution, solved.weights.tolist(), np.asarray(solved.xi).tolist(), lower, upper, checks)
        solutions.update(zip(batch, found, strict=True))
    return [solutions[problem] for problem in problems]


def solve_all(decided: list[Choices], model: Model) -> list[list[Weighing]]:
    """For each task, the working for each usable set of comparisons. The analyst's has the id None."""
    usable = [
        (place, person, comparisons)
        for place, choices in enumerate(decided)
        if len(choices.epcs or ()) > 1
        for person, comparisons in (*choices.usable_comparisons.items(), (None, choices.analyst_comparisons))
        if comparisons
    ]
    weighed: list[list[Weighing]] = [[] for _ in decided]
    for (place, person, comparisons), solution in zip(usable, solve([each for *_, each in usable], model), strict=True):
        weighed[place].append(_weighing(decided[place], person, comparisons, solution))
    return weighed


def assess(choices: Choices, weighed: list[Weighing], model: Model) -> BestWorst | None:
    epcs = choices.epcs or []
    experts = [each for each in weighed if each.id is not None]
    analyst = next((each for each in weighed if each.id is None), None)
    used = [analyst] if analyst else experts
    if not choices.is_settled or (len(epcs) > 1 and not used):
        return None
    panel_weights = _mean(experts, epcs) if experts else None
    weights = _mean([analyst], epcs) if analyst else dict(panel_weights or dict.fromkeys(epcs, 1.0))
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
    return {epc: math.fsum([each.weights[epc] for each in weighed]) / len(weighed) for epc in epcs}


def _mean_intervals(weighed: list[Weighing], epcs: list[int]) -> dict[int, tuple[float, float]]:
    return {
        epc: (fmean(each.lower[epc] for each in weighed), fmean(each.upper[epc] for each in weighed)) for epc in epcs
    }


def problem_of(comparisons: Comparisons | Compared) -> Problem:
    """The arguments of `calculations.bwm`, from a whole set."""
    epcs = sorted(comparisons.best_to_others)
    return (
        tuple(map(comparisons.best_to_others.__getitem__, epcs)),
        tuple(map(comparisons.others_to_worst.__getitem__, epcs)),
        epcs.index(comparisons.best or 0),
        epcs.index(comparisons.worst or 0),
    )


def _weighing(choices: Choices, person: int | None, comparisons: Comparisons, solution: Solution) -> Weighing:
    check, epcs, xi = solution.check, sorted(comparisons.best_to_others), solution.xi
    weights = dict(zip(epcs, solution.weights, strict=True))
    own = choices.uncapped_hep(weights) if choices.is_settled else None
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
        output_cr=consistency._output_ratio(xi, check.best_to_worst),
        consistent=check.consistent,
        to_reconsider=[epcs[each.index] for each in check.to_reconsider],
        above_best_to_worst=[epcs[index] for index in check.above_best_to_worst],
        reversed_pairs=[(epcs[first], epcs[second]) for first, second in check.reversed_pairs],
        id=person,
        weights=weights,
        lower=dict(zip(epcs, solution.lower, strict=True)) if solution.lower else {},
        upper=dict(zip(epcs, solution.upper, strict=True)) if solution.upper else {},
        hep=None if own is None else min(own, 1.0),
        uncapped_hep=own,
    )
