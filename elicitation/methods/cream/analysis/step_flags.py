"""What stands against a step's failure probability. It is all read off the results."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from calculations import context_index, cream
from elicitation.formatting import rounded
from elicitation.methods.cream import naming, wording
from elicitation.methods.cream.analysis import disagreement, otherwise, set_aside
from elicitation.methods.cream.analysis.otherwise import is_much_lower
from elicitation.runs import flags
from elicitation.runs.flags import Flag, flag
from elicitation.typed import Json

_WEIGHTS_TIMES = 2  # any records make weights unequal, so a quarter would flag ordinary steps
_SET_ASIDE = {"excluded": "the excluded ratings of P{}", "missing": "the ratings of P{} that were taken back"}


@dataclass(frozen=True)
class _Step:
    """A step with a result, and what that would be on other evidence."""

    found: Json
    factors: list[Json]
    k: float

    def factors_with(self, **wanted: str) -> list[Json]:
        pairs = zip(self.factors, self.found["effects"], strict=True)
        return [factor for factor, own in pairs if wanted.items() <= own.items()]

    def uncapped_with(self, signs: Mapping[int, int], weight: str = "weight") -> float:
        index = -sum(
            factor[weight] * signs.get(factor["number"], naming.EFFECTS[own["effect"]])
            for factor, own in zip(self.factors, self.found["effects"], strict=True)
        )
        return context_index.uncapped(self.found["basic_probability"], index, self.k)

    def cfp_with(self, signs: Mapping[int, int], weight: str = "weight") -> float:
        return min(self.uncapped_with(signs, weight), 1)

    def signs_from(self, effects: Mapping[str, str], source: str) -> dict[int, int]:
        chosen = (each for each in self.factors_with(source=source) if each["cpc"])
        return {each["number"]: naming.EFFECTS[effects[each["cpc"]]] for each in chosen}

    def by_expert(self, effects: list[dict[str, str]]) -> list[float]:
        return [self.uncapped_with(self.signs_from(each, "position")) for each in effects]


@dataclass(frozen=True)
class _Panel:
    """The effects that some experts' ratings give a position's conditions."""

    in_force: dict[str, str]
    as_given: dict[str, str]  # without the analyst's ratings
    by_expert: list[dict[str, str]]


def add(context: Json, positions: list[Json]) -> None:
    """Gives each step its `flags`, and says whether it is `disputed`."""
    numbers = {step["position"] for step in context["steps"]}
    named = {each["number"]: each for each in positions if each["number"] in numbers}
    kept = {number: _panel(each, []) for number, each in named.items()}
    fuller = {
        number: {kind: _panel(each, each[key]["ratings"]) for kind, key in otherwise.SET_ASIDE.items() if each[key]}
        for number, each in named.items()
    }
    for found in context["steps"]:
        if found["cfp"] is None:
            found |= {"disputed": False, "flags": [flag("missing", f"No result. {found['reason']}")]}
            continue
        step, position = _Step(found, context["factors"], context["k"]), named.get(found["position"])
        own, disputes = [*_cap(found), *_unjudged(step), *_weights(step, _k_at_equal_weights(context))], []
        if position:
            left = kept[position["number"]]
            for kind, whole in fuller[position["number"]].items():
                cause = f"Leaving out {_SET_ASIDE[kind].format(position['number'])}"
                own += [flag(kind, f"{cause} {effect}.") for effect in _set_aside(step, left, whole)]
            if position["basic"]:
                own += [*_inherited(step, position), *_against_the_position(step, position)]
                disputes = list(_disagreement(step, position, left.by_expert))
        found |= {"disputed": bool(disputes), "flags": flags.in_order(own + disputes)}


def _names(factors: list[Json]) -> str:
    return ", ".join(map(wording.factor, factors))


def _panel(position: Json, aside: list[Json]) -> _Panel:
    given, fixed = otherwise.counted(position) + aside, disagreement.overrides(position)
    if not given:
        return _Panel({}, {}, [])
    in_force, as_given = (otherwise.figures(given, each).effects for each in (fixed, {}))
    return _Panel(in_force, as_given, otherwise.effects_by_expert(given, fixed))


def _k_at_equal_weights(context: Json) -> float:
    if not context["k_is_derived"]:
        return float(context["k"])
    options, factors = context["options"], context["factors"]
    lowest = -sum(naming.can_improve(each["cpc"]) for each in factors)
    return context_index.coefficient(options["cfp_min"], options["cfp_max"], lowest, len(factors))


def _cap(found: Json) -> Iterator[Flag]:
    if found["capped"]:
        yield flag("capped", f"The formula gives {wording.size(found['uncapped'])}, which is reported as 1.")


def _unjudged(step: _Step) -> Iterator[Flag]:
    if not step.factors:
        yield flag("missing", "The study has no factors, so this is the bare basic probability.")
    if assumed := [each for each in step.factors_with(source="assumed") if each["weight"] or not each["edited"]]:
        worst = step.cfp_with({each["number"]: -1 for each in assumed})
        at_worst = f" At worst that hides a CFP of {rounded(worst)}."
        is_higher = worst > step.found["cfp"] * (1 + 1e-9)
        yield flag("missing", f"Not judged, and counted as not significant: {_names(assumed)}.{at_worst * is_higher}")
    if removed := step.found["removed_factors"]:
        names = ", ".join(f"F{number}" for number in removed)
        yield flag("unused", f"Judged to reduce reliability here, but since removed from the factors: {names}.")


def _weights(step: _Step, equal_k: float) -> Iterator[Flag]:
    if idle := [each for each in step.factors_with(effect="reduced") if not each["weight"] and not each["edited"]]:
        cause = "Judged to reduce reliability, but in no accident record and so without weight"
        yield flag("unreliable", f"{cause}: {_names(idle)}.")
    suggested = step.cfp_with({}, "suggested_weight")
    if is_overridden := is_much_lower(step.found["cfp"], suggested):
        edited = [each for effect in ("reduced", "improved") for each in step.factors_with(effect=effect)]
        names = _names([each for each in edited if each["edited"]])
        effect = wording.effect_on("CFP", suggested, step.found["cfp"])
        yield flag("override", f"The analyst's weight replaces the suggested one for {names}. That {effect}.")
    index = -sum(naming.EFFECTS[each["effect"]] for each in step.found["effects"])
    equal = min(context_index.uncapped(step.found["basic_probability"], index, equal_k), 1)
    if _WEIGHTS_TIMES * step.found["cfp"] <= equal and (not is_overridden or is_much_lower(suggested, equal)):
        effect = wording.effect_on("CFP", equal, step.found["cfp"])
        yield flag("unreliable", f"Against equal weights, the weighting of the factors {effect}.")


def _inherited(step: _Step, position: Json) -> list[Flag]:
    return flags.inherited(f"P{position['number']}", position["flags"]) if step.factors_with(source="position") else []


def _set_aside(step: _Step, kept: _Panel, whole: _Panel) -> Iterator[str]:
    """A step goes by median levels, so ratings that are set aside can move it far more than the position's HEP."""

    def unaltered(effects: dict[str, str]) -> float:
        return step.cfp_with(step.signs_from(effects, "position") | step.signs_from(effects, "step")) if effects else 0

    cfp, signs = step.found["cfp"], step.signs_from(whole.in_force, "position")
    if is_much_lower(cfp, fuller := step.cfp_with(signs)):
        yield wording.effect_on("CFP", fuller, cfp)
    neither = unaltered(whole.as_given)
    if is_much_lower(cfp, neither) and neither > max(fuller, unaltered(kept.as_given)) * (1 + 1e-9):
        effect = wording.effect_on("CFP", neither, cfp)
        yield f"and using the analyst's judgement in place of the whole panel's {effect}"
    own = step.by_expert(whole.by_expert)
    if set_aside.hides_dispute(step.by_expert(kept.by_expert), step.found["uncapped"], own, step.uncapped_with(signs)):
        yield f"removes a disagreement: the experts' own CFPs ran from {_ends(own)}"


