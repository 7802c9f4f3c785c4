import hashlib
from typing import Any, get_type_hints

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.cache import get_conditional_response
from drf_spectacular.utils import OpenApiParameter, extend_schema, inline_serializer
from msgspec import Raw
from msgspec.structs import fields
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation import VERSION, typed
from elicitation.projects.api.base import Listing, ProjectView
from elicitation.projects.api.typed_schema import TypedField
from elicitation.projects.models import Member
from elicitation.projects.work import gate
from elicitation.runs import packed, registry, scheduling, status
from elicitation.runs.models import Run
from elicitation.runs.status import Provisional, Status
from elicitation.typed import Json

_ALWAYS: Json = {"tasks": []}  # release 1 gives it whichever methods a project has
_IF_NONE_MATCH = OpenApiParameter(
    "If-None-Match", str, OpenApiParameter.HEADER, description="The `ETag` of the last reply. 304: it still holds."
)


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


class StandingSerializer(serializers.Serializer):
    status = TypedField(Status)
    provisional = TypedField(Provisional)
    error = serializers.CharField(allow_blank=True)
    caveat = serializers.CharField(allow_blank=True)
    translation_note = serializers.CharField(
        allow_blank=True, help_text="Says so if experts answered through a model translation that nobody reviewed."
    )
    run = RunSummarySerializer(allow_null=True)


class ResultsSerializer(StandingSerializer):
    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {
            name: TypedField(*shapes, required=name in _ALWAYS)
            for analysis in registry.ANALYSES.values()
            for name, shapes in _fields_of(analysis).items()
        }


class ResultsStatus(ProjectView):
    is_always_light = True

    @extend_schema(responses=StandingSerializer)
    def get(self, request: Request, project_id: int) -> Response:
        """The start of the results' reply, with no figures: for a client that polls."""
        return Response(_start_of_reply(self.member, status.standing_for(self.member)))


class Results(ProjectView):
    is_always_light = True  # until it is known to have changed

    @extend_schema(parameters=[_IF_NONE_MATCH], responses={200: ResultsSerializer, 304: None})
    def get(self, request: Request, project_id: int) -> HttpResponse:
        """The whole study in one reply. Numbers are not rounded."""
        standing = status.standing_for(self.member)
        reply, run = _start_of_reply(self.member, standing) | _ALWAYS, standing.run
        analyses = registry.analyses_for(self.member)
        calculated = [each for each in analyses if standing.has_results_of(each)]
        for analysis in (each for each in analyses if each not in calculated):
            gate.take_turn_if_large(self.project)
            reply |= analysis.blank_reply(self.project)
        basis = [VERSION, reply, [each.method for each in calculated], run and run.erasures, self.member.can_edit]
        headers = {"ETag": f'"{hashlib.sha256(typed.encoded(basis)).hexdigest()[:32]}"', "Cache-Control": "no-cache"}
        unchanged = get_conditional_response(request._request, headers["ETag"], response=HttpResponse(headers=headers))
        if unchanged is not None and unchanged.status_code == 304:
            return unchanged
        gate.take_turn_if_large(self.project)
        for analysis in calculated:
            reply |= typed.members_of(_in_todays_shape(typed.known(run), analysis, self.member))
        return _as_json(reply, headers)


def _start_of_reply(member: Member, standing: status.Standing) -> Json:
    return {
        "status": standing.status,
        "provisional": standing.provisional,
        "error": standing.error,
        "caveat": member.project.caveat,
        "translation_note": status.on_translations(member),
        "run": dict(RunSummarySerializer(standing.run).data) if standing.run else None,
    }


def _in_todays_shape(run: Run, analysis: registry.Analysis[Any, Any], member: Member) -> Raw:
    if run.program_version == VERSION and not analysis.parts and run.is_read_as_stored(member, analysis):
        return run.results_as_text(analysis.method)
    return analysis.as_text(run.as_read_by(member, analysis, run.results_for(analysis)))


def _as_json(reply: Json, headers: dict[str, str] | None = None) -> HttpResponse:
    """Django REST framework's renderer would need the run parsed, which takes ten times the memory."""
    return HttpResponse(packed.as_json(reply), content_type="application/json", headers=headers)


class Runs(ProjectView, Listing):
    serializer_class = RunSummarySerializer
    is_always_light = True

    def items(self) -> Any:
        return self.project.runs.defer("inputs", "results")

    @extend_schema(request=None, responses={202: None})
    def post(self, request: Request, project_id: int) -> Response:
        """Tries a failed calculation again. Every change starts one by itself."""
        scheduling.recalculate(self.project)
        return Response(status=202)


class OneRun(ProjectView):
    serializer_class = RunSerializer

    def get(self, request: Request, project_id: int, run_id: int) -> HttpResponse:
        run = get_object_or_404(self.project.runs.defer("inputs", "results"), pk=run_id)
        methods = registry.visible_to(self.member, dict.fromkeys(run.methods))
        inputs = {method: run.inputs_as_text(method) for method in methods}
        results = {method: run.results_as_text(method) for method in methods}
        for method in methods:
            if (analysis := registry.ANALYSES[method]).hides_part_from(self.member):
                inputs[method] = Raw(typed.encoded(analysis.inputs_seen_by(self.member, run.inputs_for(analysis))))
                results[method] = _in_todays_shape(run, analysis, self.member)
        return _as_json({**RunSummarySerializer(run).data, "inputs": inputs, "results": results})
