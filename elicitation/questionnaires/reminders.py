"""A round with a date reminds its late experts by itself, if asked to."""

from datetime import timedelta

from django.conf import settings
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from elicitation.projects import changes
from elicitation.questionnaires import invitations
from elicitation.questionnaires.models import Round

_MOST = 3
_APART = timedelta(days=3)


def send_due() -> None:
    for round in _due().select_related("project") if settings.MAIL_ENABLED else ():
        if round.method not in round.project.methods:
            continue
        with changes.locked(round.project):
            # Every worker sweeps, and only one wins this.
            if _due().filter(pk=round.pk).update(reminders=F("reminders") + 1, reminded_on=timezone.localdate()):
                invitations.send(round, None)


def _due() -> QuerySet[Round]:
    today = timezone.localdate()
    late = Round.objects.filter(remind_late=True, closed_at=None, due_on__lt=today, project__deleted_at=None)
    return late.filter(Q(reminded_on=None) | Q(reminded_on__lte=today - _APART), reminders__lt=_MOST)
