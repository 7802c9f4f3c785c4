"""Counts against judged HEPs, from the entry to the scenario."""

import math
import re

import pytest
from scipy import integrate, stats

from calculations import cream
from tests.evidence.studies import WORKSHEET, by_code, count, evidence
from tests.support import flagged, rows_in, screen, words_in, words_on


@pytest.fixture(autouse=True)
def tasks(api):
    api.upload(WORKSHEET)


def updated(api, code):
    return by_code(api)[code]["judged"]["heart"]["updated"]


def page(pages, api, path):
    api.results()
    return words_on(pages.get(f"/projects/{api.project.pk}/{path}"))


@pytest.mark.parametrize(
    ("errors", "figures"), [(0, (0.002143, 0.0001972, 0.006683)), (3, (0.01191, 0.003356, 0.02526))]
)
def test_the_worked_examples_stand_beside_the_judged_hep(api, errors, figures):
    count(api, "1", errors, 200)
    found = updated(api, "1")
    assert (found["mean"], found["p05"], found["p95"]) == pytest.approx(figures, rel=5e-4)
    assert found["conflict"] is None
    assert api.heps()["1"] == by_code(api)["1"]["judged"]["heart"]["hep"] == 0.003
    assert evidence(api)["uncovered"] == 2


def test_counts_are_summed_and_get_an_exact_interval(api):
    count(api, "1", 1, 50)
    count(api, "1", 2, 150, period="2024")
    task, exact = by_code(api)["1"], stats.binomtest(3, 200).proportion_ci(0.9)
    assert task["judged"]["heart"]["updated"]["mean"] == pytest.approx(0.01191, rel=5e-4)
    assert (task["counted"]["p05"], task["counted"]["p95"]) == pytest.approx(exact)


def test_a_long_record_cannot_quietly_dilute_an_observation(api):
    count(api, "1", 8, 100, source="observation")
    count(api, "1", 1, 20_000)
    assert "C1 alone gives 0.080" in flagged(updated(api, "1"), "range")
    assert "Records lower it" in flagged(updated(api, "1"), "unreliable")


def test_a_count_that_says_nothing_of_itself_is_flagged(api):
    count(api, "1", 1, 50, period="", definition="")
    assert "No period is given for C1" in flagged(updated(api, "1"), "missing")
    assert "The counts of task 1: No period is given" in flagged(evidence(api), "missing")


def test_periods_that_overlap_are_flagged(api):
    count(api, "1", 0, 500, period="2023 to 2025")
    count(api, "1", 0, 50, period="March 2024")
    assert "periods of C1, C2 seem to overlap" in flagged(updated(api, "1"), "unreliable")


def test_a_task_with_counts_is_not_split_unasked(api):
    part = {"parent": api.post("tasks/", {"title": "New"})["id"], "title": "A part"}
    count(api, "4", 2, 40)
    api.post("tasks/", part, 409)
    api.post("tasks/?confirm=true", part)
    assert "has subtasks now" in by_code(api)["4"]["not_assessed_because"]


def test_splitting_a_task_does_not_shed_its_conflict(api, pages):
    count(api, "1", 40, 500)
    count(api, "2", 3, 500)
    parts = "".join(f"\n{code},A part,F,none" for code in ("1.1", "1.2.1", "2.1", "2.2"))
    api.upload(WORKSHEET.replace(",F,none", ",,", 2) + parts, "worksheet/?confirm=true")
    # Two parts of 0.003 come to 1 − 0.997² = 0.005991, which explains 3 in 500 but not 40.
    said = "Task 1 as a whole: The site counted 40 errors in 500 demands, more than the HEP of 0.0060"
    tasks = api.by_code()
    assert [code for code, task in tasks.items() if said in flagged(task, "conflict")] == ["1.1", "1.2.1"]
    assert tasks["2.1"]["flags"] == tasks["2.2"]["flags"] == []
    assert said in flagged(scenario_of(api, {"task": api.task_ids()["1.2.1"]}), "conflict")
    assert "for its subtasks together" in page(pages, api, f"evidence/results/tasks/{api.task_ids()['1']}/")
    for words in (page(pages, api, "results/"), words_in(api.get("exports/brief.docx"))):
        assert "For split task 1, the counts (40 errors in 500 demands) show the subtasks' HEPs, taken" in words
        assert "For split task 2, the counts (3 errors in 500 demands) do not show" in words
        assert "has left out" not in words
    api.delete("evidence/counts/1/")
    assert "analyst removed" in flagged(api.by_code()["1.1"], "override")
    said = "removed 40 errors in 500 demands, of task 1. With the removed counts, a HEP would be too low for task 1."
    assert said in page(pages, api, "results/")


