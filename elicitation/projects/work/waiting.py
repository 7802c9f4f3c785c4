"""The web server's part in a job: hand the request over, and answer with the reply or with a page of progress."""

import math
import time
import uuid
from collections.abc import Callable
from datetime import timedelta

from django.contrib import messages
from django.db import IntegrityError, connection
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.cache import add_never_cache_headers

from elicitation.projects import transactions
from elicitation.projects.models import Job, Piece
from elicitation.projects.work import doing, gate, queue, replies
from elicitation.projects.work.requests import PARAMETER, address_of

DISCARDED = (
    "That work is not here any more. It was cancelled or has expired, an expert has been erased since, or it was made "
    "for other rights than you have now. Ask for it again."
)
AS_OF = "<!-- as of -->"  # in a page that a worker drew: the place to say that it is out of date
MISSED = "That file could not be made, as the study changed while it waited. Ask for it again."
_LOCKED = "The database was too busy to finish this. Try again in a moment."
_FRESH_FOR = timedelta(seconds=15)
_PAGE_WAITS, _PAGE_WAITS_IF_LARGE = 10, 0.2
# A worker takes a job up, or says that it has seen it, at every sweep.
_NO_WORKER_AFTER, _NO_WORKER_AFTER_IF_SEEN = timedelta(seconds=4), timedelta(seconds=15)


class Middleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if request.method == "GET" and PARAMETER in request.GET and (kept := _kept_page(request)):
            return kept
        with gate.visiting(request):
            return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponseBase | None:
        if transactions.gave_up_waiting(error):
            return _refusal(request, _LOCKED, 503)
        visit = gate.current()
        try:
            if isinstance(error, gate.HandedOver) and visit:
                return _hand_over(visit, error)
        except gate.Busy as busy:
            error = busy
        except (Piece.DoesNotExist, IntegrityError):
            return _refusal(request, DISCARDED, 409)
        return _refusal(request, str(error), 429) if isinstance(error, gate.Busy) else None


def own(request: HttpRequest, job_id: object) -> Job | None:
    """One that this account asked for, or a file for anyone of its rights, if it still has them."""
    job = Job.objects.filter(pk=str(job_id)).select_related("project").first()
    if job is None or not request.user.is_authenticated or not (job.is_shared or job.user_id == request.user.pk):
        return None
    return job if queue.rights_in(job.project_id, request.user.pk) == job.rights else None


def wait_for(job: Job, seconds: float) -> Job | None:
    """As it then stands, or None if it has been discarded. Where no worker comes, it is done here."""
    started = time.monotonic()
    while (now := Job.objects.filter(pk=job.pk).first()) and not now.finished_at:
        if _is_unattended(now) and doing.do_if_due(now.pk):
            continue
        if (waited := time.monotonic() - started) >= seconds:
            break
        time.sleep(min(0.02 + waited / 40, 0.25))
    return now


def has_missed(job: Job) -> bool:
    return job.is_shared and bool(job.reply) and not job.is_file


def deliver(job: Job, request: HttpRequest) -> HttpResponseBase:
    response = replies.given(job, request)
    for level, text in job.reply["messages"]:
        messages.add_message(request, level, text)
    return response


def _hand_over(visit: gate.Visit, handed: gate.HandedOver) -> HttpResponseBase:
    request = visit.request
    job: Job | None = queue.job_for(visit, handed)
    visit.turn.close()
    if job and not job.finished_at:
        visit.take_place()
        patience = _PAGE_WAITS_IF_LARGE if job.is_large else _PAGE_WAITS
        job = wait_for(job, math.inf if _is_api(request) else patience)
    if job is None:
        return _refusal(request, DISCARDED, 409)
    if not job.finished_at:
        for earlier in Job.objects.filter(
            project=job.project, label=job.label, is_shared=True, watchers=request.user.pk
        ):
            earlier.watchers.remove(request.user.pk or 0)
        job.watchers.add(request.user.pk or 0)
        return redirect("job", job.pk)
    if has_missed(job) and (job.user_id, job.request["url"]) != (request.user.pk, address_of(request)):
        return _refusal(request, MISSED, 409)  # the refusal that it holds was written for another request
    response = _refusal(request, doing.outcome_of(job), 500) if job.error else deliver(job, request)
    if not job.is_shared:
        job.delete()
    elif job.watchers.filter(pk=request.user.pk or 0).exists():
        job.watchers.remove(request.user.pk or 0)
    return response


def _is_unattended(job: Job) -> bool:
    if connection.in_atomic_block:
        return True  # no worker could ever see it
    if job.due_since is None or (job.claimed_until and job.claimed_until > timezone.now()):
        return False
    patience = _NO_WORKER_AFTER_IF_SEEN if job.is_large or job.seen_at or job.attempts else _NO_WORKER_AFTER
    return timezone.now() - max(filter(None, (job.due_since, job.seen_at, job.claimed_until))) > patience


def _kept_page(request: HttpRequest) -> HttpResponseBase | None:
    """A page that a worker drew is shown at its own address, to which its forms post."""
    try:
        job = own(request, uuid.UUID(request.GET[PARAMETER]))
        if not (job and job.reply and job.finished_at) or job.is_shared or job.request["url"] != address_of(request):
            return None
        if job.is_out_of_date and job.can_be_repeated and timezone.now() - job.finished_at > _FRESH_FOR:
            return None  # and the view works it out anew
        response = replies.given(job, request)
    except (ValueError, Piece.DoesNotExist):
        return None
    if job.is_out_of_date and isinstance(response, HttpResponse):
        notice = render_to_string("projects/out_of_date.html", {"job": job})
        response.content = response.content.replace(AS_OF.encode(), notice.encode(), 1)
    add_never_cache_headers(response)
    return response


def _is_api(request: HttpRequest) -> bool:
    return request.path.startswith("/api/")


def _refusal(request: HttpRequest, cause: str, status: int) -> HttpResponse:
    response: HttpResponse
    if _is_api(request):
        response = JsonResponse({"detail": cause}, status=status)
    else:
        response = render(request, "projects/not_done.html", {"cause": cause, "status": status}, status=status)
    if status in (429, 503):
        response["Retry-After"] = "5"
    return response
