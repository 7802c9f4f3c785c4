"""A table's columns with the role given to each, which a caller may settle by what they hold."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from elicitation.formatting import listed

from .cells import Cell, Kind, is_dash, is_ditto
from .columns import IGNORE, OTHER, heading_key
from .faults import Question, TableError, quoted
from .header import Header, find_header
from .numerals import readings
from .sheets import is_merge_filler, letter
from .source import COLUMN, Source, short_digest


def _roughly(text: str) -> float | None:
    return min(readings(text).values(), key=abs, default=None)


@dataclass(eq=False)
class FileColumn:
    grid: "Grid"
    at: int
    role: str
    chosen: bool = False  # by the user, so that no guess may change it
    is_harmless: bool = False  # ignored, and known to say nothing that the other columns do not
    aside: str = ""  # what a row that is no data says of it

    @property
    def letter(self) -> str:
        return letter(self.at)

    @property
    def heading(self) -> str:
        return self.grid.header.headings.get(self.at, "")

    @property
    def parts(self) -> tuple[str, str]:
        """The heading of its group, and its own."""
        return self.grid.header.parts.get(self.at, ("", ""))

    @property
    def name(self) -> str:
        """Its own heading, where that tells it from the other columns."""
        return self.parts[1] if self.grid.own_headings[self.parts[1]] == 1 else self.heading

    @property
    def is_recalled(self) -> bool:
        return self.chosen and self.at not in self.grid.chosen_now

    @property
    def is_unknown(self) -> bool:
        return not self.chosen and self.role in (IGNORE, OTHER) and self.at not in self.grid.header.names

    @cached_property
    def cells(self) -> dict[int, Cell]:
        rows, at = self.grid.header.sheet.rows, self.at
        return {number: cells[at] for number in self.grid.body if at in (cells := rows[number])}

    @cached_property
    def distinct(self) -> set[str]:
        """The texts of all its cells."""
        return {cell.text for cell in self.cells.values()}

    @cached_property
    def texts(self) -> dict[int, str]:
        """By row, without dashes, dittos and broken cells."""
        marks, broken = {text for text in self.distinct if is_dash(Cell(text)) or is_ditto(text)}, Kind.BROKEN
        return {
            row: cell.text for row, cell in self.cells.items() if cell.kind is not broken and cell.text not in marks
        }

    @cached_property
    def numbers(self) -> dict[int, float]:
        """By row, a rough reading that is good for guessing a role and no more."""
        values = {text: _roughly(text) for text in set(self.texts.values())}
        return {number: value for number, text in self.texts.items() if (value := values[text]) is not None}

    @cached_property
    def _only_repeats(self) -> bool:
        """To overrule a doubt about a copy of another column says nothing of one that differs."""
        return any(self.texts.items() <= other.texts.items() for other in self.grid.columns if other is not self)

    def number_at(self, row: int) -> float | None:
        """As in `numbers`, without reading the whole column."""
        cell = self.grid.header.sheet.rows[row].get(self.at)
        return None if cell is None else _roughly(cell.text)

    def guess(self, role: str) -> None:
        if not self.chosen:
            self.role = role

    def ask(self, cause: str, roles: Iterable[str]) -> None:
        """Has the user choose its role, unless they have: for this file, or for one that raised the same doubt."""
        roles, source = list(roles), self.grid.source
        if self.chosen:
            doubt = short_digest(self.letter, str(self._only_repeats), *roles)
            if not self.is_recalled or doubt in source.settled:
                self.grid.overruled.add(doubt)
                return
            roles += filter(None, [self.grid.header.names.get(self.at)])
            self._forget()
        options = tuple((role, str(self.grid.roles[role])) for role in dict.fromkeys(roles))
        source.put(
            Question(f"{cause} What is this column?", column=str(self), choice=COLUMN + self.letter, options=options)
        )

    def ask_anew(self, cause: str, roles: Iterable[str]) -> None:
        """For a doubt that this file's rows raise, which a choice made for an earlier file cannot settle."""
        if self.is_recalled:
            self._forget()
        self.ask(cause, roles)

    def _forget(self) -> None:
        self.chosen = False
        del self.grid.source.recalled[COLUMN + self.letter]

    def __str__(self) -> str:
        return f"{self.letter} ({quoted(self.heading)})" if self.heading else self.letter


