"""The analyst's own entry over REST and on the pages, the calculator, and CREAM beside HEART."""

import pytest

from elicitation.projects import lifecycle
from tests.calculations.cream_network import steelmaking
from tests.cream.studies import (
    HALF_AND_HALF_HEP,
    NEUTRAL,
    OPPORTUNISTIC_HEP,
    POOR,
    add_position,
    add_step,
    positions,
    probabilities,
    results,
)
from tests.support import Api

BAD_RATINGS = [
    ({"training": {"inadequate": 0.5, "high experience": 0.4}}, "“training”: The probabilities sum to 0.9"),
    ({"training": {"superb": 1}}, "'superb' is not one of its levels"),
    ({"training": {"inadequate": {"deep": [1]}}}, "“training”"),
    ({"training": True}, "“training”"),
    ({"training": 1e308}, "“training”"),
    ({"weather": "fine"}, "'weather' is not a condition"),
]


def form(**changes):
    levels = {f"{cpc.replace(' ', '_')}-level": level for cpc, level in POOR.items()}
    return {"name": "Crane", "save": "", **levels, **changes}


def test_the_calculator(api):
    found = api.post("/calculators/cream/", {"cpcs": steelmaking()["Temperature and sampling"]})
    modes = {"strategic": 0, "tactical": 0.110140, "opportunistic": 0.605350, "scrambled": 0.284510}
    assert found["modes"] == pytest.approx(modes, abs=1e-6) and found["hep"] == pytest.approx(0.07502, abs=1e-5)
    assert (found["basic"]["mode"], found["basic"]["interval"]) == ("scrambled", [0.1, 1])
    assert "cannot occur" in found["diagnoses"]["strategic"]["reason"]
    assert not api.project.activity.filter(action__contains="position").exists()


@pytest.mark.parametrize(("ratings", "cause"), BAD_RATINGS)
def test_bad_ratings_are_refused_by_name(api, ratings, cause):
    assert cause in api.post("/calculators/cream/", {"cpcs": NEUTRAL | ratings}, 400)["cpcs"][0]
    assert cause in api.post("cream/positions/", {"name": "Crane", "ratings": ratings}, 400)["ratings"][0]
    assert api.get("cream/positions/")["count"] == 0


def test_the_calculator_names_a_missing_condition(api):
    cpcs = {cpc: level for cpc, level in NEUTRAL.items() if cpc != "procedures"}
    assert "Missing: “procedures”" in api.post("/calculators/cream/", {"cpcs": cpcs}, 400)["cpcs"][0]
    for junk in ([], "fine", None, NEUTRAL | {"training": None}):
        assert "cpcs" in api.post("/calculators/cream/", {"cpcs": junk}, 400)


def test_a_position_has_no_result_until_it_has_nine_ratings(api):
    add_position(api, ratings={cpc: level for cpc, level in POOR.items() if cpc != "training"})
    assert [(each["hep"], each["missing"]) for each in positions(api).values()] == [(None, ["training"])]
    api.patch("cream/positions/1/", {"ratings": {"training": 50}})
    assert positions(api)["Crane"]["hep"] == pytest.approx(OPPORTUNISTIC_HEP)
    api.patch("cream/positions/1/", {"name": "Hoist", "version": 1}, 409)


def test_equal_heps_share_a_rank(api):
    for name, ratings in zip("ABCD", (NEUTRAL, POOR, POOR, {}), strict=True):
        add_position(api, name, ratings=ratings)
    assert [each["rank"] for each in positions(api).values()] == [3, 1, 1, None]


def test_the_form_takes_levels_scores_and_probabilities(api, pages):
    url = f"/projects/{api.project.pk}/cream/positions/{add_position(api)}/"
    given = {"time_of_day-level": "", "time_of_day-day": "50%", "time_of_day-night": "0,5"}
    assert pages.post(url, form(**given, **{"training-level": "", "training-score": "50%"})).status_code == 302
    assert positions(api)["Crane"]["hep"] == pytest.approx(HALF_AND_HALF_HEP)
    saved, shown = api.get("cream/positions/1/"), pages.get(url).context["form"]
    pages.post(url, {each.name: each.value() for each in shown if each.value() is not None} | {"save": ""})
    assert api.get("cream/positions/1/") == saved


