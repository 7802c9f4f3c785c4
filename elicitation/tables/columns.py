"""The roles that a caller has for columns, and the headings that stand for them."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from .cells import Cells, Kind

IGNORE = "ignore"
OTHER = "other"  # a column that is known by its own heading, such as one expert's
SHEET_NAME = "Sheet name"  # heads the column that is added where sheets are joined
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_TRAILING_UNIT = re.compile(r"[\s,_](?:(?:in )?(?:%|percent|pct)|\d+ ?(?:-|–|to|\.\.) ?\d+ ?%?)$", re.I)
_LONGEST_HEADING = 200


@dataclass(frozen=True)
class Column:
    """A role. One named IGNORE lists headings known to be harmless; one named OTHER describes the kept columns."""

    name: str
    synonyms: Sequence[str] = ()
    required: bool = False
    or_else: Sequence[str] = ()  # roles that will do in place of a required one
    label: str = ""  # in the field's words
    repeats: bool = False  # several columns may have it
    moves_figures: bool = True
    dash_is_blank: bool = False
    takes_dittos: bool = True  # not where each row answers another question
    heading_gives_scale: bool = True  # not where it names something, which may come with a factor of its own

    def __str__(self) -> str:
        return self.label or self.name.replace("_", " ").capitalize()


def heading_key(heading: str) -> str:
    """Letters and digits only, without case or accents. “EPC #” keeps its sign apart from “EPC”."""
    plain = unicodedata.normalize("NFKD", heading).casefold()
    return "".join(char for char in plain if char.isalnum() or char == "#")


class Vocabulary:
    def __init__(self, columns: Sequence[Column], recognise: Callable[[str], str | None] | None = None) -> None:
        """`recognise` gives the role of a heading that is no synonym."""
        self.columns = [column for column in columns if column.name not in (IGNORE, OTHER)]
        self.required = [column.name for column in columns if column.required]
        self.roles = {column.name: column for column in columns if column.name != IGNORE}
        self.roles[IGNORE] = Column(IGNORE, label="Ignored", repeats=True, moves_figures=False)
        self._recognise = recognise
        self._names = {heading_key(word): column.name for column in columns for word in column.synonyms}
        self._names |= {heading_key(column.name): column.name for column in self.columns}
        self._names[heading_key(SHEET_NAME)] = IGNORE
        self._names.pop("", None)

    def name_of(self, heading: str) -> str | None:
        if len(heading) > _LONGEST_HEADING:
            return None
        # The whole heading comes first, so that “Task (name)” can mean something other than “Task”.
        if name := self._names.get(heading_key(heading)) or (self._recognise and self._recognise(heading)):
            return name
        bare = _TRAILING_UNIT.sub("", _BRACKETS.sub("", unicodedata.normalize("NFKC", heading)).strip())
        key = heading_key(bare)
        return self._names.get(key) or self._names.get(key.strip("#"))

    def match(self, cells: Cells) -> dict[int, str]:
        """The column that each cell of a row would name, were the row a header."""
        names = {at: self.name_of(cell.text) for at, cell in cells.items() if cell.kind is Kind.TEXT}
        return {at: name for at, name in sorted(names.items()) if name}
