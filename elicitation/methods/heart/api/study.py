from functools import partial
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.methods.heart import catalogue
from elicitation.methods.heart.edits import catalogue as catalogue_edits
from elicitation.methods.heart.inputs import entry
from elicitation.methods.heart.edits import judgements
from elicitation.methods.heart import models
from elicitation.methods.heart.catalogue import terms
from elicitation.methods.heart import wording
from elicitation.methods.heart.catalogue import descriptions
from elicitation.methods.heart.uploads import storing, writing
from elicitation.projects import downloads
from elicitation.projects.api import previews
from elicitation.projects.api.base import DownloadView, Number, ProjectView, Strict
from elicitation.projects.api.uploads import UploadView
from elicitation.projects.models import Task

_OPTIONAL: dict[str, Any] = {"required": False, "allow_null": True}


def _mapping(child: serializers.Field, **options: Any) -> serializers.DictField:
    return serializers.DictField(child=child, required=False, **options)


class JudgementSerializer(Strict):
    gtt = serializers.CharField(**_OPTIONAL)
    epcs = serializers.ListField(
        child=serializers.IntegerField(), help_text="Null leaves them to the panel.", **_OPTIONAL
    )
    best = serializers.IntegerField(**_OPTIONAL)
    worst = serializers.IntegerField(**_OPTIONAL)
    anchors_guessed = serializers.BooleanField(read_only=True)
    apoa = _mapping(Number(), help_text="By EPC number, like the other mappings.")
    importance = _mapping(serializers.IntegerField())
    best_to_others = _mapping(serializers.IntegerField())
    others_to_worst = _mapping(serializers.IntegerField())
    recorded_hep = Number(**_OPTIONAL)
    nominals = _mapping(Number(), help_text="This task's own nominal values, by task type.")
    multipliers = _mapping(Number())
    hours = Number(help_text="For EPC 34.", **_OPTIONAL)
    extra_people = serializers.IntegerField(help_text="For EPC 37.", **_OPTIONAL)
    reason = serializers.CharField(required=False, allow_blank=True)
    notes = _mapping(serializers.CharField(allow_blank=True))
    version = serializers.IntegerField(
        required=False, help_text="If sent, a judgement changed since is refused with 409."
    )


class OptionsSerializer(Strict, serializers.ModelSerializer):
    class Meta:
        model = models.Options
        fields = ["model", "own_anchors"]


class TermField(serializers.CharField):
    """Looked up by code or number, because a stored catalogue holds no terms."""

    def __init__(self, source: str) -> None:
        super().__init__(source=source, read_only=True, help_text="The customary term. Empty for a study's own.")

    def to_representation(self, value: Any) -> str:
        return terms.OF_TYPES.get(value, "") if isinstance(value, str) else catalogue.term_of(value)


class TaskTypeSerializer(Strict, serializers.ModelSerializer):
    term = TermField(source="code")

    class Meta:
        model = models.TaskType
        fields = ["code", "name", "term", "example", "nominal", "p05", "p95", "reason"]
        read_only_fields = ["code"]


class ConditionSerializer(Strict, serializers.ModelSerializer):
    term = TermField(source="number")

    class Meta:
        model = models.Condition
        fields = ["number", "name", "term", "example", "multiplier", "reason"]
        read_only_fields = ["number"]


class CatalogueSerializer(serializers.Serializer):
    types = TaskTypeSerializer(many=True)
    conditions = ConditionSerializer(many=True)
    edition = serializers.CharField()
    disputed = serializers.DictField(child=serializers.CharField(), help_text="The values on which sources differ.")


class Worksheet(UploadView):
    kind = storing.UPLOAD


class Template(DownloadView):
    """A blank worksheet with the project's tasks, and drop-downs."""

    def file(self, **arguments: Any) -> HttpResponse:
        return downloads.attachment(writing.template(self.project), "worksheet-template.xlsx")


class Judgement(ProjectView):
    """The analyst's own judgement of a task. Beside a panel it overrides only what it gives."""

    serializer_class = JudgementSerializer
    dry_runs = ("PUT", "DELETE")

    def task(self) -> Task:
        return get_object_or_404(self.project.tasks, pk=self.kwargs["task_id"], deleted_at=None)

    def get(self, request: Request, **ids: int) -> Response:
        stored, version = judgements.of_task(self.task())
        return self.reply(vars(stored) | {"version": version})

    @extend_schema(parameters=[previews.PREVIEW], responses=previews.or_preview(JudgementSerializer))
    def put(self, request: Request, **ids: int) -> Response:
        task, given = self.task(), self.valid()
        version = given.pop("version", None)
        change = partial(judgements.save, task, self.user, entry.checked(given, catalogue.of(self.project)), version)
        if self.flag("dry_run"):
            return previews.reply(self.project, change)
        change()
        return self.get(request)

    @extend_schema(parameters=[previews.PREVIEW], responses={200: previews.PreviewSerializer, 204: None})
    def delete(self, request: Request, **ids: int) -> Response:
        change = partial(judgements.save, self.task(), self.user, entry.Entry())
        if self.flag("dry_run"):
            return previews.reply(self.project, change)
        change()
        return Response(status=204)


class Options(ProjectView):
    serializer_class = OptionsSerializer

    def get(self, request: Request, project_id: int) -> Response:
        return self.reply(models.Options.of(self.project))

    def patch(self, request: Request, project_id: int) -> Response:
        catalogue_edits.set_options(self.project, self.user, self.valid())
        return self.get(request, project_id)


class Catalogue(ProjectView):
    serializer_class = CatalogueSerializer

    def get(self, request: Request, project_id: int) -> Response:
        about = {"edition": descriptions.EDITION, "disputed": descriptions.DISPUTED_VALUES}
        return self.reply(catalogue.of(self.project).as_json() | about)


class TaskType(ProjectView):
    serializer_class = TaskTypeSerializer

    def put(self, request: Request, project_id: int, code: str) -> Response:
        """Changes a standard task type, or adds one."""
        catalogue_edits.set_task_type(self.project, self.user, code, self.valid())
        return self.reply(catalogue.of(self.project).types[code])

    def delete(self, request: Request, project_id: int, code: str) -> Response:
        catalogue_edits.reset(get_object_or_404(models.TaskType, project=self.project, code=code), self.user)
        return Response(status=204)


class Condition(ProjectView):
    serializer_class = ConditionSerializer

    def put(self, request: Request, project_id: int, number: int) -> Response:
        """Changes a standard condition, or adds one with a number from 39 to 99."""
        catalogue_edits.set_condition(self.project, self.user, number, self.valid())
        return self.reply(catalogue.of(self.project).conditions[number])

    def delete(self, request: Request, project_id: int, number: int) -> Response:
        catalogue_edits.reset(get_object_or_404(models.Condition, project=self.project, number=number), self.user)
        return Response(status=204)
