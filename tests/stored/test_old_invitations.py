"""Release 1's invitation links sign only an id."""

import gzip
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
import requests
from django.core import signing

from tests.served import Site
from tests.stored.make import SECRET_KEY

INVITE = """insert into projects_invitation (id, email, role, created_at, project_id)
    values (?, 'new@example.org', 'analyst', datetime('now'), 1)"""
LOG = """insert into projects_activity (username, action, subject, subject_key, at, project_id)
    values (?, 'invited the analyst', '', 'projects.invitation:' || ?, datetime('now'), 1)"""


@pytest.mark.production
def test_a_pending_one_opens_only_the_invitation_that_it_was_made_for(tmp_path):
    (tmp_path / "data").mkdir()
    database = tmp_path / "data" / "hra.sqlite3"
    database.write_bytes(gzip.decompress((Path(__file__).parent / "format-1" / "hra.sqlite3.gz").read_bytes()))
    makers = {11: ["analyst"], 12: ["analyst", "analyst"], 13: ["colleague"]}  # the colleague is a viewer
    with closing(sqlite3.connect(database)) as old, old:
        old.executemany(INVITE, [(number,) for number in makers])
        old.executemany(LOG, [(name, number) for number, names in makers.items() for name in names])
    site = Site(tmp_path, SECRET_KEY=SECRET_KEY, DATABASE_URL="", CELERY_BROKER_URL="")

    def status(number):
        token = signing.Signer(key=SECRET_KEY, salt="invitation").sign(str(number))
        return requests.get(f"{site.url}/join/{token}/").status_code

    try:
        site.token = site.command("api_token", "analyst").strip()
        assert list(map(status, makers)) == [200, 410, 410]
        links = {each["id"]: each["link"] for each in site.api("GET", "projects/1/invitations/")["results"]}
        assert 13 not in links and requests.get(links[12]).status_code == 200
        new = site.api("POST", "projects/1/invitations/", {"email": "later@example.org", "role": "viewer"})
        assert status(new["id"]) == 410
        colleague = site.api("GET", "projects/1/members/")["results"][1]["id"]
        for role in ("analyst", "viewer"):
            site.api("PATCH", f"projects/1/members/{colleague}/", {"role": role})
        assert status(11) == 410 and requests.get(links[11]).status_code == 200
    finally:
        site.stop()
