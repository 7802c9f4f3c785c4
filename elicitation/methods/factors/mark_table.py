"""Marks as a table: a row a factor, a column an expert."""

from dataclasses import dataclass, field

from elicitation.methods.factors import snapshot, wording
from elicitation.methods.factors.analysis import shortlist
from elicitation.methods.factors.analysis.study import table, who_answered
from elicitation.methods.factors.models import Factor
from elicitation.projects import listed
from elicitation.projects.listed import MAX_NAME
from elicitation.projects.models import Member
from elicitation.questionnaires import experts
from elicitation.tables import Column, Fault, Row, Source, TableError, read_table, write_csv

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
    Column("description"),
    *map(Column, _IGNORED),
)
_BLANK_PANEL = ("Expert 1", "Expert 2", "Expert 3")


@dataclass
class MarkTable:
    descriptions: dict[str, str] = field(default_factory=dict)  # by factor's name
    marks: dict[tuple[str, str], int | None] = field(default_factory=dict)  # by factor's and expert's name
    experts: list[str] = field(default_factory=list)  # those with a mark
    notes: list[str] = field(default_factory=list)


def read(upload: Source) -> MarkTable:
    source = read_table(upload, _COLUMNS, keep_other_columns=True)
    found, first_rows = MarkTable(), dict[str, int]()
    for row in source.rows:
        name = _factor_name(row, first_rows)
        found.descriptions[name] = row.text("description")
        if len(found.descriptions[name]) > 2000:
            row.fault("description", "Keep the description to 2,000 characters.")
        found.marks |= {(name, expert): row.whole_number_in(expert, 1, 10) for expert in source.other_columns}
    source.faults += _heading_faults(source.other_columns)
    source.raise_faults()
    if not 0 < len(source.rows) <= Factor.most:
        raise TableError(f"The table has {len(source.rows):,} factors. Give 1 to {Factor.most}, one a row.")
    marking = {expert for (_, expert), mark in found.marks.items() if mark}
    found.experts = [expert for expert in source.other_columns if expert in marking]
    found.notes = source.notes + [f"The column “{name}” was ignored." for name in source.columns if name in _IGNORED]
    return found


def write(member: Member, blank: bool = False) -> bytes:
    """The marks in force on the shortlisted factors, or with `blank` the same table to fill in."""
    study, names = snapshot.study_of(member.project), experts.names_for(member)
    factors, answers = shortlist.kept(study), study.in_force("mark")
    if blank:
        headings = sorted((names[expert] for expert in study.experts), key=wording.natural) or list(_BLANK_PANEL)
        marks = [[None] * len(headings)] * len(factors)
    else:
        panel = sorted(who_answered(answers, factors, study.experts), key=lambda expert: wording.natural(names[expert]))
        headings, marks = [names[expert] for expert in panel], table(answers, factors, panel)
    return write_csv(
        ["factor", *headings], ([factor["name"], *row] for factor, row in zip(factors, marks, strict=True))
    )


def _factor_name(row: Row, first_rows: dict[str, int]) -> str:
    name = listed.one_line(row.text("factor"))
    if row.blank("factor"):
        row.fault("factor", "The row has no factor. Name it, or delete the row.")
    elif len(name) > MAX_NAME:
        row.fault("factor", f"Keep the name to {MAX_NAME} characters; it has {len(name):,}.")
    elif name and (first := first_rows.setdefault(listed.key(name), row.number)) != row.number:
        row.fault("factor", f"“{name}” is in row {first} too. Keep one row for each factor.")
    return name


def _heading_faults(headings: list[str]) -> list[Fault]:
    faults, seen = [], dict[str, str]()
    for heading in headings:
        if len(heading) > MAX_NAME:
            faults.append(Fault(f"Keep an expert's name to {MAX_NAME} characters.", column=f"{heading[:30]}…"))
        elif (twin := seen.setdefault(experts.name_key(heading), heading)) != heading:
            faults.append(Fault(f"This is the same expert as “{twin}”. Keep one column for each.", column=heading))
    return faults
