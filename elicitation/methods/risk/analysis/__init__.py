"""From a snapshot, and the other methods' results, to results. Nothing in this package touches the database."""

import math
from collections import defaultdict
from collections.abc import Mapping

from msgspec.structs import asdict

from calculations import risk
from elicitation.methods.risk import inputs
from elicitation.methods.risk.analysis import flags, guards
from elicitation.methods.risk.analysis.likelihoods import Offered
from elicitation.methods.risk.analysis.proposals import Panel
from elicitation.methods.risk.inputs import Inputs
from elicitation.methods.risk.results import Failure, Likelihood, Results, Task
from elicitation.runs.flags import Flag, in_order


def calculate(given: Inputs, seed: int, others: Mapping[str, object]) -> Results:
    offered, branches = Offered(others), {task.parent for task in given.tasks}
    leaves = [task for task in given.tasks if task.id not in branches]
    assessed = [task for task in leaves if not task.screened_out_because]
    panel, by_task = Panel(given), defaultdict(list)
    failures = _failures(given, branches, panel)
    for failure in sorted(failures, key=lambda each: (-(each.severity or 0), guards.WEAKEST_FIRST.index(each.guard))):
        by_task[failure.task].append(failure)
    ranking = risk.rank(
        [by_task[task.id][0].severity if by_task[task.id] else None for task in assessed],
        [max((each.uncapped for each in offered.figures[task.id].values()), default=None) for task in assessed],
        [task.demands_per_year for task in assessed],
    )
    ranked = zip(assessed, ranking.ranks, strict=True)
    awaited = flags.of_actions(given.actions)
    tasks = [
        _task(task, by_task[task.id], rank, offered, [*panel.flags[task.id], *awaited[task.id]])
        for task, rank in ranked
    ]
    screened_out = [task.code for task in leaves if task.screened_out_because]
    return Results(
        severities=given.severities,
        severe_from=given.severe_from,
        methods=offered.methods,
        ranked_by="errors_per_year" if ranking.by_errors_per_year else "hep",
        tasks=sorted(tasks, key=lambda task: task.rank or math.inf),
        failures=failures,
        actions=given.actions,
        flags=in_order([*flags.of_study(tasks, failures, screened_out), *panel.flags_of_study()]),
    )


def _task(task: inputs.Task, failures: list[Failure], rank: int | None, offered: Offered, doubts: list[Flag]) -> Task:
    demands = task.demands_per_year
    likelihoods = [
        Likelihood(method, hep, figure.interval, None if demands is None else hep * demands)
        for method, figure in offered.figures[task.id].items()
        for hep in [min(figure.uncapped, 1.0)]
    ]
    own = in_order([*flags.of_task(failures, bool(likelihoods)), *flags.of_demands(demands), *doubts])
    return Task(
        id=task.id,
        code=task.code,
        title=task.title,
        severity=failures[0].severity if failures else None,
        demands_per_year=demands,
        likelihoods=likelihoods,
        rank=rank,
        failures=[each.number for each in failures],
        flags=in_order([*own, *offered.flags[task.id]]),
        own_flags=own,
    )


def _failures(given: Inputs, branches: set[int | None], panel: Panel) -> list[Failure]:
    answering, by_task = defaultdict(list), defaultdict(list)
    for action in filter(guards.counts, given.actions):
        for number in action.failures:
            answering[number].append(action)
    for failure in given.failures:
        by_task[failure.task].append(failure)
    return [
        Failure(
            **asdict(failure),
            task_name=f"{task.code} {task.title}".strip(),
            standing="screened_out"
            if task.screened_out_because
            else "on_branch"
            if task.id in branches
            else "assessed",
            actions=[each.number for each in answering[failure.number]],
            guard=guards.of_failure(failure, answering[failure.number]),
            planned_by=guards.planned_by(failure, answering[failure.number]),
            panel_severities=panel.severities(failure.number),
        )
        for task in given.tasks
        for failure in by_task[task.id]
    ]
