"""A project's own translations of its catalogues: the analyst's pages, REST, and what experts then read."""

import io
import re
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import polib
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import translation

from elicitation import locales
from elicitation.projects import lifecycle
from elicitation.projects.registry import METHODS
from elicitation.questionnaires import registry
from elicitation.questionnaires.glossary import catalogues, words
from elicitation.questionnaires.models import Translation
from elicitation.reports import archive
from tests.support import Api, words_on

WORKSHEET = "task,title,gtt,epc,anchor\n1,Close,E,2,best\n,,,15,\n,,,33,worst"
WITHOUT_ANCHORS = "task,title,gtt,epc\n1,Close,E,2\n,,,15\n,,,33"
TIME, HURRY = "Too little time", "Prisa de la cuadrilla"


def shipped(english, code="es"):
    return polib.pofile(str(locales.shipped()[code])).find(english).msgstr


def reword(api, key="epc-2", status=None, **texts):
    return api.put(f"translations/es/{key}/", {"texts": texts or {"name": HURRY}}, status)


def lines(api, key="epc-2"):
    return {each["part"]: each for each in api.get(f"translations/es/{key}/")["lines"]}


def change_english(api, name, number=2):
    api.put(f"catalogue/conditions/{number}/", {"multiplier": 11, "name": name, "reason": "Site"})


def wording_of(page):
    return {"wording": re.search(r'name="wording" value="(.*?)"', page.text)[1]}


def at(project, path=""):
    return f"/projects/{project.pk}/translations/{path}"


@pytest.fixture
def expert(api):
    api.upload(WORKSHEET)
    return api.expert("Ana", "traditional", "bwm", language="es")


def test_the_page_opens_on_the_panels_language_with_the_catalogues_first(api, pages, project):
    api.expert("Dara", language="fa")
    for origin in ("experts/", "catalogue/"):
        assert f'href="{at(project)}"' in pages.get(f"/projects/{project.pk}/{origin}").text
    page = words_on(pages.get(at(project), follow=True))
    assert "Persian (1 expert)" in page
    assert "Model-translated, and not reviewed." in page
    assert page.index(f"{TIME} {shipped(TIME, 'fa')}") < page.index(f"You said {shipped('You said', 'fa')}")
    assert "Teamwork" not in page
    api.patch("", {"methods": ["cream", "factors"]})
    page = words_on(pages.get(at(project, "fa/")))
    assert ("Teamwork" in page, TIME in page) == (True, False)


def test_every_shipped_text_is_listed(api):
    api.patch("", {"methods": list(METHODS)})
    reply = api.get("translations/es/")
    entries = [entry for each in reply["catalogues"] for entry in each["entries"]]
    listed = {each["english"] for each in (*reply["other_texts"], *(it for each in entries for it in each["lines"]))}
    assert {each.msgid for each in polib.pofile(str(locales.shipped()["es"])) if not each.obsolete} <= listed
    assert len({each["key"] for each in entries}) == len(entries)
    assert {kind for each in catalogues.CATALOGUES.values() for kind in each.kinds} <= set(registry.KINDS)


def test_the_search_reads_both_languages_without_accents_or_capitals(api, pages, project):
    reword(api, name="Presión del reloj")
    for find in ("LITTLE time too", "reloj presion"):
        page = words_on(pages.get(at(project, "es/"), {"find": find}))
        assert "Presión del reloj" in page
        assert "Broken sleep" not in page
    assert "Nothing was found" in words_on(pages.get(at(project, "es/"), {"find": "zzzz"}))


def test_it_reaches_questions_advice_review_tallies_workbook_and_preview(api, pages, project, expert):
    reword(api)
    reword(api, "comparison-scale", **{"3": "el triple, justo"})
    panel = [expert, *(api.expert(name, "bwm", language="es") for name in "BC")]
    round_id = api.open("compare")
    sheets = openpyxl.load_workbook(io.BytesIO(api.get(f"rounds/{round_id}/experts/{expert.id}/workbook.xlsx")))
    seen = [str(list(sheets.worksheets[1].values)), words_on(expert.page("1"))]
    assert "el triple, justo" in seen[1]
    misfit = {"best_to_others-15": 9, "best_to_others-33": 2, "others_to_worst-15": 9}
    for each in panel:
        seen += [each.answer("1", misfit)["advice"], words_on(each.client.get(each.review_url()))]
        each.submit()
    api.open("compare", share_earlier_answers=True)
    seen.append(str(expert.page("1").context["earlier"]["tallies"]))
    preview = pages.get(f"/projects/{project.pk}/stages/compare/preview/", {"language": "es"})
    assert 'lang="es" dir="ltr"' in preview.text
    for text in (*seen, words_on(preview)):
        assert HURRY in text
        assert shipped(TIME) not in text
    assert HURRY not in pages.get(f"/projects/{project.pk}/stages/compare/preview/").text


