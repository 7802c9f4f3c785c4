"""The working's last steps: agreement, interval and sensitivity."""

from collections.abc import Sequence
from functools import partial

from elicitation import typed
from elicitation.formatting import figure, fixed, percent, scientific
from elicitation.methods.heart import wording
from elicitation.methods.heart.reporting import overview
from elicitation.methods.heart.reporting.working.reading import TaskReading
from elicitation.methods.heart.results.heps import Sensitivity, Swing
from elicitation.methods.heart.results.task import Concordance, Task
from elicitation.methods.heart.wording import Method, listed_epcs
from elicitation.runs import drawing
from elicitation.runs.documents import Bar, Section, Table, Tornado

ABOUT_SPREAD = "From the spread of the task type's value and of the experts' numbers."
_MOST_BARS = 10
_MOVES: dict[Method, tuple[str, str, str]] = {
    "heart": ("APOA", "0.1", "0 to 1"),
    "heart_bwm": ("comparison", "1", "1 to 9"),
}


def agreement(read: TaskReading) -> Section:
    figures, section = read.task.agreement, Section("Agreement")
    if figures.type is not None:
        divided = (
            f" The panel is divided on {listed_epcs(figures.disputed_conditions)}."
            if figures.disputed_conditions
            else ""
        )
        section.say(f"{percent(figures.type)} of the experts chose the leading type.{divided}")
    rows, notes = [], []
    for name, result in figures.concordances.items():
        label = wording.SCORES[name]
        if result.reason:
            notes.append(f"No W on the {label}. {result.reason}")
        else:
            numbers = (
                fixed(result.w),
                fixed(result.chi_square, 2),
                str(result.df),
                figure(result.p_value, 2),
            )
            rows.append(
                [
                    label[0].upper() + label[1:],
                    verdict(result),
                    str(result.experts),
                    *numbers,
                    figure(result.permutation_p, 2),
                ]
            )
        if name == "weights" and not result.reason and _share_anchors(read):
            notes.append(
                "Everyone compared against the same best and worst. Where the round fixed those, W on the weights is "
                "high by design, and its p says little."
            )
        if result.left_out:
            notes.append(f"Left out of W on the {label}, for a gap: {read.people(result.left_out)}.")
    if rows:
        header = ["On", "Verdict", "Experts", "W", "χ²", "df", "p", "Permutation p"]
        section.blocks.append(
            Table(
                "Kendall's W on the order of the conditions; above 0.5 is satisfactory",
                header,
                rows,
                text_columns=2,
            )
        )
    for note in notes:
        section.say(note, "note")
    for method, hep in read.task.heps.items():
        if hep.expert_range:
            section.say(f"By {wording.METHOD_NAMES[method]}, the experts' own HEPs lie {span(hep.expert_range)}.")
    return section


def verdict(result: Concordance) -> str:
    return ("Satisfactory" if result.satisfactory else "Weak") + ", not significant" * (not result.significant)


def _share_anchors(read: TaskReading) -> bool:
    experts = read.task.heart_bwm.experts if read.task.heart_bwm else []
    return len({(each.best, each.worst) for each in experts}) == 1


def sensitivity(read: TaskReading) -> Section:
    section = Section("How sure is it?")
    results = read.task.heps
    rows = [
        [
            wording.METHOD_NAMES[method],
            *map(scientific, (interval.p05, interval.p50, interval.p95, interval.mean)),
            percent(interval.top_chance),
        ]
        for method, result in results.items()
        if (interval := result.interval)
    ]
    if rows:
        header = ["Method", "5th percentile", "Median", "95th percentile", "Mean", "Among the five worst"]
        section.blocks.append(Table("Interval", header, rows))
        section.say(f"{ABOUT_SPREAD} {wording.ABOUT_INTERVALS}", "note")
    for method, result in results.items():
        if result.sensitivity:
            _swings(read, section, method, result.sensitivity)
        if without := result.leave_one_out:
            rows = [
                [
                    read.person(expert),
                    scientific(hep),
                    f"{hep / result.hep - 1:+.1%}" if hep else "alone weighed a condition",
                ]
                for expert in sorted(without, key=read.by_name)
                for hep in [without[expert]]
            ]
            section.blocks.append(
                Table(
                    f"{wording.METHOD_NAMES[method]} without each expert's numbers", ["Left out", "HEP", "Change"], rows
                )
            )
    section.blocks += deciding_votes(read)
    return section


def deciding_votes(read: TaskReading) -> list[Table]:
    rows = [
        [read.person(each.expert), overview.without_vote(read.task, each), overview.heps_without_vote(read.task, each)]
        for each in sorted(read.task.deciding_votes, key=lambda each: read.by_name(each.expert))
    ]
    return [Table("Votes that decide the task", ["If excluded", "Task", "HEP"], rows, text_columns=3)] if rows else []


def _swings(read: TaskReading, section: Section, method: Method, varied: Sensitivity) -> None:
    name = wording.METHOD_NAMES[method]
    what, step, _ = _MOVES[method]
    text = (
        f"By {name}, moving any one {what} by {step} keeps the HEP {span(varied.step)}; over its whole "
        f"scale, {span(varied.sweep)}."
    )
    if widest := varied.widest:
        text += (
            f" A step matters most in {_question(widest)}, given as {figure(widest.value)} by "
            f"{read.person(widest.expert)}."
        )
    section.say(text)
    section.blocks += filter(None, [tornado(read.task, method)])


def tornado(task: Task, method: Method) -> Tornado | None:
    if not ((result := task.heps.get(method)) and (varied := result.sensitivity)):
        return None
    what, step, scale = _MOVES[method]
    bars = [Bar(_question(bar), bar.step, bar.sweep) for bar in varied.bars[:_MOST_BARS]]
    shown = f" (the {_MOST_BARS} widest)" if len(varied.bars) > _MOST_BARS else ""
    caption = f"{wording.METHOD_NAMES[method]}: how far one {what} moves the HEP{shown}"
    return Tornado(caption, method, result.hep, f"± {step}", scale, bars, _picture(task, method))


def tornadoes(tasks: Sequence[Task]) -> dict[str, drawing.Draw]:
    """By name. Each is worked out only if it is drawn."""
    return {
        _picture(task, method): partial(_draw, task, method)
        for task in tasks
        for method, result in task.heps.items()
        if result.sensitivity
    }


def _draw(task: Task, method: Method, canvas: object) -> None:
    drawing.tornado(typed.known(tornado(task, method)), canvas)


def _picture(task: Task, method: Method) -> str:
    return f"tornado-{task.id}-{method}"


def _question(swing: Swing) -> str:
    return f"EPC {swing.epc}" + (f" over {swing.over}" if swing.over else "")


def span(ends: Sequence[float]) -> str:
    low, high = scientific(ends[0]), scientific(ends[1])
    return f"at {low}" if low == high else f"within {low} to {high}"
