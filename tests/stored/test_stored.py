"""What a released version stored opens, whole, in this one."""

import gzip
import io
import json
import re
import urllib.request
from pathlib import Path

import pytest
from django.core.management import call_command

from elicitation import VERSION
from elicitation.projects.models import Project
from tests.served import Site
from tests.stored.make import SECRET_KEY
from tests.support import rows_in

pytestmark = pytest.mark.parametrize("folder", sorted(Path(__file__).parent.glob("format-*")), ids=lambda f: f.name)
# By hand: type E with EPCs 2 and 15, at APOAs of 0.1 and 0.5, and at weights of 3/4 and 1/4.
HEPS = pytest.approx([0.02 * 2 * 2, 0.02 * 8.5 * 1.5])


def stored(folder, name):
    return gzip.decompress((folder / f"{name}.gz").read_bytes())


def heps(results):
    return [results["tasks"][0][method]["hep"] for method in ("heart", "heart_bwm")]


def figures_in(results):
    """The main ones of every method, wherever they stand."""
    return sorted(map(float, re.findall(r'"(?:hep|cfp|weight|reliability)": ([\d.e-]+)', json.dumps(results))))


def holds(now, then, ignoring=()):
    """Whether `now` has all that `then` had. It may have gained keys."""
    if isinstance(then, dict):
        return all(key in ignoring or holds(now[key], value, ignoring) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(holds(*pair, ignoring) for pair in zip(now, then, strict=True))
    return now == (pytest.approx(then) if isinstance(then, float) else then)


@pytest.mark.production
def test_the_database(folder, tmp_path):
    kept = json.loads(stored(folder, "studies.json"))
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "hra.sqlite3").write_bytes(stored(folder, "hra.sqlite3"))
    site = Site(tmp_path, SECRET_KEY=SECRET_KEY, DATABASE_URL="", CELERY_BROKER_URL="")
    try:
        site.token = site.command("api_token", "analyst").strip()
        for study in kept["studies"]:
            archive = site.api("GET", f"projects/{study['id']}/exports/archive.json")
            assert holds(archive["tables"], study["archive"]["tables"])
            results = site.results(study["id"])
            assert holds(results, study["results"], ignoring=["run"]) and results["run"]["program_version"] == VERSION
        assert urllib.request.urlopen(site.url + kept["link"]).status == 200
        site.api("PATCH", "projects/1/tasks/1/", {"title": "Changed, so that it is calculated anew"})
        assert heps(site.results(1)) == HEPS
    finally:
        site.stop()


def test_the_archives(folder, api):
    for study in json.loads(stored(folder, "studies.json"))["studies"]:
        api.project = Project.objects.get(pk=api.upload(json.dumps(study["archive"]), "/projects/import/")["id"])
        results, tables = api.results(), api.get("exports/archive.json")["tables"]
        assert all(len(tables[name]) >= len(rows) for name, rows in study["archive"]["tables"].items())
        assert figures_in(results) == pytest.approx(figures_in(study["results"]))
        for revision in api.get("revisions/")["results"]:
            for name in ("report.docx", "results.xlsx"):
                assert api.get(f"revisions/{revision['id']}/exports/{name}")[:2] == b"PK"
            api.get(f"revisions/{revision['id']}/comparison/")


def test_the_worksheet(folder, api):
    api.upload(stored(folder, "worksheet.csv"))
    assert heps(api.results()) == HEPS


def test_revisions_keep_their_figures_and_can_be_verified(folder, api):
    for study in json.loads(stored(folder, "studies.json"))["studies"]:
        api.project = Project.objects.get(pk=api.upload(json.dumps(study["archive"]), "/projects/import/")["id"])
        at, then = f"revisions/{api.get('revisions/')['results'][0]['id']}/exports/", study["results"]
        if then["tasks"]:
            heps = [row["heart_hep"] and float(row["heart_hep"]) for row in rows_in(api.get(f"{at}results.csv"))]
            assert heps == [task["heart"]["hep"] for task in then["tasks"]] + [""] * len(then.get("screened_out", []))
        if then.get("scenarios"):
            rows = rows_in(api.get(f"{at}scenarios.csv"))
            methods = [by for each in then["scenarios"] for by in each["methods"]]
            assert [float(row["probability"]) for row in rows] == [by["probability"] for by in methods]
            assert all(("Version 0.1" in row["flags"]) == (folder.name == "format-1") for row in rows)
    call_command("verify_run", stdout=io.StringIO())
