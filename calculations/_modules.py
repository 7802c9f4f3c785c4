"""Cuts a fault tree into modules: parts that share no event with the rest, and so can stand as one event.

Nodes are numbered with the events first, and each gate after all that is below it. A gate whose inputs are all
independent needs only its formula. A decision diagram is built just for the parts that repeated events tie together.
"""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import reduce
from itertools import count

import numpy as np

from calculations import _least_sets
from calculations._checks import Floats
from calculations._cut_sets import HUGE, CutSets
from calculations._diagrams import Budget, Functions, Layers, TooLarge
from calculations._least_sets import Least

# The diagrams recurse once for each variable, and Python allows 1,000 calls.
_MOST_VARIABLES = 600
_NUMBERS_AT_ONCE = 2_000_000


@dataclass(frozen=True)
class _Formula:
    node: int
    is_and: bool
    inputs: list[int]


@dataclass
class _Tangle:
    """A module and the gates in it that are not modules. The module's own gate is the last."""

    inputs: list[int]  # by variable
    gates: list[int]
    of_gates: Layers
    of_top: Layers
    cut_sets: CutSets | None = None

    def minimal(self, budget: Budget) -> CutSets:
        self.cut_sets = self.cut_sets or CutSets(self.of_gates, budget)
        return self.cut_sets


