"""Settings that are one plain value."""

import re
import zoneinfo
from collections.abc import Callable
from pathlib import Path

from django.core.mail.message import sanitize_address
from django.utils.translation import to_language

from elicitation import locales
from hra_site.environment.reader import Bad, Doubtful


def switch(text: str) -> bool:
    if re.fullmatch(r"[+-]?\d+", text):
        return int(text) != 0
    if text.lower() in ("true", "on", "ok", "y", "yes"):
        return True
    if text.lower() in ("false", "off", "n", "no"):
        return False
    raise Doubtful("is taken as off. Write on or off.")


def whole_number(least: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        try:
            if int(text) >= least:
                return int(text)
        except ValueError:
            pass
        raise Bad(f"must be a whole number of {least} or more, in digits alone.")

    return parse


def time_zone(text: str) -> str:
    try:
        zoneinfo.ZoneInfo(text)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        for zone in zoneinfo.available_timezones():
            if zone.lower() == text.lower():
                return zone
        raise Bad("is not a known time zone. Write one like Europe/London, Asia/Tehran or UTC.") from None
    return text


def language(text: str, translations: Path) -> str:
    code = to_language(text)
    if not re.fullmatch(r"[a-z]{2,3}([-@][a-z0-9]+)*", code):
        raise Doubtful("is not a language code, so English is used. Write one like fa or pt-br.")
    if not locales.nearest(code, {"en", *locales.shipped(), *locales.compiled_in(translations)}):
        raise Doubtful(f"has no compiled translation in {translations}. See docs/translating.md.", code)
    return code


def queue(text: str, broker: str) -> str:
    if broker.startswith("filesystem:") and "/" in text:
        raise Bad("becomes part of a file's name, so it cannot hold a slash. Write it like hra-test.")
    return text


def sender(text: str, is_used: bool) -> str:
    cure = "must be one address, like hra@example.org or HRA Panel <hra@example.org>."
    try:
        address = sanitize_address(text, "utf-8")
    except (ValueError, AttributeError):  # the mail library's parser raises either
        raise (Bad if is_used else Doubtful)(cure) from None
    if "@" not in address:
        raise Doubtful(cure, text)  # a local mail server may complete it
    return text
