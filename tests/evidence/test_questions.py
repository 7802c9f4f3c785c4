"""The experts' direct estimates, from the question to the answer that counts."""

import io
import re

import openpyxl
import pytest

from elicitation.methods.evidence import inputs
from elicitation.methods.evidence.questions import one_in
from elicitation.projects import lifecycle
from elicitation.projects.models import Mail
from elicitation.questionnaires.models import Answer
from tests.evidence.one_in_cases import READ, REFUSED
from tests.languages.test_workbooks import filled
from tests.support import Api, new_member, screen, signed_in, words_on

WHOLE = {"low": "1,000", "high": "20", "best": "1 in 200"}
STORED = {"low": 1000, "high": 20, "best": 200}
SEEDS = "evidence/seeds/"


@pytest.fixture
def project(analyst):
    return lifecycle.create(analyst, name="Line isolation", methods=["evidence", "risk"])


@pytest.fixture
def ids(api):
    """Two lowest-level tasks, of which 1.2 is a seed, and one seed question."""
    api.post("outline/", {"text": "1 Isolate\n1.1 Close the valve\n1.2 Lock it"})
    ids = api.task_ids()
    seed = {"name": "A permit lacks a signature", "description": "At handover", "truth": 0.03719, "source": "Audit Zq"}
    api.post(SEEDS, seed)
    count = {"errors": 417713, "demands": 8631129, "period": "Spring Zq", "source": "records", "definition": "Open Zq"}
    api.post("evidence/counts/", {"task": ids["1.2"], **count})
    api.put("evidence/seed-tasks/", {"tasks": [ids["1.2"]]})
    return ids


@pytest.fixture
def ada(api, ids):
    expert = api.expert("Ada")
    api.round = api.open("estimate")
    return expert


def answer_all(expert, fields=WHOLE):
    for code, _ in expert.asked():
        expert.answer(code, fields)
    expert.submit()


def hold_split_round(api):
    """No two ranges overlap."""
    panel = [api.expert(name, email=f"{name}@example.org") for name in "ABC"]
    api.open("estimate")
    for expert, high in zip(panel, (2, 150, 2000), strict=True):
        answer_all(expert, {"low": high * 10, "high": high, "best": high * 2, "comment": f"Thought {high}"})
    api.results()
    return panel


def workbook_of(api, round, expert):
    return api.get(f"rounds/{round}/experts/{expert.id}/workbook.xlsx")


@pytest.mark.parametrize(("text", "number"), READ.items())
def test_a_number_is_read_as_people_write_it_and_written_so_as_to_be_read_again(text, number):
    assert one_in.read(text) == number == one_in.read(one_in.typed(number))


@pytest.mark.parametrize(
    ("given", "cause"), [*REFUSED.items(), *((each, "one number") for each in (True, [5], 10**400, float("nan")))]
)
def test_what_is_no_such_number_gets_a_reason(given, cause):
    with pytest.raises(ValueError, match=re.escape(cause)):
        one_in.read(given)


def test_seeds_come_first_and_each_assessed_task_once_with_its_failures(api, ids, ada):
    assert ada.asked() == [(None, "seed"), ("1.1", "estimate"), ("1.2", "estimate")]
    seed = ada.question()
    assert (seed.subject, seed.question) == ("1", {"title": "A permit lacks a signature", "description": "At handover"})
    assert "At handover" in words_on(ada.page())
    assert "may have known answers" in words_on(ada.client.get(ada.home))
    api.post("failures/", {"task": ids["1.1"], "description": "The wrong valve"})
    assert "The wrong valve" in words_on(ada.page("1.1"))
    screen(api, "1.1")
    assert ada.asked() == [(None, "seed"), ("1.2", "estimate")]


def test_a_seed_task_looks_like_any_other(ada):
    plain, seed = (words_on(ada.page(code)) for code in ("1.1", "1.2"))
    assert plain.replace("1.1 Close the valve", "1.2 Lock it").replace("Question 2", "Question 3") == seed


def test_the_biggest_number_is_the_lowest_chance(project, ada):
    assert ada.answer("1.1", WHOLE)["lines"] == [
        "At best, it happens 1 time in 1\u00a0000.",
        "At worst, it happens 1 time in 20.",
        "Most likely, it happens 1 time in 200.",
    ]
    ada.answer(None, {"abstained": "yes"})
    ada.submit(leave_unanswered="on")
    assert {each.seed: each.value for each in inputs.take(project).estimates} == {1: None, None: (0.001, 0.005, 0.05)}


