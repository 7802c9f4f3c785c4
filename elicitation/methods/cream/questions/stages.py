"""The one stage of a CREAM study."""

from django.utils.translation import gettext_noop

from elicitation.methods.cream import inputs
from elicitation.methods.cream.models import Options
from elicitation.methods.cream.questions.kinds import Conditions
from elicitation.methods.cream.results import Results
from elicitation.projects.models import Project
from elicitation.questionnaires import counted
from elicitation.questionnaires.glossary import doubts
from elicitation.questionnaires.registry import Question, Stage
from elicitation.runs import status


def _questions(project: Project, disputed: list[int] | None) -> list[Question]:
    scale = Options.of(project).scale
    return [
        Question(
            Conditions.name,
            position.task_id,
            {"position": position.number, "title": position.name, "description": position.description, "scale": scale},
            subject=str(position.number),
        )
        for position in inputs.assessed_positions(project)
        if disputed is None or position.number in disputed
    ]


def _disputed(project: Project) -> list[int]:
    results = status.settled(project, Results)
    return [each.number for each in results.positions if each.is_to_ask_again] if results else []


def _outdated(project: Project, answers: list[counted.Counted]) -> set[int]:
    reworded = counted.on_other_wording(project, inputs.assessed_positions(project), kind=Conditions.name)
    reworded |= doubts.by_answer(project, [Conditions.name]).keys()
    return reworded | counted.on_other_failures(project, kind=Conditions.name)


CONDITIONS = Stage(
    name="conditions",
    method="cream",
    label=gettext_noop("Rate working conditions"),
    purpose=gettext_noop("For each position or task, say what the conditions that people work in are like."),
    questions=_questions,
    asks=lambda expert: ["conditions"],
    disputed=_disputed,
    outdated=_outdated,
    nothing_to_ask="There is nothing to rate yet: this round needs experts, and positions under Assessment.",
    review_url_name="cream-results",
)
STAGES = [CONDITIONS]
