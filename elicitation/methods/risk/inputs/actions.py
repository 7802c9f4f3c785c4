from collections import defaultdict
from datetime import date
from typing import Annotated, Literal

from elicitation.methods.risk import models
from elicitation.methods.risk.catalogue import Level, Status
from elicitation.methods.risk.inputs import reviews
from elicitation.projects.models import Project
from elicitation.typed import Typed, about, load


class Action(Typed):
    number: int
    description: str
    owner: Annotated[int | None, about("A number, as a run holds no person's name. `actions/` gives the name.")]
    due: Annotated[str | None, about("As YYYY-MM-DD, as is `closed_on`.")]
    status: Status
    level: Level | Literal[""]
    failures: Annotated[list[int], about("The numbers of those that it answers.")]
    conditions: Annotated[list[int], about("EPC numbers.")]
    task: Annotated[int | None, about("The id of the task or branch whose conditions it answers. Null: every task.")]
    closed_on: str | None
    outcome: str
    to_judge_again: Annotated[list[int], about("The ids of the tasks that await a new judgement since it closed.")] = []

    def is_overdue(self, today: date) -> bool:
        return self.status == "open" and self.due is not None and self.due < today.isoformat()


def take(project: Project) -> list[Action]:
    answered = defaultdict(list)
    for action_id, number in models.Failure.of(project).exclude(actions=None).values_list("actions", "number"):
        answered[action_id].append(number)
    awaited = defaultdict(list)
    for review in reviews.awaited([project.pk]):
        awaited[review.action].append(review.task)
    return [
        load(
            Action,
            {
                **{name: getattr(each, name) for name in ("number", "status", "level", "outcome")},
                "description": each.title,
                "owner": each.owner.number if each.owner else None,
                "due": each.due and each.due.isoformat(),
                "failures": answered[each.pk],
                "conditions": each.conditions,
                "task": each.task_id,
                "closed_on": each.closed_on and each.closed_on.isoformat(),
                "to_judge_again": awaited[each.pk],
            },
        )
        for each in models.Action.of(project).select_related("owner")
    ]


def owners(project: Project) -> dict[int, str]:
    return dict(models.Owner.objects.filter(project=project).values_list("number", "name"))
