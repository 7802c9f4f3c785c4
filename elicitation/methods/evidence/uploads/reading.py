"""From a file to the counts that it holds, each with its task. Nothing here touches the database."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from elicitation.formatting import count_of, listed
from elicitation.methods.evidence.edits import counts
from elicitation.methods.evidence.uploads import columns
from elicitation.methods.evidence.uploads.cells import Cells
from elicitation.projects.row_tasks import RowTasks
from elicitation.projects.tree import Line
from elicitation.projects.uploads import Report
from elicitation.tables import Row, Source, Table, TableError, read_table
from elicitation.tables.source import short_digest

Identity = tuple[int, str, str]
_TOTAL = re.compile(r"\b(?:(?:sub-?)?totals?|sum|overall|cumulative)\b|^all(?: years| periods)?$", re.I)


@dataclass(frozen=True)
class Entry:
    row: int
    task: Line
    values: dict[str, Any]  # the model's fields; `definition` only if the file has that column
    identity: Identity


def read(source: Source, lines: Sequence[Line], is_removed: Mapping[Identity, bool]) -> tuple[list[Entry], Report]:
    """`is_removed` has every stored count."""
    table = read_table(source, columns.COLUMNS, recognise=columns.recognise, assign=columns.settle)
    cells, tasks = Cells(table), RowTasks(table, lines, "Give the code of the task in which these were counted.")
    entries, skipped, rows = [], [], {row.number: row for row in table.rows}
    for row in table.rows:
        tasks.follow(row)
        if row.blank("errors") and row.blank("demands"):
            skipped.append(row.number)
        elif entry := _entry(row, table, cells, tasks.current(row)):
            entries.append(entry)
    entries = list(_without_totals(table, entries, is_removed))
    _refuse_repeats(entries, rows)
    _refuse_branches(entries, rows, {line.parent_id for line in lines}, is_removed)
    kept = _without_removed(table, entries, is_removed)
    table.raise_faults()
    if not entries:
        raise TableError("The table has no counts. Fill in the columns “errors” and “demands” for at least one task.")
    notes = [f"Skipped {count_of(len(skipped), 'row')} with no figures: {listed(skipped)}."] * bool(skipped)
    notes += [*tasks.notes, *cells.notes.values(), *table.remarks]
    return kept, Report(consequences=tasks.consequences, notes=notes)


def _entry(row: Row, table: Table, cells: Cells, task: Line | None) -> Entry | None:
    """None only with a fault or a question."""
    figures, period, source = cells.figures(row), cells.period(row), cells.source(row)
    if figures is None:
        return None
    values: dict[str, Any] = {"errors": figures[0], "demands": figures[1], "period": period, "source": source or ""}
    if "definition" in table.columns:
        values["definition"] = row.text("definition")
    for name, cause in counts.faults({"definition": ""} | values).items():
        row.fault(name, cause)
    if task is None or source is None:
        return None
    return Entry(row.number, task, values, counts.identity(task.id, period, source))


def _without_totals(table: Table, entries: Sequence[Entry], stored: Mapping[Identity, bool]) -> Iterator[Entry]:
    """A row that sums up those above it, of its task or of all, would count their demands twice."""
    sums: dict[int | None, tuple[int, int, int]] = defaultdict(lambda: (0, 0, 0))  # rows, errors and demands
    options = {"leave_out": "Leave the row out", "read": "It is a count of its own: read it"}
    for each in entries:
        own, groups = (each.values["errors"], each.values["demands"]), (each.task.id, None)
        is_sum = any(sums[group][0] > 1 and sums[group][1:] == own for group in groups)
        if each.identity not in stored and (is_sum or _TOTAL.search(each.values["period"])):
            text = f"{own[0]:,} in {own[1]:,} looks like the total of other rows. Should it be read?"
            if table.source.ask(f"total_{each.row}", text, options, row=each.row) != "read":
                table.notes.append(f"Left out row {each.row}, as a total.")
                continue
        for group in groups:
            rows, errors, demands = sums[group]
            sums[group] = rows + 1, errors + own[0], demands + own[1]
        yield each


def _refuse_repeats(entries: Sequence[Entry], rows: Mapping[int, Row]) -> None:
    first: dict[Identity, int] = {}
    for each in entries:
        if (other := first.setdefault(each.identity, each.row)) != each.row:
            rows[each.row].fault(
                None,
                f"Row {other} has the same task, period and source. If it is the same count, delete one. If not, add "
                "them together, or tell them apart in the period, as in “2024, night shift”.",
            )


def _refuse_branches(
    entries: Sequence[Entry], rows: Mapping[int, Row], branches: set[int | None], stored: Mapping[Identity, bool]
) -> None:
    """A count whose task has gained subtasks since may stay."""
    for each in entries:
        if each.task.id in branches and each.identity not in stored:
            rows[each.row].fault("task", counts.on_a_branch(each.task))


def _without_removed(table: Table, entries: list[Entry], is_removed: Mapping[Identity, bool]) -> list[Entry]:
    """Unless the user wants them back."""
    if not (removed := [each for each in entries if is_removed.get(each.identity)]):
        return entries
    rows = listed(each.row for each in removed)
    text = f"These rows have the task, period and source of counts that were removed: {rows}. Should they come back?"
    options = {"leave_out": "No: leave these rows out", "restore": "Yes: restore them, with the file's figures"}
    if (
        table.source.ask(f"removed_{short_digest(repr([each.identity for each in removed]))}", text, options)
        == "restore"
    ):
        return entries
    table.notes.append(f"Left out the rows of removed counts: {rows}.")
    return [each for each in entries if not is_removed.get(each.identity)]
