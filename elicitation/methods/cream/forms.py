from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django import forms

from calculations import InputError, cream
from elicitation.methods.cream import catalogue, inputs, wording
from elicitation.methods.cream.catalogue import spellings
from elicitation.methods.cream.catalogue.guidance import CONDITIONS
from elicitation.methods.cream.edits import positions
from elicitation.methods.cream.models import CognitiveStep, ContextFactor, Options, Position
from elicitation.projects.forms import LongSelect, NumberField, lines
from elicitation.projects.listed import MAX_NAME
from elicitation.projects.models import Project


def _text(label: str, help_text: str) -> forms.CharField:
    return forms.CharField(label=label, help_text=help_text, max_length=2000, required=False, widget=lines(2))


def _version() -> forms.IntegerField:
    return forms.IntegerField(widget=forms.HiddenInput, required=False)


class ScoreField(NumberField):
    def to_python(self, value: Any) -> float | None:
        return super().to_python(spellings.without_percent_sign(value))


@dataclass(frozen=True)
class ConditionFields:
    cpc: str
    question: str
    panel_said: str
    choices: list[forms.BoundField]
    shares: list[forms.BoundField]

    @property
    def has_shares(self) -> bool:
        return any(each.value() not in (None, "") for each in self.shares)


class NewPositionForm(forms.Form):
    name = forms.CharField(max_length=MAX_NAME, help_text="A job or a task, as the experts will read it.")
    description = _text("Description", "Optional. Where and when the work is done.")


class PositionForm(NewPositionForm):
    """Each condition has three ways to rate it, of which at most one may be used."""

    task = forms.TypedChoiceField(
        coerce=int,
        empty_value=None,
        required=False,
        widget=LongSelect,
        help_text="Puts this position's HEP beside the task's others.",
    )
    reason = _text("Reason for your ratings", "Optional. Shown with the results.")
    version = _version()

    def __init__(self, position: Position, data: Any) -> None:
        super().__init__(data, initial=vars(position) | {"task": position.task_id})
        tasks = [*filter(None, [position.task]), *positions.free_tasks(position.project)]
        choices = [("", "None"), *((task.pk, str(task)[:90]) for task in tasks)]
        self.fields["task"].choices = choices  # type: ignore[attr-defined]
        self.has_tasks = bool(tasks)
        for cpc, levels in cream.CPCS.items():
            rating = position.ratings.get(cpc)
            options = [(level, f"{level.capitalize()} ({catalogue.EFFECTS[sign]})") for level, sign in levels.items()]
            self.fields[_name(cpc, "level")] = forms.ChoiceField(
                label="Level",
                choices=[("", "Not set"), *options],
                required=False,
                initial=rating if isinstance(rating, str) else "",
            )
            self.fields[_name(cpc, "score")] = ScoreField(
                label="Or a score, 0 to 100",
                required=False,
                initial=f"{rating:.15g}" if isinstance(rating, int | float) else None,
            )
            for level in levels:
                self.fields[_name(cpc, level)] = NumberField(
                    label=level.capitalize(),
                    required=False,
                    initial=rating.get(level) if isinstance(rating, dict) else None,
                )

    def conditions(self, panel_said: Mapping[catalogue.Cpc, str]) -> list[ConditionFields]:
        return [
            ConditionFields(
                cpc=cpc,
                question=str(CONDITIONS[cpc].question),
                panel_said=panel_said.get(cpc, ""),
                choices=[self[_name(cpc, "level")], self[_name(cpc, "score")]],
                shares=[self[_name(cpc, level)] for level in cream.CPCS[cpc]],
            )
            for cpc in catalogue.CPCS
        ]

    def clean(self) -> dict[str, Any]:
        if self.errors:
            return self.cleaned_data
        given = dict(self.cleaned_data)
        ratings = {cpc: self._rating(cpc, given) for cpc in cream.CPCS}
        kept = {name: given[name] for name in ("name", "description", "reason", "version")}
        return kept | {"task_id": given["task"], "ratings": ratings}

    def _rating(self, cpc: str, given: dict[str, Any]) -> inputs.Rating | None:
        shares = {level: share for level in cream.CPCS[cpc] if (share := given[_name(cpc, level)]) is not None}
        ways = {
            _name(cpc, "level"): given[_name(cpc, "level")] or None,
            _name(cpc, "score"): given[_name(cpc, "score")],
            _name(cpc, next(iter(cream.CPCS[cpc]))): shares or None,
        }
        used = [(name, rating) for name, rating in ways.items() if rating is not None]
        if not used:
            return None
        name, rating = used[0]
        try:
            if len(used) > 1:
                raise InputError(name, f"Give “{cpc}” a level, a score or probabilities, and clear the others.")
            cream.distribution(cpc, rating)
        except InputError as error:
            self.add_error(name, str(error))
        return rating


