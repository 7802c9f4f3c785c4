"""Accident records as a table: a row an accident, with a column of yes or no for each factor, or one list of them."""

import re
from dataclasses import dataclass, field
from difflib import get_close_matches

from calculations.cream import CPCS
from elicitation.methods.cream.catalogue import spellings
from elicitation.methods.cream.models import Accident, ContextFactor
from elicitation.methods.cream.uploads.headings import check_headings
from elicitation.projects import listed
from elicitation.projects.models import Project
from elicitation.projects.uploads import Kind, Plan, Report
from elicitation.runs.documents import Sheet
from elicitation.tables import (
    IGNORE,
    OTHER,
    Column,
    Fault,
    FileColumn,
    Grid,
    Row,
    Source,
    Table,
    TableError,
    legends,
    read_table,
)
from elicitation.tables.faults import quoted
from elicitation.tables.row import yes_or_no

_IGNORED = (
    "#",
    "no",
    "date",
    "year",
    "title",
    "description",
    "summary",
    "location",
    "site",
    "note",
    "notes",
    "remarks",
)
_A_REFERENCE = re.compile(r"(?:ref|no|number|report(?: no| number)?)\.?|#", re.I)
_ONE_OF_SEVERAL_LISTS = re.compile(r"(?:factor|cause) ?\d+|(?:primary|secondary|other|root) (?:factor|cause)s?", re.I)
_AN_OUTCOME = re.compile(r"\b(?:fatal(?:ity)?|closed|reportable|lost time|injur(?:y|ed))\b", re.I)
_NO_FACTOR = ("", "-", "–", "none", "none identified", "nil", "n/a")
_COLUMNS = (
    Column("accident", ("accidents", "accident id", "incident", "event", "reference", "case", "id"), required=True),
    Column(
        "factors",
        ("factor", "factors present", "causes", "contributing factors"),
        label="List of factors",
        repeats=True,
    ),
    Column("present", label="Whether the listed factor was present"),
    Column(OTHER, label="Yes or no for the factor in the heading", dash_is_blank=True),
    Column(IGNORE, _IGNORED),
)


@dataclass
class _Records:
    known: set[str]  # the keys of the project's factors
    names: dict[str, str] = field(default_factory=dict)  # of the table's factors, by key
    accidents: dict[str, tuple[str, set[str]]] = field(default_factory=dict)  # each one's reference and factors
    is_list: bool = False
    read_as: dict[str, str] = field(default_factory=dict)  # the conditions that came under another name

    def key_of(self, text: str) -> str:
        """A condition under another of its names is that condition, unless the project has a factor called so."""
        is_own = listed.key(text) in self.known or not any(char.isalpha() for char in text)
        cpc = None if is_own else spellings.condition(text)
        name = cpc.capitalize() if cpc else listed.one_line(text)
        if listed.key(name) != listed.key(text):
            self.read_as[text] = name
        self.names.setdefault(listed.key(name), name)
        return listed.key(name)


def sheet(project: Project, blank: bool = False) -> Sheet:
    factors = list(ContextFactor.of(project))
    names = [each.name for each in factors] or [cpc.capitalize() for cpc in CPCS if blank]
    accidents = [] if blank else Accident.of(project)
    rows: list[list[str | bool]] = [
        [each.reference, *(factor.number in each.factors for factor in factors)] for each in accidents
    ]
    return Sheet("Accidents", ["accident", *names], rows)


def _fill(plan: Plan) -> None:
    """Replaces the records whose references it holds, and deletes none."""
    additions = listed.Additions(ContextFactor, plan)
    known = {listed.key(each.name): each for each in additions.stored if not each.removed}
    records, told = plan.read(_read, set(known))
    plan.report.notes += told.notes
    plan.report.understood += told.understood
    plan.switch_on("cream")
    _take(plan, records, known, _numbers(plan, additions, known, records))


UPLOAD = Kind("accidents", _fill)
apply = UPLOAD.store


def _recognise(heading: str) -> str | None:
    return "factors" if _ONE_OF_SEVERAL_LISTS.fullmatch(heading) else None


def _settle_layout(grid: Grid) -> None:
    """Beside a list of factors, no column is a factor."""
    for column in grid.having("factors", "present"):
        is_yes_or_no = all(yes_or_no(text) is not None for text in column.texts.values())
        if _recognise(column.heading) and is_yes_or_no:
            column.guess(OTHER)
    if not grid.having("accident"):
        for column in [each for each in grid.columns[:1] if _A_REFERENCE.fullmatch(each.heading) and _are_names(each)]:
            column.guess("accident")
    if not grid.having("factors"):
        for column in grid.having("present"):
            column.guess(OTHER)
        legends.doubt_headings(grid, _AN_OUTCOME, "a factor")
        return
    for column in grid.having(OTHER):
        column.role = IGNORE
    for column in grid.having(IGNORE):
        if _differs_within_an_accident(column) and all(yes_or_no(text) is not None for text in column.texts.values()):
            column.ask_anew("It says yes and no within one accident.", ["present", IGNORE])
        elif column.heading.casefold() in ("year", "date") and _differs_within_an_accident(column):
            text = (
                f"One reference stands under two values of column {column}. If they are two accidents, name them apart."
            )
            grid.source.ask("one_accident", text, {"yes": "They are one accident"})


def _are_names(column: FileColumn) -> bool:
    return not any(text.isalpha() and yes_or_no(text) is not None for text in column.texts.values())


def _differs_within_an_accident(column: FileColumn) -> bool:
    references, seen = column.grid.first("accident"), dict[str | None, str]()
    return references is not None and any(
        seen.setdefault(references.texts.get(row), text) != text for row, text in column.texts.items()
    )


