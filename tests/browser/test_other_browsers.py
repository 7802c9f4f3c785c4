"""The expert's path in WebKit, which every iPhone has, and in Firefox, at 320 px. The answers are simulated."""

import pytest

from elicitation.questionnaires.registry import KINDS, STAGES
from tests import every_stage
from tests.browser import engines
from tests.browser.relay import relayed
from tests.served import wait_for

NEXT = ".dock [value=next]"
CPCS = {
    "organisation": "efficient",
    "working conditions": "incompatible",
    "interface": "tolerable",
    "procedures": "acceptable",
    "simultaneous goals": "more than capacity",
    "available time": "adequate",
    "time of day": "night",
    "training": "limited experience",
    "crew collaboration": "deficient",
}


def keyed(field, values):
    return {f"{field}-{key.replace(' ', '_')}": value for key, value in values.items()}


def compared(best, other, worst):
    taps = {f"best_to_others-{worst}": 6, f"best_to_others-{other}": 2, f"others_to_worst-{other}": 3}
    return taps, {
        "best": int(best),
        "worst": int(worst),
        "best_to_others": {best: 1, other: 2, worst: 6},
        "others_to_worst": {best: 6, other: 3, worst: 1},
    }


def given(kind, question):
    """What the expert does, by field, and the value that must then be stored."""
    items = [str(each) for each in question.get("items", ())]
    match kind:
        case "identify":
            return {"gtt": "E", "epcs": [2, 15, 33]}, {"gtt": "E", "epcs": [2, 15, 33]}
        case "apoa":  # as a Persian and a Spanish keyboard type them
            typed = {"2": "۰٫۴", "15": "0,25", "33": "1"}
            return keyed("apoa", typed), {"apoa": {"2": 0.4, "15": 0.25, "33": 1}}
        case "importance":
            marks = {"2": 5, "15": 3, "33": 1}
            return keyed("importance", marks), {"importance": marks}
        case "compare":
            return compared("2", "15", "33")
        case "propose":
            return {"factors": "Fatigue\nخستگی"}, {"factors": ["Fatigue", "خستگی"]}
        case "shortlist":
            return {"keep": "yes"}, {"keep": True}
        case "mark":
            return {"mark": 7}, {"mark": 7}
        case "conditions":
            return keyed("cpcs", CPCS), {"cpcs": CPCS}
        case "foresee":
            failure = {"description": "Opens the wrong valve", "consequence": "泄漏", "severity": 4}
            return {f"{name}-1": each for name, each in failure.items()}, {"failures": [failure], "nothing": False}
        case "estimate" | "seed":
            return {"low": "10.000", "high": "۲۰", "best": "1/200"}, {"low": 10000, "high": 20, "best": 200}
        case "weigh-ahp":
            a, b, c = items
            pairs = {f"{a}-{b}": "2", f"{a}-{c}": "1/2", f"{b}-{c}": "1/4"}
            return keyed("pairs", pairs), {"pairs": pairs}
        case "weigh-bwm":
            a, b, c = items
            taps, value = compared(b, c, a)
            return {"best": b, "worst": a} | taps, value
        case "grade":
            grades = {item: place % 6 for place, item in enumerate(items)}
            return keyed("grades", grades), {"grades": grades}
    pytest.fail(f"Add an answer of the kind {kind}")


def give(phone, fields):
    for name, values in fields.items():
        field = f'.judged [name="{name}"]'
        if phone.until("document.querySelector(arguments[0])?.type", field) in ("text", "textarea"):
            phone.type(field, values)
            continue
        for value in values if isinstance(values, list) else [values]:
            choice = f'[name="{name}"][value="{value}"]'
            while phone.value("!!document.querySelector(arguments[0])", shut := f"details:not([open]):has({choice})"):
                phone.tap(f"{shut} > summary")
            # A tap is ignored, on purpose, if a part folds just as it lands.
            for _attempt in range(5):
                phone.tap(f".judged label:has({choice})")
                if phone.value("document.querySelector(arguments[0]).checked", f".judged {choice}"):
                    break


def is_saved(phone):
    return phone.find("[data-save-state][data-state=saved]")


def submit(phone):
    if phone.value('document.querySelector("[name=leave_unanswered]")?.checkVisibility()'):
        phone.tap("[name=leave_unanswered]")
    phone.follow("[data-submit] button:enabled")


class Study:
    """Three tasks, of which the first two have the same conditions, and one expert."""

    def __init__(self, site, *groups):
        self.site, self.at = site, f"projects/{site.api('POST', 'projects/', {'name': 'Line isolation'})['id']}/"
        rows = "1,Close the inlet,E,2\n,,,15\n2,Close the outlet,E,2\n,,,15\n3,Fit the blind,F,17\n"
        site.api("POST", f"{self.at}worksheet/", file=f"task,title,gtt,epc\n{rows}".encode())
        self.link = self.post("experts/", name="Simulated expert", groups=groups)["link"]

    def post(self, path, **values):
        return self.site.api("POST", self.at + path, values)

    def stored(self, field="value"):
        return [each[field] for each in self.site.api("GET", f"{self.at}answers/")["results"] if each["round"]]


@pytest.fixture(scope="module", params=[engines.webkit, engines.firefox], ids=["webkit", "firefox"])
def engine(request, tmp_path_factory):
    with request.param(tmp_path_factory.mktemp("engine")) as engine:
        yield engine


