"""Merging tasks from an outline or a worksheet into the tree, by code. A merge deletes nothing."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import groupby

from django.core.exceptions import ValidationError

from elicitation.formatting import count_of
from elicitation.projects import changes, codes, registry, tree_edits
from elicitation.projects.models import Project, Task, User
from elicitation.projects.tree import Tree

MAX_TITLE = 500


@dataclass
class IncomingTask:
    code: str
    title: str = ""
    plan: str = ""


@dataclass
class Merge:
    new: list[IncomingTask] = field(default_factory=list)
    edited: list[tuple[Task, dict[str, str]]] = field(default_factory=list)
    consequences: list[str] = field(default_factory=list)


def with_parents(incoming: Iterable[IncomingTask]) -> list[IncomingTask]:
    """In tree order, with an untitled task for each parent that has no line of its own."""
    by_key = {codes.key(task.code): task for task in incoming}
    for task in list(by_key.values()):
        for code in codes.ancestors(task.code):
            by_key.setdefault(codes.key(code), IncomingTask(code))
    return sorted(by_key.values(), key=lambda task: codes.order(task.code))


def plan(project: Project, incoming: Iterable[IncomingTask]) -> Merge:
    tree, merge = Tree(project), Merge()
    held = registry.answers_by_task(project)
    for wanted in with_parents(incoming):
        task = tree.by_key.get(codes.key(wanted.code))
        if task is None:
            merge.new.append(wanted)
            continue
        given = {"title": wanted.title, "plan": wanted.plan}
        if values := {name: text for name, text in given.items() if text and text != getattr(task, name)}:
            merge.edited.append((task, values))
        # The same code with another title may be another task, after the tree was rearranged.
        if task.title and "title" in values and (answers := sum(held[below.pk] for below in tree.branch(task))):
            merge.consequences.append(
                f"“{task}” would be renamed “{wanted.title}”, and its {count_of(answers, 'answer')} would go with "
                "the new name. Go on only if it is the same task."
            )
    if len(tree.tasks) + len(merge.new) > codes.MAX_TASKS:
        raise ValidationError(f"A project holds at most {codes.MAX_TASKS:,} tasks. Split the study.")
    parents = dict.fromkeys(tree.by_key.get(codes.key(codes.parent(task.code) or "")) for task in merge.new)
    merge.consequences += tree_edits.on_becoming_parents(project, tree, parents)
    return merge


def apply(project: Project, user: User, merge: Merge) -> None:
    """The caller made the plan inside the same `changes.changing`."""
    count_answers = tree_edits.answers_under(project)
    for task, values in merge.edited:
        changes.update(project, user, tree_edits.action_of_edit(task, values, count_answers), task, values)
        task.version += 1
        task.save(update_fields=["version"])
    ids = dict(project.tasks.filter(deleted_at=None).values_list("key", "pk"))

    def depth(task: IncomingTask) -> int:
        return len(codes.segments(task.code))

    for _, level in groupby(sorted(merge.new, key=depth), depth):
        created = Task.objects.bulk_create(
            Task(
                project=project,
                parent_id=ids.get(codes.key(codes.parent(task.code) or "")),
                code=task.code,
                key=codes.key(task.code),
                title=task.title,
                plan=task.plan,
            )
            for task in level
        )
        ids |= {task.key: task.pk for task in created}
    if merge.new:
        added = {task.code: task.title for task in merge.new}
        changes.log(project, user, f"added {count_of(len(added), 'task')}", after=added)
