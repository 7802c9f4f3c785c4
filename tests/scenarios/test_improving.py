import json

import pytest

from calculations import heart
from elicitation.methods.heart import examples as heart_examples
from elicitation.methods.heart.catalogue.remedies import REMEDIES
from elicitation.methods.scenarios.analysis import outcomes
from elicitation.projects import lifecycle
from elicitation.projects.models import Project
from elicitation.projects.work import replies
from tests.scenarios.studies import WORKSHEET, add, both, either, mean_of, task
from tests.scenarios.test_results import TWO_METHODS
from tests.support import Api, new_member, signed_in

TOTAL = 0.08 + 0.018 + 0.135


def what_if(api, *measures, status=200):
    return api.get("what-if/?" + "&".join(f"measure={each}" for each in measures), status)


def test_every_condition_has_a_remedy_of_its_own():
    assert REMEDIES.keys() == heart.MULTIPLIERS.keys() and len(set(REMEDIES.values())) == 38


def test_the_ranking_of_the_study_and_of_a_scenario(api, ids):
    add(api, both(task(ids["1.1"]), task(ids["1.2"])))
    api.results()
    first, second = api.get("fix-first/")["conditions"]
    assert (first["epc"], first["tasks"], first["remedy"]) == (15, 2, REMEDIES[15])
    assert (first["share"], second["share"]) == pytest.approx(((0.04 + 0.045) / TOTAL, (0.04 + 0.015) / TOTAL))
    [there] = second["scenarios"]
    assert (there["rank"], there["after"], there["share"]) == pytest.approx((1, 0.04 * 0.003, 11 / 12))


def test_a_what_if_gives_what_lower_apoas_would(api, ids, analyst):
    tree = either(both(task(ids["1.1"]), task(ids["1.2"], dependence="low")), task(ids["2"]))
    add(api, tree, target=0.1, demands_per_year=10)
    before, logged = api.results(), api.get("activity/")["count"]
    found = what_if(api, "2:0.5", f"15:1:{ids['2']}")
    exact = 1 - (1 - 0.06 * (1 + 19 * 0.0105) / 20) * (1 - 0.09)
    [scenario] = found["scenarios"]
    # The three tasks are of three types, so their draws are independent and the mean goes through the tree.
    mean = 1 - (1 - 3 * mean_of("E") * (1 + 19 * 3.5 * mean_of("F")) / 20) * (1 - mean_of("D"))
    assert scenario["after"] == pytest.approx(exact) and scenario["failures_per_year"] == pytest.approx(10 * mean, 1e-3)
    assert (scenario["target_met_before"], scenario["target_met"]) == (False, True)
    assert (found["study"]["before"], found["study"]["after"]) == pytest.approx((TOTAL, 0.06 + 0.0105 + 0.09))
    assert found["tasks"][0]["methods"][0]["apoas"] == [{"epc": 2, "before": 0.1, "after": 0.05}]
    assert api.results() == before and api.get("activity/")["count"] == logged
    api.upload(WORKSHEET.replace("2,0.1", "2,0.05").replace("2,0.5", "2,0.25").replace("15,0.25", "15,0"))
    assert api.results()["scenarios"][0]["probability"] == pytest.approx(exact)


def test_a_branch_and_overlapping_measures(api, ids):
    api.results()
    assert what_if(api, f"15:1:{ids['1']}")["study"]["after"] == pytest.approx(TOTAL - 0.04)
    assert what_if(api, "15:0.5", f"15:1:{ids['1']}", "15:0.2")["study"]["after"] == pytest.approx(
        TOTAL - 0.04 - 0.0225
    )
    assert what_if(api, "30:1")["study"]["share"] == what_if(api)["study"]["share"] == 0


def test_bwm_weights_are_not_renormalised_and_the_higher_method_counts_afterwards(api):
    api.upload(TWO_METHODS.replace("15,0.5", "15,1").replace("2,0.1", "2,0.3"))
    api.results()
    # Traditional HEART gives 0.02 × 4 × 3 = 0.24, and HEART-BWM 0.255. Without EPC 2 they give 0.06 and 0.03.
    found = what_if(api, f"2:1:{api.task_ids()['1']}")
    assert [each["after"] for each in found["tasks"][0]["methods"]] == pytest.approx([0.06, 0.03])
    assert found["study"]["before"] - found["study"]["after"] == pytest.approx(0.255 - 0.06)


def test_a_capped_hep_falls_only_from_its_uncapped_value(api):
    api.upload("task,gtt,epc,apoa\n1,B,2,1")
    api.results()
    assert [what_if(api, f"2:{cut}")["study"]["after"] for cut in (0.5, 0.9)] == pytest.approx([1, 0.52])


@pytest.mark.parametrize("example", [heart_examples.blasting, heart_examples.simulated_panel])
def test_the_ranking_agrees_with_the_what_if(analyst, example):
    example(analyst)
    api = Api(analyst, Project.objects.get())
    api.post("scenarios/", {"name": "Branch", "branch": api.task_ids()["6"]})
    api.results()
    for row in api.get("fix-first/")["conditions"][:4]:
        found = what_if(api, f"{row['epc']}:1")
        assert found["study"]["share"] == pytest.approx(row["share"])
        for there in row["scenarios"]:
            after = {each["method"]: each["after"] for each in found["scenarios"][0]["methods"]}
            assert after[there["method"]] == pytest.approx(there["after"])


def test_a_bad_what_if_is_refused(api, ids):
    api.results()
    for wrong in ("2", "2:50", "2:-1", "2:nan", "x:1", "77:1", "2:1:999999", "2:1:" + "9" * 30):
        assert "measure" in what_if(api, wrong, status=400)
    assert "measures" in api.get("what-if/?measures=2:1", 400)


