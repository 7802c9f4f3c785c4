"""The snapshot: everything that the calculation reads."""

from collections import Counter
from typing import Annotated

from elicitation.methods.cream import models
from elicitation.methods.cream.catalogue import Cpc, Effect, Function
from elicitation.projects.models import Project
from elicitation.projects.tree import assessed_lines, screened_lines
from elicitation.questionnaires import counted
from elicitation.questionnaires import models as questionnaires
from elicitation.questionnaires.glossary import doubts
from elicitation.runs.set_aside import Panellist
from elicitation.typed import Typed, about, fields_of, load, taken_from

# A whole number stays one, so that it is exported as it was given.
Rating = str | int | float | dict[str, int | float]
NineRatings = dict[str, str | int | float]  # an expert's, by condition


class Named(Typed):
    number: int
    name: str


class Task(Typed):
    id: int
    code: str
    title: str


class ScreenedOut(Named):
    """A position whose task is screened out."""

    task: Task
    because: str


class Extent(Typed):
    """How large a disagreement is."""

    highest: float
    span: float
    factor: float
    above: int
    conditions: list[Cpc]


class Dismissal(Extent):
    """Of the panel's disagreement, with how large that was then."""

    reason: str


class Position(Named):
    description: str
    task: Task | None
    ratings: Annotated[dict[str, Rating], about("The analyst's, by condition: a level, a score or shares by level.")]
    reason: str
    dismissal: Dismissal | None = None
    silent: Annotated[int, about("How many experts were asked in a round that has closed, and never answered.")] = 0
    awaited: Annotated[int, about("How many have yet to answer in the open round.")] = 0


class Answer(Typed):
    expert: int
    position: int
    round: int
    ratings: Annotated[NineRatings | None, about("By condition, a level or a score; null for an abstention.")]
    comment: str
    stale: Annotated[bool, about("It was given under another wording.")] = False
    retranslated: Annotated[bool, about("It was given through a translation that has since been reworded.")] = False


class Options(Typed):
    min_support: float
    min_confidence: float
    min_lift: int | float
    max_set_size: int
    k: float
    cfp_min: float | None
    cfp_max: float | None


class Factor(Named):
    description: str
    cpc: Cpc | None
    weight: Annotated[float | None, about("Null: from the accident records.")]
    reason: str


class Step(Named):
    description: str
    function: Function
    basic_probability: float
    position: int | None
    effects: Annotated[dict[int, Effect], about("By factor number.")]


class Ratings(Typed):
    """The part of the snapshot that the positions' figures follow from."""

    positions: list[Position]
    experts: list[Panellist]
    answers: Annotated[list[Answer], about("Oldest first.")]


class Inputs(Ratings):
    options: Options
    factors: list[Factor]
    # Without their references, which may name the people who were hurt.
    accidents: Annotated[list[list[int]], about("The numbers of the factors that were present in each.")]
    steps: list[Step]
    left_out: list[Named] = []
    screened_out: list[ScreenedOut] = []


def take(project: Project) -> Inputs:
    ratings, factors = take_ratings(project), taken_from(list[Factor], list(models.ContextFactor.of(project)))
    listed, assessed = {each.number for each in factors}, {each.number for each in ratings.positions}
    accidents = models.Accident.of(project).values_list("factors", flat=True)
    named = load(list[Named], list(models.Position.of(project).values("number", "name")))
    screened = screened_positions(project)
    return Inputs(
        **fields_of(ratings),
        options=taken_from(Options, models.Options.of(project)),
        factors=factors,
        accidents=[sorted(listed.intersection(present)) for present in accidents],
        steps=load(list[Step], list(models.CognitiveStep.of(project).values())),
        left_out=[each for each in named if each.number not in assessed and each.number not in screened],
        screened_out=list(screened.values()),
    )


def take_ratings(project: Project, only: int | None = None) -> Ratings:
    """Of all positions, or `only` of the one with this number."""
    rows = assessed_positions(project, only)
    subjects = {str(each.number) for each in rows}
    chosen = {"kind": "conditions"} | ({"subject": str(only)} if only else {})
    history = counted.history(project, with_replaced=False, **chosen)
    stale = counted.on_other_wording(project, rows, **chosen) | counted.on_other_failures(project, **chosen)
    retranslated = doubts.by_answer(project, ["conditions"], **chosen)
    silent, awaited = _unanswered(project, history, chosen)
    positions = taken_from(list[Position], rows)
    for each in positions:
        each.silent, each.awaited = silent[str(each.number)], awaited[str(each.number)]
    round_numbers: dict[int | None, int] = dict(project.rounds.filter(method="cream").values_list("pk", "number"))
    answers = [
        Answer(
            expert=answer.expert_id,
            position=int(answer.subject),
            round=round_numbers[answer.round_id],
            ratings=None if answer.abstained else answer.value["cpcs"],
            comment=answer.comment,
            stale=answer.id in stale,
            retranslated=answer.id in retranslated,
        )
        for answer in history
        if answer.subject in subjects
    ]
    return Ratings(positions, Panellist.of(project), answers)


def assessed_positions(project: Project, only: int | None = None) -> list[models.Position]:
    """As for every method, a task that is deleted, is screened out or has subtasks is not assessed."""
    every = models.Position.of(project).filter(**({} if only is None else {"number": only})).select_related("task")
    leaves = {task.id for task in assessed_lines(project, [each.task_id for each in every if each.task_id])}
    return [each for each in every if each.task_id in leaves or not each.task_id]


def screened_positions(project: Project) -> dict[int, ScreenedOut]:
    """By number."""
    tasks = {it.id: (Task(it.id, it.code, it.title), because) for it, because in screened_lines(project).items()}
    rows = models.Position.of(project).values_list("number", "name", "task_id") if tasks else ()
    return {number: ScreenedOut(number, name, *tasks[task_id]) for number, name, task_id in rows if task_id in tasks}


def is_empty(project: Project) -> bool:
    lists = (models.Position, models.ContextFactor, models.CognitiveStep, models.Accident)
    return not any(model.of(project).exists() for model in lists)


def _unanswered(
    project: Project, history: list[counted.Counted], chosen: dict[str, str]
) -> tuple[Counter[str], Counter[str]]:
    """By subject, how many experts were asked and never answered, and for how many an open round is waiting."""
    asked = questionnaires.Answer.objects.filter(
        questionnaire__round__project=project,
        expert__excluded_because="",
        counted__isnull=True,
        withdrawn=False,
        **chosen,
    )
    pairs = asked.order_by().values_list("expert_id", "subject")
    awaited = set(pairs.filter(questionnaire__round__closed_at=None))
    silent = set(pairs) - awaited - {(each.expert_id, each.subject) for each in history}
    return Counter(subject for _, subject in silent), Counter(subject for _, subject in awaited)
