"""How a thing was worded when it was answered, for questions that do not record it. The activity log tells.

A change is logged as a rewording only if the thing is answered, or a round is open. Versions that logged every change
as an edit therefore leave no answer out of date.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any

from django.db.models import Model

from elicitation.projects import changes
from elicitation.projects.models import Project, Task
from elicitation.projects.tree import SCENARIO_FIELDS, Tree
from elicitation.tables.names import name_key

VERB = "reworded"


def differs(thing: object, values: Mapping[str, Any], names: Iterable[str]) -> bool:
    """Capitals and spacing make no other wording."""
    return any(name_key(values[name]) != name_key(getattr(thing, name)) for name in names if name in values)


def words_at(
    time: datetime, thing: object, names: Iterable[str], log: Iterable[tuple[datetime, Any]]
) -> dict[str, str]:
    """The log has the time of each rewording and the words before it, oldest first."""
    later = [before for at, before in log if at > time]
    return {name: next((each[name] for each in later if name in each), getattr(thing, name)) for name in names}


class History:
    def __init__(self, project: Project, model: type[Model]) -> None:
        self._before: dict[str, list[tuple[datetime, Any]]] = defaultdict(list)
        entries = project.activity.filter(action=f"{VERB} the {model._meta.verbose_name}").order_by("pk")
        for subject_key, at, before in entries.values_list("subject_key", "at", "before"):
            self._before[subject_key].append((at, before or {}))

    def __bool__(self) -> bool:
        return bool(self._before)

    def has(self, thing: Model) -> bool:
        return changes.key_of(thing) in self._before

    def as_it_was(self, thing: Model, names: Iterable[str], time: datetime) -> dict[str, str]:
        return words_at(time, thing, names, self._before.get(changes.key_of(thing), ()))

    def item_differs(self, item: Model, time: datetime) -> bool:
        names = ("name", "description")
        return differs(item, self.as_it_was(item, names, time), names)

    def task_differs(self, tree: Tree, task: Task, time: datetime) -> bool:
        """In its title, or in the scenario that it has or inherits. A first title rewords nothing."""
        title = self.as_it_was(task, ["title"], time)
        if title["title"] and differs(task, title, ["title"]):
            return True
        then, now = dict[str, str](), dict[str, str]()
        for each in (*tree.ancestors(task), task):
            then |= {name: text for name, text in self.as_it_was(each, SCENARIO_FIELDS, time).items() if text}
            now |= {name: text for name in SCENARIO_FIELDS if (text := getattr(each, name))}
        return any(name_key(then.get(name, "")) != name_key(now.get(name, "")) for name in SCENARIO_FIELDS)
