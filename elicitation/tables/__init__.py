"""Reads tables as people save them, and writes CSV that is safe to open. Knows no model and no method."""

from .characters import normalise_code, tidy
from .columns import IGNORE, OTHER, Column
from .decoding import decode
from .faults import Fault, Question, TableError
from .grid import FileColumn, Grid
from .limits import MAX_BYTES, MAX_ROWS
from .numerals import parse_number
from .reader import Table, read_table
from .row import Row
from .source import Source, checked_choices
from .workbook_rows import Formula
from .workbook_writer import Choice, Sheet, write_workbook
from .writer import write_csv

__all__ = [
    "IGNORE",
    "MAX_BYTES",
    "MAX_ROWS",
    "OTHER",
    "Choice",
    "Column",
    "Fault",
    "FileColumn",
    "Formula",
    "Grid",
    "Question",
    "Row",
    "Sheet",
    "Source",
    "Table",
    "TableError",
    "checked_choices",
    "decode",
    "normalise_code",
    "parse_number",
    "read_table",
    "tidy",
    "write_csv",
    "write_workbook",
]
