"""The pages on which the analyst enters counts, seeds and options."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.html import format_html

from elicitation.formatting import count_of
from elicitation.methods.evidence import edits, forms
from elicitation.methods.evidence.edits import counts, seed_tasks
from elicitation.methods.evidence.models import Count, Options, Seed
from elicitation.methods.evidence.uploads import sheets
from elicitation.methods.evidence.uploads.counts import UPLOAD
from elicitation.methods.evidence.views import listing
from elicitation.projects import changes, tree
from elicitation.projects.form_pages import edited, form_page, options_view
from elicitation.projects.models import Member
from elicitation.projects.pages import carried_out, confirmed, page, posted, project_page, url_of, whole_number
from elicitation.projects.upload_pages import upload_view

_BUTTONS = {"remove": edits.remove_count, "restore": edits.restore_count}

options = options_view(
    "evidence", Options, forms.OptionsForm, "Options for evidence", back="evidence", done="evidence", says="Saved."
)
upload = upload_view("evidence", UPLOAD, "evidence/upload_counts.html", done="evidence")


@project_page("evidence")
def overview(request: HttpRequest, member: Member) -> HttpResponse:
    return page(request, "evidence/entry.html", **listing.context(request, member))


@project_page("evidence")
def download(request: HttpRequest, member: Member) -> HttpResponse:
    return sheets.download(member.project)


@project_page("evidence")
def template(request: HttpRequest, member: Member) -> HttpResponse:
    return sheets.template(member.project)


@project_page("evidence", analysts_only=True)
def count(request: HttpRequest, member: Member, number: int | None = None) -> HttpResponse:
    project, user, back = member.project, member.user, url_of("evidence", member.project)
    found = None if number is None else get_object_or_404(Count, project=project, number=number)
    initial = vars(found).copy() if found else {"task": request.GET.get("task"), "source": "unchosen"}
    form = forms.CountForm(None if found else tree.leaf_lines(project), posted(request, "save"), initial=initial)

    def save(values: dict[str, Any]) -> None:
        nonlocal found
        try:
            if found:
                edits.change_count(found, user, values)
            else:
                found = edits.add_count(project, user, values | {"task": counts.live_task(project, values["task"])})
        except counts.DoubleCount as double:
            other = double.existing.number
            link = format_html('{} <a href="{}">Open C{}</a>', double.message, url_of("count", project, other), other)
            raise ValidationError(link) from double
        messages.success(request, f"Saved {found}.")

    with _showing_warnings(request):
        if found and (button := next((name for name in _BUTTONS if name in request.POST), None)):
            _BUTTONS[button](found, user)
            return redirect(back)
        is_saved = carried_out(form, save)
    if not found:
        lead = "The results flag a count that lacks its period, its source or what counted as an error."
        return form_page(request, form, "Add a count", back, lead=lead)
    back += f"?task={found.task_id}"
    if is_saved:
        return redirect(back)
    lead = f"{found.task}" + " (this count has been removed: restore it on the Evidence page)" * found.removed
    return form_page(request, form, f"Count C{number}", back, lead=lead, remove="" if found.removed else "Remove")


@project_page("evidence", analysts_only=True)
def seed(request: HttpRequest, member: Member, number: int | None = None) -> HttpResponse:
    project, user, back = member.project, member.user, url_of("evidence", member.project)
    found = None if number is None else get_object_or_404(Seed, project=project, number=number)
    form = forms.SeedForm(posted(request, "save"), initial=vars(found).copy() if found else {})

    def save(values: dict[str, Any]) -> None:
        if found:
            edits.change_seed(found, user, values, confirmed(request))
        else:
            edits.add_seed(project, user, values)

    remove = partial(edits.remove_seed, found, user, confirmed(request)) if found else None
    with _showing_warnings(request):
        if edited(request, member, found, form, save, remove):
            return redirect(back)
    lead = "A seed is a question whose answer you know and the experts do not. It shows how good their ranges are."
    heading = f"Seed {number}" if found else "Add a seed"
    return form_page(request, form, heading, back, lead=lead, remove="Remove" if found else "")


@project_page("evidence", analysts_only=True)
def choose_seed_tasks(request: HttpRequest, member: Member) -> HttpResponse:
    project = member.project
    if request.method != "POST":
        return page(request, "evidence/seed_tasks.html", candidates=seed_tasks.candidates(project))
    with _showing_warnings(request), changes.changing(project):
        if "all" in request.POST:
            edits.use_all_seed_tasks(project, member.user)
        else:
            # Only what was ticked or unticked on this page changes, so a colleague's choice meanwhile stays.
            was, now = (set(filter(None, map(whole_number, request.POST.getlist(name)))) for name in ("was", "tasks"))
            edits.set_seed_tasks(project, member.user, set(seed_tasks.in_use(project)) - (was - now) | (now - was))
    messages.success(request, f"{count_of(len(seed_tasks.in_use(project)), 'seed')} from counts.")
    return redirect("evidence", project.pk)


@contextmanager
def _showing_warnings(request: HttpRequest) -> Iterator[None]:
    with changes.gathering_warnings() as warnings:
        yield
    for text in warnings:
        messages.warning(request, text)
