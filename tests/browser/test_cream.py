"""A CREAM study in the browser, with the real worker. SCREENSHOTS=folder keeps a picture of each page."""

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import DESKTOP, PHONE
from tests.browser.test_every_page import example, look, visit
from tests.cream.studies import ALMOST_POOR, NEUTRAL, POOR, RECORDS, fields
from tests.support import CASES

BOTH_HEARTS = (
    "task,title,gtt,epc,apoa,best_to_other,other_to_worst\n1,Lift the ladle,E,2,0.1,1,3\n,,,15,0.5,3,1\n"
    "2,Pour the steel,F,2,0.1,1,2\n,,,15,0.2,2,1"
)


def rate(phone, link, screens, picture=None):
    phone.goto(link)
    phone.locator("a.primary").first.click()
    for heading, ratings in screens.items():
        expect(phone.get_by_role("heading", level=1)).to_contain_text(heading)
        for name, rating in fields(ratings).items():
            if isinstance(rating, str):
                phone.locator(f"[name={name}][value='{rating}']").check()
            else:
                phone.locator(f"[name={name}]").fill(str(rating))
        if picture:
            look(phone, picture)
        phone.locator(".dock").get_by_role("button", name="Next").click()
    phone.wait_for_url("**/review/*/")
    phone.get_by_role("button", name="Submit").click()
    phone.wait_for_url(link)


def open_round(desk, link):
    desk.get_by_role("link", name=link).click()
    desk.get_by_role("button", name="Open the round").click()
    desk.wait_for_url("**/rounds/*/")


@pytest.mark.parametrize("device", [PHONE, DESKTOP], ids=["phone", "desktop"])
def test_from_an_experts_ratings_to_the_dashboard(site, new_page, device):
    project = site.api("POST", "projects/", {"name": "Melt shop", "methods": ["heart", "cream"]})["id"]
    desk, phone, at = new_page(device, signed_in=True), new_page(device), f"/projects/{project}/"
    site.api("POST", f"{at[1:]}worksheet/", file=BOTH_HEARTS.encode())
    first, second = (site.api("POST", f"{at[1:]}experts/", {"name": f"Simulated expert {n}"})["link"] for n in (1, 2))

    desk.goto(f"{at}cream/")
    desk.get_by_role("button", name="Add 2 tasks from the tree").click()
    open_round(desk, "Ask the panel")
    desk.goto(f"{at}results/")
    rate(phone, first, {"Lift": POOR, "Pour": NEUTRAL | {"training": "high experience"}}, "cream-ask-levels")
    rate(phone, second, {"Lift": POOR, "Pour": NEUTRAL | {"training": "inadequate"}})

    # The page has stayed open, and catches up by itself.
    lift = desk.locator("#all-tasks").get_by_role("row", name="Lift the ladle")
    expect(lift.locator("[data-label=CREAM]")).to_contain_text("0.079")
    expect(lift.locator("[data-label*=HEART]")).to_have_count(2)
    site.results(project)
    visit(desk, {"cream-dashboard": f"{at}results/"})
    lift.get_by_role("link").click()
    expect(desk.get_by_text("0.079", exact=True)).to_be_visible()
    look(desk, "cream-task")

    desk.goto(f"{at}cream/")
    desk.get_by_label("From 0 to 100").check()
    desk.get_by_role("button", name="Save the scale").click()
    look(desk, "cream-positions")
    desk.goto(f"{at}cream/results/")
    open_round(desk, "Ask again on the disputed positions")
    for link in (first, second):
        rate(phone, link, {"Pour": dict.fromkeys(NEUTRAL, 5)}, "cream-ask-scores")
    assert site.results(project)["cream"]["positions"][1]["modes"]["scrambled"] == 1
    visit(desk, {"cream-panel": f"{at}cream/results/", "cream-form": f"{at}cream/positions/1/"})
    desk.get_by_role("group", name="Time of day").get_by_label("Level").select_option("day")
    desk.get_by_role("button", name="Save").click()
    expect(desk.get_by_role("row", name="P1 Lift the ladle (CREAM)")).to_contain_text("7.9 times lower")
    desk.get_by_role("button", name="Yes, go on").click()
    desk.get_by_role("link", name="Lift the ladle").first.click()
    expect(desk.get_by_text("The panel's own figure is 7.94E-02")).to_be_visible()
    expect(desk.get_by_text("The scrambled mode cannot occur")).to_be_visible()
    look(desk, "cream-overridden")


