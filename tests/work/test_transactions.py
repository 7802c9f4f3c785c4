"""The first test needs a second connection to a real file, which the tests' database in memory does not allow."""

import subprocess

from elicitation.projects import bulk
from elicitation.projects.models import Activity
from tests.served import MANAGE, environment

SCRIPT = """
import sqlite3
from django.core.management import call_command
from django.db import connection
from elicitation.projects import changes, lifecycle, transactions
from elicitation.projects.models import Task, User
call_command("migrate", verbosity=0)
user = User.objects.create_user("analyst")
ours, theirs = (lifecycle.create(user, name=name) for name in "ab")
ours.tasks.create(code="1", key="1", title="Before")
last = theirs.tasks.create(code="1", key="1", title="Theirs")
other = sqlite3.connect(connection.settings_dict["NAME"], timeout=0, isolation_level=None)

with changes.changing(ours, dry_run=True):
    ours.tasks.update(title="Rehearsed")
    new = ours.tasks.create(code="2", key="2", title="New")
    other.execute("UPDATE projects_task SET title = 'Saved' WHERE id = ?", [last.pk])
    print(sorted(ours.tasks.values_list("title", flat=True)), new.pk > last.pk)
with transactions.reading():
    before = Task.objects.get(pk=last.pk).title
    other.execute("UPDATE projects_task SET title = 'Later' WHERE id = ?", [last.pk])
    print(before, Task.objects.get(pk=last.pk).title)
print(sorted(Task.objects.values_list("title", flat=True)), changes.count_so_far(ours))
"""


def test_neither_a_dry_run_nor_a_reader_takes_sqlites_write_lock(tmp_path):
    env = environment(tmp_path, DATABASE_URL="", CELERY_BROKER_URL="")
    done = subprocess.run([*MANAGE, "shell", "--no-imports", "-c", SCRIPT], env=env, capture_output=True, text=True)
    assert done.stdout.splitlines() == ["['New', 'Rehearsed'] True", "Saved Saved", "['Before', 'Later'] 0"], (
        done.stderr
    )


def test_rows_written_in_bulk_keep_every_character(project):
    texts = ["tab\there", "two\r\nlines", "\\N", "\\.", "back\\slash\\t", "100% %s", "'\"", "阀门 🙂", ""]
    rows = [(text, text, bulk.as_json({"text": text}), None) for text in texts]
    bulk.insert(Activity, ["action", "subject", "before", "after"], rows, project=project, username="a\t\\b%")
    stored = project.activity.order_by("pk").values_list("action", "subject", "before", "after", "username")[1:]
    assert list(stored) == [(text, text, {"text": text}, None, "a\t\\b%") for text in texts]
