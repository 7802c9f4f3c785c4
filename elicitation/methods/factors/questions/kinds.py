"""The questions of a factor study.

Votes and marks are asked a factor at a time, with the factor's number as the subject. So a repeat round on some
factors leaves the answers on the others in force, and an expert can abstain on one factor alone.
"""

import re
from collections import Counter
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from elicitation.methods.factors.models import Factor
from elicitation.methods.factors.questions import shortlisted
from elicitation.projects import listed
from elicitation.projects.listed import MAX_NAME
from elicitation.questionnaires import languages
from elicitation.questionnaires.glossary import words as glossary
from elicitation.questionnaires.registry import Fields, Prompt, QuestionKind, Tally
from elicitation.questionnaires.values import Faults, first, text_up_to, whole_number_in
from elicitation.typed import Json

MOST_PROPOSALS = 30
ENDS = {1: gettext_noop("Least"), 10: gettext_noop("Most")}  # of the scale of marks
_PROPOSAL_ROWS = 12  # in a workbook, where a cell may also hold several lines
_BULLET = re.compile(r"^(?:(?:[-–*•]|\d{1,2}[.)]) )+")


class Propose(QuestionKind):
    """The value is {"factors": ["Fatigue", …]}."""

    name = "propose"
    label = gettext_noop("Proposals")
    template = "factors/ask_propose.html"

    def title(self, details: Json) -> str:
        return _("What affects how reliably people do this work?")

    def from_fields(self, details: Json, fields: Fields) -> Json:
        return {"factors": first(fields, "factors").splitlines()}

    def to_fields(self, details: Json, value: Json) -> dict[str, list[str]]:
        return {"factors": ["\n".join(value["factors"])]} if value.get("factors") else {}

    def clean(self, details: Json, value: Json) -> Json:
        faults = Faults(value, ["factors"])
        distinct: dict[str, str] = {}
        for text in filter(None, faults.check_list("factors", _proposal, value.get("factors"))):
            distinct.setdefault(listed.key(text), text)
        if len(distinct) > MOST_PROPOSALS:
            faults.by_field["factors"] = _("Name at most %(most)s factors.") % {"most": MOST_PROPOSALS}
        faults.raise_any()
        return {"factors": list(distinct.values())}

    def lacks(self, details: Json, value: Json) -> str:
        return "" if value.get("factors") else _("Name at least one factor.")

    def describe(self, details: Json, value: Json) -> list[str]:
        return list(value.get("factors", ()))

    def tally(self, details: Json, values: list[Json]) -> list[Tally]:
        # Sorted, as the order of arrival could hint at who said what.
        texts = sorted(text for value in values for text in value["factors"])
        spelling = {listed.key(text): text for text in reversed(texts)}
        counts = Counter(spelling[listed.key(text)] for text in texts)
        return [Tally(_("Proposed factors"), counts.most_common())]

    def prompts(self, details: Json) -> list[Prompt]:
        hint = _(
            "Think of the people, the equipment, the surroundings and how the work is organised. A few words for each "
            "are enough."
        )
        known = languages.with_semicolons(factor.name for factor in Factor.of(self.project))
        text = "\n".join([hint, _("Already on the list"), known]) if known else hint
        return [Prompt("factors", text), *[Prompt("factors", _("Another factor, if any"))] * (_PROPOSAL_ROWS - 1)]

    def from_prompts(self, details: Json, fields: Fields) -> Json:
        return {"factors": "\n".join(fields.get("factors", ())).splitlines()}

    def context(self, details: Json, fields: Fields) -> Json:
        return {"proposed": first(fields, "factors"), "listed_factors": Factor.of(self.project)}


