from typing import Any

from django import forms
from django.http import QueryDict

from elicitation.projects.forms import lines
from elicitation.questionnaires.models import Vote
from elicitation.questionnaires.workshop.hosting import MAX_REASON


class DecisionForm(forms.Form):
    """`mark` is that of the answers which count now."""

    def __init__(self, vote: Vote, mark: str, data: QueryDict | None) -> None:
        self._is_behind = False
        if data is not None and data.get("seen") != mark:
            self._is_behind, data = True, data.copy()
            data["seen"] = mark
        super().__init__(data)
        stage = vote.round.definition
        assert stage.in_room
        self.fields |= stage.in_room.decision_fields(vote.task, stage.name)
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
            raise forms.ValidationError("An answer has come in meanwhile. Look at the spread, and record it again.")
        return super().clean()
