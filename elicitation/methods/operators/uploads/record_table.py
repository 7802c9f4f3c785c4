"""Reading a record: a row an operator, a column an indicator."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial

from calculations import fuzzy_evaluation
from elicitation.methods.operators import wording
from elicitation.methods.operators.edits import MOST_WORDS
from elicitation.methods.operators.inputs import Value
from elicitation.methods.operators.models import Indicator
from elicitation.methods.operators.uploads import people
from elicitation.projects import listed
from elicitation.tables import OTHER, Column, Fault, Row, Source, Table, TableError, legends, read_table
from elicitation.tables.numerals import readings

_A_LABEL = re.compile(
    r"\b(?:staff|employee|payroll|personnel|works|operator) ?(?:no\b|number|id\b|#)|^(?:badge|phone)", re.I
)
_LARGEST = 1e15
_COLUMNS = (
    people.OPERATOR,
    Column("grade", ("reliability grade", "label", "class")),
    Column("unsafe_acts", ("count of unsafe acts", "unsafe behaviours", "unsafe behaviors", "unsafe behavior")),
    Column(OTHER, label="The indicator in the heading"),
    people.IGNORED,
)
# What people write for "unknown". Beside these, even a few numbers show that the column is one of numbers.
_UNKNOWN = {"n/a", "na", "n.a.", "nan", "null", "unknown", "missing", "?", "-", "–", "—"}


@dataclass
class RecordTable:
    names: list[str]
    labels: list[tuple[int | None, int | None]] | None  # a row's grade and unsafe acts; None with neither column
    columns: dict[str, list[Value]] = field(default_factory=dict)  # by the indicator's name
    notes: list[str] = field(default_factory=list)


def read(source: Source, holds_words: Mapping[str, bool]) -> RecordTable:
    """`holds_words` has the key of each known indicator's name. A new one is judged by what most of its cells hold."""
    table = read_table(source, _COLUMNS, assign=partial(legends.doubt_headings, pattern=_A_LABEL, noun="an indicator"))
    has_labels = bool({"grade", "unsafe_acts"} & set(table.columns))
    found = RecordTable(_names(table), list(map(_label, table.rows)) if has_labels else None)
    for heading, name in _headings(table).items():
        texts = [row.text(heading) for row in table.rows]
        is_known = listed.key(name) in holds_words
        if not is_known and not any(texts):
            found.notes.append(f"The column “{name}” is empty, and was ignored.")
        elif not (holds_words[listed.key(name)] if is_known else _are_words(texts)):
            found.columns[name] = _numbers(table.rows, heading, texts)
        elif is_known or len(set(map(listed.key, filter(None, texts)))) <= MOST_WORDS:
            found.columns[name] = [people.name_in(row, heading) or None for row in table.rows]
        else:
            found.notes.append(f"The column “{name}” was ignored: it has over {MOST_WORDS} different texts to order.")
    table.raise_faults()
    if not table.rows:
        raise TableError("The table has no operators. Give one a row.")
    if not found.columns and not (has_labels and holds_words):
        raise TableError("The table has no indicators. Add a column for each, with numbers or a few different words.")
    found.notes += table.remarks
    return found


def _names(table: Table) -> list[str]:
    names, first_rows = [people.name_in(row, "operator") for row in table.rows], dict[str, int]()
    for row, name in zip(table.rows, names, strict=True):
        if name and (first := first_rows.setdefault(listed.key(name), row.number)) != row.number:
            row.fault("operator", f"“{name}” is in row {first} too. Keep one row for each operator.")
    return names


def _label(row: Row) -> tuple[int | None, int | None]:
    grade, count = people.grade_in(row, "grade"), row.whole_number_in("unsafe_acts", 0, 1_000_000)
    if grade and count is not None and (implied := fuzzy_evaluation.grade_of_unsafe_acts(count)) != grade:
        row.fault(
            "grade", f"{count} unsafe acts make grade {implied}, not {grade}. Give one of the two. {wording.SCALE}"
        )
    return grade, count


def _headings(table: Table) -> dict[str, str]:
    if len(table.other_columns) > Indicator.most:
        raise TableError(f"The table has {len(table.other_columns)} indicators. Give at most {Indicator.most}.")
    names, seen = {}, dict[str, str]()
    for heading in table.other_columns:
        if len(heading) > listed.MAX_NAME:
            table.faults.append(Fault(f"Keep a heading to {listed.MAX_NAME} characters.", column=f"{heading[:30]}…"))
        elif (twin := seen.setdefault(listed.key(heading), heading)) != heading:
            table.faults.append(Fault(f"This is the same indicator as “{twin}”. Keep one column.", column=heading))
        else:
            names[heading] = listed.one_line(heading)
    return names


def _are_words(texts: list[str]) -> bool:
    sample = [text for text in texts if text and text.casefold() not in _UNKNOWN][:200]
    return 2 * sum(1 for text in sample if readings(text)) < len(sample)


def _numbers(rows: list[Row], heading: str, texts: list[str]) -> list[Value]:
    values: list[Value] = []
    in_percent = any("%" in text for text in texts)
    for row, text in zip(rows, texts, strict=True):
        value, cause = None, ""
        if text and not readings(text):
            cause = f"“{text[:40]}” is text in a column of numbers. Write a number, or leave the cell empty if unknown."
        elif (value := row.number_in(heading, -math.inf, math.inf)) is not None:
            if abs(value) > _LARGEST:
                cause = f"“{text[:40]}” is too large. Give the column in a larger unit."
            elif in_percent and "%" not in text and abs(value) > 1:
                cause = f"“{text}” has no % sign, but other cells of the column do. Write them all alike."
        if cause:
            row.fault(heading, cause)
        values.append(value)
    return values
