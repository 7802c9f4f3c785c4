import gc
import logging
import os
import threading
from typing import Any

from celery import Celery, bootsteps, signals

from hra_site import logs

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "hra_site.settings")

SWEEP_SECONDS = 5.0
SOLO_WORKERS = 3  # that `serve` may start; they share a name, and so their lanes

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


class Lanes(bootsteps.Step):
    """Tells the pool's processes how many they are, before they start."""

    def create(self, worker: Any) -> None:
        from elicitation.projects.work import lanes  # noqa: PLC0415  (Django is not set up until a worker is)

        is_solo = worker.pool_cls.__module__.endswith("solo")
        lanes.join(worker.hostname, SOLO_WORKERS if is_solo else worker.concurrency)


@signals.worker_process_init.connect
def spare_the_libraries_from_collection(**kwargs: Any) -> None:
    gc.freeze()


@signals.after_setup_logger.connect
@signals.after_setup_task_logger.connect
def hide_links(logger: logging.Logger, **kwargs: Any) -> None:
    logs.hide_links(logger)


app.steps["worker"].add(Sweeper)
app.steps["worker"].add(Lanes)
