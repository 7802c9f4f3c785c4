"""Which task each row of a worksheet belongs to, and whose judgement it is."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from itertools import groupby, pairwise

from elicitation.formatting import listed
from elicitation.methods.heart.uploads.columns import COLUMNS
from elicitation.methods.heart.uploads.contents import CODE_AND_TITLE
from elicitation.projects import codes
from elicitation.projects.tree_merge import MAX_TITLE, IncomingTask
from elicitation.tables import Row, Table, TableError, normalise_code
from elicitation.tables.cells import is_ditto, is_ditto_mark
from elicitation.tables.faults import quoted
from elicitation.tables.names import name_key


@dataclass(slots=True)
class Line:
    row: Row
    parts: list[tuple[str, Row]]  # those that judge something or hold a note, each with the expert of its heading
    is_judged: bool
    key: str | None = None  # of its task
    has_own_code: bool = False
    expert: str = ""  # as typed; blank for the analyst

    @property
    def is_named(self) -> bool:
        text = self.row.text("expert")
        return not is_ditto_mark(text) if text else not self.row.blank("expert")

    def texts(self, role: str) -> set[str]:
        return {name_key(part.text(role)) for _, part in self.parts} - {""}


def is_an_export(table: Table) -> bool:
    return list(table.grid.header.headings.values()) == [column.name for column in COLUMNS]


def place_in_tasks(table: Table, lines: list[Line], existing: Mapping[str, str]) -> dict[str, IncomingTask]:
    """Gives each line its task, and drops the lines that are no part of the table. `existing` has titles by key."""
    column = "task" if "task" in table.columns else "title"
    if column == "task":
        _drop_footers(table, lines)
    _move_under_their_task(table, lines, column)
    by_title = _Titles(table, existing)
    tasks: dict[str, IncomingTask] = {}
    key, title, above = None, "", None
    for line in lines:
        row = line.row
        if above and column == "task" and row.repeats(above, column):
            line.has_own_code = True  # and it is read already
        else:
            title, is_given = "", not row.blank(column) and not is_ditto(row.text(column))
            line.has_own_code = is_given and not row.merged_from_above(column)
            if line.has_own_code:
                code, title = _code(row, existing) if column == "task" else (by_title.code(line, key), "")
                key = codes.key(code) if code else None
                if code and key:
                    tasks.setdefault(key, IncomingTask(code))
            elif line is lines[0]:
                row.fault(column, "The first row has no task code. Give it one.")
        line.key, above = key, row if key and line.has_own_code else None
        if key is not None:
            _describe(tasks[key], row.holding(title=title) if title and row.blank("title") else row)
    return tasks


def _move_under_their_task(table: Table, lines: list[Line], column: str) -> None:
    """Where blank rows part the tasks, a task's name may stand in the middle of its block."""
    rows, early = table.grid.header.sheet.rows, list[tuple[int, int]]()
    start = None
    for at, line in enumerate(lines):
        if line.row.number - 1 not in rows:
            start = at if at and line.is_judged else None
        if start is not None and not line.row.blank(column):
            early += [(start, at)] if start < at else []
            start = None
    if not early:
        return
    numbers = listed(lines[first].row.number for first, _ in early)
    text = f"After a blank row come conditions, and only then a task, from rows: {numbers}. Whose are they?"
    options = {"below": "They belong to the task below them", "above": "They continue the task above the blank row"}
    if table.source.ask("early_rows", text, options) == "below":
        for first, named in early:
            lines.insert(first, lines.pop(named))


def _code(row: Row, existing: Mapping[str, str]) -> tuple[str | None, str]:
    """With the title, if the cell has both."""
    both = CODE_AND_TITLE.fullmatch(row.text("task"))
    try:
        if both and " " in both[0]:
            return codes.cleaned(normalise_code(both[1])), both[2]
        return codes.cleaned(text) if (text := row.code("task", existing)) else None, ""
    except ValueError as error:
        row.fault("task", str(error))
        return None, ""


