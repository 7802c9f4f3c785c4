"""One edit of a tree at a time, as the pages make them. Each ends in `edits.change` with the whole tree.

A node is known by its position, which an edit by somebody else may move, so each edit gives the version that it saw.
"""

from collections.abc import Callable
from typing import Any

from django.core.exceptions import ValidationError

from elicitation.formatting import count_of
from elicitation.methods.scenarios import edits
from elicitation.methods.scenarios.inputs import outline
from elicitation.methods.scenarios.inputs.outline import Node, Outline
from elicitation.methods.scenarios.models import Scenario
from elicitation.projects import changes, listed
from elicitation.projects.models import User
from elicitation.typed import replace


class Editor:
    def __init__(self, scenario: Scenario, user: User, version: int | None, confirmed: bool = False) -> None:
        self._scenario, self._user, self._version, self._confirmed = scenario, user, version, confirmed

    def add(self, gate: int, added: Outline) -> None:
        self._edit(gate, lambda nodes, at: outline.with_inputs(nodes, _gate(nodes, at), added))

    def remove(self, position: int) -> None:
        def removed(nodes: Outline, at: int) -> Outline:
            if at == 0:
                raise ValidationError("The top gate cannot be removed. Remove the scenario instead.")
            return outline.without(nodes, at)

        self._edit(position, removed)

    def step(self, position: int, direction: str) -> None:
        def stepped(nodes: Outline, at: int) -> Outline:
            before = [each for _, each in outline.places(nodes)]
            first = before[at] if direction == "up" else at if at in before else None
            if first is None:
                raise ValidationError(f"“{nodes[at].name}” cannot move further in that direction.")
            return outline.swapped(nodes, first)

        self._edit(position, stepped)

    def change(self, position: int, values: dict[str, Any], parent: int | None = None) -> None:
        def changed(nodes: Outline, at: int) -> Outline:
            own = nodes[at]
            # An event that stands twice is one event, so it changes in every place.
            shared: dict[str, Any] = {
                name: values[name] for name in ("label", "probability", "source") if name in values
            }
            nodes = [replace(each, **values if each is own else shared if each.id == own.id else {}) for each in nodes]
            if parent is None or parent - 1 == list(outline.places(nodes))[at][0]:
                return nodes
            gate, end = _gate(nodes, parent - 1), outline.end_of(nodes, at)
            if at <= gate < end:
                raise ValidationError({"parent": "A gate under itself would make a cycle. Choose another."})
            return outline.with_inputs(
                outline.without(nodes, at), gate if gate < at else gate - end + at, nodes[at:end]
            )

        self._edit(position, changed)

    def _edit(self, position: int, edit: Callable[[Outline, int], Outline]) -> None:
        with changes.changing(self._scenario.project):
            listed.reload(self._scenario, self._version)
            old = edits.nodes_of(self._scenario)
            if not 0 < position <= len(old):
                raise ValidationError("That line is no longer in the tree.")
            new = edit(old, position - 1)
            changes.confirm(_consequences(old, new), self._confirmed)
            edits.change(self._scenario, self._user, {"tree": new})


def _gate(nodes: Outline, at: int) -> int:
    if not 0 <= at < len(nodes) or not nodes[at].is_gate:
        raise ValidationError({"parent": "Only a gate can have inputs."})
    return at


def _consequences(old: Outline, new: Outline) -> list[str]:
    found = []
    if (lost := len(old) - len(new)) > 1:
        found.append(f"Removing this gate also removes the {count_of(lost - 1, 'line')} below it.")
    was, now = _depended_on(old), _depended_on(new)
    for position in sorted(was.keys() & now.keys()):
        before, after = was[position], now[position]
        if before and (after is None or after.position != before.position):
            instead = f"on “{after.name}” instead" if after else "on nothing, which stops the result"
            found.append(f"“{old[position - 1].name}” depends on “{before.name}”. It will depend {instead}.")
    return found


def _depended_on(nodes: Outline) -> dict[int, Node | None]:
    """By each dependent step's old position, the step before it, if there is one."""
    return {
        each.position: None if before is None else nodes[before]
        for each, (_, before) in zip(nodes, outline.places(nodes), strict=True)
        if each.dependence != "zero" and each.position
    }
