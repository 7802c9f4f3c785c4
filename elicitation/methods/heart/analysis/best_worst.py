"""HEART-BWM: each person's comparisons give weights, whose mean serves as the APOAs."""

from collections import defaultdict
from statistics import fmean
from typing import Any

import numpy as np

from calculations import bwm, consistency, panel
from elicitation.methods.heart.analysis.choices import Choices
from elicitation.methods.heart.inputs.comparisons import Comparisons
from elicitation.typed import Json

SOLVERS = {"linear": bwm.linear_weights, "ratio": bwm.ratio_weights}


def solve_all(decided: list[Choices], model: str) -> list[list[Json]]:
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
    weighed: list[list[Json]] = [[] for _ in decided]
    for batch in by_size.values():
        solved: Any = SOLVERS[model](*map(np.array, zip(*(each.problem() for _, _, each in batch), strict=True)))
        for row, (place, person, comparisons) in enumerate(batch):
            choices, epcs = decided[place], comparisons.epcs
            working: Json = _working(comparisons, float(solved.xi[row])) | {"id": person}
            for name in ("weights", "lower", "upper") if model == "ratio" else ("weights",):
                working[name] = dict(zip(epcs, getattr(solved, name)[row].tolist(), strict=True))
            own = choices.assess(working["weights"]) if choices.is_settled else {}
            working |= {name: own.get(name) for name in ("hep", "uncapped_hep")}
            weighed[place].append(working)
    return weighed


def assess(choices: Choices, weighed: list[Json], model: str) -> Json | None:
    epcs = choices.epcs or []
    experts = [each for each in weighed if each["id"] is not None]
    analyst = next((each for each in weighed if each["id"] is None), None)
    used = [analyst] if analyst else experts
    if not choices.is_settled or (len(epcs) > 1 and not used):
        return None
    weights = _mean(used, epcs) if used else dict.fromkeys(epcs, 1.0)
    panel_weights = _mean(experts, epcs) if experts else None
    output_crs = [each["output_cr"] for each in used]
    return choices.assess(weights) | {
        "source": "analyst" if analyst else "panel" if experts else "single" if epcs else "nominal",
        "model": model,
        "weights": weights,
        "weight_intervals": {
            epc: [fmean(each[end][epc] for each in used) for end in ("lower", "upper")] for epc in epcs
        }
        if model == "ratio" and used
        else None,
        # Of a panel, the least consistent member's figures.
        "xi": max((each["xi"] for each in used), default=0.0),
        "input_cr": max((each["input_cr"] for each in used), default=0.0),
        "output_cr": None if None in output_crs else max(output_crs, default=0.0),
        "consistent": all(each["consistent"] for each in used),
        "analyst": analyst,
        "experts": experts,
        "panel_weights": panel_weights,
        "panel_hep": choices.assess(panel_weights)["hep"] if panel_weights else None,
        "overridden": bool(analyst and experts),
    }


def _mean(workings: list[Json], epcs: list[int]) -> dict[int, float]:
    return dict(
        zip(
            epcs,
            panel.mean_weights([[each["weights"][epc] for epc in epcs] for each in workings]),
            strict=True,
        )
    )


def _working(comparisons: Comparisons, xi: float) -> Json:
    check, epcs = comparisons.check(), comparisons.epcs
    return comparisons.as_json() | {
        "xi": xi,
        "input_cr": check.input_cr,
        "threshold": check.threshold,
        "threshold_published": check.threshold_published,
        "output_cr": consistency.output_ratio(xi, check.best_to_worst),
        "consistent": check.consistent,
        "to_reconsider": [epcs[each.index] for each in check.to_reconsider],
        "above_best_to_worst": [epcs[index] for index in check.above_best_to_worst],
        "reversed_pairs": [[epcs[first], epcs[second]] for first, second in check.reversed_pairs],
    }
