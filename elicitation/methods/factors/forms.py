from typing import Any

from django import forms

from elicitation.methods.factors import wording
from elicitation.methods.factors.models import Factor
from elicitation.methods.factors.results import VotedFactor
from elicitation.projects.forms import NumberField, lines
from elicitation.projects.listed import MAX_NAME


class NewFactorForm(forms.Form):
    name = forms.CharField(max_length=MAX_NAME, help_text="As the experts will read it.")
    description = forms.CharField(
        max_length=2000, required=False, widget=lines(2), help_text="Optional. What it covers."
    )


class FactorForm(NewFactorForm):
    decision = forms.ChoiceField(label="Shortlist", choices=Factor.Decision.choices, widget=forms.RadioSelect)
    reason = forms.CharField(
        max_length=2000, required=False, widget=lines(2), help_text="Needed if you decide. Shown with the results."
    )
    version = forms.IntegerField(widget=forms.HiddenInput, required=False)


class MergeForm(forms.Form):
    name = forms.CharField(
        label="Name of the new factor",
        max_length=MAX_NAME,
        required=False,
        help_text="Left blank, it takes the first ticked proposal's.",
    )
    factor = forms.TypedChoiceField(label="Or a factor on the list", coerce=int, empty_value=None, required=False)

    def __init__(self, factors: list[Factor], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = [("", "None: make a new factor"), *((each.number, wording.factor(each)) for each in factors)]
        self.fields["factor"].choices = choices  # type: ignore[attr-defined]


class AssessmentForm(forms.Form):
    name = forms.CharField(
        max_length=MAX_NAME, help_text="A workplace or an operator. Viewers see it, so consider a code for a person."
    )
    description = forms.CharField(
        label="Basis of the scores", max_length=2000, required=False, widget=lines(2), help_text="Optional."
    )
    version = forms.IntegerField(widget=forms.HiddenInput, required=False)

    def __init__(self, factors: list[VotedFactor], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for each in factors:
            self.fields[f"scores-{each.number}"] = NumberField(
                label=wording.factor(each),
                required=False,
                initial=self.initial.get("scores", {}).get(str(each.number)),
            )

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        # A factor that joined the shortlist after the page was loaded was not on the form, so its score stays.
        scores = {name: given.pop(name) for name in list(given) if name.startswith("scores-")}
        return given | {
            "scores": {name.removeprefix("scores-"): score for name, score in scores.items() if name in self.data}
        }


class OptionsForm(forms.Form):
    alpha = NumberField(
        label="Significance level α", help_text="Agreement is significant where p is below this. Usually 0.05."
    )
    tolerance_times_n = NumberField(
        label="Tolerance φ, times the number of factors",
        help_text=(
            "From 0.01 to 0.1. The iterations stop once no weight moves by more than φ, so the weights depend on "
            "it. With four factors, 0.1 gives φ = 0.025."
        ),
    )
