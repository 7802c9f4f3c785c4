"""The server's part in working with no signal."""

from datetime import timedelta

import pytest
from django.utils import timezone

from elicitation.questionnaires.models import Answer, Expert, Questionnaire
from tests.questionnaires.test_own_translations import wording_of
from tests.support import flagged

E, D = {"gtt": "E", "epcs": "none"}, {"gtt": "D", "epcs": "none"}
AS_SCRIPT = {"Accept": "application/json"}


@pytest.fixture
def panel(api):
    api.upload("task,title\n1,Close\n2,Open")
    experts = api.expert("A", "bwm"), api.expert("B", "bwm")
    api.round = api.open("identify")
    return experts


@pytest.fixture
def expert(panel):
    return panel[0]


def contents(expert):
    return expert.client.get(f"{expert.home}contents/", headers=AS_SCRIPT).json()


def copies(expert, *pages):
    return expert.client.get(f"{expert.home}copies/", {"page": pages}).text.split("<!--copy-->")[1:-1]


def reviewed(expert, *left_out):
    """What a device would send for the review as it now stands."""
    listed = expert.client.get(expert.review_url()).context["listed"]
    shown = " ".join(f"{each.id}:{each.stamp}" for each in listed)
    return {"shown": shown, "left_out": " ".join(str(expert.question(code).pk) for code in left_out)}


def submit(expert, fields):
    return expert.client.post(expert.review_url(), fields, headers=AS_SCRIPT).json()


def test_only_the_pages_that_a_save_changes_are_due_again(panel):
    expert, other = panel
    before = contents(expert)["pages"]
    assert {expert.home, expert.review_url(), *(f"{expert.home}{expert.question(c).pk}/" for c in "12")} < set(before)
    other.answer("1", E)
    other.submit(leave_unanswered="on")
    expert.answer("2", E)
    changed = {page for page, mark in contents(expert)["pages"].items() if mark != before[page]}
    assert changed == {expert.home, expert.review_url(), f"{expert.home}{expert.question('2').pk}/"}


def test_a_copy_says_that_it_is_one_and_is_only_of_the_experts_own_pages(panel):
    expert, other = panel
    own, theirs = (f"{each.question('1').pk}/" for each in panel)
    home, question, *refused = copies(expert, "", own, theirs, f"../..{other.home}", "copies/", "language/", "[")
    assert "No signal. This is the copy" in home and "No signal. This is the copy" in question
    assert f'action="{expert.home}{own}"' in question and refused == [""] * 5
    assert "This is the copy" not in expert.page("1").text


def test_the_edition_goes_by_the_language(expert):
    before = contents(expert)["edition"]
    assert expert.page("1")["HRA-Edition"] == before
    Expert.objects.update(language="fa")
    assert expert.page("1")["HRA-Edition"] == contents(expert)["edition"] != before


def test_a_submission_that_waited_counts_once_even_if_it_closed_the_round(api, expert):
    expert.answer("1", E)
    fields = reviewed(expert, "2")
    assert submit(expert, fields) == {"submitted": True}
    api.post(f"rounds/{api.round}/close/")
    assert submit(expert, fields) == {"submitted": True}
    assert [each.task.code for each in Answer.objects.exclude(counted=None)] == ["1"]


@pytest.mark.parametrize(
    ("meanwhile", "cause"),
    [
        (lambda api, expert: expert.answer("1", D), "Your answers changed"),
        (lambda api, expert: expert.answer("2", D), "Your answers changed"),
        (lambda api, expert: api.post("tasks/", {"title": "Lock"}), "The questions have changed"),
        (lambda api, expert: api.post(f"rounds/{api.round}/close/"), "This round closed"),
    ],
    ids=["changed elsewhere", "answered elsewhere", "a new question", "closed"],
)
def test_it_never_counts_what_was_not_seen(api, expert, meanwhile, cause):
    expert.answer("1", E)
    fields = reviewed(expert, "2")
    meanwhile(api, expert)
    assert cause in submit(expert, fields)["refused"]
    assert not Questionnaire.objects.exclude(submitted_at=None).exists()


def test_it_leaves_out_only_what_the_expert_left_out(expert):
    expert.answer("1", E)
    expert.answer("2", {"gtt": "E"})
    assert "turned out to be unfinished" in submit(expert, reviewed(expert))["refused"]
    assert not submit(expert, {"shown": "x: :1 " + "9" * 5000, "left_out": "²"})["submitted"]
    assert not Answer.objects.exclude(counted=None).exists()


@pytest.mark.parametrize(
    "change", [{"link_revoked": True}, {"link_key": "new"}, {"link_expires_at": timezone.now() - timedelta(days=1)}]
)
def test_a_device_is_told_to_clear_its_copy_only_if_the_link_itself_is_dead(expert, change):
    assert "ended.js" not in expert.client.get(f"{expert.home}0/").text
    assert "ended" not in expert.client.post(f"{expert.home}0/", headers=AS_SCRIPT).json()
    Expert.objects.update(**change)
    assert contents(expert)["ended"] and "ended.js" in expert.client.get(expert.home).text


@pytest.mark.parametrize(
    "after", [")", ",", ">", "%20", "。", ".", ").", "。请回答", "%E2%80%8F", "،", "/", ")/", "Thanks"]
)
def test_what_follows_a_link_in_a_message_is_not_part_of_it(expert, after):
    for link in (expert.home, expert.home.rstrip("/")):
        page = expert.client.get(link + after, follow=True)
        assert (page.status_code, page.request["PATH_INFO"]) == (200, expert.home)


def test_a_page_of_a_link_is_found_too_but_a_wrong_link_is_not_guessed_at(expert):
    assert expert.client.get(f"{expert.review_url()}).").url == expert.review_url()
    wrong = expert.client.get(f"{expert.home[:-6]}wrong/)", follow=True)
    assert wrong.status_code == 404 and "This link is not complete" in wrong.text


@pytest.mark.parametrize(
    ("method", "path", "change"),
    [
        ("patch", "tasks/{task}/", {"title": "Open the outlet"}),
        ("post", "failures/", {"description": "Left open"}),
        ("put", "catalogue/conditions/2/", {"multiplier": 11, "name": "A rushed shift", "reason": "Site"}),
    ],
)
def test_an_answer_on_a_page_from_before_a_rewording_is_flagged(api, method, path, change):
    api.patch("", {"methods": ["heart", "risk"]})
    api.upload("task,title\n1,Close the inlet")
    early, late, _ = (api.expert(name) for name in "ABC")
    api.open("identify")
    kept = wording_of(early.page("1"))
    task = api.task_ids()["1"]
    api.call(method, path.format(task=task), change | ({"task": task} if method == "post" else {}))
    for expert, mark in ((early, kept), (late, wording_of(late.page("1")))):
        expert.answer("1", {"gtt": "E", "epcs": [2], **mark})
        expert.submit()
    early.answer("1", {"gtt": "F", "epcs": [2], **wording_of(early.page("1"))})  # which does not count yet
    assert "after 1 expert" in flagged(api.by_code()["1"], "stale")
    early.submit()
    assert not flagged(api.by_code()["1"], "stale")
