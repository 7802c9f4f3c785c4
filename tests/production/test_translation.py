"""Follows docs/translating.md with a made-up Persian catalogue of the site's own."""

import subprocess

import polib
import pytest
import requests
from lxml import html

from tests import every_stage, made_up_persian
from tests.production.servers import ROOT
from tests.served import MANAGE, environment, serving


def shipped_files():
    return {file: file.read_bytes() for file in (ROOT / "elicitation/locale").rglob("*.*")}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("translated")
    shipped = shipped_files()
    extract = [*MANAGE, "makemessages", "--locale", "fa", "--ignore", ".venv", "--ignore", "tests"]
    done = subprocess.run(extract, cwd=ROOT, env=environment(folder / "data"), capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "") and "warning" not in done.stdout, done.stdout
    catalogue = polib.pofile(folder / "data/locale/fa/LC_MESSAGES/django.po")
    made_up_persian.fill_in(catalogue)
    catalogue.save()
    subprocess.run(
        [*MANAGE, "compilemessages", "--ignore", ".venv"], cwd=ROOT, env=environment(folder / "data"), check=True
    )
    assert shipped_files() == shipped
    with serving(folder) as site:
        site.token = site.command("api_token", "analyst", "--create-user").strip()
        yield site


def page_at(url, language, fields=None):
    reply = requests.request("POST" if fields else "GET", url, data=fields, headers={"Accept-Language": language})
    return html.fromstring(reply.text)


def test_the_sites_own_catalogue_is_whole_and_wins(site):
    at, link = every_stage.prepare(site)
    site.api("POST", f"{at}rounds/", {"stage": "identify"})
    page = page_at(f"{link}{site.api('GET', f'{at}answers/')['results'][0]['id']}/", "fa-IR,en;q=0.5")
    assert made_up_persian.english_on(page) == set()
    assert made_up_persian.in_persian_letters("I can't judge this") in page.text_content()


def test_a_language_with_no_translation_gets_english_from_left_to_right(site):
    page = page_at(every_stage.prepare(site)[1], "ar")
    assert (page.get("lang"), page.get("dir")) == ("en-gb", None) and "Who is asking" in page.text_content()


def test_what_a_submission_stores_is_not_in_the_experts_language(site):
    at, link = every_stage.prepare(site)
    round = site.api("POST", f"{at}rounds/", {"stage": "identify", "then_open_next": True})["id"]
    for answer in site.api("GET", f"{at}answers/")["results"]:
        page_at(f"{link}{answer['id']}/", "fa", {"gtt": "E", "epcs": "2"})
    review = f"{link}review/{round}/"
    page_at(review, "fa", {"seen": page_at(review, "fa").xpath("//*[@name='seen']/@value")[0]})
    log = [f"{each['action']} {each['subject']}" for each in site.api("GET", f"{at}activity/")["results"]]
    assert log[:2] == ["opened the round Rate", "closed the round Identify"]
