"""Dates as an expert reads them. The month is always a word or is marked as one, so that none can be misread."""

from datetime import date, datetime

import jdatetime
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import get_language

_PERSIAN_DIGITS = str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")


def day(when: date) -> str:
    when = timezone.localdate(when) if isinstance(when, datetime) else when
    if _language() == "fa":
        return _in_both_calendars(when)
    return date_format(when, "j F Y" if _language() == "en" else "DATE_FORMAT")


def moment(when: datetime) -> str:
    when = timezone.localtime(when)
    time, zone = date_format(when, "H:i"), date_format(when, "T")
    if _language() == "en":
        return f"{day(when)}, {time} {zone}"
    zone = zone if zone.isalpha() else f"UTC{zone}"  # Tehran's has no name but +0330
    if _language() == "fa":
        return f"{day(when)}، ساعت {time.translate(_PERSIAN_DIGITS)} {zone}\u200f"
    return f"{day(when)}{' ' if _language() == 'zh' else ', '}{time} {zone}"


def _in_both_calendars(when: date) -> str:
    """Iran lives by the Solar Hijri calendar, and the analyst will quote the Gregorian date."""
    gregorian = f"{date_format(when, 'j F Y')} میلادی"
    try:
        solar = jdatetime.date.fromgregorian(date=when)
    except ValueError:  # a mistyped year, from before the calendar began
        return gregorian.translate(_PERSIAN_DIGITS)
    month = jdatetime.date.j_months_fa[solar.month - 1]
    return f"{solar.day} {month} {solar.year} ({gregorian})".translate(_PERSIAN_DIGITS)


def _language() -> str:
    return (get_language() or "en").partition("-")[0]
