"""The one stage of a CREAM study."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_noop

from elicitation.methods.cream import snapshot
from elicitation.methods.cream.analysis import disagreement
from elicitation.methods.cream.kinds import Conditions
from elicitation.methods.cream.models import Options
from elicitation.projects.models import Project
from elicitation.questionnaires import counted
from elicitation.questionnaires.registry import Question, Stage
from elicitation.runs import status


def _questions(project: Project, disputed: list[Any] | None) -> list[Question]:
    scale = Options.of(project).scale
    return [
        Question(
            Conditions.name,
            position.task_id,
            {"position": position.number, "title": position.name, "description": position.description, "scale": scale},
            subject=str(position.number),
        )
        for position in snapshot.assessed_positions(project)
        if disputed is None or position.number in disputed
    ]


def _disputed(project: Project) -> list[Any]:
    standing = status.standing(project)
    if standing.status not in ("current", "empty"):
        raise ValidationError({"scope": "The agreement is still being calculated. Try again in a moment."})
    results = standing.results_of("cream")
    positions = results["cream"]["positions"] if results else []
    return [each["number"] for each in positions if disagreement.is_to_ask_again(each)]


def _outdated(project: Project, answers: list[counted.Counted]) -> set[int]:
    return counted.on_other_wording(project, snapshot.assessed_positions(project), kind=Conditions.name)


CONDITIONS = Stage(
    name="conditions",
    method="cream",
    label=gettext_noop("Rate working conditions"),
    purpose=gettext_noop("For each position or task, say what the conditions that people work in are like."),
    questions=_questions,
    disputed=_disputed,
    outdated=_outdated,
    nothing_to_ask="There is nothing to rate yet: this round needs experts, and positions under CREAM.",
    review_url_name="cream-results",
)
