"""Reads an OpenDocument spreadsheet."""

import re
import zipfile
from bisect import bisect_right

from . import limits
from .cells import UNCALCULATED, Cell, Kind, error_cell, number_cell, text_cell, truth_cell
from .characters import normalise_code, tidy
from .hidden_columns import WIDEST, HiddenColumns
from .ods_styles import Styles
from .rich_text import PLAIN, Dropped, Font, Reading, Run, read_runs
from .sheets import Budget, Sheet
from .xml_stream import Attributes, parse_part

_CELLS = ("table-cell", "covered-table-cell")
# Comments and drawings sit inside a cell and have paragraphs of their own.
_NOT_CONTENT = {"annotation", "frame", "custom-shape", "shapes", "g", "tracked-changes", "dde-links"}
_SHOWN = re.compile(r"(0\d+)?\d*(?:[.,](\d+))?")


def read_ods(archive: zipfile.ZipFile) -> list[Sheet]:
    styles = Styles()
    if "styles.xml" in archive.namelist():
        parse_part(archive, "styles.xml", styles.start)
    reader = _Reader(styles)
    parse_part(archive, "content.xml", reader.start, reader.end, reader.add)
    return reader.sheets


class _Reader:
    def __init__(self, styles: Styles) -> None:
        self.sheets: list[Sheet] = []
        self._budget = Budget()
        self._styles = styles
        self._dropped, self._hidden = Dropped(), HiddenColumns()
        # Where each stretch of like columns starts, and the font of its cells. The last stretch is endless.
        self._column_starts, self._column_fonts = [1], [PLAIN]
        self._row_style = ""
        self._spans: list[tuple[str, str]] = []  # the family and name of each style around the text
        self._styled: dict[int, list[tuple[str, str]]] = {}  # those of each part that has any
        self._skipping = 0
        self._row = self._column = self._repeats = 1
        self._row_hidden = self._in_paragraph = False
        self._attributes: Attributes = {}
        self._parts: list[str] = []
        self._merges: list[tuple[int, int, int, int]] = []

    def start(self, name: str, attributes: Attributes) -> None:
        if self._skipping or name in _NOT_CONTENT:
            self._skipping += 1
        elif name in _CELLS:
            self._attributes, self._parts, self._styled = attributes, [], {}
        elif name in ("p", "h"):
            self._in_paragraph = True
            self._spans = [("paragraph", attributes["text:style-name"])] if "text:style-name" in attributes else []
            self.add("\n" if self._parts else "")
        elif name == "span":
            self._spans = [*self._spans, ("text", attributes.get("text:style-name", ""))]
        elif name == "s":
            self.add(" " * min(int(attributes.get("text:c", 1)), 100))
        elif name in ("tab", "line-break"):
            self.add("\t" if name == "tab" else "\n")
        elif name == "table-row":
            self._column, self._repeats = 1, _count(attributes, "rows-repeated")
            self._row_hidden = attributes.get("table:visibility", "visible") != "visible"
            self._row_style = attributes.get("table:default-cell-style-name", "")
        elif name == "table-column":
            self._add_columns(attributes)
        elif name == "table":
            if len(self.sheets) == limits.MAX_SHEETS:
                raise limits.over(f"{limits.MAX_SHEETS} sheets")
            hidden = self._styles.hides("table", attributes.get("table:style-name", ""))
            self.sheets.append(Sheet(tidy(attributes.get("table:name", "")), hidden, self._budget))
            self._row, self._merges = 1, []
            self._dropped, self._hidden = Dropped(), HiddenColumns()
            self._column_starts, self._column_fonts = [1], [PLAIN]
        elif not self.sheets:
            self._styles.start(name, attributes)

    def add(self, text: str) -> None:
        if self._in_paragraph and not self._skipping:
            if self._spans:
                self._styled[len(self._parts)] = self._spans
            self._parts.append(text)

    def end(self, name: str) -> None:
        if self._skipping:
            self._skipping -= 1
        elif name in _CELLS:
            self._end_cell()
        elif name in ("p", "h"):
            self._in_paragraph = False
        elif name == "span":
            self._spans = self._spans[:-1]
        elif name == "table-row":
            self._row += self._repeats
        elif name == "table":
            for merge in self._merges:
                self.sheets[-1].merge(*merge)
            self.sheets[-1].hidden_columns = self._hidden.within(self.sheets[-1])
            self.sheets[-1].notes += self._dropped.notes()

    def _add_columns(self, attributes: Attributes) -> None:
        first, count = self._column_starts[-1], _count(attributes, "columns-repeated")
        if first > WIDEST:
            return
        no_width = self._styles.hides("table-column", attributes.get("table:style-name", ""))
        self._hidden.mark(
            first, first + count - 1, no_width or attributes.get("table:visibility", "visible") != "visible"
        )
        font = self._styles.font("table-cell", attributes.get("table:default-cell-style-name", ""), PLAIN)
        self._column_fonts.insert(-1, font)
        self._column_starts.append(first + count)

    def _end_cell(self) -> None:
        sheet, first = self.sheets[-1], self._column
        self._column += _count(self._attributes, "columns-repeated")
        cell = _cell(self._attributes, self._parts)
        if not cell.text or sheet.hidden:
            return  # a million repeated blanks are usual, and must cost nothing
        down, across = _count(self._attributes, "rows-spanned"), _count(self._attributes, "columns-spanned")
        style = self._attributes.get("table:style-name", self._row_style)
        own = self._styles.font("table-cell", style, PLAIN) if style else None
        readings: dict[Font, Reading] = {}
        for row in range(self._row, self._row + self._repeats):
            if self._row_hidden:
                sheet.hidden_rows.add(row)
            for column in range(first, self._column):
                font = own or self._column_fonts[bisect_right(self._column_starts, column) - 1]
                if font.struck or self._styled:
                    if font not in readings:
                        readings[font] = self._reading(cell, font)
                    self._dropped.add(row, column, readings[font])
                    sheet.put(row, column, readings[font].cell)
                else:
                    sheet.put(row, column, cell)
                if down > 1 or across > 1:
                    self._merges.append((row, column, row + down - 1, column + across - 1))

    def _reading(self, cell: Cell, cell_font: Font) -> Reading:
        runs = []
        for at, text in enumerate(self._parts):
            font = cell_font
            for family, name in self._styled.get(at, ()):
                font = self._styles.font(family, name, font)
            runs.append(Run(text, font))
        if all(run.font == cell_font for run in runs):
            return Reading(cell._replace(struck=cell_font.struck))
        reading = read_runs(runs, cell_font)
        if cell.kind is Kind.TEXT or reading.struck_out or reading.marks:
            return reading
        return Reading(cell._replace(struck=reading.cell.struck))  # the stored number has all its digits


