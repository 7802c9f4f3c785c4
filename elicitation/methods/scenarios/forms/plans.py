"""The what-if's fields, and the form that saves a plan."""

import re
from collections.abc import Sequence
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.http import QueryDict

from elicitation.formatting import figure
from elicitation.methods.scenarios.edits import plans
from elicitation.methods.scenarios.forms.study import AMOUNT, Versioned
from elicitation.methods.scenarios.inputs import Lowering
from elicitation.methods.scenarios.models import MAX_TEXT
from elicitation.projects.forms import LongSelect, NumberField, lines
from elicitation.projects.listed import MAX_NAME

# lower-2 is EPC 2 in every task; lower-2-17 is EPC 2 in the task or branch whose id is 17.
_LOWER = re.compile(r"lower-([1-9][0-9]?)(?:-([1-9][0-9]{0,17}))?")
# In a larger study only a new measure lists every task, or the page would take seconds.
_MOST_TASKS_ON_EVERY_ROW = 500


class PercentField(NumberField):
    """Shows a share as 0 to 100. The sign may be typed or left out."""

    def to_python(self, value: Any) -> float | None:
        number = super().to_python(value.strip().removesuffix("%") if isinstance(value, str) else value)
        if number is not None and not 0 <= number <= 100:
            raise forms.ValidationError("Give a percentage from 0 to 100.")
        return None if number is None else round(number / 100, 14)

    def prepare_value(self, value: Any) -> Any:
        return figure(100 * value, 12) if isinstance(value, float) else value


def field_name(epc: int, task_id: int | None) -> str:
    return f"lower-{epc}" + (f"-{task_id}" if task_id else "")


def as_query(measures: Sequence[Lowering]) -> str:
    """The what-if of some measures. Of two for one field, the stronger is kept."""
    ordered = sorted(measures, key=lambda each: each.reduction)
    return urlencode({field_name(each.epc, each.task): figure(100 * each.reduction, 12) for each in ordered})


class WhatIfForm(forms.Form):
    """Has a field for each `lower-…` in the query that is not blank, and for each that the page offers."""

    def __init__(self, query: QueryDict) -> None:
        super().__init__(query)
        self.places: dict[str, tuple[int, int | None]] = {}
        for name in query:
            if (found := _LOWER.fullmatch(name)) and str(query[name]).strip():
                self.offer(int(found[1]), int(found[2]) if found[2] else None)

    def offer(self, epc: int, task_id: int | None) -> str:
        name = field_name(epc, task_id)
        self.fields[name], self.places[name] = PercentField(required=False), (epc, task_id)
        return name

    def measures(self) -> list[Lowering]:
        """Of the fields that are in order."""
        self.is_valid()
        return [
            Lowering(epc, self.cleaned_data[name], task_id)
            for name, (epc, task_id) in self.places.items()
            if self.cleaned_data.get(name)
        ]


class PlanForm(Versioned):
    name = forms.CharField(label="Name of the plan", max_length=MAX_NAME)
    description = forms.CharField(max_length=MAX_TEXT, required=False, widget=lines(2), help_text="Optional.")


class MeasureForm(forms.Form):
    action_id = forms.IntegerField(widget=forms.HiddenInput, required=False)
    epc = forms.TypedChoiceField(label="Condition", coerce=int, widget=LongSelect)
    task = forms.TypedChoiceField(label="Where", coerce=int, empty_value=None, required=False, widget=LongSelect)
    action = forms.CharField(label="What will be done", max_length=MAX_TEXT, required=False, widget=lines(2))
    reduction = PercentField(label="APOA lower by (%)")
    owner = forms.CharField(max_length=MAX_NAME, required=False)
    cost = NumberField(label="Cost (optional)", required=False, validators=AMOUNT)

    def __init__(self, *args: Any, conditions: dict[int, str], tasks: dict[int, str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.initial and len(tasks) > _MOST_TASKS_ON_EVERY_ROW:
            tasks = {task_id: tasks[task_id] for task_id in [self.initial["task"]] if task_id in tasks}
        self.fields["epc"].choices = [("", "Choose…"), *conditions.items()]  # type: ignore[attr-defined]
        self.fields["task"].choices = [("", "Every task"), *tasks.items()]  # type: ignore[attr-defined]


MeasureForms = forms.formset_factory(
    MeasureForm,
    extra=1,
    can_delete=True,
    can_delete_extra=False,
    max_num=plans.MAX_MEASURES,
    absolute_max=2 * plans.MAX_MEASURES,
)
