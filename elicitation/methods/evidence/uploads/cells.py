"""Reads a row's figures, period and source."""

import re
from datetime import date, timedelta

from elicitation.methods.evidence.models import MOST_DEMANDS, Count
from elicitation.projects.listed import one_line
from elicitation.tables import Row, Table, normalise_code
from elicitation.tables.cells import Kind
from elicitation.tables.faults import quoted
from elicitation.tables.names import name_key
from elicitation.tables.numerals import readings

SO_MANY_IN = re.compile(r"(.*?[\d.]) ?(?:errors? |failures? )?(?:/|in|out of|of) ?(\d.*?)(?: demands| trials)?", re.I)
_DAY_NUMBER = re.compile(r"[345][0-9]{4}")  # 1982 to 2064
_LONGEST_PAIR = 100
_SOURCE_WORDS = {
    "records": "record log logbook report incident event history historical database register cmms",
    "observation": "observation observed audit audited walkdown inspection survey watched",
    "drill": "drill simulator simulation simulated exercise training",
}
_SOURCES = {word: source for source, words in _SOURCE_WORDS.items() for word in words.split()}
_ANY_SOURCE = {"a", "an", "the", "from", "site", "plant", "shift", "field", "direct", "data", "maintenance", "run"}
_UNKNOWN = "unknown"


class Cells:
    def __init__(self, table: Table) -> None:
        self._table, self._periods = table, table.grid.having("period")
        self._columns = {column.role: column for column in table.grid.having("errors", "demands")}
        self.notes: dict[str, str] = {}  # one example of each guess

    def figures(self, row: Row) -> tuple[int, int] | None:
        """The errors and the demands. None only with a fault."""
        text = normalise_code(row.text("errors"))
        if pair := len(text) < _LONGEST_PAIR and SO_MANY_IN.fullmatch(text):
            errors, demands = self._whole(row, "errors", pair[1]), self._whole(row, "errors", pair[2])
            if not row.blank("demands") and self._number(row, "demands") != demands:
                row.fault("demands", f"This differs from the demands in {quoted(text)}. Correct one of them.")
            self.notes.setdefault(
                "pair",
                f"A cell such as {quoted(text)} was read as errors in so many demands, as they were counted. A rate "
                "written that way would give the evidence the wrong weight.",
            )
        else:
            errors, demands = self._number(row, "errors"), self._number(row, "demands")
            if row.blank("errors"):
                row.fault(
                    "errors", "Give the number of errors. A blank is not taken for 0: write 0 if there were none."
                )
            if row.blank("demands"):
                row.fault("demands", "Give the number of demands: how many times the task was done in the period.")
        return None if errors is None or demands is None else (errors, demands)

    def period(self, row: Row) -> str:
        parts = [row.part({"period": column.at}).text("period") for column in self._periods]
        start, end = self._date(row.text("from")), self._date(row.text("to"))
        parts.append(f"{start} to {end}" if start and end else f"from {start}" if start else end and f"until {end}")
        return one_line(", ".join(filter(None, parts)))

    def source(self, row: Row) -> str | None:
        """None while it is asked about."""
        if (key := name_key(text := row.text("source"))) in ("", _UNKNOWN, "not known"):
            return ""
        words = {word.removesuffix("s") for word in re.findall(r"[^\W\d_]+", key)} - _ANY_SOURCE
        if len(meant := {_SOURCES.get(word) for word in words}) == 1 and (source := meant.pop()):
            if key.removeprefix("a ") != source:
                self.notes.setdefault(f"source {source} {sorted(words)}", f"Took {quoted(text)} for “{source}”.")
            return source
        options = {**dict(Count.Source.choices), _UNKNOWN: "Not known"}
        question, at = f"Which kind of source is {quoted(text)}?", (row.number, row.place("source"))
        answer = self._table.source.ask_about_words("source", key, question, options, at=at, column="source")
        return "" if answer == _UNKNOWN else answer

    def _date(self, text: str) -> str:
        """As typed, unless it has lost its format and shows as a spreadsheet's number of days."""
        if not _DAY_NUMBER.fullmatch(text):
            return text
        day = (date(1899, 12, 30) + timedelta(int(text))).isoformat()
        self.notes.setdefault("date", f"Read {quoted(text)} as a spreadsheet's number for the date {day}.")
        return day

    def _number(self, row: Row, name: str) -> int | None:
        if not row.blank(name) and self._columns[name].cells[row.number].kind is Kind.TEXT:
            return self._whole(row, name, row.text(name))
        return row.whole_number_in(name, 0, MOST_DEMANDS)

    def _whole(self, row: Row, name: str, text: str) -> int | None:
        if len(set((by_mark := readings(text)).values())) > 1:
            value = self._one_reading(text, by_mark)
            self.notes.setdefault(
                f"mark {value == by_mark['.']}",
                f"Read {quoted(text)} as {value:.15g}, and others like it in the same way.",
            )
            text = f"{value:.4f}"
        return row.holding(**{name: text}).whole_number_in(name, 0, MOST_DEMANDS)

    def _one_reading(self, text: str, by_mark: dict[str, float]) -> float:
        """Of a text such as 1,200 or 2.000, whose mark may separate thousands or decimals."""
        small, large = sorted(by_mark.values(), key=abs)
        mark = "point" if small == by_mark["."] else "comma"
        # Where the decimal mark is a comma, spreadsheets separate with semicolons. And a count is never 1.2.
        if mark == "comma" if self._table.grid.header.sheet.separator == "," else not small.is_integer():
            return large
        options = {"thousands": f"{large:.0f}: the {mark} separates thousands", "decimals": f"{small:g}"}
        answer = self._table.source.ask(mark, f"Which number is {quoted(text)}? The same holds for others.", options)
        return small if answer == "decimals" else large
