"""Saving and submitting an expert's answers."""

import json
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import connection, transaction
from django.utils import timezone, translation
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy

from elicitation.projects import changes
from elicitation.projects.models import User
from elicitation.questionnaires import dates, held, rounds, values
from elicitation.questionnaires.glossary.marks import Wording
from elicitation.questionnaires.models import Answer, Questionnaire, Round
from elicitation.questionnaires.registry import Fields, QuestionKind
from elicitation.questionnaires.workshop import votes
from elicitation.typed import Json

MAX_COMMENT = 2000
# In SQL, as the ORM would spend ten times as long on these two while it holds the lock.
_TAKE_SUBMISSION_BACK = 'UPDATE "questionnaires_questionnaire" SET submitted_at = NULL WHERE id = %s'
_STORE = """
    UPDATE "questionnaires_answer"
    SET value = %(value)s, abstained = %(abstained)s, comment = %(comment)s, complete = %(complete)s,
        version = %(version)s, saved_at = %(saved_at)s, writer = %(writer)s, sequence = %(sequence)s,
        language = %(language)s, rewordings = %(rewordings)s, read_at = %(read_at)s
    WHERE id = %(id)s AND version = %(version)s - 1 AND NOT withdrawn AND EXISTS (
        SELECT 1 FROM questionnaires_questionnaire own JOIN questionnaires_round round ON round.id = own.round_id
        WHERE own.id = %(questionnaire)s AND round.closed_at IS NULL
    )
"""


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
    wording: Wording = field(default_factory=Wording)
    read_at: datetime | None = None  # when that page was drawn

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
    complete = new["abstained"] or not kind.lacks(answer.question, new["value"])

    def is_news() -> bool:
        if origin.writer and origin.writer == answer.writer and origin.sequence <= answer.sequence:
            return False  # a repeat, or overtaken on the way
        # An untouched question is stored as {}, which the kind's own empty value must equal.
        return new != answer.working_copy | {"value": answer.value or kind.clean(answer.question, {})}

    if answer.counted and is_news():
        require_changeable(answer)
    # Nearly always the row is still as it was read, and all can be settled before the transaction.
    if is_news() and not origin.is_behind(answer) and _store(answer, new, complete, origin):
        return
    with transaction.atomic():
        questionnaire = Questionnaire.objects.select_for_update().get(pk=answer.questionnaire_id or 0)
        answer.refresh_from_db()
        if not is_news():
            return
        require_asked(answer, Round.objects.get(pk=questionnaire.round_id))
        if origin.is_behind(answer) or not _store(answer, new, complete, origin):
            raise changes.Outdated(_("This answer was changed in another tab or on another device."))


def _store(answer: Answer, new: Json, complete: bool, origin: Origin) -> bool:
    """Only if the question is still asked and nobody has saved since `answer` was read."""
    # The stamp must rise even if the clock was set back.
    saved_at = max(timezone.now(), answer.saved_at + held.TICK) if answer.saved_at else timezone.now()
    own = {
        "complete": complete,
        "version": answer.version + 1,
        "saved_at": saved_at,
        "read_at": origin.read_at,
        **vars(origin.wording),
    }
    stored: Json = new | own | {"writer": origin.writer, "sequence": origin.sequence}
    row: Json = stored | {
        "value": json.dumps(new["value"]),
        "saved_at": connection.ops.adapt_datetimefield_value(saved_at),
        "read_at": connection.ops.adapt_datetimefield_value(origin.read_at),
    }
    with connection.cursor() as cursor, transaction.atomic():
        # Only this expert's row is locked, so that experts never wait for each other.
        cursor.execute(_TAKE_SUBMISSION_BACK, [answer.questionnaire_id])
        cursor.execute(_STORE, row | {"id": answer.pk, "questionnaire": answer.questionnaire_id})
        if not cursor.rowcount:
            transaction.set_rollback(True)
            return False
    for name, value in stored.items():
        setattr(answer, name, value)
    return True


def require_asked(answer: Answer, round: Round) -> None:
    _require_open(round)
    if answer.withdrawn:
        raise NotAsked(_("The analyst has changed or withdrawn this question."))


def require_changeable(answer: Answer) -> None:
    if answer.questionnaire and answer.questionnaire.round.in_room and votes.is_fixed(answer):
        raise NotAsked(_("The room has seen the answers, so this one can no longer be changed."))


def hand_in(answer: Answer, origin: Origin) -> None:
    """Submits a workshop's answer that has just been saved, if it is finished and nobody has saved since."""
    is_overtaken = origin.writer and origin.writer == answer.writer and origin.sequence < answer.sequence
    if is_overtaken or not answer.complete or answer.counted == answer.working_copy or answer.questionnaire is None:
        return
    round, version = answer.questionnaire.round, answer.version
    with translation.override(settings.LANGUAGE_CODE), changes.changing(round.project):
        own = Questionnaire.objects.filter(pk=answer.questionnaire.pk)
        list(own.select_for_update())
        round.refresh_from_db()
        answer.refresh_from_db()
        require_asked(answer, round)
        if answer.version == version and answer.counted != answer.working_copy:
            require_changeable(answer)
            rounds.count(Answer.objects.filter(pk=answer.pk))
            votes.note_submissions(own)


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
        answers = questionnaire.answers.filter(withdrawn=False)
        is_as_seen = seen is None or seen == held.fingerprint(questionnaire)
        if questionnaire.submitted_at and is_as_seen:
            return
        round.refresh_from_db()
        _require_open(round)
        if not is_as_seen:
            raise changes.Outdated(_("Your answers changed after this page was loaded. Check them, then submit again."))
        unanswered = answers.filter(complete=False).count()
        if not answers.filter(complete=True).exists():
            raise ValidationError(_("There is no finished answer to submit yet."))
        if unanswered and not leave_unanswered:
            cause = ngettext_lazy(
                "%(left)s question still unfinished. Finish it, or confirm that you leave it out.",
                "%(left)s questions still unfinished. Finish them, or confirm that you leave them out.",
                unanswered,
            )
            raise ValidationError({"leave_unanswered": ValidationError(cause, params={"left": unanswered})})
        if round.in_room:
            answers = answers.filter(pk__in=[each.pk for each in answers if each.complete and not votes.is_fixed(each)])
        rounds.count(answers)
        questionnaire.submitted_at = timezone.now()
        questionnaire.save(update_fields=["submitted_at"])
        changes.log(round.project, user, f"recorded the submission of “{round}” by", questionnaire.expert)
        rounds.close_if_all_submitted(round)


def _require_open(round: Round) -> None:
    if round.closed_at:
        closed = lazy(dates.moment, str)(round.closed_at)
        raise NotAsked(_("This round closed on %(time)s."), params={"time": closed})
