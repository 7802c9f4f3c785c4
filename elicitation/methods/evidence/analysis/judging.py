"""The other methods' HEPs, by task."""

import math
from collections.abc import Collection, Mapping
from typing import NamedTuple

from elicitation.runs.flags import Flag, in_order
from elicitation.runs.registry import ANALYSES


class Hep(NamedTuple):
    value: float
    flags: list[Flag]


class Judgements:
    def __init__(self, others: Mapping[str, object], open_rounds: Collection[str]) -> None:
        self.labels: dict[str, str] = {}
        self.by_task: dict[int, dict[str, Hep]] = {}  # by task id, then by method
        for method, results in others.items():
            provisional = [Flag("provisional", "A round is still open.")] * (method in open_rounds)
            for way in ANALYSES[method].heps(results):
                self.labels[way.name] = way.long_label
                for each in way.figures:
                    if each.task_id is not None and each.value:
                        own = [Flag(flag.kind, flag.text) for flag in each.flags]
                        self._take(each.task_id, way.name, Hep(min(each.value, 1), in_order([*own, *provisional])))

    def together(self, task_ids: Collection[int]) -> dict[str, Hep]:
        """By method, the chance that any of these fails, were they independent. One with no HEP adds nothing."""
        found = {}
        for method in self.labels:
            heps = [hep.value for each in task_ids if (hep := self.by_task.get(each, {}).get(method))]
            if heps:
                found[method] = Hep(max(1 - math.prod(1 - each for each in heps), *heps), [])
        return found

    def _take(self, task_id: int, method: str, hep: Hep) -> None:
        """Should a method give two figures for a task, the higher counts."""
        known = self.by_task.setdefault(task_id, {})
        if method not in known or hep.value > known[method].value:
            known[method] = hep
