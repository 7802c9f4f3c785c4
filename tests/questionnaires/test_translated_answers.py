"""The doubts that go with answers given through a translation."""

import io

import openpyxl
import pytest
from django.test import Client

from calculations.cream import CPCS
from elicitation.methods.cream.catalogue import spellings
from elicitation.projects.registry import METHODS
from elicitation.questionnaires.models import Answer
from elicitation.reports import archive
from tests.questionnaires.test_own_translations import WITHOUT_ANCHORS, change_english, reword, wording_of
from tests.support import Api, flagged, new_member, words_in, words_on

NOTE = "1 expert answered through a model translation that nobody has reviewed (Spanish)."


@pytest.fixture
def panel(api):
    """Ana has no language set, and a browser in Spanish."""
    api.upload(WITHOUT_ANCHORS)
    ana, ed = api.expert("Ana", "traditional", "bwm"), api.expert("Ed", "traditional", "bwm")
    ana.client = Client(headers={"Accept-Language": "es-MX"})
    return ana, ed


def identify(api, panel, **options):
    api.open("identify", **options)
    for each in panel:
        each.answer("1", {"gtt": "E", "epcs": [2, 15]})
        each.submit()


def stale(api):
    return flagged(api.by_code()["1"], "stale")


def test_the_language_that_counts_is_that_of_the_answer_that_counts(api, project, panel):
    ana, _ = panel
    api.open("identify")
    ana.answer("1", {"gtt": "E", "epcs": [2]})
    assert api.results()["translation_note"] == ""
    ana.submit()
    ana.client = Client()
    ana.answer("1", {"gtt": "D", "epcs": [2]})
    path = f"answers/{ana.question('1').pk}/"
    assert (api.get(path)["counted_language"], api.results()["translation_note"]) == ("es", NOTE)
    project.anonymous = True
    project.save()
    assert Api(new_member(project, "viewer"), project).get(path)["counted_language"] == ""
    ana.submit()
    assert (api.get(path)["counted_language"], api.results()["translation_note"]) == ("", "")


def test_results_and_files_say_it_once_and_a_revision_keeps_it(api, pages, project, panel):
    api.patch("", {"methods": ["heart", "factors"]})
    identify(api, panel)
    api.results()
    assert words_on(pages.get(f"/projects/{project.pk}/results/")).count(NOTE) == 1
    assert NOTE not in words_on(pages.get(f"/projects/{project.pk}/factors/results/"))
    assert [words_in(api.get(f"exports/{name}.docx")).count(NOTE) for name in ("report", "brief")] == [1, 1]
    assert ("Translation", NOTE) in openpyxl.load_workbook(io.BytesIO(api.get("exports/results.xlsx")))["About"].values
    revision = api.post("revisions/", {"name": "A"})["id"]
    api.patch(f"experts/{panel[0].id}/?confirm=true", {"excluded_because": "Left"})
    assert api.results()["translation_note"] == ""
    assert NOTE not in words_in(api.get("exports/brief.docx"))
    assert NOTE in words_in(api.get(f"revisions/{revision}/exports/brief.docx"))


def test_only_those_who_read_and_used_the_entry_are_flagged_until_asked_again(api, analyst, panel):
    ana, ed = panel
    identify(api, panel)
    reword(api, "epc-33", name="Mal ambiente")
    api.put("translations/fa/epc-2/", {"texts": {"name": "شتاب"}})
    assert stale(api) == ""
    assert "flagged until they are given again" in reword(api)["warnings"][0]
    flag = "The translation of EPC 2 was reworded after 1 expert used it in an answer. Ask again."
    assert stale(api) == flag
    assert stale(Api(analyst, archive.duplicate(api.project, analyst))) == flag
    api.open("identify", scope="missing")
    assert (ana.asked(), ed.asked()) == ([("1", "identify")], [])
    ana.answer("1", {"gtt": "E", "epcs": [2, 15]})
    ana.submit()
    assert stale(api) == ""
    api.delete("translations/es/epc-2/")
    assert stale(api) == flag


def test_words_that_are_put_back_or_differ_in_capitals_leave_no_doubt(api, panel):
    reword(api, name="Mucha prisa")
    identify(api, panel)
    reword(api)
    reword(api, name="MUCHA prisa")
    assert stale(api) == ""


def test_an_answer_saved_before_and_submitted_after_is_flagged(api, panel):
    api.open("identify")
    panel[0].answer("1", {"gtt": "E", "epcs": [2]})
    reword(api, "type-E", example="Una ronda")
    panel[0].submit()
    assert "The translation of Type E was reworded" in stale(api)


