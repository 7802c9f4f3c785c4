"""Each cell of the table of keys in docs/access.md. Restores and moves are in production/test_moving_data.py."""

import io
import re
from datetime import timedelta
from types import SimpleNamespace
from unittest import mock

import pytest
from django.core import signing
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone

from elicitation.projects import accounts, lifecycle, mail
from elicitation.projects.models import Invitation, Mail, Member, User
from elicitation.questionnaires.models import Expert
from tests.support import Api, Panellist, new_member, signed_in, words_on

PASSWORD, NEW_PASSWORD = "a long password", "something new now"
NEW_ACCOUNT = {"username": "newcomer", "password1": PASSWORD, "password2": PASSWORD}
EVERY_KEY = {"invitation", "copied invitation", "reset", "expert", "token", "session"}


def opens(link):
    return Client().get(link, follow=True).status_code == 200


def run(*arguments):
    call_command(*arguments, stdout=(out := io.StringIO()))
    return out.getvalue()


@pytest.fixture
def leaver(api, project, settings):
    """A second analyst, who holds one of every key."""
    settings.MAIL_ENABLED = True
    user = new_member(project, "analyst", "leaver")
    user.email = "leaver@example.org"
    user.set_password(PASSWORD)
    user.save()
    own, session, expert = Api(user, project), signed_in(user), api.expert("A", email="a@example.org")
    others = api.post("invitations/", {"email": "wanted@example.org", "role": "viewer"})["link"]
    copied = own.get("invitations/")["results"][0]["link"]
    invitation = own.post("invitations/", {"email": "own@example.org", "role": "analyst"})["link"]
    Client().post("/reset/", {"email": user.email})
    reset = re.search(r"/reset/\S+", Mail.objects.latest("pk").body)[0]
    checks = {
        "invitation": lambda: opens(invitation),
        "copied invitation": lambda: opens(copied),
        "reset": lambda: opens(reset),
        "expert": lambda: opens(expert.home),
        "token": lambda: own.client.get("/api/v1/projects/").status_code == 200,
        "session": lambda: session.get("/").status_code == 200,
    }

    def ended():
        return {name for name, works in checks.items() if not works()}

    assert ended() == set()
    return SimpleNamespace(**locals(), member=f"members/{Member.objects.get(user=user).pk}/")


def test_removal(api, leaver, project):
    api.delete(leaver.member)
    assert leaver.ended() == {"invitation", "copied invitation"} and opens(leaver.others)
    leaver.own.get("", 404)
    assert leaver.session.get(f"/projects/{project.pk}/tasks/").status_code == 404


def test_demotion_and_promotion_brings_nothing_back(api, leaver, project):
    api.patch(leaver.member, {"role": "viewer"})
    leaver.own.post("tasks/", {"title": "New"}, 403)
    assert leaver.session.get(f"/projects/{project.pk}/settings/").status_code == 403
    api.patch(leaver.member, {"role": "analyst"})
    assert leaver.ended() == {"invitation", "copied invitation"} and opens(leaver.others)


def test_an_invitation_to_the_one_who_is_removed_ends_too_and_is_not_mailed(api, leaver, mailoutbox):
    link = api.post("invitations/", {"email": "Leaver@example.org", "role": "analyst"})["link"]
    api.delete(leaver.member)
    for each in Mail.objects.exclude(project=None):
        mail.deliver(each.pk)
    assert not opens(link) and [each.to for each in mailoutbox] == [["wanted@example.org"]]


def test_a_change_of_address(leaver):
    first = leaver.user.email
    leaver.session.post("/account/", {"change_email": "", "email": "other@example.org"})
    assert leaver.ended() == {"reset"}
    leaver.session.post("/account/", {"change_email": "", "email": first})
    assert User.objects.get(pk=leaver.user.pk).email == first and leaver.ended() == {"reset"}


