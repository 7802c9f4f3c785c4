from collections.abc import Iterable
from html import escape
from typing import Any

from django import forms
from django.forms.utils import flatatt
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from elicitation.projects import codes, registry, tree_edits, uploads
from elicitation.projects.models import Project, Role, Task
from elicitation.projects.tree import Line, Tree
from elicitation.tables import parse_number


def lines(rows: int) -> forms.Textarea:
    return forms.Textarea({"rows": rows})


class NumberField(forms.Field):
    """Takes a number as people type it: 0.3, 0,3, 30% or 3E-01."""

    widget = forms.TextInput({"inputmode": "decimal", "class": "short"})

    def to_python(self, value: Any) -> float | None:
        try:
            return None if value in self.empty_values else parse_number(str(value))
        except ValueError as error:
            raise forms.ValidationError(str(error)) from error


class TicksField(forms.TypedMultipleChoiceField):
    """Django searches the choices anew for each tick, which takes seconds where every task of a study is ticked."""

    def validate(self, value: Any) -> None:
        self._offered = {str(key) for key, _ in self.widget.choices}
        super().validate(value)

    def valid_value(self, value: Any) -> bool:
        return str(value) in self._offered


class LongSelect(forms.Select):
    """Django renders a template for each option, which takes a second where every task of a study is one."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        chosen = self.format_value(value) or [""]
        options = "".join(
            f'<option value="{escape(str(key))}"{" selected" * (str(key) in chosen)}>{escape(str(label))}</option>\n'
            for key, label in self.choices
        )
        start = flatatt(self.build_attrs(self.attrs, attrs))
        return format_html('<select name="{}"{}>{}</select>', name, start, mark_safe(options))


def task_choices(tasks: Iterable[Task | Line]) -> list[tuple[int, str]]:
    return [(task.id, "\u2003" * (len(codes.segments(task.code)) - 1) + str(task)[:90]) for task in tasks]


class NewProjectForm(forms.ModelForm):
    class Meta:
        model = Project
        fields = ["name", "description", "methods"]
        widgets = {"description": lines(3)}
        help_texts = {"description": "Experts read this at the top of their questionnaire."}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["methods"] = forms.MultipleChoiceField(
            choices=[(method.name, method.label) for method in registry.METHODS.values()],
            widget=forms.CheckboxSelectMultiple,
            initial=["heart"],
            error_messages={"required": "Choose at least one method."},
        )


class ProjectForm(NewProjectForm):
    class Meta(NewProjectForm.Meta):
        fields = ["name", "description", "caveat", "methods", "anonymous"]
        widgets = {"description": lines(3), "caveat": lines(2)}
        labels = {"anonymous": "Hide the experts' names from viewers"}
        help_texts = {
            **NewProjectForm.Meta.help_texts,
            "caveat": "Shown with the results: anything that a reader must know before using them.",
            "anonymous": "Experts are told so. Once one has answered, this cannot be turned off.",
        }


class MemberForm(forms.Form):
    username = forms.CharField(
        label="Username or email address",
        max_length=254,
        help_text="A username joins at once. An email address gets an invitation link.",
    )
    role = forms.ChoiceField(
        choices=[
            (Role.VIEWER, "Viewer: reads tasks and results"),
            (Role.ANALYST, "Analyst: edits everything"),
        ]
    )


class OutlineForm(forms.Form):
    text = forms.CharField(
        label="Outline",
        help_text="One task a line. Number the lines (1.2 or 1-2), indent them, or both. "
        "A line that starts with “Plan:” belongs to the task above it.",
        strip=False,
        required=False,
        widget=forms.Textarea(
            {
                "rows": 12,
                "class": "mono",
                "placeholder": "1 Isolate the line\n  1.1 Close the inlet\n  1.2 Drain",
            }
        ),
    )

    file = forms.FileField(
        label="Or take it from a file",
        required=False,
        help_text="A Word document, plain text, or a table with the columns task and title.",
    )

    def clean(self) -> dict[str, Any]:
        if file := self.cleaned_data.get("file"):
            self.data = {}  # the file takes the place of the text
            return self.cleaned_data | {"content": uploads.content_of(file)}
        return self.cleaned_data


class TaskForm(forms.ModelForm):
    parent = forms.TypedChoiceField(label="Part of", coerce=int, empty_value=None, required=False, widget=LongSelect)
    version = forms.IntegerField(widget=forms.HiddenInput, required=False)
    demands_per_year = NumberField(
        label="Demands a year",
        required=False,
        help_text="How often it is done. Subtasks take this number, unless they have their own.",
    )
    field_order = ["title", "parent"]

    class Meta:
        model = Task
        fields = tree_edits.FIELDS
        widgets = {name: lines(2) for name in (*tree_edits.TEXT_FIELDS[1:], "screened_out_because")}
        help_texts = {
            "plan": "The order in which its subtasks are done, and when.",
            "setting": "Where and when the work is done. Experts see the scenario; subtasks inherit it.",
            "workload": "Time pressure, and physical and mental effort.",
            "people": "Who does it, with what training and supervision.",
            "screened_out_because": "Leave it blank to assess the task. With a reason, it and its subtasks are not "
            "assessed, and the report prints the reason. Answers are kept.",
        }

    def __init__(self, tree: Tree, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        own = set(tree.branch(self.instance)) if self.instance.pk else set()
        parents = task_choices(task for task in tree.tasks if task not in own)
        self.fields["parent"].choices = [("", "The whole job (top level)"), *parents]  # type: ignore[attr-defined]
        if (rate := self.instance.demands_per_year) is not None:
            self.initial["demands_per_year"] = repr(rate).removesuffix(".0")

    def values(self) -> dict[str, Any]:
        """A form that was drawn without a field must not clear it."""
        sent = (name for name in tree_edits.FIELDS if name in tree_edits.TEXT_FIELDS or name in self.data)
        return {name: self.cleaned_data[name] for name in sent}
