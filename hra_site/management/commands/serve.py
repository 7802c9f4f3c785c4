import os
import signal
import socket
import subprocess
import sys
import threading
from typing import Any

import waitress
from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser, call_command
from django.core.servers.basehttp import get_internal_wsgi_application
from django.db import connections

_EVERY_ADDRESS = ("0.0.0.0", "::", "")
_WORKER = ["-m", "hra_site.worker"]


class Command(BaseCommand):
    help = "Migrates the database, then runs the web server and a Celery worker until stopped."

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
            threads=8,
            max_request_body_size=128 * 2**20,
            clear_untrusted_proxy_headers=False,  # the settings say which to believe, as they do under gunicorn
        )
        threading.Thread(target=server.run, daemon=True).start()
        self.stdout.write(f"HRA Panel is running at {settings.BASE_URL}/ (Ctrl-C stops it)")
        self.stdout.write(f"Its data is in {settings.DATA_DIR}")
        self.stdout.flush()
        self.keep_worker_running(stopping)
        server.task_dispatcher.shutdown(cancel_pending=False)

    def keep_worker_running(self, stopping: threading.Event) -> None:
        while not stopping.is_set():
            worker = subprocess.Popen([sys.executable, *_WORKER], stdin=subprocess.PIPE, start_new_session=True)
            while worker.poll() is None and not stopping.wait(0.5):
                pass
            if stopping.is_set():
                _stop(worker)
            else:
                self.stderr.write(f"The worker ended with status {worker.returncode}; starting another.")
                stopping.wait(2)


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


def _stop(worker: subprocess.Popen[bytes]) -> None:
    worker.terminate()
    try:
        worker.wait(8)
    except subprocess.TimeoutExpired:
        worker.kill()
        worker.wait()
