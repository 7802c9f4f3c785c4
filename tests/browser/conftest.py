import os
import shutil
from contextlib import contextmanager, suppress

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests.served import serving

PHONE = {"viewport": {"width": 320, "height": 640}, "has_touch": True}
DESKTOP = {"viewport": {"width": 1280, "height": 900}}
PASSWORD = "correct horse battery"
PATIENCE = 90_000  # ms; a busy machine must not fail a test
COME_BACK = "document.dispatchEvent(new Event('visibilitychange'))"  # has an expert's page check what it shows


def put_away(page):
    """An expert's open page reloads when their next round opens, which could abort a test's own navigation."""
    page.goto("about:blank")


def choose_again(radio):
    """Changes an answer, which may have folded by now, or may do so at any moment."""
    for _ in range(10):
        radio.evaluate("radio => radio.closest('.folded')?.querySelector('[data-unfold]').click()")
        with suppress(Error):
            return radio.check(timeout=PATIENCE / 10)
    pytest.fail("The answer could not be changed")


def chromium():
    # The shell is the same engine without the windows, at two thirds of the cost.
    names = (os.environ.get("CHROMIUM", "chromium-headless-shell"), "chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


# Not for the session: while Playwright's event loop runs, Django opens a second connection that nothing closes.
@pytest.fixture(scope="package")
def browser():
    path = chromium()
    if path is None:
        pytest.skip("Chromium is not installed, so the browser tests did not run")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        flags = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
        # A name for this machine that, like a laptop's address, is no secure context.
        flags.append("--host-resolver-rules=MAP laptop.test 127.0.0.1")
        yield playwright.chromium.launch(executable_path=path, args=flags)


@contextmanager
def welcomed(browser, folder, *flags):
    """A site whose first account has been made through the printed link."""
    with serving(folder, *flags) as site, browser.new_context() as context:
        context.set_default_timeout(2 * PATIENCE)
        page = context.new_page()
        page.goto(site.first_account_link)
        page.get_by_label("Username").fill("analyst")
        page.get_by_label("Password", exact=True).fill(PASSWORD)
        page.get_by_label("Password confirmation").fill(PASSWORD)
        page.get_by_role("button", name="Create the account").click()
        expect(page.get_by_role("heading", name="Projects", exact=True)).to_be_visible()
        site.cookies = context.storage_state()
        put_away(page)
        site.token = site.command("api_token", "analyst").strip()
        yield site
    assert "Traceback" not in site.log.read_text(), site.log.read_text()


@pytest.fixture(scope="package")
def site(browser, tmp_path_factory):
    """The site as `make run` starts it."""
    with welcomed(browser, tmp_path_factory.mktemp("site"), "--demo") as site:
        yield site


@pytest.fixture
def new_page(browser, site):
    """Opens a page on a device of its own. A script error or a blocked resource on any of them fails the test."""
    contexts, faults = [], []

    def note_fault(message):
        if message.type == "error" and "Failed to load resource" not in message.text:
            faults.append(message.text)

    def note_missing_part(response):
        if response.status >= 400 and response.request.resource_type in ("image", "script", "stylesheet"):
            faults.append(f"{response.status} for {response.url}")

    def open_page(device=PHONE, signed_in=False, **options):
        cookies = site.cookies if signed_in else None
        context = browser.new_context(base_url=site.url, storage_state=cookies, **device, **options)
        context.set_default_timeout(PATIENCE)
        context.on("weberror", lambda error: faults.append(str(error.error)))
        context.on("console", note_fault)
        context.on("response", note_missing_part)
        contexts.append(context)
        return context.new_page()

    yield open_page
    seen = list(faults)
    for context in contexts:
        # Closing a page in the middle of a navigation can wait for ever.
        for page in context.pages:
            with suppress(Error):
                page.goto("about:blank")
        context.close()
    assert seen == []


@pytest.fixture
def desk(new_page):
    """The analyst's browser."""
    return new_page(DESKTOP, signed_in=True)
