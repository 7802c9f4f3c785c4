from django import forms

from elicitation.projects.forms import lines


class ImportForm(forms.Form):
    file = forms.FileField(
        label="Archive", help_text="The archive.json or archive.json.gz that a project's Reports page gave."
    )


class RevisionForm(forms.Form):
    name = forms.CharField(max_length=100, help_text="For example “A” or “For the 2027 safety case”.")
    note = forms.CharField(required=False, max_length=2000, widget=lines(2), help_text="Viewers can read it.")
    run = forms.IntegerField(required=False, widget=forms.HiddenInput)
