"""Projects that are nobody's: one being filled, or one being erased. Either takes many short transactions.

Such a project counts as deleted and has no members, so no page shows it and no mail goes out for it. Its `deleted_at`
is one of two dates on which no real project was deleted, and its `created_at` is when it was last worked on.
"""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from graphlib import TopologicalSorter
from typing import Any

from django.apps import apps
from django.db import DatabaseError, transaction
from django.db.models import Q
from django.utils import timezone

from elicitation.projects import registry, transactions
from elicitation.projects.models import Member, Project, Role, User

logger = logging.getLogger(__name__)

_FILLING, _ERASING = datetime(1971, 1, 1, tzinfo=UTC), datetime(1972, 1, 1, tzinfo=UTC)
IS_BACKSTAGE = Q(deleted_at__in=[_FILLING, _ERASING])
_ABANDONED_AFTER = timedelta(minutes=30)
_TURN = 0.1  # seconds of writing, after which others have theirs
_SWEEP_LASTS = 1.0  # seconds
_MOST_ERASED = 4096  # rows at once


class _Turns:
    def __init__(self) -> None:
        self._held = 0.0

    @contextmanager
    def take(self) -> Iterator[None]:
        if self._held > _TURN:
            transactions.let_others_write()
            self._held = 0.0
        start = time.monotonic()
        with transaction.atomic():
            yield
        self._held += time.monotonic() - start


class Draft:
    def __init__(self, values: dict[str, Any]) -> None:
        self.project = Project.with_deleted.create(**values, deleted_at=_FILLING)
        self._turns = _Turns()

    @contextmanager
    def writing(self) -> Iterator[None]:
        """One short transaction."""
        with self._turns.take():
            self._set(created_at=timezone.now())
            yield

    def hand_to(self, user: User) -> None:
        """The last step, inside `changes.changing`."""
        self._set(created_at=timezone.now(), deleted_at=None)
        Member.objects.create(project=self.project, user=user, role=Role.ANALYST)
        self.project.refresh_from_db()

    def _set(self, **values: Any) -> None:
        if not Project.with_deleted.filter(pk=self.project.pk, deleted_at=_FILLING).update(**values):
            raise TimeoutError("The work stood still for so long that it was cleared away.")


@contextmanager
def drafting(values: dict[str, Any]) -> Iterator[Draft]:
    """If anything fails before the draft is handed over, it is erased."""
    draft = Draft(values)
    try:
        yield draft
    except Exception:
        try:
            if Project.with_deleted.filter(pk=draft.project.pk, deleted_at=_FILLING).update(deleted_at=_ERASING):
                erase(draft.project)
        except DatabaseError as error:
            logger.warning("A sweep will erase the unfinished project %s: %s", draft.project.pk, error)
        raise


@transaction.atomic
def condemn(project: Project) -> bool:
    """Whether it was still a deleted project. From here on nobody can restore it, and it will be erased."""
    deleted = Project.with_deleted.filter(~IS_BACKSTAGE, pk=project.pk, deleted_at__isnull=False)
    if not deleted.update(deleted_at=_ERASING, created_at=timezone.now()):
        return False
    project.members.all().delete()
    return True


def erase(project: Project) -> None:
    for _ in _erasing(project.pk):
        pass


def erase_abandoned() -> None:
    """What a crash left behind, a little in each sweep."""
    left = Project.with_deleted.filter(IS_BACKSTAGE, created_at__lt=timezone.now() - _ABANDONED_AFTER)
    end = time.monotonic() + _SWEEP_LASTS
    for project_id in list(left.values_list("pk", flat=True)):
        if left.filter(pk=project_id).update(deleted_at=_ERASING):
            for _ in _erasing(project_id):
                if time.monotonic() > end:
                    return


def _erasing(project_id: int) -> Iterator[None]:
    """Pauses after each transaction. Rows differ a millionfold in size, so it feels its way to how many fit in one."""
    turns = _Turns()
    for model, way in _dependants_first():
        rows, at_once = model._base_manager.filter(**{way: project_id}), 1
        ids = list(rows.order_by("-pk").values_list("pk", flat=True))
        while ids:
            with turns.take():
                start = time.monotonic()
                model._base_manager.filter(pk__in=ids[:at_once]).only("pk").delete()
            del ids[:at_once]
            at_once = max(1, min(int(at_once * _TURN / max(time.monotonic() - start, _TURN / 8)), _MOST_ERASED))
            yield
    with turns.take():
        Project.with_deleted.filter(pk=project_id).delete()


def _dependants_first() -> list[tuple[Any, str]]:
    """The models that belong to a project, each with its way there."""
    ways: dict[Any, str] = {model: way for model in apps.get_models(True) if (way := registry.way_to_project(model))}
    needs = {
        model: {key.related_model for key in model._meta.concrete_fields} & ways.keys() - {model} for model in ways
    }
    return [(model, ways[model]) for model in reversed([*TopologicalSorter(needs).static_order()])]
