"""The type and the condition that a row names. What is less than sure is asked."""

import math
import re

from elicitation.formatting import figure
from elicitation.methods.heart import catalogue as catalogues
from elicitation.methods.heart import models
from elicitation.methods.heart.catalogue import Catalogue
from elicitation.methods.heart.edits.catalogue import TYPE_CODE
from elicitation.methods.heart.uploads import cells, recognising
from elicitation.methods.heart.uploads.columns import OF_A_CONDITION
from elicitation.tables import Row, Source
from elicitation.tables.faults import quoted

NONE = "none"
_REASON = "Given in an uploaded worksheet."
_NONE = re.compile(r"none(?: (?:identified|apply|applies|applicable))?|nil|no (?:epcs?|conditions?)(?: apply)?", re.I)
_DENIED = re.compile(
    r"\bnot (?:appl|an? (?:issue|factor|problem|concern)|claimed|relevant|present|considered|used|significant)"
    r"|\bn/a\b|screened out|excluded|rejected|deleted|\bno (?:issue|effect)",
    re.I,
)
_SECOND_TYPE = re.compile(r"(?:^|\b(?:or|to|and) |/ ?)[A-HM]\b(?! \w)")


def type_in_words(each: catalogues.TaskType) -> str:
    return f"Type {each.code}: {each.term or each.name}"


def condition_in_words(each: catalogues.Condition) -> str:
    return f"EPC {each.number}: {each.term or each.name}"


