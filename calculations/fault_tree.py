"""Fault trees of AND and OR gates, evaluated exactly.

    AND = Π p        OR = 1 − Π (1 − p)

for independent inputs. An event that stands twice is one event: the gates that it ties together go through a binary
decision diagram. The rare-event sum adds the probabilities of the minimal cut sets, and is capped at 1.

A step of an AND may depend on the failure of the step before it, at one of THERP's levels (Swain and Guttmann 1983,
NUREG/CR-1278):

    zero p     low (1 + 19p)/20     moderate (1 + 6p)/7     high (1 + p)/2     complete 1

Such a step must stand once. It then matters only when the step before it has failed, so that putting this probability
in place of its own is exact.

With P the top's probability, and P₀ the same when an event cannot happen:

    Fussell-Vesely = (P − P₀) / P        risk reduction worth = P / P₀
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from calculations import _checks, _least_sets
from calculations._checks import Floats, InputError
from calculations._diagrams import Budget, TooLarge
from calculations._gates import DEPENDENCE, MAX_DEPTH, MAX_NODES, Event, Fault, Gate, Walk
from calculations._modules import Modules

__all__ = [
    "DEPENDENCE",
    "MAX_DEPTH",
    "MAX_NODES",
    "MAX_STEPS",
    "CutSet",
    "Evaluation",
    "Event",
    "EventResult",
    "Fault",
    "FaultTree",
    "Gate",
    "GateResult",
    "Path",
    "conditional",
    "event_tree",
    "faults",
]

MAX_STEPS = 600_000  # of building the decision diagrams; the cut sets get as many again
# Beyond this, rounding hides the difference between a risk reduction worth and infinity.
_GREATEST_WORTH = 1e9


@dataclass(frozen=True)
class GateResult:
    probability: float
    rare_event: float | None


@dataclass(frozen=True)
class EventResult:
    probability: float  # After dependence.
    fussell_vesely: float | None  # None if the top cannot happen.
    risk_reduction_worth: float | None  # None also if the top cannot happen without it.


@dataclass(frozen=True)
class Evaluation:
    probability: float
    rare_event: float | None
    gates: dict[str, GateResult]
    events: dict[str, EventResult]
    reason: str | None  # Why there is no rare-event sum.


@dataclass(frozen=True)
class CutSet:
    events: tuple[str, ...]  # In the tree's order.
    probability: float  # Of its human failures alone, after dependence.


@dataclass(frozen=True)
class Path:
    outcomes: tuple[bool, ...]  # For each step up to the one that settles it, whether the step fails.
    fails: bool
    probability: float


def faults(top: Gate | Event) -> tuple[Fault, ...]:
    """All that stops a well-formed tree from being evaluated."""
    return tuple(dict.fromkeys(Walk(top).faults))


def conditional(probability: float, dependence: str) -> float:
    """The probability of a step once the step before it has failed."""
    if not isinstance(dependence, str) or dependence not in DEPENDENCE:
        raise InputError("dependence", f"Choose from: {', '.join(DEPENDENCE)}.")
    share = DEPENDENCE[dependence]
    return share + (1 - share) * _checks.number(probability, "probability", 0, 1)


def event_tree(kind: str, probabilities: ArrayLike) -> tuple[Path, ...]:
    """The paths of a THERP event tree through steps in series ("or") or in parallel ("and").

    Give each step's probability after dependence. A series ends at its first failure, and a parallel group at its
    first success. The last path is the one that goes through every step unsettled.
    """
    if not isinstance(kind, str) or kind not in ("and", "or"):
        raise InputError("kind", "Choose “and” or “or”.")
    steps = _checks.array(probabilities, "probabilities", 0, 1).tolist()
    if not 0 < len(steps) <= MAX_NODES:
        raise InputError("probabilities", f"Give from 1 to {MAX_NODES:,} steps.")
    goes_on, paths, reached = kind == "and", [], 1.0
    for before, p in enumerate(steps):
        paths.append(Path((goes_on,) * before + (not goes_on,), not goes_on, reached * (1 - p if goes_on else p)))
        reached *= p if goes_on else 1 - p
    return (*paths, Path((goes_on,) * len(steps), goes_on, reached))


class FaultTree:
    """A tree, prepared once for any probabilities of its events."""

    def __init__(self, top: Gate | Event, *, max_steps: int = MAX_STEPS) -> None:
        self._max_steps = _checks.whole(max_steps, "max_steps", 0)
        walk = Walk(top)
        if walk.faults:
            raise InputError("top", f"“{walk.faults[0].id}” {walk.faults[0].cause}")
        self.events = tuple(walk.events)
        self._shares = np.array([DEPENDENCE[level] for level in walk.events.values()])[:, None]
        numbers = {node: number for number, node in enumerate([*self.events, *walk.gates])}
        self._gates = {name: numbers[gate] for gate, name in walk.ids.items()}
        gates = [
            (gate.kind == "and", [numbers[each if isinstance(each, Gate) else each.id] for each in gate.children])
            for gate in walk.gates
        ]
        budget = Budget(self._max_steps)
        try:
            self._modules = Modules(len(self.events), gates, budget)
        except TooLarge:
            raise InputError(
                "top",
                "The tree's repeated events tie too many of its gates together for an exact answer. Split it, or "
                "gather each repeated event under one gate.",
            ) from None
        self.steps = self._max_steps - budget.left
        self.size = self._modules.size
        self._has_cut_sets = True  # until they prove too many

    def evaluate(self, probabilities: Mapping[str, float]) -> Evaluation:
        """Every gate's probability and every event's importance."""
        events = self._one_case(probabilities)
        exact, sums = self._modules.of_all(events), self._rare_event_sums(events)
        gates = {
            # Rounding must not put the sum below the exact value, which it bounds from above.
            name: GateResult(exact[gate], min(max(sums[gate], exact[gate]), 1.0) if sums else None)
            for name, gate in self._gates.items()
        }
        top = next(iter(gates.values()))
        falls = (events * self._modules.slopes(events)).tolist()
        results = {
            name: _importance(p, fall, top.probability)
            for name, p, fall in zip(self.events, events.tolist(), falls, strict=True)
        }
        reason = None if sums else "The minimal cut sets are too many to add up."
        return Evaluation(top.probability, top.rare_event, gates, results, reason)

    def probabilities(self, cases: Mapping[str, ArrayLike]) -> Floats:
        """The top's exact probability in many cases. An event has one probability for all, or one for each."""
        rows = [
            _checks.array(each if isinstance(each, list | tuple | np.ndarray) else [each], "cases", 0, 1)
            for each in self._in_order(cases, "cases")
        ]
        lengths = {len(row) for row in rows} - {1}
        if len(lengths) > 1 or 0 in lengths:
            raise InputError("cases", "Each event needs one probability, or one for every case.")
        table = np.empty((len(rows), max(lengths, default=1)))
        for number, row in enumerate(rows):
            table[number] = row
        return self._modules.of_top(self._after_dependence(table))

    def most_human_credit(self, probabilities: Mapping[str, float], human: Collection[str]) -> CutSet | None:
        """Of the minimal cut sets with two or more of the `human` events, the one in which those are least likely.

        None if there is no such set. Raises InputError where `evaluate` has no rare-event sum.
        """
        events, people = self._one_case(probabilities).tolist(), _checks.items(human, "human")
        for name in people:
            if not isinstance(name, str):
                raise InputError("human", "An event's id must be text.")
        if unknown := (counted := set(people)) - set(self.events):
            raise InputError("human", f"The tree has no event “{min(unknown)}”.")
        own = [_least_sets.of_event(at, events[at], name in counted) for at, name in enumerate(self.events)]
        try:
            found = self._modules.least(own, Budget(self._max_steps if self._has_cut_sets else 0))[2]
        except TooLarge:
            self._has_cut_sets = False
            raise InputError("top", "The minimal cut sets are too many to search.") from None
        if found is None:
            return None
        return CutSet(tuple(self.events[at] for at in sorted(_least_sets.events_in(found[1]))), found[0])

    def _one_case(self, probabilities: Mapping[str, float]) -> Floats:
        given = [_checks.number(each, "probabilities", 0, 1) for each in self._in_order(probabilities, "probabilities")]
        return self._after_dependence(np.array(given)[:, None])[:, 0]

    def _in_order(self, by_id: Mapping[str, ArrayLike], field: str) -> list[ArrayLike]:
        by_id = _checks.mapping(by_id, field)
        for name in self.events:
            if by_id.get(name) is None:
                raise InputError(field, f"“{name}” has no probability.")
        return [by_id[name] for name in self.events]

    def _after_dependence(self, events: Floats) -> Floats:
        """In place, as a table of draws is large."""
        events *= 1 - self._shares
        events += self._shares
        return events

    def _rare_event_sums(self, events: Floats) -> list[float] | None:
        try:
            return self._modules.rare_event_sums(events, Budget(self._max_steps)) if self._has_cut_sets else None
        except TooLarge:
            self._has_cut_sets = False
            return None


def _importance(p: float, fall: float, top: float) -> EventResult:
    if top == 0:
        return EventResult(p, None, None)
    share = min(max(fall / top, 0.0), 1.0)
    if math.isclose(share, 1, rel_tol=1 / _GREATEST_WORTH):
        return EventResult(p, 1.0, None)
    return EventResult(p, share, 1 / (1 - share))
