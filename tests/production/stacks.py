"""The two ways to run the site: docker-compose.yml's own commands as local processes, and `hra serve`."""

import os
import secrets
import shlex
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import yaml

from tests.production.servers import ROOT, Postgres, Server, free_port, is_listening
from tests.served import Client, environment


def services_in(root):
    return yaml.safe_load((root / "docker-compose.yml").read_text())["services"]


SERVICES = services_in(ROOT)


class Stack(Client, ExitStack):
    def __init__(self, folder, root=ROOT, **settings):
        """`root` holds the code to run, which may be another release's."""
        super().__init__()
        self.root, self.services, self.manage = root, services_in(root), [sys.executable, str(root / "manage.py")]
        self.folder, self.port = folder, free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        folder.mkdir(exist_ok=True)
        own = {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}", "PYTHONPATH": str(root)}
        unset = dict.fromkeys(("DATABASE_URL", "CELERY_BROKER_URL"), "")
        self.env = environment(folder / "data") | own | unset | {"HRA_BASE_URL": self.url} | settings

    def __enter__(self):
        try:
            self.start()
            self.token = self.command("api_token", "analyst", "--create-user").strip()
        except BaseException:
            self.close()
            raise
        return self

    def run(self, name, command, is_ready):
        server = Server(command, self.folder / f"{name}.log", is_ready, env=self.env, cwd=self.root)
        self.callback(server.kill)
        return server

    def command(self, *arguments, **settings):
        done = subprocess.run(
            [*self.manage, *map(str, arguments)], env=self.env | settings, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    def logs(self):
        return "\n".join(log.read_text() for log in self.folder.glob("*.log"))


class Embedded(Stack):
    def start(self):
        log = self.folder / "serve.log"
        self.web = self.run(
            "serve",
            [*self.manage, "serve", "--port", str(self.port)],
            lambda: is_listening(self.port) and "running at" in log.read_text(),
        )


class Production(Stack):
    worker_flags = ()

    def start(self):
        if not self.env["DATABASE_URL"]:
            self.postgres = Postgres(self.folder / "postgres.log")
            self.callback(self.postgres.remove)
            self.env["DATABASE_URL"] = self.postgres.url
        port = free_port()
        self.env.setdefault("SECRET_KEY", secrets.token_hex(32))
        self.env |= {"CELERY_BROKER_URL": f"redis://127.0.0.1:{port}/0", "C_FORCE_ROOT": "1"}
        redis = [*self.words("redis"), "--bind", "127.0.0.1", "--port", str(port)]
        self.redis = self.run("redis", redis, lambda: is_listening(port))
        self.web = self.run("web", self.words("web"), lambda: is_listening(self.port) and self.is_healthy("web"))
        self.workers = []
        self.add_worker()

    def add_worker(self):
        name = f"worker{len(self.workers)}"
        heartbeat = self.folder / f"{name}.heartbeat"
        self.env = self.env | {"HRA_HEARTBEAT_FILE": str(heartbeat)}
        command = [*self.words("worker"), "--hostname", name, *self.worker_flags]
        self.workers.append(self.run(name, command, heartbeat.exists))

    def words(self, service):
        command = self.services[service]["command"]
        return [self.local(word) for word in (shlex.split(command) if isinstance(command, str) else command)]

    def is_healthy(self, service):
        form, *words = map(self.local, self.services[service]["healthcheck"]["test"])
        command = ["sh", "-c", *words] if form == "CMD-SHELL" else words
        return subprocess.run(command, env=self.env, capture_output=True).returncode == 0

    def local(self, word):
        return word.replace("0.0.0.0", "127.0.0.1").replace(":8000", f":{self.port}").replace("$$", "$")
