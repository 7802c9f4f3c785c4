"""Today's actions with all that a page or a reply says of them, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from elicitation.methods.risk.inputs import plans, reviews
from elicitation.methods.risk.models import Action, Failure, Review
from elicitation.projects import tree
from elicitation.projects.models import Project


@dataclass(frozen=True)
class Reviewed:
    task: tree.Line
    state: Literal["awaited", "judged_again", "stands"]
    reason: str


@dataclass(frozen=True)
class Listed:
    action: Action
    failures: list[Failure]
    reviews: list[Reviewed]
    place: plans.Place | None

    @property
    def awaited(self) -> list[tree.Line]:
        return [each.task for each in self.reviews if each.state == "awaited"]

    @property
    def settled(self) -> list[Reviewed]:
        return [each for each in self.reviews if each.state != "awaited"]


def of(project: Project, actions: Iterable[Action]) -> list[Listed]:
    actions = list(actions)
    links = Action.failures.through.objects.filter(action__in=actions, failure__in=Failure.of(project))
    failures, reviewed = defaultdict(list), defaultdict(list)
    for link in links.select_related("failure").order_by("failure__number"):
        failures[link.action_id].append(link.failure)
    if stored := list(Review.objects.filter(action__in=actions).defer("judgement").order_by("pk")):
        leaves = {task.id: task for task in tree.leaf_lines(project)}
        awaited = {each.id for each in reviews.awaited([project.pk])}
        for each in (each for each in stored if each.task_id in leaves):
            reviewed[each.action_id].append(
                Reviewed(
                    leaves[each.task_id],
                    "stands" if each.stands else "awaited" if each.pk in awaited else "judged_again",
                    each.reason,
                )
            )
    places = plans.places(project)
    return [
        Listed(each, failures[each.pk], [] if each.removed else reviewed[each.pk], places.get(each.pk))
        for each in actions
    ]
