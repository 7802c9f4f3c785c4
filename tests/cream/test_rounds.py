from io import BytesIO

import openpyxl
import pytest

from tests.cream.studies import (
    HALF_AND_HALF_HEP,
    NEUTRAL,
    OPPORTUNISTIC_HEP,
    POOR,
    TACTICAL_HEP,
    add_position,
    asked,
    fields,
    hold,
    next_step,
    positions,
    results,
)
from tests.support import new_member, signed_in

BEST_TRAINED, UNTRAINED = ({**NEUTRAL, "training": level} for level in ("high experience", "inadequate"))


@pytest.fixture
def panel(api):
    add_position(api, "Crane"), add_position(api, "Ladle")
    return [api.expert(name) for name in ("Annika", "Bogdan")]


def test_the_panels_ratings_are_averaged(api, panel):
    hold(api, panel, [[NEUTRAL, POOR], [NEUTRAL, POOR | {"time of day": "day"}]])
    crane, ladle = positions(api).values()
    assert (crane["hep"], ladle["hep"]) == pytest.approx((TACTICAL_HEP, HALF_AND_HALF_HEP))
    assert ladle["conditions"][6]["distribution"] == {"day": 0.5, "evening": 0, "night": 0.5}
    assert [each["hep"] for each in ladle["panel"]["answers"]] == pytest.approx([OPPORTUNISTIC_HEP, TACTICAL_HEP])
    assert (crane["panel"]["agreement"], ladle["panel"]["agreement"]) == pytest.approx((1, 8 / 9))
    # Ranks (2, 1) and (1.5, 1.5): S = 0.5, T = 6.
    assert results(api)["agreement"]["w"] == pytest.approx(12 * 0.5 / (4 * 6 - 2 * 6))


def test_scores_count_with_levels(api, panel):
    hold(api, panel[:1], [[NEUTRAL, NEUTRAL]], experts=[panel[0].id])
    api.patch("cream/options/", {"scale": "scores"})
    hold(api, panel[1:], [[dict.fromkeys(NEUTRAL, "70%"), dict.fromkeys(NEUTRAL, "0")]], scope="missing")
    crane, ladle = positions(api).values()
    assert crane["conditions"][7]["distribution"] == {
        "high experience": 0.25,
        "limited experience": 0.75,
        "inadequate": 0,
    }
    assert ladle["conditions"][7]["distribution"]["inadequate"] == 0.5


def test_abstainers_and_the_excluded_do_not_count(api, panel):
    hold(api, panel, [[NEUTRAL, None], [POOR, POOR]])
    assert positions(api)["Ladle"]["hep"] == pytest.approx(OPPORTUNISTIC_HEP)
    api.patch(f"experts/{panel[1].id}/", {"excluded_because": "Never saw the shop"})
    crane, ladle = positions(api).values()
    assert (crane["hep"], ladle["hep"], len(ladle["missing"])) == (pytest.approx(TACTICAL_HEP), None, 9)
    assert results(api)["agreement"]["excluded"][0]["excluded_because"] == "Never saw the shop"


@pytest.mark.painted
def test_a_repeat_round_asks_about_the_disputed_positions(api, panel):
    hold(api, panel, [[NEUTRAL, BEST_TRAINED], [NEUTRAL, UNTRAINED]])
    assert [each["panel"]["disputed"] for each in positions(api).values()] == [False, True]
    assert next_step(api) == "Reach agreement"
    hold(api, panel, [[UNTRAINED], [UNTRAINED]], scope="disputed")
    assert [each["agreement"] for each in results(api)["agreement"]["by_round"]] == pytest.approx([17 / 18, 1])
    assert next_step(api) == "Results"
    assert api.get("exports/cream-agreement.svg").startswith(b"<?xml")


def test_a_repeat_round_shows_the_groups_answers(api, panel):
    panel.append(api.expert("Chen"))
    hold(api, panel, [[NEUTRAL, NEUTRAL], [UNTRAINED, NEUTRAL], [UNTRAINED, NEUTRAL]])
    api.open("conditions", share_earlier_answers=True)
    tallies = panel[0].client.get(f"{panel[0].home}{asked(panel[0])[0].pk}/").context["earlier"]["tallies"]
    assert tallies[7].counts == [("Limited experience", 1), ("Inadequate", 2)]


