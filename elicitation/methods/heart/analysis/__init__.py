"""From a snapshot to results. Nothing in this package touches the database."""

from elicitation.methods.heart.analysis import (
    agreement,
    deciding,
    disputes,
    fixing,
    flags,
    points,
    set_aside,
    summary,
    trust,
)
from elicitation.methods.heart.analysis.study import Study
from elicitation.typed import Json


def calculate(snapshot: Json, seed: int) -> Json:
    study = Study(snapshot)
    assessed = points.assess(study)
    votes, hidden = deciding.by_task(study, assessed), set_aside.flags_by_task(study, assessed)
    tasks = [_task(study, each, hidden[each.choices.task.id], seed) for each in assessed]
    for task in tasks:
        task["deciding_votes"] = votes[task["id"]]
    trust.add_intervals(snapshot, tasks, seed)
    summary.add_ranks(tasks)
    return {
        "model": study.model,
        "tasks": tasks,
        "summary": summary.of_study(study, tasks) | fixing.of_study(tasks),
        "panel": summary.of_panel(study, tasks),
        "agreement_by_round": agreement.by_round(study, [each.choices for each in assessed]),
        "catalogue": snapshot["catalogue"],
    }


def _task(study: Study, assessed: points.Assessed, hidden: list[Json], seed: int) -> Json:
    choices, task = assessed.choices, assessed.choices.task
    result: Json = {
        "id": task.id,
        "code": task.code,
        "title": task.title,
        **choices.as_json(),
        **assessed.results,
        "reason": task.entry.reason,
        "notes": task.entry.notes,
        "comments": task.comments,
        "abstained": task.abstained,
        "lapsed": assessed.lapsed,
        "disputes": disputes.of_task(study, assessed),
    }
    result["agreement"] = agreement.of_task(choices, assessed.weighed, seed)
    agreement.add_disputed_conditions(result)
    trust.add_sensitivity(choices, result, study.model)
    result["flags"] = flags.of_task(study, assessed, result, hidden)
    return result