class DismissalForm(forms.Form):
    because = forms.CharField(
        label="Reason for dismissing it",
        help_text="Shown with every figure that rests on this position, so name nobody. It lapses if the "
        "disagreement grows.",
        max_length=2000,
        widget=lines(2),
    )


class NewFactorForm(forms.Form):
    name = forms.CharField(max_length=MAX_NAME, help_text="Such as a system that the work relies on.")


class FactorForm(NewFactorForm):
    description = _text("Description", "Optional. What it covers.")
    weight = NumberField(
        required=False, help_text="From 0 to 10, where 1 is average. Left blank, it comes from the accident records."
    )
    reason = _text("Reason for the weight", "Optional. Shown with the results.")
    version = _version()


class StepForm(forms.Form):
    name = forms.CharField(max_length=MAX_NAME, help_text="The step, or the error that can happen in it.")
    description = _text("Basis", "Optional. Where the basic probability comes from.")
    function = forms.ChoiceField(label="Cognitive function", choices=[("", "Choose"), *CognitiveStep.Function.choices])
    basic_probability = NumberField(label="Basic probability CFP₀", help_text="In a neutral context. 0.008 or 8E-03.")
    position = forms.TypedChoiceField(
        coerce=int,
        empty_value=None,
        required=False,
        help_text="Any of the nine conditions that you leave unjudged below takes its effect from this position.",
    )
    version = _version()

    def __init__(self, project: Project, step: CognitiveStep | None, data: Any) -> None:
        super().__init__(data, initial=vars(step).copy() if step else {})
        named = {each.number: wording.position(each) for each in inputs.assessed_positions(project)}
        if step and step.position:
            named.setdefault(step.position, f"P{step.position} (no longer assessed)")
        self.fields["position"].choices = [("", "None"), *named.items()]  # type: ignore[attr-defined]
        if not named:
            del self.fields["position"]
        for factor in ContextFactor.of(project):
            effects = [
                each for each in wording.EFFECTS.items() if each[0] != "improved" or catalogue.can_improve(factor.cpc)
            ]
            self.fields[f"effects-{factor.number}"] = forms.ChoiceField(
                label=f"{factor}: effect on reliability",
                choices=[("", "Not judged"), *effects],
                required=False,
                initial=step.effects.get(str(factor.number)) if step else None,
            )

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        # A factor that was added after the page was loaded was not on the form, so its effect stays.
        effects = {name: given.pop(name) for name in list(given) if name.startswith("effects-")}
        return given | {
            "effects": {
                name.removeprefix("effects-"): own or None for name, own in effects.items() if name in self.data
            }
        }


class ScaleForm(forms.Form):
    scale = forms.ChoiceField(
        label="How experts rate a condition",
        choices=Options.Scale.choices,
        widget=forms.RadioSelect,
        help_text="Answers on either scale count together. If you change it, an open round asks everything again.",
    )


class ContextOptionsForm(forms.Form):
    min_support = NumberField(label="Least support", help_text="The share of accidents that a frequent set is in.")
    min_confidence = NumberField(label="Least confidence", help_text="From 0 to 1: how often a rule must hold.")
    min_lift = NumberField(label="Least lift", help_text="1 keeps the rules that hold at least as often as chance.")
    max_set_size = forms.IntegerField(label="Largest set", help_text="From 1 to 9 factors. This bounds the search.")
    k = NumberField(
        label="Coefficient k", help_text="With 0.25, four reduced factors make a failure ten times as likely."
    )
    cfp_min = NumberField(
        label="Lowest CFP", required=False, help_text="Optional. With both ends of the range, k follows from them."
    )
    cfp_max = NumberField(label="Highest CFP", required=False)


def _name(cpc: str, part: str) -> str:
    return spellings.slug(f"{cpc}-{part}")
