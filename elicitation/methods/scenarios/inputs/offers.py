"""The figures that other methods offer as leaves."""

from collections.abc import Collection, Mapping

from elicitation.projects.models import Project
from elicitation.projects.registry import METHODS
from elicitation.runs import status
from elicitation.runs.registry import ANALYSES, Probability, analyses_of, failure_of_task

Offers = dict[tuple[str, str], Probability]  # by method and key


def among(results: Mapping[str, object]) -> Offers:
    return {(method, each.key): each for method, own in results.items() for each in ANALYSES[method].probabilities(own)}


def of_project(project: Project) -> Offers:
    return among(public_results(status.standing(project), _offering(project)))


def may_have_any(project: Project) -> bool:
    """It loads no results."""
    return not all(ANALYSES[method].is_empty(project) for method in _offering(project))


def _offering(project: Project) -> list[str]:
    return [each.method for each in analyses_of(project) if each.offers_probabilities]


def public_results(standing: status.Standing, methods: Collection[str]) -> dict[str, object]:
    """Viewers see scenarios, so a method that is for analysts only offers nothing."""
    return {
        method: results
        for method, analysis in ANALYSES.items()
        if method in methods and not METHODS[method].analysts_only and (results := standing.results_for(analysis))
    }


def failure_of(method: str, offer: Probability) -> str:
    """What it estimates, by a name that is the same in every method."""
    if offer.task_id:
        return failure_of_task(offer.task_id)
    return offer.failure or f"{method}:{offer.key}"


def method_name(method: str) -> str:
    return METHODS[method].long_name if method in METHODS else method


def name_of(method: str, offer: Probability) -> str:
    return f"{method_name(method)}: {offer.label}"
