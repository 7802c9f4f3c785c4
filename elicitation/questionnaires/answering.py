"""Saving and submitting an expert's answers."""

from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone, translation
from django.utils.formats import date_format
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy

from elicitation.projects import changes
from elicitation.projects.models import User
from elicitation.questionnaires import held, rounds, values
from elicitation.questionnaires.models import Answer, Questionnaire, Round
from elicitation.questionnaires.registry import Fields, QuestionKind
from elicitation.typed import Json

MAX_COMMENT = 2000


class NotAsked(ValidationError):
    """The round has closed, or the question was withdrawn."""


@dataclass(frozen=True)
class Origin:
    """Where a save comes from: the version that its page showed, that page's id, and its count of saves."""

    version: int | None
    writer: str = ""
    sequence: int = 0
    after: str = ""  # an earlier page whose unsent answer this one took over
    stamp: int | None = None  # of the save that the page showed; if given, it counts in place of the version

    def is_behind(self, answer: Answer) -> bool:
        # A page whose last reply was lost has an old version, yet nobody else has written since.
        if answer.writer and answer.writer in (self.writer, self.after):
            return False
        return self.version not in (None, answer.version) if self.stamp is None else self.stamp < held.stamp(answer)


def from_fields(kind: QuestionKind, answer: Answer, fields: Fields) -> Json:
    return {
        "value": kind.from_fields(answer.question, fields),
        "abstained": bool(values.first(fields, "abstained")),
        "comment": values.first(fields, "comment"),
    }


def to_fields(kind: QuestionKind, answer: Answer) -> dict[str, list[str]]:
    own = {"comment": [answer.comment], "abstained": ["yes"] if answer.abstained else []}
    return kind.to_fields(answer.question, answer.value) | own


def checked(kind: QuestionKind, details: Json, given: Json) -> dict[str, Any]:
    faults = values.Faults({}, ())
    comment = faults.check("comment", values.text_up_to(MAX_COMMENT), given.get("comment")) or ""
    value: Json = {}
    try:
        value = kind.clean(details, given.get("value") or {})
    except ValidationError as refusal:
        faults.by_field |= {name: " ".join(causes) for name, causes in refusal.message_dict.items()}
    faults.raise_any()
    return {"value": value, "abstained": bool(given.get("abstained")), "comment": comment}


def save(answer: Answer, kind: QuestionKind, given: Json, origin: Origin) -> None:
    """Stores the working copy, and leaves `answer` as it is stored. Repeating a save changes nothing."""
    new = checked(kind, answer.question, given)
    with transaction.atomic():
        # Only this expert's row is locked, so that experts never wait for each other.
        questionnaire = Questionnaire.objects.select_for_update().get(pk=answer.questionnaire_id or 0)
        answer.refresh_from_db()
        is_same_writer = bool(origin.writer) and origin.writer == answer.writer
        if is_same_writer and origin.sequence <= answer.sequence:
            return  # a repeat, or overtaken on the way
        # An untouched question is stored as {}, which the kind's own empty value must equal.
        is_unchanged = new == answer.working_copy | {"value": answer.value or kind.clean(answer.question, {})}
        if is_unchanged:
            return
        require_asked(answer, Round.objects.get(pk=questionnaire.round_id))
        if origin.is_behind(answer):
            raise changes.Outdated(_("This answer was changed in another tab or on another device."))
        answer.value, answer.abstained, answer.comment = new["value"], new["abstained"], new["comment"]
        answer.complete = answer.abstained or not kind.lacks(answer.question, answer.value)
        answer.version += 1
        # The stamp must rise even if the clock was set back.
        answer.saved_at = max(timezone.now(), answer.saved_at + held.TICK) if answer.saved_at else timezone.now()
        answer.writer, answer.sequence = origin.writer, origin.sequence
        answer.save()
        if questionnaire.submitted_at:
            Questionnaire.objects.filter(pk=questionnaire.pk).update(submitted_at=None)


def require_asked(answer: Answer, round: Round) -> None:
    _require_open(round)
    if answer.withdrawn:
        raise NotAsked(_("The analyst has changed or withdrawn this question."))


def submit(
    questionnaire: Questionnaire,
    seen: str | None = None,
    leave_unanswered: bool = False,
    user: User | None = None,
) -> None:
    """`user` is an analyst who submits for the expert. Submitting twice counts once."""
    round = questionnaire.round
    # A submission can open the next round, and what that stores must not be in this expert's language.
    with translation.override(settings.LANGUAGE_CODE), changes.changing(round.project):
        questionnaire.submitted_at = Questionnaire.objects.select_for_update().get(pk=questionnaire.pk).submitted_at
        answers = list(questionnaire.answers.filter(withdrawn=False))
        is_as_seen = seen in (None, held.fingerprint(answers))
        if questionnaire.submitted_at and is_as_seen:
            return
        round.refresh_from_db()
        _require_open(round)
        if not is_as_seen:
            raise changes.Outdated(_("Your answers changed after this page was loaded. Check them, then submit again."))
        unanswered = sum(1 for answer in answers if not answer.complete)
        if unanswered == len(answers):
            raise ValidationError(_("There is no finished answer to submit yet."))
        if unanswered and not leave_unanswered:
            cause = ngettext_lazy(
                "%(left)s question still unfinished. Finish it, or confirm that you leave it out.",
                "%(left)s questions still unfinished. Finish them, or confirm that you leave them out.",
                unanswered,
            )
            raise ValidationError({"leave_unanswered": ValidationError(cause, params={"left": unanswered})})
        rounds.count(answers)
        questionnaire.submitted_at = timezone.now()
        questionnaire.save(update_fields=["submitted_at"])
        changes.log(round.project, user, f"recorded the submission of “{round}” by", questionnaire.expert)
        rounds.close_if_all_submitted(round)


def _require_open(round: Round) -> None:
    if round.closed_at:
        closed = lazy(date_format, str)(timezone.localtime(round.closed_at), "j F Y, H:i T")
        raise NotAsked(_("This round closed on %(time)s."), params={"time": closed})
