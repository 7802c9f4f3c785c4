"""Both web servers behind a real TLS proxy. Clients differ by their loopback address."""

import re
import socket

import pytest
import requests
from requests.adapters import HTTPAdapter

from tests.production import proxies
from tests.production.servers import free_port
from tests.production.stacks import Embedded, Production
from tests.served import wait_for

PASSWORD = "a long password"


class From(HTTPAdapter):
    def __init__(self, address):
        self.address = address
        super().__init__()

    def init_poolmanager(self, *args, **options):
        super().init_poolmanager(*args, source_address=(self.address, 0), **options)


class Browser(requests.Session):
    def __init__(self, site, address):
        super().__init__()
        self.trust_env, self.verify, self.base = False, str(site.certificate), site.env["HRA_BASE_URL"]
        for scheme in ("http://", "https://"):
            self.mount(scheme, From(address))

    def submit(self, url, **fields):
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', self.get(url).text)[1]
        return self.post(url, fields | {"csrfmiddlewaretoken": token}, headers={"Origin": self.base, "Referer": url})


@pytest.fixture(
    scope="module",
    params=[(Embedded, proxies.nginx), (Production, proxies.nginx), (Embedded, proxies.caddy)],
    ids=["serve-nginx", "gunicorn-nginx", "serve-caddy"],
)
def site(request, tmp_path_factory):
    (stack, start_proxy), folder, port = request.param, tmp_path_factory.mktemp("proxied"), free_port()
    settings = dict(
        line.split("=") for line in proxies.printed("sh").replace("hra.example.org", f"localhost:{port}").split()
    )
    with stack(folder, **settings) as site:
        site.certificate = proxies.make_certificate(folder)
        site.callback(start_proxy(folder, port, site.port).kill)
        yield site


def test_limits_count_the_client_whatever_it_claims(site):
    def guess(address, url, claim):
        return Browser(site, address).get(f"{url}/q/guess/", headers={"X-Forwarded-For": claim}).status_code

    base = site.env["HRA_BASE_URL"]
    assert [guess("127.0.0.2", base, f"192.0.2.{n}") for n in range(31)] == [404] * 30 + [429]
    assert guess("127.0.0.3", base, "127.0.0.2") == 404
    past_the_proxy = {"X-Forwarded-For": "192.0.2.99", "X-Forwarded-Proto": "https"}
    assert Browser(site, "127.0.0.2").get(f"{site.url}/q/guess/", headers=past_the_proxy).status_code == 429


def test_a_study_goes_through_and_leaves_no_link_in_any_log(site):
    """Last, because it ends by stopping the web server."""
    base = site.env["HRA_BASE_URL"]
    welcome = re.search(r"first account: (\S+)", site.command("prepare"))[1]
    assert Browser(site, "127.0.0.4").submit(welcome, username="ana", password1=PASSWORD, password2=PASSWORD).ok
    analyst, expert = Browser(site, "127.0.0.4"), Browser(site, "127.0.0.5")
    assert analyst.submit(f"{base}/sign-in/", username="ana", password=PASSWORD).url == f"{base}/"
    assert "Saved." in analyst.submit(f"{base}/account/", email="ana@example.org", change_email="1").text

    def api(method, path, **options):
        headers = {"Authorization": f"Token {site.token}"}
        reply = analyst.request(method, f"{base}/api/v1/projects/{path}", headers=headers, **options)
        assert reply.ok, reply.text
        return reply.json()

    at = api("POST", "", json={"name": "Proxied"})["id"]
    over_nginxs_default = "task,title,gtt,epc\n1,Close the valve,E,2\n" + (" " * 1000 + "\n") * 1100
    api("POST", f"{at}/worksheet/", files={"file": ("sheet.csv", over_nginxs_default)})
    link = api("POST", f"{at}/experts/", json={"name": "A", "groups": ["traditional"]})["link"]
    api("POST", f"{at}/rounds/", json={"stage": "rate", "send_mail": False})
    answer = api("GET", f"{at}/answers/")["results"][0]["id"]
    assert expert.post(f"{link}{answer}/", {"apoa-2": "0.4"}).ok
    assert api("GET", f"{at}/answers/")["results"][0]["value"] == {"apoa": {"2": 0.4}}

    key, first_key = link.split("/")[-2], welcome.split("/")[-2]
    assert expert.get(f"{base}/sign-in/", params={"next": f"/q/{key}/"}).ok
    with socket.create_connection(("127.0.0.1", site.port)) as garbled:  # gunicorn quotes such a request
        garbled.sendall(f"GET /q/{key}/\r\n\r\n".encode())
        assert garbled.recv(1000)
    site.web.kill()
    assert expert.get(link).status_code == 502
    assert expert.get(f"{base}/static/site.css", headers={"Referer": welcome}).status_code == 502
    wait_for(lambda: len(re.findall(r"[ :]502[ ,]", site.logs())) >= 2, "the proxy to log its failures")
    assert key.rpartition(".")[2] not in site.logs()
    assert first_key.rpartition(":")[2] not in re.sub("first account: .*", "", site.logs())
    assert isinstance(site, Embedded) or "Invalid request" in site.logs()