@pytest.mark.parametrize("device", [PHONE, DESKTOP], ids=["phone", "desktop"])
def test_deciding_on_a_disagreement(site, new_page, device):
    project = site.api("POST", "projects/", {"name": "Melt shop", "methods": ["cream"]})["id"]
    desk, phone, at = new_page(device, signed_in=True), new_page(device), f"projects/{project}/cream/"
    site.api("POST", f"{at}positions/", {"name": "Crane driver"})
    site.api("POST", f"{at}factors/from-conditions/", {})
    site.api("POST", f"{at}factors/", {"name": "Dust"})
    for name, basic in (("Lift the ladle", 0.01), ("Judge the swing", 0.5)):
        step = {"name": name, "function": "execution", "basic_probability": basic, "position": 1}
        site.api("POST", f"{at}steps/", step)
    experts = [site.api("POST", f"projects/{project}/experts/", {"name": f"Simulated expert {n}"}) for n in (1, 2)]
    desk.goto(f"/{at}")
    open_round(desk, "Ask the panel")
    for expert, ratings in zip(experts, (ALMOST_POOR, POOR), strict=True):
        rate(phone, expert["link"], {"Crane": ratings})
    site.api("POST", f"{at}positions/", {"name": "Ladle hand"})
    site.results(project)
    paths = {"positions": "", "steps": "context/", "index": "results/context/", "results": "results/"}
    visit(desk, {f"cream-flagged-{name}": f"/{at}{path}" for name, path in paths.items()})
    visit(desk, {"cream-flagged-position": f"/{at}results/positions/1/"})

    desk.get_by_role("link", name="Decide on the disagreement").click()
    look(desk, "cream-decide")
    desk.get_by_label("Reason for dismissing it").fill("The night shift has ended")
    desk.get_by_role("button", name="Dismiss the disagreement").click()
    expect(desk.locator(".flags")).to_contain_text("The night shift has ended")
    desk.get_by_role("link", name="Rate or override").click()
    desk.get_by_role("button", name="Adopt the more cautious view").click()
    look(desk, "cream-adopt")
    desk.get_by_role("button", name="Yes, go on").click()
    expect(desk.locator(".flags")).to_contain_text("raises the HEP by a factor of 3.1, from 0.025 to 0.079")


@pytest.mark.parametrize("device", [PHONE, DESKTOP], ids=["phone", "desktop"])
def test_from_uploads_to_results(site, new_page, device):
    project = site.api("POST", "projects/", {"name": "Steelworks", "methods": ["cream"]})["id"]
    page, at = new_page(device, signed_in=True), f"/projects/{project}/cream/"
    empty = {"positions": "", "context": "context/", "accidents": "accidents/", "results": "results/"}
    visit(page, {f"cream-empty-{name}": at + path for name, path in empty.items()})

    visit(page, {"cream-upload-ratings": f"{at}ratings/upload/"})
    page.get_by_label("File").set_input_files(CASES / "steelmaking.csv")
    page.get_by_role("button", name="Check it").click()
    page.get_by_role("button", name="Apply these changes").click()
    expect(page.get_by_role("row", name="Argon stirring")).to_contain_text("0.0019")
    look(page, "cream-steel")
    page.get_by_role("link", name="Temperature and sampling").first.click()
    expect(page.get_by_text("In the scrambled mode, which has a probability of 28%")).to_be_visible()
    look(page, "cream-position")

    visit(page, {"cream-upload-accidents": f"{at}accidents/upload/"})
    page.get_by_label("Or paste").fill(RECORDS)
    page.get_by_role("button", name="Check it").click()
    page.get_by_role("button", name="Apply these changes").click()
    page.get_by_role("link", name="Add a step").click()
    page.get_by_label("Name").fill("Miss the alarm")
    page.get_by_label("Cognitive function").select_option("observation")
    page.get_by_label("Basic probability").fill("0,008")
    for factor in ("Light", "Heat"):
        page.get_by_label(f"{factor}: effect").select_option("reduced")
    look(page, "cream-step")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="See the results").click()
    expect(page.get_by_role("row", name="Miss the alarm").first).to_contain_text("0.025")  # 0.008 × 10^(2/4)

    paths = {"factor": "factors/1/", "options": "context/options/", "accidents": "accidents/", "shares": "positions/1/"}
    mine = f"/projects/{example(site, 'simulated accidents')[0]}/"
    visit(
        page,
        {f"cream-{name}": at + path for name, path in paths.items()}
        | {
            "cream-steps": mine,
            "cream-context": f"{mine}cream/context/",
            "cream-index": f"{mine}cream/results/context/",
        },
    )
