"""Where in a project somebody's name or address was typed."""

import json
import re
from collections import Counter
from collections.abc import Collection, Iterator
from functools import cache
from typing import Any

from django.db import models
from django.db.models.functions import Cast

from elicitation.projects import registry
from elicitation.projects.models import Activity, Project
from elicitation.questionnaires.models import Answer, Expert
from elicitation.tables.names import name_key

_COMMON = {"expert", "assessor", "operator", "analyst", "engineer", "prof", "mrs", "van", "von", "der", "the", "and"}
_MOST = 200
_WORDS_AROUND = 5
_AT_ONCE = 500
_QUOTED = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"')
_IN_LOG, _IN_REVISION = "The activity log, where it quotes what was typed", "The copy of these in an issued revision"
_COPIES = (_IN_LOG, _IN_REVISION)


def of(expert: Expert, names: Collection[str]) -> list[str]:
    """Each part of a name is looked for too, so some places may be about someone else."""
    whole = {name_key(name) for name in names if len(name) > 1}
    parts = {part for name in whole if "@" not in name for part in re.findall(r"[^\W\d]{3,}", name)} - _COMMON
    if not (terms := whole | parts):
        return []
    # Scripts that are written without spaces have no word boundary to go by.
    pattern = re.compile("|".join(rf"(?<![a-z0-9]){re.escape(term)}(?![a-z0-9])" for term in sorted(terms)))
    places: Counter[str] = Counter()
    quotations: dict[str, str] = {}
    for row in _rows(expert.project, pattern):
        texts = (
            text
            for field in row._meta.concrete_fields
            if isinstance(field, models.CharField | models.TextField | models.JSONField) and not field.choices
            for text in _texts(getattr(row, field.attname))
        )
        if text := next((text for text in texts if pattern.search(name_key(text))), ""):
            places[place := _place(row, expert)] += 1
            if place not in _COPIES and text not in place:
                quotations.setdefault(place, f" – “{_around(pattern, text)}”")
    in_order = sorted(places, key=lambda place: place in _COPIES)
    found = [
        place + f" ({places[place]:,} times)" * (places[place] > 1) + quotations.get(place, "") for place in in_order
    ]
    return found[:_MOST] + [f"And {len(found) - _MOST:,} more places"] * (len(found) > _MOST)


def _around(pattern: re.Pattern[str], text: str) -> str:
    words = text.split()
    at = next((at for at, word in enumerate(words) if pattern.search(name_key(word))), 0)
    start, end = max(at - _WORDS_AROUND, 0), at + _WORDS_AROUND + 1
    return "…" * bool(start) + " ".join(words[start:end])[:150] + "…" * (end < len(words))


def _rows(project: Project, pattern: re.Pattern[str]) -> Iterator[models.Model]:
    yield project
    for each in registry.ARCHIVED:
        rows = each.model._default_manager.filter(each.only, **{each.project_lookup: project})
        if each.model is not Answer:
            yield from rows.iterator(100)
            continue
        found = _answers_with(pattern, rows)
        for start in range(0, len(found), _AT_ONCE):
            yield from rows.filter(pk__in=found[start : start + _AT_ONCE])


def _answers_with(pattern: re.Pattern[str], answers: models.QuerySet[Any]) -> list[int]:
    """The ids of those that may hold it. Answers are by far the most rows, and few have any words in them."""

    @cache
    def is_in_text(text: str) -> bool:
        return bool(pattern.search(name_key(text)))

    is_in = cache(lambda quoted: is_in_text(json.loads(quoted)))

    @cache
    def is_in_json(text: str) -> bool:
        return any(map(is_in, _QUOTED.findall(text)))

    texts = [Cast(name, models.TextField()) for name in ("question", "value", "counted")]
    return [
        pk
        for pk, question, value, counted, *plain in answers.values_list(
            "pk", *texts, "subject", "kind", "comment", "writer"
        )
        if is_in_json(question) or is_in_json(value) or is_in_json(counted or "") or any(map(is_in_text, plain))
    ]


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _texts(each)


def _place(row: models.Model, expert: Expert) -> str:
    if isinstance(row, Activity):
        return _IN_LOG
    if isinstance(row, Answer) and row.expert_id == expert.pk:
        return "Their own answers or comments"
    if row._meta.model_name == "run":
        return _IN_REVISION
    return f"{str(row._meta.verbose_name).capitalize()}: {str(row)[:100]}"
