import logging
from datetime import timedelta

import pytest
from django.utils import timezone

from elicitation.projects.models import Activity
from elicitation.questionnaires.models import Answer, Expert
from hra_site.logs import WithoutLinks
from tests.support import words_on

E, D = {"gtt": "E", "epcs": "none"}, {"gtt": "D", "epcs": "none"}


@pytest.fixture
def panel(api):
    api.upload("task,title\n1,Close\n2,Open")
    experts = api.expert("A", "bwm"), api.expert("B", "bwm")
    api.round = api.open("identify")
    return experts


@pytest.fixture
def expert(panel):
    return panel[0]


def finish(expert, fields=E):
    for code in "12":
        expert.answer(code, fields)


def test_opening_a_link_changes_nothing_and_preselects_nothing(expert):
    before = list(Answer.objects.values()), Activity.objects.count()
    page = expert.page("1")
    assert " checked" not in page.text and not page.cookies and page["Referrer-Policy"] == "no-referrer"
    expert.client.get(expert.home), expert.client.get(expert.review_url())
    assert (list(Answer.objects.values()), Activity.objects.count()) == before


def test_half_an_answer_is_saved_but_only_a_submitted_one_counts(api, expert):
    assert "Tick the conditions" in expert.answer("1", {"gtt": "E"})["lacks"]
    assert 'value="E" checked' in expert.page("1").text
    finish(expert)
    assert api.by_code()["1"]["gtt"] is None
    expert.submit()
    assert api.by_code()["1"]["gtt"] == "E" and api.results()["provisional"]


def test_a_change_after_submitting_counts_once_submitted_again(api, expert):
    finish(expert)
    expert.submit()
    expert.answer("1", D)
    assert api.by_code()["1"]["gtt"] == "E" and api.get(f"rounds/{api.round}/")["progress"][0]["submitted_at"] is None
    expert.submit()
    assert api.by_code()["1"]["gtt"] == "D"


def test_a_stale_tab_cannot_overwrite_a_newer_answer(expert):
    answer = expert.question("1")
    expert.autosave(answer, E | {"version": 0, "writer": "phone", "sequence": 1})
    stale = expert.autosave(answer, D | {"version": 0, "writer": "desk", "sequence": 1})
    assert stale.status_code == 409 and "Routine" in stale.json()["newer"][0]
    assert expert.client.post(f"{expert.home}{answer.pk}/", D | {"version": 0}).status_code == 409
    assert expert.question("1").value["gtt"] == "E"


def test_lost_replies_and_overtaken_requests_do_no_harm(expert):
    answer = expert.question("1")

    def send(fields, sequence, **origin):
        reply = expert.autosave(answer, {"version": 0, "writer": "phone", "sequence": sequence} | fields | origin)
        return reply.status_code, expert.question("1").value["gtt"]

    assert [send(E, 1), send(D, 3), send(E, 2), send(D, 3)] == [(200, "E"), (200, "D"), (200, "D"), (200, "D")]
    assert send(E, 1, writer="reloaded", after="phone") == (200, "E")


def test_a_double_submit_counts_once_even_when_it_closed_the_round(api, panel):
    for expert in panel:
        finish(expert)
        expert.submit()
    logged = Activity.objects.count()
    panel[1].submit()
    assert Activity.objects.count() == logged and api.by_code()["1"]["panel"]["gtt"]["counts"] == {"E": 2}
    assert not api.results()["provisional"]


def test_a_stale_review_page_does_not_submit_what_it_did_not_show(expert):
    finish(expert)
    seen = expert.client.get(expert.review_url()).context["seen"]
    expert.answer("1", D)
    assert "changed after this page" in expert.client.post(expert.review_url(), {"seen": seen}).text


def test_unfinished_questions_are_left_out_only_on_purpose(api, expert):
    assert "no finished answer" in expert.submit(409, leave_unanswered="on").text
    expert.answer("1", E)
    expert.answer("2", {"gtt": "D"})
    assert "1 question still unfinished" in expert.submit(409).text
    expert.submit(leave_unanswered="on")
    assert [task["gtt"] for task in api.results()["tasks"]] == ["E", None]


def test_bad_input_keeps_what_was_typed_and_saves_nothing(expert):
    answer = expert.question("1")
    page = expert.client.post(f"{expert.home}{answer.pk}/", {"gtt": "E", "epcs": ["none", "2"], "comment": "Mine"})
    assert page.status_code == 400 and all(text in page.text for text in ("Untick one", "Mine", 'value="E" checked'))
    assert expert.autosave(answer, {"comment": "a\x00b"}).status_code == 400
    assert expert.question("1").version == 0


