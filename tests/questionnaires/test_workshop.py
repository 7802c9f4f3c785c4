"""A workshop, with simulated answers. Type E is 0.02 and F 0.003; EPC 2 is ×11, and EPCs 15 and 17 are ×3."""

import json
import re

import pytest

from elicitation.projects.models import Project
from elicitation.questionnaires.models import Answer
from elicitation.runs import calculating
from tests.support import Api, flagged, words_in, words_on

E = {"gtt": "E", "epcs": [2, 15]}
AS_JSON = {"Accept": "application/json"}


class Room:
    """The analyst at the projected page, and three experts."""

    def __init__(self, api, pages):
        self.api, self.pages, self.url = api, pages, f"/projects/{api.project.pk}/workshop/"
        api.upload("task,title\n1,Close the inlet\n2,Fit the blind")
        self.ids = api.task_ids()
        self.panel = [api.expert("Tradwell", "traditional"), api.expert("Bothman", "traditional", "bwm")]
        self.panel.append(api.expert("Weighton", "bwm"))
        self.act("start")

    @property
    def vote(self):
        return self.api.get("workshop/")["vote"]

    def act(self, action, **fields):
        vote = {"vote": self.vote["id"]} if self.vote else {}
        return self.pages.post(f"{self.url}change/", {"action": action, **vote, **fields}, follow=True)

    def put(self, code, stage=""):
        return self.act("put", task=self.ids[code], stage=stage)

    def screen(self):
        calculating.calculate_if_due(self.api.project.pk)
        return words_on(self.pages.get(self.url))

    def identify(self, code, *answers):
        self.put(code, "identify")
        for expert, answer in zip(self.panel, answers, strict=False):
            hand_in(expert, code, answer)
        self.act("reveal")

    def decide(self, **fields):
        form = self.pages.get(self.url).context["form"]
        shown = {name: field.initial for name, field in form.fields.items() if field.initial is not None}
        return self.pages.post(self.url, {**shown, "vote": self.vote["id"], **fields}, follow=True)

    def weigh(self, code):
        traditional, both, weigher = self.panel
        self.put(code, "rate")
        hand_in(traditional, code, {"apoa-2": "0.1", "apoa-15": "0.5"})
        hand_in(both, code, {"apoa-2": "0.3", "apoa-15": "0.3"}, "apoa")
        for expert in (both, weigher):
            hand_in(expert, code, {"importance-2": 5, "importance-15": 2}, "importance")
        self.act("reveal")
        self.put(code, "compare")
        for expert, times in ((both, 3), (weigher, 4)):
            hand_in(expert, code, {"best_to_others-15": times}, "compare")
        self.act("reveal")


def hand_in(expert, code, fields, kind=None):
    return expert.answer(code, {**fields, "done": "yes"}, kind)


def signal(expert):
    return expert.client.get(f"{expert.home}room/", headers=AS_JSON).json()


@pytest.fixture
def room(api, pages):
    return Room(api, pages)


def test_one_task_goes_through_every_stage_and_shows_both_heps(room, api):
    room.identify("1", E, E, E)
    assert "Go on: rate" in room.screen()
    room.weigh("1")
    heart, weight = 0.02 * (10 * 0.2 + 1) * (2 * 0.4 + 1), (3 / 4 + 4 / 5) / 2
    bwm = 0.02 * (10 * weight + 1) * (2 * (1 - weight) + 1)
    assert (api.heps()["1"], api.heps("heart_bwm")["1"]) == pytest.approx((heart, bwm))
    screen = room.screen()
    assert f"HEART {heart:.2g} " in screen and f"HEART-BWM {bwm:.2g} " in screen
    assert "Next task: 2 Fit the blind" in screen


def test_no_figure_is_projected_from_a_run_that_lacks_an_answer(room):
    room.identify("1", E, E, E)
    room.screen()
    room.weigh("1")
    assert "Calculating…" in words_on(room.pages.get(room.url))