class Naming:
    """An unknown type or condition that comes with its value joins the catalogue."""

    def __init__(self, source: Source, catalogue: Catalogue, notes: list[str]) -> None:
        self._source, self.catalogue, self._notes = source, catalogue, notes
        self.types, self.conditions = recognising.of_types(catalogue), recognising.of_conditions(catalogue)
        self.own_types: list[models.TaskType] = []
        self.own_conditions: list[models.Condition] = []
        self._above: dict[tuple[str, int], str] = {}  # the latest type and condition in each column

    def add_own_items(self, row: Row) -> None:
        if nominal := row.number_in("nominal", catalogues.LEAST_NOMINAL, 1):
            cell = cells.task_type(row.text("gtt"))
            if cell.code not in self.catalogue.types and TYPE_CODE.fullmatch(cell.code) and not cell.words:
                self._add(models.TaskType(code=cell.code, nominal=nominal, reason=_REASON))
        if multiplier := row.number_in("multiplier", 1, catalogues.GREATEST_MULTIPLIER):
            number = cells.condition(row.text("epc")).number or 0
            if number not in self.catalogue.conditions and 0 < number <= catalogues.GREATEST_EPC:
                self._add(models.Condition(number=number, multiplier=multiplier, reason=_REASON))

    def sure_condition(self, text: str) -> int | None:
        cell = cells.condition(text)
        if cell.number is not None and cell.is_marked and not cell.words[:1].isdigit():
            return cell.number
        return self.conditions.one_in(cell.words)

    def sure_type(self, text: str) -> str | None:
        cell = cells.task_type(text)
        return cell.code if cell.is_marked and cell.code in self.catalogue.types else self.types.one_in(text)

    def type_of(self, row: Row, by_value: bool) -> tuple[str | None, Row]:
        """With the row, which gains a nominal value if the cell gave one. `by_value`: no column gives the type."""
        text = row.text("gtt")
        if not text:
            return self._type_worth(row.text("nominal")) if by_value else None, row
        cell, types = cells.task_type(text), self.catalogue.types
        code = self._type(row, text, cell)
        self._above["type", row.place("gtt")] = code or ""
        if not cell.value:
            return code, row
        value = cells.number(cell.value)
        differs = code and value and row.blank("nominal") and not math.isclose(value, types[code].nominal)
        if code and differs and self._prefers_own(row, text, cell.value, types[code].nominal):
            row = row.holding(nominal=cell.value)
        return code, row

    def _type(self, row: Row, text: str, cell: cells.TypeCell) -> str | None:
        types = self.catalogue.types
        if not cell.words:
            if code := cell.code if cell.code in types else None if cell.code else self._type_worth(cell.value):
                return code
            row.fault("gtt", f"There is no task type {text[:40]}. Use one of {', '.join(types)}.")
            return None
        named = self.types.all_in(cell.words if cell.is_marked else text) or self.types.all_in(cell.words)
        if cell.code in types and (cell.is_marked or cell.code != "A"):
            if cell.code in named or (cell.is_marked and not named and not _SECOND_TYPE.search(cell.words)):
                return cell.code
        elif len(named) == 1:
            return named[0]
        options = {code: type_in_words(types[code]) for code in self.types.likeliest(text)}
        return self._ask("type", row, text, f"Which task type is {quoted(text)}?", options)

    def _type_worth(self, text: str) -> str | None:
        found = [code for code, each in self.catalogue.types.items() if each.nominal == cells.number(text)]
        return found[0] if len(found) == 1 else None

    def condition_of(self, row: Row, by_value: bool) -> tuple[int | str | None, Row]:
        """A number, NONE, or None for a blank or bad cell. With the row, which gains what else the cell gave."""
        text = row.text("epc")
        if not text:
            return self._condition_worth(row, row.text("multiplier")) if by_value else None, row
        cell = cells.condition(text)
        if cell.number in self.catalogue.conditions and not (cell.words or cell.times or cell.aside):
            self._above["condition", row.place("epc")] = str(cell.number)
            return cell.number, row
        if _NONE.fullmatch(text):
            return NONE, row
        epc = self._condition(row, text, cell)
        self._above["condition", row.place("epc")] = str(epc or "")
        if not isinstance(epc, int):
            # What is left out, or still asked, must not be reported as numbers with no condition.
            return None, row.holding(**dict.fromkeys(("epc", *OF_A_CONDITION), "")) if epc == "" else row
        listed, times, aside = self.catalogue.conditions[epc].multiplier, cell.times, cells.number(cell.aside)
        if aside is not None and not (cell.number is None and aside == epc):
            if aside > 1:
                times = times or cell.aside
            elif row.blank("apoa"):
                row = row.holding(apoa=cell.aside)
            elif row.number_in("apoa", 0, 1) != aside:
                row.fault("apoa", f"{quoted(text)} gives another APOA. Make the two agree.")
        differs = times and row.blank("multiplier") and cells.number(times) != listed
        if differs and self._prefers_own(row, text, f"×{times}", listed):
            row = row.holding(multiplier=times)
        return epc, row

    def _condition(self, row: Row, text: str, cell: cells.ConditionCell) -> int | str | None:
        """Gives "" for what is no condition, or not yet known."""
        conditions, named = self.catalogue.conditions, self.conditions.all_in(cell.words)
        if cell.number is None and cell.times and not cell.words:
            return self._condition_worth(row, cell.times) or ""
        if not any(map(str.isalpha, cell.words)) and (cell.words or cell.number is None):
            row.fault("epc", f"“{text[:40]}” is not one condition. Write its number, like 15, A15 or EPC 15.")
            return None
        is_alone = not re.search(r"\bEPC ?\d|[;,\n] ?\d", cell.words, re.I)
        if _DENIED.search(cell.words):
            return self._asked_condition(row, text, cell)
        if cell.number is not None and is_alone and (cell.number in named or (cell.is_marked and not named)):
            if cell.number not in conditions:
                cure = "Use 1 to 38, or add a condition of your own to the catalogue."
                row.fault("epc", f"There is no EPC {cell.number}. {cure}")
            return cell.number if cell.number in conditions else None
        if cell.number is None and len(named) == 1 and is_alone and ";" not in text:
            return named[0]
        return self._asked_condition(row, text, cell)

    def _asked_condition(self, row: Row, text: str, cell: cells.ConditionCell) -> int | str:
        conditions = self.catalogue.conditions
        options = {str(epc): self._offered(epc) for epc in self.conditions.likeliest(text)}
        multiplier = cells.number(cell.times or row.text("multiplier")) or 0
        free = next((each for each in range(39, catalogues.GREATEST_EPC + 1) if each not in conditions), None)
        if free and 1 <= multiplier <= catalogues.GREATEST_MULTIPLIER:
            options["own"] = f"A condition of this study's own (×{figure(multiplier)})"
        options["leave_out"] = "Leave it out"
        answer = self._ask("condition", row, text, f"Which condition is {quoted(text)}?", options)
        if answer == "own":
            self._add(models.Condition(number=free or 0, name=cell.words[:100], multiplier=multiplier, reason=_REASON))
            return free or ""
        return int(answer) if answer and answer.isdecimal() else ""

    def _condition_worth(self, row: Row, text: str) -> int | None:
        """For a sheet that gives only multipliers."""
        value = cells.number(text)
        found = [epc for epc, each in self.catalogue.conditions.items() if each.multiplier == value]
        if len(found) < 2:
            if text and not found:
                row.fault("multiplier", f"No condition has the multiplier {quoted(text)}. Add a column that names it.")
            return next(iter(found), None)
        question, options = f"Which condition is ×{text}?", {str(epc): self._offered(epc) for epc in found}
        name = f"condition_{row.number}_{row.place('multiplier') or row.place('epc')}"
        return int(self._source.ask(name, question, options, row=row.number) or found[0])

    def _offered(self, epc: int) -> str:
        each = self.catalogue.conditions[epc]
        return f"{condition_in_words(each)} (×{figure(each.multiplier)})"

    def _prefers_own(self, row: Row, text: str, value: str, listed: float) -> bool:
        options = {"catalogue": f"The catalogue's, {figure(listed)}", "sheet": f"The sheet's, {value}"}
        question = f"The value in {quoted(text)} is not the catalogue's. Which counts?"
        return self._ask("value", row, text, question, options) == "sheet"

    def _ask(self, what: str, row: Row, text: str, question: str, options: dict[str, str]) -> str | None:
        at = row.number, row.place("gtt" if what == "type" else "epc")
        answer = self._source.ask_about_words(
            what, text, question, options, at=at, above=self._above.get((what, at[1]))
        )
        if answer and (note := f"For {quoted(text)} you chose “{options[answer]}”.") not in self._notes:
            self._notes.append(note)
        return answer

    def _add(self, item: models.TaskType | models.Condition) -> None:
        if isinstance(item, models.TaskType):
            self.own_types.append(item)
        else:
            self.own_conditions.append(item)
        self.catalogue = self.catalogue.changed_by(self.own_types, self.own_conditions)
        self.types, self.conditions = recognising.of_types(self.catalogue), recognising.of_conditions(self.catalogue)
        self._notes.append(f"{item} is not in the catalogue. It is added with the worksheet's value.")
