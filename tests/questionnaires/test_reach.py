"""Where phones are sent, on a laptop whose interfaces are made up."""

import socket
from datetime import timedelta
from types import SimpleNamespace

import psutil
import pytest
from django.test import Client
from django.utils import timezone

from elicitation.questionnaires import reach
from elicitation.questionnaires.models import Expert
from hra_site import phones
from tests.support import words_on

WIFI = "http://192.168.1.20:8000"
LAPTOP = {
    "lo": "127.0.0.1",
    "docker0": "172.17.0.1",
    "eth0": "10.0.0.7",
    "eth1": "169.254.3.4",
    "wlan0": "192.168.1.20",
}


@pytest.fixture
def interfaces(monkeypatch):
    """The cable, eth0, is unplugged."""
    now = dict(LAPTOP)

    def entry(address):
        return SimpleNamespace(address=address, family=socket.AF_INET6 if ":" in address else socket.AF_INET)

    monkeypatch.setattr(psutil, "net_if_addrs", lambda: {name: [entry(address)] for name, address in now.items()})
    monkeypatch.setattr(psutil, "net_if_stats", lambda: {name: SimpleNamespace(isup=name != "eth0") for name in now})
    return now


@pytest.fixture
def serve(monkeypatch, settings, interfaces):
    def start(host="0.0.0.0", configured="", allowed=("*",)):
        monkeypatch.setattr(reach, "served", reach.Served(host, 8000, configured))
        settings.ALLOWED_HOSTS = ["localhost", *allowed]

    start()
    return start


@pytest.fixture
def sheet(pages, api):
    def get(host="localhost:8000", peer="127.0.0.1", **posted):
        send = pages.post if posted else pages.get
        return send(f"/projects/{api.project.pk}/experts/cards/", posted, follow=True, HTTP_HOST=host, REMOTE_ADDR=peer)

    get.ana = api.expert("Ana")
    return get


@pytest.mark.parametrize(
    ("started", "address"),
    [
        ({}, WIFI),
        ({"host": "172.17.0.1"}, "http://172.17.0.1:8000"),
        ({"host": "laptop.example"}, "http://laptop.example:8000"),
        ({"host": "127.0.0.1", "configured": "https://hra.example.org"}, "https://hra.example.org"),
        ({"configured": "http://laptop.example:8000"}, "http://laptop.example:8000"),
        ({"configured": WIFI}, WIFI),
        ({"configured": "http://localhost:8000", "allowed": ["192.168.1.20"]}, WIFI),
    ],
)
def test_a_card_has_the_address_that_phones_reach_and_not_the_analysts(serve, sheet, started, address):
    serve(**started)
    words = words_on(sheet())
    assert address + sheet.ana.home in words and f"{address}/hello/" in words
    assert ("plain HTTP" in words) == address.startswith("http:")


@pytest.mark.parametrize(
    ("started", "cause"),
    [
        ({"host": "127.0.0.1"}, "It answers on this computer only"),
        ({"host": "localhost"}, "It answers on this computer only"),
        ({"host": "::1"}, "It answers on this computer only"),
        ({"host": "127.0.0.1", "configured": WIFI}, "It answers on this computer only"),
        ({"configured": "http://localhost:8000", "allowed": []}, "which on a phone means the phone itself"),
        ({"configured": "https://localhost"}, "which on a phone means the phone itself"),
        ({"configured": "http://192.168.9.9:8000"}, "which this computer does not have"),
    ],
)
def test_the_page_says_why_phones_cannot_reach_it_and_makes_no_useless_card(serve, sheet, started, cause):
    serve(**started)
    page = sheet()
    assert cause in words_on(page) and "hra serve --phones" in words_on(page) and "/q/" not in page.text


def test_a_laptop_on_no_network(serve, sheet, interfaces):
    del interfaces["wlan0"], interfaces["docker0"]
    assert "This computer is on no network" in words_on(sheet())


def test_ipv6(serve, sheet, interfaces):
    interfaces |= {"wlan1": "fe80::1%wlan1", "wlan2": "fd00::5"}
    serve("::")
    assert "http://[fd00::5]:8000" + sheet.ana.home in words_on(sheet())


