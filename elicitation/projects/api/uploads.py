"""What every route that takes a table shares."""

import json
from dataclasses import asdict
from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import parsers, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.projects import changes, uploads
from elicitation.projects.api.base import CONFIRM, DRY_RUN, FileSerializer, ProjectView
from elicitation.projects.api.previews import MoveSerializer
from elicitation.projects.api.refusals import of_table
from elicitation.tables import Source, TableError, checked_choices, shown

_ASKING = (
    "Nothing was stored, as a guess could move a figure. Repeat the request with `choices`, giving the value of one "
    "option under each question's `choice`."
)


def _texts(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), **options)


@extend_schema_field(OpenApiTypes.STR)
class ChoicesField(serializers.Field):
    def __init__(self) -> None:
        example = '{"sheet": "Tasks", "column:F": "ignore"}'
        super().__init__(required=False, write_only=True, help_text=f"How to read the file, as JSON: `{example}`.")

    def to_internal_value(self, data: Any) -> dict[str, str]:
        try:
            return checked_choices(json.loads(data or "{}") if isinstance(data, str) else data)
        except (json.JSONDecodeError, RecursionError) as error:
            raise serializers.ValidationError(f"This is not JSON: {error}.") from error
        except ValueError as error:
            raise serializers.ValidationError(str(error)) from error


class TableSerializer(FileSerializer):
    choices = ChoicesField()


class ChangeSerializer(serializers.Serializer):
    what = serializers.CharField()
    items = _texts()


class UnderstoodSerializer(serializers.Serializer):
    name = serializers.CharField()
    facts = _texts()
    figures = serializers.DictField(child=MoveSerializer(), help_text="By label. Only a dry run gives these.")


class UploadOptionSerializer(serializers.Serializer):
    value = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]


class UploadColumnSerializer(serializers.Serializer):
    letter = serializers.CharField()
    heading = serializers.CharField(allow_blank=True)
    role = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]


class UploadRowSerializer(serializers.Serializer):
    number = serializers.IntegerField()
    kind = serializers.CharField(help_text="title, heading or data")
    cells = _texts()


class LayoutSerializer(serializers.Serializer):
    choices = serializers.DictField(child=serializers.CharField(), help_text="Given now, or remembered.")
    remembered = serializers.BooleanField()
    sheet = serializers.CharField(allow_blank=True)
    sheets = UploadOptionSerializer(many=True)
    code_page = serializers.CharField(allow_blank=True, help_text="Blank if the file names its encoding.")
    heading_row = serializers.IntegerField(allow_null=True)
    heading_rows = serializers.IntegerField(allow_null=True)
    turned = serializers.BooleanField()
    columns = UploadColumnSerializer(many=True)
    rows = UploadRowSerializer(many=True)
    roles = UploadOptionSerializer(many=True)


class UploadReportSerializer(serializers.Serializer):
    applied = serializers.BooleanField()
    changes = ChangeSerializer(many=True)
    consequences = _texts()
    notes = _texts(help_text="The warnings too.")
    warnings = _texts(help_text="Where the file's own figures or descriptions differ from ours, and what it rewords.")
    understood = UnderstoodSerializer(many=True, help_text="In a dry run, the largest changes first.")
    moves = MoveSerializer(many=True, help_text="In a dry run, the other figures that would move.")
    layout = LayoutSerializer()


class UploadView(ProjectView):
    """Takes a table as the multipart field `file`: all of it or none."""

    serializer_class = UploadReportSerializer
    parser_classes = [parsers.MultiPartParser]
    dry_runs = ("POST",)
    kind: uploads.Kind

    @extend_schema(request=TableSerializer, parameters=[CONFIRM, DRY_RUN])
    def post(self, request: Request, project_id: int) -> Response:
        given = self.valid(TableSerializer)
        source = self.kind.source(self.project, uploads.content_of(given["file"]), given.get("choices", {}))
        try:
            return self.reply(self.outcome(source)[1])
        except TableError as error:
            return refusal(error, source)

    def outcome(self, source: Source) -> tuple[uploads.Report, dict[str, Any]]:
        """The report of storing or previewing it, and the fields of the reply."""
        if dry_run := self.flag("dry_run"):
            report = self.kind.preview(self.project, self.user, source)
        else:
            report = self.kind.apply(self.project, self.user, source, self._accept)
        return report, vars(report) | {
            "applied": not dry_run,
            "changes": [{"what": what, "items": items} for what, items in report.changes],
            "notes": report.warnings + report.notes,
            "layout": shown.layout_of(source),
        }

    def _accept(self, report: uploads.Report) -> None:
        changes.confirm(report.consequences, self.confirmed)


def refusal(error: TableError, source: Source) -> Response:
    """Not a 409 even if answers are all that is missing: clients take that to mean that `confirm` will do."""
    questions = [asdict(each) for each in shown.questions_of(source) if each.answer is None]
    reading = {"questions": questions, "layout": asdict(shown.layout_of(source))}
    return Response(({"detail": _ASKING} if questions else {}) | of_table(error) | reading, 400)