def test_a_change_of_password(leaver):
    here = Client()
    here.cookies = signed_in(leaver.user).cookies
    passwords = {"old_password": PASSWORD, "new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD}
    here.post("/account/", {"change_password": "", **passwords})
    assert leaver.ended() == {"reset", "session"} and here.get("/").status_code == 200


def test_signing_in_ends_a_reset_and_signing_out_a_session(leaver):
    with mock.patch("django.utils.timezone.now", return_value=timezone.now() + timedelta(seconds=2)):
        Client().post("/sign-in/", {"username": "leaver", "password": PASSWORD})
    leaver.session.post("/sign-out/")
    assert leaver.ended() == {"reset", "session"}


@pytest.mark.parametrize(
    ("days", "wanted"),
    [(2, set()), (4, {"reset"}), (15, EVERY_KEY - {"expert", "token"}), (181, EVERY_KEY - {"token"})],
)
def test_time(leaver, days, wanted):
    later = timezone.now() + timedelta(days=days)
    with (
        mock.patch("django.utils.timezone.now", return_value=later),
        mock.patch(
            "django.contrib.auth.tokens.PasswordResetTokenGenerator._now", return_value=later.replace(tzinfo=None)
        ),
    ):
        assert leaver.ended() == wanted


def test_a_new_secret(leaver, settings):
    settings.SECRET_KEY = "another secret"
    assert leaver.ended() == EVERY_KEY - {"token"}


def test_an_experts_new_address(api, leaver):
    api.patch(f"experts/{leaver.expert.id}/", {"email": "A@example.org", "field": "Mining"})
    assert leaver.ended() == set()
    assert opens(api.patch(f"experts/{leaver.expert.id}/", {"email": "b@example.org"})["link"])
    assert leaver.ended() == {"expert"}


def test_a_first_address_keeps_the_link_and_a_new_one_does_not_undo_a_revocation(api):
    expert = api.expert("A")
    assert api.patch(f"experts/{expert.id}/", {"email": "a@example.org"})["link"].endswith(expert.home)
    api.delete(f"experts/{expert.id}/link/")
    assert api.patch(f"experts/{expert.id}/", {"email": "b@example.org"})["link"] is None


@pytest.mark.parametrize("button", ["renew", "keep"])
def test_the_page_offers_to_renew_the_experts_links(api, leaver, pages, project, button):
    at = f"/projects/{project.pk}/"
    assert "leaver could have copied 1 link" in words_on(pages.post(at + leaver.member, {"remove": ""}, follow=True))
    later = api.expert("B")
    assert "Renew these links" in words_on(pages.get(f"{at}experts/"))
    assert "Renew these links" not in words_on(pages.post(f"{at}experts/copied-links/", {button: ""}, follow=True))
    assert opens(later.home) and opens(leaver.expert.home) == (button == "keep")


def test_renewed_links_are_mailed_to_those_who_need_them(api, leaver):
    api.upload("task\n1")
    api.open("identify")
    api.delete(leaver.member)
    assert api.get("experts/")["results"][0]["link_known_to"] == "leaver"
    assert api.post("experts/copied-links/") == {"renewed": [leaver.expert.id]}
    (queued,) = Mail.objects.filter(to="a@example.org", state="queued")
    assert Panellist(leaver.expert.id).home in queued.body and "expert" in leaver.ended()


def test_shutting_out(api, analyst, leaver):
    alone = lifecycle.create(leaver.user, name="Theirs alone")
    as_expert = api.expert("Also an expert", email="leaver@example.org")
    said = run("shut_out", "LEAVER@example.org", "--renew-links")
    assert "“Theirs alone”: No analyst is left" in said and "“Line isolation”: No analyst" not in said
    assert leaver.ended() == EVERY_KEY and not opens(as_expert.home) and opens(leaver.others)
    assert Client().post("/sign-in/", {"username": "leaver", "password": PASSWORD}).status_code == 200
    assert "shut out" in api.post("members/", {"username": "leaver", "role": "viewer"}, 400)["username"][0]
    assert "shut out" in api.post("invitations/", {"email": leaver.user.email, "role": "viewer"}, 400)["detail"]
    with pytest.raises(CommandError, match="shut out"):
        run("api_token", "leaver")
    assert "ana is now its analyst" in run("shut_out", "leaver", "--hand-to", "ana")
    Api(analyst, alone).post("tasks/", {"title": "Mine now"})
    run("shut_out", "leaver", "--undo")
    api.post("members/", {"username": "leaver", "role": "analyst"})
    assert leaver.ended() == EVERY_KEY


def test_the_welcome_link_never_comes_back(db):
    link = accounts.first_account_link()
    with mock.patch("time.time", return_value=timezone.now().timestamp() + 25 * 3600):
        assert not opens(link)
    assert Client().post(link, NEW_ACCOUNT).status_code == 302
    run("shut_out", "newcomer")
    assert opens(accounts.first_account_link()) and not opens(link)


def test_the_welcome_link_ends_once_an_account_has_a_password(db):
    link = accounts.first_account_link()
    User.objects.create_user("script", password=PASSWORD)
    assert not opens(link)


def test_an_id_that_is_given_out_again_opens_nothing(api):
    first = api.post("invitations/", {"email": "first@example.org", "role": "viewer"})
    Client().post(first["link"], NEW_ACCOUNT)
    second = api.post("invitations/", {"email": "second@example.org", "role": "analyst"})
    Invitation.objects.filter(pk=second["id"]).update(id=first["id"])
    by_id_alone = f"/join/{signing.Signer(salt='invitation').sign(str(first['id']))}/"
    assert opens(second["link"]) and not opens(first["link"]) and not opens(by_id_alone)


def test_changepassword_unlocks(analyst, client):
    for _ in range(10):
        client.post("/sign-in/", {"username": "ana", "password": "wrong"})
    with mock.patch("getpass.getpass", return_value=NEW_PASSWORD):
        run("changepassword", "ana")
    assert client.post("/sign-in/", {"username": "ana", "password": NEW_PASSWORD}).status_code == 302


def test_an_archive_holds_no_key(api, leaver):
    keys = [*Expert.objects.values_list("link_key"), *Member.objects.values_list("key")]
    archive = str(api.get("exports/archive.json"))
    assert not any(key in archive for (key,) in [*keys, *Invitation.objects.values_list("key")])
