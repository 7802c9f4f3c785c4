from typing import Any

from django import forms

from elicitation.methods.operators import inputs, wording
from elicitation.methods.operators.analysis import system
from elicitation.methods.operators.catalogue import GRADES
from elicitation.methods.operators.models import Indicator, Options
from elicitation.projects.forms import NumberField, lines
from elicitation.projects.listed import MAX_NAME
from elicitation.projects.models import Project


def _version() -> forms.IntegerField:
    return forms.IntegerField(widget=forms.HiddenInput, required=False)


class _IndexFields(forms.Form):
    name = forms.CharField(max_length=MAX_NAME, help_text="As the experts will read it.")
    description = forms.CharField(
        max_length=2000,
        required=False,
        widget=lines(2),
        help_text="Optional. For a sub-index, what a strongly reliable operator shows.",
    )


class IndexForm(_IndexFields):
    version = _version()


class NewIndexForm(_IndexFields):
    parent = forms.TypedChoiceField(label="Part of", coerce=int, empty_value=None, required=False)

    def __init__(self, project: Project, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = [(each.number, each.name) for each in inputs.indices_of(project)]
        self.fields["parent"].choices = [("", "Nothing: it is an index"), *choices]  # type: ignore[attr-defined]


class NewOperatorForm(forms.Form):
    name = forms.CharField(max_length=MAX_NAME, help_text="A name or a code that the assessors will know them by.")


class OperatorForm(NewOperatorForm):
    description = forms.CharField(
        label="Notes", max_length=2000, required=False, widget=lines(2), help_text="Only analysts see them."
    )
    assessed = forms.BooleanField(label="Ask assessors to grade this operator", required=False)
    assessors = forms.TypedMultipleChoiceField(
        coerce=int, required=False, widget=forms.CheckboxSelectMultiple, help_text="Tick none for the whole panel."
    )
    version = _version()

    def __init__(self, project: Project, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if panel := list(project.experts.values_list("pk", "name")):
            self.fields["assessors"].choices = panel  # type: ignore[attr-defined]
        else:
            del self.fields["assessors"]
        self.graded = {str(each.number): each.name for each in system.graded(inputs.indices_of(project))}
        choices = [("", "Not graded"), *((grade, wording.grade(grade)) for grade in GRADES)]
        for number, name in self.graded.items():
            self.fields[f"grades-{number}"] = forms.TypedChoiceField(
                label=name,
                choices=choices,
                coerce=int,
                empty_value=None,
                required=False,
                initial=self.initial["grades"].get(number),
            )

    def about_the_operator(self) -> list[forms.BoundField]:
        return [each for each in self.visible_fields() if not each.name.startswith("grades-")]

    def own_grades(self) -> list[forms.BoundField]:
        return [self[f"grades-{number}"] for number in self.graded]

    def clean(self) -> dict[str, Any]:
        grades = {number: self.cleaned_data.pop(f"grades-{number}", None) for number in self.graded}
        return self.cleaned_data | {"grades": grades}


class IndicatorForm(forms.Form):
    name = forms.CharField(max_length=MAX_NAME, help_text="Later uploads must use it as the column's heading.")
    reverse = forms.BooleanField(label="More is worse", required=False, help_text="For example, hours of overtime.")
    order = forms.CharField(
        label="Its words, from worst to best",
        widget=lines(6),
        help_text="One a line. They score 1, 2, 3 and so on. A word that you leave out counts as missing.",
    )
    version = _version()

    def __init__(self, indicator: Indicator, data: Any) -> None:
        super().__init__(data, initial=vars(indicator) | {"order": "\n".join(indicator.order or indicator.words)})
        del self.fields["reverse" if indicator.words else "order"]
        if indicator.words:
            self.fields["order"].help_text += f" The record has: {', '.join(indicator.words)}."

    def clean_order(self) -> list[str]:
        return list(self.cleaned_data["order"].splitlines())


class OptionsForm(forms.Form):
    pseudonyms = forms.BooleanField(
        label="Use pseudonyms in results, reports and exported tables",
        required=False,
        help_text="Such as “Operator #7”, in earlier revisions too. The list of operators, the assessors' questions "
        "and the archive keep the names.",
    )
    only_consistent = forms.BooleanField(
        label="Count only the comparisons that fit together",
        required=False,
        help_text="Otherwise an expert's inconsistent comparisons count in the weights, and are flagged.",
    )
    labels = forms.ChoiceField(label="The network learns", choices=Options.Labels.choices, widget=forms.RadioSelect)
    variance = NumberField(label="Share of the variance to keep", help_text="The method's rule is 0.85.")
    components = forms.IntegerField(label="Or a fixed number of components", required=False, help_text="Optional.")
    clip = NumberField(
        label="Clip extremes at", required=False, help_text="Standard deviations from the mean, such as 3. Optional."
    )
