from django import forms
from django.http import QueryDict

from elicitation.formatting import count_of, figure
from elicitation.methods.heart.catalogue import Catalogue
from elicitation.methods.heart.models import Options
from elicitation.methods.heart.results.task import Dispute, SeenCondition, SeenType, View
from elicitation.projects.forms import NumberField, lines


class OptionsForm(forms.ModelForm):
    class Meta:
        model = Options
        fields = ["model", "own_anchors"]
        widgets = {"model": forms.RadioSelect}
        labels = {"model": "BWM model", "own_anchors": "Each expert picks their own best and worst"}
        help_texts = {
            "own_anchors": "They then rate and compare in one round. Otherwise the panel's mean ratings fix best and "
            "worst, and comparing is a round of its own."
        }


class _ItemForm(forms.Form):
    field_order = ["code", "name", "example", "nominal", "p05", "p95", "multiplier", "reason"]
    name = forms.CharField(max_length=200, help_text="As the experts will read it.")
    example = forms.CharField(max_length=500, required=False)
    reason = forms.CharField(max_length=2000, widget=lines(2), help_text="Shown with every result that uses the value.")


class TaskTypeForm(_ItemForm):
    code = forms.CharField(max_length=4, help_text="A capital letter that no type has yet.")
    nominal = NumberField(label="Nominal error probability")
    p05 = NumberField(label="5th percentile", required=False)
    p95 = NumberField(
        label="95th percentile",
        required=False,
        help_text="Left blank, the percentiles keep the standard type's proportions; a new type takes those of M.",
    )


class ConditionForm(_ItemForm):
    multiplier = NumberField(help_text="The most by which it can multiply the error probability: 1 or more.")


class DecisionForm(forms.Form):
    reason = forms.CharField(max_length=2000, widget=lines(2), help_text="Viewers can read it, so leave names out.")

    def __init__(self, catalogue: Catalogue, dispute: Dispute, data: QueryDict | None) -> None:
        highest = dispute.highest or View(None, [])
        super().__init__(data, auto_id=f"{dispute.about}-%s", initial={"gtt": highest.gtt or "", "epcs": highest.epcs})
        types, conditions = catalogue.types, catalogue.conditions
        if dispute.types:
            seen = [(it.gtt, _label(f"{it.gtt} {types[it.gtt].full_name}", it)) for it in dispute.types]
            self.fields["gtt"] = forms.ChoiceField(
                label="Type to adopt", choices=[*seen, ("", "Keep the type")], widget=forms.RadioSelect, required=False
            )
        if dispute.conditions:
            self.fields["epcs"] = forms.TypedMultipleChoiceField(
                label="Conditions to adopt",
                choices=[(it.epc, _label(f"{it.epc} {conditions[it.epc].full_name}", it)) for it in dispute.conditions],
                coerce=int,
                widget=forms.CheckboxSelectMultiple,
                required=False,
                help_text="They join the task's own, and must then be weighed. Each factor is at half effect.",
            )
        self.order_fields(["gtt", "epcs"])


def _label(name: str, seen: SeenType | SeenCondition) -> str:
    return f"{name}: {count_of(seen.votes, 'vote')}, ×{figure(seen.factor, 2)}"
