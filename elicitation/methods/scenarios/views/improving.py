"""What to fix first, and the what-if. Both are for every HEART project, and for viewers too."""

from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse
from django.utils.cache import add_never_cache_headers
from django_htmx.http import HttpResponseClientRedirect

from elicitation.formatting import figure
from elicitation.methods.heart import results as heart
from elicitation.methods.heart.catalogue import Condition, other_name, term_of
from elicitation.methods.scenarios import inputs, wording
from elicitation.methods.scenarios.analysis import outcomes
from elicitation.methods.scenarios.analysis.study import Study
from elicitation.methods.scenarios.forms.plans import WhatIfForm
from elicitation.methods.scenarios.reporting import advice
from elicitation.projects import paging
from elicitation.projects.forms import LongSelect, task_choices
from elicitation.projects.models import Member, Task
from elicitation.projects.pages import page, project_page
from elicitation.projects.tree import Tree
from elicitation.runs import status
from elicitation.runs.views import run_page
from elicitation.typed import Json

_MOST_GROUPS = 100  # of fields, each for one task or branch
_MOST_TASKS_SHOWN = 100


@dataclass(frozen=True)
class Lever:
    """A condition that the what-if offers to lower."""

    field_name: str
    condition: Condition
    tasks: int
    apoas: str


@project_page("dashboard")
def fix_first(request: HttpRequest, member: Member) -> HttpResponse:
    def shown(results: heart.Results, standing: status.Standing) -> Json:
        ranked = {str(each.number): each for each in advice.scenarios_in(standing) if each.conditions}
        scenario = ranked.get(request.GET.get("scenario", ""))
        found = advice.fix_first(standing, scenario)
        remedies = {each.epc: each.remedy for each in found.conditions}
        return {
            "rows": [
                (each, other_name(each.name, term_of(each.epc)), remedies[each.epc])
                for each in (scenario or found).conditions
            ],
            "scenario": scenario,
            "choices": list(ranked.values()),
            "study_figure": wording.STUDY_FIGURE,
            "capped": paging.of(request, found.capped),
            "flags": found.flags,
        }

    return run_page(request, member, heart.Results, "scenarios/fix_first.html", shown)


@project_page("dashboard")
def what_if(request: HttpRequest, member: Member) -> HttpResponse:
    standing, tree, form = status.standing_for(member), Tree(member.project), WhatIfForm(request.GET)
    is_live = not outcomes.is_costly(advice.scenarios_in(standing))
    if not is_live and "HX-Request" in request.headers:  # the scenarios have grown since the page was opened
        return HttpResponseClientRedirect(request.get_full_path())
    results = standing.results(heart.Results)
    study, order = Study(results), [each.epc for each in results.summary.drivers] if results else []
    wanted = {str(task_id) for _, task_id in form.places.values()} | {request.GET.get("task")}
    scopes = [None, *[task for task in tree.tasks if str(task.pk) in wanted][:_MOST_GROUPS]]
    groups = [(task, _levers(form, study, order, tree, task)) for task in scopes]
    offered = {lever.field_name for _, levers in groups for lever in levers}
    # A link may have been made before the tasks or their conditions changed.
    for name in (dropped := form.places.keys() - offered):
        del form.fields[name], form.places[name]
    outcome = advice.what_if(member.project, standing, tree, form.measures())
    moved = sorted(outcome.tasks, key=lambda task: min(each.after - each.before for each in task.methods))
    fields = [(task, [(lever, form[lever.field_name]) for lever in levers]) for task, levers in groups]
    offered_tasks = [] if "HX-Request" in request.headers else task_choices(tree.tasks)  # htmx takes only the outcome
    response = page(
        request,
        "scenarios/what_if.html",
        standing=standing,
        is_live=is_live,
        has_conditions=bool(order),
        groups=fields,
        faults=[(lever.condition, error) for _, own in fields for lever, field in own for error in field.errors],
        task_picker=LongSelect({"id": "one-task"}, [("", "Choose…"), *offered_tasks]).render("task", None),
        dropped=len(dropped),
        outcome=outcome,
        moved=moved[:_MOST_TASKS_SHOWN],
        notes=(wording.STUDY_FIGURE, wording.HELD, wording.EXPECTED),
    )
    add_never_cache_headers(response)
    return response


def _levers(form: WhatIfForm, study: Study, order: list[int], tree: Tree, task: Task | None) -> list[Lever]:
    """Offers a field for each condition of a task, a branch or the whole study."""
    within = study.tasks.keys() if task is None else set(inputs.tasks_under(tree, task))
    numbers = {pk: [each.numbers for each in study.tasks[pk].explained.values()] for pk in study.tasks.keys() & within}
    levers = []
    for epc in order:
        if tasks := [task_id for task_id in study.tasks_with[epc] if task_id in within]:
            apoas = [own[epc] for task_id in tasks for own in numbers[task_id]]
            span = " to ".join(dict.fromkeys(figure(end(apoas), 2) for end in (min, max)))
            levers.append(Lever(form.offer(epc, task.pk if task else None), study.conditions[epc], len(tasks), span))
    return levers
