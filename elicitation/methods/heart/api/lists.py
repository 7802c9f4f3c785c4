"""A project's task types and conditions."""

from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.methods.heart import catalogue, models
from elicitation.methods.heart.catalogue import descriptions, terms
from elicitation.methods.heart.edits import catalogue as edits
from elicitation.projects.api.base import ProjectView, Strict
from elicitation.typed import fields_of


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


class Catalogue(ProjectView):
    serializer_class = CatalogueSerializer

    def get(self, request: Request, project_id: int) -> Response:
        about = {"edition": descriptions.EDITION, "disputed": descriptions.DISPUTED_VALUES}
        return self.reply(fields_of(catalogue.of(self.project).listing()) | about)


class TaskType(ProjectView):
    serializer_class = TaskTypeSerializer

    def put(self, request: Request, project_id: int, code: str) -> Response:
        """Changes a standard task type, or adds one."""
        edits.set_task_type(self.project, self.user, code, self.valid())
        return self.reply(catalogue.of(self.project).types[code])

    def delete(self, request: Request, project_id: int, code: str) -> Response:
        edits.reset(get_object_or_404(models.TaskType, project=self.project, code=code), self.user)
        return Response(status=204)


class Condition(ProjectView):
    serializer_class = ConditionSerializer

    def put(self, request: Request, project_id: int, number: int) -> Response:
        """Changes a standard condition, or adds one with a number from 39 to 99."""
        edits.set_condition(self.project, self.user, number, self.valid())
        return self.reply(catalogue.of(self.project).conditions[number])

    def delete(self, request: Request, project_id: int, number: int) -> Response:
        edits.reset(get_object_or_404(models.Condition, project=self.project, number=number), self.user)
        return Response(status=204)
