"""What the evidence says against the judged HEPs, and what stands against the comparison."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from calculations import counts
from elicitation.formatting import count_of, listed, rounded
from elicitation.methods.evidence import wording
from elicitation.methods.evidence.analysis import counting
from elicitation.methods.evidence.inputs import Count
from elicitation.methods.evidence.results import Results, Task, Updated, is_too_low
from elicitation.runs.flags import Flag, in_order, inherited, own

_MOST_IN_FULL, _MOST_NAMED = 2, 8


def against_judged(task: Task, labels: Mapping[str, str], every: Sequence[Count], factor: float) -> list[Flag]:
    """`every` has the task's removed counts too."""
    found = []
    for method, judged in task.judged.items():
        hep = f"the HEP of {rounded(judged.hep)} by {labels[method]}"
        kept, updated = task.counted, judged.updated
        if kept and updated and updated.conflict == "fewer":  # it errs safely, but takes another's place in a ranking
            seen = wording.count(kept.errors, kept.demands)
            text = f"The site counted {seen}, fewer than {hep} can explain. It is too high, or errors were missed."
            found.append(Flag("conflict", text))
        if kept and updated and (said := _too_low(judged.hep, kept.errors, kept.demands, updated, hep)):
            found.append(said)
        elif any(each.removed for each in every):
            total = counting.total(every)
            if said := _too_low(judged.hep, *total, counts.update(judged.hep, *total, factor), hep):
                found.append(Flag("override", f"Only with the counts that the analyst removed: {said.text}"))
        if task.checks_by_estimate and task.pooled and judged.hep < task.pooled.p05:
            text = f"The panel's direct estimate, {wording.span(task.pooled)}, lies wholly above {hep}."
            found.append(Flag("range", text))
    return in_order(found)


def _too_low(median: float, errors: int, demands: int, found: Updated | counts.Update, hep: str) -> Flag | None:
    seen = f"The site counted {wording.count(errors, demands)}"
    if found.conflict == "more":
        return Flag("conflict", f"{seen}, more than {hep} can explain.")
    if is_too_low(median, errors / demands, found.p05, found.conflict):
        return Flag("range", f"{seen}. The updated range, {wording.span(found)}, lies wholly above {hep}.")
    return None


def of_comparison(results: Results) -> list[Flag]:
    found = inherited("Direct estimates", results.panel.flags) if results.panel else []
    assessed = [each for each in results.tasks if not each.not_assessed_because]
    with_evidence = [each for each in assessed if each.counted or each.pooled]
    if results.uncovered and with_evidence:
        text = f"There is no evidence for {count_of(results.uncovered, 'task')} with a HEP"
        is_shared = any(each.subtasks_are_low is not None for each in results.tasks)
        found.append(Flag("missing", text + ", except what subtasks share from before a split" * is_shared + "."))
    if unjudged := [each for each in with_evidence if len(each.judged) < max(len(results.methods), 1)]:
        which = "A method gives no HEP" if results.methods else "There is no judged HEP"
        found.append(Flag("missing", f"{which} to compare for {_codes(unjudged)}."))
    if unused := [each for each in results.tasks if each.not_assessed_because and each.pooled]:
        found.append(Flag("unused", f"The estimates of {_codes(unused)} are left out: screened out, or split."))
    if results.uncompared:
        each_in_words = (f"task {it.name} ({it.because}), {it.errors:,} in {it.demands:,}" for it in results.uncompared)
        found.append(Flag("unused", f"These counts are left out: {listed(each_in_words, _MOST_NAMED)}."))
    parts = {
        "The counts": [(it, it.counted.flags) for it in assessed if it.counted],
        "The estimates": [(it, own(it.estimated, results.panel or results)) for it in assessed if it.estimated],
        wording.OF_JUDGED: [(it, each.flags) for it in with_evidence for each in it.judged.values()],
    }
    return in_order([*found, *(flag for what, flagged in parts.items() for flag in _in_short(what, flagged))])


def _in_short(what: str, flagged: Sequence[tuple[Task, Sequence[Flag]]]) -> Iterator[Flag]:
    by_kind: dict[str, dict[int, Task]] = defaultdict(dict)
    for task, flags in flagged:
        for each in flags:
            by_kind[each.kind][task.id] = task
    for kind, tasks in by_kind.items():
        if len(tasks) > _MOST_IN_FULL or what == wording.OF_JUDGED:
            yield Flag(kind, f"{what} of {_codes(list(tasks.values()))} have this flag. Each task says why.")
        else:
            for task, flags in flagged:
                yield from inherited(f"{what} of task {task.code}", (each for each in flags if each.kind == kind))


def _codes(tasks: Sequence[Task]) -> str:
    return wording.tasks([each.code for each in tasks], partial(listed, most=_MOST_NAMED))
