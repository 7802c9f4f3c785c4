"""Through a real mail server on loopback, over STARTTLS."""

import socket
import ssl
import subprocess
from datetime import timedelta

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from django.test import Client
from django.utils import timezone

from elicitation.projects import mail
from elicitation.projects.models import Mail
from tests.served import serving, wait_for


class Mailbox:
    def __init__(self):
        self.refusals, self.received = [], []

    async def handle_RCPT(self, server, session, envelope, address, options):
        envelope.rcpt_tos.append(address)
        return self.refusals.pop(0) if self.refusals else "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.received.append((envelope.rcpt_tos, bool(session.ssl), session.authenticated))
        return "250 OK"


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    path = tmp_path_factory.mktemp("tls") / "localhost.pem"
    make = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -addext subjectAltName=IP:127.0.0.1"
    subprocess.run([*make.split(), "-keyout", path, "-out", path], check=True, capture_output=True)
    return path


def spare_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@pytest.fixture
def box(certificate, settings, monkeypatch):
    context, box = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH), Mailbox()
    context.load_cert_chain(certificate)
    server = Controller(
        box,
        hostname="127.0.0.1",
        port=spare_port(),
        tls_context=context,
        require_starttls=True,
        authenticator=lambda *given: AuthResult(success=given[-1].password == b"p@ss/word", handled=False),
    )
    server.start()
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    settings.MAIL_ENABLED, settings.EMAIL_BACKEND = True, "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT, settings.EMAIL_USE_TLS = "127.0.0.1", server.port, True
    settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD = "hra", "p@ss/word"
    yield box
    server.stop()


def invite(api):
    api.post("invitations/", {"email": "new@example.org", "role": "viewer"})
    return try_now(wait=False)


def try_now(wait=True):
    if wait:
        Mail.objects.update(due_at=timezone.now())
    mail.deliver(Mail.objects.get().pk)
    return Mail.objects.get()


@pytest.mark.production
def test_a_site_sends_over_starttls(box, settings, tmp_path):
    with serving(tmp_path, EMAIL_URL=f"smtp+tls://hra:p%40ss%2Fword@127.0.0.1:{settings.EMAIL_PORT}") as site:
        site.token = site.command("api_token", "analyst", "--create-user").strip()
        project = site.api("POST", "projects/", {"name": "Mail"})["id"]
        site.api("POST", f"projects/{project}/invitations/", {"email": "new@example.org", "role": "viewer"})
        assert wait_for(lambda: box.received, "the mail") == [(["new@example.org"], True, True)]


def test_a_temporary_failure_is_tried_again_later_and_later(api, box):
    box.refusals = ["451 4.7.1 Greylisted"] * 2
    first = invite(api)
    assert (first.state, first.error) == ("queued", "The mail server refused the address for now: 451 4.7.1 Greylisted")
    assert try_now(wait=False).attempts == 1 and not mail.is_stalled(timedelta(0))
    assert try_now().due_at > first.due_at + timedelta(seconds=30)
    sent = try_now()
    assert (sent.state, sent.error, sent.body, len(box.received)) == ("sent", "", "", 1)


def test_it_is_given_up_after_about_a_day(api, box, settings):
    settings.EMAIL_PORT = spare_port()
    waited, last = timedelta(0), invite(api)
    while last.state == "queued":
        waited += last.due_at - timezone.now()
        last = try_now()
    assert (last.attempts, last.body) == (11, "") and timedelta(hours=20) < waited < timedelta(hours=28)
    assert last.error == "The mail server could not be reached: Connection refused"


@pytest.mark.parametrize(
    ("fault", "cause"),
    [("address", "550 No such user"), ("password", "name or password in EMAIL_URL"), ("trust", "not trusted")],
)
def test_a_final_failure_has_a_plain_cause(api, box, settings, monkeypatch, fault, cause):
    box.refusals = ["550 No such user"]
    if fault == "password":
        settings.EMAIL_HOST_PASSWORD = "wrong"
    if fault == "trust":
        monkeypatch.delenv("SSL_CERT_FILE")
    assert invite(api).state == "failed" and not box.received
    assert cause in api.get("invitations/")["results"][0]["mail_error"]


def test_a_reset_mail_that_fails_is_logged_without_its_link(analyst, box, caplog):
    box.refusals = ["550 No such user"]
    Client().post("/reset/", {"email": analyst.email})
    try_now()
    assert "“Reset your HRA Panel password”, failed at try 1 and is given up" in caplog.text
    assert "/reset/" not in caplog.text
