"""The snapshot: everything that the calculation reads."""

from collections import Counter, defaultdict
from typing import Annotated, Literal

from elicitation.methods.heart import catalogue, models
from elicitation.methods.heart.catalogue import Listing
from elicitation.methods.heart.inputs import reworded
from elicitation.methods.heart.inputs.answers import KINDS, Answer
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.projects.models import Project
from elicitation.projects.tree import Tree
from elicitation.questionnaires import counted
from elicitation.questionnaires.models import Answer as StoredAnswer
from elicitation.runs.set_aside import Panellist
from elicitation.typed import Typed, about, load, taken_from

Model = Literal["linear", "ratio"]
Stage = Literal["identify", "rate", "compare"]
MODELS: dict[str, Model] = {"linear": "linear", "ratio": "ratio"}


class Expert(Panellist):
    groups: Annotated[list[str], about("`traditional`, `bwm`, both or neither.")]


class Round(Typed):
    id: int
    stage: Stage
    number: Annotated[int, about("Within the stage.")]


class Extent(Typed):
    """What a dismissal covers. It holds no ids, so that it outlasts an import."""

    factor: float
    experts: Annotated[int, about("How many saw more danger.")]
    named: Annotated[list[str | int], about("The types and conditions that they saw.")]


class Dismissal(Typed):
    extent: Extent
    reason: str


class Task(Typed):
    id: int
    code: str
    title: str
    entry: Entry
    put_to_panel: bool
    dismissed: Annotated[dict[str, Dismissal], about("By what the disagreement is about.")] = {}
    silent: Annotated[dict[str, int], about("By kind of question, how many were asked and never answered.")] = {}


class Inputs(Typed):
    model: Model
    own_anchors: Annotated[bool, about("Each expert picks their own best and worst.")]
    catalogue: Listing
    experts: list[Expert]
    rounds: list[Round]
    tasks: Annotated[list[Task], about("The lowest-level ones, in the tree's order.")]
    answers: Annotated[list[Answer], about("Oldest first.")]
    is_round_open: bool = False


def take(project: Project) -> Inputs:
    options, rounds = models.Options.of(project), list(project.rounds.filter(method="heart"))
    history = counted.history(project, kind__in=KINDS)
    tasks = _tasks(project, history)
    return Inputs(
        model=MODELS[options.model],
        own_anchors=options.own_anchors,
        catalogue=catalogue.of(project).listing(),
        experts=taken_from(list[Expert], list(project.experts.all())),
        rounds=taken_from(list[Round], rounds),
        tasks=tasks,
        answers=_answers(project, history, {task.id for task in tasks}),
        is_round_open=any(each.is_open for each in rounds),
    )


def is_empty(project: Project) -> bool:
    return not project.tasks.filter(deleted_at=None).exists()


def _tasks(project: Project, history: list[counted.Counted]) -> list[Task]:
    entries = dict(models.Judgement.objects.filter(task__project=project).values_list("task_id", "entry"))
    identifying = StoredAnswer.objects.filter(expert__project=project, kind="identify", withdrawn=False)
    asked = set(identifying.exclude(questionnaire=None).order_by().values_list("task_id", flat=True).distinct())
    silent: dict[int | None, Counter[str]] = defaultdict(Counter)
    for _, task_id, _, kind in counted.never_given(project, history, kind__in=KINDS):
        silent[task_id][kind] += 1
    dismissed: dict[int, dict[str, Dismissal]] = defaultdict(dict)
    for each in models.Dismissal.objects.filter(task__project=project).order_by("about"):
        dismissed[each.task_id][each.about] = taken_from(Dismissal, each)
    return [
        Task(
            id=task.pk,
            code=task.code,
            title=task.title,
            entry=load(Entry, entries.get(task.pk, {})),
            put_to_panel=task.pk in asked,
            dismissed=dismissed[task.pk],
            silent=dict(silent[task.pk]),
        )
        for task in Tree(project).leaves
    ]


def _answers(project: Project, history: list[counted.Counted], task_ids: set[int]) -> list[Answer]:
    latest = counted.latest(history)
    stale, other_entries = counted.on_reworded_tasks(project, latest), reworded.entries_of(project, latest)
    rows = [
        {
            "kind": answer.kind,
            "expert": answer.expert_id,
            "task": answer.task_id,
            "round": answer.round_id,
            "value": None if answer.abstained else answer.value,
            "comment": answer.comment,
            "stale": answer.id in stale,
            "reworded": other_entries.get(answer.id, []),
        }
        for answer in history
        if answer.task_id in task_ids
    ]
    return load(list[Answer], rows)
