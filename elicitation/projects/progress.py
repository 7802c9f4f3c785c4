"""How long work says where it is, for the page of whoever waits for it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener_to_progress", default=None)


def report(step: str, done: int | None = None, of: int | None = None) -> None:
    """It touches no database, so it may be called often and in any transaction."""
    if listen := _listener.get():
        listen(f"{step}: {done or 0:,} of {of:,}" if of else step)


@contextmanager
def reporting_to(listen: Callable[[str], None]) -> Iterator[None]:
    marker = _listener.set(listen)
    try:
        yield
    finally:
        _listener.reset(marker)
