"""Recognising the conditions and their levels under the names that papers and people give them."""

import re
import unicodedata

from calculations.cream import CPCS

_CONDITIONS = {
    "organisation": ["organization", "adequacy of organisation", "adequacy of organization"],
    "working conditions": ["working condition", "work conditions"],
    "interface": [
        "MMI",
        "HMI",
        "man-machine interface",
        "adequacy of MMI and operational support",
        "adequacy of man machine interface (MMI) and operational support",
    ],
    "procedures": ["procedures and plans", "availability of procedures/plans", "availability of procedures and plans"],
    "simultaneous goals": ["goals", "number of simultaneous goals"],
    "available time": ["time available"],
    "time of day": ["time of day (circadian rhythm)"],
    "training": [
        "training and experience",
        "adequacy of training and experience",
        "adequacy of training and expertise",
    ],
    "crew collaboration": ["crew collaboration quality", "collaboration"],
}
_LEVELS = {
    "matching capacity": ["matching current capacity"],
    "day": ["daytime", "daytime (adjusted)", "day (adjusted)"],
    "night": ["night-time", "night-time (unadjusted)", "night (unadjusted)"],
    "high experience": ["adequate, high experience"],
    "limited experience": ["adequate, limited experience", "adequate, low experience"],
}


def _letters(text: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


_BY_LETTERS = {
    _letters(spelling): cpc
    for number, (cpc, others) in enumerate(_CONDITIONS.items(), 1)
    for name in (cpc, *others, "")
    for spelling in (name, f"{number} {name}", f"CPC {number} {name}")
    if spelling
}


def condition(text: str) -> str | None:
    """Also takes its number, as in “CPC 3” or “3. Interface”."""
    return _BY_LETTERS.get(_letters(text))


def exact_condition(name: str) -> str | None:
    """No two names on one list pass this for the same condition, so none can count twice."""
    return name.casefold() if name.casefold() in CPCS else None


def level(cpc: str, text: str) -> str | None:
    return next((each for each in CPCS[cpc] if _letters(text) in map(_letters, (each, *_LEVELS.get(each, ())))), None)


def slug(cpc: str) -> str:
    return cpc.replace(" ", "_")


def without_percent_sign(score: object) -> object:
    """Elsewhere “70%” is read as 0.7, which on a scale of 0 to 100 would be the worst score there is."""
    return (score.strip().strip("%％٪").strip() or score) if isinstance(score, str) else score
