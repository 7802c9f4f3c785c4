"""The expert's own answers that they may give again, as "the same as" another. `same_as.js` adds the device's."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast
from msgspec.json import decode

from elicitation.questionnaires import copies, held, screens, values
from elicitation.questionnaires.models import Answer
from elicitation.questionnaires.registry import Fields, QuestionKind

IN_VIEW = 2  # as in same_as.js
MOST = 50  # on a page, unless all are asked for: a device stores hundreds of pages
AT_FIRST = IN_VIEW + 1  # where a whole room waits for its pages. The script fetches the rest when they are opened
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


class _Saved(NamedTuple):
    pk: int
    task_id: int | None
    subject: str
    withdrawn: bool
    replaced: bool
    task_deleted_at: datetime | None
    complete: bool
    abstained: bool
    saved_at: datetime
    question: str  # as JSON, like the next
    value: str

    @property
    def topic(self) -> tuple[int | None, str]:
        return self.task_id, self.subject


def on_screen(kind: QuestionKind, answer: Answer, fields: Fields, most: int | None = MOST) -> dict[str, Any]:
    saved = _saved(answer)
    alike = _alike(kind, answer, saved)
    shown = [ids[: 1 + _ALSO_NAMED] for ids in alike[:most]]
    earlier = [each.pk for each in saved if each.topic == (answer.task_id, answer.subject) and each.pk != answer.pk][:1]
    by_id = Answer.objects.select_related("task").order_by().in_bulk([*earlier, *(pk for ids in shown for pk in ids)])
    offers = [
        *(offer for pk in earlier for offer in _earlier(kind, answer, by_id[pk])),
        *_of_others(kind, answer, ([by_id[pk] for pk in ids] for ids in shown)),
    ]
    stored = copies.stored_field(kind, answer) if answer.saved_at else ""
    copy = copies.of(kind.project, [answer]).get(answer.pk) if stored else None
    latest = Answer(saved_at=saved[0].saved_at if saved else None)
    return {
        "same_as": {
            "first": offers[:IN_VIEW],
            "rest": offers[IN_VIEW:],
            "has_more": len(shown) < len(alike),
            "fetches_more": most == AT_FIRST,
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


def _earlier(kind: QuestionKind, answer: Answer, source: Answer) -> Iterator[Offer]:
    """It may answer only a part of the question as that is now."""
    if fields := fields_from(kind, answer, source):
        try:
            value = kind.clean(answer.question, kind.from_fields(answer.question, fields))
        except ValidationError:
            return
        is_whole = not kind.lacks(answer.question, value)
        yield Offer(source, "", "", [], fields, kind.describe(answer.question, value), is_whole)


def _saved(answer: Answer) -> list[_Saved]:
    """The expert's answers of this kind, the latest first."""
    texts = (Cast("question", TextField()), Cast("value", TextField()))
    columns = ("pk", "task_id", "subject", "withdrawn", "replaced", "task__deleted_at", "complete", "abstained")
    return list(map(_Saved._make, _own(answer).order_by("-saved_at").values_list(*columns, "saved_at", *texts)))


def _alike(kind: QuestionKind, answer: Answer, saved: list[_Saved]) -> list[list[int]]:
    """The ids of the answers on other topics that fit, the latest first, with equal ones together."""
    wanted = kind.likeness(answer.question)
    fits = cache(lambda details: kind.likeness(decode(details)) == wanted)
    seen, by_value = {(answer.task_id, answer.subject)}, dict[str, list[int]]()
    for each in saved:
        if each.withdrawn or each.replaced or each.task_deleted_at:
            continue
        if each.topic not in seen and each.complete and not each.abstained and fits(each.question):
            by_value.setdefault(each.value, []).append(each.pk)
        seen.add(each.topic)
    return list(by_value.values())


def _of_others(kind: QuestionKind, answer: Answer, alike: Iterable[list[Answer]]) -> Iterator[Offer]:
    for source, *others in alike:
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
