"""A task's counts, and what they make of a judged HEP."""

from collections.abc import Iterator, Sequence

from scipy.special import bdtrc, betaincinv

from calculations import counts
from elicitation.formatting import listed, rounded
from elicitation.methods.evidence import wording
from elicitation.methods.evidence.analysis import periods
from elicitation.methods.evidence.analysis.judging import Hep
from elicitation.methods.evidence.inputs import Count
from elicitation.methods.evidence.results import Counted, Judged, Updated
from elicitation.runs.flags import Flag, in_order, inherited
from elicitation.tables.names import name_key

NOTICEABLE = 1.1  # the factor by which a figure must be higher for that to be said
_UNLIKELY = 0.01  # the chance, shared among a task's counts, below which one does not fit their sum


def total(own: Sequence[Count]) -> tuple[int, int]:
    """The errors and demands. A sum beyond what the formula takes keeps its rate."""
    errors, demands = sum(each.errors for each in own), sum(each.demands for each in own)
    if demands <= counts.MAX_DEMANDS:
        return errors, demands
    return -(-errors * counts.MAX_DEMANDS // demands), counts.MAX_DEMANDS


def summed(own: Sequence[Count], title: str) -> Counted | None:
    if not (kept := [each for each in own if not each.removed]):
        return None
    errors, demands = total(kept)
    low = float(betaincinv(errors, demands - errors + 1, 0.05)) if errors else 0.0
    high = float(betaincinv(errors + 1, demands - errors, 0.95)) if errors < demands else 1.0
    return Counted(errors, demands, low, high, kept, in_order([*_of_counts(kept, own), *_of_title(kept, title)]))


def judged(hep: Hep, label: str, counted: Counted | None, own: Sequence[Count], factor: float) -> Judged:
    prior, updated = counts.update(hep.value, 0, 0, factor), None
    to_learn = counts.demands_to_learn(hep.value, factor)
    if counted:
        found = counts.update(hep.value, counted.errors, counted.demands, factor)
        flags = [*counted.flags, *_of_update(found, prior, counted, label), *inherited(label, hep.flags)]
        if len(own) > len(counted.counts):
            flags += _of_removal(found, counts.update(hep.value, *total(own), factor))
        updated = Updated(
            p05=found.p05,
            p50=found.p50,
            p95=found.p95,
            mean=found.mean,
            conflict=found.conflict,
            chance_of_so_few=found.chance_of_so_few,
            chance_of_so_many=found.chance_of_so_many,
            log_likelihood=found.log_likelihood,
            flags=in_order(flags),
        )
    return Judged(hep.value, hep.flags, prior.mean, to_learn, updated)


def _of_counts(kept: Sequence[Count], own: Sequence[Count]) -> Iterator[Flag]:
    for what, field in (("period", "period"), ("source", "source"), ("definition of an error", "definition")):
        if lacking := [each for each in kept if not getattr(each, field)]:
            yield Flag("missing", f"No {what} is given for {_codes(lacking)}.")
    if twice := periods.overlapping(kept):
        overlapping = _codes([each for each in kept if each.number in twice])
        yield Flag("unreliable", f"The periods of {overlapping} seem to overlap, so some demands may count twice.")
    errors, demands = total(kept)
    for each in kept if len(kept) > 1 else ():
        if each.errors and bdtrc(each.errors - 1, each.demands, errors / demands) < _UNLIKELY / len(kept):
            text = f"C{each.number} alone gives {rounded(each.errors / each.demands)}, far above the sum's"
            yield Flag("range", f"{text} {rounded(errors / demands)}. The others may have missed errors.")
    all_errors, all_demands = total(own)
    if all_errors * demands > NOTICEABLE * errors * all_demands:
        removed = _codes([each for each in own if each.removed])
        text = f"With {removed}, which the analyst removed, there are {wording.count(all_errors, all_demands)}."
        yield Flag("override", text)


def _of_title(kept: Sequence[Count], title: str) -> Iterator[Flag]:
    for each in kept:
        if each.task_title and name_key(each.task_title) != name_key(title):
            text = (
                f"C{each.number} was entered for “{each.task_title}”. If that is the same task, save the count again."
            )
            yield Flag("stale", text)


def _of_update(found: counts.Update, prior: counts.Update, counted: Counted, label: str) -> Iterator[Flag]:
    if found.conflict == "more":
        text = f"There are more errors than the HEP by {label} can explain, and it still pulls this figure down."
        yield Flag("conflict", text)
    elif found.conflict == "fewer":
        text = f"There are fewer errors than the HEP by {label} can explain. Check that all were counted."
        yield Flag("conflict", text)
    if found.p50 * NOTICEABLE < prior.p50:
        sources = {each.source for each in counted.counts}
        if sources & {"records", ""}:
            yield Flag("unreliable", "Records lower it, and they miss errors that go unreported or are put right.")
        if sources & {"drill", "observation"}:
            yield Flag("unreliable", "A drill or an observation lowers it, and people who are watched take more care.")


def _of_removal(found: counts.Update, with_removed: counts.Update) -> Iterator[Flag]:
    if with_removed.mean > NOTICEABLE * found.mean:
        yield Flag("override", f"With the removed counts, the updated HEP is {rounded(with_removed.mean)}.")


def _codes(own: Sequence[Count]) -> str:
    return listed((f"C{each.number}" for each in own), 5)