@pytest.mark.parametrize("way", ["page", "workbook", "rest"])
@pytest.mark.parametrize(
    ("value", "reason"),
    [
        ({"low": 1000, "best": 200}, "Give all three"),
        ({"low": 20, "high": 1000}, "“At worst” needs a smaller number"),
        ({"low": 20, "high": 1000, "best": 200}, "“At worst” needs a smaller number"),
        ({"low": 50, "high": 50, "best": 50}, "“At worst” needs a smaller number"),
        ({"low": 1000, "high": 20, "best": 1000}, "between the other two"),
        ({"low": 1000, "high": 20, "best": 20}, "between the other two"),
        ({"low": 1000, "high": 20, "best": 5}, "between the other two"),
    ],
)
def test_an_answer_that_is_not_whole_is_kept_and_never_counts(api, project, ada, way, value, reason):
    if way == "page":
        ada.answer("1.1", value)
    elif way == "rest":
        api.put(f"answers/{ada.question('1.1').pk}/", {"value": value})
    else:
        api.upload(filled(workbook_of(api, api.round, ada), lambda field, _: value.get(field)), "workbooks/")
    assert (ada.question("1.1").value, ada.question("1.1").complete) == (value, False)
    assert reason in words_on(ada.client.get(ada.review_url()))
    api.post(f"rounds/{api.round}/close/?confirm=true", {"count_unsubmitted": True})
    assert inputs.take(project).estimates == []


def test_rest_refuses_by_field_and_takes_no_hair_for_a_difference(api, ada):
    url = f"answers/{ada.question('1.1').pk}/"
    assert "1 in 100" in str(api.put(url, {"value": STORED | {"best": 0.01}}, 400)["best"])
    assert "median" in api.put(url, {"value": {"median": 5}}, 400)
    assert not api.put(url, {"value": STORED | {"best": 999.9999999999999}})["complete"]
    assert api.put(url, {"value": STORED})["complete"]


@pytest.mark.parametrize("language", ["en", "es"])
def test_a_workbook_gives_back_what_was_saved_and_takes_what_is_typed(api, ids, language):
    expert = api.expert("A", language=language)
    round = api.open("estimate")
    expert.answer("1.1", {"low": "12.3450", "high": "1.1250"})
    content = workbook_of(api, round, expert)
    sheet = openpyxl.load_workbook(io.BytesIO(content)).worksheets[1]
    assert sheet.column_dimensions["C"].number_format == "@"
    assert any("At handover" in (cell.value or "") for cell in sheet["B"])
    api.upload(content, "workbooks/")
    assert (expert.question("1.1").value, expert.question("1.1").version) == ({"low": 12.345, "high": 1.125}, 1)
    typed = {"low": "1.000", "high": 20, "best": "1/200"}
    api.upload(filled(content, lambda field, _: typed.get(field)), "workbooks/?confirm=true")
    assert [each.counted["value"] for each in Answer.objects.all()] == [STORED] * 3


def test_no_true_value_reaches_an_expert(api, ids, settings):
    settings.MAIL_ENABLED = True
    expert, *_ = hold_split_round(api)
    round = api.open("estimate", share_earlier_answers=True)
    paths = ["", "practice/", "contents/", *(f"{each.pk}/" for each in Answer.objects.filter(expert=expert.id))]
    read = [expert.client.get(expert.home + path, follow=True).text for path in paths]
    read += [expert.client.get(expert.review_url()).text, str(list(Answer.objects.values_list("question")))]
    read += [str(list(sheet.values)) for sheet in openpyxl.load_workbook(io.BytesIO(workbook_of(api, round, expert)))]
    read += [each.body for each in Mail.objects.all()]
    assert Mail.objects.exists() and "At handover" in " ".join(read)
    # The seed's value and its reciprocal; the count, its rate and its reciprocal; and the words that go with them.
    secrets = r"0\.037|\b3\.7|\b26\.[89]|\b417,?713\b|\b8,?631,?129\b|0\.048|\b20\.[67]| Zq\b"
    # A link's id and random key, or the clock's seconds, can spell one of those by chance.
    links_and_stamps = r"\d+\.[0-9a-f]{12}\.[\w-]+|\bat-\d{10}\.\d{6}"
    assert re.findall(secrets, re.sub(links_and_stamps, "", " ".join(read))) == []


