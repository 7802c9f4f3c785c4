"""Words that flags, pages and reports share."""

from collections.abc import Collection
from typing import Literal

from django.utils.translation import gettext_noop as _

Method = Literal["heart", "heart_bwm"]
Measure = Literal["type", "conditions", "importance", "apoas", "weights"]

METHOD_NAMES: dict[Method, str] = {"heart": "Traditional HEART", "heart_bwm": "HEART-BWM"}
AGREEMENT_MEASURES: dict[Measure, str] = {
    "type": "Share behind the leading type",
    "conditions": "Share with the majority on conditions",
    "importance": "W on ratings",
    "apoas": "W on APOAs",
    "weights": "W on weights",
}
SCORES: dict[Measure, str] = {"importance": "ratings", "apoas": "APOAs", "weights": "weights"}  # what has a W
IMPORTANCE_SCALE = {1: _("Slight"), 2: _("Low"), 3: _("Fair"), 4: _("High"), 5: _("Vital")}
APOA_SCALE = _(
    "0 is no effect on this task, 0.5 is half, and 1 is as bad as it can ever be. For example, slight time pressure "
    "might be 0.1. Judge each on its own: they need not add up to 1."
)

# Kirwan and others 1997, Applied Ergonomics, part II of their validation.
ABOUT_INTERVALS = (
    "A range leaves out doubt about the task types, conditions and multipliers, and the method's own error: when "
    "HEART and two like methods were tested (Kirwan 1997), 72% of estimates were within a factor of 10 of the true "
    "value, and 38% within a factor of 3."
)
ABOUT_TOP_FIVE = (
    "Tasks of one type rise and fall together, so two that are nearly equal can show 100% and 0%: that is their "
    "order, not a real gap."
)


def listed_epcs(epcs: Collection[int]) -> str:
    return ("EPC " if len(epcs) == 1 else "EPCs ") + ", ".join(map(str, epcs))
