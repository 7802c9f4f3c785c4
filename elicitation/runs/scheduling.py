"""Marking results as due, and sharing the work among any number of workers."""

import logging
import uuid
from contextlib import AbstractContextManager
from datetime import timedelta
from functools import partial
from typing import Any

from django.db import connection
from django.db.models import Case, F, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.functions import Coalesce
from django.utils import timezone

from elicitation import VERSION
from elicitation.projects import background, changes
from elicitation.projects.models import Project
from elicitation.projects.work import claims, sizes
from elicitation.runs.models import Run, Schedule

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 3
_CLAIM_LASTS = timedelta(seconds=20)
_LARGE_ABOVE_SECONDS = 4
_CALCULATE_TASK = "elicitation.runs.tasks.calculate"


def mark_due(project: Project, **kwargs: Any) -> None:
    """Called inside the change's own transaction, so a change and its mark cannot part."""
    Schedule.objects.get_or_create(project=project)
    since = Coalesce(F("due_since"), Value(timezone.now()))
    Schedule.objects.filter(project=project).update(wanted=F("wanted") + 1, due_since=since, attempts=0, error="")
    nudge(project.pk)


def nudge(project_id: int) -> None:
    background.nudge(_CALCULATE_TASK, project_id)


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


def holding(token: uuid.UUID, in_worker: bool = False) -> AbstractContextManager[None]:
    def renew() -> None:
        claims.update(Schedule.objects.filter(claim=token), claimed_until=timezone.now() + _CLAIM_LASTS)

    return claims.holding(renew, _CLAIM_LASTS.total_seconds() / 4, partial(_give_up, token), in_worker)


def _give_up(token: uuid.UUID, limit: float) -> None:
    logger.error("A calculation passed its time limit of %s s, and is given up", limit)
    # The same inputs would take as long again. A change made meanwhile has set the count to 0, and gets its own try.
    attempts = Case(When(attempts=0, then=0), default=MAX_ATTEMPTS)
    given_up = {"claim": None, "claimed_until": None, "seconds": limit, "error": claims.past_limit(limit)}
    claims.update(Schedule.objects.filter(claim=token), attempts=attempts, **given_up)


def drop_claim(project: Project) -> None:
    """The calculation under way will store nothing."""
    Schedule.objects.filter(project=project).update(claim=None, claimed_until=None)


def is_large(schedule: Schedule) -> bool:
    return schedule.seconds > _LARGE_ABOVE_SECONDS or sizes.is_large(schedule.project)


def under_way() -> int:
    return Schedule.objects.filter(claimed_until__gt=timezone.now()).count()


def nudge_overdue() -> None:
    for project_id in claimable().order_by("due_since").values_list("pk", flat=True)[:50]:
        nudge(project_id)
