import io
import json
import shutil
import subprocess
from random import Random
from xml.etree import ElementTree

import docx
import openpyxl
import pytest

from elicitation.methods.scenarios.inputs.outline import Node
from elicitation.methods.scenarios.reporting.figures import fault_tree
from elicitation.methods.scenarios.results import ByMethod
from elicitation.projects.models import Project
from elicitation.typed import load
from tests.calculations.trees import random_tree
from tests.reports.simulated import resealed
from tests.scenarios.studies import add, as_json, both, either, evaluated, event, task
from tests.scenarios.test_results import TWO_METHODS
from tests.support import Api, expected

AWKWARD = '<b>1. "A" & $x$ --\n阀门'


@pytest.fixture
def scram(tmp_path):
    """The top gate's probability, as SCRAM reports it."""
    if not shutil.which("scram"):
        pytest.skip("SCRAM is not installed, so the Open-PSA files were not checked")

    def run(content, algorithm=("--bdd",)):
        (path := tmp_path / "model.xml").write_bytes(content)
        done = subprocess.run(["scram", *algorithm, "--probability", "true", path], capture_output=True, timeout=120)
        assert done.returncode == 0, done.stderr
        [top] = ElementTree.fromstring(done.stdout).iter("sum-of-products")
        return float(top.get("probability"))

    return run


def test_scram_gives_the_chlorine_figures(chlorine, scram):
    chlorine.results()
    rows = {row["event"]: row for row in expected("chlorine-expected.csv")}
    for number in "123":
        assert scram(chlorine.get(f"scenarios/{number}/open-psa.xml")) == pytest.approx(
            float(rows[number]["exact"]), rel=1e-5
        )


@pytest.mark.parametrize("seed", range(25))
def test_scram_agrees_on_random_trees(api, scram, seed):
    random = Random(seed)
    events = random.randint(3, 30)
    top, given = random_tree(random, events, random.randint(0, min(events, 10)), dependent=0.3)
    found = evaluated(api, as_json(top, lambda name: event(name, given[name])))
    content = api.get("scenarios/1/open-psa.xml")
    assert scram(content) == pytest.approx(found["probability"], rel=1e-5, abs=0)
    assert scram(content, ("--bdd", "--rare-event", "--limit-order", "40")) == pytest.approx(
        found["rare_event"], rel=1e-5, abs=0
    )


def test_scram_takes_awkward_names_single_inputs_and_inclusions(api, ids, scram):
    add(api, either(both(task(ids["1.1"]), task(ids["1.1"]))), AWKWARD)
    names = (AWKWARD, "阀", "门", "a b", "a-b", "a b 2")
    inputs = [event(name, 0.1, source=AWKWARD) for name in names]
    add(api, either({"scenario": 1}, both({"scenario": 1}), both(event("Sure", 1), event("Never", 0)), *inputs))
    api.results()
    assert scram(api.get("scenarios/2/open-psa.xml")) == pytest.approx(1 - 0.92 * 0.9**6, rel=1e-5)


def test_the_export_is_by_one_method_and_only_of_a_current_result(api):
    api.upload(TWO_METHODS)
    add(api, either(task(api.task_ids()["1"])))
    add(api, either())
    api.get("scenarios/1/open-psa.xml", 409)
    api.results()
    for query, value in (("", 0.255), ("?method=heart", 0.08)):
        model = ElementTree.fromstring(api.get(f"scenarios/1/open-psa.xml{query}"))
        assert float(model.find(".//float").get("value")) == pytest.approx(value)
    assert "method" in api.get("scenarios/1/open-psa.xml?method=other", 400)
    assert "empty gate" in api.get("scenarios/2/open-psa.xml", 409)["detail"]
    api.get("scenarios/3/open-psa.xml", 404)


@pytest.fixture
def planned(chlorine):
    ids = chlorine.task_ids()
    chlorine.patch("scenarios/3/", {"target": 0.05, "demands_per_year": 2})
    add(chlorine, both({"scenario": 3}, event(AWKWARD, 0.5, dependence="high", reason="Same crew")), AWKWARD)
    add(chlorine, either(), "Unfinished")
    measure = {
        "epc": 3,
        "reduction": 1,
        "task": ids["3"],
        "action": "Fit a detector",
        "owner": "Fleet manager",
        "cost": 900,
    }
    chlorine.post("plans/", {"name": "Detector", "measures": [measure]})
    chlorine.post("plans/", {"name": "Time", "measures": [{"epc": 2, "reduction": 0.5}]})
    chlorine.results()
    return chlorine


