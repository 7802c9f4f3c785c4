"""Turns working arrays into the plain, immutable values that results hold. NaN marks a gap."""

import math

import numpy as np

from calculations._checks import Floats


def row(values: Floats) -> tuple[float, ...]:
    return tuple(values.tolist())


def row_with_gaps(values: Floats) -> tuple[float | None, ...]:
    return tuple(None if math.isnan(value) else value for value in values.tolist())


def table_with_gaps(values: Floats) -> tuple[tuple[float | None, ...], ...]:
    return tuple(row_with_gaps(each) for each in values)


def column_means(values: Floats) -> Floats:
    """Each column's mean over the cells that are not gaps, rounded just as `calculations.panel` does."""
    gaps = np.isnan(values)
    counts = len(values) - gaps.sum(axis=0)
    sums = np.array([math.fsum(column) for column in np.where(gaps, 0, values).T.tolist()])
    return sums / np.where(counts > 0, counts, np.nan)
