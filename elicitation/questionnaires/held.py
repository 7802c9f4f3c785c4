"""What the server holds of an expert's answers, in marks by which a page can tell that it shows something else.

Ids and versions cannot tell that: a restore from backup sets them back, and they are then given out again.
"""

import hashlib
import json
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta

from django.db.models import Count, Max, Sum

from elicitation.questionnaires.models import Answer, Expert, Round

TICK = timedelta(microseconds=1)
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def stamp(answer: Answer) -> int:
    """Rises with every save, even across a restore."""
    return (answer.saved_at - _EPOCH) // TICK if answer.saved_at else 0


def asked(answer: Answer, round: Round) -> str:
    """Names the question, where the id may by now name another."""
    return _digest(round.opened_at, answer.kind, answer.task_id, answer.subject, answer.question)


def fingerprint(answers: Iterable[Answer]) -> str:
    """Identifies what a review page showed."""
    return _digest(sorted((answer.pk, answer.version, stamp(answer)) for answer in answers))


def overall(expert: Expert) -> str:
    """Changes with any save or submission."""
    saves = expert.answers.filter(withdrawn=False).aggregate(Count("pk"), Sum("version"), Max("saved_at"))
    return _digest(saves, list(expert.questionnaires.order_by("pk").values_list("pk", "submitted_at")))


def by_answer(expert: Expert, ids: Iterable[int]) -> dict[int, dict[str, int | str]]:
    answers = expert.answers.select_related("questionnaire__round").in_bulk(list(ids))
    return {
        pk: {"stamp": stamp(answer), "asked": asked(answer, answer.questionnaire.round)}
        for pk, answer in answers.items()
        if answer.questionnaire
    }


def _digest(*values: object) -> str:
    return hashlib.sha256(json.dumps(values, sort_keys=True, default=str).encode()).hexdigest()[:20]