def test_a_first_translation_casts_no_doubt_on_those_who_read_the_english(api, panel):
    change_english(api, "A deadline")
    identify(api, panel)
    reword(api)
    assert stale(api) == ""


def test_a_workbook_is_read_in_the_words_that_it_was_made_in(api, panel):
    reword(api, name="Mucha prisa")
    expert = api.expert("Eva", language="es")
    book = openpyxl.load_workbook(
        io.BytesIO(api.get(f"rounds/{api.open('identify')}/experts/{expert.id}/workbook.xlsx"))
    )
    cells = {row[3].value.partition(" ")[2]: row[2] for row in reversed(list(book.worksheets[1].rows)) if row[3].value}
    cells["gtt"].value, cells["epcs"].value = "E", "2: Mucha prisa"
    book.save(file := io.BytesIO())
    reword(api)
    api.patch(f"experts/{expert.id}/", {"language": "fa"})
    assert "The Spanish has been reworded" in str(api.upload(file.getvalue(), "workbooks/", 409))
    api.upload(file.getvalue(), "workbooks/?confirm=true")
    assert expert.question("1").counted["value"] == {"gtt": "E", "epcs": [2]}
    assert api.results()["translation_note"] == NOTE
    assert "The translation of EPC 2 was reworded" in stale(api)


def test_an_answer_from_a_kept_page_goes_by_the_words_of_that_page(api, panel):
    ana, ed = panel
    api.open("identify")
    in_spanish, in_english = (wording_of(each.page("1")) for each in panel)
    reword(api)
    api.patch(f"experts/{ana.id}/", {"language": "en"})
    api.patch(f"experts/{ed.id}/", {"language": "fa"})
    for expert, mark in ((ana, in_spanish), (ed, in_english)):
        expert.answer("1", {"gtt": "E", "epcs": [2], **mark})
        expert.submit()
    assert api.results()["translation_note"] == NOTE
    assert "The translation of EPC 2 was reworded after 1 expert" in stale(api)


def test_the_language_of_an_earlier_answer_tells_whom_to_warn_of(api, panel):
    identify(api, panel)
    change_english(api, "Ice", 39)
    assert "1 expert will read Spanish" in api.post("rounds/", {"stage": "identify"})["warnings"][0]


@pytest.mark.parametrize(
    ("stage", "key", "part", "flag"),
    [
        ("rate", "importance-scale", "5", "The translation of the scale of importance was reworded after 1 expert"),
        ("rate", "apoa-scale", "text", "The translation of the scale of APOAs was reworded after 1 expert"),
        ("conditions", "cpc-training", "level-1", "translation of the conditions was reworded after 1 of 1 expert"),
        ("mark", "mark-scale", "10", "Answers on F1 were given under another wording"),
        ("foresee", "severities", "4", "the severities were reworded after experts proposed"),
        ("grade", "grade-scale", "1", "Some grades were given under another wording of the scale"),
        ("grade", "index-10", "name", "Some grades were given under another wording of Experience in the post"),
    ],
)
def test_every_method_carries_the_doubt(api, panel, stage, key, part, flag):
    ana, _ = panel
    api.patch("", {"methods": list(METHODS)})
    for listing in ("factors/", "cream/positions/", "operators/"):
        api.post(listing, {"name": "One"})
    reword(api, "index-10", name="Antigüedad")
    api.open(stage, experts=[ana.id])
    fields = {f"{name}-{epc}": 1 for name in ("importance", "apoa") for epc in (2, 15, 33)}
    fields |= {f"cpcs-{spellings.slug(cpc)}": next(iter(levels)) for cpc, levels in CPCS.items()}
    fields |= {f"grades-{number}": 2 for number in range(10, 40)}
    fields |= {"mark": 5, "description-1": "Left open", "severity-1": 4}
    for answer in Answer.objects.filter(expert_id=ana.id):
        assert ana.autosave(answer, fields).json()["lacks"] == ""
    ana.submit()
    if stage == "foresee":
        api.post("failures/proposals/take/", {"proposals": [api.get("failures/proposals/")["results"][0]["key"]]})
    assert flag not in str(api.results())
    api.post("rounds/", {"stage": stage, "scope": "missing", "experts": [ana.id]}, 400)
    reword(api, key, **{part: "Otras palabras"})
    assert flag in str(api.results())
    api.open(stage, scope="missing", experts=[ana.id])
    assert len(ana.asked()) == 1
