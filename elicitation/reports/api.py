from dataclasses import asdict
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.projects.api.base import DRY_RUN, DownloadView, FileSerializer, Listing, ProjectView, Strict, View
from elicitation.projects.api.projects import ProjectSerializer
from elicitation.projects.work import gate
from elicitation.reports import archive, editions, exports, revisions
from elicitation.reports.diagram.exports import DiagramQuery
from elicitation.reports.models import Revision


class RevisionSerializer(Strict, serializers.ModelSerializer):
    run = serializers.IntegerField(source="run_id", required=False, help_text="If sent, it must be the current run.")

    class Meta:
        model = Revision
        fields = ["id", "name", "note", "run", "issued_by", "issued_at"]
        read_only_fields = ["issued_by", "issued_at"]


class ComparisonQuery(serializers.Serializer):
    later = serializers.IntegerField(required=False, help_text="A revision's id. Left out: today's results.")


class ComparisonSerializer(serializers.Serializer):
    sections = serializers.ListField(child=serializers.DictField(), help_text="Titles with their text and tables.")


@extend_schema(parameters=[DiagramQuery])
class Export(DownloadView):
    """`brief.docx`, `report.docx`, `results.xlsx`, a table as CSV, `archive.json[.gz]`, or a figure as SVG or PNG.

    Files of results are refused with 409 unless the results are current. `hta.svg` and `hta.png` need none.
    """

    hands_over_by_itself = True

    def file(self, **arguments: Any) -> HttpResponse:
        return exports.download(self.member, arguments["name"], self.request.GET)


@extend_schema(parameters=[DiagramQuery])
class RevisionExport(DownloadView):
    """The same files as a project's exports, but for the archive, as they stood when the revision was issued."""

    hands_over_by_itself = True

    def file(self, **arguments: Any) -> HttpResponse:
        revision = get_object_or_404(editions.revisions_for(self.member), pk=arguments["revision_id"])
        return exports.download(self.member, arguments["name"], self.request.GET, revision)


class Revisions(ProjectView, Listing):
    serializer_class = RevisionSerializer

    def items(self) -> Any:
        return editions.revisions_for(self.member).defer("context")

    @extend_schema(responses={201: RevisionSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Issues the current run under a name."""
        values = self.valid()
        return self.reply(revisions.issue(self.member, run=values.pop("run_id", None), **values), 201)


class Comparison(ProjectView):
    serializer_class = ComparisonSerializer

    @extend_schema(parameters=[ComparisonQuery])
    def get(self, request: Request, project_id: int, revision_id: int) -> Response:
        """Which results moved since this revision, and which inputs moved them."""
        query = ComparisonQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        gate.hand_over_if_large(self.project, "The comparison of revisions")
        sides = (editions.chosen(self.member, each) for each in (revision_id, query.validated_data.get("later")))
        sections = revisions.differences(*sides)
        return self.reply(
            {"sections": [{"title": each.title, "blocks": list(map(asdict, each.blocks))} for each in sections]}
        )


class Import(View):
    serializer_class = ProjectSerializer
    parser_classes = [parsers.MultiPartParser]
    dry_runs = ("POST",)

    @extend_schema(request=FileSerializer, parameters=[DRY_RUN], responses=dict.fromkeys((200, 201), ProjectSerializer))
    def post(self, request: Request) -> Response:
        """Makes a project from an archive, plain or gzip. A dry run answers 200 with a project that is not kept."""
        gate.before_reading(self.valid(FileSerializer)["file"], "Importing an archive")
        content, dry_run = archive.opened(self.valid(FileSerializer)["file"]), self.flag("dry_run")
        return self.reply(archive.read(content, self.user, dry_run=dry_run), 200 if dry_run else 201)


class Duplicate(ProjectView):
    serializer_class = ProjectSerializer

    @extend_schema(request=None, responses={201: ProjectSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        gate.hand_over_if_large(self.project, "Duplicating the project")
        gate.take_turn()
        return self.reply(archive.duplicate(self.project, self.user), 201)
