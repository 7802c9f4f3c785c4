"""Copying an answer, folding what is answered, and going on with no tap."""

from playwright.sync_api import expect

from tests.browser.conftest import DESKTOP
from tests.browser.test_autosave import Study, go_on, state
from tests.browser.test_every_page import look


def records(study):
    return [each["same_as"] for each in study.site.api("GET", f"{study.at}answers/")["results"][:3]]


def top_of(locator):
    return round(locator.evaluate("element => element.getBoundingClientRect().top"))


def test_an_answer_given_with_no_signal_is_offered_copied_and_recorded(site, new_page):
    study = Study(site)
    page = study.start(new_page())
    expect(page.get_by_role("button", name="The same as")).to_have_count(0)
    page.context.set_offline(True)
    page.get_by_label("Routine, quick").tap()
    page.get_by_text("Knowledge and experience").tap()
    page.get_by_label("Inexperience").tap()
    go_on(page, 2)
    expect(page.locator(".offers [data-lines]")).to_contain_text("Inexperience")
    expect(page.locator(".judged :checked")).to_have_count(0)
    look(page, "same-as-offered")
    page.get_by_label("Fairly simple").tap()
    page.get_by_role("button", name="The same as Task 1 Task 1").tap()
    expect(page.locator("[data-copied]")).to_contain_text("Copied from Task 1.")
    look(page, "same-as-copied")
    page.get_by_role("button", name="Undo the copy").tap()
    expect(page.get_by_label("Fairly simple")).to_be_checked()
    page.get_by_role("button", name="The same as Task 1 Task 1").tap()
    go_on(page, 3)
    page.get_by_role("button", name="The same as Task 2").tap()
    page.get_by_role("button", name="Change Type of task").tap()
    page.get_by_label("Fairly simple").tap()
    expect(page.locator("[data-copied]")).to_contain_text("Copied from Task 2, then changed.")
    page.context.set_offline(False)
    expect(state(page)).to_have_text("✓ Saved")
    assert study.values()[:3] == [{"gtt": gtt, "epcs": [15]} for gtt in "EED"]
    assert [each and (each["changed"], each["source_changed"]) for each in records(study)] == [
        None,
        (False, False),
        (True, False),
    ]
    page.reload()
    expect(page.locator("[data-copied]")).to_contain_text("Copied from Task 2, then changed.")


def test_folding_moves_nothing_that_could_be_tapped_next(site, new_page):
    page = Study(site).start(new_page())
    types, conditions = page.locator(".judged fieldset").all()
    page.get_by_label("Routine, quick").tap()
    expect(page.get_by_label("Fairly simple")).to_be_hidden()
    expect(page.get_by_label("Routine, quick")).to_be_in_viewport()
    expect(conditions.locator("h2")).to_be_in_viewport()
    look(page, "folded")
    page.get_by_role("button", name="Change Type of task").tap()
    expect(page.get_by_label("Routine, quick")).to_be_focused()
    page.wait_for_selector("html:not(.moved)")  # or the driver would scroll in search of a place to tap
    # With the next question in sight, it stays put, whether or not the types can fold yet.
    page.evaluate("scrollBy(0, document.querySelector('[data-stays-open]').getBoundingClientRect().top - 250)")
    before = top_of(conditions)
    types.get_by_role("radio").last.tap()
    expect(page.get_by_label("Routine, quick")).to_be_hidden()
    assert abs(top_of(conditions) - before) <= 1


def test_folding_by_keyboard_hides_no_choice_and_no_error(site, new_page):
    page = Study(site, "rate", own_anchors=True).start(new_page(DESKTOP))
    for name in ("importance-2", "importance-15"):
        page.locator(f"[name={name}][value='3']").check()
    expect(state(page)).to_contain_text("Saved")
    page.reload()
    expect(page.locator(".folded")).to_have_count(2)
    look(page, "folded-ratings")
    page.locator("[name=importance-2]:checked").press("ArrowRight")
    expect(page.locator("[name=importance-2][value='4']")).to_be_checked()

    page = Study(site, "rate").start(page)
    page.locator("[name=apoa-2]").fill("0.5")
    expect(state(page)).to_contain_text("Saved")
    page.reload()
    expect(page.locator(".folded")).to_have_count(1)
    page.locator("[name=apoa-2]").fill("7")
    expect(page.get_by_text("7 is not a number from 0 to 1")).to_be_visible()
    expect(page.locator(".folded")).to_have_count(0)


def test_going_on_by_itself_is_asked_for_and_stops_at_a_contradiction(site, new_page):
    page = Study(site, "rate", own_anchors=True).start(new_page())
    wish = page.get_by_label("Go to the next question by itself")
    expect(wish).not_to_be_checked()
    wish.tap()
    for epc in (2, 15, 33):
        page.locator(f"[name=importance-{epc}][value='3']").tap()
    expect(page.get_by_text("Question 2 of")).to_be_visible()
    expect(wish).to_be_checked()
    choices = {"best": 2, "worst": 33, "best_to_others-33": 2, "best_to_others-15": 9, "others_to_worst-15": 9}
    for name, value in choices.items():
        page.locator(f"[name={name}][value='{value}']").tap()
    expect(page.get_by_text("do not fit together")).to_be_visible()
    expect(page.locator(".going-on")).to_have_count(0)
    expect(page.get_by_text("Question 2 of")).to_be_visible()
