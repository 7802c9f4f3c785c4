"""The part of a study that decides what is asked. Every change reads it while a round is open, so it is kept small."""

from collections.abc import Collection
from typing import Any

from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast

from elicitation.methods.heart import catalogue, models
from elicitation.methods.heart.analysis.study import TaskAnswers
from elicitation.methods.heart.inputs.answers import READERS
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.projects import tree
from elicitation.projects.models import Project
from elicitation.questionnaires import basis, counted
from elicitation.questionnaires.registry import Grounds
from elicitation.typed import decoded


def of_identifying(project: Project) -> Grounds:
    return Grounds(["identify"], catalogue.of(project).listing())


def of_rating(project: Project) -> Grounds:
    return _of_conditions(project, ["apoa", "importance", "compare"], models.Options.of(project).own_anchors)


def of_comparing(project: Project) -> Grounds:
    return _of_conditions(project, ["compare"], True, dict.fromkeys(compared(project, None), True))


def _of_conditions(project: Project, kinds: list[str], with_ratings: bool, *more: dict[int, bool]) -> Grounds:
    common = [models.Options.of(project).own_anchors, catalogue.of(project).listing()]
    answers = basis.of_answers(project, ["identify", "importance"] if with_ratings else ["identify"])
    return Grounds(kinds, common, [dict(_entries(project, None)), answers, *more])


def tasks(project: Project, only: Collection[int] | None, with_ratings: bool) -> list[TaskAnswers]:
    """With no more than settles their conditions and, `with_ratings`, their anchors."""
    entries = dict(_entries(project, only))
    found = {
        leaf.id: TaskAnswers(
            id=leaf.id,
            code=leaf.code,
            title=leaf.title,
            entry=decoded(Entry, entries.get(leaf.id, "{}").encode()),
            put_to_panel=True,
            dismissed={},
            silent={},
        )
        for leaf in tree.assessed_lines(project, only)
    }
    for task_id, expert_id, value in _in_force(project, "identify", only):
        if task_id in found and value.epcs is not None:
            found[task_id].condition_votes[expert_id] = value.epcs
    for task_id, expert_id, value in _in_force(project, "importance", only) if with_ratings else ():
        if task_id in found:
            found[task_id].importance[expert_id] = value.importance
    return list(found.values())


def compared(project: Project, only: Collection[int] | None) -> set[int]:
    """The ids of the tasks on which an expert's comparisons count."""
    return {task_id for (task_id, _), copy in _latest(project, "compare", only).items() if not copy.abstained}


def _entries(project: Project, only: Collection[int] | None) -> QuerySet[models.Judgement, tuple[int, str]]:
    judged = models.Judgement.objects.filter(task__project=project, **_some(only))
    return judged.values_list("task_id", Cast("entry", TextField()))


def _in_force(project: Project, kind: str, only: Collection[int] | None) -> list[tuple[int, int, Any]]:
    _, read = READERS[kind]
    return [(*key, read(copy.value)) for key, copy in _latest(project, kind, only).items() if not copy.abstained]


def _latest(project: Project, kind: str, only: Collection[int] | None) -> dict[tuple[int, int], counted.Copy]:
    rows = counted.history_rows(project, kind=kind, expert__excluded_because="", **_some(only))
    return {(row[2], row[1]): counted.read_copy(row[6]) for row in rows}


def _some(only: Collection[int] | None) -> dict[str, Any]:
    return {} if only is None else {"task__in": only}
