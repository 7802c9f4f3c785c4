"""The snapshot: everything that the calculation reads of scenarios and plans."""

from collections import defaultdict
from itertools import count
from typing import Annotated, Any, NamedTuple

from django.utils.text import Truncator

from calculations.fault_tree import DEPENDENCE
from elicitation.methods.risk.inputs import reviews
from elicitation.methods.scenarios import models
from elicitation.methods.scenarios.inputs import outline
from elicitation.methods.scenarios.inputs.outline import Node
from elicitation.projects import listed
from elicitation.projects.models import Project, Task
from elicitation.projects.registry import METHODS, FailureLine, failures_by_task
from elicitation.projects.tree import Tree, screened_out
from elicitation.typed import Typed, about


class Scenario(Typed, kw_only=True):
    number: int
    name: str
    description: str
    target: float | None
    demands_per_year: float | None
    nodes: Annotated[list[Node], about("The tree, as an outline.")]
    new_in_branch: Annotated[list[str], about("Tasks added since to the branch that it was made from.")] = []
    screened_in_branch: Annotated[list[str], about("That branch's screened-out tasks that the tree lacks.")] = []


class Lowering(Typed):
    epc: int
    reduction: Annotated[float, about("The share of the APOA that it takes away.")]
    task: Annotated[int | None, about("A task or a branch; null for all.")]


class PlacedLowering(Lowering):
    within: Annotated[list[int] | None, about("The ids of the lowest-level tasks that it reaches; null for all.")]


class Measure(PlacedLowering):
    where: str | None
    action: str
    owner: Annotated[int | None, about("A run holds no names: plans/ gives them.")]
    cost: float | None
    action_number: Annotated[int | None, about("Of the action that it is. Not in runs before version 0.6.")] = None
    status: Annotated[str, about("Of that action.")] = "proposed"


class Plan(Typed):
    number: int
    name: str
    description: str
    measures: list[Measure]


class OpenRound(Typed):
    method: str
    name: str


class Inputs(Typed):
    scenarios: list[Scenario]
    plans: list[Plan]
    credit_limit: Annotated[float | None, about("Not in a run of version 0.1.")] = None
    open_rounds: list[OpenRound] = []


_COLUMNS = (
    *("scenario_id", "kind", "depth", "label", "probability", "source", "method", "key", "dependence", "reason"),
    *("task_id", "task__code", "task__title", "task__deleted_at"),
    *("included__number", "included__name", "included__removed"),
)
_Row = Any  # a node's `_COLUMNS`, by name
_MOST_NAMED, _MOST_LETTERS = 5, 300  # in a leaf's words


class _Tasks(NamedTuple):
    parents: set[int]
    screened: dict[int, str]
    failures: dict[int, list[FailureLine]]
    closed_actions: dict[int, list[int]]


def take(project: Project) -> Inputs:
    still_open = project.rounds.filter(closed_at=None)
    return Inputs(
        scenarios=scenarios_of(project),
        plans=_plans(project),
        credit_limit=models.Options.of(project).credit_limit,
        open_rounds=[
            OpenRound(each.method, str(each)) for each in still_open if not METHODS[each.method].analysts_only
        ],
    )


def is_empty(project: Project) -> bool:
    return not (models.Scenario.of(project).exists() or models.Plan.of(project).exists())


def scenarios_of(project: Project, only: int | None = None) -> list[Scenario]:
    """All, or `only` the one with that number and those that it includes."""
    scenarios = list(models.Scenario.of(project))
    if only is not None:
        wanted = _with_included(project, only)
        scenarios = [each for each in scenarios if each.number in wanted]
    outlines = outlines_of(project, scenarios)
    tree = Tree(project) if any(each.made_from_id for each in scenarios) else None
    screened = screened_out(project) if tree else {}
    return [
        Scenario(
            number=each.number,
            name=each.name,
            description=each.description,
            target=each.target,
            demands_per_year=each.demands_per_year,
            nodes=outlines[each.number],
            new_in_branch=[str(task) for task in new if task.pk not in screened],
            screened_in_branch=[f"{task} ({_brief(screened[task.pk])})" for task in lacking if task.pk in screened],
        )
        for each in scenarios
        for lacking, new in [_not_in_tree(each, outlines[each.number], tree)]
    ]


def outlines_of(project: Project, scenarios: list[models.Scenario]) -> dict[int, list[Node]]:
    """By scenario number."""
    stored = defaultdict(list)
    for row in models.Node.objects.filter(scenario__in=scenarios).values_list(*_COLUMNS, named=True):
        stored[row.scenario_id].append(row)
    if not scenarios:
        return {}
    parents = set(project.tasks.filter(deleted_at=None).values_list("parent_id", flat=True))
    tasks = _Tasks(parents, screened_out(project), failures_by_task(project), reviews.calling_for_judgement(project))
    return {each.number: _outline(each, stored[each.pk], tasks) for each in scenarios}


def is_screened_out(because: str) -> str:
    """What follows a leaf's name."""
    return f"is screened out ({_brief(because)}), but the scenario needs it. Bring it back, or take it out of the tree."


