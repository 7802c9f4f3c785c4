import io

import numpy as np
import openpyxl
import pytest

from elicitation.projects import lifecycle
from tests.factors.studies import asked, screen
from tests.operators.studies import WORKED, answer_all, cut_down, evaluation, prefixed, save, weigh
from tests.support import Api

CIRCLE = {"1-2": "5", "1-3": "1/5", "2-3": "5"}
BEST_WORST = {"best": 3, "worst": 1, "compared_with_best": 3, "compared_with_worst": 1}
BEST_WORST |= {"best_to_others-1": 4, "best_to_others-2": 2, "others_to_worst-2": 2}


@pytest.fixture
def expert(api):
    cut_down(api)
    return api.expert("A")


def by_best_and_worst(api, expert):
    api.open("weigh-bwm", experts=[expert.id])
    assert save(expert, 0, BEST_WORST).json()["lacks"] == ""
    expert.submit(leave_unanswered="on")


def test_the_calculator(api):
    reply = api.post("/calculators/ahp/", {"matrix": [[1, 1 / 3, 1 / 6], [3, 1, 0.25], [6, 4, 1]]})
    assert reply["method"] == "principal eigenvector"
    assert reply["weights"] == pytest.approx([0.091, 0.218, 0.691], abs=5e-4)
    assert reply["cr"] == pytest.approx(0.0462, abs=5e-5)
    assert "not reciprocal" in api.post("/calculators/ahp/", {"matrix": [[1, 3], [3, 1]]}, 400)["matrix"][0]
    for matrix in ([], [[]], [[1, 2], [1]], [[[1]]], [["x"]], [[True]], [[1e308]], [[1] * 300], None):
        assert "matrix" in api.post("/calculators/ahp/", {"matrix": matrix}, 400)


def test_a_study_starts_from_the_nine_indices_however_it_is_switched_on(api, analyst):
    later = Api(analyst, lifecycle.create(analyst, name="HEART only"))
    assert later.get("operators/indices/")["count"] == 0 and "operator_evaluation" not in later.get("results/")
    later.patch("", {"methods": ["heart", "operators"]})
    for each in (api, later):
        top = [index["name"] for index in each.get("operators/indices/")["results"] if index["parent"] is None]
        assert len(top) == 9 and top[3:6] == ["Life pressure", "Production skills", "Safety skills"]


def test_one_experts_pairs_give_the_worked_weights(api, expert):
    weigh(api, expert)
    study = evaluation(api)
    assert [each["weight"] for each in study["indices"]] == pytest.approx([0.091, 0.218, 0.691], abs=5e-4)
    assert study["groups"][0]["cr"] == pytest.approx(0.0462, abs=5e-5)
    assert [each["overall"] for each in study["indices"][0]["sub_indices"]] == pytest.approx([0.0686, 0.0229], abs=1e-4)


def test_a_panel_is_its_geometric_mean_and_an_abstention_or_exclusion_is_nothing(api, expert):
    others = [api.expert(name) for name in "BCD"]
    api.open("weigh-ahp")
    for each, step in zip([expert, *others], ("2", "8", None, "1/9"), strict=True):
        answer_all(each, "pairs", None, step and {"10-11": step})
    api.results()
    api.patch(f"experts/{others[-1].id}/", {"excluded_because": "Misread the scale"})
    top, parts = evaluation(api)["groups"]
    assert parts["weights"] == pytest.approx([0.8, 0.2]) and len(parts["experts"]) == 2
    assert (top["basis"], top["weights"]) == ("equal", [1 / 3] * 3)


