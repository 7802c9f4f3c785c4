"""Forms at the product's stated limits, and beyond them."""

import pytest

from elicitation.methods.scenarios.edits import MAX_NODES
from elicitation.methods.scenarios.models import Node
from elicitation.projects.models import Task
from elicitation.questionnaires.models import Expert, Questionnaire
from tests.scenarios.studies import add, either


def tasks(project, count):
    rows = (Task(project=project, code=str(n), key=str(n), title=f"Task {n}") for n in range(1, count + 1))
    return [task.pk for task in Task.objects.bulk_create(rows)]


@pytest.mark.parametrize(("ticked", "fits"), [(MAX_NODES - 1, True), (5000, False)])
def test_tasks_ticked_for_one_gate(api, pages, project, ticked, fits):
    ids = tasks(project, ticked)
    scenario = add(api, either())
    url = f"/projects/{project.pk}/scenarios/{scenario['number']}/tree/1/new/"
    response = pages.post(url, {"chosen": ids, "version": scenario["version"]})
    assert (response.status_code, Node.objects.count()) == ((302, MAX_NODES) if fits else (200, 1))
    assert fits or "2,000" in response.text


def test_an_expert_with_every_task_ticked(pages, project):
    fields = {"name": "A", "branches": tasks(project, 5000)}
    assert pages.post(f"/projects/{project.pk}/experts/new/", fields).status_code == 302
    assert Expert.objects.get().branches.count() == 5000


def test_a_round_with_every_expert_ticked(pages, project):
    tasks(project, 1)
    panel = Expert.objects.bulk_create(Expert(project=project, number=n, name=f"E{n}") for n in range(500))
    pages.post(f"/projects/{project.pk}/stages/identify/open/", {"expert_ids": [each.pk for each in panel]})
    assert Questionnaire.objects.count() == 500


@pytest.mark.parametrize(
    ("fields", "cause"), [({"text": ["x"] * 11}, "more than 10 fields"), ({"text": "x" * 2**20}, "more than 0.5 MB")]
)
def test_a_request_that_is_too_large_is_told_why(api, pages, project, settings, fields, cause):
    settings.DATA_UPLOAD_MAX_NUMBER_FIELDS, settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 10, 2**19
    page = pages.post(f"/projects/{project.pk}/tasks/outline/", fields)
    assert page.status_code == 400 and cause in page.text and ("pasted" in page.text) == ("MB" in cause)
    reply = api.client.post(api.url("outline/"), fields)
    assert reply.status_code == 413 and cause in reply.json()["detail"]


def test_an_unknown_address_is_named_as_the_cause(client):
    page = client.get("/sign-in/", headers={"Host": "elsewhere.example"})
    assert page.status_code == 400 and "HRA_BASE_URL" in page.text and "too large" not in page.text
