"""The Celery worker that `serve` starts. It ends when `serve` does, even if `serve` was killed."""

import os
import signal
import sys
import threading
from typing import Any

import numpy  # noqa: F401  (loaded before any thread waits on a pipe: see `_take_pipe`)
from celery import signals

from hra_site.celery import app


def _take_pipe() -> int:
    """On Windows, loading NumPy's or SciPy's libraries hangs while a thread waits on piped standard input."""
    pipe = os.dup(sys.stdin.fileno())
    with open(os.devnull) as nothing:
        os.dup2(nothing.fileno(), sys.stdin.fileno())
    return pipe


def _end_with_parent(pipe: int) -> None:
    os.read(pipe, 1)  # returns once the parent's end has closed
    os.kill(os.getpid(), signal.SIGTERM)


def _make_way_if_swollen(**kwargs: Any) -> None:
    """Celery does this for a pool of processes only. `serve` starts another at once."""
    from elicitation.projects.work import memory  # noqa: PLC0415  (Django is not set up until the worker is)

    if memory.held() > app.conf.worker_max_memory_per_child * 1024:
        os.kill(os.getpid(), signal.SIGTERM)


if __name__ == "__main__":
    os.environ.setdefault("C_FORCE_ROOT", "1")  # messages are JSON, never pickles
    threading.Thread(target=_end_with_parent, args=[_take_pipe()], daemon=True).start()
    signals.task_postrun.connect(_make_way_if_swollen)
    app.start(["--quiet", "worker", "--pool=solo", "--loglevel=WARNING", "--without-heartbeat"])
