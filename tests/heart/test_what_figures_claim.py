"""A figure claims no more than it knows. The studies are simulated, and the figures worked by hand."""

import re
from types import SimpleNamespace

import pytest

from elicitation.formatting import likely, power_of_ten, ratio, rounded
from tests.scenarios.studies import mean_of
from tests.support import flagged, rows_in, words_in, words_on

# Task 1 is 0.55 × 9 × 6 = 29.7, and needs both conditions gone. Task 2 is 0.00002 × 2.
CAPPED = "task,title,gtt,epc,apoa\n1,Vent,A,1,0.5\n,,,2,0.5\n2,Log,H,15,0.5"


@pytest.mark.parametrize(
    ("number", "shown"),
    [
        (1, "1"),
        (0.991, "0.99"),
        (0.996, ">0.99"),
        (0.02, "0.020"),
        (0.05678, "0.057"),
        (0.001, "0.0010"),
        (0.000996, "0.0010"),
        (0.00046, "4.6E-4"),
        (2.7e-8, "2.7E-8"),
        (29.7, "30"),
        (12345, "12,000"),
        (None, "–"),
    ],
)
def test_two_significant_figures(number, shown):
    assert rounded(number) == shown


def test_ratios_and_ticks_read_as_plainly():
    assert [ratio(each) for each in (0.994, 0.997, 1, 1.26, None)] == ["0.99", "1.0", "1.0", "1.3", "–"]
    assert [power_of_ten(each) for each in (0, -1, -3, -4)] == ["1", "0.1", "0.001", "1E-4"]


def test_a_range_of_one_number_is_not_given():
    assert likely(SimpleNamespace(p05=0.007, p95=0.045)) == "Likely 0.0070 to 0.045"
    assert all(likely(SimpleNamespace(p05=each, p95=each * 1.001)).startswith("No range") for each in (0.99, 0.01))


def test_the_dashboard_rounds_and_the_working_does_not(api, pages):
    api.upload(CAPPED + "\n3,Drain,E,2,0.123")
    api.results()
    words = words_on(pages.get(f"/projects/{api.project.pk}/results/"))
    assert "0.045" in words and not re.search(r"\d\.\d\dE[-+]", words) and "Likely 1 to" not in words
    assert "1.00E+00 to 1.00E+00" not in words_in(api.get("exports/report.docx"))
    assert "72% of estimates were within a factor of 10" in words and "can show 100% and 0%" in words
    assert "4.46E-02" in words_on(pages.get(f"/projects/{api.project.pk}/results/tasks/{api.task_ids()['3']}/"))
    assert float(rows_in(api.get("exports/results.csv"))[2]["heart_hep"]) == pytest.approx(0.0446, rel=1e-12)


def test_the_edition_and_its_disputed_values_are_named(api, pages):
    api.upload(CAPPED)
    api.results()
    for words in (
        words_on(pages.get(f"/projects/{api.project.pk}/catalogue/")),
        words_in(api.get("exports/report.docx")),
        str(api.get("catalogue/")),
    ):
        assert all(each in words for each in ("1986", "2017", "×4 or ×3", "0.00009, 0.0009 or 0.009"))


def test_an_interval_follows_a_tasks_own_nominal_value_and_has_a_mean(api):
    api.upload("task,gtt,nominal,epc,apoa\n1,E,0.002,15,0.5")
    interval = api.by_code()["1"]["heart"]["interval"]
    found = [interval[name] for name in ("p05", "p50", "p95", "mean")]
    assert found == pytest.approx([0.2 * each for each in (0.007, 0.02, 0.045, mean_of("E"))], rel=1e-3)


def test_recorded_heps_take_part_in_the_top_five(api):
    api.upload("task,gtt,recorded_hep\n" + "".join(f"{n},,0.{n}\n" for n in range(1, 7)) + "7,H,")
    heps = [task["heart"] for task in api.results()["tasks"]]
    assert [each["top_chance"] for each in heps] == [0, 1, 1, 1, 1, 1, 0]
    assert heps[0]["interval"] is None and heps[6]["interval"]["top_chance"] == 0


def test_capped_tasks_are_fixed_first(api, pages):
    api.upload(CAPPED)
    api.results()
    found = api.get("fix-first/")
    [capped] = found["capped"]
    assert (capped["code"], capped["remove"], capped["hep_after"]) == ("1", [1, 2], pytest.approx(0.55))
    assert [each["epc"] for each in found["conditions"]] == [1, 2, 15] and "29.7" in flagged(found, "capped")
    for words in (
        words_on(pages.get(f"/projects/{api.project.pk}/results/")),
        words_on(pages.get(f"/projects/{api.project.pk}/fix-first/")),
        words_in(api.get("exports/report.docx")),
    ):
        assert re.search(
            r"To bring it under 1, remove “[^”]+” \(EPC 1, Unfamiliarity\) and "
            r"“[^”]+” \(EPC 2, Shortage of time\). That leaves 0.55",
            words,
        )


