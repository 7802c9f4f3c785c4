"""Narrowing the conditions on offer."""

from collections.abc import Collection

from django.core.exceptions import ValidationError

from elicitation.formatting import listed
from elicitation.methods.heart import catalogue
from elicitation.methods.heart.catalogue import narrowing
from elicitation.methods.heart.models import Narrowing
from elicitation.projects import changes
from elicitation.projects.models import Project, User


def narrow(project: Project, user: User, epcs: Collection[int] | None, reason: str = "") -> None:
    """None offers them all alike again."""
    with changes.changing(project):
        own, before = catalogue.of(project), narrowing.in_force(project)
        wanted = set(own.conditions if epcs is None else epcs)
        if unknown := sorted(wanted - own.conditions.keys()):
            raise ValidationError({"epcs": f"The catalogue has no condition {listed(unknown)}."})
        if not wanted:
            raise ValidationError({"epcs": "Choose at least one condition, or offer them all."})
        held_back = sorted(own.conditions.keys() - wanted)
        if held_back and not reason:
            raise ValidationError({"reason": "Say why these come first. The report gives the reason."})
        after = Narrowing(project=project, held_back=held_back, reason=reason if held_back else "")
        if (after.held_back, after.reason) != (before.held_back, before.reason):
            after.save()
            old, new = (
                {"conditions": narrowing.on_offer(each, own) if each.held_back else "all", "reason": each.reason}
                for each in (before, after)
            )
            changes.log(project, user, "changed the", after, before=old, after=new)
