"""Large work never takes all of a worker's processes, so that small work and mail find one free."""

import hashlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from elicitation.projects.work import turns

_pool, _for_large_work = "web", 1


def join(pool: str, processes: int) -> None:
    """Makes this process one of a worker's. Until then it is a web server's, which works only in a worker's absence."""
    global _pool, _for_large_work
    _pool, _for_large_work = hashlib.sha256(pool.encode()).hexdigest()[:12], max(processes - 1, 1)


@contextmanager
def entering(owner: str, is_large: bool) -> Iterator[bool]:
    """Whether the work may start now. An owner has one large and one small piece of work under way at most."""
    size = "large" if is_large else "small"
    with ExitStack() as held:
        is_owners_turn = turns.take(held, f"{_pool}-{owner}-{size}")
        yield is_owners_turn and (not is_large or turns.take(held, f"{_pool}-large", _for_large_work))
