"""The outbox, and the absolute links that go into mail."""

import logging
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage
from django.db.models import F, Q, QuerySet
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils import timezone

from elicitation.projects import background, mail_faults
from elicitation.projects.models import Mail, Project

logger = logging.getLogger(__name__)

# Each tells whether a mail that had to wait has lost its purpose meanwhile.
OUTDATED: list[Callable[[Mail], bool]] = []

_SEND_TASK = "elicitation.projects.tasks.send_mail"
_CLAIM_LASTS = timedelta(minutes=2)
# About a day in all. The fourth outlasts the usual greylisting.
_WAITS = [timedelta(minutes=each) for each in (0.25, 1, 5, 15, 30, 60, 120, 240, 480, 480)]


def absolute(path: str, request: HttpRequest | None = None) -> str:
    if not settings.BASE_URL and request is not None:
        return request.build_absolute_uri(path)
    return (settings.BASE_URL or "http://localhost:8000") + path


def queue(
    project: Project | None, to: str, subject: str, template: str, context: dict[str, Any], reply_to: str = ""
) -> Mail:
    return queue_all([composed(project, to, subject, template, context, reply_to)])[0]


def composed(
    project: Project | None, to: str, subject: str, template: str, context: dict[str, Any], reply_to: str = ""
) -> Mail:
    return Mail(
        project=project,
        to=to,
        subject=" ".join(subject.split())[:300],  # a line break in a name must not start a new header
        body=render_to_string(template, context),
        reply_to=reply_to,
    )


def queue_all(letters: list[Mail]) -> list[Mail]:
    for mail in Mail.objects.bulk_create(letters):
        background.nudge(_SEND_TASK, mail.pk)
    return letters


def deliver(mail_id: int) -> None:
    if not _unclaimed().filter(pk=mail_id).update(claimed_at=timezone.now(), attempts=F("attempts") + 1):
        return
    if (mail := Mail.objects.filter(pk=mail_id).first()) is None:
        return
    if mail.attempts > 1 and any(is_outdated(mail) for is_outdated in OUTDATED):
        cancel(pk=mail_id)
        return
    # The body holds a personal link, so it is kept only while it may still be sent.
    outcome: dict[str, Any] = {"state": Mail.State.SENT, "error": "", "body": ""}
    try:
        EmailMessage(mail.subject, mail.body, to=[mail.to], reply_to=[mail.reply_to] if mail.reply_to else None).send()
    except Exception as error:
        cause, is_temporary = mail_faults.cause_of(error)
        if is_temporary and mail.attempts <= len(_WAITS):
            outcome = {"error": cause, "claimed_at": None, "due_at": timezone.now() + _WAITS[mail.attempts - 1]}
        else:
            outcome |= {"state": Mail.State.FAILED, "error": cause}
        fate = "is given up" if "state" in outcome else "will be tried again"
        logger.warning("Mail %s, “%s”, failed at try %s and %s. %s", mail_id, mail.subject, mail.attempts, fate, cause)
    Mail.objects.filter(pk=mail_id, state=Mail.State.QUEUED).update(**outcome)


def cancel(**which: Any) -> None:
    """For mail that has lost its link or its purpose before it could be sent."""
    cause = "It was not sent, as it was out of date before the mail server would take it."
    Mail.objects.filter(state=Mail.State.QUEUED, **which).update(state=Mail.State.FAILED, error=cause, body="")


def resend_stuck() -> None:
    for mail_id in _unclaimed().values_list("pk", flat=True)[:100]:
        background.nudge(_SEND_TASK, mail_id)


def is_stalled(after: timedelta) -> bool:
    return _unclaimed().filter(due_at__lt=timezone.now() - after).exists()


def _unclaimed() -> QuerySet[Mail]:
    lapsed = Q(claimed_at=None) | Q(claimed_at__lt=timezone.now() - _CLAIM_LASTS)
    return Mail.objects.filter(lapsed, state=Mail.State.QUEUED, due_at__lte=timezone.now())
