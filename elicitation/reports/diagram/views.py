"""The diagram's page: one sheet at a time, whose boxes lead to their branches."""

from dataclasses import replace
from urllib.parse import urlencode

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.cache import add_never_cache_headers
from django.utils.safestring import mark_safe

from elicitation.projects.models import Member
from elicitation.projects.pages import page, project_page, url_of
from elicitation.reports.diagram import layout, sheets, subject
from elicitation.reports.diagram.nodes import Node
from elicitation.reports.diagram.sheets import SCREEN, Column
from elicitation.runs import shapes, status

_PHONE = SCREEN._replace(across=1, column=250)


@project_page("tasks")
def diagram(request: HttpRequest, member: Member) -> HttpResponse:
    standing = status.standing_for(member)
    if request.headers.get("X-Seen") == standing.marker:
        return HttpResponse(status=204)
    shown, fault = subject.today(member), ""
    try:
        *above, top = shown.lineage(request.GET.get("branch", ""))
    except Http404 as missing:
        above, top, fault = [], shown.goal, str(missing)
    every = sheets.of(top, SCREEN)
    parts = Paginator(every[: every[0].parts], 1).get_page(request.GET.get("sheet"))
    sheet = parts[0]

    def link(node: Node) -> str:
        if node.children:
            return url_of("diagram", member.project) + _query(node)
        working = (each.task_page for each in shown.methods if each.task_page and each.name in node.heps)
        return next((url_of(name, member.project, node.task_id) for name in working), "")

    setting = layout.Setting(
        SCREEN, lambda node: "Open this branch →", link, continued="Continued on the next page" * parts.has_next()
    )
    narrow = replace(sheet, columns=[Column(each.head, _PHONE.column, each.is_folded) for each in sheet.columns])
    drawings = {
        "wide": layout.drawn(shown, sheet, setting, str(top)),
        "narrow": layout.drawn(shown, narrow, replace(setting, size=_PHONE), str(top)),
    }
    response = page(
        request,
        "reports/diagram.html",
        standing=standing,
        subject=shown,
        top=top,
        above=[(each, _query(each) if place else "") for place, each in enumerate(above)],
        query=_query(top) if above else "",
        sheet_count=len(every),
        parts=parts,
        fault=fault,
        drawings=[(name, each, mark_safe(shapes.as_svg(each))) for name, each in drawings.items()],
    )
    add_never_cache_headers(response)
    return response


def _query(branch: Node) -> str:
    return "?" + urlencode({"branch": branch.code})
