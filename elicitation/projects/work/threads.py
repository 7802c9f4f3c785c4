"""Sharing one interpreter among a web process's threads."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_USUAL_SLICE, _SHORT_SLICE = sys.getswitchinterval(), 0.0005
_busy, _counting = set[int](), threading.Lock()
_saving = threading.Semaphore(2)
_LONGEST_IN_LINE = 1.0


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


@contextmanager
def in_line() -> Iterator[None]:
    """Saves clear a backlog sooner two at a time than all at once. One that is stuck is not waited for long."""
    has_place = _saving.acquire(timeout=_LONGEST_IN_LINE)
    try:
        yield
    finally:
        if has_place:
            _saving.release()
