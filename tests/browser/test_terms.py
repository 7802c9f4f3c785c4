import pytest
from playwright.sync_api import expect

from tests.browser.conftest import DESKTOP, PHONE
from tests.browser.test_every_page import example, look, visit


@pytest.mark.parametrize("device", [PHONE, DESKTOP], ids=["phone", "desktop"])
def test_terms_fit_the_pages_and_can_be_searched_for(site, new_page, device):
    project, results = example(site, "iron ore")
    page, at, task = new_page(device, signed_in=True), f"/projects/{project}/", results["tasks"][0]["id"]
    paths = {"catalogue": "catalogue/", "dashboard": "results/", "fix": "fix-first/", "list": "judgements/"}
    visit(page, {f"terms-{name}": at + path for name, path in paths.items()})
    page.goto(f"{at}judgements/{task}/")
    page.get_by_text("Add other conditions").click()
    page.get_by_label("Search the conditions").fill("supernumeraries")
    found = page.locator("[data-search] [data-findable]:visible")
    expect(found).to_have_count(1)
    expect(found).to_contain_text("Too large a team")
    look(page, "terms-judge")
