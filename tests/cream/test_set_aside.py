"""Exclusions, abstentions, removals and weights must not leave a figure looking safer. All answers are simulated."""

import random

import pytest

from tests.calculations.cream_network import LEVELS
from tests.cream.studies import (
    ACCIDENTS,
    NEUTRAL,
    POOR,
    SCRAMBLED_HEP,
    WORST,
    add_position,
    add_step,
    flags,
    hold,
    positions,
    probabilities,
    rated_by,
    results,
)
from tests.cream.test_disagreement import AT, go_on, moves
from tests.scenarios.studies import either, evaluated, task

BEST = {cpc: levels[0] for cpc, levels in LEVELS.items()}


def crane(api):
    return flags(positions(api)["Crane"])


def step(api):
    return flags(results(api)["context"]["steps"][0])


def exclude(api, expert, query=""):
    return api.patch(f"experts/{expert.id}/{query}", {"excluded_because": "New here"})


def with_step(api, **values):
    api.post("cream/factors/from-conditions/")
    add_step(api, position=1, **values)


def scores(*given):
    return dict(zip(LEVELS, given, strict=True))


@pytest.fixture
def scored(api):
    api.patch("cream/options/", {"scale": "scores"})


@pytest.fixture
def tied(api):
    api.patch("", {"methods": ["heart", "cream"]})
    api.upload("task,gtt,epc,apoa\n1,E,2,0.1")  # 0.04
    return api.task_ids()["1"]


def test_an_override_and_an_exclusion_are_held_against_the_whole_panel(api):
    (only,) = rated_by(api, WORST, ratings=BEST)
    with_step(api, basic_probability=0.001)
    exclude(api, only)
    # The scrambled centroid and √(0.1 × 1); the step has 0.001 × 10^(9/4).
    assert "from 0.44 to 1.3E-4" in crane(api)["excluded"] and "from 0.32 to" in crane(api)["excluded"]
    assert "from 0.18 to" in step(api)["excluded"]


def test_a_steps_own_effects_are_held_against_an_excluded_panel(api):
    (only,) = rated_by(api, POOR)
    with_step(api, effects={str(number): "neutral" for number in range(1, 10)})
    exclude(api, only)
    assert "from 0.056 to 0.010" in step(api)["excluded"]  # 0.01 × 10^(3/4)


def test_an_exclusion_that_removes_a_disagreement(api):
    *_, last = rated_by(api, *[NEUTRAL] * 4, NEUTRAL | dict(list(WORST.items())[:4]))
    with_step(api)
    assert list(crane(api)) == ["agreement"]
    exclude(api, last)
    assert list(crane(api)) == list(step(api)) == ["excluded"]
    assert "removes a disagreement: the experts' own HEPs ran from 0.010 to" in crane(api)["excluded"]


def test_an_exclusion_that_removes_a_disagreement_on_the_step_alone(api):
    *_, last = rated_by(api, NEUTRAL, NEUTRAL, NEUTRAL | {"time of day": "night"})
    api.post("cream/factors/", {"name": "Time of day", "weight": 4})
    add_step(api, position=1)
    exclude(api, last)
    assert crane(api) == {} and "own CFPs ran from 0.010 to 0.10" in step(api)["excluded"]  # 0.01 × 10^(4/4)


def test_excluding_one_who_agrees_flags_nothing(api):
    first, *_ = rated_by(api, POOR, POOR, POOR)
    with_step(api)
    exclude(api, first)
    assert crane(api) == step(api) == {}


def test_the_basic_figure_is_previewed_and_flagged(api, scored):
    """Training is inadequate at a mean of 29, and not at 33. It is the third reduced condition."""
    _, second = rated_by(api, *(scores(63, 50, 50, 10, 50, 50, 10, training, 63) for training in (33, 25)))
    moved = moves(exclude(api, second, "?dry_run=true"))
    assert moved["P1 Crane (basic CREAM)"] == pytest.approx(((0.01 * 0.5) ** 0.5, (0.001 * 0.1) ** 0.5))
    exclude(api, second)
    assert "basic figure by a factor of 7.1, from 0.071 to 0.010" in crane(api)["excluded"]


def test_a_rating_taken_back_by_abstaining(api):
    panel = rated_by(api, NEUTRAL, NEUTRAL, WORST)
    with_step(api, basic_probability=0.001)
    assert list(crane(api)) == ["agreement"]
    hold(api, panel, [[NEUTRAL], [NEUTRAL], [None]], scope="disputed")
    assert list(crane(api)) == ["missing"] and "own HEPs ran from 0.010 to 0.44" in crane(api)["missing"]
    assert "own CFPs ran from 0.0010 to 0.18" in step(api)["missing"]  # 0.001 × 10^(9/4)
    exclude(api, panel[2])
    assert list(crane(api)) == ["excluded"]


