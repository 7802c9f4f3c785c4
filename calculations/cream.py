"""CREAM: from nine common performance conditions (CPCs) to a control mode and a human error probability (HEP).

Basic CREAM gives each CPC one level, adjusts the four that depend on others, and reads the mode from the counts of
improved and reduced CPCs. Fuzzy Bayesian CREAM gives each CPC a distribution over its levels, and finds each mode's
probability under the same rules. Each mode's fuzzy set on log10 HEP is clipped at that probability, and the centroid of
their sum is the log10 HEP.

After Wu, Xu, Wang and Xu 2021, PLoS ONE 16(7), doi 10.1371/journal.pone.0254861, who build on Hollnagel's method.

A rating is a level's name, a score from 0 (worst) to 100 (best), or probabilities by level.
"""

import reprlib
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from math import comb, fsum
from statistics import fmean
from types import MappingProxyType
from typing import Any

from calculations import _checks, _cream_rules
from calculations import _cream_network as network
from calculations._checks import ROUNDING, InputError

__all__ = [
    "CHART",
    "CPCS",
    "MODES",
    "Basic",
    "Cause",
    "Diagnosis",
    "Improvement",
    "Inference",
    "Pooled",
    "basic",
    "diagnose",
    "distribution",
    "improvements",
    "infer",
    "log_hep",
    "peak_scores",
    "pool",
]

Rating = str | float | Mapping[str, float]

CPCS = MappingProxyType({cpc: MappingProxyType(levels) for cpc, levels in _cream_rules.CPCS.items()})
MODES = MappingProxyType(_cream_rules.MODES)
CHART = _cream_rules.CHART

# Up to four probabilities, each rounded to two places, miss 1 by no more than this.
_SLACK = 0.01 + ROUNDING


@dataclass(frozen=True, kw_only=True)
class Basic:
    levels: dict[str, str]
    effects: dict[str, int]  # As rated.
    adjusted_effects: dict[str, int]
    improved: int  # After the adjustment.
    reduced: int
    mode: str
    interval: tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class Inference:
    modes: dict[str, float]
    dominant_mode: str
    log_hep: float
    hep: float


@dataclass(frozen=True, kw_only=True)
class Cause:
    cpc: str
    posterior: dict[str, float]  # By level.
    # The probability of a level that reduces reliability, before the mode is known and after.
    prior_reduced: float
    posterior_reduced: float


@dataclass(frozen=True, kw_only=True)
class Diagnosis:
    """Where the mode cannot occur, there are no causes and `reason` says so."""

    probability: float
    causes: tuple[Cause, ...] = ()  # The likeliest to be reducing reliability first.
    reason: str | None = None


@dataclass(frozen=True, kw_only=True)
class Improvement:
    cpc: str
    hep: float  # With this CPC alone one level better.
    share: float  # The fall, as a share of today's HEP.
    hep_at_best: float  # With this CPC alone at its best level.


@dataclass(frozen=True, kw_only=True)
class Pooled:
    distribution: dict[str, float]
    agreement: float | None  # None for one expert.
    opposed: bool  # One expert finds it more likely than not to improve reliability, and another to reduce it.


def peak_scores(cpc: str) -> dict[str, float]:
    """The score at which each level holds fully: evenly spaced from 90 for the best to 10 for the worst."""
    levels = CPCS[_known(cpc, CPCS, "cpc", "a condition")]
    return {level: 90 - 80 * at / (len(levels) - 1) for at, level in enumerate(levels)}


def distribution(cpc: str, rating: Rating) -> dict[str, float]:
    """A rating as probabilities by level. A score between two levels' peaks is shared between them."""
    return _distribution(_known(cpc, CPCS, "cpc", "a condition"), rating, "rating")


def pool(cpc: str, ratings: Sequence[Rating]) -> Pooled:
    """The mean of experts' ratings. Agreement is the mean overlap of two: for levels, the share of pairs that match."""
    levels = CPCS[_known(cpc, CPCS, "cpc", "a condition")]
    each = [_distribution(cpc, rating, "ratings") for rating in _checks.items(ratings, "ratings")]
    if not each:
        raise InputError("ratings", f"Nobody has rated “{cpc}”.")
    shares, pairs = {level: sorted([own[level] for own in each]) for level in levels}, comb(len(each), 2)
    # Two overlap in a level by the smaller share. So each share counts once for every one that follows it in order.
    overlap = fsum([share * later for own in shares.values() for later, share in enumerate(reversed(own))])
    reduces, _, improves = map(max, zip(*(network.by_effect(cpc, own) for own in each), strict=True))
    return Pooled(
        distribution={level: fmean(own) for level, own in shares.items()},
        agreement=min(overlap / pairs, 1) if pairs else None,
        opposed=min(reduces, improves) > 0.5 + ROUNDING,
    )


def basic(cpcs: Mapping[str, Rating]) -> Basic:
    """A CPC that is spread over levels counts at its median level, and at the worse of two that share the middle."""
    levels = {cpc: _median(own) for cpc, own in _distributions(cpcs).items()}
    effects = {cpc: CPCS[cpc][level] for cpc, level in levels.items()}
    adjusted = _cream_rules.adjust(effects)
    improved, reduced = _cream_rules.counts(adjusted)
    mode = CHART[improved][reduced]
    return Basic(
        levels=levels,
        effects=effects,
        adjusted_effects=adjusted,
        improved=improved,
        reduced=reduced,
        mode=mode,
        interval=MODES[mode],
    )


