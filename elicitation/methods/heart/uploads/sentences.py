"""Sentences around the table, and remarks in it, that give a type, a condition or a value which the table does not."""

import re

from elicitation.formatting import listed
from elicitation.methods.heart.uploads import cells
from elicitation.methods.heart.uploads.given import Given
from elicitation.methods.heart.uploads.reading import Worksheet
from elicitation.projects import codes
from elicitation.tables import IGNORE, Grid, legends

_A_NOMINAL = re.compile(r"(?:upper|lower)[ -]bound|nominal.{0,60}?(?:0[.,]\d|\de-\d)", re.I)
_A_MULTIPLIER = re.compile(r"multiplier.{0,60}?(?:[x×=] ?|\bas |\bof )\d", re.I)
_TIMES = re.compile(r"(?<![^\W\d])[x×] ?(\d+(?:[.,]\d+)?)", re.I)
_A_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_A_FRACTION = re.compile(r"(?<![\d.,])(0[.,]\d+|\d{1,3} ?%|1[.,]0(?!\d))")
_AN_APOA = re.compile(rf"(?:apoa|proportion).{{0,40}}?{_A_FRACTION.pattern}", re.I)
_FOR_ALL = re.compile(r"\b(?:all|every|each)(?: of)?(?: the(?:se)?)? (?:task|step)|\bthroughout\b", re.I)
_APPLIES = re.compile(r"(?<!not )(?<!not be )\b(?:appl(?:y|ies|ied)|added|affects?)\b", re.I)
_A_TASK = re.compile(r"\b(?:task|step)s? (\d+(?:[.-]\d+)*)", re.I)
_A_TYPE = re.compile(r"\b(?i:gtt|type) ([A-Z])\b")
_THE_SAME = re.compile(r"\bsame (?:epcs?|conditions?) as\b", re.I)
_SUPPOSES = re.compile(r"\b(?:if|would|could|were it)\b", re.I)
_A_REVISION = re.compile(
    r"(?i:\b(?:apoa|poa|gtt|type) (?:is |was )?(?:now|should be|\w+ed(?: from \S+)? to)) "
    r"([A-HM]\b|[01]?[.,]\d+%?|\d+%|[01]\b)"
)
_GO_ON = {"go_on": "Go on without it"}


def ask_about(sheet: Worksheet, given: Given) -> None:
    grid, source = sheet.table.grid, sheet.table.source
    around = legends.titles(grid)
    if stated := [legends.cited(text) for text in around if _gives_a_value(text, sheet, given)]:
        question = f"The file says {listed(stated, 3)}, but no value is read outside the table. Give it a column."
        source.ask("value_above", question, _GO_ON)
    if stated := [legends.cited(text) for text in around if _gives_a_judgement(text, sheet, given)]:
        question = f"The file says {listed(stated, 3)}, but no judgement is read outside the table. Put it there."
        source.ask("judged_above", question, _GO_ON)
    for column in grid.having("note", IGNORE):
        for row, text in column.texts.items():
            key, _ = sheet.owners.get(row, ("", ""))
            if key in given.typed and _A_FRACTION.search(text) and _named(text, sheet) - given.conditions[key]:
                question = f"{legends.cited(text)} seems to give a condition and an APOA, but remarks are not read."
                source.ask("judged_in_remark", f"{question} If it applies, give it a row.", _GO_ON, row=row)
            if (revised := _A_REVISION.search(text)) and not _is_in_row(revised[1], grid, row):
                question = f"{legends.cited(text)} seems to revise the row, but remarks are not read."
                source.ask(f"revised_{row}", f"{question} If it holds, change the cell.", _GO_ON, row=row)


def _is_in_row(value: str, grid: Grid, row: int) -> bool:
    if (number := cells.number(value)) is not None:
        return any(number == column.number_at(row) for column in grid.having("apoa", "apoa_of_epc", "apoa_of_expert"))
    typed = ([text for at, text in column.texts.items() if at <= row] for column in grid.having("gtt"))
    return any(cells.task_type(texts[-1]).code == value for texts in typed if texts)


def _named(text: str, sheet: Worksheet) -> set[int]:
    return {*sheet.naming.conditions.all_in(text), *cells.numbers_of_epcs(text)} & sheet.catalogue.conditions.keys()


def _gives_a_value(text: str, sheet: Worksheet, given: Given) -> bool:
    """An account of the method repeats the catalogue's multipliers."""
    if _A_NOMINAL.search(text):
        return True
    is_of_multipliers, times = _A_MULTIPLIER.search(text), _TIMES.findall(text)
    if not (is_of_multipliers or times):
        return False
    named, numbers = _named(text, sheet), set(map(cells.number, times or _A_NUMBER.findall(text)))
    differing = {epc for epc in named if sheet.catalogue.conditions[epc].multiplier not in numbers}
    if is_of_multipliers:
        return not named or bool(differing)
    is_an_equation = "=" in text or len(times) > len(named)
    return bool(differing & given.all_conditions) and not is_an_equation


def _gives_a_judgement(text: str, sheet: Worksheet, given: Given) -> bool:
    tasks, types = [codes.key(code) for code in _A_TASK.findall(text)], _A_TYPE.findall(text)
    if len(tasks) == len(types) == 1 and given.has_another_type(tasks[0], types[0]) and not _SUPPOSES.search(text):
        return True
    if _THE_SAME.search(text) and given.bare.intersection(tasks[:1]):
        return True
    named, apoas = _named(text, sheet), [cells.number(each) for each in _AN_APOA.findall(text)]
    if _FOR_ALL.search(text) and (apoas or _APPLIES.search(text)):
        return any(not named <= given.conditions[key] for key in given.typed)
    return bool(apoas) and any(all((epc, apoa) not in given.all_apoas for apoa in apoas) for epc in named)
