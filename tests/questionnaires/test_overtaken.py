"""This needs a second connection, which the tests' database in memory does not allow."""

import subprocess
from pathlib import Path

from tests.served import MANAGE, environment, own_database

SCRIPT = """
from django.core.management import call_command
from django.test.utils import setup_test_environment
from tests.questionnaires import overtaken
setup_test_environment()
call_command("migrate", verbosity=0)
overtaken.check()
"""


def test_an_experts_page_shows_one_moment_whatever_is_saved_while_it_is_drawn(tmp_path):
    with own_database() as database:
        done = subprocess.run(
            [*MANAGE, "shell", "--no-imports", "-c", SCRIPT],
            env=environment(tmp_path, **database),
            cwd=Path(MANAGE[1]).parent,
            capture_output=True,
            text=True,
        )
    assert done.returncode == 0, done.stderr
