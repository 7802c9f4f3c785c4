from ipaddress import ip_network

import pytest
from axes.models import AccessAttempt
from django.test import Client

from elicitation.projects import clients, limits
from elicitation.projects.models import User

RIGHT = "a long password"


@pytest.fixture(autouse=True)
def clock(settings, monkeypatch):
    settings.TRUSTED_PROXIES = [ip_network("10.0.0.1")]
    now = [0.0]
    monkeypatch.setattr(limits._Limit, "timer", lambda self: now[0])
    return now


def sign_in(name, password, client=None, **meta):
    return (client or Client()).post("/sign-in/", {"username": name, "password": password}, **meta).status_code


@pytest.mark.parametrize(
    ("peer", "forwarded", "counted"),
    [
        ("192.0.2.1", "192.0.2.9", "192.0.2.1"),
        ("10.0.0.1", "192.0.2.9, 192.0.2.1", "192.0.2.1"),
        ("::ffff:10.0.0.1", "192.0.2.1:4711", "192.0.2.1"),
        ("10.0.0.1", "[2001:db8::5]:4711", "2001:db8::/64"),
        ("2001:db8::1:2:3:4", "", "2001:db8::/64"),
        ("10.0.0.1", "unknown", "10.0.0.1"),
    ],
)
def test_whose_address_counts(rf, peer, forwarded, counted):
    assert clients.network(rf.get("/", REMOTE_ADDR=peer, HTTP_X_FORWARDED_FOR=forwarded)) == counted


def test_the_record_of_failures_names_the_client(analyst):
    sign_in("ana", "wrong", REMOTE_ADDR="10.0.0.1", HTTP_X_FORWARDED_FOR="192.0.2.1")
    assert AccessAttempt.objects.get().ip_address == "192.0.2.1"


def test_one_password_cannot_be_tried_on_many_accounts_from_anywhere(analyst, clock):
    User.objects.create_user("other", password="another password")
    assert {sign_in(f"user{n}", RIGHT, REMOTE_ADDR=f"192.0.2.{n}") for n in range(10)} == {200}
    assert sign_in("ana", RIGHT) == sign_in("nobody", RIGHT) == 429
    assert sign_in("other", "another password") == 302
    clock[0] += 3601
    assert sign_in("ana", RIGHT) == 302


def test_repeating_a_mistake_does_not_bar_the_password(analyst):
    for _ in range(11):
        sign_in("anna", RIGHT)
    assert sign_in("ana", RIGHT) == 302


def test_a_guesser_holds_up_only_new_browsers_at_that_address_and_for_a_minute(analyst, client, clock):
    assert {sign_in("ana", RIGHT, client) for _ in range(31)} == {302}
    assert {sign_in(f"user{n}", f"guess{n}", HTTP_X_FORWARDED_FOR=f"192.0.2.{n}") for n in range(30)} == {200}
    refused = Client().post("/sign-in/", {"username": "ana", "password": RIGHT})
    assert (refused.status_code, refused["Retry-After"]) == (429, "60") and "your network" in refused.text
    assert sign_in("someone else", "guess", client) == 429
    assert sign_in("ANA@example.org", RIGHT, client) == sign_in("ana", RIGHT, REMOTE_ADDR="192.0.2.1") == 302
    clock[0] += 60
    assert sign_in("ana", RIGHT) == 302


@pytest.mark.parametrize("proxy", ["10.0.0.1", "10.0.0.2"], ids=["trusted", "not named"])
def test_a_proxy_that_names_no_client_does_not_let_a_guesser_shut_everyone_out(analyst, settings, proxy):
    settings.SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    assert {sign_in(f"user{n}", f"guess{n}", REMOTE_ADDR=proxy) for n in range(31)} == {200}
    assert sign_in("ana", RIGHT, REMOTE_ADDR=proxy) == 302
    assert [sign_in(f"user{n}", "one guess", REMOTE_ADDR=proxy) for n in range(11)] == [200] * 10 + [429]
