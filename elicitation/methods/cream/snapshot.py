"""Everything that the calculation reads, as plain data."""

from collections import Counter

from elicitation.methods.cream.models import Accident, CognitiveStep, ContextFactor, Options, Position
from elicitation.projects.changes import values_of
from elicitation.projects.models import Project
from elicitation.projects.tree import Tree
from elicitation.questionnaires import counted
from elicitation.questionnaires.models import Answer
from elicitation.typed import Json

_OPTIONS = ("min_support", "min_confidence", "min_lift", "max_set_size", "k", "cfp_min", "cfp_max")
_NAMED = ("number", "name", "description")


def take(project: Project) -> Json:
    factors = list(ContextFactor.of(project))
    listed = {factor.number for factor in factors}
    study = of_positions(project)
    assessed = {each["number"] for each in study["positions"]}
    return study | {
        "left_out": [each for each in Position.of(project).values("number", "name") if each["number"] not in assessed],
        "options": values_of(Options.of(project), _OPTIONS),
        "factors": [values_of(factor, (*_NAMED, "cpc", "weight", "reason")) for factor in factors],
        # Without their references, which may name the people who were hurt.
        "accidents": [
            sorted(listed.intersection(present)) for present in Accident.of(project).values_list("factors", flat=True)
        ],
        "steps": list(
            CognitiveStep.of(project).values(*_NAMED, "function", "basic_probability", "position", "effects")
        ),
    }


def of_positions(project: Project, only: int | None = None) -> Json:
    positions = [each for each in assessed_positions(project) if only in (None, each.number)]
    subjects = {str(position.number) for position in positions}
    chosen: Json = {"kind": "conditions"} | ({"subject": str(only)} if only else {})
    history = counted.history(project, **chosen)
    stale = counted.on_other_wording(project, positions, **chosen)
    silent, awaited = _unanswered(project, history, chosen)
    round_numbers: dict[int | None, int] = dict(project.rounds.filter(method="cream").values_list("pk", "number"))
    return {
        "positions": [
            values_of(position, (*_NAMED, "ratings", "reason", "dismissal"))
            | {"silent": silent[str(position.number)], "awaited": awaited[str(position.number)]}
            | {"task": position.task and values_of(position.task, ("id", "code", "title"))}
            for position in positions
        ],
        "experts": list(project.experts.values("id", "excluded_because")),
        # Oldest first.
        "answers": [
            {
                "expert": answer.expert_id,
                "position": int(answer.subject),
                "round": round_numbers[answer.round_id],
                "ratings": None if answer.abstained else answer.value["cpcs"],
                "comment": answer.comment,
                "stale": answer.id in stale,
            }
            for answer in history
            if answer.subject in subjects
        ],
    }


def _unanswered(project: Project, history: list[counted.Counted], chosen: Json) -> tuple[Counter[str], Counter[str]]:
    """By subject, how many experts were asked and never answered, and for how many an open round is waiting."""
    asked = Answer.objects.filter(
        expert__project=project, expert__excluded_because="", counted__isnull=True, withdrawn=False, **chosen
    )
    pairs = asked.values_list("expert_id", "subject")
    awaited = set(pairs.filter(questionnaire__round__closed_at=None))
    silent = set(pairs) - awaited - {(each.expert_id, each.subject) for each in history}
    return Counter(subject for _, subject in silent), Counter(subject for _, subject in awaited)


def assessed_positions(project: Project) -> list[Position]:
    """As for every method, a task that is deleted or has subtasks is not assessed."""
    leaves = {task.pk for task in Tree(project).leaves}
    return [each for each in Position.of(project).select_related("task") if each.task_id in leaves or not each.task_id]


def is_empty(project: Project) -> bool:
    return not any(model.of(project).exists() for model in (Position, ContextFactor, CognitiveStep, Accident))
