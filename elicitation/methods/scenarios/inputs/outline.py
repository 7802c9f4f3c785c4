"""A tree as an outline: a list of nodes, each with its depth, in which a gate's inputs follow it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Annotated

from elicitation.methods.scenarios.models import GATES
from elicitation.typed import Typed, about, replace


class Node(Typed):
    """A line of a scenario's tree. A gate's inputs follow it, one level deeper."""

    kind: Annotated[str, about("`and`, `or`, `task`, `event`, `figure` or `scenario`.")]
    depth: int = 0
    label: str = ""
    task: int | None = None
    probability: Annotated[float | None, about("An event's, with its `source`.")] = None
    source: str = ""
    method: Annotated[str, about("The one that offers a figure, under the `key`.")] = ""
    key: str = ""
    scenario: Annotated[int | None, about("The number of the one that it includes.")] = None
    dependence: str = "zero"
    reason: str = ""
    # A node has the rest once it is stored.
    position: Annotated[int, about("From 1.")] = 0
    id: Annotated[str, about("Leaves with one id are one event.")] = ""
    name: str = ""
    lost: Annotated[str, about("Why its task or scenario cannot be used.")] = ""
    failure: Annotated[str, about("A task's leaf in words: what goes wrong. `name` is the task's.")] = ""
    failures: Annotated[int, about("How many the task has. The leaf stands for any of them.")] = 0
    judge_again_after: Annotated[list[int], about("The closed actions that call for a new judgement of it.")] = []

    @property
    def is_gate(self) -> bool:
        return self.kind in GATES

    @property
    def as_given(self) -> "Node":
        return replace(self, position=0, id="", name="", lost="", failure="", failures=0, judge_again_after=[])

    @property
    def caption(self) -> str:
        return self.failure or self.name


Outline = Sequence[Node]


def end_of(nodes: Outline, at: int) -> int:
    """The index after the last node below this one."""
    return next((end for end in range(at + 1, len(nodes)) if nodes[end].depth <= nodes[at].depth), len(nodes))


def inputs_of(nodes: Outline, at: int) -> list[int]:
    return [each for each in range(at + 1, end_of(nodes, at)) if nodes[each].depth == nodes[at].depth + 1]


def places(nodes: Outline) -> Iterator[tuple[int | None, int | None]]:
    """For each node, the index of its gate and of the input before it."""
    line: list[int] = []  # the latest node at each depth
    for at, each in enumerate(nodes):
        depth = each.depth
        yield (line[depth - 1] if depth else None), (line[depth] if depth < len(line) else None)
        line[depth:] = [at]


def is_sound(nodes: Outline) -> bool:
    """One gate at the top, and every other node directly under a gate."""
    return (
        bool(nodes)
        and nodes[0].is_gate
        and nodes[0].depth == 0
        and all(0 < each.depth <= last.depth + last.is_gate for last, each in pairwise(nodes))
    )


def with_inputs(nodes: Outline, gate: int, added: Outline) -> list[Node]:
    """With whole branches put last under a gate. The first of them sets their level."""
    shift = nodes[gate].depth + 1 - added[0].depth
    end = end_of(nodes, gate)
    return [*nodes[:end], *(replace(each, depth=each.depth + shift) for each in added), *nodes[end:]]


def without(nodes: Outline, at: int) -> list[Node]:
    return [*nodes[:at], *nodes[end_of(nodes, at) :]]


def swapped(nodes: Outline, first: int) -> list[Node]:
    """With a branch and the one after it in each other's place."""
    second = end_of(nodes, first)
    end = end_of(nodes, second)
    return [*nodes[:first], *nodes[second:end], *nodes[first:second], *nodes[end:]]
