"""The results that other methods may build on."""

from collections.abc import Mapping, Sequence

from elicitation.formatting import rounded
from elicitation.methods.cream import wording
from elicitation.methods.cream.analysis import disagreement, otherwise
from elicitation.methods.cream.results import Position, Results
from elicitation.runs.flags import Flag, in_order
from elicitation.runs.registry import Probability, failure_of_task
from elicitation.typed import replace

_FUZZY, _BASIC = "fuzzy Bayesian", "basic, middle of its interval"


def probabilities(results: Results) -> list[Probability]:
    found = []
    for each in results.positions:
        key, name = f"position-{each.number}", wording.position(each)
        task_id = each.task.id if each.task else None
        failure = failure_of_task(task_id) if task_id else f"cream:{key}"
        lapsed = not each.hep and bool(each.in_force or each.set_aside)
        found.append(Probability(key, f"{name} ({_FUZZY})", each.hep, None, task_id, each.flags, failure, lapsed))
        interval = each.basic.interval if each.basic else None
        middle = otherwise.middle(interval) if interval else None
        label, doubts = f"{name} ({_BASIC})", _basic_flags(each, middle)
        found.append(Probability(f"{key}-basic", label, middle, interval, None, doubts, failure, lapsed))
    for out in results.screened_out:
        key, name = f"position-{out.number}", wording.position(out)
        found += [
            Probability(
                key + ending,
                f"{name} ({kind})",
                None,
                flags=[Flag("screened", f"Its task is screened out: {out.because}")],
                failure=failure_of_task(out.task.id),
                screened_out_because=out.because,
            )
            for ending, kind in (("", _FUZZY), ("-basic", _BASIC))
        ]
    screened: dict[int | None, str] = {out.number: out.because for out in results.screened_out}
    for step in results.context.steps:
        key, label = f"step-{step.number}", f"{wording.step(step)} (context index)"
        because = screened.get(step.position, "") if step.cfp is None else ""
        found.append(
            Probability(key, label, step.cfp, flags=step.flags, failure=f"cream:{key}", screened_out_because=because)
        )
    return found


def with_flags(results: Results, found: Mapping[int, Sequence[Flag]]) -> Results:
    def flagged(position: Position) -> Position:
        more = found.get(position.task.id) if position.task else None
        return replace(position, flags=in_order([*position.flags, *more])) if more else position

    return replace(results, positions=list(map(flagged, results.positions)))


def _basic_flags(position: Position, middle: float | None) -> list[Flag]:
    if not middle or not position.hep or position.hep < disagreement.TIMES * middle:
        return list(position.flags)
    text = f"Basic CREAM takes one level a condition. With all the rated levels, the HEP is {rounded(position.hep)}."
    return in_order([*position.flags, Flag("range", text)])
