from datetime import date, datetime
from typing import Any

from django import template

from elicitation.questionnaires import dates, language_names, languages
from elicitation.questionnaires.models import Expert

register = template.Library()
register.filter(languages.with_commas)


@register.filter
def day(when: date | None) -> str:
    return dates.day(when) if when else ""


@register.filter
def moment(when: datetime | None) -> str:
    return dates.moment(when) if when else ""


@register.filter
def language_in_words(expert: Expert) -> str:
    """For the analyst. Empty where it is left to the browser."""
    if chosen := languages.find(expert.chosen_language):
        return f"{chosen.name}, by their own choice"
    return language_names.shown(expert.language) if expert.language else ""


@register.inclusion_tag("questionnaires/language_bar.html", takes_context=True)
def language_bar(context: template.Context) -> dict[str, Any]:
    return {
        "offered": languages.available().values(),
        "current": languages.active(),
        "home": context.get("home"),
        "here": context["request"].get_full_path(),
        "with_answer": "asked_mark" in context,
    }
