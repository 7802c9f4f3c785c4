"""P = Σ γF for each workplace or operator."""

from calculations import factor_weights
from elicitation.methods.factors import inputs
from elicitation.methods.factors.results import Assessment, WeighedFactor


def compare(given: list[inputs.Assessment], factors: list[WeighedFactor]) -> list[Assessment]:
    """Equal values of P share a rank."""
    found = [_assess(each, factors) for each in given]
    known = [each.reliability for each in found if each.reliability is not None]
    for each in found:
        if each.reliability is not None:
            each.rank = 1 + sum(other > each.reliability + 1e-12 for other in known)
    return found


def _assess(given: inputs.Assessment, factors: list[WeighedFactor]) -> Assessment:
    scores = [given.scores.get(factor.number) for factor in factors]
    unscored = [factor.number for factor in factors if factor.number not in given.scores]
    found = Assessment(given.number, given.name, given.description, scores, unscored, None, None, None)
    weights = [factor.weight for factor in factors if factor.weight is not None]
    if factors and not unscored and len(weights) == len(factors):
        own = [given.scores[factor.number] for factor in factors]
        found.reliability = factor_weights.reliability(weights, own)
        found.losses = [weight * (1 - score) for weight, score in zip(weights, own, strict=True)]
    return found
