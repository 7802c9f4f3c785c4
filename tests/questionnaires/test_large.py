"""Long questionnaires, and what a save costs."""

from unittest import mock

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from elicitation.projects.changes import Outdated
from elicitation.questionnaires import answering, registry, reviewing, rounds
from elicitation.questionnaires.models import Answer, Questionnaire
from tests.support import words_on

E = {"gtt": "E", "epcs": [2]}


@pytest.fixture
def expert(api):
    api.upload("task,title\n" + "\n".join(f"{n},Step-{n}" for n in range(1, 6)))
    expert = api.expert("A", "bwm")
    api.expert("B", "bwm")
    return expert


def test_a_save_only_writes_in_its_transaction_and_the_check_counts_nothing(api, expert):
    api.open("identify")
    answer = expert.question("3")
    with CaptureQueriesContext(connection) as queries:
        expert.autosave(answer, E)
    assert [each["sql"].split()[0] for each in queries] == [*["SELECT"] * 4, "SAVEPOINT", "UPDATE", "UPDATE", "RELEASE"]
    with CaptureQueriesContext(connection) as queries:
        fields = {"answers": answer.pk, "only_these": ""}
        reply = expert.client.post(f"{expert.home}held/", fields, headers={"Accept": "application/json"}).json()
    assert len(queries) == 2 and reply["answers"][str(answer.pk)]["stamp"] > 0


@pytest.mark.parametrize("meanwhile", ["saved", "closed", "withdrawn"])
def test_a_save_that_was_overtaken_after_it_read_its_row_changes_nothing(api, project, expert, meanwhile):
    api.open("identify")
    expert.answer("1", E)
    read = expert.question("1")
    if meanwhile == "saved":
        expert.answer("1", E | {"gtt": "D"})
    expert.submit(leave_unanswered="on")
    if meanwhile == "closed":
        rounds.close(project.rounds.get(), None)
    if meanwhile == "withdrawn":
        api.delete(f"tasks/{read.task_id}/?confirm=true")
    before = list(Answer.objects.values()), list(Questionnaire.objects.values())
    with pytest.raises(Outdated if meanwhile == "saved" else answering.NotAsked):
        given = {"value": E | {"gtt": "C"}}
        answering.save(read, registry.KINDS["identify"](project), given, answering.Origin(read.version))
    assert (list(Answer.objects.values()), list(Questionnaire.objects.values())) == before


def test_a_long_review_is_paged_but_warns_of_and_submits_all(api, pages, project, expert):
    api.upload("task,gtt,epc,importance\n" + "\n".join(f"{n},E,2,5\n{n},E,3,3\n{n},E,15,1" for n in range(1, 6)))
    round = api.open("compare")
    for code, middle in (("1", 2), ("3", 2), ("5", 4)):  # 2 × 2 is 4, and 4 × 4 is not
        expert.answer(code, {"best_to_others-15": 4, "best_to_others-3": middle, "others_to_worst-3": middle})
    with mock.patch.object(reviewing, "A_PAGE", 2):
        first, last, whole = (expert.client.get(expert.review_url(), {"page": page}) for page in (1, 3, "all"))
        assert expert.page("5").context["review_url"].endswith("?page=3")
        assert "Questions 3 to 4 of 5" in words_on(
            pages.get(f"/projects/{project.pk}/rounds/{round}/experts/{expert.id}/?page=2")
        )
        expert.submit(leave_unanswered="on")
    shown = [[n for n in range(1, 6) if f"Step-{n}" in words_on(each)] for each in (first, last, whole)]
    assert shown == [[1, 2], [5], [1, 2, 3, 4, 5]]
    assert "2 of 5 questions still unfinished" in words_on(last) and "In 1 question your answers" in words_on(first)
    anchor = f"#answer-{expert.question('5').pk}"
    assert [each.context["first_contradictory"] for each in (first, last)] == [f"?page=3{anchor}", anchor]
    assert Answer.objects.filter(counted__isnull=False).count() == 3