def test_counts_that_test_no_hep_are_named_with_their_reason(api, pages):
    for code, errors in (("1", 40), ("2", 7), ("3", 30)):
        count(api, code, errors, 500)
    api.post("tasks/?confirm=true", {"parent": api.task_ids()["1"], "title": "Not judged yet"})
    screen(api, "2")
    assert (
        "Screening out task 2 has left out 7 errors in 500 demands. Splitting task 1 has left out 40 errors in 500 "
        "demands, until a subtask has a HEP. Apart from those, the site counted 30 errors in 500 demands, over 1 task."
    ) in (words := page(pages, api, "results/"))
    assert "is out by more than a factor of 10 for the one task with an error" in words  # 0.06 over 0.003


def test_a_move_that_changes_what_a_count_tests_says_so(api, pages):
    count(api, "1", 40, 500)
    api.upload("task,title,gtt,epc\n1.1,Find it,F,none\n1.2,Turn it,F,none", "worksheet/?confirm=true")
    ids = api.task_ids()

    def move(code, parent):
        return " ".join(api.patch(f"tasks/{ids[code]}/?confirm=true", {"parent": ids.get(parent)}).get("warnings", []))

    assert move("1.2", "1.1") == "" and move("3", "2") == ""
    assert "“Sign the permit” is now under “Close the inlet”, whose evidence" in move("3", "1.1")
    assert "“Turn it” has left “Close the inlet”, whose evidence no longer tests" in move("1.2", None)
    form = {"title": "Sign the permit", "parent": "", "version": api.get(f"tasks/{ids['3']}/")["version"]}
    reply = pages.post(f"/projects/{api.project.pk}/tasks/{ids['3']}/", form, follow=True)
    assert "“Sign the permit” has left “Close the inlet”" in words_on(reply)


def test_the_method_stays_on_while_its_counted_task_is_deleted(api):
    count(api, "1", 40, 500)
    task = api.task_ids()["1"]
    api.delete(f"tasks/{task}/?confirm=true")
    assert "deleted tasks too" in api.patch("", {"methods": ["heart"]}, 400)["methods"][0]
    api.post(f"tasks/{task}/restore/", {}, 200)
    assert "40 errors in 500 demands" in flagged(api.by_code()["1"], "conflict")


def test_results_opens_on_the_counts_of_a_study_with_no_hep_yet(api, pages):
    api.upload("task,title,gtt,epc\n1,Close the inlet,,\n", "worksheet/?confirm=true")
    count(api, "1", 3, 200)
    assert "The site counted 3 errors in 200 demands" in page(pages, api, "results/")


def test_switching_the_method_off_cannot_clear_its_flags(api, pages):
    number, without = count(api, "1", 40, 500), {"methods": ["heart"]}
    assert "cannot be switched off" in api.patch("", without, 400)["methods"][0]
    reply = pages.post(f"/projects/{api.project.pk}/settings/", {"save": "", "name": "Same", **without})
    assert "cannot be switched off" in words_on(reply)
    api.delete(f"evidence/counts/{number}/")
    api.patch("", without, 400)
    assert "analyst removed" in flagged(api.by_code()["1"], "override")
    api.post(f"evidence/counts/{number}/restore/", {}, 200)
    api.patch(f"evidence/counts/{number}/", {"errors": 0})
    api.delete(f"evidence/counts/{number}/")
    assert api.patch("", without)["methods"] == ["heart"]


def scenario_of(api, leaf):
    api.post("scenarios/", {"name": "Spill", "target": 0.9, "tree": {"gate": "or", "children": [leaf]}})
    return api.results()["scenarios"][-1]


def test_a_conflict_follows_the_judged_hep_wherever_it_goes(api, pages):
    count(api, "1", 30, 200)
    said, task = "30 errors in 200 demands, more than the HEP of 0.0030", api.task_ids()["1"]
    api.post("failures/", {"task": task, "description": "Left open", "severity": 4})
    scenario = scenario_of(api, {"task": task})
    assert updated(api, "1")["conflict"] == "more"
    assert (scenario["probability"], scenario["verdict"]) == (0.003, "met_with_reservations")
    assert said in flagged(scenario, "conflict")
    assert said in flagged(api.results()["risk"]["tasks"][0], "conflict")
    for path in ("results/heart/", f"results/tasks/{task}/", "evidence/results/", f"evidence/results/tasks/{task}/"):
        assert said in page(pages, api, path)
    worst = "too low for task 1. At worst, “1 Close the inlet” went wrong 50 times as often as Traditional HEART"
    for name in ("brief.docx", "report.docx"):
        assert worst in words_in(api.get(f"exports/{name}"))
    assert "Conflicts with the evidence" in api.get("exports/hta.svg").decode()
    for name in ("evidence.csv", "results.csv"):
        assert said in rows_in(api.get(f"exports/{name}"))[0]["flags"]
    assert said in flagged(api.by_code()["1"], "conflict") and api.by_code()["2"]["flags"] == []
    assert "Against that figure: Conflicts with the evidence" in words_in(api.get("exports/brief.docx"))


