"""The other methods' figures for each task."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from elicitation.methods.heart.results import Results as HeartResults
from elicitation.methods.heart.wording import METHOD_NAMES
from elicitation.projects.registry import METHODS
from elicitation.runs import flags
from elicitation.runs.flags import Flag
from elicitation.runs.registry import ANALYSES, against_heps


class Figure(NamedTuple):
    uncapped: float
    interval: tuple[float, float] | None


class Offered:
    def __init__(self, others: Mapping[str, object]) -> None:
        self.methods: dict[str, str] = {}
        self.figures: dict[int, dict[str, Figure]] = defaultdict(dict)  # by task id, then by method
        self.flags: dict[int, list[Flag]] = defaultdict(list, against_heps(others))
        for method, results in others.items():
            if isinstance(results, HeartResults):
                self._take_heart(results)
            else:
                self._take(method, results)

    def _take_heart(self, results: HeartResults) -> None:
        self.methods |= {method: name for method, name in METHOD_NAMES.items() if results.summary.by(method)}
        for task in results.tasks:
            self.flags[task.id] += [Flag(each.kind, each.text) for each in task.flags]
            for method, each in task.heps.items():
                span = (each.interval.p05, each.interval.p95) if each.interval else None
                self.figures[task.id][method] = Figure(each.uncapped_hep, span)

    def _take(self, method: str, results: object) -> None:
        name = METHODS[method].long_name
        for each in ANALYSES[method].probabilities(results):
            if each.task_id is None:
                continue
            self.flags[each.task_id] += flags.inherited(name, each.flags)
            known = self.figures[each.task_id].get(method)
            if each.value is not None and (known is None or each.value > known.uncapped):
                self.methods[method] = name
                self.figures[each.task_id][method] = Figure(each.value, each.interval)
