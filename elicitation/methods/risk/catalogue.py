"""Guidewords, severities and kinds of control. The codes are those of HSE's human factors guidance and of SHERPA."""

from typing import Literal

from django.utils.translation import gettext_noop

GuidewordList = Literal["hse", "sherpa"]
Level = Literal["remove", "engineer", "simplify", "procedures"]
Status = Literal["proposed", "open", "closed", "dropped"]

GUIDEWORD_LISTS: dict[str, str] = {"hse": "HSE", "sherpa": "SHERPA"}
GUIDEWORD_GROUPS = {
    "A": "Actions",
    "C": "Checks",
    "R": "Getting information",
    "I": "Passing it on",
    "S": "Choosing",
    "V": "Other",
}
_IN_BOTH = {
    "A1": "Done for too long or too short a time",
    "A2": "Done at the wrong time",
    "A3": "Done in the wrong direction",
    "A4": "Too much or too little done",
    "C1": "Check left out",
    "C2": "Check not finished",
    "C3": "Wrong thing checked",
    "C4": "Wrong check made",
    "C5": "Checked at the wrong time",
    "R1": "Information not got",
    "R2": "Wrong information got",
    "R3": "Only part of the information got",
    "I1": "Information not passed on",
    "I2": "Wrong information passed on",
    "I3": "Only part passed on",
    "S1": "No choice made",
    "S2": "Wrong choice made",
}
_HSE = {
    "A5": "Done too fast or too slowly",
    "A6": "Not lined up",
    "A7": "Done to the wrong thing",
    "A8": "Wrong action taken",
    "A9": "Action left out",
    "A10": "Action not finished",
    "A11": "Done too early or too late",
    "R4": "Information misread",
    "I4": "Passed on unclearly",
    "V1": "Rule broken on purpose",
}
_SHERPA = {
    "A5": "Not lined up",
    "A6": "Done to the wrong thing",
    "A7": "Wrong action taken",
    "A8": "Action left out",
    "A9": "Action not finished",
    "A10": "Wrong action on the wrong thing",
    "C6": "Wrong check on the wrong thing",
}


def _in_order(words: dict[str, str]) -> dict[str, str]:
    return dict(sorted(words.items(), key=lambda each: (list(GUIDEWORD_GROUPS).index(each[0][0]), int(each[0][1:]))))


# A5 to A10 mean different things in the two lists, so a code is stored with its list.
GUIDEWORDS: dict[str, dict[str, str]] = {"hse": _in_order(_IN_BOTH | _HSE), "sherpa": _in_order(_IN_BOTH | _SHERPA)}


def code_with_words(guideword_list: str, code: str) -> str:
    """As in “A9 Action left out (HSE)”. Blank for no code."""
    return code and f"{code} {GUIDEWORDS[guideword_list][code]} ({GUIDEWORD_LISTS[guideword_list]})"


# From 1 to 5, until a project words its own. They are ordinal: never add or multiply them.
SEVERITIES = (
    gettext_noop("Negligible"),
    gettext_noop("Minor"),
    gettext_noop("Serious"),
    gettext_noop("Major"),
    gettext_noop("Catastrophic"),
)
SEVERE_FROM = 4

# The hierarchy of controls, the strongest first.
LEVELS: dict[Level, str] = {
    "remove": "Remove the hazard",
    "engineer": "Engineer it out",
    "simplify": "Make the task easier",
    "procedures": "Procedures and training",
}
STATUSES: dict[Status, str] = {"proposed": "Proposed", "open": "Open", "closed": "Closed", "dropped": "Dropped"}
