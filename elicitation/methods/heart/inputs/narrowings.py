"""How the conditions were offered to the panel, for the report. It moves no HEP."""

from bisect import bisect_right
from collections import Counter
from typing import Annotated

from elicitation.methods.heart import catalogue, models
from elicitation.methods.heart.catalogue import narrowing
from elicitation.projects.models import Project
from elicitation.questionnaires import counted
from elicitation.typed import Typed, about


class Narrowing(Typed):
    epcs: Annotated[list[int], about("The conditions that were shown first. The rest were one tap away.")]
    reason: str
    answers: Annotated[int, about("How many submitted choices of conditions were made under it.")]
    in_force: bool


def take(project: Project) -> list[Narrowing]:
    """Oldest first. One that was lifted before anyone answered steered nothing, and is left out."""
    if not (every := list(models.Narrowing.objects.filter(project=project))):
        return []
    starts, own = [each.since for each in every], catalogue.of(project)
    times = counted.times_given(
        project, kind="identify", questionnaire__isnull=False, counted__isnull=False, counted__abstained=False
    )
    given = Counter(bisect_right(starts, time) - 1 for time in times.values())
    return [
        Narrowing(narrowing.on_offer(each, own), each.reason, given[place], each is every[-1])
        for place, each in enumerate(every)
        if each.held_back and (given[place] or each is every[-1])
    ]
