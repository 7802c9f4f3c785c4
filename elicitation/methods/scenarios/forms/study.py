"""The forms that build a scenario."""

from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator

from elicitation.formatting import rounded
from elicitation.methods.scenarios import wording
from elicitation.methods.scenarios.inputs import offers, outline
from elicitation.methods.scenarios.inputs.outline import Node, Outline
from elicitation.methods.scenarios.models import GREATEST_AMOUNT, MAX_LABEL, MAX_TEXT, Scenario
from elicitation.projects.forms import LongSelect, NumberField, TicksField, lines, task_choices
from elicitation.projects.listed import MAX_NAME
from elicitation.projects.tree import Tree, leaf_lines, screened_out
from elicitation.runs import flags
from elicitation.runs.registry import Probability
from elicitation.typed import Json, fields_of


def up_to(most: float, cause: str) -> list[Any]:
    return [MinValueValidator(0, cause), MaxValueValidator(most, cause)]


PROBABILITY = up_to(1, "A probability is from 0 to 1, such as 0.001 or 1E-3.")
AMOUNT = up_to(GREATEST_AMOUNT, "Give a number from 0 to 1E12.")


class Versioned(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput, required=False)


class ScenarioForm(Versioned):
    name = forms.CharField(
        max_length=MAX_NAME, help_text="What goes wrong, such as “The line is opened under pressure”."
    )
    description = forms.CharField(max_length=MAX_TEXT, required=False, widget=lines(2), help_text="Optional.")
    target = NumberField(
        label="Target probability",
        required=False,
        validators=PROBABILITY,
        help_text="Optional. The most that you can tolerate on one demand, such as 1E-3.",
    )
    demands_per_year = NumberField(
        label="Demands a year",
        required=False,
        validators=AMOUNT,
        help_text="Optional. How often the job is done, to give failures a year.",
    )


class OptionsForm(forms.Form):
    credit_limit = NumberField(
        label="Limit on credit for people",
        validators=PROBABILITY,
        help_text="A scenario is flagged where it counts on several people all failing with less than this "
        "probability. No figure changes. 1E-5 is customary; 0 switches the check off.",
    )

    def get_initial_for_field(self, field: forms.Field, field_name: str) -> str:
        return wording.limit(self.initial[field_name])


