"""Merging tasks from an outline or a worksheet into the tree, by code. A merge deletes nothing."""

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass, field
from functools import cache

from django.core.exceptions import ValidationError

from elicitation.formatting import count_of
from elicitation.projects import codes, registry, tree_edits
from elicitation.projects.models import Project, Task, User
from elicitation.projects.tree import Tree
from elicitation.projects.writes import Writes

MAX_TITLE = 500


@dataclass
class IncomingTask:
    code: str
    title: str = ""
    plan: str = ""


@dataclass
class Merge:
    tree: Tree  # before it
    new: list[IncomingTask] = field(default_factory=list)
    edited: list[tuple[Task, dict[str, str]]] = field(default_factory=list)
    consequences: list[str] = field(default_factory=list)
    answers: dict[int, int] = field(default_factory=dict)  # of the tasks that it rewords or makes parents, by id

    def answers_under(self, task: Task) -> int:
        return sum(self.answers[below.pk] for below in self.tree.branch(task))


def with_parents(incoming: Iterable[IncomingTask]) -> list[IncomingTask]:
    """In tree order, with an untitled task for each parent that has no line of its own."""
    by_key = {codes.key(task.code): task for task in incoming}
    for task in list(by_key.values()):
        for code in codes.ancestors(task.code):
            by_key.setdefault(codes.key(code), IncomingTask(code))
    return sorted(by_key.values(), key=lambda task: codes.order(task.code))


def plan(project: Project, incoming: Iterable[IncomingTask], tree: Tree | None = None) -> Merge:
    tree = tree or Tree(project)
    merge, answers_by_task = Merge(tree), cache(lambda: registry.answers_by_task(project))
    failures_by_task = cache(lambda: registry.failures_by_task(project))
    for wanted in with_parents(incoming):
        task = tree.by_key.get(codes.key(wanted.code))
        if task is None:
            merge.new.append(wanted)
            continue
        given = {"title": wanted.title, "plan": wanted.plan}
        if values := {name: text for name, text in given.items() if text and text != getattr(task, name)}:
            merge.edited.append((task, values))
            merge.answers |= {below.pk: answers_by_task()[below.pk] for below in tree.branch(task)}
        # The same code with another title may be another task, after the tree was rearranged.
        if task.title and "title" in values:
            counts = {"answer": merge.answers_under(task), "failure": len(failures_by_task().get(task.pk, ()))}
            if held := " and ".join(count_of(count, noun) for noun, count in counts.items() if count):
                merge.consequences.append(
                    f"“{task}” would be renamed “{wanted.title}”, and its {held} would go with the new name. Go on "
                    "only if it is the same task."
                )
    if len(tree.tasks) + len(merge.new) > codes.MAX_TASKS:
        raise ValidationError(f"A project holds at most {codes.MAX_TASKS:,} tasks. Split the study.")
    parents = dict.fromkeys(tree.by_key.get(codes.key(codes.parent(task.code) or "")) for task in merge.new)
    merge.answers |= {task.pk: answers_by_task()[task.pk] for task in parents if task and tree.is_leaf(task)}
    merge.consequences += tree_edits.on_becoming_parents(project, tree, parents)
    return merge


def gather(writes: Writes, merge: Merge) -> dict[str, Task]:
    """Gives every task as it will be, by key."""
    project, tasks = writes.project, dict(merge.tree.by_key)
    if merge.answers:  # a draft is an answer too, and saving one does not count as a change
        writes.conditions.append(lambda: _has_answers(project, merge.answers))
    is_asked = registry.is_being_asked(project)
    for task, values in merge.edited:
        edited = tasks[task.key] = copy(task)
        writes.edit(tree_edits.action_of_edit(task, values, merge.answers_under, is_asked), edited, values)
        writes.update(edited, version=task.version + 1)
    for each in sorted(merge.new, key=lambda task: len(codes.segments(task.code))):
        key = codes.key(each.code)
        parent = tasks.get(codes.parent(key) or "")
        values = {"code": each.code, "key": key, "title": each.title, "plan": each.plan}
        tasks[key] = writes.add(Task(project_id=project.pk, parent_id=parent.pk if parent else None, **values))
    if merge.new:
        added = {task.code: task.title for task in merge.new}
        writes.log(f"added {count_of(len(added), 'task')}", after=added)
    return tasks


def apply(project: Project, user: User, merge: Merge) -> None:
    """The caller made the plan inside the same `changes.changing`."""
    gather(writes := Writes(project, user), merge)
    writes.prepare()
    writes.make()


def _has_answers(project: Project, expected: dict[int, int]) -> bool:
    held = registry.answers_by_task(project)
    return all(held[task_id] == count for task_id, count in expected.items())
