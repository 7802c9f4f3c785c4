"""What a diagram shows: today's tasks, or those of an edition, as one member may see them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from django.http import Http404

from elicitation import typed
from elicitation.projects import codes, transactions
from elicitation.projects.models import Member
from elicitation.reports import editions
from elicitation.reports.diagram import nodes
from elicitation.reports.diagram.nodes import Node
from elicitation.reports.editions import Edition
from elicitation.runs import registry, status
from elicitation.runs.documents import TaskText
from elicitation.runs.registry import Analysis, TaskHeps
from elicitation.typed import Json

_NO_HEPS = {
    "pending": "HEPs are left out, as they are being calculated.",
    "failed": "HEPs are left out, as the latest calculation failed.",
}
_PROVISIONAL = "The HEPs are provisional: a round was still open."
_FEWER_FLAGS = "Version 0.1 calculated the HEPs. It raised fewer flags, so the lack of one says little."


@dataclass(frozen=True)
class Subject:
    name: str
    state: str
    caveat: str
    warnings: list[str]
    goal: Node
    methods: list[TaskHeps]
    severity_words: list[str]

    def lineage(self, code: str) -> list[Node]:
        """From the goal down to the branch with this code. A lowest-level task gives the branch that holds it."""
        found = [self.goal]
        wanted = codes.key(code.strip().rstrip(".-"))
        while wanted and codes.key(found[-1].code) != wanted:
            below = (each for each in found[-1].children if f"{wanted}.".startswith(f"{codes.key(each.code)}."))
            if (child := next(below, None)) is None:
                raise Http404(f"No task has the code “{code[:100]}”. Give a branch by its code, such as 1.2.")
            found.append(child)
        return found if found[-1].children or len(found) == 1 else found[:-1]


def today(member: Member) -> Subject:
    """It waits for no calculation, and leaves out HEPs that are out of date."""
    with transactions.reading():
        context, standing = editions.context_of(member.project), status.standing_for(member)
        analyses, is_current = registry.analyses_for(member), standing.status == "current"
        heps = _heps(filter(standing.has_results_of, analyses), partial(standing.read_by, member)) if is_current else []
        severities = _severities(
            analyses,
            lambda each: each.snapshot(member.project),
            lambda each: standing.results_for(each) if is_current and standing.has_results_of(each) else None,
        )
        expects_heps = any(_gives_heps(each) and not each.is_empty(member.project) for each in analyses)
    warnings = [_NO_HEPS.get(standing.status, "") * expects_heps, _PROVISIONAL * (bool(heps) and standing.provisional)]
    return _subject(context, "Draft", warnings, heps, severities)


def of_edition(edition: Edition) -> Subject:
    analyses, readings = [registry.ANALYSES[method] for method in edition.readings], edition.readings
    heps = _heps(analyses, lambda each: readings[each.method].results)
    severities = _severities(
        analyses, lambda each: readings[each.method].inputs, lambda each: readings[each.method].results
    )
    was_open = any(not each["closed"] for each in edition.rounds)
    warnings = [_PROVISIONAL * was_open, _FEWER_FLAGS * edition.run.is_of_release_1] * bool(heps)
    state = f"Revision {edition.revision.name}" if edition.revision else "Draft"
    return _subject(edition.context, state, warnings, heps, severities)


def _subject(
    context: Json, state: str, warnings: list[str], heps: list[TaskHeps], severities: registry.Severities | None
) -> Subject:
    goal = nodes.tree_of(context["name"], typed.load(list[TaskText], context["tree"]), heps, severities)
    words = list(severities.words) if severities else []
    return Subject(context["name"], state, context["caveat"], list(filter(None, warnings)), goal, heps, words)


def _gives_heps(analysis: Analysis[Any, Any]) -> bool:
    return analysis.task_heps is not None or analysis.offers_probabilities


def _heps(analyses: Iterable[Analysis[Any, Any]], results_of: Callable[[Analysis[Any, Any]], Any]) -> list[TaskHeps]:
    return [way for each in filter(_gives_heps, analyses) for way in each.heps(results_of(each))]


def _severities(
    analyses: Iterable[Analysis[Any, Any]],
    inputs_of: Callable[[Analysis[Any, Any]], Any],
    results_of: Callable[[Analysis[Any, Any]], Any],
) -> registry.Severities | None:
    for each in analyses:
        if each.severities:
            found, results = each.severities(inputs_of(each)), results_of(each)
            return replace(found, flags=each.severity_flags(results)) if each.severity_flags and results else found
    return None
