from functools import cached_property
from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import serializers

from elicitation.methods.scenarios import edits, inputs
from elicitation.methods.scenarios.analysis.forest import Forest
from elicitation.methods.scenarios.api.nested import GREATEST_ID, ScenarioNodeSerializer, as_nested, as_outline
from elicitation.methods.scenarios.inputs import offers
from elicitation.methods.scenarios.models import GREATEST_AMOUNT, Options, Scenario
from elicitation.methods.scenarios.reporting import open_psa
from elicitation.projects.api.base import DownloadView, Listing, Number, OptionsView, ProjectView, Strict
from elicitation.projects.api.listed import GrowingList, ItemSerializer, OneItem
from elicitation.projects.api.typed_schema import TypedField
from elicitation.runs.flags import Flag


class ScenarioSerializer(ItemSerializer):
    target = Number(required=False, allow_null=True, min_value=0, max_value=1, help_text="The most to tolerate.")
    demands_per_year = Number(required=False, allow_null=True, min_value=0, max_value=GREATEST_AMOUNT)
    tree = ScenarioNodeSerializer(required=False, help_text="Its top is a gate. An edit replaces it whole.")
    problems = serializers.ListField(
        child=serializers.CharField(),
        read_only=True,
        help_text="Those of the tree itself. The results also name missing figures.",
    )

    class Meta:
        model = Scenario
        read_only_fields = ["number", "removed"]
        fields = [*read_only_fields, "name", "description", "target", "demands_per_year", "tree", "problems", "version"]

    def validate_tree(self, tree: Any) -> Any:
        return as_outline(tree)

    def to_representation(self, scenario: Any) -> Any:
        live = self._forest.scenarios.get(scenario.number)
        tree = as_nested(live.nodes if live else edits.nodes_of(scenario))
        problems = self._forest.problems(scenario.number) if live else []
        return super().to_representation(vars(scenario) | {"tree": tree, "problems": problems})

    @cached_property
    def _forest(self) -> Forest:
        return Forest(inputs.scenarios_of(self.context["view"].project))


class NewScenarioSerializer(ScenarioSerializer):
    branch = serializers.IntegerField(
        required=False,
        allow_null=True,
        min_value=1,
        max_value=GREATEST_ID,
        help_text="In place of `tree`: the id of a task, whose branch becomes OR gates over its lowest-level tasks.",
    )

    class Meta(ScenarioSerializer.Meta):
        fields = [*ScenarioSerializer.Meta.fields, "branch"]


class OfferedFigureSerializer(serializers.Serializer):
    method = serializers.CharField()
    key = serializers.CharField()
    name = serializers.CharField()
    probability = serializers.FloatField(allow_null=True)
    failure = serializers.CharField(help_text="What it estimates. A scenario cannot have two estimates of one failure.")
    flags = TypedField(list[Flag])


class ScenarioOptionsSerializer(Strict):
    credit_limit = Number(min_value=0, max_value=1, help_text="For a cut set's human failures. 0: no check.")


class ScenarioOptions(OptionsView):
    serializer_class = ScenarioOptionsSerializer
    model = Options


class Scenarios(GrowingList):
    serializer_class = ScenarioSerializer
    new_serializer_class = NewScenarioSerializer

    def add(self, values: dict[str, Any]) -> Scenario:
        return edits.add(self.project, self.user, values)


@extend_schema_view(delete=extend_schema(description="Refused while another scenario includes it."))
class OneScenario(OneItem):
    serializer_class = ScenarioSerializer

    def change(self, scenario: Scenario, values: dict[str, Any]) -> None:
        edits.change(scenario, self.user, values)

    def remove(self, scenario: Scenario) -> None:
        edits.remove(scenario, self.user)


class OfferedFigures(ProjectView, Listing):
    """The other methods' figures that can stand as leaves, from the latest results."""

    serializer_class = OfferedFigureSerializer

    def items(self) -> Any:
        return [
            {"method": method, "key": key, "name": offers.name_of(method, each), "probability": each.value}
            | {"failure": offers.failure_of(method, each), "flags": each.flags}
            for (method, key), each in offers.of_project(self.project).items()
        ]


@extend_schema_view(
    get=extend_schema(
        parameters=[
            OpenApiParameter("method", str, description="Whose HEPs. By default, the one that gives the most.")
        ],
        responses={(200, "application/xml"): OpenApiTypes.STR},
    )
)
class OpenPsa(DownloadView):
    """The scenario in the Open-PSA Model Exchange Format. 409 unless it has a current result."""

    def file(self, **arguments: Any) -> HttpResponse:
        return open_psa.download(self.member, arguments["number"], self.request.query_params.get("method"))
