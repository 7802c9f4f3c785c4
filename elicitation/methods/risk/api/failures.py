"""The failure table and its options."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.methods.risk import catalogue, models
from elicitation.methods.risk.edits import failures as edits
from elicitation.methods.risk.models import Failure
from elicitation.methods.risk.uploads import sheets
from elicitation.methods.risk.uploads.failures import UPLOAD
from elicitation.projects.api.base import BoundedList, DownloadView, Listing, OptionsView, ProjectView, Strict
from elicitation.projects.api.listed import ItemSerializer
from elicitation.projects.api.uploads import UploadView
from elicitation.projects.pages import whole_number

_LISTS = list(catalogue.GUIDEWORD_LISTS.items())


class FailureSerializer(ItemSerializer):
    task = serializers.IntegerField(source="task_id", help_text="The id of a lowest-level task.")
    guideword = serializers.CharField(required=False, allow_blank=True, help_text="A code of its list, such as A9.")
    guideword_list = serializers.ChoiceField(
        _LISTS, required=False, help_text="By default the project's. A failure that has a guideword keeps its own."
    )
    guideword_in_words = serializers.CharField(read_only=True)
    severity = serializers.IntegerField(required=False, allow_null=True, help_text="From 1 to 5, the worst.")

    class Meta:
        model = Failure
        read_only_fields = ["id", "number", "removed"]
        fields = [*read_only_fields, "task", *edits.FIELDS, "guideword_in_words", "version"]
        extra_kwargs = {
            "description": {"help_text": "What goes wrong."},
            "recovery": {"help_text": "How it could be noticed and put right."},
            "influences": {"help_text": "What makes it likelier."},
            "controls": {"help_text": "Those in place."},
            "control_level": {"help_text": "Of the strongest control in place."},
        }


class FailureOptionsSerializer(Strict):
    guideword_list = serializers.ChoiceField(_LISTS, help_text="For new guidewords. Stored ones keep their own.")
    severities = BoundedList(child=serializers.CharField(), help_text="The words for 1 to 5.")
    severe_from = serializers.IntegerField(help_text="The lowest severity that counts as severe.")


def of_task(request: Request) -> dict[str, int]:
    """The filter that `?task=` asks for, if it is given."""
    if (task := request.query_params.get("task")) is None:
        return {}
    if whole_number(task) is None:
        raise serializers.ValidationError({"task": ["Give the id of a task."]})
    return {"task_id": int(task)}


class Failures(ProjectView, Listing):
    serializer_class = FailureSerializer

    def items(self) -> Any:
        found = Failure.objects.filter(project=self.project, removed=self.flag("removed"), task__deleted_at=None)
        return found.filter(**of_task(self.request))

    @extend_schema(
        parameters=[
            OpenApiParameter("removed", bool, description="Lists the removed ones instead."),
            OpenApiParameter("task", int, description="Lists only those of the task with this id."),
        ]
    )
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """What can go wrong, by number. Those of a deleted task come back with it."""
        return self.list(request)

    @extend_schema(responses={201: FailureSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Adds one, and switches the method on if it was off."""
        return self.reply(edits.add(self.project, self.user, self.valid()), 201)


class _FailureView(ProjectView):
    serializer_class = FailureSerializer

    def failure(self) -> Failure:
        return get_object_or_404(Failure, project=self.project, pk=self.kwargs["failure_id"], task__deleted_at=None)


class OneFailure(_FailureView):
    def get(self, request: Request, **ids: int) -> Response:
        return self.reply(self.failure())

    def patch(self, request: Request, **ids: int) -> Response:
        """Edits it. Another `task` moves it."""
        edits.change(self.failure(), self.user, self.valid())
        return self.reply(self.failure())

    def put(self, request: Request, **ids: int) -> Response:
        """Replaces it: what is left out is cleared."""
        blank = {name: getattr(Failure(), name) for name in edits.FIELDS if name != "guideword_list"}
        edits.change(self.failure(), self.user, blank | self.valid())
        return self.reply(self.failure())

    def delete(self, request: Request, **ids: int) -> Response:
        """Leaves it out of the table and the results. It can be restored."""
        edits.set_removed(self.failure(), self.user, True)
        return Response(status=204)


class RestoreFailure(_FailureView):
    @extend_schema(request=None)
    def post(self, request: Request, **ids: int) -> Response:
        """Brings back one that was removed, with its number and its actions."""
        edits.set_removed(self.failure(), self.user, False)
        return self.reply(self.failure())


class UploadFailures(UploadView):
    """A row a failure, with the columns `task` and `description` at least. It adds and changes, and removes none."""

    kind = UPLOAD


class FailuresTemplate(DownloadView):
    """A workbook to fill in, with a row for each task that is assessed."""

    def file(self, **arguments: Any) -> HttpResponse:
        return sheets.template(self.project)


class Options(OptionsView):
    serializer_class = FailureOptionsSerializer
    model = models.Options
