from contextlib import suppress
from typing import Annotated

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from calculations import InputError, fault_tree
from calculations.fault_tree import Evaluation, Event, FaultTree, Gate
from elicitation.methods.scenarios import results
from elicitation.methods.scenarios.api.nested import Nested
from elicitation.projects.api.base import Calculator, Number, Strict
from elicitation.projects.work import gate
from elicitation.typed import Json, about, dump, taken_from

_LIGHT_STEPS = 10_000  # about 30 ms, with as many for the cut sets


class FaultTreeNodeSerializer(Nested):
    """A `gate` with `children`, or a leaf with `id` and `probability`. Leaves with one id are one event."""

    shapes = {"gate": (("children",), ("id",)), "id": (("probability",), ("dependence",))}
    most_nodes, most_levels = fault_tree.MAX_NODES, fault_tree.MAX_DEPTH

    id = serializers.CharField(required=False, max_length=200, help_text="A gate's is by default its place: top.1.2.")
    probability = Number(required=False, min_value=0, max_value=1)


class FaultTreeSerializer(Strict):
    tree = FaultTreeNodeSerializer()


class FaultTreeFigures(results.Gate):
    gates: dict[str, results.Gate]
    events: dict[str, fault_tree.EventResult]
    reason: Annotated[str | None, about("Why there is no rare-event sum.")]


class ScenarioCalculator(Calculator):
    serializer_class = FaultTreeSerializer
    may_take_long = True

    @extend_schema(responses=FaultTreeFigures)
    def post(self, request: Request) -> Response:
        """A fault tree's exact probability and rare-event sum at every gate, and each event's importance."""
        probabilities: dict[str, float] = {}

        def built(node: Json) -> Gate | Event:
            if "gate" in node:
                return Gate(node["gate"], [built(each) for each in node["children"]], node.get("id"))
            if probabilities.setdefault(node["id"], node["probability"]) != node["probability"]:
                raise InputError("tree", f"“{node['id']}” is one event, but is given different probabilities.")
            return Event(node["id"], node.get("dependence", "zero"))

        try:
            found = self._evaluated(built(self.valid(FaultTreeSerializer)["tree"]), probabilities)
        except InputError as error:
            raise InputError("tree", str(error)) from error
        return Response(dump(taken_from(FaultTreeFigures, found)))

    def _evaluated(self, top: Gate | Event, probabilities: dict[str, float]) -> Evaluation:
        """Only a try tells what a tree costs: one of a few kilobytes can reach the bound."""
        if not gate.is_in_job() and not fault_tree.faults(top):
            with suppress(InputError):
                found = FaultTree(top, max_steps=_LIGHT_STEPS).evaluate(probabilities)
                if found.rare_event is not None:
                    return found
            self.hand_over()
        return FaultTree(top).evaluate(probabilities)
