"""The snapshot: everything that the calculation reads."""

from typing import Annotated, Literal, cast

from django.db.models import Sum

from elicitation.methods.evidence import models
from elicitation.projects import tree
from elicitation.projects.models import Project
from elicitation.questionnaires import counted
from elicitation.questionnaires.glossary import doubts
from elicitation.questionnaires.models import Answer
from elicitation.runs.set_aside import Panellist
from elicitation.typed import Typed, about, load, replace

Weights = Literal["equal", "global", "item"]
Choice = Literal["auto", "equal", "global", "item"]
OF_TASK, OF_SEED = KINDS = ("estimate", "seed")  # of question


class Task(Typed):
    id: int
    code: str
    title: str

    @property
    def name(self) -> str:
        return f"{self.code} {self.title}".strip()


class TaskInTree(Task):
    is_lowest: bool
    screened_out_because: str
    demands_per_year: float | None
    subtasks: Annotated[list[int], about("The ids of the lowest-level tasks under it.")] = []


class Count(Typed):
    number: int
    task: int
    errors: int
    demands: int
    period: str
    source: Literal["records", "observation", "drill", ""]
    definition: Annotated[str, about("What counted as an error.")]
    removed: bool
    task_title: Annotated[str, about("When it was last saved.")] = ""

    @property
    def task_id(self) -> int:
        return self.task


class Seed(Typed):
    number: int
    name: str
    description: str
    truth: float
    source: str
    removed: bool


class SeedTask(Typed):
    task: int
    removed: bool


class Estimate(Typed):
    expert: int
    task: int | None
    seed: Annotated[int | None, about("Its number, if it is not about a task.")]
    value: Annotated[tuple[float, float, float] | None, about("The low, best and high probability; null: abstained.")]
    stale: Annotated[bool, about("It was given under another wording.")]
    informed: Annotated[bool, about("Its round may have shown the panel's earlier answers.")] = False


class Unanswered(Typed):
    expert: int
    task: int


class Deleted(Typed):
    """A deleted task, with the sum of its counts."""

    code: str
    errors: int
    demands: int
    was_seed: bool
    title: str = ""


class Inputs(Typed):
    error_factor: float
    weights: Choice
    cutoff: Annotated[float | None, about("Null: the best.")]
    tasks: Annotated[list[TaskInTree], about("Those with a count or an estimate, or that were asked about.")]
    counts: list[Count]
    seeds: list[Seed]
    seed_tasks: list[SeedTask]
    experts: list[Panellist]
    estimates: Annotated[list[Estimate], about("Oldest first. Only analysts get them.")]
    unanswered: Annotated[list[Unanswered], about("Asked in a round that has closed. Only analysts get them.")]
    open_rounds: Annotated[list[str], about("The methods that have one.")]
    deleted: list[Deleted] = []


def take(project: Project) -> Inputs:
    options, lines = models.Options.of(project), tree.lines(project)
    in_tree = {"project": project, "task__deleted_at": None}
    counts = load(list[Count], list(models.Count.objects.filter(**in_tree).values(*Count.__struct_fields__)))
    seed_tasks = models.SeedTask.objects.filter(**in_tree).order_by("pk").values("task", "removed")
    answers = counted.history(project, kind__in=KINDS)
    never_given = counted.never_given(project, answers, kind=OF_TASK)
    unanswered = sorted((expert, task) for expert, task, *_ in never_given if task)
    used = {each.task for each in counts} | {each.task_id for each in answers} | {task for _, task in unanswered}
    under, screened, demands = _lowest_under(lines), tree.screened_out(project), tree.demands(project)
    stale = outdated(project, answers)
    sharing = set(project.rounds.filter(share_earlier_answers=True, number__gt=1).values_list("pk", flat=True))
    return Inputs(
        error_factor=options.error_factor,
        weights=cast(Choice, options.weights),
        cutoff=options.cutoff,
        tasks=[
            TaskInTree(
                id=it.id,
                code=it.code,
                title=it.title,
                is_lowest=it.id not in under,
                screened_out_because=screened.get(it.id, ""),
                demands_per_year=demands.get(it.id),
                subtasks=under.get(it.id, []),
            )
            for it in lines
            if it.id in used
        ],
        counts=counts,
        seeds=load(list[Seed], list(models.Seed.objects.filter(project=project).values())),
        seed_tasks=load(list[SeedTask], list(seed_tasks)),
        experts=Panellist.of(project),
        estimates=[_estimate(each, each.id in stale, each.round_id in sharing) for each in answers],
        unanswered=[Unanswered(*each) for each in unanswered],
        open_rounds=sorted(set(project.rounds.filter(closed_at=None).values_list("method", flat=True))),
        deleted=_deleted(project),
    )


def is_empty(project: Project) -> bool:
    estimates = Answer.objects.filter(expert__project=project, kind__in=KINDS, counted__isnull=False)
    return not (models.Count.of(project).exists() or estimates.exists())


def why_it_stays_on(project: Project) -> str:
    """A removed count with errors can still flag a HEP, and a deleted task can be restored."""
    with_errors = models.Count.objects.filter(project=project, errors__gt=0)
    if is_empty(project) and not with_errors.exists():
        return ""
    return (
        "Evidence cannot be switched off once it has counts or estimates, as the HEPs would lose the flags that those "
        "put on them. That goes for those of deleted tasks too. If a count is wrong, correct it."
    )


def outdated(project: Project, answers: list[counted.Counted]) -> set[int]:
    """The ids of those that were given on other words than are asked now."""
    if not answers:
        return set()
    return counted.on_other_wording(project, models.Seed.of(project), kind=OF_SEED).union(
        counted.all_on_reworded_tasks(project, kind=OF_TASK),
        counted.on_other_failures(project, kind=OF_TASK),
        doubts.by_answer(project, KINDS),
    )


def for_viewers(inputs: Inputs) -> Inputs:
    """With the estimates and the true values, anyone could work out each expert's score."""
    return replace(inputs, estimates=[], unanswered=[])


def _lowest_under(lines: list[tree.Line]) -> dict[int, list[int]]:
    """By the id of each task that has subtasks."""
    parent_of = {each.id: each.parent_id for each in lines}
    found: dict[int, list[int]] = {each: [] for each in parent_of.values() if each}
    for lowest in (each for each in lines if each.id not in found):
        above = lowest.parent_id
        while above:
            found[above].append(lowest.id)
            above = parent_of.get(above)
    return found


def _deleted(project: Project) -> list[Deleted]:
    gone = {"project": project, "task__deleted_at__isnull": False}
    seeds = set(models.SeedTask.objects.filter(removed=False, **gone).values_list("task", flat=True))
    counts = models.Count.objects.filter(**gone).order_by("task_id").values_list("task", "task__code", "task__title")
    sums = counts.annotate(Sum("errors"), Sum("demands"))
    return [Deleted(code, int(errors), int(demands), pk in seeds, title) for pk, code, title, errors, demands in sums]


def _estimate(answer: counted.Counted, stale: bool, informed: bool) -> Estimate:
    given = answer.value
    value = None if answer.abstained else (1 / given["low"], 1 / given["best"], 1 / given["high"])
    seed = int(answer.subject) if answer.subject else None
    return Estimate(answer.expert_id, answer.task_id, seed, value, stale, informed)
