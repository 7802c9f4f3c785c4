"""A position's figures on other evidence: with ratings that were set aside, or without the analyst's."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from calculations import cream
from elicitation.methods.cream.catalogue import effects_of
from elicitation.methods.cream.inputs import NineRatings
from elicitation.methods.cream.results import Effects, Shares

_SLACK = 5  # nobody means a score more finely than this


@dataclass(frozen=True)
class Outcome:
    hep: float
    basic: float
    effects: Effects


def is_much_lower(figure: float, otherwise: float) -> bool:
    """By a quarter or more."""
    return figure <= 0.75 * otherwise


def middle(interval: Sequence[float]) -> float:
    """Basic CREAM gives only an interval. Its middle on the log scale stands for it where one figure is needed."""
    return math.sqrt(math.prod(interval))


def outcome(given: list[NineRatings], fixed: dict[str, Shares]) -> Outcome:
    """Of a panel of at least one, with `fixed` in place of its ratings."""
    cpcs = pooled(given) | fixed
    basic = cream.basic(cpcs)
    return Outcome(cream.infer(cpcs).hep, middle(basic.interval), effects_of(basic.adjusted_effects))


def effects_by_expert(given: list[NineRatings], fixed: dict[str, Shares]) -> list[Effects]:
    """A level is all or nothing, so a score that only just crosses into another must not pass for another view."""
    if len(given) < 2:
        return []
    by_cpc = [_steadied(cpc, [each[cpc] for each in given]) for cpc in cream.CPCS]
    steadied = (dict(zip(cream.CPCS, own, strict=True)) for own in zip(*by_cpc, strict=True))
    return [effects_of(cream.basic(each | fixed).adjusted_effects) for each in steadied]


def pooled(given: list[NineRatings]) -> dict[str, Shares]:
    return {cpc: cream.pool(cpc, [each[cpc] for each in given]).distribution for cpc in cream.CPCS}


def _steadied(cpc: str, ratings: list[str | float]) -> Sequence[cream.Rating]:
    peaks = cream.peak_scores(cpc)
    scores = [peaks[each] if isinstance(each, str) else each for each in ratings]
    if max(scores) - min(scores) <= 2 * _SLACK + 1e-9:
        return [cream.pool(cpc, ratings).distribution] * len(ratings)
    mean = fmean(scores)
    return [min(max(mean, each - _SLACK), each + _SLACK) for each in scores]
