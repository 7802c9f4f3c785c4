from typing import Any

from django import forms

from elicitation.projects.forms import lines
from elicitation.projects.models import Project


class ImportForm(forms.Form):
    file = forms.FileField(
        label="Archive", help_text="The archive.json or archive.json.gz that a project's Reports page gave."
    )


class RevisionForm(forms.Form):
    name = forms.CharField(max_length=100, help_text="For example “A” or “For the 2027 safety case”.")
    note = forms.CharField(required=False, max_length=2000, widget=lines(2), help_text="Viewers can read it.")
    run = forms.IntegerField(required=False, widget=forms.HiddenInput)


class _Text(forms.CharField):
    """It sends back what it was shown, so that a stale page overwrites only what was edited in it."""

    def __init__(self, help_text: str) -> None:
        most = Project._meta.get_field("scope").max_length
        widget = forms.Textarea({"rows": 7, "dir": "auto"})
        super().__init__(required=False, max_length=most, widget=widget, help_text=help_text, show_hidden_initial=True)

    def to_python(self, value: Any) -> str:
        return str(super().to_python(value)).replace("\r\n", "\n")  # a browser counts a line's end once


class TextsForm(forms.Form):
    scope = _Text("What the study covers, what it leaves out, and why it was made.")
    assumptions = _Text("What was taken as given, such as staffing, training and the state of the plant.")
    conclusions = _Text("What you conclude and recommend. Put the main point first: the brief cuts a long text short.")
