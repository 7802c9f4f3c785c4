"""Rewording what was answered: the reply warns, and the figures are flagged."""

import pytest

from elicitation.projects import registry
from elicitation.projects.models import Activity, Project
from tests.factors import studies as factors
from tests.operators import studies as operators
from tests.support import Api, flagged

SHEET = "task,title,expert,gtt,epc,apoa\n1.1,Close the inlet,A,E,2,0.4\n1.2,Drain,A,E,2,0.1"


def stale(api):
    return [code for code, task in api.by_code().items() if flagged(task, "stale")]


@pytest.fixture
def ids(api):
    api.upload(SHEET)
    return api.task_ids()


def test_a_task_is_flagged_until_its_words_are_back(api, analyst, ids):
    at, heps = f"tasks/{ids['1.1']}/", api.heps()
    assert "warnings" not in api.patch(at, {"title": "close the  INLET"}) and stale(api) == []
    reply = api.patch(at, {"title": "Open the outlet"})
    assert reply["title"] == "Open the outlet" and "old wording" in reply["warnings"][0]
    assert stale(api) == ["1.1"] and api.heps() == heps
    assert stale(Api(analyst, Project.objects.get(pk=api.post("duplicate/")["id"]))) == ["1.1"]
    api.patch(at, reply | {"title": "Close the inlet"})
    assert stale(api) == []


def test_an_inherited_scenario_counts_and_a_first_title_does_not(api, ids):
    at = f"tasks/{ids['1']}/"
    assert "warnings" not in api.patch(at, {"title": "Isolate"})
    assert api.patch(at, {"setting": "At night"})["warnings"] and stale(api) == ["1.1", "1.2"]


def test_an_edit_that_an_earlier_version_logged_flags_nothing(api, ids):
    api.patch(f"tasks/{ids['1.1']}/", {"title": "Open the outlet"})
    assert Activity.objects.filter(action="reworded the task").update(action="edited the task") == 1
    assert stale(api) == []


def test_nobody_is_asked_again_unbidden_and_a_new_answer_clears_it(api):
    task = api.post("tasks/", {"title": "Drain"})["id"]
    assert "warnings" not in api.patch(f"tasks/{task}/", {"title": "Drain the line"})
    expert, _ = api.expert("A", "traditional"), api.expert("B", "traditional")
    round_id = api.open("identify")
    expert.answer("1", {"gtt": "E", "epcs": "none"})
    expert.submit()
    api.patch(f"tasks/{task}/", {"title": "Fill the line"})
    assert stale(api) == ["1"] and expert.question("1").questionnaire.submitted_at
    api.post(f"rounds/{round_id}/close/")
    api.open("identify", experts=[expert.id])
    expert.answer("1", {"gtt": "E", "epcs": "none"})
    expert.submit()
    assert stale(api) == []


@pytest.mark.parametrize("query", ["confirm=true", "dry_run=true"])
def test_uploads_warn(api, ids, query):
    for reply in (
        api.post(f"outline/?{query}", {"text": "1 Isolate\n1.1 Open the outlet"}),
        api.upload("task,title,gtt\n1.2,Fill,E", f"worksheet/?{query}"),
    ):
        assert "old wording" in reply["warnings"][-1] and reply["warnings"][-1] in reply["notes"]


def test_answers_uploaded_under_the_new_words_stand_for_them(api, ids):
    api.upload(SHEET.replace("Drain", "Empty"), "worksheet/?confirm=true")
    assert stale(api) == [] and api.upload(SHEET.replace("Drain", "Empty"))["changes"] == []


def test_a_catalogue_entry_warns_only_if_used_and_reworded(api, ids):
    assert "warnings" not in api.put("catalogue/conditions/2/", {"multiplier": 10, "reason": "Trials"})
    wording = {"multiplier": 10, "name": "Noise", "reason": "Ours"}
    assert "warnings" not in api.put("catalogue/conditions/3/", wording)
    assert api.put("catalogue/conditions/2/", wording)["warnings"]
    assert api.put("catalogue/types/E/", {"nominal": 0.02, "name": "Other", "reason": "Ours"})["warnings"]


def test_a_catalogue_entry_flags_the_answers_that_use_it_until_its_words_are_back(api, analyst):
    sheet = "task,expert,gtt,epc,apoa\n1,A,E,2,0.4\n2,A,D,3,0.1"
    api.upload(sheet)
    api.put("catalogue/conditions/2/", {"multiplier": 11, "name": "Noise", "reason": "Ours"})
    assert stale(api) == ["1"] and api.heps()["1"] == pytest.approx(0.02 * (10 * 0.4 + 1))
    assert "EPC 2 was reworded after 1 expert" in flagged(api.by_code()["1"], "stale")
    assert stale(Api(analyst, Project.objects.get(pk=api.post("duplicate/")["id"]))) == ["1"]
    api.delete("catalogue/conditions/2/")
    assert stale(api) == []
    api.put("catalogue/types/D/", {"nominal": 0.09, "example": "Reading a gauge", "reason": "Ours"})
    assert stale(api) == ["2"]
    api.upload(sheet, "worksheet/?confirm=true")
    assert stale(api) == []
    api.delete("catalogue/types/D/")
    assert stale(api) == ["2"]


def test_a_first_name_for_a_worksheets_own_condition_rewords_nothing(api):
    api.upload("task,expert,gtt,epc,multiplier,apoa\n1,A,E,39,2,0.4")
    assert "warnings" not in api.put("catalogue/conditions/39/", {"multiplier": 2, "name": "Dust", "reason": "Ours"})
    assert stale(api) == []