def test_the_ratio_shows_from_the_third_answer_and_three_answers_are_marked(api):
    expert = api.expert("A")
    api.open("weigh-ahp")
    assert screen(expert).text.count("<fieldset") == 36
    assert "ratio" not in save(expert, 0, prefixed("pairs", {"1-2": "1/3", "1-3": "1/6"})).json()["advice"]
    reply = save(expert, 0, prefixed("pairs", WORKED)).json()
    assert "so far, for 3 of 9: 0.046" in reply["advice"] and reply["lacks"] == "33 comparisons still to make."
    assert "data-reconsider" not in reply["advice"]

    level = {f"{first}-{second}": "1" for second in range(2, 6) for first in range(1, second)}
    advice = save(expert, 0, prefixed("pairs", level | {"2-4": "9"})).json()["advice"]
    assert advice.count("data-reconsider") == 3 and advice.split('data-reconsider="')[1].startswith("2-4")
    assert "suggest: “Personality characteristics” matters just as much as “Life pressure”" in advice
    assert screen(expert).text.count("data-hint>Look again") == screen(expert).text.count('class="suggested"') == 3


def test_an_answer_off_the_scale_is_refused(api, expert):
    api.open("weigh-ahp")
    for step in ("0", "10", "2/3", "1/1", "0.33"):
        assert "1/2 to 1/9" in save(expert, 0, {"pairs-1-2": step}).json()["errors"]["pairs-1-2"]
    url = f"answers/{asked(expert)[0].pk}/"
    assert "pairs-2-1" in api.put(url, {"value": {"pairs": {"2-1": 3}}}, 400)
    assert api.put(url, {"value": {"pairs": {"1-2": 3}}})["value"] == {"pairs": {"1-2": "3"}}


def test_inconsistent_answers_are_flagged_can_be_left_out_and_asked_again(api, expert, pages):
    weigh(api, api.expert("B"))
    weigh(api, expert, top=CIRCLE)
    group = evaluation(api)["groups"][0]
    assert [(each["consistent"], each["counted"]) for each in group["experts"]] == [(False, True), (True, True)]
    assert "do not fit together" in pages.get(f"/projects/{api.project.pk}/operators/results/weights/").text
    api.patch("operators/options/", {"only_consistent": True})
    assert evaluation(api)["groups"][0]["weights"] == pytest.approx([0.091, 0.218, 0.691], abs=5e-4)
    api.expert("C")
    api.results()
    api.open("weigh-ahp", scope="disputed", share_earlier_answers=True)
    assert [each.subject for each in asked(expert)] == ["0"] and "You said" in screen(expert).text


def test_a_repeat_round_tallies_the_pairs(api, expert):
    weigh(api, expert, api.expert("B"), api.expert("C"))
    api.open("weigh-ahp", share_earlier_answers=True)
    tally = screen(expert, 1).context["earlier"]["tallies"][0]
    assert tally.counts == [("“Experience in the post” matters 3 times as much as “Schooling for the job”.", 3)]


def test_best_and_worst_alone_beside_pairs_and_in_their_place(api, expert):
    by_best_and_worst(api, expert)
    group = evaluation(api)["groups"][0]
    assert (group["basis"], group["cr"]) == ("bwm", None) and group["weights"] == pytest.approx([1 / 7, 2 / 7, 4 / 7])

    weigh(api, api.expert("B"), top=dict.fromkeys(WORKED, "1"))
    group, roots = evaluation(api)["groups"][0], np.sqrt([1, 2, 4])
    assert group["basis"] == "mixed" and group["weights"] == pytest.approx(roots / roots.sum())

    weigh(api, expert, top=dict.fromkeys(WORKED, "1"))
    assert evaluation(api)["groups"][0]["weights"] == pytest.approx([1 / 3] * 3)


def test_a_compared_index_is_not_taken_for_the_heart_condition_of_its_number(api, expert):
    api.patch("", {"methods": ["operators", "heart"]})
    api.put("catalogue/conditions/39/", {"multiplier": 2, "name": "Ice", "reason": "Site"})
    numbers = [api.post("operators/indices/", {"name": f"Part {n}", "parent": 1})["number"] for n in range(8)]
    api.open("weigh-bwm")
    assert numbers[-1] == 39 and save(expert, 1, {"best": 39, "worst": 10}).status_code == 200
    api.delete("catalogue/conditions/39/", 204)


