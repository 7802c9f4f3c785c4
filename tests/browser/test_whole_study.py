"""A new project through every round, in the browser and with the real worker."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy.optimize import linprog

from tests.browser.conftest import welcomed
from tests.calculations.programmes import linear_programme

TIME, NOVICE, CHECK = "Too little time", "Inexperience", "No independent check"  # ×11, ×3 and ×3
ROUTINE, HURRIED, PROCEDURE = "Routine, quick", "Fairly simple", "A change made by procedure"  # 0.02, 0.09, 0.003

# Simulated answers. Task 1.1 becomes type E with EPCs 2, 15 and 17; task 1.2 type F with EPC 17.
IDENTIFY = {
    "Traditional": [(ROUTINE, [TIME, NOVICE, CHECK]), (PROCEDURE, [CHECK])],
    "Both": [(ROUTINE, [TIME, NOVICE, "Low morale"]), (PROCEDURE, [CHECK, TIME])],
    "Weigher": [(HURRIED, [TIME, CHECK]), (PROCEDURE, [CHECK])],
}
RATE = {
    "Traditional": [["0.1", "0.5", "0.2"], ["0.3"]],
    "Both": [["0,3", "30%", "0.4"], [5, 3, 1], ["0.5"]],
    "Weigher": [[4, 4, 2]],
}
# In the page's order: EPC 2 over 17, 2 over 15, 15 over 17.
COMPARE = {"Both": [[6, 2, 3]], "Weigher": [[7, 3, 2]]}


@pytest.fixture
def site(browser, tmp_path):
    """Without the examples, which would keep the worker busy."""
    with welcomed(browser, tmp_path) as site:
        yield site


def identify(page, answer):
    page.get_by_label(answer[0]).tap()
    for name in answer[1]:
        page.get_by_role("searchbox").fill(name)
        page.get_by_label(name).tap()


def rate(page, numbers):
    for row, number in zip(page.locator("fieldset.asked").all(), numbers, strict=True):
        if isinstance(number, str):
            row.get_by_role("textbox").fill(number)
        else:
            row.locator(f"[value='{number}']").tap()


def answer_round(desk, new_page, answers, give):
    desk.get_by_role("link", name="Overview").click()
    desk.locator(".marked").get_by_role("link", name="Open the round").click()
    desk.get_by_role("button", name="Open the round").click()
    links = {name: desk.get_by_label(f"Link of {name}").input_value() for name in answers}
    assert desk.locator("tbody tr").count() == len(answers)
    for name, screens in answers.items():
        phone = new_page()
        phone.goto(links[name])
        phone.get_by_role("link", name="Start").tap()
        for place, answer in enumerate(screens, 1):
            expect(phone.get_by_text(f"Question {place} of {len(screens)}")).to_be_visible()
            give(phone, answer)
            expect(phone.locator("[data-save-state]")).to_have_text("✓ Saved")
            phone.locator(".dock").get_by_role("button", name="Next").tap()
        phone.get_by_role("button", name="Submit my answers").tap()
        expect(phone.get_by_text("Thank you")).to_be_visible()
        phone.close()


@pytest.mark.long
def test_a_whole_study(site, desk, new_page):
    desk.goto("/")
    desk.get_by_role("link", name="New project").click()
    desk.get_by_label("Name").fill("Line isolation")
    desk.get_by_role("button", name="Create the project").click()
    desk.get_by_role("link", name="Paste an outline").click()
    project = re.search(r"/projects/(\d+)/", desk.url)[1]
    desk.get_by_label("Outline").fill("Isolate the line\n  Close the inlet\n  Fit the blind")
    desk.get_by_role("button", name="Preview").click()
    desk.get_by_role("button", name="Add 3 tasks").click()
    desk.get_by_role("link", name="Experts").click()
    desk.get_by_role("link", name="Add an expert").click()
    for name, groups in (("Traditional", ["Traditional"]), ("Both", ["Traditional", "BWM"]), ("Weigher", ["BWM"])):
        desk.get_by_label("Name").fill(name)
        for group in groups:
            desk.get_by_label(group).check()
        desk.get_by_role("button", name="Save and add another").click()
        expect(desk.get_by_text(f"Added {name}.")).to_be_visible()

    dashboard = desk.context.new_page()
    dashboard.goto(f"/projects/{project}/results/")  # and never loaded again
    answer_round(desk, new_page, IDENTIFY, identify)
    # One of three saw too little time in 1.2, which is worth 6 times at half effect.
    desk.get_by_role("link", name="Overview").click()
    desk.locator(".marked").get_by_role("link", name="Review").click()
    desk.get_by_role("link", name="Adopt, dismiss or ask again").click()
    desk.get_by_label("Reason").fill("The permit allows a whole shift")
    desk.get_by_role("button", name="Dismiss").click()
    answer_round(desk, new_page, RATE, rate)
    answer_round(desk, new_page, COMPARE, rate)

    problems = [linear_programme(np.array([1, b, a]), np.array([a, c, 1]), 0, 2) for [[a, b, c]] in COMPARE.values()]
    weights = np.mean([linprog(**problem).x[:3] for problem in problems], axis=0)
    wanted = {
        "1.1": (
            0.02 * (10 * 0.2 + 1) * (2 * 0.4 + 1) * (2 * 0.3 + 1),
            0.02 * np.prod(np.array([10, 2, 2]) * weights + 1),
        ),
        "1.2": (0.003 * (2 * 0.4 + 1), 0.003 * 3),
    }
    results = site.results(project)
    assert not results["provisional"]
    for task, (code, heps) in zip(results["tasks"], wanted.items(), strict=True):
        assert task["code"] == code and (task["heart"]["hep"], task["heart_bwm"]["hep"]) == pytest.approx(heps)
        expect(dashboard.locator("#all-tasks tr", has_text=task["title"])).to_contain_text(
            re.compile(f"{heps[0]:#.2g}.*{heps[1]:#.2g}", re.S)
        )
    expect(dashboard.locator("[data-status]")).to_contain_text("Up to date From 3 experts (2 traditional, 2 BWM)")
    dashboard.locator(".worst-first").get_by_role("link", name="Close the inlet").click()
    expect(dashboard.get_by_text("HEP = 0.02 × 3 × 1.8 × 1.6 = 1.73E-01")).to_be_visible()
