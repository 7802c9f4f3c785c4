"""Results that release 1 stored, with what their own figures imply. No figure changes."""

from elicitation import typed
from elicitation.methods.heart.analysis import fixing
from elicitation.methods.heart.results import Results


def load(stored: typed.Json) -> Results:
    results = typed.load(Results, stored)
    for task in results.tasks:
        for result in task.heps.values():
            result.top_chance = result.interval.top_chance if result.interval else None
    summary = results.summary
    summary.capped = fixing.capped_tasks(results.tasks)
    summary.drivers = fixing.capped_first(summary.drivers, summary.capped)
    return results
