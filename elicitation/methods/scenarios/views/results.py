from dataclasses import replace

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from elicitation.methods.heart.wording import ABOUT_INTERVALS
from elicitation.methods.scenarios import wording
from elicitation.methods.scenarios.models import Scenario
from elicitation.methods.scenarios.reporting import open_psa, tables
from elicitation.methods.scenarios.reporting.figures import event_tree, fault_tree
from elicitation.methods.scenarios.results import ByMethod, Results
from elicitation.projects import paging
from elicitation.projects.models import Member
from elicitation.projects.pages import page, project_page
from elicitation.runs.documents import Table
from elicitation.runs.views import results_page
from elicitation.typed import Json

_MOST_DRAWN = 400  # lines of a tree, unless the reader asks


@project_page("scenarios")
def overview(request: HttpRequest, member: Member) -> HttpResponse:
    removed = Scenario.objects.filter(project=member.project, removed=True)
    if "X-Seen" not in request.headers and not Scenario.of(member.project):
        return page(request, "scenarios/none.html", removed=removed)

    def shown(results: Results) -> Json:
        rows = [(each, each.by()) for each in results.scenarios]
        about = ABOUT_INTERVALS if any(each.interval for each in results.scenarios) else ""
        return {"rows": rows, "removed": removed, "about_intervals": about}

    return results_page(request, member, Results, "scenarios/overview.html", shown)


@project_page("scenarios")
def scenario(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    stored = get_object_or_404(Scenario.of(member.project), number=number)

    def shown(results: Results) -> Json:
        if not (found := next((each for each in results.scenarios if each.number == number), None)):
            return {}
        by = found.by(request.GET.get("method"))
        is_drawn = len(found.nodes) <= _MOST_DRAWN or "drawn" in request.GET
        context = {
            "scenario": found,
            "by": by,
            "sheets": fault_tree.sheets(found.nodes, by) if is_drawn else [],
            "figures": _a_page(request, tables.tree(found, by), "lines"),
        }
        return context | (_of_method(request, by) if by else {})

    return results_page(request, member, Results, "scenarios/scenario.html", shown, stored=stored)


@project_page("scenarios")
def export(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    return open_psa.download(member, number, request.GET.get("method"))


def _a_page(request: HttpRequest, table: Table, parameter: str) -> Json:
    pages = paging.of(request, table.rows, parameter)
    return {"table": replace(table, rows=list(pages)), "pages": pages}


def _of_method(request: HttpRequest, by: ByMethod) -> Json:
    return {
        "notes": wording.notes_on(by),
        "importance": _a_page(request, tables.importance(by), "leaves"),
        "about_importance": wording.IMPORTANCE,
        "groups": [(event_tree.of_group(group), tables.paths(group)) for group in by.event_trees],
    }
