"""The dashboard, and one task's working."""

from typing import NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from elicitation.formatting import one_in, rounded
from elicitation.methods.heart import wording
from elicitation.methods.heart.reporting import overview, screened
from elicitation.methods.heart.reporting import working as workings
from elicitation.methods.heart.reporting.working.reading import TaskReading
from elicitation.methods.heart.results import Results
from elicitation.methods.heart.results.heps import Hep
from elicitation.methods.heart.results.task import Task
from elicitation.methods.heart.views import others
from elicitation.methods.heart.wording import Method
from elicitation.projects import paging, registry, tree
from elicitation.projects.models import Member
from elicitation.projects.pages import project_page
from elicitation.questionnaires import experts
from elicitation.runs import flags
from elicitation.runs.registry import Probability
from elicitation.runs.status import Standing
from elicitation.runs.views import checks, run_page
from elicitation.typed import Json

_MOST_LISTED = 10  # of the tasks under one heading of a large study; the table has them all


class Heading(NamedTuple):
    """Of a column that sorts."""

    name: str
    label: str
    order: str  # for `aria-sort`; empty unless the table is sorted by it
    query: str


class Cell(NamedTuple):
    """A task's HEP by one method. Chances of being among the five worst are never mixed between methods."""

    method: Method
    label: str
    result: Hep | None

    @property
    def hep(self) -> float | None:
        return self.result.hep if self.result else None

    @property
    def top_chance(self) -> float | None:
        return self.result.top_chance if self.result else None

    @property
    def gloss(self) -> str:
        if self.result and self.result.source == "recorded":
            return "recorded"
        return "capped" if self.result and self.result.capped else one_in(self.hep)

    @property
    def interval_in_words(self) -> str:
        span = self.result.interval if self.result else None
        return f"{self.label}: {rounded(span.p05)} to {rounded(span.p95)}." if span else "No interval."


class Row(NamedTuple):
    task: Task
    cells: list[Cell]
    others: list[tuple[str, Probability | None]]

    @property
    def intervals_in_words(self) -> str:
        return " ".join(each.interval_in_words for each in self.cells)


@project_page("dashboard")
def dashboard(request: HttpRequest, member: Member) -> HttpResponse:
    wanted = request.GET.get("sort", "")
    sort = wanted.removeprefix("-") if wanted.removeprefix("-") in overview.SORTS else "rank"
    is_reversed = wanted.startswith("-")

    def heading(name: str, label: str) -> Heading:
        order = "ascending" if (name in ("rank", "task")) != is_reversed else "descending"
        return Heading(name, label, order * (name == sort), "-" * (name == sort and not is_reversed) + name)

    def shown(results: Results, standing: Standing) -> Json:
        methods, beside = overview.methods_in(results), others.beside(results, standing, member)
        attention, contradicting = overview.attention(results), [each for each in beside if each.far_higher]
        only, only_because = _singled_out(request.GET.get("show"), attention, contradicting)
        ordered = overview.in_order(results.tasks, sort, is_reversed)
        tasks = paging.of_tasks(request, [task for task in ordered if not only or task.id in only])
        labels = {"rank": "Rank", "task": "Task", "ratio": "Ratio", "chance": "Top five"}
        return {
            "basis": overview.basis(results),
            "summary": results.summary,
            "comparison": results.summary.comparison,
            "methods": [heading(*each) for each in methods],
            "headings": {name: heading(name, label) for name, label in labels.items()},
            "most_error_prone": overview.most_error_prone(results),
            "screened": screened.worst_first(results),
            "about_screened": screened.in_short(results),
            "drivers": overview.drivers(results),
            "capped": overview.capped(results.summary.capped, results.catalogue.indexed().conditions),
            "about_intervals": wording.ABOUT_INTERVALS,
            "about_top_five": wording.ABOUT_TOP_FIVE,
            "attention": attention,
            "listed": f":{_MOST_LISTED}" if len(results.tasks) > 2 * paging.PER_PAGE else ":",
            "only_because": only_because,
            "others": beside,
            "contradicting": contradicting,
            "checks": checks(member, standing),
            "most_different": overview.most_different(results),
            "scale": overview.log_scale(results),
            "shown": tasks,
            "rows": [
                Row(
                    task,
                    [Cell(method, name, task.heps.get(method)) for method, name in methods],
                    [(each.method.long_name, each.by_task.get(task.id)) for each in beside],
                )
                for task in tasks.page
            ],
        }

    return run_page(request, member, Results, "heart/dashboard.html", shown)


def _singled_out(
    show: str | None, attention: list[overview.Attention], contradicting: list[others.Other]
) -> tuple[set[int], str]:
    """The tasks under one heading of what needs attention, and that heading."""
    groups = {each.kind: ({task.id for task, _ in each.tasks}, each.heading) for each in attention}
    for other in contradicting:
        heading = f"{other.method.long_name} gives ten times as much, or more"
        groups[other.method.name] = {task.id for task, _, _ in other.far_higher}, heading
    return groups.get(show or "", (set(), ""))


@project_page("dashboard")
def working(request: HttpRequest, member: Member, task_id: int) -> HttpResponse:
    line = tree.lineage(get_object_or_404(member.project.tasks, pk=task_id))

    def shown(results: Results, standing: Standing) -> Json:
        tasks = results.tasks
        place = next((place for place, task in enumerate(tasks) if task.id == task_id), None)
        if place is None:
            left_out = next((each for each in results.screened_out if each.id == task_id), None)
            return {"basis": overview.basis(results), "left_out": left_out, "ancestors": line[:-1] if left_out else []}
        task = tasks[place]
        read = TaskReading(task, results.catalogue.indexed(), experts.names_for(member))
        beside = others.beside(results, standing, member)
        return {
            "basis": overview.basis(results),
            "task": task,
            "ancestors": line[:-1],
            "failures": registry.failures_by_task(member.project, [task_id]).get(task_id),
            "scenario": tree.scenario_of(line),
            "methods": [
                Cell(method, name, task.heps.get(method))
                for method, name in wording.METHOD_NAMES.items()
                if results.summary.uses[method]
            ],
            "others": [(each.method, each.by_task[task.id]) for each in beside if task.id in each.by_task],
            "flags": [(flags.KINDS[flag.kind], flag.text, read.people(flag.experts)) for flag in task.flags],
            "checks": checks(member, standing, task_id),
            "sections": workings.sections(read),
            "previous": tasks[place - 1] if place else None,
            "next": next(iter(tasks[place + 1 :]), None),
        }

    return run_page(request, member, Results, "heart/task.html", shown)
