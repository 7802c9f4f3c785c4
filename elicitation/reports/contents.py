"""What a report says, and in what order. Each method brings its own sections."""

from collections.abc import Iterator
from itertools import chain

from django.utils import timezone

from elicitation import typed
from elicitation.projects.models import Project
from elicitation.projects.registry import METHODS
from elicitation.projects.tree import SCENARIO_FIELDS
from elicitation.questionnaires import experts
from elicitation.reports.editions import Edition
from elicitation.runs import registry
from elicitation.runs.briefs import Brief, Room
from elicitation.runs.documents import Block, Paragraph, Section, Table, TaskText

_SUMMARY = Room(rows=1, letters=1000)  # only the findings are used
_FEWER_FLAGS = (
    "Version 0.1 calculated these figures. It raised fewer flags than today's, so the lack of one says little: "
    "compare this revision with today's results."
)


def subtitle(edition: Edition, kind: str = "Human reliability analysis") -> str:
    state = f"revision {edition.revision.name}" if edition.revision else "draft, not issued as a revision"
    return f"{kind}: {state}" + " (provisional)" * bool(_open_rounds(edition))


def sections(edition: Edition, diagram: list[Block]) -> Iterator[Section]:
    """Appendices are made only as they are written, for they are most of a large report."""
    yield from _own_words(edition)
    appendices = []
    for method in _in_order(edition):
        reading = edition.readings[method]
        own = iter(registry.ANALYSES[method].report(reading))
        for section in own:
            if section.appendix:
                appendices.append(chain([section], own))
                break
            yield section
    source = Section("The run behind this report", [Table("", ["Item", "Value"], provenance(edition), text_columns=2)])
    source.say(f"To recompute it from its stored inputs: hra verify_run {edition.run.pk}", "note")
    yield from (
        section for section in (_panel(edition), _tree(edition, diagram), _screening(edition), source) if section.blocks
    )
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


def front(edition: Edition) -> list[Section]:
    """What stands before the table of contents."""
    opening = Section("")
    for text in filter(None, (edition.text("description"), edition.revision and edition.revision.note)):
        opening.say(str(text))
    for text in filter(None, (edition.text("caveat"), *warnings(edition, _SUMMARY))):
        opening.say(text, "quote")
    opening.blocks.append(signatures())
    found = [opening, Section("Summary", findings(briefs(edition, _SUMMARY)))]
    return [section for section in found if section.blocks]


def _in_order(edition: Edition) -> list[str]:
    """A method that says what can go wrong comes before those that say how likely it is."""
    return sorted(edition.readings, key=lambda method: METHODS[method].failures is None)


def briefs(edition: Edition, room: Room) -> list[Brief]:
    """Of the methods in use."""
    every = (registry.ANALYSES[method].brief(edition.readings[method], room) for method in _in_order(edition))
    return [each for each in every if each.findings]


def findings(briefs: list[Brief]) -> list[Block]:
    return [Paragraph(f"{each.name}. {' '.join(each.findings)}") for each in briefs]


def warnings(edition: Edition, room: Room) -> list[str]:
    still_open = room.cut(_open_rounds(edition), 3)
    provisional = f"These results are provisional: {still_open} was still open."
    found = (provisional * bool(still_open), _FEWER_FLAGS * edition.run.is_of_release_1, edition.on_translations)
    return [each for each in found if each]


def signatures() -> Table:
    rows = [[f"{role}\n", "", "", ""] for role in ("Prepared by", "Checked by", "Approved by")]
    return Table("", ["", "Name and position", "Signature and initials", "Date signed"], rows, text_columns=4)


def screened_out(edition: Edition) -> list[TaskText]:
    """Those with a reason of their own, which also holds for their subtasks."""
    return [task for task in typed.load(list[TaskText], edition.context["tree"]) if task.screened_out_because]


def _own_words(edition: Edition) -> Iterator[Section]:
    for name in Project.TEXTS:
        if text := edition.text(name):
            yield Section(name.capitalize(), [Paragraph(text)])


def _screening(edition: Edition) -> Section:
    section = Section("Tasks that were screened out")
    if rows := [[task.code, task.title, task.screened_out_because] for task in screened_out(edition)]:
        section.say("These tasks and their subtasks were not assessed, and no figure in this report counts them.")
        section.blocks.append(Table("", ["Code", "Task", "Reason"], rows, text_columns=3))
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


def _tree(edition: Edition, diagram: list[Block]) -> Section:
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
    return Section("Task analysis", [*diagram, table] if rows else [])
