"""What moved between two runs, and which inputs moved it."""

from collections import Counter, defaultdict

from elicitation.formatting import figure, scientific
from elicitation.methods.risk import catalogue, wording
from elicitation.methods.risk.inputs import Inputs
from elicitation.methods.risk.results import Results
from elicitation.runs import flags
from elicitation.runs.documents import Reading, Section
from elicitation.runs.facts import Facts, what_moved


def between(earlier: Reading[Inputs, Results], later: Reading[Inputs, Results]) -> list[Section]:
    standing = flags.as_table(f"{wording.AGAINST_RANKING} (after)", later.results.flags)
    return what_moved("Risk, failures and actions", earlier, later, _results, _inputs, standing)


def _results(reading: Reading[Inputs, Results]) -> Facts:
    results, facts = reading.results, Facts()
    if results.ranked:
        facts["basis",] = ("Ranked, after severity, by", "HEP" if results.ranked_by == "hep" else "Errors a year")
    for task in results.ranked:
        key, highest = reading.task_ids.get(task.id, task.id), task.highest
        facts["rank", key] = (f"Risk rank of {task.name}", str(task.rank))
        facts["severity", key] = (f"Severity of {task.name}", results.severity_in_words(task.severity))
        if highest and highest.errors_per_year is not None:
            facts["errors", key] = (f"Errors a year in {task.name}", scientific(highest.errors_per_year))
    for failure in results.failures:
        facts["guard", failure.number] = (
            f"Guard of F{failure.number}",
            wording.GUARDS[failure.guard_on(reading.as_of)],
        )
    return facts


def _inputs(reading: Reading[Inputs, Results]) -> Facts:
    results = reading.results
    facts: Facts = {
        ("severities",): ("Words for severities", ", ".join(results.severities)),
        ("severe",): ("Severe from", figure(results.severe_from)),
    }
    titles = {task.id: task.title for task in reading.inputs.tasks}  # a code changes whenever a neighbour moves
    for task in (each for each in results.tasks if each.demands_per_year is not None):
        key = reading.task_ids.get(task.id, task.id)
        facts["demands", key] = (f"Demands a year of {task.name}", figure(task.demands_per_year, 6))
    for failure in results.failures:
        parts = {
            "Task": titles[failure.task],
            "Guideword": failure.guideword_in_full,
            "Consequence": failure.consequence,
            "Severity": str(failure.severity or ""),
            "Experts' severities": wording.panel_severities(failure),
            "Recovery": failure.recovery,
            "Influences": failure.influences,
            "Controls": failure.controls,
            "Strongest control": wording.level(failure.control_level),
        }
        facts |= _of(f"failure F{failure.number}", failure.description, parts)
    for action in results.actions:
        parts = {
            "Owner": "" if action.owner is None else wording.owner(action, reading.labels),
            "Due date": action.due or "",
            "Status": catalogue.STATUSES[action.status] + f" on {action.closed_on}" * bool(action.closed_on),
            "Kind": wording.level(action.level),
            "Aim": wording.answers(action),
            "Task": titles.get(action.task or 0, ""),
            "Outcome": action.outcome,
            "Awaited judgements": "; ".join(titles[each] for each in action.to_judge_again),
        }
        facts |= _of(f"action {action.number}", action.description, parts)
    return facts | _proposals(reading, titles)


def _proposals(reading: Reading[Inputs, Results], titles: dict[int, str]) -> Facts:
    counts: dict[int, Counter[str]] = defaultdict(Counter)
    for each in reading.inputs.proposals:
        unplaced = "waiting" if each.experts else "no longer proposed"
        counts[each.task]["in the table" if each.failure else "set aside" if each.set_aside_because else unplaced] += 1
    return {
        ("proposals", reading.task_ids.get(task_id, task_id)): (
            f"Proposed failures in {titles[task_id]}",
            ", ".join(f"{count} {state}" for state, count in sorted(own.items())),
        )
        for task_id, own in counts.items()
    }


def _of(name: str, description: str, parts: dict[str, str]) -> Facts:
    facts: Facts = {(name,): (name[0].upper() + name[1:], description)}
    return facts | {(name, label): (f"{label} of {name}", text) for label, text in parts.items() if text}
