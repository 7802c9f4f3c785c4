"""Direct estimates, from the experts' pages to the comparison."""

import io
import json
import math

import openpyxl
import pytest
from scipy.stats import chi2

from elicitation.methods.evidence import examples
from elicitation.methods.evidence.analysis import left_out
from elicitation.runs import calculating
from tests.evidence.studies import WORKSHEET, by_code, chance, count, estimate, evidence, worked_example
from tests.support import Api, flagged, new_member, signed_in, words_in, words_on

LOW, HIGH = (0.0005, 0.001, 0.002), (0.05, 0.1, 0.2)


@pytest.fixture(autouse=True)
def tasks(api):
    api.upload(WORKSHEET)
    api.patch("", {"methods": ["heart", "evidence"]})


def pooled(api, code="1"):
    return list(by_code(api)[code]["estimated"]["pooled"].values())


def panel_of(api, *ranges):
    experts = [api.expert(f"Simulated {number}") for number in range(len(ranges))]
    api.open("estimate")
    for expert, own in zip(experts, ranges, strict=True):
        estimate(expert, own)
    return experts


def test_the_worked_example(api):
    ana, ben = worked_example(api)
    panel = evidence(api)["panel"]
    scores = {each["id"]: (each["calibration"], each["information"]) for each in panel["experts"]}
    assert scores[ana.id] == pytest.approx((0.80804, 0.033522), rel=1e-4)
    assert scores[ben.id] == pytest.approx((0.072273, 0.96006), rel=1e-4)
    assert panel["weights"] == "equal" and "only 3 seeds" in panel["why"]
    assert pooled(api) == pytest.approx(list(map(chance, (10.882, 23.846, 29.565))), rel=2e-4)

    api.patch("evidence/options/", {"weights": "global", "cutoff": 0})
    assert pooled(api) == pytest.approx(list(map(chance, (12.027, 24.476, 29.169))), rel=2e-4)
    found = by_code(api)["1"]["estimated"]
    assert "rest on 3 seeds" in flagged(found, "unreliable")
    # Without one expert, the pool is the other.
    assert (found["without_an_expert"]["low"], found["without_an_expert"]["high"]) == pytest.approx(
        (chance(20), chance(25)), rel=1e-5
    )
    without = {each["expert"]: each for each in evidence(api)["panel"]["without"]}
    assert without["A"]["most_down"] == pytest.approx(chance(24.476) / chance(20), rel=2e-4)
    assert without["A"]["calibration"] == pytest.approx(0.80804, rel=1e-4)


def test_a_cutoff_that_nobody_reaches_gives_equal_weights_and_says_so(api):
    worked_example(api)
    api.patch("evidence/options/", {"weights": "item", "cutoff": 0.9})
    assert pooled(api)[1] == pytest.approx(chance(23.846), rel=2e-4)
    assert "No expert reaches the cutoff of 0.9" in flagged(by_code(api)["1"]["estimated"], "unreliable")


def test_one_expert_and_no_seeds(api, pages):
    panel_of(api, {"1": (0.2, 0.5, 1)})
    api.patch("evidence/options/", {"weights": "global"})
    found = by_code(api)
    assert pooled(api) == pytest.approx([0.2, 0.5, 1])
    assert "Only one expert" in flagged(found["1"]["estimated"], "unreliable")
    assert "No seed has been answered" in flagged(found["1"]["estimated"], "unreliable")
    assert "1 of the 1 who were asked gave no estimate" in flagged(found["2"]["estimated"], "missing")
    assert "lies wholly above the HEP of 0.0030" in found["1"]["against_judged"][0]["text"]
    for path in ("", "experts/", f"tasks/{found['2']['id']}/"):
        assert pages.get(f"/projects/{api.project.pk}/evidence/results/{path}").status_code == 200
    assert "Direct estimates of 1 task come from 1 expert." in words_in(api.get("exports/report.docx"))


def test_an_expert_who_answers_no_seed_earns_no_weight_and_is_not_forgotten(api):
    api.post("evidence/seeds/", {"name": "Known", "truth": 0.001})
    api.patch("evidence/options/", {"weights": "global"})
    panel_of(api, {1: LOW, "1": LOW}, {"1": HIGH, "2": HIGH})
    found = by_code(api)
    assert pooled(api) == pytest.approx(LOW)
    assert found["1"]["estimated"]["disputed"]
    assert "Without one expert" not in flagged(found["1"]["estimated"], "range")
    assert "With equal weights" in flagged(found["1"]["estimated"], "range")
    assert found["2"]["estimated"]["pooled"] is None
    assert "Only experts with no weight" in flagged(found["2"]["estimated"], "missing")


def test_excluding_or_withdrawing_the_gloomy_expert_is_flagged(api):
    _, gloomy = panel_of(api, {"1": LOW}, {"1": HIGH})
    api.patch(f"experts/{gloomy.id}/?confirm=true", {"excluded_because": "Too gloomy"})
    assert pooled(api) == pytest.approx(LOW)
    # The two ranges mirror each other about 0.01.
    assert "the best estimate is 0.010" in flagged(by_code(api)["1"]["estimated"], "excluded")
    api.patch(f"experts/{gloomy.id}/?confirm=true", {"excluded_because": ""})
    api.open("estimate", experts=[gloomy.id])
    estimate(gloomy, {})
    assert "taken back by abstaining, the best estimate is 0.010" in flagged(by_code(api)["1"]["estimated"], "missing")


