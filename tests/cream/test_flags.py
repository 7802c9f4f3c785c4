"""What stands against a figure, and that it reaches every reader."""

import csv
import io
import math

import docx
import openpyxl
import pytest

from elicitation.methods.cream import examples
from tests.cream.studies import (
    ACCIDENTS,
    ALMOST_POOR,
    NEUTRAL,
    POOR,
    RECORDS,
    WORST,
    add_position,
    add_step,
    asked,
    fields,
    flags,
    hold,
    positions,
    probabilities,
    rated_by,
    results,
)
from tests.support import Api

# √(0.01 × 0.5) and √(0.001 × 0.1)
BASIC_FALLS = "It lowers the basic figure by a factor of 7.1, from 0.071 to 0.010"
BASIC_RISES = "It raises the basic figure by a factor of 7.1, from 0.010 to 0.071"


def crane(api):
    return flags(positions(api)["Crane"])


def step(api):
    return results(api)["context"]["steps"][0]


def page(pages, api, path):
    return pages.get(f"/projects/{api.project.pk}/cream/{path}").text


def report_of(api):
    report = docx.Document(io.BytesIO(api.get("exports/report.docx")))
    cells = [cell.text for table in report.tables for row in table.rows for cell in row.cells]
    return "\n".join([*(each.text for each in report.paragraphs), *cells])


def test_a_panel_that_agrees_and_a_fully_judged_step_have_no_flags(api):
    rated_by(api, POOR, POOR, POOR | {"organisation": "inefficient"}, None)
    api.post("cream/factors/from-conditions/")
    add_step(api, position=1)
    assert crane(api) == flags(step(api)) == {} and not positions(api)["Crane"]["disagreement"]


def test_the_published_case_has_no_flags(steel):
    assert not any(each.flags for each in probabilities(steel))


def test_no_result_says_why(api):
    first, _ = rated_by(api, POOR, None)
    api.patch(f"experts/{first.id}/", {"excluded_because": "New here"})
    add_position(api, "Ladle", ratings={cpc: level for cpc, level in POOR.items() if cpc != "training"})
    api.post("cream/factors/from-conditions/")
    add_step(api, position=2)
    assert "Only excluded experts rated it, and their HEP is 0.079" in crane(api)["missing"]
    assert flags(positions(api)["Ladle"]) == {"missing": "No result. Still to rate: training."}
    assert "P2, which is not fully rated" in flags(step(api))["missing"]


@pytest.mark.parametrize(
    ("panel_said", "override", "effect"),
    [
        (POOR, "day", "lowers the HEP by a factor of 7.9, from 0.079 to 0.010. " + BASIC_FALLS),
        (ALMOST_POOR, "night", "raises the HEP by a factor of 7.9, from 0.010 to 0.079. " + BASIC_RISES),
        (POOR, "evening", "leaves the HEP at 0.079"),
    ],
)
def test_an_override_says_what_it_does(api, panel_said, override, effect):
    rated_by(api, panel_said, panel_said, ratings={"time of day": override})
    assert crane(api) == {"override": f"The analyst's ratings replace the panel's for time of day. That {effect}."}


def test_more_abstained_than_rated(api):
    panel = rated_by(api, POOR, None, None)
    assert crane(api) == {"unreliable": "Only 1 of 3 experts rated it: 2 could not judge it."}
    api.patch(f"experts/{panel[2].id}/", {"excluded_because": "New here"})
    assert crane(api) == {}


def test_answers_that_are_awaited_and_then_never_come(api):
    add_position(api)
    first, *_ = (api.expert(name) for name in "ABC")
    round = api.open("conditions")
    first.autosave(asked(first)[0], {"version": 0, **fields(NEUTRAL)})
    first.submit()
    assert crane(api) == {"provisional": "An open round is still waiting for 2 experts."}
    api.post(f"rounds/{round}/close/?confirm=true")
    assert crane(api) == {"unreliable": "Only 1 of 3 experts rated it: 2 did not answer."}


def test_ratings_from_before_a_rewording_are_stale_until_given_again(api):
    panel = rated_by(api, NEUTRAL, NEUTRAL)
    api.patch("cream/positions/1/?confirm=true", {"description": "Now also at night"})
    assert list(crane(api)) == ["stale"]
    hold(api, panel, [[POOR], [POOR]], scope="disputed")
    assert crane(api) == {}


