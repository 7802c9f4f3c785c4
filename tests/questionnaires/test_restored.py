"""Pages that were drawn before a restore, which sets ids and versions back."""

import pytest

from elicitation.questionnaires.models import Answer, Questionnaire


@pytest.fixture
def expert(api):
    api.upload("task,title\n1,Drain")
    api.expert("B", "traditional")
    expert = api.expert("A", "traditional")
    api.open("identify")
    expert.answer("1", {"gtt": "E", "epcs": "2"})
    return expert


def back_up():
    rows = [*Answer.objects.all(), *Questionnaire.objects.all()]
    return lambda: [row.save() for row in rows]


def origin(expert):
    context = expert.page("1").context
    return {"version": context["version"], "stamp": context["stamp"], "asked": context["asked_mark"]}


@pytest.mark.parametrize("was_submitted", [False, True])
def test_submit_refuses_a_review_of_answers_that_are_gone(expert, was_submitted):
    if was_submitted:
        expert.submit()
    restore = back_up()
    expert.answer("1", {"gtt": "C", "epcs": "2"})
    before = expert.client.get(expert.review_url()).context
    restore()
    if not was_submitted:
        expert.answer("1", {"gtt": "D", "epcs": "2"})  # the same version again
    response = expert.client.post(expert.review_url(), {"seen": before["seen"]})
    assert response.status_code == 409 and "Your answers changed" in response.text
    assert expert.client.post(f"{expert.home}held/").json()["overall"] != before["held"]


def test_a_page_can_tell_that_its_submission_is_gone(expert):
    restore = back_up()
    expert.submit()
    shown = expert.client.get(expert.home).context["held"]
    assert expert.client.post(f"{expert.home}held/").json()["overall"] == shown
    restore()
    assert expert.client.post(f"{expert.home}held/").json()["overall"] != shown


def test_a_page_ahead_of_the_server_may_save_but_not_over_a_later_answer(expert):
    restore = back_up()
    expert.answer("1", {"gtt": "C"})
    ahead = origin(expert)
    restore()
    assert expert.autosave(expert.question("1"), ahead | {"gtt": "C"}).status_code == 200
    restore()
    expert.answer("1", {"gtt": "D"})
    assert expert.question("1").version == ahead["version"]
    assert expert.autosave(expert.question("1"), ahead | {"gtt": "C"}).status_code == 409


def test_an_answer_never_lands_on_another_question_with_its_id(api, expert):
    drawn, answer = origin(expert), expert.question("1")
    other = api.post("tasks/", {"title": "Refill"})["id"]
    Answer.objects.filter(pk=answer.pk).update(task_id=other)
    assert expert.autosave(answer, drawn | {"gtt": "C"}).status_code == 410
    assert Answer.objects.get(pk=answer.pk).value["gtt"] == "E"


def test_an_expert_is_told_only_of_their_own_answers(expert):
    every = " ".join(map(str, Answer.objects.values_list("pk", flat=True)))
    reply = expert.client.post(f"{expert.home}held/", {"answers": f"{every} x"}).json()
    assert list(reply["answers"]) == [str(expert.question("1").pk)]


def test_the_page_of_a_closed_question_has_the_mark_that_keeps_it_from_reloading(api):
    api.upload("task\n1")
    expert = api.expert("A")
    api.post(f"rounds/{api.open('identify')}/close/?confirm=true")
    page = expert.page("1")
    assert (
        page.status_code == 410 and page.context["held"] == expert.client.post(f"{expert.home}held/").json()["overall"]
    )
