import copy
from dataclasses import dataclass
from functools import partial

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from elicitation.formatting import count_of
from elicitation.methods.cream import forms, inputs, wording
from elicitation.methods.cream.analysis import study
from elicitation.methods.cream.catalogue import CPCS, mine_study
from elicitation.methods.cream.edits import context, decisions, positions
from elicitation.methods.cream.models import Accident, CognitiveStep, ContextFactor, Options, Position
from elicitation.methods.cream.reporting.position import dispute
from elicitation.methods.cream.results import Results
from elicitation.methods.cream.uploads import accidents, files, ratings
from elicitation.projects import paging, previews
from elicitation.projects.form_pages import edited, form_page, options_view
from elicitation.projects.models import Member
from elicitation.projects.pages import carried_out, confirmed, page, posted, project_page, url_of, whole_number
from elicitation.projects.upload_pages import upload_view
from elicitation.questionnaires.steps import can_open_round
from elicitation.runs import status
from elicitation.typed import Json

options = options_view(
    "cream",
    Options,
    forms.ContextOptionsForm,
    "Options of the context index",
    back="cream-context",
    done="cream-context-results",
)
upload_ratings = upload_view("cream", ratings.UPLOAD, "cream/upload_ratings.html", done="cream-results")
upload_accidents = upload_view("cream", accidents.UPLOAD, "cream/upload_accidents.html", done="cream-context-results")


@dataclass(frozen=True)
class _RatedBy:
    text: str = ""
    tag: str = ""
    warns: bool = True


@project_page("cream")
def overview(request: HttpRequest, member: Member) -> HttpResponse:
    project, user = member.project, member.user
    form = forms.NewPositionForm(posted(request, "add"))
    scale = forms.ScaleForm(posted(request, "set_scale"), initial={"scale": Options.of(project).scale})
    if posted(request, "add_tasks"):
        messages.success(request, f"Added {count_of(len(positions.add_for_tasks(project, user)), 'position')}.")
    elif carried_out(scale, partial(Options.change, project, user)):
        messages.success(request, "Saved the scale.")
    elif not carried_out(form, partial(positions.add, project, user)):
        given, results = inputs.take_ratings(project), _current(member)
        answers = study.in_force(given)
        raters = {each.number: len(study.given(answers[each.number])) for each in given.positions}
        flags = {each.number: each.flags for each in results.positions if each.hep} if results else {}
        screened = inputs.screened_positions(project)
        rows = [
            (each, number in raters, _rated_by(each, raters.get(number), left_out), flags.get(number), left_out)
            for each in Position.of(project).select_related("task")
            for number, left_out in [(each.number, screened.get(each.number))]
        ]
        return page(
            request,
            "cream/positions.html",
            form=form,
            scale=scale,
            rows=Paginator(rows, 200).get_page(request.GET.get("page")),
            free_tasks=len(positions.free_tasks(project)),
            removed=Position.objects.filter(project=project, removed=True),
        )
    return redirect("cream", project.pk)


