"""Holding a whole round with made-up answers, for the examples."""

from collections.abc import Callable

from django.utils import timezone

from elicitation.projects.models import Project, User
from elicitation.questionnaires import answering, registry, rounds
from elicitation.questionnaires.models import Answer, Welcome
from elicitation.typed import Json

_LEFT_TO_TRY = 5
_WELCOME = {
    "asker": "A simulated safety team",
    "purpose": "This welcome is simulated, like the panel. It shows what an expert sees.",
    "contact_name": "Nobody, as the study is simulated",
}


def hold_round(
    project: Project, user: User, stage: str, make_up: Callable[[Answer], Json], leave_one_open: bool = False
) -> None:
    """With `leave_one_open`, the last expert's last few questions stay unanswered, and so the round stays open."""
    Welcome.objects.get_or_create(project=project, defaults=_WELCOME)
    round, kinds, now = (
        rounds.open_round(project, user, stage, send_mail=False),
        registry.Kinds(project),
        timezone.now(),
    )
    questionnaires = list(round.questionnaires.all())
    for questionnaire in questionnaires:
        is_left_open = leave_one_open and questionnaire == questionnaires[-1]
        answers = list(questionnaire.answers.all())
        for answer in answers[: -_LEFT_TO_TRY if is_left_open else None]:
            value = kinds[answer.kind].clean(answer.question, make_up(answer))
            Answer.objects.filter(pk=answer.pk).update(value=value, complete=True, version=1, saved_at=now)
        if not is_left_open:
            answering.submit(questionnaire)
