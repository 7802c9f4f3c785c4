"""The Celery worker that `serve` starts. It ends when `serve` does, even if `serve` was killed."""

import os
import signal
import sys
import threading

import numpy  # noqa: F401  (loaded before any thread waits on a pipe: see `_take_pipe`)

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


if __name__ == "__main__":
    os.environ.setdefault("C_FORCE_ROOT", "1")  # messages are JSON, never pickles
    threading.Thread(target=_end_with_parent, args=[_take_pipe()], daemon=True).start()
    app.start(["--quiet", "worker", "--pool=solo", "--loglevel=WARNING", "--without-heartbeat"])
