"""The pages on which an analyst sets the study up."""

import copy
from functools import partial
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from elicitation.methods.operators import edits, forms, inputs, wording
from elicitation.methods.operators.analysis import system
from elicitation.methods.operators.edits import indices as index_edits
from elicitation.methods.operators.models import Index, Indicator, Operator, Options, Record
from elicitation.methods.operators.uploads import grades, record
from elicitation.projects import previews
from elicitation.projects.form_pages import edited, form_page, options_view
from elicitation.projects.models import Member
from elicitation.projects.pages import carried_out, confirmed, page, posted, project_page, url_of
from elicitation.projects.upload_pages import upload_view

_page = project_page("operators", analysts_only=True)
_TABLES = {"grades": grades, "record": record}

options = options_view(
    "operators",
    Options,
    forms.OptionsForm,
    "Options of the operator evaluation",
    back="operators",
    done="operator-results",
    previewed=True,
)
upload_grades = upload_view("operators", grades.UPLOAD, "operators/upload_grades.html", done="operator-evaluation")
upload_record = upload_view("operators", record.UPLOAD, "operators/upload_record.html", done="operator-network")


@_page
def overview(request: HttpRequest, member: Member) -> HttpResponse:
    project, form = member.project, forms.NewOperatorForm(posted(request))
    if carried_out(form, lambda values: edits.add_operator(project, member.user, values)):
        messages.success(request, f"Added {form.cleaned_data['name']}.")
        return redirect("operators", project.pk)
    wanted, everyone = request.GET.get("find", "").strip(), list(Operator.of(project).defer("grades", "description"))
    found = [each for each in everyone if wanted.casefold() in f"{each.name}\n{each.pseudonym}".casefold()]
    indices = inputs.indices_of(project)
    return page(
        request,
        "operators/overview.html",
        form=form,
        find=wanted,
        total=len(everyone),
        operators=Paginator(found, 25).get_page(request.GET.get("page")),
        removed=list(Operator.objects.filter(project=project, removed=True).order_by("-number")[:100]),
        indices=len(indices),
        sub_indices=sum(len(each.sub_indices) for each in indices),
        record=Record.of(project),
        indicators=Indicator.of(project).count(),
        options=Options.of(project),
        purpose=wording.PURPOSE,
    )


@_page
def operator(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    found = get_object_or_404(Operator, project=member.project, number=number)
    initial = vars(found) | {"assessors": [expert.pk for expert in found.assessors.all()]}
    form = forms.OperatorForm(member.project, posted(request, "save"), initial=initial)

    def save(values: dict[str, Any]) -> None:
        if edits.answers_on(found):  # the analyst's own grades then dilute the assessors'
            tried = partial(edits.change_operator, copy.copy(found), member.user, values, confirmed(request))
            previews.require_seen(member.project, request.POST, tried)
        edits.change_operator(found, member.user, values, confirmed(request))

    remove = partial(edits.remove_operator, found, member.user, confirmed(request))
    if edited(request, member, found, form, save, remove):
        return redirect("operators", member.project_id)
    return page(request, "operators/operator_form.html", form=form, operator=found)


@_page
def indices(request: HttpRequest, member: Member) -> HttpResponse:
    project, form = member.project, forms.NewIndexForm(member.project, posted(request))
    if carried_out(form, lambda values: index_edits.add(project, member.user, values, confirmed(request))):
        return redirect("operator-indices", project.pk)
    in_use = inputs.indices_of(project)
    sizes = [len(items) for items in system.groups(in_use).values()]
    return page(
        request,
        "operators/indices.html",
        form=form,
        indices=in_use,
        removed=Index.objects.filter(project=project, removed=True),
        pairs=sum(n * (n - 1) // 2 for n in sizes),
        best_worst=sum(2 * n - 3 for n in sizes),
    )


@_page
def index(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    found = get_object_or_404(Index, project=member.project, number=number)
    form = forms.IndexForm(posted(request, "save"), initial=vars(found).copy())

    def save(values: dict[str, Any]) -> None:
        index_edits.change(found, member.user, values, confirmed(request))

    def remove() -> None:
        tried = partial(index_edits.remove, copy.copy(found), member.user, confirmed=True)
        previews.require_seen(member.project, request.POST, tried)
        index_edits.remove(found, member.user, confirmed(request))

    restore = partial(index_edits.restore, found, member.user, confirmed(request))
    if edited(request, member, found, form, save, remove, restore):
        return redirect("operator-indices", member.project_id)
    heading = "Edit a sub-index" if found.parent else "Edit an index"
    return form_page(request, form, heading, url_of("operator-indices", member.project), remove="Remove")


@_page
def indicators(request: HttpRequest, member: Member) -> HttpResponse:
    if posted(request, "clear"):
        edits.clear_record(member.project, member.user, confirmed(request))
        return redirect("operators", member.project_id)
    every = Indicator.objects.filter(project=member.project)
    return page(request, "operators/indicators.html", indicators=every, record=Record.of(member.project))


@_page
def indicator(request: HttpRequest, member: Member, number: int) -> HttpResponse:
    found = get_object_or_404(Indicator, project=member.project, number=number)
    form = forms.IndicatorForm(found, posted(request, "save"))
    save = partial(edits.change_indicator, found, member.user, confirmed=confirmed(request))
    if edited(request, member, found, form, save):
        return redirect("operator-indicators", member.project_id)
    back = url_of("operator-indicators", member.project)
    return form_page(request, form, "Prepare an indicator", back, remove="Leave it out")


@_page
def template(request: HttpRequest, member: Member, table: str) -> HttpResponse:
    return _TABLES[table].template(member.project)
