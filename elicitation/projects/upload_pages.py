"""The page on which an upload is previewed, read in other ways, and applied."""

import json
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect

from elicitation.projects import uploads
from elicitation.projects.models import Member, Upload
from elicitation.projects.pages import page, posted
from elicitation.tables import Source, TableError, checked_choices, shown
from elicitation.tables.code_pages import CODE_PAGES
from elicitation.tables.source import ANSWER, COLUMN, PLACING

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
        return {"name": "the pasted cells", "content": text.encode("utf-8-sig")}


class NotSeen(Exception):
    """The go-ahead was for another reading, or consequences have arisen since."""


def upload_page(
    request: HttpRequest, member: Member, kind: uploads.Kind, template: str, done_url_name: str
) -> HttpResponse:
    project, held_id = member.project, request.POST.get("held", "")
    form = TableForm(None if held_id else posted(request), request.FILES or None)
    upload = None
    if held_id:
        upload = project.uploads.filter(pk=held_id if held_id.isdecimal() else 0).first()
        if upload is None:
            messages.error(request, "That upload has already been applied, or has expired.")
    elif form.is_valid():
        upload = Upload(project=project, name=form.cleaned_data["name"][:255], content=form.cleaned_data["content"])
    if upload is None:
        return page(request, template, form=form)

    def accept(report: uploads.Report) -> None:
        if request.POST["seen"] != report.fingerprint or not Upload.objects.filter(pk=held_id).delete()[0]:
            raise NotSeen

    content, choices = bytes(upload.content), posted_choices(request.POST)
    if held_id and "seen" in request.POST and not {"again", "afresh"} & request.POST.keys():
        try:
            kind.apply(project, member.user, kind.source(project, content, choices), accept)
        except (NotSeen, TableError, ValidationError):
            messages.warning(request, "Nothing was stored, as something changed after the preview. Check it again.")
        else:
            messages.success(request, f"Applied {upload.name}.")
            return redirect(done_url_name, member.project_id)
    source = kind.source(project, content, choices)
    try:
        outcome: dict[str, Any] = {"report": kind.preview(project, member.user, source)}
    except TableError as error:
        outcome = {"faults": list(map(str, error.mistakes))}
    except ValidationError as error:
        outcome = {"faults": error.messages}
    reading = reading_of(source)
    if not upload.pk and (reading["can_choose"] or "report" in outcome):
        upload.save()
    return page(request, template, form=form, upload=upload, name=upload.name, reading=reading, **outcome)


def posted_choices(data: QueryDict) -> dict[str, str]:
    """What `reading.html` and `questions.html` sent. A question and a drop-down may share a name."""
    if "afresh" in data:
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


def reading_of(source: Source) -> dict[str, Any]:
    """What those two templates show."""
    layout, questions = shown.layout_of(source), shown.questions_of(source)
    still_open = [each for each in questions if each.answer is None]
    answered = [each for each in questions if each.answer is not None and each.choice.startswith(ANSWER)]
    columns = [(each, source.choices.get(COLUMN + each.letter, "")) for each in layout.columns[:_MOST_COLUMNS]]
    return {
        "layout": layout,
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
