"""A tree of many lines is shown a page at a time."""

import pytest
from django import forms

from elicitation.methods.scenarios.views import results
from elicitation.projects import paging
from elicitation.projects.forms import LongSelect
from tests.scenarios.studies import add, either, event
from tests.support import signed_in, words_on


@pytest.fixture
def url(api, project, monkeypatch):
    monkeypatch.setattr(paging, "PER_PAGE", 3)
    add(api, either(*(event(f"<b>Fault {number}</b>", 0.001) for number in range(2, 13))))
    return f"/projects/{project.pk}/scenarios/1/"


def test_an_edit_leads_back_to_the_page_of_its_line(analyst, url):
    response = signed_in(analyst).post(f"{url}tree/5/", {"action": "up"}, follow=True)
    assert [node.label for node, *_ in response.context["rows"]] == [f"<b>Fault {each}</b>" for each in (5, 4, 6)]


def test_a_long_tree_is_drawn_on_request_and_its_tables_are_paged(api, analyst, url, monkeypatch):
    monkeypatch.setattr(results, "_MOST_DRAWN", 5)
    api.results()
    client = signed_in(analyst)
    page = client.get(f"{url}?lines=2")
    assert "It has 12 lines" in words_on(page)
    assert [row[0].split("\n")[0] for row in page.context["figures"]["table"].rows] == [
        f"<b>Fault {each}</b>" for each in (4, 5, 6)
    ]
    assert 'href="?lines=2&amp;leaves=2#leaves"' in page.text
    assert "&lt;b&gt;Fault 12&lt;/b&gt;</text>" in client.get(f"{url}?drawn=1").text


@pytest.mark.parametrize("value", [None, "", 2, "2", "7"])
def test_a_long_choice_is_what_django_would_write(value):
    choices = [("", "None"), (1, "<b>'One'</b>"), (2, 'Two & "a half"')]
    ours, theirs = (kind(choices=choices).render("task", value, {"id": "at"}) for kind in (LongSelect, forms.Select))
    assert "".join(ours.split()) == "".join(theirs.split())
