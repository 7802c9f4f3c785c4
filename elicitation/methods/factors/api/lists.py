"""The factors, and the workplaces and operators that are scored on them."""

from functools import partial
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.methods.factors import edits
from elicitation.methods.factors.models import Assessment, Factor
from elicitation.projects.api import previews
from elicitation.projects.api.base import Number
from elicitation.projects.api.listed import GrowingList, ItemSerializer, OneItem, confirming


class FactorSerializer(ItemSerializer):
    class Meta:
        model = Factor
        read_only_fields = ["number", "removed"]
        fields = [*read_only_fields, "name", "description", "decision", "reason", "version"]


class FactorAssessmentSerializer(ItemSerializer):
    scores = serializers.DictField(
        child=Number(allow_null=True, min_value=0, max_value=1),
        required=False,
        help_text="By factor number. An edit keeps those that it does not give; null clears one.",
    )

    class Meta:
        model = Assessment
        read_only_fields = ["number", "removed"]
        fields = [*read_only_fields, "name", "description", "scores", "version"]


class Factors(GrowingList):
    serializer_class = FactorSerializer

    def add(self, values: dict[str, Any]) -> Factor:
        return edits.add_factor(self.project, self.user, values)


@confirming(
    patch="Rewording a factor that has answers or scores needs confirming.",
    delete="With answers it needs confirming. They are kept, and count again if it is restored.",
)
class OneFactor(OneItem):
    serializer_class = FactorSerializer
    dry_runs = ("PATCH", "DELETE")

    @extend_schema(parameters=[previews.PREVIEW], responses=previews.or_preview(FactorSerializer))
    def patch(self, request: Request, **ids: int) -> Response:
        if self.flag("dry_run"):
            change = partial(edits.change_factor, self.item(), self.user, self.valid(), confirmed=True)
            return previews.reply(self.project, change)
        return super().patch(request, **ids)

    @extend_schema(parameters=[previews.PREVIEW], responses={200: previews.PreviewSerializer, 204: None})
    def delete(self, request: Request, **ids: int) -> Response:
        if self.flag("dry_run"):
            return previews.reply(self.project, partial(edits.remove_factor, self.item(), self.user, confirmed=True))
        return super().delete(request, **ids)

    def change(self, factor: Factor, values: dict[str, Any]) -> None:
        edits.change_factor(factor, self.user, values, self.confirmed)

    def remove(self, factor: Factor) -> None:
        edits.remove_factor(factor, self.user, self.confirmed)


class Assessments(GrowingList):
    serializer_class = FactorAssessmentSerializer

    def add(self, values: dict[str, Any]) -> Assessment:
        return edits.add_assessment(self.project, self.user, values)


class OneAssessment(OneItem):
    serializer_class = FactorAssessmentSerializer

    def change(self, assessment: Assessment, values: dict[str, Any]) -> None:
        edits.change_assessment(assessment, self.user, values)
