"""Marks as a table: a row a factor, a column an expert."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from functools import partial

from django.http import HttpResponse

from elicitation.formatting import natural
from elicitation.methods.factors import inputs
from elicitation.methods.factors.analysis import shortlist
from elicitation.methods.factors.analysis.study import Study, table, who_answered
from elicitation.methods.factors.models import Factor
from elicitation.projects import downloads, listed
from elicitation.projects.listed import MAX_NAME
from elicitation.projects.models import Member
from elicitation.questionnaires import experts
from elicitation.tables import (
    IGNORE,
    OTHER,
    Column,
    Fault,
    Grid,
    Row,
    Source,
    Table,
    TableError,
    legends,
    read_table,
    write_csv,
)
from elicitation.tables.faults import quoted
from elicitation.tables.names import match_names, name_key

# Every other heading is an expert's name, so a column of row numbers or ranks must be known for what it is.
_IGNORED = [
    "number",
    "#",
    "no",
    "nr",
    "id",
    "code",
    "rank",
    "weight",
    "note",
    "notes",
    "comment",
    "comments",
    "remark",
    "remarks",
]
_COLUMNS = (
    Column("factor", ("factors", "factor name", "reliability factor", "name", "criterion"), required=True),
    Column("description", moves_figures=False),
    Column(OTHER, label="Marks by the expert in the heading", dash_is_blank=True),
    Column(IGNORE, _IGNORED),
)
_A_PERSON = re.compile(
    r"\b(?:experts?|assessors?|raters?|judges?|respondents?|participants?|sme|e\d+|dr|mrs?|ms)\b", re.I
)
_NO_PERSON = re.compile(
    r"\b(?:agreed|consensus|final|spread|rank|weight|round ?\d)\b|^(?:group|category)$|\w R\d$", re.I
)
_BLANK_PANEL = ("Expert 1", "Expert 2", "Expert 3")


@dataclass
class MarkTable:
    descriptions: dict[str, str] = field(default_factory=dict)  # by factor's name
    marks: dict[tuple[str, str], int | None] = field(default_factory=dict)  # by factor's and expert's name
    experts: dict[str, str] = field(default_factory=dict)  # whom each heading with a mark names
    notes: list[str] = field(default_factory=list)


def read(upload: Source, factors: Collection[str], panel: Collection[str]) -> MarkTable:
    """Takes the names of the project's factors and experts."""
    source = read_table(upload, _COLUMNS, assign=partial(_settle_columns, factors=factors, panel=panel))
    found, first_rows = MarkTable(), dict[str, int]()
    for row in source.rows:
        name = _factor_name(row, first_rows)
        found.descriptions[name] = row.text("description")
        if len(found.descriptions[name]) > 2000:
            row.fault("description", "Keep the description to 2,000 characters.")
        found.marks |= {(name, expert): row.whole_number_in(expert, 1, 10) for expert in source.other_columns}
    _doubt_marks(source)
    if legends.runs_backwards(source.grid, 1, 10, "10 is the most important"):
        found.marks = {key: mark and 11 - mark for key, mark in found.marks.items()}
    marking = {expert for (_, expert), mark in found.marks.items() if mark}
    found.experts = match_names(upload, (each for each in source.other_columns if each in marking), panel)
    source.faults += _heading_faults(source.other_columns, found.experts)
    source.raise_faults()
    if not 0 < len(source.rows) <= Factor.most:
        raise TableError(f"The table has {len(source.rows):,} factors. Give 1 to {Factor.most}, one a row.")
    found.notes = source.remarks
    return found


def download(member: Member, blank: bool) -> HttpResponse:
    """The marks in force on the shortlisted factors, or with `blank` the same table to fill in."""
    study, names = Study(inputs.take(member.project)), experts.names_for(member)
    factors, answers = shortlist.kept(study), study.in_force("mark")
    if blank:
        headings = sorted((names[expert] for expert in study.experts), key=natural) or list(_BLANK_PANEL)
        marks: list[list[int | None]] = [[None] * len(headings)] * len(factors)
    else:
        panel = sorted(who_answered(answers, factors, study.experts), key=lambda expert: natural(names[expert]))
        headings, marks = [names[expert] for expert in panel], table(answers, factors, panel)
    rows = ([factor.name, *row] for factor, row in zip(factors, marks, strict=True))
    return downloads.attachment(write_csv(["factor", *headings], rows), "marks-template.csv" if blank else "marks.csv")


