"""Decides whether an outline is lines of text, a table or a Word document, and has it read as that."""

import re
from collections.abc import Sequence

from elicitation.formatting import listed
from elicitation.tables import Question, Source, TableError
from elicitation.tables.columns import Vocabulary
from elicitation.tables.delimited import read_delimited
from elicitation.tables.faults import quoted
from elicitation.tables.formats import plain_text, read_document
from elicitation.tables.header import find_header
from elicitation.tables.limits import MAX_TITLE_ROWS
from elicitation.tables.sheets import Sheet
from elicitation.tables.source import COLUMN, PLACING
from elicitation.tables.word import Document
from elicitation.tables.word_table import WordSheet

from .coding import finish
from .columns import COLUMNS, are_codes, recognise
from .document import has_outline, parts_of, read_paragraphs
from .lines import Outline
from .marks import bullet_of, marks_of
from .table import read_rows
from .text import read_text

LINES = "lines"
_VOCABULARY = Vocabulary(COLUMNS, recognise)
# A code and then a separator, but not the decimal comma of “1,1 Close”; or a separator that pads the row.
_DELIMITED = re.compile(r'"?[A-Z]{0,3}[\d.,-]*[\dA-Z][a-z.]?"?(?:[;|]|,(?![\d ]))|[,;]|.*[,;]{2}$')


def read(given: Source | bytes | str, existing_codes: Sequence[str] = ()) -> Outline:
    source = Source.of(given)
    notes: list[str] = []
    if document := read_document(source.content, source.name):
        outline = _from_document(document, source)
    elif (text := plain_text(source.content, notes, source.chosen("code_page"))) is None:
        outline = read_rows(source)
    else:
        outline = _from_text(text, source, notes)
    source.require_answers()
    return finish(outline, existing_codes)


def read_lines(text: str) -> Outline:
    """Takes it for no table, and so asks nothing."""
    return finish(read_text(text), ())


def _from_text(text: str, source: Source, notes: list[str]) -> Outline:
    lines_instead = {LINES: "Lines of text, not a table"}
    is_chosen = any(name in PLACING or name.startswith(COLUMN) for name in source.choices)
    if source.chosen("sheet") == LINES:
        source.sheets = lines_instead
    elif is_chosen or _is_table(text):
        try:
            return read_rows(source)
        finally:
            source.sheets = lines_instead
    outline = read_text(text)
    outline.notes += notes
    return outline


def _is_table(text: str) -> bool:
    """By its top alone, so that a fault further down is named and does not make titles of raw rows."""
    lines = [line for line in text[:100_000].splitlines() if line.strip()][: MAX_TITLE_ROWS + 20]
    if 2 * sum(bool(_DELIMITED.match(line)) for line in lines) >= max(len(lines), 3):
        return True
    try:
        return _has_headings(read_delimited("\n".join(lines).replace('"', ""), _VOCABULARY))
    except TableError:
        return False


def _has_headings(sheet: Sheet) -> bool:
    header = find_header(sheet, _VOCABULARY)
    if header is None or len(header.headings) < 2:
        return False
    if len(header.names) > 1:
        return True
    # One known heading may be a task's title, as in “1 Action”, unless it heads a plain table.
    line = "\t".join(header.headings.values())
    is_worded = not (line[0].isdigit() or bullet_of(line)[0] or marks_of([line])[0])
    is_regular = _has_codes(sheet) or len(set(sheet.widths.values())) == 1
    return bool(header.names) and is_worded and header.top == min(sheet.rows) and is_regular


def _has_codes(sheet: Sheet) -> bool:
    rows = [cells for cells in sheet.rows.values() if len(cells) > 1]
    return 2 * len(rows) > len(sheet.rows) and are_codes([cells[min(cells)] for cells in rows[1:]])


def _could_hold_tasks(table: WordSheet) -> bool:
    header = find_header(table, _VOCABULARY)
    return bool(header and (header.complete or "level" in header.names.values() or table.lists)) or _has_codes(table)


def _from_document(document: Document, source: Source) -> Outline:
    parts, tables = parts_of(document), {each.name: each.name for each in document.tables if each.rows}
    likely = {each.name: each.name for each in document.tables if _could_hold_tasks(each)}
    options, wanted = parts | tables, source.chosen("sheet")
    source.sheets = options if len(options) > 1 else {}
    if not wanted and likely and has_outline(document):
        text = f"The document has both a table that could hold the tasks ({listed(likely)}) and headings or lists."
        source.put(Question(f"{text} Which should be read?", choice="sheet", options=tuple((likely | options).items())))
        source.require_answers()
    if not wanted and parts and (has_outline(document) or not tables):
        wanted = next(iter(parts))
    if wanted in parts:
        outline = read_paragraphs(document, wanted, source)
        skipped = f", and skipped {listed(map(quoted, tables))}" if tables else ""
        outline.notes.insert(0, f"Read the document's {wanted}{skipped}.")
        return outline
    if wanted and wanted not in (*tables, "*"):
        raise TableError(f"The document has no {quoted(wanted)}. Choose one of: {listed(options)}.")
    if not tables:
        return Outline()
    try:
        outline = read_rows(source)
    finally:
        source.sheets = options | source.sheets if len(options) > 1 else {}
    grid, has_lists = source.grid, any(each.lists for each in document.tables)
    if grid and has_lists and not isinstance(grid.header.sheet, WordSheet) and not grid.having("task"):
        raise TableError("Word numbers these tasks, which can be read only one table at a time and as it stands.")
    if parts:
        outline.notes.append("The text outside the tables was left out.")
    return outline
