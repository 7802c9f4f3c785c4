"""From what to fix first to a closed action, with each page checked on the way."""

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import DESKTOP, PHONE
from tests.browser.test_every_page import look, visit
from tests.risk.test_actions import STUDY


@pytest.mark.parametrize("device", [PHONE, DESKTOP], ids=["phone", "desktop"])
def test_an_action_is_made_closed_and_followed_up(site, new_page, device):
    project = site.api("POST", "projects/", {"name": "Tanker unloading"})["id"]
    at, page = f"projects/{project}/", new_page(device, signed_in=True)
    site.api("POST", f"{at}worksheet/", file=STUDY.encode())
    visit(page, {"no-actions": f"/{at}actions/"})
    task = next(each["id"] for each in site.api("GET", f"{at}tasks/")["results"] if each["code"] == "1.1")
    failure = {"task": task, "description": "The earthing clamp is left off", "consequence": "Fire", "severity": 5}
    failure = site.api("POST", f"{at}failures/", failure)["id"]
    site.api("POST", f"{at}plans/", {"name": "Coaching", "measures": [{"epc": 15, "reduction": 0.5}]})

    visit(page, {"action-for-a-failure": f"/{at}actions/new/?failure={failure}"})
    page.get_by_label("What will be done").fill("Interlock the pump with the earth monitor")
    page.get_by_label("Owner").fill("Depot engineer")
    page.get_by_label("Due date").fill("2020-03-01")
    page.get_by_label("Kind of control").select_option("engineer")
    page.get_by_role("button", name="Add the action").click()
    expect(page.locator("#action-2")).to_contain_text("F1 The earthing clamp is left off")
    expect(page.locator("#action-2")).to_contain_text("Overdue")

    site.results(project)
    visit(page, {"plans-with-actions": f"/{at}plans/", "fix-first-with-actions": f"/{at}fix-first/"})
    page.get_by_role("link", name="Make an action").first.click()
    look(page, "action-for-a-condition")
    page.get_by_role("button", name="Add the action").click()
    page.get_by_role("link", name="Close action 3").click()
    look(page, "close-action")
    page.get_by_label("What was done").fill("Each delivery has a slot of an hour")
    page.get_by_role("button", name="Close the action").click()
    expect(page.get_by_role("heading", name="2 tasks to judge again")).to_be_visible()
    page.get_by_label("2 Sign").check()
    page.get_by_label("Why they stand").fill("Signing was never hurried")
    page.get_by_role("button", name="The judgements stand").click()
    expect(page.get_by_role("heading", name="1 task to judge again")).to_be_visible()
    look(page, "judge-again")

    site.results(project)
    visit(page, {"actions": f"/{at}actions/", "projects-with-risks": "/"})
    expect(page.locator(f"#project-{project}")).to_contain_text("1 overdue")
