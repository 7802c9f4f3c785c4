"""A write that has waited in vain for SQLite's lock, as on a starved machine."""

import sqlite3
from contextlib import closing, contextmanager
from urllib.parse import urlencode

import pytest
from django.db import OperationalError, connection
from lxml import html

from tests.questionnaires.test_workshop import E, Room


@pytest.fixture
def refusing(tmp_path):
    """Meanwhile, a query with these words gets SQLite's own refusal of `instead`, from a file that is locked."""

    @contextmanager
    def during(words, instead="BEGIN IMMEDIATE"):
        def refuse(execute, sql, *arguments):
            if words in sql:
                try:
                    waiter.execute(instead)
                except sqlite3.OperationalError as error:
                    raise OperationalError(*error.args) from error
            return execute(sql, *arguments)

        file = tmp_path / "held.sqlite3"
        with closing(sqlite3.connect(file)) as holder, closing(sqlite3.connect(file, timeout=0)) as waiter:
            holder.execute("BEGIN IMMEDIATE")
            with connection.execute_wrapper(refuse):
                yield

    return during


LOCKING = 'UPDATE "projects_project"'


def is_put_off(reply):
    return (reply.status_code, reply["Retry-After"]) == (503, "5")


def test_a_done_that_was_put_off_counts_when_it_is_sent_again(api, pages, refusing):
    room = Room(api, pages)
    room.put("1", "identify")
    expert = room.panel[0]
    answer, fields = expert.question("1"), {**E, "done": "yes", "version": 0, "writer": "phone", "sequence": 1}
    with refusing(LOCKING):
        reply = expert.autosave(answer, fields)
    # With either key, the page's script would take the reply as final.
    assert is_put_off(reply) and not reply.json().keys() & {"version", "stopped"}
    assert expert.question("1").counted is None
    assert expert.autosave(answer, fields).status_code == 200
    assert expert.question("1").counted["value"] == E


def test_an_expert_with_no_script_is_told_in_their_language(api, refusing):
    api.upload("task,title\n1,Close the inlet")
    expert = api.expert("A", "traditional", language="es")
    api.open("identify")
    url, fields = f"{expert.home}{expert.question('1').pk}/", {**E, "version": 0, "comment": '"><b>'}
    with refusing("submitted_at = NULL"):
        reply = expert.client.post(url, fields)
    assert is_put_off(reply) and "El servidor está ocupado" in reply.text and "/projects/" not in reply.text
    (again,) = html.fromstring(reply.text).xpath("//main//form")
    sent = urlencode(again.form_values())
    assert expert.client.post(url, sent, "application/x-www-form-urlencoded").status_code == 302
    assert expert.question("1").working_copy == {"value": E, "abstained": False, "comment": fields["comment"]}


def test_an_analyst_is_told_to_try_again(api, pages, refusing):
    with refusing(LOCKING):
        assert "too busy" in api.post("tasks/", {"title": "New"}, 503)["detail"]
        reply = pages.post(f"/projects/{api.project.pk}/settings/", {"save": "", "name": "Other", "methods": ["heart"]})
    assert is_put_off(reply) and "sends the same request" in reply.text
    assert api.task_ids() == {} and api.get("")["name"] == "Line isolation"


def test_no_other_fault_passes_for_a_busy_database(api, refusing):
    with refusing(LOCKING, "SELECT * FROM nowhere"), pytest.raises(OperationalError, match="no such table"):
        api.post("tasks/", {"title": "New"})
