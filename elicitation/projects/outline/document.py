"""An outline in the headings and lists of a Word document."""

import re
from collections.abc import Sequence
from dataclasses import replace

from elicitation.formatting import listed
from elicitation.projects import codes
from elicitation.tables import Source
from elicitation.tables.faults import quoted
from elicitation.tables.unseen import LEAVE_OR_READ
from elicitation.tables.word import Document, Paragraph

from .coding import set_goal_aside
from .lines import Line, Outline
from .marks import Mark, bullet_of, marks_of
from .nesting import Nesting
from .plans import plan_in
from .text import Entry, one_line, read_entries
from .word_lists import Depths, code_of

BOTH, HEADINGS, LISTS, PARAGRAPHS = "headings and lists", "headings", "lists", "paragraphs"
_BEFORE_A_CODE = re.compile(r"\n(?=\d+(?:[.-]\d+)+\.?\s+[A-Z])")
_TWIPS_A_SPACE = 90


def parts_of(document: Document) -> dict[str, str]:
    """What could be read, in words, the likeliest first."""
    body = [each for each in document.paragraphs if not each.in_contents and not each.in_text_box]
    headings = [each for each in body if each.heading is not None]
    items = [each for each in body if each.heading is None and each.number]
    typed = _typed_marks(body)
    has_items = bool(items) or any(mark for each, mark in zip(body, typed, strict=True) if each.heading is None)
    parts = {}
    if headings and has_items:
        parts = {BOTH: "The headings, with the lists under them", LISTS: "The lists", HEADINGS: "The headings"}
        if _lists_stand_alone(body, typed):
            parts = {LISTS: parts[LISTS]} | parts
    elif headings or items or any(mark and mark.code for mark in typed):
        parts = {HEADINGS: "The headings"} if headings else {LISTS: "The lists"}
    return parts | ({PARAGRAPHS: "Every paragraph, as a line of text"} if body else {})


def has_outline(document: Document) -> bool:
    body = [each for each in document.paragraphs if not each.in_contents]
    return any(each.heading is not None or each.number for each in body) or any(_typed_marks(body))


def read_paragraphs(document: Document, part: str, source: Source) -> Outline:
    body = [line for each in document.paragraphs if not each.in_contents for line in _split_at_codes(each)]
    if part == PARAGRAPHS:
        kept, notes = _without_struck(body, source)
        outline = read_entries(entry for each in kept for entry in _entries(each))
    else:
        outline, kept, notes = _structured(body, part, source)
    if any(each.in_contents for each in document.paragraphs):
        notes.append("The table of contents was left out.")
    if struck := [quoted(each.reading.struck_out) for each in kept if each.reading.struck_out]:
        notes.append(f"Left out struck-through text: {listed(struck)}.")
    if raised := [f"{quoted(each.reading.marks)} in {quoted(each.text)}" for each in kept if each.reading.marks]:
        notes.append(f"Left out superscripts, taken as footnote marks: {listed(raised)}.")
    outline.notes += notes + document.notes
    return outline


def _split_at_codes(paragraph: Paragraph) -> list[Paragraph]:
    """A line break before a typed code starts another task."""
    pieces, reading = _BEFORE_A_CODE.split(paragraph.text), paragraph.reading
    first, *more = (reading._replace(cell=reading.cell._replace(text=text)) for text in pieces)
    return [replace(paragraph, reading=first), *(replace(paragraph, reading=each, number=None) for each in more)]


def _structured(body: list[Paragraph], part: str, source: Source) -> tuple[Outline, list[Paragraph], list[str]]:
    marks = {id(each): mark for each, mark in zip(body, _typed_marks(body), strict=True)}
    left_out: dict[str, list[str]] = {}
    wanted = []
    for each in body:
        is_item = each.number or marks[id(each)] or bullet_of(each.text)[0]
        kind = "text boxes" if each.in_text_box else HEADINGS if each.heading is not None else LISTS if is_item else ""
        if (kind in (HEADINGS, LISTS) and part in (BOTH, kind)) or plan_in(one_line(each.text)):
            wanted.append(each)
        else:
            left_out.setdefault(kind or "body text", []).append(quoted(each.text))
    kept, notes = _without_struck(wanted, source)
    notes += [f"Left out {kind}: {listed(texts, 5)}." for kind, texts in left_out.items()]

    outline, depths, nesting = Outline(), Depths(), Nesting()
    first_is_heading = False
    for each in kept:
        first_is_heading = first_is_heading if outline.lines else each.heading is not None
        _add(outline, each, marks[id(each)], depths, nesting)
    lines = outline.lines
    if first_is_heading and len(lines) > 1 and not lines[0].typed_code and all(line.indent for line in lines[1:]):
        set_goal_aside(outline)
    return outline, kept, notes


