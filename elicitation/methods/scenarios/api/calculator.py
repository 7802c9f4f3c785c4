from typing import Annotated

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from calculations import InputError, fault_tree
from calculations.fault_tree import Event, FaultTree, Gate
from elicitation.methods.scenarios import results
from elicitation.methods.scenarios.api.nested import Nested
from elicitation.projects.api.base import Calculator, Number, Strict
from elicitation.typed import Json, about, dump, taken_from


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
            tree = FaultTree(built(self.valid(FaultTreeSerializer)["tree"]))
        except InputError as error:
            raise InputError("tree", str(error)) from error
        return Response(dump(taken_from(FaultTreeFigures, tree.evaluate(probabilities))))