@pytest.mark.painted
def test_a_hep_far_above_the_counts_is_flagged_too(api):
    count(api, "1", 0, 100_000)
    assert "0 errors in 100,000 demands, fewer than the HEP of 0.0030" in flagged(api.by_code()["1"], "conflict")
    assert "Check that all were counted" in flagged(updated(api, "1"), "conflict")
    labels = re.findall(r">(\d\*?)</text>", api.get("exports/ranking.svg").decode())
    assert [each for each in labels if "*" in each] == ["1*"]


def test_a_conflict_reaches_the_sums_that_advise_on_measures(api):
    two_methods(api)
    count(api, "1", 150, 200)
    api.post("plans/", {"name": "More time", "measures": [{"epc": 2, "reduction": 1}]})
    [plan], ranking, tried = api.results()["plans"], api.get("fix-first/"), api.get("what-if/?measure=2:0.5")
    for figure in (plan, ranking, ranking["conditions"][0], tried):
        assert "Task 1: The site counted 150 errors in 200 demands" in flagged(figure, "conflict")
    for outcome in (plan, tried):
        assert [bool(flagged(each, "conflict")) for each in outcome["tasks"]] == [True, False, False]


def test_a_conflict_reaches_a_cream_position(api, pages):
    levels = {name: next(iter(levels)) for name, levels in cream.CPCS.items()}
    api.post("cream/positions/", {"name": "Filler", "task": api.task_ids()["1"], "ratings": levels})
    count(api, "1", 60, 200)
    assert "by CREAM can explain" in flagged(api.results()["cream"]["positions"][0], "conflict")
    assert "Conflicts with the evidence" in page(pages, api, "cream/")


def test_a_deleted_task_does_not_take_its_errors_with_it_unsaid(api, pages):
    count(api, "1", 0, 200)
    count(api, "2", 9, 150)
    api.delete(f"tasks/{api.task_ids()['2']}/?confirm=true")
    assert "Deleting task 2 “Close the outlet” has left out 9 errors in 150 demands" in page(
        pages, api, "results/heart/"
    )


def test_a_count_is_out_of_date_once_its_task_is_renamed_until_it_is_saved_again(api):
    number = count(api, "1", 1, 200)
    api.patch(f"tasks/{api.task_ids()['1']}/?confirm=true", {"title": "Open the vent"})
    assert "C1 was entered for “Close the inlet”" in flagged(updated(api, "1"), "stale")
    api.patch(f"evidence/counts/{number}/", {"errors": 1})
    assert not flagged(updated(api, "1"), "stale")


def test_a_long_count_shows_a_hep_too_low_without_a_conflict(api):
    count(api, "1", 1200, 100_000)
    assert updated(api, "1")["conflict"] is None
    assert "lies wholly above" in flagged(scenario_of(api, {"task": api.task_ids()["1"]}), "range")


def test_removing_a_count_does_not_hide_it(api):
    bad = count(api, "1", 30, 200)
    api.delete(f"evidence/counts/{bad}/")
    assert "analyst removed" in flagged(scenario_of(api, {"task": api.task_ids()["1"]}), "override")
    count(api, "1", 0, 200, period="2024")
    assert "30 errors in 400 demands" in flagged(updated(api, "1"), "override")


def test_a_scenario_takes_the_updated_figure_only_where_it_is_chosen(api):
    first = count(api, "1", 1, 10)
    count(api, "1", 3, 200, period="2024", definition="")
    api.delete(f"evidence/counts/{first}/")
    api.results()
    chosen = scenario_of(api, {"method": "evidence", "key": "count-1-heart"})
    assert chosen["probability"] == pytest.approx(0.01191, rel=5e-4)
    assert "No definition of an error" in flagged(chosen, "missing")
    screen(api, "1")
    assert api.results()["scenarios"][0]["probability"] is None
    assert "task 1 (screened out), 3 in 200, task 1 (removed), 1 in 10" in flagged(evidence(api), "unused")


