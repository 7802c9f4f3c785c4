"""The tasks that an uploaded table names in its columns `task` and `title`."""

import re
from collections import defaultdict
from collections.abc import Sequence

from elicitation.formatting import listed
from elicitation.projects import codes
from elicitation.projects.tree import Line
from elicitation.tables import Row, Table, normalise_code
from elicitation.tables.faults import quoted
from elicitation.tables.names import name_key

_MOST_NAMED = 5


class RowTasks:
    """Finds each row's task by its code, its title or both. Codes change when tasks move, so titles are checked."""

    def __init__(self, table: Table, lines: Sequence[Line], if_none: str) -> None:
        """`if_none` is the fault of a row that has no task."""
        self._if_none = if_none
        self._source, self._by_id = table.source, {line.id: line for line in lines}
        self._by_key, self._by_title = {codes.key(line.code): line for line in lines}, defaultdict(list)
        for line in lines:
            self._by_title[name_key(line.title)].append(line)
        self._naming: Row | None = None
        self._renamed: dict[str, None] = {}
        self._continued: list[int] = []

    def follow(self, row: Row) -> None:
        above = self._naming
        is_same = above is not None and row.loose_text("title") in ("", above.loose_text("title"))
        if not row.blank("task") or not (row.blank("title") or is_same):
            self._naming = row

    def current(self, row: Row, stored_id: int | None = None) -> Line | None:
        """None only with a fault or a question."""
        if (naming := self._naming) is None:
            row.fault("task", self._if_none)
            return None
        if naming is not row and row.blank("title"):
            self._continued.append(row.number)
        code, title = self._code_and_title(naming)
        coded, stored = self._by_key.get(codes.key(code)), self._by_id.get(stored_id or 0)
        titled = self._by_title.get(name_key(title), []) if title else []
        if coded and (coded in titled or not title):
            return coded
        if stored in titled and naming is row:
            return stored
        if not code and len(titled) == 1:
            return titled[0]
        if len(titled) == 1:
            text = f"The file calls {code} {quoted(title)}, which here is {titled[0].code}. Which tells a row's task?"
            options = {"titles": "Its title: the tasks have been renumbered", "codes": "Its code"}
            if self._source.ask("tasks_by", text, options, row=naming.number) != "codes":
                return titled[0]
        if coded:
            if coded != stored:
                self._renamed[f"{coded} (in the file {quoted(title)})"] = None
            return coded
        if titled and not code:
            cause = f"{listed(each.code for each in titled)} are all called {quoted(title)}. Give the task's code."
        else:
            cause = f"The project has no task {quoted(code or title)}. Correct it, or add the task under Tasks first."
        if code or title:
            naming.fault("task" if naming.place("task") else "title", cause)
        return None

    @property
    def consequences(self) -> list[str]:
        renamed = listed(self._renamed, _MOST_NAMED)
        return [f"The file has other titles for these tasks, which go by their codes: {renamed}."] * bool(renamed)

    @property
    def notes(self) -> list[str]:
        continued = listed(self._continued)
        return [f"Rows that name no task belong to the one above: {continued}."] * bool(continued)

    def _code_and_title(self, row: Row) -> tuple[str, str]:
        """The task's cell may hold a code, a title, or one and then the other."""
        own, title = row.text("task"), row.text("title")
        text = own or title
        first, _, rest = " ".join(normalise_code(text).split()).partition(" ")
        if not own or (not title and self._key(text) not in self._by_key):
            if name_key(text) in self._by_title:
                return "", text
            if rest and self._key(first) in self._by_key:
                return first.rstrip(".:)"), text.split(maxsplit=1)[-1].lstrip("-–: ")
            if not own:
                return "", title
        code = (row.code("task", self._by_key) or "").rstrip(".")
        spellings = code, code.replace(",", "."), re.sub(r"[.,]0$", "", code)  # a spreadsheet took it for a number
        return next((each for each in spellings if codes.key(each) in self._by_key), code), title

    @staticmethod
    def _key(text: str) -> str:
        return codes.key(normalise_code(text).rstrip(".:)"))
