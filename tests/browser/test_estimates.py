"""An expert gives a range as "1 in N" on a small phone."""

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import put_away
from tests.browser.test_every_page import look
from tests.evidence.one_in_cases import READ, REFUSED


def study(site, language="en"):
    at = f"projects/{site.api('POST', 'projects/', {'name': 'Acid line', 'methods': ['evidence', 'risk']})['id']}/"
    task = site.api("POST", f"{at}tasks/", {"title": "Drain the line"})["id"]
    site.api("POST", f"{at}failures/", {"task": task, "description": "The drain valve is left open"})
    seed = {"name": "A permit lacks a signature", "description": "Of the permits handed in last year.", "truth": 0.02}
    site.api("POST", f"{at}evidence/seeds/", seed)
    link = site.api("POST", f"{at}experts/", {"name": "Simulated expert", "language": language})["link"]
    site.api("POST", f"{at}rounds/?confirm=true", {"stage": "estimate"})
    return at, link


def give(page, **numbers):
    for name, text in numbers.items():
        page.locator(f"[name={name}]").fill(text)


@pytest.mark.parametrize(("language", "echo"), [("en", "1 time in 10 000."), ("fa", "1 بار از هر 10 000 بار")])
def test_a_reversed_range_is_kept_explained_and_put_right(site, new_page, language, echo):
    (at, link), page = study(site, language), new_page()
    page.goto(f"{link}practice/")
    look(page, f"estimate-practice-{language}")
    page.locator(".dock a.primary").tap()
    expect(page.get_by_text("Of the permits handed in")).to_be_visible()
    look(page, f"seed-blank-{language}")
    give(page, low="20", high="10.000")
    hints = page.locator("[data-disorder]:visible")
    expect(hints).to_have_count(1)
    expect(page.locator("[data-save-state]")).to_have_attribute("data-state", "saved")
    page.reload()
    expect(page.locator("[name=high]")).to_have_value("10000")
    give(page, best="0.01")
    expect(page.locator("[data-fault=best]")).to_contain_text("100")
    look(page, f"seed-reversed-{language}")
    give(page, low="۱۰۰۰۰", high="20", best="1/200")
    expect(hints).to_have_count(0)
    expect(page.locator("[data-said]").first).to_contain_text(echo)
    page.locator(".dock [value=next]").tap()
    expect(page.get_by_text("The drain valve is left open")).to_be_visible()
    give(page, low="10,000", high="20", best="200")
    expect(page.locator("[data-save-state]")).to_have_attribute("data-state", "saved")
    look(page, f"estimate-filled-{language}")
    page.reload()
    expect(page.locator(".folded [data-said]")).to_have_count(3)
    look(page, f"estimate-folded-{language}")
    page.locator(".dock [value=next]").tap()
    page.locator("[data-submit]").wait_for()
    look(page, f"estimate-review-{language}")
    with page.expect_navigation():
        page.locator("[data-submit] button").tap()
    counted = [each["counted"]["value"] for each in site.api("GET", f"{at}answers/")["results"]]
    assert counted == [{"low": 10000, "high": 20, "best": 200}] * 2
    put_away(page)


def test_the_script_reads_and_judges_as_the_server_does(site, new_page):
    page = new_page()
    page.goto(f"{study(site)[1]}practice/")
    card = page.locator("[data-estimate]").first
    for text, number in (READ | dict.fromkeys(REFUSED)).items():
        give(card, low=text)
        said = card.locator("[data-said]").first.text_content().replace("\u00a0", "")
        assert said == (f"At best, it happens 1 time in {number:.12g}." if number else ""), text
    for low, high, best, is_whole in (
        ("1,000", "1", "1.5", "true"),
        ("1,000", "20", "", "false"),
        ("20", "1,000", "200", "false"),
        ("1,000", "20", "1000", "false"),
        ("1,000", "20", "20", "false"),
        ("1,000", "20", "999.9999999999999", "false"),
        ("1,000", "0.5", "200", "false"),
    ):
        give(card, low=low, high=high, best=best)
        assert card.get_attribute("data-finished") == is_whole, (low, high, best)
    put_away(page)
