import io
from datetime import UTC, date, datetime

import openpyxl
import pytest
from django.utils import timezone, translation
from lxml import html

from elicitation.projects.models import Mail, Role
from elicitation.questionnaires import dates
from elicitation.questionnaires.models import Expert
from elicitation.questionnaires.registry import STAGES
from tests import every_stage
from tests.support import Api, new_member, signed_in


def language_at(expert, browser="", url=None):
    return html.fromstring(expert.client.get(url or expert.home, headers={"Accept-Language": browser}).text).get("lang")


@pytest.mark.parametrize(
    ("browser", "usual", "got"),
    [
        *((tag, "en-gb", "zh-hans") for tag in ("zh", "zh-CN", "zh-SG", "zh-Hans-HK", "zh-TW,en;q=0.8")),
        ("es-419", "en-gb", "es"),
        ("fa-IR,en;q=0.5", "en-gb", "fa"),
        ("ro,es;q=0.7,en;q=0.3", "en-gb", "es"),
        ("en-US,es;q=0.9", "en-gb", "en-gb"),
        ("ar,es;q=0", "en-gb", "en-gb"),
        ("en-US", "fa", "fa"),
        ("es", "fa", "es"),
        ("", "zh-cn", "zh-hans"),
    ],
)
def test_the_browser_and_then_the_site(api, settings, browser, usual, got):
    settings.EXPERT_LANGUAGE = usual
    assert language_at(api.expert("A"), browser) == got


def test_the_expert_comes_before_the_analyst_and_two_can_share_a_phone(api):
    first, second = api.expert("A", language="Farsi"), api.expert("B", language="zh-CN")
    second.client = first.client
    assert language_at(first, "es") == "fa"
    reply = first.client.post(f"{first.home}language/", {"language": "en", "back": "https://example.org/"})
    assert reply.url == first.home and not first.client.cookies
    first.client.post(f"{first.home}language/", {"language": "klingon"})
    first.client.get(f"{first.home}?language=es")
    assert (language_at(first, "es"), language_at(second, "es")) == ("en-gb", "zh-hans")
    assert api.get(f"experts/{first.id}/").items() >= {"language": "fa", "chosen_language": "en"}.items()
    assert api.get("activity/")["results"][0]["after"] == {"chosen_language": "en"}


def test_with_no_script_switching_saves_the_answer_in_hand_or_shows_it_again(api):
    api.upload("task,gtt,epc\n1,E,2")
    expert = api.expert("A", "traditional")
    api.open("rate")
    url = f"{expert.home}{expert.question('1').pk}/"
    page = html.fromstring(expert.client.get(url).text)
    assert page.xpath("//button[@value='es']/@form") == page.xpath("//form[@data-answer]/@id")
    page = html.fromstring(expert.client.post(url, {"version": 0, "apoa-2": "7", "language": "es"}).text)
    assert (page.get("lang"), page.xpath("//input[@name='apoa-2'][@inputmode]/@value")) == ("es", ["7"])
    assert expert.client.post(url, {"version": 0, "apoa-2": "0,4", "language": "fa"}).url == url
    assert expert.question("1").value == {"apoa": {"2": 0.4}} and language_at(expert) == "fa"


def test_a_dead_link_speaks_the_experts_language_and_stores_nothing(api):
    expert = api.expert("A", language="es")
    api.delete(f"experts/{expert.id}/link/")
    assert language_at(expert, "fa") == "es" and "revoked" not in expert.client.get(expert.home).text
    assert language_at(expert, url=f"{expert.home}?language=fa") == "fa"
    assert language_at(expert, "zh", expert.home[:-3] + "/") == "zh-hans"
    assert expert.client.post(f"{expert.home}language/", {"language": "fa"}).status_code == 410
    assert Expert.objects.get().chosen_language == ""


@pytest.mark.parametrize("typed", ["۰٫۲۵", "٠٫٢٥", "۰/۲۵", "۰.۲۵", "۲۵٪", "０．２５", "0。25", "0,25", "\u200f۰،۲۵"])
def test_a_number_as_each_keyboard_types_it(api, typed):
    api.upload("task,gtt,epc\n1,E,2")
    expert = api.expert("A", "traditional", language="es")
    api.open("rate")
    expert.answer("1", {"apoa-2": typed})
    assert expert.question("1").value == {"apoa": {"2": 0.25}} and 'value="0.25"' in expert.page("1").text
    assert expert.autosave(expert.question("1"), {"version": 1, "apoa-2": "۱/۲"}).status_code == 400  # ½, or 1.2


def test_what_a_page_sends_and_draws_is_the_same_in_every_language(site, client):
    def machinery(url, language):
        page = html.fromstring(client.get(url, headers={"Accept-Language": language}).text)
        found = page.xpath(" | ".join(f"//main//@{name}" for name in ("id", "name", "value", "href", "width", "x")))
        return [each for each in found if "-read-" not in each]  # that one says which words were read

    at, link = every_stage.prepare(site)
    for stage in STAGES:
        round = site.api("POST", f"{at}rounds/", {"stage": stage})["id"]
        url = f"{link}{site.api('GET', f'{at}answers/?round={round}')['results'][0]['id']}/"
        for each in (url, link):
            assert machinery(each, "es") == machinery(each, "fa") == machinery(each, "en") != []
        site.api("POST", f"{at}rounds/{round}/close/")


