from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.methods.factors import models
from elicitation.methods.factors.api.lists import FactorSerializer
from elicitation.methods.factors.edits import proposals
from elicitation.methods.factors.uploads import marks, table
from elicitation.projects.api.base import DownloadView, Listing, Number, OptionsView, ProjectView, Strict
from elicitation.projects.api.uploads import UploadView


class FactorOptionsSerializer(Strict):
    alpha = Number(help_text="The significance level.")
    tolerance_times_n = Number(help_text="φ times the number of factors, from 0.01 to 0.1.")


class FactorProposalSerializer(serializers.Serializer):
    text = serializers.CharField()
    experts = serializers.ListField(child=serializers.IntegerField())
    factor = serializers.IntegerField(
        source="factor.number", allow_null=True, help_text="The one that it was merged into."
    )
    set_aside = serializers.BooleanField()


class ChosenProposalsSerializer(Strict):
    proposals = serializers.ListField(child=serializers.CharField(), help_text="Their texts.")


class MergeProposalsSerializer(ChosenProposalsSerializer):
    factor = serializers.IntegerField(
        required=False,
        allow_null=True,
        min_value=1,
        max_value=2**31 - 1,
        help_text="The number of a factor on the list.",
    )
    name = serializers.CharField(
        required=False, allow_blank=True, help_text="Of a new factor; by default the first proposal's."
    )


class Options(OptionsView):
    serializer_class = FactorOptionsSerializer
    model = models.Options


class Proposals(ProjectView, Listing):
    """What the experts proposed, in every round."""

    serializer_class = FactorProposalSerializer

    def items(self) -> Any:
        return proposals.of_project(self.project)


class Merge(ProjectView):
    serializer_class = FactorSerializer

    @extend_schema(request=MergeProposalsSerializer)
    def post(self, request: Request, project_id: int) -> Response:
        """Merges proposals into one factor, new or on the list."""
        values = self.valid(MergeProposalsSerializer)
        return self.reply(proposals.merge(self.project, self.user, values.pop("proposals"), **values))


class SetAside(ProjectView):
    serializer_class = ChosenProposalsSerializer

    @extend_schema(responses={204: None})
    def post(self, request: Request, project_id: int) -> Response:
        proposals.set_aside(self.project, self.user, self.valid()["proposals"])
        return Response(status=204)


class UploadMarks(UploadView):
    """Takes a `factor` column and a column of marks for each expert. Switches the method on if it was off."""

    kind = marks.UPLOAD


@extend_schema_view(get=extend_schema(responses={(200, "text/csv"): OpenApiTypes.STR}))
class Download(DownloadView):
    """A row a shortlisted factor and a column an expert: the marks in force, or blank in the template."""

    def file(self, **arguments: Any) -> HttpResponse:
        return table.download(self.member, arguments["blank"])
