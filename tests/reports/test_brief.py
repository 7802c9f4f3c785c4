"""The brief: what it says, what it owns up to leaving out, and its length."""

import re
from datetime import date, datetime, timedelta

import pytest
from django.utils import timezone

from elicitation.formatting import shortened
from elicitation.methods.risk.models import Action, Failure, Owner
from elicitation.projects import changes
from elicitation.reports import brief
from elicitation.runs import flags
from elicitation.runs.briefs import Brief
from tests.reports.office import needs_office, pages_of
from tests.support import Api, new_member, screen, words_in

STUDY = """task,title,gtt,epc,apoa
1,Earth the tanker,F,17,0.5
2,Date the form,C,,
3,Open the valve,E,,
4,Vent the tank,,,
"""


def said(api, at=""):
    api.results()
    return words_in(api.get(f"{at}exports/brief.docx"))


def fail(api, code, description, severity, **more):
    api.post("failures/", {"task": api.task_ids()[code], "description": description, "severity": severity, **more})


def act(project, descriptions, **values):
    with changes.changing(project):
        owner = Owner.objects.create(project=project, number=1, name=values.pop("owner", "Depot manager"))
        Action.objects.bulk_create(
            Action(project=project, number=number, description=text, owner=owner, **values)
            for number, text in enumerate(descriptions, 1)
        )


@pytest.fixture
def study(api):
    api.upload(STUDY)
    fail(api, "1", "Clamp left off", 5, consequence="Fire")
    fail(api, "2", "Misdated", 1)
    return api


def test_it_says_what_can_go_wrong_how_likely_and_what_is_being_done(study, project):
    act(project, ["Fit an interlock"], due=date(2020, 1, 1))
    study.patch("", {"conclusions": "Unloading may go on.\nReview it in a year.", "assumptions": "Two people attend."})
    text = said(study)
    assert "The worst risk is in 1 Earth the tanker: “Clamp left off”, of severity 5 Catastrophic." in text
    assert "0.0060 by Traditional HEART" in text  # 0.003 × (2 × 0.5 + 1)
    assert "Leads to: Fire" in text and "No control and no action" in text
    assert "Fit an interlock – Depot manager 2020-01-01 Overdue" in text
    assert re.search("Unranked.*3 Open the valve.* 0.020 .*4 Vent the tank.*No HEP", text)
    assert re.search("Two people attend.*Unloading may go on. Review it in a year. Signatures.*Approved by", text)


def test_with_no_failures_it_claims_no_risk(api):
    api.upload(STUDY)
    text = said(api)
    assert "records no failures" in text and "The most error-prone is 2 Date the form, at 0.16" in text
    assert "worst risk" not in text and "No action has been recorded" in text and "A remedy to try" in text


def test_with_no_hep_it_ranks_by_severity(api):
    api.post("outline/", {"text": "1 Earth the tanker"})
    fail(api, "1", "Clamp left off", 5)
    text = said(api)
    assert "The task has no HEP yet." in text and "ranked by severity alone" in text and "Missing data" in text


def test_failures_with_no_severity_are_listed(api):
    api.upload(STUDY)
    fail(api, "1", "Clamp left off", None)
    assert "F1 Clamp left off 1 Earth the tanker Not rated No severity" in said(api)


def test_a_severe_failure_is_not_hidden_by_screening_its_task_out(study):
    screen(study, "1")
    text = said(study)
    assert (
        "1 Earth the tanker 5 Catastrophic Screened out" in text
        and "in no figure: 1 Earth the tanker (“No hazard" in text
    )
    assert "Outside the ranking, though severe or not rated: 1 failure." in text


def test_overdue_follows_the_day_but_a_revision_keeps_its_own(study, project, monkeypatch):
    act(project, ["Fit an interlock"], due=timezone.localdate())
    assert "Overdue" not in said(study) + words_in(study.get("exports/report.docx"))
    revision = study.post("revisions/", {"name": "A"})["id"]
    tomorrow = datetime.now(timezone.get_current_timezone()) + timedelta(days=1)
    monkeypatch.setattr(timezone, "now", lambda: tomorrow)
    for name in ("brief.docx", "report.docx"):
        assert "Overdue" in words_in(study.get(f"exports/{name}"))
        issued = words_in(study.get(f"revisions/{revision}/exports/{name}"))
        assert "Overdue" not in issued and f"As of {tomorrow.date() - timedelta(days=1)}" in issued


def test_a_viewer_gets_it_too(study, project):
    study.results()
    assert "Clamp left off" in said(Api(new_member(project, "viewer"), project))


@pytest.mark.parametrize(
    ("text", "kept"),
    [("Shut it", "Shut it"), ("Open to 12,500 kPa", "Open to…"), ("阀门压力阀门压力阀12500", "阀门压力阀门压力阀…")],
)
def test_a_text_is_never_cut_within_a_number(text, kept):
    assert shortened(text, 12) == kept


def fill(api, project, words):
    """500 tasks, of which 400 have a failure, with 300 actions and every text at its longest."""

    def text(length):
        return (words * length)[:length].strip()

    api.upload("task,title,gtt,epc,apoa\n" + "".join(f"{n},{text(200)},C,2,{n / 500}\n" for n in range(1, 501)))
    fail(api, "1", text(2000), 5)
    long = {"description": text(2000), "consequence": text(2000)}
    with changes.changing(project):
        Failure.objects.bulk_create(
            Failure(project=project, task=task, number=int(task.code), severity=1 + int(task.code) % 5, **long)
            for task in project.tasks.all()
            if 1 < int(task.code) <= 400
        )
    act(project, [text(2000)] * 300, due=date(2020, 1, 1), outcome=text(2000), owner=text(100))
    texts = dict.fromkeys(("scope", "assumptions", "conclusions"), text(10_000))
    api.patch("", {"name": text(200), "caveat": text(2000), **texts})
    api.results()


@needs_office
@pytest.mark.painted
@pytest.mark.parametrize("words", ["Check the earthing clamp on the tanker ", "WM"], ids=["prose", "unbroken"])
def test_a_huge_study_fits_four_pages_and_counts_what_it_leaves_out(api, project, tmp_path, words):
    fill(api, project, words)
    document = api.get("exports/brief.docx")
    assert len(pages_of(document, tmp_path)) <= 4 and len(pages_of(document, tmp_path, on_letter=True)) <= 4
    text = words_in(document)
    more = re.search(r"The full report ranks (\d+) more tasks: (\d+) of severity 5", text)
    assert text.count("Leads to:") + int(more[1]) == 400
    assert 400 - int(more[1]) + int(more[2]) == 81  # the first, and every fifth
    assert re.search(r"the other (\d+) actions: \1 open \(\1 overdue\)", text)
    assert "100 tasks" in text and "Capped at 1" in text and "Cut short" in text


@needs_office
@pytest.mark.painted
def test_every_kind_of_flag_from_six_methods_still_fits(api, project, tmp_path, monkeypatch):
    fill(api, project, "关闭阀门")
    every, real = [flags.Flag(kind, "阀" * 300) for kind in flags.KINDS], brief.contents.briefs

    def with_four_more(edition, room):
        flagged = dict.fromkeys(map(str, range(500)), every)
        more = Brief(name="Another method", findings=[room.cut("阀" * 300, 4)], flags=every, flagged=flagged)
        return [*real(edition, room), *[more] * 4]

    monkeypatch.setattr(brief.contents, "briefs", with_four_more)
    document = api.get("exports/brief.docx")
    assert len(pages_of(document, tmp_path, on_letter=True)) <= 4
    assert all(heading in words_in(document) for heading in flags.KINDS.values())
