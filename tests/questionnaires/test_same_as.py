"""An expert gives an answer as "the same as" another, and that is on the record."""

import io
import json

import openpyxl
import pytest

from elicitation.projects.registry import METHODS
from elicitation.questionnaires.models import Answer
from elicitation.reports import archive
from tests.support import Api, as_file, new_member, words_on

E = {"gtt": "E", "epcs": ["2", "15"]}
D = {"gtt": "D", "epcs": ["2"]}


@pytest.fixture
def expert(api):
    api.upload("task,title\n1,Close\n2,Open\n3,Drain\n4,Vent")
    expert = api.expert("A", "bwm")
    api.expert("B", "bwm")
    api.round = api.open("identify")
    return expert


def offered(expert, answer, query=""):
    same_as = expert.client.get(f"{expert.home}{answer.pk}/{query}").context["same_as"]
    return [offer.name.removeprefix("Task ") for offer in same_as["first"] + same_as["rest"]]


def press(expert, answer, start):
    """With no script."""
    fields = {"start": start, "version": Answer.objects.get(pk=answer.pk).version}
    assert expert.client.post(f"{expert.home}{answer.pk}/", fields).status_code == 302


def copy(expert, code, source):
    press(expert, expert.question(code), expert.question(source).pk)


def record(api, expert, code):
    return api.get(f"answers/{expert.question(code).pk}/")["same_as"]


def copied(api):
    return api.get(f"rounds/{api.round}/")["progress"][0]["copied"]


def test_distinct_finished_answers_are_offered_latest_first_and_none_is_chosen(expert):
    expert.answer("1", E)
    expert.answer("2", D)
    expert.answer("3", {"gtt": "F"})
    assert offered(expert, expert.question("4")) == ["2", "1"]
    expert.answer("3", E)
    page = expert.page("4")
    assert "The same as Task 3 Drain Type: Routine, quick" in words_on(page)
    assert "You also gave this answer for Task 1" in words_on(page) and " checked" not in page.text
    expert.answer("2", D | {"abstained": "yes"})
    assert offered(expert, expert.question("4")) == ["3"]
    assert expert.question("4").value == {}


def test_a_copy_is_recorded_and_stays_honest(api, pages, expert):
    expert.answer("1", E | {"comment": "Only here"})
    copy(expert, "2", "1")
    source = expert.question("1").pk
    assert (expert.question("2").value, expert.question("2").comment) == ({"gtt": "E", "epcs": [2, 15]}, "")
    assert record(api, expert, "2") == {"answer": source, "changed": False, "source_changed": False}
    assert record(api, expert, "1") is None and copied(api) == 1
    assert "Copied from Task 1 ." in words_on(expert.client.get(expert.review_url()))
    at = f"/projects/{api.project.pk}/rounds/{api.round}/"
    assert "1 copied from their other answers" in words_on(pages.get(at))
    assert "left unchanged: 1 answer" in words_on(pages.get(f"{at}experts/{expert.id}/"))

    expert.answer("1", D)
    assert expert.question("2").value["gtt"] == "E" and record(api, expert, "2")["source_changed"]
    assert "That answer has been changed since" in words_on(expert.client.get(expert.review_url()))
    api.put(f"answers/{expert.question('2').pk}/", {"value": {"gtt": "F", "epcs": []}})
    assert record(api, expert, "2")["changed"] and copied(api) == 0
    assert "Copied from Task 1 , then changed." in words_on(expert.client.get(expert.review_url()))

    copy(expert, "2", "1")
    press(expert, expert.question("2"), "none")
    assert record(api, expert, "2") is None and not expert.question("2").complete


def test_a_copy_that_was_changed_before_it_was_sent_or_arrives_before_its_source(api, expert):
    said = {"same_as": json.dumps({"answer": expert.question("1").pk, "fields": {"gtt": ["E"], "epcs": ["2", "15"]}})}
    expert.answer("2", E | said)
    expert.answer("3", D | said)
    expert.answer("1", E)
    states = [each["same_as"] for each in api.get(f"answers/?expert={expert.id}")["results"]]
    assert [each and (each["changed"], each["source_changed"]) for each in states] == [
        None,
        (False, False),
        (True, False),
        None,
    ]


