"""The Tasks page as an outliner: by keys, mouse and finger, and on a network that cannot be trusted."""

import random

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import DESKTOP, PHONE
from tests.browser.test_every_page import look
from tests.browser.test_kept_forms import sign_in

EDITS = "**/tasks/edits/"
JOB = "Arrive\n  Park\n  Earth\nLoad\nLeave"
SHOWN = (
    """rows => rows.map(row => `${row.querySelector('.code').textContent} ${row.querySelector('textarea').value}`)"""
)


class Outline:
    def __init__(self, site, page, text="", judged=()):
        self.site, self.page = site, page
        self.at = f"projects/{site.api('POST', 'projects/', {'name': 'Outlined'})['id']}/"
        if text:
            self.api("POST", "outline/", {"text": text})
        for title in judged:
            self.api("PUT", f"tasks/{self.task(title)['id']}/judgement/", {"gtt": "E", "epcs": []})
        page.goto(f"/{self.at}tasks/")
        self.saving = page.locator("#outline-saving")

    def api(self, method, path, data=None):
        return self.site.api(method, self.at + path, data)

    def tasks(self):
        return self.api("GET", "tasks/?page_size=1000")["results"]

    def task(self, title):
        return next(task for task in self.tasks() if task["title"] == title)

    def title(self, code):
        return self.page.get_by_label(f"Title of {code}", exact=True)

    def number(self, code):
        return self.page.locator(".outline li").filter(has=self.title(code)).locator(".grip")

    def keys(self, *strokes):
        """Text is typed, and <Key> is pressed."""
        for stroke in strokes:
            self.page.keyboard.press(stroke[1:-1]) if stroke.startswith("<") else self.page.keyboard.type(stroke)

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def paste(self, text):
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.keys("<ControlOrMeta+v>")

    def shown(self):
        return "|".join(row for row in self.page.locator(".outline li").evaluate_all(SHOWN) if not row.endswith(" "))

    def stored(self):
        return "|".join(f"{task['code']} {task['title']}" for task in self.tasks())

    def becomes(self, wanted):
        expect(self.saving).to_have_text("Saved")
        assert (self.stored(), self.shown()) == (wanted, wanted)


def test_an_outline_is_typed_into_an_empty_project_with_no_page_load(site, desk):
    outline = Outline(site, desk)
    expect(outline.title("1")).to_be_focused()
    look(desk, "outliner-empty")
    desk.evaluate("window.isSamePage = true")
    outline.keys("Arrive", "<Shift+Enter>", "In any order", "<Enter>", "<Enter>", "<Tab>", "Park", "<Enter>", "Earth")
    outline.keys("<Enter>", "<Enter>", "Load <b>", "<Enter>", "Leave", "<Enter>")
    outline.becomes("1 Arrive|1.1 Park|1.2 Earth|2 Load <b>|3 Leave")
    assert outline.task("Arrive")["plan"] == "In any order"
    expect(desk.get_by_text("4 lowest-level tasks to assess")).to_be_visible()
    outline.keys("<Backspace>", "<Alt+ArrowUp>", "<Tab>")
    outline.becomes("1 Arrive|1.1 Park|1.2 Earth|1.3 Leave|2 Load <b>")
    outline.keys("<Alt+ArrowUp>", "<Shift+Tab>", " now", "<Home>", "<Enter>", "Sign")
    outline.becomes("1 Arrive|1.1 Park|1.2 Earth|2 Sign|3 Leave now|4 Load <b>")
    assert desk.evaluate("window.isSamePage")


def test_the_keyboard_has_a_way_in_and_out(site, desk):
    outline = Outline(site, desk, JOB)
    outline.title("1.2").click()
    outline.keys("<Escape>", "<Shift+Tab>")
    expect(desk.get_by_role("button", name="Fold all")).to_be_focused()
    outline.keys("<Tab>", "<Tab>")
    expect(desk.get_by_text("All keys")).to_be_focused()
    outline.keys("<Shift+Tab>", "<ArrowDown>", "<Enter>", "ed")
    outline.becomes("1 Arrive|1.1 Park|1.2 Earth|2 Loaded|3 Leave")


def test_typing_outruns_a_server_whose_replies_are_late_or_lost(site, desk):
    outline, held = Outline(site, desk), []
    desk.route(EDITS, lambda route: held.append(route))
    outline.keys("One", "<Enter>", "Two", "<Tab>", "<Enter>", "Three", "<ArrowUp>", "<ArrowUp>", " more")
    expect(outline.saving).to_have_text("Saving…")
    assert (outline.shown(), outline.stored()) == ("1 One more|1.1 Two|1.2 Three", "")
    held[0].fetch()
    held[0].abort()
    expect(outline.saving).to_contain_text("Not saved")
    assert outline.stored() == "1 One"
    desk.unroute(EDITS)
    outline.keys(" thing")
    outline.becomes("1 One more thing|1.1 Two|1.2 Three")


