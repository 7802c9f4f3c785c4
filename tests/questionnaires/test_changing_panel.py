"""People who join, leave, move or are late while a round is open."""

import re
from datetime import timedelta
from unittest import mock

import pytest
from django.utils import timezone

from elicitation.projects import mail
from elicitation.projects.models import Activity, Mail, Project
from elicitation.questionnaires import reminders
from tests.support import Api, Panellist, words_on

E = {"gtt": "E", "epcs": [2]}


def mailed():
    """Since the last call."""
    new = list(Mail.objects.filter(state="queued").order_by("pk"))
    Mail.objects.update(state="sent")
    return [(each.to.partition("@")[0], each.subject.split()[0]) for each in new]


@pytest.fixture
def panel(api, settings):
    settings.MAIL_ENABLED = True
    api.upload("task\n1")
    return [api.expert(name, "traditional", email=f"{name.lower()}@example.org") for name in "AB"]


def opened(api, panel, **options):
    """A round in which only B is still awaited."""
    round = api.open("identify", **options)
    panel[0].answer("1", E)
    panel[0].submit()
    mailed()
    return f"rounds/{round}/"


def test_a_namesake_gets_a_link_of_their_own(api, panel):
    opened(api, panel)
    text = "name,email\nB,other@example.org"
    api.answer(text, "other", path="experts/upload/")
    assert [each["name"] for each in api.get("experts/")["results"]] == ["A", "B", "B (2)"]
    assert panel[1].home not in Mail.objects.latest("pk").body and mailed() == [("other", "Your")]
    assert api.upload(text, "experts/upload/")["changes"] == []


def test_the_same_person_at_a_new_address_gets_a_new_link_there(api, panel):
    opened(api, panel)
    api.answer("name,email\nB,other@example.org", "same", path="experts/upload/")
    expert = api.get(f"experts/{panel[1].id}/")
    assert (
        expert["mail_state"] == "queued"
        and Panellist(panel[1].id).home in Mail.objects.get(to="other@example.org").body
    )
    assert panel[1].client.get(panel[1].home).status_code == 410


@pytest.mark.parametrize("how", ["remove", "exclude"])
class TestTheLastWhoIsAwaited:
    def take_off(self, api, expert, how, query="", status=None):
        path = f"experts/{expert.id}/{query}"
        return api.delete(path, status) if how == "remove" else api.patch(path, {"excluded_because": "Away"}, status)

    def test_the_page_warns_first(self, api, panel, pages, project, how):
        round, at = opened(api, panel), f"/projects/{project.pk}/experts/{panel[1].id}/"
        url, fields = (f"{at}change/", {"action": "remove"}) if how == "remove" else (f"{at}exclude/", {"exclude": ""})
        fields["excluded_because"] = "Away"
        assert "will close. If someone is to answer in their place" in words_on(pages.post(url, fields))
        assert api.get(round)["closed_at"] is None
        assert pages.post(url, fields | {"confirm": ""}).status_code == 302 and api.get(round)["closed_at"]

    def test_a_script_must_confirm_only_if_the_next_round_would_open(self, api, panel, how):
        opened(api, panel, then_open_next=True)
        assert "the next round will open" in self.take_off(api, panel[1], how, status=409)["consequences"][0]
        assert api.get("rounds/")["count"] == 1 and mailed() == []
        self.take_off(api, panel[1], how, "?confirm=true")
        assert [bool(each["closed_at"]) for each in api.get("rounds/")["results"]] == [True, False]

    def test_a_round_that_only_closes_needs_no_confirming(self, api, panel, how):
        round = opened(api, panel)
        self.take_off(api, panel[1], how)
        assert api.get(round)["closed_at"]

    def test_a_replacement_keeps_it_open(self, api, panel, how):
        round = opened(api, panel, then_open_next=True)
        api.expert("C")
        self.take_off(api, panel[1], how)
        assert api.get(round)["closed_at"] is None


def test_those_with_something_new_to_answer_are_told_once(api, panel):
    opened(api, panel)
    api.upload("task\n2", "worksheet/?dry_run=true")
    assert mailed() == []
    api.post("tasks/", {"title": "New"})
    api.post("tasks/", {"title": "Newer"})
    assert "submit again" in Mail.objects.latest("pk").body and mailed() == [("a", "More")]
    api.expert("C", email="c@example.org")
    api.patch(f"experts/{api.expert('D').id}/", {"email": "d@example.org"})
    assert mailed() == [("c", "Your"), ("d", "Your")]


def test_a_round_that_sends_no_mail_and_a_duplicate_tell_nobody(api, analyst, panel):
    round = opened(api, panel, due_on="2020-01-01", remind_late=True)
    copy = Api(analyst, Project.objects.get(pk=api.post("duplicate/")["id"]))
    copy.post("tasks/", {"title": "Trying something"})
    api.post(f"{round}close/")
    reminders.send_due()
    api.open("identify", send_mail=False)
    api.expert("C", email="c@example.org")
    assert mailed() == []


def test_late_experts_are_reminded_three_times_and_again_after_a_new_date(api, panel):
    today = timezone.localdate()
    round = opened(api, panel, due_on=str(today), remind_late=True)

    def reminded_on(days):
        found = []
        for day in days:
            with mock.patch("django.utils.timezone.localdate", return_value=today + timedelta(day)):
                reminders.send_due(), reminders.send_due()
            found += [(day, *each) for each in mailed()]
        return found

    assert reminded_on(range(15)) == [(day, "b", "Reminder:") for day in (1, 4, 7)]
    api.patch(round, {"due_on": str(today + timedelta(16))})
    assert reminded_on(range(15, 19)) == [(17, "b", "Reminder:")]
    api.patch(round, {"remind_late": False})
    assert reminded_on([25]) == []


def test_reminding_needs_a_date(api, panel):
    assert "Give a date" in api.post("rounds/", {"stage": "identify", "remind_late": True}, 400)["remind_late"][0]


def test_a_mail_that_had_to_wait_goes_only_to_those_still_awaited(api, panel, mailoutbox):
    api.expert("C", email="c@example.org")
    api.open("identify")
    Mail.objects.update(attempts=1)
    panel[0].answer("1", E)
    panel[0].submit()
    api.patch(f"experts/{panel[1].id}/", {"excluded_because": "Away"})
    for each in Mail.objects.all():
        mail.deliver(each.pk)
    assert [each.to for each in mailoutbox] == [["c@example.org"]]


def hidden_in(page):
    return dict(re.findall(r'type="hidden" name="(was|drawn_after)" value="([^"]*)"', page.text))


def test_a_stale_form_does_not_overwrite_an_expert(api, panel, pages, project):
    url = f"/projects/{project.pk}/experts/{panel[0].id}/"
    typed = {"name": "A", "email": "a@example.org", "groups": "traditional", "field": "Mine"}
    opened = hidden_in(pages.get(url))
    api.patch(f"experts/{panel[0].id}/", {"field": "Theirs"})
    told = pages.post(url, typed | opened)
    assert "Someone else changed" in words_on(told) and "Theirs" in told.text and 'value="Mine"' in told.text
    assert pages.post(url, typed | hidden_in(told)).status_code == 302


def test_a_form_from_before_a_restore_is_refused(api, panel, pages, project):
    url = f"/projects/{project.pk}/tasks/{api.task_ids()['1']}/"
    opened = hidden_in(pages.get(url))
    Activity.objects.filter(pk=Activity.objects.latest("pk").pk).update(at=timezone.now())  # its id, given out again
    assert "restored from a backup" in words_on(pages.post(url, {"title": "Stale"} | opened, follow=True))
    assert api.titles() == {"1": ""}