def _drop_footers(table: Table, lines: list[Line]) -> None:
    """A sign-off or a section's name has a word where the other rows have numbers."""
    if all(line.is_judged for line in lines):
        return
    texts = [text for line in lines if (text := line.row.loose_text("task"))]
    numbered = {text for text in set(texts) if re.search(r"\d", text) and not re.match(r"\D{5}", text)}
    judged = {text for line in lines if line.is_judged and (text := line.row.loose_text("task"))}
    if 2 * sum(map(numbered.__contains__, texts)) < len(texts) and not (judged and judged <= numbered):
        return
    fine = {"", *numbered, *(codes.segments(text)[0] for text in numbered)}
    strays = [each for each in lines if not each.is_judged and each.row.loose_text("task") not in fine]
    if not strays:
        return
    named = listed((f"{each.row.number} ({quoted(each.row.loose_text('task'))})" for each in strays), 8)
    options = {"leave_out": "Leave out: a sign-off, a remark or a section's name", "read": "Read as a task's code"}
    rows = f"row{'s' * (len(strays) > 1)} {named}"
    if table.source.ask("stray_rows", f"The first cell does not look like a task's code in {rows}.", options) != "read":
        table.notes.append(f"Left out {rows}.")
        _refuse_tasks_in_two_sections(table, lines, strays)
        gone, kept, is_gone = {each.row.number for each in strays}, [], False
        for line in lines:
            is_gone = line.row.number in gone or (is_gone and line.row.blank("task") and not line.is_judged)
            kept += [] if is_gone else [line]
        lines[:] = kept


def _refuse_tasks_in_two_sections(table: Table, lines: list[Line], strays: list[Line]) -> None:
    """The sections may be people or cases, whose judgements must not be merged."""
    starts, sections, section = {each.row.number for each in strays}, dict[str, str](), ""
    for line in lines if "expert" not in table.columns else ():
        text = line.row.loose_text("task")
        if line.row.number in starts:
            section = text
        elif text and line.is_judged and sections.setdefault(text, section) != section:
            cure = "Add a column that names each row's expert or case, or give it another code."
            line.row.fault("task", f"Task {text} is judged both above and below {quoted(section)}. {cure}")


def split_cases(lines: list[Line], tasks: dict[str, IncomingTask], existing: Mapping[str, str]) -> None:
    """Makes a subtask of each case of a task that has several. One that is there already keeps its code."""
    by_task: dict[str, list[tuple[Line, str]]] = defaultdict(list)
    for line in lines:
        if line.key and line.parts:
            own = by_task[line.key]
            own.append(
                (line, " ".join(line.row.text("separate_cases").split())[:MAX_TITLE] or (own[-1][1] if own else ""))
            )
    children: dict[str | None, dict[str, str]] = defaultdict(dict)
    for key, title in ({key: task.title for key, task in tasks.items()} | dict(existing)).items():
        children[codes.parent(key)][key] = name_key(title)
    for key, own in by_task.items():
        if len({name_key(case) for _, case in own}) < 2 and name_key(own[0][1]) not in children[key].values():
            continue
        for line, case in own:
            line.key = next((each for each, title in children[key].items() if title == name_key(case)), None)
            line.key = line.key or f"{key}.{codes.segment_after(children[key])}"
            children[key][line.key] = name_key(case)
            code = codes.joined(tasks[key].code, codes.segments(line.key)[-1], ".")
            try:
                tasks.setdefault(line.key, IncomingTask(codes.cleaned(code), case))
            except ValueError as error:
                raise TableError(str(error)) from error
        _share_type([line for line, _ in own])


def _share_type(cases: list[Line]) -> None:
    """A type that is written once for a task holds for each of its cases."""
    typed = [part for line in cases for name, part in line.parts if not name and not part.blank("gtt")]
    if len(typed) != 1 or any(line.is_named for line in cases):
        return
    for line in cases:
        name, part = line.parts[0]
        if not name and line.is_judged and part.blank("gtt") and part.blank("recorded_hep"):
            shared = {role: part.text(role) or typed[0].text(role) for role in ("gtt", "nominal")}
            line.parts[0] = name, part.holding(**shared)


