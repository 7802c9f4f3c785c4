from collections.abc import Callable
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import resolve
from django.utils.cache import add_never_cache_headers
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_POST

from elicitation.projects.models import Member
from elicitation.projects.pages import page, project_page, url_of
from elicitation.projects.registry import METHODS, Method, methods_for
from elicitation.runs import registry, scheduling, status
from elicitation.runs.models import Figure
from elicitation.runs.registry import Results, visible_to
from elicitation.typed import Json


def results_page(
    request: HttpRequest,
    member: Member,
    shape: type[Results],
    template: str,
    shown: Callable[[Results], Json],
    **context: Any,
) -> HttpResponse:
    """A page of the latest run's results of this type. `shown` adds to the `context` once there are any."""
    return run_page(request, member, shape, template, lambda results, standing: shown(results), **context)


def run_page(
    request: HttpRequest,
    member: Member,
    shape: type[Results],
    template: str,
    shown: Callable[[Results, status.Standing], Json],
    **context: Any,
) -> HttpResponse:
    """It polls itself, and gets a 204 for as long as nothing has changed. `shown` may read the rest of the run."""
    standing = status.standing_for(member)
    if request.headers.get("X-Seen") == standing.marker:
        return HttpResponse(status=204)
    results = standing.read_by(member, analysis := registry.analysis_with(shape))
    if results is not None:
        context |= shown(results, standing)
        builds_on_others = isinstance(analysis.calculate, registry.AfterOthers)
        context["on_translations"] = status.on_translations(member, None if builds_on_others else analysis.method)
    unused = None if analysis.method in member.project.methods else METHODS[analysis.method]
    response = page(request, template, standing=standing, results=results, unused_method=unused, **context)
    add_never_cache_headers(response)
    return response


def checks(member: Member, standing: status.Standing, task_id: int | None = None) -> list[tuple[str, Json]]:
    """For `runs/checks.html`: what other methods find of the HEPs in the same run, or of one task's."""
    return [
        (each.check.template, shown)
        for each in registry.analyses_for(member)
        if each.check and (found := standing.read_by(member, each))
        if (shown := each.check.shown(found, task_id))
    ]


@project_page("results")
def results(request: HttpRequest, member: Member) -> HttpResponse:
    """Shows the results of the first method that has anything, at this address, which release 1 gave HEART."""
    if not (method := _leading(member)):
        return page(request, "projects/analysts_only.html")
    request.path = url_of(method.results_page, member.project)  # where the page polls
    return resolve(request.path).func(request, project_id=member.project_id)


@project_page("assessment")
def assessment(request: HttpRequest, member: Member) -> HttpResponse:
    if method := _leading(member, with_pages=True):
        return redirect(next(iter(method.pages)), member.project_id)
    return page(request, "runs/nothing_to_assess.html")


def opens_on_its_own(method: Method, member: Member) -> bool:
    """Whoever judges tasks' HEPs looks next for the method that leads, which ranks by them."""
    leading = (registry.ANALYSES[each.name].leads(member.project) for each in methods_for(member))
    return not (registry.ANALYSES[method.name].task_heps and any(leading))


def _leading(member: Member, with_pages: bool = False) -> Method | None:
    """A new project has a method that its analyst may never use."""
    methods = [each for each in methods_for(member) if each.pages or not with_pages]
    if not with_pages:
        methods.sort(key=lambda each: not registry.ANALYSES[each.name].leads(member.project))
    in_use = (each for each in methods if not registry.ANALYSES[each.name].is_empty(member.project))
    return next(in_use, methods[0]) if methods else None


@project_page("")
@cache_control(private=True, max_age=3600)
def figure(request: HttpRequest, member: Member, run_id: int, name: str) -> HttpResponse:
    found = get_object_or_404(Figure, run__project=member.project, run_id=run_id, name=name)
    if not visible_to(member, {found.method: found}):
        raise Http404("There is no such figure.")
    policy = {"Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'"}
    return HttpResponse(found.svg, content_type="image/svg+xml", headers=policy)


@project_page("")
@require_POST
def recalculate(request: HttpRequest, member: Member) -> HttpResponse:
    scheduling.recalculate(member.project)
    return redirect("results", member.project_id)