def test_an_exclusion_tells_of_a_fall_but_not_of_a_rise(api):
    hopeful, cautious = rated_by(api, ALMOST_POOR, POOR)
    api.patch(f"experts/{cautious.id}/", {"excluded_because": "Simulated expert 2 is new"})
    assert "Excluding 1 expert lowers the HEP by a factor of 2.5, from 0.025 to 0.010" in crane(api)["excluded"]
    api.patch(f"experts/{cautious.id}/", {"excluded_because": ""})
    api.patch(f"experts/{hopeful.id}/", {"excluded_because": "New here"})
    assert crane(api) == {
        "excluded": "Excluding 1 expert removes a disagreement: the experts' own HEPs ran from 0.010 to 0.079."
    }


def test_a_capped_step_gives_its_uncapped_value(api):
    api.post("cream/factors/", {"name": "Light", "weight": 8})
    add_step(api, basic_probability=0.3, effects={"1": "reduced"})  # 0.3 × 10^(8/4)
    assert (step(api)["cfp"], step(api)["uncapped"]) == (1, pytest.approx(30))
    assert flags(step(api)) == {"capped": "The formula gives 30, which is reported as 1."}


def test_a_step_with_no_context_or_an_unjudged_factor(api):
    add_step(api)
    assert "bare basic probability" in flags(step(api))["missing"]
    api.post("cream/factors/", {"name": "Light", "weight": 4})
    assert "F1 Light" in flags(step(api))["missing"] and "CFP of 0.10" in flags(step(api))["missing"]
    api.patch("cream/steps/1/", {"effects": {"1": "neutral"}})
    assert flags(step(api)) == {}


def test_a_reducing_factor_that_does_not_count(api):
    api.upload(RECORDS, ACCIDENTS)
    api.post("cream/factors/", {"name": "Dust"})
    add_step(api, effects={"1": "neutral", "2": "neutral", "3": "neutral", "4": "reduced"})
    assert "F4 Dust" in flags(step(api))["unreliable"]
    api.delete("cream/factors/4/?confirm=true")
    assert list(flags(step(api))) == ["unused"]


def test_a_weight_that_lowers_a_step(api):
    api.post("cream/factors/", {"name": "Light", "weight": 0})
    add_step(api, effects={"1": "reduced"})
    assert "F1 Light. That lowers the CFP by 44%, from 0.018 to 0.010" in flags(step(api))["override"]  # 10^−0.25


def test_a_step_that_is_kinder_than_its_position(api):
    add_position(api, ratings=POOR)
    api.post("cream/factors/", {"name": "Interface", "weight": 4})
    add_step(api, position=1, effects={"1": "neutral"})
    found = flags(step(api))
    assert "by a factor of 10, from 0.10 to 0.010" in found["override"]
    assert found["unused"].endswith("not among the factors: organisation, time of day.")


def test_a_step_inherits_from_a_position_only_if_it_takes_conditions_from_it(api):
    rated_by(api, ALMOST_POOR, POOR)
    api.post("cream/factors/from-conditions/")
    add_step(api, position=1)
    assert flags(step(api)) == {"agreement": f"P1: {crane(api)['agreement']}"}
    api.patch("cream/steps/1/", {"effects": {str(number): "reduced" for number in range(1, 10)}})
    assert "agreement" not in flags(step(api))


def test_a_step_can_be_moved_by_what_leaves_its_position_as_it_is(api):
    """One reduced condition is still tactical, but at a weight of 4 it makes the step ten times as likely."""
    first, second, _ = rated_by(api, NEUTRAL, NEUTRAL, NEUTRAL | {"time of day": "night"})
    api.post("cream/factors/", {"name": "Time of day", "weight": 4})
    add_step(api, position=1)
    assert crane(api) == {} and "from 0.010 to 0.10" in flags(step(api))["agreement"]
    assert not next(each for each in api.get("steps/")["results"] if each["name"] == "Reach agreement")["done"]
    hold(api, [second], [[NEUTRAL | {"time of day": "night"}]], experts=[second.id])
    for expert in api.get("experts/")["results"]:
        if expert["id"] != first.id:
            api.patch(f"experts/{expert['id']}/", {"excluded_because": "New here"})
    assert crane(api) == {} and "from 0.10 to 0.010" in flags(step(api))["excluded"]


def test_dismissing_what_leaves_the_position_does_not_hide_what_moves_a_step(api):
    rated_by(api, *(NEUTRAL | {"training": level} for level in ("high experience", "high experience", "inadequate")))
    api.post("cream/factors/", {"name": "Training", "weight": 4})
    add_step(api, position=1)
    api.patch("cream/positions/1/", {"dismiss": "Either way it is tactical"})
    assert "from 0.0010 to 0.10" in flags(step(api))["agreement"]


