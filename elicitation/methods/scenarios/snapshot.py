"""Everything that the calculation reads of scenarios and plans, as plain data."""

from collections import defaultdict
from itertools import count

from calculations.fault_tree import DEPENDENCE
from elicitation.methods.scenarios import outline
from elicitation.methods.scenarios.models import Measure, Node, Options, Owner, Plan, Scenario
from elicitation.projects import changes, listed
from elicitation.projects.models import Project, Task
from elicitation.projects.registry import METHODS
from elicitation.projects.tree import Tree
from elicitation.typed import Json

_NEEDS = {
    "task": "task_id",
    "event": "probability",
    "scenario": "included_id",
    "figure": "key",
    "and": "pk",
    "or": "pk",
}


def take(project: Project) -> Json:
    still_open = project.rounds.filter(closed_at=None)
    return {
        "scenarios": scenarios_of(project),
        "plans": _plans(project),
        "credit_limit": Options.of(project).credit_limit,
        "open_rounds": [
            {"method": each.method, "name": str(each)} for each in still_open if not METHODS[each.method].analysts_only
        ],
    }


def is_empty(project: Project) -> bool:
    return not (Scenario.of(project).exists() or Plan.of(project).exists())


def owners(project: Project) -> dict[str, str]:
    return {str(owner.number): owner.name for owner in Owner.objects.filter(project=project)}


def scenarios_of(project: Project) -> list[Json]:
    scenarios = list(Scenario.of(project))
    outlines = outlines_of(project, scenarios)
    fields = ("number", "name", "description", "target", "demands_per_year")
    tree = Tree(project) if any(each.made_from_id for each in scenarios) else None
    return [
        changes.values_of(each, fields)
        | {"nodes": outlines[each.number], "new_in_branch": _new_in_branch(each, outlines[each.number], tree)}
        for each in scenarios
    ]


def outlines_of(project: Project, scenarios: list[Scenario]) -> dict[int, list[Json]]:
    """By scenario number. Each node has its stored fields, its `position`, an `id`, a `name`, and `lost` if it is."""
    stored = defaultdict(list)
    for node in Node.objects.filter(scenario__in=scenarios).select_related("task", "included"):
        stored[node.scenario_id].append(node)
    parents = set(project.tasks.filter(deleted_at=None).values_list("parent_id", flat=True)) if scenarios else set()
    return {each.number: _outline(each, stored[each.pk], parents) for each in scenarios}


def tasks_under(tree: Tree, task: Task) -> list[int]:
    return [each.pk for each in tree.branch(task) if tree.is_leaf(each)] if task.pk in tree.by_id else []


def _new_in_branch(scenario: Scenario, nodes: list[Json], tree: Tree | None) -> list[str]:
    if not tree or not (top := tree.by_id.get(scenario.made_from_id or 0)):
        return []
    known = {*(each["task"] for each in nodes), *scenario.taken_out.values_list("pk", flat=True)}
    return [str(tree.by_id[each]) for each in tasks_under(tree, top) if each not in known]


def _outline(scenario: Scenario, stored: list[Node], parents: set[int]) -> list[Json]:
    nodes, gate_numbers = [], count(1)
    for position, node in enumerate(stored, 1):
        if getattr(node, _NEEDS[node.kind]) is None or node.dependence not in DEPENDENCE:
            raise ValueError(f"line {position} of the scenario “{scenario}” is incomplete")
        values = changes.values_of(node, (name for name in outline.FIELDS if name not in ("task", "scenario")))
        values |= {"task": node.task_id, "scenario": node.included and node.included.number, "position": position}
        if outline.is_gate(values):
            mark = f"G{next(gate_numbers)}"
            label = node.label or (scenario.name if position == 1 else "")
            values |= {"id": f"S{scenario.number}-{mark}", "name": f"{mark} {label}".strip(), "lost": ""}
        else:
            values |= _identity(node, parents)
        nodes.append(values)
    if not outline.is_sound(nodes):
        raise ValueError(f"the scenario “{scenario}” is not a tree")
    return nodes


def _identity(node: Node, parents: set[int]) -> Json:
    """Leaves with one id are one event. An included scenario has the id of its top gate."""
    if task := node.task:
        if task.deleted_at:
            return {"id": f"deleted:{task.pk}", "name": str(task), "lost": "has been deleted from the task tree."}
        lost = "now has subtasks, and only lowest-level tasks have a result." if task.pk in parents else ""
        return {"id": f"task:{task.code}", "name": str(task), "lost": lost}
    if other := node.included:
        lost = "has been removed." if other.removed else ""
        return {"id": f"S{other.number}-G1", "name": f"S{other.number} {other.name}", "lost": lost}
    own = f"event:{listed.key(node.label)}" if node.kind == "event" else f"{node.method}:{node.key}"
    return {"id": own, "name": node.label, "lost": ""}


def _plans(project: Project) -> list[Json]:
    if not (plans := list(Plan.of(project))):
        return []
    tree, measures = Tree(project), defaultdict(list)
    for each in Measure.objects.filter(plan__in=plans).select_related("task", "owner"):
        measures[each.plan_id].append(
            changes.values_of(each, ("epc", "reduction", "action", "cost"))
            | {
                "task": each.task_id,
                "where": each.task and str(each.task),
                "within": each.task and tasks_under(tree, each.task),
                "owner": each.owner and each.owner.number,
            }
        )
    return [
        changes.values_of(each, ("number", "name", "description")) | {"measures": measures[each.pk]} for each in plans
    ]
