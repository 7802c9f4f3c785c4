"""The questionnaire with the network cut."""

import re
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from elicitation.questionnaires.registry import STAGES
from tests import every_stage
from tests.browser.conftest import PATIENCE, PHONE, chromium, put_away
from tests.browser.network import Signal
from tests.browser.test_autosave import Study, go_on, state
from tests.browser.test_every_page import look
from tests.browser.test_every_question import by_touch
from tests.served import wait_for

KEPT = """async () => [
  ...(await caches.keys()), ...Object.keys(localStorage),
  ...(await navigator.serviceWorker.getRegistrations()).map((each) => each.scope),
]"""


@pytest.fixture
def signal(site):
    with Signal(site) as signal:
        yield signal


@pytest.fixture
def study(site):
    return Study(site)


def get_ready(page, link, as_it_should="✓ Ready for no signal"):
    page.goto(link)
    expect(page.get_by_text(as_it_should)).to_be_visible()
    return page


def answer(page, words):
    page.get_by_label(words).tap()
    page.get_by_role("checkbox", name="None of these").tap()


def to_review(page):
    page.get_by_role("button", name="Review and submit").tap()
    expect(page.get_by_role("heading", name="Your answers")).to_be_visible()


def submit_with_no_signal(page):
    page.get_by_role("button", name="Submit my answers").tap()
    expect(page.locator("#unsent")).to_contain_text("It will be submitted once you have a signal")


def counted(study):
    return [each["counted"] is not None for each in study.site.api("GET", f"{study.at}answers/")["results"]]


@contextmanager
def opened_browser(browser, folder):
    with browser.browser_type.launch_persistent_context(folder, executable_path=chromium(), **PHONE) as context:
        context.set_default_timeout(PATIENCE)
        yield context.pages[0]


def test_opened_once_it_is_finished_with_no_signal_and_the_browser_closed_in_between(browser, study, signal, tmp_path):
    link = signal.through(study.links[0])
    with opened_browser(browser, tmp_path) as page:
        get_ready(page, link).get_by_text("✓ Ready for no signal").tap()
        look(page, "expert-ready")
        page.get_by_role("link", name="Start").tap()
        answer(page, "Routine, quick")
        expect(state(page)).to_have_text("✓ Saved")
        signal.state = "none"
        go_on(page, 2)
        answer(page, "Fairly simple")
        page.get_by_label("Comment").fill("<b>Only by day</b>")
        page.reload()
        expect(page.locator("[name=gtt][value=D]")).to_be_checked()
        look(page, "expert-question-copy")

    with opened_browser(browser, tmp_path) as page:
        for signal.state in ("portal", "gateway", "silent", "none"):
            page.goto(link + (")." if signal.state == "none" else ""))
            expect(page.get_by_text("No signal. This is the copy from")).to_be_visible()
        expect(page.get_by_text("Questions finished: 2 of 3")).to_be_visible()
        look(page, "expert-home-copy")
        page.goto(f"{link}room/")
        expect(page.get_by_text("This page needs a signal")).to_be_visible()
        look(page, "expert-no-signal")
        page.get_by_role("link", name="See your questionnaires").tap()
        page.get_by_role("link", name="Continue").tap()
        expect(page.get_by_text("Question 3 of 3")).to_be_visible()
        page.get_by_label("Fairly simple").tap()
        to_review(page)
        page.reload()
        first, second, third = page.locator("li[id^=answer-]").all()
        expect(first).to_contain_text("Routine, quick")
        expect(second).to_contain_text(re.compile("Fairly simple.*<b>Only by day</b>Not sent yet"))
        expect(third).to_contain_text("Unfinished")
        page.get_by_label("Leave out the unfinished (1)").tap()
        submit_with_no_signal(page)
        look(page, "expert-review-copy")
        assert (study.types(), any(counted(study))) == ("E-----", False)

    signal.state = "good"
    with opened_browser(browser, tmp_path) as page:
        page.goto(link)
        expect(page.get_by_text("Your answers were submitted")).to_be_visible()
        put_away(page)
    assert (study.types(), counted(study)[:3]) == ("EDD---", [True, True, False])


