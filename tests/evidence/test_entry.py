"""Entering counts, seeds and options."""

import pytest

from elicitation.methods.evidence.models import Count, Seed, SeedTask
from elicitation.projects.models import Activity, Project
from elicitation.questionnaires.models import Answer
from tests.support import Api, new_member, screen, signed_in, words_on

COUNTS, SEEDS, SEED_TASKS = "evidence/counts/", "evidence/seeds/", "evidence/seed-tasks/"


@pytest.fixture
def ids(api):
    api.post("outline/", {"text": "1 Isolate\n1.1 Close the valve\n1.2 Lock it\n1.3 Tag it\n2 Drain"})
    return api.task_ids()


def count(api, task, errors=3, demands=200, status=None, **more):
    values = {"task": task, "errors": errors, "demands": demands, "period": "2024", "source": "records"}
    return api.post(COUNTS, values | more, status)


def numbers(api, query=""):
    return [each["number"] for each in api.get(COUNTS + query)["results"]]


def test_a_count_is_logged_and_switches_the_method_on(api, ids):
    assert count(api, ids["1.1"], period=" Spring\n2024 ", definition="Left open") == {
        **{"number": 1, "removed": False, "task": ids["1.1"], "errors": 3, "demands": 200, "version": 1},
        **{"period": "Spring 2024", "source": "records", "definition": "Left open"},
    }
    assert "evidence" in api.get("")["methods"]
    assert Activity.objects.get(action="added the count").after["task"] == "1.1 Close the valve"


@pytest.mark.parametrize(
    ("errors", "demands", "field", "cause"),
    [
        (201, 200, "errors", "more errors (201) than demands (200)"),
        (0, 0, "demands", "no demands"),
        (-1, 200, "errors", "negative"),
        (1, -200, "demands", "negative"),
        (0.5, 200, "errors", "whole number"),
        (True, 200, "errors", "whole number"),
        (1, 10**12 + 1, "demands", "at most 1,000,000,000,000"),
        (10**30, 10**30, "errors", "at most"),
    ],
)
def test_figures_that_are_no_count_get_a_reason(api, ids, errors, demands, field, cause):
    assert cause in count(api, ids["1.1"], errors, demands, 400)[field][0]
    assert not Count.objects.exists() and "evidence" not in api.get("")["methods"]


def test_a_count_needs_a_lowest_level_task_and_stays_with_it(api, ids):
    assert "is a branch" in count(api, ids["1"], status=400)["task"][0]
    assert "no task" in count(api, 10**30, status=400)["task"][0]
    stored = count(api, ids["1.1"])
    assert "stays with its task" in api.patch(COUNTS + "1/", {"task": ids["1.2"]}, 400)["task"][0]
    assert api.patch(COUNTS + "1/", stored | {"errors": 4})["version"] == 2


def test_a_stale_edit_is_refused(api, ids):
    count(api, ids["1.1"])
    api.patch(COUNTS + "1/", {"errors": 4, "version": 1})
    api.patch(COUNTS + "1/", {"errors": 4, "version": 1})  # sent twice
    api.patch(COUNTS + "1/", {"errors": 0, "version": 1}, 409)
    assert "more errors" in api.patch(COUNTS + "1/", {"demands": 3}, 400)["errors"][0]
    assert Count.objects.values_list("errors", "demands").get() == (4, 200)


def test_the_same_demands_cannot_count_twice(api, ids):
    count(api, ids["1.1"], period="2023–2024")
    for period in ("2023 - 2024", "2023 TO 2024", "۲۰۲۳-۲۰۲۴"):
        assert "C1 (3 in 200)" in count(api, ids["1.1"], period=period, status=400)["detail"]
    count(api, ids["1.1"], period="2023–2024", source="drill")
    count(api, ids["1.2"], period="2023–2024")
    assert "C1" in api.patch(COUNTS + "2/", {"source": "records"}, 400)["detail"]
    api.delete(COUNTS + "1/")
    assert count(api, ids["1.1"], period="2023-2024")["number"] == 4
    assert "C4" in api.post(COUNTS + "1/restore/", status=400)["detail"]
    api.delete(COUNTS + "4/")
    api.post(COUNTS + "1/restore/")
    assert (numbers(api), numbers(api, "?removed=true"), numbers(api, f"?task={ids['1.2']}")) == ([1, 2, 3], [4], [3])


