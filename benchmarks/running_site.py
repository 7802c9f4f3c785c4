"""What the benchmarks of a running site share. All traffic stays on loopback."""

import shutil
import statistics
import tempfile
import time
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from tests.production.servers import ROOT, postgres_program
from tests.production.stacks import Embedded, Production, Stack
from tests.served import Client

STACKS = {"embedded": Embedded, "production": Production}
_LONGEST_WAIT = 600

_SIGN_IN = """
from django.test import Client
from elicitation.projects.models import User
client = Client()
client.force_login(User.objects.get(username="{}"))
print(client.cookies["sessionid"].value)
"""


class Account(Client):
    """Someone with a token, who is also signed in."""

    def __init__(self, site: Stack, name: str, *token_flags: str) -> None:
        self.url, self.token = site.url, site.command("api_token", name, "--create-user", *token_flags).strip()
        self._session = site.command("shell", "--no-imports", "-c", _SIGN_IN.format(name)).strip()

    def open(self, path: str, json: bytes | None = None, **headers: str) -> Any:
        """Follows redirects. With `json`, it is a POST."""
        headers |= {"Authorization": f"Token {self.token}", "Cookie": f"sessionid={self._session}"}
        headers |= {"Accept-Encoding": "gzip", "Content-Type": "application/json"}
        return urllib.request.urlopen(urllib.request.Request(self.url + path, json, headers), timeout=_LONGEST_WAIT)

    def get(self, path: str, json: bytes | None = None) -> bytes:
        with self.open(path, json) as response:
            if response.url != self.url + path:
                raise SystemExit(f"{path} led to {response.url}")
            return response.read()

    def new_study(self, worksheet: bytes) -> int:
        project = self.api("POST", "projects/", {"name": "Simulated"})["id"]
        self.api("POST", f"projects/{project}/worksheet/", file=worksheet)
        return project

    def latest_run(self, project: int) -> int | None:
        return next((run["id"] for run in self.api("GET", f"projects/{project}/runs/")["results"]), None)

    def wait_for_run(self, project: int, after: int | None = None) -> None:
        """Polls the list of runs, which is cheap in every release."""
        deadline = time.monotonic() + _LONGEST_WAIT
        while self.latest_run(project) == after:
            if time.monotonic() > deadline:
                raise SystemExit(f"Project {project} got no run.")
            time.sleep(0.05)

    def change_one_task(self, project: int, task: int, gtt: str) -> float:
        """The seconds from sending the change until its run is stored."""
        before, start = self.latest_run(project), time.perf_counter()
        self.api("PUT", f"projects/{project}/tasks/{task}/judgement/", {"gtt": gtt, "reason": "Simulated"})
        self.wait_for_run(project, after=before)
        return time.perf_counter() - start


@contextmanager
def running(kind: type[Stack] = Production, root: Path = ROOT) -> Iterator[Any]:
    if issubclass(kind, Production) and not all(map(shutil.which, ("redis-server", postgres_program("initdb")))):
        print("  not run: it needs PostgreSQL and Redis to be installed")
        raise SystemExit
    with (
        tempfile.TemporaryDirectory() as folder,
        kind(Path(folder), root, DJANGO_SETTINGS_MODULE="benchmarks.settings") as site,
    ):
        site.analyst = Account(site, "analyst")
        yield site


def seconds(work: Callable[..., Any], *arguments: Any) -> float:
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def p95(times: list[float]) -> float:
    return statistics.quantiles(times, n=20, method="inclusive")[-1]


def verdict(is_met: bool) -> str:
    return "met" if is_met else "MISSED"
