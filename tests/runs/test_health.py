from datetime import timedelta

from django.utils import timezone

from elicitation.projects import background
from elicitation.projects.models import Mail
from elicitation.runs.models import Schedule


def test_a_queue_is_stalled_once_work_has_waited_half_a_minute(api, client):
    a_minute_ago = timezone.now() - timedelta(minutes=1)
    api.upload("task,gtt\n1,E")
    assert client.get("/healthz").json() == {"status": "ok", "database": "ok", "queue": "ok"}
    Schedule.objects.update(due_since=a_minute_ago)
    assert (client.get("/healthz").status_code, client.get("/healthz").json()["queue"]) == (503, "stalled")
    assert client.get("/healthz?only=database").json() == {"status": "ok", "database": "ok"}
    api.results()
    assert client.get("/healthz").status_code == 200
    Mail.objects.create(to="a@example.org", created_at=a_minute_ago, due_at=a_minute_ago)
    assert client.get("/healthz").json()["queue"] == "stalled"


def test_a_change_waits_for_a_silent_broker_only_once(db, monkeypatch, django_capture_on_commit_callbacks):
    tried = []

    def time_out(name, *arguments, **options):
        tried.append(name)
        raise TimeoutError

    monkeypatch.setattr(background.current_app, "send_task", time_out)
    with django_capture_on_commit_callbacks(execute=True):
        for name in ("first", "second", "third"):
            background.nudge(name)
    assert tried == ["first"]
