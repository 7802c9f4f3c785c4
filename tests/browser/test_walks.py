"""The shortest ways through the product, following only what each page offers."""

import re

from playwright.sync_api import expect

from tests.browser.conftest import DESKTOP, PASSWORD
from tests.browser.test_every_page import example

OUTLINE = "".join(f"{part} Part {part}\n" + "".join(f"{part}.{n} Step {n}\n" for n in range(1, 6)) for part in "1234")
ADD_A_MANAGER = f"""
manager = User.objects.create_user("manager", password="{PASSWORD}")
Member.objects.create(project=Project.objects.get(name__contains="iron ore"), user=manager, role="viewer")
"""


def test_an_analyst_gets_from_an_outline_to_five_links(desk):
    def choose(name, role="link"):
        desk.get_by_role("main").get_by_role(role, name=name).first.click()

    desk.goto("/")
    choose("New project")
    desk.get_by_label("Name").fill("Tank entry")
    choose("Create", "button")
    choose("Paste an outline")
    desk.get_by_label("Outline").fill(OUTLINE)
    choose("Preview", "button")
    choose("Add 24 tasks", "button")
    choose("Go to the next step")
    choose("Add experts")
    choose("Add an expert")
    for number in range(1, 6):
        desk.get_by_label("Name").fill(f"Simulated {number}")
        desk.get_by_role("button", name="Save and add another" if number < 5 else "Save", exact=True).click()
    choose("Split at random", "button")
    choose("Go to the next step")
    choose("Open the round")
    choose("Open the round", "button")
    expect(desk.get_by_label("Link of")).to_have_count(5)
    expect(desk.get_by_text("0 of 20")).to_have_count(5)


def test_a_manager_finds_the_answer_within_two_clicks_of_signing_in(site, new_page):
    site.command("shell", "-c", ADD_A_MANAGER)
    site.results(example(site, "iron ore")[0])
    page = new_page(DESKTOP)
    page.goto("/")
    page.get_by_label("Username").fill("manager")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    page.get_by_role("link", name="iron ore").click()

    worst = page.locator(".worst-first li").first
    expect(worst).to_contain_text(re.compile("6-3-2.*Inexperience.*Likely", re.DOTALL))
    expect(page.get_by_role("heading", name="What to fix first")).to_be_visible()
    expect(page.locator("body")).not_to_contain_text(re.compile("CREAM|Factor|Operator(?! inexperience)"))
    with page.expect_download() as download:
        page.get_by_role("link", name="Word report").click()
    assert download.value.suggested_filename == "Example-blasting-in-an-iron-ore-mine-report.docx"
    assert download.value.path().read_bytes()[:2] == b"PK"


def test_the_results_are_polled_and_not_loaded_again(site, desk):
    desk.goto(f"/projects/{example(site, 'chlorine')[0]}/results/")
    desk.evaluate("() => { window.polls = 0; addEventListener('htmx:afterRequest', () => polls++); }")
    desk.wait_for_function("() => window.polls === undefined || polls >= 2")
    assert desk.evaluate("window.polls") is not None


def test_slow_work_shows_that_it_is_under_way(site, desk):
    desk.goto(f"/projects/{example(site, 'chlorine')[0]}/reports/")
    held = []
    desk.route("**/results.xlsx", lambda route: held.append(route))
    desk.get_by_role("link", name="Excel workbook").click()
    expect(desk.locator("#working")).to_have_text("Working…")
    with desk.expect_download():
        held[0].continue_()
    expect(desk.locator("#working")).to_be_empty()