def test_a_study_holds_only_so_many_counts(api, ids, monkeypatch):
    monkeypatch.setattr("elicitation.methods.evidence.edits.counts.MOST", 1)
    count(api, ids["1.1"])
    assert "at most" in count(api, ids["1.2"], status=400)["detail"]
    api.delete(COUNTS + "1/")
    count(api, ids["1.2"])
    assert "at most" in api.post(COUNTS + "1/restore/", status=400)["detail"]


@pytest.mark.parametrize("truth", [0, -0.1, 1.01, 1e-300, "NaN", None])
def test_a_true_value_is_a_probability(api, truth):
    assert "truth" in api.post(SEEDS, {"name": "Misreads a gauge", "truth": truth}, 400)


@pytest.mark.parametrize(
    ("words", "is_given_away"),
    [
        ("It was 1 in 200", True),
        ("about 0.5 % of the time", True),
        ("p = 5E-3", True),
        ("p = 0,0049", True),
        ("10 errors in 2,000 readings", True),
        ("of 2 000 readings, 10 were wrong", True),
        ("A 6 inch gauge, read 12 times a shift in 2024", False),
        ("", False),
    ],
)
def test_a_seed_that_gives_its_answer_away_is_warned_of(api, words, is_given_away):
    reply = api.post(SEEDS, {"name": "Misreads a gauge", "description": words, "truth": 0.005})
    assert ("Experts read both" in " ".join(reply.get("warnings", []))) == is_given_away


def test_seeds_from_counts(api, ids):
    count(api, ids["1.1"], 2)
    count(api, ids["1.1"], 3, period="2025")
    count(api, ids["1.2"], 4)
    count(api, ids["1.3"], 0)
    for task, cause in ((ids["1.3"], "No error was counted"), (ids["2"], "no counts"), (10**30, "no task")):
        assert cause in api.put(SEED_TASKS, {"tasks": [ids["1.1"], task]}, 400)["tasks"][0]
    both = [ids["1.1"], ids["1.2"]]
    assert api.get(SEED_TASKS) == {"tasks": [], "eligible": both}
    [warning] = api.put(SEED_TASKS, {"tasks": both})["warnings"]
    assert "noisy" in warning and warning.endswith(": 1.2.")
    assert api.put(SEED_TASKS, {"tasks": both[:1]})["tasks"] == both[:1]
    assert dict(SeedTask.objects.values_list("task", "removed")) == {ids["1.1"]: False, ids["1.2"]: True}
    screen(api, "1.2")
    assert "screened out" in api.put(SEED_TASKS, {"tasks": both}, 400)["tasks"][0]


def test_options(api):
    assert api.get("evidence/options/") == {"error_factor": 10, "weights": "auto", "cutoff": 0}
    assert set(api.patch("evidence/options/", {"error_factor": 1, "cutoff": 2}, 400)) == {"error_factor", "cutoff"}
    wanted = {"error_factor": 3, "weights": "item", "cutoff": 0.05}
    assert api.patch("evidence/options/", wanted) == wanted


def at(project, path=""):
    return f"/projects/{project.pk}/evidence/{path}"


def test_the_form_of_a_count(pages, project, ids):
    assert f'value="{ids["1.2"]}" selected' in pages.get(at(project, f"counts/new/?task={ids['1.2']}")).text
    typed = {"save": "", "task": ids["1.2"], "errors": "3", "demands": "2,000", "period": "<b>2024</b>"}
    causes = {"2.5": "whole number", "100%": "whole", "2.000": "could mean", "1e30": "at most", "5,00": "digits alone"}
    for wrong, cause in causes.items():
        assert cause in words_on(pages.post(at(project, "counts/new/"), typed | {"demands": wrong}))
    assert "required" in words_on(pages.post(at(project, "counts/new/"), typed | {"errors": ""}))
    assert "C1: 3 in 2,000 <b>2024</b>" in words_on(pages.post(at(project, "counts/new/"), typed, follow=True))
    assert f'<a href="{at(project, "counts/1/")}">Open C1</a>' in pages.post(at(project, "counts/new/"), typed).text
    pages.post(at(project, "counts/1/"), typed | {"errors": "0", "version": 1})
    assert "Somebody changed C1" in words_on(pages.post(at(project, "counts/1/"), typed | {"version": 1}))
    assert "Removed (1) C1: 0 in 2,000" in words_on(pages.post(at(project, "counts/1/"), {"remove": ""}, follow=True))
    pages.post(at(project, "counts/1/"), {"restore": ""})
    assert Count.of(project).count() == 1


