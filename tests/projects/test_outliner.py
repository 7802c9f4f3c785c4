"""The edits that the Tasks page sends, and what the page and the form say of screening and demands."""

import json
from itertools import count

import pytest

from elicitation.projects import kept_forms
from tests.projects.test_tree import shape
from tests.support import new_member, screen, signed_in, words_on


@pytest.fixture
def ids(api):
    api.upload("task,title,gtt\n1,a,\n1.1,b,E\n1.2,c,\n2,d,\n3,e,")
    return {task["title"]: task["id"] for task in api.get("tasks/")["results"]}


@pytest.fixture
def send(pages, project):
    numbers = count()

    def send(*edits, status=200, **fields):
        named = [{"name": f"edit{next(numbers):04}"} | edit for edit in edits]
        response = pages.post(f"/projects/{project.pk}/tasks/edits/", {"edits": json.dumps(named), **fields})
        assert response.status_code == status
        return response.json() if status != 403 else None

    return send


def logged(project, most):
    return [(entry.action, entry.after) for entry in project.activity.all()[:most]]


def test_edits_that_are_sent_again_are_made_once(api, send):
    first = {"name": "firstedit", "do": "add", "text": "a"}
    second = {"name": "secondedit", "do": "add", "text": "b", "parent": "firstedit"}
    send(first)
    assert send(first, second)["done"] == send(first, second)["done"]
    assert shape(api) == "1a 1.1b"


def test_a_question_stops_later_edits_and_only_what_was_shown_is_accepted(api, ids, send):
    delete, later = {"do": "delete", "task": ids["a"], "was": "a"}, {"do": "add", "text": "f", "after": ids["e"]}
    shown = send(delete, later)["stop"]["lines"]
    api.put(f"tasks/{ids['c']}/judgement/", {"gtt": "E", "epcs": []})
    again = send(delete | {"accepted": shown}, later)["stop"]["lines"]
    assert "2 answers" in again[1] and shape(api) == "1a 1.1b 1.2c 2d 3e"
    assert send(delete | {"accepted": again}, later)["stop"] is None
    assert shape(api) == "1d 2e 3f"


def test_numbers_close_up_unless_an_answered_task_would_change_its_code(api, ids, send):
    api.put(f"tasks/{ids['e']}/judgement/", {"gtt": "E", "epcs": []})
    assert send({"do": "delete", "task": ids["d"], "was": "d"})["state"]["has_gaps"]
    send({"do": "move", "task": ids["b"], "source": ids["a"], "after": ids["e"]})
    assert shape(api) == "1a 1.1c 3e 4b"


def test_a_plan_that_names_numbers_is_pointed_out_when_they_change(api, ids, send):
    send({"do": "plan", "task": ids["a"], "text": "1.1, then 1.2"})
    assert send({"do": "add", "text": "x", "after": ids["c"]})["warnings"] == []
    assert "Check its plan" in send({"do": "add", "text": "y", "parent": ids["a"]})["warnings"][0]


def test_a_stale_move_is_dropped_and_a_stale_addition_keeps_its_text(api, ids, send):
    api.patch(f"tasks/{ids['c']}/", {"parent": None})
    api.delete(f"tasks/{ids['d']}/")
    move = {"do": "move", "task": ids["c"], "source": ids["a"], "parent": ids["a"]}
    moved, added = send(move, {"do": "add", "text": "x", "parent": ids["d"]})["warnings"]
    assert "was not moved" in moved and "has been deleted" in added
    assert shape(api) == "1a 1.1b 3e 4c 5x"


def test_a_task_that_a_colleague_renamed_is_not_deleted_unseen(api, ids, send):
    api.patch(f"tasks/{ids['e']}/", {"title": "theirs"})
    assert "renamed it “theirs”" in send({"do": "delete", "task": ids["e"], "was": "e"})["stop"]["lines"][0]


def test_an_edit_from_before_a_restore_asks(api, ids, send):
    assert "backup" in send({"do": "add", "text": "x", "mark": "99999.1.000000"})["stop"]["lines"][0]
    assert "x" not in shape(api)


