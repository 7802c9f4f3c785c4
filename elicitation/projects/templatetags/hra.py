"""Filters that every template has."""

import math
import re
from collections.abc import Iterable
from itertools import zip_longest
from typing import Any

from django import template
from django.db.models import Q
from django.template.defaulttags import CsrfTokenNode
from django.utils.html import conditional_escape, format_html, format_html_join
from django.utils.safestring import mark_safe

from elicitation import formatting
from elicitation.projects import kept_forms, restores
from elicitation.projects.models import Project
from elicitation.projects.work import gate, waiting

register = template.Library()
for name in ("count_of", "figure", "fixed", "likely", "one_in", "percent", "plain", "ratio", "rounded", "scientific"):
    register.filter(name, getattr(formatting, name))


@register.simple_tag(takes_context=True)
def csrf_token(context: template.Context) -> str:
    """Takes the place of Django's tag, so that no form can forget to say whose it is, and how old."""
    token, request = CsrfTokenNode().render(context), context.get("request")
    user = getattr(request, "user", None)
    if not (token and user and user.is_authenticated):
        return token
    marks = {kept_forms.AUTHOR: kept_forms.mark_of(user), restores.FIELD: context.get(restores.FIELD, "")}
    return token + format_html_join("", '<input type="hidden" name="{}" value="{}">', marks.items())


@register.inclusion_tag("projects/your_jobs.html", takes_context=True)
def your_jobs(context: template.Context) -> dict[str, Any]:
    """Those whose page the user has left: of this project, or on the list of projects of all."""
    user, project = context["user"], context.get("project")
    if gate.is_in_job():
        return {"place_for_notice": mark_safe(waiting.AS_OF)}
    within = (
        Q(project=project) if project else Q(project=None) | Q(project__in=Project.objects.filter(members__user=user))
    )
    return {"jobs": user.awaited_jobs.filter(within).select_related("project"), "project": project}


@register.simple_tag(takes_context=True)
def page_query(context: template.Context, parameter: str, number: int) -> str:
    """This page's query, with another page of one of its lists."""
    query = context["request"].GET.copy()
    query[parameter or "page"] = number
    return f"?{query.urlencode()}"


@register.filter
def unbroken(text: str) -> str:
    """A line must not break in 2.0E-4, whose first part would read as another number."""
    return mark_safe(re.sub(r"\d[\d.]*E-\d+", r'<span class="nowrap">\g<0></span>', conditional_escape(text)))


@register.filter
def isolated(text: str) -> str:
    """For users' text inside a translated sentence."""
    return format_html("<bdi>{}</bdi>", text)


@register.filter
def item(mapping: Any, key: Any) -> Any:
    """Looks a key up in a mapping, which may have come from JSON with its keys as text."""
    return mapping.get(key, mapping.get(str(key))) if mapping else None


@register.filter
def along(probability: float, ends: tuple[float, float]) -> str:
    """Where a probability lies on a log scale, as a coordinate of an in-table mark."""
    low, high = ends
    return f"{100 * min(max(math.log(probability / low) / math.log(high / low), 0), 1):.2f}%"


@register.filter
def part_of(part: float, whole: float) -> str:
    return f"{100 * part / whole if whole else 0:.1f}%"


@register.filter
def beside(first: Iterable[Any], second: Iterable[Any]) -> list[tuple[Any, Any]]:
    return list(zip_longest(first, second, fillvalue=""))


@register.filter
def pairs(mapping: dict[Any, Any]) -> list[tuple[Any, Any]]:
    """`mapping.items`, for a mapping that may itself have a key called "items"."""
    return list(mapping.items())
