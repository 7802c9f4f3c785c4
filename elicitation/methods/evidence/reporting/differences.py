"""What moved between two runs, and which inputs moved it."""

from collections.abc import Callable

from elicitation.formatting import figure, rounded
from elicitation.methods.evidence import wording
from elicitation.methods.evidence.inputs import Inputs
from elicitation.methods.evidence.reporting import verdict
from elicitation.methods.evidence.results import Results
from elicitation.runs import flags
from elicitation.runs.documents import Reading, Section
from elicitation.runs.facts import Facts, what_moved

Read = Reading[Inputs, Results]


def between(earlier: Read, later: Read) -> list[Section]:
    standing = flags.as_table(f"{wording.AGAINST_COMPARISON} (after)", later.results.flags)
    return what_moved("Evidence", earlier, later, _results, _inputs, standing)


def _results(reading: Read) -> Facts:
    results, today = reading.results, _ids_today(reading)
    facts: Facts = {("verdict",): ("The comparison", " ".join(verdict.paragraphs(results)) or "No evidence")}
    if results.panel:
        facts["weights",] = ("The weights in force", wording.WEIGHTS[results.panel.weights])
    for task in results.tasks:
        for method, judged in task.judged.items():
            if it := judged.updated:
                label = f"Updated HEP of {task.code}, from {results.methods[method]}"
                facts["updated", today(task.id), method] = (label, _shown(it.mean, wording.span(it), it))
        if task.estimated and (pooled := task.pooled):
            shown = _shown(pooled.p50, wording.span(pooled), task.estimated)
            facts["pooled", today(task.id)] = (f"Direct estimate of {task.code}", shown)
    return facts


def _inputs(reading: Read) -> Facts:
    given, today = reading.inputs, _ids_today(reading)
    codes = {each.id: each.code for each in given.tasks}
    facts: Facts = {
        ("error_factor",): ("Error factor", figure(given.error_factor)),
        ("weights",): ("Choice of weights", given.weights),
        ("cutoff",): ("Cutoff", "The best" if given.cutoff is None else figure(given.cutoff)),
    }
    for count in given.counts:
        told = (wording.count(count.errors, count.demands), count.period, count.source, count.definition)
        shown = "Removed" if count.removed else "; ".join(filter(None, told))
        facts["count", count.number] = (f"Count C{count.number} of {codes[count.task]}", shown)
    for seed in given.seeds:
        described = (f"{seed.name}: {figure(seed.truth)}", seed.description, seed.source)
        shown = "Removed" if seed.removed else "; ".join(filter(None, described))
        facts["seed", seed.number] = (f"Seed {seed.number}", shown)
    for chosen in (each for each in given.seed_tasks if each.task in codes and not each.removed):
        facts["seed_task", today(chosen.task)] = (f"Task {codes[chosen.task]} as a seed", "Yes")
    # Experts go by name, as an imported project numbers them anew.
    for expert in (each for each in given.experts if each.excluded_because):
        name = reading.names[expert.id]
        facts["excluded", name] = (f"Exclusion of {name}", expert.excluded_because)
    for each in given.estimates:
        if each.task is None or each.task in codes:
            name, about = reading.names[each.expert], codes[each.task] if each.task else f"seed {each.seed}"
            shown = ", ".join(map(figure, each.value)) if each.value else "Could not judge"
            facts["estimate", name, each.task and today(each.task), each.seed] = (f"{name} on {about}", shown)
    return facts


def _ids_today(reading: Read) -> Callable[[int], int]:
    return lambda task_id: reading.task_ids.get(task_id, task_id)


def _shown(value: float, span: str, flagged: flags.Flagged) -> str:
    return f"{rounded(value)} ({span}). {flags.headings(flagged.flags)}".strip()
