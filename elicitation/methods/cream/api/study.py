"""The options, the table of ratings and the accident records."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.methods.cream import models
from elicitation.methods.cream.api.fields import in_range
from elicitation.methods.cream.edits import context
from elicitation.methods.cream.uploads import accidents, files, ratings
from elicitation.projects.api.base import CONFIRM, DownloadView, Listing, OptionsView, ProjectView, Strict
from elicitation.projects.api.uploads import UploadView


class CreamOptionsSerializer(Strict):
    scale = serializers.ChoiceField(models.Options.Scale.choices, help_text="How experts rate a condition.")
    min_support = in_range("min_support")
    min_confidence = in_range("min_confidence")
    min_lift = in_range("min_lift")
    max_set_size = serializers.IntegerField(min_value=1, max_value=9)
    k = in_range("k")
    cfp_min = in_range("cfp_min", allow_null=True, help_text="With both ends of the range, k follows from them.")
    cfp_max = in_range("cfp_max", allow_null=True)


class CreamAccidentSerializer(serializers.ModelSerializer):
    factors = serializers.ListField(child=serializers.IntegerField(), help_text="The numbers of those present.")

    class Meta:
        model = models.Accident
        fields = ["id", "reference", "factors"]


class Options(OptionsView):
    serializer_class = CreamOptionsSerializer
    model = models.Options


class UploadRatings(UploadView):
    """Takes the columns `cpc` and `level`, and a column of probabilities for each position."""

    kind = ratings.UPLOAD


class RatingsTemplate(DownloadView):
    """A blank table of ratings, as CSV."""

    def file(self, **arguments: object) -> HttpResponse:
        return files.ratings_template(self.project)


class Accidents(ProjectView, Listing):
    serializer_class = CreamAccidentSerializer
    analysts_only = True

    def items(self) -> Any:
        return models.Accident.of(self.project)

    @extend_schema(parameters=[CONFIRM], operation_id="cream_accidents_destroy_all")
    def delete(self, request: Request, project_id: int) -> Response:
        """Deletes every record."""
        context.delete_accidents(self.project, self.user, None, self.confirmed)
        return Response(status=204)


class OneAccident(ProjectView):
    serializer_class = CreamAccidentSerializer

    @extend_schema(parameters=[CONFIRM])
    def delete(self, request: Request, project_id: int, accident_id: int) -> Response:
        accident = get_object_or_404(models.Accident.of(self.project), pk=accident_id)
        context.delete_accidents(self.project, self.user, accident.pk, self.confirmed)
        return Response(status=204)


class UploadAccidents(UploadView):
    """Takes an `accident` column, and either a column of yes or no for each factor or a `factors` column."""

    kind = accidents.UPLOAD


class AccidentTable(DownloadView):
    """The records as CSV, or in the template only their header."""

    analysts_only = True

    def file(self, **arguments: Any) -> HttpResponse:
        return files.accident_records(self.project, arguments["blank"])
