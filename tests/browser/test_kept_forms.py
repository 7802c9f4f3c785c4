import pytest
from playwright.sync_api import expect

from tests.browser.conftest import DESKTOP, PASSWORD, PHONE
from tests.browser.test_autosave import Study
from tests.browser.test_every_page import look


def sign_in(page):
    page.get_by_label("Username").fill("analyst")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()


@pytest.mark.parametrize("device", [PHONE, DESKTOP], ids=["phone", "desktop"])
def test_text_is_kept_and_a_file_is_asked_for_again(site, new_page, device):
    at = f"projects/{site.api('POST', 'projects/', {'name': 'Kept'})['id']}/"
    page = new_page(device, signed_in=True)
    file = {"name": "hand-over.txt", "mimeType": "text/plain", "buffer": b"1 Isolate the line"}
    page.goto(f"/{at}tasks/outline/")
    page.get_by_label("Outline").fill("1 Isolate the line\n1.1 Close the inlet")
    page.get_by_label("Or take it from a file").set_input_files(file)
    page.context.clear_cookies(name="sessionid")
    page.locator("main form button:visible").first.click()
    expect(page.get_by_text("what you entered is kept")).to_be_visible()
    look(page, "kept-sign-in")
    sign_in(page)
    expect(page.get_by_text("1.1 Close the inlet")).to_be_visible()
    look(page, "kept-form")
    page.get_by_label("hand-over.txt").set_input_files(file)
    page.get_by_role("button", name="Send it now").click()
    expect(page).to_have_url(f"{site.url}/{at}tasks/outline/")
    expect(page.locator("main")).to_contain_text("Isolate the line")


def test_a_page_that_polls_does_not_reload_over_typed_text(site, desk):
    study = Study(site)
    desk.goto(f"/{study.at}rounds/{study.round}/")
    desk.get_by_label("Message to the experts").fill("By Friday, please")
    desk.context.clear_cookies(name="sessionid")
    expect(desk.get_by_text("lost touch")).to_be_visible()
    desk.get_by_role("button", name="Save", exact=True).click()
    sign_in(desk)
    desk.get_by_role("button", name="Send it now").click()
    expect(desk.get_by_label("Message to the experts")).to_have_value("By Friday, please")
    assert site.api("GET", f"{study.at}rounds/{study.round}/")["message"] == "By Friday, please"


@pytest.mark.parametrize("device", [PHONE, DESKTOP], ids=["phone", "desktop"])
def test_a_kept_form_is_found_later_and_shown_in_its_own_words(site, new_page, device):
    width = device["viewport"]["width"]
    at = f"projects/{site.api('POST', 'projects/', {'name': f'Tanker bay {width}'})['id']}/"
    site.api("POST", f"{at}tasks/", {"title": "Earth the tanker"})
    for name in ("Expert A", "Expert B"):
        site.api("POST", f"{at}experts/", {"name": name, "groups": ["traditional"]})
    page = new_page(device, signed_in=True)
    page.goto(f"/{at}rounds/")
    page.get_by_role("link", name="Open").first.click()
    page.get_by_label("Message to the experts").fill("By Friday, please")
    page.context.clear_cookies(name="sessionid")
    page.locator("main form button.primary").click()
    expect(page.get_by_text("what you entered is kept")).to_be_visible()
    page.goto("/")
    sign_in(page)
    look(page, "kept-waiting")
    page.locator(".notice", has_text=f"Tanker bay {width}").get_by_role("link").click()
    for words in ("Identify", "Message to the experts", "By Friday, please", "Expert A; Expert B"):
        expect(page.locator("main")).to_contain_text(words)
    look(page, "kept-round")
    page.get_by_role("button", name="Discard it").click()
    expect(page.get_by_text("Discarded")).to_be_visible()
    assert site.api("GET", f"{at}rounds/")["count"] == 0
