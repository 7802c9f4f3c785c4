"""What is stored of an evaluation, who may see it, and what leaves the site."""

import io
import json

import pytest
from django.core.management import CommandError, call_command

from calculations import rbf
from elicitation import typed
from elicitation.methods.operators import examples, wording
from elicitation.methods.operators.results import Results
from elicitation.projects.models import Project
from elicitation.runs.models import Part
from tests import test_access
from tests.factors.studies import asked
from tests.operators.studies import answer_all, cut_down, separable, upload_grades, upload_record, weigh
from tests.support import Api, new_member, signed_in
from tests.test_private_methods import text_of

NAMES = ("Zebedee", "Quillon")  # one is assessed, the other is graded by the network
FILES = ["report.docx", "results.xlsx", "operator-grades.xlsx", "operator-record.csv"]
FILES += ["operator-evaluation.csv", "operator-predictions.csv"]


@pytest.fixture
def study(api):
    """Both paths, beside a HEART task, with a revision and an open round."""
    cut_down(api)
    api.upload("task,title,gtt,epc,apoa\n1,Close,E,2,0.1")
    expert = api.expert("A")
    weigh(api, expert)
    api.post("operators/", {"name": NAMES[0], "assessors": [expert.id]})
    api.open("grade")
    answer_all(expert, "grades", {10: 1, 11: 2, 12: 4, 3: 2})
    upload_grades(api, f"{NAMES[0]},B,1,2,3,4")
    upload_record(api, separable(new=f"{NAMES[1]},,83,"))
    api.open("grade")
    api.results()
    api.post("revisions/", {"name": "First"})
    return expert


@pytest.fixture
def trainings(monkeypatch):
    calls, train = [], rbf.train
    monkeypatch.setattr(rbf, "train", lambda *args, **options: calls.append(1) or train(*args, **options))
    return calls


def revision(api):
    return f"revisions/{api.get('revisions/')['results'][-1]['id']}/"


def test_a_record_is_trained_and_stored_once_whatever_else_changes(api, study, trainings):
    before = api.results()
    for apoa in range(2, 9):
        api.upload(f"task,gtt,epc,apoa\n1,E,2,0.{apoa}")
        after = api.results()
    upload_grades(api, f"{NAMES[0]},B,5,5,5,5")
    api.patch("operators/2/", {"name": "Renamed"})
    assert api.results()["operator_evaluation"] != before["operator_evaluation"] == after["operator_evaluation"]
    assert api.results()["operator_network"] == before["operator_network"] and not trainings
    assert Part.objects.filter(name="operator_network").count() == 1
    run = api.project.runs.first()
    assert len(json.dumps([run.inputs["operators"], run.results["operators"]])) < 300


def test_old_parts_go_with_their_runs_but_a_revision_keeps_its_own(api, study):
    issued = api.get(f"{revision(api)}exports/operator-record.csv")
    for value in range(8):
        upload_record(api, f"operator,Noise\nP0,{value + 20}")
        api.results()
    assert Part.objects.filter(name="operator_network").count() == 5 + 1
    assert api.get(f"{revision(api)}exports/operator-record.csv") == issued != api.get("exports/operator-record.csv")


def test_a_run_is_recomputed_from_what_it_stored_and_holds_no_name(api, study):
    stored = json.dumps(api.get(f"runs/{api.results()['run']['id']}/"))
    assert '"record"' in stored and not any(name in stored for name in NAMES)
    call_command("verify_run", stdout=io.StringIO())
    part = Part.objects.get(name="operator_network")
    part.results["validation"]["accuracy"] = 0.5
    part.save()
    with pytest.raises(CommandError):
        call_command("verify_run", stdout=(output := io.StringIO()))
    assert "operator_network.validation.accuracy: stored 0.5" in output.getvalue()


def test_an_archive_gives_the_same_results_by_training_again(api, analyst, study, trainings):
    def without_ids(results):
        for group in results["operator_evaluation"]["groups"]:
            group["experts"] = [each | {"id": 0} for each in group["experts"]]
        for operator in results["operator_evaluation"]["operators"]:
            operator["ratings"] = [each["grades"] for each in operator["ratings"]]
        return results["operator_evaluation"], results["operator_network"]

    made = api.upload(api.client.get(api.url("exports/archive.json")).content, "/projects/import/")
    copy = Api(analyst, Project.objects.get(pk=made["id"]))
    assert without_ids(copy.results()) == without_ids(api.results()) and trainings == [1]
    assert copy.get("operators/1/")["assessors"] == [copy.get("experts/")["results"][0]["id"]]
    for name in ("operator-grades.csv", "operator-predictions.csv"):
        assert copy.get(f"{revision(copy)}exports/{name}") == api.get(f"exports/{name}")
    assert copy.get(f"{revision(copy)}comparison/")["sections"] == []


