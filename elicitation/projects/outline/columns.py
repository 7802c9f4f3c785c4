"""The columns of an outline table, known by their headings and by what they hold."""

import re
from collections import Counter
from collections.abc import Collection

from elicitation.projects import codes
from elicitation.tables import IGNORE, Column, Fault, FileColumn, Grid, TableError, normalise_code
from elicitation.tables.cells import Cell, Kind

CODE_HEADINGS = (
    "task no",
    "task number",
    "task id",
    "task code",
    "task #",
    "task ref",
    "code",
    "subtask",
    "step",
    "step no",
    "hta",
    "id",
    "no",
)
TITLE_HEADINGS = ("description", "task description", "task title", "task name", "name", "activity")

_MORE_CODES = ("ref", "number", "nr", "#", "item", "hta no", "hta ref", "step number", "task step", "wbs", "s/n")
_MORE_TITLES = ("step description", "operation", "action")
COLUMNS = (
    Column("task", CODE_HEADINGS + _MORE_CODES, required=True, or_else=("title", "level"), label="Task's code"),
    Column("title", TITLE_HEADINGS + _MORE_TITLES, label="Task's title"),
    Column("plan", ("plans", "task plan", "hta plan"), dash_is_blank=True, moves_figures=False),
    Column("level", label="One level of the tree", repeats=True, dash_is_blank=True),
    Column("subtasks", ("substeps",), label="Subtasks, a line each with its code", dash_is_blank=True),
    Column("depth", ("indent", "outline level", "hta level"), label="Level, as a number"),
    Column("parent", ("parent id", "parent task", "parent code"), label="Parent's code", dash_is_blank=True),
)
_LEVEL = re.compile(r"(?:task |hta )?(?:level|lvl|l|tier) ?\d\d?(?: (?:task|title|name|description))?", re.I)
_COMMAS = re.compile(r"\d+(?:,\d+)+")


def recognise(heading: str) -> str | None:
    return "level" if _LEVEL.fullmatch(heading) else None


def code_in(text: str) -> str | None:
    """A spreadsheet in much of the world writes the code 1.1 as 1,1."""
    text = normalise_code(text).strip("()")
    try:
        code = codes.cleaned(text.replace(",", ".") if _COMMAS.fullmatch(text) else text)
    except ValueError:
        return None
    is_word = not any(map(str.isdigit, code)) and len(code) > 2 and not code.isupper() and code.strip("ivx")
    return None if is_word else code


def are_codes(cells: Collection[Cell]) -> bool:
    """Most of them. Dates and 1.10E+00 count, so that a code which became one is named."""
    coded = (cell.kind is Kind.DATE or "E+0" in cell.text.upper() or bool(code_in(cell.text)) for cell in cells)
    return 2 * sum(coded) > len(cells)


def assign(grid: Grid) -> None:
    _keep_a_first_row_of_data(grid)
    for column in grid.having("task", "title", "level"):
        if not column.cells and len(grid.having(column.role)) > 1:
            column.guess(IGNORE)
    levels = grid.having("level")
    if len(levels) == 1 and are_codes(levels[0].cells.values()):
        levels[0].guess("task" if _has_levels(levels[0]) else "depth")
    for column in grid.having("subtasks"):
        starts = (line.split()[0] for text in column.texts.values() for line in text.splitlines() if line.strip())
        if not all(codes.parent(code_in(start) or "") for start in starts):
            column.guess(IGNORE)
    _settle_worded_tasks(grid)
    if not grid.having("task", "level"):
        coded = [each for each in grid.unknown if are_codes(each.cells.values())]
        for column in [each for each in coded if _has_levels(each) or each is grid.columns[0]][:1]:
            _guess(column, "task")
    if not grid.having("title", "level"):
        _find_titles(grid)
    _drop_serial_numbers(grid)
    if len(titles := grid.having("title")) > 1:
        # These headings came later, and must not unsettle a table that has one of the others.
        vague = [each for each in titles if each.heading.lower() in _MORE_TITLES]
        for column in vague[len(vague) == len(titles) :]:
            column.guess(IGNORE)
    if any(not are_codes(each.cells.values()) for each in grid.having("level")):
        for column in grid.having("title"):
            column.guess(IGNORE)


