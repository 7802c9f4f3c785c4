"""A program written against a release keeps working.

0.1.0.txt also has the fields that release 1 gave and its schema left out, taken from the replies to its own tests.
"""

import pytest

from tests.released import interface

THEN = interface.released()


@pytest.fixture(scope="module")
def today():
    return interface.lines()


@pytest.mark.parametrize(
    "kind", ["route", "operation", "takes", "gives", "command", "argument", "flag", "python", "parameter"]
)
def test_all_that_was_offered_is_still_there(kind, today):
    offered = {line for line in THEN if line.startswith(f"{kind} ")}
    assert offered and sorted(offered - today) == []


def test_nothing_that_was_offered_needs_more_now(today):
    known = tuple(
        f"needs {line.partition(' ')[2]} " for line in THEN if line.startswith(("operation ", "command ", "python "))
    )
    assert sorted(line for line in today - THEN if line.startswith(known)) == []