def test_the_screen_shows_only_how_many_are_done_until_the_reveal(room):
    room.put("1")
    hand_in(room.panel[0], "1", E | {"comment": "<b>Dark</b> at night"})
    room.panel[1].answer("1", E)  # finished, but not handed in
    hand_in(room.panel[2], "1", {"gtt": "E"})  # handed in, but not finished
    screen = room.screen()
    assert "Done: 1 of 3" in screen and "Too little time" not in screen and "Dark" not in screen
    hand_in(room.panel[1], "1", E)
    room.act("reveal")
    assert "Too little time 2" in room.screen() and "<b>Dark</b> at night" in room.screen()
    source = room.pages.get(room.url).text
    assert not [each for each in ("Tradwell", "Bothman", "Weighton", "/q/", "<b>Dark") if each in source]


def test_a_lone_answer_is_not_passed_off_as_a_spread(room):
    room.identify("1", E)
    assert "Only one expert answered" in room.screen()


def test_a_change_counts_once_it_is_handed_in_and_not_after_the_reveal(room):
    expert = room.panel[0]
    room.put("1")
    hand_in(expert, "1", E)
    expert.answer("1", {"gtt": "F", "epcs": [2]})
    assert room.vote["done"] == 0 and expert.question("1").counted["value"] == E
    hand_in(expert, "1", {"gtt": "F", "epcs": [2]})
    room.act("reveal")
    answer = expert.question("1")
    assert expert.autosave(answer, {"gtt": "F", "epcs": [2], "done": "yes"}).status_code == 200  # a repeat
    refused = expert.autosave(answer, {"version": answer.version, **E, "done": "yes"})
    assert refused.status_code == 410 and "The room has seen" in refused.json()["stopped"]
    room.api.put(f"answers/{answer.pk}/", {"value": E}, 400)
    assert expert.question("1").counted["value"] == {"gtt": "F", "epcs": [2]}


def test_a_change_that_was_not_handed_in_is_not_called_submitted(room, api):
    room.put("1")
    for expert in room.panel:
        hand_in(expert, "1", E)
    room.panel[0].answer("1", {"gtt": "F", "epcs": [2]})
    room.act("reveal")
    assert "never tapped Done" in words_on(room.act("end"))
    assert [bool(each["submitted_at"]) for each in api.get("rounds/")["results"][0]["progress"]] == [False, True, True]


def test_an_overtaken_done_does_not_hand_in_a_later_draft(room):
    room.put("1")
    expert = room.panel[0]
    expert.answer("1", {"gtt": "F", "epcs": [2], "writer": "a", "sequence": 2})
    expert.answer("1", {**E, "writer": "a", "sequence": 1, "done": "yes"})
    assert expert.question("1").counted is None


def test_first_answers_are_kept_and_agreement_is_by_vote(room, api):
    other = {"gtt": "F", "epcs": [2, 15]}
    room.identify("1", E, E, other)
    room.act("repeat")
    for expert in room.panel:
        hand_in(expert, "1", E)
    room.act("reveal")
    assert "Vote 1 Vote 2" in room.screen()
    room.identify("2", E, E, E)
    kept = Answer.objects.filter(expert_id=room.panel[2].id, task__code="1").order_by("pk")
    assert [each.counted["value"]["gtt"] for each in kept] == ["F", "E"]
    assert [(each["number"], len(each["tasks"])) for each in api.get("rounds/")["results"]] == [(1, 2), (2, 1)]
    by_round = [each for each in api.results()["agreement_by_round"] if each["measure"] == "type"]
    assert [(each["mean"], each["tasks"]) for each in by_round] == [(pytest.approx((2 / 3 + 1) / 2), 2), (1, 2)]


def test_a_straggler_cannot_displace_a_later_vote(room):
    room.identify("1", E, E)
    late, first = room.panel[2], room.panel[2].question("1")
    room.act("repeat")
    hand_in(late, "1", E)
    assert late.autosave(first, {"version": 0, "gtt": "F", "epcs": [17], "done": "yes"}).status_code == 410
    assert set(room.api.by_code()["1"]["panel"]["type_votes"].values()) == {"E"}


