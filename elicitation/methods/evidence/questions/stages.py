"""The one stage in which a panel estimates chances directly."""

from typing import Any

from django.utils.translation import gettext_noop

from elicitation.methods.evidence import inputs, models
from elicitation.methods.evidence.questions.kinds import Estimate, Seed, seed_tasks
from elicitation.methods.evidence.results import Results
from elicitation.projects import tree
from elicitation.projects.models import Project
from elicitation.questionnaires.registry import Question, Stage
from elicitation.runs import status


def _questions(project: Project, disputed: list[Any] | None) -> list[Question]:
    """Seeds come first, since the expert who answers the fewest sets how much every score can tell."""
    if disputed is not None:
        return _about_tasks(project, set(disputed) - seed_tasks(project))
    seeds = [
        Question(Seed.name, details={"title": each.name, "description": each.description}, subject=str(each.number))
        for each in models.Seed.of(project)
    ]
    return seeds + _about_tasks(project, None)


def _about_tasks(project: Project, only: set[int] | None) -> list[Question]:
    return [Question(Estimate.name, task.id) for task in tree.assessed_lines(project, only)]


def _disputed(project: Project) -> list[int]:
    results = status.settled(project, Results)
    return [task.id for task in results.tasks if task.estimated and task.estimated.disputed] if results else []


# It has no `grounds`, which serve only a stage whose every question is about a task.
ESTIMATE = Stage(
    name="estimate",
    method="evidence",
    label=gettext_noop("Direct estimates"),
    purpose=gettext_noop(
        "Say how often things go wrong: at best, at worst and most likely. Some questions may have known answers, "
        "which are used to weight each expert's estimates. Nobody is expected to know them, so give an honest range."
    ),
    questions=_questions,
    asks=lambda expert: [Seed.name] * models.Seed.of(expert.project).exists() + [Estimate.name],
    disputed=_disputed,
    disputes_tasks=True,
    outdated=inputs.outdated,
    nothing_to_ask="There is nothing to estimate yet: this round needs experts, and tasks or seed questions.",
    review_url_name="evidence-results",
)
STAGES = (ESTIMATE,)
