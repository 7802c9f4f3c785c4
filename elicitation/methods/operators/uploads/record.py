"""Applying a table of indicators to a project's record: all of it or none."""

from difflib import get_close_matches

from django.http import HttpResponse

from calculations import pca
from elicitation.formatting import count_of
from elicitation.methods.operators import wording
from elicitation.methods.operators.analysis.flags.network import FEWEST_OPERATORS
from elicitation.methods.operators.analysis.record import recorded_grade
from elicitation.methods.operators.catalogue import GRADES
from elicitation.methods.operators.edits import MOST_WORDS
from elicitation.methods.operators.inputs import Entry, entries_of
from elicitation.methods.operators.models import Indicator, Options, Record
from elicitation.methods.operators.uploads import people, record_table
from elicitation.methods.operators.uploads.record_table import RecordTable
from elicitation.projects import downloads, listed
from elicitation.projects.models import Project
from elicitation.projects.uploads import Kind, Plan, Report
from elicitation.tables import Choice, Sheet, TableError, write_workbook
from elicitation.typed import dump, replace

_MOST_CELLS = 1_500_000


def template(project: Project) -> HttpResponse:
    names = [each.name for each in Indicator.of(project)] or ["Indicator 1", "Indicator 2", "Indicator 3"]
    choices = [Choice(1, list(map(wording.grade, GRADES)))]
    header = ["operator", "grade", "unsafe_acts", *names]
    sheet = Sheet("Record", header, [], text_columns=["operator"], choices=choices)
    return downloads.attachment(write_workbook([sheet]), "record-template.xlsx")


def _fill(plan: Plan) -> None:
    """A row replaces that operator's values in the table's columns."""
    project, report = plan.project, plan.report
    known = {listed.key(each.name): each for each in Indicator.objects.filter(project=project).order_by("-removed")}
    given = plan.read(record_table.read, {key: bool(each.words) for key, each in known.items()})
    report.notes += given.notes
    plan.switch_on("operators", says_so=False)
    operators = people.matched(plan, given.names, assessed=False)
    indicators = _indicators(plan, known, given)
    record = Record.of(project)
    numbers = [operators[listed.key(name)].number for name in given.names]
    rows = entries_of(record)
    _merge(rows, numbers, given, indicators, report)
    if sum(len(row.values) for row in rows.values()) > _MOST_CELLS:
        raise TableError(f"A record holds at most {_MOST_CELLS:,} values. Give fewer operators or indicators.")
    _understand(given, report)
    report.notes += _outlook(project, list(rows.values()), indicators)
    if report.changes:
        before, stored = {"digest": record.digest}, dump(rows)
        plan.update(plan.add(record) if record._state.adding else record, rows=stored, **Record.summary_of(stored))
        after = {"digest": record.digest} | {what: len(items) for what, items in report.changes}
        plan.log("uploaded to the operators' record", before=before, after=after)


UPLOAD = Kind("record", _fill)
apply = UPLOAD.store


def _understand(given: RecordTable, report: Report) -> None:
    """By indicator, since a column's range shows a misreading sooner than a row does."""
    for name, values in given.columns.items():
        numbers = [value for value in values if isinstance(value, float)]
        words = list(dict.fromkeys(value for value in values if isinstance(value, str)))
        span = f"Numbers from {min(numbers):g} to {max(numbers):g}" if numbers else f"Words: {wording.some(words)}"
        report.understand(f"Indicator “{name}”", [span, f"{values.count(None):,} of {len(values):,} missing"])


def _indicators(plan: Plan, known: dict[str, Indicator], given: RecordTable) -> list[Indicator]:
    """One for each of the table's columns."""
    project, report = plan.project, plan.report
    last = Indicator.objects.filter(project=project).count()
    absent = known.keys() - set(map(listed.key, given.columns))
    found, new = [], list[Indicator]()
    for name, values in given.columns.items():
        if (indicator := known.get(listed.key(name))) is None:
            new.append(indicator := plan.add(Indicator(project=project, number=last + len(new) + 1, name=name)))
            # A slip of the pen would otherwise split one indicator in two, each half missing.
            report.consequences += [
                f"“{name}” will be a new indicator beside “{known[like]}”. If they are one, correct the heading."
                for like in get_close_matches(listed.key(name), sorted(absent), 1, 0.85)
            ]
        _learn_words(plan, indicator, [value for value in values if isinstance(value, str)])
        found.append(indicator)
    if last + len(new) > Indicator.most:
        raise TableError(f"A record holds at most {Indicator.most} indicators. Give fewer, or clear the record first.")
    report.add("Add", "indicator", list(map(str, new)))
    return found