def test_periods_that_overlap_are_pointed_out(api, pages, project, ids):
    count(api, ids["1.1"], period="2022 to 2024")
    assert "warnings" not in count(api, ids["1.1"], period="2025")
    assert "C3 and C1 seem to overlap" in count(api, ids["1.1"], period="Spring 2023")["warnings"][0]
    assert words_on(pages.get(at(project))).count("May overlap") == 2


def test_a_true_value_as_people_type_it(pages, project):
    meant = {"1 in 200": 0.005, "3/400": 0.0075, "0.5%": 0.005, "0,005": 0.005, "1 in 2,000": 0.0005, "1/3": 1 / 3}
    for number, (typed, truth) in enumerate(meant.items(), 1):
        pages.post(at(project, "seeds/new/"), {"save": "", "name": "Seed " + "I" * number, "truth": typed})
        assert Seed.objects.get(number=number).truth == truth
        url = at(project, f"seeds/{number}/")
        shown = pages.get(url).context["form"]["truth"].value()
        assert pages.post(url, {"save": "", "name": "Seed " + "I" * number, "truth": shown}).status_code == 302
    for typed in (
        "200",
        "0",
        "0 in 200",
        "1 in 0",
        "3 in 2",
        "rare",
        "1 in 2.000",
        "1 in 2,00",
        "-1 in 5",
        "1 in 1e400",
    ):
        page = pages.post(at(project, "seeds/new/"), {"save": "", "name": "Another", "truth": typed})
        assert list(page.context["form"].errors) == ["truth"], typed
    assert set(Seed.objects.values_list("version", flat=True)) == {1}


def test_ticking_seed_tasks_leaves_a_colleagues_choice(api, pages, project, ids):
    for code, errors in (("1.1", 9), ("1.2", 1), ("1.3", 0), ("2", 7)):
        count(api, ids[code], errors)
    api.put(SEED_TASKS, {"tasks": [ids["1.1"], ids["2"]]})
    page = pages.post(at(project, "seed-tasks/"), {"was": ids["1.1"], "tasks": ids["1.2"]}, follow=True)
    assert "noisy true value" in words_on(page) and api.get(SEED_TASKS)["tasks"] == [ids["1.2"], ids["2"]]
    pages.post(at(project, "seed-tasks/"), {"all": ""})
    assert api.get(SEED_TASKS)["tasks"] == [ids["1.1"], ids["1.2"], ids["2"]]
    api.delete(COUNTS + "2/")
    assert "Cannot be a seed It has no counts" in words_on(pages.get(at(project)))


def test_an_open_round_follows_the_seeds(api, ids):
    expert = api.expert("Simulated A")
    api.post(SEEDS, {"name": "Misreads a gauge", "truth": 0.005})
    api.open("estimate")
    asked = Answer.objects.filter(expert_id=expert.id, kind="seed", withdrawn=False).order_by("subject")
    api.put(f"answers/{asked.get().pk}/", {"value": {"low": 1000, "best": 100, "high": 10}})
    api.post(SEEDS, {"name": "Skips a step", "truth": 0.01})
    assert "new true value" in api.patch(SEEDS + "1/", {"truth": 0.004})["warnings"][0]
    assert "asked again" in api.patch(SEEDS + "1/", {"name": "Misreads a dial"}, 409)["consequences"][-1]
    api.delete(SEEDS + "1/", 409)
    api.patch(SEEDS + "1/?confirm=true", {"name": "Misreads a dial"})
    assert [each.question["title"] for each in asked.all()] == ["Misreads a dial", "Skips a step"]
    api.delete(SEEDS + "2/")
    assert asked.count() == 1
    api.post(SEEDS + "2/restore/")
    assert asked.count() == 2


