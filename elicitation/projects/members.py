"""A project's analysts and viewers, and what ends with their role."""

from django.core.exceptions import ValidationError
from django.dispatch import Signal

from elicitation.projects import changes, invitations
from elicitation.projects.models import Member, Project, Role, User, new_key

# Sent with `member`, inside the transaction. A receiver may return a sentence on what they could have copied.
analyst_left = Signal()


def add(project: Project, user: User | None, username: str, role: str) -> Member:
    newcomer = User.objects.filter(username=username).first() or User.objects.filter(username__iexact=username).first()
    if newcomer is None:
        raise ValidationError({"username": f"No account is called “{username}”. Invite them by email address instead."})
    if not newcomer.is_active:
        raise ValidationError({"username": f"{newcomer.username} has been shut out of this site."})
    with changes.locked(project):
        member, is_new = Member.objects.get_or_create(project=project, user=newcomer, defaults={"role": role})
        if not is_new:
            raise ValidationError({"username": f"{newcomer.username} is already in this project."})
        changes.log(project, user, f"added the {role}", member)
    return member


def change_role(member: Member, user: User | None, role: str) -> list[str]:
    """Says what else has followed, or should."""
    with changes.locked(member.project):
        member.refresh_from_db()
        notes = []
        if member.can_edit and role != Role.ANALYST:
            _keep_an_analyst(member)
            notes = _end_role(member, user)
        changes.update(member.project, user, "changed the role of", member, {"role": role})
    return notes


def remove(member: Member, user: User) -> list[str]:
    """Says what else has followed, or should."""
    with changes.locked(member.project):
        if member.can_edit:
            _keep_an_analyst(member)
        return remove_even_if_last(member, user, "removed the member")


def remove_even_if_last(member: Member, user: User | None, action: str) -> list[str]:
    with changes.locked(member.project):
        notes = _end_role(member, user)
        changes.log(member.project, user, action, member)
        member.delete()
    return notes


def _end_role(member: Member, user: User | None) -> list[str]:
    notes = invitations.end_with_role(member, user)
    if member.can_edit:
        Member.objects.filter(pk=member.pk).update(key=new_key())
        notes += [note for _, note in analyst_left.send(Member, member=member) if note]
    return notes


def _keep_an_analyst(leaving: Member) -> None:
    if not leaving.project.members.filter(role=Role.ANALYST).exclude(pk=leaving.pk).exists():
        raise ValidationError("A project needs at least one analyst. Make someone else an analyst first.")
