"""The task tree with what the methods say of each task."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from elicitation.projects import codes
from elicitation.runs.documents import TaskText
from elicitation.runs.flags import Flag
from elicitation.runs.registry import Probability, Severities, TaskHeps


class Hep(NamedTuple):
    """The highest of one or more figures, with what stands against any of them."""

    value: float | None
    flags: Sequence[Flag]  # one of each kind
    has_gaps: bool


class Severity(NamedTuple):
    worst: int | None
    has_gaps: bool
    flags: Sequence[Flag] = ()


@dataclass(eq=False)
class Node:
    code: str  # blank for the goal, if that is no task
    title: str
    plan: str = ""
    task_id: int | None = None
    screened_out_because: str = ""  # its own
    is_screened_out: bool = False  # itself, or with its branch
    heps: dict[str, Hep] = field(default_factory=dict)  # by method
    severity: Severity | None = None
    children: list["Node"] = field(default_factory=list)

    def __str__(self) -> str:
        return f"{self.code} {self.title}".strip()

    def branch(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.branch()

    @cached_property
    def leaves(self) -> list["Node"]:
        return [each for each in self.branch() if not each.children]

    @cached_property
    def depth(self) -> int:
        """The number of levels under it."""
        return max((child.depth + 1 for child in self.children), default=0)

    @cached_property
    def highest_heps(self) -> dict[str, Hep]:
        """In its whole branch. An assessed task to which a method gives no figure is a gap in that method's."""
        marked = [node for node in self.branch() if node.heps]
        methods = {method for node in marked for method in node.heps}
        return {
            method: _highest(
                [node.heps.get(method, _MISSING) for node in marked if method in node.heps or _is_assessed(node)]
            )
            for method in methods - {NO_METHOD} or methods
        }

    @cached_property
    def worst_severity(self) -> Severity | None:
        found = [node.severity for node in self.branch() if node.severity]
        doubts = [flag for each in found for flag in each.flags]
        return _worst([each.worst for each in found], any(each.has_gaps for each in found), doubts) if found else None


NO_METHOD = ""  # stands for them all, where none has taken a task up
_MISSING = Hep(None, (), True)


def tree_of(goal: str, tasks: Sequence[TaskText], heps: Sequence[TaskHeps], severities: Severities | None) -> Node:
    """A task that stands alone at the top, with others under it, is itself the goal."""
    root = Node("", goal)
    by_key = {"": root}
    for task in tasks:
        parent = by_key.get(codes.key(codes.parent(task.code) or ""), root)
        because = task.screened_out_because
        node = Node(task.code, task.title, task.plan, task.id, because, bool(because) or parent.is_screened_out)
        parent.children.append(node)
        by_key[codes.key(task.code)] = node
    by_id = {node.task_id: node for node in root.branch() if node.task_id is not None}
    _mark_heps(by_id, heps)
    if severities and any(severities.by_task.values()):
        for task_id, node in by_id.items():
            if own := severities.by_task.get(task_id):
                node.severity = _worst(own, None in own, severities.flags.get(task_id, ()))
            elif _is_assessed(node):
                node.severity = Severity(None, True, severities.flags.get(task_id, ()))
    return root.children[0] if len(root.children) == 1 and root.children[0].children else root


def _mark_heps(by_id: Mapping[int, Node], heps: Sequence[TaskHeps]) -> None:
    for method in heps:
        found: dict[int, list[Probability]] = defaultdict(list)
        for each in method.figures:
            if each.task_id and each.task_id in by_id and not by_id[each.task_id].is_screened_out:
                found[each.task_id].append(each)
        for task_id, own in found.items():
            by_id[task_id].heps[method.name] = _highest(
                [Hep(each.value, each.flags, each.value is None) for each in own]
            )
    if any(node.heps for node in by_id.values()):
        for node in filter(_is_assessed, by_id.values()):
            node.heps = node.heps or {NO_METHOD: _MISSING}


def _is_assessed(node: Node) -> bool:
    return not node.children and not node.is_screened_out


def _highest(heps: Sequence[Hep]) -> Hep:
    known = [each for each in heps if each.value is not None]
    return Hep(
        max((each.value or 0 for each in known), default=None),
        list({flag.kind: flag for each in known for flag in each.flags}.values()),
        any(each.has_gaps for each in heps),
    )


def _worst(severities: Sequence[int | None], has_gaps: bool, flags: Sequence[Flag]) -> Severity:
    return Severity(max(filter(None, severities), default=None), has_gaps, flags)
