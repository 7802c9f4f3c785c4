"""Shutting someone out of the whole site."""

from django.db import transaction
from django.db.models import QuerySet

from elicitation.projects import invitations, mail, members
from elicitation.projects.models import Activity, Invitation, Project, Role, User

_ACTION = "shut out"


@transaction.atomic
def shut_out(user: User) -> list[tuple[Project, str]]:
    """Ends their password, sessions, tokens, invitations and roles. The account stays, so that logs keep its name."""
    user.is_active = False
    user.set_unusable_password()
    user.save()
    user.tokens.all().delete()
    notes = []
    for member in user.memberships.select_related("project").order_by("project_id"):
        own = [f"No longer {'an' if member.can_edit else 'a'} {member.role}."]
        notes += [(member.project, note) for note in own + members.remove_even_if_last(member, None, _ACTION)]
    if user.email:
        mail.cancel(to__iexact=user.email)
        for invitation in Invitation.objects.filter(email__iexact=user.email).select_related("project"):
            invitations.withdraw(invitation, None)
            notes.append((invitation.project, "Their invitation is withdrawn."))
    return notes


def former_projects(user: User) -> QuerySet[Project]:
    left = Activity.objects.filter(action=_ACTION, subject=user.username, username="")
    return Project.with_deleted.filter(pk__in=left.values("project_id")).order_by("pk")


def left_without_analyst(user: User) -> QuerySet[Project]:
    return former_projects(user).exclude(members__role=Role.ANALYST)


def hand_over(project: Project, heir: User) -> None:
    if member := project.members.filter(user=heir).first():
        members.change_role(member, None, Role.ANALYST)
    else:
        members.add(project, None, heir.username, Role.ANALYST)