def infer(cpcs: Mapping[str, Rating]) -> Inference:
    """The modes' probabilities and the HEP. Of two modes that are equally likely, the worse dominates."""
    found = network.modes(_distributions(cpcs))
    modes, exponent = dict(zip(MODES, found, strict=True)), network.centroid(found)
    dominant = next(mode for mode in reversed(modes) if modes[mode] >= max(found) - ROUNDING)
    return Inference(modes=modes, dominant_mode=dominant, log_hep=exponent, hep=10**exponent)


def log_hep(modes: Mapping[str, float]) -> float:
    """log10 HEP from the modes' probabilities. A mode that is left out has none."""
    return network.centroid(list(_shares(modes, MODES, "modes", "a control mode").values()))


def diagnose(cpcs: Mapping[str, Rating]) -> dict[str, Diagnosis]:
    """For each control mode, each CPC's distribution given that the work is in that mode."""
    priors = _distributions(cpcs)
    given = network.modes_given_each_effect(priors)
    found = {}
    for (at, mode), probability in zip(enumerate(MODES), network.modes(priors), strict=True):
        causes = [_cause(cpc, prior, [row[at] for row in given[cpc]]) for cpc, prior in priors.items() if probability]
        known = [cause for cause in causes if cause]
        if len(known) < len(CPCS):
            reason = f"The {mode} mode cannot occur: no combination of the levels that were rated leads to it."
            found[mode] = Diagnosis(probability=0.0, reason=reason)
            continue
        # Of two that are equally likely, the one that the evidence moved more explains more.
        known.sort(key=lambda cause: (-round(cause.posterior_reduced, 12), round(cause.prior_reduced, 12)))
        found[mode] = Diagnosis(probability=probability, causes=tuple(known))
    return found


def improvements(cpcs: Mapping[str, Rating]) -> tuple[Improvement, ...]:
    """What one CPC alone would change, most helpful first. Each level's probability moves to the next better level."""
    priors = _distributions(cpcs)
    given = network.modes_given_each_effect(priors)
    today = 10 ** network.centroid(network.modes(priors))

    def hep_with(cpc: str, shares: list[float]) -> float:
        effects = network.by_effect(cpc, dict(zip(CPCS[cpc], shares, strict=True)))
        hep = 10 ** network.centroid(network.mix(effects, given[cpc]))
        return today if abs(hep - today) <= ROUNDING * today else hep

    found = []
    for cpc, prior in priors.items():
        best, second, *worse = prior.values()
        hep, at_best = hep_with(cpc, [best + second, *worse, 0]), hep_with(cpc, [1.0, 0.0] + [0.0] * len(worse))
        found.append(Improvement(cpc=cpc, hep=hep, share=1 - hep / today, hep_at_best=at_best))
    return tuple(sorted(found, key=lambda each: (round(each.hep / today, 10), round(each.hep_at_best / today, 10))))


def _cause(cpc: str, prior: dict[str, float], likelihoods: list[float]) -> Cause | None:
    joint = {level: prior[level] * likelihoods[effect + 1] for level, effect in CPCS[cpc].items()}
    if not (evidence := sum(joint.values())):  # by underflow
        return None
    posterior = {level: share / evidence for level, share in joint.items()}
    before, after = network.by_effect(cpc, prior)[0], network.by_effect(cpc, posterior)[0]
    return Cause(cpc=cpc, posterior=posterior, prior_reduced=min(before, 1.0), posterior_reduced=min(after, 1.0))


def _median(levels: dict[str, float]) -> str:
    this_or_worse = 0.0
    for level in reversed(levels):
        this_or_worse += levels[level]
        if this_or_worse >= 0.5 - ROUNDING:
            break
    return level


def _distributions(cpcs: Any) -> dict[str, dict[str, float]]:
    for cpc in _checks.mapping(cpcs, "cpcs"):
        _known(cpc, CPCS, "cpcs", "a condition")
    if missing := [f"“{cpc}”" for cpc in CPCS if cpc not in cpcs]:
        raise InputError("cpcs", f"Each of the nine conditions needs a rating. Missing: {', '.join(missing)}.")
    return {cpc: _distribution(cpc, cpcs[cpc], "cpcs") for cpc in CPCS}


def _distribution(cpc: str, rating: Any, field: str) -> dict[str, float]:
    levels = _cream_rules.CPCS[cpc]
    try:
        if isinstance(rating, str):
            return dict.fromkeys(levels, 0.0) | {_known(rating, levels, field, "one of its levels"): 1.0}
        if isinstance(rating, Mapping):
            return _shares(rating, levels, field, "one of its levels")
        score = _checks.number(rating, field, 0, 100)
    except InputError as error:
        raise InputError(field, f"“{cpc}”: {error}") from None
    place = (90 - min(max(score, 10), 90)) * (len(levels) - 1) / 80
    return {level: max(1.0 - abs(place - at), 0.0) for at, level in enumerate(levels)}


def _shares(given: Any, names: Collection[str], field: str, what: str) -> dict[str, float]:
    shares = dict.fromkeys(names, 0.0)
    for name, share in _checks.mapping(given, field).items():
        is_plain = type(share) is float and 0 <= share <= 1  # spares the full check, which is slow
        shares[_known(name, names, field, what)] = share if is_plain else _checks.number(share, field, 0, 1)
    total = fsum(shares.values())
    if abs(total - 1) > _SLACK:
        raise InputError(field, f"The probabilities sum to {total:.6g}. They must sum to 1.")
    return shares if abs(total - 1) <= ROUNDING else {name: share / total for name, share in shares.items()}


def _known(name: Any, names: Collection[str], field: str, what: str) -> str:
    if not isinstance(name, str) or name not in names:
        raise InputError(field, f"{reprlib.repr(name)} is not {what}. Use: {', '.join(names)}.")
    return name
