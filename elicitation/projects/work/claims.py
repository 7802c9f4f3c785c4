"""Keeping a claim on work alive while it is done, and ending work that passes the time limit."""

import faulthandler
import logging
import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.db import Error, connection
from django.db.models import QuerySet

logger = logging.getLogger(__name__)

GRACE_SECONDS = 45  # longer than a wait for SQLite's lock
_STDERR = 2  # Celery replaces sys.stderr


@contextmanager
def holding(
    renew: Callable[[], None], every: float, give_up: Callable[[float], None], in_worker: bool
) -> Iterator[None]:
    """Renews the claim during long work, so that it can lapse soon after a worker dies.

    At the time limit it gives the claim up. A worker's process then ends, as nothing else stops a thread for sure;
    `serve` and Celery's pool each start another.
    """
    done, limit = threading.Event(), settings.CALCULATION_SECONDS
    deadline = time.monotonic() + limit

    def watch() -> None:
        while not done.wait(min(every, deadline - time.monotonic())):
            if time.monotonic() < deadline:
                renew()
                continue
            give_up(limit)
            if in_worker and not done.is_set():
                os._exit(1)
            return

    if not connection.in_atomic_block:  # or no other thread could see the claim
        threading.Thread(target=watch, daemon=True).start()
    if in_worker:
        # This timer runs even while compiled code keeps every Python thread waiting.
        faulthandler.dump_traceback_later(limit + GRACE_SECONDS, exit=True, file=_STDERR)
    try:
        yield
    finally:
        done.set()
        if in_worker:
            faulthandler.cancel_dump_traceback_later()


def update(claimed: QuerySet[Any], **values: Any) -> None:
    """For `renew` and `give_up`, which run in a thread of their own."""
    try:
        claimed.update(**values)
    except Error as error:
        logger.warning("Could not update a claim: %s", error)
    connection.close()


def past_limit(limit: float) -> str:
    return (
        f"It was stopped at this site's time limit of {limit:,g} s. Split the study, or ask whoever runs the site to "
        "raise HRA_CALCULATION_SECONDS."
    )
