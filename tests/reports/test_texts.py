"""The analyst's scope, assumptions and conclusions."""

import json

from elicitation.projects.models import Project
from tests.reports.simulated import resealed
from tests.support import Api, new_member, signed_in, words_in, words_on

TEXTS = {"scope": "Unloading <b>only</b>", "assumptions": "Two attend.\nIt is day.", "conclusions": "Go on."}


def test_they_are_written_on_a_page_and_logged(api, pages, project):
    at = f"/projects/{project.pk}/reports/"
    assert pages.post(f"{at}texts/", TEXTS | {"assumptions": "Two attend.\r\nIt is day."}).status_code == 302
    assert api.get("").items() >= TEXTS.items() and api.get("activity/")["results"][0]["after"] == TEXTS
    viewer = signed_in(new_member(project, "viewer"))
    assert "Unloading <b>only</b>" in words_on(viewer.get(at)) and viewer.get(f"{at}texts/").status_code == 403


def test_a_stale_page_overwrites_only_what_was_edited_in_it(api, pages, project):
    api.patch("", {"scope": "A colleague's"})
    pages.post(
        f"/projects/{project.pk}/reports/texts/", {"scope": "Old", "initial-scope": "Old", "conclusions": "Mine"}
    )
    assert (api.get("")["scope"], api.get("")["conclusions"]) == ("A colleague's", "Mine")


def test_too_long_a_text_is_refused_and_not_lost(api, pages, project):
    page = pages.post(f"/projects/{project.pk}/reports/texts/", {"scope": "x" * 10_001})
    assert "at most 10000 characters" in words_on(page) and "x" * 10_001 in page.text
    api.patch("", {"scope": "x" * 10_001}, 400)


def test_a_revision_keeps_them_and_a_comparison_shows_the_paragraphs_that_differ(api):
    api.upload("task,title,gtt\n1,Close,E")
    api.patch("", TEXTS)
    api.results()
    at = f"revisions/{api.post('revisions/', {'name': 'A'})['id']}/"
    api.patch("", {"assumptions": "Two attend.\nIt is night.", "conclusions": ""})
    api.results()
    section = api.get(f"{at}comparison/")["sections"][0]
    assert section["blocks"][0]["rows"] == [
        ["Assumptions", "It is day.", "It is night."],
        ["Conclusions", "Go on.", "–"],
    ]
    for name in ("brief.docx", "report.docx"):
        assert all(text.replace("\n", " ") in words_in(api.get(f"{at}exports/{name}")) for text in TEXTS.values())


def test_an_archive_carries_them_and_an_older_one_has_none(api, analyst):
    api.patch("", TEXTS)
    exported = json.loads(api.client.get(api.url("exports/archive.json")).getvalue())
    copy = api.upload(json.dumps(exported), "/projects/import/")
    assert Api(analyst, Project.objects.get(pk=copy["id"])).get("").items() >= TEXTS.items()
    exported["project"] = {name: value for name, value in exported["project"].items() if name not in TEXTS}
    assert api.upload(resealed(exported), "/projects/import/")["scope"] == ""
