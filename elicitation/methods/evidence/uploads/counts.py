"""Stores an uploaded table of counts. It adds and changes counts, and removes none."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from elicitation.formatting import count_of, listed
from elicitation.methods.evidence.analysis import periods
from elicitation.methods.evidence.edits import counts
from elicitation.methods.evidence.models import Count
from elicitation.methods.evidence.uploads import reading
from elicitation.projects import tree
from elicitation.projects.models import Task
from elicitation.projects.uploads import Kind, Plan
from elicitation.tables import TableError

_MOST_NAMED = 8


def _fill(plan: Plan) -> None:
    project, report, lines = plan.project, plan.report, tree.lines(plan.project)
    tasks = {line.id: Task(pk=line.id, code=line.code, title=line.title) for line in lines}
    every = list(Count.objects.filter(project=project))
    # One in force takes the place of any removed one with its identity.
    in_order = sorted((each for each in every if each.task_id in tasks), key=lambda each: not each.removed)
    stored = {counts.identity(each.task_id, each.period, each.source): each for each in in_order}
    entries, told = plan.read(reading.read, lines, {identity: each.removed for identity, each in stored.items()})
    report.notes += told.notes
    report.consequences += told.consequences
    plan.switch_on("evidence")

    given = {each.identity for each in entries}
    left = [each for identity, each in stored.items() if identity not in given and not each.removed]
    if len(left) + len(entries) > counts.MOST:
        raise TableError(counts.TOO_MANY)
    if left:
        report.notes.append(f"The file leaves out {count_of(len(left), 'stored count')}, and removes none.")

    found, new, changed = list[Count](), list[Count](), []
    last = max((each.number for each in every), default=0)
    for entry in entries:
        if count := stored.get(entry.identity):
            count.task = tasks[count.task_id]
            changed += _change(plan, count, entry.values)
        else:
            task, number = tasks[entry.task.id], last + len(new) + 1
            count = plan.add(Count(project=project, task=task, task_title=task.title, number=number, **entry.values))
            plan.log("added the count", count, after=counts.as_logged(count))
            new.append(count)
        found.append(count)
        report.understand(f"C{count.number} of task {count.task}", _facts(count))
    report.add("Add", "count", [f"{each}, in {each.task}" for each in new])
    report.add("Change", "count", changed)
    if changed:
        report.consequences.append(f"This changes stored counts: {listed(changed, _MOST_NAMED)}.")
    if doubles := _perhaps_twice(new, left, found):
        report.consequences.append(
            f"These may be of the same demands, which would then count twice: {listed(doubles, _MOST_NAMED)}."
        )


UPLOAD = Kind("counts", _fill)


def _change(plan: Plan, count: Count, values: dict[str, Any]) -> list[str]:
    """What differs, in a line, or nothing. The period stays as it was first spelt."""
    wanted = values | {"period": count.period, "removed": False}
    differing = {name: value for name, value in wanted.items() if getattr(count, name) != value}
    if not differing:
        return []
    before, words = counts.as_logged(count), ["restored"] * count.removed
    plan.update(count, **differing, version=count.version + 1)
    if "removed" in differing:
        plan.log("restored the count", count)
    plan.log("edited the count", count, before=before, after=counts.as_logged(count))
    if differing.keys() & {"errors", "demands"}:
        words.append(f"{before['errors']:,} in {before['demands']:,} → {count.errors:,} in {count.demands:,}")
    if "definition" in differing:
        words.append(f"what counted as an error “{before['definition']}” → “{count.definition}”")
    return [f"C{count.number} of task {count.task.code} ({'; '.join(words)})"]


def _facts(count: Count) -> list[str]:
    return [
        f"{count_of(count.errors, 'error')} in {count_of(count.demands, 'demand')}",
        f"Period: {count.period or 'not given'}",
        f"Source: {count.source or 'not given'}",
        f"What counted as an error: {count.definition or 'not given'}",
    ]


def _perhaps_twice(new: Sequence[Count], left: Sequence[Count], in_file: Sequence[Count]) -> list[str]:
    """A spreadsheet may respell a period, and a file may lack a column, so that a stored count looks like a new one."""
    by_number, alike = {each.number: each for each in (*left, *in_file)}, defaultdict[Hashable, int](int)
    for each in left:
        alike.update(dict.fromkeys(_marks(each, is_new=False), each.number))
    overlaps, pairs = periods.overlapping(by_number.values()), {}
    for each in new:
        others = (*(alike[mark] for mark in _marks(each, is_new=True)), overlaps.get(each.number))
        if other := next(filter(None, others), None):
            pairs[frozenset((each.number, other))] = (
                f"{_brief(each)} and {_brief(by_number[other])} of task {each.task.code}"
            )
    return list(pairs.values())


def _marks(count: Count, is_new: bool) -> Iterator[Hashable]:
    """A new count and a stored one share a mark if their figures agree, or if one lacks what would tell them apart."""
    yield count.task_id, count.errors, count.demands
    period = periods.key(count.period)
    for name, own, rest in (("period", period, count.source), ("source", count.source, period)):
        yield count.task_id, name, rest, bool(own) == is_new
    yield count.task_id, bool(period or count.source) == is_new


def _brief(count: Count) -> str:
    return f"C{count.number} ({count.period or 'no period'}, {count.source or 'no source'})"