def test_an_open_round_follows_its_seeds(api, ada):
    ada.answer(None, WHOLE)
    first = ada.question()
    api.patch(f"{SEEDS}1/?confirm=true", {"truth": 0.2, "source": "Another audit"})
    assert ada.question() == first
    api.patch(f"{SEEDS}1/?confirm=true", {"name": "A permit lacks a date"})
    assert (ada.question().question["title"], ada.question().value) == ("A permit lacks a date", {})
    api.post(SEEDS, {"name": "A tag is missing", "truth": 0.1})
    api.delete(f"{SEEDS}1/?confirm=true")
    assert list(Answer.objects.filter(withdrawn=False).values_list("subject", flat=True)) == ["2", "", ""]
    first.refresh_from_db()
    assert first.withdrawn and first.value == STORED


def test_a_round_of_what_is_missing_asks_again_where_the_words_changed(api, ids, ada):
    answer_all(ada)
    api.post("rounds/", {"stage": "estimate", "scope": "missing"}, 400)
    api.patch(f"{SEEDS}1/?confirm=true", {"description": "On any shift"})
    api.post("failures/?confirm=true", {"task": ids["1.1"], "description": "The wrong valve"})
    api.open("estimate", scope="missing")
    assert ada.asked() == [(None, "seed"), ("1.1", "estimate")]


def test_only_a_tasks_answer_is_offered_for_a_task(api, ada):
    ada.answer(None, WHOLE)
    api.put(f"answers/{ada.question('1.1').pk}/", {"copy_from": ada.question().pk}, 400)
    assert ada.page("1.1").context["same_as"]["first"] == []
    ada.answer("1.2", WHOLE)
    assert [each.name for each in ada.page("1.1").context["same_as"]["first"]] == ["Task 1.2"]


def test_a_repeat_on_what_is_disputed_asks_no_seed_of_either_sort(api, ids):
    expert, *_ = hold_split_round(api)
    api.open("estimate", scope="disputed")
    assert expert.asked() == [("1.1", "estimate")]


def test_a_round_that_asks_no_seed_task_shows_the_spread(api, ids):
    expert, *_ = hold_split_round(api)
    api.open("estimate", tasks=[ids["1.1"]], share_earlier_answers=True)
    earlier = expert.page("1.1").context["earlier"]
    assert [each.heading for each in earlier["tallies"]] == ["At best", "At worst", "Most likely"]
    assert earlier["tallies"][2].counts == [  # of 4000, 300 and 4
        ("From 1 in 3\u00a0000 to 1 in 10\u00a0000", 1),
        ("From 1 in 300 to 1 in 1\u00a0000", 1),
        ("From 1 in 3 to 1 in 10", 1),
    ]
    assert "Thought 150" in earlier["comments"]


@pytest.mark.parametrize(("has_seed_task", "shared"), [(True, [False] * 3), (False, [False, True, True])])
def test_nobody_can_copy_the_panel_on_a_seed_or_tell_by_that_which_task_is_one(api, ids, has_seed_task, shared):
    api.put("evidence/seed-tasks/?confirm=true", {"tasks": [ids["1.2"]] * has_seed_task})
    expert, *_ = hold_split_round(api)
    api.open("estimate", share_earlier_answers=True)
    pages = [words_on(expert.page(code)) for code in (None, "1.1", "1.2")]
    assert ["experts said" in each for each in pages] == ["Thought 150" in each for each in pages] == shared
    assert all("You said" in each and "Too few" not in each for each in pages)


def test_a_viewer_reads_no_answer_and_is_told_why(api, project, ada):
    assert "only the analysts see who gave which answer: Direct estimates" in words_on(ada.client.get(ada.home))
    answer_all(ada, WHOLE | {"comment": "A private thought"})
    api.results()
    user = new_member(project, "viewer")
    viewer, browser, at = Api(user, project), signed_in(user), f"/projects/{project.pk}/"
    assert len(api.get("answers/")["results"]) == 3
    assert viewer.get("answers/")["results"] == viewer.get(f"answers/?expert={ada.id}")["results"] == []
    for query in ("kind=seed", "kind=estimate", f"round={api.round}"):
        assert "only analysts can read them" in viewer.get(f"answers/?{query}", 403)["detail"]
    for each in Answer.objects.all():
        viewer.get(f"answers/{each.pk}/", 404)
    run = f"runs/{api.get('runs/')['results'][0]['id']}/"
    assert [len(each.get(run)["inputs"]["evidence"]["estimates"]) for each in (api, viewer)] == [3, 0]
    assert "private thought" not in str(viewer.get(run))
    for path in ("activity/", "exports/archive.json", f"rounds/{api.round}/experts/{ada.id}/workbook.xlsx"):
        viewer.get(path, 403)
    assert browser.get(f"{at}rounds/{api.round}/experts/{ada.id}/").status_code == 403
    assert "only analysts can read them" in words_on(browser.get(f"{at}rounds/{api.round}/"))
