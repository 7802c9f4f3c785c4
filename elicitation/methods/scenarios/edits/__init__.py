"""The analyst's changes to scenarios. A tree that cannot be evaluated yet is stored, and its problems are named."""

from collections.abc import Container, Iterator
from graphlib import CycleError, TopologicalSorter
from operator import attrgetter
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import F

from elicitation.methods.scenarios import inputs, models, wording
from elicitation.methods.scenarios.inputs import offers, outline
from elicitation.methods.scenarios.inputs.outline import Node, Outline
from elicitation.methods.scenarios.models import MAX_LABEL, Scenario
from elicitation.projects import bulk, changes, listed
from elicitation.projects.models import Project, User
from elicitation.projects.tree import Tree, screened_out
from elicitation.typed import replace

MAX_NODES, MAX_DEPTH = 2000, 30
_STORED = ("depth", "kind", "label", "task", "probability", "source", "method", "key", "dependence", "reason")


def add(project: Project, user: User, values: dict[str, Any]) -> Scenario:
    """It starts from the outline in `tree`, or from the task whose id is `branch`, or as one empty OR gate."""
    values = dict(values)
    nodes, branch = values.pop("tree", None), values.pop("branch", None)
    with changes.changing(project):
        if branch is not None:
            if nodes:
                raise ValidationError({"branch": "Give a tree or a branch to start from, not both."})
            nodes = _from_branch(Tree(project), branch, screened_out(project))
        scenario = listed.add(Scenario, project, user, values)
        Scenario.objects.filter(pk=scenario.pk).update(made_from_id=branch)
        _store(scenario, user, [], nodes or [Node("or")])
    return scenario


def change(scenario: Scenario, user: User, values: dict[str, Any]) -> None:
    values = dict(values)
    with changes.changing(scenario.project):
        listed.reload(scenario, values.pop("version", None))
        nodes = values.pop("tree", None)
        listed.change(scenario, user, values)
        if nodes is not None and _store(scenario, user, nodes_of(scenario), nodes):
            Scenario.objects.filter(pk=scenario.pk).update(version=F("version") + 1)


def remove(scenario: Scenario, user: User) -> None:
    with changes.changing(scenario.project):
        if using := models.Node.objects.filter(included=scenario, scenario__removed=False).first():
            raise ValidationError(f"“{scenario}” is part of “{using.scenario}”. Take it out of that scenario first.")
        listed.set_removed(scenario, user, True)


def nodes_of(scenario: Scenario) -> list[Node]:
    return inputs.outlines_of(scenario.project, [scenario])[scenario.number]


def if_tasks_are_deleted(task_ids: list[int]) -> list[str]:
    using = Scenario.objects.filter(removed=False, nodes__task_id__in=task_ids).distinct()
    return [f"The scenario “{each.name}” will have no result until you edit it or restore the task." for each in using]


def _from_branch(tree: Tree, task_id: int, screened: Container[int]) -> list[Node]:
    """Each task with subtasks becomes an OR gate, which is the cautious reading: any failure fails it.

    What is screened out is left out, and flagged so. If that is everything, it stays, for the scenario to say why.
    """
    if task_id not in tree.by_id:
        raise ValidationError({"branch": f"This project has no task with the id {task_id}."})
    top = tree.by_id[task_id]
    if tree.is_leaf(top):
        return [Node("or"), Node("task", 1, task=top.pk)]
    nodes, above = [], len(tree.ancestors(top))
    assessed = [task for task in tree.branch(top) if tree.is_leaf(task) and task.pk not in screened]
    wanted = {each.pk for task in assessed for each in (task, *tree.ancestors(task))}
    for task in (each for each in tree.branch(top) if each.pk in wanted or not wanted):
        depth = len(tree.ancestors(task)) - above
        if tree.is_leaf(task):
            nodes.append(Node("task", depth, task=task.pk))
        else:
            nodes.append(Node("or", depth, label=task.title if depth else ""))
    return nodes


