from datetime import date, datetime
from typing import Any

from django import template

from elicitation.questionnaires import dates, languages

register = template.Library()


@register.filter
def day(when: date | None) -> str:
    return dates.day(when) if when else ""


@register.filter
def moment(when: datetime | None) -> str:
    return dates.moment(when) if when else ""


@register.inclusion_tag("questionnaires/language_bar.html", takes_context=True)
def language_bar(context: template.Context) -> dict[str, Any]:
    return {
        "offered": languages.available().values(),
        "current": languages.active(),
        "home": context.get("home"),
        "here": context["request"].get_full_path(),
        "with_answer": "asked_mark" in context,
    }
