"""Reading a task analysis from text, a table or a Word document, and adding it to the tree."""

from .columns import CODE_HEADINGS, TITLE_HEADINGS
from .reading import read, read_lines
from .storing import KIND, OutlineReport

__all__ = ["CODE_HEADINGS", "KIND", "TITLE_HEADINGS", "OutlineReport", "read", "read_lines"]
