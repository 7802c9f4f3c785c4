"""The manual's first study, from an outline to a closed action. Its figures are worked by hand there."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import welcomed
from tests.browser.test_every_page import look
from tests.support import words_in

OUTLINE = "Connect\n\tEarth the tanker\nCouple the hose\n\nFinish\n\tDate the delivery form\nSweep the bay"
FAILURES = [
    ("The tanker is left unearthed", "A spark ignites the vapour", "5", "A step in the procedure"),
    ("The hose is not fully drained", "A splash", "3", "Gloves and a visor"),
    ("The form is misdated", "The stock record is a day out", "1", ""),
]
JUDGEMENTS = [("F", 13, "0.8", "0.010"), ("F", 17, "0.5", "0.0060"), ("D", 17, "0.5", "0.18")]
INTERLOCK = "Interlock the pump with the earthing clamp"


@pytest.fixture
def site(browser, tmp_path):
    """Without the examples, which would keep the worker busy."""
    with welcomed(browser, tmp_path) as site:
        yield site


def follow(page, *links):
    for name in links:
        page.get_by_role("link", name=name, exact=True).first.click()


def outline(desk):
    follow(desk, "Tasks")
    expect(desk.get_by_label("Title of 1", exact=True)).to_be_focused()
    for text in re.split("([\n\t])", OUTLINE):
        desk.keyboard.press("Tab") if text == "\t" else desk.keyboard.type(text)
    details = [("1", "Demands a year", "150"), ("2", "Demands a year", "150"), ("2.2", "Screened out", "It has left")]
    for code, label, value in details:
        expect(desk.locator("#outline-saving")).to_have_text("Saved")
        desk.get_by_label(f"Title of {code}", exact=True).click()
        desk.get_by_text("Details", exact=True).click()
        desk.get_by_label(label).fill(value)
        desk.get_by_role("button", name="Save", exact=True).click()


def say_what_can_go_wrong(desk):
    follow(desk, "Assessment", "Failures")
    for place, (description, consequence, severity, controls) in enumerate(FAILURES):
        row = desk.locator("form.failure").nth(place)
        row.get_by_label("What goes wrong").fill(description)
        row.get_by_label("Consequence").fill(consequence)
        row.get_by_label("Severity").select_option(severity)
        row.get_by_label("Controls in place").fill(controls)
        row.get_by_label("Strongest control").select_option("procedures" if controls else "")
        expect(row.locator(".code")).to_have_text(f"F{place + 1}")
    desk.keyboard.press("Tab")
    expect(desk.locator("[data-saving]")).to_contain_text("All saved")


def judge(desk):
    follow(desk, "HEART judgements")
    desk.get_by_role("link", name=re.compile("^Judge")).first.click()
    for (gtt, epc, apoa, hep), (failure, *_) in zip(JUDGEMENTS, FAILURES, strict=True):
        expect(desk.get_by_text(failure)).to_be_visible()
        desk.get_by_label("Generic task type").select_option(gtt)
        desk.locator(f"[name=epcs][value='{epc}']").check()
        desk.locator(f"#apoa-{epc}").fill(apoa)
        expect(desk.locator("#estimate strong").first).to_have_text(hep)
        desk.get_by_role("button", name="Save").last.click()


def ranking(desk):
    follow(desk, "Results")
    expect(desk.get_by_text("Up to date")).to_be_visible()
    return desk.locator("#ranking tbody tr")


@pytest.mark.long
def test_from_an_outline_to_a_closed_action(site, desk):
    desk.goto("/")
    follow(desk, "New project")
    desk.get_by_label("Name").fill("Unloading toluene")
    desk.get_by_label("Failures and actions").check()
    desk.get_by_role("button", name="Create the project").click()
    outline(desk)
    say_what_can_go_wrong(desk)
    expect(ranking(desk)).to_contain_text(["Earth the tanker", "Couple the hose", "Date the delivery form"])
    expect(desk.locator("#weakly-guarded li")).to_contain_text(["Only procedures and training"])
    look(desk, "first-study-no-hep")

    follow(desk, "Assessment")
    judge(desk)
    expect(ranking(desk)).to_contain_text(["1.5 a year", "0.90 a year", "27 a year"])
    follow(desk, "Tasks", "Diagram")
    expect(desk.locator("main")).to_contain_text(re.compile("0.010.*0.0060.*0.18.*Screened out", re.S))

    follow(desk, "Results", "Make an action for F1")
    desk.get_by_label("What will be done").fill(INTERLOCK)
    desk.get_by_label("Owner").fill("Maintenance")
    desk.get_by_label("Due date").fill("2020-01-31")
    desk.get_by_label("Kind of control").select_option("engineer")
    desk.get_by_role("button", name="Add the action").click()
    expect(ranking(desk).first).to_contain_text("the action is overdue")
    follow(desk, "Projects")
    expect(desk.locator("main")).to_contain_text(re.compile("Catastrophic.*1 overdue", re.S))

    follow(desk, "Unloading toluene", "Assessment", "Actions")
    desk.get_by_role("link", name="Close").click()
    desk.get_by_role("button", name="Close the action").click()
    expect(desk.get_by_text("1 task to judge again")).to_be_visible()
    expect(ranking(desk).first).to_contain_text("1.5 a year")
    desk.go_back()
    desk.get_by_role("link", name="Judge again").click()
    desk.get_by_label("Generic task type").select_option("G")
    desk.locator("[name=epcs][value='13']").uncheck()
    desk.locator("[name=decided]").check()
    desk.get_by_role("button", name="Save", exact=True).click()
    expect(ranking(desk).first).to_contain_text(re.compile("A strong control is in place.*4.0E-4.*0.060 a year", re.S))

    with desk.expect_download() as download:
        follow(desk, "Word brief")
    words = words_in(download.value.path().read_bytes())
    for said in ("The tanker is left unearthed", "4.0E-4", INTERLOCK):
        assert said in words
