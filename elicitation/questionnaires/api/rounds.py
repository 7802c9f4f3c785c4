from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_field, extend_schema_view
from rest_framework import serializers
from rest_framework.exceptions import PermissionDenied
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.projects import changes
from elicitation.projects.api.base import DownloadView, Listing, ProjectView, Strict
from elicitation.projects.api.uploads import UploadView
from elicitation.questionnaires import (
    answering,
    copies,
    experts,
    invitations,
    offers,
    offline,
    progress,
    registry,
    rounds,
    visible,
)
from elicitation.questionnaires.api.copies import AnswerList, SameAsField
from elicitation.questionnaires.glossary import readers
from elicitation.questionnaires.models import Answer, Questionnaire, Round


def _ids(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.IntegerField(), required=False, allow_null=True, **options)


class ProgressSerializer(serializers.Serializer):
    expert = serializers.IntegerField(source="expert_id")
    asked = serializers.IntegerField()
    answered = serializers.IntegerField()
    copied = serializers.IntegerField(help_text="Of those answered, how many are as they were copied from another.")
    submitted_at = serializers.DateTimeField(allow_null=True)


class RoundSettingsSerializer(Strict, serializers.ModelSerializer):
    class Meta:
        model = Round
        fields = ["message", "due_on", "remind_late", "then_open_next"]


class RoundSerializer(RoundSettingsSerializer):
    stage = serializers.CharField(help_text="For HEART: `identify`, `rate` or `compare`.")
    experts = _ids(source="expert_ids", help_text="Null: everyone.")
    tasks = _ids(source="task_ids", help_text="Null: every task.")
    progress = serializers.SerializerMethodField()

    class Meta(RoundSettingsSerializer.Meta):
        read_only_fields = ["number", "in_room", "opened_at", "closed_at"]
        fields = [
            *("id", "stage", "scope", "experts", "tasks", "share_earlier_answers", "send_mail", "progress"),
            *RoundSettingsSerializer.Meta.fields,
            *read_only_fields,
        ]

    @extend_schema_field(ProgressSerializer(many=True))
    def get_progress(self, round: Round) -> Any:
        return ProgressSerializer(progress.with_copies(round), many=True).data


class CloseSerializer(Strict):
    count_unsubmitted = serializers.BooleanField(default=False, help_text="Also count finished answers not submitted.")


class RemindSerializer(Strict):
    experts = _ids(write_only=True, help_text="Null: everyone who has not submitted.")
    mailed = serializers.ListField(child=serializers.IntegerField(), read_only=True)
    unreachable = serializers.ListField(child=serializers.IntegerField(), read_only=True)


class SubmitSerializer(Strict):
    expert = serializers.IntegerField()
    leave_unanswered = serializers.BooleanField(default=False)


class QuestionSerializer(serializers.Serializer):
    kind = serializers.CharField()
    task = serializers.IntegerField(source="task_id", allow_null=True)
    group = serializers.CharField(allow_null=True)
    question = serializers.DictField(source="details")


class AnswerSerializer(Strict, serializers.ModelSerializer):
    round = serializers.IntegerField(source="questionnaire.round_id", read_only=True, allow_null=True)
    value = serializers.DictField(required=False)
    version = serializers.IntegerField(
        required=False, help_text="If sent, an answer changed since is refused with 409."
    )
    question = serializers.DictField(read_only=True)
    counted = serializers.DictField(read_only=True, allow_null=True, help_text="The copy that calculations read.")
    same_as = SameAsField()
    copy_from = serializers.IntegerField(
        required=False, write_only=True, help_text="In place of `value`: another answer of this expert, to give again."
    )

    class Meta:
        model = Answer
        list_serializer_class = AnswerList
        read_only_fields = [
            "expert",
            "task",
            "subject",
            "kind",
            "complete",
            "withdrawn",
            "replaced",
            "saved_at",
            "counted_at",
            "counted_language",
        ]
        fields = [
            "id",
            "round",
            "question",
            "value",
            "abstained",
            "comment",
            "version",
            "counted",
            "same_as",
            "copy_from",
            *read_only_fields,
        ]

    def to_representation(self, instance: Answer) -> dict[str, Any]:
        shown = super().to_representation(instance)
        if experts.hides_names(self.context["view"].member):
            shown["counted_language"] = ""  # it could tell who the expert is
        # A viewer sees what was submitted, not what an expert is still working on.
        return shown if self.context["view"].member.can_edit else shown | (instance.counted or {})


class AnswerFilter(serializers.Serializer):
    round = serializers.IntegerField(required=False, source="questionnaire__round")
    expert = serializers.IntegerField(required=False)
    task = serializers.IntegerField(required=False)
    kind = serializers.CharField(required=False)


