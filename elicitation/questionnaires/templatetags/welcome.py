"""The welcome's facts, for the invitation."""

from typing import Any

from django import template

from elicitation.questionnaires.models import Questionnaire
from elicitation.questionnaires.welcome import about, first_page

register = template.Library()


@register.inclusion_tag("questionnaires/welcome/mail.txt")
def welcome_in_mail(questionnaire: Questionnaire) -> dict[str, Any]:
    return {
        "about": about.of(first_page.welcome_of(questionnaire.round.project)),
        "outlook": first_page.outlook_of(questionnaire),
    }
