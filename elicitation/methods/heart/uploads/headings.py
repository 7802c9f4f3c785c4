"""What a heading such as “APOA 2”, “Expert B: GTT” or “EPC (max effect)” says about its column."""

import re
from dataclasses import dataclass
from functools import lru_cache

from elicitation.methods.heart.uploads import cells
from elicitation.methods.heart.uploads.columns import COLUMNS
from elicitation.tables import FileColumn, normalise_code
from elicitation.tables.columns import Vocabulary

_EPC = r"(?:epcs?|error[ -]producing[ -](?:condition|factor)s?|conditions?)"
_GTT = r"(?:gtts?|generic[ -](?:task(?:[ -](?:type|category))?|type|category)|task[ -](?:type|category))"
_EFFECT = r"[ae]ffects?"
_IN_WORDS = r"(?:descriptions?|desc|names?|text|title|wording|definition)"
# In order, since “EPC multiplier” is a multiplier and “nominal HEP” no result.
_CONCEPTS = {
    "apoa": rf"(?:assess(?:ed|or'?s) )?proportions?(?: of (?:the )?{_EFFECT})?|a?po[ae]s?",
    "effect": rf"(?:assessed|weighted|calculated|adjusted) (?:{_EFFECT}|impacts?|multipliers?|{_EPC} {_EFFECT})",
    "multiplier": rf"mult(?:ipliers?|\.)?|max(?:imum|\.)? (?:predicted |nominal )*(?:{_EFFECT}|amount|impact)"
    rf"|total (?:heart )?{_EFFECT}"
    rf"|{_EPC}[ #]*\d*[ (]+(?:values?|weight|{_EFFECT}|factors?|max(?:imum|\.)?(?: {_EFFECT})?|[x×](?! ?\d))",
    "nominal": r"(?:nominal|base|basic|generic)(?: (?:human|error|task))* (?:hep|value|probability|unreliability)"
    rf"|nominal|nhep|nhu|gep|{_GTT}[ (]+(?:value|probability|hep|unreliability)",
    "hep": r"(?:(?:final|assessed|calculated|overall|total|resulting|task|heart) )*"
    r"(?:hep|(?:human )?(?:error|failure) probability|(?:probability|likelihood) of (?:human )?(?:failure|error))",
    "best_to_other": r"best[ -]to[ -]others?",
    "other_to_worst": r"others?[ -]to[ -](?:the )?worst",
    "importance": r"importance",
    "gtt_name": rf"{_GTT}[ (]+{_IN_WORDS}|{_IN_WORDS} of {_GTT}",
    "epc_name": rf"{_EPC}[ #]*\d*[ (]+{_IN_WORDS}|{_IN_WORDS} of (?:the )?{_EPC}",
    "gtt": _GTT,
    "epc": _EPC,
}
_PATTERNS = {role: re.compile(rf"(?<![^\W\d_])(?:{each})(?![^\W\d_])", re.I) for role, each in _CONCEPTS.items()}
_SLOT = re.compile(rf"(?:{_EPC}|apo[ae]|poa|proportion|multiplier|{_EFFECT})[ #(-]*(?:no\.? ?)?(\d{{1,2}})(?!\d)", re.I)
_FILLER = re.compile(
    r"\b(?:nos?|nr|number|code|id|ref|letter|of|the|for|by|heart|identified|applicable)\b\.?|#|\(s\)", re.I
)
_UNIT = re.compile(r"\d+(?:\.0)? ?(?:-|to|\.\.) ?\d+(?:\.0)?|\ba ?- ?[hm]\b|(?:\bin )?%", re.I)
_COUNT = re.compile(rf"(?:number|no\.?|count|#) of {_EPC}|{_EPC} count", re.I)
_ORDINAL = re.compile(r"(\d{1,2})(?:st|nd|rd|th)?", re.I)
_EXPERT = re.compile(r"(?:expert|assessor|judge|rater|sme|analyst|panell?ist)[ #-]*(?:\d+|(?<= )[^\W\d])|e\d+", re.I)
_TASK = re.compile(
    r"(?:hta |task |sub-? ?task |step |activity )?(?:ref(?:erence)?|step|item)(?: (?:no|number|id|#))?\.?"
    r"|(?:hta|sub-? ?task|step|activity|action) (?:no|number|id|code|#)\.?|number|nr\.?|#",
    re.I,
)
_TITLE = re.compile(
    rf"(?:task step|sub-? ?task|step|activity|action|operation) {_IN_WORDS}|{_IN_WORDS} of (?:the )?(?:task|step)"
    r"|(?:operator|human) action",
    re.I,
)
_LISTED = Vocabulary(COLUMNS)


