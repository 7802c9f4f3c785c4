"""The N of "1 in N", as people type and read it. `estimate.js` must read and write it alike."""

import re
from typing import Any

from django.utils.translation import gettext as _

from elicitation.tables.characters import normalise_code
from elicitation.tables.numerals import readings

MOST = 10**9
_DIGITS = 12  # significant; two numbers that differ within them give chances that differ too
_AROUND = re.compile(r"^1 ?(?:in|en cada|en|de cada|de|در هر|در|از هر|از|[/:／：]) ?| ?分之[1一]$", re.IGNORECASE)
# Persian also writes its decimal mark as a slash. No decimals end in a zero.
_PERSIAN_SLASH = re.compile(r"\s*[۱١]/\d*[^\D0۰٠]\s*")


def read(raw: Any) -> float:
    """Alike in every language, as a workbook may be uploaded in another than it was filled in."""
    number = _from_text(raw) if isinstance(raw, str) else raw
    if isinstance(number, bool) or not isinstance(number, int | float) or not 0 < number <= MOST:
        raise ValueError(_("Give one number from 1 to %(most)s. For 1 in 200, type 200.") % {"most": shown(MOST)})
    if number < 1:
        raise ValueError(_as_chance(number))
    return float(f"{number:.{_DIGITS}g}")


def typed(number: float) -> str:
    """For a form's field or a cell, from which `read` gives it back."""
    text = f"{number:.{_DIGITS}g}"
    return f"{text}0" if len(readings(text)) > 1 and "." in text else text


def shown(number: float) -> str:
    """Grouped by spaces, as a comma or a point is a decimal mark to some readers."""
    return f"{number:,.{_DIGITS}g}".replace(",", "\N{NO-BREAK SPACE}")


def _from_text(raw: str) -> float | None:
    text, is_odds = _AROUND.subn("", re.sub("^0/", "0.", normalise_code(raw)), count=1)
    found = sorted(set(readings(text).values()))
    if not found or (is_odds and found[-1] < 1):
        return None
    if "%" in text:
        if 0 < found[0] <= 1:
            raise ValueError(_as_chance(found[0]))
        return None
    if _PERSIAN_SLASH.fullmatch(raw):
        raise ValueError(_unclear(float(f"1.{text}"), found[0]))
    # Nobody ends decimals in a zero here, so 1,000 and 2.500 are thousands. 1,125 could be either.
    if len(found) > 1 and "٫" not in raw and not text.endswith("0"):
        raise ValueError(_unclear(*found))
    return found[0] if "٫" in raw else found[-1]


def _as_chance(chance: float) -> str:
    if chance * MOST < 1:
        return _("The smallest chance that you can give is 1 in %(most)s.") % {"most": shown(MOST)}
    meant = typed(float(f"{1 / chance:.3g}"))
    return _("That looks like a chance of 1 in %(number)s. If you mean that, type %(number)s.") % {"number": meant}


def _unclear(small: float, large: float) -> str:
    either = {"small": typed(small), "large": typed(large)}
    return _("This can be read in two ways. Type either %(large)s or %(small)s.") % either
