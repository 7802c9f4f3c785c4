"""The sections of the Word report."""

from collections.abc import Iterator
from datetime import date

from elicitation.formatting import listed
from elicitation.methods.risk import wording
from elicitation.methods.risk.inputs import Inputs
from elicitation.methods.risk.reporting import figures
from elicitation.methods.risk.results import Failure, Results
from elicitation.runs import flags
from elicitation.runs.documents import Picture, Reading, Section, Table

_STANDINGS = {"screened_out": "Not ranked: screened out", "on_branch": "Not ranked: the task has subtasks"}


def sections(reading: Reading[Inputs, Results]) -> Iterator[Section]:
    results = reading.results
    parts = (
        _risk(results),
        _doubts(results),
        _weakly_guarded(results, reading.as_of),
        _actions(reading),
        _failures(results),
    )
    return (section for section in parts if section.blocks)


def _risk(results: Results) -> Section:
    section = Section("Risk")
    if not results.ranked:
        if results.failures or results.flags:
            section.say("No assessed task has a failure with a severity, so none is ranked by risk.")
            section.blocks += flags.as_table(wording.AGAINST_RANKING, results.flags)
        return section
    section.say(f"{wording.how_ranked(results)} {wording.ABOUT_PAIRING}")
    section.blocks.append(Picture(figures.MATRIX, f"Severity against likelihood. {wording.ABOUT_SHADING}"))
    section.blocks += flags.as_table(wording.AGAINST_RANKING, results.flags)
    worst = results.by_number
    rows = [
        [
            str(task.rank),
            _lines(task.name, wording.demands(task.demands_per_year), _labelled("Flags", flags.headings(task.flags))),
            _lines(worst[task.failures[0]].name, _labelled("Leads to", worst[task.failures[0]].consequence)),
            results.severity_in_words(task.severity),
            *(wording.likelihood(task.by(method)) for method in results.methods),
        ]
        for task in results.ranked
    ]
    header = ["Rank", "Task", "Worst failure", "Severity", *results.methods.values()]
    caption = "Tasks by risk" + ", with each method's HEP and range" * bool(results.methods)
    section.blocks.append(Table(caption, header, rows, text_columns=4))
    if unranked := [task.code for task in results.unranked]:
        section.say(f"Unranked: {listed(unranked, len(unranked))}. {wording.ABOUT_UNRANKED}")
    return section


def _doubts(results: Results) -> Section:
    """Those of the HEPs stand with each method's working."""
    rows = [[task.name, flags.KINDS[each.kind], each.text] for task in results.tasks for each in task.own_flags]
    table = Table("", ["Task", "Flag", "Why"], rows, text_columns=3)
    return Section("What stands against each task's risk", [table] if rows else [], level=2)


def _weakly_guarded(results: Results, day: date) -> Section:
    rows = [
        [each.name, each.task_name, results.severity_in_words(each.severity), wording.GUARDS[each.guard_on(day)]]
        for each in results.weakly_guarded(day)
    ]
    section = Section(wording.WEAKLY_GUARDED, level=2)
    if rows:
        section.say(wording.what_is_severe(results))
        section.blocks.append(Table("", ["Failure", "Task", "Severity", "Guard"], rows, text_columns=4))
    return section


def _actions(reading: Reading[Inputs, Results]) -> Section:
    section, actions = Section("Actions"), reading.results.actions
    rows = [
        [
            str(each.number),
            _lines(
                each.description,
                _labelled("Answers", wording.answers(each)),
                _labelled("Kind", wording.level(each.level)),
                _labelled("Outcome", each.outcome),
            ),
            wording.owner(each, reading.labels),
            each.due or "No date",
            wording.status(each, reading.as_of).replace(" on ", " on\n"),
        ]
        for each in wording.by_urgency(actions)
    ]
    if rows:
        state = wording.state_of_actions(actions, reading.as_of)
        section.say(f"As of {reading.as_of}, {state} {wording.ABOUT_CLOSING}")
        section.blocks.append(Table("", ["No.", "Action", "Owner", "Due", "Status"], rows, text_columns=5))
    return section


def _failures(results: Results) -> Section:
    header = ["Task", "What goes wrong", "Severity", "What bears on it"]
    rows = [_failure(each, results) for each in results.failures]
    return Section("The failure table", [Table("", header, rows, text_columns=4)] if rows else [], appendix=True)


def _failure(failure: Failure, results: Results) -> list[str]:
    return [
        _lines(failure.task_name, _STANDINGS.get(failure.standing, "")),
        _lines(
            failure.name,
            _labelled("Guideword", failure.guideword_in_full),
            _labelled("Leads to", failure.consequence),
        ),
        _lines(results.severity_in_words(failure.severity), _labelled("Experts", wording.panel_severities(failure))),
        _lines(
            _labelled("Made likelier by", failure.influences),
            _labelled("Noticed and put right by", failure.recovery),
            _labelled("Controls", failure.controls or "None given"),
            _labelled("Strongest control", wording.level(failure.control_level)),
            _labelled("Answered by", ", ".join(f"action {each}" for each in failure.actions)),
        ),
    ]


def _labelled(label: str, text: str) -> str:
    return text and f"{label}: {text}"


def _lines(*texts: str) -> str:
    return "\n".join(filter(None, texts))
