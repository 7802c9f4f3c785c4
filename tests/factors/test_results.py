import pytest
from scipy.stats import friedmanchisquare, rankdata

from elicitation.methods.factors import examples
from elicitation.runs import registry
from elicitation.runs.documents import Reading
from tests.factors.studies import add_factors, assert_dispatcher_figures, marks, results, upload
from tests.support import Api

ANALYSIS = registry.ANALYSES["factors"]


def reading(api):
    api.results()
    run = api.project.runs.first()
    names = dict(api.project.experts.values_list("pk", "name"))
    return Reading(inputs=run.inputs_for(ANALYSIS), results=run.results_for(ANALYSIS), names=names)


def shown(pages, project):
    return pages.get(f"/projects/{project.pk}/factors/results/").text


def test_the_dispatcher_study(dispatchers, pages, project):
    study = results(dispatchers)
    assert_dispatcher_figures(study)
    given = marks(dispatchers)
    assert study["concordance"]["chi_square"] == pytest.approx(friedmanchisquare(*given).statistic)
    assert [each["ranks"] for each in study["factors"]] == (5 - rankdata(given, axis=0)).tolist()
    page = shown(pages, project)
    for words in (
        "φ = 0.025",
        "not skill",
        "normal operation only",
        "P = 0.2805 F1 + 0.2776 F2 + 0.2506 F3 + 0.1913 F4",
    ):
        assert words in page


def test_the_example_is_the_dispatcher_study(analyst):
    study = results(Api(analyst, examples.dispatchers(analyst)))
    assert_dispatcher_figures(study)
    assert [each["rank"] for each in study["assessments"]] == [2, 1, 3]


def test_a_mark_on_the_mean_takes_the_whole_say(api):
    upload(api, "factor,A,B,C\nLight,4,6,8\nNoise,1,2,3")
    study = results(api)
    assert study["weights"] == [0.75, 0.25]
    assert study["competence"] == [0, 3, 0]


@pytest.mark.parametrize(
    ("table", "weights", "reason"),
    [
        ("factor,A\nLight,6\nNoise,2", [0.75, 0.25], "at least two experts"),
        ("factor,A,B\nLight,6,9", [1], "at least two items"),
        ("factor,A,B\nLight,5,5\nNoise,5,5", [0.5, 0.5], "the same score"),
        ("factor,A,B\nLight,6,\nNoise,,2", [0.75, 0.25], "who scored every item"),
        ("factor,A,B\nLight,6,7\nNoise,,", None, "who scored every item"),
    ],
)
def test_where_w_is_undefined_it_says_why(api, pages, project, table, weights, reason):
    upload(api, table)
    api.post("factors/assessments/", {"name": "Room", "scores": {"1": 0.5}})
    study = results(api)
    assert (study["weights"], study["verdict"], study["agreed"]) == (weights, "undefined", None)
    assert reason in study["concordance"]["reason"]
    assert reason in shown(pages, project)
    assert weights or "nobody has marked “Noise”" in study["reason"]
    assert reason in ANALYSIS.report(reading(api))[0].blocks[0].text
    assert ANALYSIS.workbook(reading(api))[0].rows[0][3] == "agreement not measured"


def test_before_any_mark(api, pages, project):
    assert api.get("results/")["factors"] is None
    add_factors(api, "Light")
    assert results(api)["reason"] == "No expert has given a mark yet."
    assert "No expert has given a mark yet." in shown(pages, project)
    assert ANALYSIS.workbook(reading(api))[0].rows[0][:3] == [1, "Light", None]
    api.patch("factors/1/", {"decision": "drop", "reason": "Fixed last year"})
    assert results(api)["reason"] == "No factor is on the shortlist."
    assert "Fixed last year" in str(ANALYSIS.report(reading(api)))


def test_an_expert_with_a_gap_is_named_and_left_out_of_w_only(api, pages, project):
    upload(api, "factor,A,B,Gappy\nLight,9,7,2\nNoise,3,1,")
    study = results(api)
    assert study["concordance"]["w"] == 1
    assert study["concordance"]["left_out"] == [study["experts"][2]["id"]]
    assert study["iterations"][0]["means"] == [6, 2]
    assert "not marking every factor: Gappy" in shown(pages, project)


