"""From a worksheet to tasks and judgements, with every fault found in one pass. Touches no database."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from elicitation.methods.heart import catalogue as catalogues
from elicitation.methods.heart import entry as entries
from elicitation.methods.heart import models
from elicitation.methods.heart.catalogue import Catalogue
from elicitation.methods.heart.catalogue_edits import TYPE_CODE
from elicitation.methods.heart.worksheet.columns import COLUMNS
from elicitation.methods.heart.worksheet.judged import Judged, TaskValues
from elicitation.projects import codes
from elicitation.projects.tree_merge import MAX_TITLE, IncomingTask
from elicitation.questionnaires.experts import MAX_EXPERTS, name_key
from elicitation.tables import Row, Source, TableError, normalise_code, read_table

_EPC = re.compile(r"(?:epc|a)?[\s#:.-]*0*(\d{1,3})(?:\.0)?", re.IGNORECASE)
_TYPE_PREFIX = re.compile(r"^(GTT|TYPE)[\s:-]+")
_TASK_COLUMNS = ("task", "title", "plan", "expert", "note")
_REASON = "Given in an uploaded worksheet."


@dataclass
class Worksheet:
    """Tasks go by their code's key, and people by their name's; the analyst is ""."""

    catalogue: Catalogue
    tasks: dict[str, IncomingTask] = field(default_factory=dict)
    experts: dict[str, str] = field(default_factory=dict)
    judged: dict[tuple[str, str], Judged] = field(default_factory=dict)
    task_values: dict[str, TaskValues] = field(default_factory=dict)
    own_types: list[models.TaskType] = field(default_factory=list)
    own_conditions: list[models.Condition] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def read(source: Source, catalogue: Catalogue, existing_keys: Collection[str] = ()) -> Worksheet:
    table = read_table(source, COLUMNS)
    if not table.rows:
        raise TableError("The worksheet has column names but no rows. Add at least one task.")
    sheet = Worksheet(catalogue)
    _add_own_items(sheet, table.rows)
    numbers = [column.name for column in COLUMNS if column.name in table.columns and column.name not in _TASK_COLUMNS]
    task_key: str | None = None
    person = ""
    for row in table.rows:
        if not row.blank("task") and not row.merged_from_above("task"):
            task_key, person = _task(sheet, row), ""
        elif row is table.rows[0]:
            row.fault("task", "The first row has no task code. Give it one.")
        if not row.blank("expert"):
            person = _person(sheet, row)
        if task_key is not None:
            _describe(sheet.tasks[task_key], row)
        # A row with a bad code is still checked, so that all its faults are named at once.
        key = task_key or f"row {row.number}"
        if any(not row.blank(name) for name in (*numbers, "note")):
            judged = sheet.judged.setdefault((key, person), Judged(row, is_analyst=not person))
            gtt, epc = _type(sheet, row), _epc(sheet, row)
            judged.take(row, gtt, epc)
            sheet.task_values.setdefault(key, TaskValues()).take(row, judged.gtt, epc if isinstance(epc, int) else None)
    for judged in sheet.judged.values():
        judged.finish()
    _promote_headings(sheet, existing_keys)
    _check_leaves(sheet, existing_keys)
    table.raise_faults()
    if len(sheet.tasks) > codes.MAX_TASKS or len(sheet.experts) > MAX_EXPERTS:
        raise TableError(
            f"A project holds at most {codes.MAX_TASKS:,} tasks and {MAX_EXPERTS} experts. Split the study."
        )
    _note_implied_votes(sheet)
    sheet.notes += table.remarks
    return sheet


def _task(sheet: Worksheet, row: Row) -> str | None:
    try:
        code = codes.cleaned(text) if (text := row.code("task")) else None
    except ValueError as error:
        row.fault("task", str(error))
        return None
    if code:
        sheet.tasks.setdefault(codes.key(code), IncomingTask(code))
    return codes.key(code) if code else None


def _describe(task: IncomingTask, row: Row) -> None:
    for name, longest in (("title", MAX_TITLE), ("plan", 5000)):
        text = " ".join(row.text(name).split()) if name == "title" else row.text(name)
        if len(text) > longest:
            row.fault(name, f"This is longer than {longest:,} characters. Shorten it.")
        elif text and getattr(task, name).casefold() not in ("", text.casefold()):
            cure = "Give this row a code of its own" if row.blank("task") else "Correct the code"
            row.fault(
                name,
                f"Task {task.code} already has the {name} “{getattr(task, name)[:60]}”. {cure}, or make the two agree.",
            )
        elif text and not getattr(task, name):
            setattr(task, name, text)


def _person(sheet: Worksheet, row: Row) -> str:
    name = " ".join(row.text("expert").split())
    if len(name) > 200:
        row.fault("expert", "The name is longer than 200 characters. Shorten it.")
    if name:
        sheet.experts.setdefault(name_key(name), name)
    return name_key(name)


def _type_code(row: Row) -> str:
    return _TYPE_PREFIX.sub("", normalise_code(row.text("gtt")).upper())


def _epc_number(row: Row) -> int | None:
    found = _EPC.fullmatch(normalise_code(row.text("epc")))
    return int(found[1]) if found else None


def _type(sheet: Worksheet, row: Row) -> str | None:
    code = _type_code(row)
    if code and code not in sheet.catalogue.types:
        row.fault(
            "gtt",
            f"There is no task type {row.text('gtt')[:40]}. Use one of {', '.join(sheet.catalogue.types)}.",
        )
        return None
    return code or None


def _epc(sheet: Worksheet, row: Row) -> Any:
    """A number, "none", or None for a blank or bad cell."""
    text, number = row.text("epc"), _epc_number(row)
    if text.casefold() == "none":
        return "none"
    if text and number is None:
        row.fault(
            "epc",
            f"“{text[:40]}” is not one condition. Write its number, like 15, A15 or EPC 15, one to a row.",
        )
    elif text and number not in sheet.catalogue.conditions:
        row.fault("epc", f"There is no EPC {number}. Use 1 to 38, or add a condition of your own to the catalogue.")
        return None
    return number


def _add_own_items(sheet: Worksheet, rows: list[Row]) -> None:
    """An unknown type or condition that comes with its value joins the catalogue."""
    types: dict[str, models.TaskType] = {}
    conditions: dict[int, models.Condition] = {}
    for row in rows:
        if nominal := row.number_in("nominal", catalogues.LEAST_NOMINAL, 1):
            code = _type_code(row)
            if code not in sheet.catalogue.types and TYPE_CODE.fullmatch(code):
                types.setdefault(code, models.TaskType(code=code, nominal=nominal, reason=_REASON))
        if multiplier := row.number_in("multiplier", 1, catalogues.GREATEST_MULTIPLIER):
            number = _epc_number(row) or 0
            if number not in sheet.catalogue.conditions and 0 < number <= catalogues.GREATEST_EPC:
                conditions.setdefault(number, models.Condition(number=number, multiplier=multiplier, reason=_REASON))
    sheet.own_types, sheet.own_conditions = list(types.values()), list(conditions.values())
    sheet.catalogue = sheet.catalogue.changed_by(sheet.own_types, sheet.own_conditions)
    sheet.notes += [
        f"{item} is not in the catalogue. It is added with the worksheet's value."
        for item in (*sheet.own_types, *sheet.own_conditions)
    ]


def _promote_headings(sheet: Worksheet, existing_keys: Collection[str]) -> None:
    """A judged 1.0 is a step of its own."""
    for key in sorted(codes.zero_headings(sheet.tasks.keys(), existing_keys) - {key for key, _ in sheet.judged}):
        heading = sheet.tasks.pop(key)
        sheet.notes.append(f"Task {heading.code} is read as {codes.parent(heading.code)}, the heading of its branch.")
        heading.code = codes.parent(heading.code) or ""
        sheet.tasks[codes.key(heading.code)] = heading


def _check_leaves(sheet: Worksheet, existing_keys: Collection[str]) -> None:
    parents = {above for key in (*sheet.tasks, *existing_keys) for above in codes.ancestors(key)}
    for (key, person), judged in list(sheet.judged.items()):
        if person and judged.notes and not judged.as_answers():
            sheet.notes.append(f"Row {judged.first_row.number}: an expert's note with no judgement is not kept.")
        if key not in parents:
            continue
        code = sheet.tasks[key].code
        if judged.is_only_a_note:
            sheet.notes.append(
                f"Row {judged.first_row.number}: the note on task {code} is not kept, as that task has subtasks."
            )
            del sheet.judged[key, person]
        else:
            judged.first_row.fault(
                "task",
                f"Task {code} has subtasks, and only lowest-level tasks are assessed. Move its judgement to a subtask.",
            )


def _note_implied_votes(sheet: Worksheet) -> None:
    """Blank cells can outvote a condition, which lowers the HEP."""
    rows = [
        str(judged.first_row.number)
        for (_, person), judged in sheet.judged.items()
        if person and judged.gtt and not (judged.rows or judged.none_row)
    ]
    if rows:
        where = f"Row{'s' * (len(rows) > 1)} {', '.join(rows[:20])}{' and more' * (len(rows) > 20)}"
        sheet.notes.append(
            f"{where}: an expert gives a task type and no condition. That counts as a vote that none applies, which "
            "can lower the HEP. Add their conditions if they named any."
        )


def entry_for(sheet: Worksheet, key: str, existing: entries.Entry) -> entries.Entry:
    """The analyst's entry after the upload. Values of the task itself may stand on anyone's row."""
    judged = sheet.judged.get((key, ""))
    if judged is None:
        entry = entries.Entry.from_json(existing.as_json())
    elif judged.is_only_a_note:
        entry = entries.Entry.from_json(existing.as_json())
        entry.reason = judged.as_entry().reason or entry.reason
    else:
        entry = judged.as_entry()
    sheet.task_values.get(key, TaskValues()).put_into(entry, sheet.catalogue, existing)
    return entry