def test_a_task_with_no_hep_keeps_its_count(api, pages):
    task = api.post("tasks/", {"title": "New"})["id"]
    count(api, "4", 2, 40)
    assert by_code(api)["4"]["judged"] == {}
    assert "none to update" in page(pages, api, f"evidence/results/tasks/{task}/")
    assert "No task that was counted has a judged HEP" in page(pages, api, "evidence/results/")


def likelihood(median, errors, demands):
    prior = stats.norm(math.log(median), math.log(10) / 1.645)
    joint = integrate.quad(lambda x: prior.pdf(x) * stats.binom.pmf(errors, demands, math.exp(x)), -25, 0, limit=200)
    return joint[0] / prior.cdf(0)


def two_methods(api):
    """Traditional HEART gives 0.003 × 2 = 0.006. With one condition, HEART-BWM gives it all: 0.003 × 11 = 0.033."""
    rows = "".join(f"\n{code},F,2,0.1,best" for code in "123")
    api.upload("task,gtt,epc,apoa,anchor" + rows, "worksheet/?confirm=true")
    assert (api.heps()["1"], api.heps("heart_bwm")["1"]) == pytest.approx((0.006, 0.033))


def test_which_method_the_counts_favour(api, pages):
    two_methods(api)
    seen = {"1": (20, 200), "2": (45, 300), "3": (32, 400)}
    for code, own in seen.items():
        count(api, code, *own)
    found = evidence(api)
    ratio = math.prod(likelihood(0.006, *own) / likelihood(0.033, *own) for own in seen.values())
    [contest], (heart, bwm) = found["contests"], found["fits"]
    assert contest["log10_ratio"] == pytest.approx(math.log10(ratio), abs=1e-4)
    assert (contest["favoured"], contest["rests_on"]) == ("heart_bwm", None)
    # The rates are 0.1, 0.15 and 0.08.
    assert [heart[key] for key in ("within_3", "within_10", "lower", "runs")] == [0, 0, 3, "low"]
    assert [bwm[key] for key in ("within_3", "within_10")] == [1, 3]
    assert bwm["typical_ratio"] == pytest.approx(0.033 / (0.1 * 0.15 * 0.08) ** (1 / 3))
    assert "The counts favour HEART-BWM over Traditional HEART" in page(pages, api, "results/heart/")


def test_a_short_count_cannot_tell_and_says_how_long_it_must_be(api, pages):
    two_methods(api)
    count(api, "1", 0, 10)
    assert 1 / 3 < likelihood(0.006, 0, 10) / likelihood(0.033, 0, 10) < 3
    found = evidence(api)
    assert found["contests"][0]["favoured"] is None
    assert [(each["with_ratio"], each["runs"]) for each in found["fits"]] == [(0, None)] * 2
    assert "cannot tell Traditional HEART and HEART-BWM apart" in page(pages, api, "evidence/results/")
    assert "too few tasks to tell a lean, high or low, for either method" in page(pages, api, "evidence/results/")
    assert "So far there are 10" in page(pages, api, f"evidence/results/tasks/{api.task_ids()['1']}/")


def test_choosing_the_kinder_updated_figure_is_flagged(api):
    two_methods(api)
    count(api, "1", 1, 50)
    api.results()
    chosen = scenario_of(api, {"method": "evidence", "key": "count-1-heart"})
    assert "Updated from HEART-BWM, it is" in flagged(chosen, "range")


def test_a_verdict_that_rests_on_one_task_says_so(api, pages):
    two_methods(api)
    count(api, "1", 60, 200)
    count(api, "2", 0, 5)
    assert "but would not without task 1" in page(pages, api, "evidence/results/")


def test_counts_with_no_error_can_show_that_a_method_runs_high(api):
    for code in "123":
        count(api, code, 0, 1_000_000)
    # Each has a place of about 0, which gives a shift of −1.5 against a bound of 1.645 × √(3/12) = 0.82.
    assert evidence(api)["fits"][0]["runs"] == "high"


def test_revisions_show_which_count_moved_a_figure(api, pages):
    number = count(api, "1", 0, 200)
    api.results()
    first = api.post("revisions/", {"name": "A"})["id"]
    api.patch(f"evidence/counts/{number}/", {"errors": 3})
    said = page(pages, api, f"revisions/compare/?earlier={first}")
    assert "0 errors in 200 demands" in said and "3 errors in 200 demands" in said
    assert "0.0021 (2.0E-4 to 0.0067)" in said and "0.012 (0.0034 to 0.025)" in said
