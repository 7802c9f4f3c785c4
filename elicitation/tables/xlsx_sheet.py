"""Reads the cells of one .xlsx sheet."""

import zipfile
from dataclasses import dataclass, field
from typing import NamedTuple

from openpyxl.utils.cell import column_index_from_string, range_boundaries

from .cells import BLANK, UNCALCULATED, Cell, Kind, error_cell, text_cell, truth_cell
from .characters import tidy
from .hidden_columns import WIDEST, HiddenColumns
from .number_formats import formatted_cell
from .rich_text import PLAIN, Dropped, Font, Reading, Run, read_runs
from .sheets import Sheet
from .xlsx_text import RichText, unescaped
from .xml_stream import Attributes, parse_part

_TRUE = ("1", "true")


class Style(NamedTuple):
    number_format: str = ""
    font: Font = PLAIN


_NO_STYLE = Style()


@dataclass(frozen=True)
class Workbook:
    strings: list[Cell | list[Run]]
    styles: list[Style]
    from_1904: bool
    never_calculated: bool  # written by a program that asks the next spreadsheet to calculate it
    readings: dict[tuple[int, Font], Reading] = field(default_factory=dict)  # of shared strings that have runs

    def style(self, number: str) -> Style:
        index = int(number)
        return self.styles[index] if index < len(self.styles) else _NO_STYLE


class SheetReader:
    def __init__(self, sheet: Sheet, workbook: Workbook) -> None:
        self._sheet, self._workbook = sheet, workbook
        self._inline, self._value = RichText(), ""
        self._dropped, self._hidden = Dropped(), HiddenColumns()
        self._row = self._column = 0
        self._attributes: Attributes = {}
        self._has_formula = self._has_value = self._in_value = self._row_struck = False

    def read(self, archive: zipfile.ZipFile, path: str) -> None:
        parse_part(archive, path, self._start, self._end, self._add)
        self._sheet.hidden_columns = self._hidden.within(self._sheet)
        self._sheet.notes += self._dropped.notes()

    def _start(self, name: str, attributes: Attributes) -> None:
        if name == "c":
            self._attributes, self._has_formula, self._has_value, self._value = attributes, False, False, ""
            letters = attributes.get("r", "").rstrip("0123456789")
            self._column = column_index_from_string(letters) if letters else self._column + 1
        elif name == "v":
            self._has_value = self._in_value = True
        elif name == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
            self._row_struck = "s" in attributes and self._workbook.style(attributes["s"]).font.struck
            if attributes.get("hidden") in _TRUE:
                self._sheet.budget.spend(1)
                self._sheet.hidden_rows.add(self._row)
        elif name == "f":
            self._has_formula = True
        elif name == "mergeCell":  # these follow all the cells
            left, top, right, bottom = range_boundaries(attributes["ref"])
            if left and top and right and bottom:
                self._sheet.merge(top, left, bottom, right)
        elif name == "sheetFormatPr":
            self._hidden.mark(1, WIDEST, float(attributes.get("defaultColWidth") or 1) == 0)
        elif name == "col" and "min" in attributes:  # a drawing's anchor has a col too
            hidden = attributes.get("hidden") in _TRUE or float(attributes.get("width") or 1) == 0
            self._hidden.mark(int(attributes["min"]), int(attributes.get("max", attributes["min"])), hidden)
        else:
            self._has_value |= name == "t"
            self._inline.start(name, attributes)

    def _add(self, text: str) -> None:
        if self._in_value:
            self._value += text
        else:
            self._inline.add(text)

    def _end(self, name: str) -> None:
        if name == "c":
            self._sheet.put(self._row, self._column, self._cell())
        elif name == "v":
            self._in_value = False
        else:
            self._inline.end(name)

    def _cell(self) -> Cell:
        kind, style = self._attributes.get("t", "n"), self._workbook.style(self._attributes.get("s", "0"))
        inline = self._inline.take()
        # Some programs write both. The cell's type says which of them counts.
        value = inline if inline and (kind == "inlineStr" or not self._value) else unescaped(self._value)
        by_row = self._row_struck and "s" not in self._attributes
        if not isinstance(value, str):
            return self._noted(read_runs(value, style.font), by_row)
        if kind == "s" and value:
            cell = self._workbook.strings[int(value)]
            if isinstance(cell, list):
                key, readings = (int(value), style.font), self._workbook.readings
                if key not in readings:
                    readings[key] = read_runs(cell, style.font)
                return self._noted(readings[key], by_row)
        else:
            cell = self._plain(kind, value, style.number_format)
        return cell._replace(struck=True) if style.font.struck or by_row else cell

    def _noted(self, reading: Reading, struck_by_row: bool) -> Cell:
        # Programs differ on whether a row's style reaches its cells, so it raises the question but drops no text.
        self._dropped.add(self._row, self._column, reading)
        return reading.cell._replace(struck=True) if struck_by_row else reading.cell

    def _plain(self, kind: str, value: str, number_format: str) -> Cell:
        if self._has_formula:
            # A formula may rightly give empty text. Programs that cannot calculate leave nothing, or a 0.
            saved = bool(value) or (kind == "str" and self._has_value)
            if not saved or (self._workbook.never_calculated and value in ("", "0")):
                return UNCALCULATED
        if kind == "e":
            return error_cell(value)
        if not value:
            return BLANK
        if kind == "b":
            return truth_cell(value in _TRUE)
        if kind == "d":
            return Cell(tidy(value).removesuffix("T00:00:00"), Kind.DATE)
        if kind == "n":
            return formatted_cell(float(value), number_format, self._workbook.from_1904)
        return text_cell(value)
