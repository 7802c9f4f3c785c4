"""HEART's results as others build on them, with their flags."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from elicitation.formatting import count_of, listed, rounded
from elicitation.methods.heart.results import LeftOut, Results
from elicitation.methods.heart.results.task import Task, TaskFlag
from elicitation.methods.heart.wording import METHOD_NAMES, Method
from elicitation.runs import flags
from elicitation.runs.registry import Probability, TaskHeps, failure_of_task
from elicitation.typed import replace

_MOST_IN_FULL, _MOST_NAMED = 2, 12
_IN_A_BOX = {"heart": "HEART", "heart_bwm": "BWM"}


def by_method(results: Results) -> dict[Method, list[Probability]]:
    """Every task, by each method that the study uses. A task's flags go with both of its HEPs."""
    return {
        method: [
            Probability(
                task.code,
                task.name,
                task.heps[method].hep if method in task.heps else None,
                task_id=task.id,
                flags=task.flags,
                failure=failure_of_task(task.id),
                lapsed=method in task.lapsed,
            )
            for task in results.tasks
        ]
        for method in METHOD_NAMES
        if results.summary.uses[method]
    }


def for_diagram(results: Results) -> list[TaskHeps]:
    return [
        TaskHeps(method, _IN_A_BOX[method], METHOD_NAMES[method], figures, "task-working")
        for method, figures in by_method(results).items()
    ]


def with_flags(results: Results, found: Mapping[int, Sequence[flags.Flag]]) -> Results:
    def flagged(task: Task) -> Task:
        more = [TaskFlag(each.kind, each.text, []) for each in found.get(task.id, ())]
        return replace(task, flags=flags.in_order([*task.flags, *more])) if more else task

    return replace(results, tasks=list(map(flagged, results.tasks)))


def flags_of_sum(tasks: Sequence[Task], screened: Sequence[LeftOut] = ()) -> list[flags.Flag]:
    """What stands against a sum or a ranking of conditions over these tasks. Of many alike, the first few."""
    left_out = [task for task in tasks if not task.explained]
    by_kind = defaultdict(list)
    for task in tasks:
        for kind in dict.fromkeys(flag.kind for flag in task.flags):
            by_kind[kind].append(task)
    found = []
    for kind, own in by_kind.items():
        for task in own[:_MOST_IN_FULL]:
            found += flags.inherited(f"Task {task.code}", (each for each in task.flags if each.kind == kind))
        if rest := own[_MOST_IN_FULL:]:
            found.append(
                flags.Flag(kind, f"{flags.KINDS[kind]} in {count_of(len(rest), 'more task')}: {_codes(rest)}.")
            )
    if left_out:
        text = f"The sum leaves out {count_of(len(left_out), 'task')} with no HEP, or only a recorded one"
        found.insert(0, flags.Flag("missing", f"{text}: {_codes(left_out)}."))
    if screened:
        text = f"The sum leaves out {count_of(len(screened), 'screened-out task')}: {_codes(screened)}."
        if total := sum(each.hep or 0 for each in screened):
            text += f" The HEPs that are kept for these come to {rounded(total)}."
        found.append(flags.Flag("screened", text))
    return flags.in_order(found)


def _codes(tasks: Iterable[Task | LeftOut]) -> str:
    return listed((task.code for task in tasks), _MOST_NAMED)
