"""What other methods may build on."""

from collections.abc import Iterator

from elicitation.formatting import rounded
from elicitation.methods.evidence import wording
from elicitation.methods.evidence.analysis.counting import NOTICEABLE
from elicitation.methods.evidence.results import Results, Task, Updated
from elicitation.runs.flags import Flag, inherited
from elicitation.runs.registry import Probability, failure_of_task


def probabilities(results: Results) -> list[Probability]:
    """None has a `task_id`, so none takes a judged HEP's place unless the analyst chooses it."""
    found = []
    for task in (each for each in results.tasks if each.counted):
        for method in task.judged or (results.methods if task.screened_out_because else ()):
            updated = task.judged[method].updated if method in task.judged else None
            found.append(
                Probability(
                    f"count-{task.first_count}-{method}",
                    f"{task.name} ({results.methods[method]}, updated by counts)",
                    updated.mean if updated else None,
                    (updated.p05, max(updated.p95, updated.mean)) if updated else None,
                    flags=[*updated.flags, *_higher(task, updated, results)] if updated else (),
                    failure=failure_of_task(task.id),
                    screened_out_because=task.screened_out_because,
                )
            )
    return found


def _higher(task: Task, chosen: Updated, results: Results) -> Iterator[Flag]:
    """A task in a scenario goes by its highest HEP, and choosing one figure must not hide the others."""
    for method, judged in task.judged.items():
        if judged.updated and judged.updated.mean > NOTICEABLE * chosen.mean:
            yield Flag("range", f"Updated from {results.methods[method]}, it is {rounded(judged.updated.mean)}.")
    if task.checks_by_estimate and task.pooled and task.pooled.p05 > chosen.mean:
        yield Flag("range", f"The panel's direct estimate, {wording.span(task.pooled)}, lies wholly above it.")


def against_heps(results: Results) -> dict[int, list[Flag]]:
    found = {task.id: task.against_judged for task in results.tasks if task.against_judged}
    for task in results.tasks:
        for each in task.flagged_subtasks:
            found[each] = [*found.get(each, ()), *inherited(f"Task {task.code} as a whole", task.against_subtasks)]
    return found
