from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.projects.api.base import CONFIRM, Listing, ProjectView, Strict
from elicitation.questionnaires import languages
from elicitation.questionnaires.models import Vote, Workshop
from elicitation.questionnaires.workshop import hosting, spread, votes


class VoteSerializer(Strict, serializers.ModelSerializer):
    task = serializers.IntegerField(source="task_id", min_value=1, max_value=10**17)
    stage = serializers.CharField(source="round.stage", required=False, help_text="Absent: where the task stands.")

    class Meta:
        model = Vote
        read_only_fields = ["workshop", "round", "number", "revealed_at", "decided_at", "decision", "reason"]
        fields = ["id", "task", "stage", *read_only_fields]
        validators: list[Any] = []


class CurrentVoteSerializer(VoteSerializer):
    asked = serializers.SerializerMethodField(help_text="How many experts.")
    done = serializers.SerializerMethodField()

    class Meta(VoteSerializer.Meta):
        fields = [*VoteSerializer.Meta.fields, "asked", "done"]

    def get_asked(self, vote: Vote) -> int:
        return spread.turnout(vote).asked

    def get_done(self, vote: Vote) -> int:
        return spread.turnout(vote).done


class WorkshopSerializer(Strict, serializers.ModelSerializer):
    language = serializers.CharField(required=False, allow_blank=True, help_text="Of the projected page, such as `fa`.")
    id = serializers.IntegerField(read_only=True, allow_null=True, help_text="Null: none is under way.")
    vote = serializers.SerializerMethodField(help_text="The one on the screen.")

    class Meta:
        model = Workshop
        fields = ["id", "language", "vote"]

    def validate_language(self, tag: str) -> str:
        if not (language := languages.find(tag)) and tag:
            raise serializers.ValidationError(f"Choose from: {', '.join(languages.available())}.")
        return language.code if language else ""

    @extend_schema_field(CurrentVoteSerializer(allow_null=True))
    def get_vote(self, workshop: Workshop) -> Any:
        return CurrentVoteSerializer(vote).data if workshop.pk and (vote := votes.current(workshop)) else None


class VoteDecisionSerializer(Strict):
    reason = serializers.CharField(max_length=hosting.MAX_REASON)


class _WorkshopView(ProjectView):
    serializer_class = WorkshopSerializer

    def as_it_stands(self, status: int = 200) -> Response:
        return self.reply(votes.running(self.project) or Workshop(), status)

    def vote_id(self) -> int:
        return get_object_or_404(Vote, workshop__project=self.project, pk=self.kwargs["vote_id"]).pk


class RunningWorkshop(_WorkshopView):
    def get(self, request: Request, project_id: int) -> Response:
        """The workshop that is under way."""
        return self.as_it_stands()

    @extend_schema(responses={201: WorkshopSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Starts a workshop."""
        hosting.start(self.project, self.user, **self.valid())
        return self.as_it_stands(201)

    def patch(self, request: Request, project_id: int) -> Response:
        if values := self.valid():
            hosting.set_language(self.project, self.user, **values)
        return self.as_it_stands()

    @extend_schema(parameters=[CONFIRM])
    def delete(self, request: Request, project_id: int) -> Response:
        """Ends it, and closes its rounds."""
        hosting.end(self.project, self.user, self.confirmed)
        return Response(status=204)


class Votes(ProjectView, Listing):
    """Those of every workshop, with the decisions."""

    serializer_class = VoteSerializer

    def items(self) -> Any:
        return Vote.objects.filter(workshop__project=self.project).select_related("round")

    @extend_schema(responses={201: VoteSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Puts a task on the screen, and the phones follow. If it has been voted on, that vote is shown again."""
        values = self.valid()
        return self.reply(
            hosting.put(self.project, self.user, values["task_id"], values.get("round", {}).get("stage")), 201
        )


class Reveal(_WorkshopView):
    @extend_schema(request=None)
    def post(self, request: Request, project_id: int, vote_id: int) -> Response:
        """Shows the spread. The answers given so far can then no longer be changed."""
        hosting.reveal(self.project, self.user, self.vote_id())
        return self.as_it_stands()


class Repeat(_WorkshopView):
    @extend_schema(request=None)
    def post(self, request: Request, project_id: int, vote_id: int) -> Response:
        """Has the room vote again. The earlier answers are kept."""
        hosting.repeat(self.project, self.user, self.vote_id())
        return self.as_it_stands()


class Decide(_WorkshopView):
    @extend_schema(request=VoteDecisionSerializer)
    def post(self, request: Request, project_id: int, vote_id: int) -> Response:
        """Records what is in force as the room's decision. To depart from the vote, change the judgement first."""
        hosting.decide(self.project, self.user, self.vote_id(), **self.valid(VoteDecisionSerializer))
        return self.as_it_stands()
