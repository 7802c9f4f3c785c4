import json
from collections.abc import Mapping
from typing import Any

from django import forms
from django.http import QueryDict

from elicitation.methods.risk import catalogue
from elicitation.methods.risk.edits import failures as edits
from elicitation.methods.risk.models import Failure, Options
from elicitation.methods.risk.models.failures import TEXTS
from elicitation.projects import changes
from elicitation.projects.forms import LongSelect, lines
from elicitation.projects.models import Member
from elicitation.tables import tidy

Cells = dict[str, str]  # a failure as the fields of its form hold it
LEVELS = [("", "Kind not given"), *catalogue.LEVELS.items()]
_GUIDEWORDS = {
    f"{name}:{code}": catalogue.code_with_words(name, code)
    for name, codes in catalogue.GUIDEWORDS.items()
    for code in codes
}


def cells_of(failure: Failure) -> Cells:
    return {
        **changes.values_of(failure, (*TEXTS, "control_level")),
        "guideword": failure.guideword and f"{failure.guideword_list}:{failure.guideword}",
        "severity": str(failure.severity or ""),
        "task": str(failure.task_id),
    }


def guidewords(options: Options, own: str) -> list[tuple[str, Any]]:
    """The project's list in its groups. A code from the other list stays on offer where it is in use."""
    name = options.guideword_list
    codes = catalogue.GUIDEWORDS[name]
    groups = [
        (group, [(f"{name}:{code}", f"{code} {words}") for code, words in codes.items() if code[0] == letter])
        for letter, group in catalogue.GUIDEWORD_GROUPS.items()
    ]
    kept = [(own, _GUIDEWORDS[own])] if own in _GUIDEWORDS and not own.startswith(name) else []
    return [("", "No guideword"), *kept, *(each for each in groups if each[1])]


def severities(options: Options) -> list[tuple[Any, str]]:
    return [("", "Severity not rated"), *options.scale.items()]


def _text(label: str, help_text: str = "") -> forms.CharField:
    """With no `max_length`, at which a browser would cut a pasted text short without a word."""
    return forms.CharField(label=label, help_text=help_text, required=False, widget=lines(2))


class FailureForm(forms.Form):
    """It stores only the fields that differ from `was`, so two people can work on one failure."""

    task = forms.CharField(required=False, widget=LongSelect)
    description = _text("What goes wrong")
    guideword = forms.CharField(required=False, widget=forms.Select)
    consequence = _text("Consequence", "What follows if nobody puts it right.")
    severity = forms.ChoiceField(required=False)
    recovery = _text("How it is noticed and put right")
    influences = _text("What makes it likelier")
    controls = _text("Controls in place")
    control_level = forms.ChoiceField(label="Strongest control", choices=LEVELS, required=False)
    was = forms.JSONField(required=False, widget=forms.HiddenInput)

    def __init__(self, member: Member, failure: Failure | None, data: QueryDict | None, task: str = "") -> None:
        cells = cells_of(failure) if failure else {"task": task}
        super().__init__(data and data.copy(), initial=cells | {"was": cells})
        self.member, self.failure, self.clashes = member, failure, Cells()
        options = Options.of(member.project)
        self.fields["severity"].choices = severities(options)  # type: ignore[attr-defined]
        self.fields["guideword"].widget.choices = guidewords(options, self["guideword"].value() or "")

    def clean_task(self) -> str:
        task: str = self.cleaned_data["task"]
        if ("task" in self.data or not self.failure) and not (task.isdecimal() and len(task) < 18):
            raise forms.ValidationError("Choose the task in which it happens.")
        return task

    def clean_guideword(self) -> str:
        if (guideword := self.cleaned_data["guideword"]) not in ("", *_GUIDEWORDS):
            raise forms.ValidationError("Choose a guideword from the list.")
        return str(guideword)

    def store(self, values: dict[str, Any]) -> None:
        """A field that somebody else has changed too is left as they have it, and goes into `clashes`."""
        was, project, user = values.pop("was"), self.member.project, self.member.user
        typed = {name: tidy(text) for name, text in values.items() if name in self.data}
        if self.failure is None:
            self.failure = edits.add_once(project, user, _as_values(typed))
            return
        with changes.changing(project):
            self.failure.refresh_from_db()
            stored = cells_of(self.failure)
            was = stored | (was if isinstance(was, dict) else {})
            edited = {name: text for name, text in typed.items() if text not in (was[name], stored[name])}
            clashes = {name: stored[name] for name in edited if was[name] != stored[name]}
            edits.change(self.failure, user, _as_values({name: edited[name] for name in edited.keys() - clashes}))
        self.clashes = clashes

    def show_clashes(self) -> None:
        """For a page without script, where saving once more overrules the colleague."""
        assert self.failure is not None
        stored = cells_of(self.failure)
        self.data = stored | {name: self.data[name] for name in self.clashes} | {"was": json.dumps(stored)}
        for name, theirs in self.clashes.items():
            offered = {str(key): words for key, words in getattr(self.fields[name].widget, "choices", ())}
            words = _GUIDEWORDS.get(theirs, "") if name == "guideword" else offered.get(theirs, theirs)
            self.add_error(name, f"Somebody has changed this to “{words}”. Save again to replace that with yours.")


def _as_values(cells: Mapping[str, str]) -> dict[str, Any]:
    values: dict[str, Any] = dict(cells)
    if "task" in cells:
        values["task_id"] = int(values.pop("task"))
    if "severity" in cells:
        values["severity"] = int(cells["severity"] or 0) or None
    if cells.get("guideword"):
        values["guideword_list"], values["guideword"] = cells["guideword"].split(":")
    return values


class OptionsForm(forms.Form):
    guideword_list = forms.ChoiceField(
        label="Guidewords",
        choices=list(catalogue.GUIDEWORD_LISTS.items()),
        widget=forms.RadioSelect,
        help_text="A5 to A10 mean different things in the two lists, so a failure that has a guideword keeps its own.",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        ends = {1: ", the least", len(catalogue.SEVERITIES): ", the worst"}
        for number, words in enumerate(self.initial["severities"], 1):
            label = f"Severity {number}{ends.get(number, '')}"
            self.fields[f"severity_{number}"] = forms.CharField(label=label, initial=words)
        self.fields["severity_1"].help_text = "In your own words, such as “First aid”. Failures keep their numbers."
        self.fields["severe_from"] = forms.TypedChoiceField(
            label="Severe from",
            coerce=int,
            choices=[(number, f"Severity {number}") for number in range(1, len(catalogue.SEVERITIES) + 1)],
            help_text="The results point out severe failures that have no control, or only procedures and training.",
        )

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        words = [tidy(given.pop(name)) for name in list(given) if name.startswith("severity_")]
        return given | {"severities": words}
