"""Takes an expert through every kind of question in a made-up Persian, and looks for the English that is left."""

import copy
import io
import re

import openpyxl
import pytest
from django.test import Client
from django.urls import get_resolver
from lxml import html

from elicitation import locales
from elicitation.projects.models import Activity, Mail
from elicitation.questionnaires.models import Answer, Expert
from elicitation.questionnaires.registry import KINDS, STAGES
from tests import every_stage, made_up_persian
from tests.made_up_persian import english_on, is_english

# With the defaults, these bring up every kind of question.
OTHER_OPTIONS = {"heart": {"own_anchors": True}, "cream": {"scale": "scores"}}


@pytest.fixture
def made_up(template, tmp_path, monkeypatch, fresh_catalogues):
    catalogue = copy.deepcopy(template)
    catalogue.metadata = {"Content-Type": "text/plain; charset=UTF-8", "Plural-Forms": "nplurals=2; plural=(n > 1);"}
    made_up_persian.fill_in(catalogue)
    (folder := tmp_path / "fa/LC_MESSAGES").mkdir(parents=True)
    catalogue.save(str(folder / "django.po"))
    monkeypatch.setattr(locales, "SHIPPED", tmp_path)


def page_at(url, fields=None, **headers):
    client = Client(headers=headers)
    return html.fromstring((client.post(url, fields, follow=True) if fields else client.get(url, follow=True)).text)


def english_in_answering(url):
    page = page_at(url)
    radios = page.xpath("//input[@type='radio']")
    first, last = ({each.name: each.get("value") for each in order} for order in (reversed(radios), radios))
    numbers = dict.fromkeys(page.xpath("//input[@inputmode]/@name"), "۱")
    texts = dict.fromkeys(page.xpath("//textarea/@name | //input[@type='text']/@name"), every_stage.TYPED)
    in_order = {"low": "۹", "best": "۳"} if "low" in numbers else {}
    good, left = texts | last | numbers | in_order, english_on(page)
    too_long, wrong = dict.fromkeys(texts, "ب" * 3000), dict.fromkeys(numbers, "-1")
    for fields in ({"abstained": "yes"}, texts, good | first, good | too_long | wrong, good):
        left |= english_on(page_at(url, {"version": page_at(url).xpath("//*[@name='version']/@value")[0], **fields}))
        left |= english_on(page_at(url, {"version": 0, "comment": "۱"}))  # from a stale tab
        reply = Client(headers={"Accept": "application/json"}).post(url, {"version": 0, **fields}).json()
        left |= {reply["lacks"], *reply.get("errors", {}).values(), *reply.get("newer", ())}
    return left


def english_in_workbook(content):
    """But for the English that stands beside the translation, and the codes by which the file is read."""
    sheets = openpyxl.load_workbook(io.BytesIO(content)).worksheets
    assert all(sheet.sheet_view.rightToLeft for sheet in sheets[:3])
    words = {sheet.title for sheet in sheets[:3]}
    for sheet, columns in zip(sheets, (1, 3, 1, 1), strict=True):
        words |= {str(cell) for row in sheet.iter_rows(max_col=columns, values_only=True) for cell in row if cell}
    return {re.sub(r"^\u200f([\d/]+|[A-Z]|none|yes|no|unknown): |\[\w+\]$", "", text) for text in words}


