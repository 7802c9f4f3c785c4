"""The one call by which a method joins the frame."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from django.apps import AppConfig

from elicitation.projects import registry as projects
from elicitation.projects.models import Project, User
from elicitation.projects.registry import Failures, Previewed, Reshaped, Step, Summary
from elicitation.questionnaires import registry as questionnaires
from elicitation.questionnaires.glossary import catalogues as glossary
from elicitation.questionnaires.registry import Group, QuestionKind, Stage
from elicitation.questionnaires.welcome.introductions import INTRODUCTIONS, Introduction
from elicitation.runs import registry as runs
from elicitation.runs.registry import AfterOthers, Analysis, Bulk, Check, ForViewers, TableExport

__all__ = ["AfterOthers", "Analysis", "Bulk", "Check", "ForViewers", "Previewed", "TableExport", "declare"]

Example = Callable[[User], Project]


def declare(
    app: AppConfig,
    *,
    title: str,
    label: str,
    results_page: str,
    checklist: Callable[[Project], list[Step]],
    analysis: Analysis[Any, Any],
    pages: Mapping[str, str] | None = None,
    analysts_only: bool = False,
    start: Callable[[Project], None] = lambda project: None,
    failures: Failures | None = None,
    why_it_stays_on: Callable[[Project], str] = lambda project: "",
    previewed: Previewed[Any] | None = None,
    groups: Sequence[Group] = (),
    stages: Sequence[Stage] = (),
    kinds: Sequence[type[QuestionKind]] = (),
    introductions: Sequence[Introduction] = (),
    catalogues: Sequence[glossary.Catalogue] = (),
    examples: Sequence[Example] = (),
    extended_examples: Mapping[Example, Example] | None = None,
    answers_by_task: Callable[[Project], Counter[int]] | None = None,
    if_tasks_are_deleted: Callable[[list[int]], list[str]] | None = None,
    if_a_task_is_moved: Callable[[str, set[int], set[int]], list[str]] | None = None,
    summaries: Sequence[Summary[Any]] = (),
    reshaped: Reshaped | None = None,
) -> None:
    """The method is named after its app, and all of the app's models are archived. The registries explain the rest.

    Each of the `extended_examples` takes the place of the other method's example that it builds on.
    """
    name = app.label
    projects.METHODS[name] = projects.Method(
        name, title, label, results_page, pages or {}, checklist, analysts_only, start, failures, why_it_stays_on
    )
    projects.ARCHIVED += [projects.Archived(model, projects.way_to_project(model)) for model in app.get_models()]
    projects.SUMMARIES += summaries
    projects.RESHAPED += filter(None, [reshaped])
    projects.EXAMPLES[:] = [(extended_examples or {}).get(each, each) for each in (*projects.EXAMPLES, *examples)]
    projects.ANSWER_COUNTERS += filter(None, [answers_by_task])
    projects.DELETION_WARNINGS += filter(None, [if_tasks_are_deleted])
    projects.MOVE_WARNINGS += filter(None, [if_a_task_is_moved])
    if previewed:
        projects.PREVIEWED[name] = previewed
    questionnaires.GROUPS |= {each.name: each for each in groups}
    questionnaires.STAGES |= {each.name: each for each in stages}
    questionnaires.KINDS |= {each.name: each for each in kinds}
    INTRODUCTIONS.update({each.kind: each for each in introductions})
    for catalogue in catalogues:
        glossary.add(catalogue)
    runs.ANALYSES[name] = replace(analysis, method=name)
