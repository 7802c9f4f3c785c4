"""Browsers that translate the page, that are old, or in which a script fails."""

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import PATIENCE, PHONE
from tests.browser.test_autosave import Study, go_on, state

# As Chrome's translator does.
TRANSLATE = """() => {
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), found = [];
  while (texts.nextNode()) if (texts.currentNode.data.trim()) found.push(texts.currentNode);
  for (const text of found.filter((each) => !each.parentElement.closest("[translate=no], script"))) {
    const outer = document.createElement("font");
    text.replaceWith(outer);
    outer.appendChild(document.createElement("font")).append(text);
  }
}"""
# What Safari gained in 15.4 and 16.
OLD = """
delete Array.prototype.findLast, delete Array.prototype.findLastIndex, delete Array.prototype.at, delete Object.hasOwn;
delete window.structuredClone, delete AbortSignal.timeout, delete SubmitEvent.prototype.submitter;
for (const { prototype } of [Element, Document]) {
  for (const name of ["querySelector", "querySelectorAll"]) {
    const real = prototype[name];
    prototype[name] = function (selector) {
      return real.call(this, selector.replace(":has(", ":unknown("));
    };
  }
}
"""


def test_an_old_browser_that_translates_the_page(site, new_page):
    study, page = Study(site, "rate"), new_page()
    page.add_init_script(OLD)
    study.start(page)
    first = site.api("GET", f"{study.at}answers/")["results"][0]["id"]
    site.api("PUT", f"{study.at}answers/{first}/", {"value": {"apoa": {"2": 0.9, "15": 0.9, "33": 0.9}}})
    page.evaluate(TRANSLATE)
    page.locator("[data-fills=apoa-2][value='0.5'] font font").tap()
    page.locator("[data-keep-saved] font font").tap()
    expect(page.locator("[name=apoa-2]")).to_have_value("0.9")
    go_on(page, 2)

    page.get_by_label("Comment").focus()
    page.keyboard.insert_text("x" * 2500)
    expect(page.locator("[data-fault=comment]")).to_contain_text("characters; it has 2")
    expect(state(page)).to_contain_text("Not saved")
    expect(page.get_by_label("Comment")).to_have_value("x" * 2500)
    page.get_by_label("Comment").fill("x" * 2000)
    expect(state(page)).to_have_text("✓ Saved so far")

    page.get_by_role("button", name="Review and submit").tap()
    page.get_by_label("Leave out the 2 unfinished").tap()
    page.evaluate(TRANSLATE)
    page.locator("[data-submit] button font font").tap()
    expect(page.get_by_text("Your answers were submitted")).to_be_visible()
    assert study.values()[0] == {"apoa": {"2": 0.9, "15": 0.9, "33": 0.9}}


@pytest.mark.parametrize(
    ("file", "fault"),
    [
        ("questionnaires/outbox.js", "newer syntax"),
        ("heart/questions.js", "addEventListener('change', () => missing())"),
        (
            "questionnaires/said.js",
            "JSON.stringify = ((real) => (it) => it?.sequence ? missing() : real(it))(JSON.stringify)",
        ),
    ],
    ids=["at the start", "in a method's script", "on recording"],
)
def test_a_script_that_fails_leaves_a_form_that_works(browser, site, file, fault):
    study = Study(site)
    with browser.new_context(**PHONE, service_workers="block") as context:
        context.set_default_timeout(PATIENCE)
        page = context.new_page()

        def spoil(route):
            route.fulfill(body=f"{route.fetch().text()}\n{fault}", content_type="text/javascript")

        page.route(f"**/static/*/{file}", spoil)
        study.start(page).get_by_label("Routine, quick").tap()
        with page.expect_navigation():
            page.get_by_role("button", name="Save", exact=True).tap()
        expect(state(page)).to_contain_text("Saved")
        assert study.types() == "E-----"
        page.unroute_all(behavior="ignoreErrors")
