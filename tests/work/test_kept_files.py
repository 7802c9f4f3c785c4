import gzip
import json

import pytest

from elicitation.projects.models import Job, Member, Piece
from elicitation.projects.work import doing, pieces, replies
from elicitation.reports import word
from tests.support import Api, new_member, signed_in, words_in, words_on

SHEET = "task,title,expert,gtt,epc,apoa,note\n1,Close the valve,Robin Marsh,E,2,0.1,Seen it twice"


@pytest.fixture
def made(monkeypatch):
    reports, real = [], word.write
    monkeypatch.setattr(word, "write", lambda *given: reports.append(1) or real(*given))
    return reports


@pytest.fixture
def study(api):
    api.upload(SHEET)
    api.results()
    return api


def test_a_report_is_made_once_for_a_run_and_a_readers_rights(study, project, pages, made):
    study.patch("", {"anonymous": True})
    study.results()
    first = study.get("exports/report.docx")
    colleague = Api(new_member(project, "analyst"), project)
    assert colleague.get("exports/report.docx") == pages.get(f"/projects/{project.pk}/exports/report.docx").content
    assert colleague.get("exports/report.docx") == first and len(made) == 1
    seen_by_viewer = words_in(Api(new_member(project, "viewer"), project).get("exports/report.docx"))
    assert "Robin Marsh" in words_in(first) and "Robin Marsh" not in seen_by_viewer and len(made) == 2


def test_a_kept_file_never_outlives_what_it_says(study):
    study.get("exports/report.docx")
    study.upload(SHEET.replace("0.1", "0.9"))
    study.get("exports/report.docx", 409)
    study.results()
    assert "0.2" in words_in(study.get("exports/report.docx"))  # 0.02 × (10 × 0.9 + 1)
    run = study.results()["run"]
    study.patch(f"experts/{study.get('experts/')['results'][0]['id']}/", {"name": "Robin Heath"})
    assert study.results()["run"] == run and "Robin Heath" in words_in(study.get("exports/report.docx"))
    assert Job.objects.exclude(key="").count() == 1


def test_a_revisions_report_stays_through_later_changes(study, made):
    at = f"revisions/{study.post('revisions/', {'name': 'A'})['id']}/exports/report.docx"
    first = study.get(at)
    study.upload("task,gtt\n2,D")
    assert study.get(at) == first and len(made) == 1


def test_an_archive_has_the_answer_that_was_saved_a_moment_ago(study):
    expert = study.expert("B")
    study.open("identify")
    study.get("exports/archive.json")
    expert.answer("1", {"gtt": "D", "comment": "Not yet submitted"})
    assert "Not yet submitted" in json.dumps(study.get("exports/archive.json"))


def test_erasing_an_expert_discards_every_file_even_one_under_way(study, monkeypatch):
    erase = f"experts/{study.get('experts/')['results'][0]['id']}/erase/?confirm=true"
    study.get("exports/archive.json")
    real = word.write

    def erased_meanwhile(*given):
        content = real(*given)
        study.post(erase)
        return content

    monkeypatch.setattr(word, "write", erased_meanwhile)
    assert "erased" in study.get("exports/report.docx", 409)["detail"]
    assert not Job.objects.exists() and not Piece.objects.filter(job__in=Job.objects.all()).exists()
    Piece.objects.all().delete()  # outside a test's transaction, its key would have refused it


def test_a_large_file_is_kept_in_pieces_and_streamed_packed_or_not(study, monkeypatch):
    monkeypatch.setattr(pieces, "_SIZE", 300)
    monkeypatch.setattr(replies, "_STREAMED_ABOVE", 1000)
    url = study.url("exports/archive.json")
    plain = study.client.get(url)
    content = b"".join(plain.streaming_content)
    assert Piece.objects.count() > 2 and int(plain["Content-Length"]) == len(content)
    assert json.loads(content)["format"] == "hra-panel-archive" and "archive.json" in plain["Content-Disposition"]
    packed = study.client.get(url, headers={"Accept-Encoding": "gzip"})
    assert packed["Content-Encoding"] == "gzip" and gzip.decompress(b"".join(packed.streaming_content)) == content


def test_its_page_can_be_left_and_come_back_to(study, project, pages, worker_is_busy):
    progress = pages.get(f"/projects/{project.pk}/exports/report.docx")["Location"]
    assert "Waiting for its turn" in words_on(pages.get(progress))
    assert pages.get(f"/projects/{project.pk}/exports/report.docx")["Location"] == progress
    assert "The Word report : under way" in words_on(pages.get(f"/projects/{project.pk}/tasks/"))
    doing.do_if_due(Job.objects.get().pk)
    assert progress in pages.get("/").text and "out of date" not in words_on(pages.get(progress))
    study.upload("task,gtt\n2,D")
    assert "may be out of date" in words_on(pages.get(progress))
    assert "Close the valve" in words_in(pages.get(f"{progress}file/").content)
    assert progress not in pages.get("/").text


def test_pages_mention_only_the_latest_report_and_none_after_stop_waiting(study, project, pages, worker_is_busy):
    report = f"/projects/{project.pk}/exports/report.docx"
    pages.get(report)
    doing.do_if_due(Job.objects.get().pk)
    study.upload("task,gtt\n2,D")
    assert "made before the latest change" in words_on(pages.get("/"))
    study.results()
    progress = pages.get(report)["Location"]
    assert words_on(pages.get("/")).count("The Word report") == 1
    pages.post(f"{progress}cancel/")
    assert "The Word report" not in words_on(pages.get("/"))


def test_only_those_with_its_rights_reach_a_kept_file(study, project, analyst, pages):
    study.get("exports/archive.json")
    file = f"/jobs/{Job.objects.get().pk}/file/"
    assert pages.get(file).status_code == 200
    viewer = new_member(project, "viewer")
    assert signed_in(viewer).get(file).status_code == 302
    Member.objects.filter(user=viewer).delete()
    assert signed_in(viewer).get(file).status_code == 302
    Member.objects.filter(user=analyst).update(role="viewer")
    assert pages.get(file).status_code == 302


def test_a_viewer_who_is_promoted_while_waiting_leaves_no_analysts_file_for_viewers(study, project, worker_is_busy):
    viewer = new_member(project, "viewer")
    signed_in(viewer).get(f"/projects/{project.pk}/exports/report.docx")
    Member.objects.filter(user=viewer).update(role="analyst")
    doing.do_if_due(Job.objects.get().pk)
    job = Job.objects.get()
    assert (job.key, job.reply) == ("", None) and "rights" in job.error


def test_a_file_whose_study_changed_while_it_waited_is_not_kept(study, project, pages, worker_is_busy):
    progress = pages.get(f"/projects/{project.pk}/exports/report.docx")["Location"]
    study.upload("task,gtt\n2,D")
    doing.do_if_due(Job.objects.get().pk)
    assert Job.objects.get().key == "" and "the study changed" in words_on(pages.get(progress, follow=True))