def tasks_under(tree: Tree, task: Task) -> list[int]:
    return [each.pk for each in tree.branch(task) if tree.is_leaf(each)] if task.pk in tree.by_id else []


def _with_included(project: Project, number: int) -> set[int]:
    inclusions = models.Node.objects.filter(scenario__project=project, kind="scenario")
    pairs, found = set(inclusions.values_list("scenario__number", "included__number")), {number}
    while more := {inner for outer, inner in pairs if outer in found} - found:
        found |= more
    return found


def _not_in_tree(scenario: models.Scenario, nodes: list[Node], tree: Tree | None) -> tuple[list[Task], list[Task]]:
    """Of the branch that it was made from: the tasks that it lacks, and those of them that nobody took out."""
    if not tree or not (top := tree.by_id.get(scenario.made_from_id or 0)):
        return [], []
    present, taken_out = {each.task for each in nodes}, set(scenario.taken_out.values_list("pk", flat=True))
    lacking = [tree.by_id[each] for each in tasks_under(tree, top) if each not in present]
    return lacking, [each for each in lacking if each.pk not in taken_out]


def _outline(scenario: models.Scenario, stored: list[_Row], tasks: _Tasks) -> list[Node]:
    nodes, gate_numbers = [], count(1)
    for position, row in enumerate(stored, 1):
        needed = {"task": row.task_id, "event": row.probability, "scenario": row.included__number, "figure": row.key}
        if (row.kind not in models.GATES and needed[row.kind] is None) or row.dependence not in DEPENDENCE:
            raise ValueError(f"line {position} of the scenario “{scenario}” is incomplete")
        node = Node(
            row.kind,
            row.depth,
            label=row.label,
            task=row.task_id,
            probability=row.probability,
            source=row.source,
            method=row.method,
            key=row.key,
            scenario=row.included__number,
            dependence=row.dependence,
            reason=row.reason,
            position=position,
        )
        if node.is_gate:
            mark, label = f"G{next(gate_numbers)}", row.label or (scenario.name if position == 1 else "")
            node.id, node.name = f"S{scenario.number}-{mark}", f"{mark} {label}".strip()
        else:
            node.id, node.name, node.lost = _identity(row, tasks)
        if row.task_id:
            own = tasks.failures.get(row.task_id, [])
            node.failure, node.failures = _failure(row.task__code, row.task__title, own), len(own)
            node.judge_again_after = tasks.closed_actions.get(row.task_id, [])
        nodes.append(node)
    if not outline.is_sound(nodes):
        raise ValueError(f"the scenario “{scenario}” is not a tree")
    return nodes


def _failure(code: str, title: str, failures: list[FailureLine]) -> str:
    """That it is a failure, and of how many kinds, comes first, as a drawing may cut the rest short."""
    if not failures:
        return f"{code} Failure of “{title}”" if title else f"{code} Failure of the task"
    named = [_brief(each.description) for each in failures[:_MOST_NAMED]]
    if len(failures) == 1:
        return f"{code} {named[0]}"
    rest = [f"and {len(failures) - _MOST_NAMED} more"] * (len(failures) > _MOST_NAMED)
    return f"{code} Any of {len(failures)} failures: {'; '.join([*named, *rest])}"


def _brief(text: str) -> str:
    return Truncator(listed.one_line(text).removesuffix(".")).chars(_MOST_LETTERS, truncate="…")


def _identity(row: _Row, tasks: _Tasks) -> tuple[str, str, str]:
    """A leaf's `id`, `name` and `lost`. An included scenario has the id of its top gate."""
    if row.task_id:
        name = f"{row.task__code} {row.task__title}".strip()
        if row.task__deleted_at:
            return f"deleted:{row.task_id}", name, "has been deleted from the task tree."
        lost = is_screened_out(tasks.screened[row.task_id]) if row.task_id in tasks.screened else ""
        if row.task_id in tasks.parents:
            lost = "now has subtasks, and only lowest-level tasks have a result."
        return f"task:{row.task__code}", name, lost
    if (number := row.included__number) is not None:
        return f"S{number}-G1", f"S{number} {row.included__name}", "has been removed." if row.included__removed else ""
    return f"event:{listed.key(row.label)}" if row.kind == "event" else f"{row.method}:{row.key}", row.label, ""


def _plans(project: Project) -> list[Plan]:
    if not (plans := list(models.Plan.of(project))):
        return []
    tree, measures = Tree(project), defaultdict(list)
    for each in models.Measure.objects.filter(plan__in=plans).select_related("task", "as_action__owner"):
        action = each.as_action
        measures[each.plan_id].append(
            Measure(
                epc=each.epc,
                reduction=each.reduction,
                task=each.task_id,
                within=tasks_under(tree, each.task) if each.task else None,
                where=str(each.task) if each.task else None,
                action=action.description,
                owner=action.owner.number if action.owner else None,
                cost=each.cost,
                action_number=action.number,
                status=action.status,
            )
        )
    return [Plan(each.number, each.name, each.description, measures[each.pk]) for each in plans]
