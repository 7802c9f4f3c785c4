import json
import os
import re
import signal
import subprocess
import urllib.request
from http.client import HTTPConnection
from pathlib import Path

import pytest
import yaml

from hra_site.settings import env
from tests.production.crowd import Crowd
from tests.production.servers import ROOT, Postgres, is_listening
from tests.production.stacks import SERVICES, Embedded, Production
from tests.served import MANAGE, environment, wait_for

REQUIRED = {"SECRET_KEY": "k", "POSTGRES_PASSWORD": "p", "HRA_BASE_URL": "https://hra.example.org"}


def compose(folder, settings):
    """From an empty folder, so that no .env file fills a gap."""
    command = ["docker-compose", "--file", ROOT / "docker-compose.yml", "--project-directory", folder, "config"]
    return subprocess.run(
        command, cwd=folder, env={"PATH": os.environ["PATH"]} | settings, capture_output=True, text=True
    )


def test_the_compose_file_is_valid_and_checks_every_service(tmp_path):
    checked = compose(tmp_path, REQUIRED)
    assert checked.returncode == 0, checked.stderr
    services = yaml.safe_load(checked.stdout)["services"]
    assert {name for name, service in services.items() if "healthcheck" in service} == set(SERVICES)


@pytest.mark.parametrize("left_out", REQUIRED)
def test_the_compose_file_has_no_default_secret(tmp_path, left_out):
    refused = compose(tmp_path, REQUIRED | {left_out: ""})
    assert refused.returncode != 0 and left_out in refused.stderr


def test_the_compose_file_and_the_manual_have_every_setting(tmp_path):
    fixed = {"DATABASE_URL", "CELERY_BROKER_URL", "HRA_DATA_DIR", "HRA_HEARTBEAT_FILE", "HRA_LOCALE_DIR"}
    given = {name: f"my {name}" for name in env.names - fixed}
    checked = compose(tmp_path, REQUIRED | given | {"HRA_LOCALE_DIR": "/srv/words"})
    for service in map(yaml.safe_load(checked.stdout)["services"].get, ("web", "worker")):
        assert service["environment"].keys() == env.names | {"PGPASSWORD"}
        assert given.items() <= service["environment"].items()
        assert service["volumes"] == [f"/srv/words:{service['environment']['HRA_LOCALE_DIR']}:ro"]
    rows = re.findall(r"^\| (`[A-Z_`, ]+) \|", (ROOT / "docs/running.md").read_text(), re.MULTILINE)
    assert set(re.findall(r"\w+", " ".join(rows))) == env.names


def test_any_password_opens_the_database(tmp_path):
    password = "p/a?s#s@w:o%41rd% '\"é"
    services = yaml.safe_load(compose(tmp_path, REQUIRED | {"POSTGRES_PASSWORD": password}).stdout)["services"]
    postgres = Postgres(tmp_path / "postgres.log", services["postgres"]["environment"]["POSTGRES_PASSWORD"])
    host = f"127.0.0.1:{postgres.port}"

    def prepare(**settings):
        return subprocess.run(
            [*MANAGE, "prepare"], env=environment(tmp_path, **settings), capture_output=True, text=True
        )

    try:
        composed = services["web"]["environment"] | {"HRA_DATA_DIR": str(tmp_path), "HRA_LOCALE_DIR": ""}
        composed["DATABASE_URL"] = composed["DATABASE_URL"].replace("@postgres/hra", f"@{host}/postgres")
        assert prepare(**composed).returncode == 0
        assert prepare(DATABASE_URL=f"postgres://hra:{password}@{host}/postgres").returncode == 0
        refused = prepare(DATABASE_URL=f"postgres://hra:hunter2@{host}/postgres").stderr
        assert "check DATABASE_URL" in refused and "Traceback" not in refused and "hunter2" not in refused
    finally:
        postgres.remove()


def test_the_image_does_not_run_as_root():
    assert re.findall(r"^USER (\w+)", (ROOT / "Dockerfile").read_text(), re.MULTILINE)[-1] == "hra"


def test_behind_a_tls_proxy(tmp_path):
    with Production(tmp_path, HRA_BASE_URL="https://hra.example.org") as site:
        assert "no issues" in site.command("check", "--deploy", "--fail-level", "WARNING")
        assert "Create the first account: https://hra.example.org/welcome/" in site.logs()

        def get(path, **headers):
            connection = HTTPConnection("127.0.0.1", site.port)
            connection.request("GET", path, headers={"Host": "hra.example.org"} | headers)
            return connection.getresponse()

        assert get("/sign-in/").headers["Location"] == "https://hra.example.org/sign-in/"
        page = get("/sign-in/", **{"X-Forwarded-Proto": "https"})
        assert page.status == 200 and "Secure" in page.headers["Set-Cookie"]
        assert "max-age=31536000" in page.headers["Strict-Transport-Security"]
        assert get("/static/site.css", **{"X-Forwarded-Proto": "https"}).status == 200

        assert site.is_healthy("web") and site.is_healthy("worker")
        site.workers[0].kill()
        os.utime(site.env["HRA_HEARTBEAT_FILE"], (0, 0))
        site.postgres.kill()
        assert not site.is_healthy("web") and not site.is_healthy("worker")


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT, signal.SIGKILL])
def test_serve_takes_its_workers_with_it(tmp_path, number):
    def is_running(pid):
        stat = Path(f"/proc/{pid}/stat")
        return stat.exists() and stat.read_text().split()[2] != "Z"

    with Embedded(tmp_path) as site:
        Crowd(site, size=1).check()
        assert json.load(urllib.request.urlopen(f"{site.url}/healthz"))["status"] == "ok"
        _, first, *others = site.web.process_ids()
        assert os.readlink(f"/proc/{first}/fd/0") == os.devnull  # on Windows, waiting on it would hang NumPy
        site.web.process.send_signal(number)
        assert site.web.process.wait(120) == (-number if number == signal.SIGKILL else 0)
        wait_for(lambda: not any(map(is_running, (first, *others))), "the workers to end")
        assert not is_listening(site.port)
