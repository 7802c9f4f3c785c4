"""What a report says, and in what order. Each method brings its own sections."""

from collections.abc import Iterator
from itertools import chain

from django.utils import timezone

from elicitation.projects.tree import SCENARIO_FIELDS
from elicitation.questionnaires import experts
from elicitation.reports.editions import Edition
from elicitation.runs import registry
from elicitation.runs.documents import Section, Table

_FEWER_FLAGS = (
    "Version 0.1 calculated these figures. It raised fewer flags than today's, so the lack of one says little: "
    "compare this revision with today's results."
)


def subtitle(edition: Edition) -> str:
    state = f"revision {edition.revision.name}" if edition.revision else "draft, not issued as a revision"
    return f"Human reliability analysis: {state}" + (" (provisional)" if _open_rounds(edition) else "")


def sections(edition: Edition) -> Iterator[Section]:
    """Appendices are made only as they are written, for they are most of a large report."""
    yield _front(edition)
    appendices = []
    for method, reading in edition.readings.items():
        own = iter(registry.ANALYSES[method].report(reading))
        for section in own:
            if section.appendix:
                appendices.append(chain([section], own))
                break
            yield section
    source = Section("The run behind this report", [Table("", ["Item", "Value"], provenance(edition), text_columns=2)])
    source.say(f"To recompute it from its stored inputs: hra verify_run {edition.run.pk}", "note")
    yield from (section for section in (_panel(edition), _tree(edition), source) if section.blocks)
    yield from chain(*appendices)


def provenance(edition: Edition) -> list[list[str]]:
    run, revision = edition.run, edition.revision
    issued = (
        revision
        and f"{revision.name}, issued by {revision.issued_by} on {timezone.localtime(revision.issued_at):%Y-%m-%d}"
    )
    rows = [
        ["Study", edition.context["name"]],
        ["Caveat", edition.context["caveat"]],
        ["Revision", issued or "None: a draft"],
        [
            "State",
            f"Provisional: {_open_rounds(edition)} was still open" if _open_rounds(edition) else "No round was open",
        ],
        [
            "Run",
            f"Number {run.number}, calculated {timezone.localtime(run.created_at):%Y-%m-%d %H:%M %Z}"
            + " and since imported" * run.imported,
        ],
        ["Program", f"HRA Panel {run.program_version}"],
        ["Flags", _FEWER_FLAGS * run.is_of_release_1],
        ["Seed", str(run.seed)],
        ["SHA-256 of the inputs", run.digest],
    ]
    return [row for row in rows if row[1]]


def _open_rounds(edition: Edition) -> str:
    return ", ".join(f"“{round['name']}”" for round in edition.rounds if not round["closed"])


def _front(edition: Edition) -> Section:
    context, section = edition.context, Section("")
    for text in filter(None, (context["description"], edition.revision and edition.revision.note)):
        section.say(str(text))
    if context["caveat"]:
        section.say(context["caveat"], "quote")
    if still_open := _open_rounds(edition):
        section.say(f"These results are provisional: {still_open} was still open.", "quote")
    if edition.run.is_of_release_1:
        section.say(_FEWER_FLAGS, "quote")
    rows = [[f"{role}\n", "", "", ""] for role in ("Prepared by", "Checked by", "Approved by")]
    section.blocks.append(
        Table("", ["", "Name and position", "Signature and initials", "Date signed"], rows, text_columns=4)
    )
    return section


def _panel(edition: Edition) -> Section:
    section, names, hidden = Section("The panel"), edition.names, experts.hides_names(edition.member)
    rows = []
    for expert in edition.context["experts"]:
        years = None if expert["experience_years"] is None else f"{expert['experience_years']} years"
        background = "Withheld" if hidden else ", ".join(filter(None, (expert["field"], expert["education"], years)))
        state = f"Excluded: {expert['excluded_because']}" if expert["excluded_because"] else "Included"
        rows.append([names[expert["id"]], background, " and ".join(expert["groups"]), state])
    if rows:
        section.blocks.append(
            Table(
                "Experts", ["Expert", "Background", "Group", "State"], sorted(rows) if hidden else rows, text_columns=4
            )
        )
    if rounds := edition.rounds:
        rows = [
            [each["name"], each["opened"], each["closed"] or "still open", f"{each['submitted']} of {each['asked']}"]
            for each in rounds
        ]
        section.blocks.append(Table("Rounds", ["Round", "Opened", "Closed", "Submitted"], rows, text_columns=3))
    return section


def _tree(edition: Edition) -> Section:
    rows = [
        [
            task["code"],
            task["title"],
            "\n".join(f"{name.title()}: {task[name]}" for name in ("plan", *SCENARIO_FIELDS) if task[name]),
        ]
        for task in edition.context["tree"]
    ]
    columns = 3 if any(row[2] for row in rows) else 2
    table = Table(
        "", ["Code", "Task", "Plan and scenario"][:columns], [row[:columns] for row in rows], text_columns=columns
    )
    return Section("Task analysis", [table] if rows else [])
