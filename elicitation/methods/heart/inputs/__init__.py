"""The snapshot: everything that the calculation reads."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from typing import Annotated, Literal

import msgspec
from django.db.models import TextField
from django.db.models.functions import Cast

from elicitation.methods.heart import catalogue, models
from elicitation.methods.heart.catalogue import Listing
from elicitation.methods.heart.inputs import narrowings, reworded
from elicitation.methods.heart.inputs.answers import KINDS, READERS, Answer
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.methods.heart.inputs.narrowings import Narrowing
from elicitation.projects import registry, tree
from elicitation.projects.models import Project
from elicitation.questionnaires import copies, counted
from elicitation.questionnaires.models import Answer as StoredAnswer
from elicitation.runs.set_aside import Panellist
from elicitation.typed import Json, Typed, about, load, replace, taken_from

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


class Stakes(Typed):
    severity: Annotated[int | None, about("Of the task's worst failure.")]
    unrated_failures: int
    demands_per_year: float | None


class ScreenedOut(Typed):
    """A lowest-level task that is not assessed."""

    id: int
    code: str
    title: str
    because: str

    @property
    def name(self) -> str:
        return f"{self.code} {self.title}".strip()


class Inputs(Typed):
    model: Model
    own_anchors: Annotated[bool, about("Each expert picks their own best and worst.")]
    catalogue: Listing
    experts: list[Expert]
    rounds: list[Round]
    tasks: Annotated[list[Task], about("The lowest-level ones, in the tree's order.")]
    answers: Annotated[list[Answer], about("Oldest first.")]
    is_round_open: bool = False
    stakes: Annotated[dict[int, Stakes], about("By task id, where any are known. They move no HEP.")] = {}
    screened_out: list[ScreenedOut] = []
    screened_tasks: Annotated[list[Task], about("What is kept of the screened-out tasks.")] = []
    screened_answers: Annotated[list[Answer], about("Kept likewise.")] = []
    narrowings: Annotated[list[Narrowing], about("Of the conditions on offer, oldest first.")] = []


_read_entry = msgspec.json.Decoder(Entry).decode


def take(project: Project, only: Collection[int] | None = None) -> Inputs:
    """With `only`, as if the study had no other tasks. `part.study_of` keeps what holds of the whole."""
    options, rounds = models.Options.of(project), list(project.rounds.filter(method="heart"))
    some = {} if only is None else {"task__in": only}
    every, screened = tree.leaf_lines(project, only), tree.screened_out(project)
    leaves = [leaf for leaf in every if leaf.id not in screened]
    answers = _answers(project, {leaf.id for leaf in every}, some)
    tasks = _tasks(project, every, answers, some)
    return Inputs(
        model=MODELS[options.model],
        own_anchors=options.own_anchors,
        catalogue=catalogue.of(project).listing(),
        experts=taken_from(list[Expert], list(project.experts.all())),
        rounds=taken_from(list[Round], rounds),
        tasks=[each for each in tasks if each.id not in screened],
        answers=[each for each in answers if each.task not in screened],
        is_round_open=any(each.is_open for each in rounds),
        stakes=_stakes(project, leaves, only),
        screened_out=[ScreenedOut(it.id, it.code, it.title, screened[it.id]) for it in every if it.id in screened],
        screened_tasks=[each for each in tasks if each.id in screened],
        screened_answers=[each for each in answers if each.task in screened],
        narrowings=narrowings.take(project) if only is None else [],
    )


def brought_back(given: Inputs, only: int | None = None) -> Inputs:
    """As if no task, or `only` the one with this id, were screened out. They come last."""
    return replace(
        given,
        tasks=[*given.tasks, *(each for each in given.screened_tasks if only in (None, each.id))],
        answers=[*given.answers, *(each for each in given.screened_answers if only in (None, each.task))],
    )


def is_empty(project: Project) -> bool:
    return not project.tasks.filter(deleted_at=None).exists()


def _stakes(project: Project, leaves: list[tree.Line], only: Collection[int] | None) -> dict[int, Stakes]:
    failures, demands = registry.failures_by_task(project, only), tree.demands(project)
    return {
        leaf.id: Stakes(max(filter(None, severities), default=None), severities.count(None), demands.get(leaf.id))
        for leaf in leaves
        if (severities := [each.severity for each in failures.get(leaf.id, ())]) or leaf.id in demands
    }


def _tasks(project: Project, leaves: list[tree.Line], answers: list[Answer], some: Json) -> list[Task]:
    judged = models.Judgement.objects.filter(task__project=project, **some)
    entries = dict(judged.values_list("task_id", Cast("entry", TextField())))
    identifying = StoredAnswer.objects.filter(
        questionnaire__round__project=project, kind="identify", withdrawn=False, **some
    )
    asked = set(identifying.order_by().values_list("task_id", flat=True).distinct())
    silent: dict[int | None, Counter[str]] = defaultdict(Counter)
    if unanswered := counted.left_unanswered(project, kind__in=KINDS, **some):
        for _, task_id, _, kind in unanswered - {(each.expert, each.task, "", each.kind) for each in answers}:
            silent[task_id][kind] += 1
    dismissed: dict[int, dict[str, Dismissal]] = defaultdict(dict)
    dismissals = models.Dismissal.objects.filter(task__project=project, **some).order_by("about")
    for task_id, subject, extent, reason in dismissals.values_list("task_id", "about", "extent", "reason"):
        dismissed[task_id][subject] = Dismissal(load(Extent, extent), reason)
    return [
        Task(
            id=leaf.id,
            code=leaf.code,
            title=leaf.title,
            entry=_read_entry(entries.get(leaf.id, "{}")),
            put_to_panel=leaf.id in asked,
            dismissed=dismissed[leaf.id],
            silent=dict(sorted(silent.get(leaf.id, {}).items())),
        )
        for leaf in leaves
    ]


def _answers(project: Project, task_ids: set[int], some: Json) -> list[Answer]:
    by_id: dict[int, Answer] = {}
    for pk, expert, task, _, kind, round_id, text in counted.history_rows(project, kind__in=KINDS, **some):
        if task in task_ids:
            copy, (shape, read) = counted.read_copy(text), READERS[kind]
            value = None if copy.abstained else read(copy.value)
            by_id[pk] = shape(expert=expert, task=task, round=round_id, value=value, comment=copy.comment)

    for pk in copies.counting(project, kind__in=KINDS, **some) & by_id.keys():
        by_id[pk].copied = True

    def with_values() -> Iterator[counted.Counted]:
        yield from counted.history(project, kind__in=KINDS, **some)

    stale = counted.all_on_reworded_tasks(project, **some)
    other_entries = reworded.parts_of(project, with_values(), **some)
    if stale or other_entries:
        for pk in {answer.topic: pk for pk, answer in by_id.items()}.values():
            by_id[pk].stale, by_id[pk].reworded = pk in stale, other_entries.get(pk, [])
    return list(by_id.values())
