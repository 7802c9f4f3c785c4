"""The failures that experts see with a task. Changing them changes what was asked, as rewording the task does."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime

from elicitation.formatting import count_of, listed
from elicitation.projects import changes, registry, rewordings, tree
from elicitation.projects.models import Project, Task, User
from elicitation.projects.registry import FailureLine
from elicitation.projects.writes import Writes
from elicitation.tables.names import name_key

_ACTION = f"{rewordings.VERB} what can go wrong in"
_MOST_NAMED = 5

Words = dict[int, list[str]]  # by task id


def of(project: Project, only: Collection[int] | None = None) -> dict[int, list[FailureLine]]:
    """By task id, and in the order of their numbers, which does not tell how severe the analyst thinks them."""
    return {task_id: sorted(own) for task_id, own in registry.failures_by_task(project, only).items()}


def in_words(description: str, consequence: str) -> str:
    """With a dash, as an arrow would point backwards in a script that runs from right to left."""
    return f"{description} — {consequence}" if consequence else description


def words(project: Project, only: Collection[int] | None = None) -> Words:
    return {
        task_id: [in_words(each.description, each.consequence) for each in own]
        for task_id, own in of(project, only).items()
    }


@contextmanager
def changing(project: Project, user: User, only: Collection[int] | None = None) -> Iterator[None]:
    """Like `changes.changing`, for a change to the failures of these tasks."""
    with changes.changing(project):
        before = words(project, only)
        yield
        writes = Writes(project, user)
        note(writes, before, words(project, only))
        writes.make()


def note(writes: Writes, before: Words, after: Words) -> str:
    """Logs the change for each task that experts have judged, or may be judging. Gives the warning, if there is one."""
    changed = [each for each in before | after if _differ(before.get(each, ()), after.get(each, ()))]
    if not changed:
        return ""
    judged = registry.judgements_of_failures(writes.project, changed)
    lines = tree.lines(writes.project, pk__in=changed if registry.is_being_asked(writes.project) else judged)
    for line in lines:
        was, now = ({"failures": side.get(line.id, [])} for side in (before, after))
        writes.log(_ACTION, Task(pk=line.id, code=line.code, title=line.title), before=was, after=now)
    if not judged:
        return ""
    codes = (line.code for line in lines if line.id in judged)
    warning = (
        f"This changes what experts are asked about {listed(codes, _MOST_NAMED)}. What they "
        f"gave under the old wording ({count_of(judged.total(), 'answer')}) still counts, and is flagged until they "
        "answer again."
    )
    changes.warn(warning)
    return warning


class History:
    def __init__(self, project: Project) -> None:
        self._before: dict[int, list[tuple[datetime, list[str]]]] = defaultdict(list)
        entries = project.activity.filter(action=_ACTION).exclude(subject_key="").order_by("pk")
        for subject_key, at, before in entries.values_list("subject_key", "at", "before"):
            self._before[int(subject_key.partition(":")[2])].append((at, (before or {}).get("failures", [])))
        self.task_ids = list(self._before)
        self._now = words(project) if self._before else {}

    def differs(self, task_id: int, time: datetime) -> bool:
        then = next((before for at, before in self._before[task_id] if at > time), None)
        return then is not None and _differ(then, self._now.get(task_id, ()))


def _differ(first: Iterable[str], second: Iterable[str]) -> bool:
    """Order, capitals and spacing make no other wording."""
    return first != second and set(map(name_key, first)) != set(map(name_key, second))