def test_every_kind_is_reviewed_and_submitted_with_no_signal(site, signal, new_page):
    (at, link), page = every_stage.prepare(site), new_page()
    for stage in STAGES:
        round = site.api("POST", f"{at}rounds/", {"stage": stage})["id"]
        answers = site.api("GET", f"{at}answers/?round={round}")["results"]
        page.goto(signal.through(link))
        last = f"{signal.through(link)}{answers[-1]['id']}/"
        wait_for(lambda last=last: page.evaluate("last => caches.match(last).then(Boolean)", last), "the copy")
        signal.state = "none"
        page.get_by_role("link", name="Start").tap()
        for each in answers:
            expect(page.locator("form[data-answer]")).to_have_attribute("data-answer", str(each["id"]))
            by_touch(page)
            page.locator(".dock [value=next]").tap()
        expect(page.get_by_text("Everything is answered.")).to_be_visible()
        for row in page.locator("li[id^=answer-]").all():
            expect(row.locator("> small").first).to_have_text(re.compile(r"\w"))
        look(page, f"expert-review-copy-{stage}")
        submit_with_no_signal(page)
        signal.state = "good"
        page.evaluate("dispatchEvent(new Event('online'))")
        expect(page.get_by_text("Thank you")).to_be_visible()
        assert all(each["counted"] for each in site.api("GET", f"{at}answers/?round={round}")["results"])
        put_away(page)


def test_a_waiting_submission_never_counts_what_was_not_seen(study, signal, new_page):
    page = get_ready(new_page(), signal.through(study.links[0]))
    signal.state = "none"
    page.get_by_role("link", name="Start").tap()
    answer(page, "Routine, quick")

    def submit():
        to_review(page)
        page.get_by_label("Leave out the").tap()
        submit_with_no_signal(page)

    submit()
    page.get_by_role("link", name="Change").tap()
    page.get_by_label("Comment").fill("On second thoughts")
    expect(page.locator("#unsent")).to_contain_text("You changed an answer after you pressed Submit")
    submit()
    third = study.site.api("GET", f"{study.at}answers/")["results"][2]["id"]
    study.site.api("PUT", f"{study.at}answers/{third}/", {"value": {"gtt": "D", "epcs": []}})
    signal.state = "good"
    expect(page.locator("#unsent")).to_contain_text("Your answers changed")
    expect(page.locator(f"#answer-{third}")).to_contain_text("Fairly simple")
    assert (study.types(), any(counted(study))) == ("E-D---", False)


def test_two_experts_share_a_phone_and_each_copy_goes_alone(study, signal, new_page):
    mine, theirs = map(signal.through, study.links)
    page = get_ready(get_ready(new_page(), theirs), mine)
    signal.state = "none"
    for link, words in ((theirs, "Fairly simple"), (mine, "Routine, quick")):
        page.goto(link)
        expect(page.locator("#unsent")).to_be_hidden()
        page.get_by_role("link", name="Start").tap()
        answer(page, words)
        expect(state(page)).to_contain_text("Kept on this device")
    put_away(page)

    expert = study.site.api("GET", f"{study.at}experts/")["results"][0]["id"]
    renewed = signal.through(study.site.api("POST", f"{study.at}experts/{expert}/link/", {})["link"])
    signal.state = "good"
    page.goto(mine)
    expect(page.get_by_text("was never sent")).to_be_visible()
    look(page, "expert-never-sent")
    wait_for(lambda: mine.split("/")[-2] not in " ".join(page.evaluate(KEPT)), "the dead link's copy to go")
    assert study.types() == "------"
    page.goto(renewed)
    expect(page.get_by_role("link", name="Continue")).to_be_visible()
    expect(page.get_by_text("✓ Ready for no signal")).to_be_visible()
    assert study.types() == "E-----"

    signal.state = "none"
    page.goto(theirs)
    page.get_by_text("✓ Ready for no signal").tap()
    page.get_by_role("button", name="Remove my copy").tap()
    page.get_by_role("button", name="Remove it anyway").tap()
    expect(page.get_by_text("Your copy is removed")).to_be_visible()
    look(page, "expert-removed")
    left = page.evaluate(KEPT)
    assert theirs not in left and len({each.split(":")[1] for each in left if each.startswith("hra:")}) == 1

    # A page that is open learns it too.
    page.goto(renewed)
    study.site.api("DELETE", f"{study.at}experts/{expert}/link/")
    signal.state = "good"
    expect(page.get_by_text("This link was revoked")).to_be_visible()
    wait_for(lambda: page.evaluate(KEPT) == [], "the last copy to go")


