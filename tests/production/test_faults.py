"""While experts keep answering, something breaks. No acknowledged answer may be lost, and results must catch up."""

import json
import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from aiosmtpd.controller import Controller

from tests.production.crowd import Crowd, fetch
from tests.production.servers import free_port
from tests.production.stacks import Embedded, Production
from tests.served import wait_for

pytestmark = pytest.mark.long
only_in_production = pytest.mark.parametrize("site", [Production], indirect=True)


class MailServer:
    def __init__(self):
        self.refusing, self.recipients = False, []

    async def handle_DATA(self, server, session, envelope):
        if self.refusing:
            return "554 Not today"
        self.recipients += envelope.rcpt_tos
        return "250 OK"


@pytest.fixture(scope="module", params=[Production, Embedded])
def site(request, tmp_path_factory):
    folder, mail = tmp_path_factory.mktemp("faults"), Controller(MailServer(), "127.0.0.1", free_port())
    settings = {
        "DJANGO_SETTINGS_MODULE": "tests.production.sabotaged_settings",
        "SABOTAGE": str(folder),
        "EMAIL_URL": f"smtp://127.0.0.1:{mail.port}",
    }
    mail.start()
    with request.param(folder, **settings) as site:
        site.mail = mail.handler
        if request.param is Production:
            site.add_worker()
        yield site
    mail.stop()


@pytest.fixture
def crowd(site):
    crowd = Crowd(site)
    yield crowd
    crowd.leaving.set()


def remind_latecomer(crowd):
    latecomer = crowd.panel[-1]["id"]
    address = f"expert{latecomer}@example.org"
    crowd.api("PATCH", f"experts/{latecomer}/", {"email": address})
    crowd.api("POST", f"rounds/{crowd.round}/remind/", {})
    return address


def mail_state(crowd):
    def settled():
        expert = crowd.api("GET", f"experts/{crowd.panel[-1]['id']}/")
        return expert["mail_state"] != "queued" and (expert["mail_state"], expert["mail_error"])

    return wait_for(settled, "the mail")


def test_a_worker_killed_in_the_middle_of_a_run(site, crowd):
    (site.folder / "hang").touch()
    marker = wait_for(lambda: next(site.folder.glob("hanging-*"), None), "a run to start")
    crowd.check_answers()  # so that no later change can be what sets off the next run
    pid = int(marker.name.partition("-")[2])
    if isinstance(site, Production):
        victim = next(worker for worker in site.workers if pid in worker.process_ids())
        victim.kill()
    else:
        assert pid in site.web.process_ids()
        os.kill(pid, signal.SIGKILL)
    assert crowd.api("GET", "results/")["status"] == "pending"
    (site.folder / "hang").unlink()
    crowd.check_results()
    if isinstance(site, Production):
        victim.start()


def test_the_web_process_killed(site, crowd):
    site.web.kill()
    wait_for(lambda: crowd.replies[-1][0] == 0, "a save to fail")
    site.web.start()
    crowd.check()


@only_in_production
def test_redis_stopped_and_restarted_empty(site, crowd):
    site.redis.kill()
    crowd.goes_on()
    address = remind_latecomer(crowd)
    crowd.check_answers()
    assert {status for status, _ in crowd.replies} == {200}
    assert crowd.api("GET", "results/")["status"] == "pending"

    wait_for(lambda: fetch(f"{site.url}/healthz")[0] == 503, "the health check to notice")
    assert json.loads(fetch(f"{site.url}/healthz")[1]) == {"status": "failing", "database": "ok", "queue": "stalled"}
    assert site.is_healthy("web")

    site.redis.start()
    crowd.check_results()
    assert mail_state(crowd) == ("sent", "") and site.mail.recipients.count(address) == 1
    assert fetch(f"{site.url}/healthz")[0] == 200


@only_in_production
def test_redis_hung(site, crowd):
    site.redis.signal_all(signal.SIGSTOP)
    try:
        crowd.goes_on()
        crowd.goes_on()
        crowd.check_answers()
    finally:
        site.redis.signal_all(signal.SIGCONT)
    assert {status for status, _ in crowd.replies} == {200}
    crowd.check_results()


@only_in_production
def test_postgresql_restarted_after_a_crash(site, crowd):
    site.postgres.kill()
    wait_for(lambda: crowd.replies[-1][0] >= 500, "a save to fail")
    status, text = fetch(f"{site.url}/healthz")
    assert (status, json.loads(text)["database"]) == (503, "unreachable")
    time.sleep(6)  # long enough for a sweep to fail too
    site.postgres.start()
    crowd.check()


def test_every_task_delivered_many_times(site, crowd):
    address = remind_latecomer(crowd)
    resend = (
        "from hra_site.celery import app; from elicitation.projects.models import Mail\n"
        "for _ in range(20):\n"
        f"    app.send_task('elicitation.runs.tasks.calculate', [{crowd.project}])\n"
        "    app.send_task('elicitation.projects.tasks.send_mail', [Mail.objects.latest('pk').pk])"
    )
    site.command("shell", "-c", resend)
    crowd.check()
    run = site.results(crowd.project)["run"]
    site.command("shell", "-c", resend)
    Crowd(site, size=1).check()  # by when the repeats, ahead of it in the queue, have been taken
    assert site.results(crowd.project)["run"] == run
    assert site.mail.recipients.count(address) == 1
    assert len(crowd.api("GET", "runs/")["results"]) <= 5


def test_a_calculation_that_always_raises(site, crowd):
    (site.folder / "raise").touch()
    crowd.goes_on()
    crowd.check_answers()
    wait_for(lambda: crowd.api("GET", "results/")["status"] == "failed", "the failure to show")
    assert "sabotaged" in crowd.api("GET", "results/")["error"]
    (site.folder / "raise").unlink()
    crowd.api("POST", "runs/")
    crowd.check_results()


def test_a_mail_server_that_refuses(site, crowd):
    site.mail.refusing = True
    address = remind_latecomer(crowd)
    state, error = mail_state(crowd)
    assert state == "failed" and "Not today" in error
    site.mail.refusing = False
    remind_latecomer(crowd)
    assert mail_state(crowd) == ("sent", "") and site.mail.recipients.count(address) == 1
    crowd.check()


def test_two_analysts_editing_one_task(site, crowd):
    together = threading.Barrier(2)

    def rename(task, title):
        together.wait()
        try:
            return crowd.api("PATCH", f"tasks/{task['id']}/", {"title": title, "version": task["version"]})["title"]
        except AssertionError as refusal:
            assert ": 409 " in str(refusal)

    with ThreadPoolExecutor(2) as analysts:
        for attempt in range(10):
            task = crowd.api("GET", "tasks/")["results"][0]
            taken = list(filter(None, analysts.map(rename, [task] * 2, [f"Mine {attempt}", f"Yours {attempt}"])))
            assert taken == [crowd.api("GET", f"tasks/{task['id']}/")["title"]]
    crowd.check()


def test_a_round_closing_during_saves(site, crowd):
    crowd.api("POST", f"rounds/{crowd.round}/close/", {"count_unsubmitted": True})
    wait_for(lambda: all(expert.refusal for expert in crowd.experts), "everyone to be told")
    assert all("closed" in expert.refusal["stopped"] for expert in crowd.experts)
    crowd.check_answers()
    crowd.check_results()
