"""Judgements and values that stand outside the table that was read: on a skipped sheet, or in a sentence."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from elicitation.methods.heart.worksheet import cells, headings
from elicitation.methods.heart.worksheet.reading import Worksheet
from elicitation.projects import codes
from elicitation.tables import legends
from elicitation.tables.faults import listed, quoted
from elicitation.tables.sheets import Sheet

_MOST_ROWS = 200  # of a skipped sheet, to look at
_LONGEST_HEADING = 60
_SHORTEST_MENU = 5
_OR_JOIN = ", or head their columns “Task”, “EPC” and “APOA” and read the sheets as one"
_AN_EPC = re.compile(r"\bEPC[ #-]*(\d{1,3})\b", re.I)
_AN_APOA = re.compile(r"(?:apoa|proportion).{0,40}?(?<![\d.,])(0[.,]\d+|\d{1,3} ?%|1[.,]0(?!\d))", re.I)
_FOR_ALL = re.compile(r"\b(?:all|every|each)(?: of)?(?: the(?:se)?)? (?:task|step)|\bthroughout\b", re.I)
_APPLIES = re.compile(r"(?<!not )(?<!not be )\b(?:appl(?:y|ies|ied)|added|affects?)\b", re.I)


@dataclass
class _Line:
    """A row of a skipped sheet, as far as the headings above it and its own words tell."""

    epc: int | None = None
    gtt: str | None = None
    figures: dict[str, float] = field(default_factory=dict)  # by the role of their heading
    others: list[str] = field(default_factory=list)


def ask_about(sheet: Worksheet) -> None:
    if not any(said.gtt or said.epc for said in sheet.said):
        return  # a list of tasks, with no figure to move
    read, source = _Read(sheet), sheet.table.source
    judging, valuing = [], []
    for other in source.skipped:
        lines = list(_lines(other, sheet))
        if other.name not in source.passed_over and read.lacks_judgements_of(lines):
            judging.append(quoted(other.name))
        if any(map(read.has_another_value_than, lines)):
            valuing.append(quoted(other.name))
    if judging:
        cause = f"There seem to be conditions or APOAs in {listed(judging, 5)}, which would not be read."
        can_join = not sheet.table.grid.having("epc", "apoa")
        cure = f"Move them into the table{_OR_JOIN * can_join}."
        source.ask("judged_elsewhere", f"{cause} {cure}", {"go_on": "Go on without them"})
    if valuing:
        cause = f"There are multipliers or nominal values in {listed(valuing, 5)} that are not the ones in use."
        cure = "To use them, give them a column of the table, or change the project's catalogue."
        source.ask("valued_elsewhere", f"{cause} {cure}", {"go_on": "Go on without them"})
    if stated := [legends.cited(text) for text in legends.titles(sheet.table.grid) if read.lacks_what_is_said(text)]:
        question = f"The file says {listed(stated, 3)}, but no condition is read outside the table. Give it rows."
        source.ask("condition_above", question, {"go_on": "Go on without it"})


def _lines(other: Sheet, sheet: Worksheet) -> Iterator[_Line]:
    naming, roles = sheet.naming, dict[int, str]()
    for _, row in islice(sorted(other.rows.items()), _MOST_ROWS):
        line = _Line()
        for at, cell in sorted(row.items()):
            text, role = cell.text, roles.get(at, "")
            number = cells.number(cells.without_times_sign(text))
            is_named = number is None and (role == "epc" or _AN_EPC.match(text) or naming.conditions.all_in(text))
            if (role == "epc" or is_named) and (epc := naming.sure_condition(text)):
                line.epc = line.epc or epc
            elif role == "gtt" and (gtt := naming.sure_type(text)):
                line.gtt = gtt
            elif number is not None and role:
                line.figures[role] = number
            elif number is None and len(text) < _LONGEST_HEADING and (heads := headings.parse(text).role):
                roles[at] = heads
            else:
                line.others.append(text)
        yield line


class _Read:
    """What the table itself gave, to hold the rest of the file against."""

    def __init__(self, sheet: Worksheet) -> None:
        self._sheet, self._catalogue = sheet, sheet.catalogue
        judged = sheet.judged.items()
        self._apoas_by_task: dict[str, set[tuple[int, float]]] = defaultdict(set)
        for (key, _), each in judged:
            self._apoas_by_task[key].update(each.numbers["apoa"].items())
        self._apoas = {pair for own in self._apoas_by_task.values() for pair in own}
        self._types = {each.gtt for _, each in judged if each.gtt}
        self._conditions: dict[str, set[int]] = {key: set() for (key, _), each in judged if each.gtt}
        for (key, _), each in judged:
            self._conditions.get(key, set()).update(each.rows)
        denied = {key for (key, _), each in judged if each.none_row}
        bare = [sheet.tasks[key] for key, own in self._conditions.items() if not own and key not in denied]
        self._bare_names = {name for task in bare for name in (task.code, task.title) if name}
        self._used = {epc for _, each in judged for epc in each.rows}

    def lacks_judgements_of(self, lines: list[_Line]) -> bool:
        apoas = [line.figures["apoa"] for line in lines if "apoa" in line.figures]
        if len(apoas) >= _SHORTEST_MENU and apoas == sorted(set(apoas)):
            return False  # the entries of drop-down lists
        return any(map(self._lacks_judgement, lines))

    def _lacks_judgement(self, line: _Line) -> bool:
        if "apoa" in line.figures:
            named = (self._apoas_by_task.get(codes.key(text)) for text in line.others[:1])
            given = next((own for own in named if own is not None), self._apoas)
            return (line.epc, line.figures["apoa"]) not in given if line.epc else bool(self._bare_names)
        if not (self._bare_names and line.epc in self._catalogue.conditions) or "nominal" in line.figures:
            return False
        own = (line.epc, self._catalogue.conditions[line.epc or 0].multiplier)
        nominals = {each.nominal for each in self._catalogue.types.values()}
        is_of_types = line.gtt or any(text in self._catalogue.types for text in line.others)
        numbers = {text: cells.number(text) or 0 for text in line.others}
        return any(
            (text in self._bare_names and number not in own)
            or (0 < number < 1 and not (is_of_types and number in nominals))
            for text, number in numbers.items()
        )

    def has_another_value_than(self, line: _Line) -> bool:
        grid, listed_values = self._sheet.table.grid, {}
        if line.epc in self._used and not grid.having("multiplier"):
            listed_values["multiplier"] = self._catalogue.conditions[line.epc].multiplier
        if line.gtt in self._types and not grid.having("nominal"):
            listed_values["nominal"] = self._catalogue.types[line.gtt].nominal
        return any(line.figures.get(role, value) != value for role, value in listed_values.items())

    def lacks_what_is_said(self, text: str) -> bool:
        named = {*self._sheet.naming.conditions.all_in(text), *map(int, _AN_EPC.findall(text))}
        apoas = [cells.number(each) for each in _AN_APOA.findall(text)]
        if _FOR_ALL.search(text) and (apoas or _APPLIES.search(text)):
            return any(not named <= own for own in self._conditions.values())
        return bool(apoas) and any(all((epc, apoa) not in self._apoas for apoa in apoas) for epc in named)
