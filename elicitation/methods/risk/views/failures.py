"""The failure table, and the forms behind its rows. A row's script gets JSON from the same address."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache

from elicitation.methods.risk.edits import failures as edits
from elicitation.methods.risk.forms import failures as forms
from elicitation.methods.risk.models import Failure, Options
from elicitation.methods.risk.uploads import sheets
from elicitation.methods.risk.uploads.failures import UPLOAD
from elicitation.methods.risk.views import failure_table
from elicitation.projects import changes, tree
from elicitation.projects.form_pages import form_page, options_view
from elicitation.projects.models import Member, Project
from elicitation.projects.pages import carried_out, page, posted, project_page, url_of
from elicitation.projects.upload_pages import upload_view

options = options_view(
    "failures", Options, forms.OptionsForm, "Options of the failure table", back="failures", done="failures"
)
upload = upload_view("failures", UPLOAD, "risk/upload_failures.html", done="failures")


@project_page("failures")
def template(request: HttpRequest, member: Member) -> HttpResponse:
    return sheets.template(member.project)


@never_cache  # or Back would show the table without what was saved since
@project_page("failures")
def table(request: HttpRequest, member: Member) -> HttpResponse:
    return page(request, "risk/failures.html", **failure_table.context(request, member.project, member.can_edit))


@project_page("failures", analysts_only=True)
def failure(request: HttpRequest, member: Member, failure_id: int | None = None) -> HttpResponse:
    project, is_for_script = member.project, request.headers.get("Accept") == "application/json"
    found = None if failure_id is None else get_object_or_404(Failure, project=project, pk=failure_id)
    form = forms.FailureForm(member, found, posted(request), request.GET.get("task", ""))
    with changes.gathering_warnings() as warnings:
        is_done = carried_out(form, lambda values: _do(request, form, values))
    if is_for_script:
        return _reply(form, warnings)
    for text in warnings:
        messages.warning(request, text)
    if is_done and form.failure and not form.clashes:
        return redirect(_place_of(project, form.failure))
    own = [tree.Line(found.task_id, None, found.task.code, found.task.title)] if found else []
    tasks = {line.id: str(line)[:90] for line in (*own, *tree.leaf_lines(project))}
    form.fields["task"].widget.choices = [("", "Choose a task")] * (not found) + list(tasks.items())
    if form.clashes:
        form.show_clashes()
    heading, back = (f"Failure F{found.number}", _place_of(project, found)) if found else ("New failure", "")
    return form_page(request, form, heading, back or url_of("failures", project), remove="Remove" if found else "")


def _do(request: HttpRequest, form: forms.FailureForm, values: dict[str, object]) -> None:
    if not {"remove", "restore"} & request.POST.keys():
        form.store(values)
    elif form.failure:
        edits.set_removed(form.failure, form.member.user, "remove" in request.POST)
    else:
        raise ValidationError("This failure has not been saved yet.")


def _reply(form: forms.FailureForm, warnings: list[str]) -> JsonResponse:
    project, found = form.member.project, form.failure
    if form.errors or not found:
        faults = {name: " ".join(map(str, causes)) for name, causes in form.errors.items()}
        return JsonResponse({"faults": faults, "removed": bool(found and found.removed)}, status=400)
    row = failure_table.Rows(project).of(found)
    return JsonResponse(
        {
            "number": found.number,
            "url": row.url,
            "removed": found.removed,
            "stored": forms.cells_of(found),
            "guideword": found.guideword_in_words,
            "clashes": list(form.clashes),
            "warning": " ".join(warnings),
            "links": render_to_string("risk/failure_links.html", {"row": row, "project": project}),
            "summary": failure_table.summary(project),
        }
    )


def _place_of(project: Project, failure: Failure) -> str:
    table = url_of("failures", project)
    return table if failure.removed else f"{table}?failure={failure.number}#failure-{failure.number}"
