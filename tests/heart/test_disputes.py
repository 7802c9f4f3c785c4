"""Disagreement is judged by what it does to the HEP. The panels are simulated, and the figures worked by hand."""

import json

import pytest

from elicitation.methods.heart import checklist
from elicitation.projects.models import Project
from tests.support import Api, flagged, new_member, words_in, words_on

HEADER = "task,expert,gtt,epc,apoa,best_to_other,other_to_worst\n"
# At half effect EPCs 1, 2 and 3 multiply by 9, 6 and 5.5.
NO_SHARED_CONDITION = HEADER + "1,A,F,1,0.5\n1,B,F,2,0.5\n1,C,F,3,0.5"
# 0.003 × 1.8 × 1.2 = 0.00648, against 0.003 × 17 × 10 = 0.51. The means give 0.003 × 9.4 × 5.6 = 0.158.
FAR_APART = HEADER + "1,A,F,1,0.05\n,,,2,0.02\n1,B,F,1,1\n,,,2,0.9"


def decide(api, about, action, status=200, query="", **more):
    body = {"about": about, "action": action, "reason": "Seen on site", **more}
    return api.post(f"tasks/{api.task_ids()['1']}/disputes/{query}", body, status)


def unticked(api):
    return [step.name for step in checklist.steps(api.project) if not step.done]


def test_three_experts_who_share_no_condition(api, pages):
    api.upload(NO_SHARED_CONDITION)
    task = api.by_code()["1"]
    assert task["heart"]["hep"] == 0.003 and task["agreement"]["disputed_conditions"] == [1, 2, 3]
    assert "3 of 3 experts saw EPCs 1, 2, 3" in flagged(task, "agreement") and "5.5 to 9.0" in flagged(
        task, "agreement"
    )
    assert "no answer is flagged" not in words_on(pages.get(f"/projects/{api.project.pk}/results/"))
    round = api.open("identify", scope="disputed")
    assert api.get(f"answers/?round={round}")["count"] == 3


@pytest.mark.parametrize(
    ("ballots", "is_disputed"),
    [
        (["F,15", "F,15", "F,15 11"], True),  # a third, at exactly 3 times
        (["F,15", "F,15", "F,15 12"], False),  # 2.5 times
        (["F,15", "F,15", "F,15", "F,15 1"], False),  # a quarter
        (["F,15", "F,15", "E,15"], True),  # by the type alone
        (["E,15 1", "E,15 1", "F,15"], False),  # the minority sees less danger
        (["F,15", "F,15", "F,15 38"], False),
        (["F,15", "F,16", "F,17"], True),  # most of them, at twice the bare nominal value
        (["F,15 36", "F,15 37", "F,15 38"], False),
        (["G,15"] * 5 + ["A,15"] * 2, True),  # two, at 1,375 times
        (["G,15"] * 5 + ["A,15"], False),
    ],
)
def test_how_many_must_see_how_much(api, ballots, is_disputed):
    rows = [
        f"1,Expert {who},{gtt},{epc},0.5"
        for who, (gtt, epcs) in enumerate(each.split(",") for each in ballots)
        for epc in epcs.split()
    ]
    api.upload(HEADER + "\n".join(rows))
    task = api.by_code()["1"]
    assert bool(task["flags"]) == bool(task["disputes"]) == is_disputed
    api.post("rounds/", {"stage": "identify", "scope": "disputed"}, 201 if is_disputed else 400)


def test_numbers_in_one_order_but_far_apart(api):
    api.upload(FAR_APART)
    task = api.by_code()["1"]
    assert task["agreement"]["apoas"]["w"] == 1
    assert "0.0065 to 0.51, a factor of 79" in flagged(task, "agreement")
    api.open("rate", scope="disputed")


def test_the_span_is_taken_before_the_cap_and_through_gaps(api):
    api.upload(HEADER + "1,A,A,1,0.02\n,,,2,0\n1,B,A,1,1\n,,,2,")
    assert "0.73 to 9.4 (uncapped)" in flagged(api.by_code()["1"], "agreement")  # 0.55 × 1.32, and 0.55 × 17


