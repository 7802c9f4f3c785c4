"""Files are made, and projects filled and erased, without holding anyone up or showing half-way."""

import io
import json
from datetime import timedelta

import pytest
from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import connection
from django.http import Http404
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from elicitation.methods.heart import examples as heart_examples
from elicitation.projects import backstage, changes, examples, lifecycle, registry
from elicitation.projects.models import Member, Project
from elicitation.reports import archive, editions, revisions
from elicitation.reports.archive import loading, text
from elicitation.runs import registry as runs
from elicitation.runs.models import Run, Schedule
from tests.reports.simulated import resealed
from tests.reports.test_round_trips import figures, imported, without_ids


@pytest.fixture
def member(api):
    api.upload("task,title,expert,gtt,epc,apoa\n1,Öffnen,,,,\n1.1,A,A,E,2,0.25\n1.2,B,B,D,3,0.5")
    api.results()
    api.post("revisions/", {"name": "A"})
    return Member.objects.get()


def rows():
    return {model: model._base_manager.count() for model in apps.get_models(True)}


def opened(project):
    return archive.opened(io.BytesIO(archive.write(project)))


def later(monkeypatch, hours):
    then = timezone.now() + timedelta(hours=hours)
    monkeypatch.setattr(timezone, "now", lambda: then)


def test_readers_write_nothing_and_load_a_run_only_when_asked(member):
    with CaptureQueriesContext(connection) as queries:
        edition = editions.current(member)
        assert list(edition.readings) == ["heart"] and "heart" in edition.readings
        assert not [each for each in queries if '"runs_run"."results"' in each["sql"]]
        assert len(edition.readings["heart"].results.tasks) == 2
        editions.of_inputs(member, runs.ANALYSES["heart"])
        archive.write(member.project)
    assert not [each for each in queries if each["sql"].startswith(("INSERT", "UPDATE", "DELETE"))]


def test_a_run_that_is_gone_before_it_is_read_is_refused(member, api):
    api.upload("task,expert,gtt,epc,apoa\n2,A,E,2,0.25")
    api.results()
    edition = editions.current(member)
    Run.objects.filter(pk=edition.run.pk).delete()
    with pytest.raises(changes.Outdated):
        edition.readings["heart"]


def test_a_change_while_a_revision_is_gathered_refuses_it(member, monkeypatch):
    locked = changes.locked

    def after_another_change(project):
        monkeypatch.setattr(changes, "locked", locked)
        lifecycle.change(project, member.user, {"caveat": "New"})
        return locked(project)

    monkeypatch.setattr(changes, "locked", after_another_change)
    with pytest.raises(changes.Outdated, match="changed"):
        revisions.issue(member, "B")
    assert member.project.revisions.count() == 1


@pytest.mark.parametrize(("stretch", "encoding"), [(1, "utf-16"), (700, "utf-8-sig")])
def test_an_archive_is_the_same_however_it_is_split_or_saved(member, api, monkeypatch, stretch, encoding):
    whole = archive.write(member.project)
    monkeypatch.setattr(text, "STRETCH", stretch)
    monkeypatch.setattr(text.Mapped, "forget", lambda self: None)
    assert archive.write(member.project) == whole
    exported = json.loads(whole)
    assert json.loads(resealed(exported)) == exported
    copy = imported(api, member.user, json.dumps(exported, indent=2, sort_keys=True).encode(encoding))
    assert figures(copy) == figures(api)
    assert without_ids(json.loads(archive.write(copy.project))) == without_ids(exported)


def test_an_import_under_way_is_nobodys_and_survives_a_sweep(member, monkeypatch):
    def look(project):
        backstage.erase_abandoned()
        assert project.tasks.count() == 3 and list(Project.objects.all()) == [member.project]
        assert not project.members.exists() and not Schedule.objects.filter(project=project).exists()

    monkeypatch.setattr(loading, "try_out", look)
    copy = archive.duplicate(member.project, member.user)
    assert Project.objects.get(pk=copy.pk).members.get().user == member.user
    assert Schedule.objects.get(project=copy).due_since


def test_neither_a_dry_run_nor_a_late_failure_leaves_a_row(member, monkeypatch):
    before, content = rows(), opened(member.project)
    assert archive.read(content, member.user, dry_run=True).name == member.project.name and rows() == before
    monkeypatch.setattr(backstage.Draft, "hand_to", lambda self, user: 1 / 0)
    for dry_run in (True, False):
        with pytest.raises(ValidationError, match="damaged"):
            archive.read(content, member.user, dry_run=dry_run)
        assert rows() == before


def crash(*arguments):
    raise SystemExit


def test_a_sweep_clears_a_crashed_import_and_no_deleted_project(member, monkeypatch):
    lifecycle.delete(member.project, member.user, True)
    member.delete()  # as when its last analyst is shut out
    before = rows()
    monkeypatch.setattr(loading, "try_out", crash)
    monkeypatch.setattr(backstage, "_SWEEP_LASTS", 600)
    with pytest.raises(SystemExit):
        archive.read(opened(member.project), member.user)
    assert Project.with_deleted.count() == 2
    later(monkeypatch, 1)
    backstage.erase_abandoned()
    assert rows() == before


def test_an_import_that_was_swept_away_is_never_handed_over(member, monkeypatch):
    def stand_still(project):
        later(monkeypatch, 1)
        backstage.erase_abandoned()

    monkeypatch.setattr(backstage, "_SWEEP_LASTS", 0)
    monkeypatch.setattr(loading, "try_out", stand_still)
    with pytest.raises(TimeoutError):
        archive.duplicate(member.project, member.user)
    assert Project.objects.count() == Member.objects.count() == 1


def test_a_half_purged_project_cannot_be_restored_and_is_cleared(member, monkeypatch):
    before, user = rows(), member.user
    copy = archive.duplicate(member.project, user)
    lifecycle.delete(copy, user, True)
    monkeypatch.setattr(backstage, "erase", crash)
    monkeypatch.setattr(backstage, "_SWEEP_LASTS", 600)
    with pytest.raises(SystemExit):
        lifecycle.purge(copy, True)
    assert not lifecycle.deleted_projects(user)
    with pytest.raises(Http404):
        lifecycle.restore(copy, user)
    later(monkeypatch, 1)
    backstage.erase_abandoned()
    assert rows() == before


def test_a_project_that_was_restored_meanwhile_is_not_purged(member):
    before = rows()
    with pytest.raises(Http404):
        lifecycle.purge(member.project, True)
    assert rows() == before


def test_an_example_made_apart_is_the_example(analyst, monkeypatch):
    def content(project):
        tables = without_ids(json.loads(archive.write(project)))
        return tables, list(project.activity.values_list("action", "subject"))

    monkeypatch.setattr(registry, "EXAMPLES", [heart_examples.chlorine])
    examples.give(analyst)
    given = Project.with_deleted.get()
    assert given.members.get().user == analyst and content(given) == content(heart_examples.chlorine(analyst))
