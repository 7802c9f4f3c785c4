"""From a file to the failures that it holds, each with its task. Nothing here touches the database."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from elicitation.formatting import listed
from elicitation.methods.risk import catalogue
from elicitation.methods.risk.models.failures import MAX_TEXT, TEXTS
from elicitation.methods.risk.uploads import columns
from elicitation.methods.risk.uploads.cells import Cells
from elicitation.projects import codes
from elicitation.projects.tree import Line
from elicitation.projects.uploads import Report
from elicitation.tables import Row, Source, Table, TableError, normalise_code, read_table
from elicitation.tables.faults import quoted
from elicitation.tables.names import name_key

_SAID = {*TEXTS, "guideword", "severity", "control_level"}
_NOTHING = re.compile(r"\W*(?:n/?a|none(?: identified)?|no credible (?:errors?|failures?))?\W*", re.I)
_MOST_NAMED = 5


@dataclass(frozen=True)
class Entry:
    row: int
    task: Line
    number: int | None
    values: dict[str, Any]  # the model's fields, for the columns that the file has


def read(
    source: Source, lines: Sequence[Line], task_of: Mapping[int, int], severities: Sequence[str], guideword_list: str
) -> tuple[list[Entry], Report]:
    """`task_of` has the id of each stored failure's task, by the failure's number."""
    settle = partial(columns.settle, severities=severities)
    table = read_table(source, columns.COLUMNS, recognise=columns.recognise, assign=settle)
    report, entries, at_odds, skipped = Report(), [], [], []
    cells, tasks = Cells(table, severities, guideword_list), _Tasks(table, lines)
    for row in table.rows:
        found = columns.NUMBER.fullmatch(normalise_code(row.loose_text("number")))
        number = int(found[1]) if found else None
        tasks.follow(row)
        if not number and all(_NOTHING.fullmatch(row.text(name)) for name in _SAID & row.not_blank()):
            skipped += [row.number] * (not row.blank("description"))
            continue
        values = _values(row, table, cells)
        if cells.disagrees(row, values.get("severity")):
            at_odds.append(row.number)
        if task := tasks.current(row, task_of.get(number or 0)):
            entries.append(Entry(row.number, task, number, values))
    table.raise_faults()
    if not entries:
        raise TableError("The table has no failures. Say what goes wrong in the column “description”.")
    if at_odds:
        report.consequences.append(
            f"The severity and its words disagree in these rows: {listed(at_odds)}. The number is taken."
        )
    if tasks.renamed:
        report.consequences.append(
            f"The file has other titles for these tasks, which go by their codes: {listed(tasks.renamed, _MOST_NAMED)}."
        )
    if skipped:
        report.notes.append(f"Skipped rows that say that nothing goes wrong: {listed(skipped)}.")
    if tasks.continued:
        report.notes.append(f"Rows that name no task belong to the one above: {listed(tasks.continued)}.")
    if cells.assumed_list:
        report.notes.append(
            f"A5 to A10 mean different things in the two lists. New ones were read as "
            f"{catalogue.GUIDEWORD_LISTS[guideword_list]}'s. If they are not, name the list in the column's heading."
        )
    report.notes += table.remarks
    return entries, report


def _values(row: Row, table: Table, cells: Cells) -> dict[str, Any]:
    values: dict[str, Any] = {name: row.text(name) for name in TEXTS if name in table.columns}
    for name, text in values.items():
        if len(text) > MAX_TEXT:
            row.fault(name, f"Keep this to {MAX_TEXT:,} characters. It has {len(text):,}.")
    if row.blank("description"):
        row.fault("description", "Say what goes wrong.")
    if "severity" in table.columns:
        values["severity"] = cells.severity(row)
    if "control_level" in table.columns:
        values["control_level"] = cells.control_level(row)
    return values | (cells.guideword(row) if "guideword" in table.columns else {})


class _Tasks:
    """Finds each row's task by its code, its title or both. Codes change when tasks move, so titles are checked."""

    def __init__(self, table: Table, lines: Sequence[Line]) -> None:
        self._source, self._by_id = table.source, {line.id: line for line in lines}
        self._by_key, self._by_title = {codes.key(line.code): line for line in lines}, defaultdict(list)
        for line in lines:
            self._by_title[name_key(line.title)].append(line)
        self._naming: Row | None = None
        self.renamed: dict[str, None] = {}
        self.continued: list[int] = []

    def follow(self, row: Row) -> None:
        above = self._naming
        is_same = above is not None and row.loose_text("title") in ("", above.loose_text("title"))
        if not row.blank("task") or not (row.blank("title") or is_same):
            self._naming = row

    def current(self, row: Row, stored_id: int | None) -> Line | None:
        """None only with a fault or a question."""
        if (naming := self._naming) is None:
            row.fault("task", "Give the code of the task in which this goes wrong.")
            return None
        if naming is not row and row.blank("title"):
            self.continued.append(row.number)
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
                self.renamed[f"{coded} (in the file {quoted(title)})"] = None
            return coded
        if titled and not code:
            cause = f"{listed(each.code for each in titled)} are all called {quoted(title)}. Give the task's code."
        else:
            cause = f"The project has no task {quoted(code or title)}. Correct it, or add the task under Tasks first."
        if code or title:
            naming.fault("task" if naming.place("task") else "title", cause)
        return None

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
