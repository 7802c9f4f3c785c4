"""Tells a plan from a task whose title starts with that word, and gives each plan to its task."""

import re

from elicitation.projects import codes
from elicitation.tables import normalise_code

from .lines import Outline, opening

_CODE = r"(?:(?-i:[A-Z]{1,3})(?:[.-]?\d+)*+(?![^\W\d])|\d+)(?:[.-]\d+)*+(?:(?-i:[a-z])\b)?+"
_PUNCTUATED = re.compile(
    rf"plan\s*(?:(?:for )?(?:task )?({_CODE})\s*(?:\.?\s*[:=–—]|[.)]\s|-\s|(?<=\s)-)|:|\s[-–—]\s)\s*(.+)", re.I
)
# With nothing after the code, only the words tell: “Plan 2 lifts” is a task.
_ORDERING = r"do|in|if|then|when|repeat|perform|carry out|either|first|any order|as required|\d+[.-]\d+"
_BARE = re.compile(rf"plan\s*({_CODE})\s+((?:{_ORDERING})\b.*)", re.I)


def plan_in(text: str) -> tuple[str | None, str] | None:
    """The code, if it names one, and the plan."""
    found = _PUNCTUATED.fullmatch(text) or _BARE.fullmatch(text)
    if found is None or (found[1] and found[1].isalpha() and ":" not in text[: found.start(2)] and len(found[1]) > 1):
        return None
    return found[1] and normalise_code(found[1]), found[2]


def attach(outline: Outline) -> None:
    """Call it once the lines have their codes."""
    by_key = {codes.key(line.typed_code): line for line in reversed(outline.lines) if line.typed_code}
    by_key |= {codes.key(line.code): line for line in outline.lines}
    present = set(outline.lines)
    for plan in outline.plans:
        owner = plan.above
        # The 1 of a list that counts within another task is not task 1.
        typed = owner.typed_code if owner and len(owner.levels) == len(codes.ancestors(owner.typed_code or "")) else ""
        if plan.code and codes.key(typed or "") != codes.key(plan.code):
            owner = by_key.get(codes.key(plan.code))
        if owner and owner in present:
            owner.plan = f"{owner.plan}\n{plan.text}".strip()
        else:
            outline.notes.append(f"{opening(plan.where)} is a plan for no task of this outline, so it is not added.")
