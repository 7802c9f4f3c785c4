"""Decision diagrams of monotone functions, built within a budget of steps.

A node is an index into three lists: its variable, and the nodes that follow when the variable is false (low) and
true (high). Nodes 0 and 1 are the constants, and a node's index is above those of the nodes that follow it.

The recursion takes nearly all the time, so it calls nothing else, and keys a pair of nodes by one number.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from calculations._checks import Floats, Integers

_LAST = 1 << 30  # the constants' variable


class TooLarge(Exception):
    pass


class Budget:
    """Counts steps, not seconds, so that every machine refuses the same trees."""

    def __init__(self, steps: int) -> None:
        self.left = steps

    def spend(self, steps: int = 1) -> None:
        self.left -= steps
        if self.left < 0:
            raise TooLarge


class Nodes:
    def __init__(self) -> None:
        self.variables, self.lows, self.highs = [_LAST, _LAST], [0, 1], [0, 1]
        self._known: dict[int, dict[int, int]] = defaultdict(dict)  # by variable, then by what follows

    def close(self) -> None:
        """A recursion refers to itself, so what it holds would otherwise wait for the garbage collector."""
        for held in (self.variables, self.lows, self.highs, self._known):
            held.clear()

    def _node(self, variable: int, low: int, high: int) -> int:
        node = self._known[variable].setdefault(low << 32 | high, len(self.lows))
        if node == len(self.lows):
            self.variables.append(variable)
            self.lows.append(low)
            self.highs.append(high)
        return node


class Functions(Nodes):
    """Reduced ordered binary decision diagrams (Bryant 1986)."""

    def __init__(self, budget: Budget) -> None:
        super().__init__()
        self._budget = budget
        self._gates: dict[tuple[bool, frozenset[int]], int] = {}

    def variable(self, variable: int) -> int:
        return self._node(variable, 0, 1)

    def combined(self, is_and: bool, nodes: Sequence[int]) -> int:
        """Equal functions are one node, so a copy of a subtree takes no step, however its inputs are ordered."""
        if (gate := (is_and, frozenset(nodes))) not in self._gates:
            self._gates[gate] = self._built(is_and, nodes)
        return self._gates[gate]

    def _built(self, is_and: bool, nodes: Sequence[int]) -> int:
        variables, lows, highs, known, left = self.variables, self.lows, self.highs, self._known, self._budget.left
        done: dict[int, int] = {}

        def apply(f: int, g: int) -> int:
            if f > g:
                f, g = g, f
            if f < 2:
                return g if f == is_and else f
            if f == g:
                return f
            if (node := done.get(pair := f << 32 | g)) is None:
                first, other = variables[f], variables[g]
                if first == other:
                    low, high = apply(lows[f], lows[g]), apply(highs[f], highs[g])
                elif first < other:
                    low, high = apply(lows[f], g), apply(highs[f], g)
                else:
                    first, low, high = other, apply(f, lows[g]), apply(f, highs[g])
                if low == high:
                    node = low
                elif (node := known[first].setdefault(low << 32 | high, new := len(lows))) == new:
                    variables.append(first)
                    lows.append(low)
                    highs.append(high)
                done[pair] = node
                if len(done) > left:
                    raise TooLarge
            return node

        # From the last variable up, so that each operand is laid on top of the result so far.
        result, *others = sorted(nodes, key=lambda node: -variables[node])
        try:
            for node in others:
                result = apply(node, result)
            self._budget.spend(len(done))
        finally:
            done.clear()  # for the same reason as `close`
        return result


class Layers:
    """The nodes below some roots, grouped by variable so that NumPy can weigh many at once.

    They are numbered anew, as rows: the constants, and then the layers from the last variable to the first.
    """

    def __init__(self, nodes: Nodes, roots: Sequence[int]) -> None:
        variables, lows, highs = (np.fromiter(each, np.intp) for each in (nodes.variables, nodes.lows, nodes.highs))
        order = len(variables) - 1 - np.argsort(variables[:1:-1], kind="stable")
        reached, layers = np.zeros(len(variables), dtype=bool), []
        reached[list(roots)] = True
        for layer in np.split(order, np.flatnonzero(np.diff(variables[order])) + 1):
            if len(layer := layer[reached[layer]]):
                reached[lows[layer]] = reached[highs[layer]] = True
                layers.append(layer)
        rows, self.size = np.arange(len(variables)), 2
        self.layers: list[tuple[int, slice, Integers, Integers]] = []  # a variable, its rows, and those that follow
        for layer in reversed(layers):
            own = slice(self.size, self.size + len(layer))
            rows[layer], self.size = np.arange(own.start, own.stop), own.stop
            self.layers.append((int(variables[layer[0]]), own, rows[lows[layer]], rows[highs[layer]]))
        self.roots: list[int] = rows[list(roots)].tolist()

    def probabilities(self, of_variables: Floats) -> Floats:
        """A row a root, from a row a variable. Columns are cases."""
        return self._of_nodes(of_variables)[self.roots]

    def slopes(self, of_variables: Floats) -> Floats:
        """The derivative of the last root's probability by each variable's, in one case."""
        values = self._of_nodes(of_variables[:, None])[:, 0]
        slopes, chance_of_reaching = np.zeros(len(of_variables)), np.zeros(self.size)
        chance_of_reaching[self.roots[-1]] = 1
        for variable, rows, lows, highs in reversed(self.layers):
            p, here = of_variables[variable], chance_of_reaching[rows].copy()
            slopes[variable] = (here * (values[highs] - values[lows])).sum()
            np.add.at(chance_of_reaching, highs, here * p)
            np.add.at(chance_of_reaching, lows, here * (1 - p))
        return slopes

    def _of_nodes(self, of_variables: Floats) -> Floats:
        values = np.empty((self.size, of_variables.shape[1]))
        values[0], values[1] = 0, 1
        for variable, rows, lows, highs in self.layers:
            p, if_true, if_false = of_variables[variable], values.take(highs, axis=0), values.take(lows, axis=0)
            if_true *= p
            if_false *= 1 - p
            np.add(if_true, if_false, out=values[rows])
        return values