def test_a_refused_or_overtaken_save_records_nothing(api, expert):
    said = {"same_as": json.dumps({"answer": expert.question("1").pk, "fields": {"gtt": ["E"], "epcs": ["2", "15"]}})}
    expert.answer("2", D | {"writer": "tab", "sequence": 2, "same_as": ""})
    expert.answer("2", E | said | {"writer": "tab", "sequence": 1})
    assert expert.autosave(expert.question("2"), E | said | {"version": 0}).status_code == 409
    assert record(api, expert, "2") is None


@pytest.mark.parametrize("said", ["{", "[]", '{"answer": "x", "fields": {}}', '{"answer": 1e999, "fields": {}}'])
def test_a_senseless_record_loses_no_answer(api, expert, said):
    expert.answer("1", E | {"same_as": said})
    assert expert.question("1").complete and record(api, expert, "1") is None


def test_only_ones_own_answers_can_be_copied(api, expert):
    other = api.expert("C", "bwm")
    other.answer("1", E)
    theirs, own = other.question("1").pk, expert.question("2")
    assert offered(expert, own) == []
    press(expert, own, theirs)
    assert "copy_from" in api.put(f"answers/{own.pk}/", {"copy_from": theirs}, 400)
    assert not expert.question("2").complete
    expert.answer("2", E | {"same_as": json.dumps({"answer": theirs, "fields": {"gtt": ["E"], "epcs": ["2", "15"]}})})
    assert record(api, expert, "2")["answer"] is None
    assert "Copied from another answer." in words_on(expert.page("2"))


def test_a_viewer_sees_the_record_of_what_was_submitted(api, project, expert):
    expert.answer("1", E)
    expert.answer("3", D)
    api.put(f"answers/{expert.question('2').pk}/", {"copy_from": expert.question("1").pk})
    expert.submit(leave_unanswered="on")
    copy(expert, "2", "3")
    viewer = Api(new_member(project, "viewer"), project)
    assert record(viewer, expert, "2") == {"answer": expert.question("1").pk, "changed": False, "source_changed": False}
    assert record(api, expert, "2")["answer"] == expert.question("3").pk


def test_answers_from_an_earlier_round_are_offered(api, expert):
    expert.answer("1", E)
    copy(expert, "2", "1")
    earlier = expert.question("2")
    expert.answer("3", D)
    api.post(f"rounds/{api.round}/close/", {"count_unsubmitted": True})
    api.open("identify")
    assert offered(expert, expert.question("3")) == ["", "2"]
    press(expert, expert.question("3"), "earlier")
    assert "Copied from the earlier answer to this question." in words_on(expert.client.get(expert.review_url()))
    expert.answer("1", {"gtt": "F", "epcs": "none"})
    assert api.get(f"answers/{earlier.pk}/")["same_as"]["source_changed"]


def test_an_archive_keeps_the_record(api, analyst, project, expert):
    expert.answer("1", E)
    copy(expert, "2", "1")
    imported = archive.read(archive.opened(as_file(archive.write(project))), analyst)
    first, second, *_ = Api(analyst, imported).get("answers/")["results"]
    assert second["same_as"] == {"answer": first["id"], "changed": False, "source_changed": False}


