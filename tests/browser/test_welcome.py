"""The analyst writes the welcome, and an expert reads it and tries the examples."""

from playwright.sync_api import expect

from tests.browser.conftest import put_away
from tests.browser.test_autosave import Study
from tests.browser.test_every_page import look


def test_from_the_analysts_words_to_the_first_question(site, desk, new_page):
    study = Study(site, "rate", own_anchors=True)
    desk.goto(f"/{study.at}experts/")
    desk.get_by_role("link", name="Write the welcome").click()
    desk.get_by_label("Who is asking").fill("A simulated safety team")
    desk.get_by_label("Why").fill("To choose which tasks to make safer first, before the permit is renewed.")
    desk.get_by_label("Their email").fill("safety@example.org")
    expect(desk.locator("#preview")).to_contain_text("safety@example.org")
    assert site.api("GET", f"{study.at}welcome/")["asker"] == ""
    desk.get_by_role("button", name="Save").click()
    expect(desk.get_by_text("Saved the welcome.")).to_be_visible()
    look(desk, "welcome-written")

    phone = new_page()
    phone.goto(study.links[0])
    expect(phone.get_by_text("A simulated safety team")).to_be_in_viewport()
    expect(phone.get_by_role("link", name="Start")).to_be_in_viewport(ratio=1)
    look(phone, "welcome-read")
    expect(phone.get_by_text("✓ Ready for no signal")).to_be_visible()
    phone.context.set_offline(True)
    phone.get_by_role("link", name="Try an example").tap()
    row = phone.locator("[data-sentence=best][data-item='2']")
    expect(row).to_contain_text("How much more does “A ringing phone” matter than “Jars that look alike”?")
    row.locator("[value='2']").tap()
    expect(row.get_by_text("“A ringing phone” matters twice as much as “Jars that look alike”.")).to_be_visible()
    phone.get_by_text("See a reasoned answer").last.tap()
    expect(phone.get_by_text("as 2 × 3 is 6")).to_be_visible()
    look(phone, "welcome-practice")
    phone.get_by_role("link", name="Go to the real questions").tap()
    expect(phone.get_by_text("Question 1 of 6")).to_be_visible()
    phone.context.set_offline(False)
    assert not any(study.values())
    put_away(phone)

    plain = new_page(java_script_enabled=False)
    plain.goto(f"{study.links[0]}practice/")
    plain.locator("[name=best_to_others-3][value='6']").check()
    plain.get_by_text("See a reasoned answer").last.tap()
    expect(plain.get_by_text("“A ringing phone” matters 6 times as much as “A dim lamp”.")).to_be_visible()