def _store(scenario: Scenario, user: User, old: Outline, given: Outline) -> bool:
    """Replaces the tree, and says whether that changed it."""
    nodes = [replace(each.as_given, label=listed.one_line(each.label)) for each in given]
    _require_shape(nodes)
    others = {each.number: each for each in Scenario.objects.filter(project=scenario.project)}
    faults = [
        *_task_faults(scenario.project, old, nodes),
        *_event_faults(nodes),
        *_name_figures(scenario.project, old, nodes),
        *_inclusion_faults(scenario, others, old, nodes),
    ]
    if faults:
        raise ValidationError({"tree": list(dict.fromkeys(faults))})
    if nodes == [each.as_given for each in old]:
        return False
    if scenario.made_from_id:
        scenario.taken_out.add(*_tasks(old) - _tasks(nodes))
    scenario.nodes.all().delete()
    own = attrgetter(*_STORED)
    rows = (
        (position, others[each.scenario].pk if each.scenario else None, *own(each))
        for position, each in enumerate(nodes, 1)
    )
    bulk.insert(models.Node, ["position", "included", *_STORED], rows, scenario=scenario)
    _log(scenario, user, old, nodes_of(scenario))
    return True


def _tasks(nodes: Outline) -> set[int]:
    return {each.task for each in nodes if each.task}


def _require_shape(nodes: Outline) -> None:
    if not outline.is_sound(nodes):
        raise ValidationError({"tree": "The top of a scenario must be a gate."})
    if len(nodes) > MAX_NODES or max(each.depth for each in nodes) > MAX_DEPTH:
        raise ValidationError({"tree": wording.too_large(MAX_NODES, MAX_DEPTH)})


def _task_faults(project: Project, old: Outline, nodes: Outline) -> Iterator[str]:
    """What is in the tree may stay, whatever has become of it, so that it blocks no other edit."""
    kept = _tasks(old)
    if _tasks(nodes) <= kept:
        return
    tree = Tree(project)
    for task_id in (each.task for each in nodes if each.task and each.task not in kept):
        if task_id not in tree.by_id:
            yield f"This project has no task with the id {task_id}."
        elif not tree.is_leaf(tree.by_id[task_id]):
            yield f"“{tree.by_id[task_id]}” has subtasks. Only lowest-level tasks have a result: use those."


def _event_faults(nodes: Outline) -> Iterator[str]:
    known: dict[str, float | None] = {}
    for each in (each for each in nodes if each.kind == "event"):
        if not each.label or not listed.one_line(each.source):
            yield "An event needs a name, and the source of its probability."
        if known.setdefault(listed.key(each.label), each.probability) != each.probability:
            yield (
                f"“{each.label}” is already in the tree with the probability {known[listed.key(each.label)]:g}. "
                "Events with one name are one event: give the same probability, or another name."
            )


def _name_figures(project: Project, old: Outline, nodes: Outline) -> list[str]:
    """Labels each figure, so that it can still be named if its method drops it. Gives the faults."""
    figures, faults = [each for each in nodes if each.kind == "figure"], []
    offered = offers.of_project(project) if figures else {}
    labels = {(each.method, each.key): each.label for each in old if each.kind == "figure"}
    labels |= {key: offers.name_of(key[0], offer)[:MAX_LABEL] for key, offer in offered.items()}
    for each in figures:
        if (each.method, each.key) in labels:
            each.label = labels[each.method, each.key]
        else:
            faults.append(f"The method “{each.method}” offers no figure “{each.key}” in the latest results.")
    return faults


def _inclusion_faults(scenario: Scenario, others: dict[int, Scenario], old: Outline, nodes: Outline) -> Iterator[str]:
    wanted, kept = ({each.scenario for each in side if each.scenario} for side in (nodes, old))
    if unknown := sorted(number for number in wanted - kept if number not in others or others[number].removed):
        yield f"This project has no scenario with the number {unknown[0]}."
        return
    includes = TopologicalSorter({scenario.number: wanted})
    inclusions = models.Node.objects.filter(scenario__project=scenario.project, kind="scenario").exclude(
        scenario=scenario
    )
    for outer, inner in inclusions.values_list("scenario__number", "included__number"):
        includes.add(outer, inner)
    try:
        includes.prepare()
    except CycleError as cycle:
        names = " includes ".join(f"“{others[number]}”" for number in reversed(cycle.args[1]))
        yield f"That would make a cycle: {names}."


def _log(scenario: Scenario, user: User, old: Outline, new: Outline) -> None:
    """From the first line that differs to the last."""
    was, now = ([wording.line(each) for each in side] for side in (old, new))
    start = _lines_alike(was, now)
    after_end = _lines_alike(was[start:][::-1], now[start:][::-1])
    before, after = ({f"line {at + 1}": side[at] for at in range(start, len(side) - after_end)} for side in (was, now))
    changes.log(scenario.project, user, "edited the tree of", scenario, before=before if old else None, after=after)


def _lines_alike(one: list[str], other: list[str]) -> int:
    """How many both begin with."""
    return next((at for at, line in enumerate(one) if other[at : at + 1] != [line]), len(one))
