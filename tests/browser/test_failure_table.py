"""Filling the failure table in a browser, and all that could lose what was typed."""

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import DESKTOP, PHONE
from tests.browser.test_every_page import look, visit

OUTLINE = "1 Unload the tanker\n1.1 Earth the tanker\n1.2 Open the valve\n2 Sign the form"
SAVES = "**/failures/*/"


class Study:
    def __init__(self, site):
        self.site = site
        self.at = f"projects/{site.api('POST', 'projects/', {'name': 'Tanker bay'})['id']}/"
        self.url = f"/{self.at}failures/"
        self.api("POST", "outline/", {"text": OUTLINE})
        self.tasks = {each["code"]: each["id"] for each in self.api("GET", "tasks/")["results"]}

    def api(self, method, path, data=None):
        return self.site.api(method, self.at + path, data)

    def add(self, code, description, **values):
        return self.api("POST", "failures/", {"task": self.tasks[code], "description": description, **values})["id"]

    def stored(self, *fields):
        return [tuple(map(each.get, fields)) for each in self.api("GET", "failures/")["results"]]


@pytest.fixture
def study(site):
    return Study(site)


def says(page, words):
    expect(page.locator("[data-saving]")).to_contain_text(words)


def test_filling_it_by_keyboard(study, desk):
    desk.goto(study.url)
    desk.evaluate("window.isSamePage = true")
    desk.get_by_label("What goes wrong").first.focus()
    desk.keyboard.type("Clamp left off")
    for text in ("A9", "Fire", "5", "Lamp stays red", "Darkness", "Interlock", "E"):
        desk.keyboard.press("Tab")
        desk.keyboard.type(text)
    desk.keyboard.type("\nClamp loose\n\nWrong valve")
    desk.keyboard.press("Shift+Enter")
    desk.keyboard.type("opened")
    for key in ("Tab", "Tab", "Control+ArrowUp"):
        desk.keyboard.press(key)
    desk.keyboard.type("Spark")
    desk.keyboard.press("Tab")
    expect(desk.get_by_text("3 failures in 2 tasks, 2 not rated.")).to_be_visible()
    says(desk, "All saved")
    assert study.stored("task", "description", "guideword", "consequence", "severity", "control_level") == [
        (study.tasks["1.1"], "Clamp left off", "A9", "Fire", 5, "engineer"),
        (study.tasks["1.1"], "Clamp loose", "", "Spark", None, ""),
        (study.tasks["1.2"], "Wrong valve\nopened", "", "", None, ""),
    ]
    desk.get_by_role("button", name="Remove F2").click()
    expect(desk.get_by_text("2 failures in 2 tasks")).to_be_visible()
    desk.keyboard.press("Enter")
    expect(desk.get_by_text("3 failures in 2 tasks")).to_be_visible()
    says(desk, "All saved")
    assert desk.evaluate("[window.isSamePage, localStorage.length]") == [True, 0]
    desk.get_by_role("link", name="Make an action for F3").click()
    expect(desk.get_by_text("Wrong valve").first).to_be_visible()


def test_a_refused_row_outlives_the_page(study, desk):
    desk.on("dialog", lambda dialog: dialog.accept())
    desk.goto(study.url)
    desk.get_by_label("Consequence").first.fill("Fire")
    desk.get_by_role("heading", level=1).click()
    says(desk, "1 row is not saved")
    desk.goto(f"{study.url}?task={study.tasks['2']}")
    expect(desk.locator("[data-strays]")).to_contain_text("consequence: Fire")
    desk.get_by_role("link", name="A new failure in 1.1").click()
    expect(desk.get_by_text("Say what goes wrong.")).to_be_visible()
    desk.get_by_label("What goes wrong").fill("Clamp left off")
    says(desk, "All saved")
    assert study.stored("description", "consequence") == [("Clamp left off", "Fire")]


