"""A workshop with three phones, one of which drops out and returns. Its simulated answers are also given by link."""

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import DESKTOP
from tests.browser.network import Signal
from tests.browser.test_every_page import look
from tests.browser.test_whole_study import COMPARE, IDENTIFY, RATE, answer_round, identify, rate

GROUPS = {"Traditional": ["traditional"], "Both": ["traditional", "bwm"], "Weigher": ["bwm"]}
TASKS = ["Close the inlet", "Fit the blind"]
REASON = "The permit allows a whole shift"


def new_study(site, name):
    project = site.api("POST", "projects/", {"name": name})["id"]
    site.api("POST", f"projects/{project}/worksheet/", file=f"task,title\n1.1,{TASKS[0]}\n1.2,{TASKS[1]}".encode())
    panel = [site.api("POST", f"projects/{project}/experts/", {"name": n, "groups": g}) for n, g in GROUPS.items()]
    return project, {each["name"]: each["link"] for each in panel}


def heps(site, project):
    return [task[method]["hep"] for task in site.results(project)["tasks"] for method in ("heart", "heart_bwm")]


def arrive(phone, task, stage):
    expect(phone.locator("form[data-answer]", has_text=f"· {stage}").get_by_role("heading", level=1)).to_contain_text(
        task
    )
    phone.wait_for_selector("html[data-autosaves]")


def done(phone):
    phone.locator(".dock").get_by_role("button", name="Done").tap()


def vote(phone, task, stage, *answers):
    for place, answer in enumerate(answers, 1):
        if len(answers) > 1:
            expect(phone.get_by_text(f"Question {place} of {len(answers)}")).to_be_visible()
        arrive(phone, task, stage)
        (identify if stage == "Identify" else rate)(phone, answer)
        done(phone)
    expect(phone.locator("form[data-answer]")).to_have_count(0)


def press(desk, name):
    with desk.expect_navigation():
        desk.get_by_role("button", name=name).click()


def reveal(desk, turnout):
    expect(desk.locator("[data-turnout]")).to_have_text(f"Done: {turnout}")
    expect(desk.locator("[data-spread]")).to_have_count(0)
    press(desk, "Reveal the answers")
    assert not [each for each in ("Weigher", "/q/") if each in desk.content()]