def test_pairs_outlast_a_removal_but_best_and_worst_do_not(api, expert):
    other = api.expert("B")
    weigh(api, expert)
    by_best_and_worst(api, other)
    api.delete("operators/indices/2/", 409)
    api.delete("operators/indices/2/?confirm=true")
    group = evaluation(api)["groups"][0]
    assert group["weights"] == pytest.approx([1 / 7, 6 / 7]) and group["outdated"] == [other.id]
    api.post("operators/indices/2/restore/")
    assert evaluation(api)["groups"][0]["basis"] == "mixed"


def test_a_new_index_is_never_given_a_weight_that_nobody_judged(api, expert):
    weigh(api, expert)
    assert "no longer count" in api.post("operators/indices/", {"name": "Teamwork"}, 409)["consequences"][0]
    api.post("operators/indices/?confirm=true", {"name": "Teamwork"})
    group = evaluation(api)["groups"][0]
    assert (group["basis"], group["outdated"]) == ("equal", [expert.id])
    assert "1 group still without" in api.get("steps/")["results"][2]["detail"]
    api.open("weigh-ahp", scope="missing")
    (question,) = asked(expert)
    assert screen(expert).context["same_as"]["first"][0].fields["pairs-1-3"] == ["1/6"]
    assert question.question["items"] == [1, 2, 3, 32]


def test_the_limits_of_the_index_system(api, expert):
    assert "sub-index has no" in api.post("operators/indices/", {"name": "X", "parent": 10}, 400)["parent"][0]
    assert "name" in api.post("operators/indices/", {"name": " carefulness"}, 400)
    assert "cannot move" in api.patch("operators/indices/10/", {"parent": 2}, 400)["parent"][0]
    for number in range(8):
        api.post("operators/indices/", {"name": f"Part {number}", "parent": 1})
    assert "At most 10" in api.post("operators/indices/", {"name": "X", "parent": 1}, 400)["parent"][0]
    api.delete("operators/indices/1/")
    api.delete("operators/indices/2/")
    assert "last index" in api.delete("operators/indices/3/", 400)["detail"]


def test_rewording_needs_confirming_once_there_are_answers(api, expert):
    api.patch("operators/indices/1/", {"name": "Background"})
    weigh(api, expert)
    api.patch("operators/indices/1/", {"name": "Age"}, 409)
    api.patch("operators/indices/1/?confirm=true", {"name": "Past", "version": 1}, 409)
    api.patch("operators/indices/1/?confirm=true", {"name": "Past"})
    assert evaluation(api)["indices"][0]["name"] == "Past"


@pytest.mark.parametrize(
    ("stage", "choices", "weights"),
    [
        ("weigh-ahp", ["1/3", "1/6", "1/4", "3"], [0.091, 0.218, 0.691]),
        ("weigh-bwm", ["3", "1", "4", "2", "", "", "2", "", "10", "11", "", "3", "", ""], [1 / 7, 2 / 7, 4 / 7]),
    ],
)
def test_an_expert_with_no_connection_answers_in_a_workbook(api, expert, stage, choices, weights):
    book = openpyxl.load_workbook(io.BytesIO(api.get(f"rounds/{api.open(stage)}/experts/{expert.id}/workbook.xlsx")))
    rows = [row for row in book["Questions"].iter_rows(min_row=2) if row[3].value]
    for row, choice in zip(
        (r for r in rows if not r[3].value.endswith(("abstained", "comment"))), choices, strict=True
    ):
        row[2].value = choice
    book.save(filled := io.BytesIO())
    api.upload(filled.getvalue(), "workbooks/")
    top, parts = evaluation(api)["groups"]
    assert top["weights"] == pytest.approx(weights, abs=5e-4) and parts["weights"] == pytest.approx([0.75, 0.25])
