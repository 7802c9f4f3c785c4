from dataclasses import asdict
from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from elicitation.projects import invitations, lifecycle, members, registry, summaries, tokens
from elicitation.projects.api.base import CONFIRM, Listing, ProjectView, Strict, View
from elicitation.projects.api.typed_schema import TypedField
from elicitation.projects.models import Activity, ApiToken, Invitation, Member, Project


class ProjectSerializer(Strict, serializers.ModelSerializer):
    methods = serializers.ListField(child=serializers.CharField(), required=False, allow_empty=False)

    class Meta:
        model = Project
        fields = ["id", "name", "description", "caveat", *Project.TEXTS, "methods", "anonymous", "created_at"]
        read_only_fields = ["created_at"]

    def to_internal_value(self, data: Any) -> Any:
        """A client may send back a project from the list."""
        own = {name: value for name, value in data.items() if name != "summary"} if type(data) is dict else data
        return super().to_internal_value(own)

    def validate_methods(self, names: list[str]) -> list[str]:
        if set(names) - set(registry.METHODS):
            raise serializers.ValidationError(f"Choose from: {', '.join(registry.METHODS)}.")
        return list(dict.fromkeys(names))


class ProjectSummarySerializer(serializers.Serializer):
    """How the project stands. A part is null where the project has nothing of its kind."""

    def get_fields(self) -> dict[str, serializers.Field]:
        return {part.key: TypedField(part.shape, type(None)) for part in registry.SUMMARIES}


class ListedProjectSerializer(ProjectSerializer):
    summary = ProjectSummarySerializer(read_only=True)

    class Meta(ProjectSerializer.Meta):
        fields = [*ProjectSerializer.Meta.fields, "summary"]


class MemberSerializer(Strict, serializers.ModelSerializer):
    username = serializers.CharField(source="user.username")

    class Meta:
        model = Member
        fields = ["id", "username", "role"]


class RoleSerializer(Strict, serializers.ModelSerializer):
    class Meta:
        model = Member
        fields = ["role"]


class InvitationSerializer(Strict, serializers.ModelSerializer):
    link = serializers.SerializerMethodField()
    mail_state = serializers.CharField(source="mail.state", read_only=True, allow_null=True)
    mail_error = serializers.CharField(source="mail.error", read_only=True, allow_null=True)

    class Meta:
        model = Invitation
        fields = ["id", "email", "role", "link", "mail_state", "mail_error"]

    def get_link(self, invitation: Invitation) -> str | None:
        request = self.context["request"]
        return None if request.auth.read_only else invitations.link_of(invitation, self.context["view"].member, request)


class ActivitySerializer(serializers.ModelSerializer):
    user = serializers.CharField(source="username", allow_blank=True)

    class Meta:
        model = Activity
        fields = ["id", "at", "user", "action", "subject", "before", "after"]


class StepSerializer(serializers.Serializer):
    method = serializers.CharField()
    name = serializers.CharField()
    done = serializers.BooleanField()
    detail = serializers.CharField()


class TokenSerializer(Strict, serializers.ModelSerializer):
    class Meta:
        model = ApiToken
        fields = ["id", "name", "prefix", "read_only", "created_at", "last_used_at"]
        read_only_fields = ["prefix", "created_at", "last_used_at"]


class NewTokenSerializer(TokenSerializer):
    key = serializers.CharField(read_only=True, help_text="Shown only this once.")

    class Meta(TokenSerializer.Meta):
        fields = [*TokenSerializer.Meta.fields, "key"]