def test_offered_figures_carry_their_flags_and_their_failure(api):
    api.post("outline/", {"text": "1 Lift"})
    task = api.task_ids()["1"]
    rated_by(api, ALMOST_POOR, POOR, task=task)
    add_position(api, "Ladle"), add_step(api)
    offered = probabilities(api)
    assert {each.key: (each.failure, [own.kind for own in each.flags]) for each in offered} == {
        "position-1": (f"task-{task}", ["agreement"]),
        "position-1-basic": (f"task-{task}", ["agreement"]),
        "position-2": ("cream:position-2", ["missing"]),
        "position-2-basic": ("cream:position-2", ["missing"]),
        "step-1": ("cream:step-1", ["missing"]),
    }
    assert offered[0].interval is None


def test_a_basic_figure_far_below_the_fuzzy_one_says_so(api):
    """The median levels are tactical. Each bad level is nearly as likely, and three of them are opportunistic."""
    add_position(api, ratings={cpc: {NEUTRAL[cpc]: 0.51, WORST[cpc]: 0.49} for cpc in NEUTRAL})
    fuzzy, basic = probabilities(api)
    assert basic.value == pytest.approx(math.sqrt(0.001 * 0.1))
    assert not fuzzy.flags and [each.kind for each in basic.flags] == ["range"]


def test_every_reader_gets_the_same_flags(api, pages):
    rated_by(api, POOR, None, None)
    api.post("cream/factors/from-conditions/")
    add_step(api, position=1, basic_probability=0.5)  # 0.5 × 10^(3/4)
    weak, capped = "Only 1 of 3 experts rated it", "The formula gives 2.8"
    results(api)
    for path in ("", "results/", "results/positions/1/", "positions/1/", "context/", "results/context/"):
        assert weak in page(pages, api, path), path
    assert capped in page(pages, api, "results/context/")
    book = openpyxl.load_workbook(io.BytesIO(api.get("exports/results.xlsx")))
    for name, texts in (("positions", [weak]), ("steps", [weak, capped])):
        header, row = csv.reader(io.StringIO(api.get(f"exports/cream-{name}.csv").decode("utf-8-sig")))
        assert header[-1] == "flags" and all(text in row[-1] for text in texts)
        assert book[f"CREAM {name}"][2][-1].value == row[-1]
    assert all(text in report_of(api) for text in (f"P1: {weak}", f"Step 1: P1: {weak}", capped))


def test_a_comparison_shows_flags_that_changed_and_those_of_figures_that_moved(api, pages):
    def tables(earlier, later):
        reply = pages.get(f"/projects/{api.project.pk}/revisions/compare/?earlier={earlier}&later={later}")
        return [table.rows for table in reply.context["sections"][-1].blocks]

    def issue(name):
        results(api)
        return api.post("revisions/", {"name": name})["id"]

    panel, weak = rated_by(api, NEUTRAL, NEUTRAL, NEUTRAL), "Only 1 of 3 experts rated it: 2 could not judge it."
    first = issue("A")
    hold(api, panel, [[NEUTRAL], [None], [None]])
    second = issue("B")
    hold(api, panel, [[POOR]] * 3)
    hold(api, panel, [[POOR], [None], [None]])
    assert tables(first, second)[0] == [["Flags of P1 Crane", "–", weak]]
    assert tables(second, issue("C"))[1] == [["Weak basis", f"P1 Crane: {weak}"]]


def test_a_ranking_says_what_it_leaves_out(api, pages):
    api.post("outline/", {"text": "1 Lift\n2 Pour"})
    task = api.task_ids()["1"]
    add_position(api, task=task, ratings=POOR), add_position(api, "Ladle", ratings=NEUTRAL), add_position(api, "New")
    api.delete(f"tasks/{task}/?confirm=true")
    assert results(api)["left_out"] == [{"number": 1, "name": "Crane"}]
    for text in (page(pages, api, "results/"), report_of(api)):
        assert "1 position with no result, which could be more error-prone" in text and "has subtasks: P1 Crane" in text


def test_summaries_are_rounded_and_the_working_is_not(api, pages):
    add_position(api, ratings=POOR)
    results(api)
    summary, working = page(pages, api, "results/"), page(pages, api, "results/positions/1/")
    assert ">0.079<" in summary and "7.94E-02" not in summary and "7.94E-02" in working
    assert all("no such figures for CREAM" in text for text in (summary, working, report_of(api)))


def test_the_mine_papers_probabilities_are_said_to_be_its_own(api, analyst, pages):
    mine, words = Api(analyst, examples.mine_alarm(analyst)), "about ten times CREAM"
    assert not any(each["flags"] for each in results(mine)["context"]["steps"])
    assert words in mine.project.caveat and "are one paper's" in report_of(mine)
    for path in ("context/", "results/context/", "steps/new/"):
        assert "are one paper" in page(pages, mine, path) and words in page(pages, mine, path)
    add_step(api), results(api)
    assert words not in page(pages, api, "results/context/")
