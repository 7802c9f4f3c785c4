import re
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from elicitation.methods.scenarios.api.calculator import ScenarioCalculator
from elicitation.projects import tree_merge, uploads
from elicitation.projects.models import Job, Piece, Project
from elicitation.projects.work import doing, queue, replies, sizes, waiting
from tests.support import as_file, new_member, signed_in, words_on

SHEET = "task,title,gtt,epc,apoa\n1,Öffnen “V-1”,E,2,0.1"


@pytest.fixture
def upload_page(project):
    return f"/projects/{project.pk}/worksheet/"


def do_the_job():
    assert doing.do_if_due(Job.objects.get(finished_at=None).pk)


def fields_in(page):
    return dict(re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', page.text))


def go_ahead(pages, upload_page):
    progress = pages.post(upload_page, {"file": as_file(SHEET)})["Location"]
    do_the_job()
    return pages.post(upload_page, fields_in(pages.get(progress, follow=True)))["Location"]


def test_the_routes_answer_as_they_do_without_a_worker(api, monkeypatch):
    def replies_to_all():
        return [
            api.upload(SHEET, "worksheet/?dry_run=true"),
            api.upload("task,gtt\n1,Q", status=400),
            api.upload("a,b\n1,E", "worksheet/?dry_run=true", choices={"column:A": "task", "column:B": "gtt"}),
            api.post("outline/?dry_run=true", {"text": "1 Öffnen"}),
            api.get("exports/nothing.csv", 404),
        ]

    direct, done, real = replies_to_all(), [], doing.do_if_due
    monkeypatch.setattr(sizes, "is_large", lambda project: True)
    monkeypatch.setattr(doing, "do_if_due", lambda job: done.append(job) or real(job))
    assert replies_to_all() == direct and len(done) == 4
    assert api.upload(SHEET)["applied"] and api.heps() == {"1": pytest.approx(0.04)}
    assert not Job.objects.exists() and not Piece.objects.exists()


def test_a_costly_calculation_goes_to_a_worker_and_is_not_kept(api, monkeypatch):
    monkeypatch.setattr(ScenarioCalculator, "for_a_worker_above", 10)
    stored, real = [], replies.store
    monkeypatch.setattr(replies, "store", lambda *given: stored.append(1) or real(*given))
    tree = {"gate": "or", "children": [{"id": "a", "probability": 0.1}, {"id": "b", "probability": 0.2}]}
    assert api.post("/calculators/scenario/", {"tree": tree})["probability"] == pytest.approx(1 - 0.9 * 0.8)
    assert stored and not Job.objects.exists()


def test_an_upload_is_previewed_and_applied_through_pages_of_progress(
    api, analyst, project, upload_page, all_is_large, worker_is_busy
):
    browser = Client(enforce_csrf_checks=True)
    browser.force_login(analyst)
    form = fields_in(browser.get(upload_page)) | {"file": as_file(SHEET, 'Étude "2".csv')}
    progress = browser.post(upload_page, form)["Location"]
    assert 'Checking Étude "2".csv' in words_on(browser.get(progress))
    assert "sessionid" not in str(Job.objects.get().request)
    do_the_job()
    assert browser.get(progress, headers={"HX-Request": "true"})["HX-Refresh"] == "true"
    address = browser.get(progress)["Location"]
    preview = browser.get(address)
    assert address.startswith(upload_page) and "Öffnen “V-1”" in words_on(preview) and not api.titles()
    assert "Öffnen" not in signed_in(new_member(project, "analyst")).get(address).text
    progress = browser.post(address, fields_in(preview))["Location"]
    do_the_job()
    assert 'Applied Étude "2".csv.' in words_on(browser.get(progress, follow=True))
    assert api.titles() == {"1": "Öffnen “V-1”"}


def test_an_upload_that_was_refused_is_not_announced_as_done(pages, upload_page, all_is_large, worker_is_busy):
    progress = pages.post(upload_page, {"file": as_file(SHEET)})["Location"]
    do_the_job()
    form = fields_in(pages.get(progress, follow=True))
    for seen, said in (("another reading", "nothing has been stored"), (form["seen"], "stored, see")):
        progress = pages.post(upload_page, form | {"seen": seen})["Location"]
        do_the_job()
        assert f"Applying upload.csv , for Line isolation : {said}" in words_on(pages.get("/"))
        pages.get(progress)


def test_a_page_that_a_worker_drew_does_not_pass_for_current(api, project, pages, all_is_large, monkeypatch):
    api.upload("task,expert,gtt,epc,apoa\n1,A,E,2,0.1\n1,B,E,2,0.3")
    exclude = f"/projects/{project.pk}/experts/{api.get('experts/')['results'][0]['id']}/exclude/"
    with monkeypatch.context() as patch:
        patch.setattr(waiting, "wait_for", lambda job, seconds: job)
        progress = pages.get(exclude)["Location"]
    address = pages.get(progress)["Location"]
    assert "has changed since" not in words_on(pages.get(address)) and "0.080" in pages.get(address).text
    api.upload("task,expert,gtt,epc,apoa\n1,B,E,2,0.5")
    assert "has changed since" in words_on(pages.get(address))
    Job.objects.update(finished_at=timezone.now() - timedelta(minutes=1))
    assert "has changed since" not in words_on(pages.get(address)) and "0.12" in pages.get(address).text


def test_a_job_that_is_cancelled_while_it_runs_stores_nothing(
    api, pages, upload_page, all_is_large, worker_is_busy, monkeypatch
):
    progress, real = go_ahead(pages, upload_page), tree_merge.plan
    monkeypatch.setattr(tree_merge, "plan", lambda *given: pages.post(f"{progress}cancel/") and real(*given))
    do_the_job()
    assert not api.titles()


def test_a_job_that_has_stored_cannot_be_cancelled(api, pages, upload_page, all_is_large, worker_is_busy):
    progress = go_ahead(pages, upload_page)
    do_the_job()
    assert "too late" in words_on(pages.post(f"{progress}cancel/", follow=True)) and api.titles()


@pytest.mark.parametrize("after_storing", [False, True])
def test_a_dead_workers_job_is_done_again_only_if_it_stored_nothing(
    pages, project, all_is_large, worker_is_busy, monkeypatch, after_storing
):
    def die(*given):
        raise SystemExit

    progress = pages.post(f"/projects/{project.pk}/duplicate/")["Location"]
    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(*((replies, "store") if after_storing else (doing, "_require_same_rights")), die)
        do_the_job()
    assert doing.do_if_due(Job.objects.get().pk) is None
    Job.objects.update(claimed_until=timezone.now() - timedelta(seconds=1))
    do_the_job()
    assert Project.objects.count() == 2
    assert ("do not repeat it" if after_storing else "This is the copy") in words_on(pages.get(progress, follow=True))


def test_an_error_in_a_job_is_told_and_changes_nothing(api, all_is_large, monkeypatch):
    monkeypatch.setattr(uploads.Kind, "_remember", lambda *given: 1 / 0)  # once the rows are written
    assert "Nothing was changed" in api.upload(SHEET, status=500)["detail"] and not api.titles()


def test_an_account_cannot_fill_the_queue(pages, project, upload_page, all_is_large, worker_is_busy):
    statuses = [pages.post(upload_page, {"file": as_file(SHEET)}).status_code for _ in range(11)]
    assert statuses == [302] * 10 + [429]
    assert signed_in(new_member(project, "analyst")).post(upload_page, {"file": as_file(SHEET)}).status_code == 302


def test_a_job_that_no_worker_sees_stalls_the_queue_and_old_ones_go(pages, upload_page, all_is_large, worker_is_busy):
    pages.post(upload_page, {"file": as_file(SHEET)})
    Job.objects.update(due_since=timezone.now() - timedelta(minutes=1))
    assert pages.get("/healthz").json()["queue"] == "stalled"
    Job.objects.update(seen_at=timezone.now())
    assert pages.get("/healthz").json()["queue"] == "ok"
    do_the_job()
    queue.discard_old()
    assert Job.objects.update(finished_at=timezone.now() - timedelta(days=2)) == 1
    queue.discard_old()
    assert not Job.objects.exists() and not Piece.objects.exists()
