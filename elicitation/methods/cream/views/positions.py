import copy
from functools import partial
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from elicitation.formatting import count_of
from elicitation.methods.cream import decisions, edits, forms, positions, snapshot, wording
from elicitation.methods.cream.analysis import disagreement, panel
from elicitation.methods.cream.models import Options, Position
from elicitation.methods.cream.reporting import dispute
from elicitation.methods.cream.uploads import files, ratings
from elicitation.methods.cream.views.results import can_open_round, current_flags
from elicitation.projects import listed, previews
from elicitation.projects.models import Member
from elicitation.projects.pages import carried_out, confirmed, page, posted, project_page
from elicitation.projects.upload_pages import upload_page


@project_page("cream")
def overview(request: HttpRequest, member: Member) -> HttpResponse:
    project, user = member.project, member.user
    form = forms.NewPositionForm(posted(request, "add"))
    scale = forms.ScaleForm(posted(request, "set_scale"), initial={"scale": Options.of(project).scale})
    if posted(request, "add_tasks"):
        messages.success(request, f"Added {count_of(len(positions.add_for_tasks(project, user)), 'position')}.")
    elif carried_out(scale, lambda values: edits.set_options(project, user, values)):
        messages.success(request, "Saved the scale.")
    elif not carried_out(form, lambda values: positions.add(project, user, values)):
        study = snapshot.of_positions(project)
        answers, assessed = panel.in_force(study), {each["number"] for each in study["positions"]}
        rows = [
            (each, each.number in assessed, sum(bool(answer["ratings"]) for answer in answers[each.number]))
            for each in Position.of(project).select_related("task")
        ]
        return page(
            request,
            "cream/positions.html",
            form=form,
            scale=scale,
            rows=Paginator(rows, 200).get_page(request.GET.get("page")),
            flags_by_number=current_flags(member, lambda study: [each for each in study["positions"] if each["hep"]]),
            free_tasks=len(positions.free_tasks(project)),
            removed=Position.objects.filter(project=project, removed=True),
        )
    return redirect("cream", project.pk)


@project_page("cream", analysts_only=True)
def position(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    found = get_object_or_404(Position, project=member.project, number=number)
    form = forms.PositionForm(found, posted(request, "save"))
    dismissal, seen = forms.DismissalForm(posted(request, "dismiss")), request.POST.get("disagreement", "")
    if posted(request, "remove"):
        positions.remove(found, member.user, confirmed(request), warn_of_loss=True)
    elif posted(request, "restore"):
        listed.set_removed(found, member.user, False)
    elif _decided(request, member, found, dismissal, seen):
        return redirect("cream-working", member.project_id, number)
    elif not carried_out(form, partial(_save, request, member, found)):
        shown = _panels_side(member, found)
        return page(request, "cream/position_form.html", form=form, dismissal=dismissal, position=found, **shown)
    return redirect("cream", member.project_id)


def _decided(request: HttpRequest, member: Member, found: Position, dismissal: forms.DismissalForm, seen: str) -> bool:
    if posted(request, "adopt"):
        _save(request, member, found, decisions.adoption(found, seen))
    elif posted(request, "undismiss"):
        decisions.dismiss(found, member.user, "")
    else:
        return carried_out(dismissal, lambda values: decisions.dismiss(found, member.user, values["because"], seen))
    return True


def _save(request: HttpRequest, member: Member, found: Position, values: dict[str, Any]) -> None:
    def change() -> None:
        positions.change(copy.copy(found), member.user, values, confirmed(request))

    differs = any(rating != found.ratings.get(cpc) for cpc, rating in values["ratings"].items())
    if differs and (assessed := decisions.as_it_stands(found)) and assessed["turnout"]["rated"]:
        previews.require_seen(member.project, request.POST, change)
    change()


def _panels_side(member: Member, found: Position) -> dict[str, Any]:
    if not (assessed := decisions.as_it_stands(found)):
        return {}
    pools = {each["cpc"]: each["panel"]["distribution"] for each in assessed["conditions"] if each["panel"]}
    # The disagreement has a section of its own, and the form shows what is still to rate.
    found_flags = assessed["flags"] if assessed["hep"] else []
    shown = {
        "panel_said": {cpc: wording.rating(cpc, shares) for cpc, shares in pools.items()},
        "flags": [each for each in found_flags if each["kind"] not in ("agreement", "dismissed")],
    }
    if not assessed["disagreement"]:
        return shown
    return shown | {
        "disagreement": assessed["disagreement"],
        "dispute": dispute.section(assessed),
        "mark": decisions.mark(assessed["disagreement"]),
        "can_ask_again": disagreement.is_to_ask_again(assessed) and can_open_round(member),
    }


@project_page("cream", analysts_only=True)
def upload(request: HttpRequest, member: Member) -> HttpResponse:
    return upload_page(request, member, ratings.UPLOAD, "cream/upload_ratings.html", "cream-results")


@project_page("cream")
def template(request: HttpRequest, member: Member) -> HttpResponse:
    return files.ratings_template(member.project)