def test_a_plan_follows_the_study_and_changes_none_of_it(api, ids):
    before = api.results()["tasks"]
    measures = [
        {"epc": 2, "reduction": 1.0, "task": None, "action": "More time", "owner": "Planning", "cost": 1500.0},
        {"epc": 15, "reduction": 0.5, "task": ids["2"], "action": "", "owner": "", "cost": None},
    ]
    assert api.post("plans/", {"name": "Time", "measures": measures})["measures"] == measures
    results = api.results()
    [plan] = results["plans"]
    assert results["tasks"] == before and (plan["cost"], plan["uncosted"]) == (1500, 1)
    assert plan["study"]["after"] == pytest.approx(0.04 + 0.003 + 0.1125)
    api.delete(f"tasks/{ids['2']}/?confirm=true")
    [plan] = api.results()["plans"]
    assert plan["study"]["after"] == pytest.approx(0.043) and [each["tasks"] for each in plan["measures"]] == [2, 0]
    assert api.patch("plans/1/", {"measures": measures[::-1], "version": 1})["version"] == 2
    api.patch("plans/1/", {"name": "Late", "version": 1}, 409)
    assert api.get("activity/")["results"][0]["after"]["measure 2"]["owner"] == "Planning"
    api.delete("plans/1/")
    assert api.results()["plans"] == [] and api.post("plans/1/restore/")["name"] == "Time"


def test_a_bad_plan_is_refused(api, ids, analyst):
    theirs = Api(analyst, lifecycle.create(analyst, name="Theirs"))
    theirs.upload("task\n1")
    good = {"epc": 2, "reduction": 0.5}
    for measures, cause in (
        ([], "from 1 to 100"),
        ([good] * 101, "100"),
        ([good | {"epc": 77}], "no EPC 77"),
        ([good | {"task": theirs.task_ids()["1"]}], "no task with the id"),
        ([good | {"reduction": 50}], "less than or equal to 1"),
        ([good | {"cost": -1}], "greater than or equal to 0"),
    ):
        assert cause in json.dumps(api.post("plans/", {"name": "A", "measures": measures}, 400)["measures"])
    assert api.get("plans/")["count"] == 0
    api.post("plans/", {"name": "A", "measures": [good]})
    assert "needs an epc" in api.patch("plans/1/", {"measures": [{"epc": 2}]}, 400)["measures"][0]


def test_a_viewer_of_a_heart_project_goes_from_the_dashboard_to_a_what_if(api, ids, project):
    api.results()
    viewer, at = signed_in(new_member(project, "viewer")), f"/projects/{project.pk}/"
    dashboard = viewer.get(f"{at}results/").text
    assert REMEDIES[15] in dashboard and f"{at}fix-first/" in dashboard and f"{at}what-if/" in dashboard
    assert "Scenarios" not in dashboard and REMEDIES[2] in viewer.get(f"{at}fix-first/").text
    page = viewer.get(
        f"{at}what-if/", {"lower-2": "50%", "lower-15": "", f"lower-15-{ids['2']}": "100", "lower-9": "5"}
    )
    assert page.context["outcome"].study.after == pytest.approx(0.06 + 0.0105 + 0.09)
    assert (
        "Only in <bdi>2 Drain" in page.text and "also lowered 1 APOA" in page.text and "Save as a plan" not in page.text
    )
    refused = viewer.get(f"{at}what-if/", {"lower-2": "150"}).text
    assert "Too little time: Give a percentage" in refused and 'value="150"' in refused and "Sum of HEPs" not in refused


def test_saving_a_what_if_as_a_plan_and_editing_it(api, ids, pages, project):
    def filled(page):
        rows = page.context["rows"]
        fields = (field for form in (page.context["form"], rows.management_form, *rows) for field in form)
        return {field.html_name: field.value() for field in fields if field.value() is not None}

    at = f"/projects/{project.pk}/plans/"
    address = f"{at}new/?lower-2=7&lower-15-{ids['1']}=100&lower-9="
    data = filled(pages.get(address)) | {"name": "Time", "form-0-owner": "Planning"}
    refused = pages.post(address, data | {"form-0-cost": "much"})
    assert "is not a number" in refused.text and "Planning" in refused.text and api.get("plans/")["count"] == 0
    assert pages.post(address, data).url == at
    first, second = api.get("plans/1/")["measures"]
    assert (first["reduction"], first["action"], first["owner"], second["task"]) == (
        0.07,
        REMEDIES[2],
        "Planning",
        ids["1"],
    )
    change = {"form-0-DELETE": "on", "form-2-epc": 17, "form-2-reduction": "20", "more": ""}
    assert pages.post(f"{at}1/", filled(pages.get(f"{at}1/")) | change).url == f"{at}1/"
    assert [each["epc"] for each in api.get("plans/1/")["measures"]] == [15, 17]
    api.results()
    assert "no assessed task has the condition" in pages.get(at).text


def test_a_costly_what_if_goes_to_a_worker_and_its_page_waits_to_be_asked(api, ids, pages, monkeypatch):
    add(api, both(task(ids["1.1"]), task(ids["1.2"])))
    api.results()
    address, jobs, store = f"/projects/{api.project.pk}/what-if/", [], replies.store
    monkeypatch.setattr(replies, "store", lambda *given: jobs.append(1) or store(*given))
    at_once = what_if(api, "2:0.5")
    assert not jobs and f'hx-get="{address}"' in pages.get(address).text
    monkeypatch.setattr(outcomes, "_LIGHT_SIZE", 2)
    page = pages.get(address).text
    assert not jobs and f'hx-get="{address}"' not in page and "<button>Recalculate" in page
    assert what_if(api, "2:0.5") == at_once and jobs
    assert pages.get(address, headers={"HX-Request": "true"})["HX-Redirect"] == address
