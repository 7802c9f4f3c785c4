from functools import partial
from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.methods.operators import edits, models
from elicitation.methods.operators.uploads import grades, record
from elicitation.projects.api import previews
from elicitation.projects.api.base import CONFIRM, DownloadView, Number, OptionsView, Strict
from elicitation.projects.api.uploads import UploadView


class OperatorOptionsSerializer(Strict):
    pseudonyms = serializers.BooleanField(help_text="In results pages, reports and exported tables.")
    only_consistent = serializers.BooleanField(help_text="Leaves inconsistent comparisons out of the weights.")
    labels = serializers.ChoiceField(models.Options.Labels.choices, help_text="What the network learns.")
    variance = Number(help_text="The share of the variance that the components keep.")
    components = serializers.IntegerField(allow_null=True, help_text="A fixed number of them instead.")
    clip = Number(allow_null=True, help_text="In standard deviations from the mean, 1 to 10.")


class Options(OptionsView):
    serializer_class = OperatorOptionsSerializer
    analysts_only = True
    model = models.Options
    dry_runs = ("PATCH",)

    @extend_schema(parameters=[previews.PREVIEW], responses=previews.or_preview(OperatorOptionsSerializer))
    def patch(self, request: Request, project_id: int) -> Response:
        if self.flag("dry_run"):
            return previews.reply(self.project, partial(self.model.change, self.project, self.user, self.valid()))
        return super().patch(request, project_id)


class UploadGrades(UploadView):
    """Takes the columns `operator`, optionally `assessor`, and one for each sub-index, with grades of 1 to 5."""

    analysts_only = True

    kind = grades.UPLOAD


class UploadRecord(UploadView):
    """Takes the columns `operator`, optionally `grade` or `unsafe_acts`, and one for each indicator."""

    analysts_only = True

    kind = record.UPLOAD

    @extend_schema(responses={204: None}, parameters=[CONFIRM])
    def delete(self, request: Request, project_id: int) -> Response:
        """Deletes the record and its indicators, and removes the operators of whom nothing else is known."""
        edits.clear_record(self.project, self.user, self.confirmed)
        return Response(status=204)


class Template(DownloadView):
    """A blank table to fill in and upload."""

    analysts_only = True

    def file(self, **arguments: Any) -> HttpResponse:
        return {"grades": grades, "record": record}[arguments["table"]].template(self.project)