def test_phones_follow_and_a_latecomer_catches_up(room, api):
    first = room.panel[0]
    before = signal(first)
    assert "Join the workshop" in words_on(first.client.get(first.home))
    room.identify("1", E, E, E)
    room.put("2")
    assert signal(first)["call"] != before["call"]
    assert signal(first)["url"] == f"{first.home}{first.question('2').pk}/"

    late = api.expert("Late")
    now, missed = late.question("2"), late.question("1")
    assert late.client.get(f"{late.home}room/").url == f"{late.home}{now.pk}/"
    back = late.client.post(f"{late.home}{now.pk}/", {"version": 0, "gtt": "E", "go": "next"}, follow=True)
    assert "Tick the conditions that apply" in words_on(back)
    waiting = late.client.post(f"{late.home}{now.pk}/", {"version": 1, **E, "go": "next"}, follow=True)
    assert "1 earlier question still needs your answer" in words_on(waiting)
    assert "missing in 1 earlier vote" in room.screen()
    waiting = late.client.post(f"{late.home}{missed.pk}/", {"version": 0, **E, "go": "next"}, follow=True)
    assert "Your answer is in" in words_on(waiting) and "earlier question" not in words_on(waiting)
    assert "Conditions: Too little time" in words_on(waiting) and "Copied" not in words_on(waiting)
    assert "Answers came late in 1 vote on other tasks" in room.screen()
    room.put("1")
    assert "Done: 4 of 4" in room.screen() and "1 answer came after the reveal of identify" in room.screen()


def test_a_poll_is_answered_in_full_only_after_a_change(room, api):
    expert = room.panel[0]
    url = f"{expert.home}room/?changes={signal(expert)['changes']}"
    assert list(expert.client.get(url, headers=AS_JSON).json()) == ["changes"]
    room.put("1")
    assert expert.client.get(url, headers=AS_JSON).json()["url"] == f"{expert.home}{expert.question('1').pk}/"
    api.delete(f"experts/{expert.id}/link/")
    now = f"{expert.home}room/?changes={signal(room.panel[1])['changes']}"
    assert expert.client.get(now, headers=AS_JSON).json()["ended"]


def test_missing_answers_are_flagged_from_the_reveal_on(room, api):
    room.identify("1", E)
    assert "Only 1 of 3 experts gave the type" in flagged(api.by_code()["1"], "missing")


def test_a_decision_is_flagged_only_where_it_departs_from_the_vote(room, api):
    room.identify("1", E, E, E)
    assert "This field is required" in words_on(room.decide())
    assert "Recorded: Type E, with EPCs 2, 15." in words_on(room.decide(reason="All agree"))
    task = api.by_code()["1"]
    assert not flagged(task, "override") and task["reason"] == "Workshop, identify: All agree"

    room.decide(epcs=[15], another=17, reason="The permit allows a whole shift")
    task = api.by_code()["1"]
    assert (task["gtt"], task["epcs"]) == ("E", [15, 17])
    assert "times higher" in flagged(task, "override") and "All agree" not in task["reason"]
    assert "The permit allows a whole shift" in words_in(api.get("exports/report.docx"))
    room.decide(epcs=[2, 15], reason="Back to the vote")
    assert not flagged(api.by_code()["1"], "override")


@pytest.mark.parametrize("by_rest", [False, True])
def test_late_answers_do_not_overturn_a_decision(room, api, by_rest):
    room.identify("1", E)
    if by_rest:
        api.post(f"workshop/votes/{room.vote['id']}/decision/", {"reason": "Shift change"})
    else:
        room.decide(reason="Shift change")
    for expert in room.panel[1:]:
        hand_in(expert, "1", {"gtt": "F", "epcs": [15]})
    task = api.by_code()["1"]
    assert (task["gtt"], task["epcs"]) == ("E", [2, 15])
    assert "overrode the task type and the conditions" in flagged(task, "override")


