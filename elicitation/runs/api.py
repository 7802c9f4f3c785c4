from typing import Any, get_type_hints

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, inline_serializer
from msgspec.structs import fields
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.projects.api.base import Listing, ProjectView
from elicitation.projects.api.typed_schema import TypedField
from elicitation.runs import registry, scheduling, status
from elicitation.runs.models import Run
from elicitation.runs.status import Provisional, Status
from elicitation.typed import Json

_ALWAYS: Json = {"tasks": []}  # release 1 gives it whichever methods a project has


class RunSummarySerializer(serializers.ModelSerializer):
    class Meta:
        model = Run
        fields = ["id", "number", "created_at", "seed", "program_version"]


def _fields_of(analysis: registry.Analysis[Any, Any]) -> dict[str, list[Any]]:
    """The types that each of a method's keys in the results may have."""
    if analysis.key:
        return {analysis.key: [analysis.results, None]}
    found: dict[str, list[Any]] = {}
    for shape in (analysis.results, *([get_type_hints(analysis.blank)["return"]] if analysis.blank else [])):
        for each in fields(shape):
            found.setdefault(each.encode_name, []).append(each.type)
    return found


class RunInputsSerializer(serializers.Serializer):
    """Each method's snapshot."""

    def get_fields(self) -> dict[str, Any]:
        return {method: TypedField(each.inputs, required=False) for method, each in registry.ANALYSES.items()}


class RunResultsSerializer(serializers.Serializer):
    """Each method's results, as the run's version stored them."""

    def get_fields(self) -> dict[str, Any]:
        return {
            method: inline_serializer(f"{method}.Stored", {each.key: TypedField(each.results)}, required=False)
            if each.key
            else TypedField(each.results, required=False)
            for method, each in registry.ANALYSES.items()
        }


class RunSerializer(RunSummarySerializer):
    inputs = RunInputsSerializer()
    results = RunResultsSerializer()

    class Meta(RunSummarySerializer.Meta):
        fields = [*RunSummarySerializer.Meta.fields, "inputs", "results"]


class ResultsSerializer(serializers.Serializer):
    status = TypedField(Status)
    provisional = TypedField(Provisional)
    error = serializers.CharField(allow_blank=True)
    caveat = serializers.CharField(allow_blank=True)
    run = RunSummarySerializer(allow_null=True)

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {
            name: TypedField(*shapes, required=name in _ALWAYS)
            for analysis in registry.ANALYSES.values()
            for name, shapes in _fields_of(analysis).items()
        }


class Results(ProjectView):
    @extend_schema(responses=ResultsSerializer)
    def get(self, request: Request, project_id: int) -> Response:
        """The whole study in one reply. Numbers are not rounded."""
        standing = status.standing_for(self.member)
        reply: Json = {
            "status": standing.status,
            "provisional": standing.provisional,
            "error": standing.error,
            "caveat": self.project.caveat,
            "run": RunSummarySerializer(standing.run).data if standing.run else None,
            **_ALWAYS,
        }
        for analysis in registry.analyses_for(self.member):
            results = standing.results_for(analysis)
            reply |= analysis.blank_reply(self.project) if results is None else analysis.as_json(results)
        return Response(reply)


class Runs(ProjectView, Listing):
    serializer_class = RunSummarySerializer

    def items(self) -> Any:
        return self.project.runs.defer("inputs", "results")

    @extend_schema(request=None, responses={202: None})
    def post(self, request: Request, project_id: int) -> Response:
        """Tries a failed calculation again. Every change starts one by itself."""
        scheduling.recalculate(self.project)
        return Response(status=202)


class OneRun(ProjectView):
    serializer_class = RunSerializer

    def get(self, request: Request, project_id: int, run_id: int) -> Response:
        run = get_object_or_404(self.project.runs, pk=run_id)
        methods = registry.visible_to(self.member, run.inputs)
        inputs = {method: run.stored_inputs(method) for method in methods}
        results = {method: run.stored_results(method) for method in methods}
        return Response({**RunSummarySerializer(run).data, "inputs": inputs, "results": results})
