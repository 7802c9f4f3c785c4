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
from django.urls import reverse

from elicitation.projects import background
from elicitation.projects.work import gate
from elicitation.questionnaires import network, reach
from hra_site import phones
from hra_site.celery import SOLO_WORKERS

_EVERY_ADDRESS = ("0.0.0.0", "::")
_WORKER = ["-m", "hra_site.worker"]
# A phone keeps up to six open, so waitress's own 100 would shut out part of a room. Windows can watch 512.
_CONNECTIONS = 400


class Command(BaseCommand):
    help = "Migrates the database, then runs the web server and Celery workers until stopped."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", help="the address to listen on: 127.0.0.1, or with --phones all of them")
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--demo", action="store_true", help="give the first account the example studies")
        parser.add_argument(
            "--phones", action="store_true", help="let other devices on the network open the experts' pages only"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        for_phones, host = options["phones"], options["host"]
        if host is None:
            host = "0.0.0.0" if for_phones else "127.0.0.1"
        listener = _listen(host, options["port"])
        served = reach.served = reach.Served(host or "0.0.0.0", listener.getsockname()[1], settings.BASE_URL)
        if for_phones and served.is_closed:
            listener.close()
            raise CommandError(f"Phones cannot reach {host}. Leave out --host.")
        _adopt_address(served, for_phones)
        own_address = settings.BASE_URL
        call_command("prepare", demo=options["demo"], stdout=self.stdout)
        connections.close_all()

        stopping = threading.Event()
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: stopping.set())
        application = get_internal_wsgi_application()
        _allow_open_files(2 * _CONNECTIONS + 200)
        server = waitress.create_server(
            phones.experts_pages_only(application) if for_phones else application,
            sockets=[listener],
            threads=gate.THREADS,
            connection_limit=_CONNECTIONS,
            max_request_body_size=128 * 2**20,
            clear_untrusted_proxy_headers=False,  # the settings say which to believe, as they do under gunicorn
        )
        if for_phones and not served.configured:
            self.point_links_at_network(served)
            threading.Thread(target=self.follow_network, args=[served, stopping], daemon=True).start()
        threading.Thread(target=server.run, daemon=True).start()
        self.stdout.write(f"HRA Panel is running at {own_address}/ (Ctrl-C stops it)")
        self.stdout.write(f"Its data is in {settings.DATA_DIR}")
        self.stdout.flush()
        self.keep_workers_running(stopping)
        server.task_dispatcher.shutdown(cancel_pending=False)

    def point_links_at_network(self, served: reach.Served) -> None:
        if (addresses := served.addresses) and settings.BASE_URL not in addresses:
            _set_address(next(iter(addresses)))
            self.stdout.write(f"Phones on this network can try {settings.BASE_URL}{reverse('phone-trial')}")
            self.stdout.flush()

    def follow_network(self, served: reach.Served, stopping: threading.Event) -> None:
        """A laptop is often started in one place and carried to another."""
        while not stopping.wait(3):
            self.point_links_at_network(served)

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


def _adopt_address(served: reach.Served, for_phones: bool) -> None:
    """Without HRA_BASE_URL, links point at the address that is being served."""
    host, is_everywhere = served.host, served.host in _EVERY_ADDRESS
    if for_phones or (is_everywhere and not served.configured):
        settings.ALLOWED_HOSTS.append("*")
    if served.configured:
        return
    if is_everywhere:
        # With --phones, the first account's password is typed where it crosses no network.
        host = ("::1" if ":" in host else "127.0.0.1") if for_phones else socket.gethostname()
    _set_address(network.url_of(host, served.port))
    settings.ALLOWED_HOSTS.append(f"[{host}]" if ":" in host else host)


def _set_address(address: str) -> None:
    settings.BASE_URL = os.environ["HRA_BASE_URL"] = address


def _allow_open_files(count: int) -> None:
    """macOS starts a process with 256."""
    if sys.platform != "win32":
        import resource  # noqa: PLC0415  (Windows has none)

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < count:
            resource.setrlimit(resource.RLIMIT_NOFILE, (count if hard < 0 else min(count, hard), hard))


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
