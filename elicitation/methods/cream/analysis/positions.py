"""Basic and fuzzy Bayesian CREAM for each position."""

from bisect import bisect_right
from collections.abc import Mapping
from typing import Any

from calculations import cream
from elicitation.methods.cream import naming
from elicitation.methods.cream.analysis import disagreement, panel, position_flags, set_aside
from elicitation.typed import Json

_NO_FIGURES = dict.fromkeys(("modes", "dominant_mode", "log_hep", "hep", "basic", "diagnoses", "improvements"))


def assess_all(snapshot: Json) -> list[Json]:
    answers, aside = panel.in_force(snapshot), panel.set_aside(snapshot)
    most = max((panel.turnout(answers[each["number"]], each)["rated"] for each in snapshot["positions"]), default=0)
    assessed = [assess(each, answers[each["number"]], aside[each["number"]], most) for each in snapshot["positions"]]
    heps = sorted(each["hep"] for each in assessed if each["hep"])
    for each in assessed:
        # The worst is first. HEPs that differ only by rounding share a rank.
        each["rank"] = each["hep"] and len(heps) - bisect_right(heps, each["hep"] * (1 + 1e-12)) + 1
    return assessed


def figures(cpcs: Mapping[str, Any]) -> Json:
    """All that follows from nine ratings."""
    basic = vars(cream.basic(cpcs))
    effects = {name: naming.effect_names(basic[name]) for name in ("effects", "adjusted_effects")}
    return vars(cream.infer(cpcs)) | {
        "basic": basic | effects,
        "diagnoses": {
            mode: vars(each) | {"causes": list(map(vars, each.causes))} for mode, each in cream.diagnose(cpcs).items()
        },
        "improvements": list(map(vars, cream.improvements(cpcs))),
    }


def distributions(snapshot: Json) -> dict[int, dict[str, dict[str, float]]]:
    """By position, the ratings in force, without the figures that follow from them."""
    answers = panel.in_force(snapshot)
    return {each["number"]: _in_force(each, panel.pooled(answers[each["number"]])) for each in snapshot["positions"]}


def _in_force(position: Json, pools: dict[str, cream.Pooled]) -> dict[str, dict[str, float]]:
    own = {cpc: cream.distribution(cpc, rating) for cpc, rating in position["ratings"].items()}
    return {cpc: each.distribution for cpc, each in pools.items()} | own


def assess(position: Json, answers: list[Json], aside: Mapping[str, list[Json]], most_raters: int = 0) -> Json:
    """All but its rank. `most_raters` is the largest number of experts behind any position."""
    found: Json = _rated(position, answers) | {"turnout": panel.turnout(answers, position)}
    found |= {key: set_aside.described(ratings, found) for key, ratings in aside.items()}
    found["disagreement"] = disagreement.find(found, position.get("dismissal"))
    if found["disagreement"]:
        found["panel"]["disputed"] = True
    return found | {"flags": position_flags.of(found, most_raters)}


def _rated(position: Json, answers: list[Json]) -> Json:
    pools = panel.pooled(answers)
    cpcs = _in_force(position, pools)
    missing = [cpc for cpc in cream.CPCS if cpc not in cpcs]
    return {
        **{name: position[name] for name in ("number", "name", "description", "task", "reason")},
        **(_NO_FIGURES if missing else figures(cpcs)),
        "missing": missing,
        "overridden": bool(pools and position["ratings"]),
        "conditions": [
            {
                "cpc": cpc,
                "source": "analyst" if cpc in position["ratings"] else "panel" if pools else None,
                "distribution": cpcs.get(cpc),
                "panel": vars(pools[cpc]) if pools else None,
            }
            for cpc in cream.CPCS
        ],
        "panel": panel.describe(answers, pools),
    }
