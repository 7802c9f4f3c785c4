"""The comparison in sentences that a manager can repeat."""

from collections.abc import Callable, Iterable, Iterator

from elicitation.formatting import count_of, listed, percent, ratio
from elicitation.methods.evidence import wording
from elicitation.methods.evidence.results import Contest, Counted, Fit, Results, Task, Uncompared
from elicitation.typed import known

Named = Callable[[Iterable[str]], str]
_BEYOND_WORDS = 3  # a likelihood ratio's log10, from which its digits mean nothing
_LEFT_OUT = {
    "deleted": "Deleting {which} has left out {total}.",
    "screened out": "Screening out {which} has left out {total}.",
    "split": "Splitting {which} has left out {total}, until a subtask has a HEP.",
    "removed": "The analyst has removed {total}, of {which}.",
}


def paragraphs(results: Results, named: Named = listed) -> list[str]:
    """One on the counts and one on the direct estimates, of those that there are."""
    tasks = [each for each in results.tasks if not each.not_assessed_because]
    found = (" ".join(_on_counts(results, tasks, named)), " ".join(_on_estimates(results, tasks)))
    return list(filter(None, found))


def _on_counts(results: Results, tasks: list[Task], named: Named) -> Iterator[str]:
    yield from (aside := [*_on_split(results, named), *_on_left_out(results, named)])
    if counts := [each.counted for each in tasks if each.counted]:
        site = "Apart from those, the site" if aside else "The site"
        yield f"{site} counted {_total(counts)}, over {count_of(len(counts), 'task')}."
    fits = [each for each in results.fits if each.against == "counts"]
    if counts and not fits:
        yield "No task that was counted has a judged HEP to compare."
    if too_low := [each for each in tasks if each.is_low_by_counts]:
        yield f"The counts show a HEP to be too low for {wording.tasks([each.code for each in too_low], named)}."
        yield _worst(too_low, results, named)
    if codes := [task.code for task in tasks if any(each.conflict == "fewer" for each in task.updates)]:
        which = wording.tasks(codes, named)
        yield f"The counts are far below a HEP for {which}, so it is too high or errors were missed."
    yield from (_contest(each, results, len(counts)) for each in results.contests)
    yield from _of_fits(fits, results, " with an error")


def _on_split(results: Results, named: Named) -> Iterator[str]:
    for are_low, show in ((True, "show"), (False, "do not show")):
        if split := [each for each in results.tasks if each.subtasks_are_low is are_low]:
            which = wording.tasks([each.code for each in split], named)
            total = _total(known(each.counted) for each in split)
            yield f"For split {which}, the counts ({total}) {show} the subtasks' HEPs, taken together, to be too low."


def _on_left_out(results: Results, named: Named) -> Iterator[str]:
    tested = {each.code for each in results.tasks if each.subtasks_are_low is not None}
    left_out = [each for each in results.uncompared if each.because != "split" or each.code not in tested]
    for because, sentence in _LEFT_OUT.items():
        if own := [each for each in left_out if each.because == because]:
            yield sentence.format(total=_total(own), which=wording.tasks([each.name for each in own], named))
    if codes := [each.code for each in results.tasks if each.is_low_by_removed_counts]:
        yield f"With the removed counts, a HEP would be too low for {wording.tasks(codes, named)}."


def _total(counts: Iterable[Counted | Uncompared]) -> str:
    errors, demands = zip(*((each.errors, each.demands) for each in counts), strict=True)
    return wording.count(sum(errors), sum(demands))


def _worst(too_low: list[Task], results: Results, named: Named) -> str:
    times, name, method = max(
        (known(task.counted).rate / judged.hep, task.name, method)
        for task in too_low
        for method, judged in task.judged.items()
    )
    return f"At worst, “{named([name])}” went wrong {ratio(times)} times as often as {results.methods[method]} says."


def _on_estimates(results: Results, tasks: list[Task]) -> Iterator[str]:
    if not (panel := results.panel) or not (estimated := [each for each in tasks if each.pooled]):
        return
    said = f"Direct estimates of {count_of(len(estimated), 'task')} come from {count_of(panel.size, 'expert')}"
    if panel.size > 1 and panel.weights == "equal":
        said += ", with equal weights"
    elif panel.size > 1:
        said += f", weighted by their scores on {count_of(len(panel.seeds), 'known answer')}"
        most = panel.largest_weight
        said += f"; one of them has {percent(most)} of the weight" * (most > 0.5)
    yield f"{said}."
    if twice := sum(each.is_seed for each in estimated):
        yield f"The comparison with them omits {count_of(twice, 'task')} whose counts served to score the experts."
    fits = [each for each in results.fits if each.against == "estimates"]
    for place, said in enumerate(_of_fits(fits, results)):
        yield said if place else f"Against the estimates, {said}"


def _of_fits(fits: list[Fit], results: Results, which: str = "") -> Iterator[str]:
    """The want of a lean comes last, as it is no sign of being right."""
    for fit in fits:
        parts = [_lean(fit)] * bool(fit.runs) + [_closeness(fit, which)] * bool(fit.with_ratio)
        if parts:
            yield f"{results.methods[fit.method]} {': it '.join(parts)}."
    if level := [each for each in fits if not each.runs and not each.is_too_few]:
        yield f"No clear lean, high or low, shows for {_which_methods(level, fits, results)}."
    if too_few := [each for each in fits if each.is_too_few]:
        yield f"There are too few tasks to tell a lean, high or low, for {_which_methods(too_few, fits, results)}."


def _which_methods(some: list[Fit], every: list[Fit], results: Results) -> str:
    if len(some) == len(every) == 2:
        return "either method"
    return " or ".join(results.methods[each.method] for each in some)


def _closeness(fit: Fit, which: str) -> str:
    if fit.with_ratio == 1:
        how = "within a factor of 10" if fit.within_10 else "out by more than a factor of 10"
        return f"is {'within a factor of 3' if fit.within_3 else how} for the one task{which}"
    said = f"is within a factor of 3 for {fit.within_3} of {count_of(fit.with_ratio, 'task')}{which}"
    if fit.within_3 == fit.with_ratio:
        return said
    far = fit.with_ratio - fit.within_10
    return f"{said}, and out by more than a factor of 10 for {far or 'none'}"


def _lean(fit: Fit) -> str:
    typical = fit.typical_ratio and (fit.typical_ratio if fit.runs == "high" else 1 / fit.typical_ratio)
    # Counts with no error have no ratio, so the ratio of the others would mislead.
    is_telling = typical and typical > 1 and fit.with_ratio == fit.tasks
    return f"runs {fit.runs}" + (f", typically {ratio(typical)} times" if is_telling else "")


def _contest(contest: Contest, results: Results, counted: int) -> str:
    first, second = results.methods[contest.first], results.methods[contest.second]
    which = (
        "The counts" if contest.tasks == counted else f"The counts of the {count_of(contest.tasks, 'task')} in common"
    )
    if not contest.favoured:
        return f"{which} cannot tell {first} and {second} apart."
    better, worse = (first, second) if contest.favoured == contest.first else (second, first)
    size = abs(contest.log10_ratio)
    odds = "more than 1,000" if size > _BEYOND_WORDS else ratio(10**size)
    if decisive := next((each.code for each in results.tasks if each.id == contest.rests_on), None):
        return f"{which} favour {better} over {worse}, but would not without task {decisive}."
    return f"{which} favour {better} over {worse} by {odds} to 1."
