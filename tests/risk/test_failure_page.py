"""The page of the failure table, and the forms behind its rows."""

import json
import re

import pytest

from elicitation.projects.models import Activity
from tests.support import new_member, screen, signed_in, words_on

SCRIPT = {"Accept": "application/json"}


@pytest.fixture
def tasks(api):
    api.post("outline/", {"text": "1 Unload\n1.1 Earth the tanker\n1.2 Open the valve\n2 Sign the form"})
    return api.task_ids()


@pytest.fixture
def failure(api, tasks):
    values = {"guideword": "A9", "description": "Clamp left off", "consequence": "Fire", "severity": 5}
    return api.post("failures/", {"task": tasks["1.1"], **values})


@pytest.fixture
def at(project):
    return f"/projects/{project.pk}/failures/"


def stored(api):
    return api.get("failures/")["results"]


def codes_on(page):
    return re.findall(r'data-code="([^"]+)"', page.text)


def test_a_row_that_arrives_twice_is_stored_once(api, pages, tasks, at):
    row = {"task": tasks["2"], "description": "Misdated\r\nby a day ", "guideword": "sherpa:A8", "severity": "2"}
    first, second = (pages.post(f"{at}new/", row, headers=SCRIPT).json() for _ in range(2))
    assert first == second and first["summary"] == "1 failure in 1 task."
    [made] = stored(api)
    assert (made["description"], made["severity"]) == ("Misdated\nby a day", 2)
    assert made["guideword_in_words"] == "A8 Action left out (SHERPA)"


def test_only_a_field_that_two_people_changed_clashes(api, pages, failure, at):
    was = {"description": "Clamp left off", "consequence": "Fire", "severity": "5", "controls": ""}
    api.patch(f"failures/{failure['id']}/", {"consequence": "Explosion", "severity": 4})
    typed = was | {"consequence": "Pool fire", "controls": "Interlock", "was": json.dumps(was)}
    assert pages.post(f"{at}{failure['id']}/", typed, headers=SCRIPT).json()["clashes"] == ["consequence"]
    [now] = stored(api)
    assert (now["consequence"], now["severity"], now["controls"]) == ("Explosion", 4, "Interlock")

    page = pages.post(f"{at}{failure['id']}/", typed)
    assert "Pool fire" in words_on(page) and "Somebody has changed this to “Explosion”" in words_on(page)
    assert pages.post(f"{at}{failure['id']}/", page.context["form"].data).url == f"{at}?failure=1#failure-1"
    assert stored(api) == [now | {"consequence": "Pool fire", "version": now["version"] + 1}]


@pytest.mark.parametrize(
    ("field", "text", "cause"),
    [
        ("description", " ", "Say what goes wrong"),
        ("recovery", "x" * 2001, "It has 2,001"),
        ("severity", "6", "6 is not one of"),
        ("guideword", "hse:C6", "Choose a guideword"),
        ("task", "", "Choose the task"),
    ],
)
def test_a_refused_row_says_why_and_keeps_what_was_typed(api, pages, tasks, failure, at, field, text, cause):
    row = {"task": tasks["2"], "description": "Misdated", "controls": "Second <b>signature", field: text}
    for url in (f"{at}new/", f"{at}{failure['id']}/"):
        assert cause in pages.post(url, row, headers=SCRIPT).json()["faults"][field]
        words = words_on(pages.post(url, row))
        assert cause in words and "Second <b>signature" in words
    assert stored(api) == [failure]


def test_removing_restoring_and_moving(api, pages, tasks, failure, at):
    url = f"{at}{failure['id']}/"
    assert "Removed (1) F1 Clamp left off" in words_on(pages.post(url, {"remove": ""}, follow=True))
    refusal = pages.post(url, {"controls": "Interlock"}, headers=SCRIPT).json()
    assert refusal == {"faults": {"__all__": "F1 has been removed. Restore it first."}, "removed": True}
    pages.post(url, {"restore": ""})
    api.post("tasks/?confirm=true", {"title": "Clamp", "parent": tasks["1.1"]})
    assert "It has subtasks now" in words_on(pages.get(at))
    pages.post(url, {"task": api.task_ids()["1.1.1"]})
    assert "It has subtasks now" not in words_on(pages.get(at))
    assert Activity.objects.filter(action="moved the failure").count() == 1


def test_a_viewer_reads_it(api, project, failure, at):
    api.post("actions/", {"description": "Buy a lamp", "failures": [failure["id"]]})
    api.patch(f"failures/{failure['id']}/", {"controls": "<i>Interlock", "control_level": "engineer"})
    screen(api, "2", "Paperwork")
    page = signed_in(new_member(project, "viewer")).get(at)
    assert "<textarea" not in page.text and 'id="failure-1"' in page.text
    assert (
        "F1 Clamp left off A9 Action left out (HSE) Fire 5 Catastrophic <i>Interlock Engineer it out "
        "Action 1 : Buy a lamp Open 1.2 Open the valve No failure recorded 2 Sign the form Screened out Paperwork"
    ) in words_on(page)


def test_narrowing_it(api, pages, tasks, failure, at):
    api.post("failures/", {"task": tasks["2"], "description": "Misdated"})
    assert "2 failures in 2 tasks, 1 not rated." in words_on(pages.get(at))
    wanted = {f"task={tasks['1']}": ["1.1", "1.2"], "show=bare": ["1.2"], "show=unrated": ["2"], "find=valve": ["1.2"]}
    assert {query: codes_on(pages.get(f"{at}?{query}")) for query in wanted} == wanted


def test_a_long_table_opens_at_a_failure(api, pages, at, django_assert_max_num_queries):
    api.post("outline/", {"text": "\n".join(f"{number} Step {number}" for number in range(1, 501))})
    task = api.project.tasks.get(code="250")
    api.post("failures/", {"task": task.pk, "description": "Skipped"})
    with django_assert_max_num_queries(30):
        page = pages.get(f"{at}?failure=1")
    assert codes_on(page) == [str(number) for number in range(201, 301)] and 'id="failure-1"' in page.text


def test_options(api, pages, failure, at):
    words = ["Nil", "First aid", "Lost time", "One death", "Many deaths"]
    form = {"guideword_list": "sherpa", "severe_from": 3} | {f"severity_{n}": each for n, each in enumerate(words, 1)}
    refused = pages.post(f"{at}options/", form | {"severity_2": "nil"})
    assert "Two severities have the same words" in words_on(refused) and 'value="Many deaths"' in refused.text
    page = pages.post(f"{at}options/", form, follow=True)
    assert api.get("risk-options/") == {"guideword_list": "sherpa", "severities": words, "severe_from": 3}
    chosen = re.findall(r" selected>([^<]+)", page.text)[:2]
    assert chosen == ["A9 Action left out (HSE)", "5 Many deaths"] and "A9 Action not finished" in page.text
