"""A project's task tree (its hierarchical task analysis), read in one query."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from django.http import Http404

from elicitation.projects import codes
from elicitation.projects.models import Project, Task

SCENARIO_FIELDS = ("setting", "workload", "people")


class Tree:
    def __init__(self, project: Project) -> None:
        self.tasks = sorted(project.tasks.filter(deleted_at=None), key=lambda task: _order(task.code))
        self.by_id = {task.pk: task for task in self.tasks}
        self.by_key = {task.key: task for task in self.tasks}
        self._children: dict[int | None, list[Task]] = defaultdict(list)
        for task in self.tasks:
            self._children[task.parent_id].append(task)
        self.leaves = [task for task in self.tasks if not self._children[task.pk]]
        self.separator = codes.separator_of(task.code for task in self.tasks)

    def get(self, task_id: int) -> Task:
        if task_id not in self.by_id:
            raise Http404("There is no such task.")
        return self.by_id[task_id]

    def parent(self, task: Task) -> Task | None:
        return self.by_id[task.parent_id] if task.parent_id else None

    def children(self, parent: Task | None) -> list[Task]:
        return list(self._children[parent.pk if parent else None])

    def is_leaf(self, task: Task) -> bool:
        return not self._children[task.pk]

    def ancestors(self, task: Task) -> list[Task]:
        """From the top level down."""
        parent = self.parent(task)
        return [*self.ancestors(parent), parent] if parent else []

    def branch(self, task: Task) -> Iterator[Task]:
        yield task
        for child in self._children[task.pk]:
            yield from self.branch(child)


class Line(NamedTuple):
    """What names a task. Many are read several times faster than whole tasks."""

    id: int
    parent_id: int | None
    code: str
    title: str

    def __str__(self) -> str:
        return f"{self.code} {self.title}".strip()


def lines(project: Project, **filters: Any) -> list[Line]:
    """In the tree's order."""
    rows = project.tasks.filter(deleted_at=None, **filters).values_list(*Line._fields)
    return sorted(map(Line._make, rows), key=lambda line: _order(line.code))


def leaf_lines(project: Project, only: Collection[int] | None = None) -> list[Line]:
    parents = set(project.tasks.filter(deleted_at=None).values_list("parent_id", flat=True).distinct())
    return [line for line in lines(project, **({} if only is None else {"pk__in": only})) if line.id not in parents]


def assessed_lines(project: Project, only: Collection[int] | None = None) -> list[Line]:
    """The lowest-level tasks that are not screened out."""
    screened = screened_out(project)
    return [line for line in leaf_lines(project, only) if line.id not in screened]


def screened_lines(project: Project, only: Collection[int] | None = None) -> dict[Line, str]:
    """The other lowest-level tasks, each with the reason."""
    screened = screened_out(project)
    return {line: screened[line.id] for line in leaf_lines(project, only) if line.id in screened} if screened else {}


def screened_out(project: Project) -> dict[int, str]:
    """The reasons by task id, for branches and all that is under them."""
    return _passed_down(project, "screened_out_because", "")


def demands(project: Project) -> dict[int, float]:
    """How often a year each task is done, by id, where it or a branch above it says."""
    return _passed_down(project, "demands_per_year", None)


def _passed_down(project: Project, field: str, unset: object) -> dict[int, Any]:
    """Each task takes the value of the nearest in its lineage that has one."""
    tasks = project.tasks.filter(deleted_at=None)
    if not (found := dict(tasks.exclude(**{field: unset}).values_list("pk", field))):
        return {}
    children = defaultdict(list)
    for task_id, parent_id in tasks.values_list("pk", "parent_id"):
        children[parent_id].append(task_id)
    waiting = list(found)
    while waiting:
        parent_id = waiting.pop()
        heirs = [each for each in children[parent_id] if each not in found]
        found |= dict.fromkeys(heirs, found[parent_id])
        waiting += heirs
    return found


def lineage(task: Task) -> list[Task]:
    """A task's ancestors from the top down, then itself, without loading the whole tree."""
    keys = [codes.key(code) for code in codes.ancestors(task.code)]
    above = Task.objects.filter(project_id=task.project_id, key__in=keys, deleted_at=None)
    return [*sorted(above, key=lambda ancestor: len(ancestor.key)), task]


def scenario_of(line: list[Task]) -> dict[str, str]:
    """Each part of the scenario comes from the nearest task of the lineage that describes it."""
    return {name: text for name in SCENARIO_FIELDS for task in line if (text := getattr(task, name))}


def _order(code: str) -> list[object]:
    return list(map(_segment_order, codes.segments(code)))


_segment_order = lru_cache(codes.MAX_TASKS)(codes.order)
