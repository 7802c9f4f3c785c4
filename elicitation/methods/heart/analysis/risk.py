"""Each task's risk, by the higher of its two HEPs."""

from collections.abc import Mapping

from calculations import risk
from elicitation.methods.heart.inputs import Stakes
from elicitation.methods.heart.results.task import Risk, Task


def add(tasks: list[Task], by_task: Mapping[int, Stakes]) -> None:
    stakes = [by_task.get(task.id) or Stakes(None, 0, None) for task in tasks]
    ranking = risk.rank(
        [each.severity for each in stakes],
        [highest.uncapped_hep if (highest := task.highest) else None for task in tasks],
        [each.demands_per_year for each in stakes],
    )
    for task, own, errors, rank in zip(tasks, stakes, ranking.errors_per_year, ranking.ranks, strict=True):
        task.risk = Risk(own.severity, errors, rank, own.unrated_failures)