def test_an_address_that_works_from_another_computer_is_used(serve, sheet):
    assert "http://plant.example:81" + sheet.ana.home in words_on(sheet("plant.example:81", "192.168.1.99"))


def test_under_another_server(sheet, settings):
    settings.ALLOWED_HOSTS = ["*"]
    assert "Set HRA_BASE_URL" in words_on(sheet())
    settings.BASE_URL = "https://hra.example.org"
    assert "https://hra.example.org" + sheet.ana.home in words_on(sheet())


def test_cards_from_another_network_are_pointed_out_until_they_are_replaced(serve, sheet, interfaces):
    assert "has changed" not in words_on(sheet())
    interfaces["wlan0"] = "10.1.1.5"
    for _ in range(2):
        words = words_on(sheet())
        assert f"Earlier cards and codes lead to {WIFI}" in words and "http://10.1.1.5:8000" + sheet.ana.home in words
    assert "has changed" not in words_on(sheet(replaced=""))


def test_the_analyst_chooses_among_the_laptops_own_addresses(serve, sheet):
    sheet()
    assert "no longer has that address" in words_on(sheet(address="http://elsewhere.example"))
    sheet(address="http://172.17.0.1:8000")
    words = words_on(sheet())
    assert "http://172.17.0.1:8000" + sheet.ana.home in words and "has changed" not in words


def test_only_a_working_link_of_an_expert_who_counts_gets_a_code(serve, sheet, api, pages):
    spoilt = {
        "Link revoked": {"link_revoked": True},
        "Link expired": {"link_expires_at": timezone.now() - timedelta(days=1)},
        "Excluded": {"excluded_because": "Left the site"},
    }
    for number, (why, values) in enumerate(spoilt.items()):
        expert = api.expert(f"Bo {number}")
        Expert.objects.filter(pk=expert.id).update(**values)
        assert f"Bo {number} {why}: no code" in words_on(sheet()) and expert.home not in sheet().text
        alone = pages.post(f"/projects/{api.project.pk}/experts/{expert.id}/code/", {"show": ""}, HTTP_HOST="localhost")
        assert f"{why}, so there is no code" in words_on(alone) and "/q/" not in alone.text
    assert "Print 1 card" in words_on(sheet())


def test_a_code_is_shown_alone_and_only_when_asked_for(serve, sheet, api, pages):
    bo = api.expert("Bo")
    url = f"/projects/{api.project.pk}/experts/{sheet.ana.id}/code/"
    before = pages.get(url + "?show", HTTP_HOST="localhost")
    assert "Do not project this code" in words_on(before) and "/q/" not in before.text
    shown = pages.post(url, {"show": ""}, HTTP_HOST="localhost")
    assert WIFI + sheet.ana.home in shown.text and bo.home not in shown.text and "Next: Bo" in words_on(shown)
    assert "no-store" in shown["Cache-Control"] and "no-store" in sheet()["Cache-Control"]


def test_the_address_to_try_needs_no_key(db):
    assert "This phone can reach the site" in words_on(Client().get("/hello/"))
    assert '<html lang="fa" dir="rtl">' in Client().get("/hello/?language=fa").text


@pytest.mark.parametrize(
    ("path", "is_shared"),
    [
        *((path, True) for path in ("/q/key/", "/static/site.css", "/healthz", "/hello/", "/hello")),
        *(
            (path, False)
            for path in ("/", "/sign-in/", "/welcome/key/", "/reset/", "/api/v1/projects/", "/projects/1/")
        ),
    ],
)
def test_with_phones_other_devices_get_the_experts_pages_only(interfaces, path, is_shared):
    guarded = phones.experts_pages_only(lambda environ, start_response: [b"the page"])

    def gets_page(peer):
        environ = {"PATH_INFO": path, "REMOTE_ADDR": peer, "REQUEST_METHOD": "GET", "HTTP_X_FORWARDED_FOR": "127.0.0.1"}
        return guarded(environ, lambda status, headers: None) == [b"the page"]

    assert gets_page("192.168.1.99") == is_shared
    assert gets_page("127.0.0.1") and gets_page("192.168.1.20")