def test_the_forms_work_without_script(expert):
    first, second = (f"{expert.home}{expert.question(code).pk}/" for code in "12")
    assert expert.client.post(first, {"gtt": "E", "epcs": [2, 15], "version": 0, "go": "next"}).url == second
    expert.client.post(second, {"start": "previous", "version": 0})
    assert expert.question("2").value == {"gtt": "E", "epcs": [2, 15]}


def test_no_expert_reaches_anothers_answer(panel):
    first, second = panel
    second.answer("1", E | {"comment": "Private"})
    assert first.client.get(f"{first.home}{second.question('1').pk}/").status_code == 404
    assert first.autosave(second.question("1"), D | {"version": 1}).status_code == 404
    assert "Private" not in first.page("1").text + first.client.get(first.review_url()).text


def test_a_closed_round_says_so_and_takes_the_answer_once_reopened(api, expert):
    answer = expert.question("1")
    api.post(f"rounds/{api.round}/close/")
    refused = expert.autosave(answer, E)
    assert refused.status_code == 410 and "closed on" in refused.json()["stopped"]
    api.post(f"rounds/{api.round}/reopen/")
    assert expert.autosave(answer, E).status_code == 200


def test_dead_links_say_what_happened(api, expert):
    def cause(url=expert.home):
        return expert.client.get(url).context["cause"]

    assert "not complete" in cause(expert.home[:-5] + "/")
    Expert.objects.update(link_expires_at=timezone.now() - timedelta(seconds=1))
    assert "expired" in cause()
    api.delete(f"experts/{expert.id}/link/")
    assert "revoked" in cause() and api.get(f"experts/{expert.id}/")["link"] is None
    assert expert.client.get(api.post(f"experts/{expert.id}/link/")["link"]).status_code == 200
    assert "revoked" in cause()


def test_links_stay_out_of_logs(expert):
    record = logging.makeLogRecord({"msg": "Internal Server Error: %s", "args": (f"{expert.home}5/",)})
    assert WithoutLinks().format(record) == "Internal Server Error: /q/…/5/"


def test_a_submitted_answer_that_is_emptied_and_left_out_stops_counting(api, expert):
    finish(expert)
    expert.submit()
    expert.answer("2", {})
    expert.submit(leave_unanswered="on")
    assert [task["gtt"] for task in api.results()["tasks"]] == ["E", None]


def test_an_expert_is_told_that_a_change_needs_submitting_again(api, expert, pages, project):
    finish(expert)
    assert "Submit again" not in expert.client.get(expert.home).text
    expert.submit()
    api.upload("task,title\n3,Drain")
    assert "Submit again" in expert.client.get(expert.home).text
    assert "Counting: 2 answers" in pages.get(f"/projects/{project.pk}/rounds/{api.round}/").text
    api.post(f"rounds/{api.round}/close/")
    assert "You had not submitted" not in expert.client.get(expert.home).text


def test_closing_a_round_says_how_many_finished_answers_it_leaves_out(api, panel, pages, project):
    at = f"/projects/{project.pk}/rounds/{api.round}/"
    for expert in panel:
        finish(expert)
    panel[0].submit()
    panel[0].answer("1", D)
    assert "leave out 3 finished answers" in pages.post(f"{at}change/", {"action": "close"}, follow=True).text
    assert "leave out 3 finished answers" in pages.get(at).text
    pages.post(f"{at}change/", {"action": "reopen"})
    closed = pages.post(f"{at}change/", {"action": "close", "count_unsubmitted": "on"}, follow=True)
    assert "leave out" not in closed.text + pages.get(at).text


def test_a_round_in_the_way_is_named_before_the_form_is_filled(panel, pages, project):
    assert "is still open" in pages.get(f"/projects/{project.pk}/stages/rate/open/").text


def test_a_change_after_submitting_is_shown_beside_what_counts(api, pages):
    api.upload("task,gtt,epc\n1,E,2")
    expert, _ = api.expert("A", "traditional"), api.expert("B", "traditional")
    round = api.open("rate")
    expert.answer("1", {"apoa-2": "0.11"})
    assert "submit again" not in words_on(expert.page("1")).partition("Skip to the content")[2]
    expert.submit()
    assert "counts only once you submit again" in words_on(expert.page("1"))
    assert "What was submitted is" not in words_on(expert.client.get(expert.review_url()))
    expert.answer("1", {"apoa-2": "0.95"})
    api.post(f"rounds/{round}/close/")
    for_analyst = pages.get(f"/projects/{api.project.pk}/rounds/{round}/experts/{expert.id}/")
    for page in (expert.client.get(expert.review_url()), for_analyst):
        assert "What was submitted is: Too little time: 0.11" in words_on(page)
