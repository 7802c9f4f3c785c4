"""The pages on which an analyst sets the study up."""

import copy
from functools import partial
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from elicitation.methods.operators import edits, forms, index_system, wording
from elicitation.methods.operators.analysis import system
from elicitation.methods.operators.models import Index, Indicator, Operator, Options, Record
from elicitation.methods.operators.uploads import grades, record
from elicitation.projects import listed, previews
from elicitation.projects.models import Member
from elicitation.projects.pages import carried_out, confirmed, page, posted, project_page
from elicitation.projects.upload_pages import upload_page

_page = project_page("operators", analysts_only=True)
_TABLES = {"grades": grades, "record": record}


@_page
def overview(request: HttpRequest, member: Member) -> HttpResponse:
    project, form = member.project, forms.NewOperatorForm(posted(request))
    if carried_out(form, lambda values: edits.add_operator(project, member.user, values)):
        messages.success(request, f"Added {form.cleaned_data['name']}.")
        return redirect("operators", project.pk)
    wanted, everyone = request.GET.get("find", "").strip(), list(Operator.of(project).defer("grades", "description"))
    found = [each for each in everyone if wanted.casefold() in f"{each.name}\n{each.pseudonym}".casefold()]
    indices = index_system.of(project)
    return page(
        request,
        "operators/overview.html",
        form=form,
        find=wanted,
        total=len(everyone),
        operators=Paginator(found, 25).get_page(request.GET.get("page")),
        removed=list(Operator.objects.filter(project=project, removed=True).order_by("-number")[:100]),
        indices=len(indices),
        sub_indices=sum(len(each["sub_indices"]) for each in indices),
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

    if posted(request, "remove"):
        edits.remove_operator(found, member.user, confirmed(request))
    elif posted(request, "restore"):
        listed.set_removed(found, member.user, False)
    elif not carried_out(form, save):
        return page(request, "operators/operator_form.html", form=form, operator=found)
    return redirect("operators", member.project_id)


@_page
def indices(request: HttpRequest, member: Member) -> HttpResponse:
    project, form = member.project, forms.NewIndexForm(member.project, posted(request))
    if carried_out(form, lambda values: index_system.add(project, member.user, values, confirmed(request))):
        return redirect("operator-indices", project.pk)
    in_use = index_system.of(project)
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
    if posted(request, "remove"):
        tried = partial(index_system.remove, copy.copy(found), member.user, confirmed=True)
        previews.require_seen(member.project, request.POST, tried)
        index_system.remove(found, member.user, confirmed(request))
    elif posted(request, "restore"):
        index_system.restore(found, member.user, confirmed(request))
    elif not carried_out(form, lambda values: index_system.change(found, member.user, values, confirmed(request))):
        heading = "Edit a sub-index" if found.parent else "Edit an index"
        return _form(request, form, heading, "operator-indices", remove="Remove")
    return redirect("operator-indices", member.project_id)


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
    if posted(request, "remove") or posted(request, "restore"):
        listed.set_removed(found, member.user, "remove" in request.POST)
    elif not carried_out(form, lambda values: edits.change_indicator(found, member.user, values, confirmed(request))):
        return _form(request, form, "Prepare an indicator", "operator-indicators", remove="Leave it out")
    return redirect("operator-indicators", member.project_id)


@_page
def options(request: HttpRequest, member: Member) -> HttpResponse:
    form = forms.OptionsForm(posted(request), initial=vars(Options.of(member.project)))

    def save(values: dict[str, Any]) -> None:
        change = partial(edits.set_options, member.project, member.user, values)
        previews.require_seen(member.project, request.POST, change)
        change()

    if carried_out(form, save):
        return redirect("operator-results", member.project_id)
    return _form(request, form, "Options of the operator evaluation", "operators")


@_page
def upload(request: HttpRequest, member: Member, table: str) -> HttpResponse:
    done = "operator-network" if table == "record" else "operator-evaluation"
    return upload_page(request, member, _TABLES[table].UPLOAD, f"operators/upload_{table}.html", done)


@_page
def template(request: HttpRequest, member: Member, table: str) -> HttpResponse:
    return _TABLES[table].template(member.project)


def _form(request: HttpRequest, form: Any, heading: str, back: str, remove: str = "") -> HttpResponse:
    return page(request, "operators/form.html", form=form, heading=heading, back=back, remove=remove)
