"""Showing what a change to one task's judgement would move, without assessing the whole study twice."""

from collections.abc import Callable, Mapping
from typing import Any

from elicitation.methods.heart import analysis
from elicitation.methods.heart.inputs import part
from elicitation.projects import previews
from elicitation.projects.models import Project, Task
from elicitation.projects.registry import Headline, Previewed


def require_seen(task: Task, posted: Mapping[str, Any], change: Callable[[], object]) -> None:
    """Other tasks' figures move only if the change makes the study take up a method, or drop one."""
    uses = set()

    def own_figures(project: Project) -> dict[Any, Headline]:
        study = part.study_of(project, [task.pk])
        uses.add((study.uses_traditional, study.uses_bwm))
        return {key: each for key, each in analysis.headlines(study.inputs).items() if key[0] == task.pk}

    preview = previews.of_change(task.project, change, previewed={"heart": Previewed(own_figures, dict)})
    if len(uses) > 1:
        preview = previews.of_change(task.project, change)
    preview.require_seen(posted)
