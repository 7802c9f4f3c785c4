"""Erasing an expert from issued revisions and kept files, and their comments from stored runs. No figure changes."""

import re
from typing import Any

from django.db.models import F
from msgspec import Raw

from elicitation import typed
from elicitation.projects import transactions
from elicitation.projects.work import queue
from elicitation.questionnaires.models import Expert
from elicitation.runs import packed, scheduling
from elicitation.runs.models import Run

_REMOVED = "(removed)"  # not blank, so that a run's results still follow from its inputs
_SOME_COMMENT = re.compile(rb'"comment": ?"[^"]|"comments": ?[\[{][^\]}]')
_PARSED_UP_TO = 2**16


def clean_runs(expert: Expert, cleaned: set[int], **kwargs: Any) -> None:
    """Of the expert's comments. It does most of its work before the erasure takes the lock, as large runs are slow."""
    ids_in_imported = {  # an imported revision has the ids of another project
        run_id: entry["id"]
        for run_id, panel in expert.project.revisions.values_list("run_id", "context__experts")
        for entry in panel
        if entry["number"] == expert.number
    }
    for pk, is_imported in list(expert.project.runs.exclude(pk__in=cleaned).values_list("pk", "imported")):
        if expert_id := ids_in_imported.get(pk) if is_imported else expert.pk:
            while not _clean(pk, expert_id):
                pass
        cleaned.add(pk)


def forget_expert(expert: Expert, with_comments: bool, cleaned: set[int], **kwargs: Any) -> None:
    queue.discard_all(expert.project)
    for revision in expert.project.revisions.iterator(1):
        for entry in revision.context["experts"]:
            if entry["number"] == expert.number:
                entry.update(name=expert.name, education="", experience_years=None, field="")
        revision.save(update_fields=["context"])
    if with_comments:
        scheduling.drop_claim(expert.project)  # a calculation under way has read the comments
        clean_runs(expert, cleaned)


def _clean(run_id: int, expert_id: int) -> bool:
    """False if another erasure changed the run meanwhile."""
    run, values = Run.objects.filter(pk=run_id), {}
    with transactions.reading():
        if (erasures := run.values_list("erasures", flat=True).first()) is None:
            return True
        for field in ("inputs", "results"):
            if _SOME_COMMENT.search(text := packed.json_of(run, field)):
                values[field] = packed.pack(_without_comments(Raw(text), expert_id))
    return not values or bool(run.filter(erasures=erasures).update(erasures=F("erasures") + 1, **values))


def _without_comments(text: Raw, expert_id: int, under: str = "") -> object:
    """Parses no more than it must: a large run would take hundreds of megabytes."""
    if not (under == "comments" or _SOME_COMMENT.search(memoryview(text))):
        return text
    start = bytes(memoryview(text)[:1])
    if len(text) > _PARSED_UP_TO and start == b"[":
        return [_without_comments(each, expert_id, under) for each in typed.decoded(list[Raw], text)]
    if len(text) > _PARSED_UP_TO and start == b"{" and "expert" not in (members := typed.members_of(text)):
        return {key: _without_comments(each, expert_id, key) for key, each in members.items()}
    value = typed.decoded(object, text)
    _remove_comments(value, expert_id, under)
    return Raw(packed.as_json(value))


def _remove_comments(value: Any, expert_id: int, under: str = "") -> None:
    if isinstance(value, list):
        for each in value:
            _remove_comments(each, expert_id, under)
    elif isinstance(value, dict):
        name = "text" if under == "comments" and "text" in value else "comment"
        if value.get("expert") == expert_id and value.get(name):
            value[name] = _REMOVED
        for key, each in value.items():
            _remove_comments(each, expert_id, key)
