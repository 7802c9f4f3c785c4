"""From a file to the failures that it holds, each with its task. Nothing here touches the database."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from elicitation.formatting import listed
from elicitation.methods.risk import catalogue
from elicitation.methods.risk.models.failures import MAX_TEXT, TEXTS
from elicitation.methods.risk.uploads import columns
from elicitation.methods.risk.uploads.cells import Cells
from elicitation.projects.row_tasks import RowTasks
from elicitation.projects.tree import Line
from elicitation.projects.uploads import Report
from elicitation.tables import Row, Source, Table, TableError, normalise_code, read_table

_SAID = {*TEXTS, "guideword", "severity", "control_level"}
_NOTHING = re.compile(r"\W*(?:n/?a|none(?: identified)?|no credible (?:errors?|failures?))?\W*", re.I)


@dataclass(frozen=True)
class Entry:
    row: int
    task: Line
    number: int | None
    values: dict[str, Any]  # the model's fields, for the columns that the file has


def read(
    source: Source, lines: Sequence[Line], task_of: Mapping[int, int], severities: Sequence[str], guideword_list: str
) -> tuple[list[Entry], Report]:
    """`task_of` has the id of each stored failure's task, by the failure's number."""
    settle = partial(columns.settle, severities=severities)
    table = read_table(source, columns.COLUMNS, recognise=columns.recognise, assign=settle)
    report, entries, at_odds, skipped = Report(), [], [], []
    cells = Cells(table, severities, guideword_list)
    tasks = RowTasks(table, lines, "Give the code of the task in which this goes wrong.")
    for row in table.rows:
        found = columns.NUMBER.fullmatch(normalise_code(row.loose_text("number")))
        number = int(found[1]) if found else None
        tasks.follow(row)
        if not number and all(_NOTHING.fullmatch(row.text(name)) for name in _SAID & row.not_blank()):
            skipped += [row.number] * (not row.blank("description"))
            continue
        values = _values(row, table, cells)
        if cells.disagrees(row, values.get("severity")):
            at_odds.append(row.number)
        if task := tasks.current(row, task_of.get(number or 0)):
            entries.append(Entry(row.number, task, number, values))
    table.raise_faults()
    if not entries:
        raise TableError("The table has no failures. Say what goes wrong in the column “description”.")
    if at_odds:
        report.consequences.append(
            f"The severity and its words disagree in these rows: {listed(at_odds)}. The number is taken."
        )
    report.consequences += tasks.consequences
    if skipped:
        report.notes.append(f"Skipped rows that say that nothing goes wrong: {listed(skipped)}.")
    report.notes += tasks.notes
    if cells.assumed_list:
        report.notes.append(
            f"A5 to A10 mean different things in the two lists. New ones were read as "
            f"{catalogue.GUIDEWORD_LISTS[guideword_list]}'s. If they are not, name the list in the column's heading."
        )
    report.notes += table.remarks
    return entries, report


def _values(row: Row, table: Table, cells: Cells) -> dict[str, Any]:
    values: dict[str, Any] = {name: row.text(name) for name in TEXTS if name in table.columns}
    for name, text in values.items():
        if len(text) > MAX_TEXT:
            row.fault(name, f"Keep this to {MAX_TEXT:,} characters. It has {len(text):,}.")
    if row.blank("description"):
        row.fault("description", "Say what goes wrong.")
    if "severity" in table.columns:
        values["severity"] = cells.severity(row)
    if "control_level" in table.columns:
        values["control_level"] = cells.control_level(row)
    return values | (cells.guideword(row) if "guideword" in table.columns else {})