@pytest.fixture
def phone(engine):
    yield engine
    engine.open("about:blank")


def test_every_kind_of_question(site, phone):
    (at, link), met = every_stage.prepare(site), set()
    for stage in STAGES:
        round = site.api("POST", f"{at}rounds/", {"stage": stage})["id"]
        answers, wanted = site.api("GET", f"{at}answers/?round={round}")["results"], {}
        # The first of each kind, or of those that weigh, the first with three things.
        for answer in sorted(answers, key=lambda each: len(each["question"].get("items", ())) != 3):
            if answer["kind"] not in met:
                met.add(answer["kind"])
                fields, wanted[answer["id"]] = given(answer["kind"], answer["question"])
                phone.open(f"{link}{answer['id']}/")
                give(phone, fields)
                is_saved(phone)
                phone.look(answer["kind"])
        phone.follow("[name=go][value=review]")
        phone.look(f"review-{stage}")
        submit(phone)
        phone.see("Thank you")
        phone.open("about:blank")  # or it would reload as the next round opens
        counted = {each: site.api("GET", f"{at}answers/{each}/")["counted"]["value"] for each in wanted}
        assert counted == wanted
    assert met == set(KINDS)


def test_from_the_welcome_to_submitting_in_persian(site, phone):
    study = Study(site, "traditional")
    study.post("rounds/", stage="identify")
    phone.open(study.link)
    phone.see("Simulated expert", "h1")
    phone.look("welcome")
    phone.follow("a.primary")
    give(phone, {"gtt": "E"})
    phone.find(".folded:has([name=gtt])")
    give(phone, {"epcs": [2, 15]})
    is_saved(phone)
    phone.reload()
    phone.tap(".folded:has([name=gtt]) [data-unfold]")
    give(phone, {"gtt": "D"})
    first = {"gtt": "D", "epcs": [2, 15]}
    wait_for(lambda: study.stored()[0] == first, "autosave")
    phone.follow(NEXT)

    phone.tap("[data-first] [name=start]", "Close the inlet")
    phone.see("Copied from")
    phone.look("same-as")
    phone.follow(NEXT)

    give(phone, {"gtt": "F"})
    phone.follow("[name=language][value=fa]")
    assert phone.value("[document.documentElement.lang, document.dir]") == ["fa", "rtl"]
    phone.find(".judged label:has([name=gtt][value=F]:checked)")
    give(phone, {"epcs": [17]})
    phone.look("persian")
    phone.follow(NEXT)
    phone.look("persian-review")
    submit(phone)
    phone.look("persian-thanks")
    assert [each["value"] for each in study.stored("counted")] == [first, first, {"gtt": "F", "epcs": [17]}]


def test_reloading_and_finishing_with_no_signal(site, phone):
    study = Study(site, "traditional")
    study.post("rounds/", stage="rate")
    with relayed(site) as relay:
        phone.open(relay.to(study.link))
        phone.find("[data-readiness=ready]")
        relay.has_signal = False
        phone.open("about:blank")
        phone.open(relay.to(study.link))
        phone.look("no-signal-welcome")
        phone.follow("a.primary")
        give(phone, {"apoa-2": "0.4", "apoa-15": "0.1"})
        phone.reload()
        phone.until('document.querySelector("[name=apoa-15]").value === "0.1"')
        phone.follow(NEXT)
        phone.tap("[data-first] [name=start]", "Close the inlet")
        phone.follow(NEXT)
        give(phone, {"apoa-17": "0.7"})
        phone.follow(NEXT)
        phone.tap("[data-submit] button:enabled")
        phone.see("Waiting to be sent")
        phone.look("no-signal-review")
        assert study.stored() == [{}, {}, {}]

        relay.has_signal = True
        phone.see("Thank you")
        phone.look("signal-back")
    first = {"apoa": {"2": 0.4, "15": 0.1}}
    assert [each["value"] for each in study.stored("counted")] == [first, first, {"apoa": {"17": 0.7}}]


def test_following_a_workshop_through_a_loss_of_signal(site, phone):
    study = Study(site, "traditional")
    tasks = [task["id"] for task in site.api("GET", f"{study.at}tasks/")["results"]]
    study.post("workshop/")

    def is_done():
        return site.api("GET", f"{study.at}workshop/")["vote"]["done"] == 1

    with relayed(site) as relay:
        phone.open(relay.to(study.link))
        phone.follow("a", "Join the workshop")
        phone.see("You have joined")
        vote = study.post("workshop/votes/", task=tasks[0], stage="rate")["id"]
        phone.see("Close the inlet", "h1")
        give(phone, {"apoa-2": "0.4", "apoa-15": "0.1"})
        phone.follow(NEXT)
        phone.see("Your answer is in")
        assert is_done()
        study.post(f"workshop/votes/{vote}/reveal/")
        phone.see("Look at the screen")
        phone.look("workshop")

        relay.has_signal = False
        phone.see("No signal")
        study.post("workshop/votes/", task=tasks[2], stage="rate")
        relay.has_signal = True
        phone.see("Fit the blind", "h1")
        relay.has_signal = False
        give(phone, {"apoa-17": "0.7"})
        phone.tap(NEXT)
        phone.find("[data-state=waiting]")
        relay.has_signal = True
        phone.see("Your answer is in")
        phone.look("workshop-back")
        assert is_done() and study.stored() == [{"apoa": {"2": 0.4, "15": 0.1}}, {"apoa": {"17": 0.7}}]