@pytest.mark.long
def test_a_workshop_gives_the_heps_that_the_same_answers_give_by_link(site, desk, new_page):
    project, links = new_study(site, "In a room")
    desk.goto(f"/projects/{project}/rounds/")
    desk.get_by_role("link", name="Hold a workshop").click()
    look(desk, "workshop-start")
    press(desk, "Start the workshop")
    expect(desk.get_by_text("Phones cannot reach this site")).to_be_visible()  # it listens on loopback
    with Signal(site) as signal:
        phones = {name: new_page() for name in GROUPS}
        traditional, both, weigher = phones.values()
        for name, phone in phones.items():
            phone.goto(signal.through(links[name]) if phone is weigher else links[name])
        look(both, "workshop-welcome")
        both.get_by_role("link", name="Join the workshop").tap()
        expect(both.get_by_text("You have joined")).to_be_visible()

        press(desk, "First task")
        vote(traditional, TASKS[0], "Identify", IDENTIFY["Traditional"][0])
        vote(both, TASKS[0], "Identify", IDENTIFY["Traditional"][1])  # a slip, which the second vote mends
        look(both, "workshop-waiting")
        look(desk, "workshop-voting")
        vote(weigher, TASKS[0], "Identify", IDENTIFY["Weigher"][0])
        reveal(desk, "3 of 3")
        press(desk, "Vote again")
        for name, phone in phones.items():
            vote(phone, TASKS[0], "Identify", IDENTIFY[name][0])
        reveal(desk, "3 of 3")
        look(desk, "workshop-spread")

        # The phone loses its signal in the middle of a vote, and misses the whole of the next.
        press(desk, "Go on: rate")
        arrive(weigher, TASKS[0], "Rate")
        look(weigher, "workshop-question")
        signal.state = "none"
        rate(weigher, RATE["Weigher"][0])
        done(weigher)
        vote(traditional, TASKS[0], "Rate", RATE["Traditional"][0])
        vote(both, TASKS[0], "Rate", *RATE["Both"][:2])
        reveal(desk, "2 of 3")
        look(desk, "workshop-ratings")
        press(desk, "Go on: compare")
        vote(both, TASKS[0], "Compare", *COMPARE["Both"])
        expect(traditional.get_by_text("This question is for the others")).to_be_visible()
        reveal(desk, "1 of 2")
        press(desk, "Next task")
        signal.state = "good"
        for name, phone in phones.items():
            vote(phone, TASKS[1], "Identify", IDENTIFY[name][1])
        expect(weigher.get_by_text("1 earlier question still needs your answer")).to_be_visible()
        look(weigher, "workshop-catch-up")
        weigher.get_by_role("link", name="Catch up").tap()
        vote(weigher, TASKS[0], "Compare", *COMPARE["Weigher"])
        reveal(desk, "3 of 3")
        desk.get_by_label("Dismiss it").check()
        desk.get_by_label("Reason", exact=True).fill(REASON)
        press(desk, "Record the decision")
        expect(desk.get_by_text("Recorded: Type F, with EPC 17. A disagreement was dismissed.")).to_be_visible()

        press(desk, "Go on: rate")
        vote(traditional, TASKS[1], "Rate", RATE["Traditional"][1])
        vote(both, TASKS[1], "Rate", RATE["Both"][2])
        reveal(desk, "2 of 2")
        # 0.003 × (2 × 0.4 + 1), and 0.003 × 3.
        expect(desk.locator("[data-outcome] .big")).to_have_text(["0.0054", "0.0090"])
        for figure in desk.locator("[data-outcome] .big").all():
            expect(figure).to_be_in_viewport(ratio=1)
        look(desk, "workshop-heps")
        desk.set_viewport_size(both.viewport_size)
        look(desk, "workshop-heps")
        desk.set_viewport_size(DESKTOP["viewport"])
        press(desk, "end the workshop")
        expect(desk.get_by_text("Every question has an answer")).to_be_visible()
        look(desk, "workshop-ended")
        for phone in phones.values():
            expect(phone.get_by_text("Thank you")).to_be_visible()
            phone.goto("about:blank")

    by_link, _ = new_study(site, "By link")
    desk.goto(f"/projects/{by_link}/")
    answer_round(desk, new_page, IDENTIFY, identify)
    task = site.results(by_link)["tasks"][1]["id"]
    site.api(
        "POST", f"projects/{by_link}/tasks/{task}/disputes/", {"about": "views", "action": "dismiss", "reason": REASON}
    )
    answer_round(desk, new_page, RATE, rate)
    answer_round(desk, new_page, COMPARE, rate)
    assert heps(site, project) == pytest.approx(heps(site, by_link), rel=1e-12)


def test_the_decisions_form_follows_a_late_answer_unless_it_is_being_filled_in(site, desk, new_page):
    project, links = new_study(site, "Late answers")
    at, phones = f"projects/{project}/", [new_page() for _ in links]
    site.api("POST", f"{at}workshop/", {"language": "en"})
    desk.goto(f"/{at}workshop/")
    press(desk, "First task")
    for phone, link in zip(phones, links.values(), strict=True):
        phone.goto(link + "room/")
    vote(phones[0], TASKS[0], "Identify", IDENTIFY["Both"][0])
    reveal(desk, "1 of 3")
    vote(phones[1], TASKS[0], "Identify", IDENTIFY["Both"][0])
    expect(desk.get_by_text("Too little time (2 votes)")).to_be_visible()
    desk.get_by_label("Reason", exact=True).fill(REASON)
    vote(phones[2], TASKS[0], "Identify", IDENTIFY["Both"][0])
    expect(desk.locator("[data-turnout]")).to_have_text("Done: 3 of 3")
    expect(desk.get_by_label("Reason", exact=True)).to_have_value(REASON)
    for phone in phones:
        phone.goto("about:blank")


