"""The options, and the factors, accidents and steps of the context index."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.methods.cream import edits, models
from elicitation.methods.cream.api.positions import CreamAddedSerializer
from elicitation.methods.cream.naming import EFFECTS
from elicitation.methods.cream.uploads import accidents, files
from elicitation.projects.api.base import (
    CONFIRM,
    DownloadView,
    Listing,
    Number,
    OptionsView,
    ProjectView,
    Strict,
)
from elicitation.projects.api.listed import GrowingList, ItemSerializer, OneItem, RestoreItem, confirming
from elicitation.projects.api.uploads import UploadView


def _number(name: str, **options: Any) -> Number:
    low, high = edits.RANGES[name]
    return Number(min_value=low, max_value=high, **options)


class CreamOptionsSerializer(Strict):
    scale = serializers.ChoiceField(models.Options.Scale.choices, help_text="How experts rate a condition.")
    min_support = _number("min_support")
    min_confidence = _number("min_confidence")
    min_lift = _number("min_lift")
    max_set_size = serializers.IntegerField(min_value=1, max_value=9)
    k = _number("k")
    cfp_min = _number("cfp_min", allow_null=True, help_text="With both ends of the range, k follows from them.")
    cfp_max = _number("cfp_max", allow_null=True)


class CreamFactorSerializer(ItemSerializer):
    cpc = serializers.CharField(read_only=True, allow_null=True, help_text="The condition that has this name.")
    weight = _number("weight", required=False, allow_null=True, help_text="Null: from the accident records.")

    class Meta:
        model = models.ContextFactor
        read_only_fields = ["number", "removed"]
        fields = [*read_only_fields, "name", "description", "cpc", "weight", "reason", "version"]


class CreamStepSerializer(ItemSerializer):
    basic_probability = _number("basic_probability")
    position = serializers.IntegerField(
        required=False,
        allow_null=True,
        min_value=1,
        max_value=2**31 - 1,
        help_text="The number of the position whose conditions hold where `effects` is silent.",
    )
    effects = serializers.DictField(
        child=serializers.ChoiceField(list(EFFECTS), allow_null=True),
        required=False,
        help_text="By factor number. An edit keeps those that it does not give; null clears one.",
    )

    class Meta:
        model = models.CognitiveStep
        read_only_fields = ["number", "removed"]
        fields = [
            *read_only_fields,
            *("name", "description", "function", "basic_probability", "position", "effects", "version"),
        ]


class CreamAccidentSerializer(serializers.ModelSerializer):
    factors = serializers.ListField(child=serializers.IntegerField(), help_text="The numbers of those present.")

    class Meta:
        model = models.Accident
        fields = ["id", "reference", "factors"]


class Options(OptionsView):
    serializer_class = CreamOptionsSerializer
    options_of = models.Options.of
    set_options = staticmethod(edits.set_options)


class Factors(GrowingList):
    serializer_class = CreamFactorSerializer

    def add(self, values: dict[str, Any]) -> models.ContextFactor:
        return edits.add_factor(self.project, self.user, values)


class AddNineConditions(ProjectView):
    serializer_class = CreamAddedSerializer

    @extend_schema(request=None)
    def post(self, request: Request, project_id: int) -> Response:
        """Adds a factor for each common performance condition that has none."""
        return self.reply({"added": [each.number for each in edits.add_nine_conditions(self.project, self.user)]})


@confirming(delete="Removing a factor that is in an accident or a step needs confirming.")
class OneFactor(OneItem):
    serializer_class = CreamFactorSerializer

    def change(self, factor: models.ContextFactor, values: dict[str, Any]) -> None:
        edits.change_factor(factor, self.user, values)

    def remove(self, factor: models.ContextFactor) -> None:
        edits.remove_factor(factor, self.user, self.confirmed)


class RestoreFactor(RestoreItem):
    serializer_class = CreamFactorSerializer


class Steps(GrowingList):
    serializer_class = CreamStepSerializer

    def add(self, values: dict[str, Any]) -> models.CognitiveStep:
        return edits.add_step(self.project, self.user, values)


class OneStep(OneItem):
    serializer_class = CreamStepSerializer

    def change(self, step: models.CognitiveStep, values: dict[str, Any]) -> None:
        edits.change_step(step, self.user, values)


class RestoreStep(RestoreItem):
    serializer_class = CreamStepSerializer


class Accidents(ProjectView, Listing):
    serializer_class = CreamAccidentSerializer
    analysts_only = True

    def items(self) -> Any:
        return models.Accident.of(self.project)

    @extend_schema(parameters=[CONFIRM], operation_id="cream_accidents_destroy_all")
    def delete(self, request: Request, project_id: int) -> Response:
        """Deletes every record."""
        edits.delete_accidents(self.project, self.user, None, self.confirmed)
        return Response(status=204)


class OneAccident(ProjectView):
    serializer_class = CreamAccidentSerializer

    @extend_schema(parameters=[CONFIRM])
    def delete(self, request: Request, project_id: int, accident_id: int) -> Response:
        accident = get_object_or_404(models.Accident.of(self.project), pk=accident_id)
        edits.delete_accidents(self.project, self.user, accident.pk, self.confirmed)
        return Response(status=204)


class UploadAccidents(UploadView):
    """Takes an `accident` column, and either a column of yes or no for each factor or a `factors` column."""

    kind = accidents.UPLOAD


class AccidentTable(DownloadView):
    """The records as CSV, or in the template only their header."""

    analysts_only = True

    def file(self, **arguments: Any) -> HttpResponse:
        return files.accident_records(self.project, arguments["blank"])
