"""What a device fetches to work with no signal."""

from copy import copy
from pathlib import Path
from urllib.parse import urlsplit

from django.contrib.staticfiles import finders
from django.http import HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.urls import Resolver404, resolve, reverse

from elicitation.projects.pages import page
from elicitation.questionnaires import kept_pages
from elicitation.questionnaires.models import Expert
from elicitation.questionnaires.views.answering import AS_COPY, expert_page

_KEPT = {"expert-home", "expert-question", "expert-review", "expert-practice", "expert-no-signal"}
_PAGES_AT_ONCE = 20


@expert_page
def worker(request: HttpRequest, expert: Expert, token: str) -> HttpResponse:
    """A service worker's reach is the folder that it is served from: here, one expert's link."""
    script = Path(str(finders.find("questionnaires/worker.js"))).read_bytes()
    return HttpResponse(script, content_type="text/javascript; charset=utf-8")


@expert_page
def contents(request: HttpRequest, expert: Expert, token: str) -> HttpResponse:
    return JsonResponse(kept_pages.contents(expert, token))


@expert_page
def pages(request: HttpRequest, expert: Expert, token: str) -> HttpResponse:
    """Several in one reply, where they compress far better. One that cannot be shown just now is empty."""
    home = reverse("expert-home", args=[token])
    wanted = request.GET.getlist("page")[:_PAGES_AT_ONCE]
    return HttpResponse("".join(f"<!--copy-->{_as_copy(request, home + each)}" for each in wanted) + "<!--copy-->")


@expert_page
def no_signal(request: HttpRequest, expert: Expert, token: str) -> HttpResponse:
    """Stands in for a page that the device has no copy of."""
    return page(request, "questionnaires/no_signal.html")


def _as_copy(request: HttpRequest, address: str) -> str:
    parts = urlsplit(address)
    try:
        match = resolve(parts.path)
    except Resolver404:
        return ""
    if match.url_name not in _KEPT:
        return ""
    inner = copy(request)
    inner.method, inner.path, inner.path_info, inner.resolver_match = "GET", parts.path, parts.path, match
    inner.GET, inner.META = QueryDict(parts.query), request.META | {"QUERY_STRING": parts.query, AS_COPY: True}
    response = match.func(inner, **match.kwargs)
    return str(response.text) if response.status_code == 200 else ""
