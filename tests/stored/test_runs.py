"""Runs that a released version stored load, whole, into today's types.

Each file of runs/ is picked from what its version's tests stored, to show every field with every type that it took.
"""

import gzip
import json
from collections import defaultdict
from pathlib import Path

import pytest

from elicitation import typed
from elicitation.runs.documents import Reading
from elicitation.runs.registry import ANALYSES
from tests.stored.test_stored import holds

FILES = sorted((Path(__file__).parent / "runs").glob("*.json.gz"))
LATER = {"risk": [0, 6], "evidence": [0, 8]}  # the methods that release 1 lacked, with their first versions
CASES = [
    pytest.param(file, method, id=f"{file.name.removesuffix('.json.gz')}-{method}")
    for file in FILES
    for method in ANALYSES
    if [int(part) for part in file.name.split(".")[:2]] >= LATER.get(method, [])
]


@pytest.mark.parametrize(("file", "method"), CASES)
def test_old_runs(file, method):
    analysis, anyone = ANALYSES[method], defaultdict(lambda: "Somebody")
    runs = [each for each in json.loads(gzip.decompress(file.read_bytes())) if each["method"] == method]
    assert runs
    for run in runs:
        inputs = typed.load(analysis.inputs, run["inputs"])
        assert holds(typed.stored(inputs), run["inputs"])
        assert holds(typed.stored(analysis.as_json(analysis.from_json(run["results"]))), run["results"])
        results = analysis.from_json(run["results"], of_release_1=file.name.startswith("0.1."))
        reading = Reading(inputs=inputs, results=results, names=anyone, expert_numbers=defaultdict(int), labels=anyone)
        assert all(len(row) <= len(sheet.header) for sheet in analysis.workbook(reading) for row in sheet.rows)
        assert all(section.title for section in analysis.report(reading))
