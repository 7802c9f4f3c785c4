import re
from collections.abc import Sequence
from typing import Any

from django import forms

from elicitation.methods.evidence.edits import counts
from elicitation.methods.evidence.models import Count, Options
from elicitation.methods.evidence.uploads.cells import SO_MANY_IN
from elicitation.projects.forms import LongSelect, NumberField, lines
from elicitation.projects.listed import MAX_NAME
from elicitation.projects.tree import Line
from elicitation.tables import normalise_code, parse_number
from elicitation.tables.numerals import ambiguous, readings

_AS_PROBABILITY = "Write it as “1 in 200”, “3/400”, “0.5%” or “0.005”."
_MISTYPED_THOUSANDS = re.compile(r"[.,](00|0{4,})$")


def _amount(text: str) -> float | None:
    """A number of times. Nobody types 2,000 for two, but 2.000 has two meanings."""
    values = set(readings(text).values())
    if len(values) > 1 and "." in normalise_code(text):
        raise forms.ValidationError(ambiguous(text))
    if _MISTYPED_THOUSANDS.search(normalise_code(text)):
        raise forms.ValidationError(f"Is a digit of “{text}” missing, or one too many? Write it with digits alone.")
    return None if "%" in normalise_code(text) else max(values, key=abs, default=None)


class WholeNumberField(forms.CharField):
    widget = forms.TextInput({"inputmode": "numeric", "class": "short"})

    def to_python(self, value: Any) -> Any:
        if not (text := super().to_python(value)):
            return None
        if (number := _amount(text)) is None or not number.is_integer():
            raise forms.ValidationError(counts.NOT_WHOLE)
        return int(number)


class ProbabilityField(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        """In a form that reads back as the very same number."""
        if not isinstance(value, float):
            return value
        return f"1 in {round(1 / value):,}" if 1 / round(1 / value) == value else repr(value)

    def to_python(self, value: Any) -> Any:
        if not (text := normalise_code(super().to_python(value) or "")[:100]):
            return None
        if pair := SO_MANY_IN.fullmatch(text):
            errors, demands = _amount(pair[1]), _amount(pair[2])
            if errors is not None and demands:
                return errors / demands
        elif readings(text) and 1 >= min(readings(text).values()) == max(readings(text).values()):
            return parse_number(text)
        raise forms.ValidationError(f"This is not a probability. {_AS_PROBABILITY}")


class CountForm(forms.Form):
    task = forms.TypedChoiceField(coerce=int, widget=LongSelect)
    errors = WholeNumberField(help_text="How many times it went wrong. Write 0 if it never did.")  # type: ignore[assignment]
    demands = WholeNumberField(help_text="How many times the task was done in all, rightly or wrongly.")
    period = forms.CharField(
        max_length=counts.LONGEST["period"], required=False, help_text="When these were, such as “2022 to 2024”."
    )
    source = forms.ChoiceField(
        choices=[*Count.Source.choices, ("", "Not known")],
        required=False,
        widget=forms.RadioSelect,
        help_text="Records miss errors that were put right or not reported. People who are watched take more care.",
    )
    definition = forms.CharField(
        label="What counted as an error",
        max_length=counts.LONGEST["definition"],
        required=False,
        widget=lines(3),
        help_text="Such as “valve found open at the second check”. Say if errors that were put right are included.",
    )
    version = forms.IntegerField(widget=forms.HiddenInput, required=False)

    def __init__(self, tasks: Sequence[Line] | None, *args: Any, **kwargs: Any) -> None:
        """A stored count has no `tasks` to choose from."""
        super().__init__(*args, **kwargs)
        if tasks is None:
            del self.fields["task"]
        else:
            choices = [("", "Choose a task"), *((line.id, str(line)[:90]) for line in tasks)]
            self.fields["task"].choices = choices  # type: ignore[attr-defined]


class SeedForm(forms.Form):
    name = forms.CharField(
        max_length=MAX_NAME, help_text="Experts read this. Name an error, such as “A driver passes a red signal”."
    )
    description = forms.CharField(
        max_length=2000,
        required=False,
        widget=lines(3),
        help_text="Experts read this too. Say where, and what one demand is, but leave the answer out.",
    )
    truth = ProbabilityField(
        label="True value", help_text=f"Members can read it, and experts cannot. {_AS_PROBABILITY}"
    )
    source = forms.CharField(
        label="Source of the true value",
        max_length=2000,
        required=False,
        widget=lines(2),
        help_text="Kept from the experts. Choose one that they are unlikely to have read.",
    )
    version = forms.IntegerField(widget=forms.HiddenInput, required=False)


class OptionsForm(forms.Form):
    error_factor = NumberField(
        help_text=(
            "How far a judged HEP may be out before any count: with 10, it is 90% sure to lie between a tenth of "
            "itself and ten times itself. The larger this is, the more the counts move it."
        )
    )
    weights = forms.ChoiceField(label="Experts' weights", choices=Options.Weights.choices, widget=forms.RadioSelect)
    cutoff = NumberField(
        required=False,
        help_text=(
            "From 0 to 1. Unless weights are equal, an expert whose calibration is below it gets none. Leave it blank "
            "for the cutoff that gives the pool its best score."
        ),
    )
