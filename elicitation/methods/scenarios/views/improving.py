"""What to fix first, and the what-if. Both are for every HEART project, and for viewers too."""

from django.http import HttpRequest, HttpResponse
from django.utils.cache import add_never_cache_headers

from elicitation.formatting import figure
from elicitation.methods.heart.catalogue import other_name, term_of
from elicitation.methods.scenarios import advice, snapshot, wording
from elicitation.methods.scenarios.analysis.improving import Study
from elicitation.methods.scenarios.plan_forms import WhatIfForm
from elicitation.projects.forms import task_choices
from elicitation.projects.models import Member, Task
from elicitation.projects.pages import page, project_page
from elicitation.projects.tree import Tree
from elicitation.runs import status
from elicitation.runs.views import run_page
from elicitation.typed import Json

_MOST_GROUPS = 100  # of fields, each for one task or branch
_MOST_TASKS_SHOWN = 100


@project_page("dashboard")
def fix_first(request: HttpRequest, member: Member) -> HttpResponse:
    def shown(results: Json, standing: status.Standing) -> Json:
        ranked = {str(each["number"]): each for each in advice.scenarios_in(standing) if each["conditions"]}
        rows = advice.fix_first(standing)
        if scenario := ranked.get(request.GET.get("scenario", "")):
            remedies = {row["epc"]: row["remedy"] for row in rows}
            rows = [each | {"remedy": remedies[each["epc"]]} for each in scenario["conditions"]]
        rows = [row | {"other_name": other_name(row["name"], term_of(row["epc"]))} for row in rows]
        return {
            "rows": rows,
            "scenario": scenario,
            "choices": list(ranked.values()),
            "study_figure": wording.STUDY_FIGURE,
            **advice.before_fixing(standing, scenario),
        }

    return run_page(request, member, "heart", "scenarios/fix_first.html", shown)


@project_page("dashboard")
def what_if(request: HttpRequest, member: Member) -> HttpResponse:
    standing, tree, form = status.standing_for(member), Tree(member.project), WhatIfForm(request.GET)
    study, order = Study(standing.results_of("heart")), [row["epc"] for row in advice.fix_first(standing)]
    wanted = {str(task_id) for _, task_id in form.places.values()} | {request.GET.get("task")}
    scopes = [None, *[task for task in tree.tasks if str(task.pk) in wanted][:_MOST_GROUPS]]
    groups = [(task, _rows(form, study, order, tree, task)) for task in scopes]
    offered = {row["name"] for _, rows in groups for row in rows}
    # A link may have been made before the tasks or their conditions changed.
    for name in (dropped := form.places.keys() - offered):
        del form.fields[name], form.places[name]
    measures = form.measures()
    outcome = advice.what_if(standing, tree, measures)
    moved = sorted(outcome["tasks"], key=lambda task: min(each["after"] - each["before"] for each in task["methods"]))
    response = page(
        request,
        "scenarios/what_if.html",
        standing=standing,
        has_conditions=bool(order),
        groups=[(task, [row | {"field": form[row["name"]]} for row in rows]) for task, rows in groups],
        tasks=task_choices(tree.tasks),
        dropped=len(dropped),
        form=form,
        measures=measures,
        outcome=outcome,
        moved=moved[:_MOST_TASKS_SHOWN],
        notes=(wording.STUDY_FIGURE, wording.HELD, wording.EXPECTED),
    )
    add_never_cache_headers(response)
    return response


def _rows(form: WhatIfForm, study: Study, order: list[int], tree: Tree, task: Task | None) -> list[Json]:
    """Offers a field for each condition of a task, a branch or the whole study."""
    within = study.tasks.keys() if task is None else set(snapshot.tasks_under(tree, task))
    rows = []
    for epc in order:
        if tasks := [study.tasks[task_id] for task_id in study.tasks_with[epc] if task_id in within]:
            apoas = [study.apoa(each[method], epc) for each in tasks for method in study.methods_of(each)]
            rows.append(
                {
                    "name": form.offer(epc, task.pk if task else None),
                    "condition": study.conditions[epc],
                    "tasks": len(tasks),
                    "apoas": " to ".join(dict.fromkeys(figure(end(apoas), 2) for end in (min, max))),
                }
            )
    return rows
