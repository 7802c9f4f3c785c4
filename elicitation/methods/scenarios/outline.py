"""A tree as an outline: a list of nodes, each with its depth, in which a gate's inputs follow it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from elicitation.methods.scenarios.models import GATES
from elicitation.typed import Json

Outline = Sequence[Json]

BLANK: Json = {
    "label": "",
    "task": None,
    "probability": None,
    "source": "",
    "method": "",
    "key": "",
    "scenario": None,  # the number of the one that it includes
    "dependence": "zero",
    "reason": "",
}
FIELDS = ("depth", "kind", *BLANK)


def node(kind: str, depth: int = 0, **values: Any) -> Json:
    return {"depth": depth, "kind": kind} | BLANK | values


def is_gate(each: Json) -> bool:
    return each["kind"] in GATES


def end_of(nodes: Outline, at: int) -> int:
    """The index after the last node below this one."""
    return next((end for end in range(at + 1, len(nodes)) if nodes[end]["depth"] <= nodes[at]["depth"]), len(nodes))


def inputs_of(nodes: Outline, at: int) -> list[int]:
    return [each for each in range(at + 1, end_of(nodes, at)) if nodes[each]["depth"] == nodes[at]["depth"] + 1]


def places(nodes: Outline) -> Iterator[tuple[int | None, int | None]]:
    """For each node, the index of its gate and of the input before it."""
    line: list[int] = []  # the latest node at each depth
    for at, each in enumerate(nodes):
        depth = each["depth"]
        yield (line[depth - 1] if depth else None), (line[depth] if depth < len(line) else None)
        line[depth:] = [at]


def is_sound(nodes: Outline) -> bool:
    """One gate at the top, and every other node directly under a gate."""
    return (
        bool(nodes)
        and is_gate(nodes[0])
        and nodes[0]["depth"] == 0
        and all(0 < each["depth"] <= last["depth"] + is_gate(last) for last, each in pairwise(nodes))
    )


def with_inputs(nodes: Outline, gate: int, added: Outline) -> list[Json]:
    """With whole branches put last under a gate. The first of them sets their level."""
    shift = nodes[gate]["depth"] + 1 - added[0]["depth"]
    end = end_of(nodes, gate)
    return [*nodes[:end], *(each | {"depth": each["depth"] + shift} for each in added), *nodes[end:]]


def without(nodes: Outline, at: int) -> list[Json]:
    return [*nodes[:at], *nodes[end_of(nodes, at) :]]


def swapped(nodes: Outline, first: int) -> list[Json]:
    """With a branch and the one after it in each other's place."""
    second = end_of(nodes, first)
    end = end_of(nodes, second)
    return [*nodes[:first], *nodes[second:end], *nodes[first:second], *nodes[end:]]
