"""Reads a .docx: each table as a sheet, and the paragraphs outside them."""

import zipfile
from dataclasses import dataclass, field

from . import limits
from .cells import Cell, Kind
from .characters import tidy
from .rich_text import PLAIN, Reading, read_runs
from .sheets import Budget
from .word_numbering import Number, Numbering
from .word_styles import Styles
from .word_table import TableReader, WordSheet
from .word_text import Draft, TextReader
from .word_xml import linked_parts, stream
from .xml_stream import Attributes

_BODY_TEXT = 9  # the outline level of all that is no heading
_TEXT_BOX = "A text box in a cell was read as part of that cell."


@dataclass(frozen=True, slots=True)
class Paragraph:
    reading: Reading
    number: Number | None = None
    heading: int | None = None  # its level, from 0
    indent: int = 0  # in twentieths of a point
    in_contents: bool = False  # of a table of contents or an index
    in_text_box: bool = False
    leading_space: int = 0  # typed before its text, counting a tab as four

    @property
    def text(self) -> str:
        return self.reading.cell.text


@dataclass
class Document:
    tables: list[WordSheet] = field(default_factory=list)
    paragraphs: list[Paragraph] = field(default_factory=list)  # those with text
    notes: list[str] = field(default_factory=list)  # on the paragraphs; each table has its own


def read_docx(archive: zipfile.ZipFile, main: str) -> Document:
    parts = linked_parts(archive, main)
    styles = Styles(archive, parts.get("styles"))
    return _BodyReader(styles, Numbering(archive, parts.get("numbering"), styles)).read(archive, main)


class _BodyReader:
    def __init__(self, styles: Styles, numbering: Numbering) -> None:
        self._styles, self._numbering = styles, numbering
        self._text = TextReader(styles)
        self._document, self._budget, self._paragraph_budget = Document(), Budget(), Budget()
        self._remarks: dict[str, None] = {}
        self._tables: list[TableReader] = []
        self._drafts = [Draft()]  # a text box opens paragraphs inside another; the first takes what is outside any
        self._unfinished: Draft | None = None
        self._prose: list[str] = []  # since the last table
        self._last_table: WordSheet | None = None

    def read(self, archive: zipfile.ZipFile, main: str) -> Document:
        stream(archive, main, self._start, self._end, self._characters, skip=("rt", "sectPr", "sdtEndPr"))
        if self._text.in_instruction:
            raise ValueError("a field never ends, and has swallowed the text after it")
        self._document.notes += self._remarks | self._drafts[0].remarks
        return self._document

    def _start(self, path: list[str], attributes: Attributes) -> None:
        name = path[-1]
        if name == "p":
            self._paragraph_budget.spend(1)
            self._drafts.append(Draft())
        elif name == "tbl":
            self._flush(path)
            tables = self._document.tables
            if len(tables) == limits.MAX_SHEETS:
                raise limits.over(f"{limits.MAX_SHEETS} tables")
            tables.append(WordSheet(f"Table {len(tables) + 1}", budget=self._budget, is_nested=bool(self._tables)))
            if not self._tables:
                self._last_table, tables[-1].prose, self._prose = tables[-1], self._prose, []
            self._tables.append(TableReader(tables[-1]))
        elif not (self._tables and self._tables[-1].start(path, attributes)):
            self._text.start(self._drafts[-1], path, attributes)

    def _characters(self, path: list[str], characters: str) -> None:
        self._text.text(self._drafts[-1], path[-1], characters)

    def _end(self, path: list[str]) -> None:
        name = path[-1]
        if name in ("tc", "txbxContent", "body"):
            self._flush(path)
        if name == "p":
            self._end_paragraph(self._drafts.pop(), path)
        elif name == "tbl":
            table = self._tables.pop()
            table.finish()
            if self._tables:
                self._tables[-1].add_table(table)
        elif not (self._tables and self._tables[-1].end(path)):
            self._text.end(self._drafts[-1], name)

    def _end_paragraph(self, draft: Draft, path: list[str]) -> None:
        if earlier := self._unfinished:
            self._unfinished = None
            draft.remarks = earlier.remarks | draft.remarks
            if earlier.length > limits.MAX_CELL_LENGTH:
                draft.runs, draft.length = [], 0
            earlier.runs += draft.runs
            draft.runs, draft.length = earlier.runs, earlier.length + draft.length
        mark_hidden = self._styles.look(draft.place.get("style", ""), draft.mark).get("vanish")
        if draft.mark_deleted or (mark_hidden and not draft.runs):
            self._unfinished = draft  # without its ¶ it runs on into the next, and takes no number
        else:
            self._add(draft, path, counted=True)

    def _flush(self, path: list[str]) -> None:
        if draft := self._unfinished:
            self._unfinished = None
            self._add(draft, path, counted=bool(draft.runs))

    def _add(self, draft: Draft, path: list[str], counted: bool) -> None:
        table = self._tables[-1] if self._tables else None
        in_text_box = "txbxContent" in path
        shown = counted and all(each.is_shown for each in self._tables)
        number = self._numbering.next(draft.place, in_text_box) if shown else None
        if table:
            table.remarks |= draft.remarks
            if draft.runs and "txbxContent" in path[path.index("tbl") :]:
                table.remarks[_TEXT_BOX] = None
            table.add(draft.runs, number)
            return
        self._remarks |= draft.remarks
        reading = read_runs(draft.runs, PLAIN)
        if reading.cell.kind is Kind.BROKEN:  # its text is a message for a table's cell
            reading = Reading(Cell(tidy("".join(run.text for run in draft.runs))))
        if reading.cell.text and not reading.cell.struck:
            self._prose.append(reading.cell.text)
            if self._last_table:
                self._last_table.prose.append(reading.cell.text)
        if reading.cell.text:
            style = self._styles[draft.place.get("style", "")]
            place, typed = style.place | draft.place, "".join(run.text for run in draft.runs)
            level = place.get("outline_level", _BODY_TEXT)
            self._document.paragraphs.append(
                Paragraph(
                    reading,
                    number,
                    heading=level if level in range(_BODY_TEXT) else None,
                    indent=number.indent if number and number.indent is not None else place.get("indent", 0),
                    in_contents=draft.in_contents or style.name.startswith(("toc ", "table of figures")),
                    in_text_box=in_text_box,
                    leading_space=len(typed[: len(typed) - len(typed.lstrip())].expandtabs(4)),
                )
            )
