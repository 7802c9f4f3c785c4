"""The steps of docs/running.md for backing up, restoring and moving to PostgreSQL."""

import subprocess

import pytest

from tests.production.crowd import Crowd, fetch
from tests.production.keys import ALL, Keys
from tests.production.servers import Postgres, postgres_program
from tests.production.stacks import Embedded, Production

pytestmark = pytest.mark.long


@pytest.fixture
def postgres(tmp_path):
    server = Postgres(tmp_path / "postgres.log")
    yield server
    server.remove()


def study_on(site):
    crowd = Crowd(site, size=2)
    crowd.check()
    crowd.api("POST", "revisions/", {"name": "A"})
    return crowd, crowd.api("GET", "exports/archive.json")["tables"]


def check_it_goes_on(crowd, tables, old, new):
    """With the old token and links; and new rows must not collide with copied ones."""
    new.token, crowd.site = old.token, new
    assert crowd.api("GET", "exports/archive.json")["tables"] == tables
    crowd.check_results()
    assert fetch(crowd.experts[0].link.replace(old.url, new.url))[0] == 200
    Crowd(new, size=1).check()


def test_backing_up_and_restoring_the_embedded_default(tmp_path):
    backup = tmp_path / "backup"
    with Embedded(tmp_path / "old") as old:
        crowd, tables = study_on(old)
        earlier, busy = Keys(old), Crowd(old)
        old.command("backup", backup)
        busy.leave()
        later = Keys(old)
        earlier.end(old)
        assert (earlier.working_on(old), later.working_on(old)) == (set(), ALL)
        with pytest.raises(AssertionError, match="not empty"):
            old.command("backup", backup)
    with Embedded(tmp_path / "new", HRA_DATA_DIR=str(backup)) as new:
        assert Keys(new).invitation["id"] == later.invitation["id"]  # the same ids, for other people
        assert (earlier.working_on(new), later.working_on(new)) == (ALL, set())
        check_it_goes_on(crowd, tables, old, new)


def test_backing_up_and_restoring_postgresql(tmp_path, postgres):
    with Production(tmp_path / "old", DATABASE_URL=postgres.url) as old:
        crowd, tables = study_on(old)
        dump = subprocess.check_output([postgres_program("pg_dump"), "--format=custom", postgres.url])
    restored = postgres.new_database("restored")
    subprocess.run([postgres_program("pg_restore"), "--single-transaction", "-d", restored], input=dump, check=True)
    with Production(tmp_path / "new", DATABASE_URL=restored, SECRET_KEY=old.env["SECRET_KEY"]) as new:
        check_it_goes_on(crowd, tables, old, new)


def test_moving_from_the_embedded_default_to_postgresql(tmp_path, postgres):
    with Embedded(tmp_path / "old") as old:
        crowd, tables = study_on(old)
        keys, used = Keys(old), Keys(old)
        used.end(old)
        deleted = old.api("POST", "projects/", {"name": "Deleted"})["id"]
        old.api("DELETE", f"projects/{deleted}/?confirm=true")
    folder = tmp_path / "old" / "data"
    settings = {"DATABASE_URL": postgres.url, "SECRET_KEY": (folder / "secret").read_text()}
    assert "Copied" in old.command("copy_embedded", folder, **settings)
    with pytest.raises(AssertionError, match="already has accounts"):
        old.command("copy_embedded", folder, **settings)
    with Production(tmp_path / "new", **settings) as new:
        check_it_goes_on(crowd, tables, old, new)
        assert Keys(new).invitation["id"] == used.invitation["id"]
        assert (keys.working_on(new), used.working_on(new)) == (ALL - {"session"}, set())
        assert new.api("POST", f"projects/{deleted}/restore/")["name"] == "Deleted"


def test_the_welcome_link_goes_with_its_data_and_opens_no_other_site(tmp_path, postgres):
    secret = {"SECRET_KEY": "one secret for all three sites"}
    with Embedded(tmp_path / "old", **secret) as old:
        old.command("backup", tmp_path / "backup")
        path = "/welcome/" + old.command("prepare").strip().partition("/welcome/")[2]
    moved = {"DATABASE_URL": postgres.url}
    old.command("copy_embedded", tmp_path / "backup", **moved)
    ask = f"from django.test import Client; print(Client(SERVER_NAME='localhost').get({path!r}).status_code)"
    sites = [{"HRA_DATA_DIR": str(tmp_path / "backup")}, moved, {"HRA_DATA_DIR": str(tmp_path / "other")}]
    old.command("prepare", **sites[2])
    assert [old.command("shell", "--no-imports", "-c", ask, **each).strip() for each in sites] == ["200", "200", "410"]
