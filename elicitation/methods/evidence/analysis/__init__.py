"""From a snapshot, and the other methods' results, to results. Nothing in this package touches the database."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from calculations import counts
from elicitation.methods.evidence import inputs
from elicitation.methods.evidence.analysis import comparing, counting, doubts, judging, pooling
from elicitation.methods.evidence.inputs import Count, Inputs
from elicitation.methods.evidence.results import Lesson, Results, Task, Uncompared
from elicitation.typed import replace

_ROUND_HEPS = (0.1, 0.01, 0.001, 0.0001)


def calculate(given: Inputs, seed: int, others: Mapping[str, object]) -> Results:
    judgements, panel = judging.Judgements(others, given.open_rounds), pooling.Pooling(given)
    by_task: dict[int, list[Count]] = defaultdict(list)
    for count in given.counts:
        by_task[count.task].append(count)
    tasks = [_task(each, by_task[each.id], judgements, panel, given.error_factor) for each in given.tasks]
    assessed = [each for each in tasks if not each.not_assessed_because]
    methods = judgements.labels
    results = Results(
        error_factor=given.error_factor,
        methods=methods,
        tasks=tasks,
        uncompared=list(_uncompared(given, by_task)),
        uncovered=len(judgements.by_task.keys() - {each.id for each in tasks if each.counted or each.pooled}),
        to_learn=[Lesson(hep, counts.demands_to_learn(hep, given.error_factor)) for hep in _ROUND_HEPS],
        panel=panel.summary(),
        fits=comparing.fits(methods, assessed),
        contests=comparing.contests(methods, assessed),
        flags=[],
    )
    return replace(results, flags=doubts.of_comparison(results))


def _task(
    task: inputs.TaskInTree, own: list[Count], judgements: judging.Judgements, panel: pooling.Pooling, factor: float
) -> Task:
    counted = counting.summed(own, task.title)
    judged = {
        method: counting.judged(hep, judgements.labels[method], counted, own, factor)
        for method, hep in judgements.by_task.get(task.id, {}).items()
    }
    found = Task(
        id=task.id,
        code=task.code,
        title=task.title,
        demands_per_year=task.demands_per_year,
        is_seed=task.id in panel.seed_tasks,
        not_assessed_because=_why_not_assessed(task),
        screened_out_because=task.screened_out_because,
        first_count=min((each.number for each in own), default=None),
        judged=judged,
        counted=counted,
        estimated=panel.estimated(task.id),
        against_judged=[],
    )
    found = replace(found, against_judged=doubts.against_judged(found, judgements.labels, own, factor))
    return _with_subtasks(found, task.subtasks, own, judgements, factor) if task.subtasks else found


def _with_subtasks(
    task: Task, subtasks: list[int], own: list[Count], judgements: judging.Judgements, factor: float
) -> Task:
    """Splitting a task must not shed its evidence, so that is set against its subtasks together."""
    together, counted = judgements.together(subtasks), task.counted
    labels = {method: f"{judgements.labels[method]} for its subtasks together" for method in together}
    whole = {method: counting.judged(hep, labels[method], counted, own, factor) for method, hep in together.items()}
    unsplit = replace(task, judged=whole)
    against = doubts.against_judged(unsplit, labels, own, factor)
    flagged = [each for each in subtasks if against and each in judgements.by_task]
    are_low = unsplit.is_low_by_counts if counted and whole else None
    return replace(task, against_subtasks=against, flagged_subtasks=flagged, subtasks_are_low=are_low)


def _uncompared(given: Inputs, by_task: Mapping[int, list[Count]]) -> Iterator[Uncompared]:
    yield from (Uncompared(each.code, each.errors, each.demands, "deleted", each.title) for each in given.deleted)
    for task in given.tasks:
        own = by_task[task.id]
        if _why_not_assessed(task) and (kept := [each for each in own if not each.removed]):
            yield Uncompared(task.code, *counting.total(kept), "screened out" if task.screened_out_because else "split")
        if removed := [each for each in own if each.removed]:
            yield Uncompared(task.code, *counting.total(removed), "removed")


def _why_not_assessed(task: inputs.TaskInTree) -> str:
    if task.screened_out_because:
        return "It is screened out."
    return "" if task.is_lowest else "It has subtasks now, and only the lowest level has a HEP."
