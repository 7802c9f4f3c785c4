"""What counts as large. Work on it takes seconds, so it is kept apart from the rest."""

import gzip
import io
import zipfile
from typing import IO

from elicitation.projects import registry
from elicitation.projects.models import Project

MOST_TASKS = 1000
LARGE_FILE = 4 * 2**20  # in bytes of CSV, as is the next
FILE_FOR_A_WORKER = 256 * 2**10
_XML_FOR_A_BYTE_OF_CSV = 4


def is_large(project: Project) -> bool:
    return any(rows_of(project).order_by()[most:].exists() for rows_of, most in registry.LARGE_ABOVE)


def of_file(file: IO[bytes]) -> int:
    """About the size of a CSV file that is as much work to read. A packed file is judged by what it holds."""
    size = file.seek(0, io.SEEK_END)
    try:
        file.seek(0)
        if file.read(2) == b"\x1f\x8b":
            file.seek(0)
            return max(size, len(gzip.GzipFile(fileobj=file, mode="rb").read(LARGE_FILE + 1)))
        with zipfile.ZipFile(file) as package:
            return max(size, sum(each.file_size for each in package.infolist()) // _XML_FOR_A_BYTE_OF_CSV)
    except Exception:  # it is not packed, or is damaged in a way that its reader will name
        return size
    finally:
        file.seek(0)