@pytest.mark.parametrize("reloads", [False, True])
def test_a_lost_reply_stores_nothing_twice(study, desk, reloads):
    desk.on("dialog", lambda dialog: dialog.accept())
    desk.goto(study.url)
    desk.route(SAVES, lambda route: (route.fetch(), route.abort()))
    desk.get_by_label("What goes wrong").first.fill("Clamp")
    desk.get_by_label("Consequence").first.fill("Fire")
    says(desk, "the server cannot be reached")
    desk.get_by_label("What goes wrong").first.fill("Clamp left off")
    if reloads:
        desk.goto("about:blank")
    desk.unroute_all(behavior="wait")
    if reloads:
        desk.goto(study.url)
    says(desk, "All saved")
    assert study.stored("description", "consequence") == [("Clamp left off", "Fire")]
    expect(desk.locator(f"#task-{study.tasks['1.1']} form")).to_have_count(1)


def test_a_colleague_edits_and_removes_the_same_failure(study, desk):
    path = f"failures/{study.add('1.1', 'Clamp left off', consequence='Fire', controls='None')}/"
    desk.goto(study.url)
    row = desk.locator("#failure-1")
    for field, label, choice, kept in (
        ("consequence", "Consequence", "Keep mine", "Mine"),
        ("controls", "Controls in place", "Take theirs", "Theirs"),
    ):
        study.api("PATCH", path, {field: "Theirs", "severity": 4})
        row.get_by_label(label).fill("Mine")
        desk.keyboard.press("Tab")
        expect(row).to_contain_text("Somebody has changed this to “Theirs”")
        expect(row.get_by_label("Severity")).to_have_value("4")
        assert study.stored(field) == [("Theirs",)]
        look(desk, "failures-clash")
        row.get_by_role("button", name=choice).click()
        says(desk, "All saved")
        expect(row.get_by_label(label)).to_have_value(kept)
        assert study.stored(field, "severity") == [(kept, 4)]
    study.api("DELETE", path)
    row.get_by_label("What makes it likelier").fill("Darkness")
    row.get_by_role("button", name="Restore").click()
    says(desk, "All saved")
    assert study.stored("influences") == [("Darkness",)]


def test_an_ended_session(study, desk):
    study.add("1.1", "Clamp left off")
    desk.goto(study.url)
    cookies = desk.context.cookies()
    desk.context.clear_cookies(name="sessionid")
    desk.get_by_label("Consequence").first.fill("Fire")
    desk.keyboard.press("Tab")
    says(desk, "your session has ended")
    desk.context.add_cookies(cookies)
    desk.get_by_role("button", name="Reload").click()
    says(desk, "All saved")
    assert study.stored("consequence") == [("Fire",)]


def test_without_script(study, new_page):
    page = new_page(DESKTOP, signed_in=True, java_script_enabled=False)
    page.goto(study.url)
    page.get_by_label("What goes wrong").first.fill("Clamp left off")
    page.get_by_role("button", name="Save").first.click()
    expect(page.locator("#failure-1")).to_be_visible()
    assert study.stored("description") == [("Clamp left off",)]


def test_a_link_finds_its_failure_on_a_later_page(study, desk):
    study.api("POST", "outline/", {"text": "\n".join(f"{number} Step {number}" for number in range(3, 501))})
    study.site.api("POST", f"{study.at}failures/upload/", file=b"task,description\n450,Skipped")
    desk.goto(f"{study.url}#failure-1")
    expect(desk.locator("#failure-1")).to_be_in_viewport()


@pytest.mark.parametrize("device", [PHONE, DESKTOP], ids=["phone", "desktop"])
def test_its_pages(study, new_page, device):
    first = study.add(
        "1.1",
        "The earthing clamp is left off before the hose is connected",
        guideword="A9",
        consequence="A static spark ignites vapour at the bay",
        severity=5,
        recovery="The lamp on the earthing unit stays red",
        influences="Night deliveries; a queue of tankers",
        controls="Checklist and training",
        control_level="procedures",
    )
    study.add("1.1", "The clamp is put on paint", guideword="A7", severity=3)
    study.api("POST", "actions/", {"description": "Interlock the pump", "failures": [first], "due": "2020-01-01"})
    page, at = new_page(device, signed_in=True), study.url
    forms = {"failure": f"{at}{first}/", "risk-options": f"{at}options/", "upload-failures": f"{at}upload/"}
    visit(page, forms | {"failures": at})
    expect(page.locator("#failure-1")).to_contain_text("Action 1: Interlock the pump Overdue")
    page.get_by_label("What goes wrong").last.click()
    expect(page.get_by_label("Controls in place").last).to_be_visible()
