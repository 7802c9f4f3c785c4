"""A tree as nested JSON."""

from collections.abc import Mapping
from typing import Any

from rest_framework import serializers

from calculations.fault_tree import DEPENDENCE
from elicitation.methods.scenarios import edits, wording
from elicitation.methods.scenarios.inputs import outline
from elicitation.methods.scenarios.inputs.outline import Node, Outline
from elicitation.methods.scenarios.models import GATES, MAX_LABEL, MAX_TEXT
from elicitation.projects.api.base import Number, Strict
from elicitation.typed import Json, fields_of

GREATEST_ID = 2**63 - 1
_DEPENDENCE = ("dependence", "reason")
_OF_A_LEAF = ("task", "probability", "source", "method", "key", "scenario", *_DEPENDENCE)


class Nested(Strict):
    """A gate with `children` of its own kind, or a leaf. One key of `shapes` says which."""

    # By the key that marks a kind of node: the keys that it needs, and those that it may have.
    shapes: dict[str, tuple[tuple[str, ...], tuple[str, ...]]]
    most_nodes: int
    most_levels: int

    gate = serializers.ChoiceField(GATES, required=False)
    dependence = serializers.ChoiceField(
        list(DEPENDENCE), required=False, allow_null=True, help_text="A leaf's, on the step before it in an AND gate."
    )

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {"children": type(self)(many=True, required=False)}

    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(self.parent, serializers.ListSerializer):
            self._require_room(data)
        return super().to_internal_value(data)

    def validate(self, node: Json) -> Json:
        node = {name: value for name, value in node.items() if value is not None}
        if (mark := next((name for name in self.shapes if name in node), None)) is None:
            raise serializers.ValidationError(f"A node needs one of: {', '.join(self.shapes)}.")
        needed, allowed = self.shapes[mark]
        faults = {name: f"A node with “{mark}” needs this too." for name in needed if name not in node}
        faults |= {
            name: f"A node with “{mark}” cannot have this." for name in node if name not in (mark, *needed, *allowed)
        }
        if faults:
            raise serializers.ValidationError(faults)
        return node

    def _require_room(self, top: Any) -> None:
        """Before reading it, as reading recurses."""
        level, nodes = [top], 0
        for _ in range(self.most_levels + 1):
            nodes += len(level)
            lists = (each.get("children") for each in level if isinstance(each, Mapping))
            level = [child for children in lists if isinstance(children, list) for child in children]
        if level or nodes > self.most_nodes:
            raise serializers.ValidationError(
                {"non_field_errors": [wording.too_large(self.most_nodes, self.most_levels)]}
            )


class ScenarioNodeSerializer(Nested):
    """A `gate` with `children`; a `task`; an `event` with `probability` and `source`; another `method`'s figure with
    its `key`; or another `scenario`."""

    shapes = {
        "gate": (("children",), ("label", "reason")),
        "task": ((), _DEPENDENCE),
        "event": (("probability", "source"), _DEPENDENCE),
        "method": (("key",), _DEPENDENCE),
        "scenario": ((), ("reason",)),
    }
    most_nodes, most_levels = edits.MAX_NODES, edits.MAX_DEPTH

    label = serializers.CharField(required=False, allow_blank=True, max_length=MAX_LABEL)  # type: ignore[assignment]
    task = serializers.IntegerField(
        required=False, min_value=1, max_value=GREATEST_ID, help_text="A lowest-level task's id."
    )
    event = serializers.CharField(required=False, max_length=MAX_LABEL, help_text="Events with one name are one event.")
    probability = Number(required=False, min_value=0, max_value=1)
    source = serializers.CharField(required=False, max_length=MAX_TEXT)  # type: ignore[assignment]
    method = serializers.CharField(required=False, max_length=30)
    key = serializers.CharField(required=False, max_length=200, help_text="As scenarios/figures/ lists it.")
    scenario = serializers.IntegerField(required=False, min_value=1, max_value=GREATEST_ID, help_text="Its number.")
    reason = serializers.CharField(
        required=False, allow_blank=True, max_length=MAX_TEXT, help_text="For the dependence, or for having none."
    )

    def to_representation(self, nested: Any) -> Any:
        return nested


def as_outline(node: Json, depth: int = 0) -> list[Node]:
    kinds = {"task": "task", "event": "event", "method": "figure", "scenario": "scenario"}
    kind = node.get("gate") or next(kind for mark, kind in kinds.items() if mark in node)
    own = Node(
        kind,
        depth,
        node.get("event") or node.get("label", ""),
        **{name: node[name] for name in _OF_A_LEAF if name in node},
    )
    return [own, *(each for child in node.get("children", ()) for each in as_outline(child, depth + 1))]


def as_nested(nodes: Outline, at: int = 0) -> Json:
    node = nodes[at]
    if node.is_gate:
        children = [as_nested(nodes, each) for each in outline.inputs_of(nodes, at)]
        return {"gate": node.kind, "label": node.label, "children": children} | (
            {"reason": node.reason} if node.reason else {}
        )
    own, blank = fields_of(node), fields_of(Node(node.kind))
    return ({"event": node.label} if node.kind == "event" else {}) | {
        name: own[name] for name in _OF_A_LEAF if own[name] != blank[name]
    }
