"""From a worksheet to tasks and judgements, with every fault found in one pass. Touches no database."""

from collections.abc import Collection, Mapping
from copy import deepcopy
from dataclasses import dataclass, field

from elicitation.methods.heart.catalogue import Catalogue
from elicitation.methods.heart.inputs import entry as entries
from elicitation.methods.heart.uploads import headings, owners, result_rows, roles
from elicitation.methods.heart.uploads.columns import COLUMNS, ROLES
from elicitation.methods.heart.uploads.gaps import Gaps
from elicitation.methods.heart.uploads.judged import Judged, TaskValues
from elicitation.methods.heart.uploads.naming import Naming
from elicitation.methods.heart.uploads.unfolding import Unfolding
from elicitation.projects import codes, progress
from elicitation.projects.tree_merge import IncomingTask
from elicitation.questionnaires.experts import MAX_EXPERTS
from elicitation.tables import Grid, Row, Source, Table, TableError, read_table
from elicitation.tables.names import match_names, name_key

_JUDGING = {column.name for column in COLUMNS} - {"task", "title", "plan", "expert", "note"}
_ROWS_A_REPORT = 5000


@dataclass(slots=True)
class Said:
    """One row's type and condition as they were understood, for checking against what else the row says."""

    row: Row
    key: str
    person: str
    gtt: str | None
    epc: int | None


@dataclass
class Worksheet:
    """Tasks go by their code's key, and people by their name's; the analyst is ""."""

    table: Table
    naming: Naming
    results: result_rows.ResultRows
    tasks: dict[str, IncomingTask] = field(default_factory=dict)
    experts: dict[str, str] = field(default_factory=dict)
    judged: dict[tuple[str, str], Judged] = field(default_factory=dict)
    task_values: dict[str, TaskValues] = field(default_factory=dict)
    said: list[Said] = field(default_factory=list)
    owners: dict[int, tuple[str, str]] = field(default_factory=dict)  # each row's task and person
    notes: list[str] = field(default_factory=list)

    @property
    def catalogue(self) -> Catalogue:
        return self.naming.catalogue


def read(
    source: Source, catalogue: Catalogue, existing: Mapping[str, str] | None = None, panel: Collection[str] = ()
) -> Worksheet:
    """`existing` has the titles of the project's tasks by key, and `panel` the names of its experts."""
    existing, notes = existing or {}, list[str]()
    naming = Naming(source, catalogue, notes)
    results: result_rows.ResultRows = {}

    def assign(grid: Grid) -> None:
        results.update(result_rows.take_out(grid))
        roles.assign(grid, naming, panel)

    table = read_table(source, ROLES, recognise=headings.recognise, assign=assign)
    if not table.rows:
        raise TableError("The worksheet has column names but no rows. Add at least one task.")
    table.grid.drop_caches()
    sheet, unfolding = Worksheet(table, naming, results, notes=notes), Unfolding(table.grid, naming)
    lines = [_line(row, unfolding) for row in table.rows]
    sheet.tasks = owners.place_in_tasks(table, lines, existing)
    if "separate_cases" in table.columns:
        owners.split_cases(lines, sheet.tasks, existing)
    owners.name_experts(table, lines)
    names: dict[str, None] = {}
    for line in lines:
        names[line.expert] = None
        for name, _ in line.parts:
            names[name] = None
    names.pop("", None)
    if len(sheet.tasks) > codes.MAX_TASKS or len(set(map(name_key, names))) > MAX_EXPERTS:
        raise TableError(
            f"A project holds at most {codes.MAX_TASKS:,} tasks and {MAX_EXPERTS} experts. Split the study."
        )
    spelling = match_names(source, names, panel)
    sheet.experts = {name_key(name): name for name in spelling.values()}
    _gather(sheet, lines, {"": ""} | {name: name_key(own) for name, own in spelling.items()})
    _drop_goal(sheet, existing)
    _promote_headings(sheet, existing)
    _check_leaves(sheet, existing)
    table.raise_faults()
    _note_implied_votes(sheet)
    sheet.notes += table.remarks
    return sheet


def _line(row: Row, unfolding: Unfolding) -> owners.Line:
    line = owners.Line(row, [], is_judged=False)
    for name, part in unfolding.parts(row):
        given = part.not_blank()
        judges = not _JUDGING.isdisjoint(given)
        line.is_judged |= judges
        if judges or "note" in given:
            line.parts.append((name, part))
    return line


def _gather(sheet: Worksheet, lines: list[owners.Line], persons: Mapping[str, str]) -> None:
    naming, columns = sheet.naming, sheet.table.columns
    if {"nominal", "multiplier"} & set(columns):
        for line in lines:
            for _, part in line.parts:
                naming.add_own_items(part)
    gaps = Gaps(sheet.table, naming)
    types_by_value, conditions_by_value = "gtt" not in columns, "epc" not in columns
    for done, line in enumerate(lines):
        if not done % _ROWS_A_REPORT:
            progress.report("Reading the rows", done, len(lines))
        # A row with a bad code is still checked, so that all its faults are named at once.
        key = line.key or f"row {line.row.number}"
        sheet.owners[line.row.number] = key, persons[line.expert]
        for name, row in line.parts:
            person = persons[name or line.expert]
            gtt, row = naming.type_of(gaps.before_naming(row), types_by_value)
            epc, row = naming.condition_of(row, conditions_by_value)
            row = gaps.after_naming(row, epc)
            if (judged := sheet.judged.get((key, person))) is None:
                judged = sheet.judged[key, person] = Judged(row, is_analyst=not person)
                sheet.task_values.setdefault(key, TaskValues())
            given, number = row.not_blank(), epc if isinstance(epc, int) else None
            judged.take(row, given, gtt, epc)
            if not TaskValues.COLUMNS.isdisjoint(given):
                sheet.task_values[key].take(row, judged.gtt, number)
            sheet.said.append(Said(row, key, person, gtt, number))
    for judged in sheet.judged.values():
        judged.finish()


def _drop_goal(sheet: Worksheet, existing_keys: Collection[str]) -> None:
    """Task 0 is the job itself, unless it is judged or others are numbered under it."""
    is_a_task = any(key.partition(".")[0] == "0" for key in (*existing_keys, *sheet.tasks.keys() - {"0"}))
    is_judged = any(key == "0" and not judged.is_only_a_note for (key, _), judged in sheet.judged.items())
    if "0" in sheet.tasks and len(sheet.tasks) > 1 and not (is_a_task or is_judged or owners.is_an_export(sheet.table)):
        goal = sheet.tasks.pop("0")
        sheet.judged = {(key, person): each for (key, person), each in sheet.judged.items() if key != "0"}
        sheet.notes.append(f"Task 0, “{goal.title}”, is the overall goal, so it is not added as a task.")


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
        entry = deepcopy(existing)
    elif judged.is_only_a_note:
        entry = deepcopy(existing)
        entry.reason = judged.as_entry().reason or entry.reason
    else:
        entry = judged.as_entry()
    sheet.task_values.get(key, TaskValues()).put_into(entry, sheet.catalogue, existing)
    return entry
