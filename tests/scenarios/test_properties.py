"""What must hold of any study. Each seed gives a simulated one, with gaps, caps and a panel that may disagree."""

import copy
import io
from random import Random

import openpyxl
import pytest

from calculations import cream
from elicitation.formatting import rounded
from elicitation.methods.scenarios.wording import VERDICTS
from tests.scenarios.studies import add, both, either, event, task
from tests.scenarios.test_doubts import everywhere
from tests.support import rows_in

pytestmark = pytest.mark.parametrize("seed", range(12))
HEADER = "task,expert,gtt,epc,apoa,best_to_other,other_to_worst"
SHOWN = {
    "met": "Target met:",
    "met_with_reservations": "met, with reservations",
    "not_met": "Target not met:",
    "open": "No verdict",
}


def judgement(random, code, expert, gtt, epcs):
    given = random.choice(["apoas", "comparisons", "both", "both"])
    span = random.randint(2, 9)
    for place, epc in enumerate(epcs):
        apoa = random.choice([0.02, 0.1, 0.5, 1]) if given != "comparisons" else ""
        compared = given != "apoas" and len(epcs) > 1
        numbers = f"{span if place else 1},{1 if place else span}" if compared else ","
        yield f"{code},{expert},{gtt},{epc},{apoa if compared or apoa else 0.3},{numbers}"


def study(api, random):
    """Gives the leaves that there are to choose from. Every task has a result by some method."""
    rows = ["8,,E,2,0.1,1,3", "8,,E,15,0.5,3,1"]
    for code in range(1, 8):
        gtt, epcs = random.choice("ACEFFGGH"), random.sample([1, 2, 3, 12, 15, 17, 33], random.randint(1, 3))
        if random.random() < 0.15:
            rows.append(f"{code},,{gtt},,,,")
        elif random.random() < 0.5:
            rows += judgement(random, code, "", gtt, epcs)
        else:
            for expert in "AB":
                rows += judgement(random, code, expert, gtt, epcs)
            rows += judgement(random, code, "C", random.choice([gtt, "D"]), random.choice([epcs, [*epcs, 4]]))
    api.upload("\n".join([HEADER, *rows]))
    ids = list(api.task_ids().values())
    for number, task_id in enumerate((random.choice(ids), None)):
        ratings = {cpc: random.choice(list(levels)) for cpc, levels in cream.CPCS.items()}
        api.post("cream/positions/", {"name": f"Position {number}", "task": task_id, "ratings": ratings})
    assessed = [each["id"] for each in api.results()["tasks"] if each["rank"]]
    return [
        *map(task, assessed),
        event("Valve", 10 ** random.uniform(-5, -1)),
        {"method": "cream", "key": "position-2"},
    ]


def tree(random, leaves, depth=2):
    inputs = [
        tree(random, leaves, depth - 1) if depth > 1 and random.random() < 0.4 else random.choice(leaves)
        for _ in range(random.randint(1, 3))
    ]
    return random.choice([both, either, either])(*inputs)


def nodes(top):
    yield top
    for each in top.get("children", ()):
        yield from nodes(each)


def target(random):
    return random.choice([0.003, 0.02, 0.2, 0.9])


def test_adding_an_input_to_an_or_never_lowers_the_figure(api, seed):
    random = Random(seed)
    leaves = study(api, random)
    for _ in range(8):
        smaller, limit = either(tree(random, leaves)), target(random)
        larger = copy.deepcopy(smaller)
        random.choice([each for each in nodes(larger) if each.get("gate") == "or"])["children"].append(
            random.choice(leaves)
        )
        for each in (smaller, larger):
            add(api, each, target=limit)
    found = api.results()["scenarios"]
    for smaller, larger in zip(found[::2], found[1::2], strict=True):
        assert larger["probability"] >= smaller["probability"] * (1 - 1e-12)
        assert smaller["target_met"] or not larger["target_met"]


