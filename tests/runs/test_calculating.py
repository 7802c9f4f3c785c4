from dataclasses import replace
from datetime import timedelta

import pytest
from django.utils import timezone

from elicitation.projects import background
from elicitation.runs import calculating, registry, scheduling
from elicitation.runs.models import Run, Schedule


@pytest.fixture
def during_calculation(monkeypatch):
    def install(action):
        real = registry.ANALYSES["heart"]
        monkeypatch.setitem(
            registry.ANALYSES, "heart", replace(real, calculate=lambda *given: action() or real.calculate(*given))
        )

    return install


def test_a_request_never_calculates_and_says_that_its_figures_are_out_of_date(api, pages, project):
    assert api.get("results/") | {"run": None} == {
        "status": "empty",
        "provisional": False,
        "error": "",
        "caveat": "",
        "translation_note": "",
        "run": None,
        "tasks": [],
    }
    api.upload("task,gtt\n1,E")
    pending = api.get("results/")
    assert (pending["status"], pending["tasks"][0]["heart"], Run.objects.count()) == ("pending", None, 0)
    api.results()
    api.upload("task,gtt\n1,D")
    assert (
        api.get("results/")["status"] == "pending"
        and "Out of date" in pages.get(f"/projects/{project.pk}/results/").text
    )


def test_a_burst_makes_one_run_and_old_runs_are_pruned(api):
    for gtt in "ABC":
        api.upload(f"task,gtt\n1,{gtt}")
    assert api.results()["run"]["number"] == 1
    for gtt in "ABCDEFGH":
        api.upload(f"task,gtt\n1,{gtt}")
        api.results()
    assert [run["number"] for run in api.get("runs/")["results"]] == [9, 8, 7, 6, 5]


def test_a_change_during_a_run_is_caught_up(api, during_calculation):
    api.upload("task,gtt\n1,E")
    changes = iter(["task,gtt\n1,D"])
    during_calculation(lambda: [api.upload(sheet) for sheet in changes] and None)
    assert api.by_code()["1"]["gtt"] == "D"


def test_only_one_worker_claims_and_a_dead_ones_claim_lapses(api, project):
    api.upload("task,gtt\n1,E")
    assert scheduling.claim(project.pk) and scheduling.claim(project.pk) is None
    Schedule.objects.update(claimed_until=timezone.now() - timedelta(seconds=1))
    assert api.by_code()["1"]["gtt"] == "E"


def test_an_older_run_never_replaces_a_newer(api, project, during_calculation):
    api.upload("task,gtt\n1,E")
    once = iter([True])

    def be_overtaken():
        if next(once, False):
            Schedule.objects.update(claimed_until=timezone.now() - timedelta(seconds=1))
            api.upload("task,gtt\n1,D")
            calculating.calculate_if_due(project.pk)

    during_calculation(be_overtaken)
    assert api.by_code()["1"]["gtt"] == "D" and Run.objects.count() == 1


def test_a_failure_is_capped_shown_and_can_be_retried(api, pages, project, during_calculation, monkeypatch):
    api.upload("task,gtt\n1,E")
    attempts = []
    during_calculation(lambda: attempts.append(1) or 1 / 0)
    calculating.calculate_if_due(project.pk)
    results = api.get("results/")
    assert (results["status"], len(attempts)) == ("failed", 3) and "ZeroDivisionError" in results["error"]
    assert "The calculation failed" in pages.get(f"/projects/{project.pk}/results/").text
    monkeypatch.undo()
    api.post("runs/")
    assert api.results()["error"] == ""


def test_a_dead_broker_fails_no_change_and_the_sweep_finds_the_work(
    api, project, monkeypatch, django_capture_on_commit_callbacks
):
    sent = []

    def send(name, args, **options):
        sent.append(args)
        raise ConnectionError

    monkeypatch.setattr(background.current_app, "send_task", send)
    monkeypatch.setattr(background, "_REST_AFTER_FAILURE", 0)
    with django_capture_on_commit_callbacks(execute=True):
        api.upload("task,gtt\n1,E")
        scheduling.nudge_overdue()
    assert sent == [(project.pk,)] * 2 and api.titles() == {"1": ""}


def test_the_dashboard_is_sent_again_only_when_it_has_changed(api, pages, project):
    api.upload("task,gtt\n1,E")
    url = f"/projects/{project.pk}/results/"
    seen = {"X-Seen": pages.get(url).context["standing"].marker}
    assert pages.get(url, headers=seen).status_code == 204
    api.results()
    assert "0.020" in pages.get(url, headers=seen).text


def test_the_same_run_always_gives_the_same_intervals(api):
    api.upload("task,expert,gtt,epc,apoa\n1,A,E,2,0.1\n1,B,E,2,0.4\n2,A,D,15,0.2\n2,B,D,15,0.3")
    run = Run.objects.get(pk=api.results()["run"]["id"])
    interval = run.results["heart"]["tasks"][0]["heart"]["interval"]
    assert interval["p05"] < 0.07 < interval["p95"]
    assert calculating.results_from(run.inputs, run.seed) == run.results
