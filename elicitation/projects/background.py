"""Handing work to the workers. The database says what is due; a message only saves the wait for a sweep."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from celery import current_app
from django.db import transaction

logger = logging.getLogger(__name__)

# Each nudges the workers about due work of its kind. Every worker calls them every few seconds.
SWEEPS: list[Callable[[], None]] = []
# Each counts the work of its kind that workers have in hand.
UNDER_WAY: list[Callable[[], int]] = []
# Each nudges the workers about work of its kind that may have waited for a lane.
AFTER_A_JOB: list[Callable[[], None]] = []

# A silent broker costs a second a message, and one change can send many.
_REST_AFTER_FAILURE = 4.0
_resting_until = 0.0
_is_unhurried = ContextVar("is_unhurried", default=False)


def nudge(task_name: str, *args: Any) -> None:
    """Tells the workers once the transaction commits. A dead broker must not fail the user's change."""
    if not _is_unhurried.get():
        transaction.on_commit(lambda: _send(task_name, args))


@contextmanager
def unhurried() -> Iterator[None]:
    """What falls due within it waits for the next sweep, and leaves the machine to something more urgent."""
    marker = _is_unhurried.set(True)
    try:
        yield
    finally:
        _is_unhurried.reset(marker)


def _send(task_name: str, args: tuple[Any, ...]) -> None:
    global _resting_until
    if time.monotonic() < _resting_until:
        return
    try:
        current_app.send_task(task_name, args, ignore_result=True)
    except Exception as error:
        _resting_until = time.monotonic() + _REST_AFTER_FAILURE
        logger.warning("The broker did not take %s; a sweep will: %s", task_name, error)
