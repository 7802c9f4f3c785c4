"""Compares our reading with what the sheet works out or spells out for itself.

A difference that a misreading would explain is asked about. Any other is a warning.
"""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal, InvalidOperation
from functools import partial

from calculations import heart
from elicitation.formatting import figure
from elicitation.methods.heart import wording
from elicitation.methods.heart.analysis import points
from elicitation.methods.heart.analysis.study import Study
from elicitation.methods.heart.inputs import Model
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.methods.heart.uploads import asides, cells, contents, headings, owners, sentences, skipped
from elicitation.methods.heart.uploads.given import Given
from elicitation.methods.heart.uploads.naming import condition_in_words, type_in_words
from elicitation.methods.heart.uploads.reading import Said, Worksheet, entry_for
from elicitation.methods.heart.uploads.snapshot import snapshot_of
from elicitation.projects import codes
from elicitation.tables import IGNORE, FileColumn, normalise_code
from elicitation.tables.faults import quoted

_MOST = 100
_LIST_ITEM = re.compile(r"\(?\d+[.)] ")
_ROUNDED_ON_THE_WAY = 0.01


def warnings(sheet: Worksheet, model: Model) -> list[str]:
    """Raises TableError if there is a question to answer first."""
    found: list[str] = []
    if not owners.is_an_export(sheet.table):
        given = Given(sheet)
        found += _lacking(sheet, given)
        sentences.ask_about(sheet, given)
        asides.ask_about(sheet)
        skipped.ask_about(sheet, given)
    checks = _Checks(sheet)
    checks.doubt_counting()
    found += [*checks.names(), *checks.own_values(), *checks.effects(), *checks.heps(model)]
    sheet.table.source.require_answers()
    found = list(dict.fromkeys(found))
    return found[:_MOST] + [f"And {len(found) - _MOST:,} more."] * (len(found) > _MOST)


def _lacking(sheet: Worksheet, given: Given) -> Iterable[str]:
    """What the sheet gives for some tasks and not for others. A sheet with none of it leaves it to the panel."""
    for (key, person), judged in sheet.judged.items():
        if person or not judged.votes or judged.single.get("recorded_hep"):
            continue
        start = f"Row {judged.first_row.number}: task {sheet.tasks[key].code} has"
        if given.all_types and key not in given.typed:
            yield f"{start} conditions but no type, so the sheet alone gives it no HEP."
        unweighed = set(judged.votes) - {epc for epc, _ in given.apoas[key]}
        if unweighed and given.all_apoas and key not in given.compared:
            yield f"{start} no APOA for {wording.listed_epcs(sorted(unweighed))}, so the sheet alone gives it no HEP."


def _agrees(text: str, ours: float | None) -> bool:
    """To the last digit that the sheet shows."""
    stated = cells.number(text)
    if stated is None or ours is None:
        return False
    try:
        exponent = Decimal(normalise_code(text).replace(",", ".").rstrip("% ")).as_tuple().exponent
        half_digit = 0.5 * 10.0 ** int(exponent) / (100 if "%" in text else 1)
    except (InvalidOperation, OverflowError):
        half_digit = 0.05 * stated
    slack = max(min(half_digit, 0.005 if stated in (0, 1) else 1), _ROUNDED_ON_THE_WAY * stated)
    return abs(stated - ours) <= slack * (1 + 1e-9)  # exactly half a digit is still rounding


def _effect(multiplier: float, apoa: float) -> float:
    return heart.assess(1, [multiplier], [apoa]).effects[0]