@pytest.mark.parametrize(
    "stage", [name for name in registry.STAGES if name not in ("propose", "shortlist", "estimate")]
)
def test_every_text_that_can_be_reworded_is_shown_as_reworded_and_as_text(api, stage):
    api.upload(WITHOUT_ANCHORS if stage == "rate" else WORKSHEET)
    expert = api.expert("Ana", "traditional", "bwm", language="es")
    api.patch("", {"methods": list(METHODS)})
    for listing in ("factors/", "cream/positions/", "operators/"):
        api.post(listing, {"name": "One"})
    api.open(stage)
    asked = [each for each in api.get("answers/")["results"] if each["expert"] == expert.id]
    kinds, wanted = {each["kind"] for each in asked}, set()
    for catalogue in (each for each in catalogues.CATALOGUES.values() if kinds & set(each.kinds)):
        for entry in catalogue.entries(api.project):
            reword(
                api, entry.key, **{each.part: f"<i>{each.term.english} {each.term.context}¡" for each in entry.texts}
            )
            wanted |= {each.term for each in entry.texts}
    shown = " ".join(expert.client.get(f"{expert.home}{each['id']}/").text for each in asked)
    assert "&lt;i&gt;" in shown
    assert "<i>" not in shown
    with translation.override("es"):
        usual = {each.usual() for each in wanted if each.usual() != each.english}
    assert [each for each in usual if f">{each}<" in shown] == []


def test_it_stays_within_its_project_language_and_thread(api, analyst, expert):
    reword(api)
    other = Api(analyst, lifecycle.create(analyst, name="Other"))
    other.upload(WORKSHEET)
    readers = [expert, other.expert("B", "bwm", language="es"), api.expert("C", language="fa"), api.expert("D")]
    api.open("identify")
    other.open("identify")
    assert [HURRY in each.page("1").text for each in readers] == [True, False, False, False]

    def read():
        with translation.override("es"):
            return words.gettext(TIME)

    with words.of(api.project), ThreadPoolExecutor() as pool:
        assert (read(), pool.submit(read).result()) == (HURRY, shipped(TIME))
    assert read() == shipped(TIME)


def test_a_save_reads_them_once_and_not_at_all_in_english(api, expert):
    reword(api)
    readers = {expert: 1, api.expert("Ed"): 0}
    api.open("identify")
    for reader, most in readers.items():
        mark = wording_of(reader.page("1"))
        with CaptureQueriesContext(connection) as queries:
            reader.answer("1", {"gtt": "E", "epcs": [2, 15], **mark})
        assert sum("_translation" in each["sql"] for each in queries) <= most


def test_putting_back_and_the_log(api, project):
    reword(api)
    reword(api)
    assert (lines(api)["name"]["state"], lines(api)["example"]["state"]) == ("own", "usual")
    api.delete("translations/es/epc-2/")
    assert (lines(api)["name"]["text"], lines(api)["name"]["state"]) == (shipped(TIME), "usual")
    back, there = project.activity.filter(action__startswith="reworded the Spanish of EPC 2")
    assert (there.before, there.after, there.username) == ({"Name": shipped(TIME)}, {"Name": HURRY}, back.username)
    assert (back.before, back.after) == (there.after, there.before)


def test_a_copy_has_the_translations_as_its_own(api, analyst, project):
    reword(api)
    copy = Api(analyst, archive.duplicate(project, analyst))
    api.delete("translations/es/epc-2/")
    assert lines(copy)["name"]["text"] == HURRY


