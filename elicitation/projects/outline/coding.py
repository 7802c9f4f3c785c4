"""Gives each line of an outline its code in the tree."""

from collections.abc import Sequence

from django.core.exceptions import ValidationError

from elicitation.projects import codes, tree_merge

from . import plans
from .lines import Line, Outline, opening, too_many_tasks


def finish(outline: Outline, existing_codes: Sequence[str]) -> Outline:
    lines = outline.lines
    if len(lines) > 1 and lines[0].typed_code == "0" and not any(map(_is_under_zero, lines)):
        set_goal_aside(outline)
    _promote_headings(lines, existing_codes)
    if not lines:
        raise ValidationError({"text": "There is no task here. Write one task a line."})
    if len(lines) > codes.MAX_TASKS:
        raise too_many_tasks()
    _assign_codes(lines, existing_codes)
    plans.attach(outline)
    faults = []
    for line in lines:
        try:
            codes.cleaned(line.code)
        except ValueError as error:
            faults.append(f"{opening(line.where)}: {error}")
        if len(line.title) > tree_merge.MAX_TITLE:
            faults.append(f"{opening(line.where)} is longer than {tree_merge.MAX_TITLE} characters. Shorten it.")
    if faults:
        raise ValidationError({"text": faults})
    return outline


def set_goal_aside(outline: Outline) -> None:
    goal = outline.lines.pop(0)
    named = opening(goal.where) if "“" in goal.where else f"{opening(goal.where)}, “{goal.title}”,"
    nor_its_plan = " Nor is its plan." if goal.plan else ""
    outline.notes.append(f"{named} is the overall goal, so it is not added as a task.{nor_its_plan}")


def _is_under_zero(line: Line) -> bool:
    return codes.key(line.typed_code or "").startswith("0.")


def _promote_headings(lines: list[Line], existing_codes: Sequence[str]) -> None:
    typed = {codes.key(line.typed_code) for line in lines if line.typed_code}
    headings = codes.zero_headings(typed, set(map(codes.key, existing_codes)))
    for line in lines:
        if line.typed_code and codes.key(line.typed_code) in headings:
            line.typed_code = codes.parent(line.typed_code)


def _assign_codes(lines: list[Line], existing_codes: Sequence[str]) -> None:
    typed = [line.typed_code for line in lines if line.typed_code]
    separator = codes.separator_of([*typed, *existing_codes])
    reserved = {codes.key(code) for code in (*existing_codes, *(code for code in typed if codes.parent(code)))}
    reserved |= {codes.key(line.typed_code) for line in lines if line.typed_code and line.indent <= lines[0].indent}
    reserved |= {codes.key(above) for line in lines if line.indent == 0 for above in _typed_ancestors(line)}
    used: dict[str, Line] = {}
    last_under: dict[str | None, str] = {}
    open_lines: list[Line] = []
    for line in lines:
        while open_lines and open_lines[-1].indent >= line.indent:
            open_lines.pop()
        above = open_lines[-1].code if open_lines else line.under
        code = line.typed_code
        if code and open_lines and _counts_within(code, open_lines[-1]):
            code = codes.joined(above, codes.segments(code)[-1], separator)
        if code and codes.key(code) in used:
            line.problem = f"repeats {code} from {used[codes.key(code)].where}"
            above, code = above or _parent_by_neighbour(code, next(reversed(used.values())).code), None
        elif code and above and not codes.key(code).startswith(codes.key(above) + "."):
            line.problem, code = f"is numbered {code} but indented under {above}", None
        if not code:
            code = last_under.get(above, "0")
            while code == "0" or codes.key(code) in used or codes.key(code) in reserved:
                code = codes.joined(above, codes.segment_after([code]), separator)
        line.code = last_under[codes.parent(code)] = code
        used[codes.key(code)] = line
        open_lines.append(line)


def _typed_ancestors(line: Line) -> list[str]:
    return codes.ancestors(line.typed_code or "")


def _counts_within(code: str, above: Line) -> bool:
    """Each level of such a list counts from 1, or its numbers follow a parent that took another code."""
    parent = codes.parent(code)
    return not parent or codes.key(parent) == codes.key(above.typed_code or "") != codes.key(above.code)


def _parent_by_neighbour(code: str, previous_code: str) -> str | None:
    """In an outline with no indentation, a repeated code most likely continues the branch above it."""
    depth = len(codes.segments(code))
    line = [*codes.ancestors(previous_code), previous_code]
    return line[min(depth - 1, len(line)) - 1] if depth > 1 else None
