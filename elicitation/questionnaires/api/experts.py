from functools import partial
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.projects.api import previews
from elicitation.projects.api.base import CONFIRM, DownloadView, Ids, Listing, ProjectView, Strict
from elicitation.projects.api.uploads import UploadView
from elicitation.questionnaires import erasure, expert_list, experts, links, split
from elicitation.questionnaires.models import Expert


class ExpertSerializer(Strict, serializers.ModelSerializer):
    groups = serializers.ListField(child=serializers.CharField(), required=False, help_text="`traditional`, `bwm`.")
    branches = Ids(required=False, help_text="Task ids. None means the whole tree.")
    link = serializers.SerializerMethodField(help_text="Null if dead, and for viewers and read-only tokens.")
    mail_state = serializers.CharField(source="last_mail.state", read_only=True, allow_null=True)
    mail_error = serializers.CharField(source="last_mail.error", read_only=True, allow_null=True)

    class Meta:
        model = Expert
        fields = [
            "id",
            *experts.PROFILE_FIELDS,
            "groups",
            "branches",
            "excluded_because",
            "link",
            "mail_state",
            "mail_error",
        ]

    def get_link(self, expert: Expert) -> str | None:
        # A link can write, so it must not be had with less.
        request, member = self.context["request"], self.context["view"].member
        return links.link_of(expert, request) if member.can_edit and not request.auth.read_only else None

    def to_representation(self, instance: Expert) -> dict[str, Any]:
        shown, member = super().to_representation(instance), self.context["view"].member
        if not member.can_edit:
            shown |= {"email": "", "mail_state": None, "mail_error": None}
        if experts.hides_names(member):
            shown |= {"name": instance.pseudonym, "education": "", "experience_years": None, "field": ""}
        return shown


class SplitSerializer(Strict):
    seed = serializers.IntegerField(required=False, min_value=0, max_value=2**53)


class Experts(ProjectView, Listing):
    serializer_class = ExpertSerializer

    def items(self) -> Any:
        return self.project.experts.select_related("last_mail").prefetch_related("branches")

    @extend_schema(responses={201: ExpertSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        return self.reply(experts.add(self.project, self.user, self.valid()), 201)


class _ExpertView(ProjectView):
    serializer_class = ExpertSerializer

    def expert(self) -> Expert:
        return get_object_or_404(self.project.experts, pk=self.kwargs["expert_id"])


class OneExpert(_ExpertView):
    def get(self, request: Request, **ids: int) -> Response:
        return self.reply(self.expert())

    dry_runs = ("PATCH",)

    @extend_schema(parameters=[previews.PREVIEW], responses=previews.or_preview(ExpertSerializer))
    def patch(self, request: Request, **ids: int) -> Response:
        change = partial(experts.change, self.expert(), self.user, self.valid())
        if self.flag("dry_run"):
            return previews.reply(self.project, change)
        change()
        return self.reply(self.expert())

    def delete(self, request: Request, **ids: int) -> Response:
        """Only for an expert with no answers. Exclude any other by setting `excluded_because`."""
        experts.remove(self.expert(), self.user)
        return Response(status=204)


class Link(_ExpertView):
    @extend_schema(request=None)
    def post(self, request: Request, **ids: int) -> Response:
        """Issues a new link in place of the old."""
        links.renew(self.expert(), self.user)
        return self.reply(self.expert())

    def delete(self, request: Request, **ids: int) -> Response:
        """Revokes the link."""
        links.revoke(self.expert(), self.user)
        return Response(status=204)


class Erase(_ExpertView):
    @extend_schema(request=None, parameters=[CONFIRM])
    def post(self, request: Request, **ids: int) -> Response:
        """Erases the expert's personal details for good. Their answers stay, under a pseudonym."""
        erasure.erase(self.expert(), self.user, self.confirmed)
        return self.reply(self.expert())


class Split(ProjectView):
    serializer_class = SplitSerializer

    @extend_schema(parameters=[CONFIRM])
    def post(self, request: Request, project_id: int) -> Response:
        """Splits the panel at random into two groups, matched in education, experience and field."""
        return self.reply({"seed": split.split(self.project, self.user, self.valid().get("seed"), self.confirmed)})


class UploadExperts(UploadView):
    """A table with the columns name, email, group, education, experience and field."""

    kind = expert_list.UPLOAD


class Template(DownloadView):
    """A blank list of experts."""

    def file(self, **arguments: Any) -> HttpResponse:
        return expert_list.template()
