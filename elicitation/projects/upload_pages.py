"""The page on which an upload is previewed, read in other ways, and applied."""

import io
import json
from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from elicitation.projects import uploads
from elicitation.projects.models import Member, Upload
from elicitation.projects.pages import View, page, posted, project_page, whole_number
from elicitation.projects.work import gate
from elicitation.tables import Source, TableError, checked_choices, shown
from elicitation.tables.code_pages import CODE_PAGES
from elicitation.tables.source import ANSWER, COLUMN, PLACING

GONE = "That upload has already been applied, or has expired."
_FIELD = "choice:"
_MOST_QUESTIONS = 50  # at a time
_MOST_COLUMNS = 300  # so that the form stays within the number of fields that a request may have


class TableForm(forms.Form):
    file = forms.FileField(required=False, help_text="CSV, Excel, OpenDocument or a table in Word, up to 20 MB.")
    text = forms.CharField(
        label="Or paste the cells from a spreadsheet",
        help_text="Include the row of column names.",
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 5, "class": "mono"}),
    )

    def clean(self) -> dict[str, Any]:
        file, text = self.cleaned_data.get("file"), self.cleaned_data.get("text", "")
        if self.errors:
            return self.cleaned_data
        if bool(file) == bool(text.strip()):
            raise ValidationError({"file": "Choose a file or paste cells" + (", not both." if file else ".")})
        if file:
            return {"name": file.name, "content": uploads.content_of(file)}
        return {"name": "the pasted table", "content": text.encode("utf-8-sig")}


class _NotSeen(Exception):
    """The go-ahead was for another reading, or consequences have arisen since."""


def upload_view(here: str, kind: uploads.Kind, template: str, done: str) -> View:
    """The template extends `projects/upload.html` with a heading and a guide. `done` names the page to go on to."""

    @project_page(here, analysts_only=True)
    def upload(request: HttpRequest, member: Member) -> HttpResponse:
        return upload_page(request, member, kind, template, done)

    return upload


def upload_page(
    request: HttpRequest, member: Member, kind: uploads.Kind, template: str, done_url_name: str
) -> HttpResponse:
    held_id = request.POST.get("held", "")
    form = TableForm(None if held_id else posted(request), request.FILES or None)
    upload = held_upload(request, member) if held_id else None
    if held_id and upload is None:
        messages.error(request, GONE)
    elif form.is_valid():
        values = form.cleaned_data
        upload = Upload(project=member.project, name=values["name"][:255], content=values["content"])
    if upload is None:
        return page(request, template, form=form)
    step = "Applying" if _goes_ahead(request, upload) else "Checking"
    gate.before_reading(io.BytesIO(upload.content), f"{step} {upload.name}", member.project)
    source = partial(kind.source, member.project, bytes(upload.content), posted_choices(request, member, kind))
    if _goes_ahead(request, upload) and applied(request, member, kind, source(), upload):
        messages.success(request, f"Applied {upload.name}.")
        return redirect(done_url_name, member.project_id)
    return page(request, template, form=form, name=upload.name, **previewed(member, kind, source(), upload))


def _goes_ahead(request: HttpRequest, upload: Upload) -> bool:
    return bool(upload.pk) and "seen" in request.POST and not {"again", "afresh"} & request.POST.keys()


def held_upload(request: HttpRequest, member: Member) -> Upload | None:
    return member.project.uploads.filter(pk=whole_number(request.POST.get("held", "")) or 0).first()


def applied(
    request: HttpRequest, member: Member, kind: uploads.Kind, source: Source, upload: Upload | None
) -> uploads.Report | None:
    """Stores it only if it is still what the user saw, and only once."""

    def accept(report: uploads.Report) -> None:
        if request.POST.get("seen") != report.fingerprint:
            raise _NotSeen

    def claim() -> None:
        if upload and upload.pk and not Upload.objects.filter(pk=upload.pk).delete()[0]:
            raise _NotSeen

    try:
        return kind.apply(member.project, member.user, source, accept, claim)
    except (_NotSeen, TableError, ValidationError):
        messages.warning(
            request,
            "Nothing was stored, as something changed after the preview, such as an answer to a task that it renames. "
            "This is what it would do now: check it again.",
        )
        return None


def previewed(member: Member, kind: uploads.Kind, source: Source, upload: Upload | None) -> dict[str, Any]:
    """For the template. A new upload is held if anything can still be done with it."""
    report, faults = None, []
    try:
        report = kind.preview(member.project, member.user, source)
    except (TableError, ValidationError) as error:
        faults = list(map(str, error.mistakes)) if isinstance(error, TableError) else error.messages
    reading = _reading_of(source)
    if upload and not upload.pk and (report or reading["can_choose"]):
        upload.save()
    return {"report": report, "faults": faults, "reading": reading, "upload": upload}


def posted_choices(request: HttpRequest, member: Member, kind: uploads.Kind) -> dict[str, str]:
    """What `reading.html` and `questions.html` sent. A question and a drop-down may share a name."""
    data = request.POST
    if "afresh" in data:
        kind.forget(member.project, data["afresh"])
        return {"fresh": "yes"}
    given = {
        name.removeprefix(_FIELD): next(filter(None, values), "")
        for name, values in data.lists()
        if name.startswith(_FIELD)
    }
    try:
        choices = checked_choices(given)
    except ValueError as error:
        raise ValidationError(str(error)) from error
    if data.get("placed", _placing(choices)) != _placing(choices):
        return {name: value for name, value in choices.items() if not name.startswith((COLUMN, ANSWER))}
    return choices


def _reading_of(source: Source) -> dict[str, Any]:
    """What those two templates show."""
    layout, questions = shown.layout_of(source), shown.questions_of(source)
    still_open = [each for each in questions if each.answer is None]
    answered = [each for each in questions if each.answer is not None and each.choice.startswith(ANSWER)]
    columns = [(each, source.choices.get(COLUMN + each.letter, "")) for each in layout.columns[:_MOST_COLUMNS]]
    return {
        "layout": layout,
        "digest": source.grid.header.digest if source.grid else "",
        "given": source.choices,
        "placed": _placing(source.choices),
        "open": still_open[:_MOST_QUESTIONS],
        "more_open": len(still_open[_MOST_QUESTIONS:]),
        "answered": answered,
        "columns": columns,
        "code_pages": sorted(CODE_PAGES.items(), key=lambda each: each[1]) if source.has_code_page else [],
        "can_choose": bool(source.grid or source.sheets or source.has_code_page or source.choices or questions),
    }


def _placing(choices: dict[str, str]) -> str:
    return json.dumps([choices.get(name) for name in PLACING])
