"""The minimal cut sets of some functions, as a zero-suppressed diagram (Rauzy 1993, Minato 1993)."""

import math
from collections.abc import Sequence
from contextlib import closing
from typing import Any

import numpy as np

from calculations import _least_sets
from calculations._diagrams import Budget, Layers, Nodes, TooLarge
from calculations._least_sets import Least

# A sum over cut sets is capped at 1 in the end. This cap only keeps it finite until then.
HUGE = 1e300


class CutSets:
    def __init__(self, functions: Layers, budget: Budget) -> None:
        with closing(_Sets()) as sets:
            self._diagram = Layers(sets, sets.minimal(functions, budget))

    def sums(self, weights: Sequence[float]) -> list[float]:
        """For each root, the sum over its cut sets of the product of their variables' weights."""
        values = np.empty(self._diagram.size)
        values[:2] = 0, 1
        with np.errstate(over="ignore"):
            for variable, rows, lows, highs in self._diagram.layers:
                values[rows] = np.minimum(values[lows] + weights[variable] * values[highs], HUGE)
        return list(values[self._diagram.roots].tolist())

    def least(self, of_variables: Sequence[Least]) -> Least:
        """Of the last root's cut sets. First the weights at every node, and then the sets, along one path each."""
        weights = np.empty((self._diagram.size, 3))
        weights[:2] = [_least_sets.weights_of(each) for each in (_least_sets.NO_SET, _least_sets.EMPTY_SET)]
        for variable, rows, lows, highs in self._diagram.layers:
            with_it = _least_sets.weights_with(of_variables[variable], weights[highs])
            weights[rows] = np.fmin(with_it, weights[lows])

        def stand_in(row: int) -> Least:
            """In place of a set's events, where to look for them."""
            own = enumerate(weights[row].tolist())
            return tuple(None if math.isnan(weight) else (weight, (row, size)) for size, weight in own)

        def events_of(row: int, size: int) -> list[Any]:
            events = []
            for variable, rows, lows, highs in reversed(self._diagram.layers):
                if rows.start <= row < rows.stop:
                    low, high = (stand_in(side[row - rows.start]) for side in (lows, highs))
                    lightest: Any = _least_sets.either(_least_sets.both(of_variables[variable], high), low)[size]
                    found = lightest[1]
                    if lightest is low[size]:
                        row, size = found
                    else:
                        own, (row, size) = found
                        events.append(own)
            return events

        return tuple(each and (each[0], events_of(*each[1])) for each in stand_in(self._diagram.roots[-1]))


class _Sets(Nodes):
    def minimal(self, functions: Layers, budget: Budget) -> list[int]:
        """The node of each root's minimal cut sets. The recursion is written for speed, as that of `Functions` is."""
        variables, lows, highs, known, left = self.variables, self.lows, self.highs, self._known, budget.left
        done: dict[int, int] = {}

        def difference(f: int, g: int) -> int:
            if not f:
                return 0
            first = variables[f]
            while variables[g] < first:
                g = lows[g]
            if not g:
                return f
            if f == g:
                return 0
            if (node := done.get(pair := f << 32 | g)) is None:
                if first < variables[g]:
                    low, high = difference(lows[f], g), highs[f]
                else:
                    low, high = difference(lows[f], lows[g]), difference(highs[f], highs[g])
                if not high:
                    node = low
                elif (node := known[first].setdefault(low << 32 | high, new := len(lows))) == new:
                    variables.append(first)
                    lows.append(low)
                    highs.append(high)
                done[pair] = node
                if len(done) > left:
                    raise TooLarge
            return node

        found = [0, 1]  # by row
        try:
            for variable, _, if_false, if_true in functions.layers:
                for low, high in zip(if_false.tolist(), if_true.tolist(), strict=True):
                    # In a monotone function, a set that needs the variable is one that is not a cut set without it.
                    needing = difference(found[high], without := found[low])
                    found.append(self._node(variable, without, needing) if needing else without)
            budget.spend(len(done))
        finally:
            done.clear()
        return [found[root] for root in functions.roots]