class Grid:
    def __init__(self, source: Source, header: Header, body: list[int], notes: list[str]) -> None:
        self.source, self.header, self.body, self.notes = source, header, body, notes
        self.roles = header.vocabulary.roles
        self.chosen_now: set[int] = set()
        self.overruled: set[str] = set()  # the doubts that met a chosen role
        self.own_headings = Counter(own for _, own in header.parts.values())
        rows, used = header.sheet.rows, set(header.headings)
        for number in body:
            if not used.issuperset(rows[number]):
                used.update(at for at, cell in rows[number].items() if not is_merge_filler(cell))
        unknown = OTHER if OTHER in self.roles else IGNORE
        self.columns = [FileColumn(self, at, header.names.get(at, unknown)) for at in sorted(used)]

    def having(self, *roles: str) -> list[FileColumn]:
        return [column for column in self.columns if column.role in roles]

    def first(self, role: str) -> FileColumn | None:
        return next(iter(self.having(role)), None)

    @property
    def unknown(self) -> list[FileColumn]:
        return [column for column in self.columns if column.is_unknown]

    def keep_rows(self, body: list[int]) -> None:
        self.body = body
        self.columns = [replace(each) for each in self.columns]  # without what they cached

    def drop_caches(self) -> None:
        """Frees the columns' lists of cells, which are made again if they are needed."""
        for column in self.columns:
            for name in ("cells", "distinct", "texts", "numbers"):
                vars(column).pop(name, None)

    def take_choices(self) -> None:
        by_letter = {column.letter: column for column in self.columns}
        for name, role in self.source.recalled.items():
            if name.startswith(COLUMN) and (column := by_letter.get(name.removeprefix(COLUMN))) and role in self.roles:
                column.role, column.chosen = role, True
        for name, role in self.source.choices.items():
            if name.startswith(COLUMN):
                if role not in self.roles:
                    raise TableError(f"A column cannot be {quoted(role)}. Use one of: {', '.join(self.roles)}.")
                which = name.removeprefix(COLUMN)
                for column in [by_letter[which]] if which in by_letter else self._headed(which):
                    column.role, column.chosen = role, True
                    self.chosen_now.add(column.at)
        # A role that the user gave to one column is no longer another's by its heading.
        taken = {column.role for column in self.columns if column.chosen and not self.roles[column.role].repeats}
        for column in self.having(*taken - {OTHER}):
            column.guess(IGNORE)
            column.is_harmless = True

    def ask_which_way(self, cause: str) -> None:
        """Stops the reading until the user has said which way round the table lies."""
        if self.source.chosen("turned"):
            return
        options = (("yes", "Turn it: the headings run down the first column"), ("no", "Read it as it stands"))
        self.source.put(Question(f"{cause} Which way round does the table lie?", choice="turned", options=options))
        self.source.require_answers()

    def check_which_way(self) -> None:
        vocabulary = self.header.vocabulary
        if self.source.chosen("turned"):
            # The corner of a table may name either its rows or its columns, or be blank.
            if len(vocabulary.required) == 1 and OTHER in self.roles and not self.having(*vocabulary.required):
                self.columns[0].guess(vocabulary.required[0])
        elif self.header.fit[1] < 3 and (turned := find_header(self.header.sheet.turned(top_only=True), vocabulary)):
            most = 2 * len(turned.names) > len(turned.headings)
            if turned.complete and most and turned.fit[1] >= self.header.fit[1] + 2:
                self.ask_which_way(f"{listed(map(quoted, turned.headings.values()), 4)} stand one below another.")

    def _headed(self, heading: str) -> list[FileColumn]:
        key = heading_key(heading)
        if found := [each for each in self.columns if key and key in map(heading_key, (each.heading, each.name))]:
            return found
        raise TableError(f"The table has no column {quoted(heading)}. It has {listed(self.columns)}.")