def test_pasted_codes_are_kept_only_in_an_empty_project(api, send):
    last = send({"name": "thepaste", "do": "paste", "text": "1 a\n1-1 b\n3 c"})["done"]["thepaste"]
    assert shape(api) == "1a 1-1b 3c"
    send({"do": "paste", "text": "7.1 x\n7.1.1 y\n7.2 z", "parent": last})
    assert shape(api) == "1a 1-1b 3c 3-1x 3-1-1y 3-2z"


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        ({"do": "add", "text": " "}, "needs a title"),
        ({"do": "add", "text": "x" * 501}, "at most 500"),
        ({"do": "paste", "text": "\n".join(" " * at + "x" for at in range(13))}, "12 levels"),
        ({"do": "title", "task": 99999, "text": "x"}, "no such task"),
    ],
)
def test_a_refusal_names_its_cause_and_changes_nothing(api, ids, send, edit, cause):
    stop = send(edit)["stop"]
    assert cause in stop["lines"][0] and "yes" not in stop
    assert shape(api) == "1a 1.1b 1.2c 2d 3e"


def test_unreadable_edits_and_those_of_another_account_are_refused(api, project, send):
    assert "do" in send({"do": "shuffle"}, status=400)["detail"]
    send({"do": "add", "text": "x"}, account=kept_forms.mark_of(new_member(project, "analyst", "other")), status=403)
    assert shape(api) == ""


def test_screening_an_answered_task_warns_and_is_logged(api, project, ids):
    reply = api.patch(f"tasks/{ids['a']}/", {"screened_out_because": "Off site", "title": "z"})
    assert "old wording" in reply["warnings"][0] and "screened out. It has 1 answer" in reply["warnings"][1]
    assert logged(project, 2) == [
        ("screened out the task", {"screened_out_because": "Off site"}),
        ("reworded the task", {"title": "z"}),
    ]
    assert "warnings" not in api.patch(f"tasks/{ids['d']}/", {"screened_out_because": "Off site"})
    screen(api, "1", "")
    assert api.heps()["1.1"] == 0.02


def test_moving_into_and_out_of_a_screened_out_branch_warns_and_is_logged(api, pages, project, ids):
    screen(api, "2")
    api.patch(f"tasks/{ids['a']}/", {"demands_per_year": 250})
    screened, rate = api.patch(f"tasks/{ids['b']}/", {"parent": ids["d"]})["warnings"]
    assert "not assessed. It has 1 answer" in screened and "had 250 demands a year" in rate
    assert logged(project, 1) == [("screened out, by a move, the task", {"screened_out_because": "No hazard here"})]
    page = pages.post(f"/projects/{project.pk}/tasks/{ids['b']}/change/", {"action": "outdent"}, follow=True)
    assert "assessed again" in words_on(page)
    assert logged(project, 1) == [("brought back, by a move, the task", {"screened_out_because": ""})]


def test_the_form_sets_demands_and_screening_and_the_list_marks_them(api, pages, project, ids):
    url, at = f"/projects/{project.pk}/tasks/{ids['a']}/", f"tasks/{ids['a']}/"
    for bad, cause in (("-1", "greater than or equal to 0"), ("1,000", "could mean"), ("often", "not a number")):
        assert cause in words_on(pages.post(url, {"title": "a", "demands_per_year": bad}))
    fields = {"title": "a", "demands_per_year": "0,5", "screened_out_because": "Off site"}
    assert "Answers are kept" in words_on(pages.post(url, fields, follow=True))
    pages.post(url, {"title": "a"})
    assert (api.get(at)["demands_per_year"], api.get(at)["screened_out_because"]) == (0.5, "Off site")
    listed = words_on(signed_in(new_member(project, "viewer")).get(f"/projects/{project.pk}/tasks/"))
    for words in ("0.5 a year", "because: Off site", "with its branch 1 answer, not counted", "and 2 screened out"):
        assert words in listed
    assert "demands_per_year" in api.patch(at, {"demands_per_year": "nan"}, 400)