def test_what_was_typed_offline_outlasts_the_page(site, desk):
    outline = Outline(site, desk, "Arrive")
    outline.title("1").click()
    desk.context.set_offline(True)
    outline.keys(" early", "<Enter>", "Load", "<Enter>", "Lea")
    expect(outline.saving).to_contain_text("kept on this device")
    context = desk.context
    desk.close()
    context.set_offline(False)
    outline.page = context.new_page()
    outline.page.goto(f"/{outline.at}tasks/")
    outline.saving = outline.page.locator("#outline-saving")
    outline.becomes("1 Arrive early|2 Load|3 Lea")


@pytest.mark.parametrize("seed", [1, 2])
def test_the_server_ends_with_what_was_shown_while_it_was_away(site, desk, seed):
    outline, chance = Outline(site, desk, JOB), random.Random(seed)
    keys = ["<Tab>", "<Shift+Tab>", "<Alt+ArrowUp>", "<Alt+ArrowDown>", "<ArrowUp>", "<ArrowUp>", "<ArrowDown>", "x"]
    outline.title("2").click()
    desk.context.set_offline(True)
    for number in range(120):
        outline.keys(*(["<Enter>", f"T{number}"] if number % 6 == 0 else [chance.choice(keys)]))
    shown = outline.shown()
    assert shown.count("|") == 24
    desk.context.set_offline(False)
    outline.becomes(shown)


def test_a_change_that_the_server_fails_on_can_be_given_up(site, desk):
    outline = Outline(site, desk)
    desk.route(
        EDITS, lambda route: route.fulfill(status=500) if "Bad" in route.request.post_data else route.continue_()
    )
    outline.keys("Bad", "<Enter>", "Good", "<Enter>", "Oops", *["<Backspace>"] * 4, "<ArrowUp>")
    outline.press("Discard this change")
    outline.becomes("1 Good")


def test_an_ended_session_loses_nothing(site, desk):
    outline = Outline(site, desk, "Arrive")
    desk.context.clear_cookies(name="sessionid")
    outline.title("1").click()
    outline.keys("<Enter>", "Load")
    expect(outline.saving).to_contain_text("session has ended")
    with desk.context.expect_page() as opened:
        desk.get_by_role("link", name="Sign in, in a new tab").click()
    sign_in(opened.value)
    outline.becomes("1 Arrive|2 Load")


def test_a_link_waits_for_the_last_keystroke(site, desk):
    outline = Outline(site, desk)
    outline.keys("Arrive")
    outline.press("Details")
    expect(desk.get_by_label("Title")).to_have_value("Arrive")
    desk.get_by_label("Demands a year").fill("250")
    desk.get_by_label("Screened out because").fill("No hazard")
    outline.press("Save")
    expect(desk.locator(".outline .tag")).to_have_text(["Screened out", "250 a year"])
    outline.title("1").click()
    outline.keys(" late")
    desk.get_by_role("link", name="Go to the next step").click()
    expect(desk).to_have_url(f"{site.url}/{outline.at}")
    assert outline.stored() == "1 Arrive late"


def test_pasted_lines_become_tasks_at_the_caret(site, desk):
    outline = Outline(site, desk, JOB)
    outline.title("1.1").click()
    outline.paste("1. Brake\nPlan: both\n   a) Pull\n   b) Check\n2. Chock")
    outline.keys("Walk")
    outline.becomes("1 Arrive|1.1 Park|1.2 Brake|1.2.1 Pull|1.2.2 Check|1.3 Chock|1.4 Walk|1.5 Earth|2 Load|3 Leave")
    assert outline.task("Brake")["plan"] == "both"


@pytest.mark.parametrize("device", [PHONE, DESKTOP], ids=["phone", "desktop"])
def test_guards_ask_in_place_and_typing_goes_on(site, new_page, device):
    page = new_page(device, signed_in=True)
    outline, question = Outline(site, page, JOB, judged=["Load"]), page.get_by_role("alert")
    outline.title("2").click()
    outline.keys("<Enter>", "<Tab>", "Connect", "<Enter>")
    expect(question).to_contain_text("drops out of the results")
    outline.keys("Pump")
    look(page, "outliner-question")
    assert "Connect" not in outline.stored()
    outline.press("Put it after that task")
    outline.becomes("1 Arrive|1.1 Park|1.2 Earth|2 Load|3 Connect|4 Pump|5 Leave")
    outline.title("2").click()
    outline.press("Delete")
    expect(question).to_contain_text("1 answer on “2 Load” will stop counting")
    outline.press("Keep it")
    outline.press("Delete")
    outline.press("Delete it")
    outline.becomes("1 Arrive|1.1 Park|1.2 Earth|2 Connect|3 Pump|4 Leave")
    look(page, "outliner-deleted")
    outline.press("Undo")
    outline.becomes("1 Arrive|1.1 Park|1.2 Earth|2 Load|3 Connect|4 Pump|5 Leave")
    expect(page.locator(".outline .tag")).to_have_text("1 answer")


