import json
from io import BytesIO

import docx
import pytest
from django.apps import apps
from django.core import serializers
from django.core.management import call_command

from calculations.cream import CPCS
from elicitation.projects.models import Project
from elicitation.questionnaires.models import Expert
from tests.support import Api, Panellist, as_file

DETAILS = ("Quillon", "Zephyr", "old@example.org", "new@example.org", "Speleology")


def everything_stored():
    rows = [row for model in apps.get_models() for row in model._base_manager.all()]
    return serializers.serialize("json", rows) + str([vars(row) for row in rows])


@pytest.fixture
def expert(api, settings):
    settings.MAIL_ENABLED = True
    api.upload("task,title,gtt,epc\n1,Close,E,2")
    expert = api.expert("Quillon", "traditional", email="old@example.org", field="Speleology", experience_years=31)
    api.expert("Bystander", "bwm", field="Safety")
    api.open("rate")
    api.patch(f"experts/{expert.id}/", {"name": "Zephyr", "email": "new@example.org"})
    expert = Panellist(expert.id)  # a new address renews the link
    expert.answer("1", {"apoa-2": "0.5"})
    expert.submit()
    api.results()
    api.post("revisions/", {"name": "A"})
    return expert


def test_the_details_are_gone_from_every_table_and_the_answers_still_count(api, expert, pages, project):
    pages.post(f"/projects/{project.pk}/experts/upload/", {"file": as_file("name,field\nZephyr,Mining")})
    assert all(detail in everything_stored() for detail in DETAILS)
    assert "for good" in api.post(f"experts/{expert.id}/erase/", status=409)["consequences"][0]
    assert api.get(f"experts/{expert.id}/")["name"] == "Zephyr"

    erased = api.post(f"experts/{expert.id}/erase/?confirm=true")
    assert erased["name"].startswith(Expert.objects.get(pk=expert.id).pseudonym)
    assert (erased["experience_years"], erased["link"]) == (None, None)
    assert api.by_code()["1"]["heart"]["hep"] == pytest.approx(0.02 * (10 * 0.5 + 1))
    stored = everything_stored()
    assert [detail for detail in DETAILS if detail in stored] == [] and "Bystander" in stored
    assert expert.client.get(expert.home).status_code == 410


def test_an_imported_revision_forgets_them_too(api, analyst, expert):
    imported = api.upload(json.dumps(api.get("exports/archive.json")), "/projects/import/")
    copy = Api(analyst, Project.objects.get(pk=imported["id"]))
    name = copy.post(f"experts/{copy.project.experts.get(name='Zephyr').pk}/erase/?confirm=true")["name"]
    revision = copy.get("revisions/")["results"][0]["id"]
    report = docx.Document(BytesIO(copy.get(f"revisions/{revision}/exports/report.docx"))).element.xml
    assert name in report and "Bystander" in report and not any(detail in report for detail in DETAILS)


def test_the_page_asks_first(expert, pages, project):
    url = f"/projects/{project.pk}/experts/{expert.id}/change/"
    assert "for good" in pages.post(url, {"action": "erase"}).text
    assert "Zephyr" not in pages.post(url, {"action": "erase", "confirm": "yes"}, follow=True).text


def test_comments_can_go_too_in_every_method_and_no_figure_moves(api, analyst):
    api.patch("", {"methods": ["heart", "factors", "cream"]})
    api.upload("task,expert,gtt,epc,apoa,note\n1,Quillon,E,2,0.5,Private remark\n1,Other,E,2,0.5,Kept remark")
    api.post("factors/", {"name": "Noise"})
    api.post("cream/positions/", {"name": "Fitter"})
    own = Expert.objects.get(name="Quillon").pk
    for stage, value in (("mark", {"mark": 5}), ("conditions", {"cpcs": {cpc: next(iter(CPCS[cpc])) for cpc in CPCS}})):
        round = api.open(stage, experts=[own])
        answer = api.get(f"answers/?round={round}")["results"][0]["id"]
        api.put(f"answers/{answer}/", {"value": value, "comment": "Private remark"})
        api.post(f"rounds/{round}/submit/", {"expert": own})
    before = api.heps()
    api.post("revisions/", {"name": "A"})
    copy = Api(analyst, Project.objects.get(pk=api.post("duplicate/")["id"]))
    copy.results()
    for each in (api, copy):
        each.post(
            f"experts/{each.project.experts.get(name='Quillon').pk}/erase/?confirm=true", {"remove_comments": True}
        )
    stored = everything_stored()
    assert "Private remark" not in stored and "Kept remark" in stored and api.heps() == before
    call_command("verify_run")


def test_it_shows_where_else_the_name_was_typed(api, expert, pages, project):
    api.post("tasks/", {"title": "Ask Mr Zephyr first"})
    api.post("tasks/", {"title": "Zephyrs blow"})
    api.patch("", {"caveat": "Write to OLD@example.org"})
    wanted = [
        "Project: Line isolation – “Write to OLD@example.org”",
        "Task: 2 Ask Mr Zephyr first",
        "The activity log, where it quotes what was typed (2 times)",
    ]
    page = pages.post(f"/projects/{project.pk}/experts/{expert.id}/change/", {"action": "erase"})
    assert page.context["mentions"] == wanted and api.get(f"experts/{expert.id}/")["name"] == "Zephyr"
    assert wanted[1] in " ".join(api.post(f"experts/{expert.id}/erase/", status=409)["consequences"])
    assert api.post(f"experts/{expert.id}/erase/?confirm=true")["mentions"] == wanted
