import pytest
from playwright.sync_api import expect

from tests.browser.conftest import DESKTOP, PHONE
from tests.browser.test_every_page import look


@pytest.mark.parametrize("device", [PHONE, DESKTOP], ids=["phone", "desktop"])
def test_an_analyst_leaves_and_an_expert_is_erased(site, new_page, device):
    at = f"projects/{site.api('POST', 'projects/', {'name': 'Tanker unloading'})['id']}/"
    sheet = b"task,title,expert,gtt,epc,note\n1,Ask Foreman Alpha for the key,Foreman Alpha,E,2,Always rushed"
    site.api("POST", f"{at}worksheet/", file=sheet)
    site.command("api_token", "contractor", "--create-user")
    site.api("POST", f"{at}members/", {"username": "contractor", "role": "analyst"})
    page = new_page(device, signed_in=True)
    page.goto(f"/{at}settings/")
    page.get_by_role("listitem").filter(has_text="contractor").get_by_role("button", name="Remove").click()
    expect(page.get_by_text("contractor could have copied 1 link")).to_be_visible()
    page.goto(f"/{at}experts/")
    look(page, "copied-links")
    page.get_by_role("button", name="Renew these links").click()
    page.get_by_role("link", name="Edit Foreman Alpha").click()
    page.get_by_role("button", name="Erase…").click()
    expect(page.get_by_text("Task: 1 Ask Foreman Alpha for the key")).to_be_visible()
    look(page, "erase")
    page.get_by_label("Also remove their 1 comment").check()
    page.get_by_role("button", name="Erase for good").click()
    expect(page.get_by_text("Erased their personal data")).to_be_visible()
    assert [each["comment"] for each in site.api("GET", f"{at}answers/")["results"]] == [""]