def _count(attributes: Attributes, what: str) -> int:
    return max(1, int(attributes.get(f"table:number-{what}", 1)))


def _cell(attributes: Attributes, parts: list[str]) -> Cell:
    kind, shown = attributes.get("office:value-type"), "".join(parts)
    if attributes.get("calcext:value-type") == "error":
        return error_cell(shown)
    if kind in ("float", "percentage", "currency") and "office:value" in attributes:
        if (as_text := text_cell(shown)).kind is Kind.BROKEN and not shown.startswith("##"):
            return as_text  # older programs store an error as the number 0
        if kind == "float" and "%" in shown:
            return as_text  # a sign that is shown but does not scale the stored number
        zeros = _SHOWN.fullmatch(normalise_code(shown))
        digits, decimals = (len(zeros[1] or "0"), len(zeros[2] or "")) if zeros else (1, 0)
        return number_cell(float(attributes["office:value"]), decimals, digits, kind == "percentage")
    if kind in ("date", "time"):
        return Cell(tidy(attributes.get("office:date-value", shown)) or kind, Kind.DATE)
    if kind == "boolean":
        return truth_cell(attributes.get("office:boolean-value") == "true")
    # A formula that gave empty text has an empty paragraph; one never calculated has none.
    if "table:formula" in attributes and not parts and "office:string-value" not in attributes:
        return UNCALCULATED
    return text_cell(attributes.get("office:string-value") or shown)