def _settle_columns(grid: Grid, factors: Collection[str], panel: Collection[str]) -> None:
    kept = grid.having(OTHER)
    if grid.first("factor") and any(
        not each.numbers and _A_PERSON.fullmatch(each.heading) for each in kept if each.texts
    ):
        raise TableError("The table has a row for each mark. Give a row for each factor, and a column for each expert.")
    _check_which_way(grid, factors, panel)
    legends.doubt_headings(grid, _NO_PERSON, "an expert")
    for column in grid.having(OTHER) if grid.first("factor") else ():
        if len(column.texts) > 1 and not column.numbers:
            column.ask("It holds words, not marks.", [IGNORE, "description", OTHER])


def _doubt_marks(table: Table) -> None:
    """Ranks run the other way, and a tally counts people."""
    columns, count = table.grid.having(OTHER), len(table.rows)
    are_ranks = count > 2 and all(sorted(each.numbers.values()) == list(range(1, count + 1)) for each in columns)
    is_tally = [each.name for each in columns] == list(map(str, range(1, 11)))
    if columns and (are_ranks or (is_tally and any(len(each.numbers) < count for each in columns))):
        what = f"ranks, as each column holds 1 to {count} once" if are_ranks else "a count of who gave each mark"
        text = f"These look like {what}. The method needs each expert's own marks, with 10 for the most important."
        table.source.ask("are_marks", text, {"yes": "They are marks"})


def _check_which_way(grid: Grid, factors: Collection[str], panel: Collection[str]) -> None:
    """Marks look the same either way round, so only the names can tell."""
    key, headings = grid.first("factor"), [column.name for column in grid.having(OTHER)]
    if key is None:
        if len(headings) > 1 and not grid.columns[0].numbers and grid.columns[1].numbers:
            grid.ask_which_way("The column “factor” is missing. A row must be a factor, and a column an expert.")
        return
    known_factors, known_people = set(map(name_key, factors)), set(map(name_key, panel))

    def upright(people: Iterable[str], things: Iterable[str]) -> int:
        are_people = sum(name_key(each) in known_people or bool(_A_PERSON.match(each)) for each in people)
        return are_people + sum(name_key(each) in known_factors for each in things)

    as_it_stands, turned = upright(headings, key.texts.values()), upright(key.texts.values(), headings)
    is_vague = name_key(key.heading) == "name" and not key.chosen
    if headings and (as_it_stands <= turned if is_vague else as_it_stands == 0 and 2 * turned > len(key.texts)):
        first, second = quoted(next(iter(key.texts.values()), "")), quoted(headings[0])
        grid.ask_which_way(f"As it stands, {first} would be a factor and {second} an expert.")


def _factor_name(row: Row, first_rows: dict[str, int]) -> str:
    name = listed.one_line(row.text("factor"))
    if row.blank("factor"):
        row.fault("factor", "The row has no factor. Name it, or delete the row.")
    elif len(name) > MAX_NAME:
        row.fault("factor", f"Keep the name to {MAX_NAME} characters; it has {len(name):,}.")
    elif name and (first := first_rows.setdefault(listed.key(name), row.number)) != row.number:
        row.fault("factor", f"“{name}” is in row {first} too. Keep one row for each factor.")
    return name


def _heading_faults(headings: list[str], names: dict[str, str]) -> list[Fault]:
    faults, seen = [], dict[str, str]()
    for heading in headings:
        if len(heading) > MAX_NAME:
            faults.append(Fault(f"Keep an expert's name to {MAX_NAME} characters.", column=f"{heading[:30]}…"))
        elif (twin := seen.setdefault(name_key(names.get(heading, heading)), heading)) != heading:
            faults.append(Fault(f"This is the same expert as “{twin}”. Keep one column for each.", column=heading))
    return faults
