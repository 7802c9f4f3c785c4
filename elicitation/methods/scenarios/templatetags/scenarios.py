from html import escape

from django import template
from django.utils.safestring import mark_safe

from elicitation.methods.scenarios import wording
from elicitation.methods.scenarios.reporting.figures.shapes import Drawing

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
    """As SVG. A large tree has thousands, over which a template takes seconds. Only a label's text is a user's."""
    lines = (f'<path d="{each.path}" fill="{each.fill or "none"}" stroke="{each.colour}"/>' for each in drawing.lines)
    bold = ' font-weight="650"'
    labels = (
        f'<text x="{each.x}" y="{each.y}" text-anchor="{each.anchor}" font-size="{each.size}" '
        f'fill="{each.colour}"{bold * each.is_bold}>{escape(each.text)}</text>'
        for each in drawing.labels
    )
    return mark_safe("\n".join([*lines, *labels]))
