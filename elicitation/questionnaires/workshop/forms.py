from typing import Any

from django import forms
from django.http import QueryDict

from elicitation.projects.forms import lines
from elicitation.questionnaires import held
from elicitation.questionnaires.models import Vote
from elicitation.questionnaires.workshop.hosting import MAX_REASON


class DecisionForm(forms.Form):
    """It is refused once if the answers, the decision or what is in force have changed since it was drawn."""

    def __init__(self, vote: Vote, mark_of_answers: str, data: QueryDict | None) -> None:
        stage = vote.round.definition
        assert stage.in_room
        own = stage.in_room.decision_fields(vote.task, stage.name)
        mark = held.digest(mark_of_answers, vote.decided_at, [each.initial for each in own.values()])
        self._is_behind = False
        if data is not None and data.get("seen") != mark:
            self._is_behind, data = True, data.copy()
            data["seen"] = mark
        super().__init__(data)
        self.fields |= own
        self.fields["reason"] = forms.CharField(
            max_length=MAX_REASON,
            widget=lines(2),
            initial=vote.reason,
            help_text="It goes into the report, so leave names out.",
        )
        self.fields["reason"].widget.attrs.pop("maxlength")  # it would cut a pasted text
        self.fields["seen"] = forms.CharField(widget=forms.HiddenInput, initial=mark)

    def clean(self) -> dict[str, Any] | None:
        if self._is_behind:
            raise forms.ValidationError(
                "Not recorded: an answer or another decision has come in meanwhile. Check it, and record yours again."
            )
        return super().clean()
