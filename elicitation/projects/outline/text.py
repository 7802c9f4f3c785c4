"""An outline in text: one task a line, placed by its code, its mark or its indentation."""

import re
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from elicitation.projects import codes
from elicitation.tables import tidy

from .lines import Line, Outline
from .marks import Mark, bullet_of, marks_of
from .nesting import Nesting
from .plans import plan_in

_INVISIBLE = re.compile("[\ufeff\u200b\x00]")
IN_DOUBT = "could belong to either of two levels"


class Entry(NamedTuple):
    where: str
    indent: int
    text: str
    plan: str = ""


def read_text(text: str) -> Outline:
    entries = []
    for number, raw in enumerate(_INVISIBLE.sub("", text).splitlines(), 1):
        if content := tidy(raw):
            indent = len(raw[: len(raw) - len(raw.lstrip())].expandtabs(4))
            entries.append(Entry(f"line {number}", indent, content))
    return read_entries(entries)


def one_line(text: str) -> str:
    return " ".join(tidy(text).split())


def read_entries(entries: Iterable[Entry]) -> Outline:
    outline = Outline()
    bullets, texts = [], []
    for entry in entries:
        bullet, text = bullet_of(entry.text)
        if plan := plan_in(one_line(text)):
            outline.add_plan(entry.where, *plan)
        elif any(character.isalnum() for character in text):
            outline.add(Line(entry.where, entry.indent, None, one_line(text), plan=entry.plan))
            bullets.append(bullet)
            texts.append(text)
    marks = marks_of(texts)
    bulleted = [at for at, bullet in enumerate(bullets) if bullet]
    bare = {at for at in bulleted if (mark := marks[at]) and mark.shown.isdecimal()}
    if 2 * sum(bool(marks[at]) for at in bulleted) <= len(bulleted):
        marks = [None if at in bare else mark for at, mark in enumerate(marks)]  # as in “• 2 fitters check”
    wrapped = _wrapped(outline.lines, marks)
    marks = [None if at in wrapped else mark for at, mark in enumerate(marks)]
    _nest(outline.lines, bullets, marks)
    for at in wrapped:
        outline.lines[at].problem = "may be the rest of the line above"
    is_numbered = _is_numbered(outline.lines, marks)
    for line, mark in zip(outline.lines, marks, strict=True):
        # Otherwise a leading number belongs to the title, as in "20 drums are loaded".
        if mark and (mark.code is None or mark.certain or is_numbered):
            line.typed_code, line.title = mark.code, one_line(mark.rest)
            line.mark = "" if mark.code else mark.shown
    return outline


def _wrapped(lines: list[Line], marks: list[Mark | None]) -> set[int]:
    """Lines such as “10 minutes before sampling”, hanging under a numbered one that starts with a capital."""
    return {
        at
        for at, (above, mark) in enumerate(pairwise(marks), 1)
        if above and above.code and above.rest[:1].isupper() and lines[at].indent > lines[at - 1].indent
        if mark and mark.shown.isdecimal() and mark.shown != "1" and not mark.certain and mark.rest[:1].islower()
    }


def _nest(lines: list[Line], bullets: list[str], marks: list[Mark | None]) -> None:
    """Adds to each line's indentation the depth that its mark gives, and takes out letters that are no marks."""
    has_full_codes = any(mark and mark.code and codes.parent(mark.code) for mark in marks)
    everywhere = {reading for mark in marks if mark for reading in mark.readings}
    by_indent: dict[int, Nesting] = {}
    for at, (line, bullet, mark) in enumerate(zip(lines, bullets, marks, strict=True)):
        by_indent = {indent: each for indent, each in by_indent.items() if indent <= line.indent}
        nesting = by_indent.setdefault(line.indent, Nesting())
        if mark and not (mark.code or mark.certain or line.indent or bullet or nesting.continued_by(mark)):
            # “E. coli is sampled” starts no list.
            starts = [kind for kind, count in mark.readings if count == 1]
            if not any((kind, 2) in everywhere or (kind.islower() and at) for kind in starts):
                mark = marks[at] = None
        if bullet:
            nesting.bullet(bullet)
        elif mark and mark.readings and not (has_full_codes and mark.code and mark.readings[0][0] != "(1)"):
            nesting.counted(mark, marks[at + 1] if at + 1 < len(marks) else None)
        else:
            nesting.plain()
        line.indent += nesting.depth
        line.problem = IN_DOUBT if nesting.in_doubt else ""


def _is_numbered(lines: list[Line], marks: list[Mark | None]) -> bool:
    coded = [bool(mark and mark.code) for mark in marks]
    lettered = sum(1 for mark in marks if mark and not mark.code)
    least = min((line.indent for line in lines), default=0)
    mostly = 2 * sum(coded) > len(lines) - lettered
    return mostly or all(has_code for line, has_code in zip(lines, coded, strict=True) if line.indent == least)
