"""What other methods may build on."""

from elicitation.methods.evidence.results import Results
from elicitation.runs.flags import Flag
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
                    flags=updated.flags if updated else (),
                    failure=failure_of_task(task.id),
                    screened_out_because=task.screened_out_because,
                )
            )
    return found


def against_heps(results: Results) -> dict[int, list[Flag]]:
    return {task.id: task.against_judged for task in results.tasks if task.against_judged}
