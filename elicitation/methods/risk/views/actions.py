from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone

from elicitation.methods.heart import catalogue as heart_catalogue
from elicitation.methods.risk import wording
from elicitation.methods.risk.edits import actions as edits
from elicitation.methods.risk.edits import reviews as review_edits
from elicitation.methods.risk.forms.actions import ActionForm, CloseForm, StandForm
from elicitation.methods.risk.inputs import actions as inputs
from elicitation.methods.risk.inputs import listing
from elicitation.methods.risk.models import Action, Failure
from elicitation.projects import paging
from elicitation.projects.form_pages import form_page
from elicitation.projects.models import Member, Project
from elicitation.projects.pages import carried_out, page, posted, project_page, url_of, whole_number


@project_page("actions")
def overview(request: HttpRequest, member: Member) -> HttpResponse:
    project = member.project
    every = wording.by_urgency(inputs.take(project))
    wanted = whole_number(request.GET.get("action", ""))
    shown = paging.of(request, every, holding=next((at for at, each in enumerate(every) if each.number == wanted), 0))
    stored = Action.of(project).filter(number__in=[each.number for each in shown]).select_related("owner", "task")
    listed = {each.action.number: each for each in listing.of(project, stored)}
    ids = dict(Action.of(project).values_list("number", "pk"))
    return page(
        request,
        "risk/actions.html",
        rows=[listed[each.number] for each in shown if each.number in listed],
        pages=shown,
        state=wording.state_of_actions(every, timezone.localdate()),
        awaiting=[(ids[each.number], each) for each in every if each.to_judge_again and each.number in ids],
        conditions={epc: each.name for epc, each in heart_catalogue.of(project).conditions.items()},
        removed=Action.objects.filter(project=project, removed=True),
        about_closing=wording.ABOUT_CLOSING,
    )


@project_page("actions", analysts_only=True)
def new(request: HttpRequest, member: Member) -> HttpResponse:
    """It starts from the `failure`, or the `condition` and `task`, in the query."""
    project, made = member.project, []
    form = ActionForm(project, posted(request), initial=_suggested(project, request.GET))
    if carried_out(form, lambda values: made.append(edits.add_once(project, member.user, values))):
        return _onwards(request, made[0], "added")
    return _form_page(request, project, form, None)


@project_page("actions", analysts_only=True)
def edit(request: HttpRequest, member: Member, action_id: int) -> HttpResponse:
    """`?take-on` offers a proposed action as open."""
    project, action = member.project, _found(member, action_id)
    if posted(request, "remove") or posted(request, "restore"):
        edits.set_removed(action, member.user, "remove" in request.POST)
        messages.success(request, f"Action {action.number} is {'removed' if action.removed else 'restored'}.")
        return redirect("actions", project.pk)
    initial = edits.values_of(action) | {"description": action.title, "task": action.task_id, "version": action.version}
    if "take-on" in request.GET and action.status == "proposed":
        initial["status"] = "open"
    form = ActionForm(project, posted(request), initial=initial)
    if carried_out(form, lambda values: edits.change(action, member.user, values)):
        return _onwards(request, action, "saved")
    _offer_overwriting(form, action)
    return _form_page(request, project, form, _found(member, action_id))


@project_page("actions", analysts_only=True)
def close(request: HttpRequest, member: Member, action_id: int) -> HttpResponse:
    action = _found(member, action_id)
    form = CloseForm(posted(request), initial={"outcome": action.outcome, "version": action.version})
    if carried_out(form, lambda values: edits.change(action, member.user, values | {"status": "closed"})):
        return _onwards(request, action, "closed")
    _offer_overwriting(form, action)
    lead = f"“{action.title}” {wording.ABOUT_CLOSING}"
    return form_page(
        request, form, f"Close action {action.number}", _anchor(action), lead=lead, save="Close the action"
    )


@project_page("actions")
def judge_again(request: HttpRequest, member: Member, action_id: int) -> HttpResponse:
    project, action = member.project, _found(member, action_id)
    form = StandForm(posted(request))

    def let_stand(values: dict[str, Any]) -> None:
        sent = [*request.POST.getlist("tasks"), *request.POST.get("shown", "").split()]
        if not (ticked := set(filter(None, map(whole_number, sent)))):
            raise ValidationError("Tick the tasks whose judgement stands.")
        review_edits.let_stand(action, member.user, ticked, values["reason"])

    if carried_out(form, let_stand):
        return redirect("action-judgements", project.pk, action.pk)
    [row] = listing.of(project, [action])
    context = {"row": row, "form": form, "back": _anchor(action), "about_closing": wording.ABOUT_CLOSING}
    return page(request, "risk/judge_again.html", pages=paging.of(request, row.awaited), **context)


def _found(member: Member, action_id: int) -> Action:
    return get_object_or_404(Action, project=member.project, pk=action_id)


def _suggested(project: Project, query: QueryDict) -> dict[str, Any]:
    def asked(name: str) -> list[int]:
        return list(filter(None, map(whole_number, query.getlist(name)[:100])))

    known = heart_catalogue.of(project).conditions
    conditions = [epc for epc in asked("condition") if epc in known]
    return {
        "failures": list(Failure.of(project).filter(pk__in=asked("failure")).values_list("pk", flat=True)),
        "conditions": conditions,
        "task": project.tasks.filter(deleted_at=None, pk__in=asked("task")).values_list("pk", flat=True).first(),
        "description": " ".join(known[epc].remedy for epc in conditions),
    }


def _offer_overwriting(form: CloseForm, action: Action) -> None:
    """Once told of somebody's change, the analyst may save again, and so need not type anything twice."""
    if form.is_bound and form.data.get("version") and form.has_error("__all__"):
        action.refresh_from_db()
        form.data = form.data.copy()  # type: ignore[attr-defined]
        form.data["version"] = action.version


def _form_page(request: HttpRequest, project: Project, form: ActionForm, action: Action | None) -> HttpResponse:
    row = listing.of(project, [action])[0] if action else None
    return page(
        request,
        "risk/action.html",
        form=form,
        row=row,
        failures=Failure.of(project).filter(pk__in=form.initial["failures"][:3]).select_related("task"),
        owners=sorted(inputs.owners(project).values()),
        back=_anchor(action) if action else url_of("actions", project),
    )


def _anchor(action: Action) -> str:
    is_paged = Action.of(action.project).count() > 2 * paging.PER_PAGE
    return f"{url_of('actions', action.project)}{f'?action={action.number}' * is_paged}#action-{action.number}"


def _onwards(request: HttpRequest, action: Action, done: str) -> HttpResponse:
    messages.success(request, f"Action {action.number} is {done}.")
    if listing.of(action.project, [action])[0].awaited:
        return redirect("action-judgements", action.project_id, action.pk)
    return redirect(_anchor(action))