@pytest.mark.long
def test_no_english_reaches_an_expert_and_no_persian_the_analyst(site, made_up, settings):
    settings.MAIL_ENABLED = True
    left, own = set(), set()
    for options in ({}, OTHER_OPTIONS):
        at, link = every_stage.prepare(site)
        expert = Expert.objects.latest("pk")
        site.api("PATCH", f"{at}experts/{expert.pk}/", {"language": "fa", "email": "a@example.org"})
        for name in ("۱", "۲"):
            site.api("POST", f"{at}factors/", {"name": name})
        for method, values in options.items():
            site.api("PATCH", f"{at}{method}/options/?confirm=true", values)
        for stage in STAGES:
            if options and STAGES[stage].method not in options:
                continue
            if not site.api("GET", f"{at}stages/{stage}/questions/")["results"]:
                continue
            for repeat in ({}, {"share_earlier_answers": True}):
                asked = {"stage": stage, "due_on": "2030-01-01", **repeat}
                round = site.api("POST", f"{at}rounds/?confirm=true", asked)["id"]
                review = f"{link}review/{round}/"
                answers = {
                    each["kind"]: each["id"] for each in site.api("GET", f"{at}answers/?round={round}")["results"]
                }
                left |= english_on(page_at(link)) | english_on(page_at(review, {"seen": "stale"}))
                left |= english_on(page_at(f"{link}practice/"))
                for answer in answers.values():
                    left |= english_in_answering(f"{link}{answer}/")
                site.api("POST", f"{at}rounds/{round}/remind/")
                left |= english_in_workbook(site.api("GET", f"{at}rounds/{round}/experts/{expert.pk}/workbook.xlsx"))
                seen = {"seen": page_at(review).xpath("//*[@name='seen']/@value")[0], "leave_unanswered": "on"}
                left |= english_on(page_at(link)) | english_on(page_at(review)) | english_on(page_at(review, seen))
                if expert.project.rounds.get(pk=round).is_open:
                    site.api("POST", f"{at}rounds/{round}/close/?confirm=true")
                left |= english_on(page_at(f"{link}{answer}/")) | english_on(page_at(review))
        for route in get_resolver().reverse_dict.values():
            path, arguments = route[0][0]
            if path.startswith("q/") and arguments == ["token"]:
                reply = Client().get(link + path.removeprefix("q/%(token)s/"), follow=True)
                if reply.text.startswith("<!doctype"):
                    left |= english_on(html.fromstring(reply.text))
        left |= english_on(page_at(f"{link}999999/")) | english_on(page_at(f"{link}review/999999/"))
        site.api("DELETE", f"{at}experts/{expert.pk}/link/")
        left |= english_on(page_at(link)) | english_on(page_at(link[:-3] + "/", accept_language="fa"))
        # The operators' indices start from the paper's, but are the project's own text, for the analyst to reword.
        indices = site.api("GET", f"{at}operators/indices/")["results"]
        own |= {each[part] for each in indices for part in ("name", "description")} - {""}

    assert set(Answer.objects.exclude(questionnaire=None).values_list("kind", flat=True)) == set(KINDS)
    assert Mail.objects.count() > 10
    for mail in Mail.objects.all():
        left |= {mail.subject, *mail.body.partition("----------")[0].splitlines()}
    own_words = "|".join(map(re.escape, sorted(own, key=len, reverse=True)))
    assert set(filter(is_english, (re.sub(own_words, "", text) for text in left))) == set()

    stored = [*Activity.objects.values_list(), *Answer.objects.values_list("question", "value", "subject")]
    assert re.findall("[\u062a-\u0639]{2,}", re.sub(f"{every_stage.TYPED}|کارشناس", "", repr(stored))) == []


def test_no_english_reaches_a_phone_in_a_workshop(api, pages, made_up):
    def act(action, **fields):
        vote = api.get("workshop/")["vote"] if action != "start" else None
        pages.post(
            f"/projects/{api.project.pk}/workshop/change/",
            {"action": action, "vote": vote and vote["id"], **fields} if vote else {"action": action, **fields},
        )
        return english_on(page_at(f"{expert.home}room/")) | english_on(page_at(expert.home))

    api.patch("", {"name": every_stage.TYPED})
    api.upload(f"task,title\n1,{every_stage.TYPED}")
    expert = api.expert("۱", "traditional", language="fa")
    left = act("start") | act("put", task=api.task_ids()["1"], stage="identify")
    left |= english_on(page_at(f"{expert.home}{expert.question('1').pk}/", {"version": 0, "done": "yes"}))
    expert.answer("1", {"gtt": "E", "epcs": 2, "done": "yes"})
    left |= english_on(page_at(f"{expert.home}room/")) | act("reveal")
    assert left | english_on(page_at(f"{expert.home}{expert.question('1').pk}/")) == set()
