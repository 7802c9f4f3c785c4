from typing import Any

from django import forms
from django.conf import settings

from elicitation.projects.forms import TicksField, lines, task_choices
from elicitation.projects.models import Project
from elicitation.projects.tree import Tree
from elicitation.questionnaires import experts, language_names, languages, registry
from elicitation.questionnaires.models import Expert, Round


def _ticks(choices: list[Any], **options: Any) -> TicksField:
    return TicksField(choices=choices, widget=forms.CheckboxSelectMultiple, **options)


def _language_field(expert: Expert) -> forms.ChoiceField:
    codes = dict.fromkeys(filter(None, [*languages.available(), expert.language]))
    help_text = "Of their pages, mail and workbook. They can switch it themselves."
    if chosen := languages.find(expert.chosen_language):
        help_text = f"They have chosen {chosen.name} themselves, and that comes first."
    if by_model := [each.name for each in languages.available().values() if each.model_translated]:
        help_text += f" Model-translated and not reviewed: {', '.join(by_model)}."
    choices = [("", "As their browser asks"), *((code, language_names.shown(code)) for code in codes)]
    return forms.ChoiceField(choices=choices, required=False, help_text=help_text)


class ExpertForm(forms.ModelForm):
    class Meta:
        model = Expert
        fields = [*experts.PROFILE_FIELDS, "groups", "branches"]
        labels = {"experience_years": "Years of experience"}
        help_texts = {
            "email": "Optional. Without it, copy the link and send it yourself. Changing it gives them a new link.",
            "field": "For example shot-firing, safety or mining engineering.",
        }

    def __init__(self, project: Project, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["language"] = _language_field(self.instance)
        if groups := [(group.name, group.label) for group in registry.groups_of(project)]:
            self.fields["groups"] = _ticks(
                groups, required=False, help_text="One, both, or leave it to the random split."
            )
        else:
            del self.fields["groups"]
        tree = Tree(project)
        assigned = list(self.instance.branches.all()) if self.instance.pk else []
        self.initial["branches"] = [task.pk for task in assigned]
        offered = [task for task in tree.tasks if not tree.is_leaf(task) or task.parent_id is None or task in assigned]
        choices = task_choices(offered) + [(task.pk, f"{task} (deleted)") for task in assigned if task.deleted_at]
        self.fields["branches"] = _ticks(
            choices,
            coerce=int,
            required=False,
            label="Branches to assess",
            help_text="Tick none for the whole job.",
        )
        if not choices:
            del self.fields["branches"]


class ExclusionForm(forms.Form):
    excluded_because = forms.CharField(
        label="Reason", max_length=2000, widget=lines(3), help_text="Viewers can read it, so leave names out."
    )


class RoundSettingsForm(forms.ModelForm):
    class Meta:
        model = Round
        fields = ["message", "due_on", "remind_late", "then_open_next"]
        widgets = {"message": lines(2), "due_on": forms.DateInput({"type": "date"}, format="%Y-%m-%d")}
        labels = {
            "message": "Message to the experts",
            "due_on": "Answers wanted by",
            "remind_late": "Remind those who are late",
            "then_open_next": "When this round closes, open the next by itself",
        }
        help_texts = {
            "due_on": "Optional. The round stays open past this date.",
            "remind_late": "By email, on the day after that date and twice more, three days apart.",
            "then_open_next": "Ties and split votes stay flagged for you, but do not hold up the next round.",
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not settings.MAIL_ENABLED and not self.instance.remind_late:
            del self.fields["remind_late"]


class OpenRoundForm(RoundSettingsForm):
    field_order = ["scope", "expert_ids", "share_earlier_answers"]

    class Meta(RoundSettingsForm.Meta):
        fields = ["scope", "expert_ids", "share_earlier_answers", *RoundSettingsForm.Meta.fields, "send_mail"]
        widgets = {**RoundSettingsForm.Meta.widgets, "scope": forms.RadioSelect()}
        labels = {
            **RoundSettingsForm.Meta.labels,
            "scope": "What to ask",
            "share_earlier_answers": "Show the group's earlier answers and comments, without names",
            "send_mail": "Email each expert their link",
        }

    def __init__(self, round: Round, panel: list[Expert], is_repeat: bool, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.everyone = [expert.pk for expert in panel]
        self.fields["expert_ids"] = _ticks(
            [(expert.pk, expert.name) for expert in panel],
            coerce=int,
            label="Who to ask",
            error_messages={"required": "Tick at least one expert."},
        )
        self.initial["expert_ids"] = self.initial.get("expert_ids") or self.everyone
        unused = {
            "scope": not is_repeat,
            "share_earlier_answers": not is_repeat,
            "then_open_next": not round.definition.following,
            "send_mail": not settings.MAIL_ENABLED,
        }
        for name in (name for name, is_unused in unused.items() if is_unused):
            del self.fields[name]

    def clean_expert_ids(self) -> list[int] | None:
        """With everyone ticked, experts who join later are asked too."""
        chosen = self.cleaned_data["expert_ids"]
        return None if set(chosen) == set(self.everyone) else chosen
