"""Planning before the lock is taken. The plan is used if nobody has changed the project in between."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from django.db import connection

from elicitation.projects import changes, transactions
from elicitation.projects.models import Project
from elicitation.questionnaires import planning
from elicitation.questionnaires.models import Round

T = TypeVar("T")

# By round, with the ids that the panel had: another project may take the id that a new expert had in the rehearsal.
_foreseen: ContextVar[dict[int, tuple[list[int], planning.Replan]] | None] = ContextVar("replans", default=None)


@contextmanager
def changing_after(project: Project, work_out: Callable[[], T]) -> Iterator[T]:
    """Like `changes.changing`. It gives what was worked out, which is done again under the lock only if need be."""
    with transactions.reading():
        changes_before, worked_out = changes.count_so_far(project), work_out()
    with changes.changing(project):
        yield work_out() if changes.has_changed_since(project, changes_before) else worked_out


@contextmanager
def changing_as_rehearsed(project: Project, rehearse: Callable[[], object]) -> Iterator[None]:
    """Like `changes.changing`, for a change that has whole rounds replanned. `rehearse` makes the very same change."""
    changes_before, open_rounds, foreseen = changes.count_so_far(project), project.rounds.filter(closed_at=None), {}
    if not connection.in_atomic_block and open_rounds.exists():
        with changes.changing(project, dry_run=True):
            rehearse()
            foreseen = {round.pk: (_panel(project), planning.replan(round)) for round in open_rounds}
    marker = _foreseen.set(foreseen)
    try:
        with changes.changing(project):
            if changes.has_changed_since(project, changes_before):
                foreseen.clear()
            yield
    finally:
        _foreseen.reset(marker)


def replan(round: Round) -> planning.Replan:
    """At the end of a change."""
    panel, step = (_foreseen.get() or {}).pop(round.pk, (None, None))
    return step if step and panel == _panel(round.project) else planning.replan(round)


def _panel(project: Project) -> list[int]:
    return list(project.experts.values_list("pk", flat=True))
