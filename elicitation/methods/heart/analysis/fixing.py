"""What to fix first: the capped tasks, then the conditions that drive the study."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from itertools import combinations
from typing import Any

from elicitation.methods.heart.analysis.trust import METHODS
from elicitation.typed import Json

_MOST_SEARCHED = 12  # conditions, among which every smallest set is tried


def of_study(tasks: list[Json]) -> Json:
    capped = capped_tasks(tasks)
    return {"capped": capped, "drivers": capped_first(_drivers(tasks), capped)}


def capped_tasks(tasks: list[Json]) -> list[Json]:
    """The worst first, each with the fewest conditions whose removal brings it under 1 by every method."""
    found = []
    for task in tasks:
        explained = _explained(task)
        if any(each["capped"] for each in explained):
            epcs = _to_remove(explained)
            found.append(
                {name: task[name] for name in ("id", "code", "title")}
                | {"uncapped_hep": _without(explained, ()), "remove": sorted(map(int, epcs))}
                | {"hep_after": min(_without(explained, epcs), 1.0)}
            )
    return sorted(found, key=lambda each: -each["uncapped_hep"])


def capped_first(conditions: list[Json], capped: Iterable[Json]) -> list[Json]:
    """Where no one removal moves a capped task, its conditions show no fall, and yet they matter most."""
    hidden = Counter(epc for each in capped if len(each["remove"]) > 1 for epc in each["remove"])
    counted = [each | {"capped_tasks": hidden[each["epc"]]} for each in conditions]
    return sorted(counted, key=lambda each: not each["capped_tasks"])


def _explained(task: Json) -> list[Json]:
    """A recorded HEP names no conditions."""
    return [task[method] for method in METHODS if task[method] and task[method]["effects"] is not None]


def _without(explained: list[Json], epcs: Collection[Any]) -> float:
    return float(max(each["uncapped_hep"] / math.prod(each["effects"][epc] for epc in epcs) for each in explained))


def _to_remove(explained: list[Json]) -> Collection[Any]:
    strongest = sorted(explained[0]["effects"], key=lambda epc: (-max(e["effects"][epc] for e in explained), int(epc)))
    for size in range(1, len(strongest)):
        sets = combinations(strongest[: max(size, _MOST_SEARCHED)], size)
        if _without(explained, best := min(sets, key=lambda epcs: _without(explained, epcs))) < 1:
            return best
    return strongest


def _drivers(tasks: list[Json]) -> list[Json]:
    """By how much the sum of the HEPs would fall without each condition, the other APOAs held.

    Each task counts by its higher method, before and after.
    """
    total, relief, present = 0.0, defaultdict[int, float](float), Counter[int]()
    for explained in filter(None, map(_explained, tasks)):
        hep = max(each["hep"] for each in explained)
        total += hep
        for epc in explained[0]["effects"]:
            relief[epc] += hep - min(_without(explained, [epc]), 1.0)
            present[epc] += 1
    ranked = sorted(relief, key=lambda epc: (-relief[epc], epc))
    return [{"epc": epc, "share": relief[epc] / total, "tasks": present[epc]} for epc in ranked]
