from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from elicitation.projects import lifecycle
from elicitation.projects.form_pages import form_page
from elicitation.projects.models import Member, Project
from elicitation.projects.pages import carried_out, page, posted, project_page, url_of, user_of
from elicitation.projects.work import gate
from elicitation.reports import archive, editions, exports, revisions
from elicitation.reports.forms import ImportForm, RevisionForm, TextsForm
from elicitation.runs import status

_PACKS_ABOVE = 20 * 2**20  # the largest table, which every proxy must pass anyway


@project_page("reports")
def reports(request: HttpRequest, member: Member) -> HttpResponse:
    standing = status.standing_for(member)
    form = RevisionForm(posted(request), initial={"run": standing.run and standing.run.pk})
    if carried_out(form, lambda values: revisions.issue(member, **values)):
        messages.success(request, f"Issued revision {form.cleaned_data['name']}.")
        return redirect("reports", member.project_id)
    if form.is_bound:
        form.data = {**request.POST.dict(), **form.initial}
    figures = exports.figure_names(member, standing) if standing.status == "current" else []
    return page(
        request,
        "reports/reports.html",
        standing=standing,
        form=form,
        tables=exports.tables_for(member, with_results=standing.status == "current"),
        figures=[(name, name.replace("-", " ")) for name in figures if not name.startswith("tornado")],
        revisions=editions.revisions_for(member).defer("context"),
        texts=[(name.capitalize(), getattr(member.project, name)) for name in Project.TEXTS],
    )


@project_page("reports", analysts_only=True)
def texts(request: HttpRequest, member: Member) -> HttpResponse:
    project = member.project
    form = TextsForm(posted(request), initial={name: getattr(project, name) for name in Project.TEXTS})

    def save(values: dict[str, Any]) -> None:
        if edited := {name: values[name] for name in form.changed_data}:
            lifecycle.change(project, member.user, edited)

    if carried_out(form, save):
        messages.success(request, "Saved.")
        return redirect("reports", project.pk)
    lead = "The brief and the report print these as you write them. Viewers can read them, and a revision keeps them."
    return form_page(request, form, "Scope, assumptions and conclusions", url_of("reports", project), lead=lead)


@project_page("reports")
def export(request: HttpRequest, member: Member, name: str, revision_id: int | None = None) -> HttpResponse:
    revision = get_object_or_404(editions.revisions_for(member), pk=revision_id) if revision_id is not None else None
    return exports.download(member, name, request.GET, revision)


@project_page("reports")
def compare(request: HttpRequest, member: Member) -> HttpResponse:
    def edition(side: str) -> editions.Edition:
        chosen = request.GET.get(side, "")
        return editions.chosen(member, int(chosen) if chosen.isdecimal() else None)

    gate.hand_over_if_large(member.project, "The comparison of revisions")
    earlier, later = edition("earlier"), edition("later")
    return page(
        request, "reports/compare.html", earlier=earlier, later=later, sections=revisions.differences(earlier, later)
    )


@project_page("reports")
@require_POST
def duplicate(request: HttpRequest, member: Member) -> HttpResponse:
    gate.hand_over_if_large(member.project, "Duplicating the project")
    gate.take_turn()
    copy = archive.duplicate(member.project, member.user)
    messages.success(request, "This is the copy. You are its only member, and its experts have new links.")
    return redirect("project", copy.pk)


@login_required
def import_project(request: HttpRequest) -> HttpResponse:
    form, made = ImportForm(posted(request), request.FILES or None), []

    def read(values: dict[str, Any]) -> None:
        gate.before_reading(values["file"], f"Importing {values['file'].name}")
        made.append(archive.read(archive.opened(values["file"]), user_of(request)))

    if carried_out(form, read):
        messages.success(request, "Imported. You are its only member, and its experts have new links.")
        return redirect("project", made[0].pk)
    return page(request, "reports/import.html", form=form, packs_above=str(_PACKS_ABOVE))
