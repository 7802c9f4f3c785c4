"""Actions, and the judgements that closing one calls for."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.methods.risk import catalogue
from elicitation.methods.risk.edits import actions as edits
from elicitation.methods.risk.edits import failures, reviews
from elicitation.methods.risk.inputs import listing
from elicitation.methods.risk.models import Action
from elicitation.methods.risk.models.failures import MAX_TEXT
from elicitation.projects.api.base import BoundedList, Listing, ProjectView, Strict
from elicitation.projects.listed import MAX_NAME

STATUSES, LEVELS = list(catalogue.STATUSES.items()), list(catalogue.LEVELS.items())  # the settings name them


def _ids(most: int, help_text: str) -> BoundedList:
    return BoundedList(child=serializers.IntegerField(), required=False, max_length=most, help_text=help_text)


class ActionReviewSerializer(serializers.Serializer):
    task = serializers.IntegerField(source="task.id")
    state = serializers.CharField(help_text="`awaited`, `judged_again` or `stands`.")
    reason = serializers.CharField(help_text="Why the judgement stands.")


class ActionSerializer(Strict):
    id = serializers.IntegerField(read_only=True)
    number = serializers.IntegerField(read_only=True)
    description = serializers.CharField(max_length=MAX_TEXT, help_text="What will be done.")
    owner = serializers.CharField(
        required=False, allow_blank=True, allow_null=True, max_length=MAX_NAME, help_text="A person or a post."
    )
    due = serializers.DateField(required=False, allow_null=True)
    status = serializers.ChoiceField(STATUSES, required=False, help_text="By default `open`.")
    level = serializers.ChoiceField(LEVELS, required=False, allow_blank=True, help_text="In the hierarchy of controls.")
    failures = _ids(failures.MOST, "The ids of the failures that it answers.")
    conditions = _ids(100, "The numbers of the EPCs that it answers.")
    task = serializers.IntegerField(
        source="task_id",
        required=False,
        allow_null=True,
        help_text="The id of the task or branch whose conditions it answers. Null: every task.",
    )
    outcome = serializers.CharField(
        required=False, allow_blank=True, max_length=MAX_TEXT, help_text="What was done, or why it was dropped."
    )
    closed_on = serializers.DateField(read_only=True, allow_null=True, help_text="Or dropped on.")
    overdue = serializers.BooleanField(read_only=True)
    plan = serializers.IntegerField(read_only=True, allow_null=True, help_text="The plan of which it is a measure.")
    reviews = ActionReviewSerializer(
        many=True, read_only=True, help_text="The tasks of which closing it called for a new judgement."
    )
    removed = serializers.BooleanField(read_only=True)
    version = serializers.IntegerField(
        required=False, help_text="If sent with an edit, an action changed since is refused with 409."
    )

    def validate_owner(self, name: str | None) -> str:
        return name or ""

    def to_representation(self, listed: listing.Listed) -> Any:
        action = listed.action
        shown = {
            "description": action.title,
            "owner": action.owner_name,
            "failures": [each.pk for each in listed.failures],
            "overdue": action.is_overdue,
            "plan": listed.place and listed.place.plan,
            "reviews": listed.reviews,
        }
        return super().to_representation(vars(action) | shown)


class JudgementsStandSerializer(Strict):
    tasks = _ids(100_000, "Their ids. By default, all that await a judgement.")
    reason = serializers.CharField(max_length=MAX_TEXT)


class _ActionView(ProjectView):
    serializer_class = ActionSerializer

    def stored(self) -> Action:
        return get_object_or_404(Action, project=self.project, pk=self.kwargs["action_id"])

    def reply(self, instance: Any, status: int = 200) -> Response:
        return super().reply(listing.of(self.project, [instance])[0], status)


class Actions(_ActionView, Listing):
    def items(self) -> Any:
        found = Action.objects.filter(project=self.project, removed=self.flag("removed")).select_related("owner")
        if (status := self.request.query_params.get("status")) is not None:
            if status not in catalogue.STATUSES:
                raise serializers.ValidationError({"status": [f"Use {', '.join(catalogue.STATUSES)}."]})
            found = found.filter(status=status)
        return found.filter(status="open", due__lt=timezone.localdate()) if self.flag("overdue") else found

    def paginate_queryset(self, queryset: Any) -> Any:
        return listing.of(self.project, super().paginate_queryset(queryset) or ())

    @extend_schema(
        parameters=[
            OpenApiParameter("removed", bool, description="Lists the removed ones instead."),
            OpenApiParameter("status", str, enum=list(catalogue.STATUSES)),
            OpenApiParameter("overdue", bool, description="Lists only the open ones whose day has passed."),
        ]
    )
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """What is being done, by number. A plan's measures are among them, as `proposed` until taken on."""
        return self.list(request)

    @extend_schema(responses={201: ActionSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Adds one, and switches the method on if it was off."""
        return self.reply(edits.add(self.project, self.user, self.valid()), 201)


class OneAction(_ActionView):
    def get(self, request: Request, **ids: int) -> Response:
        return self.reply(self.stored())

    def patch(self, request: Request, **ids: int) -> Response:
        """Edits it. Closing it changes no HEP: its `reviews` then list the tasks to judge again."""
        edits.change(self.stored(), self.user, self.valid())
        return self.reply(self.stored())

    def delete(self, request: Request, **ids: int) -> Response:
        """Leaves it out of the list and the results. It can be restored."""
        edits.set_removed(self.stored(), self.user, True)
        return Response(status=204)


class RestoreAction(_ActionView):
    @extend_schema(request=None)
    def post(self, request: Request, **ids: int) -> Response:
        """Brings back one that was removed, with its number."""
        edits.set_removed(self.stored(), self.user, False)
        return self.reply(self.stored())


class JudgementsStand(_ActionView):
    @extend_schema(request=JudgementsStandSerializer)
    def post(self, request: Request, **ids: int) -> Response:
        """Says that the judgements of tasks stand as they were before the action closed."""
        action, said = self.stored(), self.valid(JudgementsStandSerializer)
        reviews.let_stand(action, self.user, said.get("tasks"), said["reason"])
        return self.reply(action)
