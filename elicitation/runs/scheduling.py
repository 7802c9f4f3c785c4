"""Marking results as due, and sharing the work among any number of workers."""

import faulthandler
import logging
import os
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import Error, connection
from django.db.models import Case, F, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.functions import Coalesce
from django.utils import timezone

from elicitation import VERSION
from elicitation.projects import background, changes
from elicitation.projects.models import Project
from elicitation.runs.models import Run, Schedule

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 3
_CLAIM_LASTS = timedelta(seconds=20)
_GRACE_SECONDS = 45  # longer than a wait for SQLite's lock
_STDERR = 2  # Celery replaces sys.stderr
_CALCULATE_TASK = "elicitation.runs.tasks.calculate"


def mark_due(project: Project, **kwargs: Any) -> None:
    """Called inside the change's own transaction, so a change and its mark cannot part."""
    Schedule.objects.get_or_create(project=project)
    since = Coalesce(F("due_since"), Value(timezone.now()))
    Schedule.objects.filter(project=project).update(wanted=F("wanted") + 1, due_since=since, attempts=0, error="")
    background.nudge(_CALCULATE_TASK, project.pk)


def mark_due_after_upgrade(**kwargs: Any) -> None:
    """Results that another version calculated may lack today's corrections, so they must not pass for current."""
    if Run._meta.db_table not in connection.introspection.table_names():
        return
    latest = Run.objects.filter(project=OuterRef("project"), imported=False).values("program_version")[:1]
    outdated = Schedule.objects.annotate(version=Subquery(latest)).filter(~Q(version=VERSION), version__isnull=False)
    outdated.update(wanted=F("wanted") + 1, due_since=timezone.now(), attempts=0, error="")


def recalculate(project: Project) -> None:
    with changes.locked(project):
        mark_due(project)


def claimable() -> QuerySet[Schedule]:
    free = Q(claimed_until=None) | Q(claimed_until__lt=timezone.now())
    return Schedule.objects.filter(free, due_since__isnull=False, attempts__lt=MAX_ATTEMPTS)


def claim(project_id: int) -> uuid.UUID | None:
    """Of several workers told about one project, the update lets exactly one through."""
    token = uuid.uuid4()
    until = timezone.now() + _CLAIM_LASTS
    won = claimable().filter(pk=project_id).update(claim=token, claimed_until=until, attempts=F("attempts") + 1)
    return token if won else None


@contextmanager
def holding(token: uuid.UUID, in_worker: bool = False) -> Iterator[None]:
    """Renews the claim during a long calculation, so that it can lapse soon after a worker dies.

    At the time limit it gives the claim up. A worker's process then ends, as nothing else stops a thread for sure;
    `serve` and Celery's pool each start another.
    """
    done, limit = threading.Event(), settings.CALCULATION_SECONDS
    deadline = time.monotonic() + limit

    def watch() -> None:
        while not done.wait(min(_CLAIM_LASTS.total_seconds() / 4, deadline - time.monotonic())):
            if time.monotonic() < deadline:
                _update(token, claimed_until=timezone.now() + _CLAIM_LASTS)
                continue
            _give_up(token, limit)
            if in_worker and not done.is_set():
                os._exit(1)
            return

    threading.Thread(target=watch, daemon=True).start()
    if in_worker:
        # This timer runs even while compiled code keeps every Python thread waiting.
        faulthandler.dump_traceback_later(limit + _GRACE_SECONDS, exit=True, file=_STDERR)
    try:
        yield
    finally:
        done.set()
        if in_worker:
            faulthandler.cancel_dump_traceback_later()


def _give_up(token: uuid.UUID, limit: float) -> None:
    cause = (
        f"It was stopped at this site's time limit of {limit:,g} s. Split the study, or ask whoever runs the site to "
        "raise HRA_CALCULATION_SECONDS."
    )
    logger.error("A calculation passed its time limit of %s s, and is given up", limit)
    # The same inputs would take as long again. A change made meanwhile has set the count to 0, and gets its own try.
    attempts = Case(When(attempts=0, then=0), default=MAX_ATTEMPTS)
    _update(token, claim=None, claimed_until=None, attempts=attempts, error=cause)


def _update(token: uuid.UUID, **values: Any) -> None:
    try:
        Schedule.objects.filter(claim=token).update(**values)
    except Error as error:
        logger.warning("Could not update a claim: %s", error)
    connection.close()


def nudge_overdue() -> None:
    for project_id in claimable().order_by("due_since").values_list("pk", flat=True)[:50]:
        background.nudge(_CALCULATE_TASK, project_id)
