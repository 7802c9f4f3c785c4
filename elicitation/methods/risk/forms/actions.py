import re
from collections.abc import Iterable, Mapping
from typing import Any

from django import forms
from django.utils.text import Truncator

from elicitation.formatting import listed
from elicitation.methods.heart import catalogue as heart_catalogue
from elicitation.methods.risk import catalogue
from elicitation.methods.risk.models import Failure
from elicitation.methods.risk.models.failures import MAX_TEXT
from elicitation.projects import tree
from elicitation.projects.forms import LongSelect, TicksField, lines, task_choices
from elicitation.projects.listed import MAX_NAME
from elicitation.projects.models import Project

MOST_TICKS = 300  # of failures. More would be slow to draw and hard to search, so their numbers are typed.


class _FailureNumbers(forms.Field):
    """Takes “F3, F12”, and gives their ids."""

    def __init__(self, ids: Mapping[int, int]) -> None:
        super().__init__(label="Failures that it answers", required=False, help_text="Their numbers, such as F3, F12.")
        self.ids = ids

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, list):
            return value
        return ", ".join(f"F{number}" for number, pk in self.ids.items() if pk in value)

    def to_python(self, value: Any) -> list[int]:
        known = {str(number): pk for number, pk in self.ids.items()}
        typed = re.findall(r"[^\s,;]+", value or "")
        if unknown := [each for each in typed if each.lstrip("Ff") not in known]:
            raise forms.ValidationError(f"There is no failure {listed(unknown)}.")
        return [known[each.lstrip("Ff")] for each in typed]


class CloseForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput, required=False)
    outcome = forms.CharField(
        label="What was done", max_length=MAX_TEXT, required=False, widget=lines(3), help_text="Optional."
    )


class ActionForm(CloseForm):
    description = forms.CharField(label="What will be done", max_length=MAX_TEXT, widget=lines(3))
    owner = forms.CharField(max_length=MAX_NAME, required=False, widget=forms.TextInput({"list": "owners"}))
    due = forms.DateField(label="Due date", required=False, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"))
    status = forms.ChoiceField(choices=list(catalogue.STATUSES.items()), initial="open")
    level = forms.ChoiceField(
        label="Kind of control",
        choices=[("", "Not given"), *catalogue.LEVELS.items()],
        required=False,
        help_text="The strongest come first. Procedures and training still rely on people making no error.",
    )
    task = forms.TypedChoiceField(label="Where", coerce=int, empty_value=None, required=False, widget=LongSelect)

    def __init__(self, project: Project, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["outcome"].label = "Outcome"
        self.fields["outcome"].help_text = "Once it is closed or dropped: what was done, or why not."
        # What the action has stays on offer, whatever has become of it.
        conditions = {epc: f"EPC {epc} (no longer in the catalogue)" for epc in self.initial.get("conditions", ())}
        conditions |= {epc: f"EPC {epc} {each.name}" for epc, each in heart_catalogue.of(project).conditions.items()}
        self.fields["conditions"] = self._ticks("conditions", "Conditions", conditions.items())
        tasks = dict(task_choices(tree.lines(project)))
        if own := self.initial.get("task"):
            tasks.setdefault(own, "A task that has been deleted")
        self.fields["task"].choices = [("", "Every task"), *tasks.items()]  # type: ignore[attr-defined]
        failures = list(Failure.of(project).values_list("pk", "number", "description", "task__code"))
        self.has_failures = bool(failures)
        if len(failures) > MOST_TICKS:
            self.fields["failures"] = _FailureNumbers({number: pk for pk, number, _, _ in failures})
        else:
            named = ((pk, f"F{n} {Truncator(text).chars(120)} (task {code})") for pk, n, text, code in failures)
            self.fields["failures"] = self._ticks("failures", "Failures that it answers", named)

    def _ticks(self, name: str, label: str, choices: Iterable[tuple[int, str]]) -> TicksField:
        """The chosen ones come first, as the list scrolls."""
        ordered = sorted(choices, key=lambda each: each[0] not in self.initial.get(name, ()))
        return TicksField(label=label, choices=ordered, coerce=int, required=False, widget=forms.CheckboxSelectMultiple)

    def clean(self) -> dict[str, Any]:
        return {"task_id" if name == "task" else name: value for name, value in self.cleaned_data.items()}


class StandForm(forms.Form):
    reason = forms.CharField(
        label="Why they stand", max_length=MAX_TEXT, required=False, widget=lines(2), help_text="For the record."
    )
