"""The rounds of a HEART study: identify, rate, compare."""

from functools import cache, partial
from typing import Any

from django.utils.translation import gettext_noop

from elicitation.methods.heart import catalogue, inputs
from elicitation.methods.heart.analysis import agreement
from elicitation.methods.heart.analysis.choices import Choices, choose
from elicitation.methods.heart.analysis.study import Study
from elicitation.methods.heart.inputs import reworded
from elicitation.methods.heart.models import Options
from elicitation.methods.heart.questions import grounds, workshop
from elicitation.methods.heart.results import Results
from elicitation.projects import tree
from elicitation.projects.models import Project
from elicitation.questionnaires.models import Expert
from elicitation.questionnaires.registry import Group, Question, Stage
from elicitation.runs import status

GROUPS = (
    Group("traditional", "Traditional", "heart", ("heart", "trad", "direct")),
    Group("bwm", "BWM", "heart", ("heart-bwm", "best-worst")),
)


def _identify(project: Project, disputed: list[Any] | None) -> list[Question]:
    return [Question("identify", leaf.id) for leaf in tree.assessed_lines(project, disputed)]


def _rate(project: Project, disputed: list[Any] | None) -> list[Question]:
    study, questions = _frame_of(project), []
    for task in grounds.tasks(project, disputed, with_ratings=study.own_anchors):
        choices = choose(study, task)
        if epcs := choices.epcs or []:
            questions.append(Question("apoa", task.id, {"epcs": epcs}, "traditional"))
        if len(epcs) > 1:
            questions.append(Question("importance", task.id, {"epcs": epcs}, "bwm"))
            if study.own_anchors:
                questions.append(_comparison(choices))
    return questions


def _compare(project: Project, disputed: list[Any] | None) -> list[Question]:
    study = _frame_of(project)
    # Uploaded comparisons come with no ratings to fix the anchors.
    compared = cache(lambda: grounds.compared(project, disputed))
    every = (choose(study, task) for task in grounds.tasks(project, disputed, with_ratings=True))
    return [
        _comparison(choices)
        for choices in every
        if len(choices.epcs or ()) > 1
        and (len(choices.asked_anchors) == 2 or study.own_anchors or choices.task.id in compared())
    ]


def _comparison(choices: Choices) -> Question:
    anchors = choices.asked_anchors
    return Question("compare", choices.task.id, {"epcs": choices.epcs, **(anchors if len(anchors) == 2 else {})}, "bwm")


def _asked_to_rate(expert: Expert) -> list[str]:
    kinds = ["apoa"] * ("traditional" in expert.groups)
    if "bwm" in expert.groups:
        kinds += ["importance", *["compare"] * Options.of(expert.project).own_anchors]
    return kinds


def _asked_to_compare(expert: Expert) -> list[str]:
    return ["compare"] * ("bwm" in expert.groups and not Options.of(expert.project).own_anchors)


def _frame_of(project: Project) -> Study:
    """Its options and catalogue, with no task."""
    options, listing = Options.of(project), catalogue.of(project).listing()
    frame = inputs.Inputs(
        model=inputs.MODELS[options.model],
        own_anchors=options.own_anchors,
        catalogue=listing,
        experts=[],
        rounds=[],
        tasks=[],
        answers=[],
    )
    return Study(frame)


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
        asks=lambda expert: ["identify"],
        grounds=grounds.of_identifying,
        disputed=partial(_disputed, "identify"),
        nothing_to_ask="There is nothing to ask yet: this round needs tasks, and experts who are assigned to them.",
        disputes_tasks=True,
        outdated=reworded.answers,
        in_room=workshop.IN_ROOM,
        review_url_name="judgements",
        following="rate",
    ),
    Stage(
        name="rate",
        method="heart",
        label=gettext_noop("Rate"),
        purpose=gettext_noop("For each task, say how much each of its conditions matters."),
        questions=_rate,
        asks=_asked_to_rate,
        grounds=grounds.of_rating,
        disputed=partial(_disputed, "rate"),
        nothing_to_ask=(
            "There is nothing to rate yet: this round needs tasks whose conditions are settled, and experts in a group."
        ),
        disputes_tasks=True,
        outdated=reworded.answers,
        in_room=workshop.IN_ROOM,
        review_url_name="judgements",
        following="compare",
    ),
    Stage(
        name="compare",
        method="heart",
        label=gettext_noop("Compare"),
        purpose=gettext_noop("For each task, compare its conditions two at a time."),
        questions=_compare,
        asks=_asked_to_compare,
        grounds=grounds.of_comparing,
        disputed=partial(_disputed, "compare"),
        nothing_to_ask=(
            "There is nothing to compare yet: this round needs a BWM group, and tasks with two or more "
            "rated conditions."
        ),
        disputes_tasks=True,
        outdated=reworded.answers,
        in_room=workshop.IN_ROOM,
        review_url_name="dashboard",
    ),
)
