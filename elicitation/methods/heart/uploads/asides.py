"""What a sheet says in passing that would change a figure, but that cannot be read. The user must know of it."""

import re

from elicitation.formatting import listed
from elicitation.methods.heart.uploads import cells, headings
from elicitation.methods.heart.uploads.reading import Worksheet
from elicitation.projects import codes
from elicitation.tables import IGNORE, FileColumn, Grid
from elicitation.tables.cells import BLANK, is_ditto
from elicitation.tables.faults import quoted

_A_NOMINAL = re.compile(r"nominal\D{0,40}(0[.,]\d+|\d(?:\.\d+)?e-\d+)", re.I)
_A_BOUND = re.compile(r"\b(?:upper|lower)[ -](?:bound|limit)|\b9?5 ?th\b|percentile|\((?:upper|lower)\)", re.I)
_OF_THE_TYPE = re.compile(r"nominal|\bgtt\b|\btype\b|(?:bound|percentile)\S*(?: \S+)? (?:used|taken)\b", re.I)
_AS = r"\b(?:(?:same )?as(?: for| in| per)?|see|like|cf\.?|refer to) "
_A_REFERENCE = re.compile(rf"{_AS}(?:(?:task|step) ?\d|above|previous|before)|\bditto\b|\bsame (?:epc|condition)", re.I)
_A_CODE = re.compile(rf"{_AS}(\w*\d[\w.]*)", re.I)
_REVISABLE = ("gtt", "nominal", "epc", "multiplier", "apoa")
_EVERY_TASK = re.compile(r"(?:common to |applies to )?(?:all|every|each)(?: (?:task|step)s?)?|common|general", re.I)


def ask_about(sheet: Worksheet) -> None:
    grid, source = sheet.table.grid, sheet.table.source
    worded = grid.having("note", IGNORE)
    if not grid.having("nominal", "multiplier"):
        listed_values = {each.nominal for each in sheet.catalogue.types.values()}
        for row, text in ((row, text) for column in worded for row, text in column.texts.items()):
            if (found := _A_NOMINAL.search(text)) and cells.number(found[1]) not in listed_values:
                question = (
                    f"{quoted(text)} gives a nominal value, but remarks are not read. To use it, give it a column."
                )
                source.ask("value_in_remark", question, {"go_on": "Go on with the catalogue's"}, row=row)
    if not grid.having("nominal") and "answer:value_in_remark" not in source.questions:
        _ask_about_bounds(grid, worded)
    _ask_about_blanks(grid)
    referring = [
        row
        for row, (key, person) in (sheet.owners.items() if worded else ())
        if (judged := sheet.judged.get((key, person))) and judged.gtt and not (judged.rows or judged.none_row)
        if any(_refers(column.cells.get(row, BLANK).text, sheet) for column in worded)
    ]
    if referring:
        question = f"A remark points to another task, and no condition is given, in rows: {listed(referring)}."
        source.ask("by_reference", f"{question} If some apply, write them out.", {"none": "None applies"})
    for (key, _), judged in sheet.judged.items():
        task = sheet.tasks[key]
        if judged.rows and not judged.gtt and any(map(_EVERY_TASK.fullmatch, (task.title, task.code))):
            question = "These conditions would count for no other task. If they apply to all, write them under each."
            source.ask("for_all", question, {"own": "It is a task of its own"}, row=judged.first_row.number)


def _ask_about_blanks(grid: Grid) -> None:
    """A column such as “APOA revised” may be filled in only where a value has changed."""
    for ignored in grid.having(IGNORE):
        role = headings.parse(ignored.heading).role or ""
        read = grid.having(role) if role in _REVISABLE else []
        if len(read) == 1 and read[0].chosen and (rows := sorted(ignored.texts.keys() - read[0].texts.keys())):
            cause = f"Column {read[0]} is blank where the ignored column {ignored} is not, in rows: {listed(rows)}."
            question = f"{cause} If the ignored values still hold, copy them into the blanks."
            grid.source.ask(f"blanks_{ignored.letter}", question, {"go_on": "Go on with the blanks"})


def _ask_about_bounds(grid: Grid, worded: list[FileColumn]) -> None:
    """A type that comes with a value is asked about where it is named."""
    columns = [each for each in grid.having("gtt", "gtt_of_expert") if any(map(_A_BOUND.search, each.distinct))]
    typed = (each for column in columns for each in column.texts.items())
    texts = [(row, text) for row, text in typed if not cells.task_type(text).value]
    texts += [(row, text) for column in worded for row, text in column.texts.items() if _OF_THE_TYPE.search(text)]
    for row, text in texts:
        if _A_BOUND.search(text):
            question = f"{quoted(text)} picks a bound of the nominal HEP. To use it, give its value under “nominal”."
            grid.source.ask("bound", question, {"go_on": "Go on with the catalogue's central value"}, row=row)


def _refers(remark: str, sheet: Worksheet) -> bool:
    is_a_task = (codes.key(code.rstrip(".")) in sheet.tasks for code in _A_CODE.findall(remark))
    return is_ditto(remark) or bool(_A_REFERENCE.search(remark)) or any(is_a_task)