class _Titles:
    """For a sheet with no codes: a known title is that task, and a new one is numbered after the project's own."""

    def __init__(self, table: Table, existing: Mapping[str, str]) -> None:
        self._table = table
        self._counts = Counter(map(name_key, existing.values()))
        self._codes = {name_key(title): key for key, title in existing.items()}
        self._last = max((int(key) for key in existing if key.isdecimal()), default=0)
        self._seen: set[str] = set()

    def code(self, line: Line, above: str | None) -> str | None:
        row, title = line.row, name_key(line.row.text("title"))
        if not self._seen:
            self._table.notes.append("No column gives codes, so tasks go by their titles, and new ones are numbered.")
        is_back = title in self._seen and self._codes.get(title) != above and "expert" not in self._table.columns
        self._seen.add(title)
        if is_back or self._counts[title] > 1:
            row.fault("title", f"Two tasks are called {quoted(row.text('title'))}. Add a column of task codes.")
            return None
        if title not in self._codes:
            self._last += 1
            self._codes[title] = str(self._last)
        return self._codes[title]


def _describe(task: IncomingTask, row: Row) -> None:
    if row.text("title") == task.title and row.blank("plan"):
        return
    for name, longest in (("title", MAX_TITLE), ("plan", 5000)):
        text = " ".join(row.text(name).split()) if name == "title" else row.text(name)
        if len(text) > longest:
            row.fault(name, f"This is longer than {longest:,} characters. Shorten it.")
        elif text and not getattr(task, name):
            setattr(task, name, text)
        elif text and getattr(task, name).casefold() != text.casefold() and not is_ditto(text):
            cure = "Give this row a code of its own" if row.blank("task") else "Correct the code"
            row.fault(
                name,
                f"Task {task.code} already has the {name} “{getattr(task, name)[:60]}”. {cure}, or make the two agree.",
            )


def name_experts(table: Table, lines: list[Line]) -> None:
    """A row with a code and no name is the analyst's, unless the user says that it continues the expert above."""
    _carry_names(lines, past_codes=False)
    if not (doubtful := _doubtful(table, lines)):
        return
    text = f"No expert is named in row{'s' * (len(doubtful) > 1)} {listed(doubtful)}. Whose judgement is it?"
    options = {
        "above": "That of the expert named above it",
        "analyst": "The analyst's own, which overrides the panel's",
    }
    if table.source.ask("unnamed_rows", text, options) != "analyst":
        _carry_names(lines, past_codes=True)


def _carry_names(lines: list[Line], past_codes: bool) -> None:
    name, name_in = "", cache(lambda text: None if is_ditto_mark(text) else " ".join(text.split()))
    for line in lines:
        # A broken cell has no text, yet is not blank.
        if not line.row.blank("expert") and (given := name_in(line.row.text("expert"))) is not None:
            name = given
            if len(name) > 200:
                line.row.fault("expert", "The name is longer than 200 characters. Shorten it.")
        elif line.has_own_code and line.row.blank("expert") and not past_codes:
            name = ""
        line.expert = name


def _doubtful(table: Table, lines: list[Line]) -> list[int]:
    """The unnamed rows that would fit as the next row of the expert above."""
    names_every_row = any(
        one.is_named and other.is_named and one.expert == other.expert and not other.row.merged_from_above("expert")
        for one, other in pairwise(lines)
        if one.key == other.key
    )
    if names_every_row or not (named := [line for line in lines if line.is_named]):
        return []
    tasks_of, first_lines = defaultdict(set), dict[str | None, Line]()
    for line in lines:
        tasks_of[line.expert].add(line.key)
        first_lines.setdefault(line.key, line)
    if is_an_export(table) and not any(first_lines[line.key].expert for line in named):
        return []
    found, above, last, goes_by_task = [], list[Line](), lines[0], False
    for name, group in groupby(lines, lambda line: line.expert):
        run = list(group)
        if name:
            # Experts who follow one another on one task show that the sheet goes task by task.
            goes_by_task, above = bool(above) and last is above[-1] and last.key == run[0].key, run
            last = run[-1]
            continue
        last = run[-1]
        for line in (each for each in run if above and each.is_judged and not each.texts("recorded_hep")):
            own = [each for each in above if each.key == line.key]
            if _continues(line, own) if own else len(tasks_of[above[0].expert]) == 1 and not goes_by_task:
                found.append(line)
    # A lone type, with nothing like an expert's conditions, is how an analyst fills in a task of their own.
    return [] if len(found) == 1 and not found[0].texts("epc") else [line.row.number for line in found]


def _continues(line: Line, earlier: list[Line]) -> bool:
    types, epcs = ({text for each in earlier for text in each.texts(role)} for role in ("gtt", "epc"))
    return bool(line.texts("epc") - epcs) and not (line.texts("epc") & epcs or (types and line.texts("gtt") - types))
