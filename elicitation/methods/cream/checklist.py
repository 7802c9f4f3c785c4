"""A CREAM study's checklist."""

from calculations.cream import CPCS
from elicitation.formatting import count_of
from elicitation.methods.cream import inputs
from elicitation.methods.cream.analysis import study
from elicitation.methods.cream.models import Accident, CognitiveStep, ContextFactor
from elicitation.methods.cream.questions import stages
from elicitation.methods.cream.results import Results
from elicitation.projects.models import Project
from elicitation.projects.pages import url_of
from elicitation.projects.registry import Step
from elicitation.questionnaires.steps import of_stage
from elicitation.runs import status


def steps(project: Project) -> list[Step]:
    """A study may use positions, the context index or both. The list shows the parts that have been begun."""
    ratings, context = inputs.take_ratings(project), _context_index(project)
    screened = len(inputs.screened_positions(project))
    has_positions = bool(ratings.positions or screened) or not context
    found = (_positions(project, ratings, screened) if has_positions else []) + context
    detail = "See the control modes and error probabilities, and what would help most."
    url = url_of("cream-results" if has_positions else "cream-context-results", project)
    return [*found, Step("Results", False, detail, "See the results", url)]


def _positions(project: Project, ratings: inputs.Ratings, screened: int) -> list[Step]:
    positions, answers = ratings.positions, study.in_force(ratings)
    unrated = sum(len(each.ratings) < len(CPCS) and not study.given(answers[each.number]) for each in positions)
    if screened and not positions:
        detail = "Every position's task is screened out, so there is none to rate."
        return [Step("Positions", True, detail, "Edit the positions", url_of("cream", project))]
    detail = (
        f"{count_of(len(positions), 'position')}{f', and {screened} screened out' * bool(screened)}."
        if positions
        else "List the jobs or tasks whose working conditions are to be rated, or upload their ratings."
    )
    found = [Step("Positions", bool(positions), detail, "Edit the positions", url_of("cream", project))]
    if (unrated or not positions) and all(each.excluded_because for each in ratings.experts):
        detail = "Add the experts to ask. To work alone, rate each position under Assessment instead."
        found.append(Step("Panel", False, detail, "Add experts", url_of("experts", project)))
    found.append(of_stage(project, stages.CONDITIONS, unrated, "position", is_reached=bool(positions)))
    can_disagree = any(len(study.given(own)) > 1 for own in answers.values())
    return found + (_review(project) if can_disagree else [])


def _review(project: Project) -> list[Step]:
    name, standing, url = "Reach agreement", status.standing(project), url_of("cream-results", project)
    results = standing.results(Results)
    positions, indexed = (results.positions, results.context.steps) if results else ([], [])
    if undecided := [each for each in positions if each.status == "undecided"]:
        detail = (
            f"The panel disagrees on {count_of(len(undecided), 'position')}. Adopt the more cautious view, dismiss "
            "the disagreement with a reason, or ask again."
        )
        return [Step(name, False, detail, "Decide", url_of("cream-position", project, undecided[0].number))]
    if disputed := sum(each.disputed for each in indexed):
        detail = f"The panel's disagreement moves {count_of(disputed, 'step')}. Judge those conditions on each step."
        return [Step(name, False, detail, "See the steps", url_of("cream-context-results", project))]
    if standing.status != "current":
        return [Step(name, False, "The agreement on the latest answers is not calculated yet.", "See the results", url)]
    decided = sum(bool(each.disagreement) for each in positions)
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
        Step("Factors of the context index", bool(factors), weighed, "Edit them", url_of("cream-context", project)),
        Step("Steps", bool(listed), detail, "Add a step", url_of("new-cream-step", project)),
    ]
