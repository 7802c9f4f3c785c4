import gc
import logging
import os
import threading
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from celery import Celery, bootsteps, signals

from hra_site import logs

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "hra_site.settings")

SWEEP_SECONDS = 5.0
SOLO_WORKERS = 3  # that `serve` may start; they share a name, and so their lanes
_NICENESS = 10

app = Celery("hra_site")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()


class Sweeper(bootsteps.StartStopStep):
    """Has each worker look for due work by itself, so a lost message delays a result but never loses it."""

    requires = {"celery.worker.components:Pool"}

    def create(self, worker: Any) -> None:
        self.stopping = threading.Event()

    def start(self, worker: Any) -> None:
        # Not on the worker's timer, which stands still while the broker is away.
        threading.Thread(target=self.sweep_until_stopped, daemon=True).start()

    def stop(self, worker: Any) -> None:
        self.stopping.set()

    def sweep_until_stopped(self) -> None:
        while not self.stopping.wait(SWEEP_SECONDS):
            app.tasks["elicitation.projects.tasks.sweep"].run()


class Preparation(bootsteps.Step):
    """Prepares what the pool's processes inherit: their lanes, their priority and the drawing library."""

    def create(self, worker: Any) -> None:
        from elicitation.projects.work import lanes  # noqa: PLC0415  (Django is not set up until a worker is)

        is_solo = worker.pool_cls.__module__.endswith("solo")
        lanes.join(worker.hostname, SOLO_WORKERS if is_solo else worker.concurrency)
        if not is_solo:
            import_module("matplotlib.backends.backend_svg")  # once, and not in each process's first run
        _give_way_to_the_web_server()


def _give_way_to_the_web_server() -> None:
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
        # Linux may share the processor among sessions first, whatever the niceness within each.
        if os.getsid(0) == os.getpid():
            with suppress(OSError):
                Path("/proc/self/autogroup").write_text(str(_NICENESS))


@signals.worker_process_init.connect
def spare_the_libraries_from_collection(**kwargs: Any) -> None:
    gc.freeze()


@signals.after_setup_logger.connect
@signals.after_setup_task_logger.connect
def hide_links(logger: logging.Logger, **kwargs: Any) -> None:
    logs.hide_links(logger)


app.steps["worker"].add(Sweeper)
app.steps["worker"].add(Preparation)
