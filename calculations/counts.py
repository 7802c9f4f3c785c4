"""A HEP updated from a count of errors in so many demands.

The prior is lognormal, with the HEP as its median and σ = ln(error factor) / 1.645. It is cut off at 1 and scaled to
a total of 1 again. The likelihood is binomial. Every integral is over x = ln p, by Gauss-Legendre rules on panels that
are narrow wherever the prior, the likelihood or their product changes quickly.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

import numpy as np
from scipy.optimize import brentq
from scipy.special import log_ndtr, ndtr, ndtri

from calculations import _checks
from calculations._checks import Floats, InputError

__all__ = ["MAX_DEMANDS", "Update", "demands_to_learn", "favoured", "update"]

MAX_DEMANDS = 10**12

_CONFLICT_BELOW = 0.05
_TELLING_RATIO = 3
_LEVELS = np.array([0.05, 0.5, 0.95])
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
# The panels' edges around a peak, in units of its width. Even an exponential tail has died out by the last.
_STEPS = np.array([0.5, 1, 1.5, 2, 3, 4, 5, 6, 8, 10, 13, 17, 22, 30, 40, 60])
_OFFSETS = np.concatenate([-_STEPS[::-1], [0], _STEPS])


@dataclass(frozen=True)
class Update:
    mean: float
    p05: float
    p50: float
    p95: float
    log_likelihood: float  # Natural log of the chance of exactly this count, under the prior.
    chance_of_so_few: float  # Of this many errors or fewer, under the prior.
    chance_of_so_many: float  # Of this many or more.

    @property
    def conflict(self) -> Literal["more", "fewer"] | None:
        """Whether there were more errors, or fewer, than the prior can explain."""
        if self.chance_of_so_many < _CONFLICT_BELOW:
            return "more"
        return "fewer" if self.chance_of_so_few < _CONFLICT_BELOW else None


def update(median: float, errors: int, demands: int, error_factor: float = 10.0) -> Update:
    """The HEP after `errors` in `demands`, and how well the prior foresaw them. No demands leave the prior as it is."""
    prior = _prior(median, error_factor)
    demands = _checks.whole(demands, "demands", 0, MAX_DEMANDS)
    errors = _checks.whole(errors, "errors", 0)
    if errors > demands:
        raise InputError("errors", f"There cannot be more errors ({errors:,}) than demands ({demands:,}).")
    count = _Count(errors, demands)

    edges = _edges((prior.centre, prior.width), count.peak, _posterior_peak(prior, count))
    x, widths = _rule(edges[:-1], edges[1:])
    log_likelihoods = count.log_likelihood(x)
    log_densities = prior.log_density(x) + log_likelihoods
    top = float(log_densities.max())
    masses = widths * np.exp(log_densities - top)
    total = float(masses.sum())
    mean = min(float((masses * np.exp(x)).sum()) / total, 1.0)
    log_total = top + math.log(total)
    p05, p50, p95 = _percentiles(prior, count, edges, masses.sum(axis=1) / total, log_total)

    if not errors:
        log_chance = min(log_total, 0.0) if demands else 0.0
        return Update(mean, p05, p50, p95, log_chance, math.exp(log_chance), 1.0)
    # k × the binomial chance is the density in x of the k-th least of n uniform numbers. So it integrates to 1, which
    # gives the binomial coefficient, and there are k errors or more just when that number is below p.
    kth_least = widths * np.exp(log_likelihoods)
    area = float(kth_least.sum())
    log_chance = min(log_total - math.log(errors * area), 0.0)
    below, above = prior.chances(x)
    so_few = 1.0 if errors == demands else float((kth_least * below).sum()) / area + math.exp(log_chance)
    so_many = float((kth_least * above).sum()) / area
    return Update(mean, p05, p50, p95, log_chance, min(so_few, 1.0), min(so_many, 1.0))


def demands_to_learn(median: float, error_factor: float = 10.0) -> int:
    """The fewest demands without an error that halve the prior's 95% bound."""
    return _demands_to_learn(_prior(median, error_factor))


def favoured(log_ratio: float) -> Literal["first", "second"] | None:
    """Which of two methods the counts favour, from the first's summed `log_likelihood` less the second's.

    None where the ratio of the likelihoods is from 1/3 to 3: the counts cannot tell them apart.
    """
    log_ratio = _checks.number(log_ratio, "log_ratio")
    if abs(log_ratio) <= math.log(_TELLING_RATIO) + _checks.ROUNDING:
        return None
    return "first" if log_ratio > 0 else "second"


@dataclass(frozen=True)
class _Prior:
    """A normal distribution of x, cut off at 0."""

    centre: float
    width: float

    @property
    def cut(self) -> float:
        return -self.centre / self.width

    def log_density(self, x: Floats) -> Floats:
        log_scale = math.log(self.width * math.sqrt(2 * math.pi)) + float(log_ndtr(self.cut))
        return -0.5 * ((x - self.centre) / self.width) ** 2 - log_scale

    def chances(self, x: Floats) -> tuple[Floats, Floats]:
        """Below and above x. Neither is taken from the other, which would lose a small one."""
        z, kept = (x - self.centre) / self.width, ndtr(self.cut)
        return ndtr(z) / kept, np.maximum(ndtr(-z) - ndtr(-self.cut), 0) / kept


