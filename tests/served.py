"""A real `hra serve`, with its worker, on a spare port and a database of its own."""

import json
import os
import re
import subprocess
import sys
import time
import urllib.error
import urllib.request
import uuid
from contextlib import closing, contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import psycopg2

MANAGE = [sys.executable, str(Path(__file__).parent.parent / "manage.py")]


def wait_for(look, what, seconds=180):
    deadline = time.monotonic() + seconds
    while not (found := look()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}"
        time.sleep(0.1)
    return found


def environment(folder, **extra):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("DJANGO_")}
    return inherited | {"HRA_DATA_DIR": str(folder), "HRA_QUEUE": f"hra-{uuid.uuid4().hex}", **extra}


@contextmanager
def own_database():
    """The settings for a new database on the PostgreSQL server under test, if there is one."""
    if not (url := os.environ.get("DATABASE_URL")):
        yield {}
        return
    name = f"hra_{uuid.uuid4().hex}"
    with closing(psycopg2.connect(url)) as connection:
        connection.autocommit = True
        connection.cursor().execute(f"CREATE DATABASE {name}")
        try:
            yield {"DATABASE_URL": urlsplit(url)._replace(path=f"/{name}").geturl()}
        finally:
            connection.cursor().execute(f"DROP DATABASE {name} WITH (FORCE)")


class Client:
    """The REST API over real HTTP."""

    url = token = None

    def api(self, method, path, data=None, file=None):
        body, content_type = None if data is None else json.dumps(data).encode(), "application/json"
        if file is not None:
            head = b'--cut\r\nContent-Disposition: form-data; name="file"; filename="upload"\r\n\r\n'
            body, content_type = head + file + b"\r\n--cut--\r\n", "multipart/form-data; boundary=cut"
        headers = {"Authorization": f"Token {self.token}", "Content-Type": content_type}
        request = urllib.request.Request(f"{self.url}/api/v1/{path}", body, headers, method=method)
        try:
            with urllib.request.urlopen(request, timeout=180) as response:
                return json.loads(response.read() or "null")
        except urllib.error.HTTPError as error:
            raise AssertionError(f"{method} {path}: {error.code} {error.read()[:2000]}") from None

    def results(self, project_id):
        def settled():
            results = self.api("GET", f"projects/{project_id}/results/")
            return results["status"] != "pending" and results

        results = wait_for(settled, "the worker")
        assert results["status"] == "current", results["error"]
        return results


class Site(Client):
    def __init__(self, folder, *flags, **settings):
        self.env, self.log = environment(folder / "data", **settings), folder / "serve.log"
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                [*MANAGE, "serve", "--port", "0", *flags], env=self.env, stdout=log, stderr=log
            )

        def address():
            assert self.process.poll() is None, self.log.read_text()
            return re.search(r"running at (\S+)/", self.log.read_text())

        self.url = wait_for(address, "the server")[1]

    @property
    def first_account_link(self):
        return re.search(r"first account: (\S+)", self.log.read_text())[1]

    def command(self, *arguments):
        return subprocess.run([*MANAGE, *arguments], env=self.env, capture_output=True, text=True, check=True).stdout

    def stop(self):
        self.process.terminate()
        return self.process.wait(120)


@contextmanager
def serving(folder, *flags, **settings):
    with own_database() as database:
        site = Site(folder, *flags, **database, **settings)
        try:
            yield site
        finally:
            site.stop()
