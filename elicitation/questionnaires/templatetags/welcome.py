"""The welcome's facts, for the invitation."""

from typing import Any

from django import template

from elicitation.questionnaires.models import Questionnaire, Welcome
from elicitation.questionnaires.welcome import about
from elicitation.questionnaires.welcome.outlook import Outlook

register = template.Library()


@register.inclusion_tag("questionnaires/welcome/mail.txt")
def welcome_in_mail(welcome: Welcome, outlook: Outlook, questionnaire: Questionnaire) -> dict[str, Any]:
    return {"about": about.of(welcome), "outlook": outlook.of(questionnaire)}