def test_weights_far_apart(api, analyst):
    api.put("catalogue/conditions/1/", {"multiplier": 1000, "reason": "Simulated"})
    rows = "1,A,H,1,,1,9\n,,,37,,9,1\n,,,38,,9,1\n1,B,H,1,,9,1\n,,,37,,1,9\n,,,38,,1,9"
    api.upload(HEADER + rows)
    assert "By HEART-BWM" in flagged(api.by_code()["1"], "agreement")  # weights of 9/11 and 1/19 on EPC 1
    decide(api, "heart_bwm", "adopt")
    task = api.by_code()["1"]
    assert task["heart_bwm"]["weights"]["1"] == pytest.approx(9 / 11) and not task["disputes"]


def test_adopting_the_highest_view(api):
    api.upload(NO_SHARED_CONDITION)
    [move] = decide(api, "views", "adopt", query="?dry_run=true")["moves"]
    assert (move["before"], move["after"]) == pytest.approx((0.003, 0.027))
    assert api.by_code()["1"]["epcs"] == []
    assert decide(api, "views", "adopt")["disputes"] == []
    task = api.by_code()["1"]
    assert task["heart"]["hep"] == pytest.approx(0.027) and not flagged(task, "agreement")
    assert "the more cautious view" in flagged(task, "override") and "Only 1 of 3" in flagged(task, "missing")
    assert task["reason"] == "Seen on site" and unticked(api) == ["Results"]


def test_adopting_chosen_conditions_or_the_highest_numbers(api):
    api.upload(NO_SHARED_CONDITION)
    assert "epcs" in decide(api, "views", "adopt", 400, epcs=[15])
    decide(api, "views", "adopt", epcs=[2, 3])
    assert api.by_code()["1"]["heart"]["hep"] == pytest.approx(0.003 * 6 * 5.5)
    decide(api, "views", "adopt", 409)
    api.delete(f"tasks/{api.task_ids()['1']}/judgement/")
    api.upload(FAR_APART + "\n1,C,F,1,0.05\n,,,2,0.02")
    decide(api, "heart", "adopt")
    task = api.by_code()["1"]
    assert task["heart"]["hep"] == pytest.approx(0.51) and not task["disputes"]


def test_a_dismissal_stays_in_view_and_lapses_when_the_disagreement_grows(api):
    api.upload(HEADER + "1,A,F,15,0.5\n1,B,F,15,0.5\n1,C,F,15,0.5\n,,,3,0.5")
    assert "reason" in api.post(f"tasks/{api.task_ids()['1']}/disputes/", {"about": "views", "action": "dismiss"}, 400)
    decide(api, "views", "dismiss")
    task = api.by_code()["1"]
    assert "EPC 3" in flagged(task, "dismissed") and "Seen on site" in words_in(api.get("exports/report.docx"))
    assert not flagged(task, "agreement") and unticked(api) == ["Results"]
    api.post("rounds/", {"stage": "identify", "scope": "disputed"}, 400)
    copy = Api(new_member(api.project, "analyst", "copier"), api.project)
    copy.project = Project.objects.get(
        pk=copy.upload(json.dumps(api.get("exports/archive.json")), "/projects/import/")["id"]
    )
    assert flagged(copy.by_code()["1"], "dismissed")
    api.upload(HEADER + "1,C,F,15,0.5\n,,,1,0.5")
    assert "EPC 1" in flagged(api.by_code()["1"], "agreement")
    decide(api, "views", "dismiss")
    decide(api, "views", "reopen")
    assert "Review types and conditions" in unticked(api)


def test_a_review_is_not_ticked_by_moving_on(api):
    api.upload(HEADER + "1,A,E,2,0.1\n,,,15,0.5\n1,B,E,2,0.3")
    api.open("rate")
    assert "Review types and conditions" in unticked(api)


def test_an_analyst_alone_is_told_what_is_undecided(api):
    api.upload(HEADER + "1,,E,34,1")
    assert unticked(api) == ["Review the judgements", "Results"]


def test_on_the_page(api, pages):
    api.upload(NO_SHARED_CONDITION)
    url = f"/projects/{api.project.pk}/judgements/{api.task_ids()['1']}/disputes/"
    assert url in pages.get(f"/projects/{api.project.pk}/judgements/").text
    assert "Type F; EPC 2" in (words := words_on(pages.get(url))) and "1 vote, ×9" in words
    sent = {"about": "views", "epcs": [1], "reason": "<b>Seen</b>", "adopt": ""}
    shown = pages.post(url, sent)
    assert "0.0030 0.027 9.0 times higher" in words_on(shown) and api.by_code()["1"]["epcs"] == []
    assert pages.post(url, sent | {"seen": shown.context["cards"][0].preview.mark}).status_code == 302
    assert api.by_code()["1"]["epcs"] == [1]
    assert "no longer disagree" in words_on(pages.post(url, sent))


