"""Filters that every template has."""

import math
import re
from collections.abc import Iterable, Mapping
from itertools import zip_longest
from typing import Any

from django import template
from django.template.defaulttags import CsrfTokenNode
from django.utils.html import conditional_escape, format_html_join
from django.utils.safestring import mark_safe

from elicitation.projects import kept_forms, restores

register = template.Library()


@register.simple_tag(takes_context=True)
def csrf_token(context: template.Context) -> str:
    """Takes the place of Django's tag, so that no form can forget to say whose it is, and how old."""
    token, request = CsrfTokenNode().render(context), context.get("request")
    user = getattr(request, "user", None)
    if not (token and user and user.is_authenticated):
        return token
    marks = {kept_forms.AUTHOR: kept_forms.mark_of(user), restores.FIELD: context.get(restores.FIELD, "")}
    return token + format_html_join("", '<input type="hidden" name="{}" value="{}">', marks.items())


@register.filter
def count_of(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


@register.filter
def scientific(probability: float | None) -> str:
    return "–" if probability is None else f"{probability:.2E}"


@register.filter
def rounded(number: float | None) -> str:
    """Two significant figures, as a plain decimal down to 0.001: all that a dashboard or a summary should claim."""
    if number is None:
        return "–"
    if round(number, 12) == 1 or not number:
        return f"{number:.0f}"
    if 0.995 <= number < 1:
        return ">0.99"
    digits, exponent = f"{number:.1E}".split("E")
    power = int(exponent)
    return f"{digits}E{power}" if power < -3 else f"{float(f'{digits}E{power}'):,.{max(1 - power, 0)}f}"


@register.filter
def ratio(number: float | None) -> str:
    """As `rounded`, but 1 is no bound, so what is just under it may round up."""
    return "1.0" if number is not None and 0.995 <= number <= 1 else rounded(number)


def power_of_ten(exponent: int) -> str:
    """For a tick of a log scale."""
    return f"1E{exponent}" if exponent < -3 else figure(10.0**exponent)


@register.filter
def likely(interval: Mapping[str, float] | None) -> str:
    """A range from the 5th to the 95th percentile, unless it would only repeat one number."""
    if not interval:
        return ""
    low, high = (rounded(interval[end]) for end in ("p05", "p95"))
    if interval["p05"] >= 0.95:
        return "No range: it stays at or near 1"
    return "No range can be given" if low == high else f"Likely {low} to {high}"


@register.filter
def unbroken(text: str) -> str:
    """A line must not break in 2.0E-4, whose first part would read as another number."""
    return mark_safe(re.sub(r"\d[\d.]*E-\d+", r'<span class="nowrap">\g<0></span>', conditional_escape(text)))


@register.filter
def one_in(probability: float | None) -> str:
    """A probability in everyday words, to two significant figures."""
    if not probability:
        return ""
    if probability >= 0.95:
        return "almost every time"
    if probability >= 0.27:
        return f"about {probability * 10:.0f} in 10"
    odds = 1 / probability
    return f"about 1 in {float(f'{odds:.2g}'):,.0f}"


@register.filter
def figure(number: float | None, digits: int = 4) -> str:
    """Significant figures without trailing zeros or an exponent."""
    if number is None:
        return "–"
    return f"{float(f'{number:.{digits}g}'):.12f}".rstrip("0").rstrip(".")


@register.filter
def percent(share: float | None) -> str:
    if share is None:
        return "–"
    return "<1%" if 0 < share < 0.005 else ">99%" if 0.995 <= share < 1 else f"{share:.0%}"


@register.filter
def item(mapping: Any, key: Any) -> Any:
    """Looks a key up in a mapping, which may have come from JSON with its keys as text."""
    return mapping.get(key, mapping.get(str(key))) if mapping else None


@register.filter
def fixed(number: float | None, places: int = 3) -> str:
    return "–" if number is None else f"{number:.{places}f}"


@register.filter
def along(probability: float, ends: tuple[float, float]) -> str:
    """Where a probability lies on a log scale, as a coordinate of an in-table mark."""
    low, high = ends
    return f"{100 * min(max(math.log(probability / low) / math.log(high / low), 0), 1):.2f}%"


@register.filter
def part_of(part: float, whole: float) -> str:
    return f"{100 * part / whole if whole else 0:.1f}%"


@register.filter
def plain(value: Any) -> str:
    """A logged value, without JSON's punctuation."""
    if isinstance(value, dict):
        return "; ".join(f"{key}: {plain(each)}" for key, each in value.items()) or "nothing"
    if isinstance(value, list):
        return ", ".join(map(plain, value)) or "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "nothing" if value in (None, "") else str(value)


@register.filter
def beside(first: Iterable[Any], second: Iterable[Any]) -> list[tuple[Any, Any]]:
    return list(zip_longest(first, second, fillvalue=""))


@register.filter
def pairs(mapping: dict[Any, Any]) -> list[tuple[Any, Any]]:
    """`mapping.items`, for a mapping that may itself have a key called "items"."""
    return list(mapping.items())
