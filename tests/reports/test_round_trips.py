"""Export then import loses nothing."""

import gzip
import io
import json

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command

from elicitation.projects import lifecycle, registry
from elicitation.projects.models import Project
from elicitation.questionnaires.models import Expert
from elicitation.reports import archive
from tests.reports.simulated import random_study, resealed
from tests.support import Api, as_file, new_member


def figures(api):
    return {
        (task["code"], task["title"], method): task[method]["uncapped_hep"] if task[method] else -1
        for task in api.results()["tasks"]
        for method in ("heart", "heart_bwm")
    }


def numbers_in(data):
    """Every figure of some results. Ids are whole numbers or keys, and so are left out."""
    if isinstance(data, float):
        return [data]
    return (
        sorted(n for each in (data.values() if isinstance(data, dict) else data) for n in numbers_in(each))
        if isinstance(data, dict | list)
        else []
    )


def imported(api, analyst, content):
    return Api(analyst, Project.objects.get(pk=api.upload(content, "/projects/import/", 201)["id"]))


def without_ids(exported):
    tables = exported["tables"]
    keys = {
        "id",
        "task",
        "expert",
        "round",
        "questionnaire",
        "parent",
        "run",
        "subject_key",
        "branches",
        "imported",
        "context",
        "task_ids",
        "expert_ids",
        "disputed",
    }
    return {"project": exported["project"]} | {
        label: [{name: value for name, value in row.items() if name not in keys} for row in rows]
        for label, rows in tables.items()
        if label != "projects.activity"
    }


@pytest.mark.parametrize("seed", range(12))
def test_a_worksheet_gives_the_same_heps_again(api, analyst, seed):
    random_study(api, seed)
    content = api.get(f"exports/worksheet.{['csv', 'xlsx'][seed % 2]}")
    other = Api(analyst, lifecycle.create(analyst, name="Other"))
    other.upload(content)
    assert figures(other) == pytest.approx(figures(api), rel=1e-12) and other.titles() == api.titles()
    assert other.upload(content)["changes"] == []
    assert not [
        each for each in api.upload(content)["changes"] if "expert" in each["what"] or each["what"].endswith("Edit")
    ]


@pytest.mark.parametrize("seed", range(6))
def test_an_archive_gives_the_same_project_again(api, analyst, seed):
    random_study(api, seed)
    ids = api.task_ids()
    expert = api.expert("Late", "bwm", branches=[next(iter(ids.values()))], email="late@example.org")
    api.results()
    api.post("revisions/", {"name": "A"})
    api.open("identify", experts=[expert.id], tasks=list(ids.values()))
    expert.answer(expert.asked()[0][0], {"gtt": "D", "comment": "Half done"})
    api.delete(f"tasks/{list(ids.values())[-1]}/?confirm=true")
    exported = api.get("exports/archive.json")
    copy = imported(api, analyst, json.dumps(exported))
    assert without_ids(copy.get("exports/archive.json")) == without_ids(exported)
    assert copy.get("activity/")["count"] == api.get("activity/")["count"] + 1
    assert numbers_in(copy.results()["tasks"]) == numbers_in(api.results()["tasks"])  # the intervals too
    assert copy.get("rounds/")["results"][0]["progress"][0]["asked"] == len(expert.asked())
    revisions = [each.get("revisions/")["results"][0]["id"] for each in (api, copy)]
    first, second = (
        [each.get(f"revisions/{revision}/{path}") for path in ("exports/results.csv", "comparison/")]
        for each, revision in zip((api, copy), revisions, strict=True)
    )
    assert first == second


def test_every_example_survives_being_duplicated(api, analyst):
    for create in registry.EXAMPLES:
        create(analyst)
    for project in list(Project.objects.exclude(pk=api.project.pk)):
        original = Api(analyst, project)
        copy = Api(analyst, Project.objects.get(pk=original.post("duplicate/")["id"]))
        assert numbers_in(copy.results()) == numbers_in(original.results()) != [], project.name


def test_every_model_of_a_project_is_archived():

    left_out = {model._meta.label_lower for model in apps.get_models() if model.__module__.startswith("elicitation")}
    left_out -= {each.model._meta.label_lower for each in registry.ARCHIVED}
    site_wide = {
        f"projects.{name}"
        for name in ("user", "apitoken", "installation", "project", "member", "invitation", "mail", "upload")
    }
    assert left_out <= site_wide | {
        "runs.schedule",
        "runs.figure",
        "projects.job",
        "projects.piece",
        "questionnaires.roundbasis",
    }


def test_an_archive_holds_no_secret_and_is_for_analysts(api, project):
    api.expert("A")
    assert Expert.objects.get().link_key not in json.dumps(api.get("exports/archive.json"))
    Api(new_member(project, "viewer"), project).get("exports/archive.json", 403)
    Api(new_member(project, "viewer", "another"), project).get("exports/archive.json.gz", 403)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda each: json.dumps(each)[:-20], "cut short"),
        (lambda each: gzip.compress(json.dumps(each).encode())[:-20], "cut short"),
        (lambda each: b"\x1f\x8b" + json.dumps(each).encode(), "cut short"),
        (lambda each: "[]", "not an HRA Panel archive"),
        (lambda each: json.dumps(each | {"format_version": 99}), "version 99"),
        (lambda each: json.dumps(each).replace("0.25", "0.52"), "changed or damaged"),
        (lambda each: resealed(each | {"tables": each["tables"] | {"projects.task": []}}), "damaged"),
        (lambda each: resealed(each | {"tables": each["tables"] | {"projects.user": []}}), "does not know"),
        (lambda each: resealed(json.loads(json.dumps(each).replace('"E"', '"Z"'))), "damaged"),
    ],
)
def test_a_bad_archive_is_refused_whole(api, spoil, cause):
    api.upload("task,expert,gtt,epc,apoa\n1,A,E,2,0.25")
    assert cause in api.upload(spoil(api.get("exports/archive.json")), "/projects/import/", 400)["file"][0]
    assert Project.with_deleted.count() == 1


def test_the_compressed_archive_is_the_plain_one_and_imports(api, analyst, pages):
    api.upload("task,title,expert,gtt,epc,apoa\n1,Öffnen,A,E,2,0.25")
    plain, packed = api.client.get(api.url("exports/archive.json")).content, api.get("exports/archive.json.gz")
    assert gzip.decompress(packed) == plain == json.dumps(json.loads(plain), ensure_ascii=False).encode()
    assert figures(imported(api, analyst, packed)) == figures(api)
    assert pages.post("/projects/import/", {"file": as_file(packed)}).status_code == 302


@pytest.mark.parametrize("name", ["archive.json", "archive.json.gz"])
def test_an_archive_too_large_to_upload_is_duplicated_and_imported_on_the_server(api, monkeypatch, tmp_path, name):
    api.upload("task,expert,gtt,epc,apoa\n1,A,E,2,0.25")
    content = api.client.get(api.url(f"exports/{name}")).content
    monkeypatch.setattr(archive, "MAX_BYTES", len(archive.write(api.project)) - 1)
    assert "hra import_archive" in api.upload(content, "/projects/import/", 400)["file"][0]
    api.post("duplicate/")
    (tmp_path / name).write_bytes(content)
    call_command("import_archive", tmp_path / name, "ana", stdout=io.StringIO())
    assert [each.tasks.count() for each in Project.objects.all()] == [1, 1, 1]
    for file, user, cause in (("absent", "ana", "Cannot read"), (name, "nobody", "No active account")):
        with pytest.raises(CommandError, match=cause):
            call_command("import_archive", tmp_path / file, user)
