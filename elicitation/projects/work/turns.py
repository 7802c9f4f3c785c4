"""Turns that the processes and threads of one machine share. They are file locks, so they end with their holder."""

import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

from django.conf import settings
from django.utils.crypto import salted_hmac
from filelock import FileLock, Timeout

_ASK_EVERY = 0.02


def take(held: ExitStack, name: str, among: int = 1, seconds: float = 0) -> bool:
    """One of the `among` turns of this name, until `held` closes. False if none came free within the `seconds`."""
    folder, deadline = _folder(), time.monotonic() + seconds
    locks = [FileLock(folder / f"{name}.{number}", timeout=0, thread_local=False) for number in range(among)]
    while True:
        for lock in locks:
            try:
                held.enter_context(lock)
            except Timeout:
                continue
            return True
        if time.monotonic() >= deadline:
            return False
        time.sleep(_ASK_EVERY)


def _folder() -> Path:
    """Its name is this site's own, and no other user of the machine can guess it."""
    site = f"{settings.DATABASES['default']['NAME']} {settings.CELERY_TASK_DEFAULT_QUEUE}"
    folder = Path(tempfile.gettempdir()) / f"hra-turns-{salted_hmac('turns', site).hexdigest()[:20]}"
    folder.mkdir(mode=0o700, exist_ok=True)
    return folder
