"""Judgements and values on the sheets, or in the tables of a document, that were not read."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from elicitation.formatting import listed
from elicitation.methods.heart.uploads import cells, contents, headings
from elicitation.methods.heart.uploads.given import Given
from elicitation.methods.heart.uploads.reading import Worksheet
from elicitation.projects import codes
from elicitation.tables.faults import quoted
from elicitation.tables.sheets import Sheet

_MOST_ROWS = 200  # of each, to look at
_LONGEST_HEADING = 60
_SHORTEST_MENU = 5
_OR_JOIN = ", or head their columns “Task”, “EPC” and “APOA” and read the sheets as one"
_GO_ON = {"go_on": "Go on without them"}


@dataclass
class _Line:
    """A row, as far as the headings above it and its own words tell."""

    task: str = ""  # the key of its code
    epc: int | None = None
    gtt: str | None = None
    figures: dict[str, float] = field(default_factory=dict)  # by the role of their heading
    others: list[str] = field(default_factory=list)

    @property
    def likely_task(self) -> str:
        """Under an unknown heading too."""
        return self.task or next((codes.key(text) for text in self.others[:1] if contents.is_code(text)), "")


def ask_about(sheet: Worksheet, given: Given) -> None:
    if not (given.all_types or given.all_conditions):
        return  # a list of tasks, with no figure to move
    source, comparing = sheet.table.source, _Comparing(sheet, given)
    judging, valuing = [], []
    for other in source.skipped:
        lines = list(_lines(other, sheet))
        is_other_half = not given.all_conditions and not any(line.gtt for line in lines)
        is_an_alternative = other.name in source.passed_over and not is_other_half
        if is_an_alternative and (further := _further_tasks(lines, sheet)):
            # It may have gained them since the sheet was chosen.
            is_an_alternative = source.met_before("passed_over", *further) or "sheet" in source.choices
        if not is_an_alternative and comparing.adds_judgements(lines):
            judging.append(quoted(other.name))
        if any(map(comparing.has_another_value, lines)):
            valuing.append(quoted(other.name))
    if judging:
        cause = f"There seem to be types, conditions or APOAs in {listed(judging, 5)}, which would not be read."
        can_join = not sheet.table.grid.having("epc", "apoa")
        source.ask("judged_elsewhere", f"{cause} Move them into the table{_OR_JOIN * can_join}.", _GO_ON)
    if valuing:
        cause = f"There are multipliers or nominal values in {listed(valuing, 5)} that are not the ones in use."
        cure = "To use them, give them a column of the table, or change the project's catalogue."
        source.ask("valued_elsewhere", f"{cause} {cure}", _GO_ON)


def _further_tasks(lines: list[_Line], sheet: Worksheet) -> list[str]:
    return sorted({line.task for line in lines if line.task and (line.gtt or line.epc)} - sheet.tasks.keys())


def _lines(other: Sheet, sheet: Worksheet) -> Iterator[_Line]:
    naming, vocabulary, roles = sheet.naming, sheet.table.grid.header.vocabulary, dict[int, str]()
    of_codes = {column.heading for column in sheet.table.grid.having("task")}
    for _, row in islice(sorted(other.rows.items()), _MOST_ROWS):
        line = _Line()
        for at, cell in sorted(row.items()):
            text, role = cell.text, roles.get(at, "")
            number = cells.number(cells.without_times_sign(text))
            if number is not None and not role:  # most cells of a sheet of other data
                line.others.append(text)
                continue
            first = re.split(r"[\n;]|(?<=\)),", text)[0]
            aside = cells.number(cells.condition(first).aside)
            in_words = number is None and (cells.numbers_of_epcs(text) or naming.conditions.all_in(text))
            is_a_condition = role == "epc" or in_words or (aside and role == "apoa")
            if role == "task" and contents.is_code(text):
                line.task = line.task or codes.key(text.rstrip("."))
            elif is_a_condition and not line.epc and (epc := naming.sure_condition(first)):
                line.epc = epc
                line.figures |= {"apoa": aside} if aside and aside <= 1 else {}
            elif role == "gtt" and (gtt := naming.sure_type(text)):
                line.gtt = gtt
            elif number is not None:
                line.figures[role] = number
            elif len(text) < _LONGEST_HEADING and (heads := headings.parse(text).role):
                roles[at] = heads
            elif text in of_codes or vocabulary.name_of(text) == "task":
                roles[at] = "task"
            else:
                line.others.append(text)
        yield line


class _Comparing:
    def __init__(self, sheet: Worksheet, given: Given) -> None:
        self._sheet, self._catalogue, self._given = sheet, sheet.catalogue, given
        self._bare_names = {name for key in given.bare for name in (sheet.tasks[key].code, sheet.tasks[key].title)}
        self._has_codes = "task" in sheet.table.columns

    def adds_judgements(self, lines: list[_Line]) -> bool:
        if any(map(self._adds_type, lines)):
            return True
        apoas = [line.figures["apoa"] for line in lines if "apoa" in line.figures]
        are_rising = len(apoas) >= _SHORTEST_MENU and apoas == sorted(set(apoas))  # as in a drop-down list
        is_a_menu = are_rising and not any(line.likely_task in self._sheet.tasks for line in lines)
        return not is_a_menu and any(map(self._adds_condition, lines))

    def _adds_type(self, line: _Line) -> bool:
        is_a_look_up = line.figures.keys() & {"nominal", "hep", "apoa"} == {"nominal"} and not line.epc
        if not (self._has_codes and line.task and line.gtt) or line.task.upper() == line.gtt or is_a_look_up:
            return False
        return line.gtt not in self._given.types[line.task]

    def _adds_condition(self, line: _Line) -> bool:
        given, catalogue = self._given, self._catalogue
        if "apoa" in line.figures:
            key = line.likely_task
            is_of_a_task = self._has_codes and (line.task or key in self._sheet.tasks)
            apoas = given.apoas[key] if is_of_a_task else given.all_apoas
            return (line.epc, line.figures["apoa"]) not in apoas if line.epc else bool(given.bare)
        if not (given.bare and line.epc and line.epc in catalogue.conditions) or "nominal" in line.figures:
            return False
        its_own = (line.epc, catalogue.conditions[line.epc].multiplier)
        is_of_a_type = line.gtt or any(text in catalogue.types for text in line.others)
        nominals = {each.nominal for each in catalogue.types.values() if is_of_a_type}
        numbers = {text: cells.number(text) or 0 for text in filter(None, (line.task, *line.others))}
        return any(
            (text in self._bare_names and number not in its_own) or (0 < number < 1 and number not in nominals)
            for text, number in numbers.items()
        )

    def has_another_value(self, line: _Line) -> bool:
        grid, in_use = self._sheet.table.grid, {}
        if line.epc in self._given.all_conditions and not grid.having("multiplier"):
            in_use["multiplier"] = self._catalogue.conditions[line.epc].multiplier
        if line.gtt in self._given.all_types and not grid.having("nominal"):
            in_use["nominal"] = self._catalogue.types[line.gtt].nominal
        return any(line.figures.get(role, value) != value for role, value in in_use.items())