@dataclass(frozen=True)
class Heading:
    role: str | None = None
    slot: int | None = None  # the 2 of “APOA 2”
    rest: str = ""  # the words that are left, which may name an expert or a condition


@lru_cache(maxsize=4096)
def parse(heading: str) -> Heading:
    text = " ".join(normalise_code(heading).replace("_", " ").split())
    role = next((role for role, pattern in _PATTERNS.items() if pattern.search(text)), None)
    if role is None or _COUNT.search(text):
        return Heading(rest=text)
    text = _UNIT.sub(" ", text)
    if slot := _SLOT.search(text):
        text = f"{text[: slot.start(1)]} {text[slot.end(1) :]}"
    text = " ".join(text.split())
    for pattern in _PATTERNS.values():
        text = pattern.sub(" ", text)
    rest = " ".join(re.sub(r"[()\[\]]", " ", _FILLER.sub(" ", text)).split()).strip(" -:,/*")
    if not slot and (slot := _ORDINAL.fullmatch(rest)):
        rest = ""
    return Heading(role, int(slot[1]) if slot else None, rest)


def recognise(heading: str) -> str | None:
    """The role of a heading that leaves no doubt."""
    parsed = parse(heading)
    if parsed.role:
        return None if parsed.rest else parsed.role
    return "task" if _TASK.fullmatch(parsed.rest) else "title" if _TITLE.fullmatch(parsed.rest) else None


def is_listed(column: FileColumn) -> bool:
    """Whether its role comes from the documented headings, and so is no guess."""
    return _LISTED.name_of(column.parts[1]) == column.role


def names_an_expert(text: str) -> bool:
    return bool(_EXPERT.fullmatch(text))


def expert_of(column: FileColumn) -> str:
    parsed = parse(column.heading)
    name = parsed.rest if parsed.role else " ".join(column.name.split())
    return name if name and not name.isdecimal() else f"Expert {name or parsed.slot or column.letter}"


def condition_of(column: FileColumn) -> str:
    """As a cell would give it, with the multiplier that stands in the other heading row or in a row of multipliers."""
    if paired := _name_and_figure(column):
        name, figure = paired
        return f"{name} {figure}" if cells.without_times_sign(figure) != figure else f"{name} ({figure})"
    parsed = parse(column.heading)
    name = parsed.rest if parsed.role else column.parts[1]
    if parsed.slot:
        name = f"EPC {parsed.slot} {name if cells.number(name) is None else f'({name})'}".strip()
    return f"{name} ×{column.aside}" if column.aside else name


def _name_and_figure(column: FileColumn) -> tuple[str, str] | None:
    """Below “Shortage of time”, 2 is its number and 11 its multiplier. Below a group's heading, 11 is EPC 11."""
    group, own = column.parts
    if not group or is_figure(group) == is_figure(own):
        return None
    name, figure = (own, group) if is_figure(group) else (group, own)
    is_shared = name == group and sum(each == group for each, _ in column.grid.header.parts.values()) > 1
    parsed = parse(name)
    return None if is_shared or (parsed.role and not (parsed.role == "epc" and parsed.slot)) else (name, figure)


def is_figure(text: str) -> bool:
    return cells.number(cells.without_times_sign(text)) is not None