@pytest.mark.parametrize(
    ("key", "texts", "cause"),
    [
        ("epc-2", {"name": "x" * 2001}, "at most 2,000"),
        ("epc-2", {"name": HURRY, "nmae": "x"}, "no such part"),
        ("epc-2", {"name": "\u2063"}, "nothing that an expert could see"),
        (
            "epc-2",
            {"example": HURRY, "name": shipped("Broken sleep").upper()},
            "also the translation of “Broken sleep”",
        ),
        ("importance-scale", {"1": "Algo", "2": "algo"}, "could not tell the two apart"),
    ],
)
def test_bad_words_are_refused_whole(api, key, texts, cause):
    assert cause in str(reword(api, key, 400, **texts))
    assert not Translation.objects.exists()


def test_two_steps_can_change_places_and_persian_keeps_its_joiners(api):
    reword(api, "importance-scale", **{"1": shipped("Low"), "2": shipped("Slight")})
    assert lines(api, "importance-scale")["1"]["text"] == shipped("Low")
    reply = api.put("translations/fa/epc-2/", {"texts": {"name": " کم\u200cبود\n وقت "}})
    assert reply["lines"][0]["text"] == "کم\u200cبود وقت"


@pytest.mark.parametrize("path", ["en/", "xx/", "es/epc-99/", "es/severities/"])
def test_what_the_project_lacks_is_not_found(api, pages, project, path):
    api.get(f"translations/{path}", 404)
    assert pages.get(at(project, path)).status_code == 404


def test_the_second_of_two_analysts_is_told_and_loses_nothing(api, pages, project):
    url = at(project, "es/epc-2/?show=own")
    version = pages.get(url).context["item"].version
    reword(api)
    api.put("translations/es/epc-2/", {"texts": {"name": "Otra"}, "version": version}, 409)
    assert "Somebody changed" in words_on(pages.post(url, {"put_back": "", "version": version}))
    refused = pages.post(url, {"text-name": "Sin margen", "version": version})
    assert "Sin margen Experts now read: " + HURRY in words_on(refused)
    assert lines(api)["name"]["text"] == HURRY
    saved = pages.post(url, {"text-name": "Sin margen", "version": refused.context["item"].version})
    assert (saved.url, lines(api)["name"]["text"]) == (at(project, "es/?show=own#epc-2"), "Sin margen")


def test_a_translation_of_other_english_is_marked_and_never_shown(api, pages, project, expert):
    api.open("identify")
    change_english(api, "A deadline")
    assert lines(api)["name"] | {"text": "A deadline", "state": "outdated"} == lines(api)["name"]
    assert lines(api)["name"]["former"] == {"english": TIME, "text": shipped(TIME)}
    assert f"other English, “ {TIME} ”" in words_on(pages.get(at(project, "es/?show=gaps")))
    reword(api, name="Un plazo")
    assert "Un plazo" in expert.page("1").text
    change_english(api, "A deadline within the shift")
    assert lines(api)["name"]["former"] == {"english": "A deadline", "text": "Un plazo"}
    page = expert.page("1").text
    assert ("A deadline within the shift" in page, "Un plazo" in page) == (True, False)


def test_a_projects_own_word_takes_no_translation_that_was_meant_for_another(api):
    change_english(api, "Fair", 39)
    change_english(api, "یخبندان", 40)
    assert [lines(api, key)["name"]["state"] for key in ("epc-39", "epc-40")] == ["untranslated", "as_typed"]
    gaps = {each["language"]: each["gaps"] for each in api.get("translations/")["languages"]}
    assert [key for key in gaps["es"] if key.startswith("epc")] == ["epc-39"]


def test_opening_a_round_warns_of_gaps_that_an_invited_expert_would_meet(api, pages, project, expert):
    def warnings(**options):
        reply = api.post("rounds/", {"stage": "identify", **options})
        api.post(f"rounds/{reply['id']}/close/")
        return reply.get("warnings")

    english, url = api.expert("Ed"), f"/projects/{project.pk}/stages/identify/open/"
    change_english(api, "Ice", 39)
    warning = "1 expert will read Spanish, but some of this will be in English: EPC 39."
    assert warning in words_on(pages.get(url))
    assert (warnings(), warnings(experts=[english.id])) == ([warning], None)
    reword(api, "epc-39", name="Hielo")
    assert "will read Spanish" not in words_on(pages.get(url))
    assert warnings() is None
