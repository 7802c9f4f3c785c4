"""What to fix first: the capped tasks, then the conditions that drive the study."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from itertools import combinations
from typing import Protocol, TypeVar

from elicitation.methods.heart.analysis.choices import Figures
from elicitation.methods.heart.results import CappedTask, Driver
from elicitation.methods.heart.results.task import Task

_MOST_SEARCHED = 12  # conditions, among which every smallest set is tried


class _Condition(Protocol):
    epc: int
    capped_tasks: int


Condition = TypeVar("Condition", bound=_Condition)


def capped_tasks(tasks: list[Task]) -> list[CappedTask]:
    """The worst first."""
    found = []
    for task in tasks:
        explained = _explained(task)
        if any(each.capped for each in explained):
            epcs = _to_remove(explained)
            before, after = _without(explained, ()), min(_without(explained, epcs), 1.0)
            found.append(CappedTask(task.id, task.code, task.title, before, sorted(epcs), after))
    return sorted(found, key=lambda each: -each.uncapped_hep)


def capped_first(conditions: list[Condition], capped: Iterable[CappedTask]) -> list[Condition]:
    """Sets their `capped_tasks`. Where no one removal moves such a task they show no fall, and yet matter most."""
    hidden = Counter(epc for each in capped if len(each.remove) > 1 for epc in each.remove)
    for each in conditions:
        each.capped_tasks = hidden[each.epc]
    return sorted(conditions, key=lambda each: not each.capped_tasks)


def drivers(tasks: list[Task]) -> list[Driver]:
    """By how much the sum of the HEPs would fall without each condition, the other APOAs held.

    Each task counts by its higher method, before and after.
    """
    total, relief, present = 0.0, defaultdict[int, float](float), Counter[int]()
    for explained in filter(None, map(_explained, tasks)):
        hep = max(each.hep for each in explained)
        total += hep
        for epc in explained[0].effects:
            relief[epc] += hep - min(_without(explained, [epc]), 1.0)
            present[epc] += 1
    ranked = sorted(relief, key=lambda epc: (-relief[epc], epc))
    return [Driver(epc, relief[epc] / total, present[epc]) for epc in ranked]


def _explained(task: Task) -> list[Figures]:
    """A recorded HEP names no conditions."""
    return [
        Figures(it.hep, it.uncapped_hep, it.capped, it.effects) for it in task.heps.values() if it.effects is not None
    ]


def _without(explained: list[Figures], epcs: Collection[int]) -> float:
    return max([each.uncapped_hep / math.prod(map(each.effects.__getitem__, epcs)) for each in explained])


def _to_remove(explained: list[Figures]) -> Collection[int]:
    strongest = sorted(explained[0].effects, key=lambda epc: (-max(each.effects[epc] for each in explained), epc))
    for size in range(1, len(strongest)):
        sets = combinations(strongest[: max(size, _MOST_SEARCHED)], size)
        if _without(explained, best := min(sets, key=lambda epcs: _without(explained, epcs))) < 1:
            return best
    return strongest