def test_the_copy_follows_an_upgrade_and_a_change_of_language_and_is_otherwise_left_alone(study, signal, new_page):
    link = signal.through(study.links[0])
    page = get_ready(new_page(), link)
    signal.passed.clear()
    get_ready(page, link).wait_for_load_state("networkidle")
    assert [path for _, path in signal.passed if "/copies/" in path or "/static/" in path] == []

    edition = page.locator("[data-edition]").get_attribute("data-edition").partition("-")[0]

    def upgraded(path, headers, body):
        headers.update({name: value.replace(edition, "0" * 12) for name, value in headers.items()})
        return body.replace(edition.encode(), b"0" * 12) + b"\nwindow.isNewer = true;" * path.endswith("/words.js")

    signal.rewrite = upgraded
    assert get_ready(page, link).evaluate("window.isNewer")
    page.get_by_role("button", name="Español").tap()
    expect(page.locator("html[lang=es] [data-readiness=ready]")).to_be_visible()
    assert len(page.evaluate("caches.keys()")) == 1
    signal.state = "none"
    page.goto(f"{link}review/{study.round}/")
    assert page.evaluate("[document.documentElement.lang, window.isNewer]") == ["es", True]


FULL = "if (window.Cache) Cache.prototype.put = () => Promise.reject(new DOMException('', 'QuotaExceededError'))"
BLOCKED = """for (const name of ["localStorage", "sessionStorage"]) {
  Object.defineProperty(window, name, { get() { throw new DOMException("", "SecurityError"); } });
}"""


@pytest.mark.parametrize(
    ("host", "script", "cause"),
    [
        ("laptop.test", "", "does not start with https"),
        ("127.0.0.1", FULL, "no room"),
        ("127.0.0.1", BLOCKED, "switched off"),
    ],
    ids=["plain HTTP", "full", "blocked"],
)
def test_where_no_copy_can_be_kept_it_says_so_and_the_open_page_finishes(study, signal, new_page, host, script, cause):
    page = new_page()
    page.add_init_script(script)

    def without_opener_policy(path, headers, body):
        headers.pop("Cross-Origin-Opener-Policy", None)  # over plain HTTP, the browser logs that it ignores it
        return body

    signal.rewrite = without_opener_policy
    get_ready(page, signal.through(study.links[0], host), "With no signal, keep this page open")
    page.get_by_text("With no signal, keep this page open").tap()
    expect(page.get_by_text(cause)).to_be_visible()
    expect(page.locator("[data-readiness] progress")).to_be_hidden()
    look(page, "expert-not-ready")
    signal.state = "none"
    page.get_by_role("link", name="Start").tap()
    answer(page, "Routine, quick")
    go_on(page, 2)
    to_review(page)
    page.get_by_label("Leave out the unfinished (2)").tap()
    submit_with_no_signal(page)
    signal.state = "good"
    expect(page.get_by_text("Your answers were submitted")).to_be_visible()
    assert counted(study)[:3] == [True, False, False]