def test_an_override_takes_one_condition_and_keeps_the_panels_figure(api, panel):
    hold(api, panel, [[POOR, POOR], [POOR, POOR]])
    api.patch("cream/positions/1/", {"ratings": {"time of day": "day"}, "reason": "Nights have ended"})
    crane = positions(api)["Crane"]
    assert (crane["hep"], crane["panel"]["hep"]) == pytest.approx((TACTICAL_HEP, OPPORTUNISTIC_HEP))
    assert crane["overridden"] and [each["source"] for each in crane["conditions"]].count("analyst") == 1
    api.patch("cream/positions/1/", {"ratings": {"time of day": None}})
    assert positions(api)["Crane"]["hep"] == pytest.approx(OPPORTUNISTIC_HEP)


@pytest.mark.parametrize(
    ("scale", "given", "cause"),
    [("levels", "superb", "“superb” is not a level"), ("levels", "50", "not a level"), ("scores", "101", "0 to 100")],
)
def test_a_bad_rating_is_refused_beside_its_field(api, panel, scale, given, cause):
    api.patch("cream/options/", {"scale": scale})
    api.open("conditions")
    reply = panel[0].autosave(asked(panel[0])[0], {"version": 0, "cpcs-training": given}).json()
    assert cause in reply["errors"]["cpcs-training"]


def test_an_unfinished_answer_is_saved_and_names_what_it_lacks(api, panel):
    api.open("conditions")
    reply = panel[0].autosave(asked(panel[0])[0], {"version": 0, **fields(NEUTRAL | {"training": ""})}).json()
    assert reply["lacks"] == "Still to rate: Training and experience."


def test_marks_out_of_ten_get_a_warning(api, panel):
    api.patch("cream/options/", {"scale": "scores"})
    api.open("conditions")
    reply = panel[0].autosave(asked(panel[0])[0], {"version": 0, **fields(dict.fromkeys(NEUTRAL, 8))}).json()
    assert "runs from 0 to 100" in reply["advice"]


@pytest.mark.parametrize(("scale", "ratings"), [("levels", POOR), ("scores", dict.fromkeys(NEUTRAL, 0))])
def test_the_questionnaire_as_a_workbook(api, panel, scale, ratings):
    api.patch("cream/options/", {"scale": scale})
    round = api.open("conditions")
    book = openpyxl.load_workbook(BytesIO(api.get(f"rounds/{round}/experts/{panel[0].id}/workbook.xlsx")))
    for row in book["Questions"].iter_rows(min_row=2):
        row[2].value = fields(ratings).get((row[3].value or "").partition(" ")[2])
    book.save(filled := BytesIO())
    api.upload(filled.getvalue(), "workbooks/")
    assert positions(api)["Ladle"]["panel"]["answers"][0]["ratings"] == ratings


def test_rewording_or_removing_a_position_with_answers_needs_confirming(api, panel):
    hold(api, panel, [[POOR, NEUTRAL], [POOR, NEUTRAL]])
    assert "2 answers" in api.patch("cream/positions/1/", {"name": "Hoist"}, 409)["consequences"][0]
    api.patch("cream/positions/1/?confirm=true", {"name": "Hoist"})
    api.delete("cream/positions/1/", 409)
    api.delete("cream/positions/1/?confirm=true")
    assert list(positions(api)) == ["Ladle"]
    api.post("cream/positions/1/restore/")
    assert positions(api)["Hoist"]["hep"] == pytest.approx(OPPORTUNISTIC_HEP)


def test_an_expert_with_a_branch_rates_only_its_tasks(api):
    api.post("outline/", {"text": "1 Lift\n2 Pour"})
    api.post("cream/positions/from-tasks/")
    expert = api.expert("A", branches=[api.task_ids()["2"]])
    api.open("conditions")
    assert expert.asked() == [("2", "conditions")]


def test_viewers_of_an_anonymous_study_see_no_names(api, project, panel):
    api.patch("", {"anonymous": True})
    hold(api, panel, [[NEUTRAL, NEUTRAL], [POOR, None]])
    api.results()
    viewer = signed_in(new_member(project, "viewer"))
    for path in ("", "positions/1/", "positions/2/"):
        page = viewer.get(f"/projects/{project.pk}/cream/results/{path}").content.decode()
        assert "Annika" not in page and "Bogdan" not in page
    assert "Could not judge" in page


def test_the_checklist_leads_through_a_study(api):
    assert next_step(api) == "Positions"
    add_position(api)
    assert next_step(api) == "Panel"
    api.expert("A")
    assert next_step(api) == "Rate working conditions"
    api.patch("cream/positions/1/", {"ratings": NEUTRAL})
    assert next_step(api) == "Results"
    api.post("cream/factors/from-conditions/")
    assert next_step(api) == "Steps"
