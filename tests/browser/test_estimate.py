"""The HEP follows the judgement as it is typed."""

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import DESKTOP, PHONE
from tests.browser.test_every_page import look, visit


@pytest.fixture
def study(site):
    project = site.api("POST", "projects/", {"name": "Tanker loading", "methods": ["heart", "risk"]})["id"]
    at, rows = (
        f"projects/{project}/",
        "task,title,gtt,epc,apoa\n1,Earth the tanker\n2,Date the form,D,15,0.25\n3,Load,F,2,0.5",
    )
    site.api("POST", f"{at}worksheet/", file=rows.encode())
    tasks = [each["id"] for each in site.api("GET", f"{at}tasks/")["results"]]
    failure = {"description": "The clamp is left off", "consequence": "A spark ignites the vapour", "severity": 5}
    site.api("POST", f"{at}failures/", {"task": tasks[0], **failure})
    return project, tasks


@pytest.mark.parametrize("device", [PHONE, DESKTOP], ids=["phone", "desktop"])
def test_the_hep_follows_the_typing(new_page, study, device):
    (project, tasks), page = study, new_page(device, signed_in=True)
    page.goto(f"/projects/{project}/judgements/{tasks[0]}/")
    shown = page.locator("#estimate")
    expect(page.get_by_text("The clamp is left off")).to_be_visible()
    page.get_by_label("Generic task type").select_option("E")
    expect(shown).to_contain_text("Tick the conditions")
    page.locator("[name=epcs][value='2']").check()
    expect(shown).to_contain_text("APOA for EPC 2")
    page.locator("#apoa-2").fill("0.5")
    expect(shown.locator("strong")).to_have_text("0.12")  # 0.02 × (10 × 0.5 + 1)
    expect(shown).to_be_in_viewport()
    look(page, "judge-typing")
    page.locator("#apoa-2").fill("5")
    expect(shown).to_contain_text("APOA (EPC 2)")
    expect(shown.locator("strong")).to_have_count(0)

    page.locator("#apoa-2").fill("0.1")
    expect(shown.locator("strong")).to_have_text("0.040")
    page.context.set_offline(True)
    page.locator("#apoa-2").fill("1")
    expect(shown).to_contain_text("The server did not answer")
    expect(shown.locator("strong")).to_have_count(0)
    page.context.set_offline(False)
    expect(shown.locator("strong")).to_have_text("0.22")


@pytest.mark.parametrize("device", [PHONE, DESKTOP], ids=["phone", "desktop"])
def test_the_pages_of_a_screened_out_task(site, new_page, study, device):
    project, tasks = study
    reason = {"screened_out_because": "A wrong date harms nobody"}
    site.api("PATCH", f"projects/{project}/tasks/{tasks[1]}/?confirm=true", reason)
    site.results(project)
    page = new_page(device, signed_in=True)
    paths = {"judgements": "judgements/", "judge": f"judgements/{tasks[1]}/", "task": f"results/tasks/{tasks[1]}/"}
    for name, path in paths.items():
        visit(page, {f"screened-{name}": f"/projects/{project}/{path}"})
        expect(page.get_by_text("A wrong date harms nobody")).to_be_visible()
    page.get_by_role("main").get_by_role("link", name="Results", exact=True).click()
    page.get_by_text("The figures leave out 1 screened-out task").click()
    expect(page.get_by_text("A wrong date harms nobody")).to_be_visible()
    look(page, "screened-dashboard")


def test_a_judgement_that_is_not_saved_is_not_left_unasked(desk, study):
    project, tasks = study
    desk.goto(f"/projects/{project}/judgements/{tasks[0]}/")
    desk.locator("[name=epcs][value='2']").check()
    desk.once("dialog", lambda dialog: dialog.dismiss())
    with desk.expect_event("dialog") as asked:
        desk.get_by_role("link", name="Results").click(no_wait_after=True)
    assert asked.value.type == "beforeunload"
    expect(desk.locator("[name=epcs][value='2']")).to_be_checked()