def test_a_colleagues_edit_is_not_overwritten_unseen(site, desk):
    outline, question = Outline(site, desk, JOB), desk.get_by_role("alert")
    for code, title, choice in (("2", "Load", "Take theirs"), ("3", "Leave", "Keep mine")):
        outline.title(code).click()
        outline.api("PATCH", f"tasks/{outline.task(title)['id']}/", {"title": f"{title} theirs"})
        outline.keys(" mine")
        expect(question).to_contain_text(f"“{title} theirs”")
        expect(outline.title(code)).to_have_value(f"{title} mine")
        outline.press(choice)
        expect(outline.saving).to_have_text("Saved")
    outline.becomes("1 Arrive|1.1 Park|1.2 Earth|2 Load theirs|3 Leave mine")
    outline.title("1.1").click()
    outline.api("DELETE", f"tasks/{outline.task('Arrive')['id']}/?confirm=true")
    outline.keys(" well")
    expect(question).to_contain_text("Someone has deleted")
    outline.keys(" away")
    outline.press("Restore it, with my text")
    outline.becomes("1 Arrive|1.1 Park well away|1.2 Earth|2 Load theirs|3 Leave mine")


def test_a_title_that_is_too_long_or_empty_harms_nothing(site, desk):
    outline = Outline(site, desk, "Arrive\nLoad")
    outline.title("1").fill("x" * 501)
    expect(desk.get_by_role("alert")).to_contain_text("at most 500 characters")
    outline.keys("<Backspace>", "<ArrowDown>", *["<Backspace>"] * 4, "<ArrowUp>")
    outline.becomes(f"1 {'x' * 500}|2 Load")


def point(locator, share):
    box = locator.bounding_box()
    return {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] * share}


def test_a_mouse_drags_a_branch_and_folds_it(site, desk):
    outline = Outline(site, desk, JOB)

    def drag(code, onto, share):
        outline.number(code).hover()
        desk.mouse.down()
        desk.mouse.move(**point(outline.number(onto), share), steps=3)
        desk.mouse.up()

    drag("1", "1.2", 0.5)
    drag("1", "2", 0.9)
    outline.becomes("1 Load|2 Arrive|2.1 Park|2.2 Earth|3 Leave")
    outline.api("PATCH", f"tasks/{outline.task('Leave')['id']}/", {"screened_out_because": "Off site"})
    drag("1", "3", 0.5)
    outline.becomes("1 Arrive|1.1 Park|1.2 Earth|2 Leave|2.1 Load")
    expect(desk.get_by_text("now in a screened-out branch")).to_be_visible()
    look(desk, "outliner")
    outline.press("Subtasks of 1")
    desk.reload()
    expect(desk.get_by_text("2 folded")).to_be_visible()
    assert outline.shown() == "1 Arrive|2 Leave|2.1 Load"


def test_a_finger_drags_and_taps(site, new_page):
    page = new_page(PHONE, signed_in=True)
    outline, screen = Outline(site, page, JOB), page.context.new_cdp_session(page)
    page.locator("#outliner").evaluate("card => card.scrollIntoView()")
    start, end = point(outline.number("3"), 0.5), point(outline.number("1.2"), 0.1)
    for kind, points in (("touchStart", [start]), ("touchMove", [end]), ("touchEnd", [])):
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    expect(outline.title("1.2")).to_have_value("Leave")
    outline.title("1.2").tap()
    for name in ("Outdent", "Move down", "Add a subtask"):
        page.get_by_role("button", name=name).tap()
    outline.keys("Sign")
    outline.becomes("1 Arrive|1.1 Park|1.2 Earth|2 Load|3 Leave|3.1 Sign")


def test_500_tasks_are_one_outline(site, desk):
    text = "\n".join(f"Stage {at}" if at % 10 == 0 else f"  Step {at}" for at in range(500))
    outline = Outline(site, desk, text)
    expect(desk.locator(".outline li")).to_have_count(500)
    outline.press("Fold all")
    expect(desk.locator(".outline li")).to_have_count(50)
    desk.get_by_role("searchbox").fill("step 498")
    outline.keys("<Enter>")
    expect(outline.title("50.8")).to_be_in_viewport()
    outline.title("50.8").click()
    outline.keys("<Enter>", "New")
    expect(outline.saving).to_have_text("Saved")
    assert outline.stored().endswith("50.8 Step 498|50.9 New|50.10 Step 499")


def test_without_script_the_arrows_work(site, new_page):
    page = new_page(DESKTOP, signed_in=True, java_script_enabled=False)
    outline = Outline(site, page, JOB)
    outline.press("Move 3 up")
    expect(page.locator(".tree li").last).to_contain_text("Load")
    expect(page.locator("#outliner")).to_be_hidden()
    assert outline.stored() == "1 Arrive|1.1 Park|1.2 Earth|2 Leave|3 Load"