def _learn_words(plan: Plan, indicator: Indicator, words: list[str]) -> None:
    report, seen = plan.report, {listed.key(word): word for word in indicator.words}
    for word in dict.fromkeys(words):
        seen.setdefault(listed.key(word), word)
    if len(seen) > MOST_WORDS:
        raise TableError(f"“{indicator}” holds words, and would have over {MOST_WORDS}. Use those that it has.")
    placed = set(map(listed.key, indicator.order))
    unplaced = [f"“{word}”" for key, word in seen.items() if key not in placed and word not in indicator.words]
    if indicator.order and unplaced:
        report.consequences.append(
            f"The order of “{indicator}” lacks {wording.some(unplaced)}, which will count as missing until you add it."
        )
    elif seen and not indicator.order:
        report.notes.append(
            f"“{indicator}” holds words ({wording.some(seen.values())}). It is left out until you put them in order."
        )
    if len(seen) > len(indicator.words):
        plan.update(indicator, words=list(seen.values()), version=indicator.version + 1)


def _merge(
    rows: dict[int, Entry], numbers: list[int], given: RecordTable, indicators: list[Indicator], report: Report
) -> None:
    columns = [(each.number - 1, values) for each, values in zip(indicators, given.columns.values(), strict=True)]
    width = max((each.number for each in indicators), default=0)
    added, changed, cleared = list[str](), list[str](), 0
    for line, (number, name) in enumerate(zip(numbers, given.names, strict=True)):
        old = rows.get(number, Entry(None, None, []))
        old = replace(old, values=old.values + [None] * (width - len(old.values)))
        grade, unsafe_acts = given.labels[line] if given.labels else (old.grade, old.unsafe_acts)
        row = Entry(grade, unsafe_acts, list(old.values))
        for at, values in columns:
            cleared += values[line] is None and row.values[at] is not None
            row.values[at] = values[line]
        cleared += recorded_grade(row) is None and recorded_grade(old) is not None
        if number not in rows or row != old:
            (changed if number in rows else added).append(name)
            rows[number] = row
    report.add("Record the indicators of", "operator", added)
    report.add("Change the record of", "operator", changed)
    if cleared:
        report.consequences.append(f"Blank cells will clear {count_of(cleared, 'earlier value')}.")


def _outlook(project: Project, rows: list[Entry], indicators: list[Indicator]) -> list[str]:
    """What the analysis will make of the record, said before the analyst goes ahead."""
    used = [each for each in indicators if not each.removed]
    numeric = [each for each in used if not each.words]
    numbers = [each.number for each in numeric]
    table = [[None if isinstance(each, str) else each for each in row.of_indicators(numbers)] for row in rows]
    notes = [f"“{each}” is left out. Its values are stored, but not used." for each in indicators if each.removed]
    notes += [
        f"“{numeric[at]}” is constant: it has one value for every operator, so the analysis will leave it out."
        for at in (pca.constant_columns(table) if len(rows) > 1 else ())
    ]
    if len(rows) <= len(used):
        notes.append(
            f"The record has {count_of(len(rows), 'row')} for {count_of(len(used), 'indicator')}, which is too few "
            f"to give more than {count_of(len(rows) - 1, 'component')}. Add operators before you rely on it."
        )
    grades = [grade for row in rows if (grade := recorded_grade(row))]
    if len(set(grades)) == 1:
        notes.append(
            f"Every graded operator has the same grade ({wording.grade(grades[0])}). A network needs at least two."
        )
    elif grades:
        counts = ", ".join(f"{grades.count(grade):,} at grade {grade}" for grade in sorted(set(grades)))
        few = f" Fewer than {FEWEST_OPERATORS} are too few to rely on." * (len(grades) < FEWEST_OPERATORS)
        notes.append(f"The record's grades: {counts}. {wording.SCALE}{few}")
    elif Options.of(project).labels == Options.Labels.RECORD:
        notes.append("No operator has a grade or a count of unsafe acts, so there will be components but no network.")
    return notes
