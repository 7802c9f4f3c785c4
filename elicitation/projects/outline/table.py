"""An outline in a table, whose cells go straight to tasks."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from elicitation.formatting import listed
from elicitation.projects import codes
from elicitation.tables import Row, Source, Table, read_table
from elicitation.tables.faults import quoted
from elicitation.tables.word_table import WordSheet

from .columns import COLUMNS, are_codes, assign, code_in, recognise
from .lines import Line, Outline
from .marks import marks_of
from .nesting import Nesting
from .plans import plan_in
from .text import IN_DOUBT, Entry, one_line, read_entries


def read_rows(source: Source) -> Outline:
    table = read_table(source, COLUMNS, recognise=recognise, assign=assign)
    levels = table.grid.having("level")
    in_figures = bool(levels) and all(are_codes(each.cells.values()) for each in levels)
    positions = [each.at for each in levels]
    if "task" in table.columns or in_figures:
        outline = _coded(table, positions, in_figures)
    else:
        outline = read_entries(_levelled(table, positions) if levels else _titled(table))
        if len(outline.lines) > 1 and not any(line.indent or line.typed_code for line in outline.lines):
            outline.notes.append("No column gives codes or levels, so every task is at the top level.")
        for row in table.rows:
            if not row.blank("parent"):
                row.fault("parent", "A parent is named, but no column gives the tasks' codes. Add one, or ignore this.")
    table.raise_faults()
    worded = table.grid.having("title", "level")
    if joined := sorted({row for each in worded for row, text in each.texts.items() if "\n" in text}):
        outline.notes.append(f"Check the titles from cells of several lines, in rows: {listed(joined)}.")
    outline.notes += table.remarks
    return outline


def _coded(table: Table, levels: Sequence[int], in_figures: bool) -> Outline:
    outline = Outline()
    seen: dict[tuple[str, str], Line] = {}  # by key and title; a worksheet repeats both on each condition's row
    column, path = table.grid.first("task"), list[str]()
    marks: dict[Line, str] = {}
    for row in table.rows:
        where, cells = f"row {row.number}", [row.part({"level": at}).text("level") for at in levels]
        words = [] if in_figures else list(filter(None, cells))
        title, plans = _title_and_plans(words.pop() if words else row.text("title"))
        plan = _own_plan(row)
        if label := plan_in(f"{one_line(row.text('task')).rstrip(':.')}: {title}"):
            outline.add_plan(where, *label)
            continue
        code = _code(row, column.chosen) if column else _code_of_levels(row, cells, path)
        is_letter = bool(code and code.isalpha() and code.islower())
        key = (codes.key(code or ""), title)
        if code and len(words) == len(ancestors := codes.ancestors(code)):
            for above, text in zip(ancestors, map(one_line, words), strict=True):
                if (codes.key(above), text) not in seen:
                    outline.add(seen.setdefault((codes.key(above), text), Line(where, 0, above, text)))
        elif words and code:
            row.fault("task", f"The code {code} does not fit the {len(words) + 1} levels that the row fills.")
        line = seen.get(key) if code and not is_letter else None
        is_continued = not title or row.merged_from_above("title")
        if line is None and outline.lines and is_continued and code in (None, outline.lines[-1].typed_code):
            line = outline.lines[-1]
        if line is None and (code or title):
            line = seen[key] = Line(where, 0, code, title)
            outline.add(line)
            marks[line] = row.text("task")
        if line and plan and plan not in line.plan.split("\n"):
            line.plan = f"{line.plan}\n{plan}".strip()
        for each in plans:
            outline.add_plan(where, *each)
        for text in filter(None, map(one_line, row.text("subtasks").splitlines())):
            first, _, rest = text.partition(" ")
            outline.add(Line(where, 0, own, rest) if (own := code_in(first)) else Line(where, 0, None, text))
        _check_place(row, None if is_letter else code)
    _nest_letters(outline.lines, marks)
    _place_uncoded(outline.lines)
    if untitled := [f"{line.typed_code} in {line.where}" for line in outline.lines if not line.title and not line.mark]:
        outline.notes.append(f"Kept without a title: {listed(untitled)}.")
    return outline


def _code(row: Row, words_will_do: bool) -> str | None:
    text = row.code("task")
    if not text or not text.strip("-•"):
        return None
    if not (code := code_in(text) or (text if words_will_do and text.isalpha() else None)):
        row.fault("task", f"{quoted(text)} is not a task code. Write numbers joined by dots or hyphens, like 1.2.")
    return code


def _code_of_levels(row: Row, cells: Sequence[str], path: list[str]) -> str | None:
    """From a number for each level, of which those that stay the same may be left blank."""
    for depth, text in enumerate(cells):
        if text and not (code := code_in(text)):
            row.fault(None, f"{quoted(text)} is not a task code.")
        elif text and code:
            path[:] = codes.segments(code) if codes.parent(code) else [*path[:depth], code]
    return ".".join(path) if any(cells) else None


def _check_place(row: Row, code: str | None) -> None:
    """The code alone places a task, so a column that says otherwise must not pass unseen."""
    parent, depth = row.code("parent"), row.whole_number_in("depth", 0, codes.MAX_DEPTH)
    if code is None:
        return
    segments = codes.segments(code.removesuffix(".0"))
    if parent and codes.key(code_in(parent) or parent).removesuffix(".0") != (
        codes.key(".".join(segments[:-1])) or "0"
    ):
        row.fault("parent", f"The code {code} does not put it under {parent}. Correct one, or ignore this column.")
    if depth is not None and abs(depth - len(segments)) > 1:
        row.fault("depth", f"The code {code} is not at level {depth}. Correct one, or ignore either column.")


def _nest_letters(lines: Sequence[Line], typed: dict[Line, str]) -> None:
    """Among numbers, “a” and “ii” count within the task above."""
    if not any(line.typed_code and not line.typed_code[0].islower() for line in lines):
        return
    nesting = Nesting()
    letters = [line.typed_code if (line.typed_code or "").isalpha() else "" for line in lines]
    marks = marks_of([f"{each})\tx" if each and each.islower() else "" for each in letters])
    for line, (mark, following) in zip(lines, pairwise([*marks, None]), strict=True):
        if mark:
            line.typed_code, line.mark = str(nesting.counted(mark, following)), typed[line]
            line.indent, line.problem = nesting.depth, IN_DOUBT if nesting.in_doubt else ""
        else:
            nesting.plain()


def _place_uncoded(lines: Sequence[Line]) -> None:
    """Beside the row above, unless the row below shows that a parent or a first child is missing."""
    known = {codes.key(line.typed_code) for line in lines if line.typed_code and not line.indent}
    before = ""
    for line, following in zip(lines, [*lines[1:], None], strict=False):
        if line.typed_code is None:
            line.problem = "has no code"
            parent = codes.parent(following.typed_code or "") if following else None
            if parent and known.isdisjoint((codes.key(parent), f"{codes.key(parent)}.0")):
                line.typed_code = parent
                known.add(codes.key(parent))
            else:
                line.under = before if parent and codes.key(parent) == codes.key(before) else codes.parent(before)
        if not line.indent:
            before = line.typed_code or before


def _levelled(table: Table, levels: Sequence[int]) -> Iterator[Entry]:
    path: dict[int, str] = {}
    for row in table.rows:
        parts = [row.part({"level": at}) for at in levels]
        cells = [(depth, text) for depth, part in enumerate(parts) if (text := part.text("level"))]
        if not cells:
            yield from _plan_alone(row)
        for depth, text in cells:
            is_last = depth == cells[-1][0]
            if path.get(depth) == text and (not is_last or parts[depth].merged_from_above("level")):
                continue  # a parent, repeated beside each of its children
            path = {above: each for above, each in path.items() if above < depth} | {depth: text}
            yield from _entries(table, row, levels[depth], depth, text, _own_plan(row) if is_last else "")


def _titled(table: Table) -> Iterator[Entry]:
    at = table.grid.having("title")[0].at
    for row in table.rows:
        depth = row.whole_number_in("depth", 0, codes.MAX_DEPTH)
        if row.blank("title") or row.merged_from_above("title"):
            yield from _plan_alone(row)
            continue
        if "depth" in table.columns and row.blank("depth") and not plan_in(one_line(row.text("title"))):
            row.fault("depth", "The level is missing. Type it.")
        yield from _entries(table, row, at, depth or 0, row.text("title"), _own_plan(row))


def _entries(table: Table, row: Row, at: int, depth: int, text: str, plan: str) -> Iterator[Entry]:
    sheet, where = table.grid.header.sheet, f"row {row.number}"
    paragraphs = sheet.lists.get((row.number, at)) if isinstance(sheet, WordSheet) else None
    for number, paragraph in paragraphs or [(None, text)]:
        title, plans = _title_and_plans(paragraph)
        if title:
            label, level = (f"{number.label}\t", number.level) if number else ("", 0)
            yield Entry(where, (depth + level) * codes.MAX_DEPTH, label + title, plan)
            plan = ""
        yield from (Entry(where, 0, f"Plan {code or ''}: {each}") for code, each in plans)


def _plan_alone(row: Row) -> Iterator[Entry]:
    if not row.merged_from_above("plan") and (text := one_line(row.text("plan"))):
        yield Entry(f"row {row.number}", 0, text if plan_in(text) else f"Plan: {text}")


def _own_plan(row: Row) -> str:
    """A plan that is merged down beside its steps is the first row's alone."""
    text = "" if row.merged_from_above("plan") else row.text("plan")
    found = plan_in(one_line(text))
    return found[1] if found and found[0] in (None, code_in(row.text("task"))) else text


def _title_and_plans(text: str) -> tuple[str, list[tuple[str | None, str]]]:
    lines = list(map(one_line, text.split("\n")))
    plans = list(map(plan_in, lines))
    return " ".join(line for line, plan in zip(lines, plans, strict=True) if line and not plan), list(
        filter(None, plans)
    )