def test_an_answer_that_missed_the_end_is_offered_by_link(site, new_page):
    project, links = new_study(site, "Ended early")
    at, phone = f"projects/{project}/", new_page()
    site.api("POST", f"{at}workshop/", {"language": "en"})
    task = site.api("GET", f"{at}tasks/")["results"][1]["id"]
    site.api("POST", f"{at}workshop/votes/", {"task": task})
    with Signal(site) as signal:
        phone.goto(signal.through(links["Both"]) + "room/")
        arrive(phone, TASKS[0], "Identify")
        signal.state = "none"
        identify(phone, IDENTIFY["Both"][0])
        done(phone)
        expect(phone.locator("[data-save-state]")).to_have_text("No signal. Kept on this device.")
        site.api("DELETE", f"{at}workshop/?confirm=true")
        round = site.api("POST", f"{at}rounds/", {"stage": "identify", "scope": "missing"})["id"]
        signal.state = "good"
        phone.get_by_role("link", name="Start", exact=True).tap()
        expect(phone.locator("#unsent")).to_contain_text("is not saved")
        phone.get_by_role("button", name="The same as my earlier answer").tap()
        expect(phone.locator("[data-save-state]")).to_have_text("✓ Saved")
        expect(phone.locator("#unsent")).to_be_hidden()
        phone.goto("about:blank")
    (stored,) = (each for each in site.api("GET", f"{at}answers/?round={round}")["results"] if each["complete"])
    assert stored["value"] == {"gtt": "E", "epcs": [2, 15, 31]} and not stored["same_as"]["source_changed"]


def test_a_done_that_a_busy_server_puts_off_is_sent_again(site, new_page):
    project, links = new_study(site, "Busy")
    at, phone, put_off = f"projects/{project}/", new_page(), []
    site.api("POST", f"{at}workshop/", {"language": "en"})
    site.api("POST", f"{at}workshop/votes/", {"task": site.api("GET", f"{at}tasks/")["results"][1]["id"]})

    def busy_at_first(route):
        if "done=" not in (route.request.post_data or "") or put_off:
            return route.continue_()
        put_off.append(route.request.url)
        return route.fulfill(status=503, json={"detail": "The server is busy."})

    phone.context.route("**/q/**", busy_at_first)
    phone.goto(links["Both"] + "room/")
    vote(phone, TASKS[0], "Identify", IDENTIFY["Both"][0])
    (stored,) = (each for each in site.api("GET", f"{at}answers/")["results"] if each["counted"])
    assert put_off and stored["value"] == {"gtt": "E", "epcs": [2, 15, 31]}


def test_older_answers_are_fetched_when_their_list_is_opened(site, new_page):
    project, links = new_study(site, "Many answers")
    at, phone = f"projects/{project}/", new_page()
    site.api("POST", f"{at}worksheet/", file=b"task,title\n1.3,Drain\n1.4,Vent\n1.5,Purge")
    site.api("POST", f"{at}workshop/", {"language": "en"})
    room = links["Both"] + "room/"
    for epc, task in enumerate(site.api("GET", f"{at}tasks/")["results"][1:], 1):
        site.api("POST", f"{at}workshop/votes/", {"task": task["id"]})
        if epc < 5:
            phone.request.post(phone.request.get(room).url, form={"version": 0, "gtt": "E", "epcs": epc, "go": "next"})
    phone.goto(room)
    arrive(phone, "Purge", "Identify")
    oldest = phone.locator("[data-same-as] li", has_text=TASKS[0])
    expect(oldest).to_have_count(0)
    phone.get_by_text("The same as another of your answers").tap()
    oldest.get_by_role("button", name="The same as").tap()
    expect(phone.locator("[name=epcs]:checked")).to_have_value("1")
    expect(phone.locator("[data-save-state]")).to_have_text("✓ Saved")
    phone.goto("about:blank")
