"""Reads an Excel 97–2003 workbook."""

import io
import struct
from functools import cached_property
from itertools import pairwise

import xlrd

from elicitation.formatting import listed

from . import limits
from .cells import BLANK, UNCALCULATED, Cell, error_cell, text_cell, truth_cell
from .characters import tidy
from .hidden_columns import HiddenColumns
from .number_formats import format_code, formatted_cell
from .rich_text import PLAIN, Dropped, Font, Reading, Run, address, read_runs
from .sheets import Budget, Sheet

_FORMULA = 0x0006
_SHIFTS = {1: 1, 2: -1}


def read_xls(data: bytes) -> list[Sheet]:
    # Ragged rows keep a far-away cell cheap; the log would otherwise go to standard output.
    with xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
    ) as book:
        if book.nsheets > limits.MAX_SHEETS:
            raise limits.over(f"{limits.MAX_SHEETS} sheets")
        reader = _Reader(book)
        sheets, budget = [], Budget()
        for index in range(book.nsheets):
            source = book.sheet_by_index(index)
            sheet = Sheet(tidy(source.name), bool(source.visibility), budget)
            if not sheet.hidden:
                reader.copy(source, sheet)
            sheets.append(sheet)
            book.unload_sheet(index)
    return sheets


class _Reader:
    def __init__(self, book: xlrd.Book) -> None:
        self._book = book
        custom = {number: entry.format_str for number, entry in book.format_map.items()}
        self._formats = [format_code(style.format_key, custom) for style in book.xf_list]
        self._fonts = {
            number: Font(bool(font.struck_out), _SHIFTS.get(font.escapement, 0))
            for number, font in enumerate(book.font_list)
        }
        self._cell_fonts = [self._fonts.get(style.font_index, PLAIN) for style in book.xf_list]
        self._readings: dict[tuple[str, int, Font], tuple[Reading, object]] = {}

    def copy(self, source: xlrd.sheet.Sheet, sheet: Sheet) -> None:
        dropped, doubtful = Dropped(), []
        for row in range(source.nrows):
            for column, kind in enumerate(source.row_types(row)):
                if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    continue
                stored = source.cell(row, column)
                font = self._cell_fonts[stored.xf_index] if stored.xf_index < len(self._cell_fonts) else PLAIN
                if stored.value == "":
                    if self._no_formula_has_a_result and self._written_by_a_script:
                        sheet.put(row + 1, column + 1, UNCALCULATED)
                    elif self._no_formula_has_a_result:
                        doubtful.append(address(row + 1, column + 1))
                    continue
                if changes := source.rich_text_runlist_map.get((row, column)):
                    reading = self._read_runs(stored.value, changes, font)
                    dropped.add(row + 1, column + 1, reading)
                    cell = reading.cell
                else:
                    cell = _cell(stored, self._formats, bool(self._book.datemode))
                    cell = cell._replace(struck=True) if font.struck else cell
                sheet.put(row + 1, column + 1, cell)
        sheet.hidden_rows = {row + 1 for row, details in source.rowinfo_map.items() if details.hidden}
        for top, bottom, left, right in source.merged_cells:
            sheet.merge(top + 1, left + 1, bottom, right)
        hidden = HiddenColumns()
        for column, details in source.colinfo_map.items():
            hidden.mark(column + 1, column + 1, bool(details.hidden) or details.width == 0)
        sheet.hidden_columns = hidden.within(sheet)
        sheet.notes += dropped.notes()
        if doubtful:
            sheet.notes.append(
                f"Formulas with an empty result were read as blank: {listed(doubtful)}. An .xls file does not show "
                "whether they were ever calculated. If they should have values, recalculate it and save it as .xlsx."
            )

    def _read_runs(self, text: str, changes: list[tuple[int, int]], font: Font) -> Reading:
        # Cells that share a string share its list of changes. Holding the list keeps its id from being reused.
        key = (text, id(changes), font)
        if key not in self._readings:
            units = text.encode("utf-16-le", "surrogatepass")  # which is what the offsets count
            starts = [(0, font), *((2 * at, self._fonts.get(number, font)) for at, number in sorted(changes))]
            runs = [
                Run(units[start:end].decode("utf-16-le", "surrogatepass"), own)
                for (start, own), (end, _) in pairwise([*starts, (len(units), font)])
            ]
            self._readings[key] = (read_runs(runs, font), changes)
        return self._readings[key][0]

    @cached_property
    def _no_formula_has_a_result(self) -> bool:
        """A formula never calculated is stored like one that gave empty text, so only the others can tell."""
        stream, at, found = self._book.mem, self._book.base, False
        end = min(len(stream), at + self._book.stream_len)
        while at + 4 <= end:
            record, length = struct.unpack_from("<HH", stream, at)
            if record == _FORMULA:
                result = stream[at + 10 : at + 18]
                if (result[:1], result[6:]) != (b"\x03", b"\xff\xff"):
                    return False
                found = True
            at += 4 + length
        return found

    @property
    def _written_by_a_script(self) -> bool:
        """Spreadsheets record a country and an author. xlwt, which cannot calculate, records neither unasked."""
        return bool(self._book.countries == (0, 0) or self._book.user_name == "None")


def _cell(cell: xlrd.sheet.Cell, formats: list[str], from_1904: bool) -> Cell:
    if cell.ctype == xlrd.XL_CELL_TEXT:
        return text_cell(cell.value)
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return formatted_cell(cell.value, formats[cell.xf_index], from_1904)
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return truth_cell(bool(cell.value))
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    return BLANK
