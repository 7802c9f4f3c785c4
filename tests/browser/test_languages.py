from playwright.sync_api import expect

from tests.browser.conftest import put_away
from tests.browser.test_every_page import look


def test_switching_keeps_the_answer_in_hand(site, new_page):
    at = f"projects/{site.api('POST', 'projects/', {'name': 'Line isolation'})['id']}/"
    site.api("POST", f"{at}worksheet/", file=b"task,title,gtt,epc\n1,Close the valve (V-101),E,2\n")
    expert = site.api("POST", f"{at}experts/", {"name": "Simulated expert", "groups": ["traditional"]})
    site.api("POST", f"{at}rounds/", {"stage": "rate"})
    answer = site.api("GET", f"{at}answers/")["results"][-1]["id"]

    for script, typed, language, code in ((False, "0,4", "Español", "es"), (True, "۰٫۲۵", "فارسی", "fa")):
        page = new_page(java_script_enabled=script)
        page.goto(f"{expert['link']}{answer}/")
        if script:
            page.locator("html[data-autosaves]").wait_for()
        page.locator("#comment").fill(language)
        page.locator("input[name=apoa-2][inputmode]").fill(typed)
        page.get_by_role("button", name=language).click()
        expect(page.locator("html")).to_have_attribute("lang", code)
        expect(page.locator("#comment")).to_have_value(language)
    assert site.api("GET", f"{at}answers/{answer}/")["value"] == {"apoa": {"2": 0.25}}
    look(page, "expert-persian")

    # A number that is refused is in no database, and must come back all the same.
    page.locator("input[name=apoa-2][inputmode]").fill("7")
    page.get_by_role("button", name="简体中文").click()
    expect(page.locator("html")).to_have_attribute("lang", "zh-hans")
    expect(page.locator("input[name=apoa-2][inputmode]")).to_have_value("7")

    page.locator("html[data-autosaves]").wait_for()
    page.context.set_offline(True)
    page.get_by_role("button", name="English").click()
    expect(page.locator("[data-language-fault]")).not_to_be_empty()
    expect(page.locator("input[name=apoa-2][inputmode]")).to_have_value("7")
    put_away(page)
