"""Gathering the rows in which one person judges one task."""

import math
from dataclasses import dataclass, field
from typing import Any

from elicitation.methods.heart import catalogue as catalogues
from elicitation.methods.heart.catalogue import Catalogue
from elicitation.methods.heart.inputs import entry as entries
from elicitation.methods.heart.inputs.comparisons import Comparisons
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.methods.heart.uploads.columns import OF_A_CONDITION
from elicitation.tables import Row
from elicitation.typed import Json

_COLUMN_OF = {
    "best_to_others": "best_to_other",
    "others_to_worst": "other_to_worst",
    "best": "anchor",
    "worst": "anchor",
}
_WHOLE_NUMBERS = (("importance", 5), ("best_to_other", 9), ("other_to_worst", 9))  # each from 1 to this
_ANCHOR_WORDS = {"best": "best", "b": "best", "worst": "worst", "w": "worst"}


class _Once(dict[Any, Any]):
    """Values that may be repeated but not contradicted."""

    __slots__ = ("rows",)

    def __init__(self) -> None:
        self.rows: dict[Any, Row] = {}

    def give(self, key: Any, value: Any, row: Row, column: str) -> None:
        if value is None:
            return
        if key not in self:
            self[key], self.rows[key] = value, row
        elif self[key] != value:
            earlier = self.rows[key]
            row.fault(
                column,
                f"This contradicts row {earlier.number}, which has {earlier.text(column)}. Make the two agree.",
            )


@dataclass
class TaskValues:
    """What belongs to the task, whoever's row it stands on."""

    COLUMNS = frozenset(("nominal", "multiplier", "hours", "extra_people"))

    nominals: _Once = field(default_factory=_Once)
    multipliers: _Once = field(default_factory=_Once)
    others: _Once = field(default_factory=_Once)

    def take(self, row: Row, gtt: str | None, epc: int | None) -> None:
        nominal = row.number_in("nominal", catalogues.LEAST_NOMINAL, 1)
        if gtt:
            self.nominals.give(gtt, nominal, row, "nominal")
        elif nominal and row.blank("gtt"):
            row.fault("nominal", "A nominal value needs its task type. Give the type in this row.")
        multiplier = row.number_in("multiplier", 1, catalogues.GREATEST_MULTIPLIER)
        if epc:
            self.multipliers.give(epc, multiplier, row, "multiplier")
        self.others.give("hours", row.number_in("hours", 0, entries.MAX_HOURS), row, "hours")
        self.others.give(
            "extra_people",
            row.whole_number_in("extra_people", 0, entries.MAX_EXTRA_PEOPLE),
            row,
            "extra_people",
        )

    def put_into(self, entry: Entry, catalogue: Catalogue, existing: Entry) -> None:
        """A value equal to the catalogue's is no override, so it follows later changes to the catalogue."""
        for name, value in self.others.items():
            setattr(entry, name, value)
        entry.nominals = {
            gtt: value
            for gtt, value in (entry.nominals | self.nominals).items()
            if value != catalogue.types[gtt].nominal
        }
        entry.multipliers = {
            epc: value
            for epc, value in (entry.multipliers | self.multipliers).items()
            if not _is_listed(value, epc, entry, catalogue) and not _was_exported(value, epc, existing, catalogue)
        }


def _is_listed(multiplier: float, epc: int, entry: Entry, catalogue: Catalogue) -> bool:
    return math.isclose(multiplier, entry.listed_multiplier(catalogue, epc), rel_tol=1e-12)


def _was_exported(multiplier: float, epc: int, existing: Entry, catalogue: Catalogue) -> bool:
    """An export writes out a project's own value. Left in its cell beside new hours, it is still no override."""
    standard = catalogues.STANDARD.conditions.get(epc)
    is_own = standard is not None and standard.multiplier != catalogue.conditions[epc].multiplier
    return is_own and epc not in existing.multipliers and _is_listed(multiplier, epc, existing, catalogue)


