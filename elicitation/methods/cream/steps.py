"""A CREAM study's checklist."""

from django.urls import reverse

from calculations.cream import CPCS
from elicitation.formatting import count_of
from elicitation.methods.cream import snapshot, stages
from elicitation.methods.cream.analysis import disagreement, panel
from elicitation.methods.cream.models import Accident, CognitiveStep, ContextFactor
from elicitation.projects.models import Project
from elicitation.projects.registry import Step
from elicitation.questionnaires import steps
from elicitation.runs import status
from elicitation.typed import Json


def checklist(project: Project) -> list[Step]:
    """A study may use positions, the context index or both. The list shows the parts that have been begun."""
    study, context = snapshot.of_positions(project), _context_index(project)
    found = (_positions(project, study) if study["positions"] or not context else []) + context
    detail = "See the control modes and error probabilities, and what would help most."
    url = _url("cream-results" if study["positions"] or not context else "cream-context-results", project)
    return [*found, Step("Results", False, detail, "See the results", url)]


def _url(name: str, project: Project) -> str:
    return reverse(name, args=[project.pk])


def _positions(project: Project, study: Json) -> list[Step]:
    positions, answers = study["positions"], panel.in_force(study)
    unrated = sum(
        len(each["ratings"]) < len(CPCS) and not any(answer["ratings"] for answer in answers[each["number"]])
        for each in positions
    )
    detail = (
        f"{count_of(len(positions), 'position')}."
        if positions
        else "List the jobs or tasks whose working conditions are to be rated, or upload their ratings."
    )
    found = [Step("Positions", bool(positions), detail, "Edit the positions", _url("cream", project))]
    if (unrated or not positions) and all(each["excluded_because"] for each in study["experts"]):
        detail = "Add the experts to ask. To work alone, rate each position under CREAM instead."
        found.append(Step("Panel", False, detail, "Add experts", _url("experts", project)))
    found.append(steps.of_stage(project, stages.CONDITIONS, unrated, "position", is_reached=bool(positions)))
    can_disagree = any(sum(bool(answer["ratings"]) for answer in own) > 1 for own in answers.values())
    return found + (_review(project) if can_disagree else [])


def _review(project: Project) -> list[Step]:
    name, standing, url = "Reach agreement", status.standing(project), _url("cream-results", project)
    results = standing.results_of("cream")
    study: Json = results["cream"] if results else {"positions": [], "context": {"steps": []}}
    if undecided := [each for each in study["positions"] if disagreement.status_of(each) == "undecided"]:
        detail = (
            f"The panel disagrees on {count_of(len(undecided), 'position')}. Adopt the more cautious view, dismiss "
            "the disagreement with a reason, or ask again."
        )
        return [
            Step(name, False, detail, "Decide", reverse("cream-position", args=[project.pk, undecided[0]["number"]]))
        ]
    if disputed := sum(each["disputed"] for each in study["context"]["steps"]):
        detail = f"The panel's disagreement moves {count_of(disputed, 'step')}. Judge those conditions on each step."
        return [Step(name, False, detail, "See the steps", _url("cream-context-results", project))]
    if standing.status != "current":
        return [Step(name, False, "The agreement on the latest answers is not calculated yet.", "See the results", url)]
    decided = sum(bool(each["disagreement"]) for each in study["positions"])
    return (
        [Step(name, True, f"{count_of(decided, 'disagreement')} decided.", "See the results", url)] if decided else []
    )


def _context_index(project: Project) -> list[Step]:
    factors, accidents, listed = (model.of(project).count() for model in (ContextFactor, Accident, CognitiveStep))
    if not (factors or accidents or listed):
        return []
    weighed = f"{count_of(factors, 'factor')} and {count_of(accidents, 'accident record')}."
    detail = f"{count_of(listed, 'step')}." if listed else "Give each step's cognitive function and basic probability."
    return [
        Step("Factors of the context index", bool(factors), weighed, "Edit them", _url("cream-context", project)),
        Step("Steps", bool(listed), detail, "Add a step", _url("new-cream-step", project)),
    ]
