"""The factors' weights, and each step's failure probability under the context index."""

from collections import Counter
from collections.abc import Mapping

from calculations import InputError, context_index
from elicitation.methods.cream import naming
from elicitation.methods.cream.analysis import patterns, step_flags
from elicitation.typed import Json


def assess(snapshot: Json, positions: list[Json]) -> Json:
    effects: dict[int, Json] = {
        each["number"]: each["basic"]["adjusted_effects"] if each["basic"] else {} for each in positions
    }
    found = without_patterns(snapshot, effects)
    step_flags.add(found, positions)
    return found | {"patterns": patterns.find(snapshot["accidents"], _counts(snapshot), snapshot["options"])}


def without_patterns(snapshot: Json, effects: Mapping[int, Json]) -> Json:
    """`effects` has each position's, by condition. They are empty if it is not fully rated."""
    options, accidents = snapshot["options"], snapshot["accidents"]
    factors = _weighed(snapshot["factors"], _counts(snapshot), len(accidents))
    index_range = (
        0.0 - sum(each["weight"] for each in factors if naming.can_improve(each["cpc"])),
        0.0 + sum(each["weight"] for each in factors),
    )
    derived = _derived_k(options, *index_range)
    k = derived or options["k"]
    return {
        "options": options,
        "k": k,
        "k_is_derived": derived is not None,
        "index_range": index_range,
        "accidents": len(accidents),
        "factors": factors,
        "steps": [_adjusted(step, effects.get(step["position"]), factors, k) for step in snapshot["steps"]],
    }


def _counts(snapshot: Json) -> Counter[int]:
    return Counter(number for present in snapshot["accidents"] for number in present)


def _weighed(factors: list[Json], counts: Counter[int], accidents: int) -> list[Json]:
    suggested = context_index.weights_from_counts([counts[each["number"]] for each in factors])
    return [
        each
        | {
            "count": counts[each["number"]],
            "support": counts[each["number"]] / accidents if accidents else None,
            "suggested_weight": weight,
            "weight": weight if each["weight"] is None else each["weight"],
            "edited": each["weight"] is not None,
        }
        for each, weight in zip(factors, suggested, strict=True)
    ]


def _derived_k(options: Json, index_min: float, index_max: float) -> float | None:
    if options["cfp_min"] is None:
        return None
    try:
        return context_index.coefficient(options["cfp_min"], options["cfp_max"], index_min, index_max)
    except InputError:  # no factor has any weight, so η is 0 whatever k is
        return None


def _adjusted(step: Json, inherited: Json | None, factors: list[Json], k: float) -> Json:
    found: Json = step | {"effects": [], "index": None, "cfp": None, "capped": False, "reason": None}
    reduced = {int(number) for number, effect in step["effects"].items() if effect == "reduced"}
    found |= {"uncapped": None, "removed_factors": sorted(reduced - {each["number"] for each in factors})}
    needs_position = any(each["cpc"] and str(each["number"]) not in step["effects"] for each in factors)
    if step["position"] and needs_position and not inherited:
        state = "is removed, or its task is no longer assessed" if inherited is None else "is not fully rated yet"
        return found | {"reason": f"It takes its conditions from position P{step['position']}, which {state}."}
    effects = []
    for factor in factors:
        own, theirs = step["effects"].get(str(factor["number"])), (inherited or {}).get(factor["cpc"])
        source = "step" if own else "position" if theirs else "assumed"
        effects.append({"factor": factor["number"], "effect": own or theirs or "neutral", "source": source})
    signs, weights = [naming.EFFECTS[each["effect"]] for each in effects], [each["weight"] for each in factors]
    adjusted = context_index.adjust(step["basic_probability"], signs, weights, k)
    uncapped = context_index.uncapped(step["basic_probability"], adjusted.index, k)
    return found | {"effects": effects, "uncapped": uncapped} | vars(adjusted)
