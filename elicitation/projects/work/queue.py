"""Jobs that wait for a worker, and files that are kept."""

import hashlib
from datetime import timedelta

from django.db import IntegrityError, transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from elicitation import VERSION
from elicitation.projects import background
from elicitation.projects.models import ApiToken, Job, Member, Project
from elicitation.projects.work import gate, pieces, requests
from elicitation.projects.work.gate import HandedOver, Visit

_MOST_OF_AN_ACCOUNT = 10  # not finished
_REPLY_LASTS, _FILE_LASTS = timedelta(days=1), timedelta(days=7)
_RECEIVING_LASTS = timedelta(minutes=10)
_TASK = "elicitation.projects.tasks.do_job"


def key_of(works_key: str, rights: str) -> str:
    return works_key and hashlib.sha256(f"{VERSION} {rights} {works_key}".encode()).hexdigest()


def rights_in(project_id: int | None, user_id: int | None) -> str | None:
    """Empty for work outside any project, and None for one who has no access."""
    if project_id is None:
        return ""
    members = Member.objects.select_related("project").filter(project_id=project_id, project__deleted_at=None)
    return gate.rights_of(member) if (member := members.filter(user_id=user_id or 0).first()) else None


def job_for(visit: Visit, handed: HandedOver) -> Job:
    """The one that has made this file or is making it, or else a new one."""
    request, work = visit.request, handed.work
    rights = rights_in(work.project.pk if work.project else None, request.user.pk) or ""
    key = key_of(handed.key, rights)
    same = Job.objects.filter(project=work.project, key=key).exclude(key="")
    if found := same.first():
        return found
    visit.take_place()
    if Job.objects.filter(user_id=request.user.pk or 0, finished_at=None).count() >= _MOST_OF_AN_ACCOUNT:
        raise gate.Busy(gate.YOURS_UNDER_WAY)
    described, body = requests.packed(request, visit.body)
    token, has_body = getattr(request, "auth", None), bool(body.tell())
    job = Job(
        user_id=request.user.pk or 0,
        token=token if isinstance(token, ApiToken) else None,
        project=work.project,
        rights=rights,
        label=work.label[:300],
        is_large=work.is_large,
        is_shared=bool(key),
        key=key,
        request=described,
        due_since=None if has_body else timezone.now(),
    )
    with body:
        try:
            with transaction.atomic():
                job.save(force_insert=True)
        except IntegrityError:
            return job_for(visit, handed) if key and same.exists() else job  # the other's, or one that is gone
        if has_body:
            job.request["pieces"], job.due_since = pieces.store(job, pieces.REQUEST, body), timezone.now()
            Job.objects.filter(pk=job.pk).update(request=job.request, due_since=job.due_since)
    background.nudge(_TASK, str(job.pk))
    return job


def claimable() -> QuerySet[Job]:
    free = Q(claimed_until=None) | Q(claimed_until__lt=timezone.now())
    return Job.objects.filter(free, due_since__isnull=False)


def under_way() -> int:
    return Job.objects.filter(claimed_until__gt=timezone.now()).count()


def is_stalled(after: timedelta) -> bool:
    since = timezone.now() - after
    return claimable().filter(due_since__lt=since).exclude(seen_at__gt=since).exists()


def nudge_waiting(after_user: int | None = None) -> None:
    """Oldest first, but the account that has just had its turn comes last."""
    waiting = claimable().order_by("due_since").values_list("pk", "user_id")[:50]
    for pk, _ in sorted(waiting, key=lambda job: job[1] == after_user):
        background.nudge(_TASK, str(pk))


def discard_all(project: Project) -> None:
    """With those under way, which can then store nothing."""
    project.jobs.all().delete()


def discard_old() -> None:
    now = timezone.now()
    old = Job.objects.filter(
        Q(key="", finished_at__lt=now - _REPLY_LASTS)
        | Q(created_at__lt=now - _FILE_LASTS)
        | Q(due_since=None, finished_at=None, created_at__lt=now - _RECEIVING_LASTS)
    )
    for pk in list(old.values_list("pk", flat=True)[:5]):
        Job.objects.filter(pk=pk).delete()
