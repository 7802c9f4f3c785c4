"""A project's scenarios as fault trees. One may include another, and then shares its gates."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from calculations import InputError, fault_tree
from calculations.fault_tree import Event, FaultTree, Gate
from elicitation.methods.scenarios.inputs import Scenario, outline
from elicitation.methods.scenarios.inputs.outline import Node
from elicitation.methods.scenarios.models import HUMAN, LEAVES

_STEPS_OF_A_PROJECT = 3 * fault_tree.MAX_STEPS
T = TypeVar("T")


def _kept(find: Callable[["Forest", int], T]) -> Callable[["Forest", int], T]:
    """For what is asked again by every plan, and by every gate that includes the scenario."""

    def once(forest: "Forest", number: int) -> T:
        if (find, number) not in forest._found:
            forest._found[find, number] = find(forest, number)
        return forest._found[find, number]

    return once


class Forest:
    def __init__(self, scenarios: Sequence[Scenario], steps: int | None = None) -> None:
        self.scenarios = {each.number: each for each in scenarios}
        self._trees: dict[int, FaultTree] = {}
        self._steps_left = _STEPS_OF_A_PROJECT if steps is None else steps
        self._found: dict[object, Any] = {}
        gates = [node for each in scenarios for node in each.nodes if node.is_gate]
        inputs: dict[str, list[Gate | Event]] = {node.id: [] for node in gates}
        self._gates = {node.id: Gate(node.kind, inputs[node.id], node.id) for node in gates}
        for nodes in (each.nodes for each in scenarios):
            for node, (gate, _) in zip(nodes, outline.places(nodes), strict=True):
                if gate is not None:
                    inputs[nodes[gate].id].append(self._gates.get(node.id) or Event(node.id, node.dependence))

    @_kept
    def parts(self, number: int) -> list[Scenario]:
        """A scenario, then those that it includes, directly or not."""
        numbers = [number]
        for each in numbers:
            included = dict.fromkeys(node.scenario for node in self.scenarios[each].nodes)
            numbers += [other for other in included if other in self.scenarios and other not in numbers]
        return [self.scenarios[each] for each in numbers]

    def leaves(self, number: int) -> dict[str, list[Node]]:
        """By event, the places where it stands."""
        found = defaultdict(list)
        for node in (node for part in self.parts(number) for node in part.nodes if node.kind in LEAVES):
            found[node.id].append(node)
        return dict(found)

    @_kept
    def events(self, number: int) -> list[Node]:
        """Each leaf once, with its dependence if it has one anywhere."""
        return [max(places, key=lambda node: node.dependence != "zero") for places in self.leaves(number).values()]

    @_kept
    def people(self, number: int) -> set[str]:
        """The ids of its human failures."""
        return {leaf.id for leaf in self.events(number) if leaf.kind in HUMAN}

    @_kept
    def problems(self, number: int) -> list[str]:
        """What stops it being evaluated, whatever the figures."""
        names, found = {}, []
        for part in self.parts(number):
            for node in part.nodes:
                where = f" in S{part.number}" if part.number != number else ""
                if node.kind != "scenario":
                    names[node.id] = f"“{node.name}”{where}"
                if node.lost:
                    found.append(f"“{node.name}”{where} {node.lost}")
        for first, *others in self.leaves(number).values():
            if any(each.probability != first.probability for each in others):
                found.append(f"“{first.name}” is one event, but is given different probabilities.")
        try:
            found += [f"{names[fault.id]} {fault.cause}" for fault in fault_tree.faults(self._top(number))]
        except InputError as error:
            found.append(str(error))
        return list(dict.fromkeys(found))

    def tree(self, number: int) -> FaultTree:
        """Of a scenario with no problems. Raises InputError past the bounds, of its own or of the project."""
        if number not in self._trees:
            allowed = min(self._steps_left, fault_tree.MAX_STEPS)
            try:
                self._trees[number] = FaultTree(self._top(number), max_steps=allowed)
            except InputError:
                self._steps_left -= allowed
                if allowed == fault_tree.MAX_STEPS:
                    raise
                cause = "The scenarios together are too large for exact answers. Simplify or remove the largest."
                raise InputError("top", cause) from None
            self._steps_left -= self._trees[number].steps
        return self._trees[number]

    def _top(self, number: int) -> Gate:
        return self._gates[self.scenarios[number].nodes[0].id]
