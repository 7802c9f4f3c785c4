"""What is drawn on a log scale, for pages and pictures alike."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from elicitation.formatting import rounded
from elicitation.methods.evidence import wording
from elicitation.methods.evidence.results import Panel, Range, Results, Seed, Task
from elicitation.runs import log_scale


class Mark(NamedTuple):
    series: str
    label: str
    centre: float | None  # None: a count with no error
    low: float | None = None
    high: float | None = None

    @property
    def in_words(self) -> str:
        span = f" ({rounded(self.low)} to {rounded(self.high)})" if self.high else ""
        return f"{self.label}: {rounded(self.centre or 0)}{span}."


def series_in(results: Results) -> dict[str, str]:
    found = dict(results.methods)
    found |= {"counted": wording.COUNTED} if any(each.counted for each in results.tasks) else {}
    return found | ({"estimate": wording.ESTIMATED} if any(each.pooled for each in results.tasks) else {})


def of_task(task: Task, methods: Mapping[str, str]) -> list[Mark]:
    found = [Mark(method, methods[method], each.hep) for method, each in task.judged.items()]
    if count := task.counted:
        found.append(Mark("counted", wording.COUNTED, count.rate or None, count.p05, count.p95))
    return found + ([_of_range("estimate", wording.ESTIMATED, task.pooled)] if task.pooled else [])


def in_detail(task: Task, methods: Mapping[str, str]) -> list[Mark]:
    found = []
    for mark in of_task(task, methods):
        found.append(mark)
        if (judged := task.judged.get(mark.series)) and (it := judged.updated):
            found.append(Mark(mark.series, f"{mark.label}, updated", it.mean, it.p05, it.p95))
    return found


def of_seed(seed: Seed, panel: Panel, names: Mapping[str, str]) -> list[Mark]:
    """`names` are by letter."""
    ranges = zip(panel.experts, seed.ranges, strict=True)
    found = [_of_range("counted", names[expert.letter], each) for expert, each in ranges if each]
    return found + ([_of_range("estimate", "The pool", seed.pooled)] if seed.pooled else [])


def scale_of(marks: Iterable[Mark], also: Iterable[float] = ()) -> log_scale.Scale:
    """A count with no error runs off the low end, so it is given a decade to do so."""
    ends = (mark.low or mark.centre or (mark.high or 1) / 10 for mark in marks)
    return log_scale.holding([*ends, *also])


def _of_range(series: str, label: str, span: Range) -> Mark:
    return Mark(series, label, span.p50, span.p05, span.p95)
