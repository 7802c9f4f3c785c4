from django import template
from django.utils.safestring import mark_safe

from elicitation.methods.scenarios import wording
from elicitation.runs.shapes import Drawing, as_svg

register = template.Library()
register.filter("amount", wording.amount)
register.filter("fall", wording.fall)
register.filter("fix_first", wording.fix_first)
register.filter("interval", wording.interval)
register.filter("first_of", wording.first_of)
register.filter("gaps", wording.gaps)
register.filter("limit", wording.limit)


@register.filter
def shapes(drawing: Drawing) -> str:
    return mark_safe(as_svg(drawing))