@pytest.mark.parametrize(
    ("changes", "field", "cause"),
    [
        ({"training-score": "70"}, "training-level", "clear the others"),
        ({"training-level": "", "training-score": "170"}, "training-score", "from 0 to 100"),
        ({"training-level": "", "training-inadequate": "0.7"}, "training-high_experience", "sum to 0.7"),
    ],
)
def test_the_form_keeps_what_was_typed_and_names_the_cause(api, pages, changes, field, cause):
    url = f"/projects/{api.project.pk}/cream/positions/{add_position(api)}/"
    reply = pages.post(url, form(**changes))
    assert cause in reply.context["form"].errors[field][0]
    assert f'value="{list(changes.values())[-1]}"' in reply.content.decode()
    assert api.get("cream/positions/1/")["ratings"] == {}


def test_the_forms_of_the_context_index(api, pages):
    at = f"/projects/{api.project.pk}/cream/"
    pages.post(f"{at}context/", {"name": "Light", "add": ""})
    assert (
        "weight" in pages.post(f"{at}factors/1/", {"name": "Light", "weight": "11", "save": ""}).context["form"].errors
    )
    pages.post(f"{at}factors/1/", {"name": "Light", "weight": "4", "save": ""})
    step = {"name": "Lift", "function": "execution", "basic_probability": "3E-03", "effects-1": "reduced", "save": ""}
    assert (
        "basic_probability" in pages.post(f"{at}steps/new/", step | {"basic_probability": "3"}).context["form"].errors
    )
    pages.post(f"{at}steps/new/", step)
    assert results(api)["context"]["steps"][0]["cfp"] == pytest.approx(0.03)
    pages.post(f"{at}steps/1/", {"remove": ""})
    assert results(api)["context"]["steps"] == []


def test_a_position_is_tied_to_one_lowest_level_task_of_its_own_project(api, analyst):
    theirs = Api(analyst, lifecycle.create(analyst, name="Theirs"))
    theirs.upload("task\n1")
    api.post("outline/", {"text": "1 Tap\n1.1 Check\n1.2 Check"})
    tasks = api.task_ids()
    assert api.post("cream/positions/from-tasks/")["added"] == [1, 2]
    assert list(positions(api)) == ["Check", "1.2 Check"]
    for task in (theirs.task_ids()["1"], tasks["1"], tasks["1.1"], 10**30):
        assert "task" in api.post("cream/positions/", {"name": "Other", "task": task}, 400)


def test_a_position_follows_its_task_out_and_back(api):
    api.post("outline/", {"text": "1 Lift\n2 Pour"})
    task = api.task_ids()["1"]
    add_position(api, task=task, ratings=POOR)
    api.delete(f"tasks/{task}/", 409)
    api.delete(f"tasks/{task}/?confirm=true")
    assert positions(api) == {}
    api.post(f"tasks/{task}/restore/")
    assert positions(api)["Crane"]["task"]["code"] == "1"


def test_every_result_is_offered_under_a_lasting_key(api):
    add_position(api, "Gone"), add_position(api, ratings=NEUTRAL), add_position(api, "Unrated"), add_step(api)
    api.delete("cream/positions/1/")
    assert {each.key: each.value for each in probabilities(api)} == {
        "position-2": pytest.approx(0.01),
        "position-2-basic": pytest.approx(0.01),
        "position-3": None,
        "position-3-basic": None,
        "step-1": 0.01,
    }


def test_the_dashboard_shows_cream_beside_heart(api, pages):
    api.patch("", {"methods": ["heart"]})
    api.upload("task,title,gtt,epc,apoa\n1,Lift,E,2,0.1\n2,Pour,E,2,0.2")
    at, tasks = f"/projects/{api.project.pk}/results/", api.task_ids()
    api.results()
    assert b"CREAM" not in pages.get(at).content
    add_position(api, task=tasks["1"], ratings=POOR)
    api.results()
    assert pages.get(at).content.count(b">0.079<") == 1
    assert b">0.079<" in pages.get(f"{at}tasks/{tasks['1']}/").content
    assert b">0.079<" not in pages.get(f"{at}tasks/{tasks['2']}/").content
    api.patch("", {"methods": ["heart"]})
    assert b"CREAM" not in pages.get(at).content
