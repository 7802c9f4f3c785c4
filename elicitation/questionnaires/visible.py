"""The stages, rounds and answers that a member may see."""

from django.db.models import QuerySet

from elicitation.projects.models import Member
from elicitation.projects.registry import hidden_from
from elicitation.questionnaires import registry
from elicitation.questionnaires.models import Answer, Round

ONLY_FOR_ANALYSTS = "These answers are used to score the experts, so only analysts can read them."


def stages(member: Member) -> list[registry.Stage]:
    return [stage for stage in registry.stages_of(member.project) if stage.method not in hidden_from(member)]


def rounds(member: Member) -> QuerySet[Round]:
    return member.project.rounds.exclude(method__in=hidden_from(member))


def answers(member: Member) -> QuerySet[Answer]:
    """A viewer sees only what was submitted or uploaded."""
    every = Answer.objects.filter(expert__project=member.project)
    if member.can_edit:
        return every
    hidden = [*registry.kinds_of(hidden_from(member)), *kinds_kept_from(member)]
    return every.filter(counted__isnull=False).exclude(kind__in=hidden)


def kinds_kept_from(member: Member) -> list[str]:
    """Those whose answers are for analysts, though the member may see their rounds and results."""
    return [] if member.can_edit else [name for name, kind in registry.KINDS.items() if kind.analysts_only]
