"""Invitations to join a project. A link works only while the analyst who was given it still is one."""

from datetime import timedelta

from django.conf import settings
from django.core import signing
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone

from elicitation.projects import changes, mail
from elicitation.projects.models import Invitation, Member, Project, Role, User

LASTS = timedelta(days=14)


def invite(project: Project, user: User, email: str, role: str) -> Invitation:
    """An address is always invited, never matched to an account: nobody has proved that they own theirs."""
    validate_email(email)
    if User.objects.filter(email__iexact=email, is_active=False).exists():
        raise ValidationError("The account with this address has been shut out of this site.")
    with changes.locked(project):
        # Looked up under the lock, as they may have been removed since the request began.
        sender = project.members.filter(user=user, role=Role.ANALYST).first()
        if sender is None:
            raise ValidationError("Only the project's analysts can invite.")
        _end(project.invitations.filter(email__iexact=email))
        invitation = Invitation.objects.create(project=project, email=email, role=role, created_by=user)
        if settings.MAIL_ENABLED:
            context = {"invitation": invitation, "sender": user, "link": link_of(invitation, sender)}
            subject = f"Join “{project.name}” on HRA Panel"
            invitation.mail = mail.queue(project, email, subject, "projects/invitation.txt", context, user.email)
            invitation.save()
        changes.log(project, user, f"invited the {role}", invitation)
    return invitation


def withdraw(invitation: Invitation, user: User | None) -> None:
    with changes.locked(invitation.project):
        changes.log(invitation.project, user, "withdrew the invitation of", invitation)
        _end(Invitation.objects.filter(pk=invitation.pk))


def end_with_role(member: Member, user: User | None) -> list[str]:
    """Withdraws those that they made, and any to their own address. Says whom that concerns."""
    pending, notes = member.project.invitations, []
    for each in pending.filter(Q(created_by=member.user) | Q(email__iexact=member.user.email)):
        withdraw(each, user)
        notes.append(f"The invitation of {each.email} is withdrawn. Invite them again if they are still wanted.")
    if member.can_edit:
        # A link of the older kind is the same for every analyst, so this one may have a copy.
        for each in pending.filter(takes_old_link=True):
            notes.append(f"The link that {each.email} was sent no longer works. Send them the one under Settings.")
        pending.update(takes_old_link=False)
    return notes


def link_of(invitation: Invitation, analyst: Member, request: HttpRequest | None = None) -> str:
    return mail.absolute(reverse("join", args=[_signer().sign(f"{invitation.key}.{analyst.key}")]), request)


def opened_by(token: str) -> Invitation | None:
    try:
        key, _, analyst_key = _signer().unsign(token).partition(".")
    except signing.BadSignature:
        return None
    live = Invitation.objects.filter(created_at__gt=timezone.now() - LASTS, project__deleted_at=None)
    if analyst_key:
        live = live.filter(key=key, project__members__key=analyst_key, project__members__role=Role.ANALYST)
    else:
        live = live.filter(pk=key, takes_old_link=True)
    return live.select_related("project").first()


def accept(token: str, project: Project, user: User) -> None:
    with changes.locked(project):
        if (invitation := opened_by(token)) is None:
            raise ValidationError("This invitation has just been used or withdrawn.")
        _end(Invitation.objects.filter(pk=invitation.pk))
        member, _ = Member.objects.get_or_create(project=project, user=user, defaults={"role": invitation.role})
        if invitation.role == Role.ANALYST:
            Member.objects.filter(pk=member.pk).update(role=Role.ANALYST)
        changes.log(project, user, f"joined as {invitation.role}")


def _end(invitations: QuerySet[Invitation]) -> None:
    mail.cancel(pk__in=list(invitations.values_list("mail_id", flat=True)))
    invitations.delete()


def _signer() -> signing.Signer:
    return signing.Signer(salt="invitation")