def test_a_capped_task_must_come_under_1_by_both_methods(api):
    # Traditional: 0.26 × 1 × 6 = 1.56. Weights of 3/4 and 1/4: 0.26 × 13 × 3.5 = 11.8, and 0.91 without EPC 1.
    api.upload("task,gtt,epc,apoa,best_to_other,other_to_worst\n1,B,1,0,1,3\n,,2,0.5,3,1")
    assert api.results()["summary"]["capped"][0]["remove"] == [1, 2]


def test_a_ranking_says_which_tasks_it_leaves_out(api):
    api.upload("task,gtt,epc,apoa,recorded_hep\n1,E,2,0.5,\n2,A,1,,\n3,,,,0.9")
    api.results()
    for reply in (api.get("fix-first/"), api.get("what-if/?measure=2:1")):
        assert "leaves out 2 tasks with no HEP, or only a recorded one: 2, 3." in flagged(reply, "missing")


@pytest.mark.parametrize(("epc", "name", "later"), [(34, "hours", 1.2 * 1.05**12), (37, "extra_people", 1.2**12)])
class TestAProjectsOwnCompoundedValue:
    @pytest.fixture
    def exported(self, api, epc, name):
        api.put(f"catalogue/conditions/{epc}/", {"multiplier": 1.2, "reason": "Site"})
        api.upload(f"task,gtt,epc,apoa,{name}\n1,E,{epc},1,{1 + (epc == 37)}")
        return api.get("exports/worksheet.csv")

    def test_is_not_pinned_by_its_own_export(self, api, exported, epc, name, later):
        api.upload(exported)
        url = f"tasks/{api.task_ids()['1']}/judgement/"
        entry = {key: value for key, value in api.get(url).items() if key != "anchors_guessed"}
        api.put(url, entry | {name: 12})
        assert api.by_code()["1"]["multipliers"][str(epc)] == pytest.approx(later)

    def test_follows_a_change_made_in_the_export(self, api, exported, epc, name, later):
        rows = [row | {name: row[name] and "12"} for row in rows_in(exported)]
        api.upload("\n".join(",".join(row) for row in (rows[0], *map(dict.values, rows))))
        assert api.by_code()["1"]["multipliers"][str(epc)] == pytest.approx(later)


def test_a_multiplier_that_hides_the_hours_is_flagged(api):
    api.upload("task,gtt,epc,apoa,multiplier,hours\n1,E,34,1,1.26,12")
    assert "×1.26 for this task, though its duration gives ×1.975" in flagged(api.by_code()["1"], "unused")


def test_the_calculator_takes_what_a_worksheet_takes(api):
    api.upload("task,gtt,nominal,epc,apoa,multiplier\n1,X,0.01,39,0.5,5")
    task = {"gtt": "X", "nominal": 0.01, "conditions": [{"epc": 39, "apoa": 0.5, "multiplier": 5}]}
    assert api.post("/calculators/heart/", task)["hep"] == api.by_code()["1"]["heart"]["hep"] == pytest.approx(0.03)
    refused = api.post("/calculators/heart/", task | {"conditions": [{"epc": 39, "apoa": 0.5}]}, 400)
    assert "multiplier" in str(refused["conditions"])
    assert "nominal" in api.post("/calculators/heart/", {"gtt": "X"}, 400)["gtt"][0]


def test_a_comparison_of_revisions_shows_the_flags(api):
    api.upload("task,gtt,epc,apoa\n1,E,2,0.5\n2,A,1,0.5")
    api.results()
    revision = api.post("revisions/", {"name": "A"})["id"]
    api.upload("task,gtt,epc,apoa\n1,E,,\n2,A,1,0.5")
    api.results()
    table = api.get(f"revisions/{revision}/comparison/")["sections"][0]["blocks"][-1]
    assert table["rows"] == [["1 ", "None", "No conditions were assessed, so the HEP is the bare nominal value."]]


def test_values_well_below_hearts_own_are_flagged(api):
    api.put("catalogue/conditions/14/", {"multiplier": 3, "reason": "Our source"})
    api.upload("task,gtt,nominal,epc,apoa,multiplier\n1,E,,14,0.5,\n2,E,0.002,1,0.5,2\n3,E,0.2,1,0.5,")
    first, second, third = api.results()["tasks"]
    assert "type E at 0.002, not 0.02; EPC 1 at ×2, not ×17" in flagged(second, "override")
    assert not first["flags"] and not flagged(third, "override")


def test_the_table_says_when_a_round_is_open(api):
    api.upload(CAPPED)
    api.expert("A", "traditional")
    round = api.open("rate")
    for word in ("yes", "no"):
        api.results()
        assert {row["round_open"] for row in rows_in(api.get("exports/results.csv"))} == {word}
        api.post(f"rounds/{round}/close/")


def test_a_narrowed_range_and_an_impossible_recorded_hep_are_flagged(api):
    api.put("catalogue/types/G/", {"nominal": 0.0004, "p05": 0.0004, "p95": 0.0004, "reason": "Ours"})
    api.upload("task,gtt,epc,recorded_hep\n1,G,none,\n2,C,2,0.0001\n3,C,2,0.2")
    first, second, third = api.results()["tasks"]
    assert "95th percentile at 0.0004, not 0.009" in flagged(first, "override")
    assert "below 0.16" in flagged(second, "unreliable") and third["flags"] == []
