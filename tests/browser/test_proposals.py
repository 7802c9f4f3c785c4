"""An expert says on a phone what could go wrong, the analyst merges it, and the expert then judges that failure."""

from playwright.sync_api import expect

from tests.browser.conftest import PHONE, put_away
from tests.browser.test_every_page import look

OPEN, SPILL = "The drain valve is left open", "Acid reaches the site drain"


def name_failure(page, place, description, severity, consequence=""):
    slot = page.get_by_role("group", name=f"Failure {place}", exact=True)
    slot.get_by_label("What goes wrong?").fill(description)
    slot.get_by_label("What follows?").fill(consequence)
    slot.get_by_label(severity).check()
    return slot


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def test_from_an_experts_words_to_the_failure_that_they_judge(site, new_page, desk):
    at = f"projects/{site.api('POST', 'projects/', {'name': 'Acid line', 'methods': ['heart', 'risk']})['id']}/"
    site.api("POST", f"{at}outline/", {"text": "1 Drain the line\n2 Sign the permit"})
    one, other = (
        site.api("POST", f"{at}experts/", {"name": f"Simulated {name}", "groups": ["traditional"]}) for name in "AB"
    )
    desk.goto(f"/{at}failures/proposals/")
    look(desk, "proposals-empty")
    desk.get_by_role("link", name="Ask the panel").click()
    look(desk, "foresee-open")
    press(desk, "Open the round")
    desk.wait_for_url("**/rounds/*/")

    phone = new_page(PHONE)
    phone.goto(one["link"])
    phone.get_by_role("link", name="Start").click()
    expect(phone.get_by_role("heading", name="Drain the line")).to_be_visible()
    expect(phone.get_by_text("Add another failure").locator("visible=true")).to_have_count(0)
    look(phone, "foresee-blank")
    name_failure(phone, 1, OPEN, "3 Serious", SPILL)
    for place, words in ((2, "Typed by mistake"), (3, "شیر اشتباه باز می‌شود (V-101)")):
        phone.get_by_text("Add another failure").locator("visible=true").click()
        name_failure(phone, place, words, "2 Minor")
    phone.get_by_role("button", name="Take this failure back").nth(1).click()
    expect(phone.locator("[data-save-state]")).to_have_text("✓ Saved")
    phone.reload()
    expect(phone.get_by_label("What goes wrong?").nth(1)).to_have_value("شیر اشتباه باز می‌شود (V-101)")
    expect(phone.get_by_role("button", name="Take this failure back")).to_have_count(2)
    look(phone, "foresee-filled")
    press(phone, "Review and submit")
    phone.get_by_role("link", name="Go to the first.").click()
    phone.get_by_label("I see nothing that could go wrong").check()
    phone.locator(".dock").get_by_role("button", name="Next").click()
    phone.wait_for_url("**/review/*/")  # the question shows the same words, in its offer of “the same as”
    expect(phone.get_by_text(f"{OPEN} — {SPILL} (3 Serious)")).to_be_visible()
    look(phone, "foresee-review")
    phone.emulate_media(media="print")
    expect(phone.get_by_text("Acid line").locator("visible=true")).to_have_count(1)
    expect(phone.get_by_text("Simulated A").locator("visible=true")).to_have_count(1)
    phone.emulate_media(media="screen")
    press(phone, "Submit my answers")
    expect(phone.get_by_text("Thank you")).to_be_visible()
    phone.goto(other["link"])
    phone.get_by_role("link", name="Start").click()
    name_failure(phone, 1, "Valve not shut afterwards", "4 Major")
    phone.get_by_label("Comment").fill("It has no position indicator.")
    press(phone, "Review and submit")
    phone.get_by_label("Leave out the 1 unfinished").check()
    press(phone, "Submit my answers")
    expect(phone.get_by_text("Thank you")).to_be_visible()
    put_away(phone)

    desk.reload()
    desk.get_by_role("link", name="See what the panel gave").click()
    desk.get_by_label(OPEN).check()
    look(desk, "proposals-waiting")
    press(desk, "Take as one new failure")
    expect(desk.get_by_text("Added F1 to the table.")).to_be_in_viewport()
    desk.get_by_label("Valve not shut").check()
    press(desk, "Merge into it")
    expect(desk.get_by_text("The panel rates it up to 4 Major.")).to_be_visible()
    desk.get_by_label("V-101").check()
    look(desk, "proposals-merging")
    small = new_page(PHONE, signed_in=True)
    small.goto(desk.url)
    small.get_by_label("V-101").check()
    look(small, "proposals-merging")
    desk.get_by_label("Why it is left out").fill("The line has one valve")
    desk.keyboard.press("Enter")
    expect(desk.get_by_text("Set aside because: The line has one valve")).to_be_visible()
    press(desk, "Raise F1 to 4")
    expect(desk.get_by_text("F1 is now rated 4 Major.")).to_be_visible()
    expect(desk.get_by_text("Every proposal has its place.")).to_be_visible()
    look(desk, "proposals-placed")
    desk.get_by_role("button", name="Undo Valve not shut").click()
    expect(desk.get_by_text("1 proposal to place")).to_be_visible()

    site.api("POST", f"{at}rounds/", {"stage": "identify"})
    phone.goto(one["link"])
    phone.get_by_role("link", name="Start").click()
    expect(phone.get_by_text(OPEN)).to_be_in_viewport()
    expect(phone.get_by_text(SPILL)).to_be_visible()
    look(phone, "judging-a-failure")
