"""What the server holds of an expert's answers, in marks by which a page can tell that it shows something else.

Ids and versions cannot tell that: a restore from backup sets them back, and they are then given out again.
"""

import hashlib
import json
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from django.db.models import BooleanField, Count, ExpressionWrapper, Max, Q, Sum

from elicitation.questionnaires.models import Answer, Expert, Questionnaire, Round

TICK = timedelta(microseconds=1)
_IDS_AT_ONCE = 900
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


class Listed(NamedTuple):
    id: int
    stamp: int
    complete: bool


def stamp(answer: Answer) -> int:
    """Rises with every save, even across a restore."""
    return _stamp(answer.saved_at)


def _stamp(saved_at: datetime | None) -> int:
    return (saved_at - _EPOCH) // TICK if saved_at else 0


def asked(answer: Answer, round: Round) -> str:
    """Names the question, where the id may by now name another."""
    return digest(round.opened_at, answer.kind, answer.task_id, answer.subject, answer.question)


def fingerprint(questionnaire: Questionnaire) -> str:
    """Identifies what a review page showed."""
    rows = questionnaire.answers.filter(withdrawn=False).order_by("pk").values_list("pk", "version", "saved_at")
    return digest([(pk, version, _stamp(saved_at)) for pk, version, saved_at in rows])


def listed(questionnaire: Questionnaire) -> list[Listed]:
    """All that is asked, in its order."""
    return listed_with_counted(questionnaire)[0]


def listed_with_counted(questionnaire: Questionnaire) -> tuple[list[Listed], set[int]]:
    """Also the ids of those that have a copy which counts."""
    counts = ExpressionWrapper(Q(counted__isnull=False), BooleanField())
    rows = questionnaire.answers.filter(withdrawn=False).values_list("pk", "saved_at", "complete", counts)
    asked = [Listed(pk, _stamp(saved_at), complete) for pk, saved_at, complete, _counts in rows]
    return asked, {pk for pk, *_others, is_counted in rows if is_counted}


def overall(expert: Expert) -> str:
    """Changes with any save or submission, and when a workshop starts or ends."""
    saves = expert.answers.filter(withdrawn=False).aggregate(Count("pk"), Sum("version"), Max("saved_at"))
    submissions = list(expert.questionnaires.order_by("pk").values_list("pk", "submitted_at"))
    return digest(saves, submissions, *expert.project.workshops.filter(ended_at=None).values_list("pk"))


def by_answer(expert: Expert, ids: Iterable[int]) -> dict[int, dict[str, int | str]]:
    # By id alone, or the database may go through all the expert's answers.
    ids, asked = list(ids), Answer.objects.filter(questionnaire__isnull=False).order_by()
    columns = (
        "pk",
        "expert_id",
        "saved_at",
        "questionnaire__round__opened_at",
        "kind",
        "task_id",
        "subject",
        "question",
    )
    return {
        pk: {"stamp": _stamp(saved_at), "asked": digest(*named)}
        for start in range(0, len(ids), _IDS_AT_ONCE)
        for pk, expert_id, saved_at, *named in asked.filter(pk__in=ids[start : start + _IDS_AT_ONCE]).values_list(
            *columns
        )
        if expert_id == expert.pk
    }


def digest(*values: object) -> str:
    return hashlib.sha256(json.dumps(values, sort_keys=True, default=str).encode()).hexdigest()[:20]
