"""Answers that were given on other words than their task, its failures, or a type or condition in them has now."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any

from elicitation.methods.heart import catalogue, models
from elicitation.methods.heart.inputs.answers import KINDS
from elicitation.projects import rewordings
from elicitation.projects.models import Project
from elicitation.questionnaires import counted
from elicitation.questionnaires.counted import Counted
from elicitation.questionnaires.glossary import doubts

ACTION = f"{rewordings.VERB} in the catalogue"
WORDS = ("name", "example")
FAILURES = "failures"


def answers(project: Project, given: list[Counted]) -> set[int]:
    return counted.on_reworded_tasks(project, given) | parts_of(project, given).keys() & {each.id for each in given}


def parts_of(project: Project, given: Iterable[Counted], **filters: Any) -> dict[int, list[str]]:
    """What has changed in each answer's question, other than the task's own words."""
    found = _entries_of(project, given, **filters)
    for pk, entries in doubts.by_answer(project, KINDS, **filters).items():
        found[pk] = [*found.get(pk, ()), *(f"The translation of {each.label}" for each in entries)]
    return found | {pk: [*found.get(pk, ()), FAILURES] for pk in counted.on_other_failures(project, **filters)}


def _entries_of(project: Project, given: Iterable[Counted], **filters: Any) -> dict[int, list[str]]:
    """By the answer's id, such as ["Type E", "EPC 2"]. `given` is not read unless an entry was reworded."""
    # By subject and not by its id, as an entry's row goes when it is reset.
    log: dict[str, list[tuple[datetime, Any]]] = defaultdict(list)
    for subject, at, before in (
        project.activity.filter(action=ACTION).order_by("pk").values_list("subject", "at", "before")
    ):
        log[subject].append((at, before))
    if not log:
        return {}
    now, times = catalogue.of(project), counted.times_given(project, task__isnull=False, **filters)
    labelled: list[tuple[str | int, str, object]] = [
        *((code, str(models.TaskType(code=code)), each) for code, each in now.types.items()),
        *((number, str(models.Condition(number=number)), each) for number, each in now.conditions.items()),
    ]
    found = defaultdict(list)
    uses = [(answer.id, used_in(answer.value)) for answer in given if answer.id in times and not answer.abstained]
    for key, label, entry in (each for each in labelled if each[1] in log):
        users = [pk for pk, used in uses if key in used]
        differs = {
            time: rewordings.differs(entry, rewordings.words_at(time, entry, WORDS, log[label]), WORDS)
            for time in {times[pk] for pk in users}
        }
        for pk in users:
            if differs[times[pk]]:
                found[pk].append(label)
    return dict(found)


def used_in(part: Mapping[str, Any]) -> set[Any]:
    """The types' codes and conditions' numbers in a question or an answer."""
    scored = (epc for name in ("importance", "apoa", "best_to_others") for epc in part.get(name, ()))
    return {part.get("gtt"), *(part.get("epcs") or ()), *map(int, scored)}