def test_a_count_that_is_a_seed_counts_once(api, pages):
    count(api, "1", 20, 200)
    count(api, "2", 1, 200)
    api.put("evidence/seed-tasks/", {"tasks": [api.task_ids()["1"]]})
    panel_of(api, {"1": HIGH, "2": LOW, "3": (0.001, 0.002, 0.004)})
    found = evidence(api)
    assert [(each["task"], each["truth"]) for each in found["panel"]["seeds"]] == [(api.task_ids()["1"], 0.1)]
    fits = {each["against"]: each for each in found["fits"] if each["method"] == "heart"}
    assert (fits["counts"]["tasks"], fits["estimates"]["tasks"]) == (2, 2)
    assert fits["estimates"]["typical_ratio"] == pytest.approx((3 * 1.5) ** 0.5)
    assert [fits["estimates"][key] for key in ("within_3", "too_high", "too_low")] == [2, 1, 0]
    assert "omits 1 task whose counts served" in words_on(pages.get(f"/projects/{api.project.pk}/evidence/results/"))


def test_a_reworded_task_flags_its_estimates(api):
    panel_of(api, {"1": LOW})
    api.patch(f"tasks/{api.task_ids()['1']}/?confirm=true", {"title": "Open the vent"})
    assert "1 estimate given under another wording" in flagged(by_code(api)["1"]["estimated"], "stale")


@pytest.mark.painted
def test_only_analysts_see_the_scores_by_name(api, pages):
    api.post("evidence/seeds/", {"name": "Known", "truth": 0.001})
    panel_of(api, {1: HIGH, "1": LOW}, {1: LOW, "1": LOW}, {1: HIGH, "1": HIGH})
    run = api.results()["run"]["id"]
    revision = api.post("revisions/", {"name": "A"})["id"]
    viewer = new_member(api.project, "viewer")
    theirs, path = Api(viewer, api.project), f"/projects/{api.project.pk}/evidence/results/experts/"
    assert "A: Simulated 1" in words_on(pages.get(path))
    seen = words_on(signed_in(viewer).get(path))
    assert "only analysts see them" in seen and "Simulated" not in seen and "Expert A" not in seen
    stored = theirs.get(f"runs/{run}/")
    assert stored["inputs"]["evidence"]["estimates"] == []
    for results in (theirs.get("results/"), stored["results"]["evidence"]):
        panel = results["evidence"]["panel"]
        assert (panel["experts"], panel["seeds"][0]["ranges"], panel["without"], panel["size"]) == ([], [], [], 3)
    assert "Expert A" not in words_in(theirs.get(f"revisions/{revision}/exports/report.docx"))
    assert "Expert A" in words_in(api.get("exports/report.docx"))
    assert len(api.get(f"runs/{run}/")["inputs"]["evidence"]["estimates"]) == 12
    book = openpyxl.load_workbook(io.BytesIO(api.get(f"revisions/{revision}/exports/results.xlsx")))
    cells = json.dumps([list(sheet.values) for sheet in book if sheet.title.startswith("Evidence")])
    assert "calibration" in cells and "Simulated" not in cells


@pytest.mark.parametrize("others", [[], [{"1": HIGH}]], ids=["alone", "beside one who skipped the seeds"])
def test_a_viewer_gets_no_score_while_the_pools_is_one_experts(api, others):
    for number in range(3):
        api.post("evidence/seeds/", {"name": f"Known {number}", "truth": 0.001})
    panel_of(api, {1: HIGH, 2: HIGH, 3: HIGH, "1": LOW}, *others)
    score = evidence(api)["panel"]["experts"][0]["calibration"]
    assert score == pytest.approx(chi2.sf(6 * math.log(20), 3))
    viewer = new_member(api.project, "viewer")
    theirs = Api(viewer, api.project).get("results/")["evidence"]
    assert [each["pooled"] for each in theirs["panel"]["seeds"]] == [None] * 3
    assert "Only one expert answered any seed" in flagged(theirs["panel"], "unreliable")
    page = words_on(signed_in(viewer).get(f"/projects/{api.project.pk}/evidence/results/experts/"))
    assert "calibration" not in (json.dumps(theirs) + page).lower() and "poorly" not in page


def test_a_task_that_becomes_a_seed_after_its_spread_was_shown_is_flagged(api):
    experts = panel_of(api, {"1": LOW}, {"1": HIGH})
    api.open("estimate", share_earlier_answers=True)
    for expert in experts:
        estimate(expert, {"1": HIGH})
    count(api, "1", 20, 200)
    api.put("evidence/seed-tasks/", {"tasks": [api.task_ids()["1"]]})
    api.patch("evidence/options/", {"weights": "global"})
    assert "2 answers perhaps given with the panel's in view" in flagged(evidence(api)["panel"], "unreliable")


@pytest.mark.painted
def test_the_example_is_labelled_and_reaches_the_report(analyst, monkeypatch):
    api = Api(analyst, examples.simulated_panel(analyst))
    results = api.results()
    found = results["evidence"]
    assert "counts" in results["caveat"] and results["caveat"].startswith("Simulated")
    assert (found["panel"]["weights"], found["panel"]["seeds_counted"], len(found["tasks"])) == ("global", 10, 57)
    assert "of 57 tasks come from 10 experts, weighted by" in words_in(api.get("exports/brief.docx"))
    assert "The ranges on each seed" in words_in(api.get("exports/report.docx"))

    monkeypatch.setattr(left_out, "_AT_ONCE", 20)
    inputs = api.get(f"runs/{results['run']['id']}/")["inputs"]
    in_parts = calculating.results_from(inputs, calculating.SEED)["evidence"]["evidence"]["panel"]["without"]
    assert in_parts == [pytest.approx(each) for each in found["panel"]["without"]]
