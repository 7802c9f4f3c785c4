"""The expert's own answers that they may give again, as "the same as" another. `same_as.js` adds the device's."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Max, QuerySet, TextField
from django.db.models.functions import Cast
from msgspec.json import decode

from elicitation.questionnaires import copies, held, screens, values
from elicitation.questionnaires.models import Answer
from elicitation.questionnaires.registry import Fields, QuestionKind

IN_VIEW = 2  # as in same_as.js
_MOST = 50  # on a page, unless all are asked for: a device stores hundreds of pages
_ALSO_NAMED = 5
_TAKE_BACK = "none"


@dataclass(frozen=True)
class Offer:
    source: Answer
    name: str  # empty for the expert's earlier answer on this very topic
    title: str
    also: list[str]  # the names of others that have the same answer
    fields: Fields
    lines: list[str]
    is_whole: bool

    @property
    def json(self) -> str:
        return json.dumps(self.fields)

    @property
    def topic(self) -> str:
        return _topic(self.source)


def on_screen(kind: QuestionKind, answer: Answer, fields: Fields, every: bool = False) -> dict[str, Any]:
    alike = _alike(kind, answer)
    offers = [*_earlier(kind, answer), *_of_others(kind, answer, alike if every else alike[:_MOST])]
    stored = copies.stored_field(kind, answer)
    copy = copies.of(kind.project, [answer]).get(answer.pk) if stored else None
    latest = Answer(saved_at=_own(answer).aggregate(time=Max("saved_at"))["time"])
    return {
        "same_as": {
            "first": offers[:IN_VIEW],
            "rest": offers[IN_VIEW:],
            "has_more": not every and len(alike) > _MOST,
            "field": values.first(fields, copies.FIELD) if copies.FIELD in fields else stored,
            "copy": copy,
            "source_name": screens.name_of(kind, copy.source) if copy and copy.source else "",
            "own": json.dumps(
                {
                    "kind": answer.kind,
                    "fit": _digest(kind.likeness(answer.question)),
                    "topic": _topic(answer),
                    "name": screens.name_of(kind, answer),
                    "title": _title(answer),
                }
            ),
            "known": str(held.stamp(latest)),  # a device knows better of whatever it saved after this
        }
    }


def taken_up(kind: QuestionKind, answer: Answer, fields: Fields) -> Fields:
    """The form's fields after the press of an offer's button, where no script has filled them in."""
    start, kept = values.first(fields, "start"), {"comment": fields.get("comment", [])}
    if start == _TAKE_BACK:
        return kept | {copies.FIELD: [""]}
    source = _named(answer, start)
    return fields if not (source and (copied := _with_record(kind, answer, source))) else {**kept, **copied}


def copied_from(kind: QuestionKind, answer: Answer, source_id: int) -> Fields:
    source = _own(answer).filter(pk=source_id).first()
    if not (source and (copied := _with_record(kind, answer, source))):
        raise ValidationError({"copy_from": "Name a finished answer of this expert to a question of the same shape."})
    return copied


def _with_record(kind: QuestionKind, answer: Answer, source: Answer) -> Fields:
    copied = fields_from(kind, answer, source)
    return copied and {**copied, copies.FIELD: [copies.as_field(source.pk, copied)]}


def fields_from(kind: QuestionKind, answer: Answer, source: Answer) -> Fields:
    """Nothing, if the source does not fit."""
    is_alike = source.complete and kind.likeness(source.question) == kind.likeness(answer.question)
    fits = source.pk != answer.pk and not source.abstained and (is_alike or source.topic == answer.topic)
    return kind.to_fields(answer.question, source.value) if fits else {}


def _named(answer: Answer, start: str) -> Answer | None:
    if start == "earlier":
        return _on_this_topic(answer)
    if start == "previous":  # as the pages of version 0.6 say
        return _own(answer).filter(questionnaire=answer.questionnaire_id, position__lt=answer.position).last()
    return _own(answer).filter(pk=int(start)).first() if start.isdecimal() and len(start) < 18 else None


def _own(answer: Answer) -> QuerySet[Answer]:
    return Answer.objects.filter(expert_id=answer.expert_id, kind=answer.kind, saved_at__isnull=False)


def _on_this_topic(answer: Answer) -> Answer | None:
    return (
        _own(answer)
        .filter(task=answer.task_id, subject=answer.subject)
        .exclude(pk=answer.pk)
        .order_by("saved_at")
        .last()
    )


def _earlier(kind: QuestionKind, answer: Answer) -> Iterator[Offer]:
    """It may answer only a part of the question as that is now."""
    if (source := _on_this_topic(answer)) and (fields := fields_from(kind, answer, source)):
        try:
            value = kind.clean(answer.question, kind.from_fields(answer.question, fields))
        except ValidationError:
            return
        is_whole = not kind.lacks(answer.question, value)
        yield Offer(source, "", "", [], fields, kind.describe(answer.question, value), is_whole)


def _alike(kind: QuestionKind, answer: Answer) -> list[list[int]]:
    """The ids of the answers on other topics that fit, the latest first, with equal ones together."""
    wanted = kind.likeness(answer.question)
    fits = cache(lambda details: kind.likeness(decode(details)) == wanted)
    rows = _own(answer).filter(withdrawn=False, replaced=False, task__deleted_at=None).order_by("-saved_at")
    texts = (Cast("question", TextField()), Cast("value", TextField()))
    seen, by_value = {(answer.task_id, answer.subject)}, dict[str, list[int]]()
    for pk, task_id, subject, complete, abstained, details, value in rows.values_list(
        "pk", "task_id", "subject", "complete", "abstained", *texts
    ):
        if (task_id, subject) not in seen and complete and not abstained and fits(details):
            by_value.setdefault(value, []).append(pk)
        seen.add((task_id, subject))
    return list(by_value.values())


def _of_others(kind: QuestionKind, answer: Answer, alike: list[list[int]]) -> Iterator[Offer]:
    alike = [ids[: 1 + _ALSO_NAMED] for ids in alike]
    by_id = Answer.objects.select_related("task").in_bulk([pk for ids in alike for pk in ids])
    for source, *others in ([by_id[pk] for pk in ids] for ids in alike):
        if fields := fields_from(kind, answer, source):
            also, lines = [screens.name_of(kind, each) for each in others], kind.describe(answer.question, source.value)
            yield Offer(source, screens.name_of(kind, source), _title(source), also, fields, lines, True)


def _title(answer: Answer) -> str:
    """Where the name is only a code."""
    return answer.task.title if answer.task and not answer.subject else ""


def _topic(answer: Answer) -> str:
    return f"{answer.task_id or ''}:{answer.subject}"


def _digest(likeness: object) -> str:
    return hashlib.sha256(json.dumps(likeness, sort_keys=True).encode()).hexdigest()[:16]