def _ends(own: list[float]) -> str:
    return f"{wording.size(min(own))} to {wording.size(max(own))}"


def _against_the_position(step: _Step, position: Json) -> Iterator[Flag]:
    effects, name = position["basic"]["adjusted_effects"], f"P{position['number']}"
    listed = {each["cpc"] for each in step.factors}
    if lost := [cpc for cpc in cream.CPCS if effects[cpc] == "reduced" and cpc not in listed]:
        yield flag("unused", f"Reducing reliability in {name}, but not among the factors: {', '.join(lost)}.")
    signs = step.signs_from(effects, "step")
    if is_much_lower(step.found["cfp"], theirs := step.cfp_with(signs)):
        effect = wording.effect_on("CFP", theirs, step.found["cfp"])
        yield flag("override", f"The step's own effects replace those of {name}. That {effect}.")


def _disagreement(step: _Step, position: Json, by_expert: list[dict[str, str]]) -> Iterator[Flag]:
    """Only where the position's own flags do not tell of it already."""
    if disagreement.status_of(position) in ("undecided", "dismissed") and position["disagreement"]["matters"]:
        return
    if disagreement.matters(own := step.by_expert(by_expert), step.found["uncapped"]):
        text = f"By each expert's own ratings of P{position['number']}, the CFP runs from {_ends(own)}."
        yield flag("agreement", text)