class Projects(Listing):
    serializer_class = ProjectSerializer

    def items(self) -> Any:
        return Project.objects.filter(members__user=self.user).order_by("pk")

    @extend_schema(responses=ListedProjectSerializer(many=True))
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Your projects, each with a `summary` of how it stands."""
        projects = self.paginate_queryset(self.items()) or []
        columns = summaries.columns(list(self.user.memberships.filter(project__in=projects).select_related("project")))
        for project in projects:
            project.summary = {each.part.key: each.by_project.get(project.pk) for each in columns}
        return self.get_paginated_response(ListedProjectSerializer(projects, many=True).data)

    @extend_schema(responses={201: ProjectSerializer})
    def post(self, request: Request) -> Response:
        return self.reply(lifecycle.create(self.user, **self.valid()), 201)


class OneProject(ProjectView):
    serializer_class = ProjectSerializer

    def get(self, request: Request, project_id: int) -> Response:
        return self.reply(self.project)

    def patch(self, request: Request, project_id: int) -> Response:
        lifecycle.change(self.project, self.user, self.valid())
        return self.reply(self.project)

    def delete(self, request: Request, project_id: int) -> Response:
        """Closes the project. `restore/` brings it back."""
        lifecycle.delete(self.project, self.user, confirmed=True)
        return Response(status=204)


class RestoreProject(View):
    serializer_class = ProjectSerializer

    @extend_schema(request=None)
    def post(self, request: Request, project_id: int) -> Response:
        project = get_object_or_404(lifecycle.deleted_projects(self.user), pk=project_id)
        lifecycle.restore(project, self.user)
        return self.reply(project)


class PurgeProject(View):
    @extend_schema(request=None, responses={204: None}, parameters=[CONFIRM])
    def post(self, request: Request, project_id: int) -> Response:
        """Erases a deleted project for good."""
        lifecycle.purge(get_object_or_404(lifecycle.deleted_projects(self.user), pk=project_id), self.confirmed)
        return Response(status=204)


class Steps(ProjectView, Listing):
    """The study's checklist. A method's first step that is not done is its next step."""

    serializer_class = StepSerializer
    analysts_only = True

    def items(self) -> Any:
        methods = registry.methods_of(self.project)
        return [asdict(step) | {"method": method.name} for method in methods for step in method.checklist(self.project)]


class Members(ProjectView, Listing):
    serializer_class = MemberSerializer
    analysts_only = True

    def items(self) -> Any:
        return self.project.members.select_related("user")

    @extend_schema(responses={201: MemberSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        values = self.valid()
        return self.reply(members.add(self.project, self.user, values["user"]["username"], values["role"]), 201)


class OneMember(ProjectView):
    serializer_class = MemberSerializer

    @extend_schema(request=RoleSerializer)
    def patch(self, request: Request, project_id: int, member_id: int) -> Response:
        member = get_object_or_404(self.project.members, pk=member_id)
        members.change_role(member, self.user, self.valid(RoleSerializer).get("role", member.role))
        return self.reply(member)

    def delete(self, request: Request, project_id: int, member_id: int) -> Response:
        members.remove(get_object_or_404(self.project.members, pk=member_id), self.user)
        return Response(status=204)


class Invitations(ProjectView, Listing):
    serializer_class = InvitationSerializer
    analysts_only = True

    def items(self) -> Any:
        return self.project.invitations.select_related("mail")

    @extend_schema(responses={201: InvitationSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        return self.reply(invitations.invite(self.project, self.user, **self.valid()), 201)


class OneInvitation(ProjectView):
    serializer_class = InvitationSerializer

    def delete(self, request: Request, project_id: int, invitation_id: int) -> Response:
        invitations.withdraw(get_object_or_404(self.project.invitations, pk=invitation_id), self.user)
        return Response(status=204)


class ActivityLog(ProjectView, Listing):
    serializer_class = ActivitySerializer
    analysts_only = True

    def items(self) -> Any:
        return self.project.activity.all()


class Tokens(Listing):
    serializer_class = TokenSerializer

    def items(self) -> Any:
        return self.user.tokens.order_by("pk")

    @extend_schema(responses={201: NewTokenSerializer})
    def post(self, request: Request) -> Response:
        token, key = tokens.issue(self.user, **self.valid())
        return Response({**self.get_serializer(token).data, "key": key}, 201)


class OneToken(View):
    serializer_class = TokenSerializer

    def delete(self, request: Request, token_id: int) -> Response:
        get_object_or_404(self.user.tokens, pk=token_id).delete()
        return Response(status=204)
