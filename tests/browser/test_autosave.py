import pytest
from playwright.sync_api import expect

from tests.browser.conftest import DESKTOP, choose_again


class Study:
    def __init__(self, site, stage="identify", own_anchors=False):
        self.site, self.at = site, f"projects/{site.api('POST', 'projects/', {'name': 'Autosave'})['id']}/"
        rows = "".join(f"{code},Task {code},E,2\n,,,15\n,,,33\n" for code in "123")
        site.api("POST", f"{self.at}worksheet/", file=f"task,title,gtt,epc\n{rows}".encode())
        site.api("PATCH", f"{self.at}heart/options/", {"own_anchors": own_anchors})
        groups = ["bwm"] if own_anchors else ["traditional"]
        self.links = [site.api("POST", f"{self.at}experts/", {"name": name, "groups": groups})["link"] for name in "AB"]
        self.round = site.api("POST", f"{self.at}rounds/", {"stage": stage})["id"]

    def start(self, page, expert=0):
        page.goto(self.links[expert])
        page.get_by_role("link", name="Start").or_(page.get_by_role("link", name="Continue")).click()
        page.wait_for_load_state("networkidle")
        return page

    def values(self):
        return [each["value"] for each in self.site.api("GET", f"{self.at}answers/")["results"]]

    def types(self):
        return "".join(value.get("gtt") or "-" for value in self.values())

    def change_round(self, action):
        self.site.api("POST", f"{self.at}rounds/{self.round}/{action}/", {})


@pytest.fixture
def study(site):
    return Study(site)


def state(page):
    return page.locator("[data-save-state]")


def go_on(page, to):
    page.locator(".dock").get_by_role("button", name="Next").click()
    expect(page.get_by_text(f"Question {to} of")).to_be_visible()


def test_with_no_signal_the_expert_goes_on_and_everything_is_sent_later(study, new_page):
    page = study.start(new_page())
    page.context.set_offline(True)
    page.get_by_label("Routine, quick").tap()
    page.get_by_role("checkbox", name="None of these").tap()
    expect(state(page)).to_contain_text("Kept on this device")
    go_on(page, 2)
    page.get_by_role("button", name="The same as Task 1").tap()
    go_on(page, 3)
    page.get_by_label("Fairly simple").tap()
    expect(page.locator("#unsent")).to_contain_text("kept on this device: 2")
    assert study.types() == "------"
    page.context.set_offline(False)
    expect(state(page)).to_contain_text("Saved")
    assert study.types() == "EED---"


def test_an_unsent_answer_outlasts_the_page_and_is_sent_only_as_its_own_expert(study, new_page):
    page = study.start(new_page())
    # The browser's offline mode would give the page its signal back for a last moment as it closes.
    page.evaluate("() => { window.fetch = () => Promise.reject(new TypeError()); }")
    page.get_by_label("Routine, quick").tap()
    expect(state(page)).to_contain_text("Kept")
    page.close()
    other = study.start(page.context.new_page(), expert=1)
    other.get_by_label("Fairly simple").tap()
    expect(state(other)).to_contain_text("Saved")
    assert study.types() == "---D--"
    other.goto(study.links[0])
    expect(other.get_by_role("link", name="Continue")).to_be_visible()  # drawn again once the kept answer is in
    assert study.types() == "E--D--"


def test_a_lost_reply_causes_no_conflict(study, new_page):
    page = study.start(new_page())
    page.route("**/q/**", lambda route: (route.fetch(), route.abort()), times=1)
    page.get_by_label("Routine, quick").tap()
    expect(state(page)).to_contain_text("Kept")
    choose_again(page.get_by_label("Fairly simple"))
    expect(state(page)).to_contain_text("Saved")
    assert study.types() == "D-----"
    page.unroute_all(behavior="ignoreErrors")


@pytest.mark.parametrize(("choice", "kept"), [("Keep the saved answer", "E"), ("Use the answer on this page", "D")])
def test_a_stale_device_must_choose(study, new_page, choice, kept):
    phone, laptop = study.start(new_page()), study.start(new_page(DESKTOP))
    phone.get_by_label("Routine, quick").tap()
    expect(state(phone)).to_contain_text("Saved")
    laptop.get_by_label("Fairly simple").click()
    expect(laptop.locator("[data-conflict]")).to_contain_text("Routine, quick")
    assert study.types()[0] == "E"
    laptop.get_by_text(choice).click()
    expect(state(laptop)).to_contain_text("✓ Saved")
    expect(laptop.locator(f"[name=gtt][value={kept}]")).to_be_checked()
    assert study.types()[0] == kept


def test_an_answer_that_meets_a_closed_round_is_kept_for_its_reopening(study, new_page):
    page = study.start(new_page())
    study.change_round("close")
    page.get_by_label("Routine, quick").tap()
    expect(page.locator("[data-stopped]")).to_contain_text("This round closed on")
    expect(state(page)).to_have_text("Not saved")
    study.change_round("reopen")
    page.goto(study.links[0])
    expect(page.get_by_role("link", name="Continue")).to_be_visible()
    assert study.types() == "E-----"


def test_by_keyboard_a_bad_number_is_marked_and_holds_the_page(site, new_page):
    study = Study(site, "rate")
    page = study.start(new_page(DESKTOP))
    page.get_by_role("textbox").first.focus()
    for number, key in (("3", "Tab"), ("0.2", "Tab"), ("0.1", "Enter")):
        page.keyboard.type(number)
        page.keyboard.press(key)
    expect(page.locator("[data-fault=apoa-2]")).to_have_text("3 is not a number from 0 to 1.")
    page.get_by_role("textbox").first.fill("0.3")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Question 2 of 3")).to_be_visible()
    assert study.values()[0] == {"apoa": {"2": 0.3, "15": 0.2, "33": 0.1}}


def test_own_anchors_read_as_sentences_and_a_new_anchor_clears_its_comparisons(site, new_page):
    study = Study(site, "rate", own_anchors=True)
    page = study.start(new_page())
    go_on(page, 2)
    page.locator("[name=best][value='15']").tap()
    page.locator("[name=worst][value='33']").tap()
    for row, number in zip(page.locator("[data-sentence]:visible").all(), "939", strict=True):
        row.locator(f"[value='{number}']").tap()
    expect(page.locator("[data-sentence]:visible").first).to_contain_text(
        "“Inexperience” matters 9 times as much as “Too little time”."
    )
    expect(page.locator("[data-advice]")).to_contain_text("do not fit together")
    choose_again(page.locator("[name=best][value='2']"))
    expect(state(page)).to_have_text("✓ Saved so far")
    assert study.values()[1]["best_to_others"] == {"2": 1}
