from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from calculations.cream import CPCS
from elicitation.methods.cream import edits, forms, mine_study
from elicitation.methods.cream.models import Accident, CognitiveStep, ContextFactor, Options
from elicitation.methods.cream.uploads import accidents, files
from elicitation.methods.cream.views.results import current_flags
from elicitation.projects import listed
from elicitation.projects.models import Member
from elicitation.projects.pages import carried_out, confirmed, page, posted, project_page
from elicitation.projects.upload_pages import upload_page


@project_page("cream")
def overview(request: HttpRequest, member: Member) -> HttpResponse:
    project, form = member.project, forms.NewFactorForm(posted(request, "add"))
    if posted(request, "add_nine"):
        edits.add_nine_conditions(project, member.user)
    elif not carried_out(form, lambda values: edits.add_factor(project, member.user, values)):
        factors = list(ContextFactor.of(project))
        return page(
            request,
            "cream/context.html",
            form=form,
            factors=factors,
            lacks_conditions=sum(bool(each.cpc) for each in factors) < len(CPCS),
            accidents=Accident.of(project).count(),
            steps=CognitiveStep.of(project),
            flags_by_number=current_flags(member, lambda study: study["context"]["steps"]),
            source_note=mine_study.note_for(CognitiveStep.of(project).values("name", "basic_probability")),
            removed_factors=ContextFactor.objects.filter(project=project, removed=True),
            removed_steps=CognitiveStep.objects.filter(project=project, removed=True),
        )
    return redirect("cream-context", project.pk)


@project_page("cream", analysts_only=True)
def factor(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    found = get_object_or_404(ContextFactor, project=member.project, number=number)
    form = forms.FactorForm(posted(request, "save"), initial=vars(found).copy())
    if posted(request, "remove"):
        edits.remove_factor(found, member.user, confirmed(request))
    elif posted(request, "restore"):
        listed.set_removed(found, member.user, False)
    elif not carried_out(form, lambda values: edits.change_factor(found, member.user, values)):
        return page(request, "cream/form.html", form=form, heading=f"Factor F{number}", removable=True)
    return redirect("cream-context", member.project_id)


@project_page("cream", analysts_only=True)
def step(request: HttpRequest, member: Member, number: int | None = None) -> HttpResponse:
    project, user = member.project, member.user
    found = None if number is None else get_object_or_404(CognitiveStep, project=project, number=number)
    form = forms.StepForm(project, found, posted(request, "save"))

    def save(values: dict[str, Any]) -> None:
        if found:
            edits.change_step(found, user, values)
        else:
            del values["version"]
            edits.add_step(project, user, values)

    if found and (posted(request, "remove") or posted(request, "restore")):
        listed.set_removed(found, user, "remove" in request.POST)
    elif not carried_out(form, save):
        heading = f"Step {number}" if found else "Add a step"
        examples = {"examples": mine_study.ERRORS, "source_note": mine_study.NOTE}
        return page(request, "cream/form.html", form=form, heading=heading, removable=bool(found), **examples)
    return redirect("cream-context", project.pk)


@project_page("cream", analysts_only=True)
def options(request: HttpRequest, member: Member) -> HttpResponse:
    form = forms.ContextOptionsForm(posted(request), initial=vars(Options.of(member.project)))
    if carried_out(form, lambda values: edits.set_options(member.project, member.user, values)):
        return redirect("cream-context-results", member.project_id)
    return page(request, "cream/form.html", form=form, heading="Options of the context index")


@project_page("cream", analysts_only=True)
def records(request: HttpRequest, member: Member) -> HttpResponse:
    project, chosen = member.project, request.POST.get("delete", "")
    if chosen == "all" or (chosen.isdecimal() and len(chosen) < 18):
        edits.delete_accidents(project, member.user, None if chosen == "all" else int(chosen), confirmed(request))
        return redirect("cream-accidents", project.pk)
    names = dict(ContextFactor.of(project).values_list("number", "name"))
    pages = Paginator(Accident.of(project), 100).get_page(request.GET.get("page"))
    rows = [(each, [names[number] for number in each.factors if number in names]) for each in pages]
    return page(request, "cream/accidents.html", pages=pages, rows=rows)


@project_page("cream", analysts_only=True)
def upload(request: HttpRequest, member: Member) -> HttpResponse:
    return upload_page(request, member, accidents.UPLOAD, "cream/upload_accidents.html", "cream-context-results")


@project_page("cream", analysts_only=True)
def download(request: HttpRequest, member: Member, blank: bool) -> HttpResponse:
    return files.accident_records(member.project, blank)
