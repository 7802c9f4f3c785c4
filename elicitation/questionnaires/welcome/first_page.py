"""The welcome's share of an expert's first page, and of their invitation."""

from typing import Any

from django.db.models import QuerySet

from elicitation.projects.models import Project
from elicitation.questionnaires.models import Expert, Questionnaire, Welcome
from elicitation.questionnaires.welcome import about, practice
from elicitation.questionnaires.welcome.outlook import Outlook


def context(expert: Expert, current: list[dict[str, Any]]) -> dict[str, Any]:
    """`current` has each open round's questionnaire, with its progress."""
    outlook = Outlook(expert.project, expert.questionnaires.filter(round__closed_at=None))
    rounds: list[dict[str, Any]] = [each | {"outlook": outlook.of(each["questionnaire"])} for each in current]
    is_new = not expert.answers.exclude(questionnaire=None).exclude(saved_at=None).exists()
    first = next((each for each in rounds if not each["questionnaire"].submitted_at), None)
    if first:
        first["welcomes"] = is_new
    return {
        "current": rounds,
        "about": about.of(welcome_of(expert.project)),
        "is_new": is_new,
        "is_awaited": first is not None,
        "can_practise": is_new and first is None and bool(practice.kinds_for(expert)),
    }


def welcome_of(project: Project) -> Welcome:
    welcome = Welcome.of(project)
    welcome.project = project  # which is loaded already
    return welcome


def for_mail(project: Project, questionnaires: QuerySet[Questionnaire]) -> dict[str, Any]:
    """What the tag `welcome_in_mail` needs, for a letter about any of these."""
    return {"welcome": welcome_of(project), "outlook": Outlook(project, questionnaires)}