class Shortlist(QuestionKind):
    """The value is {"keep": true}."""

    name = "shortlist"
    label = gettext_noop("Shortlist")
    template = "factors/ask_shortlist.html"

    def from_fields(self, details: Json, fields: Fields) -> Json:
        chosen = first(fields, "keep")
        return {"keep": {"yes": True, "no": False}.get(chosen, chosen)}

    def to_fields(self, details: Json, value: Json) -> dict[str, list[str]]:
        return {} if value.get("keep") is None else {"keep": ["yes" if value["keep"] else "no"]}

    def clean(self, details: Json, value: Json) -> Json:
        faults = Faults(value, ["keep"])
        keep = faults.check("keep", _vote, value.get("keep"))
        faults.raise_any()
        return {"keep": keep}

    def lacks(self, details: Json, value: Json) -> str:
        return _("Choose yes or no.") if value.get("keep") is None else ""

    def describe(self, details: Json, value: Json) -> list[str]:
        return [] if value.get("keep") is None else [_vote_in_words(value["keep"])]

    def tally(self, details: Json, values: list[Json]) -> list[Tally]:
        counts = Counter(value["keep"] for value in values)
        return [Tally(_("Votes"), [(_vote_in_words(keep), counts[keep]) for keep in (True, False)])]

    def prompts(self, details: Json) -> list[Prompt]:
        text = _described(details, _("Is this among the factors that affect reliability most?"))
        return [Prompt("keep", text, [("yes", _vote_in_words(True)), ("no", _vote_in_words(False))])]

    def context(self, details: Json, fields: Fields) -> Json:
        return {
            "keep": first(fields, "keep"),
            "listed_factors": Factor.of(self.project).exclude(decision=Factor.Decision.DROP),
        }


class Mark(QuestionKind):
    """The value is {"mark": 8}."""

    name = "mark"
    label = gettext_noop("Mark")
    template = "factors/ask_mark.html"

    def from_fields(self, details: Json, fields: Fields) -> Json:
        return {"mark": first(fields, "mark")}

    def to_fields(self, details: Json, value: Json) -> dict[str, list[str]]:
        return {"mark": [str(value["mark"])]} if value.get("mark") else {}

    def clean(self, details: Json, value: Json) -> Json:
        faults = Faults(value, ["mark"])
        mark = faults.check("mark", whole_number_in(1, 10), value.get("mark"))
        faults.raise_any()
        return {"mark": mark}

    def lacks(self, details: Json, value: Json) -> str:
        return "" if value.get("mark") else _("Choose a mark from 1 to 10.")

    def describe(self, details: Json, value: Json) -> list[str]:
        return [_mark_in_words(value["mark"])] if value.get("mark") else []

    def tally(self, details: Json, values: list[Json]) -> list[Tally]:
        counts = Counter(value["mark"] for value in values)
        return [Tally(_("Marks"), [(_mark_in_words(mark), counts[mark]) for mark in sorted(counts)])]

    def prompts(self, details: Json) -> list[Prompt]:
        question = _("How much does this affect how reliably people do the work?")
        scale = _(
            "1 is hardly at all, and 10 is as much as anything could. An 8 counts twice as much as a 4. Factors may "
            "share a mark."
        )
        return [Prompt("mark", _described(details, f"{question} {scale}"), [(str(mark), "") for mark in range(1, 11)])]

    def context(self, details: Json, fields: Fields) -> Json:
        ends = {mark: glossary.gettext(words) for mark, words in ENDS.items()}
        return {
            "mark": first(fields, "mark"),
            "scale": [(str(mark), ends.get(mark, "")) for mark in range(1, 11)],
            "listed_factors": shortlisted(self.project),
        }


KINDS = (Propose, Shortlist, Mark)
ABOUT_A_FACTOR = (Shortlist.name, Mark.name)


def _described(details: Json, question: str) -> str:
    return f"{details.get('description', '')}\n{question}".strip()


def _proposal(raw: Any) -> str:
    text = _BULLET.sub("", listed.one_line(text_up_to(20_000)(raw)))
    if len(text) > MAX_NAME:
        raise ValueError(
            _("Keep each line to %(most)s characters. Put the details in the comment.") % {"most": MAX_NAME}
        )
    return text


def _vote(raw: Any) -> bool:
    if not isinstance(raw, bool):
        raise ValueError(_("Give true for yes, or false for no."))
    return raw


def _vote_in_words(keep: bool) -> str:
    return _("Yes, keep it") if keep else _("No, leave it out")


def _mark_in_words(mark: int) -> str:
    return _("%(mark)s out of 10") % {"mark": mark}
