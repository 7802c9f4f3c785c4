"""Celery tasks. The tasks of a job, in the analyst's sense, are in `tree` and `tree_edits`."""

import logging
from pathlib import Path

from celery import shared_task
from django.conf import settings
from django.db import connection

from elicitation.projects import background, mail
from elicitation.projects.work import doing, queue

logger = logging.getLogger(__name__)


@shared_task
def send_mail(mail_id: int) -> None:
    mail.deliver(mail_id)


@shared_task
def do_job(job_id: str) -> None:
    if job := doing.do_if_due(job_id, in_worker=True):
        for nudge in background.AFTER_A_JOB:  # first, so that jobs and runs take the lane by turns
            nudge()
        queue.nudge_waiting(after_user=job.user_id)


@shared_task
def sweep() -> None:
    for look_for_work in (*background.SWEEPS, _beat_heart):
        try:
            look_for_work()
        except Exception as error:
            logger.warning("A sweep failed and will be repeated: %s", error)
    # This runs outside any task, where nothing else would replace a broken connection.
    connection.close()


def _beat_heart() -> None:
    if settings.HEARTBEAT_FILE:
        Path(settings.HEARTBEAT_FILE).touch()
