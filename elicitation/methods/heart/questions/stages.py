"""The rounds of a HEART study: identify, rate, compare."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from django.utils.translation import gettext_noop

from elicitation.methods.heart import inputs
from elicitation.methods.heart.analysis import agreement
from elicitation.methods.heart.analysis.choices import Choices, choose
from elicitation.methods.heart.analysis.study import Study
from elicitation.methods.heart.inputs import reworded
from elicitation.methods.heart.results import Results
from elicitation.projects.models import Project
from elicitation.projects.tree import Tree
from elicitation.questionnaires.registry import Group, Question, Stage
from elicitation.runs import status

GROUPS = (
    Group("traditional", "Traditional", "heart", ("heart", "trad", "direct")),
    Group("bwm", "BWM", "heart", ("heart-bwm", "best-worst")),
)


def _identify(project: Project, disputed: list[Any] | None) -> list[Question]:
    return [Question("identify", task.pk) for task in Tree(project).leaves if disputed is None or task.pk in disputed]


def _for_each_task(
    ask: Callable[[Study, Choices], Iterator[Question]], project: Project, disputed: list[Any] | None
) -> list[Question]:
    study = Study(inputs.take(project))
    tasks = (task for task in study.tasks if disputed is None or task.id in disputed)
    return [question for task in tasks for question in ask(study, choose(study, task))]


def _rate(study: Study, choices: Choices) -> Iterator[Question]:
    epcs = choices.epcs or []
    if epcs:
        yield Question("apoa", choices.task.id, {"epcs": epcs}, "traditional")
    if len(epcs) > 1:
        yield Question("importance", choices.task.id, {"epcs": epcs}, "bwm")
        if study.own_anchors:
            yield from _compare(study, choices)


def _compare(study: Study, choices: Choices) -> Iterator[Question]:
    epcs, anchors = choices.epcs or [], choices.asked_anchors
    if len(epcs) < 2:
        return
    if len(anchors) == 2:
        yield Question("compare", choices.task.id, {"epcs": epcs, **anchors}, "bwm")
    elif study.own_anchors or choices.task.comparisons:
        # Uploaded comparisons come with no ratings to fix the anchors.
        yield Question("compare", choices.task.id, {"epcs": epcs}, "bwm")


def _disputed(stage: inputs.Stage, project: Project) -> list[int]:
    results = status.settled(project, Results)
    return [task.id for task in results.tasks if agreement.is_disputed(task, stage)] if results else []


STAGES = (
    Stage(
        name="identify",
        method="heart",
        label=gettext_noop("Identify"),
        purpose=gettext_noop(
            "For each task, say what type of task it is and which conditions make a mistake more likely."
        ),
        questions=_identify,
        disputed=partial(_disputed, "identify"),
        nothing_to_ask="There is nothing to ask yet: this round needs tasks, and experts who are assigned to them.",
        disputes_tasks=True,
        outdated=reworded.answers,
        review_url_name="judgements",
        following="rate",
    ),
    Stage(
        name="rate",
        method="heart",
        label=gettext_noop("Rate"),
        purpose=gettext_noop("For each task, say how much each of its conditions matters."),
        questions=partial(_for_each_task, _rate),
        disputed=partial(_disputed, "rate"),
        nothing_to_ask=(
            "There is nothing to rate yet: this round needs tasks whose conditions are settled, and experts in a group."
        ),
        disputes_tasks=True,
        outdated=reworded.answers,
        review_url_name="judgements",
        following="compare",
    ),
    Stage(
        name="compare",
        method="heart",
        label=gettext_noop("Compare"),
        purpose=gettext_noop("For each task, compare its conditions two at a time."),
        questions=partial(_for_each_task, _compare),
        disputed=partial(_disputed, "compare"),
        nothing_to_ask=(
            "There is nothing to compare yet: this round needs a BWM group, and tasks with two or more "
            "rated conditions."
        ),
        disputes_tasks=True,
        outdated=reworded.answers,
        review_url_name="dashboard",
    ),
)