class Rounds(ProjectView, Listing):
    serializer_class = RoundSerializer

    def items(self) -> Any:
        return visible.rounds(self.member)

    @extend_schema(responses={201: RoundSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Opens a round."""
        round = rounds.open_round(self.project, self.user, request=request, **self.valid())
        readers.warn_of_gaps(round)
        return self.reply(round, 201)


class Questions(ProjectView, Listing):
    """A preview of what a stage would ask now."""

    serializer_class = QuestionSerializer
    analysts_only = True

    def items(self) -> Any:
        return rounds.draft(self.project, self.kwargs["stage"]).definition.questions(self.project, None)


class _RoundView(ProjectView):
    serializer_class = RoundSerializer

    def round(self) -> Round:
        return get_object_or_404(visible.rounds(self.member), pk=self.kwargs["round_id"])


class OneRound(_RoundView):
    def get(self, request: Request, **ids: int) -> Response:
        return self.reply(self.round())

    @extend_schema(request=RoundSettingsSerializer)
    def patch(self, request: Request, **ids: int) -> Response:
        rounds.change(self.round(), self.user, self.valid(RoundSettingsSerializer))
        return self.reply(self.round())


class Close(_RoundView):
    @extend_schema(request=CloseSerializer)
    def post(self, request: Request, **ids: int) -> Response:
        rounds.close(self.round(), self.user, **self.valid(CloseSerializer))
        return self.reply(self.round())


class Reopen(_RoundView):
    @extend_schema(request=None)
    def post(self, request: Request, **ids: int) -> Response:
        rounds.reopen(self.round(), self.user)
        return self.reply(self.round())


class Remind(_RoundView):
    @extend_schema(request=RemindSerializer, responses=RemindSerializer)
    def post(self, request: Request, **ids: int) -> Response:
        """Emails experts their link."""
        mailed, unreachable = invitations.send(
            self.round(), self.user, self.valid(RemindSerializer).get("experts"), request
        )
        return Response({"mailed": [each.pk for each in mailed], "unreachable": [each.pk for each in unreachable]})


class Submit(_RoundView):
    @extend_schema(request=SubmitSerializer)
    def post(self, request: Request, **ids: int) -> Response:
        """Submits an expert's answers for them, so that they count."""
        round, values = self.round(), self.valid(SubmitSerializer)
        questionnaire: Questionnaire | None = round.questionnaires.filter(expert_id=values["expert"]).first()
        if questionnaire is None:
            raise serializers.ValidationError({"expert": ["This expert is not asked in this round."]})
        answering.submit(questionnaire, None, values["leave_unanswered"], self.user)
        return self.reply(self.round())


class _AnswerView(ProjectView):
    serializer_class = AnswerSerializer

    def answers(self) -> Any:
        return visible.answers(self.member).select_related("questionnaire").order_by("pk")


@extend_schema_view(get=extend_schema(parameters=[AnswerFilter]))
class Answers(_AnswerView, Listing):
    """Every question put to an expert, with the answer so far. One that is `withdrawn` takes no answer."""

    def items(self) -> Any:
        wanted = AnswerFilter(data=self.request.query_params)
        wanted.is_valid(raise_exception=True)
        self._require_readable(wanted.validated_data.get("kind"), wanted.validated_data.get("questionnaire__round"))
        return self.answers().filter(**wanted.validated_data)

    def _require_readable(self, kind: str | None, round_id: int | None) -> None:
        """An empty list would say that nobody answered."""
        if kept := visible.kinds_kept_from(self.member):
            round = visible.rounds(self.member).filter(pk=round_id or 0).first()
            if kind in kept or (round and round.definition.has_private_answers):
                raise PermissionDenied(visible.ONLY_FOR_ANALYSTS)


class OneAnswer(_AnswerView):
    def get(self, request: Request, project_id: int, answer_id: int) -> Response:
        return self.reply(get_object_or_404(self.answers(), pk=answer_id))

    def put(self, request: Request, project_id: int, answer_id: int) -> Response:
        """Records an answer for an expert in an open round. It counts once it is submitted."""
        answer, values = get_object_or_404(self.answers(), pk=answer_id), self.valid()
        if answer.questionnaire is None:
            raise serializers.ValidationError({"detail": "This answer was uploaded. Upload another to replace it."})
        with changes.locked(self.project):
            before = answer.working_copy
            kind = registry.KINDS[answer.kind](self.project)
            fields = {}
            if "copy_from" in values:
                if "value" in values:
                    raise serializers.ValidationError({"copy_from": ["Give either this or a value."]})
                fields = dict(offers.copied_from(kind, answer, values["copy_from"]))
                values["value"] = kind.from_fields(answer.question, fields)
            with copies.recording(kind, answer, fields):
                answering.save(answer, kind, values, answering.Origin(values.get("version")))
            action = f"recorded an answer ({answer.task.code if answer.task else kind.label}) for"
            changes.log(self.project, self.user, action, answer.expert, before=before, after=answer.working_copy)
        return self.reply(answer)


class Workbook(DownloadView):
    """One expert's questionnaire, to fill in with no connection."""

    analysts_only = True

    def file(self, **ids: int) -> HttpResponse:
        return offline.download(self.project, **ids)


class UploadWorkbook(UploadView):
    """Saves and submits the answers in an expert's workbook."""

    kind = offline.UPLOAD
