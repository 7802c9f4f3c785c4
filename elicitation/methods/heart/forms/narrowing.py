from typing import Any

from django import forms
from django.http import QueryDict

from elicitation.methods.heart.catalogue import Catalogue
from elicitation.projects.forms import lines


class NarrowingForm(forms.Form):
    epcs = forms.TypedMultipleChoiceField(coerce=int, required=False)
    reason = forms.CharField(max_length=2000, widget=lines(2), required=False, help_text="The report gives it.")

    def __init__(self, catalogue: Catalogue, data: QueryDict | None, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        self.groups = catalogue.grouped()
        self.fields["epcs"].choices = [(epc, each.name) for epc, each in catalogue.conditions.items()]  # type: ignore[attr-defined]

    @property
    def ticked(self) -> set[int]:
        return {int(each) for each in map(str, self["epcs"].value() or ()) if each.isdecimal() and len(each) < 4}
