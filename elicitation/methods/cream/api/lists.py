"""The positions, and the factors and steps of the context index."""

from functools import partial
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.methods.cream.api.fields import SomeRatings, in_range
from elicitation.methods.cream.catalogue import SIGNS
from elicitation.methods.cream.edits import context, positions
from elicitation.methods.cream.models import CognitiveStep, ContextFactor, Position
from elicitation.projects.api import previews
from elicitation.projects.api.base import CONFIRM, ProjectView
from elicitation.projects.api.listed import GrowingList, ItemSerializer, OneItem, confirming


class CreamPositionSerializer(ItemSerializer):
    task = serializers.IntegerField(
        source="task_id", required=False, allow_null=True, help_text="The id of a lowest-level task."
    )
    ratings = SomeRatings(
        required=False,
        help_text="The analyst's own, which override the panel's. An edit keeps the others; null clears one.",
    )
    dismiss = serializers.CharField(
        write_only=True,
        required=False,
        allow_blank=True,
        max_length=2000,
        help_text="A reason dismisses the panel's disagreement as it is now. An empty one takes a dismissal back.",
    )
    dismissed_because = serializers.CharField(
        source="dismissal.reason",
        read_only=True,
        allow_null=True,
        help_text="The last dismissal's reason. The results say whether it still holds.",
    )

    class Meta:
        model = Position
        read_only_fields = ["number", "removed"]
        fields = [*read_only_fields, "name", "description", "task", "ratings", "reason", "version"]
        fields += ["dismiss", "dismissed_because"]


class CreamFactorSerializer(ItemSerializer):
    cpc = serializers.CharField(read_only=True, allow_null=True, help_text="The condition that has this name.")
    weight = in_range("weight", required=False, allow_null=True, help_text="Null: from the accident records.")

    class Meta:
        model = ContextFactor
        read_only_fields = ["number", "removed"]
        fields = [*read_only_fields, "name", "description", "cpc", "weight", "reason", "version"]


class CreamStepSerializer(ItemSerializer):
    basic_probability = in_range("basic_probability")
    position = serializers.IntegerField(
        required=False,
        allow_null=True,
        min_value=1,
        max_value=2**31 - 1,
        help_text="The number of the position whose conditions hold where `effects` is silent.",
    )
    effects = serializers.DictField(
        child=serializers.ChoiceField(list(SIGNS), allow_null=True),
        required=False,
        help_text="By factor number. An edit keeps those that it does not give; null clears one.",
    )

    class Meta:
        model = CognitiveStep
        read_only_fields = ["number", "removed"]
        fields = [
            *read_only_fields,
            *("name", "description", "function", "basic_probability", "position", "effects", "version"),
        ]


class CreamAddedSerializer(serializers.Serializer):
    added = serializers.ListField(child=serializers.IntegerField(), help_text="The numbers of the new ones.")


class Positions(GrowingList):
    serializer_class = CreamPositionSerializer

    def add(self, values: dict[str, Any]) -> Position:
        return positions.add(self.project, self.user, values)


class OnePosition(OneItem):
    serializer_class = CreamPositionSerializer
    dry_runs = ("PATCH", "DELETE")

    @extend_schema(parameters=[CONFIRM, previews.PREVIEW], responses=previews.or_preview(CreamPositionSerializer))
    def patch(self, request: Request, **ids: int) -> Response:
        """Rewording a position that has answers, or changing its task, needs confirming."""
        if self.flag("dry_run"):
            return previews.reply(self.project, partial(positions.change, self.item(), self.user, self.valid(), True))
        return super().patch(request, **ids)

    @extend_schema(parameters=[CONFIRM, previews.PREVIEW], responses={200: previews.PreviewSerializer, 204: None})
    def delete(self, request: Request, **ids: int) -> Response:
        """With answers it needs confirming. They are kept, and count again if it is restored."""
        if self.flag("dry_run"):
            return previews.reply(self.project, partial(positions.remove, self.item(), self.user, True))
        return super().delete(request, **ids)

    def change(self, position: Position, values: dict[str, Any]) -> None:
        positions.change(position, self.user, values, self.confirmed)

    def remove(self, position: Position) -> None:
        positions.remove(position, self.user, self.confirmed)


class AddForTasks(ProjectView):
    serializer_class = CreamAddedSerializer

    @extend_schema(request=None)
    def post(self, request: Request, project_id: int) -> Response:
        """Adds a position for each lowest-level task that has none."""
        return self.reply({"added": positions.add_for_tasks(self.project, self.user)})


class Factors(GrowingList):
    serializer_class = CreamFactorSerializer

    def add(self, values: dict[str, Any]) -> ContextFactor:
        return context.add_factor(self.project, self.user, values)


class AddNineConditions(ProjectView):
    serializer_class = CreamAddedSerializer

    @extend_schema(request=None)
    def post(self, request: Request, project_id: int) -> Response:
        """Adds a factor for each common performance condition that has none."""
        return self.reply({"added": [each.number for each in context.add_nine_conditions(self.project, self.user)]})


@confirming(delete="Removing a factor that is in an accident or a step needs confirming.")
class OneFactor(OneItem):
    serializer_class = CreamFactorSerializer

    def change(self, factor: ContextFactor, values: dict[str, Any]) -> None:
        context.change_factor(factor, self.user, values)

    def remove(self, factor: ContextFactor) -> None:
        context.remove_factor(factor, self.user, self.confirmed)


class Steps(GrowingList):
    serializer_class = CreamStepSerializer

    def add(self, values: dict[str, Any]) -> CognitiveStep:
        return context.add_step(self.project, self.user, values)


class OneStep(OneItem):
    serializer_class = CreamStepSerializer

    def change(self, step: CognitiveStep, values: dict[str, Any]) -> None:
        context.change_step(step, self.user, values)