def test_a_position_that_loses_its_result_leaves_no_verdict(api, tied):
    add_position(api, task=tied, ratings=WORST)
    assert evaluated(api, either(task(tied)), target=0.2)["target_met"] is False
    api.patch(AT, {"ratings": {"time of day": None}})
    assert api.results()["scenarios"][0]["target_met"] is None


def test_only_a_position_that_somebody_rated_has_lapsed(api):
    for name in ("Taken back", "Excluded", "Never rated"):
        add_position(api, name)
    panel = [api.expert(name) for name in "AB"]
    hold(api, panel, [[POOR, None, None], [None, POOR, None]])
    hold(api, panel, [[None, None, None], [None, POOR, None]])
    exclude(api, panel[1])
    assert [each.lapsed for each in probabilities(api)] == [True] * 4 + [False] * 2


def test_removing_a_tasks_figure_is_confirmed_on_the_page_only(api, pages, tied):
    add_position(api, task=tied, ratings=WORST)
    url = f"/projects/{api.project.pk}/{AT}"
    preview = api.delete(f"{AT}?dry_run=true", 200)
    assert moves(preview)["P1 Crane (CREAM)"] == (pytest.approx(SCRAMBLED_HEP, rel=1e-5), None)
    asked = pages.post(url, {"remove": ""})
    assert "HEP by CREAM, 0.44" in asked.text and "no longer count it" in asked.text and not api.get(AT)["removed"]
    go_on(pages, url, asked)
    assert api.get(AT)["removed"]
    api.post(f"{AT}restore/", status=200)
    api.delete(AT)
    assert api.get(AT)["removed"]


def test_weights_from_records_that_take_a_step_far_down(api):
    """Training weighs 9 × 10/13 and the three reduced 9/13 each: 0.003 × 10^(−63/52), against 0.003 × 10^(2/4)."""
    api.post("cream/factors/from-conditions/")
    effects = {str(number): "neutral" for number in range(1, 10)} | dict.fromkeys("467", "reduced") | {"8": "improved"}
    add_step(api, basic_probability=0.003, effects=effects)
    assert step(api) == {}
    rest = "".join(f"B{number},Training\n" for number in range(9))
    api.upload(f"accident,factors\nA,Training;Procedures;Available time;Time of day\n{rest}", ACCIDENTS)
    assert list(step(api)) == ["unreliable"] and "from 0.0095 to 1.8E-4" in step(api)["unreliable"]


def test_one_expert_alone_where_others_have_three(api):
    panel = rated_by(api, POOR)
    assert crane(api) == {}
    add_position(api, "Ladle")
    others = [api.expert(name) for name in "BC"]
    hold(api, panel + others, [[POOR, POOR], [None, POOR], [POOR, POOR]])
    assert crane(api) == {}
    add_position(api, "Hook")
    hold(api, panel, [[POOR] * 3], experts=[panel[0].id])
    assert flags(positions(api)["Hook"]) == {
        "missing": "One expert alone rated it, where other positions have up to 3."
    }


def test_close_scores_dispute_no_step(api, scored):
    draw, panel = random.Random(3), [api.expert(name) for name in "ABCD"]
    api.post("cream/factors/from-conditions/")
    common = [[draw.choice([25, 30, 50, 70, 75]) for _ in LEVELS] for _ in range(10)]
    for number in range(1, 11):
        add_step(api, f"Step {number}", position=add_position(api, f"Job {number}"))
    hold(api, panel, [[scores(*(each + draw.choice([-5, 0, 5]) for each in own)) for own in common] for _ in panel])
    assert not any(each["disputed"] or each["flags"] for each in results(api)["context"]["steps"])


@pytest.mark.parametrize(("third", "is_disputed"), [(28, False), (20, True)])
def test_a_score_must_cross_a_level_clearly(api, scored, third, is_disputed):
    """Procedures reduce reliability at 30 or less, which at a weight of 4 is a factor of 10."""
    rated_by(api, *(scores(63, 50, 50, own, 50, 50, 90, 50, 63) for own in (50, 50, third)))
    api.post("cream/factors/", {"name": "Procedures", "weight": 4})
    add_step(api, position=1)
    assert ("from 0.010 to 0.10" in step(api).get("agreement", "")) == is_disputed
