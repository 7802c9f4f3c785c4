"""Real processes on spare loopback ports, which a test may kill, freeze and start again."""

import atexit
import contextlib
import os
import pwd
import random
import shutil
import signal
import socket
import subprocess
import tempfile
from pathlib import Path

import psycopg2

from tests.served import wait_for

ROOT = Path(__file__).parent.parent.parent


def free_port():
    """Below those that the system hands out, and held for this process, so none is taken while its server is down."""
    while True:
        port = random.SystemRandom().randrange(20_000, 32_000)
        with contextlib.suppress(OSError), socket.create_server(("127.0.0.1", port)), contextlib.ExitStack() as undo:
            # Only one process can hold this name.
            undo.enter_context(socket.socket(socket.AF_UNIX)).bind(f"\0hra-tests-port-{port}")
            atexit.register(undo.pop_all().close)
            return port


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def postgres_program(name):
    found = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    return str(found[-1]) if found else name


class Server:
    def __init__(self, command, log, is_ready, **options):
        self.command, self.log, self.is_ready, self.options = command, log, is_ready, {"cwd": ROOT} | options
        self.start()

    def start(self):
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                self.command, stdout=log, stderr=log, start_new_session=True, **self.options
            )

        def is_ready():
            assert self.process.poll() is None, self.log.read_text()
            return self.is_ready()

        wait_for(is_ready, self.command, 180)

    def signal_all(self, number):
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self.process.pid, number)

    def kill(self):
        if self.process.returncode is None:
            self.signal_all(signal.SIGKILL)
            self.process.wait()

    def process_ids(self):
        """Its own and its descendants'."""
        found = [self.process.pid]
        for pid in found:
            for children in Path(f"/proc/{pid}/task").glob("*/children"):
                with contextlib.suppress(OSError):
                    found += map(int, children.read_text().split())
        return found


class Postgres(Server):
    def __init__(self, log, password=None):
        self.password = password
        self.port, self.folder = free_port(), tempfile.mkdtemp(prefix="hra-postgres-", dir="/tmp")
        self.url = f"postgres://hra@127.0.0.1:{self.port}/postgres"
        options = {"cwd": self.folder}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            options["user"] = pwd.getpwnam("postgres").pw_uid
            os.chown(self.folder, options["user"], -1)
        create = [postgres_program("initdb"), "-D", "db", "-U", "hra", "-E", "UTF8", "--no-locale", "-N"]
        if password:
            Path(self.folder, "password").write_text(password, encoding="utf-8")
            create += ["-A", "scram-sha-256", "--pwfile", "password"]
        subprocess.run(create, check=True, capture_output=True, **options)
        command = [postgres_program("postgres"), "-D", "db", "-h", "127.0.0.1", "-p", str(self.port), "-k", self.folder]
        super().__init__(command, log, self.answers, **options)

    def answers(self):
        with contextlib.suppress(psycopg2.OperationalError):
            psycopg2.connect(self.url, password=self.password).close()
            return True

    def kill(self):
        """An immediate shutdown, after which it must recover as from a crash."""
        if self.process.returncode is None:
            self.process.send_signal(signal.SIGQUIT)
            self.process.wait()

    def new_database(self, name):
        with contextlib.closing(psycopg2.connect(self.url)) as connection:
            connection.autocommit = True
            connection.cursor().execute(f"CREATE DATABASE {name}")
        return self.url.removesuffix("postgres") + name

    def remove(self):
        self.kill()
        shutil.rmtree(self.folder)
