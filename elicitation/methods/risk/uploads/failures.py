"""Stores an uploaded failure table. It adds and changes failures, and removes none."""

import copy
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from operator import itemgetter
from typing import Any

from elicitation.formatting import count_of, listed
from elicitation.methods.risk.edits import failures as edits
from elicitation.methods.risk.models import Failure, Options
from elicitation.methods.risk.uploads import reading
from elicitation.methods.risk.uploads.columns import COLUMNS
from elicitation.methods.risk.uploads.reading import Entry
from elicitation.projects import asked_failures, tree
from elicitation.projects.models import Task
from elicitation.projects.uploads import Kind, Plan
from elicitation.tables import Fault, TableError
from elicitation.tables.names import name_key

_LABELS = {each.name: str(each) for each in COLUMNS} | {"strongest control": "Strongest control"}
_MOST_NAMED = 8
_CREDITED = ("consequence", "controls", "strongest control")
# What a row and a stored failure must share to be one, the surest first.
_RESTORES = ("number", "task", "words")
_WAYS = (
    ("number", "task", "all"),
    ("task", "all"),
    _RESTORES,
    ("task", "words", "consequence"),
    ("task", "words"),
    ("number", "words"),
    ("number", "task"),
)


def _fill(plan: Plan) -> None:
    project, report = plan.project, plan.report
    options, lines = Options.of(project), tree.lines(project)
    tasks = {line.id: Task(pk=line.id, code=line.code, title=line.title) for line in lines}
    every = list(Failure.objects.filter(project=project))
    stored = [each for each in every if each.task_id in tasks]
    task_of = {each.number: each.task_id for each in stored}
    entries, told = plan.read(reading.read, lines, task_of, options.severities, options.guideword_list)
    report.notes += told.notes
    report.consequences += told.consequences
    plan.switch_on("risk")

    entries = _without_repeats(entries, report.notes)
    matches = _matches(entries, stored)
    _refuse_branches(entries, matches, {line.parent_id for line in lines})
    if left := [f"F{each.number}" for each in set(stored) - set(matches.values()) if not each.removed]:
        report.notes.append(f"The file leaves out {count_of(len(left), 'stored failure')}, and removes none.")
    if len(left) + len(entries) > edits.MOST:
        raise TableError(edits.TOO_MANY)

    added, changed, doubts = list[Failure](), [], defaultdict[str, list[str]](list)
    last = max((each.number for each in every), default=0)
    for entry in entries:
        values = entry.values | {"task": tasks[entry.task.id]}
        if failure := matches.get(entry.row):
            failure.task = tasks[failure.task_id]
            if differences := _change(plan, failure, values, options, doubts):
                changed.append(f"F{failure.number}: {differences}")
        else:
            values = {"guideword_list": options.guideword_list} | values
            failure = plan.add(Failure(project=project, number=last + len(added) + 1, **values))
            plan.log("added the failure", failure, after=edits.as_logged(failure))
            added.append(failure)
        facts = edits.as_logged(failure) | {"severity": options.scale.get(failure.severity or 0, "not rated")}
        name = f"F{failure.number} in {facts.pop('task')}"
        report.understand(name, (f"{_LABELS[field]}: {value}" for field, value in facts.items()))
    report.add("Add", "failure", list(map(str, added)))
    report.add("Change", "failure", changed)
    report.consequences += [f"This {what}: {listed(which, _MOST_NAMED)}." for what, which in doubts.items()]

    words = defaultdict(list)
    for each in (each for each in (*stored, *added) if not each.removed):
        words[each.task_id].append(asked_failures.in_words(each.description, each.consequence))
    if report.changes:
        report.consequences += filter(None, [asked_failures.note(plan, asked_failures.words(project), words)])


UPLOAD = Kind("failures", _fill)


def _without_repeats(entries: Sequence[Entry], notes: list[str]) -> list[Entry]:
    first: dict[Hashable, Entry] = {}
    repeats = [
        each.row for each in entries if first.setdefault((each.task, each.number, *each.values.items()), each) != each
    ]
    if repeats:
        notes.append(f"Skipped rows that repeat an earlier one: {listed(repeats)}.")
    return list(first.values())


def _matches(entries: Sequence[Entry], stored: Sequence[Failure]) -> dict[int, Failure]:
    """The stored failure that each row stands for. A number alone is not enough: it may be another study's."""
    fields = [name for name in entries[0].values if name != "guideword_list"]

    def marks(number: int | None, task_id: int, values: Mapping[str, Any]) -> dict[str, Hashable]:
        own = {"words": name_key(values["description"]), "all": tuple(values[name] for name in fields)}
        return own | {"number": number, "task": task_id, "consequence": values.get("consequence", "")}

    known = {each: marks(each.number, each.task_id, vars(each)) for each in reversed(stored)}
    given = {each.row: marks(each.number, each.task.id, each.values) for each in entries}
    found: dict[int, Failure] = {}
    for way in _WAYS:
        key, free = itemgetter(*way), defaultdict(list)
        for failure, own in known.items():
            if way == _RESTORES or not failure.removed:
                free[key(own)].append(failure)
        for row, own in given.items():
            if row not in found and (alike := free[key(own)]):
                found[row] = alike.pop()
                del known[found[row]]
    return found


def _refuse_branches(entries: Sequence[Entry], matches: dict[int, Failure], branches: set[int | None]) -> None:
    """A failure whose task has gained subtasks may stay there."""
    faults = [
        Fault(edits.on_a_branch(each.task), each.row, "task")
        for each in entries
        if each.task.id in branches and (each.row not in matches or matches[each.row].task_id != each.task.id)
    ]
    if faults:
        raise TableError(faults)


def _change(
    plan: Plan, failure: Failure, values: dict[str, Any], options: Options, doubts: dict[str, list[str]]
) -> str:
    """Says what differs, and adds to `doubts` whatever is lost or comes to look safer."""
    if values.get("guideword") not in (None, "", failure.guideword):
        values = {"guideword_list": options.guideword_list} | values
    old, name = copy.copy(failure), f"F{failure.number}"
    differing = {field: value for field, value in (values | {"removed": False}).items() if getattr(old, field) != value}
    if not differing:
        return ""
    plan.update(failure, **differing, version=failure.version + 1)
    before, after = edits.as_logged(old), edits.as_logged(failure)
    if old.removed:
        plan.log("restored the failure", failure)
        doubts["restores what was removed"].append(name)
    plan.log(f"{'moved' if 'task' in differing else 'edited'} the failure", failure, before=before, after=after)
    if "task" in differing:
        doubts["moves failures to other tasks"].append(f"{name} from {old.task.code} to {failure.task.code}")
    if name_key(old.description) != name_key(failure.description):
        doubts["replaces what goes wrong"].append(f"{old} with “{failure.description}”")
    if failure.severity and failure.severity < (old.severity or 0):
        doubts["lowers severities"].append(f"{name} from {old.severity} to {failure.severity}")
    # A file that was exported before a colleague's edit must not bring back a control, or a milder consequence.
    if credited := [field for field in _CREDITED if field in after and after[field] != before.get(field)]:
        doubts["changes consequences or controls"].append(f"{name} ({', '.join(credited)})")
    if cleared := [_LABELS[field].lower() for field in before if field not in after]:
        doubts["clears what the file leaves blank"].append(f"{name} ({', '.join(cleared)})")
    return "; ".join(
        ["restored"] * old.removed
        + [
            f"{_LABELS[field].lower()} “{before.get(field, '')}” → “{after.get(field, '')}”"
            for field in before | after
            if before.get(field) != after.get(field)
        ]
    )
