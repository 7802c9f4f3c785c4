"""The page on which an outline is pasted or uploaded, previewed as a tree, and added."""

import hashlib
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from elicitation.projects import outline, uploads
from elicitation.projects.forms import OutlineForm
from elicitation.projects.models import Member, Upload
from elicitation.projects.pages import page, posted, project_page
from elicitation.projects.templatetags.hra import count_of
from elicitation.projects.upload_pages import NotSeen, posted_choices, reading_of
from elicitation.tables import TableError

_TEMPLATE = "projects/outline.html"


@project_page("tasks", analysts_only=True)
def paste_outline(request: HttpRequest, member: Member) -> HttpResponse:
    project, form = member.project, OutlineForm(posted(request), request.FILES or None)
    if not form.is_valid():
        return page(request, _TEMPLATE, form=form)
    upload = _file_in_hand(request, member, form)
    if form.errors:
        return page(request, _TEMPLATE, form=form)
    content: bytes | str = bytes(upload.content) if upload else form.cleaned_data["text"]
    digest = hashlib.sha256(content.encode() if isinstance(content, str) else content).hexdigest()
    # Choices and a go-ahead hold only for what was previewed, so an edit after the preview is previewed again.
    is_same = request.POST.get("previewed") == digest
    choices = posted_choices(request.POST) if is_same else {}
    if is_same and "apply" in request.POST and _applied(request, member, content, choices, upload):
        return redirect("tasks", member.project_id)

    source = outline.KIND.source(project, content, choices, upload.name if upload else "")
    shown: dict[str, Any] = {}
    try:
        shown["report"] = outline.KIND.preview(project, member.user, source)
    except (TableError, ValidationError) as error:
        faults = list(map(str, error.mistakes)) if isinstance(error, TableError) else error.messages
        if faults:
            form.add_error("file" if upload else "text", ValidationError(faults[:500]))
    reading = reading_of(source)
    if upload and not upload.pk and (shown or reading["can_choose"]):
        upload.save()
    name = upload.name if upload else "the pasted text"
    return page(request, _TEMPLATE, form=form, upload=upload, name=name, previewed=digest, reading=reading, **shown)


def _file_in_hand(request: HttpRequest, member: Member, form: OutlineForm) -> Upload | None:
    """A new file comes before text, and text before the file that was previewed last."""
    values, held = form.cleaned_data, request.POST.get("held", "")
    if file := values["file"]:
        return Upload(project=member.project, name=file.name[:255], content=values["content"])
    if values["text"].strip() or not held:
        return None
    upload = member.project.uploads.filter(pk=held if held.isdecimal() and len(held) < 19 else 0).first()
    if upload is None:
        form.add_error("file", "That upload has already been applied, or has expired.")
    return upload


def _applied(
    request: HttpRequest, member: Member, content: bytes | str, choices: dict[str, str], upload: Upload | None
) -> bool:
    def accept(report: uploads.Report) -> None:
        if request.POST.get("seen") != report.fingerprint:
            raise NotSeen
        if upload and upload.pk and not Upload.objects.filter(pk=upload.pk).delete()[0]:
            raise NotSeen

    source = outline.KIND.source(member.project, content, choices)
    try:
        report = outline.KIND.apply(member.project, member.user, source, accept)
    except (NotSeen, TableError, ValidationError):
        messages.warning(request, "Nothing was stored, as something changed after the preview. Check it again.")
        return False
    assert isinstance(report, outline.OutlineReport)
    messages.success(request, f"Added {count_of(len(report.merge.new), 'task')}.")
    return True
