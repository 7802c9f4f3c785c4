"""The factors' weights, and each step's failure probability under the context index."""

from collections import Counter
from collections.abc import Mapping

from calculations import InputError, context_index
from elicitation.methods.cream.analysis import patterns
from elicitation.methods.cream.analysis.flags import steps as flags
from elicitation.methods.cream.catalogue import SIGNS, can_improve
from elicitation.methods.cream.inputs import Inputs, Options
from elicitation.methods.cream.inputs import Step as GivenStep
from elicitation.methods.cream.results import Context, Effects, FactorEffect, Position, Step, WeighedFactor


def assess(inputs: Inputs, positions: list[Position]) -> Context:
    factors = _weighed(inputs)
    derived = _derived_k(inputs.options, factors)
    found = Context(
        options=inputs.options,
        k=derived or inputs.options.k,
        k_is_derived=derived is not None,
        index_range=_index_range(factors),
        accidents=len(inputs.accidents),
        factors=factors,
        steps=steps(inputs, {each.number: each.basic.adjusted_effects if each.basic else {} for each in positions}),
        patterns=patterns.find(inputs.accidents, _counts(inputs), inputs.options),
    )
    screened = {each.number: each.because for each in inputs.screened_out}
    for step in found.steps:
        if step.cfp is None and step.position in screened:
            step.reason = f"It takes its conditions from position P{step.position}, whose task is screened out: "
            step.reason += screened[step.position]
    flags.add(found, positions)
    return found


def steps(inputs: Inputs, effects: Mapping[int, Effects]) -> list[Step]:
    """Without their flags. `effects` has each position's, which are empty if it is not fully rated."""
    factors = _weighed(inputs)
    k = _derived_k(inputs.options, factors) or inputs.options.k
    return [_adjusted(each, effects.get(each.position) if each.position else None, factors, k) for each in inputs.steps]


def _counts(inputs: Inputs) -> Counter[int]:
    return Counter(number for present in inputs.accidents for number in present)


def _weighed(inputs: Inputs) -> list[WeighedFactor]:
    counts = _counts(inputs)
    suggested = context_index.weights_from_counts([counts[each.number] for each in inputs.factors])
    return [
        WeighedFactor(
            number=each.number,
            name=each.name,
            description=each.description,
            cpc=each.cpc,
            count=counts[each.number],
            support=counts[each.number] / len(inputs.accidents) if inputs.accidents else None,
            suggested_weight=weight,
            weight=weight if each.weight is None else each.weight,
            edited=each.weight is not None,
            reason=each.reason,
        )
        for each, weight in zip(inputs.factors, suggested, strict=True)
    ]


def _index_range(factors: list[WeighedFactor]) -> tuple[float, float]:
    lowest = 0.0 - sum(each.weight for each in factors if can_improve(each.cpc))
    return lowest, 0.0 + sum(each.weight for each in factors)


def _derived_k(options: Options, factors: list[WeighedFactor]) -> float | None:
    if options.cfp_min is None or options.cfp_max is None:
        return None
    try:
        return context_index.coefficient(options.cfp_min, options.cfp_max, *_index_range(factors))
    except InputError:  # no factor has any weight, so η is 0 whatever k is
        return None


def _adjusted(step: GivenStep, inherited: Effects | None, factors: list[WeighedFactor], k: float) -> Step:
    reduced = {number for number, effect in step.effects.items() if effect == "reduced"}
    found = Step(
        number=step.number,
        name=step.name,
        description=step.description,
        function=step.function,
        basic_probability=step.basic_probability,
        position=step.position,
        effects=[],
        index=None,
        cfp=None,
        capped=False,
        reason=None,
        removed_factors=sorted(reduced - {each.number for each in factors}),
    )
    if step.position and not inherited and any(each.cpc and each.number not in step.effects for each in factors):
        state = "is removed, or its task is no longer assessed" if inherited is None else "is not fully rated yet"
        found.reason = f"It takes its conditions from position P{step.position}, which {state}."
        return found
    found.effects = [_effect(each, step, inherited or {}) for each in factors]
    signs, weights = [SIGNS[each.effect] for each in found.effects], [each.weight for each in factors]
    adjusted = context_index.adjust(step.basic_probability, signs, weights, k)
    found.index, found.cfp, found.capped = adjusted.index, adjusted.cfp, adjusted.capped
    found.uncapped = context_index.uncapped(step.basic_probability, adjusted.index, k)
    return found


def _effect(factor: WeighedFactor, step: GivenStep, inherited: Effects) -> FactorEffect:
    if factor.number in step.effects:
        return FactorEffect(factor.number, step.effects[factor.number], "step")
    if factor.cpc and factor.cpc in inherited:
        return FactorEffect(factor.number, inherited[factor.cpc], "position")
    return FactorEffect(factor.number, "neutral", "assumed")
