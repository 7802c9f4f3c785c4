"""From a snapshot to results. Nothing in this package touches the database."""

from collections.abc import Iterator

from elicitation.methods.heart.analysis import (
    agreement,
    deciding,
    disputes,
    flags,
    gaps,
    points,
    reuse,
    risk,
    screened,
    set_aside,
    summary,
    sweeps,
    trust,
)
from elicitation.methods.heart.analysis.study import Study
from elicitation.methods.heart.inputs import Inputs
from elicitation.methods.heart.results import Results
from elicitation.methods.heart.results.task import Agreement, ByAnalyst, DecidingVote, Task, TaskFlag
from elicitation.methods.heart.wording import METHOD_NAMES, Method
from elicitation.projects import progress
from elicitation.projects.registry import Headline

_BATCH = 200  # tasks whose working is held at one time


def calculate(inputs: Inputs, seed: int, earlier: tuple[Inputs, Results] | None = None) -> Results:
    """`earlier` is the last run of this version and seed. It saves work, changes no figure, and is used up."""
    study = Study(inputs)
    found = reuse.standing(study, *earlier) if earlier else {}
    for batch in _batches([task_id for task_id in study.listed if task_id not in found]):
        found |= {task.id: task for task in _tasks(study, batch, seed)}
    tasks = [found[task_id] for task_id in study.listed]
    trust.add_intervals(inputs, tasks, seed, earlier[1] if earlier else None)
    summary.add_ranks(tasks)
    risk.add(tasks, inputs.stakes)
    return Results(
        model=study.model,
        tasks=tasks,
        summary=summary.of_study(study, tasks),
        panel=summary.of_panel(study, tasks),
        agreement_by_round=agreement.by_round(study, tasks),
        catalogue=inputs.catalogue,
        screened_out=screened.left_out(inputs, earlier),
    )


def headlines(inputs: Inputs) -> dict[tuple[int, Method], Headline]:
    """The figures that are previewed before a change."""
    return _headlines(Study(inputs), set())


def differing_headlines(before: Inputs, after: Inputs) -> list[dict[tuple[int, Method], Headline]]:
    """Without the tasks that the change leaves alone."""
    studies = Study(before), Study(after)
    same = reuse.untouched(*studies)
    return [_headlines(study, same) for study in studies]


def _headlines(study: Study, left_out: set[int]) -> dict[tuple[int, Method], Headline]:
    return {
        (task.id, method): Headline(f"{task.code} {task.title}".strip() + f", by {name}", each.uncapped(method), cap=1)
        for batch in _batches([task_id for task_id in study.listed if task_id not in left_out])
        for each in points.assess(study, [study.task(task_id) for task_id in batch])
        for task in [each.choices.task]
        for method, name in METHOD_NAMES.items()
    }


def _batches(ids: list[int]) -> Iterator[list[int]]:
    for start in range(0, len(ids), _BATCH):
        progress.report("Calculating tasks", start, len(ids))
        yield ids[start : start + _BATCH]


def _tasks(study: Study, ids: list[int], seed: int) -> list[Task]:
    """All that depends on no other task. `reuse` must know of whatever this reads from the study."""
    assessed = points.assess(study, [study.task(each) for each in ids])
    sweeps.add_sensitivity(assessed, study.model)
    votes, hidden = deciding.by_task(study, assessed), set_aside.flags_by_task(study, assessed)
    return [
        _task(study, each, agreed, votes[task_id], hidden[task_id])
        for task_id, each, agreed in zip(ids, assessed, agreement.of_tasks(assessed, seed), strict=True)
    ]


def _task(
    study: Study, assessed: points.Assessed, agreed: Agreement, votes: list[DecidingVote], hidden: list[TaskFlag]
) -> Task:
    choices, task, heps = assessed.choices, assessed.choices.task, assessed.heps
    entry, disputed = task.entry, disputes.of_task(study, assessed)
    agreement.add_disputed_conditions(agreed, disputed)
    ascending = sorted(heps, key=lambda method: heps[method].uncapped_hep)  # of two that are equal, HEART-BWM is last
    return Task(
        id=task.id,
        code=task.code,
        title=task.title,
        gtt=choices.gtt,
        nominal=choices.nominal,
        epcs=choices.epcs,
        multipliers=choices.multipliers,
        best=choices.anchors.best if choices.anchors else None,
        worst=choices.anchors.worst if choices.anchors else None,
        hours=entry.hours,
        extra_people=entry.extra_people,
        by_analyst=ByAnalyst(
            gtt=entry.gtt is not None,
            epcs=entry.epcs is not None,
            anchors=bool(entry.best or entry.worst or entry.importance),
        ),
        panel=choices.votes(),
        heart=assessed.heart,
        heart_bwm=assessed.heart_bwm,
        reason=entry.reason,
        notes=entry.notes,
        comments=task.comments,
        abstained=task.abstained,
        lapsed=assessed.lapsed,
        gaps=gaps.of_task(choices),
        disputes=disputed,
        agreement=agreed,
        flags=flags.of_task(study, assessed, agreed, disputed, hidden),
        deciding_votes=votes,
        higher=ascending[-1] if ascending else None,
        ratio=assessed.heart_bwm.hep / assessed.heart.hep if assessed.heart and assessed.heart_bwm else None,
        rank=None,
    )
