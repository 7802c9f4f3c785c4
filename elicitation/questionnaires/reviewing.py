"""One expert's answers in words, a page at a time."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast
from msgspec.json import decode

from elicitation.projects.models import Project
from elicitation.questionnaires import copies, registry, screens
from elicitation.questionnaires.models import Answer

A_PAGE = 250


def page_of(project: Project, answers: QuerySet[Answer], query: Mapping[str, Any]) -> Page[Any]:
    """Of `screens.summary`. The page called "all" has every answer."""
    size = max(answers.count(), 1) if query.get("page") == "all" else A_PAGE
    found: Page[Any] = Paginator(answers.select_related("task"), size).get_page(query.get("page"))
    kinds, shown = registry.Kinds(project), list(found.object_list)
    failures = screens.failures_of(project, shown)
    copied = copies.of(project, shown)

    def row(answer: Answer) -> dict[str, Any]:
        kind, copy = kinds[answer.kind], copied.get(answer.pk)
        source_name = screens.name_of(kind, copy.source) if copy and copy.source else ""
        return screens.summary(kind, answer) | {
            "failures": failures[answer.pk],
            "copy": copy,
            "source_name": source_name,
        }

    found.object_list = [row(each) for each in shown]
    return found


def contradictory(project: Project, answers: QuerySet[Answer]) -> list[tuple[int, int]]:
    """The place and id of each answer that does not fit together."""
    kinds = registry.Kinds(project)
    has_advice = cache(lambda kind, details, value: kinds[kind].has_advice(decode(details), decode(value)))
    rows = answers.values_list("pk", "abstained", "kind", Cast("question", TextField()), Cast("value", TextField()))
    return [(place, pk) for place, (pk, abstained, *rest) in enumerate(rows) if not abstained and has_advice(*rest)]


def query_for(place: int) -> str:
    return f"?page={place // A_PAGE + 1}" if place >= A_PAGE else ""


def address_of(place: int, answer_id: int, shown: Page[Any]) -> str:
    is_shown = shown.start_index() <= place + 1 <= shown.end_index()
    return f"{'' if is_shown else query_for(place) or '?page=1'}#answer-{answer_id}"
