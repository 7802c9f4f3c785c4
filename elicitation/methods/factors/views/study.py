import copy
from functools import partial
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from elicitation.methods.factors import edits, forms, inputs, questions, wording
from elicitation.methods.factors.analysis import shortlist
from elicitation.methods.factors.analysis.study import Study, table
from elicitation.methods.factors.edits import proposals
from elicitation.methods.factors.models import Assessment, Factor, Options
from elicitation.methods.factors.uploads import marks
from elicitation.methods.factors.uploads import table as mark_table
from elicitation.projects import previews
from elicitation.projects.form_pages import edited, form_page, options_view
from elicitation.projects.models import Member
from elicitation.projects.pages import carried_out, confirmed, page, posted, project_page, url_of
from elicitation.projects.upload_pages import upload_view
from elicitation.questionnaires import experts

options = options_view(
    "factors", Options, forms.OptionsForm, "Options of the factor study", back="factors", done="factor-results"
)
upload = upload_view("factors", marks.UPLOAD, "factors/upload.html", done="factor-results")


@project_page("factors")
def overview(request: HttpRequest, member: Member) -> HttpResponse:
    project, form = member.project, forms.NewFactorForm(posted(request))
    if carried_out(form, lambda values: edits.add_factor(project, member.user, values)):
        return redirect("factors", project.pk)
    study, proposed = Study(inputs.take(project)), proposals.of_project(project)
    given = table(study.in_force("mark"), study.factors, study.experts)
    rows = [
        (each, wording.decision(each), sum(map(bool, row)))
        for each, row in zip(shortlist.decide(study), given, strict=True)
    ]
    return page(
        request,
        "factors/overview.html",
        form=form,
        rows=rows,
        proposed=len(proposed),
        waiting=sum(each.is_waiting for each in proposed),
        assessments=Assessment.of(project),
        removed_factors=Factor.objects.filter(project=project, removed=True),
        removed_assessments=Assessment.objects.filter(project=project, removed=True),
    )


@project_page("factors", analysts_only=True)
def factor(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    found = get_object_or_404(Factor, project=member.project, number=number)
    form = forms.FactorForm(posted(request, "save"), initial=vars(found).copy())

    def save(values: dict[str, Any]) -> None:
        tried = partial(edits.change_factor, copy.copy(found), member.user, values, confirmed(request))
        previews.require_seen(member.project, request.POST, tried)
        edits.change_factor(found, member.user, values, confirmed(request))

    def remove() -> None:
        tried = partial(edits.remove_factor, copy.copy(found), member.user, confirmed=True)
        previews.require_seen(member.project, request.POST, tried)
        edits.remove_factor(found, member.user, confirmed(request))

    if edited(request, member, found, form, save, remove):
        return redirect("factors", member.project_id)
    return form_page(request, form, f"Factor F{number}", url_of("factors", member.project), remove="Remove")


@project_page("factors", analysts_only=True)
def assessment(request: HttpRequest, member: Member, number: int | None = None) -> HttpResponse:
    project, user = member.project, member.user
    found = None if number is None else get_object_or_404(Assessment, project=project, number=number)
    form = forms.AssessmentForm(
        questions.shortlisted(project), posted(request, "save"), initial=vars(found).copy() if found else {}
    )

    def save(values: dict[str, Any]) -> None:
        if found:
            edits.change_assessment(found, user, values)
        else:
            edits.add_assessment(project, user, values)

    if edited(request, member, found, form, save):
        return redirect("factor-results" if form.is_bound else "factors", project.pk)
    return form_page(
        request,
        form,
        "Score a workplace or an operator",
        url_of("factors", project),
        lead="Score each factor from 0, the worst for reliability, to 1, the best. P needs a score on every factor.",
        remove="Remove" if found else "",
    )


@project_page("factors")
def merge(request: HttpRequest, member: Member) -> HttpResponse:
    project, user, ticked = member.project, member.user, request.POST.getlist("proposals")
    form = forms.MergeForm(list(Factor.of(project)), posted(request))

    def place(values: dict[str, Any]) -> None:
        if "merge" in request.POST:
            messages.success(request, f"Merged into “{proposals.merge(project, user, ticked, **values)}”.")
        elif "adopt" in request.POST:
            proposals.adopt(project, user, ticked)
        elif "set_aside" in request.POST:
            proposals.set_aside(project, user, ticked)
        else:
            raise ValidationError("Choose what to do with the ticked proposals.")

    if carried_out(form, place):
        return redirect("factor-proposals", project.pk)
    names = experts.names_for(member)
    rows = [(each, wording.names(names[expert] for expert in each.experts)) for each in proposals.of_project(project)]
    return page(
        request,
        "factors/proposals.html",
        form=form,
        ticked=ticked,
        waiting=[row for row in rows if row[0].is_waiting],
        placed=[row for row in rows if not row[0].is_waiting],
        comments=sorted((names[each.expert_id], each.comment) for each in proposals.comments(project)),
    )


@project_page("factors")
def download(request: HttpRequest, member: Member, blank: bool) -> HttpResponse:
    return mark_table.download(member, blank)
