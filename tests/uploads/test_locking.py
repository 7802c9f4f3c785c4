"""An upload is read and compared outside the lock, and is never written from a plan that has been overtaken."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from elicitation.methods.cream.uploads import accidents, ratings
from elicitation.methods.factors.uploads import marks
from elicitation.methods.heart.uploads import storing
from elicitation.methods.operators.uploads import grades, record
from elicitation.projects import bulk, changes, outline, progress
from elicitation.projects.models import Activity, Task
from elicitation.questionnaires import expert_list, offline
from elicitation.questionnaires.models import Answer
from elicitation.tables import TableError
from tests.questionnaires.test_offline import filled
from tests.support import words_on

SHEET = "task,title,expert,gtt,epc,apoa\n1,Close,Ann,E,2,0.5\n"
UNNAMED = {"answer:unnamed_rows": "analyst"}
CONDITIONS = ["organisation", "working conditions", "interface", "procedures", "simultaneous goals"]
CONDITIONS += ["available time", "time of day", "training", "crew collaboration"]


def rows(heading, row):
    return lambda count, value: "\n".join([heading, *(row.format(n=n, value=value) for n in range(1, count + 1))])


def rated(count, value):
    heading = ",".join(["cpc", *(f"Post {n}" for n in range(count))])
    return "\n".join([heading, *(name + f",{20 * value}" * count for name in CONDITIONS)])


TABLES = {
    storing.UPLOAD: rows("task,title,expert,gtt,epc,apoa", "{n},Step {n} {value},Person {n},E,15,0.{value}"),
    outline.KIND: rows("code,title", "{n},Step {n} {value}"),
    expert_list.UPLOAD: rows("name,years", "Person {n},{value}"),
    marks.UPLOAD: rows("factor,Ann", "Factor {n},{value}"),
    ratings.UPLOAD: rated,
    accidents.UPLOAD: rows("accident,factors", "A{n},Factor {value}"),
    grades.UPLOAD: rows("operator,assessor,Carefulness", "Worker {n},Ann,{value}\nWorker {n},,{value}"),
    record.UPLOAD: rows("operator,Age,Shifts", "Worker {n},{n},{value}"),
}
every_kind = pytest.mark.parametrize("kind", TABLES, ids=lambda kind: kind.name)


@pytest.fixture
def upload(project, analyst):
    def applied(kind, content, *meanwhile, confirmed=True, steps=None):
        """Each of `meanwhile` happens between one plan and its lock."""
        waiting = list(meanwhile)

        def listen(step):
            if steps is not None:
                steps.append(step)
            if step == "Storing it" and waiting:
                with progress.reporting_to(lambda step: None):
                    waiting.pop(0)()

        source = kind.source(project, content, UNNAMED)
        with progress.reporting_to(listen):
            return kind.apply(project, analyst, source, lambda report: changes.confirm(report.consequences, confirmed))

    return applied


def writes_in(queries):
    return [each["sql"] for each in queries if not each["sql"].startswith("SELECT")]


@every_kind
def test_a_file_that_is_refused_or_not_accepted_takes_no_lock(project, analyst, kind):
    def refuse(report):
        raise changes.NeedsConfirmation(["No."])

    with CaptureQueriesContext(connection) as queries:
        with pytest.raises(changes.NeedsConfirmation):
            kind.apply(project, analyst, kind.source(project, TABLES[kind](2, 2), UNNAMED), refuse)
        for take in (kind.store, kind.preview):
            with pytest.raises(TableError):
                take(project, analyst, kind.source(project, b"PK\x03\x04broken", {}))
    assert writes_in(queries) == []


@every_kind
def test_the_writing_is_one_change_whose_queries_do_not_grow_with_the_file(project, upload, kind):
    def queries_of(count, value):
        before = changes.count_so_far(project)
        with CaptureQueriesContext(connection) as queries:
            assert upload(kind, TABLES[kind](count, value)).changes
        assert changes.count_so_far(project) == before + 1
        return len(queries)

    for value in (1, 2):  # the method is switched on, and the first things are reworded
        queries_of(2, value)
    assert queries_of(4, 3) >= queries_of(30, 4)


@pytest.fixture
def ann(api):
    api.upload("task,title\n1,Close")
    expert = api.expert("Ann", "traditional")
    api.expert("Bob", "traditional")  # who keeps the round open
    api.open("identify")
    return expert


def submitting(expert, gtt="D"):
    def submit():
        expert.answer("1", {"gtt": gtt, "epcs": ["2"]})
        expert.submit()

    return submit


def test_an_answer_submitted_after_the_plan_is_not_replaced_unconfirmed(upload, ann):
    steps = []
    with pytest.raises(changes.NeedsConfirmation, match="answered in the browser by Ann on 1"):
        upload(storing.UPLOAD, SHEET, submitting(ann), confirmed=False, steps=steps)
    assert list(Answer.objects.filter(counted__isnull=False).values_list("value__gtt", "replaced")) == [("D", False)]
    assert steps.count("Reading the file") == 1


def test_an_upload_ends_though_experts_keep_submitting(upload, ann):
    steps = []
    report = upload(storing.UPLOAD, SHEET, *(submitting(ann, gtt) for gtt in "ABCDFGH"), steps=steps)
    assert (steps.count("Reading the file"), steps.count("Storing it"), len(report.consequences)) == (1, 5, 1)
    given = Answer.objects.filter(kind="identify", counted__isnull=False).order_by("counted_at")
    assert list(given.values_list("value__gtt", "replaced")) == [("F", True), ("E", False)]


def test_a_draft_saved_after_the_plan_stops_a_renaming(upload, ann):
    with pytest.raises(changes.NeedsConfirmation, match="1 answer would go with the new name"):
        upload(outline.KIND, "1 Open", lambda: ann.answer("1", {"gtt": "D"}), confirmed=False)
    assert Task.objects.get().title == "Close"


def test_a_draft_saved_after_the_plan_is_not_overwritten_by_a_workbook(api, upload, ann):
    content = filled(api, ann.question("1").questionnaire.round_id, ann, 5, 1)
    with pytest.raises(changes.NeedsConfirmation, match="had saved"):
        upload(offline.UPLOAD, content, lambda: ann.answer("1", {"gtt": "D"}), confirmed=False)
    assert ann.question("1").value["gtt"] == "D"


def test_the_file_is_read_again_if_its_reading_rests_on_what_changed(api, upload):
    with pytest.raises(TableError, match="“Ann” is very like “Dr Ann”"):
        upload(storing.UPLOAD, SHEET, lambda: api.expert("Dr Ann"))
    assert not Task.objects.exists()


def test_the_file_is_never_read_under_the_lock(api, upload):
    with pytest.raises(changes.Outdated, match="being edited"):
        upload(storing.UPLOAD, SHEET, *(lambda n=n: api.expert(f"Person {n}") for n in range(5)))
    assert not Task.objects.exists()


def test_new_rows_point_to_each_other_though_another_project_took_ids_meanwhile(api, project, upload):
    def elsewhere():
        api.upload(SHEET, f"/projects/{api.post('/projects/', {'name': 'Other'})['id']}/worksheet/")

    upload(storing.UPLOAD, SHEET.replace("1,Close", "2.1,Open") + "1.1.1,Close,Bob,D,15,0.1\n", elsewhere)
    parents = dict(project.tasks.values_list("code", "parent__code"))
    assert parents == {"1": None, "2": None, "1.1": "1", "2.1": "2", "1.1.1": "1.1"}
    answers = Answer.objects.filter(task__project=project, expert__project=project, kind="identify")
    assert set(answers.values_list("expert__name", "task__code")) == {("Ann", "2.1"), ("Bob", "1.1.1")}
    logged = Activity.objects.get(project=project, action="added the expert", subject="Bob")
    assert logged.subject_key == changes.key_of(project.experts.get(name="Bob"))


def test_answers_that_come_with_a_new_title_stand_for_it(api):
    api.upload(SHEET)
    reply = api.upload(SHEET.replace("Close", "Open"), "worksheet/?confirm=true")
    assert [each["what"] for each in reply["changes"]] == ["Edit 1 task", "Replace 1 expert answer"]
    assert api.upload(SHEET.replace("Close", "Open"))["changes"] == []


@pytest.mark.parametrize("count", [0, 1, 600])
def test_rows_are_inserted_in_order_however_many_statements_they_take(project, count):
    bulk.insert(Activity, ["action", "subject"], [("100%s", str(n)) for n in range(count)], project=project)
    stored = (
        project.activity.filter(action="100%s", before__isnull=True).order_by("pk").values_list("subject", flat=True)
    )
    assert list(stored) == [str(n) for n in range(count)]


def test_a_preview_folds_a_long_list_of_consequences_and_keeps_them_all(api, project, pages):
    sheet = rows("task,title,gtt", "{n},Step {value},E")
    api.upload(sheet(13, "one"))
    page = pages.post(f"/projects/{project.pk}/worksheet/", {"text": sheet(13, "two")})
    assert "3 more consequences" in words_on(page) and words_on(page).count("would be renamed") == 13
