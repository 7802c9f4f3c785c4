"""Sharing one interpreter among a web process's threads."""

import sys
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

_USUAL_SLICE, _SHORT_SLICE = sys.getswitchinterval(), 0.0005
_busy, _counting = set[int](), threading.Lock()
_saving, _drawing = threading.Semaphore(2), threading.Semaphore(1)
_LONGEST_IN_LINE, _LONGEST_TO_DRAW = 1.0, 3.0


@contextmanager
def keeping_busy() -> Iterator[None]:
    """After each of its queries, a save waits out a busy thread's slice of time, so the slices are cut meanwhile.

    Short slices all the time would make many saves at once half as dear again.
    """
    with _counting:
        _busy.add(threading.get_ident())
        sys.setswitchinterval(_SHORT_SLICE)
    try:
        yield
    finally:
        with _counting:
            _busy.discard(threading.get_ident())
            sys.setswitchinterval(_SHORT_SLICE if _busy else _USUAL_SLICE)


def in_line() -> AbstractContextManager[None]:
    """Saves clear a backlog sooner two at a time than all at once. One that is stuck is not waited for long."""
    return _waiting_for(_saving, _LONGEST_IN_LINE)


def in_line_to_draw() -> AbstractContextManager[None]:
    """Likewise for the question that a whole room asks for at once. It is a line of its own, so no save waits in it."""
    return _waiting_for(_drawing, _LONGEST_TO_DRAW)


@contextmanager
def _waiting_for(places: threading.Semaphore, seconds: float) -> Iterator[None]:
    has_place = places.acquire(timeout=seconds)
    try:
        yield
    finally:
        if has_place:
            places.release()
