from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.projects import changes, outline, tree_edits, uploads
from elicitation.projects.api.base import CONFIRM, DRY_RUN, Listing, Number, ProjectView, Strict
from elicitation.projects.api.uploads import ChoicesField, UploadReportSerializer, UploadView, refusal
from elicitation.projects.models import MOST_DEMANDS, Task
from elicitation.projects.tree import Tree
from elicitation.tables import TableError


class TaskSerializer(Strict, serializers.ModelSerializer):
    parent = serializers.IntegerField(source="parent_id", required=False, allow_null=True)  # type: ignore[assignment]
    position = serializers.IntegerField(
        min_value=0, max_value=10**6, required=False, write_only=True, help_text="Among its siblings, from 0."
    )
    version = serializers.IntegerField(required=False, help_text="If sent, a task changed since is refused with 409.")
    demands_per_year = Number(
        min_value=0, max_value=MOST_DEMANDS, required=False, allow_null=True, help_text="A branch's pass to its tasks."
    )

    class Meta:
        model = Task
        fields = ["id", "code", "parent", "position", *tree_edits.FIELDS, "version"]
        read_only_fields = ["code"]


class OutlineSerializer(Strict):
    text = serializers.CharField(trim_whitespace=False, write_only=True, required=False)
    file = serializers.FileField(write_only=True, required=False, help_text="In place of `text`.")
    choices = ChoicesField()


class OutlineReportSerializer(UploadReportSerializer):
    added = serializers.IntegerField()
    edited = serializers.IntegerField()


def _texts(values: dict[str, Any]) -> dict[str, Any]:
    return {name: values[name] for name in tree_edits.FIELDS if name in values}


@extend_schema_view(get=extend_schema(parameters=[OpenApiParameter("deleted", bool)]))
class Tasks(ProjectView, Listing):
    """Every task in tree order, or with `deleted=true` the branches that can be restored."""

    serializer_class = TaskSerializer

    def items(self) -> Any:
        deleted = self.request.query_params.get("deleted") == "true"
        return tree_edits.restorable(self.project) if deleted else Tree(self.project).tasks

    @extend_schema(parameters=[CONFIRM], responses={201: TaskSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        values = self.valid()
        parent_id, position = values.get("parent_id"), values.get("position")
        task = tree_edits.add(self.project, self.user, parent_id, _texts(values), self.confirmed, position)
        return self.reply(task, 201)


class OneTask(ProjectView):
    serializer_class = TaskSerializer

    def task(self) -> Task:
        return get_object_or_404(self.project.tasks, pk=self.kwargs["task_id"], deleted_at=None)

    def get(self, request: Request, project_id: int, task_id: int) -> Response:
        return self.reply(self.task())

    @extend_schema(parameters=[CONFIRM])
    def patch(self, request: Request, project_id: int, task_id: int) -> Response:
        """Edits the task. `parent` and `position` move it."""
        task, values = self.task(), self.valid()
        with changes.changing(self.project):
            tree_edits.describe(task, self.user, _texts(values), values.get("version"))
            parent_id = values.get("parent_id", task.parent_id)
            if parent_id != task.parent_id or "position" in values:
                tree_edits.move(self.project, self.user, task_id, parent_id, values.get("position"), self.confirmed)
        return self.reply(self.task())

    @extend_schema(parameters=[CONFIRM])
    def delete(self, request: Request, project_id: int, task_id: int) -> Response:
        tree_edits.delete(self.project, self.user, task_id, self.confirmed)
        return Response(status=204)


class RestoreTask(ProjectView):
    serializer_class = TaskSerializer

    @extend_schema(request=None, parameters=[CONFIRM])
    def post(self, request: Request, project_id: int, task_id: int) -> Response:
        task = get_object_or_404(self.project.tasks, pk=task_id)
        tree_edits.restore(task, self.user, self.confirmed)
        return self.reply(task)


class Renumber(ProjectView):
    @extend_schema(request=None, responses={204: None})
    def post(self, request: Request, project_id: int) -> Response:
        tree_edits.renumber(self.project, self.user)
        return Response(status=204)


class PasteOutline(UploadView):
    serializer_class = OutlineReportSerializer
    parser_classes = ProjectView.parser_classes  # type: ignore[assignment]
    kind = outline.KIND

    @extend_schema(request=OutlineSerializer, parameters=[CONFIRM, DRY_RUN])
    def post(self, request: Request, project_id: int) -> Response:
        """Adds the tasks of an outline. A 409 lists repeated, misplaced or missing codes with the ones to be used."""
        given = self.valid(OutlineSerializer)
        content = uploads.content_of(given["file"]) if "file" in given else given.get("text", "")
        source = self.kind.source(self.project, content, given.get("choices", {}))
        try:
            report, fields = self.outcome(source)
        except TableError as error:
            return refusal(error, source)
        assert isinstance(report, outline.OutlineReport)
        return self.reply(fields | {"added": len(report.merge.new), "edited": len(report.merge.edited)})
