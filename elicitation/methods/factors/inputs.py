"""The snapshot: everything that the calculation reads."""

from typing import Annotated, Literal

from msgspec import field

from elicitation.methods.factors import models
from elicitation.projects.models import Project
from elicitation.questionnaires import counted
from elicitation.questionnaires.glossary import doubts
from elicitation.runs.set_aside import Panellist
from elicitation.typed import Typed, about, load, replace

Stage = Literal["shortlist", "mark"]
STAGES: tuple[Stage, ...] = ("shortlist", "mark")


class Factor(Typed):
    number: int
    name: str
    description: str
    decision: Literal["panel", "keep", "drop"]
    reason: str


class Answer(Typed):
    expert: int
    factor: int
    stage: Stage
    round: Annotated[int | None, about("Its number within the stage; null for an upload.")]
    value: Annotated[bool | int | None, about("A vote or a mark; null for an abstention.")]
    comment: str
    stale: Annotated[bool, about("It was given under another wording.")] = False


class Assessment(Typed):
    number: int
    name: str
    description: str
    scores: Annotated[dict[int, float], about("By factor number.")]


class Removed(Typed):
    """These only tell whether removing them made a figure look better."""

    factors: list[Factor] = []
    answers: list[Answer] = []


class Inputs(Typed):
    alpha: float
    tolerance_times_n: float
    factors: list[Factor]
    experts: list[Panellist]
    answers: Annotated[list[Answer], about("Oldest first, with those that an upload replaced.")]
    assessments: list[Assessment]
    removed: Removed = field(default_factory=Removed)


def take(project: Project) -> Inputs:
    options, every = models.Options.of(project), models.Factor.objects.filter(project=project)
    factors, removed = (load(list[Factor], list(every.filter(removed=each).values())) for each in (False, True))
    in_use, answers = {factor.number for factor in factors}, _answers(project)
    return Inputs(
        alpha=options.alpha,
        tolerance_times_n=options.tolerance_times_n,
        factors=factors,
        experts=Panellist.of(project),
        answers=[each for each in answers if each.factor in in_use],
        assessments=load(list[Assessment], list(models.Assessment.of(project).values())),
        removed=Removed(removed, [replace(each, comment="") for each in answers if each.factor not in in_use]),
    )


def is_empty(project: Project) -> bool:
    return not models.Factor.of(project).exists()


def _answers(project: Project) -> list[Answer]:
    """Those that an upload replaced still tell how far their round agreed."""
    stale = counted.on_other_wording(project, models.Factor.of(project), kind__in=STAGES)
    stale |= doubts.by_answer(project, STAGES).keys()
    round_numbers: dict[int | None, int] = dict(project.rounds.filter(method="factors").values_list("pk", "number"))
    return [
        Answer(
            expert=answer.expert_id,
            factor=int(answer.subject),
            stage="mark" if answer.kind == "mark" else "shortlist",
            round=round_numbers.get(answer.round_id),
            value=None if answer.abstained else answer.value["mark" if answer.kind == "mark" else "keep"],
            comment=answer.comment,
            stale=answer.id in stale,
        )
        for answer in counted.history(project, with_replaced=True, kind__in=STAGES)
    ]