def text_of(report):
    document = docx.Document(io.BytesIO(report))
    cells = (cell.text for table in document.tables for row in table.rows for cell in row.cells)
    return "\n".join([*(each.text for each in document.paragraphs), *cells])


def test_the_report(planned):
    text = text_of(planned.get("exports/report.docx"))
    # Without EPC 3, task 3.1 is 0.02 × 1.1 × 1.15 = 0.0253, and S3 is 1 − 0.9747 × 0.990133.
    for words in ("1.03E-01", "0.05: not met", "0.035 (−66%)", "Fleet manager", "Fit a detector", "Same crew"):
        assert words in text
    assert "“G1 Unfinished” is an empty gate." in text and "Event tree of G2 Neither check" in text


def test_the_workbook_and_the_table(planned):
    book = openpyxl.load_workbook(io.BytesIO(planned.get("exports/results.xlsx")))
    header, *rows = book["Scenarios"].values
    third, last = (dict(zip(header, rows[at], strict=True)) for at in (2, -1))
    assert (third["probability"], third["failures_per_year"]) == pytest.approx((0.10255335, 2 * third["mean"]))
    assert last["probability"] is None and "empty gate" in last["problems"]
    assert "Fleet manager" in list(book["Plan measures"].values)[1]
    assert b"0.1025533" in planned.get("exports/scenarios.csv")


def test_the_pages_show_text_as_text(planned, pages):
    at = f"/projects/{planned.project.pk}/"
    for path in ("scenarios/", "scenarios/4/", "scenarios/4/tree/", "fix-first/?scenario=4", "what-if/", "plans/"):
        text = pages.get(at + path).text
        assert "<b>" not in text and "&lt;b&gt;" in text, path
    assert "has no result" in pages.get(f"{at}scenarios/5/").text and "Edit its tree" in pages.get(at).text


def test_an_archive_gives_the_same_scenarios_and_plans(planned, analyst):
    def without_ids(data):
        if isinstance(data, dict):
            return {key: without_ids(value) for key, value in data.items() if key not in ("id", "task")}
        return list(map(without_ids, data)) if isinstance(data, list) else data

    exported = planned.get("exports/archive.json")
    copy = Api(analyst, Project.objects.get(pk=planned.upload(json.dumps(exported), "/projects/import/")["id"]))
    for part in ("scenarios", "plans"):
        assert without_ids(copy.results()[part]) == without_ids(planned.results()[part])
    assert copy.get("plans/1/")["measures"][0] | {"task": 0} == planned.get("plans/1/")["measures"][0] | {"task": 0}
    assert copy.get("plans/1/")["measures"][0]["task"] == copy.task_ids()["3"]
    for damage in ({"depth": 5}, {"kind": "xor"}, {"kind": "event"}, {"dependence": "some"}):
        broken = json.loads(json.dumps(exported))
        broken["tables"]["scenarios.node"][2] |= damage
        planned.upload(resealed(broken), "/projects/import/", 400)


def test_a_revision_keeps_its_plans_and_shows_what_moved(planned):
    revision = planned.post("revisions/", {"name": "A"})["id"]
    planned.patch("scenarios/3/", {"tree": planned.get("scenarios/3/")["tree"] | {"gate": "and"}})
    planned.patch("plans/1/", {"measures": [{"epc": 3, "reduction": 0.5, "owner": "Depot"}]})
    planned.results()
    moved = json.dumps(planned.get(f"revisions/{revision}/comparison/"))
    assert all(words in moved for words in ("9.24E-04", "kit AND 3.2", "Fleet manager", "Depot"))
    assert "Fleet manager" in text_of(planned.get(f"revisions/{revision}/exports/report.docx"))


@pytest.mark.parametrize("seed", range(8))
def test_a_drawing_shows_every_leaf_once_and_no_boxes_overlap(api, seed):
    random = Random(seed)
    top, given = random_tree(random, 60, 0, (1, random.choice([3, 8, 70])))
    found = evaluated(api, as_json(top, lambda name: event(name, given[name])))
    sheets = fault_tree.sheets(load(list[Node], found["nodes"]), load(ByMethod, found["methods"][0]))
    assert sorted(label.text for sheet in sheets for label in sheet.labels if label.text in given) == sorted(given)
    for sheet in sheets:
        assert all(0 <= x <= sheet.width and 0 <= y <= sheet.height for line in sheet.lines for x, y in line.points)
        boxes = [(*line.points[0], *line.points[2]) for line in sheet.lines if line.fill and len(line.points) == 4]
        for at, (left, top, right, foot) in enumerate(boxes):
            assert all(right < x or end < left or foot < y or low < top for x, y, end, low in boxes[:at])