@pytest.mark.parametrize(
    ("language", "day", "moment"),
    [
        ("en-gb", "21 March 2025", "21 March 2025, 00:30 +0330"),
        ("es", "21 de marzo de 2025", "21 de marzo de 2025, 00:30 UTC+0330"),
        ("zh-hans", "2025年3月21日", "2025年3月21日 00:30 UTC+0330"),
        ("fa", "۱ فروردین ۱۴۰۴ (۲۱ مارس ۲۰۲۵ میلادی)", "ساعت ۰۰:۳۰ UTC+0330"),  # Nowruz
    ],
)
def test_dates(language, day, moment):
    with translation.override(language), timezone.override("Asia/Tehran"):
        late = datetime(2025, 3, 20, 21, tzinfo=UTC)
        assert dates.day(date(2025, 3, 21)) == dates.day(late) == day and moment in dates.moment(late)


def test_each_mail_is_in_its_experts_language_with_the_english_below(api, settings):
    settings.MAIL_ENABLED, settings.EXPERT_LANGUAGE = True, "es"
    api.upload("task\n1")
    chooser = api.expert("A", email="a@example.org", language="es")
    api.expert("B", email="b@example.org", language="en")
    api.expert("C", email="c@example.org")
    chooser.client.post(f"{chooser.home}language/", {"language": "zh-hans"})
    api.open("identify")
    chinese, english, spanish = Mail.objects.order_by("to")
    assert "问卷" in chinese.subject and "cuestionario" in spanish.subject and "questionnaire" in english.subject
    assert [each.body.find("Dear ") > 0 for each in (chinese, english, spanish)] == [True, False, True]


class TestTheAnalyst:
    def test_uploads_languages_by_any_name(self, api):
        names = ["Farsi", "中文", "es", "ESPAÑOL", "Spanish (Chile)", "Chinese (Simplified)", "fa_IR", "فارسی", "-"]
        content = "name,Language\n" + "".join(f"Person {chr(65 + n) * 4},{name}\n" for n, name in enumerate(names))
        api.upload(content, "experts/upload/")
        got = [each["language"] for each in api.get("experts/")["results"]]
        assert got == ["fa", "zh-hans", "es", "es", "es", "zh-hans", "fa", "fa", ""]
        assert api.upload(content, "experts/upload/")["changes"] == []

    def test_is_asked_about_one_that_is_lacking_or_unclear(self, api):
        content = "name,language\nAna,Romanian\nBea,Spanish (English)\nCyrus,Farsi/English"
        api.answer(content, "blank", "es", "fa", path="experts/upload/")
        assert [each["language"] for each in api.get("experts/")["results"]] == ["", "es", "fa"]
        assert "zh-hans" in api.post("experts/", {"name": "D", "language": "ro"}, 400)["language"][0]

    def test_has_them_in_the_template(self, api):
        book = openpyxl.load_workbook(io.BytesIO(api.get("experts/template.xlsx")))
        assert book["Experts"]["G1"].value == "language" and ("Persian",) in book["Lists"].values

    def test_keeps_one_that_came_in_an_archive_from_another_site(self, api, pages):
        Expert.objects.filter(pk=api.expert("A").id).update(language="ro", chosen_language="tr")
        api.project = Expert.objects.get(project=api.post("duplicate/")["id"]).project
        copy = api.project.experts.get()
        assert (copy.language, copy.chosen_language) == ("ro", "tr")
        assert '<html lang="en-gb">' in pages.get(api.get(f"experts/{copy.pk}/")["link"]).text
        assert "Romanian: not on this site" in pages.get(f"/projects/{api.project.pk}/experts/").text
        for language in ("ro", "fa"):
            form = {"name": "A", "language": language}
            assert pages.post(f"/projects/{api.project.pk}/experts/{copy.pk}/", form).status_code == 302
            assert api.get(f"experts/{copy.pk}/")["language"] == language

    def test_can_hide_and_erase_it_as_it_may_tell_who_someone_is(self, api, project):
        expert = api.expert("A", language="fa")
        expert.client.post(f"{expert.home}language/", {"language": "es"})
        api.patch("?confirm=true", {"anonymous": True})
        viewer = new_member(project, Role.VIEWER)
        hidden = {"language": "", "chosen_language": ""}.items()
        assert Api(viewer, project).get(f"experts/{expert.id}/").items() >= hidden
        assert "Spanish" not in signed_in(viewer).get(f"/projects/{project.pk}/experts/").text
        assert api.post(f"experts/{expert.id}/erase/?confirm=true").items() >= hidden
        assert "'es'" not in repr(api.get("activity/"))


@pytest.mark.parametrize(("language", "mark"), [("en", "; "), ("es", "; "), ("fa", "؛ "), ("zh-hans", "；")])
def test_a_list_has_its_languages_punctuation(api, language, mark):
    api.upload("task,title\n1,Close the inlet")
    expert = api.expert("A", "traditional", language=language)
    api.open("identify")
    assert expert.answer("1", {"gtt": "E", "epcs": [2, 15, 17]})["lines"][-1].count(mark) == 2