class Judged:
    def __init__(self, first_row: Row, is_analyst: bool) -> None:
        self.first_row, self.is_analyst = first_row, is_analyst
        self.single = _Once()  # gtt, recorded_hep, best and worst
        self.numbers = {name: _Once() for name in ("apoa", "importance", "best_to_other", "other_to_worst", "chosen")}
        self.rows: dict[int, Row] = {}
        self.none_row: Row | None = None
        self.notes: list[tuple[int | None, bool, str]] = []  # the condition, whether the row gives the type, the text
        self.comparisons: Comparisons | None = None
        self.has_bad_cell = False

    @property
    def gtt(self) -> str | None:
        return self.single.get("gtt")

    @property
    def is_only_a_note(self) -> bool:
        return not (self.single or self.rows or self.none_row)

    @property
    def votes(self) -> list[int] | None:
        chosen = sorted(filter(self.numbers["chosen"].get, self.rows))
        return chosen if chosen or self.none_row else None

    def take(self, row: Row, given: set[str], gtt: str | None, epc: Any) -> None:
        """`given` names the row's cells that are not blank."""
        self.single.give("gtt", gtt, row, "gtt")
        if "recorded_hep" in given:
            recorded = row.number_in("recorded_hep", catalogues.LEAST_NOMINAL, 1)
            self.single.give("recorded_hep", recorded, row, "recorded_hep")
        cells: dict[str, Any] = {"apoa": row.number_in("apoa", 0, 1)} if "apoa" in given else {}
        for name, top in _WHOLE_NUMBERS:
            if name in given:
                cells[name] = row.whole_number_in(name, 1, top)
        cells["chosen"] = "chosen" not in given or row.yes_no("chosen") is not False
        anchor = None
        if "anchor" in given and not (anchor := _ANCHOR_WORDS.get(row.text("anchor").casefold())):
            self.has_bad_cell = True
            row.fault(
                "anchor",
                f"“{row.text('anchor')[:40]}” is not an anchor. Write best or worst, or leave it blank.",
            )
        if None in cells.values() or (epc is None and "epc" in given):
            self.has_bad_cell = True
        if isinstance(epc, int):
            self.rows.setdefault(epc, row)
            if anchor:
                self.single.give(anchor, epc, row, "epc")
            for name, value in cells.items():
                self.numbers[name].give(epc, value, row, name)
        elif epc or row.blank("epc"):
            self.none_row = row if epc else self.none_row
            for name in (name for name in OF_A_CONDITION if not row.blank(name)):
                row.fault(name, "This belongs to a condition, but the row names none. Fill in the epc column.")
        if "note" not in given:
            return
        note = row.text("note")
        if len(note) > entries.MAX_REASON:
            row.fault("note", f"The note is longer than {entries.MAX_REASON:,} characters. Shorten it.")
        elif note and not row.merged_from_above("note"):
            self.notes.append((epc if isinstance(epc, int) else None, gtt is not None, note))

    def finish(self) -> None:
        """Checks what takes all the rows to see."""
        if self.none_row and self.votes:
            self.none_row.fault(
                "epc",
                "This says that no condition applies, but other rows name some. Remove one or the other.",
            )
        if row := self.single.rows.get("recorded_hep"):
            if not self.is_analyst:
                row.fault("recorded_hep", "A recorded HEP is the analyst's. Put it on a row with no expert.")
            elif self.numbers["apoa"]:
                row.fault("recorded_hep", "The task has both a recorded HEP and APOAs. Remove one or the other.")
        best, worst = self.single.get("best"), self.single.get("worst")
        if self.has_bad_cell:
            return  # its absence would only be reported a second time
        if self.numbers["best_to_other"] or self.numbers["other_to_worst"]:
            given = Comparisons(best, worst, dict(self.numbers["best_to_other"]), dict(self.numbers["other_to_worst"]))
            self.comparisons, causes = given.completed((self.is_analyst and self.votes) or None)
            for name, epc, cause in causes:
                self.rows.get(epc or 0, self.first_row).fault(_COLUMN_OF[name], cause)
        elif (best or worst) and not self.is_analyst:
            self.rows[best or worst or 0].fault(
                "anchor", "An expert's anchor needs their comparisons. Add them, or clear it."
            )
        elif best and best == worst:
            self.rows[best].fault("anchor", f"EPC {best} is marked both best and worst. Keep one.")

    def as_entry(self) -> Entry:
        # A lone note on the row that gives the type is about the task, not about that row's condition.
        notes = [(None if gives_type and len(self.notes) == 1 else epc, text) for epc, gives_type, text in self.notes]
        by_epc = {epc: "\n".join(dict.fromkeys(text for each, text in notes if each == epc)) for epc, _ in notes}
        compared = self.comparisons or Comparisons(self.single.get("best"), self.single.get("worst"), {}, {})
        return Entry(
            gtt=self.gtt,
            epcs=self.votes,
            best=compared.best,
            worst=compared.worst,
            anchors_guessed=compared.guessed,
            apoa=dict(self.numbers["apoa"]),
            importance=dict(self.numbers["importance"]),
            best_to_others=compared.best_to_others,
            others_to_worst=compared.others_to_worst,
            recorded_hep=self.single.get("recorded_hep"),
            reason=by_epc.get(None, ""),
            notes={epc: text for epc, text in by_epc.items() if epc},
        )

    def as_answers(self) -> dict[str, Json]:
        """An expert's working copies, by kind of question."""
        values: dict[str, Json] = {}
        if (votes := self.votes) is not None or self.gtt:
            # A type with no row of conditions is a vote that none applies.
            values["identify"] = {"gtt": self.gtt, "epcs": votes or []}
        for kind in ("importance", "apoa"):
            if self.numbers[kind]:
                values[kind] = {kind: {str(epc): number for epc, number in self.numbers[kind].items()}}
        if self.comparisons:
            values["compare"] = self.comparisons.as_json()
        copies = {kind: {"value": value, "abstained": False, "comment": ""} for kind, value in values.items()}
        if copies and self.notes:
            lines = (f"EPC {epc}: {text}" if epc and not gives_type else text for epc, gives_type, text in self.notes)
            copies[next(iter(copies))]["comment"] = "\n".join(dict.fromkeys(lines))
        return copies

    @property
    def groups(self) -> set[str]:
        evidence = {
            "traditional": self.numbers["apoa"],
            "bwm": self.numbers["importance"] or self.comparisons,
        }
        return {group for group, given in evidence.items() if given}