def test_a_round_on_what_is_missing_asks_those_who_chose_a_reworded_condition(api):
    api.post("outline/", {"text": "1 Drain"})
    first, second = api.expert("A", "traditional"), api.expert("B", "traditional")
    api.open("identify")
    for expert, epcs in ((first, "2"), (second, "none")):
        expert.answer("1", {"gtt": "E", "epcs": epcs})
        expert.submit()
    api.put("catalogue/conditions/2/", {"multiplier": 11, "name": "Noise", "reason": "Ours"})
    assert stale(api) == ["1"]
    api.open("identify", scope="missing")
    assert (first.asked(), second.asked()) == ([("1", "identify")], [])
    first.answer("1", {"gtt": "E", "epcs": "none"})
    first.submit()
    assert stale(api) == []


@pytest.mark.parametrize(
    ("method", "path"),
    [
        ("factors", "factors/1/"),
        ("cream", "cream/positions/1/"),
        ("operators", "operators/1/"),
        ("operators", "operators/indices/10/"),
    ],
)
def test_every_method_warns(api, method, path):
    api.patch("", {"methods": list(registry.METHODS)})
    if method == "factors":
        api.upload("factor,A,B\nFatigue,5,4\nNoise,2,3", "factors/marks/")
    elif method == "cream":
        api.post("cream/positions/", {"name": "Driver"})
        expert = api.expert("A")
        api.open("conditions")
        expert.answer(None, {"abstained": "yes"})
    else:
        operators.cut_down(api)
        operators.upload_grades(api, "P,A,1,2,1,2")
    assert api.patch(f"{path}?confirm=true", {"name": "Something else"})["warnings"]


def test_an_index_flags_its_comparisons_and_grades(api):
    api.patch("", {"methods": ["operators"]})
    operators.cut_down(api)
    expert = api.expert("W")
    operators.weigh(api, expert)
    operators.upload_grades(api, "P,A,1,2,1,2\nQ,A,,2,1,2")

    def flags():
        return [flagged(each, "stale") for each in operators.evaluation(api)["operators"]]

    assert flags() == ["", ""]
    api.patch(f"operators/indices/{operators.EXPERIENCE}/?confirm=true", {"description": "Years anywhere"})
    assert [("comparisons" in each, "grades" in each) for each in flags()] == [(True, True), (True, False)]
    operators.weigh(api, expert)
    operators.upload_grades(api, "P,A,1,2,1,2")
    assert flags() == ["", ""]


def test_a_round_on_what_is_missing_takes_in_a_reworded_task(api):
    api.post("outline/", {"text": "1 Drain\n2 Purge"})
    expert = api.expert("A", "traditional")
    api.open("identify")
    for code in "12":
        expert.answer(code, {"gtt": "E", "epcs": "none"})
    expert.submit()
    api.post("rounds/", {"stage": "identify", "scope": "missing"}, 400)
    api.patch(f"tasks/{api.task_ids()['2']}/", {"title": "Fill"})
    api.open("identify", scope="missing")
    assert expert.asked() == [("2", "identify")]
    expert.answer("2", {"gtt": "D", "epcs": "none"})
    expert.submit()
    assert stale(api) == [] and api.heps() == {"1": 0.02, "2": 0.09}
    api.post("rounds/", {"stage": "identify", "scope": "missing"}, 400)


@pytest.mark.parametrize(
    ("method", "stage", "path", "subject"),
    [
        ("factors", "mark", "factors/2/", "2"),
        ("cream", "conditions", "cream/positions/2/", "2"),
        ("operators", "weigh-ahp", f"operators/indices/{operators.EXPERIENCE}/", str(operators.PERSONAL)),
    ],
)
def test_so_it_does_in_every_method(api, method, stage, path, subject):
    api.patch("", {"methods": [method]})
    expert = api.expert("A")
    if method == "factors":
        api.upload("factor,A\nFatigue,5\nNoise,7", "factors/marks/")
    elif method == "cream":
        for name in ("Driver", "Fitter"):
            api.post("cream/positions/", {"name": name})
        api.open(stage)
        operators.answer_all(expert, "", None, None)
    else:
        operators.cut_down(api)
        operators.weigh(api, expert)
    api.post("rounds/", {"stage": stage, "scope": "missing"}, 400)
    api.patch(f"{path}?confirm=true", {"name": "Something else"})
    api.open(stage, scope="missing")
    assert [each.subject for each in factors.asked(expert)] == [subject]


def test_taking_the_words_back_leaves_no_round_that_waits_for_nobody(api):
    at = f"tasks/{api.post('tasks/', {'title': 'Drain'})['id']}/"
    first, second = api.expert("A", "traditional"), api.expert("B", "traditional")
    api.open("identify")
    for expert in (first, second):
        expert.answer("1", {"gtt": "E", "epcs": "none"})
        expert.submit()
    api.patch(at, {"title": "Fill"})
    round_id = api.open("identify", scope="missing")
    first.answer("1", {"gtt": "D", "epcs": "none"})
    first.submit()
    api.patch(at, {"title": "Drain"})
    assert api.get(f"rounds/{round_id}/")["closed_at"] and stale(api) == ["1"]
    api.open("identify", scope="missing")
    assert (first.asked(), second.asked()) == ([("1", "identify")], [])
