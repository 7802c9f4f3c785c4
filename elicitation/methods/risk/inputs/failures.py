from collections import defaultdict
from collections.abc import Collection
from typing import Annotated, Literal

from elicitation.methods.risk import catalogue, models
from elicitation.methods.risk.catalogue import GuidewordList, Level
from elicitation.projects.models import Project
from elicitation.projects.registry import FailureLine
from elicitation.typed import Typed, about, load


class Failure(Typed):
    number: int
    task: Annotated[int, about("Its id.")]
    guideword: str
    guideword_list: GuidewordList
    description: str
    consequence: str
    severity: int | None
    recovery: Annotated[str, about("How it could be noticed and put right.")]
    influences: Annotated[str, about("What makes it likelier.")]
    controls: str
    control_level: Annotated[Level | Literal[""], about("Of the strongest control in place.")]

    @property
    def guideword_in_full(self) -> str:
        words = catalogue.GUIDEWORDS[self.guideword_list].get(self.guideword)
        return f"{words} ({catalogue.GUIDEWORD_LISTS[self.guideword_list]} {self.guideword})" if words else ""


def take(project: Project) -> list[Failure]:
    return load(list[Failure], list(models.Failure.of(project).values(*Failure.__struct_fields__)))


def has_severities(project: Project) -> bool:
    return models.Failure.of(project).exclude(severity=None).exists()


def lines(project: Project, only: Collection[int] | None) -> dict[int, list[FailureLine]]:
    rows, found = models.Failure.of(project), defaultdict(list)
    for task_id, *values in (rows if only is None else rows.filter(task__in=only)).values_list(
        "task", *FailureLine._fields
    ):
        found[task_id].append(FailureLine(*values))
    return {task_id: sorted(own, key=lambda each: -(each.severity or 0)) for task_id, own in found.items()}
