"""The failures that experts proposed, and placing them."""

from typing import Any, get_args

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.methods.risk.api.failures import FailureSerializer, of_task
from elicitation.methods.risk.edits import proposals as edits
from elicitation.methods.risk.inputs import proposals
from elicitation.projects.api.base import BoundedList, Listing, ProjectView, Strict

_ID: dict[str, Any] = {"min_value": 1, "max_value": 2**31 - 1}


class FailureProposalSerializer(serializers.Serializer):
    key = serializers.CharField(help_text="Names it in requests. It follows from the task, the words and the severity.")
    task = serializers.IntegerField(source="task_id")
    description = serializers.CharField()
    consequence = serializers.CharField()
    severity = serializers.IntegerField(allow_null=True, help_text="Null: they could not say.")
    experts = serializers.ListField(child=serializers.IntegerField(), help_text="The included ones who propose it.")
    standing = serializers.ChoiceField(get_args(proposals.Standing), help_text=proposals.STANDING)
    stale = serializers.BooleanField(help_text="The task or the severities have been reworded since.")
    failure = serializers.IntegerField(source="failure.pk", allow_null=True, help_text="The id of the one it is in.")
    set_aside_because = serializers.CharField()
    waiting = serializers.BooleanField(source="is_waiting", help_text="It is proposed, and has no place yet.")


class ChosenFailureProposalsSerializer(Strict):
    proposals = BoundedList(child=serializers.CharField(), max_length=edits.MOST_AT_ONCE, help_text="Their keys.")


class TakeFailureProposalsSerializer(ChosenFailureProposalsSerializer):
    task = serializers.IntegerField(source="task_id", required=False, help_text="By default theirs.", **_ID)
    description = serializers.CharField(required=False, help_text="By default that of the worst, as are the next.")
    consequence = serializers.CharField(required=False, allow_blank=True)
    severity = serializers.IntegerField(required=False, allow_null=True)


class MergeFailureProposalsSerializer(ChosenFailureProposalsSerializer):
    failure = serializers.IntegerField(help_text="Its id.", **_ID)


class SetAsideFailureProposalsSerializer(ChosenFailureProposalsSerializer):
    reason = serializers.CharField()


class Proposals(ProjectView, Listing):
    serializer_class = FailureProposalSerializer

    def items(self) -> Any:
        return proposals.said(self.project, **of_task(self.request))

    @extend_schema(parameters=[OpenApiParameter("task", int, description="Lists only those on the task with this id.")])
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """What experts said could go wrong, in every round, the worst first."""
        return self.list(request)


class Take(ProjectView):
    serializer_class = FailureSerializer

    @extend_schema(request=TakeFailureProposalsSerializer, responses={201: FailureSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Makes one new failure of proposals on one task."""
        values = self.valid(TakeFailureProposalsSerializer)
        return self.reply(edits.take(self.project, self.user, values.pop("proposals"), values), 201)


class Merge(ProjectView):
    serializer_class = FailureSerializer

    @extend_schema(request=MergeFailureProposalsSerializer)
    def post(self, request: Request, project_id: int) -> Response:
        """Merges proposals into a failure, which keeps its words and its severity."""
        values = self.valid(MergeFailureProposalsSerializer)
        return self.reply(edits.merge(self.project, self.user, values["proposals"], values["failure"]))


class SetAside(ProjectView):
    serializer_class = SetAsideFailureProposalsSerializer

    @extend_schema(responses={204: None})
    def post(self, request: Request, project_id: int) -> Response:
        """Keeps proposals out of the table. One that is worse than its task's failures stays flagged."""
        values = self.valid()
        edits.set_aside(self.project, self.user, values["proposals"], values["reason"])
        return Response(status=204)


class Undo(ProjectView):
    serializer_class = ChosenFailureProposalsSerializer

    @extend_schema(responses={204: None})
    def post(self, request: Request, project_id: int) -> Response:
        """They wait again. A failure made of them is removed, unless it was edited or holds a proposal or an action."""
        edits.undo(self.project, self.user, self.valid()["proposals"])
        return Response(status=204)
