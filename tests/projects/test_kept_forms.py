"""A session that ends under a filled form."""

import html
import re
from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.test import Client
from django.utils import timezone

from elicitation.projects import kept_forms
from elicitation.projects.models import User
from tests.support import as_file

PASSWORD = "a long password"
TYPED = {"title": "<b>Drain</b> the line", "plan": "First\r\nthen"}


def last_form(response):
    """Its address and its hidden fields."""
    form = response.text.rpartition("<form")[2]
    action = re.match(r'[^>]*action="([^"]*)"', form)
    hidden = re.findall(r'<input type="hidden" name="([^"]*)" value="([^"]*)"', form)
    return action and html.unescape(action[1]), {name: html.unescape(value) for name, value in hidden}


def sign_in(client, name="ana", page=None):
    fields = last_form(page or client.get("/sign-in/"))[1]
    return client.post("/sign-in/", fields | {"username": name, "password": PASSWORD}, follow=True)


def expire(client):
    Session.objects.all().delete()


def lose_cookies(client):
    client.cookies.clear()


@pytest.fixture
def browser(analyst):
    client = Client(enforce_csrf_checks=True)
    sign_in(client)
    return client


def send(client, url, interrupt, typed, **options):
    hidden = last_form(client.get(url))[1]
    interrupt(client)
    return client.post(url, hidden | typed, follow=True, **options)


@pytest.mark.parametrize("interrupt", [expire, lose_cookies, sign_in])
def test_it_is_kept_and_sent_only_by_a_button(browser, project, interrupt):
    page = send(browser, f"/projects/{project.pk}/tasks/new/", interrupt, TYPED)
    if interrupt is not sign_in:
        assert "what you entered is kept" in page.text and "Drain" not in page.text
        page = sign_in(browser, page=page)
    assert "&lt;b&gt;Drain" in page.text and not project.tasks.exists()
    browser.post(*last_form(page))
    assert list(project.tasks.values("title", "plan")) == [TYPED]
    assert browser.get("/account/kept-form/", {"key": page.context["key"]}).status_code == 302
    assert "Drain" not in str([each.get_decoded() for each in Session.objects.all()])


def test_another_account_sees_none_of_it(browser, project):
    User.objects.create_user("other", password=PASSWORD)
    page = send(browser, f"/projects/{project.pk}/tasks/new/", lambda client: sign_in(client, "other"), TYPED)
    assert page.status_code == 403 and "another account" in page.text and "Drain" not in page.text
    sign_in(browser)
    assert "Drain" in browser.get(page.redirect_chain[-1][0]).text


def test_no_password_is_kept(browser):
    typed = {"old_password": PASSWORD, "new_password1": "quite new", "change_password": ""}
    page = send(browser, "/account/", sign_in, typed)
    everything = page.text + str([each.get_decoded() for each in Session.objects.all()])
    assert 'type="password"' in page.text and PASSWORD not in everything and "quite new" not in everything
    assert last_form(page)[1]["change_password"] == ""


def test_a_file_is_asked_for_by_name(browser):
    page = send(browser, "/projects/import/", sign_in, {"file": as_file("{}", "plant.json")})
    assert "plant.json" in page.text and 'type="file"' in page.text and "multipart/form-data" in page.text


def test_a_confirmation_is_asked_for_again(browser, project):
    page = send(browser, f"/projects/{project.pk}/tasks/new/", sign_in, TYPED | {"confirm": ""})
    assert "confirm" not in last_form(page)[1] and "title" in last_form(page)[1]


@pytest.mark.parametrize(("fields", "origin"), [({"form_author": "1.0:made-up"}, None), ({}, "https://example.org")])
def test_a_form_from_elsewhere_is_not_kept(browser, project, fields, origin):
    headers = {"Origin": origin} if origin else {}
    page = send(browser, f"/projects/{project.pk}/tasks/new/", sign_in, TYPED | fields, headers=headers)
    assert page.status_code == 403 and "Drain" not in str([each.get_decoded() for each in Session.objects.all()])


def test_it_goes_after_a_day(browser, project, monkeypatch):
    key = send(browser, f"/projects/{project.pk}/tasks/new/", sign_in, TYPED).context["key"]
    later = timezone.now() + timedelta(hours=25)
    monkeypatch.setattr(timezone, "now", lambda: later)
    kept_forms.discard_old()
    assert not Session.objects.filter(pk=key).exists()
    assert "no longer kept" in browser.get("/account/kept-form/", {"key": key}, follow=True).text


def test_it_waits_on_the_list_of_projects_until_it_is_sent_or_discarded(browser, project):
    url = f"/projects/{project.pk}/tasks/new/"
    first, second = (send(browser, url, sign_in, TYPED).context["key"] for _ in range(2))
    elsewhere, stranger = Client(), Client()
    sign_in(elsewhere)
    stranger.force_login(User.objects.create_user("other"))
    assert first in elsewhere.get("/").text and first not in stranger.get("/").text
    assert stranger.post(f"/account/kept-form/?key={first}").status_code == 403
    elsewhere.post(f"/account/kept-form/?key={first}")
    assert [key for key, _ in elsewhere.get("/").context["unsent"]] == [second] and not project.tasks.exists()
    browser.post(*last_form(browser.get("/account/kept-form/", {"key": second})))
    assert "Not saved yet" not in elsewhere.get("/").text and project.tasks.count() == 1


def test_a_second_tabs_sign_in_leads_on_to_its_form(browser, project):
    waiting = send(browser, f"/projects/{project.pk}/tasks/new/", expire, TYPED)
    sign_in(browser)
    page = sign_in(browser, page=waiting)
    assert "already signed in as ana" in page.text and "&lt;b&gt;Drain" in page.text
    assert browser.post("/sign-in/", {"next": "//example.org/"})["Location"] == "/"


@pytest.mark.parametrize("words", ["{", "[]", '{"lines": [1]}', '{"lines": [{"label": "A", "name": "absent"}]}'])
def test_it_is_shown_even_if_its_wording_is_broken(browser, project, words):
    page = send(browser, f"/projects/{project.pk}/tasks/new/", sign_in, TYPED | {"form_in_words": words})
    assert "&lt;b&gt;Drain" in page.text
