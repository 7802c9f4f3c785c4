import gzip
import io
import zipfile
from contextlib import ExitStack
from datetime import timedelta

import pytest
from django.utils import timezone

from elicitation.projects import lifecycle
from elicitation.projects.work import gate, lanes, sizes, turns
from elicitation.runs import calculating
from elicitation.runs.models import Schedule
from tests.support import Api, new_member

LARGE_TABLE = {"scores": [[(row * column) % 7 for column in range(1, 41)] for row in range(40)]}


@pytest.fixture
def held():
    with ExitStack() as stack:
        yield stack


def test_an_account_that_fills_its_places_holds_up_only_its_own_costly_work(api, analyst, project, client, held):
    api.upload("task\n1")
    expert = api.expert("A")
    api.open("identify")
    while turns.take(held, f"place-{analyst.pk}", 8):
        pass
    refused = api.client.post(api.url("/calculators/concordance/"), LARGE_TABLE, "application/json")
    assert (refused.status_code, refused["Retry-After"]) == (429, "5") and "too many" in refused.json()["detail"]
    api.post("/calculators/concordance/", {"scores": [[1, 2], [2, 1], [3, 3]]}, 200)
    Api(new_member(project, "viewer")).post("/calculators/concordance/", LARGE_TABLE, 200)
    expert.answer("1", {"gtt": "E"})
    assert client.get("/healthz").status_code == 200
    held.close()
    api.post("/calculators/concordance/", LARGE_TABLE, 200)


def test_costly_work_never_takes_every_thread(api, held):
    while gate._PLACES_IN_A_PROCESS.acquire(blocking=False):
        held.callback(gate._PLACES_IN_A_PROCESS.release)
    threaded = {"wsgi.multithread": True}
    refused = api.client.post(api.url("/calculators/concordance/"), LARGE_TABLE, "application/json", **threaded)
    assert refused.status_code == 429 and "busy" in refused.json()["detail"]
    assert api.client.get(api.url("tasks/"), **threaded).status_code == 200


def test_a_large_projects_pages_take_turns_but_a_poll_does_not(api, analyst, pages, all_is_large, held, monkeypatch):
    api.upload("task,gtt\n1,E")
    api.results()
    seen = {"If-None-Match": api.client.get(api.url("results/"))["ETag"]}
    monkeypatch.setattr(gate, "_LONGEST_WAIT", 0)
    assert turns.take(held, f"turn-{analyst.pk}")
    assert pages.get(f"/projects/{api.project.pk}/results/").status_code == 429
    api.get("results/", 429)
    assert api.get("results/status/")["status"] == "current"
    assert api.client.get(api.url("results/"), headers=seen).status_code == 304


def test_a_small_run_does_not_wait_for_large_ones(api, analyst, client, held, monkeypatch):
    monkeypatch.setattr(lanes, "_for_large_work", 2)
    large = Api(analyst, lifecycle.create(analyst, name="Large"))
    for each in (api, large):
        each.upload("task,gtt\n1,E")
    Schedule.objects.update(due_since=timezone.now() - timedelta(minutes=1))
    Schedule.objects.filter(project=large.project).update(seconds=60)
    assert held.enter_context(lanes.entering("account-a", True))
    assert not held.enter_context(lanes.entering("account-a", True))
    assert held.enter_context(lanes.entering("account-b", True))
    for each in (large, api):
        calculating.calculate_in_turn(each.project.pk)
    assert [each.get("results/status/")["status"] for each in (large, api)] == ["pending", "current"]
    assert client.get("/healthz").status_code == 200  # it waits its turn, and is not forgotten
    held.close()
    calculating.calculate_in_turn(large.project.pk)
    assert large.get("results/status/")["status"] == "current"


def test_a_packed_file_is_judged_by_what_it_holds():
    workbook = io.BytesIO()
    with zipfile.ZipFile(workbook, "w", zipfile.ZIP_DEFLATED) as package:
        package.writestr("sheet.xml", b"0" * 20 * 2**20)
    for file in (workbook, io.BytesIO(gzip.compress(b"0" * 5 * 2**20))):
        assert len(file.getvalue()) < sizes.FILE_FOR_A_WORKER and sizes.of_file(file) > sizes.LARGE_FILE
    assert sizes.of_file(io.BytesIO(b"\x1f\x8b cut short")) == 12