class NewScenarioForm(ScenarioForm):
    version = None  # type: ignore[assignment]

    def __init__(self, tree: Tree, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["branch"] = forms.TypedChoiceField(
            label="Start from",
            choices=[
                ("", "Nothing: one empty gate"),
                *task_choices(each for each in tree.tasks if not tree.is_leaf(each)),
            ],
            coerce=int,
            empty_value=None,
            required=False,
            widget=LongSelect,
            help_text="A branch of the task tree comes in as OR gates. You can then change any of them to AND.",
        )
        self.order_fields(["name", "branch"])


class NodeForm(Versioned):
    """Gives the nodes to add under a gate."""

    title: str
    nothing_to_choose = ""

    def __init__(self, scenario: Scenario, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if "chosen" in self.fields:
            self.options = self.fields["chosen"].choices = self.options_for(scenario)  # type: ignore[attr-defined]

    def options_for(self, scenario: Scenario) -> list[tuple[Any, str]]:
        raise NotImplementedError

    def nodes(self, values: Json) -> list[Node]:
        raise NotImplementedError


class TasksForm(NodeForm):
    title = "Tasks"
    nothing_to_choose = "The project has no tasks yet."
    chosen = TicksField(coerce=int, error_messages={"required": "Tick at least one task."})

    def options_for(self, scenario: Scenario) -> list[tuple[Any, str]]:
        screened = screened_out(scenario.project)
        return [(str(it.id), str(it) + " (screened out)" * (it.id in screened)) for it in leaf_lines(scenario.project)]

    def nodes(self, values: Json) -> list[Node]:
        return [Node("task", task=task_id) for task_id in values["chosen"]]


class GateForm(NodeForm):
    title = "A gate"
    kind = forms.ChoiceField(label="Gate", choices=list(wording.GATES.items()), widget=forms.RadioSelect, initial="or")
    label = forms.CharField(
        label="What fails",
        max_length=MAX_LABEL,
        required=False,
        help_text="Optional, such as “Neither check finds it”.",
    )

    def nodes(self, values: Json) -> list[Node]:
        return [Node(**values)]


class EventForm(NodeForm):
    title = "A given event"
    label = forms.CharField(
        label="Event", max_length=MAX_LABEL, help_text="Such as “The valve sticks”. Events with one name are one event."
    )
    probability = NumberField(validators=PROBABILITY, help_text="On one demand.")
    source = forms.CharField(max_length=MAX_TEXT, widget=lines(2), help_text="Where the figure comes from.")

    def nodes(self, values: Json) -> list[Node]:
        return [Node("event", **values)]


class FigureForm(NodeForm):
    title = "Another method's figure"
    nothing_to_choose = "No other method of this project offers a figure yet."
    chosen = forms.ChoiceField(label="Figure")

    def options_for(self, scenario: Scenario) -> list[tuple[Any, str]]:
        return [
            (f"{method}:{key}", f"{offers.name_of(method, each)} ({_in_short(each)})")
            for (method, key), each in offers.of_project(scenario.project).items()
        ]

    def nodes(self, values: Json) -> list[Node]:
        method, _, key = values["chosen"].partition(":")
        return [Node("figure", method=method, key=key)]


def _in_short(offer: Probability) -> str:
    return "; ".join(filter(None, (rounded(offer.value), flags.headings(offer.flags).lower())))


class InclusionForm(NodeForm):
    title = "Another scenario"
    nothing_to_choose = "The project has no other scenario."
    chosen = forms.TypedChoiceField(
        label="Scenario", coerce=int, help_text="Its whole tree stands here, and follows every change to it."
    )

    def options_for(self, scenario: Scenario) -> list[tuple[Any, str]]:
        return [(each.number, wording.title(each)) for each in Scenario.of(scenario.project).exclude(pk=scenario.pk)]

    def nodes(self, values: Json) -> list[Node]:
        return [Node("scenario", scenario=values["chosen"])]


TO_ADD: dict[str, type[NodeForm]] = {
    "task": TasksForm,
    "gate": GateForm,
    "event": EventForm,
    "figure": FigureForm,
    "scenario": InclusionForm,
}


def to_change(scenario: Scenario, nodes: Outline, at: int, data: Any) -> forms.Form:
    """The node's own fields, its dependence if it can have one or has one, and the gate that it is under."""
    node, (gate, before) = nodes[at], list(outline.places(nodes))[at]
    kind = GateForm if node.is_gate else EventForm if node.kind == "event" else NodeForm
    form = kind(scenario, data, initial=fields_of(node) | {"version": scenario.version, "parent": (gate or 0) + 1})
    if gate is None:
        return form
    follows = before is not None and nodes[gate].kind == "and"
    if (follows and not node.is_gate and node.kind != "scenario") or node.dependence != "zero":
        form.fields["dependence"] = forms.ChoiceField(
            label=f"Dependence on the failure of “{nodes[before or 0].name}”" if follows else "Dependence",
            choices=[
                (level, f"{level.title()}: {when} Its probability is then {formula}.")
                for level, (formula, when) in wording.DEPENDENCE.items()
            ],
            widget=forms.RadioSelect,
            help_text=wording.CHOOSING_DEPENDENCE if follows else "Only a later step of an AND gate can have one.",
        )
        form.fields["reason"] = forms.CharField(
            label="Reason for the level",
            max_length=MAX_TEXT,
            required=False,
            widget=lines(2),
            help_text="Shown in the report. Zero dependence between people is flagged until it has one.",
        )
    elif follows or node.reason:
        form.fields["reason"] = forms.CharField(
            label="Why it is independent of the steps before it",
            max_length=MAX_TEXT,
            required=False,
            widget=lines(2),
            help_text="Only a leaf can have a dependence. Between people, having none is flagged until you say why.",
        )
    below = range(at, outline.end_of(nodes, at))
    gates = [(each.position, each.name) for index, each in enumerate(nodes) if each.is_gate and index not in below]
    form.fields["parent"] = forms.TypedChoiceField(label="Under the gate", choices=gates, coerce=int, widget=LongSelect)
    return form