def test_counts_follow_their_task_through_the_tree(api, pages, project, ids):
    count(api, ids["1.2"], 9)
    api.put(SEED_TASKS, {"tasks": [ids["1.2"]]})
    api.patch(f"tasks/{ids['1.2']}/", {"parent": None})
    assert "3 Lock it Seed" in words_on(pages.get(at(project)))
    told = " ".join(api.delete(f"tasks/{ids['1.2']}/", 409)["consequences"])
    assert "1 count of errors (C1)" in told and "1 seed fewer" in told
    api.delete(f"tasks/{ids['1.2']}/?confirm=true")
    assert numbers(api) == api.put(SEED_TASKS, {"tasks": []})["tasks"] == []
    api.patch(COUNTS + "1/", {"errors": 0}, 404)
    assert count(api, ids["2"])["number"] == 2
    api.post(f"tasks/{ids['1.2']}/restore/")
    assert numbers(api) == [1, 2] and api.get(SEED_TASKS)["tasks"] == [ids["1.2"]]
    api.post("tasks/?confirm=true", {"title": "Find the key", "parent": ids["1.2"]})
    assert "Not compared It now has subtasks" in words_on(pages.get(at(project)))


def test_a_long_list_is_paged_and_viewers_only_read(api, project, ids):
    rows = "".join(f"{code},0,10,week {week}\n" for code in ("1.1", "2") for week in range(150))
    api.upload("task,errors,demands,period\n" + rows, COUNTS + "upload/")
    viewer = signed_in(new_member(project, "viewer"))
    first = words_on(viewer.get(at(project)))
    assert "In all, 0 errors in 1,500 demands" in first and "C100:" in first and "C101:" not in first
    assert "Edit" not in first and "Add a" not in first
    assert "C151:" in words_on(viewer.get(at(project, f"?task={ids['2']}")))
    assert "150 of 300 counts found" in words_on(viewer.get(at(project, "?find=drain")))


def test_either_half_finishes_the_checklist(api, ids):
    def steps():
        return {each["name"]: each["done"] for each in api.get("steps/")["results"] if each["method"] == "evidence"}

    api.patch("", {"methods": ["evidence"]})
    assert steps() == {"Evidence": False}
    count(api, ids["2"])
    assert steps() == {"Counts": True, "Comparison": True}
    api.delete(COUNTS + "1/")
    api.expert("Simulated A")
    round = api.open("estimate")
    assert steps() == {"Direct estimates": False, "Comparison": False}
    api.post(f"rounds/{round}/close/?confirm=true")
    assert steps() == {"Direct estimates": True, "Comparison": True}


@pytest.mark.parametrize("way", ["archive", "duplicate"])
def test_a_copy_has_all_four_tables(api, analyst, ids, way):
    for code in ("1.1", "1.2", "2"):
        count(api, ids[code], 9, definition="=Left open")
    for name in ("Misreads a gauge", "Skips a step"):
        api.post(SEEDS, {"name": name, "truth": 1 / 300, "source": "Simulated"})
    api.put(SEED_TASKS, {"tasks": [ids["1.1"], ids["2"]]})
    api.put(SEED_TASKS, {"tasks": [ids["2"]]})
    api.delete(COUNTS + "1/")
    api.delete(SEEDS + "1/")
    api.patch("evidence/options/", {"error_factor": 3, "weights": "item", "cutoff": 0.05})
    made = (
        api.upload(api.get("exports/archive.json.gz"), "/projects/import/")
        if way == "archive"
        else api.post("duplicate/")
    )
    copy = Api(analyst, Project.objects.get(pk=made["id"]))
    for path in ("evidence/counts.csv", SEEDS, SEEDS + "?removed=true", "evidence/options/"):
        assert copy.get(path) == api.get(path)
    new = copy.task_ids()
    assert copy.get(COUNTS + "1/") == api.get(COUNTS + "1/") | {"task": new["1.1"]}
    seed_tasks = SeedTask.objects.filter(project=copy.project).values_list("task", "removed")
    assert dict(seed_tasks) == {new["1.1"]: True, new["2"]: False}