def test_an_excluded_expert_does_not_count(api):
    upload(api, "factor,A,B\nLight,6,1\nNoise,2,9")
    second = results(api)["experts"][1]["id"]
    api.patch(f"experts/{second}/", {"excluded_because": "Marked another site"})
    study = results(api)
    assert study["weights"] == [0.75, 0.25]
    assert study["excluded"] == [{"id": second, "excluded_because": "Marked another site"}]


def test_alpha_decides_significance(dispatchers, pages, project):
    dispatchers.patch("factors/options/", {"alpha": 0.005})
    assert results(dispatchers)["verdict"] == "not_significant"
    assert "falls on the other side of α" in shown(pages, project)


def test_a_smaller_phi_takes_more_iterations(api):
    upload(api, "factor,A,B,C\nLight,10,10,7\nNoise,5,5,5")
    # Light's mean goes from 9 to 9.4, which moves its weight by 0.00992: between the two values of φ.
    assert results(api)["weights"][0] == pytest.approx(9.4 / 14.4)
    api.patch("factors/options/", {"tolerance_times_n": 0.01})
    study = results(api)
    assert study["tolerance"] == 0.005
    assert study["weights"][0] > 9.6 / 14.6


@pytest.mark.parametrize("option", [{"alpha": 0}, {"alpha": 1}, {"tolerance_times_n": 0.2}, {"phi": 0.02}])
def test_a_bad_option_is_refused(api, option):
    assert list(api.patch("factors/options/", option, 400)) == list(option)


def test_workplaces_are_compared_by_p(api):
    upload(api, "factor,A\nLight,6\nNoise,2")
    for name, scores in {
        "East": {"1": 0.8, "2": 0.4},
        "West": {"1": 1, "2": 0},
        "North": {"1": 1},
        "South": {"1": 0.7, "2": 0.7},
    }.items():
        api.post("factors/assessments/", {"name": name, "scores": scores})
    found = results(api)["assessments"]
    assert [each["reliability"] for each in found] == pytest.approx([0.7, 0.75, None, 0.7])
    assert [each["rank"] for each in found] == [2, 1, None, 2]
    assert (found[1]["losses"], found[2]["unscored"]) == ([0, 0.25], [2])
    best = ANALYSIS.workbook(reading(api))[-1].rows[0]
    assert (best[0], best[1].text) == ("West", "='Factor weights'!$C$2*C2+'Factor weights'!$C$3*D2")


def test_differences_name_the_mark_that_moved_a_weight(api):
    upload(api, "factor,A\nLight,6\nNoise,2")
    earlier = reading(api)
    assert ANALYSIS.differences(earlier, earlier) == []
    upload(api, "factor,A\nLight,8")
    moved, changed = ANALYSIS.differences(earlier, reading(api))[0].blocks
    assert moved.rows == [["Weight of F1 Light", "0.7500", "0.8000"], ["Weight of F2 Noise", "0.2500", "0.2000"]]
    assert changed.rows == [["Mark of A on F1", "6", "8"]]


def test_the_calculator(dispatchers):
    url = "/calculators/factor-weights/"
    reply = dispatchers.post(url, {"marks": marks(dispatchers)})
    assert reply["weights"] == pytest.approx([0.2805, 0.2776, 0.2506, 0.1913], abs=5e-5)
    assert (len(reply["iterations"]), sum(reply["competence"])) == (2, pytest.approx(7))
    assert "needs a mark" in dispatchers.post(url, {"marks": [[5], [None]]})["reason"]
    for bad in ([[11]], [[1, 2], [3]], [], [[True]]):
        assert list(dispatchers.post(url, {"marks": bad}, 400)) == ["marks"]
    assert list(dispatchers.post(url, {"marks": [[5]], "tolerance": 0.5}, 400)) == ["tolerance"]