def test_a_stale_screen_does_not_replace_a_decision_unseen(room, api):
    room.identify("1", E, E, E)
    seen = room.pages.get(room.url).context["form"]["seen"].value()
    room.decide(gtt="D", reason="It is hurried")
    assert "another decision has come in" in words_on(room.decide(seen=seen, gtt="H", reason="It is supervised"))
    assert api.by_code()["1"]["gtt"] == "D"


def test_a_decision_settles_a_tie_and_a_disagreement_only_if_told_to(room, api):
    calm = {"gtt": "E", "epcs": ["none"]}
    room.identify("1", calm, {"gtt": "F", "epcs": ["none"]})
    room.decide(reason="It is routine")
    assert api.by_code()["1"]["by_analyst"]["gtt"] and not flagged(api.by_code()["1"], "decide")

    room.identify("2", calm, calm, E)
    room.decide(reason="Noted")
    assert "1 of 3 experts saw" in flagged(api.by_code()["2"], "agreement")
    room.decide(reason="There is time", **{"on-views": "dismiss"})
    assert "There is time" in flagged(api.by_code()["2"], "dismissed")
    assert "HEART 0.020" in room.screen()  # with no condition, there is nothing to rate


def test_the_room_can_agree_on_ratings(room, api):
    room.identify("1", E, E, E)
    room.weigh("1")
    room.put("1", "rate")
    assert "from 0 to 1" in words_on(room.decide(reason="Night work", **{"apoa-2": "3"}))
    assert "must differ" in words_on(room.decide(reason="Night work", best=15))
    room.decide(reason="Night work", **{"apoa-2": "0,5"})
    task = api.by_code()["1"]
    assert task["heart"]["hep"] == pytest.approx(0.02 * 6 * 1.8) and "best and worst" not in flagged(task, "override")


def test_an_answer_that_comes_in_while_deciding_is_seen_first(room):
    room.identify("1", E, E)
    seen = room.pages.get(room.url).context["form"]["seen"].value()
    hand_in(room.panel[2], "1", E)
    refused = words_on(room.decide(seen=seen, reason="All agree"))
    assert "Not recorded" in refused and "All agree" in refused and room.vote["decided_at"] is None


def test_a_second_click_does_not_act_on_the_next_vote(room):
    room.identify("1", E, E, E)
    first = room.vote["id"]
    room.act("repeat")
    assert "has moved on" in words_on(room.act("repeat", vote=first))
    assert "nothing to reveal" in words_on(room.act("reveal"))
    assert room.vote["number"] == 2


def test_a_study_starts_in_a_room_and_ends_by_link(room, api):
    room.identify("1", E, E)
    assert "workshop is under way" in api.post("rounds/", {"stage": "rate"}, 400)["detail"]
    assert "still waits for 1 answer" in words_on(room.act("end"))
    assert "Ask for what is missing" in words_on(room.act("end", confirm="yes"))
    [held] = api.get("rounds/")["results"]
    assert held["closed_at"] and [bool(each["submitted_at"]) for each in held["progress"]] == [True, True, False]
    assert signal(room.panel[0])["call"] == "ended"
    api.open("identify", scope="missing")
    assert [[code for code, _ in each.asked()] for each in room.panel] == [["2"], ["2"], ["1", "2"]]


def test_a_workshop_says_what_it_lacks(api):
    assert "needs tasks" in api.post("workshop/", status=400)["detail"]
    api.upload("task\n1.1\n1.2")
    assert "needs experts" in api.post("workshop/", status=400)["detail"]
    api.expert("A")
    round = api.open("identify")
    assert "still open" in api.post("workshop/", status=400)["detail"]
    api.post(f"rounds/{round}/close/")
    api.post("workshop/", {"language": "fa-IR"})
    assert "lowest-level" in api.post("workshop/votes/", {"task": api.task_ids()["1"]}, 400)["task"][0]
    refused = api.post("workshop/votes/", {"task": api.task_ids()["1.1"], "stage": "rate"}, 400)
    assert "nothing to rate yet" in refused["detail"]
    assert api.get("workshop/")["language"] == "fa" and api.get("workshop/")["vote"] is None


