"""The sheets and headings of an expert's workbook, in their language, and how the headings are known again."""

import re
from collections.abc import Sequence

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from elicitation.questionnaires import dates, languages
from elicitation.questionnaires.models import Questionnaire
from elicitation.tables import Choice, Column, Sheet

_HEADINGS = {
    "task": gettext_noop("Task"),
    "question": gettext_noop("Question"),
    "answer": gettext_noop("Your answer"),
    # Translators: heads a column of codes in the workbook, which the expert must not change.
    "reference": gettext_noop("Reference (leave as it is)"),
}
_ENGLISH = "English"
COLUMNS = (
    Column("task"),
    Column("question"),
    Column("answer", [_HEADINGS["answer"]], True, takes_dittos=False),
    Column("reference", [_HEADINGS["reference"]], True),
    Column("english", takes_dittos=False),
)


def role_of(heading: str) -> str | None:
    """A translated heading ends in its role, so that no translation is needed to read it."""
    found = re.search(r"\[(\w+)\]\W*$", heading)
    return found[1] if found and found[1] in _HEADINGS else None


def guide(questionnaire: Questionnaire) -> list[str]:
    round, project = questionnaire.round, questionnaire.round.project
    name = _(round.definition.label)
    if round.number > 1:
        name = _("%(stage)s, round %(number)s") % {"stage": name, "number": round.number}
    whose = {"study": project.name, "round": name, "expert": questionnaire.expert}
    lines = [
        # Translators: the workbook's first line.
        _("%(study)s: %(round)s, for %(expert)s.") % whose,
        _(round.definition.purpose),
        project.description,
        round.message,
        _("Please submit by %(day)s.") % {"day": dates.day(round.due_on)} if round.due_on else "",
        _("On the next sheet, fill in the column “%(heading)s”. Most cells have a drop-down. Then send the file back.")
        % {"heading": _(_HEADINGS["answer"])},
    ]
    return list(filter(None, lines))


def in_english(lines: list[str], rows: list[list[str]], choices: Sequence[Choice]) -> list[Sheet]:
    """Answers are text cells, or a spreadsheet would make 10 of 10.000, and a date of 1/20."""
    return [
        Sheet("Read me", ["Your questionnaire"], [[line] for line in lines]),
        Sheet("Questions", list(_HEADINGS.values()), rows, choices=choices, text_columns=[_HEADINGS["answer"]]),
    ]


def translated(lines: list[str], rows: list[list[str]], choices: Sequence[Choice], english: list[Sheet]) -> list[Sheet]:
    """In the active language, with the English beside it. Only one sheet has cells to fill in, so none is missed."""
    language, (english_guide, english_questions) = languages.active(), english
    read_me = [[line, _if_other(other[0], line)] for line, other in zip(lines, english_guide.rows, strict=True)]
    read_me += [[language.caveat, "Translated by an AI model, and not reviewed."]] * language.model_translated
    beside = [
        [*row, *[""] * (len(_HEADINGS) - len(row)), _if_other(other[1], row[1])] if row else []
        for row, other in zip(rows, english_questions.rows, strict=True)
    ]
    pairs = dict.fromkeys(
        pair
        for own, other in zip(choices, english_questions.choices, strict=True)
        for pair in zip(own.options, other.options, strict=True)
        if pair[0] != pair[1]
    )
    header = [*(f"{_(words)} [{role}]" for role, words in _HEADINGS.items()), _ENGLISH]
    # Translators: these three name the workbook's sheets, in at most 31 characters.
    names = _sheet_names(_("Read me"), _("Questions"), _("Choices in English"))
    turned = language.right_to_left
    return [
        Sheet(names[0], [_("Your questionnaire"), _ENGLISH], read_me, right_to_left=turned),
        Sheet(names[1], header, beside, choices=choices, text_columns=[header[2]], right_to_left=turned),
        Sheet(names[2], [language.own_name, _ENGLISH], list(pairs), right_to_left=turned),
    ]


def _if_other(english: object, own: str) -> str:
    return "" if english == own else str(english)


def _sheet_names(*names: str) -> list[str]:
    """A site's own translation must not make a file that Excel refuses."""
    fit = [re.sub(r"[\[\]:*?/\\']", " ", name)[:31].strip() for name in names]
    is_usable = len({"", "lists", *map(str.lower, fit)}) == len(fit) + 2
    return fit if is_usable else ["Read me", "Questions", "Choices in English"]
