"""The page on which an outline is pasted or uploaded, previewed as a tree, and added."""

import hashlib
from functools import partial

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from elicitation.formatting import count_of
from elicitation.projects import outline
from elicitation.projects.forms import OutlineForm
from elicitation.projects.models import Member, Upload
from elicitation.projects.pages import page, posted, project_page
from elicitation.projects.upload_pages import GONE, applied, held_upload, posted_choices, previewed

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
    choices = posted_choices(request, member, outline.KIND) if is_same else {}
    name = upload.name if upload else "the pasted text"
    source = partial(outline.KIND.source, project, content, choices, upload.name if upload else "")
    if is_same and "apply" in request.POST and (report := applied(request, member, outline.KIND, source(), upload)):
        assert isinstance(report, outline.OutlineReport)
        messages.success(request, f"Added {count_of(len(report.merge.new), 'task')}.")
        return redirect("tasks", member.project_id)
    if "apply" in request.POST and not is_same:
        messages.warning(request, "Nothing was added, as the outline has changed. Check the new preview.")
    shown = previewed(member, outline.KIND, source(), upload)
    if faults := shown.pop("faults"):
        form.add_error("file" if upload else "text", ValidationError(faults[:500]))
    return page(request, _TEMPLATE, form=form, name=name, previewed=digest, **shown)


def _file_in_hand(request: HttpRequest, member: Member, form: OutlineForm) -> Upload | None:
    """A new file comes before text, and text before the file that was previewed last."""
    values, held = form.cleaned_data, request.POST.get("held", "")
    if file := values["file"]:
        return Upload(project=member.project, name=file.name[:255], content=values["content"])
    if values["text"].strip() or not held:
        return None
    if (upload := held_upload(request, member)) is None:
        form.add_error("file", GONE)
    return upload
