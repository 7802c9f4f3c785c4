"""Both paths of an operator evaluation in the browser, with the real worker and simulated answers."""

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import DESKTOP, PHONE, put_away
from tests.browser.test_every_page import example, look, visit
from tests.operators.studies import HEADER, separable


def new_study(site, small=False):
    project = site.api("POST", "projects/", {"name": "Night shift", "methods": ["operators"]})["id"]
    for number in (*range(4, 10), 13, 14, 15, 16) if small else ():
        site.api("DELETE", f"projects/{project}/operators/indices/{number}/")
    link = site.api("POST", f"projects/{project}/experts/", {"name": "Simulated assessor"})["link"]
    return f"/projects/{project}/", link


def open_round(desk, link):
    desk.get_by_role("link", name=link).first.click()
    desk.get_by_role("button", name="Open the round").click()
    desk.wait_for_url("**/rounds/*/")


def start(phone, link):
    phone.goto(link)
    phone.locator("a.primary").first.click()


def tap(phone, prefix, values):
    for key, value in values.items():
        phone.locator(f"[name='{prefix}{key}'][value='{value}']").check()


def go_on(phone, heading):
    phone.locator(".dock").get_by_role("button", name="Next").click()
    expect(phone.get_by_role("heading", level=1)).to_contain_text(heading)


def submit(phone, link):
    go_on(phone, "Your answers")
    phone.get_by_role("button", name="Submit").click()
    phone.wait_for_url(link)
    put_away(phone)


def paste(desk, table):
    desk.get_by_label("Or paste the cells").fill(table)
    desk.get_by_role("button", name="Check it").click()


def test_operators_with_a_full_record(site, desk, new_page):
    at, link = new_study(site, small=True)
    phone = new_page()
    desk.goto(at)
    desk.get_by_role("link", name="Add operators").click()
    desk.get_by_label("Name").fill("Simulated driller")
    desk.get_by_role("button", name="Add the operator").click()
    desk.goto(at)
    desk.get_by_role("link", name="Choose the questionnaire").click()
    open_round(desk, "Ask in pairs")

    start(phone, link)
    tap(phone, "pairs-", {"1-2": "1/3", "1-3": "6", "2-3": "1/4"})
    expect(phone.locator("[data-ratio-so-far]")).to_contain_text("Below 0.10 would fit")
    expect(phone.locator("[data-hint]:visible")).to_have_count(3)
    expect(phone.locator("#pair-1-3 .suggested input")).to_have_attribute("value", "1/9")
    look(phone, "operators-expert-inconsistent")
    tap(phone, "pairs-", {"1-3": "1/6"})
    expect(phone.locator("[data-ratio-so-far]")).to_contain_text("Consistency ratio: 0.046")
    expect(phone.locator("[data-hint]:visible")).to_have_count(0)
    expect(phone.locator("#pair-1-2 [data-said]")).to_contain_text("“Personality characteristics” matters 3 times")
    go_on(phone, "The parts of")
    tap(phone, "pairs-", {"10-11": "3"})
    submit(phone, link)

    desk.goto(at)
    open_round(desk, "Open the round")
    desk.goto(f"{at}operators/results/")
    start(phone, link)
    tap(phone, "grades-", {10: 1, 11: 1, 12: 4, 3: 2})
    submit(phone, link)

    # The page has stayed open. 0.0914 × 0.85 + 0.2176 × 0.50 + 0.6910 × 0.70 = 0.670
    row = desk.get_by_role("row").filter(has_text="Slightly reliable")
    expect(row).to_contain_text("0.67")
    expect(desk.get_by_text("no ground for dismissal")).to_be_visible()
    row.get_by_role("link").click()
    expect(desk.get_by_role("listitem").first).to_contain_text("Personality characteristics Below neutral")


def test_the_shorter_questionnaire(site, desk, new_page):
    at, link = new_study(site, small=True)
    phone = new_page(service_workers="block")
    desk.goto(f"{at}operators/indices/")
    open_round(desk, "Ask by best and worst")
    start(phone, link)
    tap(phone, "", {"best": 3, "worst": 1, "best_to_others-1": 4, "best_to_others-2": 2, "others_to_worst-2": 2})
    look(phone, "operators-expert-bwm")
    held = []  # on a slow signal, the first tap comes before the question's own script
    phone.route("**/best_worst.js", lambda route: held.append(route))
    go_on(phone, "The parts of")
    tap(phone, "", {"best": 10})
    for route in held:
        route.continue_()
    phone.unroute("**/best_worst.js")
    tap(phone, "", {"worst": 11, "best_to_others-11": 3})
    submit(phone, link)
    desk.goto(f"{at}operators/results/weights/")
    expect(desk.get_by_role("row").filter(has_text="Graded as a whole")).to_contain_text("0.571")