def test_a_long_study_offers_the_latest_fifty_and_the_rest_on_request(api):
    api.upload("task\n" + "\n".join(map(str, range(1, 62))))
    expert = api.expert("A", "bwm")
    api.open("identify")
    for code in range(1, 61):
        expert.answer(str(code), {"gtt": "DE"[code % 2], "epcs": code // 2 + 1})
    assert offered(expert, expert.question("61")) == [str(code) for code in range(60, 10, -1)]
    assert len(offered(expert, expert.question("61"), "?offers=all")) == 60


# Tasks 1 and 2 are alike. 3 has their conditions with other anchors, and 4 has other conditions.
WORKSHEET = """task,gtt,epc,anchor
1,E,2,best\n,,15,worst\n2,F,2,best\n,,15,worst\n3,E,2,worst\n,,15,best\n4,E,2,best\n,,17,worst"""


@pytest.mark.parametrize(
    ("stage", "kind", "fitting"),
    [
        ("rate", "apoa", [True, True, False]),
        ("rate", "importance", [True, True, False]),
        ("compare", "compare", [True, False, False]),
        ("foresee", "foresee", [True, True, True]),
        ("conditions", "conditions", [True]),
        ("grade", "grade", [True]),
        ("mark", "mark", [False]),
        ("estimate", "estimate", [True, True, True]),
        ("estimate", "seed", [False]),
    ],
)
def test_every_kind_offers_what_fits(api, stage, kind, fitting):
    api.patch("?confirm=true", {"methods": list(METHODS)})
    api.upload(WORKSHEET)
    for listing in ("factors/", "cream/positions/", "operators/"):
        for name in ("First", "Second"):
            api.post(listing, {"name": name})
    for name in ("First", "Second"):
        api.post("evidence/seeds/", {"name": name, "truth": 0.02})
    expert = api.expert("A", "bwm", "traditional")
    api.open(stage)
    first, *others = Answer.objects.filter(expert=expert.id, kind=kind)
    context = expert.client.get(f"{expert.home}{first.pk}/").context
    fields = {"mark": 3, "description-1": "Left open", "severity-1": 4}
    fields |= {"low": 900, "high": 9, "best": 90} if stage == "estimate" else {}
    if kind != "mark":
        prompts = context["kind"].prompts(first.question)
        fields |= {each.field: each.options[1][0] for each in prompts if len(each.options) > 1 and kind != "foresee"}
    assert expert.autosave(first, fields | {"apoa-2": "0.2", "apoa-15": "1"}).json()["lacks"] == ""
    first.refresh_from_db()
    assert [bool(offered(expert, each)) for each in others] == fitting
    for each, fits in zip(others, fitting, strict=True):
        press(expert, each, first.pk)
        each.refresh_from_db()
        assert (each.value == first.value and each.complete) == fits


def workbook(api, expert, **by_task):
    """Each task's cells by field. A `same_as` is a task's number, to be picked from the drop-down."""
    book = openpyxl.load_workbook(io.BytesIO(api.get(f"rounds/{api.round}/experts/{expert.id}/workbook.xlsx")))
    listed = [row[0].value for row in book["Lists"].iter_rows()]
    for task, cells in by_task.items():
        own = [row for row in book["Questions"] if (row[3].value or "").startswith(f"Q{expert.question(task[1]).pk}-")]
        for name, value in cells.items():
            text = next(each for each in listed if f": Task {value} " in each) if name == "same_as" else value
            next(row for row in own if row[3].value.endswith(f" {name}"))[2].value = text
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def test_a_workbook_can_copy_a_copy_and_an_answer_further_down(api, expert):
    whole = {"gtt": "D", "epcs": "2"}
    content = workbook(api, expert, t1=whole | {"gtt": "E"}, t2={"same_as": 3}, t3={"same_as": 4}, t4=whole)
    api.upload(content, "workbooks/")
    assert [expert.question(code).counted["value"]["gtt"] for code in "1234"] == list("EDDD")
    viewer = Api(new_member(api.project, "viewer"), api.project)
    assert record(viewer, expert, "2") == {"answer": expert.question("3").pk, "changed": False, "source_changed": False}
    assert api.upload(content, "workbooks/")["changes"] == [] and copied(api) == 2


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"t2": {"same_as": 1}}, "no finished answer"),
        ({"t2": {"same_as": 2}}, "back to itself"),
        ({"t2": {"same_as": 3}, "t3": {"same_as": 2}}, "back to itself"),
        ({"t1": {"gtt": "D", "epcs": "2"}, "t2": {"same_as": 1, "gtt": "E"}}, "also answered"),
    ],
)
def test_a_workbooks_copy_that_cannot_be_made_is_named(api, expert, cells, cause):
    faults = api.upload(workbook(api, expert, **cells), "workbooks/", 400)["faults"]
    assert any(cause in each["message"] for each in faults) and expert.question("1").version == 0