class Modules:
    def __init__(self, events: int, gates: Sequence[tuple[bool, Sequence[int]]], budget: Budget) -> None:
        """Each gate is whether it is an AND, and its inputs."""
        self.budget, self._events = budget, events
        self._is_and = [False] * events + [is_and for is_and, _ in gates]
        self._inputs = [list[int]() for _ in range(events)] + [list(dict.fromkeys(inputs)) for _, inputs in gates]
        self._nodes = len(self._inputs)  # grows by the bundles
        self._top = self._nodes - 1
        self._find_modules()
        self._steps: list[_Formula | _Tangle] = []
        for gate in range(events, self._top + 1):
            if all(map(self._is_private, self._inputs[gate])):
                self._steps.append(_Formula(gate, self._is_and[gate], self._inputs[gate]))
            elif self._is_module[gate]:
                self._steps.append(self._tangle(gate))
        self.size = self._nodes + sum(step.of_top.size for step in self._steps if isinstance(step, _Tangle))

    def of_top(self, events: Floats) -> Floats:
        """The top's probability in each case, from a row an event and a column a case."""
        width = max(_NUMBERS_AT_ONCE // self.size, 1)
        parts = (events[:, start : start + width] for start in range(0, events.shape[1], width))
        return np.concatenate([self._probabilities(part, False)[self._top].copy() for part in parts])

    def of_all(self, events: Floats) -> list[float]:
        """Every node's probability, in one case."""
        return list(self._probabilities(events[:, None], True)[:, 0].tolist())

    def slopes(self, events: Floats) -> Floats:
        """The derivative of the top's probability by each event's: the chain rule, from the top down."""
        values, slopes = self._probabilities(events[:, None], False)[:, 0], np.zeros(self._nodes)
        slopes[self._top] = 1
        for step in reversed(self._steps):
            inputs = values[step.inputs]
            if isinstance(step, _Tangle):
                slopes[step.inputs] = slopes[step.gates[-1]] * step.of_top.slopes(inputs)
            else:
                factors = np.r_[1, inputs if step.is_and else 1 - inputs, 1]
                of_others = np.cumprod(factors)[:-2] * np.cumprod(factors[::-1])[::-1][2:]
                slopes[step.inputs] = slopes[step.node] * of_others
        return slopes[: self._events]

    def rare_event_sums(self, events: Floats, budget: Budget) -> list[float]:
        """Every node's sum over its minimal cut sets, not capped at 1. Only the first call spends steps."""
        sums = events.tolist() + [0.0] * (self._nodes - self._events)
        for step in self._steps:
            if isinstance(step, _Formula):
                total = float(step.is_and)
                for node in step.inputs:
                    total = min(total * sums[node] if step.is_and else total + sums[node], HUGE)
                sums[step.node] = total
                continue
            totals = step.minimal(budget).sums([sums[node] for node in step.inputs])
            for gate, total in zip(step.gates, totals, strict=True):
                sums[gate] = total
        return list(sums)

    def least(self, events: Sequence[Least], budget: Budget) -> Least:
        """Of the top's minimal cut sets."""
        found = dict(enumerate(events))
        for step in self._steps:
            inputs = [found[node] for node in step.inputs]
            if isinstance(step, _Formula):
                found[step.node] = reduce(_least_sets.both if step.is_and else _least_sets.either, inputs)
            else:
                found[step.gates[-1]] = step.minimal(budget).least(inputs)
        return found[self._top]

    def _probabilities(self, events: Floats, of_every_gate: bool) -> Floats:
        values = np.zeros((self._nodes, events.shape[1]))
        values[: self._events] = events
        for step in self._steps:
            if isinstance(step, _Tangle):
                layers = step.of_gates if of_every_gate else step.of_top
                values[step.gates if of_every_gate else step.gates[-1:]] = layers.probabilities(values[step.inputs])
            elif step.is_and:
                values[step.node] = values[step.inputs].prod(axis=0)
            else:
                # As Σ pᵢ Π(1 − pⱼ) over j < i, since 1 − Π(1 − p) would round a very small p to nothing.
                inputs = values[step.inputs]
                values[step.node] = inputs[0] + (inputs[1:] * np.cumprod(1 - inputs[:-1], axis=0)).sum(axis=0)
        return np.minimum(values, 1, out=values)

    def _find_modules(self) -> None:
        """Sets of nodes are the bits of a number."""
        self._parents = [0] * self._nodes
        for gate, inputs in enumerate(self._inputs):
            for node in inputs:
                self._parents[node] |= 1 << gate
        within: list[int] = []
        reached_from: list[int] = []
        self._is_module: list[bool] = []
        self._shared: list[int] = []  # the nodes with several parents that each brings into its tangle
        self._bits, places = list[int](), count()
        for gate, inputs in enumerate(self._inputs):
            own, sources, shared = 1 << gate, 0, 0
            for node in inputs:
                own |= within[node]
                sources |= self._parents[node] | reached_from[node]
                shared |= self._shared[node]
            within.append(own)
            reached_from.append(sources)
            self._is_module.append(not sources & ~own)
            # Only such nodes are given a bit, which keeps these numbers short.
            self._bits.append(1 << next(places) if self._parents[gate].bit_count() > 1 else 0)
            itself = self._bits[gate]
            self._shared.append(itself if self._is_module[gate] else itself | shared)

    def _is_private(self, node: int) -> bool:
        return self._is_module[node] and not self._shared[node]

    def _tangle(self, module: int) -> _Tangle:
        inputs: list[int] = []
        operands: dict[int, list[int]] = {}
        seen = 0

        def visit(gate: int, needed_later: int) -> None:
            """Orders the variables depth first. All the private inputs of a gate make one variable, a bundle."""
            nonlocal seen
            operands[gate] = [node for node in self._inputs[gate] if not self._is_private(node)]
            waiting = list(operands[gate])
            while waiting:
                node, needed = self._next_of(waiting, seen, needed_later)
                waiting.remove(node)
                if not self._is_module[node] and node not in operands:
                    visit(node, needed)
                elif self._is_module[node] and not seen & self._bits[node]:
                    inputs.append(node)
                seen |= self._shared[node]
            if private := [node for node in self._inputs[gate] if self._is_private(node)]:
                bundle, self._nodes = self._nodes, self._nodes + 1
                self._steps.append(_Formula(bundle, self._is_and[gate], private))
                operands[gate].append(bundle)
                inputs.append(bundle)

        visit(module, 0)
        if len(inputs) > _MOST_VARIABLES:
            raise TooLarge
        with closing(Functions(self.budget)) as functions:
            built = {node: functions.variable(variable) for variable, node in enumerate(inputs)}
            gates = sorted(operands)
            for gate in gates:
                built[gate] = functions.combined(self._is_and[gate], [built[node] for node in operands[gate]])
            roots = [built[gate] for gate in gates]
            return _Tangle(inputs, gates, Layers(functions, roots), Layers(functions, roots[-1:]))

    def _next_of(self, waiting: list[int], seen: int, needed_later: int) -> tuple[int, int]:
        """The node that leaves the fewest shared events met and still to come, and all those still to come.

        A diagram must remember each such event, which can double its width.
        """
        self.budget.spend(len(waiting) // 2)
        brought, once, twice = [self._shared[node] for node in waiting], 0, 0
        for shared in brought:
            twice |= once & shared
            once |= shared
        needed = needed_later | twice
        # A node's events add to those remembered if they are new and needed again, and leave if met for the last time.
        leaving = seen & once & ~needed
        changing = leaving | (needed & ~seen)
        counts = [(shared & changing ^ leaving).bit_count() for shared in brought]
        best = counts.index(min(counts))
        return waiting[best], needed | (once & ~brought[best])
