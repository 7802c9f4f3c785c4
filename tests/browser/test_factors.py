"""A factor study in the browser, with the real worker. SCREENSHOTS=folder keeps a picture of each page."""

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import DESKTOP, PHONE, put_away
from tests.browser.test_every_page import example, look, visit
from tests.factors.studies import assert_dispatcher_figures
from tests.support import CASES, expected


def new_study(site, *names):
    project = site.api("POST", "projects/", {"name": "Dispatchers", "methods": ["factors"]})["id"]
    return project, {name: site.api("POST", f"projects/{project}/experts/", {"name": name})["link"] for name in names}


def open_round(desk, link):
    desk.get_by_role("link", name=link).first.click()
    desk.get_by_role("button", name="Open the round").click()
    desk.wait_for_url("**/rounds/*/")


def take_part(phone, link, screens):
    """`screens` gives each heading the name of the choice to make, or the text to type."""
    phone.goto(link)
    phone.locator("a.primary").first.click()
    for heading, given in screens.items():
        expect(phone.get_by_role("heading", level=1)).to_contain_text(heading)
        if phone.get_by_label("Your factors").count():
            phone.get_by_label("Your factors").fill(given)
        else:
            phone.locator(f"input[type=radio][value='{given}']").check()
        phone.locator(".dock").get_by_role("button", name="Next").click()
    phone.wait_for_url("**/review/*/")
    phone.get_by_role("button", name="Submit").click()
    phone.wait_for_url(link)
    put_away(phone)


def test_the_dispatcher_study_through_the_questionnaire(site, desk, new_page):
    rows = {row.pop("factor"): row for row in expected("dispatchers.csv")}
    project, links = new_study(site, *next(iter(rows.values())))
    phone, at = new_page(), f"/projects/{project}/"

    desk.goto(at)
    open_round(desk, "Open the round")
    for link, proposed in zip(links.values(), [*rows, "Schooling", "Canteen", "Canteen"], strict=True):
        take_part(phone, link, {"What affects": proposed})
    desk.goto(at)
    desk.get_by_role("link", name="Merge the proposals").click()
    for merged in ([name, "Schooling"] if name.startswith("Education") else [name] for name in [*rows, "Canteen"]):
        for name in merged:
            desk.get_by_role("checkbox", name=name).check()
        desk.get_by_role("button", name="Merge into one factor").click()
        expect(desk.get_by_text(f"Merged into “{merged[0]}”")).to_be_visible()

    desk.goto(at)
    open_round(desk, "Open the round")
    for link in links.values():
        take_part(phone, link, dict.fromkeys(rows, "yes") | {"Canteen": "no"})
    desk.goto(at)
    open_round(desk, "Open the round")
    desk.goto(f"{at}factors/results/")
    for expert, link in links.items():
        take_part(phone, link, {name: row[expert] for name, row in rows.items()})

    # The page has stayed open, and catches up by itself.
    for text in (
        "= 0.569264",
        "χ² = m(n − 1) W = 11.9545, df = 3, p = 0.00754",
        "(exact) is 0.002972",
        "P = 0.2805 F1 + 0.2776 F2 + 0.2506 F3 + 0.1913 F4",
    ):
        expect(desk.get_by_text(text)).to_be_visible()
    assert_dispatcher_figures(site.results(project)["factors"])

    desk.get_by_role("link", name="Score a workplace").click()
    desk.get_by_label("Name").fill("Night shift")
    for name, score in zip(rows, ("1", "1", "0", "0"), strict=True):
        desk.get_by_label(name).fill(score)
    desk.get_by_role("button", name="Save").click()
    expect(desk.get_by_role("row", name="Night shift")).to_contain_text("0.56")


@pytest.mark.parametrize("device", [PHONE, DESKTOP], ids=["phone", "desktop"])
def test_every_page_of_a_study_in_dispute(site, new_page, device):
    project, links = new_study(site, "Simulated expert 1")
    page, phone, at, (link,) = (
        new_page(device, signed_in=True),
        new_page(device),
        f"/projects/{project}/",
        links.values(),
    )
    api = at[1:]

    def hold(stage, screens):
        round = site.api("GET", f"{api}rounds/")["results"][-1]["id"]
        first = site.api("GET", f"{api}answers/?round={round}")["results"][0]["id"]
        visit(phone, {f"factors-ask-{stage}": f"{link}{first}/"})
        take_part(phone, link, screens)
        site.api("POST", f"{api}rounds/{round}/close/", {})

    visit(
        page,
        {
            "factors-empty": f"{at}factors/",
            "factors-no-results": f"{at}factors/results/",
            "factors-upload": f"{at}factors/marks/",
        },
    )
    page.get_by_label("File").set_input_files(CASES / "dispatchers.csv")
    page.get_by_role("button", name="Check it").click()
    expect(page.get_by_text("Add 28 marks")).to_be_visible()
    look(page, "factors-preview")
    site.api("POST", f"{api}rounds/", {"stage": "propose"})
    hold("propose", {"What affects": "Fatigue\nGlare on the screens\nTiredness"})
    for name in ("Fatigue", "Noise", "Lighting"):
        site.api("POST", f"{api}factors/", {"name": name, "description": "At the desk, over a whole shift."})
    site.api("POST", f"{api}rounds/", {"stage": "shortlist"})
    hold("shortlist", dict.fromkeys(("Fatigue", "Noise", "Lighting"), "yes"))
    table = (
        "factor,Simulated expert 1,Simulated expert 2,Simulated expert 3\nFatigue,2,9,9\nNoise,5,5,6\nLighting,9,2,3"
    )
    site.api("POST", f"{api}factors/marks/", file=table.encode())
    site.api("POST", f"{api}factors/assessments/", {"name": "East desk", "scores": {"1": 0.5, "2": 0.9, "3": 0.7}})
    site.results(project)
    paths = {
        "list": "",
        "proposals": "proposals/",
        "edit": "1/",
        "options": "options/",
        "score": "assessments/1/",
        "disputed": "results/",
    }
    visit(page, {"factors-steps": at} | {f"factors-{name}": f"{at}factors/{path}" for name, path in paths.items()})

    page.goto(f"{at}factors/2/")
    page.get_by_label("Leave it off the shortlist").check()
    page.get_by_label("Reason").fill("The room was soundproofed.")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("row", name="P of East desk")).to_be_visible()
    look(page, "factors-override")

    page.goto(f"{at}factors/results/")
    open_round(page, "Ask again on the disputed factors")
    hold("mark", {"Fatigue": 8, "Lighting": 4})
    assert [each["agreement"] for each in site.results(project)["factors"]["agreement_by_round"][1:]] == pytest.approx(
        [1 / 9, 1]
    )
    visit(
        page,
        {
            "factors-example": f"/projects/{example(site, 'mine dispatchers')[0]}/factors/results/",
            "factors-agreed": f"{at}factors/results/",
        },
    )
    assert page.get_by_role("img", name="Kendall's W").evaluate("image => image.naturalWidth") > 0
