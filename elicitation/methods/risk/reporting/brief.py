"""Risk's share of the brief."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

from elicitation.formatting import count_of, rounded
from elicitation.methods.risk import wording
from elicitation.methods.risk.inputs import Inputs
from elicitation.methods.risk.inputs.actions import Action
from elicitation.methods.risk.reporting import figures
from elicitation.methods.risk.results import Failure, Results, Task
from elicitation.runs import flags
from elicitation.runs.briefs import Brief, Room, head, if_flagged
from elicitation.runs.documents import Block, Paragraph, Picture, Reading, Table

_WHY_UNRANKED = {"screened_out": "Screened out", "on_branch": "The task has subtasks", "assessed": "No severity"}


def share(reading: Reading[Inputs, Results], room: Room) -> Brief:
    results = reading.results
    if not (results.failures or results.actions or results.flags):
        return Brief(name="Risk")
    actions = _actions(reading, room)
    if (weak := _weakly_guarded(results, reading.as_of, room)) and not actions:
        actions = [Paragraph(wording.state_of_actions([], reading.as_of))]
    return Brief(
        name="Risk",
        findings=_findings(reading, room),
        failures=[*_ranking(results, room), *_outside_ranking(results, room)],
        actions=actions + weak,
        ranks_by_risk=bool(results.ranked),
        flags=results.flags,
        flagged={task.code: task.own_flags for task in results.tasks},
    )


def _findings(reading: Reading[Inputs, Results], room: Room) -> list[str]:
    results, found = reading.results, []
    if ranked := results.ranked:
        first, worst = ranked[0], results.by_number[ranked[0].failures[0]]
        ties = sum(task.rank == 1 for task in ranked) - 1
        heps = " and ".join(f"{rounded(each.hep)} by {results.methods[each.method]}" for each in first.likelihoods)
        found.append(
            f"The worst risk is in {room.cut(first.name)}{f', level with {ties:,} more' * bool(ties)}: "
            f"“{room.cut(worst.description)}”, of severity {results.severity_in_words(first.severity)}. "
            + (f"The task's HEP is {heps}." if heps else "The task has no HEP yet.")
            + if_flagged(first) * bool(heps)
        )
        severe = sum((task.severity or 0) >= results.severe_from for task in ranked)
        found.append(f"Tasks that can fail severely: {severe:,} of the {len(ranked):,} ranked.")
        if unranked := len(results.unranked):
            found.append(f"Unranked for want of a severity, and not therefore low: {count_of(unranked, 'task')}.")
    elif results.failures:
        found.append(f"{count_of(len(results.failures), 'failure')} recorded, but no assessed task has a severity.")
    if outside := [each for each in results.failures if each.standing != "assessed" and results.may_be_severe(each)]:
        found.append(f"Outside the ranking, though severe or not rated: {count_of(len(outside), 'failure')}.")
    if weak := results.weakly_guarded(reading.as_of):
        bare = sum(each.guard == "none" for each in weak)
        unguarded = f", including {bare:,} with no control and no action" * bool(bare)
        found.append(f"The guard is weak for {count_of(len(weak), 'severe or unrated failure')}{unguarded}.")
    return [*found, wording.state_of_actions(results.actions, reading.as_of)]


def _ranking(results: Results, room: Room) -> list[Block]:
    if not results.ranked:
        return []
    failures = results.by_number

    def row(task: Task) -> list[str]:
        others = f" (and {len(task.failures) - 1:,} more)" * (len(task.failures) > 1)
        return [
            str(task.rank),
            _task(task, room),
            _failure(failures[task.failures[0]], room, others),
            results.severity_in_words(task.severity),
            *(wording.likelihood(task.by(method)) for method in results.methods),
        ]

    def rest(tasks: Sequence[Task]) -> str:
        by_severity: dict[int, list[str]] = {}
        for task in tasks:
            by_severity.setdefault(task.severity or 0, []).append(task.code)
        counts = (
            f"{len(codes):,} of severity {results.severity_in_words(severity)}"
            + f" ({room.named(codes)})" * (severity >= results.severe_from)
            for severity, codes in by_severity.items()
        )
        return f"The full report ranks {count_of(len(tasks), 'more task')}: {'; '.join(counts)}."

    header = ["Rank", "Task", "Worst failure", "Severity", *results.methods.values()]
    caption = "Tasks by risk" + ", with each method's human error probability (HEP) and range" * bool(results.methods)
    matrix = Picture(figures.MATRIX, f"Severity against likelihood. {wording.ABOUT_SHADING}")
    return [
        Paragraph(f"{wording.how_ranked(results)} {wording.ABOUT_PAIRING}", "detail"),
        *[matrix] * room.has_pictures,
        *head(Table(caption, header, [], text_columns=4), results.ranked, room.rows, row, rest),
        *_unranked(results, room),
    ]


def _unranked(results: Results, room: Room) -> list[Block]:
    """A task with no HEP comes last here, as there is nothing to show of it but its name."""
    tasks = sorted(results.unranked, key=lambda task: -task.highest.hep if task.highest else 0)
    return head(
        Table(f"Unranked. {wording.ABOUT_UNRANKED}", ["Task", *results.methods.values()], []),
        tasks,
        room.few,
        lambda task: [
            _task(task, room),
            *(wording.likelihood(task.by(method)).replace("\n", " ", 1) for method in results.methods),
        ],
        lambda rest: f"Also unranked, {count_of(len(rest), 'task')}: {room.named(task.code for task in rest)}.",
    )


def _outside_ranking(results: Results, room: Room) -> list[Block]:
    """With no ranking, that is every failure."""
    shown = [
        each
        for each in results.failures
        if not results.ranked or (results.may_be_severe(each) and (each.standing != "assessed" or not each.severity))
    ]
    caption = "Failures that the ranking leaves out, though severe or not rated" if results.ranked else "Failures"
    return head(
        Table(caption, ["Failure", "Task", "Severity", "Why it is not ranked"], [], text_columns=4),
        sorted(shown, key=lambda each: -(each.severity or results.severe_from - 0.5)),
        room.few if results.ranked else room.rows,
        lambda each: [
            _failure(each, room),
            room.cut(each.task_name),
            results.severity_in_words(each.severity),
            _WHY_UNRANKED[each.standing],
        ],
        lambda rest: _other_failures(rest, [results.severity_in_words(each.severity) for each in rest], room),
    )


def _weakly_guarded(results: Results, day: date, room: Room) -> list[Block]:
    caption = f"{wording.WEAKLY_GUARDED}. {wording.what_is_severe(results)}"
    return head(
        Table(caption, ["Failure", "Task", "Severity", "Guard"], [], text_columns=4),
        results.weakly_guarded(day),
        room.few,
        lambda each: [
            room.cut(each.name),
            room.cut(each.task_name),
            results.severity_in_words(each.severity),
            wording.GUARDS[each.guard_on(day)],
        ],
        lambda rest: _other_failures(rest, [wording.GUARDS[each.guard_on(day)] for each in rest], room),
    )


def _other_failures(failures: Sequence[Failure], kinds: list[str], room: Room) -> str:
    counts = "; ".join(f"“{kind}”: {count:,}" for kind, count in Counter(kinds).items())
    numbers = room.named(f"F{each.number}" for each in failures)
    return f"The full report has {len(failures):,} more ({counts}): {numbers}."


def _actions(reading: Reading[Inputs, Results], room: Room) -> list[Block]:
    actions, day = reading.results.actions, reading.as_of
    if not actions:
        return []

    def row(action: Action) -> list[str]:
        outcome = action.outcome and f"\nOutcome: {room.cut(action.outcome)}"
        return [
            str(action.number),
            room.cut(action.description, 1.5) + outcome,
            "\n".join(filter(None, (room.cut(wording.answers(action), 0.5), wording.level(action.level)))) or "–",
            room.cut(wording.owner(action, reading.labels), 0.7),
            action.due or "No date",
            wording.status(action, day).replace(" on ", " on\n"),  # a line could break within the date
        ]

    return [
        Paragraph(f"As of {day}, {wording.state_of_actions(actions, day)} {wording.ABOUT_CLOSING}"),
        *head(
            Table("", ["No.", "Action", "Answers", "Owner", "Due", "Status"], [], text_columns=6),
            wording.by_urgency(actions),
            room.rows,
            row,
            lambda rest: f"The full report has the other {wording.state_of_actions(rest, day)}",
        ),
    ]


def _task(task: Task, room: Room) -> str:
    doubts = f"Flags: {flags.headings(task.flags)}" * bool(task.flags)
    return "\n".join(filter(None, (room.cut(task.name), wording.demands(task.demands_per_year), doubts)))


def _failure(failure: Failure, room: Room, remark: str = "") -> str:
    return room.cut(failure.name) + remark + f"\nLeads to: {room.cut(failure.consequence)}" * bool(failure.consequence)
