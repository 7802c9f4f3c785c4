"""The exact solutions of the two BWM models; `calculations.bwm` states them.

Nothing is checked here. Every table has a row a criterion and a column a problem.
"""

from functools import reduce

import numpy as np

from calculations._checks import Floats, Integers


def linear(a_b: Floats, a_w: Floats, best: Integers, worst: Integers) -> tuple[Floats, Floats]:
    """Weights and ξ."""
    each = np.arange(len(best))
    p = a_b * a_w
    c = a_b + 1
    c[best, each] = c[worst, each] = 1

    h = _largest_gap(p, c)
    v_best = (p + c * h).min(axis=0)
    v = np.minimum((v_best + h) / a_b, a_w + h)
    v[best, each] = v_best
    v[worst, each] = 1
    whole = total(v)
    return v / whole, h / whole


def ratio(a_b: Floats, a_w: Floats, best: Integers, worst: Integers) -> tuple[Floats, Floats, Floats, Floats]:
    """Weights, ξ, and each weight's lower and upper bound."""
    each = np.arange(len(best))
    a_bw = a_b[worst, each]
    p = a_b * a_w
    s = a_b + a_w + 1

    # |s − sqrt(s² − 4d)| / 2, written so that nothing cancels. An anchor has d = 0.
    d = p - a_bw
    alone = (2 * np.abs(d) / (s + np.sqrt(s * s - 4 * d))).max(axis=0)
    other = np.ones(p.shape, dtype=bool)
    other[best, each] = other[worst, each] = False
    xi = np.maximum(alone, _largest_gap(p, np.where(other, a_b + a_w, np.inf)))

    # An anchor's own term is at least a_BW + ξ, so it never decides the minimum.
    v_best = np.minimum(a_bw + xi, ((a_b + xi) * (a_w + xi)).min(axis=0))
    low = np.maximum(a_w - xi, v_best / (a_b + xi))
    with np.errstate(divide="ignore"):
        high = np.minimum(a_w + xi, v_best / np.maximum(a_b - xi, 0))
    low = np.minimum(low, high)  # Where the range is one point, rounding may cross its ends.
    low[best, each] = high[best, each] = v_best
    low[worst, each] = high[worst, each] = 1

    lower = low / (low + (total(high) - high))
    upper = np.maximum(lower, high / (high + (total(low) - low)))
    middle = (lower + upper) / 2
    return middle / total(middle), xi, lower, upper


def total(rows: Floats) -> Floats:
    """Added in order. NumPy's own sum rounds a lone problem differently from one in a batch."""
    return reduce(np.add, rows)


def _largest_gap(p: Floats, c: Floats) -> Floats:
    """The maximum over all pairs k, l of (p_k − p_l) / (c_k + c_l)."""
    largest = np.zeros(p.shape[1])
    for k in range(1, len(p)):
        np.maximum(largest, (np.abs(p[k] - p[:k]) / (c[k] + c[:k])).max(axis=0), out=largest)
    return largest