@project_page("cream", analysts_only=True)
def position(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    found = get_object_or_404(Position, project=member.project, number=number)
    form = forms.PositionForm(found, posted(request, "save"))
    dismissal = forms.DismissalForm(posted(request, "dismiss"))
    remove = partial(positions.remove, found, member.user, confirmed(request), warn_of_loss=True)
    if _decided(request, member, found, dismissal):
        return redirect("cream-working", member.project_id, number)
    if edited(request, member, found, form, partial(_save, request, member, found), remove):
        return redirect("cream", member.project_id)
    shown = _panels_side(member, found, form)
    return page(request, "cream/position.html", form=form, dismissal=dismissal, position=found, **shown)


@project_page("cream")
def context_index(request: HttpRequest, member: Member) -> HttpResponse:
    project, form = member.project, forms.NewFactorForm(posted(request, "add"))
    if posted(request, "add_nine"):
        context.add_nine_conditions(project, member.user)
    elif not carried_out(form, partial(context.add_factor, project, member.user)):
        factors, steps, results = list(ContextFactor.of(project)), list(CognitiveStep.of(project)), _current(member)
        flags = {each.number: each.flags for each in results.context.steps} if results else {}
        return page(
            request,
            "cream/context.html",
            form=form,
            factors=factors,
            lacks_conditions=sum(bool(each.cpc) for each in factors) < len(CPCS),
            accidents=Accident.of(project).count(),
            steps=paging.of(request, [(each, flags.get(each.number)) for each in steps]),
            source_note=mine_study.note_for((each.name, each.basic_probability) for each in steps),
            removed_factors=ContextFactor.objects.filter(project=project, removed=True),
            removed_steps=CognitiveStep.objects.filter(project=project, removed=True),
        )
    return redirect("cream-context", project.pk)


@project_page("cream", analysts_only=True)
def factor(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    found = get_object_or_404(ContextFactor, project=member.project, number=number)
    form = forms.FactorForm(posted(request, "save"), initial=vars(found).copy())
    remove = partial(context.remove_factor, found, member.user, confirmed(request))
    if edited(request, member, found, form, partial(context.change_factor, found, member.user), remove):
        return redirect("cream-context", member.project_id)
    return form_page(request, form, f"Factor F{number}", url_of("cream-context", member.project), remove="Remove")


@project_page("cream", analysts_only=True)
def step(request: HttpRequest, member: Member, number: int | None = None) -> HttpResponse:
    project, user = member.project, member.user
    found = None if number is None else get_object_or_404(CognitiveStep, project=project, number=number)
    form = forms.StepForm(project, found, posted(request, "save"))

    def save(values: Json) -> None:
        if found:
            context.change_step(found, user, values)
        else:
            context.add_step(project, user, values)

    if edited(request, member, found, form, save):
        return redirect("cream-context", project.pk)
    return page(
        request,
        "cream/step.html",
        form=form,
        heading=f"Step {number}" if found else "Add a step",
        back=url_of("cream-context", project),
        remove="Remove" if found else "",
        examples=mine_study.ERRORS,
        source_note=mine_study.NOTE,
    )


@project_page("cream", analysts_only=True)
def records(request: HttpRequest, member: Member) -> HttpResponse:
    project, chosen = member.project, request.POST.get("delete", "")
    if chosen == "all" or whole_number(chosen) is not None:
        context.delete_accidents(project, member.user, whole_number(chosen), confirmed(request))
        return redirect("cream-accidents", project.pk)
    names = dict(ContextFactor.of(project).values_list("number", "name"))
    pages = Paginator(Accident.of(project), 100).get_page(request.GET.get("page"))
    rows = [(each, [names[number] for number in each.factors if number in names]) for each in pages]
    return page(request, "cream/accidents.html", pages=pages, rows=rows)


@project_page("cream")
def ratings_template(request: HttpRequest, member: Member) -> HttpResponse:
    return files.ratings_template(member.project)


@project_page("cream", analysts_only=True)
def download_accidents(request: HttpRequest, member: Member, blank: bool) -> HttpResponse:
    return files.accident_records(member.project, blank)


def _current(member: Member) -> Results | None:
    """A page of inputs shows no flags while the results lag behind it."""
    standing = status.standing(member.project)
    return standing.results(Results) if standing.status == "current" else None


def _rated_by(found: Position, experts: int | None, left_out: inputs.ScreenedOut | None) -> _RatedBy:
    own = len(found.ratings)
    if left_out:
        return _RatedBy(tag="Screened out", warns=False)
    if experts is None:
        return _RatedBy(tag="Not assessed")
    if experts:
        return _RatedBy(count_of(experts, "expert"), "Override" if own else "")
    if own == len(CPCS):
        return _RatedBy("The analyst")
    return _RatedBy(tag=f"{own} of 9 rated") if own else _RatedBy(tag="Not rated", warns=False)


def _decided(request: HttpRequest, member: Member, found: Position, dismissal: forms.DismissalForm) -> bool:
    seen = request.POST.get("disagreement", "")
    if posted(request, "adopt"):
        _save(request, member, found, decisions.adoption(found, seen))
    elif posted(request, "undismiss"):
        decisions.dismiss(found, member.user, "")
    else:
        return carried_out(dismissal, lambda values: decisions.dismiss(found, member.user, values["because"], seen))
    return True


def _save(request: HttpRequest, member: Member, found: Position, values: Json) -> None:
    def change() -> None:
        positions.change(copy.copy(found), member.user, values, confirmed(request))

    differs = any(rating != found.ratings.get(cpc) for cpc, rating in values["ratings"].items())
    if differs and (assessed := decisions.as_it_stands(found)) and assessed.turnout.rated:
        previews.require_seen(member.project, request.POST, change)
    change()


def _panels_side(member: Member, found: Position, form: forms.PositionForm) -> Json:
    if not (assessed := decisions.as_it_stands(found)):
        left_out = inputs.screened_positions(member.project).get(found.number)
        return {"conditions": form.conditions({}), "left_out": left_out}
    said = {each.cpc: wording.rating(each.cpc, each.panel.distribution) for each in assessed.conditions if each.panel}
    shown: Json = {
        "conditions": form.conditions(said),
        # The disagreement has a section of its own, and the form shows what is still to rate.
        "flags": [each for each in assessed.flags if assessed.hep and each.kind not in ("agreement", "dismissed")],
    }
    if not assessed.disagreement:
        return shown
    return shown | {
        "disagreement": assessed.disagreement,
        "dispute": dispute(assessed),
        "mark": decisions.mark(assessed.disagreement),
        "can_ask_again": assessed.is_to_ask_again and can_open_round(member, "cream"),
    }
