from functools import partial
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.methods.heart import catalogue, models
from elicitation.methods.heart.edits import judgements
from elicitation.methods.heart.inputs import entry
from elicitation.methods.heart.uploads import storing, writing
from elicitation.projects import downloads
from elicitation.projects.api import previews
from elicitation.projects.api.base import DownloadView, Number, OptionsView, ProjectView, Strict
from elicitation.projects.api.uploads import UploadView
from elicitation.projects.models import Task
from elicitation.typed import fields_of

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
        return self.reply(fields_of(stored) | {"version": version})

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


class Options(OptionsView):
    serializer_class = OptionsSerializer
    model = models.Options
