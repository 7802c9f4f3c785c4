"""Counts of errors."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import serializers

from elicitation.methods.evidence import edits
from elicitation.methods.evidence.edits import counts
from elicitation.methods.evidence.models import MOST_DEMANDS, Count
from elicitation.methods.evidence.uploads import sheets
from elicitation.methods.evidence.uploads.counts import UPLOAD
from elicitation.projects.api.base import DownloadView, ProjectView
from elicitation.projects.api.listed import GrowingList, ItemSerializer, OneItem, RestoreItem
from elicitation.projects.api.uploads import UploadView
from elicitation.projects.pages import whole_number

_WHOLE: dict[str, Any] = {"invalid": counts.NOT_WHOLE}


class ErrorCountSerializer(ItemSerializer):
    task = serializers.IntegerField(source="task_id", help_text="The id of a lowest-level task. It never changes.")
    errors = serializers.IntegerField(  # type: ignore[assignment]
        error_messages=_WHOLE, help_text="The demands that went wrong: from 0 to `demands`."
    )
    demands = serializers.IntegerField(
        error_messages=_WHOLE, help_text=f"How many times the task was done: from 1 to {MOST_DEMANDS:,}."
    )

    class Meta:
        model = Count
        read_only_fields = ["number", "removed"]
        fields = [*read_only_fields, "task", *counts.FIELDS, "version"]
        extra_kwargs = {
            "period": {"help_text": "In words. No two counts have the same task, period and source."},
            "definition": {"help_text": "What counted as an error."},
        }


class _CountView(ProjectView):
    serializer_class = ErrorCountSerializer

    def item(self) -> Count:
        return get_object_or_404(Count, project=self.project, number=self.kwargs["number"], task__deleted_at=None)

    def with_task(self, values: dict[str, Any]) -> dict[str, Any]:
        return values | ({"task": counts.live_task(self.project, values["task_id"])} if "task_id" in values else {})


@extend_schema_view(
    get=extend_schema(
        parameters=[OpenApiParameter("task", int, description="Lists only those of the task with this id.")]
    )
)
class Counts(_CountView, GrowingList):
    """Errors in so many demands, by number. Those of a deleted task come back with it."""

    def items(self) -> Any:
        found = super().items().filter(task__deleted_at=None)
        if (task := self.request.query_params.get("task")) is None:
            return found
        if whole_number(task) is None:
            raise serializers.ValidationError({"task": ["Give the id of a task."]})
        return found.filter(task_id=int(task))

    def add(self, values: dict[str, Any]) -> Any:
        return edits.add_count(self.project, self.user, self.with_task(values))


class OneCount(_CountView, OneItem):
    def change(self, count: Count, values: dict[str, Any]) -> None:
        edits.change_count(count, self.user, self.with_task(values))

    def remove(self, count: Count) -> None:
        edits.remove_count(count, self.user)


class RestoreCount(_CountView, RestoreItem):
    def restore(self, count: Count) -> None:
        edits.restore_count(count, self.user)


class UploadCounts(UploadView):
    """A row a count, with the columns `task`, `errors` and `demands` at least. It removes none."""

    kind = UPLOAD


@extend_schema_view(get=extend_schema(responses={(200, "text/csv"): OpenApiTypes.STR}))
class DownloadCounts(DownloadView):
    """The counts in force, as a table that can be uploaded again."""

    def file(self, **arguments: Any) -> HttpResponse:
        return sheets.download(self.project)


class CountsTemplate(DownloadView):
    """A workbook to fill in, with a row for each task that is assessed."""

    def file(self, **arguments: Any) -> HttpResponse:
        return sheets.template(self.project)
