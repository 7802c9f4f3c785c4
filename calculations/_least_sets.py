"""The least likely of a family of cut sets, found without listing them.

Only some events are counted, and a set's weight is the product of their probabilities. A family is summed up by its
lightest set with none, with one, and with two or more of those events.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from calculations._checks import Floats

# The weight, and the events as nested pairs so that joining two sets copies nothing.
_Set = tuple[float, Any]
Least = tuple[_Set | None, ...]

NO_SET: Least = (None, None, None)
EMPTY_SET: Least = ((1.0, ()), None, None)


def of_event(event: int, probability: float, is_counted: bool) -> Least:
    return (None, (probability, event), None) if is_counted else ((1.0, event), None, None)


def either(one: Least, other: Least) -> Least:
    return tuple(a if b is None or (a is not None and a[0] <= b[0]) else b for a, b in zip(one, other, strict=True))


def both(one: Least, other: Least) -> Least:
    """Of two families that share no event."""
    found: list[_Set | None] = [None, None, None]
    for count, a in enumerate(one):
        for more, b in enumerate(other):
            if a and b:
                size, weight = min(count + more, 2), a[0] * b[0]
                if (known := found[size]) is None or weight < known[0]:
                    found[size] = (weight, (a[1], b[1]))
    return tuple(found)


def weights_of(family: Least) -> list[float]:
    """NaN where there is no such set."""
    return [each[0] if each else np.nan for each in family]


def weights_with(one: Least, others: Floats) -> Floats:
    """The weights that `both` gives, for many other families at once: a row each."""
    found = np.full(others.shape, np.nan)
    for count, own in enumerate(one):
        if own:
            for more in range(3):
                size = min(count + more, 2)
                found[:, size] = np.fmin(found[:, size], own[0] * others[:, more])
    return found


def events_in(nested: Any) -> Iterator[int]:
    waiting = [nested]
    while waiting:
        if isinstance(each := waiting.pop(), int):
            yield each
        else:
            waiting += each