def _read(source: Source, known: set[str]) -> tuple[_Records, Report]:
    report, table = Report(), read_table(source, _COLUMNS, recognise=_recognise, assign=_settle_layout)
    records = _Records(known, is_list="factors" in table.columns)
    columns = {} if records.is_list else _factor_columns(table, records)
    first_rows: dict[str, int] = {}
    for row in table.rows:
        reference = listed.one_line(row.text("accident"))
        if not 0 < len(reference) <= listed.MAX_NAME:
            row.fault("accident", f"Give the accident a reference of 1 to {listed.MAX_NAME} characters.")
        elif (first := first_rows.setdefault(listed.key(reference), row.number)) != row.number and columns:
            row.fault("accident", f"{quoted(reference)} is in row {first} too. Keep one row for each accident.")
        present = records.accidents.setdefault(listed.key(reference), (reference, set()))[1]
        for column in table.grid.having("factors") if row.yes_no("present") is not False else ():
            present |= _listed(row.part({"factors": column.at}), records)
        present |= {key for key, heading in columns.items() if row.yes_no(heading)}
    _sum_up_text_columns(table)
    table.raise_faults()
    if not records.accidents or not records.names:
        raise TableError(
            "The table needs a row for each accident, and either a column for each factor or a “factors” column."
        )
    if len(known | records.names.keys()) > ContextFactor.most:
        raise TableError(f"With these the study would have more than {ContextFactor.most} factors. Merge or drop some.")
    report.notes += table.remarks
    for reference, present in records.accidents.values():
        report.understand(f"Accident {reference}", sorted(records.names[key] for key in present) or ["No factor"])
    report.notes += [f"{quoted(text)} was read as the condition “{name}”." for text, name in records.read_as.items()]
    if len(records.accidents) < len(table.rows):
        report.notes.append("Rows with the same reference were read as one accident, with all their factors.")
    return records, report


def _factor_columns(table: Table, records: _Records) -> dict[str, str]:
    check_headings(table, "factor")
    columns: dict[str, str] = {}
    for heading in table.other_columns:
        twin = columns.setdefault(records.key_of(heading), heading)
        if listed.key(twin) != listed.key(heading):
            table.faults.append(Fault(f"This is the same factor as “{twin}”. Keep one column.", column=heading))
    return columns


def _sum_up_text_columns(table: Table) -> None:
    """A column of places or of injuries is one mistake, not one in every row."""
    for heading in table.other_columns:
        own = {fault for fault in table.faults if fault.column == heading and fault.row}
        if 1 < len(own) == sum(not row.blank(heading) for row in table.rows):
            cause = "No cell of this column is yes or no. If it is not a factor, ignore or delete it."
            table.faults[:] = [*(fault for fault in table.faults if fault not in own), Fault(cause, column=heading)]


def _listed(row: Row, records: _Records) -> set[str]:
    parts = [part.strip() for part in re.split(r"[;|\n]", row.text("factors"))]
    names = [
        name.strip()
        for part in parts
        for name in ([part] if listed.key(part) in records.known else re.split(r",(?![^(]*\))", part))
    ]
    if any(len(name) > listed.MAX_NAME for name in names):
        row.fault("factors", f"Keep a factor's name to {listed.MAX_NAME} characters, and put “;” between two.")
    return {records.key_of(name) for name in names if name.casefold() not in _NO_FACTOR}


def _numbers(
    plan: Plan, additions: listed.Additions[ContextFactor], known: dict[str, ContextFactor], records: _Records
) -> dict[str, int]:
    """The number of each of the table's factors, once the new ones are added."""
    removed = {listed.key(each.name) for each in additions.stored if each.removed}
    report, factors, new = plan.report, dict(known), []
    for key, name in records.names.items():
        if key in factors:
            continue
        # A slip of the pen would otherwise split one factor's accidents in two, and move every weight.
        rivals = factors if records.is_list else records.known - records.names.keys()
        if key in removed:
            report.consequences.append(f"“{name}” was removed. This adds it again as a new factor.")
        elif like := get_close_matches(key, rivals, 1, 0.85):
            report.consequences.append(
                f"“{name}” will be a new factor beside “{factors[like[0]]}”. If they are one, correct the table."
            )
        factors[key] = additions.add({"name": name})
        new.append(name)
    report.add("Add", "factor", new)
    if new and Accident.of(plan.project).exists():
        report.notes.append("A new factor counts as absent from every stored record that this table leaves out.")
    return {key: factors[key].number for key in records.names}


def _take(plan: Plan, records: _Records, known: dict[str, ContextFactor], numbers: dict[str, int]) -> None:
    project, report = plan.project, plan.report
    stored = {listed.key(each.reference): each for each in Accident.of(project)}
    if len(stored.keys() | records.accidents.keys()) > Accident.most:
        raise TableError(f"A study holds at most {Accident.most:,} accident records. Upload fewer, or delete some.")
    # A list is silent about no factor. Columns are silent about those that have none.
    covered = {*numbers.values(), *(each.number for each in known.values() if records.is_list)}
    new, changed, before = list[Accident](), list[Accident](), {}
    for key, (reference, present) in records.accidents.items():
        accident = stored.get(key) or Accident(project=project, reference=reference)
        factors = sorted({numbers[each] for each in present} | (set(accident.factors) - covered))
        if accident.pk is None:
            accident.factors = factors
            new.append(plan.add(accident))
        elif factors != accident.factors:
            changed.append(accident)
            before[accident.reference] = accident.factors
            plan.update(accident, factors=factors)
    after = {each.reference: each.factors for each in changed}
    plan.log("changed accident records", before=before, after=after)
    if new:
        plan.log("added accident records", after={"records": len(new)})
    report.add("Add", "accident", list(map(str, new)))
    report.add("Change", "accident", list(map(str, changed)))
