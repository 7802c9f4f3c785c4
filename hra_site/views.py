"""Pages that belong to the site rather than to an app."""

from django.core.exceptions import DisallowedHost
from django.db import Error
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache

from elicitation.projects import too_large
from elicitation.projects.models import Installation
from elicitation.questionnaires import links
from elicitation.runs import status


@never_cache
def health(request: HttpRequest) -> JsonResponse:
    """Experts can save while the queue is stalled, so a load balancer should ask with `?only=database`."""
    with_queue = request.GET.get("only") != "database"
    try:
        Installation.objects.exists()  # a table of our own, so that a database that is not set up fails too
        parts = {"database": "ok"} | ({"queue": "stalled" if status.is_queue_stalled() else "ok"} if with_queue else {})
    except Error:
        parts = {"database": "unreachable"} | ({"queue": "unknown"} if with_queue else {})
    is_well = set(parts.values()) == {"ok"}
    return JsonResponse({"status": "ok" if is_well else "failing", **parts}, status=200 if is_well else 503)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    context = {"too_large": too_large.cause_of(exception), "unknown_host": isinstance(exception, DisallowedHost)}
    # Without the request, which cannot be read.
    return HttpResponse(render_to_string("400.html", context), status=400)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": "There is no such route. See /api/v1/docs/."}, status=404)
    if request.method == "GET" and (meant := links.mended(request.path)) and meant != request.path:
        return redirect(meant)
    return render(request, "404.html", status=404)
