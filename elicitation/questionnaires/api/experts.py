from collections.abc import Callable
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.projects import changes
from elicitation.projects.api import previews
from elicitation.projects.api.base import CONFIRM, DownloadView, Ids, Listing, ProjectView, Strict
from elicitation.projects.api.uploads import UploadView
from elicitation.questionnaires import erasure, expert_list, experts, invitations, links, rounds, split
from elicitation.questionnaires.models import Expert


class ExpertSerializer(Strict, serializers.ModelSerializer):
    groups = serializers.ListField(child=serializers.CharField(), required=False, help_text="`traditional`, `bwm`.")
    branches = Ids(required=False, help_text="Task ids. None means the whole tree.")
    language = serializers.CharField(
        required=False,
        allow_blank=True,
        max_length=35,
        help_text="`en`, `es`, `fa`, `zh-hans` or one of the site's own. Blank follows the browser, then the site.",
    )
    chosen_language = serializers.CharField(read_only=True, help_text="The expert's own choice, which comes first.")
    link = serializers.SerializerMethodField(help_text="Null if dead, and for viewers and read-only tokens.")
    link_known_to = serializers.CharField(read_only=True, help_text="A former analyst who could have copied the link.")
    mail_state = serializers.CharField(source="last_mail.state", read_only=True, allow_null=True)
    mail_error = serializers.CharField(source="last_mail.error", read_only=True, allow_null=True)

    class Meta:
        model = Expert
        fields = [
            "id",
            *experts.PROFILE_FIELDS,
            "chosen_language",
            "groups",
            "branches",
            "excluded_because",
            "link",
            "link_known_to",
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
            shown |= {"email": "", "link_known_to": "", "mail_state": None, "mail_error": None}
        if experts.hides_names(member):
            shown |= {"name": instance.pseudonym, "education": "", "experience_years": None, "field": ""}
            shown |= {"language": "", "chosen_language": ""}
        return shown


class EraseSerializer(serializers.Serializer):
    remove_comments = serializers.BooleanField(default=False, help_text="From issued revisions too.")


class ErasedExpertSerializer(ExpertSerializer):
    mentions = serializers.ListField(child=serializers.CharField(), help_text="Where else the name was typed.")

    class Meta(ExpertSerializer.Meta):
        fields = [*ExpertSerializer.Meta.fields, "mentions"]


class RenewedSerializer(serializers.Serializer):
    renewed = serializers.ListField(child=serializers.IntegerField(), help_text="The experts' ids.")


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
    dry_runs = ("PATCH",)

    def get(self, request: Request, **ids: int) -> Response:
        return self.reply(self.expert())

    @extend_schema(parameters=[CONFIRM, previews.PREVIEW], responses=previews.or_preview(ExpertSerializer))
    def patch(self, request: Request, **ids: int) -> Response:
        """A new address in place of an old one renews the link."""
        values = self.valid()

        def change() -> None:
            experts.change(self.expert(), self.user, values)

        if self.flag("dry_run"):
            return previews.reply(self.project, change)
        self._make(change)
        return self.reply(self.expert())

    @extend_schema(parameters=[CONFIRM])
    def delete(self, request: Request, **ids: int) -> Response:
        """Only for an expert with no answers. Exclude any other by setting `excluded_because`."""
        self._make(lambda: experts.remove(self.expert(), self.user))
        return Response(status=204)

    def _make(self, change: Callable[[], None]) -> None:
        """A round that merely closes can be reopened, so only one that opens the next needs confirming."""
        if not self.confirmed and self.project.rounds.filter(closed_at=None, then_open_next=True).exists():
            closing = [round for round in rounds.closed_by(self.project, change) if round.opens_next]
            changes.confirm(rounds.on_closing(closing, self.expert()), confirmed=False)
        change()


class CopiedLinks(ProjectView):
    serializer_class = RenewedSerializer

    @extend_schema(request=None)
    def post(self, request: Request, project_id: int) -> Response:
        """Renews every link that a former analyst could have copied, and mails those that an open round needs."""
        return self.reply({"renewed": [each.pk for each in invitations.renew_copied_links(self.project, self.user)]})

    def delete(self, request: Request, project_id: int) -> Response:
        """Keeps those links as they are, and clears their `link_known_to`."""
        links.keep_copied(self.project, self.user)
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
    @extend_schema(request=EraseSerializer, responses=ErasedExpertSerializer, parameters=[CONFIRM])
    def post(self, request: Request, **ids: int) -> Response:
        """Erases the expert's personal details for good. Their answers stay, under a pseudonym."""
        expert, remove_comments = self.expert(), self.valid(EraseSerializer)["remove_comments"]
        if not self.confirmed:
            comments = "are removed too." if remove_comments else "stay, unless you send `remove_comments`."
            places = erasure.mentions_after(expert, self.user, remove_comments)
            said = [*erasure.consequences(expert), f"Their comments {comments}"]
            raise changes.NeedsConfirmation([*said, *(f"The name was also typed here: {each}" for each in places)])
        places = erasure.erase(expert, self.user, remove_comments)
        return Response({**self.get_serializer(expert).data, "mentions": places})


class Split(ProjectView):
    serializer_class = SplitSerializer

    @extend_schema(parameters=[CONFIRM])
    def post(self, request: Request, project_id: int) -> Response:
        """Splits the panel at random into two groups, matched in education, experience and field."""
        return self.reply({"seed": split.split(self.project, self.user, self.valid().get("seed"), self.confirmed)})


class UploadExperts(UploadView):
    """A table with the columns name, email, group, education, experience, field and language."""

    kind = expert_list.UPLOAD


class Template(DownloadView):
    """A blank list of experts."""

    def file(self, **arguments: Any) -> HttpResponse:
        return expert_list.template()
