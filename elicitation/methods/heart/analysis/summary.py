"""The study as a whole: its ranking, what drives it, how the two methods compare, and its panel."""

import math
from collections import Counter
from statistics import fmean, geometric_mean

from calculations import concordance
from elicitation.methods.heart.analysis.study import Study
from elicitation.methods.heart.analysis.trust import DRAWS, METHODS
from elicitation.typed import Json

# Recorded HEPs are printed to three or four figures, so a smaller difference is not one.
_EQUAL_WITHIN = 0.001


def add_ranks(tasks: list[Json]) -> None:
    """Ranks by each method, and overall by the higher of the two, which is the cautious one. Ties share a rank."""
    for task in tasks:
        present = [method for method in reversed(METHODS) if task[method]]
        task["higher"] = max(present, key=lambda method: task[method]["uncapped_hep"], default=None)
        task["ratio"] = task["heart_bwm"]["hep"] / task["heart"]["hep"] if len(present) == 2 else None
        task["rank"] = None
    for method in METHODS:
        _rank([(task[method], task[method]["uncapped_hep"]) for task in tasks if task[method]])
    _rank([(task, task[task["higher"]]["uncapped_hep"]) for task in tasks if task["higher"]])


def of_study(study: Study, tasks: list[Json]) -> Json:
    return {
        "uses": {"heart": study.uses_traditional, "heart_bwm": study.uses_bwm},
        "experts": len({answer["expert"] for answer in study.history}),
        "assessed": sum(1 for task in tasks if task["higher"]),
        "draws": DRAWS,
        "provisional": study.snapshot.get("is_round_open", False),
        **{method: _of_method([task[method] for task in tasks if task[method]]) for method in METHODS},
        "comparison": _comparison([task for task in tasks if task["ratio"]]),
    }


def of_panel(study: Study, tasks: list[Json]) -> list[Json]:
    """For each expert: their answers in force, their consistency, and what excluding them would do."""
    answers = Counter(expert for expert, *_ in {(a["expert"], a["task"], a["kind"]) for a in study.snapshot["answers"]})
    panel = {
        expert["id"]: expert
        | {
            "answers": answers[expert["id"]],
            "abstained": 0,
            "compared": 0,
            "inconsistent": [],
            "influence": None,
            "decides": [],
            "would_lose": [],
        }
        for expert in study.snapshot["experts"]
    }
    for task in tasks:
        for abstention in task["abstained"]:
            panel[abstention["expert"]]["abstained"] += 1
        for working in task["heart_bwm"]["experts"] if task["heart_bwm"] else ():
            panel[working["id"]]["compared"] += 1
            if not working["consistent"]:
                panel[working["id"]]["inconsistent"].append(task["id"])
        for each in task["deciding_votes"]:
            panel[each["expert"]]["decides"].append(task["id"])
        for method in METHODS:
            for expert, hep in _without_each(task, method).items():
                _note_influence(panel[expert], task, method, hep)
    return list(panel.values())


def _without_each(task: Json, method: str) -> dict[int, float | None]:
    """The HEP that excluding an expert would give, where it would change."""
    if not (result := task[method]):
        return {}
    is_alone = len(result["experts"]) == 1 and result["source"] in ("panel", "mixed")
    held = {result["experts"][0]["id"]: None} if is_alone else result["leave_one_out"] or {}
    return held | {each["expert"]: each[method] for each in task["deciding_votes"]}


def _note_influence(expert: Json, task: Json, method: str, hep: float | None) -> None:
    if hep is None:
        expert["would_lose"] += [task["id"]] * (task["id"] not in expert["would_lose"][-1:])
        return
    known, factor = expert["influence"], hep / task[method]["hep"]
    if abs(math.log(factor)) > (abs(math.log(known["factor"])) if known else 1e-9):
        expert["influence"] = {"task": task["id"], "method": method, "factor": factor}


def _rank(items: list[tuple[Json, float]]) -> None:
    rank, previous = 0, math.inf
    for place, (target, hep) in enumerate(sorted(items, key=lambda item: -item[1]), 1):
        if not math.isclose(hep, previous, rel_tol=1e-12):
            rank, previous = place, hep
        target["rank"] = rank


def _of_method(results: list[Json]) -> Json | None:
    if not results:
        return None
    return {
        "tasks": len(results),
        "mean": fmean(result["hep"] for result in results),
        "recorded": sum(1 for result in results if result["source"] == "recorded"),
        "experts": len({expert["id"] for result in results for expert in result["experts"]}),
    }


def _comparison(paired: list[Json]) -> Json | None:
    if not paired:
        return None
    differing = [task for task in paired if abs(task["ratio"] - 1) > _EQUAL_WITHIN]
    higher = sum(1 for task in differing if task["ratio"] > 1)
    sums = [task["heart"]["apoa_sum"] for task in paired if task["epcs"] and task["heart"]["apoa_sum"] is not None]
    return {
        "tasks": len(paired),
        "means": {method: fmean(task[method]["hep"] for task in paired) for method in METHODS},
        "typical_ratio": geometric_mean(task["ratio"] for task in paired),
        "rank_correlation": concordance.rank_correlation(
            *([task[method]["uncapped_hep"] for task in paired] for method in METHODS)
        ),
        "bwm_higher": higher,
        "bwm_lower": len(differing) - higher,
        "equal": len(paired) - len(differing),
        "mean_apoa_sum": fmean(sums) if sums else None,
        "most_different": [
            task["id"] for task in sorted(differing, key=lambda task: -abs(math.log(task["ratio"])))[:5]
        ],
    }
