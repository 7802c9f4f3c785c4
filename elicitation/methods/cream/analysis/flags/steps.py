"""What stands against a step's failure probability. It is all read off the results."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from calculations import context_index, cream
from elicitation.formatting import rounded
from elicitation.methods.cream import wording
from elicitation.methods.cream.analysis import disagreement, otherwise, set_aside
from elicitation.methods.cream.analysis.otherwise import is_much_lower
from elicitation.methods.cream.catalogue import SIGNS, Effect, can_improve
from elicitation.methods.cream.inputs import NineRatings
from elicitation.methods.cream.results import Context, Effects, Position, Rated, Source, Step, WeighedFactor
from elicitation.runs import flags
from elicitation.runs.flags import Flag

_WEIGHTS_TIMES = 2  # any records make weights unequal, so a quarter would flag ordinary steps
_SET_ASIDE = {"excluded": "the excluded ratings of P{}", "missing": "the ratings of P{} that were taken back"}


@dataclass(frozen=True)
class _Step:
    """A step with a result, and what that would be on other evidence."""

    found: Step
    cfp: float
    uncapped: float
    factors: list[WeighedFactor]
    k: float

    def factors_with(self, *, effect: Effect | None = None, source: Source | None = None) -> list[WeighedFactor]:
        pairs = zip(self.factors, self.found.effects, strict=True)
        return [factor for factor, own in pairs if effect in (None, own.effect) and source in (None, own.source)]

    def uncapped_with(self, signs: Mapping[int, int], suggested: bool = False) -> float:
        index = -sum(
            (factor.suggested_weight if suggested else factor.weight) * signs.get(factor.number, SIGNS[own.effect])
            for factor, own in zip(self.factors, self.found.effects, strict=True)
        )
        return context_index.uncapped(self.found.basic_probability, index, self.k)

    def cfp_with(self, signs: Mapping[int, int], suggested: bool = False) -> float:
        return min(self.uncapped_with(signs, suggested), 1)

    def signs_from(self, effects: Effects, source: Source) -> dict[int, int]:
        return {each.number: SIGNS[effects[each.cpc]] for each in self.factors_with(source=source) if each.cpc}

    def by_expert(self, effects: list[Effects]) -> list[float]:
        return [self.uncapped_with(self.signs_from(each, "position")) for each in effects]


@dataclass(frozen=True)
class _Panel:
    """The effects that some experts' ratings give a position's conditions."""

    in_force: Effects
    as_given: Effects  # without the analyst's ratings
    by_expert: list[Effects]


def add(context: Context, positions: list[Position]) -> None:
    """Gives each step its `flags`, and says whether it is `disputed`."""
    numbers = {step.position for step in context.steps}
    named = {each.number: each for each in positions if each.number in numbers}
    kept = {number: _panel(each, []) for number, each in named.items()}
    fuller = {
        number: {kind: _panel(each, aside.ratings) for kind, aside in each.set_aside.items()}
        for number, each in named.items()
    }
    for found in context.steps:
        if found.cfp is None or found.uncapped is None:
            found.flags = [Flag("missing", f"No result. {found.reason}")]
            continue
        step = _Step(found, found.cfp, found.uncapped, context.factors, context.k)
        own, disputes = [*_cap(step), *_unjudged(step), *_weights(step, _k_at_equal_weights(context))], []
        if found.position and (position := named.get(found.position)):
            left = kept[position.number]
            for kind, whole in fuller[position.number].items():
                cause = f"Leaving out {_SET_ASIDE[kind].format(position.number)}"
                own += [Flag(kind, f"{cause} {effect}.") for effect in _set_aside(step, left, whole)]
            if rated := position.rated:
                own += [*_inherited(step, rated), *_against_the_position(step, rated)]
                disputes = list(_disagreement(step, position, left.by_expert))
        found.disputed, found.flags = bool(disputes), flags.in_order(own + disputes)


def _names(factors: list[WeighedFactor]) -> str:
    return ", ".join(map(wording.factor, factors))


def _panel(position: Position, aside: list[NineRatings]) -> _Panel:
    given, fixed = position.counted + aside, position.overrides
    if not given:
        return _Panel({}, {}, [])
    in_force, as_given = (otherwise.outcome(given, each).effects for each in (fixed, {}))
    return _Panel(in_force, as_given, otherwise.effects_by_expert(given, fixed))


def _k_at_equal_weights(context: Context) -> float:
    options, factors = context.options, context.factors
    if not (context.k_is_derived and options.cfp_min and options.cfp_max):
        return context.k
    lowest = -sum(can_improve(each.cpc) for each in factors)
    return context_index.coefficient(options.cfp_min, options.cfp_max, lowest, len(factors))


def _cap(step: _Step) -> Iterator[Flag]:
    if step.found.capped:
        yield Flag("capped", f"The formula gives {wording.size(step.uncapped)}, which is reported as 1.")


def _unjudged(step: _Step) -> Iterator[Flag]:
    if not step.factors:
        yield Flag("missing", "The study has no factors, so this is the bare basic probability.")
    if assumed := [each for each in step.factors_with(source="assumed") if each.weight or not each.edited]:
        worst = step.cfp_with({each.number: -1 for each in assumed})
        at_worst = f" At worst that hides a CFP of {rounded(worst)}."
        is_higher = worst > step.cfp * (1 + 1e-9)
        yield Flag("missing", f"Not judged, and counted as not significant: {_names(assumed)}.{at_worst * is_higher}")
    if removed := step.found.removed_factors:
        names = ", ".join(f"F{number}" for number in removed)
        yield Flag("unused", f"Judged to reduce reliability here, but since removed from the factors: {names}.")


def _weights(step: _Step, equal_k: float) -> Iterator[Flag]:
    if idle := [each for each in step.factors_with(effect="reduced") if not each.weight and not each.edited]:
        cause = "Judged to reduce reliability, but in no accident record and so without weight"
        yield Flag("unreliable", f"{cause}: {_names(idle)}.")
    suggested = step.cfp_with({}, suggested=True)
    if is_overridden := is_much_lower(step.cfp, suggested):
        moving = step.factors_with(effect="reduced") + step.factors_with(effect="improved")
        names = _names([each for each in moving if each.edited])
        effect = wording.effect_on("CFP", suggested, step.cfp)
        yield Flag("override", f"The analyst's weight replaces the suggested one for {names}. That {effect}.")
    index = -sum(SIGNS[each.effect] for each in step.found.effects)
    equal = min(context_index.uncapped(step.found.basic_probability, index, equal_k), 1)
    if _WEIGHTS_TIMES * step.cfp <= equal and (not is_overridden or is_much_lower(suggested, equal)):
        effect = wording.effect_on("CFP", equal, step.cfp)
        yield Flag("unreliable", f"Against equal weights, the weighting of the factors {effect}.")


def _inherited(step: _Step, position: Rated) -> list[Flag]:
    return flags.inherited(f"P{position.number}", position.flags) if step.factors_with(source="position") else []


def _set_aside(step: _Step, kept: _Panel, whole: _Panel) -> Iterator[str]:
    """A step goes by median levels, so ratings that are set aside can move it far more than the position's HEP."""

    def unaltered(effects: Effects) -> float:
        return step.cfp_with(step.signs_from(effects, "position") | step.signs_from(effects, "step")) if effects else 0

    cfp, signs = step.cfp, step.signs_from(whole.in_force, "position")
    if is_much_lower(cfp, fuller := step.cfp_with(signs)):
        yield wording.effect_on("CFP", fuller, cfp)
    neither = unaltered(whole.as_given)
    if is_much_lower(cfp, neither) and neither > max(fuller, unaltered(kept.as_given)) * (1 + 1e-9):
        effect = wording.effect_on("CFP", neither, cfp)
        yield f"and using the analyst's judgement in place of the whole panel's {effect}"
    own = step.by_expert(whole.by_expert)
    if set_aside.hides_dispute(step.by_expert(kept.by_expert), step.uncapped, own, step.uncapped_with(signs)):
        yield f"removes a disagreement: the experts' own CFPs ran from {_ends(own)}"


def _ends(own: list[float]) -> str:
    return f"{wording.size(min(own))} to {wording.size(max(own))}"


def _against_the_position(step: _Step, position: Rated) -> Iterator[Flag]:
    effects, name = position.basic.adjusted_effects, f"P{position.number}"
    listed = {each.cpc for each in step.factors}
    if lost := [cpc for cpc in cream.CPCS if effects[cpc] == "reduced" and cpc not in listed]:
        yield Flag("unused", f"Reducing reliability in {name}, but not among the factors: {', '.join(lost)}.")
    signs = step.signs_from(effects, "step")
    if is_much_lower(step.cfp, theirs := step.cfp_with(signs)):
        effect = wording.effect_on("CFP", theirs, step.cfp)
        yield Flag("override", f"The step's own effects replace those of {name}. That {effect}.")


def _disagreement(step: _Step, position: Position, by_expert: list[Effects]) -> Iterator[Flag]:
    """Only where the position's own flags do not tell of it already."""
    if (found := position.disagreement) and found.status != "overridden" and found.matters:
        return
    if disagreement.matters(own := step.by_expert(by_expert), step.uncapped):
        text = f"By each expert's own ratings of P{position.number}, the CFP runs from {_ends(own)}."
        yield Flag("agreement", text)
