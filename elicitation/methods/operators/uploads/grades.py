"""Grades as a table: a row an operator as one assessor sees them, a column a sub-index."""

import re
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import accumulate, pairwise

from django.http import HttpResponse

from elicitation.formatting import count_of
from elicitation.methods.operators import inputs, wording
from elicitation.methods.operators.analysis import system
from elicitation.methods.operators.catalogue import GRADES
from elicitation.methods.operators.edits.indices import to_start_with
from elicitation.methods.operators.inputs import stale
from elicitation.methods.operators.models import Operator
from elicitation.methods.operators.uploads import people
from elicitation.projects import downloads, listed
from elicitation.projects.models import Project
from elicitation.projects.uploads import Kind, Plan
from elicitation.questionnaires import counted, experts, uploaded
from elicitation.tables import (
    OTHER,
    Choice,
    Column,
    Fault,
    Sheet,
    Source,
    Table,
    TableError,
    legends,
    read_table,
    write_workbook,
)
from elicitation.tables.names import match_names

_NAMED_ABOVE = re.compile(r"(?:assessor|rater|(?:graded|assessed) by):? +(.{1,200})$", re.I)
_COLUMNS = (
    people.OPERATOR,
    Column("assessor", ("expert", "rater", "graded by", "assessed by")),
    Column(OTHER, label="Grades of the sub-index in the heading", dash_is_blank=True),
    people.IGNORED,
)


@dataclass(frozen=True)
class _Line:
    operator: str
    assessor: str  # blank: the analyst
    grades: dict[str, int | None]  # by sub-index number, for each column of the table


def template(project: Project) -> HttpResponse:
    graded = [each.name for each in system.graded(inputs.indices_of(project))]
    rows = [[each.name] for each in Operator.of(project).filter(assessed=True)]
    options = list(map(wording.grade, GRADES))
    choices = [Choice(column, options) for column in range(2, len(graded) + 2)]
    header = ["operator", "assessor", *graded]
    sheet = Sheet("Grades", header, rows, text_columns=header[:2], choices=choices)
    return downloads.attachment(write_workbook([sheet]), "grades-template.xlsx")


def _fill(plan: Plan) -> None:
    """A row replaces that assessor's grades of that operator in the table's columns. A row with none only adds them."""
    report, panel = plan.report, uploaded.Panel(plan)
    # Switching the method on brings the default indices.
    indices = inputs.indices_of(plan.project) or inputs.as_indices(to_start_with(plan.project))
    numbers, lines, remarks = plan.read(_read, indices, panel.names)
    plan.switch_on("operators", says_so=False)
    operators = people.matched(plan, [line.operator for line in lines], assessed=True)
    _mark_assessed(plan, list(operators.values()))
    graded = [(line, operators[listed.key(line.operator)]) for line in lines if any(line.grades.values())]
    cleared = _take_own(plan, [each for each in graded if not each[0].assessor])
    cleared += _take_assessors(plan, panel, [each for each in graded if each[0].assessor])
    for line, operator in graded:
        facts = (f"{name}: {wording.grade(own)}" for name, number in numbers.items() if (own := line.grades[number]))
        who = f"{operator}, by {line.assessor or 'the analyst'}"
        report.understand(who, facts, Reliability=("operators", ("operator", operator.number)))
    if cleared:
        report.consequences.append(f"Blank cells will clear {count_of(cleared, 'earlier grade')}.")
    if report.changes:
        plan.log("uploaded operators' grades", after={what: len(n) for what, n in report.changes})
    report.notes += [wording.SCALE] * bool(graded) + remarks


UPLOAD = Kind("grades", _fill, "operators")


def _read(
    source: Source, indices: list[inputs.Index], panel: list[str]
) -> tuple[dict[str, str], list[_Line], list[str]]:
    table = read_table(source, _COLUMNS)
    numbers = _columns(table, indices)
    return numbers, _lines(table, numbers, panel), table.remarks


def _columns(table: Table, indices: list[inputs.Index]) -> dict[str, str]:
    """The number of the sub-index that each heading names."""
    known = {listed.key(each.name): each for each in system.graded(indices)}
    parents = {listed.key(each.name) for each in indices}
    numbers: dict[str, str] = {}
    for heading in table.other_columns:
        key = listed.key(heading)
        index = known.get(key) or known.get(re.sub(r" ?\(1 ?(-|–|to) ?5\)$", "", key))
        if index and str(index.number) not in numbers.values():
            numbers[heading] = str(index.number)
            continue
        if index:
            cause = f"“{index.name}” has two columns. Keep one."
        elif key in parents:
            cause = "This index is graded by its sub-indices. Give a column for each, as the template does."
        else:
            like = "".join(f" Is it “{known[each].name}”?" for each in get_close_matches(key, known, 1, 0.7))
            cure = "Correct the heading, add it to the indices first, or give the column another role."
            cause = f"There is no such sub-index.{like} {cure}"
        table.faults.append(Fault(cause, column=heading[:60]))
    return numbers


