"""A page that finds itself out of date redraws itself, but never across the expert's own way to the next one."""

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import COME_BACK
from tests.browser.test_autosave import Study, state


@pytest.fixture
def study(site):
    return Study(site)


@pytest.fixture
def review(study, new_page):
    page = study.start(new_page(service_workers="block"))  # a worker's requests cannot be held
    page.get_by_label("Routine, quick").tap()
    page.get_by_role("checkbox", name="None of these").tap()
    expect(state(page)).to_have_text("✓ Saved")
    page.goto(study.links[0])
    page.get_by_role("link", name="Review and submit").tap()
    page.wait_for_load_state("networkidle")
    page.get_by_label("Leave out the 2 unfinished").tap()
    return page


def hold(page, url, cause):
    """The first request to `url` that `cause` leads to, not yet sent."""
    caught = []
    page.route(url, lambda route: route.continue_() if caught else caught.append(route))
    cause()
    while not caught:
        page.wait_for_timeout(20)
    return caught[0]


def hold_check(page):
    return hold(page, "**/held/", lambda: page.evaluate(COME_BACK))


def tap_later(control):
    # Playwright's own tap would wait for the navigation that the test holds up.
    return lambda: control.evaluate("control => { setTimeout(() => control.click()); }")


def let_the_check_finish(page, check):
    check.fulfill(response=check.fetch())
    page.wait_for_timeout(500)


def change_an_answer(study):
    last = study.site.api("GET", f"{study.at}answers/")["results"][2]["id"]
    study.site.api("PUT", f"{study.at}answers/{last}/", {"value": {"gtt": "D"}})


def test_a_check_that_overtakes_the_reply_to_a_submission_leaves_it_alone(study, review):
    check = hold_check(review)
    submission = hold(review, review.url, tap_later(review.get_by_role("button", name="Submit my answers")))
    reply = submission.fetch(max_redirects=0)
    let_the_check_finish(review, check)
    submission.fulfill(response=reply)
    expect(review).to_have_url(study.links[0])
    expect(review.get_by_text("Thank you")).to_be_visible()


def test_a_tapped_link_is_followed_though_the_page_is_out_of_date(study, review):
    check = hold_check(review)
    way_home = hold(review, study.links[0], tap_later(review.get_by_role("banner").get_by_role("link")))
    change_an_answer(study)
    let_the_check_finish(review, check)
    way_home.continue_()
    expect(review).to_have_url(study.links[0])


def test_a_page_that_was_not_left_after_all_is_redrawn_in_the_end(study, review):
    review.clock.install()
    way_home = hold(review, study.links[0], tap_later(review.get_by_role("banner").get_by_role("link")))
    way_home.fulfill(status=204)  # the browser stays, as when the expert stops the loading
    change_an_answer(study)
    review.clock.fast_forward("01:00")
    review.evaluate(COME_BACK)
    expect(review.get_by_text("Fairly simple")).to_be_visible()


def test_the_review_of_a_closed_round_says_whether_it_was_submitted(study, review):
    address = review.url
    review.get_by_role("button", name="Submit my answers").tap()
    expect(review).to_have_url(study.links[0])
    study.change_round("close")
    review.goto(address)
    expect(review.get_by_text("This round closed")).to_be_visible()
    expect(review.get_by_text("Your answers were submitted")).to_be_visible()
    review.goto(address.replace(study.links[0], study.links[1]))
    expect(review.get_by_text("This round closed")).to_be_visible()
    expect(review.get_by_text("Your answers were submitted")).to_have_count(0)


def test_what_is_tapped_before_the_script_has_arrived_is_saved(study, new_page):
    address = study.start(new_page(service_workers="block")).url
    page = new_page(service_workers="block")
    script = hold(page, "**/question.js", lambda: page.goto(address, wait_until="commit"))
    page.get_by_label("Routine, quick").tap()
    page.get_by_role("checkbox", name="None of these").tap()
    script.continue_()
    expect(state(page)).to_have_text("✓ Saved")
    page.reload()
    expect(page.locator("[name=gtt][value=E]")).to_be_checked()
