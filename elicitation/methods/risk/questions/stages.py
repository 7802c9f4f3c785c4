"""The one stage in which a panel is asked about failures."""

from collections import defaultdict
from typing import Any

from django.utils.translation import gettext_noop

from elicitation.methods.risk.inputs import proposals
from elicitation.methods.risk.models import Options
from elicitation.methods.risk.questions.kinds import CANNOT_SAY, Foresee
from elicitation.projects import tree
from elicitation.projects.models import Project
from elicitation.questionnaires import counted
from elicitation.questionnaires.registry import Grounds, Question, Stage

_FAR_APART = 2  # steps of severity


def _questions(project: Project, disputed: list[Any] | None) -> list[Question]:
    details = {"severities": Options.of(project).severities}
    return [Question(Foresee.name, task.id, details) for task in tree.assessed_lines(project, disputed)]


def _disputed(project: Project) -> list[int]:
    """The tasks on which the worst that each expert sees lies far apart. Seeing nothing is a step below 1."""
    worst: dict[int, list[int]] = defaultdict(list)
    for answer in counted.in_force(project, kind=Foresee.name):
        if answer.task_id and not answer.abstained:
            rated = [each["severity"] for each in answer.value["failures"] if each["severity"] != CANNOT_SAY]
            worst[answer.task_id] += [max(rated, default=0)] if rated or answer.value["nothing"] else []
    return [task_id for task_id, own in worst.items() if own and max(own) - min(own) >= _FAR_APART]


FORESEE = Stage(
    name="foresee",
    method="risk",
    label=gettext_noop("What could go wrong"),
    purpose=gettext_noop("For each task, say what could go wrong and how bad it would be."),
    questions=_questions,
    asks=lambda expert: [Foresee.name],
    grounds=lambda project: Grounds([Foresee.name], Options.of(project).severities),
    disputed=_disputed,
    disputes_tasks=True,
    outdated=lambda project, answers: proposals.on_other_words(project),
    nothing_to_ask="There is nothing to ask yet: this round needs tasks, and experts who are assigned to them.",
    review_url_name="failure-proposals",
)
