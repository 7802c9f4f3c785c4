"""A worker's part in a job: claim it, run its view, keep the reply."""

import logging
import time
import uuid
from contextlib import closing
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from elicitation.projects import changes, progress
from elicitation.projects.models import Job
from elicitation.projects.work import claims, gate, lanes, queue, replies, requests

logger = logging.getLogger(__name__)

_MAX_ATTEMPTS = 3
_CLAIM_LASTS = timedelta(seconds=20)
_STORED = "Its changes were stored, whole, so do not repeat it."
_NOT_STORED = "Nothing was changed."


class _Refused(Exception):
    """With the cause, for the user."""


def do_if_due(job_id: uuid.UUID | str, in_worker: bool = False) -> Job | None:
    """Gives the job if it was done here, however it ended."""
    due = queue.claimable().filter(pk=job_id)
    if (job := due.first()) is None:
        return None
    with lanes.entering(f"account-{job.user_id}", job.is_large) as has_lane:
        if not has_lane:
            if in_worker:
                due.update(seen_at=timezone.now())
            return None
        claim = uuid.uuid4()
        if not due.update(claim=claim, claimed_until=timezone.now() + _CLAIM_LASTS, attempts=F("attempts") + 1):
            return None
        claimed = Job.objects.filter(pk=job_id, claim=claim)
        try:
            _do(claimed, in_worker)
        except _Refused as refusal:
            claimed.update(**_failed(str(refusal)))
        except Exception:
            if claimed.exists():  # or it was discarded under our hands
                logger.exception("The job %s failed", job_id)
                claimed.update(**_failed("It met an error, which is in the site's log."))
        job.pieces.filter(job__finished_at__isnull=False, job__reply__isnull=True).delete()
    return job


def note_change(**kwargs: Any) -> None:
    """In the change's own transaction, so that no job stores twice, or once it is discarded."""
    if (visit := gate.current()) and isinstance(visit.request, requests.Replayed):
        job = visit.request.job
        if not Job.objects.filter(pk=job.pk, claim=job.claim).update(has_stored=True):
            raise _Refused("It was taken from this worker.")


def cancel(job: Job) -> bool:
    """False if it has stored its changes. One that is under way runs on, and can store nothing."""
    with transaction.atomic():
        if not Job.objects.filter(pk=job.pk, has_stored=False).update(claim=None):
            return False
        job.delete()
    return True


def outcome_of(job: Job) -> str:
    """Of one that failed."""
    return f"{job.error} {_STORED if job.has_stored else _NOT_STORED}"


def _do(claimed: QuerySet[Job], in_worker: bool) -> None:
    job = claimed.select_related("user", "token", "project").get()
    if job.has_stored or job.attempts > _MAX_ATTEMPTS:
        raise _Refused("The worker stopped before it could answer.")
    _require_same_rights(job)
    count_before = changes.count_so_far(job.project) if job.project else None
    told, renewed = "", time.monotonic()

    def renew() -> None:
        nonlocal told, renewed
        if job.step != told or time.monotonic() - renewed > _CLAIM_LASTS.total_seconds() / 4:
            told, renewed = job.step, time.monotonic()
            claims.update(claimed, step=told[:200], claimed_until=timezone.now() + _CLAIM_LASTS)

    def give_up(limit: float) -> None:
        logger.error("A job passed its time limit of %s s, and is given up", limit)
        claims.update(claimed, **_failed(claims.past_limit(limit)))

    request = requests.Replayed(job)
    with (
        claims.holding(renew, 1, give_up, in_worker),
        closing(request),
        request.body_file,
        progress.reporting_to(lambda step: setattr(job, "step", step)),
        gate.visiting(request, is_job=True) as visit,
    ):
        reply = replies.store(job, str(job.claim), request.answer()) | {"messages": request.unshown_messages()}
    if job.is_shared:
        _require_same_rights(job)  # others will get this file on the strength of them
    work = visit.work
    is_kept = reply["status"] == 200 and work is not None and _still_holds(job, work)
    as_of = count_before if work and work.goes_out_of_date else None
    if claimed.update(**_ended(), reply=reply, key=job.key if is_kept else "", change_count=as_of):
        job.pieces.exclude(part=reply["part"]).delete()
        if is_kept:
            same_name = Job.objects.filter(project=job.project, label=job.label, rights=job.rights, watchers=None)
            same_name.filter(finished_at__lt=job.created_at).exclude(key="").delete()


def _require_same_rights(job: Job) -> None:
    if not job.user.is_active or queue.rights_in(job.project_id, job.user_id) != job.rights:
        raise _Refused("The rights of the account that asked for it have changed. Ask for it again.")


def _still_holds(job: Job, work: gate.Work) -> bool:
    """A file that was made while its sources changed goes to those who wait for it, and to nobody later."""
    try:
        return work.key is not None and queue.key_of(work.key(), job.rights) == job.key
    except changes.Outdated:
        return False


def _ended() -> dict[str, Any]:
    return {"due_since": None, "claim": None, "claimed_until": None, "finished_at": timezone.now()}


def _failed(cause: str) -> dict[str, Any]:
    return _ended() | {"key": "", "error": cause}