def test_a_comparison_says_whose_grade_moved_and_why(api, study):
    upload_grades(api, f"{NAMES[0]},B,1,2,3,1")
    upload_record(api, f"operator,Test\n{NAMES[1]},52")
    api.results()
    (section,) = api.get(f"{revision(api)}comparison/")["sections"]
    moved, inputs = ([row[0] for row in block["rows"]] for block in section["blocks"][:2])
    assert moved == ["Evaluation of Zebedee", "Prediction for Quillon"]
    assert inputs == ["B on Zebedee: Physiological characteristics", "Record of Quillon"]


def test_pseudonyms_hold_on_every_page_of_results_and_in_every_file(api, study, pages):
    def everything():
        at = f"/projects/{api.project.pk}/operators/results/"
        shown = [pages.get(at + path).text for path in ("evaluation/", "evaluation/1/", "network/")]
        return shown + [text_of(api.get(f"{start}exports/{name}")) for start in ("", revision(api)) for name in FILES]

    assert all(any(name in text for name in NAMES) for text in everything())
    api.patch("operators/options/", {"pseudonyms": True})
    api.results()
    assert all("Operator #" in text and not any(name in text for name in NAMES) for text in everything())
    assert NAMES[0] in study.client.get(f"{study.home}{asked(study)[0].pk}/").text
    exported = api.get("exports/operator-record.csv")
    assert "Operator #2 is P0" in upload_record(api, exported, 409)["consequences"][0]
    assert upload_record(api, exported, query="?confirm=true")["changes"] == []


def test_pages_and_files_say_what_a_grade_is_for(api, study, pages):
    at = f"/projects/{api.project.pk}/operators/"
    shown = [
        pages.get(at + path).text for path in ("", "results/evaluation/", "results/evaluation/1/", "results/network/")
    ]
    shown += [text_of(api.get(f"exports/{name}")) for name in FILES[:2]] + [api.results()["operator_notice"]]
    assert "no ground for dismissal" in wording.PURPOSE and all(wording.PURPOSE in text for text in shown)


def test_a_viewer_finds_no_trace_on_any_route(api, study):
    user = new_member(api.project, "viewer")
    clients = {True: Api(user).client, False: signed_in(user)}
    arguments = {
        "project_id": api.project.pk,
        "task_id": api.task_ids()["1"],
        "expert_id": study.id,
        "round_id": api.project.rounds.last().pk,
        "answer_id": api.get("answers/?kind=grade")["results"][0]["id"],
        "run_id": api.results()["run"]["id"],
        "revision_id": api.project.revisions.get().pk,
        "stage": "grade",
    }
    traces = (
        *NAMES,
        "Carefulness",
        "operator_",
        "operator-",
        "/operators/",
        "Grade the operators",
        "weigh-ahp",
        "Noise",
    )
    read = 0
    for route in test_access.IN_A_PROJECT:
        for name in [*FILES, "operator-variance.svg", "archive.json"] if "exports/" in route else ["operator-variance"]:
            values = dict.fromkeys(route.replace(">", ":").replace("<", ":").split(":"), 1) | arguments
            reply = clients[route.startswith("api/")].get(
                test_access.address(route, values | {"name": name}), follow=True
            )
            read += reply.status_code == 200
            assert "/operators/" not in route or reply.status_code == 403, route
            assert not [trace for trace in traces if trace in text_of(reply.content)], (route, name)
    assert read > 30


def test_the_results_have_just_the_keys_that_the_schema_describes(api, study):
    upload_record(api, "operator,Site\nP0,1\nBlank,")
    api.post("operators/", {"name": "Ungraded"})
    given = {key: value for key, value in api.results().items() if "operator" in key}
    assert typed.stored(typed.load(Results, given)) == given
    assert Project.objects.get().runs.first().stored_results("operators") == given


def test_the_examples(analyst):
    made = Api(analyst, examples.simulated(analyst))
    results = made.results()
    assert all(each["name"].startswith("Simulated") for each in made.get("operators/?page_size=200")["results"])
    assert "simulated" in results["caveat"] and results["operator_network"]["validation"]["beats_baseline"]
    assert [each["name"] for each in made.get("steps/")["results"] if not each["done"]] == ["Results"]
    assert Api(analyst, examples.published(analyst)).results()["operator_network"]["pca"]["kept"] == 3
