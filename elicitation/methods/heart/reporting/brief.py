"""HEART's share of the brief."""

from collections import Counter

from elicitation.formatting import count_of, likely, listed, one_in, percent, rounded
from elicitation.methods.heart import wording
from elicitation.methods.heart.inputs import Inputs
from elicitation.methods.heart.reporting import overview, screened
from elicitation.methods.heart.results import Results
from elicitation.methods.heart.results.heps import Hep
from elicitation.methods.heart.results.task import Task
from elicitation.runs import flags
from elicitation.runs.briefs import Brief, Room, head, if_flagged
from elicitation.runs.documents import Block, Reading, Table

_LIMITS = (
    "HEART's values come from the literature, not from this workplace: read a HEP as an order of magnitude. "
    f"Ranges run from the 5th to the 95th percentile. {wording.ABOUT_INTERVALS}"
)


def share(reading: Reading[Inputs, Results], room: Room) -> Brief:
    results = reading.results
    if not results.tasks:
        return Brief(name="HEART", findings=list(filter(None, [screened.in_short(results)])))
    return Brief(
        name="HEART",
        findings=_findings(results, room),
        unless_ranked=_most_error_prone(results, room),
        unless_actions=_remedies(results, room),
        flagged={task.code: task.flags for task in overview.in_order(results.tasks)},
        limits=_LIMITS * bool(results.summary.assessed),
    )


def _findings(results: Results, room: Room) -> list[str]:
    summary = results.summary
    found = [
        f"There is a human error probability (HEP) for {summary.assessed:,} of {count_of(len(results.tasks), 'task')}"
        + (f", from {_basis(results)}." if summary.assessed else ".")
    ]
    for worst in overview.most_error_prone(results, 1):
        result = worst.result
        gloss = f"capped; {rounded(result.uncapped_hep)} uncapped" if result.capped else one_in(result.hep)
        by_method = f" by {worst.method_name}" * (len(overview.methods_in(results)) > 1)
        found.append(
            f"The most error-prone is {room.cut(worst.task.name)}, at {rounded(result.hep)} ({gloss}){by_method}."
            + if_flagged(worst.task)
        )
    if flagged := sum(bool(task.flags) for task in results.tasks):
        found.append(f"Flags stand against {count_of(flagged, 'task')}.")
    return found + list(filter(None, [screened.in_short(results)]))


def _basis(results: Results) -> str:
    """A panel lends no weight to the tasks that it did not judge."""
    counts = Counter(map(_judged_by, (task for task in results.tasks if task.heps)))
    panel = f"the answers of {count_of(results.summary.experts, 'expert')}"
    names = {
        "panel": panel,
        "mixed": f"{'those' if counts['panel'] else panel} and the analyst's judgement together",
        "analyst": "the analyst's judgements",
        "recorded": "figures recorded elsewhere",
    }
    used = {names[source]: counts[source] for source in names if counts[source]}
    return listed(name + f" ({count:,})" * (len(used) > 1) for name, count in used.items())


def _judged_by(task: Task) -> str:
    sources = {each.source for each in task.heps.values()} - {"nominal", "single"}
    if sources == {"recorded"}:
        return "recorded"
    chosen = (task.by_analyst.gtt, task.by_analyst.epcs)
    by_panel = bool(sources & {"panel", "mixed"}) or not all(chosen)
    by_analyst = bool(sources - {"panel"}) or any(chosen)
    return "mixed" if by_panel and by_analyst else "panel" if by_panel else "analyst"


def _most_error_prone(results: Results, room: Room) -> list[Block]:
    methods, tasks = overview.methods_in(results), overview.in_order(results.tasks)
    caption = "The most error-prone tasks, with each method's HEP and range"
    return head(
        Table(caption, ["Task", "Flags", *(name for _, name in methods)], [], text_columns=2),
        tasks,
        room.rows if methods else room.few,
        lambda task: [
            room.cut(task.name),
            flags.headings(task.flags) or "None",
            *(_with_range(task.heps.get(method)) for method, _ in methods),
        ],
        lambda rest: (
            f"The full report has {count_of(len(rest), 'more task')}."
            + _lacking([task.code for task in rest if not task.heps], room)
        ),
    )


def _lacking(codes: list[str], room: Room) -> str:
    return f" No HEP yet for {len(codes):,}, which could be more error-prone: {room.named(codes)}." * bool(codes)


def _with_range(result: Hep | None) -> str:
    if not result:
        return "No HEP"
    span = likely(result.interval)
    remark = "capped" if result.capped else "recorded from elsewhere" if result.source == "recorded" else ""
    remark = remark or (span.removeprefix("Likely ") if span.startswith("Likely") else "no range")
    return f"{rounded(result.hep)} ({remark})"


def _remedies(results: Results, room: Room) -> list[Block]:
    rows = [
        [
            room.cut(f"{each.epc} {condition.full_name}"),
            room.cut(condition.remedy, 2),
            str(each.tasks),
            percent(each.share) if each.share else "Hidden by the cap",
        ]
        for condition, each in overview.drivers(results, min(room.few, 5))
    ]
    header = ["Condition (EPC)", "A remedy to try", "Tasks", "Fall in the sum of HEPs"]
    caption = "What could be done: removing the conditions that drive the HEPs. These figures carry their tasks' flags."
    return [Table(caption, header, rows, text_columns=2)] if rows else []
