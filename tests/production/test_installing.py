"""Installs the committed code outside the checkout, as a user would, and runs it."""

import re
import subprocess
import sys
import urllib.request
import zipfile

import pytest

from tests.production.crowd import fetch
from tests.production.servers import ROOT, Server, free_port, is_listening
from tests.served import Client, environment

pytestmark = pytest.mark.long
PACKAGES = ("calculations", "elicitation", "hra_site")
SITE_WIDE = ("templates", "static")  # at the top level of a checkout, and inside hra_site once installed


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    run("git", "clone", "--quiet", ROOT, folder / "clone")
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, folder / "clone")
    run(sys.executable, "-m", "venv", folder / "venv")
    return folder


def test_the_wheel_holds_every_file_of_the_packages(folder):
    committed = run("git", "ls-files", *PACKAGES, cwd=folder / "clone").splitlines()
    for name in SITE_WIDE:
        files = run("git", "ls-files", "--error-unmatch", name, cwd=folder / "clone").splitlines()
        committed += [f"hra_site/{path}" for path in files]
    assert set(committed) - set(zipfile.ZipFile(next(folder.glob("*.whl"))).namelist()) == set()


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_serve_demo(folder, source):
    pip, hra, port = folder / "venv/bin/pip", folder / "venv/bin/hra", free_port()
    run(pip, "uninstall", "--yes", "hra-panel")
    run(pip, "install", next(folder.glob("*.whl")) if source == "wheel" else f"git+file://{folder}/clone")
    plain = environment(folder / f"{source}-data", DATABASE_URL="", CELERY_BROKER_URL="", PYTHONPATH="")
    site, log, options = Client(), folder / f"{source}.log", {"env": plain, "cwd": folder}
    site.url = f"http://127.0.0.1:{port}"
    site.token = run(hra, "api_token", "analyst", "--create-user", **options).strip()
    server = Server([hra, "serve", "--demo", "--port", str(port)], log, lambda: is_listening(port), **options)
    try:
        page = urllib.request.urlopen(f"{site.url}/sign-in/", timeout=180).read().decode()
        assert {fetch(site.url + path)[0] for path in re.findall(r'"(/static/[^"]+)"', page)} == {200}
        assert '<main id="main"' in page and "/site.css" in page  # from templates/base.html
        for file in (folder / "clone/static").iterdir():
            assert fetch(f"{site.url}/static/{file.name}") == (200, file.read_text(encoding="utf-8"))
        examples = site.api("GET", "projects/")["results"]
        assert len(examples) >= 4
        asked = urllib.request.Request(f"{site.url}/hello/", None, {"Accept-Language": "fa"})
        assert re.search('class="skip" href="#main">[\u0600-\u06ff]', urllib.request.urlopen(asked).read().decode())
        for example in examples:
            site.results(example["id"])
            report = f"{site.url}/api/v1/projects/{example['id']}/exports/report.docx"
            reply = urllib.request.urlopen(
                urllib.request.Request(report, None, {"Authorization": f"Token {site.token}"})
            )
            assert reply.read(2) == b"PK"
    finally:
        server.process.terminate()
        server.process.wait(120)
    assert "Traceback" not in log.read_text()
