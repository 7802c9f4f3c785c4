"""An expert finishes every kind of questionnaire by touch on a small phone, and by keyboard alone.

Run pytest with -s to see how many taps or keys each kind of question took.
"""

import pytest
from playwright.sync_api import expect

from elicitation.questionnaires.registry import STAGES
from tests import every_stage
from tests.browser.conftest import DESKTOP, PHONE, put_away

# What a control still needs from an expert who gives the first answer that will do.
NEED = """control => {
  const form = control.form, name = control.name;
  if (!form || !control.closest(".judged") || !control.checkVisibility()) return "";
  if (control.type === "radio") {
    if (form.querySelector(`[name="${name}"]:checked`)) return "";
    return name === "worst" && control.value === form.elements.best.value ? "another" : "choice";
  }
  if (control.type === "checkbox") return control.value === "none" && !control.checked ? "choice" : "";
  return ["text", "textarea"].includes(control.type) && !control.value ? "text" : "";
}"""

IN_ORDER = {"low": "9", "best": "3"}  # an estimate's numbers must differ; any other text is 1


def by_touch(page):
    taps = 0
    controls = page.locator(".judged :is(input, textarea)")
    first_in_need = f'all => all.map({NEED}).findIndex(need => ["choice", "text"].includes(need))'
    while (place := controls.evaluate_all(first_in_need)) >= 0:
        control = controls.nth(place)
        shortcut = page.locator(f"[data-fills='{control.get_attribute('name')}'][value='0.5']")
        (shortcut if shortcut.count() else control).tap()
        if control.evaluate(NEED) == "text":
            page.keyboard.type(IN_ORDER.get(control.get_attribute("name"), "1"))
        taps += 1
    return taps


def by_keyboard(page):
    keys = 0
    while not has_focus(page, ".dock [value=next]"):
        need = page.evaluate(f"({NEED})(document.activeElement)")
        digit = IN_ORDER.get(page.evaluate("document.activeElement.name"), "1")
        page.keyboard.press({"choice": "Space", "another": "ArrowDown", "text": digit, "": "Tab"}[need])
        keys += 1
        assert keys < 300
    return keys


def has_focus(page, selector):
    return page.evaluate("selector => document.activeElement.matches(selector)", selector)


def use(page, selector, give):
    with page.expect_navigation():
        if give is by_touch:
            return page.locator(selector).tap()
        for _ in range(100):
            if has_focus(page, selector):
                return page.keyboard.press("Enter")
            page.keyboard.press("Tab")
        pytest.fail(f"The keyboard does not reach {selector}")


@pytest.mark.parametrize(("device", "give"), [(PHONE, by_touch), (DESKTOP, by_keyboard)], ids=["touch", "keyboard"])
def test_every_stage(site, new_page, device, give):
    (at, link), page = every_stage.prepare(site), new_page(device)
    for stage in STAGES:
        round = site.api("POST", f"{at}rounds/", {"stage": stage})["id"]
        page.goto(link)
        use(page, "a.primary", give)
        for answer in site.api("GET", f"{at}answers/?round={round}")["results"]:
            print(give.__name__, answer["kind"], give(page) + 1)
            expect(page.locator("[data-save-state]")).to_have_text("✓ Saved")
            use(page, ".dock [value=next]", give)
        use(page, "[data-submit] button", give)
        expect(page.get_by_text("Thank you")).to_be_visible()
        assert all(each["counted"] for each in site.api("GET", f"{at}answers/?round={round}")["results"])
        put_away(page)


def test_right_to_left_text_on_an_english_page(site, new_page):
    (at, link), page = every_stage.prepare(site), new_page()
    site.api("POST", f"{at}rounds/", {"stage": "identify"})
    page.goto(link)
    page.get_by_role("link", name="Start").tap()
    page.get_by_label("Comment").fill(every_stage.TYPED)
    for typed in (page.locator("h1"), page.locator(".facts dd").first, page.get_by_label("Comment")):
        expect(typed).to_have_css("direction", "rtl")
    expect(page.locator("h2").first).to_have_css("direction", "ltr")


def test_conditions_chosen_before_take_one_tap(site, new_page):
    (at, link), page = every_stage.prepare(site), new_page()
    site.api("POST", f"{at}rounds/", {"stage": "identify"})
    page.goto(link)
    page.get_by_role("link", name="Start").tap()
    expect(page.get_by_label("Inexperience")).to_be_hidden()
    page.get_by_text("Knowledge and experience").tap()
    page.get_by_label("Inexperience").tap()
    use(page, ".dock [value=next]", by_touch)
    expect(page.get_by_label("Inexperience")).to_be_visible()
    expect(page.get_by_label("Inexperience")).not_to_be_checked()
