import os
import signal
import socket
import subprocess
import sys
import threading
import time
from typing import Any

import waitress
from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser, call_command
from django.core.servers.basehttp import get_internal_wsgi_application
from django.db import Error, connections

from elicitation.projects import background
from elicitation.projects.work import gate
from hra_site.celery import SOLO_WORKERS

_EVERY_ADDRESS = ("0.0.0.0", "::", "")
_WORKER = ["-m", "hra_site.worker"]


class Command(BaseCommand):
    help = "Migrates the database, then runs the web server and Celery workers until stopped."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--demo", action="store_true", help="give the first account the example studies")

    def handle(self, *args: Any, **options: Any) -> None:
        listener = _listen(options["host"], options["port"])
        _adopt_address(options["host"], listener.getsockname()[1])
        call_command("prepare", demo=options["demo"], stdout=self.stdout)
        connections.close_all()

        stopping = threading.Event()
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: stopping.set())
        server = waitress.create_server(
            get_internal_wsgi_application(),
            sockets=[listener],
            threads=gate.THREADS,
            max_request_body_size=128 * 2**20,
            clear_untrusted_proxy_headers=False,  # the settings say which to believe, as they do under gunicorn
        )
        threading.Thread(target=server.run, daemon=True).start()
        self.stdout.write(f"HRA Panel is running at {settings.BASE_URL}/ (Ctrl-C stops it)")
        self.stdout.write(f"Its data is in {settings.DATA_DIR}")
        self.stdout.flush()
        self.keep_workers_running(stopping)
        server.task_dispatcher.shutdown(cancel_pending=False)

    def keep_workers_running(self, stopping: threading.Event) -> None:
        """One at first, and more once all are found busy twice running, so that small work finds one free."""
        workers, were_busy = [_start_worker()], False
        while not stopping.wait(0.3):
            for place, worker in enumerate(workers):
                if worker.poll() == 0:  # it has made way, after large work
                    workers[place] = _start_worker()
                elif worker.poll() is not None:
                    self.stderr.write(f"A worker ended with status {worker.returncode}; starting another.")
                    if not stopping.wait(2):
                        workers[place] = _start_worker()
            are_busy = len(workers) < SOLO_WORKERS and _work_under_way() >= len(workers)
            if are_busy and were_busy:
                workers.append(_start_worker())
            were_busy = are_busy and not were_busy
        _stop(workers)


def _start_worker() -> subprocess.Popen[bytes]:
    return subprocess.Popen([sys.executable, *_WORKER], stdin=subprocess.PIPE, start_new_session=True)


def _work_under_way() -> int:
    try:
        return sum(count() for count in background.UNDER_WAY)
    except Error:
        connections.close_all()
        return 0


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        raise CommandError(f"Cannot listen on {host}:{port} ({error}). Choose another with --port.") from error


def _adopt_address(host: str, port: int) -> None:
    """Without HRA_BASE_URL, links point at the address that is being served."""
    if settings.BASE_URL:
        return
    name = socket.gethostname() if host in _EVERY_ADDRESS else f"[{host}]" if ":" in host else host
    settings.BASE_URL = os.environ["HRA_BASE_URL"] = f"http://{name}:{port}"
    settings.ALLOWED_HOSTS.append("*" if host in _EVERY_ADDRESS else name)


def _stop(workers: list[subprocess.Popen[bytes]]) -> None:
    deadline = time.monotonic() + 8
    for worker in workers:
        worker.terminate()
    for worker in workers:
        try:
            worker.wait(deadline - time.monotonic())
        except subprocess.TimeoutExpired:
            worker.kill()
            worker.wait()
