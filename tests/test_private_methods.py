"""A viewer finds nothing of a method that is for analysts only. The factor study stands in for one."""

import io
import zipfile
from dataclasses import replace

import pytest

from elicitation.projects import registry
from elicitation.runs import calculating
from elicitation.runs.models import Figure, Schedule
from elicitation.runs.registry import ANALYSES, AfterOthers, TableExport
from elicitation.tables import Sheet
from tests.factors import studies
from tests.support import Api, new_member, signed_in

SECRET, STAGE = "Drinking", "Mark factors"


@pytest.fixture
def study(api, monkeypatch):
    """A HEART task, uploaded marks, a closed and an open round of marks, and a revision. Gives the open round."""
    tables = {
        kind: [TableExport(name, "Secret", lambda reading: Sheet("S", [SECRET], []))]
        for name, kind in (("secret-inputs", "input_tables"), ("secret-results", "tables"))
    }
    monkeypatch.setitem(registry.METHODS, "factors", replace(registry.METHODS["factors"], analysts_only=True))
    monkeypatch.setitem(ANALYSES, "factors", replace(ANALYSES["factors"], **tables))
    api.upload("task,title,expert,gtt,epc,apoa\n1,Close,A,E,2,0.1")
    studies.upload(api, f"factor,A,U\n{SECRET},9,8\nNoise,3,4\nHeat,2,1")
    panel = [api.expert(name) for name in "BC"]
    studies.hold(api, "mark", panel, [(9, 5, 1), (8, 2, 3)], experts=[each.id for each in panel])
    round = api.open("mark")
    api.results()
    api.post("revisions/", {"name": "First"})
    return round


@pytest.fixture
def viewer(project):
    user = new_member(project, "viewer")
    return Api(user, project), lambda path: signed_in(user).get(f"/projects/{project.pk}/{path}", follow=True)


def text_of(content):
    if not isinstance(content, bytes) or not content.startswith(b"PK"):
        return str(content)
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        return "".join(package.read(name).decode() for name in package.namelist() if name.endswith(".xml"))


def test_what_an_analyst_finds_in_a_reply_or_file_a_viewer_does_not(api, study, viewer):
    run, revision = api.results()["run"]["id"], api.get("revisions/")["results"][0]["id"]
    files = [f"{at}exports/{name}" for at in ("", f"revisions/{revision}/") for name in ("report.docx", "results.xlsx")]
    for path in ("answers/", "results/", f"runs/{run}/", *files):
        assert SECRET in text_of(api.get(path)), path
        shown = text_of(viewer[0].get(path))
        assert SECRET not in shown and STAGE not in shown and "provisional" not in shown.replace("'provisional'", "")
    assert {each["kind"] for each in viewer[0].get("answers/")["results"]} == {"identify", "apoa"}
    assert viewer[0].get("results/")["provisional"] is False and api.get("results/")["provisional"] is True


def test_a_comparison_of_revisions_leaves_it_out(api, study, viewer):
    studies.upload(api, f"factor,U\n{SECRET},1")
    api.results()
    revision = api.get("revisions/")["results"][0]["id"]
    assert SECRET in str(api.get(f"revisions/{revision}/comparison/"))
    assert SECRET not in str(viewer[0].get(f"revisions/{revision}/comparison/"))


def test_its_rounds_answers_figures_and_tables_do_not_exist(api, study, viewer):
    rest, page = viewer
    run, figure = api.results()["run"]["id"], Figure.objects.filter(method="factors").last().name
    answers = [each["id"] for each in api.get("answers/?kind=mark")["results"] if each["counted"]]
    exports = [f"exports/{name}" for name in (f"{figure}.png", "secret-inputs.csv", "secret-results.csv")]
    for path in (f"rounds/{study}/", f"answers/{answers[0]}/", f"answers/{answers[-1]}/", *exports):
        api.get(path)
        rest.get(path, 404)
    for path in (f"rounds/{study}/", f"runs/{run}/figures/{figure}.svg", *exports):
        assert page(path).status_code == 404, path
    assert rest.get("rounds/")["results"] == rest.get(f"answers/?round={study}")["results"] == []


def test_no_page_names_it(study, viewer):
    for path in ("", "rounds/", "reports/", "experts/", "tasks/"):
        shown = viewer[1](path)
        assert shown.status_code == 200
        assert not any(word in shown.text for word in (SECRET, STAGE, "/factors/", "secret-", "factors-mark")), path


def test_the_archive_the_log_and_the_steps_are_refused(study, viewer):
    for path in ("exports/archive.json", "activity/", "steps/"):
        viewer[0].get(path, 403)
    for path in ("exports/archive.json", "activity/"):
        assert viewer[1](path).status_code == 403
    viewer[0].post("duplicate/", status=403)


def test_switching_it_off_uncovers_nothing(api, study, viewer):
    api.patch("", {"methods": ["heart"]})
    assert viewer[0].get("rounds/")["results"] == viewer[0].get("answers/?kind=mark")["results"] == []


def test_a_project_of_that_method_alone(api, study, viewer):
    rest, page = viewer
    api.patch("", {"methods": ["factors"]})
    api.results()
    revision = api.post("revisions/", {"name": "Second", "note": SECRET})["id"]
    assert "Only analysts see these results" in page("").text
    assert rest.get("results/")["status"] == "empty"
    assert [each["name"] for each in rest.get("revisions/")["results"]] == ["First"]
    assert SECRET not in page("reports/").text
    rest.get(f"revisions/{revision}/exports/report.docx", 404)
    rest.get("exports/report.docx", 409)


def test_the_cause_of_a_failure_is_withheld(api, study, viewer):
    api.post("runs/")
    Schedule.objects.update(attempts=3, error=f"KeyError: {SECRET}")
    assert SECRET in api.get("results/")["error"]
    assert SECRET not in viewer[0].get("results/")["error"] + viewer[1]("").text


def test_no_other_method_can_build_on_it(api, study, monkeypatch):
    real, seen = ANALYSES["heart"], []
    spy = AfterOthers(lambda inputs, seed, others: seen.append(others) or real.calculate(inputs, seed))
    monkeypatch.setitem(ANALYSES, "heart", replace(real, calculate=spy))
    assert "factors" in calculating.results_from(api.project.runs.first().inputs, 1)
    assert seen == [{}]
