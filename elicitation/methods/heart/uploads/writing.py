"""From the judgements in force to a worksheet that gives the same HEPs when it is uploaded again."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from elicitation.methods.heart import catalogue
from elicitation.methods.heart.analysis.study import Study, TaskAnswers
from elicitation.methods.heart.catalogue import STANDARD
from elicitation.methods.heart.inputs import Inputs, brought_back
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.methods.heart.uploads.columns import COLUMNS
from elicitation.projects import progress
from elicitation.projects.models import Project
from elicitation.projects.tree import Tree
from elicitation.runs.documents import InputReading
from elicitation.tables import Choice, Sheet, write_workbook

Row = dict[str, Any]
_HEADER = [column.name for column in COLUMNS]


def sheet(reading: InputReading[Inputs]) -> Sheet:
    study = Study(brought_back(reading.inputs))  # or the file would lose what is kept of screened-out tasks
    assessed = {task.id: task for task in study.tasks}
    rows = []
    for done, task in enumerate(reading.tree):
        progress.report("Gathering the judgements of each task", done, len(reading.tree))
        own = list(_task_rows(study, assessed[task.id], reading)) if task.id in assessed else [{}]
        own[0] |= {"title": task.title, "plan": task.plan}
        for row in own:
            row["task"] = task.code
            rows.append(list(map(row.get, _HEADER)))
    return Sheet("Worksheet", _HEADER, rows, text_columns=["task"])


def template(project: Project) -> bytes:
    """A blank worksheet with the project's tasks."""
    listed = catalogue.of(project)
    options = {
        "gtt": list(listed.types),
        "epc": ["none", *map(str, listed.conditions)],
        "importance": list("12345"),
        "anchor": ["best", "worst"],
        "best_to_other": list("123456789"),
        "other_to_worst": list("123456789"),
        "chosen": ["yes", "no"],
    }
    choices = [Choice(_HEADER.index(name), each) for name, each in options.items()]
    rows = [[task.code, task.title] for task in Tree(project).tasks]
    # Headings that the reader does not know, so that it never takes this sheet for the worksheet.
    legend: list[list[Any]] = [
        [f"Type {code}", each.name, each.other_name, each.example, each.nominal] for code, each in listed.types.items()
    ]
    legend += [
        [f"EPC {epc}", each.name, each.other_name, each.example, each.multiplier]
        for epc, each in listed.conditions.items()
    ]
    return write_workbook(
        [
            Sheet("Worksheet", _HEADER, rows, text_columns=["task", "title", "expert"], choices=choices),
            Sheet("Catalogue", ["Entry", "Meaning", "Also known as", "For example", "Value"], legend),
        ]
    )


def _task_rows(study: Study, task: TaskAnswers, reading: InputReading[Inputs]) -> Iterator[Row]:
    # Values that differ from HEART's own are written out, so that the file needs no catalogue beside it.
    nominals = {
        code: each.nominal
        for code, each in study.catalogue.types.items()
        if code not in STANDARD.types or each.nominal != STANDARD.types[code].nominal
    }
    multipliers = {
        epc: task.entry.listed_multiplier(study.catalogue, epc)
        for epc, each in study.catalogue.conditions.items()
        if epc not in STANDARD.conditions or each.multiplier != STANDARD.conditions[epc].multiplier
    }
    nominals, multipliers = nominals | task.entry.nominals, multipliers | task.entry.multipliers
    people = {*task.type_votes, *task.condition_votes, *task.importance, *task.apoas, *task.comparisons}
    entries = [(None, task.entry), *((reading.names[expert], _as_entry(task, expert)) for expert in sorted(people))]
    for name, entry in entries:
        for row in _entry_rows(entry, with_head=name is None):
            yield row | {
                "expert": name,
                "nominal": nominals.get(row.get("gtt", "")),
                "multiplier": multipliers.get(row.get("epc", 0)),
            }


def _as_entry(task: TaskAnswers, expert: int) -> Entry:
    entry = Entry(
        gtt=task.type_votes.get(expert),
        epcs=task.condition_votes.get(expert),
        apoa=task.apoas.get(expert, {}),
        importance=task.importance.get(expert, {}),
        reason="\n".join(comment.text for comment in task.comments if comment.expert == expert)[:5000],
    )
    if compared := task.comparisons.get(expert):
        entry.take(compared)
    return entry


def _entry_rows(entry: Entry, with_head: bool) -> Iterator[Row]:
    head = {
        "gtt": entry.gtt,
        "epc": "none" if entry.epcs == [] else None,
        "recorded_hep": entry.recorded_hep,
        "hours": entry.hours,
        "extra_people": entry.extra_people,
        "note": entry.reason or None,
    }
    if with_head or any(value is not None for value in head.values()):
        yield head
    anchors = {entry.worst: "worst", entry.best: "best"}
    compared = entry.comparisons
    if compared and compared.guessed and replace(compared, best=None, worst=None).completed()[0] == compared:
        anchors = {}  # left open, as they were given, so that the choice stays flagged
    for epc in entry.mentioned:
        yield {
            "epc": epc,
            "apoa": entry.apoa.get(epc),
            "importance": entry.importance.get(epc),
            "anchor": anchors.get(epc),
            "best_to_other": entry.best_to_others.get(epc),
            "other_to_worst": entry.others_to_worst.get(epc),
            "chosen": None if epc in (entry.epcs or ()) else "no",
            "note": entry.notes.get(epc),
        }
