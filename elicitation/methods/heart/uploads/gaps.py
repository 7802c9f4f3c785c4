"""What a row leaves open but the sheet tells in another way: in words, in a status, or above the table."""

import re

from elicitation.methods.heart.uploads import cells, headings
from elicitation.methods.heart.uploads.naming import Naming, type_in_words
from elicitation.tables import IGNORE, Grid, Row, Table, TableError, legends
from elicitation.tables.cells import is_ditto
from elicitation.tables.faults import quoted
from elicitation.tables.row import yes_or_no
from elicitation.tables.source import ALL_SHEETS

# Only as a remark's opening words, and not “Not used in winter”, which is a reason for a condition.
_WITHDRAWN = re.compile(
    r"(?:(?:considered|identified|reviewed|assessed),? (?:but |and )?)?"
    r"(?:(?:(?:not|no longer) (?:appli(?:es|cable)|claimed|counted|relevant)|does not apply|screened out)\b"
    r"|(?:(?:not|no longer) (?:applied|used|included)"
    r"|rejected|excluded|deleted|removed|withdrawn|superseded|discounted)"
    r"(?:$|[.,;:]| [-–—(]| (?:here|because|due to|to avoid)\b"
    r"| (?:at|in|by|after|following) (?:the )?(?:rev|issue|version|workshop|peer)))",
    re.I,
)
_OF_REMARKS = re.compile(r"review|comment|remark|\bnotes?\b|change|revis|query", re.I)
_COUNTS = {"yes": "It counts", "no": "It does not count"}


def _withdrawals(grid: Grid) -> dict[int, str]:
    """By row, the remark that seems to withdraw it."""
    found = {}
    for column in grid.having("note", IGNORE):
        if column.role == IGNORE and not _OF_REMARKS.search(column.heading):
            continue
        remark = ""
        for row, cell in column.cells.items():
            remark = remark if is_ditto(cell.text) else cell.text
            if _WITHDRAWN.match(remark):
                found[row] = remark
    return found


class Gaps:
    def __init__(self, table: Table, naming: Naming) -> None:
        self._source, self._naming, grid = table.source, naming, table.grid
        self._has_names, self._has_status = "epc_name" in table.columns, "chosen" in table.columns
        self._type = "" if grid.having("gtt", "gtt_applies", "gtt_of_expert", "nominal") else self._type_above(table)
        self._withdrawals = {} if self._has_status else _withdrawals(grid)
        self._from_effects = False
        if "effect" in table.columns and not any(each.texts for each in grid.having("apoa", "apoa_of_expert")):
            options = {"work_out": "Work them out from the assessed effects", "leave": "Store the conditions alone"}
            text = "The sheet has assessed effects but no APOAs, without which there is no HEP."
            if any(each.numbers for each in grid.having("effect")):
                self._from_effects = self._source.ask("apoas", text, options, lasting=True) == "work_out"
        # Under “chosen” a blank is a yes. Under a heading such as “Applies?” it may be the lack of a tick.
        self._are_ticks = any(
            not headings.is_listed(column) and column.texts and all(map(yes_or_no, column.texts.values()))
            for column in grid.having("chosen")
        )

    def before_naming(self, row: Row) -> Row:
        if self._has_names and row.blank("epc") and not row.blank("apoa"):
            row = row.holding(epc=row.loose_text("epc_name"))
        return row.holding(gtt=self._type) if self._type and not row.blank("epc") else row

    def after_naming(self, row: Row, epc: int | str | None) -> Row:
        if not isinstance(epc, int):
            return row
        text = row.loose_text("chosen") if self._has_status else self._withdrawals.get(row.number, "")
        if (text and yes_or_no(text) is None) or (self._are_ticks and row.blank("chosen")):
            question = (
                f"Does a condition count if it is marked {quoted(text)}?" if text else "Does an unticked one count?"
            )
            answer = self._source.ask_about_words("counts", text, question, _COUNTS, at=(row.number, row.place("epc")))
            row = row.holding(chosen=answer or "yes")
        if self._from_effects and (effect := cells.number(cells.without_times_sign(row.loose_text("effect")))):
            multiplier = cells.number(row.text("multiplier")) or self._naming.catalogue.conditions[epc].multiplier
            if not 1 <= effect <= multiplier:
                row.fault("effect", f"An assessed effect lies between 1 and the multiplier, {multiplier:g}.")
            elif multiplier > 1:
                row = row.holding(apoa=f"{(effect - 1) / (multiplier - 1):.6f}")
        return row

    def _type_above(self, table: Table) -> str:
        if set(table.columns) <= {"task", "title", "note"}:
            return ""
        types = self._naming.catalogue.types
        for text in legends.titles(table.grid):
            if re.search("generic task|gtt|task type", text, re.I):
                if self._source.chosen("sheet") == ALL_SHEETS:
                    raise TableError("The sheets give their types above their tables. Give the type a column.")
                options = {code: type_in_words(each) for code, each in types.items()} | {"none": "Give them no type"}
                question = (
                    f"No column gives the type, but the file says {legends.cited(text)}. Which do all the tasks have?"
                )
                answer = self._source.ask("type_of_all", question, options)
                return answer if answer in types else ""
        return ""