def _keep_a_first_row_of_data(grid: Grid) -> None:
    header, sheet = grid.header, grid.header.sheet
    if len(header.names) > 1 or grid.source.chosen("heading_row"):
        return
    top = sheet.rows[header.top]
    first = min(top)
    is_coded = bool(code_in(top[first].text)) and top[first].text[-1] in "0123456789." and first not in header.names
    is_lettered = any(text.startswith(f"{top[first].text}.") for text in grid.columns[0].texts.values())
    is_staircase = not header.names and all(len(cells) == 1 for cells in sheet.rows.values())
    if not (is_coded or is_lettered or is_staircase):
        return
    if len(widths := Counter(sheet.widths.values())) > 1:
        cause = "The row has more cells than the others. Put quotation marks round a cell that holds the separator."
        raise TableError(Fault(cause, row) for row, width in sheet.widths.items() if width > min(widths))
    grid.notes[:] = [note for note in grid.notes if not note.startswith(f"Row {header.top} is the header")]
    grid.notes.append("The table has no row of headings, so every row was read as a task.")
    grid.keep_rows(sorted(sheet.rows))


def _settle_worded_tasks(grid: Grid) -> None:
    """Under “Task” or “Step” may stand the words and not the code."""
    worded = [each for each in grid.having("task") if each.cells and not are_codes(each.cells.values())]
    worded = [each for each in worded if not each.chosen]
    has_titles, has_other_codes = bool(grid.having("title")), len(grid.having("task")) > len(worded)
    if len(worded) > 1 or (worded and grid.having("level")):
        for column in worded:
            column.guess("level")
    elif worded and has_titles and not has_other_codes and not any(" " in text for text in worded[0].texts.values()):
        worded[0].ask("It holds single words, which could be codes or titles.", ("title", "task"))
    elif worded and not any(each.chosen for each in grid.having("title")):
        for column in grid.having("title"):
            column.guess(IGNORE)
        worded[0].guess("title")
    elif worded:
        worded[0].guess(IGNORE)


def _find_titles(grid: Grid) -> None:
    worded = [each for each in grid.unknown if each.texts and not are_codes(each.cells.values())]
    if len(worded) > 1 and all(sum(row in each.texts for each in worded) <= 1 for row in grid.body):
        for column in worded:  # a staircase
            _guess(column, "level")
    elif len(worded) == 1:
        _guess(worded[0], "title")
    else:
        for column in worded[:1]:
            column.ask("No heading says which column has the titles. Is it this one?", ("title", IGNORE))


def _drop_serial_numbers(grid: Grid) -> None:
    """Beside a column that gives the tree, 1, 2, 3 only counts the rows."""
    coded = grid.having("task")
    if grid.having("level", "depth") or any(map(_has_levels, coded)):
        for column in coded:
            if list(column.texts.values()) == [str(count) for count in range(1, len(grid.body) + 1)]:
                column.guess(IGNORE)
    if len(coded := grid.having("task")) > 1:
        vague = [each for each in coded if each.heading.lower().rstrip(".") in _MORE_CODES]
        if len(coded) - len(vague) == 1 and not any(map(_has_levels, vague)):
            for column in vague:
                column.guess(IGNORE)


def _has_levels(column: FileColumn) -> bool:
    return any(codes.parent(code_in(text) or "") for text in column.texts.values())


def _guess(column: FileColumn, role: str) -> None:
    column.guess(role)
    column.grid.notes.append(f"By what it holds, column {column.letter} was read as “{column.grid.roles[role]}”.")
