"""What a sheet says in passing that would change a figure, but that cannot be read. The user must know of it."""

import re

from elicitation.methods.heart.worksheet import cells, owners
from elicitation.methods.heart.worksheet.reading import Worksheet
from elicitation.tables import IGNORE, legends
from elicitation.tables.faults import listed, quoted

_A_VALUE = re.compile(
    r"(?:upper|lower)[ -]bound|nominal.{0,60}?(?:0[.,]\d|\de-\d)|multiplier.{0,60}?(?:[x×=] ?|\bas |\bof )\d", re.I
)
_A_NOMINAL = re.compile(r"nominal\D{0,40}(0[.,]\d+|\d(?:\.\d+)?e-\d+)", re.I)
_A_REFERENCE = re.compile(r"\b(?:(?:same )?as(?: for| in| per)?|see) (?:(?:task|step) ?\d|above|previous)", re.I)
_EVERY_TASK = re.compile(r"(?:common to |applies to )?(?:all|every|each)(?: (?:task|step)s?)?|common|general", re.I)


def ask_about(sheet: Worksheet) -> None:
    grid, source = sheet.table.grid, sheet.table.source
    if owners.is_an_export(sheet.table):
        return
    if stated := [legends.cited(text) for text in legends.titles(grid) if _A_VALUE.search(text)]:
        question = f"The file says {listed(stated, 3)}, but no value is read outside the table. Give it a column."
        source.ask("value_above", question, {"go_on": "Go on without it"})
    worded = grid.having("note", IGNORE)
    if not grid.having("nominal", "multiplier"):
        listed_values = {each.nominal for each in sheet.catalogue.types.values()}
        for row, text in ((row, text) for column in worded for row, text in column.texts.items()):
            if (found := _A_NOMINAL.search(text)) and cells.number(found[1]) not in listed_values:
                question = (
                    f"{quoted(text)} gives a nominal value, but remarks are not read. To use it, give it a column."
                )
                source.ask("value_in_remark", question, {"go_on": "Go on with the catalogue's"}, row=row)
    referring = [
        row
        for row, (key, person) in sheet.owners.items()
        if (judged := sheet.judged.get((key, person))) and judged.gtt and not (judged.rows or judged.none_row)
        if any(_A_REFERENCE.search(column.texts.get(row, "")) for column in worded)
    ]
    if referring:
        question = f"A remark points to another task, and no condition is given, in rows: {listed(referring)}."
        source.ask("by_reference", f"{question} If some apply, write them out.", {"none": "None applies"})
    for (key, _), judged in sheet.judged.items():
        task = sheet.tasks[key]
        if judged.rows and not judged.gtt and any(map(_EVERY_TASK.fullmatch, (task.title, task.code))):
            question = "These conditions would count for no other task. If they apply to all, write them under each."
            source.ask("for_all", question, {"own": "It is a task of its own"}, row=judged.first_row.number)