def test_taking_away_a_result_never_gives_met(api, seed):
    random = Random(seed)
    leaves = study(api, random)
    trees = [tree(random, leaves) for _ in range(10)]
    for each in trees:
        add(api, each, target=target(random))
    before = api.results()
    with_cream = before["cream"]["positions"][0]["task"]["id"]
    whole, *halves = random.sample([each for each in before["tasks"] if each["rank"] and each["id"] != with_cream], 4)
    # A condition that nobody weighed takes away both results. With an APOA for it, only that of HEART-BWM goes.
    for own in (whole, *halves):
        apoas = {} if own is whole else {"38": 0} | ((own["heart"] or {}).get("apoas") or {})
        entry = {"gtt": own["gtt"], "epcs": sorted({*own["epcs"], 37, 38}), "extra_people": 0, "reason": "Simulated"}
        api.put(f"tasks/{own['id']}/judgement/", entry | {"apoa": apoas and apoas | {"37": 0}})
    for top, after in zip(trees, api.results()["scenarios"], strict=True):
        used = {each.get("task") for each in nodes(top)}
        if whole["id"] in used:
            assert (after["target_met"], after["verdict"], after["probability"]) == (None, None, None)
        elif used & {each["id"] for each in halves}:
            assert after["verdict"] != "met" and "missing" in [each["kind"] for each in after["flags"]]


def test_every_flag_of_a_leaf_reaches_each_scenario_above_it(api, seed):
    random = Random(seed)
    leaves, below = study(api, random), {}
    for number in range(1, 7):
        top = tree(random, leaves + [{"scenario": each} for each in below])
        below[number] = [it for each in nodes(top) for it in below.get(each.get("scenario"), [each])]
        add(api, top, target=target(random))
    api.post("plans/", {"name": "Training", "measures": [{"epc": 15, "reduction": 0.5}]})
    results = api.results()
    of_task = {each["id"]: list(each["flags"]) for each in results["tasks"]}
    linked, alone = results["cream"]["positions"]
    of_task[linked["task"]["id"]] += linked["flags"]
    assert any(of_task.values())
    for scenario, planned in zip(results["scenarios"], results["plans"][0]["scenarios"], strict=True):
        for leaf in below[scenario["number"]]:
            for flag in alone["flags"] if "key" in leaf else of_task.get(leaf.get("task"), ()):
                for whole in (scenario, planned) if flag["kind"] != "capped" else (scenario,):
                    assert any(each["kind"] == flag["kind"] and flag["text"] in each["text"] for each in whole["flags"])
        for whole in (scenario, planned):
            assert (whole["verdict"] == "met") == bool(whole["target_met"] and not whole["flags"])


def test_page_api_table_workbook_and_report_agree(api, pages, seed):
    random = Random(seed)
    add(api, tree(random, study(api, random)), target=target(random), demands_per_year=50)
    [scenario] = api.results()["scenarios"]
    texts = everywhere(api, pages)
    for place, text in texts.items():
        assert all(each["text"] in text for each in scenario["flags"]), place
    for place in ("overview", "page"):
        assert [kind for kind, words in SHOWN.items() if words in texts[place]] == [scenario["verdict"]]
    for place in ("overview", "page", "report"):
        assert all(rounded(scenario[name]) in texts[place] for name in ("probability", "failures_per_year")), place
    assert f"is {VERDICTS[scenario['verdict']]}." in texts["report"]
    header, *cells = openpyxl.load_workbook(io.BytesIO(api.get("exports/results.xlsx")))["Scenarios"].values
    for rows in (rows_in(api.get("exports/scenarios.csv")), [dict(zip(header, each, strict=True)) for each in cells]):
        for row, by in zip(rows, scenario["methods"], strict=True):
            assert (row["method"], row["verdict"]) == (by["method"], scenario["verdict"])
            for name in ("probability", "mean", "failures_per_year"):
                assert float(row[name]) == pytest.approx(by[name], rel=1e-12)
