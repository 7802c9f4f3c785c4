"""What the list of projects needs of many projects' results, without loading a run."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

from elicitation import typed
from elicitation.projects.models import Member
from elicitation.projects.registry import hidden_from
from elicitation.runs.models import Schedule
from elicitation.runs.status import Status, status_of
from elicitation.typed import Json

T = TypeVar("T")


@dataclass(frozen=True)
class Gists:
    status: Status
    by_method: Json  # of the latest run, so out of date unless the status is current

    def of(self, method: str, shape: type[T]) -> T | None:
        stored = self.by_method.get(method)
        return None if stored is None else typed.load(shape, stored)


def of(members: Sequence[Member]) -> dict[int, Gists]:
    """By project id, in one query. Until a worker has looked, a changed project is pending even if it is empty."""
    schedules = Schedule.objects.in_bulk([each.project_id for each in members])
    return {each.project_id: _seen_by(each, schedules.get(each.project_id) or Schedule()) for each in members}


def _seen_by(member: Member, schedule: Schedule) -> Gists:
    shown = set(member.project.methods).difference(hidden_from(member))
    by_method = {method: gist for method, gist in schedule.gists.items() if method in shown}
    status = status_of(schedule)
    return Gists("empty" if not shown or (status == "current" and not by_method) else status, by_method)
