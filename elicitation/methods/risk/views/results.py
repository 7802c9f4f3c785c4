"""The risk matrix and the ranking."""

from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from elicitation.methods.heart.wording import ABOUT_INTERVALS, METHOD_NAMES
from elicitation.methods.risk import models, wording
from elicitation.methods.risk.inputs.actions import owners
from elicitation.methods.risk.reporting import matrix
from elicitation.methods.risk.results import Failure, Likelihood, Results, Task
from elicitation.projects import paging
from elicitation.projects.models import Member
from elicitation.projects.pages import project_page, whole_number
from elicitation.runs.views import results_page
from elicitation.typed import Json

_MOST_LISTED = 5


@dataclass(frozen=True)
class _Figure:
    label: str
    likelihood: Likelihood | None
    span: str
    yearly: str


@dataclass(frozen=True)
class _Row:
    task: Task
    worst: Failure | None
    severity: str
    guard: str
    figures: list[_Figure]

    @property
    def has_working(self) -> bool:
        return any(each.method in METHOD_NAMES for each in self.task.likelihoods)


@project_page("risk")
def risk(request: HttpRequest, member: Member) -> HttpResponse:
    def shown(results: Results) -> Json:
        return _ranking(request, results) | _actions(member, results) | _weakly_guarded(member, results)

    return results_page(request, member, Results, "risk/results.html", shown, wording=wording)


def _weakly_guarded(member: Member, results: Results) -> Json:
    ids, today = dict(models.Failure.of(member.project).values_list("number", "pk")), timezone.localdate()
    rows = [
        (each, ids.get(each.number), results.severity_in_words(each.severity), wording.GUARDS[each.guard_on(today)])
        for each in results.weakly_guarded(today)
    ]
    guards = {
        "title": wording.WEAKLY_GUARDED,
        "about": wording.what_is_severe(results),
        "first": rows[:_MOST_LISTED],
        "more": rows[_MOST_LISTED : paging.PER_PAGE],
        "unlisted": len(rows[paging.PER_PAGE :]),
    }
    return {"guards": guards}


def _ranking(request: HttpRequest, results: Results) -> Json:
    laid_out, failures = matrix.of(results), results.by_number
    cell = laid_out.cell(*(whole_number(request.GET.get(name, "")) for name in ("severity", "band")))
    ranked = sorted((each.task for each in cell.entries), key=lambda task: task.rank or 0) if cell else results.ranked
    shown = paging.of_tasks(request, ranked)
    by_hep = sorted(results.unranked, key=lambda task: -(task.highest.hep if task.highest else 2))
    unranked = paging.of(request, by_hep, "unranked")
    return {
        "matrix": laid_out,
        "cell": cell,
        "has_ranking": bool(results.ranked),
        "how_ranked": wording.how_ranked(results),
        "about_intervals": ABOUT_INTERVALS,
        "shown": shown,
        "ranked_rows": [_row(task, results, failures) for task in shown.page],
        "unranked": unranked,
        "unranked_rows": [_row(task, results, failures) for task in unranked],
    }


def _row(task: Task, results: Results, failures: dict[int, Failure]) -> _Row:
    worst = failures[task.failures[0]] if task.failures else None
    figures = [
        _Figure(name, given, wording.span(given), wording.yearly(given))
        for method, name in results.methods.items()
        for given in [task.by(method)]
    ]
    guard = wording.GUARDS[worst.guard_on(timezone.localdate())] if worst else ""
    return _Row(task, worst, results.severity_in_words(task.severity), guard, figures)


def _actions(member: Member, results: Results) -> Json:
    today, names = timezone.localdate(), owners(member.project)
    under_way = [each for each in wording.by_urgency(results.actions) if each.status == "open"][:_MOST_LISTED]
    return {
        "state_of_actions": wording.state_of_actions(results.actions, today),
        "under_way": [(each, wording.owner(each, names), each.is_overdue(today)) for each in under_way],
    }
