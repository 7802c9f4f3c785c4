"""Each project's worst risk and its actions, for the list of projects."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Annotated

from django.db.models import Count, Q
from django.utils import timezone

from elicitation.methods.risk.inputs import reviews
from elicitation.methods.risk.models import Action
from elicitation.methods.risk.results import Results
from elicitation.projects.models import Member
from elicitation.projects.registry import Summary
from elicitation.runs import flags, gists
from elicitation.runs.status import Status
from elicitation.typed import Typed, about, fields_of


class WorstRisk(Typed):
    task: str
    failure: str
    severity: int
    severity_in_words: str
    method: Annotated[str | None, about("The name of the one that gives the highest HEP. Null: there is no HEP.")]
    hep: float | None
    errors_per_year: float | None
    flags: Annotated[list[str], about("The kinds of those that stand against the task or the ranking.")]

    @property
    def doubts(self) -> str:
        return "; ".join(flags.KINDS.get(kind, kind) for kind in self.flags)


class _Standing(Typed, kw_only=True):
    worst: Annotated[WorstRisk | None, about("Of the ranked tasks. Null: none is ranked.")] = None
    unranked_tasks: Annotated[int | None, about("Any of them could be the worst. Null: not calculated yet.")] = None
    weakly_guarded: Annotated[int | None, about("Severe or unrated failures with no strong control.")] = None


class Gist(_Standing, kw_only=True):
    planned_by: list[str] = []  # the days after which one more failure is weakly guarded

    def on(self, day: date) -> _Standing:
        overdue = sum(each < day.isoformat() for each in self.planned_by)
        weak = None if self.weakly_guarded is None else self.weakly_guarded + overdue
        return _Standing(worst=self.worst, unranked_tasks=self.unranked_tasks, weakly_guarded=weak)


class RiskSummary(_Standing, kw_only=True):
    status: Status


class ActionCounts(Typed):
    open: int
    overdue: int
    closed: int
    tasks_to_judge_again: int


def gist(results: Results) -> Gist:
    worst = None
    if task := next(iter(results.ranked), None):
        highest = task.highest
        worst = WorstRisk(
            task=task.name,
            failure=results.by_number[task.failures[0]].name,
            severity=task.severity or 0,
            severity_in_words=results.severity_in_words(task.severity),
            method=results.methods[highest.method] if highest else None,
            hep=highest.hep if highest else None,
            errors_per_year=highest.errors_per_year if highest else None,
            flags=list(dict.fromkeys(each.kind for each in flags.in_order([*task.flags, *results.flags]))),
        )
    return Gist(
        worst=worst,
        unranked_tasks=len(results.unranked),
        weakly_guarded=len(results.weakly_guarded(date.min)),
        planned_by=[each.planned_by for each in results.failures if each.planned_by and results.may_be_severe(each)],
    )


def _risks(members: Sequence[Member]) -> dict[int, RiskSummary]:
    using = {each.project_id for each in members if "risk" in each.project.methods}
    today = timezone.localdate()
    return {
        project_id: RiskSummary(**fields_of((found.of("risk", Gist) or Gist()).on(today)), status=found.status)
        for project_id, found in gists.of(members).items()
        if project_id in using
    }


def _actions(members: Sequence[Member]) -> dict[int, ActionCounts]:
    """Even where the method is switched off, as that does not get the work done."""
    project_ids, to_judge = [each.project_id for each in members], defaultdict(set)
    for review in reviews.awaited(project_ids):
        to_judge[review.project].add(review.task)
    taken_on = Action.objects.filter(project__in=project_ids, removed=False, status__in=("open", "closed")).order_by()
    counts = taken_on.values_list("project").annotate(
        open=Count("pk", filter=Q(status="open")),
        overdue=Count("pk", filter=Q(status="open", due__lt=timezone.localdate())),
        closed=Count("pk", filter=Q(status="closed")),
    )
    return {
        pk: ActionCounts(still_open, overdue, closed, len(to_judge[pk])) for pk, still_open, overdue, closed in counts
    }


RISK = Summary("risk", "Worst risk", "risk/summary_risk.html", RiskSummary, _risks, absent="Not ranked by risk")
ACTIONS = Summary("actions", "Actions", "risk/summary_actions.html", ActionCounts, _actions, absent="None")