@dataclass(frozen=True)
class _Count:
    errors: int
    demands: int

    @property
    def successes(self) -> int:
        return self.demands - self.errors

    @property
    def peak(self) -> tuple[float, float]:
        """Where the likelihood peaks, or with no errors falls away, and over what width."""
        if not self.errors:
            return -math.log(max(self.demands, 1)), 1.0
        if self.errors < self.successes:
            centre = math.log(self.errors / self.demands)
        else:
            centre = math.log1p(-self.successes / self.demands)
        return centre, math.sqrt(max(self.successes, 1) / (self.errors * self.demands))

    def log_likelihood(self, x: Floats) -> Floats:
        """Relative to its greatest value, so that a large count loses no digits."""
        if not self.successes:
            return self.errors * x
        if not self.errors:
            return self.successes * _log_of_one_less(np.exp(x))
        step = x - self.peak[0]
        return self.errors * step + self.successes * _log_of_one_less(self.errors / self.successes * np.expm1(step))


def _prior(median: Any, error_factor: Any) -> _Prior:
    median = _checks.probability(median, "median")
    if median < 1e-100:
        raise InputError("median", "The probability is too small: it must be at least 1e-100.")
    error_factor = _checks.number(error_factor, "error_factor")
    if error_factor < 1 + 1e-6:
        raise InputError("error_factor", "The error factor must be above 1. At 1, no count could change the HEP.")
    if error_factor > 1e6:
        raise InputError("error_factor", "The error factor must be at most 1,000,000.")
    return _Prior(math.log(median), math.log(error_factor) / 1.645)


def _log_of_one_less(values: Floats) -> Floats:
    return np.log1p(-np.minimum(values, 1 - 2**-53))  # Rounding must not take it to the log of 0.


def _posterior_peak(prior: _Prior, count: _Count) -> tuple[float, float]:
    """The mode and the width there. The log density is concave, so its slope has one root."""
    precision = prior.width**-2
    if not count.successes:
        return min(prior.centre + count.errors / precision, 0.0), prior.width

    def odds(x: float) -> float:
        return math.exp(x) / -math.expm1(x)

    def slope(x: float) -> float:
        return (prior.centre - x) * precision + count.errors - count.successes * odds(x)

    mode = brentq(slope, -1000, -1e-30, xtol=1e-18, maxiter=500)
    return mode, (precision + count.successes * odds(mode) * (1 + odds(mode))) ** -0.5


def _edges(*peaks: tuple[float, float]) -> Floats:
    return np.unique(np.minimum(np.concatenate([centre + width * _OFFSETS for centre, width in peaks]), 0))


def _rule(starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
    """The nodes and their weights, with a row a panel."""
    halves = (ends - starts)[:, None] / 2
    return starts[:, None] + halves * (1 + _NODES), halves * _WEIGHTS


def _percentiles(prior: _Prior, count: _Count, edges: Floats, masses: Floats, log_total: float) -> list[float]:
    """By Newton's method, within the panel that holds each."""
    reached = masses.cumsum()
    panels = reached.searchsorted(_LEVELS)
    starts, ends = edges[panels], edges[panels + 1]
    wanted = _LEVELS - reached[panels] + masses[panels]
    found = starts + (ends - starts) * wanted / masses[panels]
    for _ in range(4):
        nodes, widths = _rule(starts, found)
        x = np.column_stack([nodes, found])
        densities = np.exp(prior.log_density(x) + count.log_likelihood(x) - log_total)
        excess = (densities[:, :-1] * widths).sum(axis=1) - wanted
        found = np.minimum(np.maximum(found - excess / densities[:, -1], starts), ends)
    return [math.exp(each) for each in found]


@lru_cache(maxsize=16_384)
def _demands_to_learn(prior: _Prior) -> int:
    goal = prior.centre + prior.width * float(ndtri(0.95 * ndtr(prior.cut))) - math.log(2)
    edges = _edges((goal, prior.width), (goal, min(prior.width, 1)))
    x, widths = (each.ravel() for each in _rule(edges[:-1], edges[1:]))
    log_masses, log_success = np.log(widths) + prior.log_density(x), _log_of_one_less(np.exp(x))
    split = len(_NODES) * int(edges.searchsorted(goal))

    def excess_above_goal(log_demands: float) -> float:
        logs = log_masses + math.exp(log_demands) * log_success
        masses = np.exp(logs - logs.max())
        below, above = np.add.reduceat(masses, [0, split]).tolist()
        return math.log((19 * above + 1e-300) / (below + 1e-300))

    fewest, most = max(0.0, -goal - 20), math.log(100 + 10 / prior.width**2) - goal
    if excess_above_goal(fewest) <= 0:
        return 1
    return math.ceil(math.exp(brentq(excess_above_goal, fewest, most, xtol=1e-13)))
