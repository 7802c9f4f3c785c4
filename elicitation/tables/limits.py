"""Limits far above real use, so that a wrong file is refused before it exhausts the server."""

from .faults import TableError

MEGABYTE = 1024 * 1024
MAX_BYTES = 20 * MEGABYTE
MAX_UNPACKED_BYTES = 200 * MEGABYTE
MAX_ROWS = 200_000
MAX_COLUMNS = 1_000
MAX_CELLS = 3_000_000
MAX_CELL_LENGTH = 32_767  # Excel's own limit
MAX_SHEETS = 200
MAX_REMEMBERED = 20_000  # texts whose readings are kept while a file is read
MAX_TITLE_ROWS = 100
MAX_LINES = 1_048_576  # empty ones too; the height of a sheet in Excel


def over(limit: str) -> TableError:
    return TableError(f"The file has more than {limit}. Remove what is not needed, or split it into parts.")


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise over(f"{MAX_BYTES // MEGABYTE} MB")


def too_many_rows() -> TableError:
    return over(f"{MAX_ROWS:,} rows")


def too_many_columns() -> TableError:
    return over(f"{MAX_COLUMNS:,} columns")
