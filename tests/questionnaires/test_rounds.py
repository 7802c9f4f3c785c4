import pytest

from elicitation.projects import mail
from elicitation.projects.models import Mail
from tests.support import Api, new_member, signed_in

E = {"gtt": "E", "epcs": [2, 15]}


def deliver_mail():
    for each in Mail.objects.all():
        mail.deliver(each.pk)


def test_each_expert_is_asked_for_their_branches_and_groups(api):
    api.upload("task,gtt,epc\n1.1,E,2\n,,15\n1.2,E,2\n2,E,none")
    ids = api.task_ids()
    both, bwm, other = (
        api.expert("A", "traditional", "bwm"),
        api.expert("B", "bwm"),
        api.expert("C", "traditional", branches=[ids["2"]]),
    )
    round = api.open("identify")
    assert [len(expert.asked()) for expert in (both, bwm, other)] == [3, 3, 1]
    assert "still open" in api.post("rounds/", {"stage": "rate"}, 400)["detail"]
    api.post(f"rounds/{round}/close/")
    api.open("rate")
    assert both.asked() == [("1.1", "apoa"), ("1.1", "importance"), ("1.2", "apoa")]
    assert (bwm.asked(), other.asked()) == ([("1.1", "importance")], [])


def test_a_round_with_nothing_to_ask_says_why(api):
    assert "needs tasks" in api.post("rounds/", {"stage": "identify"}, 400)["detail"]
    assert "identify" in api.post("rounds/", {"stage": "guess"}, 400)["stage"][0]


def test_an_open_round_follows_the_tree_and_the_panel(api):
    api.upload("task\n1\n2")
    first = api.expert("A")
    round = api.open("identify")
    second = api.expert("B")
    for code in "12":
        first.answer(code, E)
    first.submit()
    api.post("tasks/", {"title": "New"})
    api.delete(f"tasks/{api.task_ids()['1']}/?confirm=true")
    assert first.asked() == second.asked() == [("2", "identify"), ("3", "identify")]
    assert api.get(f"rounds/{round}/")["progress"][0] | {"expert": 0} == {
        "expert": 0,
        "asked": 2,
        "answered": 1,
        "copied": 0,
        "submitted_at": None,
    }


def test_changed_conditions_make_a_new_question_and_keep_the_old_answer(api):
    api.upload("task,gtt,epc\n1,E,2")
    expert = api.expert("A", "traditional")
    api.open("rate")
    expert.answer("1", {"apoa-2": "0.3"})
    old = expert.question("1")
    api.upload("task,gtt,epc\n1,E,2\n,,15")
    assert "changed or withdrawn" in expert.autosave(old, {"apoa-2": "0.9", "version": 1}).json()["stopped"]
    expert.client.post(f"{expert.home}{expert.question('1').pk}/", {"start": "earlier"})
    assert [each["value"] for each in api.get("answers/")["results"]] == [{"apoa": {"2": 0.3}}] * 2


@pytest.mark.parametrize(("counts", "gtt"), [(True, "E"), (False, None)])
def test_closing_early_can_count_what_was_not_submitted(api, counts, gtt):
    api.upload("task\n1")
    expert = api.expert("A")
    round = api.open("identify")
    expert.answer("1", E)
    api.post(f"rounds/{round}/close/", {"count_unsubmitted": counts})
    assert api.by_code()["1"]["gtt"] == gtt and expert.question("1").value["gtt"] == "E"


def test_rounds_can_open_by_themselves(api):
    api.upload("task\n1")
    expert = api.expert("A", "bwm")
    api.open("identify", then_open_next=True)
    for fields in (E, {"importance-2": 2, "importance-15": 5}, {"best_to_others-2": 3}):
        expert.answer("1", fields)
        expert.submit()
    assert api.by_code()["1"]["heart_bwm"]["weights"] == pytest.approx({"2": 0.25, "15": 0.75})
    assert all(round["closed_at"] for round in api.get("rounds/")["results"])


def test_asking_again_only_for_what_is_missing(api):
    api.upload("task,expert,gtt,epc,apoa\n1,A,E,2,0.1\n2,A,E,2,\n1,B,E,2,\n2,B,E,2,0.2")
    api.open("rate", scope="missing")
    assert [(each["task"], each["kind"]) for each in api.get("answers/")["results"] if each["round"]] == [
        (api.task_ids()[code], "apoa") for code in "21"
    ]


