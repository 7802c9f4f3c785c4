import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from elicitation.runs import scheduling
from elicitation.runs.models import Schedule
from tests.served import serving, wait_for

ROOT = Path(__file__).parent.parent.parent
ENDLESS = {"DJANGO_SETTINGS_MODULE": "tests.runs.endless_settings", "PYTHONPATH": str(ROOT)}


@contextmanager
def solo(folder):
    with serving(folder, **ENDLESS) as site:
        yield site


@contextmanager
def prefork(folder):
    """`serve` gives the pages, and its own worker is kept idle by a module that stands in for it."""
    (folder / "sitecustomize.py").write_text(
        "import os, sys\nif 'hra_site.worker' in sys.orig_argv:\n    os.read(0, 1)\n    os._exit(0)\n"
    )
    with serving(folder, PYTHONPATH=f"{folder}:{ROOT}") as site:
        command = [sys.executable, "-m", "celery", "-A", "hra_site", "worker", "--pool=prefork", "--concurrency=1"]
        worker = subprocess.Popen(command, env=site.env | ENDLESS | {"C_FORCE_ROOT": "1"})
        try:
            yield site
        finally:
            worker.terminate()
            worker.wait(60)


@pytest.mark.production
@pytest.mark.parametrize("pool", [solo, prefork])
def test_an_endless_calculation_fails_with_its_cause_and_frees_the_worker(pool, tmp_path):
    with pool(tmp_path) as site:
        site.token = site.command("api_token", "analyst", "--create-user").strip()

        def start(name):
            project = site.api("POST", "projects/", {"name": name})["id"]
            site.api("POST", f"projects/{project}/worksheet/", file=b"task,gtt\n1,E")
            return project

        at = f"projects/{start('Endless')}/results/"
        wait_for(lambda: site.api("GET", at)["status"] == "failed", "the time limit")
        assert site.results(start("Next in line"))["tasks"][0]["heart"]["hep"] == 0.02
        endless = site.api("GET", at)
        assert endless["status"] == "failed" and "time limit of 0.2 s" in endless["error"]


def test_a_worker_ends_even_while_compiled_code_holds_every_thread():
    script = """
import ctypes, uuid, django
django.setup()
from django.conf import settings
from elicitation.projects.work import claims
from elicitation.runs import scheduling
settings.CALCULATION_SECONDS, claims.GRACE_SECONDS = 1, 0.2
with scheduling.holding(uuid.uuid4(), in_worker=True):
    ctypes.PyDLL(None).sleep(600)  # PyDLL keeps the interpreter's lock
"""
    env = os.environ | {"DJANGO_SETTINGS_MODULE": "hra_site.settings", "_HRA_STATELESS": "1"}
    ended = subprocess.run([sys.executable, "-c", script], env=env, capture_output=True, text=True, timeout=120)
    assert ended.returncode == 1 and "Timeout (" in ended.stderr


@pytest.mark.parametrize("changed_meanwhile", [False, True])
def test_only_a_change_earns_another_try(api, project, monkeypatch, changed_meanwhile):
    monkeypatch.setattr(scheduling.connection, "close", lambda: None)
    api.upload("task,gtt\n1,E")
    token = scheduling.claim(project.pk)
    if changed_meanwhile:
        api.upload("task,gtt\n1,D")
    scheduling._give_up(token, 1800)
    assert Schedule.objects.get().claim is None and scheduling.claimable().exists() == changed_meanwhile
