"""The page that shows a job's progress. It can be left, and come back to."""

import uuid

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from elicitation.projects import access, navigation
from elicitation.projects.models import Job, Piece
from elicitation.projects.pages import page, url_of, user_of
from elicitation.projects.work import doing, replies, waiting
from elicitation.projects.work.requests import PARAMETER


@login_required
@never_cache
def progress(request: HttpRequest, job_id: uuid.UUID) -> HttpResponseBase:
    job, is_poll = waiting.own(request, job_id), "HX-Request" in request.headers
    job = job and waiting.wait_for(job, 0)
    leads_on = job is None or (job.reply and not job.is_file)
    if leads_on and is_poll:
        return HttpResponseClientRefresh()
    if job is None:
        messages.warning(request, waiting.DISCARDED)
        return redirect("projects")
    if leads_on:
        return _lead_on(request, job)
    if job.error:
        job.watchers.remove(user_of(request))
    member = access.member_of(user_of(request), job.project_id, edit=False) if job.project_id else None
    return page(
        request,
        "projects/job.html",
        frame="project.html" if member else "base.html",
        member=member,
        project=member and member.project,
        navigation=member and navigation.around(member, ""),
        job=job,
        has_started=bool(job.claimed_until and job.claimed_until > timezone.now()),
        seconds=int((timezone.now() - job.created_at).total_seconds()),
        failure=job.error and doing.outcome_of(job),
        is_poll=is_poll,
    )


@login_required
def file(request: HttpRequest, job_id: uuid.UUID) -> HttpResponseBase:
    job = waiting.own(request, job_id)
    if not (job and job.is_file):
        return redirect("job", job_id)
    job.watchers.remove(user_of(request))
    try:
        return replies.given(job, request)
    except Piece.DoesNotExist:
        return redirect("job", job_id)


@login_required
@require_POST
def cancel(request: HttpRequest, job_id: uuid.UUID) -> HttpResponse:
    """Work that has stored its changes cannot be taken back, and a file is still made for whoever else wants it."""
    if (job := waiting.own(request, job_id)) is None:
        return redirect("job", job_id)
    if job.is_shared:
        job.watchers.remove(user_of(request))
        messages.success(
            request, "Your pages will not mention that file again. It is still made, as others may want it."
        )
    elif not doing.cancel(job):
        messages.warning(request, "It was too late to cancel that: its changes are stored.")
        return redirect("job", job_id)
    else:
        messages.success(request, f"Cancelled: {job.label}. Nothing was changed.")
    return redirect(url_of("results", job.project) if job.project else "projects")


def _lead_on(request: HttpRequest, job: Job) -> HttpResponseBase:
    job.watchers.remove(user_of(request))
    if waiting.has_missed(job) and job.project:
        messages.warning(request, waiting.MISSED)
        return redirect("reports", job.project.pk)
    if "Location" in job.reply["headers"]:
        return waiting.deliver(job, request)
    address = job.request["url"]
    return redirect(f"{address}{'&' if '?' in address else '?'}{PARAMETER}={job.pk}")