class TestRepeatRounds:
    @pytest.fixture
    def experts(self, api):
        api.upload("task\n1\n2")
        experts = [api.expert(f"Name {letter}") for letter in "ABC"]
        api.open("identify")
        for expert, gtt in zip(experts, "DEF", strict=True):
            expert.answer("1", E | {"gtt": gtt, "comment": f"Because of {gtt}"})
            expert.answer("2", E)
            expert.submit()
        return experts

    def test_only_the_disputed_are_asked_and_the_group_is_shown_without_names(self, api, experts):
        api.results()
        api.open("identify", scope="disputed", share_earlier_answers=True)
        assert experts[0].asked() == [("1", "identify")]
        page = experts[0].page("1")
        assert page.context["earlier"]["own"][0].startswith("Type: Fairly simple") and " checked" not in page.text
        assert [count for _, count in page.context["earlier"]["tallies"][0].counts] == [1, 1, 1]
        assert "Because of F" in page.text and "Name C" not in page.text

    def test_the_group_is_not_shown_unless_asked_for(self, api, experts):
        api.open("identify")
        assert "Because of F" not in experts[0].page("1").text

    @pytest.mark.painted
    def test_earlier_rounds_are_kept_and_agreement_is_given_by_round(self, api, experts, pages, project):
        api.open("identify", tasks=[api.task_ids()["1"]])
        for expert in experts:
            expert.answer("1", E)
            expert.submit()
        points = [point["mean"] for point in api.results()["agreement_by_round"] if point["measure"] == "type"]
        assert points == pytest.approx([(1 / 3 + 1) / 2, 1]) and api.get("answers/")["count"] == 9
        assert (
            "<svg" in pages.get(f"/projects/{project.pk}/runs/{api.results()['run']['id']}/figures/agreement.svg").text
        )

    def test_names_can_be_hidden_from_viewers_for_good(self, api, experts, project):
        api.patch("", {"anonymous": True})
        viewer = new_member(project, "viewer")
        task, round, run = api.by_code()["1"]["id"], api.get("rounds/")["results"][0]["id"], api.results()["run"]["id"]
        shown = [
            signed_in(viewer).get(f"/projects/{project.pk}/{path}").text
            for path in ("experts/", f"rounds/{round}/", "results/panel/", f"results/tasks/{task}/")
        ]
        replies = [str(Api(viewer, project).get(path)) for path in ("experts/", "results/", "answers/", f"runs/{run}/")]
        assert all("Expert 1" in page for page in shown) and not any("Name " in text for text in shown + replies)
        assert "cannot be withdrawn" in api.patch("", {"anonymous": False}, 400)["anonymous"][0]


class TestMail:
    @pytest.fixture(autouse=True)
    def study(self, api, settings):
        settings.MAIL_ENABLED = True
        api.upload("task\n1")
        api.patch("", {"name": "Line\nBcc: other@example.org"})
        self.experts = [
            api.expert("A & B", email="a@example.org"),
            api.expert("C", email="c@example.org"),
            api.expert("D"),
        ]

    def test_invitations_then_reminders_to_those_outstanding(self, api, mailoutbox):
        round = api.open("identify")
        self.experts[1].answer("1", E)
        self.experts[1].submit()
        assert api.post(f"rounds/{round}/remind/") == {
            "mailed": [self.experts[0].id],
            "unreachable": [self.experts[2].id],
        }
        deliver_mail(), deliver_mail()
        assert [(each.to[0][0], each.subject.split()[0]) for each in mailoutbox] == [
            ("a", "Your"),
            ("c", "Your"),
            ("a", "Reminder:"),
        ]
        assert self.experts[0].home in mailoutbox[0].body and "Dear A & B" in mailoutbox[0].body
        assert mailoutbox[0].message()["Bcc"] is None

    def test_a_failure_is_shown_with_its_cause(self, api, pages, project, monkeypatch):
        def refuse(message):
            raise ConnectionRefusedError("Connection refused")

        monkeypatch.setattr(mail.EmailMessage, "send", refuse)
        round = api.open("identify")
        deliver_mail()
        page = pages.get(f"/projects/{project.pk}/rounds/{round}/").text
        assert "Mail failed" in page and "Connection refused" in page

    def test_without_a_mail_server_nothing_pretends_to_be_sent(self, api, settings):
        settings.MAIL_ENABLED = False
        assert "Copy each link" in api.post(f"rounds/{api.open('identify')}/remind/", status=400)["detail"]
        assert not Mail.objects.exists()