def test_most_of_the_panel_gave_no_answer(api):
    api.upload("task\n1")
    experts = [api.expert(name) for name in "ABC"]
    round = api.open("identify")
    for expert, fields in zip(experts, [{"gtt": "E", "epcs": "none"}, {"abstained": "yes"}], strict=False):
        expert.answer("1", fields)
        expert.submit()
    assert api.by_code()["1"]["flags"] == []
    api.post(f"rounds/{round}/close/")
    assert "Only 1 of 3 experts" in flagged(api.by_code()["1"], "missing")


def test_a_task_that_one_expert_of_many_judged(api):
    api.upload(HEADER + "1,A,E,2,0.1\n1,B,E,2,0.1\n1,C,E,2,0.1\n2,A,E,2,0.1")
    whole, lone = api.results()["tasks"]
    assert whole["flags"] == [] and "One expert alone" in flagged(lone, "missing")


def test_abstaining_in_a_repeat_does_not_erase_a_view(api):
    api.upload("task\n1")
    experts = [api.expert(name) for name in "ABC"]
    for last in ({"gtt": "C", "epcs": "none"}, {"abstained": "yes"}):
        api.open("identify")
        for expert, fields in zip(experts, [*[{"gtt": "F", "epcs": "none"}] * 2, last], strict=True):
            expert.answer("1", fields)
            expert.submit()
    task = api.by_code()["1"]
    assert task["disputes"] == [] and "taken back by abstaining, the panel would disagree" in flagged(task, "missing")


def test_orders_that_differ_between_nearly_equal_numbers_are_no_flag(api):
    api.upload(HEADER + "1,A,F,2,0.3\n,,,3,0.35\n1,B,F,2,0.35\n,,,3,0.3")
    task = api.by_code()["1"]
    assert task["agreement"]["apoas"]["w"] == 0 and task["flags"] == []


def test_a_split_vote_settled_downwards_stays_in_view(api):
    api.upload(HEADER + "1,A,F,2,0.3\n,,,14,0.3\n1,B,F,2,0.3")
    api.put(f"tasks/{api.task_ids()['1']}/judgement/", {"epcs": [2], "reason": "It is confirmed on screen"})
    assert "left out EPC 14, which half" in flagged(api.by_code()["1"], "dismissed")


class TestComparisonsOnOtherAnchors:
    @pytest.fixture
    def expert(self, api):
        api.upload("task,gtt,epc\n1,F,1\n,,33")
        expert = api.expert("A", "bwm")
        self.hold(api, expert, "rate", {"importance-1": 1, "importance-33": 5})
        self.hold(api, expert, "compare", {"best_to_others-1": 7})
        task = api.by_code()["1"]
        assert task["heart_bwm"]["hep"] == pytest.approx(0.003 * 3 * 1.13125) and task["flags"] == []
        return expert

    @staticmethod
    def hold(api, expert, stage, fields, **options):
        api.open(stage, **options)
        expert.answer("1", fields)
        expert.submit()

    @pytest.mark.parametrize("how", ["repeat", "override", "best only"])
    def test_are_flagged_and_asked_again(self, api, expert, how):
        if how == "repeat":
            self.hold(api, expert, "rate", {"importance-1": 5, "importance-33": 1})
        else:
            entry = {"gtt": "F", "epcs": [1, 33], "best": 1, "reason": "Site"}
            api.put(f"tasks/{api.task_ids()['1']}/judgement/", entry | ({"worst": 33} if how == "override" else {}))
        task = api.by_code()["1"]
        assert task["heart_bwm"]["hep"] == pytest.approx(0.0102, abs=5e-5)
        assert "EPC 1 is the best" in flagged(task, "stale") and "Compare" in unticked(api)
        self.hold(api, expert, "compare", {"best_to_others-33": 7}, scope="missing")
        task = api.by_code()["1"]
        assert task["heart_bwm"]["hep"] == pytest.approx(0.003 * 15 * 1.01875) and not flagged(task, "stale")

    def test_but_not_where_each_picks_their_own(self, api, expert):
        api.patch("heart/options/", {"own_anchors": True})
        api.upload("task,expert,epc,importance,chosen\n1,B,1,5,no\n,,33,1,no\n1,C,1,5,no\n,,33,1,no")
        task = api.by_code()["1"]
        assert task["best"] == 1 and not flagged(task, "stale")
