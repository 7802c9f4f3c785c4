"""A program written against a release keeps working.

0.1.0.txt also has the fields that release 1 gave and its schema left out, taken from the replies to its own tests.
"""

import re
from pathlib import Path

import pytest

from tests.released import interface

pytestmark = pytest.mark.parametrize("release", sorted(Path(__file__).parent.glob("*.txt")), ids=lambda path: path.stem)


@pytest.fixture(scope="module")
def today():
    return set(interface.lines())


def test_all_that_it_offered_is_still_there(release, today):
    offered = [line for line in release.read_text().splitlines() if not line.startswith("needs ")]
    assert {line.split()[0] for line in offered} >= {
        "route",
        "takes",
        "gives",
        "command",
        "flag",
        "python",
        "parameter",
    }
    assert [line for line in offered if line not in today] == []


def test_nothing_that_it_offered_needs_more_now(release, today):
    then = set(release.read_text().splitlines())
    known = {re.sub(r"^\w+ ", "", line) for line in then if line.startswith(("operation ", "command ", "python "))}
    needs = [line for line in today if line.startswith("needs ") and line not in then]
    assert [line for line in needs if line.split()[1] in known or " ".join(line.split()[1:3]) in known] == []
