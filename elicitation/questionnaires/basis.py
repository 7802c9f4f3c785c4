"""What a round's questions rest on, in a mark for each task, so that a change replans only the tasks that it bears on.

The marks are read from the rows themselves, so no change has to say what it touched.
"""

import hashlib
from collections import defaultdict
from collections.abc import Collection
from functools import cache
from typing import Any

import msgspec
from django.db.models import Aggregate, F, TextField

from elicitation import VERSION
from elicitation.projects import changes, rewordings, tree
from elicitation.projects.models import Project, Task
from elicitation.questionnaires.models import Answer, Expert, Round, RoundBasis

_MOST_SINGLED_OUT = 1000  # of more tasks, it is as quick to plan all


class Basis(msgspec.Struct):
    common: str
    tasks: list[tuple[int, str]]  # in the tree's order

    def differing(self, other: "Basis | None") -> set[int] | None:
        """The ids of the tasks whose questions may differ. None: any."""
        if other is None or other.common != self.common:
            return None
        found = {task_id for task_id, _ in set(self.tasks) ^ set(other.tasks)}
        return found if len(found) <= _MOST_SINGLED_OUT else None

    @property
    def order(self) -> list[int]:
        return [task_id for task_id, _ in self.tasks]


def of(round: Round) -> Basis | None:
    """None for a stage that does not say what its questions rest on."""
    if round.definition.grounds is None:
        return None
    project = round.project
    grounds = round.definition.grounds(project)
    panel = project.experts.filter(excluded_because="").values_list("pk", "groups")
    branches = Expert.branches.through.objects.filter(expert__project=project).values_list("expert_id", "task_id")
    common = [VERSION, grounds.common, list(panel), sorted(branches)]
    by_task, inherited = list(grounds.by_task), dict[int, str]()
    if round.scope == Round.Scope.MISSING:  # it rests on the earlier answers too, and on the words that they were given
        by_task.append(of_answers(project, grounds.kinds))
        inherited, other_rewordings = _wordings(project)
        common.append(other_rewordings)
    parents = {line.id: line.parent_id for line in tree.lines(project)}

    @cache
    def path(task_id: int | None) -> str:
        return "" if task_id is None else f"{path(parents.get(task_id))}/{task_id} {inherited.get(task_id, '')}"

    unasked = {*parents.values(), *tree.screened_out(project)}
    if round.in_room:  # so a task that joins it differs, and one that has not is no matter
        unasked |= parents.keys() - set(round.task_ids or ())
    leaves = (task_id for task_id in parents if task_id not in unasked)
    marks = [(leaf, _digest([path(leaf), [each.get(leaf) for each in by_task]])) for leaf in leaves]
    return Basis(_digest(common), marks)


def stored(round: Round) -> Basis | None:
    text = RoundBasis.objects.filter(round=round).values_list("marks", flat=True).first()
    return msgspec.json.decode(text, type=Basis) if text else None


def store(round: Round, basis: Basis) -> None:
    forget(round)
    RoundBasis.objects.create(round=round, marks=msgspec.json.encode(basis).decode())


def forget(round: Round) -> None:
    RoundBasis.objects.filter(round=round).delete()


class _Joined(Aggregate):
    template = "group_concat(%(expressions)s)"
    arg_joiner = " || ' ' || "

    def as_postgresql(self, compiler: Any, connection: Any) -> Any:
        return self.as_sql(compiler, connection, template="string_agg(%(expressions)s, ',' ORDER BY %(expressions)s)")


def of_answers(project: Project, kinds: Collection[str]) -> dict[int, str]:
    """By task, a text that changes with what counts of these kinds: a new value has a new `counted_at`."""
    answers = Answer.objects.filter(expert__project=project, kind__in=kinds, counted__isnull=False, replaced=False)
    joined = _Joined(F("pk"), F("counted_at"), output_field=TextField())
    return dict(answers.order_by().values_list("task_id").annotate(joined=joined))


def _wordings(project: Project) -> tuple[dict[int, str], list[int]]:
    """A mark of each task's own words and rewordings, and the ids of the log's other rewordings."""
    log = defaultdict(list)
    entries = project.activity.filter(action__startswith=rewordings.VERB).order_by("pk")
    for pk, subject_key in entries.values_list("pk", "subject_key"):
        log[subject_key].append(pk)
    if not log:
        return {}, []
    label = changes.key_of(Task(pk=0)).removesuffix("0")
    rows = project.tasks.values_list("pk", "title", *tree.SCENARIO_FIELDS)
    marks = {pk: _digest([words, log.pop(f"{label}{pk}", None)]) for pk, *words in rows}
    return marks, [pk for pks in log.values() for pk in pks]


def _digest(value: object) -> str:
    return hashlib.blake2b(msgspec.json.encode(value), digest_size=10).hexdigest()
