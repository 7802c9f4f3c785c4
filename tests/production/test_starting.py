"""What each kind of process does with its settings, and with its log."""

import subprocess
import sys

import pytest

from tests.production.servers import ROOT, free_port
from tests.served import MANAGE, environment

BAD = {
    "HRA_BASE_URL": "hra.example.org",
    "DATABASE_URL": "postgres://hra:hunter2@127.0.0.1:port/hra",
    "CELERY_BROKER_URL": "reddis://:hunter2@127.0.0.1/0",
    "EMAIL_URL": "mail://me:hunter2@127.0.0.1",
    "HRA_TIME_ZONE": "Mars/Olympus",
    "HRA_CALCULATION_SECONDS": "30m",
}
MODULE = [sys.executable, "-m"]


def run(command, folder, **settings):
    return subprocess.run(command, env=environment(folder, **settings), cwd=ROOT, capture_output=True, text=True)


@pytest.mark.parametrize(
    "command",
    [
        [*MANAGE, "serve", "--port", "0"],
        [*MANAGE, "api_token", "ana"],
        [*MODULE, "gunicorn", "hra_site.wsgi", "--bind", f"127.0.0.1:{free_port()}"],
        [*MODULE, "celery", "-A", "hra_site", "worker"],
    ],
    ids=["serve", "command", "gunicorn", "celery"],
)
def test_every_bad_setting_is_named(tmp_path, command):
    done = run(command, tmp_path, **BAD)
    said = done.stdout + done.stderr
    assert done.returncode == 4 and all(f"  {name} " in said for name in BAD), said
    assert "Traceback" not in said and "hunter2" not in said, said


def test_calculate_minds_no_setting(tmp_path):
    sheet = tmp_path / "sheet.csv"
    sheet.write_text("task,title,gtt\n1,Close,E\n")
    done = run([*MANAGE, "calculate", sheet], sheet / "no-folder", **BAD)
    assert done.returncode == 0 and "Close" in done.stdout and "HRA_" not in done.stderr


def test_celerys_logs_hide_links(tmp_path):
    script = """
import logging
from hra_site.celery import app
app.log.setup()
for name in ("celery.worker", "celery.task.mail"):
    logging.getLogger(name).error("%s", "Failed", exc_info=ValueError("/q/1.key/2/ ?next=%2Fjoin%2Fkey%2F"))
"""
    log = run([sys.executable, "-c", script], tmp_path).stderr
    assert log.count("/q/…/2/") == 2 and "key" not in log