def test_a_workshop_under_way_survives_an_archive(room, api, analyst):
    room.identify("1", E, E, E)
    api.post(f"workshop/votes/{room.vote['id']}/decision/", {"reason": "All agree"})
    room.weigh("1")
    made = api.upload(json.dumps(api.get("exports/archive.json")), "/projects/import/")
    copy = Api(analyst, Project.objects.get(pk=made["id"]))
    assert copy.heps() == api.heps() and copy.get("workshop/")["vote"]["stage"] == "compare"
    assert copy.get("workshop/votes/")["results"][0]["reason"] == "All agree"
    copy.post("workshop/votes/", {"task": copy.task_ids()["2"]})
    assert copy.get("workshop/")["vote"]["asked"] == 3


def test_what_phones_share_holds_nothing_of_another_expert(room):
    first, second, third = room.panel
    room.identify("1", {"gtt": "D", "epcs": [31]}, E, E)
    room.put("2")
    first.answer("2", {"gtt": "C", "epcs": [7], "comment": "My own doubt"})  # a save alone changes nothing shared
    own, other = first.page("2").text, second.page("2").text
    traces = ["Tradwell", first.home, "My own doubt", 'value="C" checked', 'value="7" checked', "[&quot;31&quot;]"]
    assert [each for each in traces if each not in own] == []
    assert [each for each in traces if each in other] == []
    assert [each for each in ("Bothman", second.home) if each not in other or each in third.page("2").text] == []
    assert "Bothman" not in first.page("2").text and 'value="C" checked' in first.page("2").text
    recalled = [re.search(r'other tasks.*?value="(\d+)"', page, re.DOTALL)[1] for page in (own, other)]
    assert recalled == ["31", "2"]


def test_what_phones_share_follows_their_language_and_the_analysts_changes(room, api):
    english, spanish, _ = room.panel
    spanish.client.post(f"{spanish.home}language/", {"language": "es"})
    room.put("1")
    assert "Too little time" in english.page("1").text
    assert "Too little time" not in spanish.page("1").text and "Which description" not in spanish.page("1").text
    api.patch(f"tasks/{room.ids['1']}/", {"title": "Shut the inlet"})
    assert "Shut the inlet" in english.page("1").text


def test_a_phone_gets_its_latest_answers_first_and_keeps_them_all(room, api):
    api.upload("task,title\n3,Drain\n4,Vent\n5,Purge\n6,Test")
    room.ids, expert = api.task_ids(), room.panel[0]
    for code in "12345":
        room.identify(code, {"gtt": "E", "epcs": [int(code)]})
    room.put("6")
    address = f"{expert.question('6').pk}/"

    def offered(path):
        return re.findall(r'data-name="Task (\d)"', expert.client.get(expert.home + path).text)

    assert offered(address) == list("543")
    assert offered(f"{address}?offers=all") == offered(f"copies/?page={address}") == list("54321")


def test_the_screen_is_in_the_rooms_language_before_the_first_vote(room):
    screen = room.act("language", language="es").text
    assert 'class="card empty" lang="es"' in screen and "Scan the code" not in screen
    assert '<option value="es" selected>' in screen


def test_the_room_sees_that_the_counts_conflict_with_its_hep_but_not_what_may_be_a_seeds_true_value(room):
    room.api.post("evidence/counts/", {"task": room.ids["1"], "errors": 151, "demands": 207})
    room.identify("1", *[{"gtt": "F", "epcs": "none"}] * 3)
    screen = room.screen()
    assert "Conflicts with the evidence" in screen and screen.count("Its figures are kept from this screen") == 1
    assert "151 errors" not in screen and "207 demands" not in screen