class _Checks:
    def __init__(self, sheet: Worksheet) -> None:
        self.sheet, self.catalogue, self.grid = sheet, sheet.catalogue, sheet.table.grid
        self._columns = {column.at: column for column in self.grid.columns}
        self._entries: dict[str, Entry] = {}
        self._last_difference = "", 1.0  # a task, and the sheet's HEP over ours

    def doubt_counting(self) -> None:
        """The numbers 1, 2, 3 may only count a task's conditions, and these EPCs are the strongest of all."""
        column, said = self.grid.first("epc"), [each for each in self.sheet.said if each.epc]
        lists = [list(each.rows) for each in self.sheet.judged.values() if each.rows]
        numbers = [each.epc for each in said]
        counts = all(own == list(range(1, len(own) + 1)) for own in lists) or numbers == list(range(1, len(said) + 1))
        if not (column and counts and len(set(numbers)) > 1) or owners.is_an_export(self.sheet.table):
            return
        if not contents.are_numbers(column):
            self._doubt_numbered_lists(said)
            return
        words = [(each.epc, text) for each in said if (text := each.row.loose_text("epc_name"))]
        if words and not any(self.sheet.naming.conditions.all_in(text) for _, text in words):
            cause = "Its numbers may only count the rows, as no description is that of its EPC."
            column.ask_anew(f"{cause} If it is ignored, you will be asked what the words mean.", [IGNORE, "epc"])

    def _doubt_numbered_lists(self, said: list[Said]) -> None:
        texts = [each.row.loose_text("epc") for each in said]
        are_listed = all(_LIST_ITEM.match(text) for text in texts)
        if are_listed and not any(map(self.sheet.naming.conditions.all_in, texts)):
            cause = "The conditions' numbers may only count them, as no description is that of its EPC."
            cure = "If so, delete the numbers, and you will be asked what the words mean."
            self.sheet.table.source.ask("numbered_lists", f"{cause} {cure}", {"epc": "They are EPC numbers"})

    def names(self) -> Iterable[str]:
        naming, conditions, types = self.sheet.naming, self.catalogue.conditions, self.catalogue.types
        described = [
            (said, said.epc, named)
            for said in (self.sheet.said if self.grid.having("epc_name") else ())
            if said.epc and (named := naming.conditions.all_in(said.row.loose_text("epc_name")))
        ]
        at_odds = [(said, epc, named) for said, epc, named in described if epc not in named]
        for said, epc, named in at_odds:
            column, words = self._column(said, "epc"), said.row.loose_text("epc_name")
            text = f"{quoted(words)} is EPC {named[0]}, but the row gives {condition_in_words(conditions[epc])}."
            name_column = self._column(said, "epc_name")
            is_a_remark = name_column and name_column.at not in self.grid.header.names and not name_column.chosen
            if column and (not is_a_remark or 2 * len(at_odds) > len(described)):
                cause = f"In row {said.row.number}, {text} Unless it holds EPC numbers, the words will count."
                column.ask_anew(
                    cause, ["multiplier", "epc", IGNORE] if conditions[named[0]].multiplier == epc else ["epc", IGNORE]
                )
            yield f"Row {said.row.number}: {text}"
        for said in self.sheet.said if self.grid.having("gtt_name") else ():
            words = said.row.loose_text("gtt_name")
            if said.gtt and (codes := naming.types.all_in(words)) and said.gtt not in codes:
                text = f"{quoted(words)} is type {codes[0]}, but the row gives {type_in_words(types[said.gtt])}."
                if column := self._column(said, "gtt"):
                    column.ask(f"In row {said.row.number}, {text} If it is ignored, the words count.", ["gtt", IGNORE])
                yield f"Row {said.row.number}: {text}"

    def own_values(self) -> Iterable[str]:
        if not self.grid.having("multiplier", "nominal") and not self.sheet.table.source.questions:
            return
        given = [said for said in self.sheet.said if said.epc and not said.row.blank("multiplier")]
        own = [said for said in given if said.epc in self._entry(said.key).multipliers]
        self._doubt_multipliers(given, own)
        for said in own:
            assert said.epc
            entry = self._entry(said.key)
            ours, theirs = entry.listed_multiplier(self.catalogue, said.epc), entry.multipliers[said.epc]
            text = f"EPC {said.epc} has the multiplier {figure(theirs)}, where the catalogue has {figure(ours)}."
            yield self._own_value(said, "multiplier", text)
        for said in self.sheet.said:
            if said.gtt and not said.row.blank("nominal") and (nominal := self._entry(said.key).nominals.get(said.gtt)):
                ours = self.catalogue.types[said.gtt].nominal
                text = f"type {said.gtt} has the nominal HEP {figure(nominal)}, where the catalogue has {figure(ours)}."
                yield self._own_value(said, "nominal", text)

    def _own_value(self, said: Said, role: str, text: str) -> str:
        if (column := self._column(said, role)) and not headings.is_listed(column) and self.grid.having("epc", "gtt"):
            column.ask(f"In row {said.row.number}, {text} Should this column's values count?", [role, IGNORE])
        return f"Row {said.row.number}: {text} The sheet's value counts."

    def _doubt_multipliers(self, given: list[Said], own: list[Said]) -> None:
        """One value may fit by chance, so under the documented heading it takes several."""
        column, conditions = own and self._column(own[0], "multiplier"), self.catalogue.conditions
        if not column or owners.is_an_export(self.sheet.table) or (column.heading == "multiplier" and len(own) < 3):
            return

        def always(fits: Callable[[Said, str], bool]) -> bool:
            return all(fits(said, said.row.text("multiplier")) for said in given)

        def is_effect(said: Said, text: str) -> bool:
            apoa = self._apoa(said)
            return apoa is not None and _agrees(text, _effect(conditions[said.epc or 0].multiplier, apoa))

        def is_swapped(said: Said, text: str) -> bool:
            named = conditions.get(cells.condition(text).number or 0)
            return named is not None and named.multiplier == said.epc

        if always(is_effect):
            column.ask_anew(
                "These numbers are the assessed effects, with the APOA already in them.", ["effect", "multiplier"]
            )
        elif column.is_recalled and always(lambda said, text: cells.number(text) == said.epc):
            column.ask_anew("These are the conditions' own numbers.", ["epc", "multiplier"])
        elif always(is_swapped) and (other := self._column(own[0], "epc")):
            for each in (other, column):
                each.ask("The EPC numbers and the multipliers seem to have changed places.", ["epc", "multiplier"])

    def effects(self) -> Iterable[str]:
        for said in self.sheet.said if self.grid.having("effect") else ():
            text, apoa = cells.without_times_sign(said.row.loose_text("effect")), self._apoa(said)
            if not said.epc or apoa is None or cells.number(text) is None:
                continue
            multiplier = self._multiplier(said.key, said.epc)
            if not _agrees(text, ours := _effect(multiplier, apoa)) and cells.number(text) != multiplier:
                if _agrees(text, _effect(said.epc, apoa)):
                    self._doubt_numbers(f"assessed effect in row {said.row.number}")
                yield f"Row {said.row.number}: the sheet's assessed effect is {text}, and ours is {figure(ours)}."

    def heps(self, model: Model) -> Iterable[str]:
        stated: dict[tuple[str, str], dict[int, str]] = defaultdict(dict)
        for own in self.grid.having("hep")[:1]:
            for row in own.numbers.keys() & self.sheet.owners.keys():
                text = own.texts[row]
                stated[self.sheet.owners[row]][row] = f"{text}%" if "%" in own.heading and "%" not in text else text
        for row, (above, text) in self.sheet.results.items():
            if above in self.sheet.owners:
                stated[self.sheet.owners[above]][row] = text
        if not stated:
            return
        study = Study(snapshot_of(self.sheet, model))
        wanted = {key for key, _ in stated}
        tasks = [task for task in study.tasks if codes.key(task.code) in wanted]
        assessed = {codes.key(each.choices.task.code): each for each in points.assess(study, tasks)}
        for (key, person), texts in sorted(stated.items(), key=lambda each: min(each[1])):
            if key in assessed and (warning := self._compared(key, person, texts, assessed[key])):
                yield warning

    def _compared(self, key: str, person: str, texts: dict[int, str], task: points.Assessed) -> str:
        """`texts` has what the sheet gives as this person's HEP of the task, by row."""
        judged, multiplier = self.sheet.judged.get((key, person)), partial(self._multiplier, key)
        apoas = (judged and judged.numbers["apoa"]) or (task.heart.numbers if task.heart else {})
        gtt = (judged and judged.gtt) or task.choices.gtt
        ours = self._heps(key, gtt, apoas, multiplier) if person else []
        ours += [hep for each in task.heps.values() for hep in (each.hep, each.uncapped_hep)]

        def is_stated(heps: Iterable[float]) -> bool:
            return any(_agrees(text, each) for each in heps for text in texts.values())

        if is_stated(ours):
            return ""
        row, code = max(texts), self.sheet.tasks[key].code
        if is_stated(self._heps(key, gtt, apoas, float)):
            self._doubt_numbers(f"HEP in row {row}")
        alone = [self._heps(key, gtt, {epc: apoa}, multiplier) for epc, apoa in apoas.items()]
        if len(texts) == len(alone) > 1 and all(map(is_stated, alone)):
            question = f"Each row of task {code} has an HEP of its own. If they are separate cases, give each a code."
            self.sheet.table.source.ask("one_judgement", question, {"yes": "They are one judgement"}, row=row)
        for column in self.grid.having(IGNORE) if gtt and ours else ():
            values = [column.numbers[each] for each in texts if column.numbers.get(each, 1) < 1]
            if is_stated(ours[0] * value for value in values):
                cause = f"The sheet's HEP in row {row} is ours times this. A recovery belongs in a scenario, not here."
                column.ask(cause, [IGNORE])
            if is_stated(ours[0] / self._nominal(key, gtt or "") * value for value in values):
                column.ask_anew(f"As the nominal HEP, it gives the sheet's own HEP in row {row}.", ["nominal", IGNORE])
        if ours and (stated := cells.number(texts[row])):
            self._doubt_neighbours(code, stated / ours[0], row)
        verdict = f"ours is {figure(ours[0], 3)}" if ours else "we can work out none from the sheet"
        return f"Row {row}: the sheet's HEP of task {code} is {texts[row]}, and {verdict}."

    def _heps(
        self, key: str, gtt: str | None, apoas: Mapping[int, float], multiplier: Callable[[int], float]
    ) -> list[float]:
        if not (gtt and apoas):
            return []
        uncapped = self._nominal(key, gtt) * math.prod(_effect(multiplier(epc), apoa) for epc, apoa in apoas.items())
        return [min(uncapped, 1), uncapped]

    def _doubt_neighbours(self, code: str, ratio: float, row: int) -> None:
        """What one task has too much, the next may have too little."""
        earlier, earlier_ratio = self._last_difference
        self._last_difference = code, ratio
        if earlier and math.isclose(ratio * earlier_ratio, 1, rel_tol=0.03):
            text = f"By the sheet's HEPs, a condition of task {earlier} or {code} belongs to the other."
            cure = "If so, put each task's code on its first row."
            self.sheet.table.source.ask(f"neighbours_{row}", f"{text} {cure}", {"no": "They stand rightly"}, row=row)

    def _doubt_numbers(self, where: str) -> None:
        for column in self.grid.having("epc"):
            cause = f"Taken as multipliers, these numbers give the sheet's own {where}. As EPC numbers they do not."
            column.ask_anew(cause, ["multiplier", "epc"])

    def _column(self, said: Said, role: str) -> FileColumn | None:
        return self._columns.get(said.row.place(role))

    def _apoa(self, said: Said) -> float | None:
        return self.sheet.judged[said.key, said.person].numbers["apoa"].get(said.epc)

    def _entry(self, key: str) -> Entry:
        if key not in self._entries:
            self._entries[key] = entry_for(self.sheet, key, Entry())
        return self._entries[key]

    def _nominal(self, key: str, gtt: str) -> float:
        return self._entry(key).nominals.get(gtt, self.catalogue.types[gtt].nominal)

    def _multiplier(self, key: str, epc: int) -> float:
        entry = self._entry(key)
        return entry.multipliers.get(epc) or entry.listed_multiplier(self.catalogue, epc)
