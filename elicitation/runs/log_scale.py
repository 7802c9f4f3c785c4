"""A log scale of probabilities, for the marks in a table's rows."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from elicitation.formatting import power_of_ten


class Scale(NamedTuple):
    ends: tuple[float, float]
    ticks: list[tuple[float, str]]


def holding(probabilities: Iterable[float]) -> Scale:
    """Whole decades, up to 1."""
    lowest = min(math.floor(math.log10(min(filter(None, probabilities), default=0.1))), -1)
    decades = range(0, lowest - 1, -math.ceil(-lowest / 5))
    return Scale((10.0**lowest, 1.0), [(10.0**decade, power_of_ten(decade)) for decade in decades])
