"""The record of the answers that an expert gave as "the same as" another of their own.

What was copied is kept. Whether an answer is still that, and its source too, is worked out on reading, so no way
of changing either can leave the record untrue.
"""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from elicitation.projects.models import Project
from elicitation.questionnaires import values
from elicitation.questionnaires.models import Answer, Copying
from elicitation.questionnaires.registry import Fields, Kinds, QuestionKind
from elicitation.typed import Json

# A form's field. It holds what was copied as well as from where, as the answer may be changed before it is first sent.
FIELD = "same_as"
_IDS_AT_ONCE = 900


@dataclass(frozen=True)
class Copy:
    source: Answer | None  # None: it no longer exists
    is_repeat: bool  # of the expert's earlier answer on the same topic
    changed: bool  # the answer is no longer what was copied
    source_changed: bool


def as_field(source_id: int | None, fields: Fields) -> str:
    return json.dumps({"answer": source_id, "fields": fields})


def stored_field(kind: QuestionKind, answer: Answer) -> str:
    last = answer.copyings.last()
    if last is None or last.value is None:
        return ""
    return as_field(last.source_id, kind.to_fields(answer.question, last.value))


@contextmanager
def recording(kind: QuestionKind, answer: Answer, fields: Fields) -> Iterator[None]:
    """Goes round the save of these fields, so that the answer and its record are stored together."""
    if FIELD not in fields:
        yield
        return
    source_id, value = _read(kind, answer, values.first(fields, FIELD))
    if (answer.copyings.values_list("source_id", "value").last() or (None, None)) == (source_id, value):
        yield
        return
    at = timezone.now()
    with transaction.atomic():
        yield
        # A save that was overtaken on the way stores nothing.
        if answer.value == kind.clean(answer.question, kind.from_fields(answer.question, fields)):
            Copying.objects.create(answer=answer, source_id=source_id, value=value, at=at)


def _read(kind: QuestionKind, answer: Answer, text: str) -> tuple[int | None, Json | None]:
    """A record that makes no sense never keeps the answer from being saved."""
    try:
        said = json.loads(text)
        fields = {name: [str(each) for each in given] for name, given in said["fields"].items()}
        source_id = int(said["answer"] or 0) % 2**63
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError):
        return None, None
    try:
        value = kind.clean(answer.question, kind.from_fields(answer.question, fields))
    except ValidationError:
        value = {}
    own = Answer.objects.filter(expert_id=answer.expert_id, kind=answer.kind).exclude(pk=answer.pk)
    return (source_id if own.filter(pk=source_id).exists() else None), value


def of(project: Project, answers: Sequence[Answer], submitted: bool = False) -> dict[int, Copy]:
    """By id, for those that began as a copy. With `submitted` it is about the copies that calculations read."""

    def value_of(answer: Answer) -> Json | None:
        given: Json = (answer.counted or {}) if submitted else answer.working_copy
        return None if given.get("abstained") else given.get("value")

    by_id, kinds = {each.pk: each for each in answers if value_of(each) is not None}, Kinds(project)
    ids, rows = list(by_id), Copying.objects.select_related("source__task")
    rows = rows.filter(at__lte=F("answer__counted_at")) if submitted else rows
    last = {
        each.answer_id: each
        for start in range(0, len(ids), _IDS_AT_ONCE)
        for each in rows.filter(answer__in=ids[start : start + _IDS_AT_ONCE])
    }
    successors = _latest_on_topics([each.source for each in last.values() if each.source], submitted)
    found = {}
    for pk, copying in last.items():
        if copying.value is None:
            continue
        answer, source = by_id[pk], copying.source
        is_repeat = source is not None and source.topic == answer.topic
        now = source and value_of(source if is_repeat else successors.get(source.topic, source))
        copied, source_now = (kinds[answer.kind].to_fields(answer.question, it or {}) for it in (copying.value, now))
        # An earlier answer may have been copied from the device, as its round closed before it arrived.
        is_untouched = is_repeat and not (source and source.saved_at and source.saved_at > copying.at)
        found[pk] = Copy(
            source, is_repeat, value_of(answer) != copying.value, copied != source_now and not is_untouched
        )
    return found


def _latest_on_topics(sources: list[Answer], submitted: bool) -> dict[Any, Answer]:
    """An expert may have changed their mind in a later round."""
    if not sources:
        return {}
    time, tasks = "counted_at" if submitted else "saved_at", {each.task_id for each in sources}
    given = Answer.objects.filter(
        expert__in={each.expert_id for each in sources}, kind__in={each.kind for each in sources}
    )
    if None not in tasks and len(tasks) <= _IDS_AT_ONCE:
        given = given.filter(task__in=tasks)
    return {each.topic: each for each in given.filter(**{f"{time}__isnull": False}).order_by(time)}


def count_by_expert(round_id: int) -> Counter[int]:
    """Of the finished answers that are as they were copied."""
    rows = Copying.objects.filter(
        answer__questionnaire__round=round_id, answer__withdrawn=False, answer__complete=True, answer__abstained=False
    )
    return Counter(_unchanged(rows, "answer__value").values())


def counting(project: Project, **filters: Any) -> set[int]:
    """The ids of the answers that were submitted as they were copied. The filters are on answers."""
    rows = Copying.objects.filter(
        answer__expert__project=project,
        at__lte=F("answer__counted_at"),
        answer__counted__abstained=False,
        **{f"answer__{name}": value for name, value in filters.items()},
    )
    return set(_unchanged(rows, "answer__counted__value"))


def _unchanged(rows: QuerySet[Copying], column: str) -> dict[int, int]:
    """The experts' ids, by answer."""
    last = {pk: rest for pk, *rest in rows.values_list("answer_id", "answer__expert_id", "value", column)}
    return {pk: expert_id for pk, (expert_id, copied, value) in last.items() if copied == value}
