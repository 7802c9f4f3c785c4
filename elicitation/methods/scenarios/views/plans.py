from collections import defaultdict

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from elicitation.methods.heart import catalogue
from elicitation.methods.risk.inputs import actions
from elicitation.methods.scenarios import wording
from elicitation.methods.scenarios.edits import plans
from elicitation.methods.scenarios.forms.plans import MeasureForms, PlanForm, WhatIfForm, as_query
from elicitation.methods.scenarios.models import Measure, Plan
from elicitation.methods.scenarios.reporting import tables
from elicitation.methods.scenarios.results import Results
from elicitation.projects import tree
from elicitation.projects.forms import task_choices
from elicitation.projects.models import Member
from elicitation.projects.pages import carried_out, page, posted, project_page
from elicitation.runs.views import results_page
from elicitation.typed import Json, fields_of


@project_page("dashboard")
def compare(request: HttpRequest, member: Member) -> HttpResponse:
    project = member.project
    removed = Plan.objects.filter(project=project, removed=True)
    if "X-Seen" not in request.headers and not Plan.of(project):
        return page(request, "scenarios/no_plans.html", removed=removed)

    def shown(results: Results) -> Json:
        if not (found := results.plans):
            return {}
        owners, own = actions.owners(project), defaultdict(list)
        for each in Measure.objects.filter(plan__in=Plan.of(project)).select_related("plan", "as_action"):
            own[each.plan.number].append(each.as_action)
        return {
            "compared": tables.plans_compared(found),
            "note": f"{wording.STUDY_FIGURE} {wording.HELD}",
            "plans": [
                (
                    plan,
                    tables.measures(plan, owners),
                    as_query(plan.measures),
                    tables.flags_after(plan),
                    own[plan.number],
                )
                for plan in found
            ],
            "removed": removed,
        }

    return results_page(request, member, Results, "scenarios/plans.html", shown)


@project_page("dashboard", analysts_only=True)
def edit(request: HttpRequest, member: Member, number: int | None = None) -> HttpResponse:
    """A new plan starts from the what-if in the query."""
    project, user = member.project, member.user
    found = None if number is None else get_object_or_404(Plan, project=project, number=number)
    if found and (posted(request, "remove") or posted(request, "restore")):
        plans.set_removed(found, user, "remove" in request.POST)
        return redirect("plans", project.pk)
    conditions, tasks = catalogue.of(project).conditions, dict(task_choices(tree.lines(project)))
    if found:
        initial = plans.measures_of(found, with_action_ids=True)
    else:
        tried = WhatIfForm(request.GET)
        if not tried.is_valid():
            return redirect(f"{reverse('what-if', args=[project.pk])}?{request.GET.urlencode()}")
        known = [each for each in tried.measures() if each.epc in conditions and (not each.task or each.task in tasks)]
        initial = [fields_of(each) | {"action": conditions[each.epc].remedy} for each in known]
    names = {epc: f"{epc} {each.full_name}" for epc, each in conditions.items()}
    names |= {
        each["epc"]: f"{each['epc']} (no longer in the catalogue)" for each in initial if each["epc"] not in names
    }
    tasks |= {
        each["task"]: "A task that has been deleted" for each in initial if each["task"] and each["task"] not in tasks
    }
    form = PlanForm(posted(request), initial=vars(found).copy() if found else {})
    rows = MeasureForms(posted(request), initial=initial, form_kwargs={"conditions": names, "tasks": tasks})
    saved = [found] if found else []

    def save(values: Json) -> None:
        if not rows.is_valid():
            raise ValidationError("Correct the measures below.")
        kept = [dict(row.cleaned_data) for row in rows if row.cleaned_data and row not in rows.deleted_forms]
        values["measures"] = [{name: value for name, value in each.items() if name != "DELETE"} for each in kept]
        if found:
            plans.change(found, user, values)
        else:
            saved.append(plans.add(project, user, values))

    if not carried_out(form, save):
        return page(request, "scenarios/plan.html", form=form, rows=rows, plan=found)
    return redirect("plan", project.pk, saved[0].number) if "more" in request.POST else redirect("plans", project.pk)