def _add(outline: Outline, paragraph: Paragraph, mark: Mark | None, depths: Depths, nesting: Nesting) -> None:
    where, number = f"the paragraph {quoted(paragraph.text)}", paragraph.number
    bullet, text = bullet_of(paragraph.text)
    first, *more = map(one_line, (mark.rest if mark else text).split("\n"))
    if plan := plan_in(one_line(text)):
        outline.add_plan(where, *plan)
        return
    if bullet:
        nesting.bullet(bullet)
    elif mark and not mark.code:
        nesting.counted(mark, None)
    else:
        nesting.plain()
    # Typed marks come with no level, so a full code stands for one, and bullets and letters go under it.
    typed_depth = len(codes.ancestors((mark and mark.code) or "")) + codes.MAX_DEPTH * nesting.depth
    indent = paragraph.indent + paragraph.leading_space * _TWIPS_A_SPACE + typed_depth
    depth = depths.of(paragraph.heading, number, indent)
    code = mark.code if mark else code_of(number, depth) if number else None
    shown = mark.shown if mark else number.label if number and code else ""
    plans = [found for each in more if (found := plan_in(each))]
    title = " ".join([first, *(each for each in more if not plan_in(each))])
    outline.add(Line(where, depth, code, title, mark=shown))
    for plan in plans:
        outline.add_plan(where, *plan)


def _typed_marks(paragraphs: Sequence[Paragraph]) -> list[Mark | None]:
    """The numbers that were typed. In body text, “2.5 bar is the limit” has none."""
    marks = marks_of([each.text for each in paragraphs])
    known: set[str | None] = set()
    for at, (each, mark) in enumerate(zip(paragraphs, marks, strict=True)):
        if each.number and (code := code_of(each.number, 0)):
            known.add(codes.key(code))
            marks[at] = None
        elif mark and mark.code:
            key = codes.key(mark.code)
            following = next((codes.key(m.code) for m in marks[at + 1 : at + 4] if m and m.code), "")
            has_kin = codes.parent(key) in known or codes.parent(following) == key or _before(key) in known
            if mark.certain or mark.readings or each.heading is not None or (has_kin and not mark.rest[0].islower()):
                known.add(key)
            else:
                marks[at] = None
        elif mark and not (mark.certain or mark.shown.islower()):
            marks[at] = None
    return marks


def _before(key: str) -> str:
    stem, dot, last = key.rpartition(".")
    return f"{stem}{dot}{int(last) - 1}" if last.isdecimal() and len(last) < 9 else ""


def _lists_stand_alone(body: Sequence[Paragraph], typed: Sequence[Mark | None]) -> bool:
    """Full codes that never repeat need no headings, which have no numbers and would only displace them."""
    found = []
    for each, mark in zip(body, typed, strict=True):
        code = mark.code if mark else each.number and code_of(each.number, 0)
        if code and each.heading is not None:
            return False
        if code and (codes.parent(code) or not (each.number and each.number.level)):
            found.append(code)
    return len(set(found)) == len(found) and any(map(codes.parent, found))


def _without_struck(paragraphs: list[Paragraph], source: Source) -> tuple[list[Paragraph], list[str]]:
    struck = listed(quoted(each.text) for each in paragraphs if each.reading.cell.struck)
    if not struck or source.ask("struck", f"Text is struck through: {struck}.", LEAVE_OR_READ) == "read":
        return paragraphs, []
    return [each for each in paragraphs if not each.reading.cell.struck], [
        f"Left out what is struck through: {struck}."
    ]


def _entries(paragraph: Paragraph) -> list[Entry]:
    label = f"{paragraph.number.label}\t" if paragraph.number else ""
    indent = max(0, paragraph.indent) // _TWIPS_A_SPACE + paragraph.leading_space
    texts = (label + paragraph.text).split("\n")
    return [Entry(f"the paragraph {quoted(text)}", indent, text.strip()) for text in texts]
