"""The comparison in sentences that a manager can repeat."""

from collections.abc import Callable, Iterable, Iterator

from elicitation.formatting import count_of, listed, ratio
from elicitation.methods.evidence import wording
from elicitation.methods.evidence.results import Contest, Fit, Results, Task

Named = Callable[[Iterable[str]], str]
_BEYOND_WORDS = 3  # a likelihood ratio's log10, from which its digits mean nothing


def paragraphs(results: Results, named: Named = listed) -> list[str]:
    """One on the counts and one on the direct estimates, of those that there are."""
    tasks = [each for each in results.tasks if not each.not_assessed_because]
    found = (" ".join(_on_counts(results, tasks, named)), " ".join(_on_estimates(results, tasks)))
    return list(filter(None, found))


def _on_counts(results: Results, tasks: list[Task], named: Named) -> Iterator[str]:
    if not (counts := [each.counted for each in tasks if each.counted]):
        return
    total = wording.count(sum(each.errors for each in counts), sum(each.demands for each in counts))
    yield f"The site counted {total}, over {count_of(len(counts), 'task')}."
    if not (fits := [each for each in results.fits if each.against == "counts"]):
        yield "No task that was counted has a judged HEP to compare."
    yield from (_contest(each, results) for each in results.contests)
    for fit in fits:
        name = results.methods[fit.method]
        if fit.with_ratio:
            yield f"{name} is {_closeness(fit, 'the counted rate', ' with an error')}, and {_lean(fit)}."
        else:
            yield f"{name} {_lean(fit)}: with no error counted, there is no rate to compare."
        if codes := [
            task.code
            for task in tasks
            if (judged := task.judged.get(fit.method)) and judged.updated and judged.updated.conflict == "more"
        ]:
            yield f"It cannot explain so many errors in task{'s' * (len(codes) > 1)} {named(codes)}."


def _on_estimates(results: Results, tasks: list[Task]) -> Iterator[str]:
    if not (panel := results.panel) or not (estimated := [each for each in tasks if each.pooled]):
        return
    seeds = count_of(len(panel.seeds), "question")
    weights = "with equal weights" if panel.weights == "equal" else f"weighted by their scores on {seeds}"
    weights += " with known answers" * (panel.weights != "equal")
    who = count_of(len(panel.experts), "expert")
    yield f"{who} estimated {count_of(len(estimated), 'task')} directly{f', {weights}' * (len(panel.experts) > 1)}."
    if twice := sum(each.is_seed for each in estimated):
        yield f"The counts of {count_of(twice, 'task')} scored the experts, so there only the counts are compared."
    for fit in (each for each in results.fits if each.against == "estimates"):
        yield f"{results.methods[fit.method]} is {_closeness(fit, 'their estimate')}, and {_lean(fit)}."


def _closeness(fit: Fit, of_what: str, which: str = "") -> str:
    tasks = count_of(fit.with_ratio, "task") + which
    return f"within a factor of 3 of {of_what} in {fit.within_3} of {tasks}, within 10 in {fit.within_10}"


def _lean(fit: Fit) -> str:
    if not fit.runs:
        return "is not shown to run high or low"
    typical = fit.typical_ratio and (fit.typical_ratio if fit.runs == "high" else 1 / fit.typical_ratio)
    # Counts with no error have no ratio, so the ratio of the others would mislead.
    is_telling = typical and typical > 1 and fit.with_ratio == fit.tasks
    return f"runs {fit.runs}" + (f", typically by a factor of {ratio(typical)}" if is_telling else "")


def _contest(contest: Contest, results: Results) -> str:
    first, second = results.methods[contest.first], results.methods[contest.second]
    over = f"Over the {count_of(contest.tasks, 'task')} that both cover"
    if not contest.favoured:
        return f"{over}, the counts cannot tell {first} and {second} apart."
    better, worse = (first, second) if contest.favoured == contest.first else (second, first)
    size = abs(contest.log10_ratio)
    odds = "more than 1,000" if size > _BEYOND_WORDS else ratio(10**size)
    rests_on = next((f", but not without task {it.code}" for it in results.tasks if it.id == contest.rests_on), "")
    return f"{over}, the counts favour {better} over {worse} by {odds} to 1{rests_on}."