def test_the_ratio_and_the_marks_need_no_script(site, new_page):
    at, link = new_study(site, small=True)
    site.api("POST", f"{at[1:]}rounds/", {"stage": "weigh-ahp"})
    phone = new_page(java_script_enabled=False)
    start(phone, link)
    tap(phone, "pairs-", {"1-2": "5", "1-3": "1/5", "2-3": "5"})
    phone.get_by_role("button", name="Save", exact=True).click()
    expect(phone.locator("[data-ratio]")).to_contain_text("Consistency ratio: 2.759")
    expect(phone.locator("[data-hint]:visible")).to_have_count(3)


def test_operators_with_a_patchy_record(site, desk):
    at, _ = new_study(site)
    header, *rows = separable().splitlines()
    table = [
        f"{header},Drill",
        *(f"{row},{('poor', 'good')[n % 2]}" for n, row in enumerate(rows)),
        "Starter,,83,,good",
    ]
    desk.goto(f"{at}operators/")
    desk.get_by_role("link", name="Upload a record").click()
    paste(desk, "\n".join(table).replace(",83,,", ",absent,,"))
    expect(desk.get_by_role("alert")).to_contain_text("Row 42, column Test: “absent” is text in a column of numbers")
    paste(desk, "\n".join(table))
    look(desk, "operators-upload-preview")
    desk.get_by_role("button", name="Apply these changes").click()
    expect(desk.get_by_text("1 indicator left out")).to_be_visible()

    desk.goto(at)
    desk.get_by_role("link", name="Put the words in order").click()
    desk.get_by_label("from worst to best").fill("poor\ngood")
    desk.get_by_role("button", name="Save").click()
    desk.get_by_role("link", name="See the network").click()
    row = desk.get_by_role("row").filter(has_text="Starter")
    for text in ("1 of 3 indicators missing", "1: Strongly reliable", "Filled: Noise"):
        expect(row).to_contain_text(text)
    expect(desk.get_by_role("row", name="Always guessing grade 1")).to_contain_text("50.0%")
    for name in ("Confusion matrix", "Variance explained", "Loadings"):
        expect(desk.get_by_text(name, exact=True)).to_be_visible()


@pytest.mark.parametrize("device", [PHONE, DESKTOP], ids=["phone", "desktop"])
def test_the_pages_of_a_study_in_doubt(site, new_page, device):
    at, _ = new_study(site, small=True)
    grades = f"{HEADER}\nDriller,A,1,,1,1\nLoader,A,1,1,1,1\nLoader,B,4,2,2,2\nStarter,A,5,5,,"
    copies = "Copy A,3,81,7\nCopy B,14,50,0\n" + "".join(f"Copy {n},14,52,3\n" for n in range(4))
    site.api("POST", f"{at[1:]}operators/grades/", file=grades.encode())
    site.api("POST", f"{at[1:]}operators/record/", file=separable(new=f"{copies}Odd,,500,5\nUsual,,83,5").encode())
    site.results(at.split("/")[2])
    page, paths = new_page(device, signed_in=True), ("evaluation/", "evaluation/2/", "network/")
    visit(page, {f"operators-doubt-{path.replace('/', '-')}": f"{at}operators/results/{path}" for path in paths})
    expect(page.get_by_role("row").filter(has_text="Odd")).to_contain_text("Far outside their range: Test")
    expect(page.get_by_role("row").filter(has_text="Copy A")).to_contain_text("P1")


@pytest.mark.parametrize("device", [PHONE, DESKTOP], ids=["phone", "desktop"])
def test_every_page(site, new_page, device):
    page = new_page(device, signed_in=True)
    at = f"/projects/{example(site, 'simulated operators')[0]}/"
    below = ("", "1/", "indices/", "indices/10/", "indicators/", "indicators/4/", "options/", "grades/", "record/")
    results = ("results/evaluation/", "results/evaluation/1/", "results/weights/", "results/network/")
    visit(page, {f"operators-{path.replace('/', '-')}": f"{at}operators/{path}" for path in (*below, *results)})
    visit(page, {"operators-steps": at, "operators-preview": f"{at}stages/weigh-ahp/preview/"})
    at = f"/projects/{example(site, 'components of mine')[0]}/"
    visit(
        page,
        {"operators-published": f"{at}operators/results/", "operators-no-evaluation": f"{at}operators/{results[0]}"},
    )

    at, link = new_study(site)
    visit(page, {f"operators-empty-{path[:-1]}": f"{at}operators/{path}" for path in ("", "indicators/", "results/")})
    site.api("POST", f"{at[1:]}operators/", {"name": "Simulated driller"})
    expert = new_page(device)
    for stage in ("weigh-ahp", "grade"):
        round = site.api("POST", f"{at[1:]}rounds/", {"stage": stage})["id"]
        first = site.api("GET", f"{at[1:]}answers/?round={round}")["results"][0]["id"]
        visit(expert, {f"operators-expert-{stage}": f"{link}{first}/"})
        site.api("POST", f"{at[1:]}rounds/{round}/close/", {})
