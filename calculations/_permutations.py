"""The permutation p of Kendall's W: the chance of an S at least as large if each expert ranked at random.

Each expert's ranks are shuffled with their ties kept, so W rises and falls with S. Ranks come centred and
doubled, which makes them whole numbers and every comparison exact.
"""

import math
from functools import lru_cache
from itertools import pairwise
from itertools import permutations as every_order
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calculations._checks import Integers

# The exact count is given up beyond these sizes. They count steps, not time, so results never vary.
_MOST_ITEMS = 7
_MOST_SUMS = 40_000
_MOST_PRODUCTS = 500_000
# Random orders are drawn in blocks of about this many ranks, to bound the memory.
_BLOCK = 100_000
_MOST_RISES = 8
_SPARE_BITS = np.uint64(2**11 - 1)

_Ranks = tuple[int, ...]  # of one expert, lowest first


def p_value(ranks: Integers, permutations: int, seed: int) -> tuple[float, bool]:
    """The p, and whether it is exact, from a row of ranks an expert."""
    observed = int((ranks.sum(axis=0) ** 2).sum())
    # Sorted, so that the order of items and experts cannot change a sampled p. All ties add nothing.
    experts = sorted((tuple(sorted(row)) for row in ranks.tolist() if any(row)), key=_fewest_ties_first)
    if len(experts) < 2:
        return 1.0, True
    exact = _exact(experts, observed)
    if exact is not None:
        return exact, True
    return _sampled(experts, observed, permutations, seed), False


def _fewest_ties_first(ranks: _Ranks) -> tuple[int, _Ranks]:
    return -len(set(ranks)), ranks


def _exact(experts: list[_Ranks], observed: int) -> float | None:
    """Add one expert at a time, keeping each distinct set of rank sums with its chance."""
    n = len(experts[0])
    if n > _MOST_ITEMS or (2 * n * len(experts)) ** n >= 2**63:
        return None
    # With this many orders an expert, the sets of sums would soon outgrow the limit, so do not start.
    if len(experts) > 3 and _count_orders(experts[1]) > 200:
        return None
    (sums, chances), work = _sums_of((experts[0],)), 0
    for done, ranks in enumerate(experts[1:-1], start=2):
        step = len(sums) * len(_orders(ranks))
        # The sets of sums only multiply, so every step to come costs about this much or more.
        if work + step * (len(experts) - done) > _MOST_SUMS:
            return None
        work += step
        sums, chances = _sums_of(tuple(experts[:done]))

    orders = _orders(experts[-1])
    if len(sums) * len(orders) > _MOST_PRODUCTS:
        return None
    # |sum + order|² = |sum|² + 2 sum·order + |order|². As floats they are still exact. `@` would start threads.
    needed = (observed - (sums**2).sum(axis=1) - (orders[0] ** 2).sum()).astype(np.float32)
    reached = np.einsum("oi,is->os", orders.astype(np.float32), (2 * sums.T).astype(np.float32, order="C")) >= needed
    return float((chances * (reached.sum(axis=0, dtype=np.int16) / len(orders))).sum() / chances.sum())


@lru_cache(maxsize=512)
def _sums_of(experts: tuple[_Ranks, ...]) -> tuple[Integers, NDArray[Any]]:
    """Each distinct set of rank sums, and its chance. Kept, since the panels of many tasks begin with the same ties."""
    if len(experts) == 1:
        return np.array(experts), np.ones(1)
    (sums, chances), orders, n = _sums_of(experts[:-1]), _orders(experts[-1]), len(experts[0])
    grown = (sums[:, None] + orders).reshape(-1, n)
    grown.sort(axis=1)
    base = 2 * n * len(experts)  # More than the span of any rank sum.
    keys, group = np.unique(grown @ base ** np.arange(n), return_inverse=True)
    member = np.empty(len(keys), dtype=np.intp)
    member[group] = np.arange(len(group))
    return grown[member], np.bincount(group, np.repeat(chances / len(orders), len(orders)))


def _sampled(experts: list[_Ranks], observed: int, permutations: int, seed: int) -> float:
    """The observed panel counts as one more sample, so that the p is never 0."""
    n = len(experts[0])
    # The narrowest whole numbers that hold any rank sum, and any sum of their squares.
    narrow, wide = (np.min_scalar_type(-most) for most in (n * len(experts), n**3 * len(experts) ** 2))
    size = max(1, _BLOCK // n)
    reached = 0
    for start in range(0, permutations, size):
        count = min(size, permutations - start)
        sums = np.repeat(np.array(experts[0], dtype=narrow)[:, None], count, axis=1)
        for expert in range(1, len(experts)):
            _add(sums, experts[expert], _shuffles(n, count, (seed, start, expert)))
        reached += int(np.count_nonzero(np.square(sums, dtype=wide).sum(axis=0, dtype=wide) >= observed))
    return (reached + 1) / (permutations + 1)


def _add(sums: NDArray[Any], ranks: _Ranks, places: NDArray[Any]) -> None:
    """Adds the rank at each of the places. Arithmetic on narrow numbers is ten times as fast as looking them up."""
    rises = [(place, high - low) for place, (low, high) in enumerate(pairwise(ranks), start=1) if high > low]
    if len(rises) == len(ranks) - 1:
        sums += 2 * places.astype(sums.dtype, copy=False) + ranks[0]
    elif len(rises) <= _MOST_RISES:
        sums += ranks[0]
        for place, rise in rises:
            sums += (places >= place).view(np.int8) * sums.dtype.type(rise)
    else:
        sums += np.array(ranks, dtype=sums.dtype).take(places)


@lru_cache(maxsize=128)
def _count_orders(ranks: _Ranks) -> int:
    return math.factorial(len(ranks)) // math.prod(math.factorial(ranks.count(rank)) for rank in set(ranks))


@lru_cache(maxsize=128)
def _orders(ranks: _Ranks) -> Integers:
    """Every distinct order of one expert's ranks; all are equally likely."""
    return np.array(sorted(set(every_order(ranks))))


@lru_cache(maxsize=128)
def _shuffles(n: int, count: int, seed: tuple[int, ...]) -> NDArray[np.signedinteger]:
    """A random order of n items in each column. Kept, since every task of n items needs the same ones."""
    if n > _SPARE_BITS + 1:
        orders = np.random.default_rng(seed).random((count, n)).argsort(axis=1)
    else:
        # The same orders four times as fast: each item's place rides in the bits that a random float leaves out.
        keys = np.random.PCG64(seed).random_raw((count, n))
        keys &= ~_SPARE_BITS
        keys |= np.arange(n, dtype=np.uint64)
        keys.sort(axis=1)
        orders = np.bitwise_and(keys, _SPARE_BITS, out=keys).view(np.int64)
    return np.ascontiguousarray(orders.astype(np.min_scalar_type(-n)).T)