def _lines(table: Table, numbers: dict[str, str], panel: list[str]) -> list[_Line]:
    names = _assessors(table)
    if len(set(names)) > 2 * experts.MAX_EXPERTS:
        raise TableError(f"A panel holds at most {experts.MAX_EXPERTS} experts.")
    spelling = match_names(table.source, filter(None, names), panel)
    lines, first_rows = [], dict[tuple[str, str], int]()
    for row, name in zip(table.rows, names, strict=True):
        operator, assessor = people.name_in(row, "operator"), spelling.get(name, "")
        first = first_rows.setdefault((listed.key(operator), listed.key(assessor)), row.number)
        if operator and first != row.number:
            row.fault("operator", f"“{operator}” is in row {first} too. Give each of their rows its own assessor.")
        lines.append(_Line(operator, assessor, {n: people.grade_in(row, heading) for heading, n in numbers.items()}))
    if legends.runs_backwards(table.grid, 1, 5, "1 is strongly reliable", high_is_good=False):
        for line, row in zip(lines, table.rows, strict=True):
            in_figures = [number for heading, number in numbers.items() if row.text(heading).isdecimal()]
            line.grades.update({number: 6 - grade for number in in_figures if (grade := line.grades[number])})
    table.raise_faults()
    if not lines:
        raise TableError("The table has no operators. Give one a row.")
    return lines


def _assessors(table: Table) -> list[str]:
    """A blank is the analyst, unless a name stands once above a block of rows and the user says that it is theirs."""
    names = [people.name_in(row, "assessor") for row in table.rows]
    above = next((found[1] for text in legends.titles(table.grid) if (found := _NAMED_ABOVE.match(text))), "")
    graded = [any(not row.blank(heading) for heading in table.other_columns) for row in table.rows]
    carried = list(accumulate(names, lambda last, name: name or last, initial=above))[1:]
    operators = [listed.key(row.text("operator")) for row in table.rows]
    own = set(zip(names, operators, strict=True))
    doubtful = [
        row.number
        for row, name, last, operator, has_grades in zip(table.rows, names, carried, operators, graded, strict=True)
        if has_grades and last and not name and (last, operator) not in own
    ]
    if len(doubtful) < (1 if above else 2) or any(name and name == following for name, following in pairwise(names)):
        return names
    text = f"No assessor is named in row {doubtful[0]}{' and others' * (len(doubtful) > 1)}. Whose grades are they?"
    options = {"above": "Those of the assessor named above", "analyst": "The analyst's own"}
    return carried if table.source.ask("unnamed_rows", text, options) == "above" else names


def _mark_assessed(plan: Plan, operators: list[Operator]) -> None:
    joining = [each for each in operators if not each.assessed]
    for operator in joining:
        plan.update(operator, assessed=True, version=operator.version + 1)
    plan.report.add("Start to assess", "operator", list(map(str, joining)))


def _merged(old: dict[str, int], line: _Line) -> tuple[dict[str, int], int]:
    """The grades after this line, and how many it clears. A blank leaves a "cannot say" as it is."""
    cleared = [number for number, grade in line.grades.items() if grade is None and old.get(number)]
    kept = {number: grade for number, grade in old.items() if number not in cleared}
    return kept | {number: grade for number, grade in line.grades.items() if grade}, len(cleared)


def _take_own(plan: Plan, lines: list[tuple[_Line, Operator]]) -> int:
    changed, cleared = [], 0
    for line, operator in lines:
        grades, lost = _merged(operator.grades, line)
        if grades != operator.grades:
            if operator.grades:
                plan.log("replaced the grades of", operator, before=operator.grades, after=grades)
            plan.update(operator, grades=grades, version=operator.version + 1)
            cleared += lost
            changed.append(operator)
    plan.report.add("Set the analyst's grades of", "operator", list(map(str, changed)))
    return cleared


def _take_assessors(plan: Plan, panel: uploaded.Panel, lines: list[tuple[_Line, Operator]]) -> int:
    project = plan.project
    _add_assessors(plan, panel, [line.assessor for line, _ in lines])
    history = counted.history(project, kind="grade")
    before = {(a.expert_id, a.subject): a for a in history if not a.abstained}
    wanted, words, in_file, cleared = {}, {}, {}, 0
    for line, operator in lines:
        expert = panel[line.assessor]
        old = before.get((expert.pk, str(operator.number)))
        grades, lost = _merged(old.value["grades"] if old else {}, line)
        slot: uploaded.Slot = (expert.pk, None, str(operator.number))
        in_file[slot] = _merged({}, line)[0].keys()
        wanted[slot] = {
            "grade": {"value": {"grades": grades}, "abstained": False, "comment": old.comment if old else ""}
        }
        words[slot], cleared = f"{expert} on {operator}", cleared + lost
    # Grades that the file leaves out are carried over, and so do not stand for the new wording.
    renewed = {
        answer.id
        for answer, _ in stale.among(project, history)
        if answer.value["grades"].keys() <= in_file.get((answer.expert_id, None, answer.subject), set())
    }
    uploaded.replace(plan, panel, ["grade"], wanted.items(), history, renewed).tell(
        plan.report, "assessment", words.__getitem__
    )
    return cleared


def _add_assessors(plan: Plan, panel: uploaded.Panel, names: list[str]) -> None:
    report = plan.report
    report.add("Add", "assessor", [panel.add({"name": name}).name for name in names if name not in panel])
    named = dict.fromkeys(panel[name] for name in names)
    report.notes += [f"{each} is excluded, so their grades will not count." for each in named if each.excluded_because]
